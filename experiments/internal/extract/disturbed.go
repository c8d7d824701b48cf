package extract

import (
	"context"
	"slices"

	"myobench/experiments/internal/disturb"
	"myobench/experiments/internal/study"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// Disturb returns the study and its filtered signals with the sessions of some trials spoiled before the filter. It
// changes neither s nor signals.
func Disturb(
	ctx context.Context, s *study.Study, pipe *pipeline.Pipeline, signals [][]float32, chain disturb.Chain,
	trials []int,
) (*study.Study, [][]float32, error) {
	spoiled, recordings := s.Disturbed(chain, seq.Distinct(trials, func(i int) int { return s.Trials[i].Session }))
	signals = slices.Clone(signals)
	return spoiled, signals, parallel.For(ctx, len(recordings), func(k int) (err error) {
		signals[recordings[k]], err = filter(pipe, spoiled.Recordings[recordings[k]])
		return err
	})
}

// FeaturesIn returns a row for each of windows, taken from other filtered signals than e's own. Call Fill first.
func (e *Extraction) FeaturesIn(
	ctx context.Context, signals [][]float32, windows []study.Window,
) (models.Matrix, error) {
	other := &Extraction{Study: e.Study, Signals: signals, byUnit: e.byUnit}
	return other.features(ctx, windows, e.Test.Cols)
}
