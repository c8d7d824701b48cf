// Package sums lets many training sets share one table of rows. It sums the rows of each session and
// class once. The means and covariances of a training set then follow from those sums, however its
// sessions are turned, centred, scaled or projected, and rows are copied only for those who ask.
package sums

import (
	"context"
	"slices"
	"sync"

	"myobench/internal/num/linalg"
	"myobench/internal/parallel"
)

// Run is rows Start up to End of a table, all of one class and session. Fold is their inner fold.
type Run struct{ Start, End, Class, Session, Fold int }

// origin is what the rows of a part have in common.
type origin struct{ session, class int }

// Table is rows and their origins. It is safe to share.
type Table struct {
	x       linalg.Matrix
	classes int
	parts   map[origin]*part
}

// NewTable keeps x without copying it. The runs must lie within x and not overlap.
func NewTable(x linalg.Matrix, classes int, runs []Run) *Table {
	t := &Table{x, classes, map[origin]*part{}}
	for _, r := range runs {
		key := origin{r.Session, r.Class}
		if t.parts[key] == nil {
			t.parts[key] = &part{}
		}
		t.parts[key].add(r)
	}
	return t
}

// Choose returns the training set that has the given rows in the given order, and keeps runs.
// They must not be empty or overlap, and each row must have the class and session that the table knows it by.
func (t *Table) Choose(ctx context.Context, runs []Run) (*Set, error) {
	s := &Set{table: t, runs: runs, sessions: map[int]int{}, merged: new(parallel.Once[linalg.ClassMoments])}
	groupOf, places := make([]int32, len(runs)), map[origin]int{}
	var sizes []int
	for i, r := range runs {
		key := origin{r.Session, r.Class}
		at, seen := places[key]
		if !seen {
			if _, seen := s.sessions[r.Session]; !seen {
				s.sessions[r.Session] = len(s.sessions)
			}
			at, places[key] = len(sizes), len(sizes)
			s.groups, sizes = append(s.groups, group{t.parts[key], s.sessions[r.Session], r.Class}), append(sizes, 0)
		}
		groupOf[i] = int32(at)
		sizes[at] += r.End - r.Start
		s.rows += r.End - r.Start
	}
	// Where the set has only some rows of a session and class, it sums them for itself.
	partial := make([]bool, len(sizes))
	for at, g := range s.groups {
		if partial[at] = g.part == nil || g.count != sizes[at]; partial[at] {
			s.groups[at].part = &part{}
		}
	}
	for i, at := range groupOf {
		if partial[at] {
			s.groups[at].add(runs[i])
		}
	}
	s.columns = linalg.Identity(t.x.Cols)
	s.moves = slices.Repeat([]move{{order: s.columns}}, len(s.sessions))
	return s, parallel.For(ctx, len(s.groups), func(i int) error {
		s.groups[i].describe(t.x)
		return nil
	})
}

// part is rows of one session and class.
type part struct {
	spans [][2]int
	count int

	described sync.Once
	// squares holds each column's sum of squared differences from the mean.
	mean, squares []float64
	scatter       parallel.Once[[]float64]
}

func (p *part) add(r Run) {
	p.spans, p.count = append(p.spans, [2]int{r.Start, r.End}), p.count+r.End-r.Start
}

func (p *part) rows(yield func(row int) bool) {
	for _, span := range p.spans {
		for row := span[0]; row < span[1]; row++ {
			if !yield(row) {
				return
			}
		}
	}
}

// describe fills in mean and squares.
func (p *part) describe(x linalg.Matrix) {
	p.described.Do(func() {
		mean, squares := make([]float64, x.Cols), make([]float64, x.Cols)
		for row := range p.rows {
			for j, v := range x.Row(row)[:len(mean)] {
				mean[j] += float64(v)
			}
		}
		for j := range mean {
			mean[j] /= float64(p.count)
		}
		for row := range p.rows {
			for j, v := range x.Row(row)[:len(mean)] {
				d := float64(v) - mean[j]
				squares[j] += d * d
			}
		}
		p.mean, p.squares = mean, squares
	})
}

// scatterOf returns the scatter of a described part as a whole square matrix.
func (p *part) scatterOf(ctx context.Context, x linalg.Matrix) ([]float64, error) {
	return p.scatter.Get(func() ([]float64, error) {
		rows := make([]int, 0, p.count)
		for row := range p.rows {
			rows = append(rows, row)
		}
		scatter, err := linalg.ScatterOf(ctx, p.count, x.Cols, func(i int) ([]float32, []float64) { return x.Row(rows[i]), p.mean })
		if err != nil {
			return nil, err
		}
		return scatter.RawSymmetric().Data, nil
	})
}
