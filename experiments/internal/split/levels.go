package split

import (
	"fmt"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/internal/catalog"
	"myobench/internal/seq"
)

// These protocols split each subject's trials by the levels of a factor.
var (
	byHoldout = &Protocol{folds: holdOutLevels, NewSessions: true, apart: true, byFactor: true}
	byMatrix  = &Protocol{folds: crossLevels, NewSessions: true, apart: true, byFactor: true, Crossed: true}

	factorSetting = []catalog.Setting{
		{Name: "by", Default: "session", Help: "the factor: session, repetition, or any that inspect shows"},
	}
)

// holdOutLevels gives each subject a fold for each level, which tests it and trains on the others.
func holdOutLevels(s *study.Study, p Plan, _ []study.Window) (folds []Fold, notes []string, err error) {
	levels, err := s.Levels(p.By)
	if err != nil {
		return nil, nil, err
	}
	levelOf := seq.Map(seq.Indexes(len(s.Trials)), func(i int) string { return s.Level(i, p.By) })
	remedy := "choose another factor, or " + otherProtocol(s)
	folds, notes, err = withinSubjects(s, p.By, remedy, func(owner string, trials []int) []Fold {
		trials = seq.Filter(trials, func(i int) bool { return levelOf[i] != "" })
		return seq.Map(levels, func(level string) Fold {
			return holdOut(owner, trials, func(i int) bool { return levelOf[i] == level })
		})
	})
	if slices.Contains(levelOf, "") {
		without := len(seq.Filter(levelOf, func(level string) bool { return level == "" }))
		notes = append(notes, fmt.Sprintf("%d of %d trials have no %s, and are left out", without, len(levelOf), p.By))
	}
	return folds, notes, err
}

// crossLevels gives each subject a fold for each level, which trains on it and tests all the others.
func crossLevels(s *study.Study, p Plan, _ []study.Window) ([]Fold, []string, error) {
	folds, notes, err := holdOutLevels(s, p, nil)
	return seq.Map(folds, func(f Fold) Fold { return Fold{f.Owner, f.Test, f.Train} }), notes, err
}

// Apart divides tested trials into those that a model meets separately, as if the others did not exist: one part for
// each level of the plan's factor.
func (p Plan) Apart(s *study.Study, trials []int) [][]int {
	if p.By == "" {
		return [][]int{trials}
	}
	return seq.GroupBy(trials, func(i int) string { return s.Level(i, p.By) })
}
