package windows

import (
	"context"

	"myobench/experiments/internal/split"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// indices describes the fold's training and test rows as the model sees them, before any adaptation.
func (m *meeting) indices(ctx context.Context) (found results.Indices, err error) {
	train := m.Training(split.Rows(m.rows.Train))
	if train.X, err = m.prepared.Transform(ctx, train.X); err != nil {
		return found, err
	}
	test := pipeline.Training{Y: seq.Map(m.testWindows(m.rows.Test), m.Study.ClassOf)}
	if test.X, err = m.prepared.Transform(ctx, m.x.Select(m.at)); err != nil {
		return found, err
	}
	oneTrial := make([]int, train.X.Rows) // This spares the repeatability within training.
	within, err := pipeline.IndicesOf(ctx, train.X, train.Y, oneTrial)
	if err != nil {
		return found, err
	}
	between, err := pipeline.RepeatabilityBetween(ctx, train, test)
	return results.Indices{Separability: within.Separability, Repeatability: between}, err
}

// meanIndices averages those of the folds, or returns nil if there are none.
func meanIndices(folds []any) *results.Indices {
	if len(folds) == 0 {
		return nil
	}
	mean := &results.Indices{}
	for _, fold := range folds {
		own := fold.(results.Indices)
		mean.Separability += own.Separability / float64(len(folds))
		mean.Repeatability += own.Repeatability / float64(len(folds))
	}
	return mean
}
