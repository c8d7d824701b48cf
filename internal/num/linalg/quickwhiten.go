package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// WhitenQuickly is Whiten for a caller to whom any directions will do, such as one that needs only distances.
// It spares the eigenvectors of a small covariance that it can show to have full rank.
func WhitenQuickly(cov *mat.SymDense) ([][]float64, error) {
	n := cov.SymmetricDim()
	if n >= large {
		return Whiten(cov)
	}
	// Gram and Schmidt: direction i is column i, less its parts along the earlier directions.
	directions, all := make([][]float64, n), make([]float64, n*n)
	column, inverseTrace := make([]float64, n), 0.0
	for i := range directions {
		for j := range i + 1 {
			column[j] = cov.At(j, i)
		}
		direction, left := all[i*n:(i+1)*n:(i+1)*n], column[i]
		direction[i] = 1
		for k, earlier := range directions[:i] {
			part := floats.Dot(earlier[:k+1], column[:k+1])
			floats.AddScaled(direction[:k+1], -part, earlier[:k+1])
			left -= part * part
		}
		floats.Scale(1/math.Sqrt(left), direction)
		for j, v := range direction[:i+1] {
			inverseTrace += v * v * cov.At(j, j)
		}
		// The inverses of the correlation's eigenvalues add up to inverseTrace. It is NaN or infinite if one is 0.
		if !(inverseTrace < 1/smallest) {
			return Whiten(cov)
		}
		directions[i] = direction
	}
	return directions, nil
}
