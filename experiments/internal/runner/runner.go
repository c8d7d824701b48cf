// Package runner is the one loop over folds. For any task, it fits and tests the cells of a grid, and leaves a record
// of each.
package runner

import (
	"context"
	"errors"
	"sync"

	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/internal/axis"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// Runner scores cells as a tree: each filter is applied once, each feature table is
// extracted once, each fold is prepared once for all models, and each model is fitted once for all post-processing.
type Runner struct {
	Task     task.Task
	Study    *study.Study
	Settings task.Settings
	Records  *store.Records
	// Progress, if set, hears of each finished fit.
	Progress func(done, total int64)

	mu          sync.Mutex
	done, total int64
	// origins names each recording, for the records that keep their decisions.
	origins [][3]string
}

// Score stores a record for each cell that has none yet. A cell that cannot run gets a
// record with the reason; only cancellation and a failure to store are errors.
func (r *Runner) Score(ctx context.Context, cells []grid.Cell) error {
	cells = seq.Filter(cells, func(c grid.Cell) bool { return r.Records.Get(store.ScoresOf(c)) == nil })
	r.origins = seq.Map(r.Study.Recordings, func(r study.Recording) [3]string { return [3]string{r.Subject, r.Session, r.Source} })
	r.advance(0, CountFits(r.Study, cells))
	for _, group := range Sharing(r.Study, cells, axis.Signal) {
		if err := r.scoreSignal(ctx, group); err != nil {
			return err
		}
	}
	return nil
}

// Sharing is grid.Sharing, except that it keeps apart the cells whose plans take the recordings in different units.
func Sharing(s *study.Study, cells []grid.Cell, level axis.Level) (groups [][]grid.Cell) {
	studies := map[split.Plan]*study.Study{}
	for _, c := range cells {
		if studies[c.Split] == nil {
			studies[c.Split] = c.Split.Study(s)
		}
	}
	for _, sameUnits := range seq.GroupBy(cells, func(c grid.Cell) *study.Study { return studies[c.Split] }) {
		groups = append(groups, grid.Sharing(sameUnits, level)...)
	}
	return groups
}

// scoreSignal scores cells that share their filtered recordings.
func (r *Runner) scoreSignal(ctx context.Context, cells []grid.Cell) error {
	s := cells[0].Split.Study(r.Study)
	// Whole trials bind to any rate, so only the filter itself can be at fault here.
	pipe, err := extract.Bind(s, pipeline.Config{Filter: cells[0].Filter})
	if err != nil {
		return r.skip(ctx, cells, err)
	}
	bytes, err := extract.Room(s, pipe)
	if err != nil {
		return err
	}
	var signals [][]float32
	var outages extract.Outages
	if bytes > 0 { // Otherwise every cell is refused.
		if signals, outages, err = extract.Filter(ctx, s, pipe); err != nil {
			return err
		}
	}
	groups, room := grid.Sharing(cells, axis.Features), newRoom(bytes)
	return parallel.For(ctx, len(groups), func(i int) error {
		return r.scoreFeatures(ctx, groups[i], signals, outages, room)
	})
}

// scoreFeatures scores cells that share their features.
func (r *Runner) scoreFeatures(
	ctx context.Context, cells []grid.Cell, signals [][]float32, outages extract.Outages, room room,
) error {
	shared, err := Open(r.Task, r.Study, r.Settings, cells[0])
	if err != nil {
		return r.skip(ctx, cells, err)
	}
	shared.outages = outages
	cells, fitBytes, err := r.admit(ctx, shared, cells)
	if len(cells) == 0 {
		return err
	}
	return room.use(ctx, shared.Layout.Bytes, fitBytes, func(ctx context.Context) error {
		if err := shared.work.Fill(ctx, signals); err != nil {
			return r.skip(ctx, cells, err)
		}
		groups := grid.Sharing(cells, axis.Preparation)
		return parallel.For(ctx, len(groups), func(i int) error { return r.scoreFolds(ctx, shared, groups[i]) })
	})
}

// skip records why cells cannot run, unless the reason is that ctx has ended.
func (r *Runner) skip(ctx context.Context, cells []grid.Cell, reason error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	record := &store.Record{Skipped: reason.Error(), Retry: errors.Is(reason, extract.ErrTooLarge)}
	for _, c := range cells {
		if err := r.Records.Put(store.ScoresOf(c), record); err != nil {
			return err
		}
	}
	r.advance(CountFits(r.Study, cells), 0)
	return nil
}

func (r *Runner) advance(done, total int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done += int64(done)
	r.total += int64(total)
	if r.Progress != nil && r.total > 0 {
		r.Progress(min(r.done, r.total), r.total)
	}
}

// CountFits counts the models that cells train, tuning aside.
func CountFits(s *study.Study, cells []grid.Cell) (fits int) {
	for _, group := range seq.GroupBy(cells, func(c grid.Cell) split.Plan { return c.Split }) {
		fits += group[0].Split.CountRounds(s) * len(grid.Sharing(group, axis.Fit))
	}
	return fits
}

// ScoreOne returns the record of one cell of any task, without storing it.
func ScoreOne(ctx context.Context, t task.Task, s *study.Study, c grid.Cell) (*store.Record, error) {
	r := &Runner{Task: t, Study: s, Records: store.InMemory()}
	err := r.Score(ctx, []grid.Cell{c})
	return r.Records.Get(store.ScoresOf(c)), err
}
