package reports

import (
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
)

// The axes that describe a pipeline. The protocol is not among them, since every table and plot names it apart.
var (
	timeAxes  = seq.Filter(axis.All, func(a axis.Axis) bool { return a.Duration })
	stageAxes = seq.Filter(axis.All, func(a axis.Axis) bool { return !a.Duration && a.Flag != "protocol" })
	allAxes   = slices.Concat(timeAxes, stageAxes)
)

// lessStudy leaves out the axes that a caption's source has named.
func lessStudy(axes []axis.Axis) []axis.Axis {
	return seq.Filter(axes, func(a axis.Axis) bool { return !a.Study })
}

// keyAxes have a column in every CSV file.
var keyAxes = slices.Concat(timeAxes, seq.Filter(axis.All, func(a axis.Axis) bool { return a.Always && !a.Duration }))

// splitAxes separates the axes on which the cells differ from those they share.
func splitAxes(axes []axis.Axis, cells []*experiments.Result) (varying, shared []axis.Axis) {
	for _, a := range axes {
		first := a.Label(&cells[0].Cell)
		if slices.ContainsFunc(cells, func(c *experiments.Result) bool { return a.Label(&c.Cell) != first }) {
			varying = append(varying, a)
		} else {
			shared = append(shared, a)
		}
	}
	return varying, shared
}

// describe names a cell's settings on the given axes, leaving out those that go without saying.
func describe(cell experiments.Cell, axes []axis.Axis) string {
	var parts []string
	for _, a := range axes {
		switch label := a.Label(&cell); {
		case !a.Says(label):
		case label == a.ZeroLabel:
			parts = append(parts, label)
		default:
			parts = append(parts, a.Flag+" "+label)
		}
	}
	return strings.Join(parts, ", ")
}

// furtherAxes returns the axes that the run uses beside keyAxes.
func (s *study) furtherAxes() (used []axis.Axis) {
	cells := slices.Concat(
		seq.Map(s.ranked, func(r *experiments.Result) experiments.Cell { return r.Cell }),
		seq.Map(s.Skipped, func(r experiments.Skipped) experiments.Cell { return r.Cell }),
	)
	for _, a := range axis.All {
		if !a.Always && slices.ContainsFunc(cells, func(c experiments.Cell) bool { return a.Of(&c) != "" }) {
			used = append(used, a)
		}
	}
	return used
}
