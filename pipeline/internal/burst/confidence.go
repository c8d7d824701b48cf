package burst

import (
	"context"
	"math"
	"slices"

	"myobench/internal/seq"
)

const (
	// heldOutFolds is the number of parts into which each class's trials are cut, in time order.
	heldOutFolds = 3
	// The sharpness is sought between these, in steps of sharpnessStep times.
	leastSharpness, mostSharpness, sharpnessStep = 1, 30, 1.1
)

// heldOut is a training row of a gesture, as a judge saw it that was fitted without that trial and its copies.
type heldOut struct {
	class int
	// distances has one for each class, and pattern is that of its pattern from its own class's.
	distances []float64
	pattern   float64
}

// fitConfidence sets each look's spreads and sharpness, by cross-validation over the training trials.
// The augmented copies of a held-out trial stand in for another day.
func (d *Design) fitConfidence(ctx context.Context, j *Judge, r lookRows) error {
	folds, byLook := foldsOf(r.origins), make([][]heldOut, r.looks)
	for fold := range heldOutFolds {
		isOut := func(e example) bool { return e.cue != nil && folds[e.cue] == fold }
		others := &Judge{Looks: make([]Look, r.looks)}
		for i := range others.Looks {
			others.Looks[i].Gestures = make([]Gesture, r.classes)
		}
		if err := d.fitMeans(ctx, others, r.where(func(e example) bool { return !isOut(e) })); err != nil {
			return err
		}
		d.measureAll(byLook, others, r.where(isOut))
	}
	if len(byLook[0]) == 0 { // No class has a second trial, so the copies must do.
		d.measureAll(byLook, j, r.where(func(e example) bool { return e.cue != nil }))
	}
	for i, rows := range byLook {
		j.Looks[i].Spread = mean(seq.Map(rows, func(h heldOut) float64 { return h.distances[h.class] }))
		j.Looks[i].PatternSpread = mean(seq.Map(rows, func(h heldOut) float64 { return h.pattern }))
		j.Looks[i].Sharpness = bestSharpness(rows)
	}
	return nil
}

// foldsOf cuts the trials of each class into heldOutFolds runs.
func foldsOf(origins []example) map[*Cue]int {
	folds := map[*Cue]int{}
	gestures := seq.Filter(origins, func(e example) bool { return e.cue != nil })
	cues := seq.Distinct(gestures, func(e example) *Cue { return e.cue })
	for _, own := range seq.GroupBy(cues, func(c *Cue) int { return c.Class }) {
		for i, cue := range own {
			folds[cue] = i * heldOutFolds / len(own)
		}
	}
	return folds
}

// measureAll appends each of the gestures r to the list of its look, unless j does not know its class.
func (d *Design) measureAll(byLook [][]heldOut, j *Judge, r lookRows) {
	for row, e := range r.origins {
		i := r.look[row]
		usual := j.Looks[i].Gestures[e.kind]
		if !usual.known() {
			continue
		}
		h := heldOut{e.kind, make([]float64, r.classes), distance(d.pattern(r.x.Row(row)), usual.Pattern) + leastDistance}
		j.Looks[i].measure(h.distances, j.whiten(r.x.Row(row)))
		byLook[i] = append(byLook[i], h)
	}
}

// bestSharpness returns the one that gives the true classes of rows the greatest likelihood.
func bestSharpness(rows []heldOut) float64 {
	loss := func(sharpness float64) (sum float64) {
		for _, h := range rows {
			sum -= math.Log(probability(h.distances, h.class, sharpness))
		}
		return sum
	}
	var tried []float64
	for s := float64(leastSharpness); s < mostSharpness; s *= sharpnessStep {
		tried = append(tried, s)
	}
	// The loss is convex, so the best is the first that the next does not improve on.
	best, _ := slices.BinarySearchFunc(tried[:len(tried)-1], 0, func(s float64, _ int) int {
		if loss(s*sharpnessStep) < loss(s) {
			return -1
		}
		return 1
	})
	return tried[best]
}
