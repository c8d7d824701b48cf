package runner

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/task"
	"myobench/internal/axis"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// outcome is what one round gave for one cell.
type outcome struct {
	task.Outcome
	// fitted is set if the round had a model. selection, forward, notes and warnings then tell of its fit.
	fitted    bool
	selection *pipeline.Selection
	forward   *pipeline.Forward
	notes     []string
	warnings  []string
	// warning says what the round could not get right.
	warning string
	// unfitted says why the round had no model, or nothing to test. err is a failure of the model itself, which stops
	// the cell.
	unfitted, err error
	decisions     store.Part
}

// scoreFolds scores cells that share a preparation. Rounds are prepared in batches that fit the
// memory budget, and within a batch one model goes after another, so that cells finish early.
func (r *Runner) scoreFolds(ctx context.Context, shared *Shared, cells []grid.Cell) error {
	d := shared.divide(cells[0].Split)
	fits := seq.Map(grid.Sharing(cells, axis.Fit), func(own []grid.Cell) *fitState {
		alike := seq.GroupBy(seq.Indexes(len(own)), func(i int) grid.Key { return own[i].Key(axis.Testing) })
		return &fitState{cells: own, alike: alike, outcomes: make([][]outcome, len(d.rounds))}
	})
	for batch := range slices.Chunk(seq.Indexes(len(d.rounds)), shared.batchSize(parallel.Jobs(ctx))) {
		ready, served := make([]preparation, len(batch)), make([]atomic.Int64, len(batch))
		if err := parallel.For(ctx, len(batch), func(i int) error {
			ready[i] = shared.prepare(ctx, cells[0], d.rounds[batch[i]])
			return nil
		}); err != nil {
			return err
		}
		if err := parallel.For(ctx, len(fits)*len(batch), func(unit int) error {
			fit, i := fits[unit/len(batch)], unit%len(batch)
			if err := r.runRound(ctx, shared, fit, ready[i], batch[i]); err != nil {
				return err
			}
			if served[i].Add(1) == int64(len(fits)) {
				ready[i] = preparation{}
			}
			r.advance(1, 0)
			if fit.finished.Add(1) < int64(len(d.rounds)) {
				return nil
			}
			return r.finish(shared, fit, d)
		}); err != nil {
			return err
		}
	}
	return nil
}

// fitState follows the rounds of cells that share their model.
type fitState struct {
	cells []grid.Cell
	// alike groups the indexes of those that meet the test alike, and so share its decisions.
	alike [][]int
	// outcomes has, for each round, one for each cell.
	outcomes [][]outcome
	finished atomic.Int64
	// failed is an outer round in which the model failed. It spares the later ones, which a plugin that hangs would
	// make long.
	failed atomic.Pointer[int]
}

// runRound fills in the outcomes of round k. Only cancellation and a failure to store are errors.
func (r *Runner) runRound(ctx context.Context, shared *Shared, fit *fitState, p preparation, k int) (err error) {
	if failed := fit.failed.Load(); failed != nil && *failed < k {
		fit.outcomes[k] = fit.outcomes[*failed]
		return ctx.Err()
	}
	outcomes := shared.test(ctx, fit, p)
	for i, o := range outcomes {
		if o.Tested == nil || !r.Settings.Score.KeepVerdicts {
			continue
		}
		verdicts := o.Tested.TakeVerdicts(p.round.Outer)
		if p.round.Inner {
			continue
		}
		if outcomes[i].decisions, err = r.Records.Spool(verdicts); err != nil {
			return err
		}
	}
	fit.outcomes[k] = outcomes
	if outcomes[0].err != nil && !p.round.Inner {
		fit.failed.CompareAndSwap(nil, &k)
	}
	return ctx.Err()
}

// test fits one model, and returns an outcome for each of its cells. A round that fails is never simply dropped, which
// could raise a score.
func (s *Shared) test(ctx context.Context, fit *fitState, p preparation) []outcome {
	failure := outcome{unfitted: p.err}
	if p.err == nil {
		outcomes, err := s.fitAndTest(ctx, fit, p)
		if err == nil {
			return outcomes
		}
		failure = outcome{err: err}
	}
	if untestable, is := errors.AsType[split.Untestable](cmp.Or(failure.unfitted, failure.err)); is {
		return slices.Repeat([]outcome{{unfitted: untestable}}, len(fit.cells))
	}
	return seq.Map(fit.cells, func(grid.Cell) outcome {
		failure.Outcome = p.fold.Miss()
		return failure
	})
}

// fitAndTest returns the outcomes in the order of the cells.
func (s *Shared) fitAndTest(ctx context.Context, fit *fitState, p preparation) ([]outcome, error) {
	cells := fit.cells
	fitted, err := s.fit(ctx, cells[0], p)
	reads := func(c grid.Cell) bool { return s.settings.ReadsConfidence(c.Stages) }
	if err == nil && s.settings.CalibrateConfidence && slices.ContainsFunc(cells, reads) {
		fitted, err = fitted.CalibrateConfidence(ctx, p.prepared)
	}
	if err != nil {
		return nil, err
	}
	outcomes := make([]outcome, len(cells))
	for _, alike := range fit.alike {
		pipes := slices.Repeat([]*pipeline.Pipeline{fitted.Pipeline()}, len(alike))
		for k, i := range alike {
			if cells[i].Stages == cells[0].Stages {
				continue
			}
			if pipes[k], err = s.bind(cells[i], p.round); err != nil {
				return nil, err
			}
		}
		tested, err := p.fold.Test(ctx, fitted, s.settings.Condition(cells[alike[0]], p.round), pipes)
		if err != nil {
			return nil, err
		}
		for k, i := range alike {
			outcomes[i] = outcome{
				Outcome: tested[k], fitted: true, warning: p.warning,
				selection: p.prepared.Selection(), forward: p.prepared.Forward(),
				notes: fitted.Notes(), warnings: p.prepared.Warnings(),
			}
		}
	}
	return outcomes, nil
}

// finish stores the cells of one model, whose rounds have all run.
func (r *Runner) finish(shared *Shared, fit *fitState, d division) error {
	for j, c := range fit.cells {
		own := seq.Map(fit.outcomes, func(round []outcome) outcome { return round[j] })
		if err := r.Records.Put(store.ScoresOf(c), r.record(shared, c, d, own)); err != nil {
			return err
		}
		shared.underWay.Delete(c)
	}
	fit.outcomes = nil
	return nil
}
