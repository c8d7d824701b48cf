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

// sweep is the cells that show the effect of one axis. They differ on it, and on no other but that of the series.
type sweep struct {
	*study
	axis axis.Axis
	// series has one axis or none, and held the other axes that the run varies.
	series, held []axis.Axis
	cells        []*experiments.Result
	// suffix ends the names of its files.
	suffix string
}

// sweeps has one sweep for each axis that varies, under each protocol. Window and stride have their heat maps instead,
// and a reproduction has its paper's figures.
func (s *study) sweeps() (sweeps []sweep) {
	if s.Paper != nil || len(s.ranked) < 2 {
		return nil
	}
	mapped := len(s.timeGrids()) > 0
	varying, _ := splitAxes(axis.All, s.listed)
	for _, a := range varying {
		if a.Duration && (mapped || a.Zero == "") {
			continue
		}
		protocols := seq.GroupBy(s.listed, func(c *experiments.Result) string { return without(c, a).Protocol })
		for _, cells := range protocols {
			w := s.newSweep(a, cells)
			if len(protocols) > 1 {
				w.suffix = "-" + cells[0].Protocol
			}
			if len(w.values()) > 1 {
				sweeps = append(sweeps, w)
			}
		}
	}
	return sweeps
}

// without returns a cell's settings less some axes.
func without(c *experiments.Result, axes ...axis.Axis) experiments.Cell {
	cell := c.Cell
	for _, a := range axes {
		a.Clear(&cell)
	}
	return cell
}

func valuesOn(a axis.Axis, cells []*experiments.Result) []string {
	return seq.Distinct(cells, func(c *experiments.Result) string { return a.Label(&c.Cell) })
}

// newSweep picks from cells, in grid order, with no regard to their accuracy. The last other axis that has few values
// and keeps the test gives the series. The rest are held where a has the most values: at the first that was given, or
// at the last for channels and training data, which is commonly the most.
func (s *study) newSweep(a axis.Axis, cells []*experiments.Result) sweep {
	w := sweep{study: s, axis: a}
	free := []axis.Axis{a}
	if a.Duration { // A whole trial has no stride.
		free = timeAxes
	}
	others, _ := splitAxes(except(axis.All, free), cells)
	for _, other := range others {
		tests := seq.Distinct(cells, func(c *experiments.Result) experiments.Cell { return c.Test() })
		changesTest := slices.ContainsFunc(tests, func(test experiments.Cell) bool {
			return other.Label(&test) != other.Label(&tests[0])
		})
		if !changesTest && !other.Duration && !isChannels(a) && len(valuesOn(other, cells)) <= mostSeries {
			w.series = []axis.Axis{other}
		}
	}
	w.held = except(others, w.series)
	free = slices.Concat(free, w.series)

	places := seq.Map(w.held, func(other axis.Axis) map[string]int {
		values := valuesOn(other, cells)
		if other.Study && other.Role != axis.Test {
			slices.Reverse(values)
		}
		place := map[string]int{}
		for i, value := range values {
			place[value] = i
		}
		return place
	})
	groups := seq.GroupBy(cells, func(c *experiments.Result) experiments.Cell { return without(c, free...) })
	w.cells = slices.MinFunc(groups, func(x, y []*experiments.Result) int {
		order := cmp.Or(len(valuesOn(a, y))-len(valuesOn(a, x)), falseFirst(x[0].Leaks, y[0].Leaks))
		for i, other := range w.held {
			order = cmp.Or(order, places[i][other.Label(&x[0].Cell)]-places[i][other.Label(&y[0].Cell)])
		}
		return order
	})
	return w
}

func except(axes, unwanted []axis.Axis) []axis.Axis {
	return seq.Filter(axes, func(a axis.Axis) bool {
		return !slices.ContainsFunc(unwanted, func(b axis.Axis) bool { return a.Flag == b.Flag })
	})
}

func (w sweep) values() []string { return valuesOn(w.axis, w.cells) }

func (w sweep) value(c *experiments.Result) string { return w.axis.Label(&c.Cell) }

// oneTest reports whether the cells can be ranked.
func (w sweep) oneTest() bool { return len(seq.Distinct(w.cells, (*experiments.Result).Test)) == 1 }

func (w sweep) name() string { return "accuracy-by-" + w.axis.Flag }

// note is the caption of anything made of the sweep.
func (w sweep) note() string {
	_, shared := splitAxes(lessStudy(allAxes), w.cells)
	note := w.source(w.cells...) + " Pipeline: " + describe(w.cells[0].Cell, except(shared, w.held)) + "."
	if len(w.held) > 0 {
		held := seq.Map(w.held, func(a axis.Axis) string { return a.Flag + " " + a.Label(&w.cells[0].Cell) })
		note += " Held at one of the values that ran, whatever its accuracy: " + strings.Join(held, ", ") + "."
	}
	if !w.oneTest() {
		note += " Each value of " + w.axis.Flag + " has its own test, so they are not ranked."
	}
	return note
}

// answer has a line for each scale among the values, and bars unless one scale holds them all. Amounts of training
// make a line only on one test.
func (w sweep) answer() (found answer) {
	if isChannels(w.axis) {
		found = w.channelAnswer()
	}
	if len(found.plots) > 0 && len(w.cells) > mostBars && len(w.bySize()) > 1 {
		return found
	}
	var scales []scale
	if w.oneTest() || w.axis.Role == axis.Test {
		scales = scalesOf(w.axis.Flag, w.values())
	}
	values := w.values()
	if len(scales) == 1 && len(scales[0]) == len(seq.Filter(values, w.axis.Says)) {
		values = append(seq.Filter(values, w.isPlain), scales[0].values()...)
		found.draw(w.name()+w.suffix, w.line(scales[0]))
	} else {
		values = w.rankedValues()
		found.draw(w.name()+w.suffix, w.bars(values))
		for _, along := range scales {
			found.draw(w.name()+"-"+along.setting()+w.suffix, w.line(along))
		}
	}
	found.tables = append(found.tables, w.table(values))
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

func (w sweep) compare(values []string) chart.Comparison {
	all := seq.Map(seq.GroupBy(w.cells, w.seriesName), func(cells []*experiments.Result) series {
		one := series{w.seriesName(cells[0]), map[string]experiments.PartScore{}}
		for _, c := range cells {
			one.scores[w.value(c)] = wholeScore(c)
		}
		return one
	})
	c := w.comparison(values, all)
	c.Title, c.Note = "Accuracy by "+w.axis.Flag, w.note()
	return c
}

// line draws a scale, beside the value that does nothing if that ran.
func (w sweep) line(along scale) chart.Chart {
	c := w.compare(along.values())
	c.NameLabel = strings.TrimSpace(w.axis.Flag + " " + along.setting())
	c.Title = "Accuracy against " + c.NameLabel
	for _, cell := range w.cells {
		if w.isPlain(w.value(cell)) {
			label := strings.TrimSuffix(w.axis.Flag+" "+w.value(cell)+", "+w.seriesName(cell), ", ")
			c.Marks = append(c.Marks, experiments.Mark{
				Label: label + ": " + percent(w.Merit(cell)), Value: 100 * w.Merit(cell),
			})
		}
	}
	return lines(c, along)
}

func (w sweep) bars(values []string) chart.Chart {
	shown := values[:min(len(values), mostBars/len(seq.Distinct(w.cells, w.seriesName)))]
	c := w.compare(shown)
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
	t.Name, t.Title, t.Note = w.name()+w.suffix, "Accuracy (%) by "+w.axis.Flag, w.note()+w.remarks(shown)
	if len(shown) < len(cells) {
		t.Note += fmt.Sprintf(" %d more in results.csv.", len(cells)-len(shown))
	}
	return t
}
