package feature

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sync"

	"myobench/internal/num/kernels"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/models"
)

// Extractor computes a bound set. It is safe to share.
type Extractor struct {
	rate             float64
	channels, frames int
	columns          []Column
	blocks           []block
	terms            []kernels.Term
	// tangents holds the first column of each covariance matrix that a Map must project.
	tangents []int
	workers  sync.Pool
}

// block is one feature's columns, from start up to end.
type block struct {
	name       string
	start, end int
	newKernel  factory
}

// Columns describes the values of a row, in order.
func (e *Extractor) Columns() []Column { return slices.Clone(e.columns) }

// Features yields each feature's canonical spelling and its columns, in order.
func (e *Extractor) Features() iter.Seq2[string, []int] {
	return func(yield func(string, []int) bool) {
		all := seq.Indexes(len(e.columns))
		for _, b := range e.blocks {
			if !yield(b.name, all[b.start:b.end:b.end]) {
				return
			}
		}
	}
}

const windowsPerTask = 256

// ExtractAll fills row i of dst from frames starts[i] up to ends[i] of signal. Windows
// may come in any order, but share their sums only where both starts and ends ascend.
func (e *Extractor) ExtractAll(ctx context.Context, dst models.Matrix, signal []float32, starts, ends []int) error {
	if dst.Rows != len(starts) || dst.Rows != len(ends) || dst.Cols != len(e.columns) {
		return fmt.Errorf("feature: %d starts, %d ends and %d columns do not fit a %d by %d matrix", len(starts), len(ends), len(e.columns), dst.Rows, dst.Cols)
	}
	for i, start := range starts {
		if start < 0 || ends[i] < start || ends[i] > len(signal)/e.channels || !e.Takes((ends[i]-start)*e.channels) {
			return fmt.Errorf("feature: frames %d to %d are not a window of a signal of %d frames", start, ends[i], len(signal)/e.channels)
		}
	}
	return parallel.Chunks(ctx, len(starts), windowsPerTask, func(from, to int) error {
		w, ok := e.workers.Get().(*Worker)
		if !ok {
			w = e.NewWorker()
		}
		for from < to && ctx.Err() == nil {
			count := w.overlap.begin(signal, starts[from:to], ends[from:to])
			for i := 0; i < count && ctx.Err() == nil; i++ {
				w.window.load(signal[starts[from]*e.channels : ends[from]*e.channels])
				w.overlap.next(i, w.window.totals)
				w.compute(dst.Row(from))
				from++
			}
		}
		e.workers.Put(w)
		return nil
	})
}

// Takes reports whether so many values make one window.
func (e *Extractor) Takes(values int) bool {
	return values > 0 && values%e.channels == 0 && (e.frames == 0 || values == e.frames*e.channels)
}

// Worker is the working space of one goroutine.
type Worker struct {
	extractor *Extractor
	fills     []kernel
	window    window
	overlap   overlap
}

// NewWorker returns a worker. If windows vary in length, it allocates when the length changes.
func (e *Extractor) NewWorker() *Worker {
	sums := summer{e.terms, e.channels}
	w := &Worker{extractor: e, window: newWindow(e.channels, sums.size()), overlap: overlap{summer: sums}}
	for _, b := range e.blocks {
		w.fills = append(w.fills, b.newKernel())
	}
	if e.frames > 0 {
		// One window of silence sizes every buffer.
		w.Extract(make([]float32, len(e.columns)), make([]float32, e.frames*e.channels))
	}
	return w
}

// Extract fills dst from one window of at least one frame, without allocating. It gives the same bits as ExtractAll.
func (w *Worker) Extract(dst, window []float32) {
	w.window.load(window)
	w.overlap.whole(w.window.totals, window)
	w.compute(dst)
}

func (w *Worker) compute(dst []float32) {
	for i, b := range w.extractor.blocks {
		w.fills[i](dst[b.start:b.end], &w.window)
	}
}
