package reduce

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/catalog"
	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/parallel"
	"myobench/internal/usage"
	"myobench/models"
)

// penalties are the values of lambda that "auto" tries, times the number of rows.
var penalties = []float64{0.5, 1, 2, 3, 5, 8, 12, 20}

// maxFolds bounds the cost of choosing lambda; further folds are merged into these.
const maxFolds = 5

// labelled is a set of standardised rows in order of class.
type labelled struct {
	x models.Matrix
	y []int
}

func (l labelled) pick(rows []int) labelled {
	y := make([]int, len(rows))
	for i, row := range rows {
		y[i] = l.y[row]
	}
	return labelled{l.x.Select(rows), y}
}

func sizeNCA(v catalog.Values, rows, cols, _ int) (bytes int64, left int) {
	return 4 * 4 * int64(min(rows, v.Int("rows"))) * int64(cols), min(cols, cmp.Or(v.Int("top"), cols))
}

// fitNCA weights the standardised features, and keeps the heaviest as they are.
func fitNCA(ctx context.Context, v request, set *sums.Set, rng *rand.Rand) (*Reducer, error) {
	all, err := set.Copy(ctx)
	if err != nil {
		return nil, err
	}
	if slices.Min(all.Y) == slices.Max(all.Y) {
		return nil, usage.Errorf("reduction nca needs at least 2 classes in training and has 1: use more data, or pca")
	}
	rows := stratifiedSample(all.Y, v.Int("rows"), rng)
	data := labelled{models.Matrix(all.X), all.Y}.pick(rows)
	own := linalg.Labelled{X: linalg.Matrix(data.x), Classes: 1}
	means, _ := own.Means()
	scaler := NewScaler(means[0], own.Variances()[0])
	for i := range data.x.Rows {
		scaler.Apply(data.x.Row(i), data.x.Row(i))
	}
	s := &Selection{Weights: evenWeights(data.x), Lambda: v.Float("lambda")}
	if v.Text("lambda") == "auto" {
		if err := s.chooseLambda(ctx, data, foldsOf(rows, set.Folds())); err != nil {
			return nil, err
		}
	}
	if err := refine(ctx, s.Weights, data, s.Lambda); err != nil {
		return nil, err
	}
	s.keep(v.Int("top"), v.Float("threshold"))
	return &Reducer{Inputs: all.X.Cols, Chosen: s}, nil
}

// stratifiedSample draws at most limit rows that keep the classes' shares, in order of class and shuffled within it.
func stratifiedSample(y []int, limit int, rng *rand.Rand) []int {
	order := rng.Perm(len(y))
	slices.SortStableFunc(order, func(a, b int) int { return y[a] - y[b] })
	rows := make([]int, min(limit, len(y)))
	for i := range rows {
		rows[i] = order[i*len(y)/len(rows)]
	}
	return rows
}

// foldsOf numbers the sampled rows' folds from 0 without a hole. If fewer than two occur, it deals the rows out in turn.
func foldsOf(rows, given []int) []int {
	var names []int
	for _, row := range rows {
		names = append(names, given[row])
	}
	slices.Sort(names)
	names = slices.Compact(names)
	folds := make([]int, len(rows))
	for i, row := range rows {
		place := i
		if len(names) > 1 {
			place, _ = slices.BinarySearch(names, given[row])
		}
		folds[i] = place % maxFolds
	}
	return folds
}

// chooseLambda takes the penalty with the fewest held-out errors, and of equals the largest.
// Within a fold each penalty starts from the weights of the next smaller one, which have few features left.
func (s *Selection) chooseLambda(ctx context.Context, data labelled, folds []int) error {
	count, n := slices.Max(folds)+1, float64(len(folds))
	s.Lambdas = floats.ScaleTo(make([]float64, len(penalties)), 1/n, penalties)
	wrong := make([]float64, len(penalties)*count)
	err := parallel.For(ctx, count, func(heldOut int) error {
		var train, test []int
		for row, fold := range folds {
			if fold == heldOut {
				test = append(test, row)
			} else {
				train = append(train, row)
			}
		}
		known, unknown := data.pick(train), data.pick(test)
		weights := evenWeights(known.x)
		for i, lambda := range s.Lambdas {
			if err := refine(ctx, weights, known, lambda); err != nil {
				return err
			}
			wrong[i*count+heldOut] = float64(misclassified(known, unknown, weights))
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, lambda := range s.Lambdas {
		s.Losses = append(s.Losses, floats.Sum(wrong[i*count:(i+1)*count])/n)
		if s.Losses[i] == floats.Min(s.Losses) {
			s.Lambda = lambda
		}
	}
	return nil
}

// keep lists the top heaviest features or, if top is 0, those with at least a share of the largest weight.
func (s *Selection) keep(top int, share float64) {
	least := share * floats.Max(s.Weights)
	for column, weight := range s.Weights {
		if top > 0 || weight >= least {
			s.Kept = append(s.Kept, column)
		}
	}
	slices.SortStableFunc(s.Kept, func(a, b int) int { return cmp.Compare(s.Weights[b], s.Weights[a]) })
	if top > 0 {
		s.Kept = s.Kept[:min(top, len(s.Kept))]
	}
}
