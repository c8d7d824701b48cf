package runner

import (
	"slices"

	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/results"
)

// breakDown scores the levels of each factor that was asked for, and of the one that the protocol splits by.
func breakDown(s *study.Study, factors []string, c grid.Cell, total *score.Tally) map[string][]results.LevelScore {
	if c.Split.By != "" {
		factors = append(slices.Clip(factors), c.Split.By)
	}
	if len(factors) == 0 {
		return nil
	}
	by := map[string][]results.LevelScore{}
	for _, factor := range factors {
		by[factor] = total.By(s, factor, c.Split.Protocol.Pooled)
	}
	return by
}

// matrix scores each pair of levels, if the protocol crosses them.
func matrix(s *study.Study, c grid.Cell, rounds []split.Round, outer []outcome) *results.Matrix {
	if !c.Split.Protocol.Crossed {
		return nil
	}
	byTraining := map[string]*score.Tally{}
	for k, o := range outer {
		if o.Tested == nil {
			continue
		}
		level := s.Level(rounds[k].Train[0], c.Split.By)
		if byTraining[level] == nil {
			byTraining[level] = &score.Tally{}
		}
		byTraining[level].Add(o.Tested)
	}
	return score.Matrix(s, c.Split.By, byTraining)
}

// ignored sums up what the ignored class gave, if it was tested.
func ignored(shared *Shared, c grid.Cell, rounds []split.Round, total *score.Tally) *results.Ignored {
	s := shared.Study
	scores := total.Ignored(s)
	if scores == nil {
		return nil
	}
	isIgnored := func(item int) bool { return s.IsIgnored(c.Split.TrialOf(item, shared.Layout.Windows)) }
	scores.Trained = !slices.ContainsFunc(rounds, func(r split.Round) bool {
		return !r.Inner && slices.ContainsFunc(r.Test, isIgnored) && !slices.ContainsFunc(r.Train, isIgnored)
	})
	return scores
}
