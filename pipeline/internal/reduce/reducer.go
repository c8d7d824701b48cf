package reduce

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/kernels"
	"myobench/internal/num/linalg"
)

// Reducer shortens rows: by projecting them if it has Axes, by picking columns if it has Chosen or Forward,
// and otherwise not at all. Its fields are exported for JSON; call Validate after reading one.
type Reducer struct {
	Inputs int `json:"inputs"`
	// Centre is taken from a row before it is projected on each of Axes.
	Centre  []float64   `json:"centre,omitempty"`
	Axes    [][]float64 `json:"axes,omitempty"`
	Chosen  *Selection  `json:"selection,omitempty"`
	Forward *Forward    `json:"forward,omitempty"`

	projection kernels.Projection
}

// Selection is the outcome of feature weighting.
type Selection struct {
	// Weights has a value for each input column, and Kept lists the columns kept, heaviest first.
	Weights []float64 `json:"weights"`
	Kept    []int     `json:"kept"`
	// Lambdas are the penalties tried, ascending, and Losses their cross-validated error rates.
	// Both are empty if Lambda, the penalty used, was given.
	Lambdas []float64 `json:"lambdas,omitempty"`
	Losses  []float64 `json:"losses,omitempty"`
	Lambda  float64   `json:"lambda"`
}

// Selection returns what nca chose, or nil for other reductions.
func (r *Reducer) Selection() *Selection { return r.Chosen }

// kept lists the columns that are picked, or is nil.
func (r *Reducer) kept() []int {
	switch {
	case r.Chosen != nil:
		return r.Chosen.Kept
	case r.Forward != nil:
		return r.Forward.Kept
	}
	return nil
}

// Cols is the length of a reduced row.
func (r *Reducer) Cols() int {
	switch {
	case r.kept() != nil:
		return len(r.kept())
	case len(r.Axes) > 0:
		return len(r.Axes)
	}
	return r.Inputs
}

// Apply reduces one row without allocating. dst and src must not overlap.
func (r *Reducer) Apply(dst, src []float32) {
	switch {
	case r.kept() != nil:
		for i, column := range r.kept() {
			dst[i] = src[column]
		}
	case len(r.Axes) > 0:
		r.projection.Apply(dst, src)
	default:
		copy(dst, src)
	}
}

// Carry returns the moments of reduced rows.
func (r *Reducer) Carry(m linalg.Moments) linalg.Moments {
	cols := r.Cols()
	reduced := linalg.Moments{Count: m.Count, Mean: make([]float64, cols), Scatter: make([]float64, cols*cols)}
	switch {
	case r.kept() != nil:
		for i, a := range r.kept() {
			reduced.Mean[i] = m.Mean[a]
			for j, b := range r.kept() {
				reduced.Scatter[i*cols+j] = m.Scatter[a*r.Inputs+b]
			}
		}
	case len(r.Axes) > 0:
		centred, spread := floats.SubTo(make([]float64, r.Inputs), m.Mean, r.Centre), make([]float64, r.Inputs)
		for i, axis := range r.Axes {
			reduced.Mean[i] = floats.Dot(axis, centred)
			for k := range spread {
				spread[k] = floats.Dot(axis, m.Scatter[k*r.Inputs:][:r.Inputs])
			}
			for j, other := range r.Axes[:i+1] {
				reduced.Scatter[i*cols+j] = floats.Dot(spread, other)
				reduced.Scatter[j*cols+i] = reduced.Scatter[i*cols+j]
			}
		}
	default:
		return m
	}
	return reduced
}

// Validate checks that the reducer can take rows of cols values, and readies it for them.
func (r *Reducer) Validate(cols int) error {
	ok := r.Inputs == cols
	if len(r.Axes) > 0 {
		ok = ok && len(r.Centre) == cols && !slices.ContainsFunc(r.Axes, func(axis []float64) bool { return len(axis) != cols })
	}
	if r.Chosen != nil {
		ok = ok && len(r.Chosen.Weights) == cols
	}
	if r.Chosen != nil || r.Forward != nil {
		kept := r.kept()
		ok = ok && len(kept) > 0 && slices.Min(kept) >= 0 && slices.Max(kept) < cols
	}
	if !ok {
		return errors.New("the reduction does not fit the features")
	}
	if len(r.Axes) > 0 {
		r.projection = kernels.NewProjection(r.Centre, r.Axes)
	}
	return nil
}
