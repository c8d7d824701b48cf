package runner

import (
	"cmp"
	"context"

	"golang.org/x/sync/semaphore"

	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/internal/axis"
	"myobench/internal/parallel"
	"myobench/pipeline"
)

// room is the memory that the feature tables and fits of one filter share. Where it is short, fewer run at once.
type room struct {
	bytes int64
	free  *semaphore.Weighted
}

func newRoom(bytes int64) room { return room{max(bytes, 1), semaphore.NewWeighted(max(bytes, 1))} }

// use waits until a table and as many fits as possible have room, and calls work with no more workers than that.
func (m room) use(ctx context.Context, tableBytes, fitBytes int64, work func(context.Context) error) error {
	jobs := int64(parallel.Jobs(ctx))
	need := min(m.bytes, tableBytes+jobs*fitBytes)
	if err := m.free.Acquire(ctx, need); err != nil {
		return err
	}
	defer m.free.Release(need)
	if fits := max(1, (m.bytes-tableBytes)/max(fitBytes, 1)); fits < jobs {
		ctx = parallel.WithJobs(ctx, int(fits))
	}
	return work(ctx)
}

// Need is what one cell takes beside the work that it shares.
type Need struct {
	Folds, Columns int
	// Seconds is rough, and does not depend on the machine.
	Seconds float64
	// SignalBytes is the memory of the recordings, FitBytes that of the largest fit, and BatchBytes that of the rows of
	// one batch of folds.
	SignalBytes, FitBytes, BatchBytes int64
	// Refusal is set if this machine has no room for the cell.
	Refusal error
}

// Need sizes a cell. The error says why it cannot be split or bound.
func (s *Shared) Need(c grid.Cell) (Need, error) {
	d := s.divide(c.Split)
	if d.err != nil {
		return Need{}, d.err
	}
	pipe, err := extract.Bind(s.Study, c.Stages)
	if err != nil {
		return Need{}, err
	}
	need := Need{Folds: len(d.sizes), Columns: len(pipe.Columns()), SignalBytes: extract.SignalBytes(s.Study, pipe)}
	for k, size := range d.sizes {
		need.Seconds += pipe.Cost(size.Train, len(s.Study.Classes), size.Test)
		bytes := s.fitBytes(pipe, size)
		if c.Disturb != "" { // A fold then copies its tested signal, raw and filtered, and describes it anew.
			bytes += int64(size.Test) * (s.Layout.RowBytes + 2*need.SignalBytes/int64(max(1, s.Layout.Count)))
		}
		need.FitBytes = max(need.FitBytes, bytes)
		if k < s.batchSize(1) {
			need.BatchBytes += int64(size.Train) * s.Layout.RowBytes
		}
	}
	need.Refusal = s.Layout.CheckRoom(s.Study, pipe, need.FitBytes)
	return need, nil
}

func (s *Shared) fitBytes(pipe *pipeline.Pipeline, size split.Size) int64 {
	return pipe.Memory(size.Train, len(s.Study.Classes), size.Sessions, size.Test)
}

// batchSize returns how many folds of one group of cells are prepared at a time.
func (s *Shared) batchSize(jobs int) int {
	const budget = 128 << 20
	return max(jobs, int(budget/(1+s.Layout.FoldBytes)))
}

// admit skips the cells that cannot be split or bound, or do not fit in memory.
// It returns the others, and the most that one of their fits needs.
func (r *Runner) admit(ctx context.Context, shared *Shared, cells []grid.Cell) (admitted []grid.Cell, fitBytes int64, _ error) {
	for _, sameFit := range grid.Sharing(cells, axis.Fit) {
		need, err := shared.Need(sameFit[0])
		if reason := cmp.Or(err, need.Refusal); reason != nil {
			if err := r.skip(ctx, sameFit, reason); err != nil {
				return nil, 0, err
			}
			continue
		}
		admitted = append(admitted, sameFit...)
		fitBytes = max(fitBytes, need.FitBytes)
	}
	return admitted, fitBytes, nil
}
