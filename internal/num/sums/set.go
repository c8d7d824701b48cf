package sums

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/linalg"
	"myobench/internal/parallel"
	"myobench/internal/seq"
)

// Set is a training set: some rows of a Table, each session's moved in its own way, and then all
// sent through the same steps. It never changes, and is safe to share. Sessions are numbered
// from 0 in order of first appearance.
type Set struct {
	table *Table
	runs  []Run
	rows  int
	// columns lists those of the table that the set has.
	columns []int
	// sessions gives the set's number for each of the table's sessions.
	sessions map[int]int
	groups   []group
	moves    []move
	steps    []Step
	// merged, the moments before any step, belongs to all sets that differ only in their steps, and copied to this one alone.
	merged *parallel.Once[linalg.ClassMoments]
	copied parallel.Once[linalg.Labelled]
}

// group is the set's rows of one session and class.
type group struct {
	*part
	session, class int
}

// move makes value j of a row out of row[order[j]] - offset[j]. offset may be nil.
type move struct {
	order  []int
	offset []float32
}

func apply[T float32 | float64](m move, dst, src []T) {
	for j, from := range m.order {
		dst[j] = src[from]
	}
	for j, offset := range m.offset {
		dst[j] -= T(offset)
	}
}

// Step is an affine function of rows.
type Step interface {
	// Cols is the length of the rows that Apply writes. dst and src do not overlap.
	Cols() int
	Apply(dst, src []float32)
	// Carry returns the moments that rows have after the step, given those that they had before.
	Carry(linalg.Moments) linalg.Moments
}

// Rows returns the number of rows.
func (s *Set) Rows() int { return s.rows }

// Cols returns the length of a row after the steps.
func (s *Set) Cols() int {
	if len(s.steps) > 0 {
		return s.steps[len(s.steps)-1].Cols()
	}
	return len(s.columns)
}

// Counts returns the number of rows of each class.
func (s *Set) Counts() []int {
	counts := make([]int, s.table.classes)
	for _, g := range s.groups {
		counts[g.class] += g.count
	}
	return counts
}

// Folds returns the inner fold of each row.
func (s *Set) Folds() []int { return s.eachRow(func(r Run) int { return r.Fold }) }

func (s *Set) eachRow(value func(Run) int) []int {
	values := make([]int, 0, s.rows)
	for _, r := range s.runs {
		v := value(r)
		for range r.End - r.Start {
			values = append(values, v)
		}
	}
	return values
}

func (s *Set) with(moves []move, steps []Step, merged *parallel.Once[linalg.ClassMoments]) *Set {
	return &Set{
		table: s.table, runs: s.runs, rows: s.rows, columns: s.columns, sessions: s.sessions, groups: s.groups,
		moves: moves, steps: steps, merged: merged,
	}
}

// Narrowed returns the set that has only the given columns of one that Choose returned. Its sums are a block of the
// table's, unless those are too large to keep: it then has its own copy of the rows.
func (s *Set) Narrowed(ctx context.Context, columns []int) (*Set, error) {
	narrow := s.with(slices.Repeat([]move{{order: columns}}, len(s.moves)), nil, new(parallel.Once[linalg.ClassMoments]))
	narrow.columns = columns
	if s.Summed() {
		return narrow, nil
	}
	rows, err := narrow.Copy(ctx)
	if err != nil {
		return nil, err
	}
	return s.Replaced(ctx, rows.X)
}

// Reordered returns the set in which column j of each session is its column orders[session][j].
// It starts from the table's rows, whatever but Narrowed has been done to this set.
func (s *Set) Reordered(orders [][]int) *Set {
	moves := make([]move, len(orders))
	for session, order := range orders {
		moves[session].order = seq.Map(order, func(j int) int { return s.columns[j] })
	}
	return s.with(moves, nil, new(parallel.Once[linalg.ClassMoments]))
}

// Centred returns the set with each session's own mean row taken off. The set must not be centred yet or have steps.
func (s *Set) Centred() *Set {
	moves := slices.Clone(s.moves)
	totals, counts := make([][]float64, len(moves)), make([]int, len(moves))
	for _, g := range s.groups {
		if totals[g.session] == nil {
			totals[g.session] = make([]float64, s.Cols())
		}
		floats.AddScaled(totals[g.session], float64(g.count), s.meanOf(g))
		counts[g.session] += g.count
	}
	for session, total := range totals {
		for _, sum := range total {
			moves[session].offset = append(moves[session].offset, float32(sum/float64(counts[session])))
		}
	}
	return s.with(moves, nil, new(parallel.Once[linalg.ClassMoments]))
}

// Replaced returns a set of the same origins whose rows are those of x, which has one for each row of s.
func (s *Set) Replaced(ctx context.Context, x linalg.Matrix) (*Set, error) {
	runs, row := slices.Clone(s.runs), 0
	for i, r := range runs {
		runs[i].Start, runs[i].End = row, row+r.End-r.Start
		row = runs[i].End
	}
	return NewTable(x, s.table.classes, runs).Choose(ctx, runs)
}

// Through returns the set with one more step.
func (s *Set) Through(step Step) *Set {
	return s.with(s.moves, append(slices.Clip(s.steps), step), s.merged)
}

// meanOf returns the mean of a group once it is moved.
func (s *Set) meanOf(g group) []float64 {
	mean := make([]float64, len(s.columns))
	apply(s.moves[g.session], mean, g.mean)
	return mean
}

// SessionMeans returns the mean row of each session and class before any step, or nil where a session lacks the class.
func (s *Set) SessionMeans() [][][]float64 {
	means := slices.Collect(slices.Chunk(make([][]float64, len(s.moves)*s.table.classes), s.table.classes))
	for _, g := range s.groups {
		means[g.session][g.class] = s.meanOf(g)
	}
	return means
}

// Spread returns each column's mean and variance (over n) before any step.
func (s *Set) Spread() (mean, variance []float64) {
	cols := len(s.columns)
	mean, variance = make([]float64, cols), make([]float64, cols)
	means := s.SessionMeans()
	for _, g := range s.groups {
		floats.AddScaled(mean, float64(g.count), means[g.session][g.class])
	}
	for j := range mean {
		mean[j] /= float64(s.rows)
	}
	for _, g := range s.groups {
		for j, from := range s.moves[g.session].order {
			d := means[g.session][g.class][j] - mean[j]
			variance[j] += g.squares[from] + float64(g.count)*d*d
		}
	}
	floats.Scale(1/float64(s.rows), variance)
	return mean, variance
}

// Pick returns copies of some rows of a class before any step, and their sessions.
// positions count the rows of that class from 0, and must ascend.
func (s *Set) Pick(class int, positions []int) (rows [][]float32, sessions []int) {
	before := 0
	for _, r := range s.runs {
		if r.Class != class {
			continue
		}
		for ; len(positions) > 0 && positions[0] < before+r.End-r.Start; positions = positions[1:] {
			row, session := make([]float32, len(s.columns)), s.sessions[r.Session]
			apply(s.moves[session], row, s.table.x.Row(r.Start+positions[0]-before))
			rows, sessions = append(rows, row), append(sessions, session)
		}
		before += r.End - r.Start
	}
	return rows, sessions
}

// Summable reports whether rows of cols values in the given number of sessions and classes are better
// kept as sums. They are not if the square matrices would take much more room than the rows.
func Summable(rows, cols, groups int) bool { return rows >= groups*cols }

// Summed reports whether Moments is a good way to describe this set.
func (s *Set) Summed() bool { return Summable(s.rows, len(s.columns), len(s.groups)) }

// Moments describes each class without reading the rows of any part that has been summed before.
func (s *Set) Moments(ctx context.Context) (linalg.ClassMoments, error) {
	moments, err := s.merged.Get(func() (linalg.ClassMoments, error) { return s.merge(ctx) })
	moments = slices.Clone(moments)
	for class := range moments {
		for _, step := range s.steps {
			moments[class] = step.Carry(moments[class])
		}
	}
	return moments, err
}

func (s *Set) merge(ctx context.Context) (linalg.ClassMoments, error) {
	own := make([]linalg.Moments, len(s.groups))
	if err := parallel.For(ctx, len(own), func(i int) error {
		g := s.groups[i]
		scatter, err := g.scatterOf(ctx, s.table.x)
		own[i] = linalg.Moments{Count: g.count, Mean: s.meanOf(g), Scatter: scatter}
		return err
	}); err != nil {
		return nil, err
	}
	members, merged := make([][]int, s.table.classes), make(linalg.ClassMoments, s.table.classes)
	for i, g := range s.groups {
		members[g.class] = append(members[g.class], i)
	}
	for class, groups := range members {
		merged[class] = linalg.Merge(len(s.columns), len(groups), func(i int) (linalg.Moments, []int) {
			return own[groups[i]], s.moves[s.groups[groups[i]].session].order
		})
	}
	return merged, nil
}

// Summary describes the classes by their Moments if the set is Summed, and by its Copy otherwise.
func (s *Set) Summary(ctx context.Context) (linalg.Summary, error) {
	if s.Summed() {
		return s.Moments(ctx)
	}
	return s.Copy(ctx)
}

// Copy returns the rows after the steps, and their classes. They are made once, and must not be changed.
func (s *Set) Copy(ctx context.Context) (linalg.Labelled, error) {
	return s.copied.Get(func() (linalg.Labelled, error) {
		const valuesPerTask = 1 << 17
		x := linalg.Matrix{Rows: s.rows, Cols: s.Cols(), Data: make([]float32, s.rows*s.Cols())}
		ends := make([]int, len(s.runs)+1) // the rows of the copy before each run
		for i, r := range s.runs {
			ends[i+1] = ends[i] + r.End - r.Start
		}
		err := parallel.Chunks(ctx, s.rows, 1+valuesPerTask/s.table.x.Cols, func(start, end int) error {
			stages := [][]float32{make([]float32, len(s.columns))}
			for _, step := range s.steps {
				stages = append(stages, make([]float32, step.Cols()))
			}
			after, _ := slices.BinarySearch(ends, start+1)
			for at := after - 1; start < end; at++ {
				m := s.moves[s.sessions[s.runs[at].Session]]
				for ; start < min(end, ends[at+1]); start++ {
					stages[len(s.steps)] = x.Row(start)
					apply(m, stages[0], s.table.x.Row(s.runs[at].Start+start-ends[at]))
					for i, step := range s.steps {
						step.Apply(stages[i+1], stages[i])
					}
				}
			}
			return nil
		})
		return linalg.Labelled{X: x, Y: s.eachRow(func(r Run) int { return r.Class }), Classes: s.table.classes}, err
	})
}
