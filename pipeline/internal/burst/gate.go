package burst

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"

	"myobench/internal/num/linalg"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline/internal/feature"
)

// The reasons for which a burst gives no command.
const (
	tooSoon  = "too soon after a command"
	held     = "the last gesture is still held"
	tooWeak  = "too weak"
	restless = "like rest"
	relaxing = "like the hand relaxing"
	unknown  = "like no gesture"
	busy     = "in the midst of other activity"
	ordinary = "like ordinary activity"
)

const (
	// A gesture counts as held until the level first falls below this share of the way
	// from the level before the gesture to its peak.
	releaseShare = 0.25
	// The hand may still be relaxing until relaxingUntil after a command's onset, and most likely is until soonAfter.
	relaxingUntil = 7 * time.Second
	soonAfter     = 3 * time.Second
	// A gesture reaches at least these shares of its median rise and peak in training.
	leastRise, leastPeak = 0.45, 0.3
	// At a tolerance of 1, a burst may lie this far from a gesture: in all features, and in the pattern over the
	// channels. The unit is the mean squared distance of the training examples.
	maxDistance, maxPatternDistance = 3.0, 4.5
	// gateShrinkage moves the covariance within kinds towards a multiple of the identity.
	gateShrinkage = 0.4
)

// Gate tells gestures from other bursts, by the distance to the mean of each kind. Its fields are exported for JSON.
type Gate struct {
	// Axes whiten a row of the feature burst. All means are taken along them.
	Axes     [][]float32 `json:"axes"`
	Gestures []Gesture   `json:"gestures"`
	// Relaxing holds, for each gesture that has any, the mean of the bursts that follow it.
	// Rest is the mean of the bursts at rest.
	Relaxing [][]float32 `json:"relaxing"`
	Rest     []float32   `json:"rest"`
	// PatternSpread is the mean squared distance of the examples' patterns from that of their gesture.
	PatternSpread float64 `json:"pattern_spread"`
}

// Gesture describes the training examples of one gesture.
type Gesture struct {
	Mean []float32 `json:"mean"`
	// Pattern is the mean of the columns feature.BurstPattern.
	Pattern []float32 `json:"pattern"`
	// Rise and Peak are medians over the gesture's onsets.
	Rise float64 `json:"rise"`
	Peak float64 `json:"peak"`
}

// pattern returns the columns feature.BurstPattern of a row.
func (d *Design) pattern(row []float32) []float32 { return row[d.patternAt:][:d.channels] }

// patternColumn returns the index of the first of the columns feature.BurstPattern.
func patternColumn(e *feature.Extractor) int {
	return slices.IndexFunc(e.Columns(), func(c feature.Column) bool { return c.Feature == feature.BurstPattern })
}

// fitGate fits a Gate to the rows of x. kinds gives each row's kind, as example defines it,
// and medians each class's median rise and peak.
func (d *Design) fitGate(ctx context.Context, x models.Matrix, kinds []int, medians []onset) (g Gate, err error) {
	classes := len(medians)
	means, counts := linalg.ClassMeans(linalg.Matrix(x), kinds, restKind(classes)+1)
	g.Axes, err = whiteningAxes(ctx, x, kinds, means, linalg.Whiten)
	if err != nil {
		return g, err
	}
	patterns := make([][]float32, classes)
	gestureRows := 0
	for kind, centre := range means {
		if counts[kind] == 0 {
			continue
		}
		row := seq.Float32s(centre)
		whitened := make([]float32, len(g.Axes))
		project(whitened, g.Axes, row)
		switch {
		case kind < classes:
			patterns[kind] = d.pattern(row)
			gestureRows += counts[kind]
			g.Gestures = append(g.Gestures, Gesture{whitened, patterns[kind], medians[kind].rise, medians[kind].peak})
		case kind < restKind(classes):
			g.Relaxing = append(g.Relaxing, whitened)
		default:
			g.Rest = whitened
		}
	}
	g.PatternSpread = 1e-6 // A single channel has no pattern, and rounding must not pass for one.
	for i, kind := range kinds {
		if kind < classes {
			g.PatternSpread += distance(d.pattern(x.Row(i)), patterns[kind]) / float64(gestureRows)
		}
	}
	return g, nil
}

// whiteningAxes returns axes that whiten the shrunk covariance of x within kinds. means has a row for each kind.
func whiteningAxes(
	ctx context.Context, x models.Matrix, kinds []int, means [][]float64,
	whiten func(*mat.SymDense) ([][]float64, error),
) ([][]float32, error) {
	cov, err := linalg.Scatter(ctx, linalg.Matrix(x), kinds, means)
	if err != nil {
		return nil, err
	}
	level := mat.Trace(cov) / float64(x.Rows*x.Cols)
	cov.ScaleSym((1-gateShrinkage)/float64(x.Rows), cov)
	for i := range x.Cols {
		cov.SetSym(i, i, cov.At(i, i)+gateShrinkage*level)
	}
	axes, err := whiten(cov)
	return seq.Map(axes, seq.Float32s), err
}

// project writes to dst the value of row along each axis.
func project(dst []float32, axes [][]float32, row []float32) {
	for i, axis := range axes {
		sum := 0.0
		for j, value := range row {
			sum += float64(axis[j]) * float64(value)
		}
		dst[i] = float32(sum)
	}
}

// distance is the mean squared difference.
func distance(a, b []float32) (sum float64) {
	for i, v := range a {
		difference := float64(v - b[i])
		sum += difference * difference
	}
	return sum / float64(len(a))
}

// never is the time since the last command before there has been one.
const never = time.Duration(math.MaxInt64)

// judge returns the reason why the burst with onset o, as v sees it, gives no command; or "" if it is a gesture.
// pattern is taken from the view's row, and since is the time from the onset of the last command to o.
func (g *Gate) judge(o onset, v *view, pattern []float32, since time.Duration, tolerance float64) string {
	patternDistance := math.Inf(1)
	for _, gesture := range g.Gestures {
		patternDistance = min(patternDistance, distance(pattern, gesture.Pattern))
	}
	nearer := func(mean []float32) bool { return distance(v.whitened, mean) < v.distance }
	// A gesture starts from rest. A burst that follows other activity, or a command, must lie closer to a gesture.
	strictness := max(1, 2*o.before/o.mean)
	if since < soonAfter {
		strictness *= 1.3
	}
	// A distance that is NaN is not within the tolerance.
	within := strictness*v.distance <= tolerance*maxDistance &&
		patternDistance <= tolerance*maxPatternDistance*g.PatternSpread
	switch {
	case o.rise < leastRise*v.nearest.Rise || o.peak < leastPeak*v.nearest.Peak:
		return tooWeak
	case nearer(g.Rest):
		return restless
	case since < relaxingUntil && slices.ContainsFunc(g.Relaxing, nearer):
		return relaxing
	case !within:
		return unknown
	}
	return ""
}

// validate checks that a gate read from a file suits rows of cols values.
func (g *Gate) validate(cols, channels int) error {
	fits := len(g.Axes) > 0 && len(g.Axes) <= cols && len(g.Gestures) > 0 && len(g.Rest) == len(g.Axes)
	for _, axis := range g.Axes {
		fits = fits && len(axis) == cols
	}
	for _, gesture := range g.Gestures {
		fits = fits && len(gesture.Mean) == len(g.Axes) && len(gesture.Pattern) == channels
	}
	for _, centre := range g.Relaxing {
		fits = fits && len(centre) == len(g.Axes)
	}
	if !fits {
		return errors.New("the detector's gestures do not fit the signal")
	}
	return nil
}
