package pipeline

import (
	"context"
	"fmt"
	"slices"

	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/parallel"
	"myobench/internal/usage"
	"myobench/models"
)

// Run is rows Start up to End of a Pool. They share a class, a session and an inner fold, which mean what they do in
// Training.
type Run struct{ Start, End, Class, Session, Fold int }

// Pool is feature rows from which many training sets are drawn, as by the folds of a cross-validation.
// It sums the rows of each session and class once. A training set made of whole sessions is then scaled,
// aligned, projected and fitted with a Gaussian model from those sums alone. So is that of a pipeline that
// uses some of the channels, from a block of the sums: see Config.ForFeatures. A Pool is safe to share.
type Pool struct {
	x       models.Matrix
	classes []string
	table   *sums.Table
}

// NewPool keeps x, which must not change: a Fitted made from it may read it as late as when it is saved or calibrated.
// runs say where its rows came from, and must not overlap; their Fold is ignored.
func NewPool(x models.Matrix, classes []string, runs []Run) (*Pool, error) {
	p := &Pool{x: x, classes: slices.Clone(classes)}
	checked, err := p.check(runs)
	if err != nil {
		return nil, err
	}
	p.table = sums.NewTable(linalg.Matrix(x), len(classes), checked)
	return p, nil
}

// check returns the runs that are not empty.
func (p *Pool) check(runs []Run) ([]sums.Run, error) {
	checked := make([]sums.Run, 0, len(runs))
	for _, r := range runs {
		if r.Start < 0 || r.End < r.Start || r.End > p.x.Rows || r.Class < 0 || r.Class >= len(p.classes) {
			return nil, fmt.Errorf("pipeline: rows %d to %d of class %d are not among %d rows of %d classes", r.Start, r.End, r.Class, p.x.Rows, len(p.classes))
		}
		if r.End > r.Start {
			checked = append(checked, sums.Run(r))
		}
	}
	return checked, nil
}

// PrepareFrom is Prepare for some rows of a pool, in the order given. The runs must not overlap,
// and must give each row the class and session that NewPool was told.
func (p *Pipeline) PrepareFrom(ctx context.Context, pool *Pool, runs []Run, seed uint64) (*Prepared, error) {
	if pool == nil {
		return nil, errNotMade
	}
	if err := p.checkRows(pool.x); err != nil {
		return nil, err
	}
	checked, err := pool.check(runs)
	if err != nil {
		return nil, err
	}
	if len(checked) == 0 {
		return nil, usage.Errorf("there is no window to train on: use a shorter window or more recordings")
	}
	return parallel.Interruptible(ctx, func() (*Prepared, error) {
		set, err := pool.table.Choose(ctx, checked)
		if err != nil {
			return nil, err
		}
		if p.block.holds(pool.x.Cols) {
			if set, err = set.Narrowed(ctx, p.block.columns); err != nil {
				return nil, err
			}
		}
		return p.prepare(ctx, set, pool.classes, seed)
	})
}
