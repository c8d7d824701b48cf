package reports

import (
	"cmp"
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/catalog"
	"myobench/internal/seq"
	"myobench/pipeline"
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

// nouns names, for titles, the axes whose flag is no noun.
var nouns = map[string]string{
	"detect": "detector", "scale": "scaling", "adapt": "adaptation", "reduce": "reduction", "post": "post-processing",
	"train-on": "training data", "test-on": "tested data", "train-trials": "training trials of each class",
	"calibrate": "repetitions of calibration", "disturb": "disturbance",
}

func noun(a axis.Axis) string { return cmp.Or(nouns[a.Flag], a.Flag) }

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

func except(axes, unwanted []axis.Axis) []axis.Axis {
	return seq.Filter(axes, func(a axis.Axis) bool {
		return !slices.ContainsFunc(unwanted, func(b axis.Axis) bool { return a.Flag == b.Flag })
	})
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

// blocksOf describes the stages of a pipeline that an axis takes, if it takes any.
func blocksOf(a axis.Axis) []catalog.Info {
	for _, c := range pipeline.Catalogs() {
		if c.Kind == a.List {
			return c.Blocks
		}
	}
	return nil
}
