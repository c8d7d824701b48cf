package burst

import (
	"math"
	"slices"
	"time"
)

// The log odds that a burst is a gesture are a weighted sum of the logarithms of ratios, so no unit matters.
// The weights were chosen on the development subjects that docs/commands.md names.
const (
	// usualOdds are those of a burst that has a look's spread for its distance, the usual rise, and quiet before it.
	usualOdds = 5.5
	// These weigh the distance, that of the pattern, the rise, and the level before the burst as a share of its peak.
	distanceWeight, patternWeight, riseWeight, beforeWeight = 3.5, 1, 4, 3
	// No rise, quiet or pattern counts for more than one that is better than usual by these logarithms.
	bestRise, bestQuiet, bestPattern = 0.2, 0.4, 1
	// activityWeight weighs the distance from ordinary activity, over activityMargin times that from the gesture.
	activityWeight, activityMargin = 4, 2
	// Whatever its odds, a gesture lies within so many spreads, in all features and in its pattern, at a tolerance of 1.
	mostSpreads, mostPatternSpreads = 6, 12
	// Whatever its odds, a gesture has this share of its usual rise.
	faintestRise = 0.35
	// A burst with this share of a gesture's rise is not rest, however far from that gesture it lies.
	beyondRest = 0.7
	// anotherDay lowers the sharpness that was found within the training sessions.
	anotherDay = 0.75
	// leastDistance is added to distances, so that they have logarithms and rounding does not pass for a difference.
	leastDistance = 1e-6
)

// sighting is an onset as one look sees it.
type sighting struct {
	onset
	look *Look
	// since is the time from the onset of the last command.
	since time.Duration
	// doubt is taken off the log odds, for the signs of other activity before it.
	doubt float64
}

// verdict is what a look makes of one burst, with the working space to reach it.
type verdict struct {
	*Design
	axes      [][]float32
	tolerance float64
	// whitened is the burst on the axes, and distances its distance from each class.
	whitened  []float32
	distances []float64
	// odds are the log odds that it is a gesture. startCost is what its rise and the level before it took off them.
	odds, startCost float64
	// reason is empty if it passes for a gesture.
	reason string
	// confidences holds, for each class, the probability that it is a gesture and of that class.
	confidences []float32
}

func (d *Design) newVerdict(j *Judge) *verdict {
	classes := len(j.Looks[0].Gestures)
	return &verdict{
		Design: d, axes: j.Axes, tolerance: d.settings.Float("tolerance"), whitened: make([]float32, len(j.Axes)),
		distances: make([]float64, classes), confidences: make([]float32, classes),
	}
}

// reach judges the burst that has the features row.
func (v *verdict) reach(s sighting, row []float32) {
	look := s.look
	project(v.whitened, v.axes, row)
	class := look.measure(v.distances, v.whitened)
	usual, nearest := &look.Gestures[class], v.distances[class]
	spreads := nearest / (v.tolerance * look.Spread)
	patternSpreads := (distance(v.pattern(row), usual.Pattern) + leastDistance) / (v.tolerance * look.PatternSpread)

	// Each cost is taken off the log odds, and the greatest names the reason.
	unlike := distanceWeight*math.Log(spreads) + patternWeight*max(-bestPattern, math.Log(patternSpreads))
	weak := riseWeight * max(-bestRise, math.Log(usual.Rise/s.rise))
	unquiet := beforeWeight * max(-bestQuiet, math.Log(s.before/s.peak/look.Quiet))
	familiar := 0.0
	if look.Activity != nil {
		familiar = activityWeight * math.Log(activityMargin*nearest/v.distanceFrom(look.Activity...))
	}
	v.startCost = weak + unquiet
	v.weigh(look, usualOdds-unlike-v.startCost-familiar-s.doubt)
	greatest := max(unlike, weak, unquiet+s.doubt, familiar)
	switch {
	case s.rise < faintestRise*usual.Rise || s.peak < leastPeak*usual.Peak:
		v.reason = tooWeak
	case s.rise < beyondRest*usual.Rise && v.distanceFrom(look.Rest) < nearest:
		v.reason = restless
	case s.since < relaxingUntil && v.distanceFrom(look.Relaxing...) < nearest:
		v.reason = relaxing
	case spreads > mostSpreads || patternSpreads > mostPatternSpreads || math.IsNaN(v.odds):
		v.reason = unknown
	case v.odds >= 0:
		v.reason = ""
	case greatest == unlike:
		v.reason = unknown
	case greatest == weak:
		v.reason = tooWeak
	case greatest == familiar:
		v.reason = ordinary
	default:
		v.reason = busy
	}
}

// weigh sets the odds, and the confidences from them and from the distances.
// The further a burst lies beyond the spread of training, the less that tells of its class.
func (v *verdict) weigh(look *Look, odds float64) {
	v.odds = odds
	meant := 1 / (1 + math.Exp(-odds))
	sharpness := anotherDay * look.Sharpness / max(1, slices.Min(v.distances)/look.Spread)
	for class := range v.confidences {
		v.confidences[class] = float32(meant * probability(v.distances, class, sharpness))
	}
}

// distanceFrom returns the burst's distance from the nearest of means, or infinity if there is none.
func (v *verdict) distanceFrom(means ...[]float32) float64 {
	least := math.Inf(1)
	for _, mean := range means {
		least = min(least, distance(v.whitened, mean)+leastDistance)
	}
	return least
}

// probability returns that of a class, given the distance from each. It goes by ratios of distances, as Student's t
// does far from its centre, so a burst that is far from every class is sure of none.
func probability(distances []float64, class int, sharpness float64) float64 {
	if math.IsInf(distances[class], 1) {
		return 0
	}
	total := 0.0
	for _, d := range distances {
		total += math.Pow(distances[class]/d, sharpness)
	}
	return 1 / total
}
