package burst

import (
	"context"
	"slices"
	"time"

	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
)

const (
	// It is quiet before a burst if the level is at most quietShare of its peak, or at most what it was in training.
	quietShare = 0.15
	// A gesture is held, and not brief, if it has not been released from heldFrom to heldTo after its onset.
	heldFrom, heldTo = 1500 * time.Millisecond, 2 * time.Second
)

// fitJudge describes the training bursts at every look, and fits a Judge to them. final holds the candidates of the
// last look, which sees the most, and so says which onsets are the gestures.
func (l *learner) fitJudge(ctx context.Context, final []candidate) (*Judge, error) {
	j := &Judge{Order: linalg.Identity(l.gateRows.Cols), Held: l.areHeld(cued(final)), prepared: true}
	j.Looks = make([]Look, len(l.waits()))
	rows, err := l.atEachLook(ctx, j, final, func(i int, look *Design, candidates []candidate) error {
		medians := medianOnsets(candidates, len(l.Classes))
		threshold, err := l.describe(ctx, look, candidates, medians)
		before := seq.Median(seq.Map(cued(candidates), func(c candidate) float64 { return c.before / c.peak }))
		j.Looks[i] = Look{
			Threshold: threshold, Quiet: max(quietShare, before),
			Gestures: seq.Map(medians, func(o onset) Gesture { return Gesture{Rise: o.rise, Peak: o.peak} }),
		}
		return err
	})
	if err == nil && l.tracks {
		err = l.fitTracker(ctx, j, rows)
	}
	if err != nil {
		return nil, err
	}
	if err := l.fitMeans(ctx, j, rows); err != nil {
		return nil, err
	}
	l.addActivity(j, rows)
	return j, l.fitConfidence(ctx, j, rows)
}

// areHeld reports whether most of the gestures are held.
func (d *Design) areHeld(gestures []candidate) bool {
	held := seq.Filter(gestures, func(c candidate) bool {
		from, to := (c.frame+d.frames(heldFrom))*d.channels, (c.frame+d.frames(heldTo))*d.channels
		return to <= len(c.take.Samples) && mean(amplitudesOf(c.take.Samples[from:to], d.channels)) >= c.released()
	})
	return 2*len(held) > len(gestures)
}

// atEachLook has addRows add the rows of each look's candidates, and returns them all.
func (l *learner) atEachLook(
	ctx context.Context, j *Judge, final []candidate, addRows func(i int, look *Design, candidates []candidate) error,
) (r lookRows, err error) {
	for i, look := range l.looks() {
		candidates, err := l.candidatesAt(ctx, look, final)
		if err != nil {
			return r, err
		}
		if err := addRows(i, look, candidates); err != nil {
			return r, err
		}
		r.look = append(r.look, slices.Repeat([]int{i}, l.gateRows.Rows-len(r.look))...)
		if !j.tracked(i) {
			l.learned.FirstTracked = l.learned.X.Rows
		}
	}
	r.x, r.origins, r.classes, r.looks = l.gateRows, l.origins, len(j.Looks[0].Gestures), len(j.Looks)
	return r, nil
}

// candidatesAt returns the candidates of one look. Each gesture among final gets the onset that this look finds
// nearest to it. If there is none near, it keeps its own, so that every look knows every gesture.
func (l *learner) candidatesAt(ctx context.Context, look *Design, final []candidate) ([]candidate, error) {
	if look.wait == l.wait {
		return final, nil
	}
	found, err := look.findAllCandidates(ctx, l.Takes, l.learned.Detector.Rest)
	if err != nil {
		return nil, err
	}
	byTake := map[*Take][]candidate{}
	for _, c := range found {
		c.cue = nil
		byTake[c.take] = append(byTake[c.take], c)
	}
	for _, gesture := range cued(final) {
		own, best := byTake[gesture.take], -1
		for i, c := range own {
			near := max(c.frame-gesture.frame, gesture.frame-c.frame) <= l.frames(onsetReach)/2
			if near && c.cue == nil && (best < 0 || c.rise > own[best].rise) {
				best = i
			}
		}
		if best >= 0 {
			own[best].cue = gesture.cue
			continue
		}
		at, _ := slices.BinarySearchFunc(own, gesture.frame, func(c candidate, frame int) int { return c.frame - frame })
		byTake[gesture.take] = slices.Insert(own, at, gesture)
	}
	var candidates []candidate
	for i := range l.Takes {
		candidates = append(candidates, byTake[&l.Takes[i]]...)
	}
	return candidates, nil
}

// fitTracker gives j a tracker of the gestures, and turns the rows of each training session so that the sessions
// agree. A session without gestures stays as it is.
func (l *learner) fitTracker(ctx context.Context, j *Judge, r lookRows) error {
	var runs []sums.Run
	for row, e := range r.origins {
		if e.cue != nil && j.tracked(r.look[row]) {
			runs = append(runs, sums.Run{Start: row, End: row + 1, Class: e.kind, Session: e.take.Session})
		}
	}
	set, err := sums.NewTable(linalg.Matrix(r.x), r.classes, runs).Choose(ctx, runs)
	if err != nil {
		return err
	}
	chain, err := adapt.Parse("track")
	if err != nil {
		return err
	}
	layout := adapt.Layout{Columns: l.describer.Columns(), Electrodes: l.electrodes}
	learned, err := adapt.Adapter{Chain: chain, Layout: layout}.Learn(ctx, set, l.rng)
	if err != nil {
		return err
	}
	j.Tracker = learned.Tracker
	sessions := seq.Distinct(runs, func(r sums.Run) int { return r.Session })
	orders := SessionOrders(layout, sessions, learned.Reference())
	for row, e := range r.origins {
		if e.take != nil && orders[e.take.Session] != nil {
			seq.Reorder(r.x.Row(row), slices.Clone(r.x.Row(row)), orders[e.take.Session])
		}
	}
	return nil
}

// SessionOrders returns, for each session, the order of a row's columns that aligns it as the reference did.
// sessions lists them in order of their first training row.
func SessionOrders(layout adapt.Layout, sessions []int, reference *adapt.Reference) map[int][]int {
	orders := map[int][]int{}
	for i, s := range reference.Sessions {
		orders[sessions[i]] = layout.Order(layout.Columns, layout.Rings.Alike(s.Placement.Turn, s.Placement.Mirrored))
	}
	return orders
}

// lookRows is the gate's rows of all looks, with the example and the look behind each.
type lookRows struct {
	x              models.Matrix
	origins        []example
	look           []int
	classes, looks int
}

// where returns a copy of the rows whose example is kept.
func (r lookRows) where(keep func(example) bool) lookRows {
	kept := seq.Filter(seq.Indexes(r.x.Rows), func(row int) bool { return keep(r.origins[row]) })
	return lookRows{
		x: r.x.Select(kept), classes: r.classes, looks: r.looks,
		origins: seq.Map(kept, func(row int) example { return r.origins[row] }),
		look:    seq.Map(kept, func(row int) int { return r.look[row] }),
	}
}

// fitMeans sets the axes of j, and each look's means of gestures, relaxing and rest.
func (d *Design) fitMeans(ctx context.Context, j *Judge, r lookRows) (err error) {
	r = r.where(func(e example) bool { return e.kind != activityKind(r.classes) })
	kinds := activityKind(r.classes)
	groups := seq.Map(seq.Indexes(r.x.Rows), func(row int) int { return r.look[row]*kinds + r.origins[row].kind })
	means, counts := linalg.ClassMeans(linalg.Matrix(r.x), groups, r.looks*kinds)
	if j.Axes, err = whiteningAxes(ctx, r.x, groups, means, linalg.WhitenQuickly); err != nil {
		return err
	}
	for group, centre := range means {
		if counts[group] == 0 {
			continue
		}
		look, kind, row := &j.Looks[group/kinds], group%kinds, seq.Float32s(centre)
		switch {
		case kind < r.classes:
			look.Gestures[kind].Mean, look.Gestures[kind].Pattern = j.whiten(row), d.pattern(row)
		case kind < restKind(r.classes):
			look.Relaxing = append(look.Relaxing, j.whiten(row))
		default:
			look.Rest = j.whiten(row)
		}
	}
	return nil
}

// whiten returns row along the axes.
func (j *Judge) whiten(row []float32) []float32 {
	whitened := make([]float32, len(j.Axes))
	project(whitened, j.Axes, row)
	return whitened
}

// addActivity sets each look's means of ordinary activity. Activity is too varied for one mean, and what matters is
// how it differs from the gesture that it would be taken for.
func (d *Design) addActivity(j *Judge, r lookRows) {
	r = r.where(func(e example) bool { return e.kind == activityKind(r.classes) })
	distances := make([]float64, r.classes)
	groups := seq.Map(seq.Indexes(r.x.Rows), func(row int) int {
		return r.look[row]*r.classes + j.Looks[r.look[row]].measure(distances, j.whiten(r.x.Row(row)))
	})
	means, counts := linalg.ClassMeans(linalg.Matrix(r.x), groups, r.looks*r.classes)
	for group, centre := range means {
		if counts[group] > 0 {
			look := &j.Looks[group/r.classes]
			look.Activity = append(look.Activity, j.whiten(seq.Float32s(centre)))
		}
	}
}
