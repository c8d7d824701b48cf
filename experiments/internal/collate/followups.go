package collate

import (
	"cmp"
	"slices"

	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/internal/seq"
)

// Options say what is worked out beyond each cell's scores.
type Options struct {
	// AuditBestOnly limits the leak audit, and TimeBest the timing, to each pipeline's best window and stride.
	AuditBestOnly, TimeAll, TimeBest bool
	Nested, PaperExtras              bool
	// Task is that of the cells, and Cells the whole grid.
	Task  task.Task
	Cells []grid.Cell
	// Balanced ranks cells by balanced accuracy.
	Balanced bool
	// Warnings concern the settings of the whole experiment.
	Warnings []string
	// Present, if set, adds a reproduction's exhibits. It is given the record of the PaperExtras job, or an empty one.
	Present func(found *results.Results, ran []Scored, extras *store.Record)
}

// Scored is a cell that ran.
type Scored struct {
	grid.Cell
	*store.Record
	// merit is the accuracy that it is ranked by.
	merit float64
	// test is the place in the grid of what it is tested on, its protocol aside.
	test int
}

// Ran returns the cells that have scores.
func (o Options) Ran(records *store.Records, cells []grid.Cell) (ran []Scored) {
	ranking := results.Results{Balanced: o.Balanced}
	tests := seq.Distinct(o.Cells, grid.Cell.TestedOn)
	for _, c := range cells {
		if r := records.Get(store.ScoresOf(c)); r != nil && r.Result != nil {
			ran = append(ran, Scored{c, r, ranking.Merit(r.Result), slices.Index(tests, c.TestedOn())})
		}
	}
	return ran
}

// Best returns the index of the first cell with the highest accuracy, or -1. It prefers cells that do not leak, and
// then those of the earliest test, since an easier test makes no better cell.
func Best(cells []Scored) int {
	winner := min(0, len(cells)-1)
	for i, c := range cells {
		leader := cells[winner]
		better := cmp.Or(leader.test-c.test, cmp.Compare(c.merit, leader.merit)) > 0
		if leader.Result.Leaks && !c.Result.Leaks || leader.Result.Leaks == c.Result.Leaks && better {
			winner = i
		}
	}
	return winner
}

// BestWindows returns the best window and stride of each pipeline.
func BestWindows(cells []Scored) []Scored {
	pipelines := seq.GroupBy(cells, func(c Scored) results.Cell { c.WindowMS, c.StrideMS = 0, 0; return c.Cell.Cell })
	return seq.Map(pipelines, func(group []Scored) Scored { return group[Best(group)] })
}

// Audited returns the cells with a leaking split that are also to be run on held-out trials and subjects.
func (o Options) Audited(cells []Scored) []Scored {
	leaking := seq.Filter(cells, func(c Scored) bool { return c.Split.Protocol.Leaks })
	if o.AuditBestOnly {
		return BestWindows(leaking)
	}
	return leaking
}

// Audits returns the cell with trials held out, and with subjects held out.
func (c Scored) Audits() []grid.Cell {
	return seq.Map(c.Split.Audits(), func(plan split.Plan) grid.Cell { return c.With(c.Stages, plan) })
}

// FollowUps lists the work that depends on the scores. Each job concerns every cell, or the
// best of a group. The best of a group is also the best of that group within its shard,
// so the shards between them do every follow-up of the whole, and merging needs no data.
func (o Options) FollowUps(cells []Scored) (jobs []store.Job) {
	if len(cells) == 0 {
		return nil
	}
	for _, c := range o.Audited(cells) {
		jobs = append(jobs, seq.Map(c.Audits(), store.ScoresOf)...)
	}
	for _, c := range o.timed(cells) {
		jobs = append(jobs, store.Job{Cell: c.Cell, Kind: store.Timing})
	}
	winner := cells[Best(cells)].Cell
	if o.PaperExtras {
		jobs = append(jobs, store.Job{Cell: winner, Kind: store.PaperExtras})
	}
	jobs = append(jobs, seq.Map(o.Task.Variants(winner, o.Cells), store.ScoresOf)...)
	return append(jobs, store.Job{Cell: winner, Kind: store.Kind(o.Task.FigureName())})
}

func (o Options) timed(cells []Scored) []Scored {
	switch {
	case o.TimeAll:
		return cells
	case o.TimeBest:
		return BestWindows(cells)
	}
	return nil
}
