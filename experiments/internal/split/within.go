package split

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// These protocols train one model for each subject.
var (
	byRepetition = &Protocol{folds: splitRepetitions, reads: []string{"folds", "test-repetitions"}, apart: true}
	bySession    = &Protocol{folds: splitSessions, NewSessions: true, apart: true, takesSides: true}
)

// withinSubjects splits each subject's trials by themselves. A subject who yields no fold is left out,
// with a note that they have only one of what. If all are left out, the error advises remedy.
func withinSubjects(s *study.Study, what, remedy string, split func(owner string, trials []int) []Fold) ([]Fold, []string, error) {
	var folds []Fold
	var leftOut []string
	for _, own := range bySubjects(s) {
		owner := s.Subjects[s.Trials[own[0]].Subject]
		usable := seq.Filter(split(owner, own), func(f Fold) bool { return len(f.Train) > 0 && len(f.Test) > 0 })
		if len(usable) == 0 {
			leftOut = append(leftOut, owner)
		}
		folds = append(folds, usable...)
	}
	switch {
	case len(folds) == 0:
		return nil, nil, fmt.Errorf("no subject has more than one %s: %s", what, remedy)
	case len(leftOut) > 0:
		return folds, []string{fmt.Sprintf("subjects with only one %s are left out: %s", what, study.ShortList(leftOut))}, nil
	}
	return folds, nil, nil
}

// bySubjects lists each subject's trials.
func bySubjects(s *study.Study) [][]int {
	return seq.GroupBy(seq.Indexes(len(s.Trials)), func(i int) int { return s.Trials[i].Subject })
}

func splitRepetitions(s *study.Study, p Plan, _ []study.Window) ([]Fold, []string, error) {
	named, err := namedRepetitions(s, p.Settings.TestRepetitions)
	if err != nil {
		return nil, nil, err
	}
	count, usable := cmp.Or(p.Settings.Folds, defaultFolds), repeatedSubjects(s)
	what := "repetition"
	if named != nil {
		what = "side of --test-repetitions"
	}
	return withinSubjects(s, what, "record each gesture again, or "+otherProtocol(s), func(owner string, trials []int) (folds []Fold) {
		switch {
		case !usable[s.Trials[trials[0]].Subject]:
			return nil
		case named != nil:
			return []Fold{holdOut(owner, trials, func(i int) bool { return named[s.Trials[i].Number] })}
		}
		for k := range count {
			folds = append(folds, holdOut(owner, trials, func(i int) bool { return s.Trials[i].Repetition%count == k }))
		}
		return folds
	})
}

// repeatedSubjects finds the subjects who repeat two classes or more. If only rest were repeated, only rest could be tested, and would score near 100%.
func repeatedSubjects(s *study.Study) map[int]bool {
	repeats, usable := map[int]int{}, map[int]bool{}
	for _, t := range s.Trials {
		if t.Repetition == 1 {
			if repeats[t.Subject]++; repeats[t.Subject] > 1 {
				usable[t.Subject] = true
			}
		}
	}
	return usable
}

// namedRepetitions reads a list of repetitions and ranges, such as 2,5 or 4-6. It returns nil for no text.
func namedRepetitions(s *study.Study, text string) (map[int]bool, error) {
	if text == "" {
		return nil, nil
	}
	present := slices.Compact(slices.Sorted(slices.Values(seq.Map(s.Trials, func(t study.Trial) int { return t.Number }))))
	named := map[int]bool{}
	for _, item := range study.List(text) {
		matches := seq.Filter(present, func(number int) bool { return study.InRange(strconv.Itoa(number), item) })
		if matches == nil {
			return nil, usage.Errorf("--test-repetitions: no repetition matches %q: they run from %d to %d; type numbers such as 2,5 or 4-6", item, present[0], present[len(present)-1])
		}
		for _, number := range matches {
			named[number] = true
		}
	}
	if len(named) == len(present) {
		return nil, usage.Errorf("--test-repetitions %s leaves no repetition to train on: name fewer", text)
	}
	return named, nil
}

// otherProtocol advises a protocol that can split the study.
func otherProtocol(s *study.Study) string {
	switch {
	case len(repeatedSubjects(s)) > 0:
		return "use --protocol repetition"
	case len(s.Subjects) > 1:
		return "use --protocol subject or block"
	}
	return "use --protocol block"
}

func splitSessions(s *study.Study, _ Plan, _ []study.Window) ([]Fold, []string, error) {
	what, remedy := "session", "record another, or "+otherProtocol(s)
	switch {
	case s.Selection.FirstSessionOnly:
		remedy = "use --sessions all"
	case s.Selection.Repetitions > 0:
		what, remedy = fmt.Sprintf("session within --repetitions %d", s.Selection.Repetitions), "use --repetitions 0 for all of them"
	}
	return withinSubjects(s, what, remedy, func(owner string, trials []int) []Fold {
		first := s.Trials[trials[0]].Session
		return []Fold{holdOut(owner, trials, func(i int) bool { return s.Trials[i].Session != first })}
	})
}
