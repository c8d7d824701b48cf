package linalg

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Summary is all that a Gaussian description of labelled rows needs to know of them.
// The caller owns what its methods return.
type Summary interface {
	// Means returns the mean row and the size of each class; an empty class has a mean of zeros.
	Means() (means [][]float64, counts []int)
	// Variances returns each class's variance (over n, not n-1) in each column.
	Variances() [][]float64
	// Scatter returns the sum over rows of d dᵀ, where d is the row minus the mean of its class.
	Scatter(ctx context.Context) (*mat.SymDense, error)
	// Class describes the rows of one class, and Pooled all rows, as a single class.
	Class(class int) Summary
	Pooled() Summary
}

// Labelled is a Summary that reads the rows whenever it is asked. With a nil Y all rows are class 0.
type Labelled struct {
	X       Matrix
	Y       []int
	Classes int
}

// Means implements Summary.
func (l Labelled) Means() ([][]float64, []int) { return ClassMeans(l.X, l.Y, l.Classes) }

// Variances implements Summary.
func (l Labelled) Variances() [][]float64 {
	means, counts := l.Means()
	return ClassVariances(l.X, l.Y, means, counts)
}

// Scatter implements Summary.
func (l Labelled) Scatter(ctx context.Context) (*mat.SymDense, error) {
	means, _ := l.Means()
	return Scatter(ctx, l.X, l.Y, means)
}

// Class implements Summary by copying the class's rows.
func (l Labelled) Class(class int) Summary {
	own := Matrix{Cols: l.X.Cols}
	for i := range l.X.Rows {
		if classOf(l.Y, i) == class {
			own.Rows++
		}
	}
	own.Data = make([]float32, 0, own.Rows*own.Cols)
	for i := range l.X.Rows {
		if classOf(l.Y, i) == class {
			own.Data = append(own.Data, l.X.Row(i)...)
		}
	}
	return Labelled{own, nil, 1}
}

// Pooled implements Summary.
func (l Labelled) Pooled() Summary { return Labelled{l.X, nil, 1} }

// Moments stands for some rows: their number, their mean, and their scatter about that mean
// as a whole square matrix, row by row.
type Moments struct {
	Count         int
	Mean, Scatter []float64
}

// Merge returns the Moments of n groups of rows together. group(i) gives one group and a column order:
// column j of the result is column order[j] of its Scatter, which may have further columns.
// Its Mean must be in the result's order already.
func Merge(cols, n int, group func(i int) (m Moments, order []int)) Moments {
	all := Moments{Mean: make([]float64, cols), Scatter: make([]float64, cols*cols)}
	for i := range n {
		m, _ := group(i)
		all.Count += m.Count
		floats.AddScaled(all.Mean, float64(m.Count), m.Mean)
	}
	for j := range all.Mean {
		all.Mean[j] /= float64(max(all.Count, 1))
	}
	offset := make([]float64, cols)
	for i := range n {
		m, order := group(i)
		floats.SubTo(offset, m.Mean, all.Mean)
		side := int(math.Sqrt(float64(len(m.Scatter))))
		for a, from := range order {
			sums, own, weight := all.Scatter[a*cols:][:a+1], m.Scatter[from*side:][:side], float64(m.Count)*offset[a]
			for b := range sums {
				sums[b] += own[order[b]] + weight*offset[b]
			}
		}
	}
	for a := range cols {
		for b := range a {
			all.Scatter[b*cols+a] = all.Scatter[a*cols+b]
		}
	}
	return all
}

// ClassMoments is a Summary that needs no rows. It has at least one class.
type ClassMoments []Moments

// Means implements Summary.
func (c ClassMoments) Means() (means [][]float64, counts []int) {
	for _, m := range c {
		means, counts = append(means, slices.Clone(m.Mean)), append(counts, m.Count)
	}
	return means, counts
}

// Variances implements Summary.
func (c ClassMoments) Variances() (variances [][]float64) {
	for _, m := range c {
		own := make([]float64, len(m.Mean))
		for j := range own {
			own[j] = m.Scatter[j*len(own)+j] / float64(max(m.Count, 1))
		}
		variances = append(variances, own)
	}
	return variances
}

// Scatter implements Summary.
func (c ClassMoments) Scatter(context.Context) (*mat.SymDense, error) {
	sum := make([]float64, len(c[0].Scatter))
	for _, m := range c {
		floats.Add(sum, m.Scatter)
	}
	return mat.NewSymDense(len(c[0].Mean), sum), nil
}

// Class implements Summary.
func (c ClassMoments) Class(class int) Summary { return c[class : class+1] }

// Pooled implements Summary.
func (c ClassMoments) Pooled() Summary {
	order := Identity(len(c[0].Mean))
	return ClassMoments{Merge(len(order), len(c), func(i int) (Moments, []int) { return c[i], order })}
}

// Identity returns the order of n columns that moves none.
func Identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
