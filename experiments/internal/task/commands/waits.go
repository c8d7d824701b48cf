package commands

import (
	"fmt"
	"slices"
	"time"

	"myobench/experiments/internal/grid"
	"myobench/experiments/results"
	"myobench/internal/seq"
)

// Variants returns the cell with a third and with two thirds of its wait.
// A sweep over waits needs none: its own cells show what a wait buys.
func (Task) Variants(best grid.Cell, all []grid.Cell) (cells []grid.Cell) {
	if slices.ContainsFunc(all, func(c grid.Cell) bool { return c.WindowMS != best.WindowMS }) {
		return nil
	}
	for _, thirds := range []time.Duration{1, 2} {
		stages := best.Stages
		stages.Window = (stages.Window * thirds / 3).Round(50 * time.Millisecond)
		if _, err := stages.Resolve(); err == nil {
			cells = append(cells, best.With(stages, best.Split))
		}
	}
	return cells
}

// Contrast draws accuracy against delay.
func (Task) Contrast(best *results.Result, shorter []*results.Result) []results.Figure {
	points := append(slices.Clip(shorter), best)
	return []results.Figure{{
		Name: "delay-" + grid.BlockName(best.Protocol), Title: "Accuracy against delay", Kind: results.Lines,
		Note: fmt.Sprintf("Protocol: %s. The best pipeline, "+
			"trained and tested anew with each longest wait; --window sets it.", best.Design()),
		XLabel: "median time from onset to command (ms)",
		YLabel: "trials with exactly the right command (%)",
		Series: []results.Series{{
			X: seq.Map(points, func(r *results.Result) float64 { return r.Control.DelayMS }),
			Y: seq.Map(points, func(r *results.Result) float64 { return 100 * r.Accuracy }),
		}},
	}}
}
