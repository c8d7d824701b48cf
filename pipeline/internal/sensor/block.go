package sensor

import "math"

// trace is one channel of some frames: every stride-th of values.
type trace struct {
	values []float32
	stride int
}

func (t trace) frames() float64 { return float64((len(t.values) + t.stride - 1) / t.stride) }

// moments returns the mean and the standard deviation. The latter is exactly 0 if all values are equal.
func (t trace) moments() (mean, level float64) {
	var sum, squares float64
	first, n := t.values[0], t.frames()
	for i := 0; i < len(t.values); i += t.stride {
		x := float64(t.values[i] - first)
		sum += x
		squares += x * x
	}
	return float64(first) + sum/n, math.Sqrt(max(0, squares/n-sum*sum/(n*n)))
}

// reversals counts how often the signal turns from rising to falling, or back.
func (t trace) reversals() (count int) {
	var last float32
	for i := t.stride; i < len(t.values); i += t.stride {
		step := t.values[i] - t.values[i-t.stride]
		if step == 0 {
			continue
		}
		if last != 0 && (step > 0) != (last > 0) {
			count++
		}
		last = step
	}
	return count
}

// atLimits returns the share of the values that equal the highest or the lowest.
func (t trace) atLimits() float64 {
	low, high, count := t.values[0], t.values[0], 0.0
	for i := 0; i < len(t.values); i += t.stride {
		low, high = min(low, t.values[i]), max(high, t.values[i])
	}
	for i := 0; i < len(t.values); i += t.stride {
		if t.values[i] == low || t.values[i] == high {
			count++
		}
	}
	return count / t.frames()
}

// hum returns the standard deviation of the strongest of waves in the signal, and its share of the power.
func (t trace) hum(waves [][2][]float64) (level, share float64) {
	mean, whole := t.moments()
	for _, wave := range waves {
		var sine, cosine float64
		for i := range wave[0] {
			x := float64(t.values[i*t.stride]) - mean
			sine += x * wave[0][i]
			cosine += x * wave[1][i]
		}
		level = max(level, math.Hypot(sine, cosine)*math.Sqrt2/t.frames())
	}
	return level, level * level / (whole * whole)
}
