package reduce

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"myobench/internal/catalog"
	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// Layout says what the columns and rows of a set are, for a reduction that chooses by name.
type Layout struct {
	Features, Channels []Group
	// Independence is how much of an independent observation a row is: 1/4 for windows that overlap by three quarters.
	Independence float64
}

// Group is the columns of one feature or channel.
type Group struct {
	Name    string
	Columns []int
}

// Forward is the outcome of forward selection.
type Forward struct {
	// Of is "features" or "channels".
	Of    string `json:"of"`
	Steps []Step `json:"steps"`
	// Kept lists the columns of the steps, in their order.
	Kept []int `json:"kept"`
}

// Step is one choice, and the separability of the training classes once it is made.
type Step struct {
	Name         string  `json:"name"`
	Separability float64 `json:"separability"`
}

func checkForward(v catalog.Values) error {
	if v.Int("features") > 0 && v.Int("channels") > 0 {
		return usage.Errorf("reduction %s: it chooses features or channels: keep one of the two settings", v)
	}
	return nil
}

// ChoosesChannels reports whether the reduction keeps the columns of some channels, as if the others were not there.
func (s Spec) ChoosesChannels() bool { return s.chooses != nil && s.chooses(s.values) == "channels" }

// ChoosesByName reports whether Fit reads the Layout.
func (s Spec) ChoosesByName() bool { return s.chooses != nil }

// forwardChooses names the setting that counts the steps.
func forwardChooses(v catalog.Values) string {
	if v.Int("channels") > 0 {
		return "channels"
	}
	return "features"
}

func sizeForward(_ catalog.Values, _, cols, _ int) (bytes int64, left int) {
	return 8 * 5 * int64(cols) * int64(cols), cols
}

// fitForward adds, one at a time, the feature or channel with which the classes lie furthest apart.
// The first listed wins a tie.
func fitForward(ctx context.Context, r request, set *sums.Set, _ *rand.Rand) (*Reducer, error) {
	classes, err := newSeparation(ctx, set, r.Independence)
	if err != nil {
		return nil, err
	}
	f := &Forward{Of: forwardChooses(r.Values)}
	left := slices.Clone(r.Features)
	if f.Of == "channels" {
		left = slices.Clone(r.Channels)
	}
	for range min(len(left), cmp.Or(r.Int(f.Of), len(left))) {
		scores := make([]float64, len(left))
		if err := parallel.For(ctx, len(left), func(i int) (err error) {
			scores[i], err = classes.along(slices.Concat(f.Kept, left[i].Columns))
			return err
		}); err != nil {
			return nil, err
		}
		best := floats.MaxIdx(scores)
		f.Steps, f.Kept = append(f.Steps, Step{left[best].Name, scores[best]}), append(f.Kept, left[best].Columns...)
		left = slices.Delete(left, best, best+1)
	}
	return &Reducer{Inputs: set.Cols(), Forward: f}, nil
}

// separation measures how far apart the classes that have rows lie, from their sums alone.
type separation struct {
	// observations is the number of independent ones that each class's rows are worth.
	observations []float64
	means        [][]float64
	// within is the pooled covariance. Its diagonal is 0 only for a constant column.
	within *mat.SymDense
}

func newSeparation(ctx context.Context, set *sums.Set, independence float64) (*separation, error) {
	// Where the classes show no noise, as with one row each, this share of a column's variance stands in for it.
	const leastNoise = 1e-3
	summary, err := set.Summary(ctx)
	if err != nil {
		return nil, err
	}
	s := &separation{}
	means, counts := summary.Means()
	for class, count := range counts {
		if count > 0 {
			s.means = append(s.means, means[class])
			s.observations = append(s.observations, max(1, independence*float64(count)))
		}
	}
	if len(s.means) < 2 {
		return nil, usage.Errorf("reduction forward needs 2 classes in training and has 1: use more data, or pca")
	}
	if s.within, err = summary.Scatter(ctx); err != nil {
		return nil, err
	}
	s.within.ScaleSym(1/float64(max(set.Rows()-len(s.means), 1)), s.within)
	for j, variance := range summary.Pooled().Variances()[0] {
		s.within.SetSym(j, j, max(s.within.At(j, j), leastNoise*variance))
	}
	return s, nil
}

// along returns half the Mahalanobis distance from a class to its nearest, on some columns, as a mean over classes.
//
// Columns of mere noise would raise it, the more so the fewer the independent observations. So the covariance is shrunk
// towards its diagonal by the columns' share of columns and observations together, and each squared distance loses what
// the error of the two means adds to it. A square that falls below 0 gives a negative distance.
func (s *separation) along(columns []int) (float64, error) {
	columns = seq.Filter(columns, func(j int) bool { return s.within.At(j, j) != 0 })
	if len(columns) == 0 {
		return 0, nil
	}
	p := float64(len(columns))
	kept := 1 - p/(p+floats.Sum(s.observations))
	var cov mat.SymDense
	cov.SubsetSym(s.within, columns)
	cov.ScaleSym(kept, &cov)
	for i, j := range columns {
		cov.SetSym(i, i, s.within.At(j, j))
	}
	directions, err := linalg.WhitenQuickly(&cov)
	positions := seq.Map(s.means, func(mean []float64) []float64 {
		own := seq.Map(columns, func(j int) float64 { return mean[j] })
		return seq.Map(directions, func(direction []float64) float64 { return floats.Dot(direction, own) })
	})
	sum := 0.0
	for a := range positions {
		nearest := math.Inf(1)
		for b := range positions {
			if b != a {
				distance := floats.Distance(positions[a], positions[b], 2)
				nearest = min(nearest, distance*distance-p/s.observations[a]-p/s.observations[b])
			}
		}
		sum += math.Copysign(math.Sqrt(math.Abs(nearest)), nearest)
	}
	if err != nil || math.IsNaN(sum) || math.IsInf(sum, 0) {
		return 0, usage.Errorf("reduction forward: some features are not finite: check the recording's units")
	}
	return sum / float64(2*len(positions)), nil
}
