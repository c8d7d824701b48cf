package models

import (
	"context"
	"math"

	"myobench/internal/parallel"
)

// ClassifyAll gives the classes that PredictAll gives, but may leave a Confidence 0. That spares a linear model most of
// its work.
func ClassifyAll(ctx context.Context, model Model, x Matrix) ([]Decision, error) {
	m, ours := model.(*fitted)
	if !ours || x.Cols != m.cols || checkValues(x) != nil {
		return PredictAll(ctx, model, x)
	}
	l, isLinear := m.classifier.(*linear)
	if !isLinear {
		return PredictAll(ctx, model, x)
	}
	decisions := make([]Decision, x.Rows)
	return decisions, parallel.Chunks(ctx, x.Rows, 2048, func(start, end int) error {
		logits, exact := make([]float64, len(l.Bias)), m.NewPredictor()
		for i := start; i < end; i++ {
			l.logits(logits, x.Row(i))
			class, isClear := leader(logits)
			decisions[i].Class = m.present[class]
			if !isClear {
				decisions[i] = exact.Predict(x.Row(i), nil)
			}
		}
		return nil
	})
}

// leader returns the index of the highest logit, and whether its probability is sure to be the highest once rounded.
func leader(logits []float64) (best int, isClear bool) {
	const margin = 1e-4
	top, second, sum := math.Inf(-1), math.Inf(-1), 0.0
	for i, v := range logits {
		sum += v
		if v > top {
			best, top, second = i, v, top
		} else if v > second {
			second = v
		}
	}
	return best, top-second > margin && !math.IsNaN(sum) && !math.IsInf(sum, 0)
}
