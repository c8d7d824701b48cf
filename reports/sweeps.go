package reports

import (
	"cmp"
	"slices"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
)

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
	tests := seq.Distinct(cells, (*experiments.Result).Test)
	// The one caption of a plot with series could not tell which of them leaks.
	alone := isChannels(a) || slices.ContainsFunc(cells, func(c *experiments.Result) bool { return c.Leak != "" })
	for _, other := range others {
		changesTest := slices.ContainsFunc(tests, func(test experiments.Cell) bool {
			return other.Label(&test) != other.Label(&tests[0])
		})
		if !alone && !changesTest && !other.Duration && len(valuesOn(other, cells)) <= mostSeries {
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

func (w sweep) values() []string { return valuesOn(w.axis, w.cells) }

func (w sweep) value(c *experiments.Result) string { return w.axis.Label(&c.Cell) }

// oneTest reports whether the cells can be ranked.
func (w sweep) oneTest() bool { return len(seq.Distinct(w.cells, (*experiments.Result).Test)) == 1 }
