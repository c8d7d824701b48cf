package reports

import (
	"cmp"
	"slices"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
)

// study is a set of results in the order in which every output presents them.
type study struct {
	*experiments.Results
	// ranked holds the cells by falling accuracy, those that leak last. Where a study has several tests, it takes them
	// one after another.
	ranked []*experiments.Result
	// listed holds them in grid order.
	listed []*experiments.Result
	// protocols splits ranked by protocol. tests splits it further, since accuracies compare only within one test.
	protocols, tests [][]*experiments.Result
	// best is nil if no cell ran.
	best *experiments.Result
	// further lists the axes that only some runs use, and view shows the scores of the run's task.
	further []axis.Axis
	view    view
}

func newStudy(results *experiments.Results) *study {
	s := &study{Results: results}
	for i := range results.Results {
		s.ranked = append(s.ranked, &results.Results[i])
		if i == results.Best {
			s.best = &results.Results[i]
		}
	}
	s.listed = slices.Clone(s.ranked)
	test := map[*experiments.Result]int{}
	for place, cells := range seq.GroupBy(s.ranked, (*experiments.Result).TestedOn) {
		for _, cell := range cells {
			test[cell] = place
		}
	}
	slices.SortStableFunc(s.ranked, func(a, b *experiments.Result) int {
		return cmp.Or(
			falseFirst(a.Leaks, b.Leaks), test[a]-test[b], cmp.Compare(s.Merit(b), s.Merit(a)),
			falseFirst(a != s.best, b != s.best),
		)
	})
	s.tests = seq.GroupBy(s.ranked, (*experiments.Result).Test)
	s.protocols = seq.GroupBy(s.ranked, func(c *experiments.Result) string { return c.Protocol })
	s.further = s.furtherAxes()
	s.view = views[slices.IndexFunc(views, func(v view) bool { return v.shows(s) })]
	return s
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

func leaks(cell *experiments.Result) bool { return cell.Leaks }

// standing is "best" for the first cell of a test with several, "tied" for one that cannot be told from it,
// "leaks" for one that leaks for a reason of its own, and "chosen on the test" for the best of several sets of
// channels.
func (s *study) standing(cell *experiments.Result) string {
	if cell.Leak != "" {
		return "leaks"
	}
	if cell.ChosenOnTest {
		return "chosen on the test"
	}
	for _, cells := range s.tests {
		if cells[0] == cell && len(cells) > 1 {
			return "best"
		}
	}
	if cell.VersusBest != nil && cell.VersusBest.Tied {
		return "tied"
	}
	return ""
}

// exhibits returns the tables that came with the results, each with a note that is safe to quote.
func (s *study) exhibits() []experiments.Table {
	tables := slices.Clone(s.Tables)
	for i, t := range tables {
		if !t.Published {
			tables[i].Note = s.qualify(t.Note)
		}
	}
	return tables
}

// answers holds the tables and plots of all that the run varies or breaks down.
func (s *study) answers() answer {
	found := s.partAnswer()
	for _, w := range s.sweeps() {
		found.add(w.answer())
	}
	found.add(s.forwardAnswer())
	return found
}
