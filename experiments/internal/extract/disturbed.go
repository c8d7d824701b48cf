package extract

import (
	"context"
	"slices"

	"myobench/experiments/internal/disturb"
	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// Heard is a study and its filtered recordings as a tested model gets them.
type Heard struct {
	Study   *study.Study
	Signals [][]float32
	// Outages holds those of the sessions that were filtered anew. It is nil if none was.
	Outages Outages
}

// Hear spoils the sessions of some trials as chain says, and filters them anew. It does that too for a pipeline that
// does without channels whatever they give. It changes neither s nor signals.
func Hear(
	ctx context.Context, s *study.Study, pipe *pipeline.Pipeline, signals [][]float32, chain disturb.Chain,
	trials func() []int,
) (heard Heard, err error) {
	if len(chain) == 0 && len(pipe.UntrainedChannels()) == 0 {
		return Heard{Study: s, Signals: signals}, nil
	}
	sessions := seq.Distinct(trials(), func(i int) int { return s.Trials[i].Session })
	heard = Heard{Study: s.Disturbed(chain, sessions), Signals: slices.Clone(signals)}
	heard.Outages, err = filterSessions(ctx, heard.Study, pipe, sessions, heard.Signals)
	return heard, err
}

// FeaturesIn returns a row for each of windows, taken from other filtered signals than e's own. Call Fill first.
func (e *Extraction) FeaturesIn(
	ctx context.Context, signals [][]float32, windows []study.Window,
) (models.Matrix, error) {
	other := &Extraction{Study: e.Study, Signals: signals, byUnit: e.byUnit}
	return other.features(ctx, windows, e.Test.Cols)
}
