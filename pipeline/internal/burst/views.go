package burst

import (
	"slices"

	"myobench/internal/seq"
	"myobench/pipeline/internal/track"
)

const (
	// A view's loss keeps the share lossKept from one gesture to the next, and one gesture adds at most maxLoss.
	lossKept, maxLoss = 0.8, 1
	// Another placement is preferred to that of training only if its loss is lower by shiftPenalty.
	shiftPenalty = 0.3
)

// orders lists, for each electrode shift of all rings alike, plain and mirrored, the order of a row's columns that
// undoes it. The first changes nothing. Unless the pipeline tracks the armband, that is the only one.
func (d *Design) orders() [][]int {
	var placements []track.Placement
	for _, mirrored := range []bool{false, true} {
		for shift := range slices.Max(d.electrodes.Rings) {
			placements = append(placements, d.electrodes.Rings.Alike(shift, mirrored))
		}
	}
	if !d.tracks {
		placements = placements[:1]
	}
	placements = track.Distinguishable(d.electrodes, placements, func(p track.Placement) track.Placement { return p })
	return seq.Map(placements, func(p track.Placement) []int { return d.electrodes.Order(d.describer.Columns(), p) })
}

// view is the latest burst as it would have looked in training, if the armband now has one certain placement.
type view struct {
	// order undoes the placement. row is the burst's features in that order, and whitened is row on the gate's axes.
	order         []int
	row, whitened []float32
	// nearest is the gesture whose mean lies nearest, at the given distance.
	nearest  *Gesture
	distance float64
	// loss is a fading sum, over the gestures so far, of how much distance exceeded that of the best view.
	loss float64
}

func (d *Design) newViews(g *Gate) (views []view) {
	for _, order := range d.orders() {
		v := view{order: order, row: make([]float32, len(order)), whitened: make([]float32, len(g.Axes))}
		views = append(views, v)
	}
	return views
}

// update takes the features of a new burst, and finds the gesture that is nearest under the view's placement.
func (v *view) update(g *Gate, row []float32) {
	seq.Reorder(v.row, row, v.order)
	project(v.whitened, g.Axes, v.row)
	v.nearest = nil
	for i := range g.Gestures {
		d := distance(v.whitened, g.Gestures[i].Mean)
		if v.nearest == nil || d < v.distance {
			v.nearest, v.distance = &g.Gestures[i], d
		}
	}
}

// judgeViews returns judge's verdict on the view with the least loss, so that an electrode shift does not make every
// gesture unknown before the tracker has seen it. First, if the burst passes as a gesture in the view that fits it
// best, it updates every view's loss.
func judgeViews(views []view, judge func(*view) string) string {
	best, leader := &views[0], &views[0]
	for i := range views {
		if views[i].distance < best.distance {
			best = &views[i]
		}
	}
	if judge(best) == "" {
		for i := range views {
			views[i].loss = lossKept*views[i].loss + min(views[i].distance-best.distance, maxLoss)
		}
	}
	for i := range views {
		if views[i].loss < leader.loss && views[i].loss+shiftPenalty < views[0].loss {
			leader = &views[i]
		}
	}
	return judge(leader)
}
