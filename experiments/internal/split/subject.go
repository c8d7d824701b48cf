package split

import (
	"cmp"
	"errors"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

var bySubject = &Protocol{folds: splitSubjects, reads: []string{"folds", "test-subjects"}, NewSessions: true, newSubjects: true}

func (s Settings) namesSubjects() bool { return s.TrainSubjects != "" || s.TestSubjects != "" }

func splitSubjects(s *study.Study, p Plan, _ []study.Window) ([]Fold, []string, error) {
	if p.Settings.namesSubjects() {
		named, warnings, err := namedSubjects(s, p.Settings)
		return []Fold{named}, warnings, err
	}
	// starts has the first trial of each subject, and then the number of trials.
	starts := seq.Filter(seq.Indexes(len(s.Trials)), func(i int) bool { return i == 0 || s.Trials[i].Subject != s.Trials[i-1].Subject })
	n, starts := len(starts), append(starts, len(s.Trials))
	if n < 2 {
		return nil, nil, errors.New("there is only one subject: " + otherProtocol(s))
	}
	count := min(n, cmp.Or(p.Settings.Folds, n))
	folds := make([]Fold, count)
	// A fold trains on the trials after its own and then on those before. So one list, written twice, serves hundreds of folds.
	twice := slices.Repeat(seq.Indexes(len(s.Trials)), 2)
	for k := range folds {
		first, end := starts[(k*n+count-1)/count], starts[((k+1)*n+count-1)/count]
		folds[k] = Fold{Train: slices.Clip(twice[end : len(s.Trials)+first]), Test: slices.Clip(twice[first:end])}
		if count == n {
			folds[k].Owner = s.Subjects[s.Trials[folds[k].Test[0]].Subject]
		}
	}
	return folds, nil, nil
}

// namedSubjects splits by two lists of subjects. A list that is not given is everyone else.
func namedSubjects(s *study.Study, settings Settings) (f Fold, warnings []string, err error) {
	train, trainWarnings, errTrain := study.MatchSubjects("train-subjects", settings.TrainSubjects, s.Subjects)
	test, testWarnings, errTest := study.MatchSubjects("test-subjects", settings.TestSubjects, s.Subjects)
	if err := cmp.Or(errTrain, errTest); err != nil {
		return f, nil, err
	}
	for i, t := range s.Trials {
		switch name := s.Subjects[t.Subject]; {
		case train[name] && test[name]:
			return f, nil, usage.Errorf("subject %s is in both --train-subjects and --test-subjects: keep it in one",
				name)
		case train[name] || train == nil && !test[name]:
			f.Train = append(f.Train, i)
		case test[name] || test == nil:
			f.Test = append(f.Test, i)
		}
	}
	if len(f.Train) == 0 || len(f.Test) == 0 {
		return f, nil, usage.Errorf("--train-subjects and --test-subjects leave one side empty: the subjects are %s",
			study.ShortList(s.Subjects))
	}
	return f, append(trainWarnings, testWarnings...), nil
}
