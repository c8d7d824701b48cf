// Package workload sizes an experiment without running it, and deals its cells to shards.
package workload

import (
	"slices"

	"myobench/experiments/internal/collate"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/runner"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/internal/axis"
	"myobench/internal/parallel"
	"myobench/internal/seq"
)

// Experiment is what is to be sized.
type Experiment struct {
	Task     task.Task
	Study    *study.Study
	Settings task.Settings
}

// size is that of one cell. err says why it will not run, on any machine.
type size struct {
	grid.Cell
	runner.Need
	layout task.Layout
	err    error
}

// Estimate cuts the windows and the folds of cells, and fits nothing.
func (e Experiment) Estimate(cells []grid.Cell, followUps collate.Options, jobs int) *results.Workload {
	w := &results.Workload{Schema: results.Schema, Cells: []results.CellWorkload{}, Jobs: parallel.Count(jobs)}
	var admitted []size
	var refused int64
	for _, c := range e.measure(cells) {
		own := results.CellWorkload{
			Cell: c.Cell.Cell, Windows: c.layout.Count, Columns: c.Columns, Folds: c.Folds, Seconds: c.Seconds,
		}
		switch {
		case c.err != nil:
			own = results.CellWorkload{Cell: c.Cell.Cell, Skipped: c.err.Error()}
		case c.Refusal != nil:
			own.Skipped = c.Refusal.Error()
			refused = max(refused, c.SignalBytes+c.layout.Bytes+c.FitBytes)
		default:
			admitted = append(admitted, c)
			w.CoreSeconds += c.Seconds
		}
		w.Cells = append(w.Cells, own)
	}
	unscored := &store.Record{Result: &results.Result{}}
	var audits []grid.Cell
	for _, c := range followUps.Audited(seq.Map(admitted, func(c size) collate.Scored { return collate.Scored{Cell: c.Cell, Record: unscored} })) {
		audits = append(audits, c.Audits()...)
	}
	all := slices.Concat(admitted, e.measure(audits))
	w.Fits = runner.CountFits(e.Study, seq.Map(all, func(c size) grid.Cell { return c.Cell }))
	w.MemoryBytes = peakMemory(e.Study, all, w.Jobs)
	if len(admitted) == 0 {
		w.MemoryBytes = max(w.MemoryBytes, refused)
	}
	return w
}

// measure sizes each cell, in order, from its windows and folds. Only a Refusal depends on the machine.
func (e Experiment) measure(cells []grid.Cell) []size {
	sizes := map[grid.Cell]size{}
	for _, group := range runner.Sharing(e.Study, cells, axis.Features) {
		shared, err := runner.Open(e.Task, e.Study, e.Settings, group[0])
		for _, sameFit := range grid.Sharing(group, axis.Fit) {
			own := size{err: err}
			if err == nil {
				own.layout = shared.Layout
				own.layout.Windows = nil // They would stay in memory for every group.
				own.Need, own.err = shared.Need(sameFit[0])
			}
			for _, c := range sameFit {
				own.Cell = c
				sizes[c] = own
			}
		}
	}
	return seq.Map(cells, func(c grid.Cell) size { return sizes[c] })
}

// sharing groups the cells that share their work up to a level.
func sharing(cells []size, level axis.Level) [][]size {
	return seq.GroupBy(cells, func(c size) grid.Key { return c.Key(level) })
}
