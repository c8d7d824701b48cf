package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// WhitenPoints moves points, in place, to where their Euclidean distances are their Mahalanobis distances under cov,
// which it overwrites. It reports false unless cov is positive definite.
func WhitenPoints(cov *mat.SymDense, points [][]float64) bool {
	upper, ok := lapack64.Potrf(cov.RawSymmetric())
	for i := 0; ok && i < len(points); i++ {
		blas64.Trsv(blas.Trans, upper, blas64.Vector{N: len(points[i]), Data: points[i], Inc: 1})
	}
	return ok
}
