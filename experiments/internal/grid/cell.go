package grid

import (
	"cmp"
	"fmt"
	"strings"

	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// Cell is a grid point with what it takes to run it.
type Cell struct {
	results.Cell
	Stages pipeline.Config
	Split  split.Plan
	// wholeTable is set if it uses some channels, and takes their features from the table of all.
	wholeTable bool
}

// With returns the cell that evaluates stages under plan, and has c's values on every other axis.
func (c Cell) With(stages pipeline.Config, plan split.Plan) Cell {
	c.Stages, c.Split, c.Protocol = stages, plan, plan.Name()
	c.wholeTable = stages.Channels != "" && stages.ForFeatures().Channels == ""
	for _, a := range axis.All {
		a.Follow(&c.Cell, &c.Stages)
	}
	return c
}

// BlockName is a model or reduction without its settings.
func BlockName(block string) string {
	name, _, _ := strings.Cut(block, ":")
	return name
}

// Spec returns the cell's kind of model, with its default settings.
func (c Cell) Spec() models.Spec {
	spec, _ := c.Stages.Plugins.Parse(BlockName(c.Model)) // The cell has been resolved.
	return spec
}

// Shape says what the cell asks of its windows.
func (c Cell) Shape() study.Shape {
	return study.Shape{
		Window: c.Stages.Window, Stride: c.Stages.Stride,
		Sequences: c.Spec().TakesSequences(), ScalesByRecording: strings.Contains(c.Filter, "minmax"),
	}
}

// Key is equal for cells that share their work up to some level.
type Key struct {
	cell  results.Cell
	split split.Plan
	// sequences is set for a model of sequences, which may have windows of its own to train on.
	sequences bool
}

// Key starts from the whole cell, and takes away only the axes of later levels.
// So a setting can be shared across only if the table of axes says so, or for channels the pipeline.
func (c Cell) Key(level axis.Level) Key {
	key := Key{cell: c.Cell, sequences: level >= axis.Features && c.Spec().TakesSequences()}
	for _, a := range axis.All {
		if a.Level > level {
			a.Clear(&key.cell)
		}
	}
	if level == axis.Features && c.wholeTable {
		key.cell.Channels = ""
	}
	if level >= axis.Preparation {
		key.split = c.Split
	}
	return key
}

// Sharing groups the cells that share their work up to a level, in order.
func Sharing(cells []Cell, level axis.Level) [][]Cell {
	return seq.GroupBy(cells, func(c Cell) Key { return c.Key(level) })
}

// SeedText is what the seeds of the work are derived from. It is frozen: any change to it changes seeded results.
func (k Key) SeedText() string {
	c := k.cell
	text := "whole trials"
	if c.WindowMS > 0 {
		text = fmt.Sprintf("%gms/%gms", c.WindowMS, c.StrideMS)
	}
	if k.sequences {
		c.Model = cmp.Or(c.Model, "of sequences")
	}
	stages := seq.Filter([]string{text, c.Filter, c.Features, c.Adapt, c.Reduce, c.Model, c.Post}, func(stage string) bool { return stage != "none" })
	if c.Scale == "none" {
		stages = append(stages, "unscaled")
	}
	return strings.Join(stages, " ") + " by " + c.Protocol
}
