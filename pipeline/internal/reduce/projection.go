package reduce

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"myobench/internal/catalog"
	"myobench/internal/num/kernels"
	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/usage"
)

// negligible is the share of the largest eigenvalue below which a direction is rounding.
const negligible = 1e-12

func sizeLDA(_ catalog.Values, _, cols, classes int) (bytes int64, left int) {
	return 8 * 5 * int64(cols) * int64(cols), min(cols, classes-1)
}

// fitLDA whitens the spread within classes, then takes the principal axes of the class means.
func fitLDA(ctx context.Context, v request, set *sums.Set, _ *rand.Rand) (*Reducer, error) {
	summary, err := set.Summary(ctx)
	if err != nil {
		return nil, err
	}
	means, counts := summary.Means()
	centre, present := make([]float64, set.Cols()), 0
	for class, count := range counts {
		floats.AddScaled(centre, float64(count)/float64(set.Rows()), means[class])
		present += min(count, 1)
	}
	if present < 2 {
		return nil, usage.Errorf("reduction lda needs at least 2 classes in training and has %d: use more data, or pca", present)
	}
	within, err := summary.Scatter(ctx)
	if err != nil {
		return nil, err
	}
	within.ScaleSym(1/float64(max(set.Rows()-present, 1)), within)
	white, err := linalg.Whiten(within)
	if err != nil {
		return nil, err
	}
	if len(white) == 0 {
		return nil, usage.Errorf("reduction lda: no feature varies within a class: use more data, or pca")
	}
	between, offset, whitened := mat.NewSymDense(len(white), nil), make([]float64, set.Cols()), mat.NewVecDense(len(white), nil)
	for class, count := range counts {
		floats.SubTo(offset, means[class], centre)
		for i, direction := range white {
			whitened.SetVec(i, floats.Dot(direction, offset))
		}
		between.SymRankOne(between, float64(count), whitened)
	}
	spreads, vectors, err := linalg.Eigen(between)
	if err != nil {
		return nil, err
	}
	count := min(present-1, len(white))
	if wanted := v.Int("components"); wanted > 0 {
		count = min(count, wanted)
	}
	for count > 1 && spreads[count-1] <= negligible*spreads[0] {
		count--
	}
	axes := make([][]float64, count)
	for k := range axes {
		axes[k] = make([]float64, set.Cols())
		for i, direction := range white {
			floats.AddScaled(axes[k], vectors[k][i], direction)
		}
	}
	return projection(centre, axes), nil
}

// projection turns each axis so that its largest element is positive, since an eigenvector's sign is arbitrary.
func projection(centre []float64, axes [][]float64) *Reducer {
	for _, axis := range axes {
		if floats.Max(axis) < math.Abs(floats.Min(axis)) {
			floats.Scale(-1, axis)
		}
	}
	return &Reducer{Inputs: len(centre), Centre: centre, Axes: axes, projection: kernels.NewProjection(centre, axes)}
}
