package split

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
)

// Partition is a fold as rows: indexes of the training windows and of the test windows.
type Partition struct {
	// Train is in runs, since it may be long and is seldom read row by row.
	Train []Run
	Test  []int
	// trials lists the training trials, with or without windows.
	trials []int
}

// Partition turns a fold into rows. Unless the protocol leaks, no training row shares a sample with a test row.
// name tells the fold from the others, for its random choices.
func (p Plan) Partition(s *study.Study, x Index, f Fold, name any) Partition {
	w := x.Windows
	var rows Partition
	if p.Protocol.ByWindow {
		rows = Partition{Train: RunsOf(w.Train, f.Train, nil), Test: f.Test}
	} else {
		rows = Partition{Train: ofTrials(s, x.Train, f.Train), Test: Rows(ofTrials(s, x.Test, f.Test)), trials: f.Train}
	}
	// Windows that lie inside their trials cannot overlap those of another trial.
	mayOverlap := p.Protocol.ByWindow || !w.Shared || s.Cutting.Cut.Continuous
	if mayOverlap && !p.Protocol.Leaks {
		rows.Train = x.apartFrom(s, rows.Train, rows.Test)
	}
	if s.Cutting.ThinTraining && len(rows.Train) > 0 {
		rows.Train = RunsOf(w.Train, balanced(s, w.Train, Rows(rows.Train), s.Seed.Random("balance", name)), nil)
	}
	if p.Protocol.groups != nil {
		train := Rows(rows.Train)
		rows.Train = RunsOf(w.Train, train, p.Protocol.groups(s, seq.Map(train, func(row int) study.Window { return w.Train[row] }), name))
		return rows
	}
	groups := p.InnerGroups(s, f.Train)
	for i, r := range rows.Train {
		rows.Train[i].Group = int(groups[r.Trial])
	}
	return rows
}

// Size counts the training rows of a fold, their sessions, and its test rows.
type Size struct{ Train, Sessions, Test int }

// Size is quicker than Partition. It also counts the training rows that Partition drops for overlap or balance.
func (p Plan) Size(s *study.Study, x Index, f Fold) Size {
	var size Size
	var train []Run
	if p.Protocol.ByWindow {
		train, size.Test = RunsOf(x.Windows.Train, f.Train, nil), len(f.Test)
	} else {
		train, size.Test = ofTrials(s, x.Train, f.Train), Count(ofTrials(s, x.Test, f.Test))
	}
	for i, r := range train {
		size.Train += r.End - r.Start
		if i == 0 || s.Trials[r.Trial].Session != s.Trials[train[i-1].Trial].Session {
			size.Sessions++
		}
	}
	return size
}

// ForUse is the plan for a model that is to be used and not tested. Its inner folds go by subject, if there are several.
var ForUse = Plan{Protocol: bySubject}

// ForUseName is the Name of its round.
const ForUseName = "train"

// TrainOnAll is the one round of ForUse.
func TrainOnAll(s *study.Study) Round {
	return Round{Fold: Fold{Train: seq.Indexes(len(s.Trials))}, Name: ForUseName}
}

// takenSpans returns, for each recording, the spans of those of rows that lie in it, in order.
func takenSpans(s *study.Study, windows []study.Window, rows []int) [][]study.Span {
	taken := s.SpansByRecording(seq.Map(rows, func(row int) study.Window { return windows[row] }))
	for _, spans := range taken {
		slices.SortFunc(spans, func(a, b study.Span) int { return a.Start - b.Start })
	}
	return taken
}

// overlaps reports whether w shares a sample with one of spans. They are equally long or do not overlap, so their ends are sorted too.
func overlaps(spans []study.Span, w study.Window) bool {
	next := sort.Search(len(spans), func(i int) bool { return spans[i].End > w.Start })
	return next < len(spans) && spans[next].Start < w.End
}

// balanced thins rows to the size of their smallest class.
func balanced(s *study.Study, windows []study.Window, rows []int, random *rand.Rand) []int {
	class := func(row int) int { return s.ClassOf(windows[row]) }
	counts := study.ClassCounts(rows, class, len(s.Classes))
	smallest := slices.Min(seq.Filter(counts, func(n int) bool { return n > 0 }))
	return study.Thin(rows, class, counts, slices.Repeat([]int{smallest}, len(counts)), random)
}

// Untestable is the error of a fold that asks nothing of a model, and so has no part in a score.
// A fold with any other error has failed, and what it was to test counts as missed.
type Untestable string

func (u Untestable) Error() string { return string(u) }

// Check returns an error if a partition cannot be used, and a warning if some of it cannot be got right.
func (p Partition) Check(s *study.Study, w study.Windows, owner string) (warning string, err error) {
	trained := make([]int, len(s.Classes))
	for _, r := range p.Train {
		trained[s.Trials[r.Trial].Class] += r.End - r.Start
	}
	tested := study.ClassCounts(p.Test, func(row int) int { return s.ClassOf(w.Test[row]) }, len(s.Classes))
	if s.Ignored >= 0 { // It is no error if training lacks it.
		tested[s.Ignored] = 0
	}
	var absent []string
	for class, name := range s.Classes {
		if tested[class] > 0 && trained[class] == 0 {
			absent = append(absent, name)
		}
	}
	present := func(counts []int) int { return len(seq.Filter(counts, func(n int) bool { return n > 0 })) }
	switch {
	case len(p.Test) == 0:
		return "", Untestable("no window fits in the test trials: shorten --window")
	case present(trained) < 2 && len(absent) == 0:
		return "", Untestable("training has only one class, so there is nothing to tell apart")
	case present(trained) < 2 || absent != nil && len(absent) == present(tested):
		return "", p.explainAbsence(s, absent)
	case len(absent) > 0:
		return fmt.Sprintf("class %s is absent from training for %s, so its test windows count as errors",
			strings.Join(absent, ", "), cmp.Or(owner, "a fold")), nil
	}
	return "", nil
}

// explainAbsence says why training has no window of the absent classes.
func (p Partition) explainAbsence(s *study.Study, absent []string) error {
	names := strings.Join(absent, ", ")
	if slices.ContainsFunc(p.trials, func(i int) bool { return slices.Contains(absent, s.Classes[s.Trials[i].Class]) }) {
		return fmt.Errorf("the training trials of class %s are shorter than the window: shorten --window", names)
	}
	if len(repeatedSubjects(s)) == 0 {
		return fmt.Errorf("training lacks the tested class %s: %s", names, otherProtocol(s))
	}
	return fmt.Errorf("training lacks the tested class %s: --classes can leave it out, or match it with another name",
		names)
}
