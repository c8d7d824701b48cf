package models

import "math"

// linear scores each class by a weighted sum of the row, and makes probabilities of the sums by softmax.
type linear struct {
	Weights [][]float64 `json:"weights"`
	Bias    []float64   `json:"bias"`
	remarks
}

func blankLinear() classifier { return &linear{} }

func (l *linear) prepare(s shape) error {
	if !isGrid(l.Weights, s.classes, s.cols) || len(l.Bias) != s.classes {
		return errSizes
	}
	return nil
}

func (l *linear) newScorer() scorer {
	sums := make([]float64, len(l.Bias))
	return rowByRow(func(x, scores []float32) {
		l.logits(sums, x)
		softmax(scores, sums)
	})
}

// logits fills dst with each class's sum for one row.
func (l *linear) logits(dst []float64, x []float32) {
	class := 0
	for ; class+3 <= len(dst); class += 3 {
		dst[class], dst[class+1], dst[class+2] = threeDots(l.Weights[class:], x)
	}
	for ; class < len(dst); class++ {
		dst[class] = dot(l.Weights[class], x)
	}
	for class, bias := range l.Bias {
		dst[class] += bias
	}
}

// threeDots is dot for the first three rows of weights, to the bit. It reads x once, and its sums do not wait for each
// other.
func threeDots(weights [][]float64, x []float32) (float64, float64, float64) {
	var evenA, oddA, evenB, oddB, evenC, oddC float64
	a, b, c := weights[0][:len(x)], weights[1][:len(x)], weights[2][:len(x)]
	for j := 1; j < len(x); j += 2 {
		even, odd := float64(x[j-1]), float64(x[j])
		evenA, oddA = evenA+a[j-1]*even, oddA+a[j]*odd
		evenB, oddB = evenB+b[j-1]*even, oddB+b[j]*odd
		evenC, oddC = evenC+c[j-1]*even, oddC+c[j]*odd
	}
	if last := len(x) - 1; last%2 == 0 {
		even := float64(x[last])
		evenA, evenB, evenC = evenA+a[last]*even, evenB+b[last]*even, evenC+c[last]*even
	}
	return evenA + oddA, evenB + oddB, evenC + oddC
}

func dot(weights []float64, x []float32) float64 {
	var even, odd float64
	weights = weights[:len(x)]
	for j := 1; j < len(x); j += 2 {
		even += weights[j-1] * float64(x[j-1])
		odd += weights[j] * float64(x[j])
	}
	if last := len(x) - 1; last%2 == 0 {
		even += weights[last] * float64(x[last])
	}
	return even + odd
}

// softmax sets dst to probabilities in proportion to exp(logits). It overwrites logits, which may be dst.
func softmax[T float32 | float64](dst []T, logits []float64) {
	top, sum := logits[0], 0.0
	for _, v := range logits {
		if v > top {
			top = v
		}
	}
	for i, v := range logits {
		logits[i] = math.Exp(v - top)
		sum += logits[i]
	}
	for i, v := range logits {
		dst[i] = T(v / sum)
	}
}

func newGrid(rows, cols int) [][]float64 {
	grid := make([][]float64, rows)
	for i := range grid {
		grid[i] = make([]float64, cols)
	}
	return grid
}
