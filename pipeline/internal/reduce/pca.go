package reduce

import (
	"cmp"
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/catalog"
	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/parallel"
)

// manyColumns is where the decomposition of a columns-by-columns matrix begins to take noticeable time.
const manyColumns = 200

func sizePCA(v catalog.Values, rows, cols, _ int) (bytes int64, left int) {
	side := min(rows, cols)
	left = min(side, cmp.Or(v.Int("components"), side))
	return 8 * (4*int64(side)*int64(side) + 2*int64(left)*int64(cols)), left
}

func fitPCA(ctx context.Context, v request, set *sums.Set, _ *rand.Rand) (*Reducer, error) {
	if set.Cols() > max(manyColumns, set.Rows()) {
		return fitWidePCA(ctx, v, set)
	}
	summary, err := set.Summary(ctx)
	if err != nil {
		return nil, err
	}
	all := summary.Pooled()
	scatter, err := all.Scatter(ctx)
	if err != nil {
		return nil, err
	}
	variances, axes, err := linalg.Eigen(scatter)
	if err != nil {
		return nil, err
	}
	means, _ := all.Means()
	return projection(means[0], axes[:componentCount(v, variances)]), nil
}

// componentCount returns how many of the components with the given variances, largest first, are kept.
func componentCount(v request, variances []float64) int {
	count := v.Int("components")
	if count == 0 {
		missing := floats.Sum(variances) * (v.Float("variance") - negligible)
		for ; count < len(variances) && missing > 0; count++ {
			missing -= variances[count]
		}
	}
	return max(1, min(count, len(variances)))
}

// fitWidePCA is for fewer rows than columns. It decomposes the rows-by-rows matrix of the centred rows' products,
// which has the same eigenvalues. Each of its eigenvectors tells how to mix the rows into a principal axis.
func fitWidePCA(ctx context.Context, v request, set *sums.Set) (*Reducer, error) {
	all, err := set.Copy(ctx)
	if err != nil {
		return nil, err
	}
	x := all.X
	means, _ := all.Pooled().Means()
	centre := means[0]
	columns, none := linalg.Matrix{Rows: x.Cols, Cols: x.Rows, Data: make([]float32, len(x.Data))}, make([]float64, x.Rows)
	for i := range x.Rows {
		for j, value := range x.Row(i) {
			columns.Data[j*x.Rows+i] = float32(float64(value) - centre[j])
		}
	}
	products, err := linalg.Scatter(ctx, columns, nil, [][]float64{none})
	if err != nil {
		return nil, err
	}
	variances, mixes, err := linalg.Eigen(products)
	if err != nil {
		return nil, err
	}
	count := componentCount(v, variances)
	for count > 1 && variances[count-1] <= negligible*variances[0] {
		count--
	}
	axes := make([][]float64, count)
	err = parallel.For(ctx, count, func(k int) error {
		axes[k] = make([]float64, x.Cols)
		for j := range axes[k] {
			for i, value := range columns.Row(j) {
				axes[k][j] += mixes[k][i] * float64(value)
			}
		}
		if length := floats.Norm(axes[k], 2); length > 0 {
			floats.Scale(1/length, axes[k])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return projection(centre, axes), nil
}
