package reports

import (
	"fmt"
	"slices"
	"strconv"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// column is one column of a leaderboard. A column that is empty in every row is left out.
type column struct {
	title  string
	number bool
	text   func(*experiments.Result) string
}

func rateColumn(title string, rate func(*experiments.Result) float64) column {
	return column{title, true, func(c *experiments.Result) string { return points(rate(c)) }}
}

func auditColumn(heldOut string) column {
	return column{"held-out " + heldOut, true, func(c *experiments.Result) string {
		if accuracy := audited(c, heldOut); accuracy != nil {
			return points(*accuracy)
		}
		return ""
	}}
}

// audited returns a leaking cell's accuracy on held-out "trials" or "subjects", or nil.
func audited(cell *experiments.Result, heldOut string) *float64 {
	for _, audit := range cell.Audit {
		if audit.HeldOut == heldOut {
			return audit.Accuracy
		}
	}
	return nil
}

var (
	balancedColumn = rateColumn("balanced", func(c *experiments.Result) float64 { return c.BalancedAccuracy })
	macroF1Column  = rateColumn("macro F1", func(c *experiments.Result) float64 { return c.MacroF1 })
	delayColumn    = column{"delay (ms)", true, func(c *experiments.Result) string { return fmt.Sprintf("%.0f", c.Control.DelayMS) }}
)

// studyColumns are empty unless a study asked for them.
var studyColumns = []column{
	nestedColumn(nestedOf),
	indexColumn("separability", func(i *experiments.Indices) float64 { return i.Separability }),
	indexColumn("repeatability", func(i *experiments.Indices) float64 { return i.Repeatability }),
}

func nestedColumn(of func(*experiments.Result) *experiments.Nested) column {
	text := func(n *experiments.Nested) string { return points(n.Accuracy) }
	return column{"nested", true, optional("", of, text).value}
}

func indexColumn(title string, index func(*experiments.Indices) float64) column {
	text := func(i *experiments.Indices) string { return fmt.Sprintf("%.2f", index(i)) }
	return column{title, true, optional(title, indicesOf, text).value}
}

func axisColumns(axes []axis.Axis) []column {
	var columns []column
	for _, a := range axes {
		columns = append(columns, column{a.Flag, false, func(c *experiments.Result) string { return a.Label(&c.Cell) }})
	}
	return columns
}

// accuracyColumns are the accuracy and all that must stand beside it.
func (s *study) accuracyColumns(cells []*experiments.Result) []column {
	columns := []column{
		rateColumn("accuracy", func(c *experiments.Result) float64 { return c.Accuracy }),
		{"95% interval", true, func(c *experiments.Result) string { return intervalText(c.Interval) }},
	}
	columns = append(columns, s.view.columns...)
	columns = append(columns, ignoredColumn)
	columns = append(columns, studyColumns...)
	columns = append(columns, column{"standing", false, s.standing}, auditColumn("trials"), auditColumn("subjects"))
	if len(seq.Distinct(cells, uses)) > 1 { // Otherwise the note says it.
		columns = append(columns, column{"uses", false, uses})
	}
	return columns
}

// tabulate fills a table with one row for each cell.
func tabulate(cells []*experiments.Result, columns []column) experiments.Table {
	t := experiments.Table{Rows: make([][]experiments.Entry, len(cells))}
	for _, col := range columns {
		if !slices.ContainsFunc(cells, func(c *experiments.Result) bool { return col.text(c) != "" }) {
			continue
		}
		t.Header = append(t.Header, col.title)
		for i, cell := range cells {
			t.Rows[i] = append(t.Rows[i], experiments.Entry{Text: col.text(cell), Number: col.number})
		}
	}
	return t
}

// rank is a cell's place among those with the same test, or "" if it has no rival but the run has other tests.
func (s *study) rank(cell *experiments.Result) string {
	holdsIt := func(cells []*experiments.Result) bool { return slices.Contains(cells, cell) }
	cells := s.tests[slices.IndexFunc(s.tests, holdsIt)]
	if len(cells) == 1 && len(s.tests) > len(s.protocols) {
		return ""
	}
	return strconv.Itoa(slices.Index(cells, cell) + 1)
}

// leaderboard ranks the first limit cells of one protocol. Settings that they all share move to the note.
func (s *study) leaderboard(cells []*experiments.Result, limit int, extra ...column) experiments.Table {
	shown := cells[:min(limit, len(cells))]
	varying, shared := splitAxes(allAxes, cells)
	rank := column{"#", true, s.rank}
	t := tabulate(shown, slices.Concat([]column{rank}, axisColumns(varying), s.accuracyColumns(shown), extra))
	t.Name = "leaderboard-" + cells[0].Protocol
	t.Title = fmt.Sprintf("Accuracy (%%) of %s, protocol %s", phrase.Count(len(cells), "cell"), protocolName(cells[0]))
	t.Note = s.leaderboardNote(shown, shared)
	if more := len(cells) - len(shown); more > 0 {
		t.Note += fmt.Sprintf(" %d more in results.csv.", more)
	}
	return t
}

func (s *study) leaderboardNote(cells []*experiments.Result, shared []axis.Axis) string {
	note := s.source(cells...)
	if settings := describe(cells[0].Cell, lessStudy(shared)); settings != "" {
		note += " Every row: " + settings + "."
	}
	if len(s.tests) > len(s.protocols) {
		note += " Rows are ranked and compared only with those that have the same test."
	}
	if s.Balanced {
		note += " Ranked by balanced accuracy."
	}
	return note + s.remarks(cells)
}

// remarks explains what the accuracyColumns of cells show.
func (s *study) remarks(cells []*experiments.Result) (note string) {
	if cells[0].Indices != nil {
		note += " Higher separability is better, and lower repeatability."
	}
	if cells[0].Baseline != nil {
		note += " Baseline: " + sentence(baselineText(cells[0].Baseline))
	}
	if slices.ContainsFunc(cells, func(c *experiments.Result) bool { return s.standing(c) == "tied" }) {
		note += " Tied: a paired test over subjects cannot tell it from its protocol's best."
	}
	if at := slices.IndexFunc(cells, func(c *experiments.Result) bool { return c.Leak != "" }); at >= 0 {
		note += " Leak: " + sentence(cells[at].Leak)
	}
	if slices.ContainsFunc(cells, func(c *experiments.Result) bool { return c.Leaks && c.Leak == "" && len(c.Audit) == 0 }) {
		note += " A leaking cell with no held-out score was not audited."
	}
	return note
}
