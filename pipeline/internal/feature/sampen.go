package feature

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// sampleEntropy is ln(B/A) for each channel. Of the pairs of places from which m+1 samples follow, B counts those whose
// first m samples each differ by at most r standard deviations, and A those whose next samples do too.
// If A is 0, it is the logarithm of the number of pairs, which is the most that it can otherwise be.
func sampleEntropy(b *binding) (factory, error) {
	m, r := b.Int("m"), b.Float("r")
	return eachChannel(b, func(w *window, c int) float64 {
		x := w.channel(c)
		places := len(x) - m
		if places < 2 {
			return 0
		}
		short, long := countMatches(x, m, r*stat.PopStdDev(x, nil))
		if long == 0 {
			return math.Log(float64(places) * float64(places-1) / 2)
		}
		return math.Log(float64(short) / float64(long))
	})
}

// countMatches returns B and A. It takes one lag at a time, and keeps the length of the current run of close samples.
func countMatches(x []float64, m int, tolerance float64) (short, long int) {
	for lag := 1; lag < len(x)-m; lag++ {
		run := 0
		for i, later := range x[lag:] {
			if run >= m {
				short++
			}
			run++
			if math.Abs(later-x[i]) > tolerance {
				run = 0
			}
			if run > m {
				long++
			}
		}
	}
	return short, long
}
