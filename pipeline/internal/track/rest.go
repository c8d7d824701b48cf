package track

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/seq"
	"myobench/pipeline/internal/feature"
)

// These were chosen on every other person of the public sets, except leastRise, which was lowered after all had been
// tried: more of it loses the gestures that are hardly louder than rest.
const (
	// A gesture loses effortPenalty in log likelihood for a row that is no louder than the session's rest, and nothing
	// for one that is louder by its margin.
	effortPenalty = 40
	// The margin is restSpreads times the spread of rest, but from leastMargin to mostMargin of the gesture's rise.
	restSpreads, leastMargin, mostMargin = 7, 0.12, 0.55
	// A rise is taken to be at least leastRise of the median one, so that rest wins against a gesture that was no louder
	// in training.
	leastRise = 0.2
	// Each quiet row moves the effort of rest by effortLearning, and its spread by spreadLearning.
	// Each row of any kind moves the effort back towards that of training by effortForgetting.
	effortLearning, spreadLearning, effortForgetting = 0.15, 0.05, 0.002
	// The share of quiet rows is learned by shareLearning, which takes about half a minute. It is trusted not at all up
	// to doubtedShare, and wholly from trustedShare.
	shareLearning, doubtedShare, trustedShare = 0.007, 0.25, 0.4
	// restPull is how far a row that is surely rest is moved towards the rest of training.
	restPull = 0.75
)

// anchor ties rest to how quiet it is. The pattern of a resting arm changes with its posture, and may come to look like
// a faint gesture. A tracker that went by the pattern alone would then move that gesture over rest, and keep it there.
// The effort, which is the level of all channels together, changes far less, and not at all with a turn.
// It acts in proportion to the tracker's reliability: close classes are hardly moved, and many of them are faint.
type anchor struct {
	// class is rest, and mean its row in training.
	class int
	mean  []float32
	// weights turns a row into its effort. effort is that of rest in training.
	weights []float32
	effort  float64
	// rises holds how far each gesture's effort lies above that of rest, and 0 for any other class.
	rises []float64
	// reach is how far above rest a row is still quiet: the most that the weakest gesture's margin can be.
	reach float64
}

// newAnchor returns nil unless a class has the role Rest, and most are louder.
func newAnchor(t *Tracker, columns []feature.Column) *anchor {
	rest := slices.IndexFunc(t.Classes, func(c Class) bool { return c.Role == Rest })
	if rest < 0 {
		return nil
	}
	weights := effortWeights(t.Classes, columns)
	a := &anchor{class: rest, mean: seq.Float32s(t.Classes[rest].Mean), weights: seq.Float32s(weights)}
	a.effort = floats.Dot(weights, t.Classes[rest].Mean)
	a.rises = seq.Map(t.Classes, func(c Class) float64 { return floats.Dot(weights, c.Mean) - a.effort })
	median := seq.Median(slices.Clone(a.rises))
	if median <= 0 {
		return nil
	}
	a.reach = mostMargin * median
	for k, c := range t.Classes {
		if c.Role != "" {
			a.rises[k] = 0
			continue
		}
		a.rises[k] = max(a.rises[k], leastRise*median)
		a.reach = min(a.reach, mostMargin*a.rises[k])
	}
	return a
}

// effortWeights gives all channels of a feature the same weight, which is less the more that feature varies within
// classes. Columns of two channels get none.
func effortWeights(classes []Class, columns []feature.Column) []float64 {
	ofOneChannel := func(i int) bool { return columns[i].A >= 0 && (columns[i].B < 0 || columns[i].B == columns[i].A) }
	featureOf := func(i int) string { return columns[i].Feature }
	weights := make([]float64, len(columns))
	for _, group := range seq.GroupBy(seq.Filter(seq.Indexes(len(columns)), ofOneChannel), featureOf) {
		spread := 0.0
		for _, c := range classes {
			spread += floats.Sum(seq.Map(group, func(i int) float64 { return c.Deviation[i] }))
		}
		for _, i := range group {
			if spread > 0 {
				weights[i] = 1 / spread
			}
		}
	}
	return weights
}

// findRest marks the quietest class as rest, unless one is marked. It must lie further below the next quietest than
// that lies below the median, for not every set of classes has a rest.
func findRest(classes []Class, columns []feature.Column) {
	weights := effortWeights(classes, columns)
	effort := func(k int) float64 { return floats.Dot(weights, classes[k].Mean) }
	order := seq.Filter(seq.Indexes(len(classes)), func(k int) bool { return classes[k].Role != Ignored })
	if len(order) < 3 || slices.ContainsFunc(classes, func(c Class) bool { return c.Role == Rest }) {
		return
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(effort(a), effort(b)) })
	quietest, next, median := effort(order[0]), effort(order[1]), effort(order[(len(order)+1)/2])
	if next-quietest > median-next {
		classes[order[0]].Role = Rest
	}
}

// quiet describes a session's quiet rows. It owes nothing to the tracker's guesses, so a wrong one cannot mislead it.
type quiet struct {
	// effort and spread are the mean and the mean deviation of their effort. share is their share of the recent rows.
	effort, spread, share float64
}

// trust, from 0 to 1, is how surely the quiet rows are rest. A faint gesture is as quiet, but does not fill so much of
// a session.
func (q quiet) trust() float64 {
	return min(1, max(0, (q.share-doubtedShare)/(trustedShare-doubtedShare)))
}

// weighEffort sets each class's penalty for a row, times weight, and returns the row's effort.
func (f *Follower) weighEffort(row []float32, weight float64) (effort float64) {
	if f.anchor == nil {
		return 0
	}
	for i, w := range f.anchor.weights {
		effort += float64(w * row[i])
	}
	above, wanted := effort-f.quiet.effort, f.quiet.trust()*restSpreads*f.quiet.spread
	for k, rise := range f.anchor.rises {
		if rise > 0 {
			margin := min(max(wanted, leastMargin*rise), mostMargin*rise)
			f.penalties[k] = weight * f.reliability * effortPenalty * min(1, max(0, 1-above/margin))
		}
	}
	return effort
}

// learnEffort learns from a row's effort. Rest follows a quieter row at once, and a louder one only as far as it is
// trusted.
func (f *Follower) learnEffort(effort float64) {
	if f.anchor == nil {
		return
	}
	q := &f.quiet
	q.effort += effortForgetting * (f.anchor.effort - q.effort)
	q.share *= 1 - shareLearning
	above := effort - q.effort
	if above > f.anchor.reach {
		return
	}
	q.share += shareLearning
	q.spread += spreadLearning * (math.Abs(above) - q.spread)
	if above > 0 {
		above *= q.trust()
	}
	q.effort += effortLearning * above
}

// pullToRest moves a corrected row towards the rest of training, as far as it is likely to be rest. The model knows
// nothing of the effort's penalties, and could still take its pattern for a gesture.
func (f *Follower) pullToRest(row []float32) {
	if f.anchor == nil {
		return
	}
	share := float32(restPull * f.reliability * f.quiet.trust() * f.probabilities[f.anchor.class])
	for i, mean := range f.anchor.mean {
		row[i] += share * (mean - row[i])
	}
}
