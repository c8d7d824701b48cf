package burst

import (
	"context"
	"math"
	"slices"

	"myobench/internal/num/linalg"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/track"
)

// trainingWorth is how many of a session's trials a class's mean from training counts for.
const trainingWorth = 1

// Calibrate fits a detector that decides early to the session that takes came from, and makes the model's rows from
// their gestures as Learn does. It finds the armband's placement, and moves each class's means towards its trials.
func (d *Design) Calibrate(
	ctx context.Context, trained *Detector, takes []Take, extractor *feature.Extractor,
) (*Learned, error) {
	final, err := d.findAllCandidates(ctx, takes, trained.Rest)
	if err != nil {
		return nil, err
	}
	usual := trained.Judge.Looks[len(trained.Judge.Looks)-1].Gestures
	final = seq.Filter(final, func(c candidate) bool {
		return c.cue != nil && usual[c.cue.Class].known() && c.rise >= emptyShare*usual[c.cue.Class].Rise
	})
	if len(final) == 0 {
		return nil, usage.Errorf("no trial to calibrate on shows a burst: commands need rest before each gesture")
	}
	l := d.newLearner(Training{Takes: takes}, trained.Rest, extractor, nil)
	j := *trained.Judge
	rows, err := l.atEachLook(ctx, &j, final, func(_ int, look *Design, candidates []candidate) error {
		for _, c := range cued(candidates) {
			l.add(example{c, c.cue.Class, 0}, look.window(c, trained.Rest))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	j.Order = d.bestOrder(&j, rows)
	for row := range rows.x.Rows {
		seq.Reorder(rows.x.Row(row), slices.Clone(rows.x.Row(row)), j.Order)
	}
	d.moveMeans(&j, rows)
	l.learned.Detector.Judge = &j
	if j.Tracker != nil {
		j.Tracker, err = l.learned.MoveTracker(j.Tracker, d.layout(), rows.x)
	}
	return l.learned, err
}

// bestOrder returns the order of columns under which the gestures r lie nearest to their classes.
func (d *Design) bestOrder(j *Judge, r lookRows) []int {
	best, least, reordered := j.Order, math.Inf(1), make([]float32, r.x.Cols)
	for _, order := range d.orders() {
		sum := 0.0
		for row, e := range r.origins {
			seq.Reorder(reordered, r.x.Row(row), order)
			sum += distance(j.whiten(reordered), j.Looks[r.look[row]].Gestures[e.kind].Mean)
		}
		if sum < least {
			best, least = order, sum
		}
	}
	return best
}

// moveMeans moves the means of j towards the gestures r. It replaces what j shares with other judges.
func (d *Design) moveMeans(j *Judge, r lookRows) {
	groups := seq.Map(seq.Indexes(r.x.Rows), func(row int) int { return r.look[row]*r.classes + r.origins[row].kind })
	means, trials := linalg.ClassMeans(linalg.Matrix(r.x), groups, r.looks*r.classes)
	j.Looks = slices.Clone(j.Looks)
	for i := range j.Looks {
		j.Looks[i].Gestures = slices.Clone(j.Looks[i].Gestures)
	}
	for group, centre := range means {
		g, row := &j.Looks[group/r.classes].Gestures[group%r.classes], seq.Float32s(centre)
		g.Mean = towards(g.Mean, j.whiten(row), trials[group])
		g.Pattern = towards(g.Pattern, d.pattern(row), trials[group])
	}
}

// MoveTracker returns a tracker from training with its means moved towards the gestures of a calibration.
// x holds a row for each of l.X, as the tracker would hear it.
func (l *Learned) MoveTracker(trained *track.Tracker, layout track.Layout, x models.Matrix) (*track.Tracker, error) {
	j := l.Detector.Judge
	looks := len(seq.Filter(seq.Indexes(len(j.Looks)), j.tracked))
	tracked := x.Select(seq.Indexes(x.Rows)[l.FirstTracked:])
	means, rows := linalg.ClassMeans(linalg.Matrix(tracked), l.Y[l.FirstTracked:], len(j.Looks[0].Gestures))
	moved := *trained
	moved.Classes, moved.Priors = slices.Clone(trained.Classes), nil
	known := j.known()
	for k := range min(len(known), len(moved.Classes)) {
		moved.Classes[k].Mean = towards(moved.Classes[k].Mean, means[known[k]], rows[known[k]]/looks)
	}
	return &moved, moved.Prepare(layout)
}

// towards returns a mean from training, moved towards that of so many trials of a session.
func towards[T float32 | float64](trained, session []T, trials int) []T {
	moved, share := slices.Clone(trained), T(trials)/(T(trials)+trainingWorth)
	for i := 0; i < len(moved) && trials > 0; i++ {
		moved[i] += share * (session[i] - moved[i])
	}
	return moved
}
