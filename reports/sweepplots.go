package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/reports/internal/chart"
)

// mostBars is as many bars as fit on a page.
const mostBars = 60

func (w sweep) name() string { return "accuracy-by-" + w.axis.Flag }

// note is the caption of anything made of the sweep.
func (w sweep) note() string {
	_, shared := splitAxes(lessStudy(allAxes), w.cells)
	note := w.source(w.cells...) + " Pipeline: " + describe(w.cells[0].Cell, except(shared, w.held)) + "."
	if len(w.held) > 0 {
		held := seq.Map(w.held, func(a axis.Axis) string { return a.Flag + " " + a.Label(&w.cells[0].Cell) })
		note += " Held fixed, and not chosen for accuracy: " + strings.Join(held, ", ") + "."
	}
	if !w.oneTest() {
		note += " The test differs with the " + noun(w.axis) + ", so these are not ranked."
	}
	return note
}

// answer has a line for each scale among the values, and bars unless one scale holds them all. Amounts of training
// make a line only on one test, and a cell that leaks is never joined to one that does not.
func (w sweep) answer() (found answer) {
	whole := len(w.cells) == len(w.ranked)
	if isChannels(w.axis) {
		found = w.channelAnswer()
		if len(w.cells) > mostBars && len(w.bySize()) > 1 { // The first bars would only be the largest sets.
			found.complete = whole
			return found
		}
	}
	values := w.values()
	var scales []scale
	if (w.oneTest() || w.axis.Role == axis.Test) && len(seq.Distinct(w.cells, leaks)) == 1 {
		scales = scalesOf(w.axis.Flag, values, blocksOf(w.axis)...)
	}
	ordered := len(scales) == 1 && len(scales[0]) == len(seq.Filter(values, w.axis.Says))
	if ordered {
		values = append(seq.Filter(values, w.isPlain), scales[0].values()...)
		found.draw(w.name()+w.suffix, w.line(scales[0]))
	} else {
		values = w.rankedValues()
		found.draw(w.name()+w.suffix, w.bars(values))
		for _, along := range scales {
			found.draw(w.name()+"-"+along.setting()+w.suffix, w.line(along))
		}
	}
	if w.axis.Study && (ordered || !w.oneTest()) {
		found.tables, found.complete = append(found.tables, w.table(values)), whole
	} else {
		found.rankings = append(found.rankings, w.table(values))
	}
	return found
}

// isPlain reports whether a value is the one that does nothing.
func (w sweep) isPlain(value string) bool { return !w.axis.Says(value) }

// rankedValues orders the values by their best cell, or as they were given if their tests differ.
func (w sweep) rankedValues() []string {
	if !w.oneTest() {
		return w.values()
	}
	cells := slices.Clone(w.cells)
	slices.SortStableFunc(cells, func(a, b *experiments.Result) int {
		return cmp.Or(falseFirst(a.Leaks, b.Leaks), cmp.Compare(w.Merit(b), w.Merit(a)))
	})
	return valuesOn(w.axis, cells)
}

func (w sweep) seriesName(c *experiments.Result) string {
	if w.series == nil {
		return ""
	}
	return w.series[0].Flag + " " + w.series[0].Label(&c.Cell)
}

func (w sweep) compare(title string, values []string) chart.Comparison {
	all := seq.Map(seq.GroupBy(w.cells, w.seriesName), func(cells []*experiments.Result) series {
		one := series{w.seriesName(cells[0]), map[string]experiments.PartScore{}}
		for _, c := range cells {
			one.scores[w.value(c)] = wholeScore(c)
		}
		return one
	})
	return w.comparison(title, w.note(), values, all)
}

// line draws a scale, beside the value that does nothing if that ran.
func (w sweep) line(along scale) chart.Chart {
	w.cells = seq.Filter(w.cells, func(c *experiments.Result) bool {
		return w.isPlain(w.value(c)) || slices.Contains(along.values(), w.value(c))
	})
	label := noun(w.axis)
	if along.setting() != "" {
		label += " (" + along.setting() + ")"
	}
	c := w.compare("Accuracy by "+label, along.values())
	for _, cell := range seq.Filter(w.cells, func(c *experiments.Result) bool { return w.isPlain(w.value(c)) }) {
		name := strings.TrimPrefix(w.seriesName(cell)+", no "+noun(w.axis), ", ")
		at := slices.IndexFunc(c.Series, func(s chart.Estimates) bool { return s.Name == w.seriesName(cell) })
		merit := w.Merit(cell)
		c.Series[at].Reference = experiments.Mark{Label: name + ": " + percent(merit), Value: 100 * merit}
	}
	return lines(c, label, along)
}

func (w sweep) bars(values []string) chart.Chart {
	shown := values[:min(len(values), mostBars/len(seq.Distinct(w.cells, w.seriesName)))]
	c := w.compare("Accuracy by "+noun(w.axis), shown)
	c.Names = seq.Map(shown, func(value string) string {
		if slices.ContainsFunc(w.cells, func(c *experiments.Result) bool { return c.Leaks && w.value(c) == value }) {
			return value + " (leaks)"
		}
		return value
	})
	if w.oneTest() {
		c.Note += " Ranked on the test, so the first is optimistic."
	}
	if len(shown) < len(values) {
		c.Note += fmt.Sprintf(" The first %d of %d are shown.", len(shown), len(values))
	}
	return c.Bars()
}

// table lists the cells in the order of the given values.
func (w sweep) table(values []string) experiments.Table {
	cells := slices.Clone(w.cells)
	slices.SortStableFunc(cells, func(a, b *experiments.Result) int {
		return slices.Index(values, w.value(a)) - slices.Index(values, w.value(b))
	})
	shown := cells[:min(len(cells), mostBars)]
	axes := slices.Concat([]axis.Axis{w.axis}, w.series)
	t := tabulate(shown, slices.Concat(axisColumns(axes), w.accuracyColumns(shown), []column{balancedColumn}))
	t.Name, t.Title, t.Note = w.name()+w.suffix, "Accuracy (%) by "+noun(w.axis), w.note()+w.remarks(shown)
	if w.series != nil && !w.oneTest() {
		t.Note += " Rows are compared only with those that have the same test."
	}
	if len(shown) < len(cells) {
		t.Note += fmt.Sprintf(" %d more in results.csv.", len(cells)-len(shown))
	}
	return t
}
