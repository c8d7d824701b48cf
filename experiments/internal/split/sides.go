package split

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// sides says, for each trial of a study, whether a plan lets it into training and into the test.
type sides struct {
	train, test []bool
	warnings    []string
}

// Selects reports whether selectors narrow the sides of the plan's folds.
func (p Plan) Selects() bool { return p.TrainOn != "" || p.TestOn != "" }

func (p Plan) selectors() (train, test study.Selector, err error) {
	train, errTrain := study.ParseSelector("train-on", p.TrainOn)
	test, errTest := study.ParseSelector("test-on", p.TestOn)
	return train, test, cmp.Or(errTrain, errTest)
}

// sides applies the selectors. Its errors are usage errors.
func (p Plan) sides(s *study.Study) (sides, error) {
	trainOn, testOn, err := p.selectors()
	if err != nil {
		return sides{}, err
	}
	train, trainWarnings, errTrain := s.Pick(trainOn)
	test, testWarnings, errTest := s.Pick(testOn)
	if err := cmp.Or(errTrain, errTest); err != nil {
		return sides{}, err
	}
	found := sides{train, test, append(trainWarnings, testWarnings...)}
	if p.Protocol.takesSides {
		err = p.separate(s, &found)
	}
	return found, err
}

// separate makes the sides into a split: one that has no selector is all that the other leaves.
func (p Plan) separate(s *study.Study, found *sides) error {
	not := func(picked bool) bool { return !picked }
	if p.TrainOn == "" {
		found.train = seq.Map(found.test, not)
	}
	if p.TestOn == "" {
		found.test = seq.Map(found.train, not)
	}
	both := seq.Filter(seq.Indexes(len(s.Trials)), func(i int) bool { return found.train[i] && found.test[i] })
	switch {
	case both != nil:
		return usage.Errorf("%d trials are in both --train-on %s and --test-on %s, "+
			"such as those of subject %s, session %s: "+
			"keep each on one side, or use a protocol that holds some out, such as --protocol repetition",
			len(both), p.TrainOn, p.TestOn, s.Level(both[0], "subject"), s.Level(both[0], "session"))
	case !slices.Contains(found.test, true):
		return usage.Errorf("--train-on %s leaves no trial to test: %s", p.TrainOn, p.choices(s))
	case !slices.Contains(found.train, true):
		return usage.Errorf("--test-on %s leaves no trial to train on: %s", p.TestOn, p.choices(s))
	}
	return nil
}

// factors names those that the plan selects or splits by.
func (p Plan) factors() []string {
	train, test, _ := p.selectors() // They have been checked.
	return seq.Filter(slices.Concat(train.Factors(), test.Factors(), []string{p.By}), func(name string) bool {
		return name != ""
	})
}

// choices advises taking fewer levels of the plan's first factor.
func (p Plan) choices(s *study.Study) string {
	factor := p.factors()[0]
	levels, _ := s.Levels(factor) // A selector has found it.
	return fmt.Sprintf("name fewer of the levels of %s, which are %s", factor, study.ShortList(levels))
}

// AcrossPeople reports whether the protocol would keep to one person at a time, but the selectors leave nobody on both
// sides. One model then learns from all of the training side.
func (p Plan) AcrossPeople(s *study.Study) bool {
	if !p.Selects() || !p.Protocol.apart || p.Protocol.ByWindow || p.By != "" {
		return false
	}
	found, err := p.sides(s)
	if err != nil {
		return false
	}
	trained, tested := make([]bool, len(s.Subjects)), make([]bool, len(s.Subjects))
	for i, t := range s.Trials {
		trained[t.Subject] = trained[t.Subject] || found.train[i]
		tested[t.Subject] = tested[t.Subject] || found.test[i]
		if trained[t.Subject] && tested[t.Subject] {
			return false
		}
	}
	return true
}

const acrossPeopleNote = "nobody is on both sides, so this is a test across people: " +
	"one model learns from all of training"

// narrowedFolds returns the protocol's folds with only the trials that the selectors let into each side.
func (p Plan) narrowedFolds(s *study.Study, windows []study.Window) (folds []Fold, notes []string, err error) {
	found, err := p.sides(s)
	if err != nil {
		return nil, nil, err
	}
	all := seq.Indexes(len(s.Trials))
	switch {
	case p.AcrossPeople(s):
		folds, notes = []Fold{{Train: all, Test: all}}, []string{acrossPeopleNote}
	case p.Protocol.takesSides:
		folds = seq.Map(bySubjects(s), func(own []int) Fold { return Fold{s.Level(own[0], "subject"), own, own} })
	default:
		if folds, notes, err = p.Protocol.folds(s, p, windows); err != nil {
			return nil, nil, err
		}
	}
	var kept []Fold
	for _, f := range folds {
		f.Train = seq.Filter(f.Train, func(item int) bool { return found.train[p.TrialOf(item, windows)] })
		f.Test = seq.Filter(f.Test, func(item int) bool { return found.test[p.TrialOf(item, windows)] })
		if f.Train != nil && f.Test != nil {
			kept = p.appendFold(kept, f)
		}
	}
	if kept == nil {
		return nil, nil, errors.New("--train-on and --test-on leave no fold with trials on both sides: " +
			"use --protocol session")
	}
	if leftOut := ownersLost(folds, kept); leftOut != nil && p.Protocol.apart {
		notes = append(notes, "subjects without trials on both sides are left out: "+study.ShortList(leftOut))
	}
	return kept, append(notes, found.warnings...), nil
}

// appendFold joins f to the last of folds if they train on the same trials, since one model then serves both.
func (p Plan) appendFold(folds []Fold, f Fold) []Fold {
	slices.Sort(f.Train)
	if len(folds) == 0 || p.Protocol.Pooled || !slices.Equal(folds[len(folds)-1].Train, f.Train) {
		return append(folds, f)
	}
	last := &folds[len(folds)-1]
	last.Test = slices.Sorted(slices.Values(append(last.Test, f.Test...)))
	if last.Owner != f.Owner {
		last.Owner = ""
	}
	return folds
}

func ownersLost(before, after []Fold) []string {
	owner := func(f Fold) string { return f.Owner }
	left := seq.Distinct(after, owner)
	return seq.Filter(seq.Distinct(before, owner), func(name string) bool { return !slices.Contains(left, name) })
}

// TrialOf returns the trial of one of a fold's items.
func (p Plan) TrialOf(item int, windows []study.Window) int {
	if p.Protocol.ByWindow {
		return windows[item].Trial
	}
	return item
}

// limitTraining leaves in each fold only each subject's first TrainTrials training trials of a recorded class. It
// returns a note if there are fewer.
func (p Plan) limitTraining(s *study.Study, folds []Fold, windows []study.Window) (notes []string) {
	fewest := p.TrainTrials
	for k, f := range folds {
		taken := map[[2]int][]int{}
		folds[k].Train = seq.Filter(slices.Sorted(slices.Values(f.Train)), func(item int) bool {
			trial := p.TrialOf(item, windows)
			key := [2]int{s.Trials[trial].Subject, s.Trials[trial].Recorded}
			if len(taken[key]) < p.TrainTrials && !slices.Contains(taken[key], trial) {
				taken[key] = append(taken[key], trial)
			}
			return slices.Contains(taken[key], trial)
		})
		for _, trials := range taken {
			fewest = min(fewest, len(trials))
		}
	}
	if fewest == p.TrainTrials {
		return nil
	}
	return []string{fmt.Sprintf("--train-trials %d asks for more than some folds have: as few as %d of a class",
		p.TrainTrials, fewest)}
}

// Describe says which trials the outer rounds use. It returns nil for a plan whose protocol says it all.
func (p Plan) Describe(s *study.Study, rounds []Round, windows []study.Window) *results.Sides {
	if !p.Selects() && p.By == "" && p.TrainTrials == 0 {
		return nil
	}
	describe := func(side func(Round) []int) results.Side {
		used := make([]bool, len(s.Trials))
		for _, r := range seq.Filter(rounds, func(r Round) bool { return !r.Inner }) {
			for _, item := range side(r) {
				used[p.TrialOf(item, windows)] = true
			}
		}
		trials := seq.Filter(seq.Indexes(len(used)), func(i int) bool { return used[i] })
		subjects := seq.Distinct(trials, func(i int) int { return s.Trials[i].Subject })
		return results.Side{Subjects: len(subjects), Trials: len(trials), Levels: s.LevelsAmong(trials, p.factors())}
	}
	return &results.Sides{
		Train: describe(func(r Round) []int { return r.Train }),
		Test:  describe(func(r Round) []int { return r.Test }),
	}
}
