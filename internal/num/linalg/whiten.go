package linalg

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// smallest is the least eigenvalue of a correlation matrix that is more than rounding in float32 rows.
const smallest = 1e-8

// From large columns on, the eigenvectors take so long that it pays to try without them.
const large = 200

// Whiten returns directions w along which a covariance has unit variance and no correlation:
// wᵢᵀ cov wⱼ is 1 if i = j, else 0. Constant and linearly dependent columns add no direction,
// so there may be fewer directions than columns, or none.
func Whiten(cov *mat.SymDense) (directions [][]float64, err error) {
	n := cov.SymmetricDim()
	scale := make([]float64, n)
	for i := range scale {
		if variance := cov.At(i, i); variance > 0 {
			scale[i] = 1 / math.Sqrt(variance)
		}
	}
	correlation := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			correlation.SetSym(i, j, cov.At(i, j)*scale[i]*scale[j])
		}
	}
	if n >= large {
		if directions = whitenFullRank(correlation); directions == nil {
			directions = whitenLowRank(correlation)
		}
	}
	if directions != nil {
		for _, direction := range directions {
			floats.Mul(direction, scale)
		}
		return directions, nil
	}
	values, vectors, err := Eigen(correlation)
	if err != nil {
		return nil, err
	}
	rank := 0
	for ; rank < n && values[rank] > smallest; rank++ {
		floats.Mul(vectors[rank], scale)
		floats.Scale(1/math.Sqrt(values[rank]), vectors[rank])
	}
	return vectors[:rank], nil
}

// whitenFullRank returns nil unless it can show that no eigenvalue is below smallest, constant columns aside.
// The squares of the directions add up to the sum of the eigenvalues' inverses.
func whitenFullRank(correlation *mat.SymDense) (directions [][]float64) {
	n := correlation.SymmetricDim()
	var constant []int
	for i := range n {
		if correlation.At(i, i) == 0 {
			constant = append(constant, i)
			correlation.SetSym(i, i, 1)
		}
	}
	inverse, _, ok := InverseRoot(correlation)
	for _, i := range constant {
		correlation.SetSym(i, i, 0)
	}
	if !ok || !(floats.Dot(inverse, inverse) < 1/smallest) {
		return nil
	}
	for i := range n {
		if correlation.At(i, i) != 0 {
			directions = append(directions, inverse[i*n:(i+1)*n])
		}
	}
	return directions
}

// whitenLowRank is for a matrix made from few rows, and returns nil for any other. Pivoted Cholesky steps
// write it as FᵀF with few rows in F, and the small matrix F Fᵀ has the same eigenvalues.
func whitenLowRank(correlation *mat.SymDense) [][]float64 {
	const exhausted = 1e-12
	n := correlation.SymmetricDim()
	left := make([]float64, n) // the diagonal that F does not yet account for
	for i := range left {
		left[i] = correlation.At(i, i)
	}
	var factor []float64
	for pivot := floats.MaxIdx(left); left[pivot] > exhausted; pivot = floats.MaxIdx(left) {
		if len(factor) > n*n*3/4 {
			return nil
		}
		row := mat.Row(nil, pivot, correlation)
		for earlier := range slices.Chunk(factor, n) {
			floats.AddScaled(row, -earlier[pivot], earlier)
		}
		floats.Scale(1/math.Sqrt(left[pivot]), row)
		for i, v := range row {
			left[i] -= v * v
		}
		factor, left[pivot] = append(factor, row...), 0
	}
	if factor == nil {
		return [][]float64{}
	}
	f := mat.NewDense(len(factor)/n, n, factor)
	var small mat.SymDense
	small.SymOuterK(1, f)
	values, mixes, err := Eigen(&small)
	if err != nil {
		return nil
	}
	var directions [][]float64
	for k := 0; k < len(values) && values[k] > smallest; k++ {
		direction := make([]float64, n)
		for i, share := range mixes[k] {
			floats.AddScaled(direction, share/values[k], f.RawRowView(i))
		}
		directions = append(directions, direction)
	}
	return directions
}

// InverseRoot returns, row by row, the inverse of the lower triangular L with L Lᵀ = m, and the logarithm
// of m's determinant. ok is false unless m is positive definite.
func InverseRoot(m *mat.SymDense) (inverse []float64, logDet float64, ok bool) {
	var factors mat.Cholesky
	var lower, inverted mat.TriDense
	if !factors.Factorize(m) {
		return nil, 0, false
	}
	factors.LTo(&lower)
	if inverted.InverseTri(&lower) != nil {
		return nil, 0, false
	}
	return inverted.RawTriangular().Data, factors.LogDet(), true
}

// Eigen returns the eigenvalues of a symmetric matrix, largest first, and their unit vectors.
func Eigen(m *mat.SymDense) (values []float64, vectors [][]float64, err error) {
	var eigen mat.EigenSym
	if !eigen.Factorize(m, true) {
		return nil, nil, errors.New("the eigenvalues of a covariance matrix did not converge")
	}
	var columns mat.Dense
	eigen.VectorsTo(&columns)
	ascending := eigen.Values(nil)
	for i := len(ascending) - 1; i >= 0; i-- {
		values, vectors = append(values, ascending[i]), append(vectors, mat.Col(nil, i, &columns))
	}
	return values, vectors, nil
}
