// Package timing works out from a column of timestamps how fast a signal was
// sampled, where it breaks, and whether its rows are samples at all.
package timing

import (
	"fmt"
	"math"
	"slices"
)

const (
	myoRate = 200
	// MinRate is the lowest rate, in hertz, that is believed.
	MinRate = 1
	// MaxRate is the highest.
	MaxRate = 100_000
	// Jitter is the lateness in milliseconds that a radio link shows without losing the thread of the signal.
	Jitter = 50
	// longestHold is the longest pause in milliseconds that resampling fills.
	longestHold = 100
	// slack, in milliseconds, absorbs the rounding of large timestamps.
	slack = 1e-3
)

// Stream is a run of rows with their timestamps.
type Stream struct {
	// Times is changed by Analyse.
	Times []float64
	// Unit is the milliseconds in one unit of Times, or 0 if that is to be guessed.
	Unit float64
	// Repeats is the share of rows whose values equal those of the row before.
	Repeats float64
	// Polled says that the rows are known not to be samples.
	Polled bool
	// Rate, if not 0, is the rate to resample polled rows to, in place of the Myo's.
	Rate float64
}

// Clock is what the timestamps say.
type Clock struct {
	// Rate is the nominal rate in hertz, and Measured the rate of the rows. Both are 0 if time stands still.
	Rate, Measured float64
	// Unit is the milliseconds in one unit of the timestamps. Counter says they may only number the rows.
	Unit    float64
	Counter bool
	// Picks gives the row for each frame of a resampled stream; it is nil if the rows are the frames.
	Picks []int
	// Gaps lists the frames that follow a break, and Starts the time in milliseconds of the first frame and of each of those.
	Gaps   []int
	Starts []float64
	// Wild lists the rows whose timestamp, unlike both its neighbours, was ignored.
	Wild []int
}

// Analyse reads the clock of a stream. The result is never more than a few times the stream's size.
func Analyse(s Stream) (Clock, error) {
	if !s.Polled {
		spreadBacklogs(s.Times)
	}
	step, exact := typicalStep(s.Times, s.Unit)
	if step <= 0 {
		return Clock{}, nil
	}
	clock := Clock{Unit: s.Unit}
	if s.Unit == 0 {
		clock.Unit = guessUnit(step, s.Times[len(s.Times)/2])
	}
	step *= clock.Unit
	if rate := 1000 / step; !(rate >= MinRate && rate <= MaxRate) {
		return Clock{}, fmt.Errorf("its times give %.4g rows a second", rate)
	}
	times := s.Times
	for i := range times {
		times[i] *= clock.Unit
	}
	clock.Wild = mendWild(times, step)
	target := s.Rate
	if target == 0 {
		target = myoRate
	}
	if s.Polled || s.Repeats >= 0.45 && s.Repeats < 1 && 1000/step >= 1.75*target {
		clock.resample(times, max(1000/target, step/4))
		clock.Measured = clock.Rate * float64(len(times)) / float64(len(clock.Picks))
		return clock, nil
	}
	clock.Gaps = findGaps(times, step, exact)
	clock.Starts = []float64{times[0]}
	for _, gap := range clock.Gaps {
		clock.Starts = append(clock.Starts, times[gap])
	}
	clock.Measured = measure(times, clock.Gaps, step)
	clock.Rate = nominal(clock.Measured, exact)
	clock.Counter = s.Unit == 0 && clock.Unit == 1 && exact && math.Abs(step-1) < slack
	return clock, nil
}

// strides returns, in order of size, the mean step over about a thousand evenly spread stretches of lag rows.
func strides(times []float64, lag int) []float64 {
	var steps []float64
	// Short runs of neighbours keep the sample out of step with any rhythm in the arrivals.
	const run = 31
	for from := lag; from < len(times); from += max(run, len(times)/32|1) {
		for i := from; i < min(from+run, len(times)); i++ {
			steps = append(steps, (times[i]-times[i-lag])/float64(lag))
		}
	}
	slices.Sort(steps)
	return steps
}

// meanWithin returns the mean of the values from low to high, and their share of all.
func meanWithin(values []float64, low, high float64) (mean, share float64) {
	n := 0.0
	for _, value := range values {
		if value >= low && value <= high {
			mean, n = mean+value, n+1
		}
	}
	return mean / max(n, 1), n / float64(len(values))
}

// typicalStep estimates the time from row to row, unmoved by gaps and by rows that
// arrive in bunches. An exact clock is one that counts samples and has no jitter.
func typicalStep(times []float64, unit float64) (step float64, exact bool) {
	if len(times) < 2 {
		return 0, false
	}
	single := strides(times, 1)
	median := single[(len(single)-1)/2]
	// A gap or two leave even a short stream exact.
	enough := min(0.9, max(0.6, 1-2.5/float64(len(single))))
	if mean, share := meanWithin(single, 0.99*median, 1.01*median); median > 0 && share >= enough && !isBunched(single, median, unit) {
		return mean, true
	}
	for _, lag := range []int{64, 1024} { // The longer suits a clock that shows whole seconds.
		steps := strides(times, max(1, min(lag, len(times)/3)))
		if low := steps[len(steps)/4]; low > 0 {
			mean, _ := meanWithin(steps, low/2.2, low*2.2)
			return mean, false
		}
	}
	return max(0, (times[len(times)-1]-times[0])/float64(len(times)-1)), false
}

// isBunched tells rows stamped one by one as each burst is written out from an exact clock with a few gaps.
func isBunched(steps []float64, median, unit float64) bool {
	return median*unit < 0.5 && len(steps) > 8 && steps[len(steps)-max(3, len(steps)/64)] > 50*median
}

// guessUnit picks the unit that gives a rate from 10 Hz up to 10 kHz.
func guessUnit(step, time float64) float64 {
	switch {
	// A spreadsheet's dates and durations count days, as do MATLAB's.
	case step < 2e-6 && (time >= 0 && time < 80_000 || time > 710_000 && time < 770_000):
		return 86_400_000
	case step <= 0.1:
		return 1000
	case step <= 100:
		return 1
	case step <= 100_000:
		return 1e-3
	}
	return 1e-6
}

// mendWild replaces each timestamp that is far from two neighbours which agree with each other.
func mendWild(times []float64, step float64) (rows []int) {
	far := max(Jitter, 10*step)
	for i := 1; i+1 < len(times); i++ {
		before, after := times[i-1], times[i+1]
		if math.Abs(times[i]-before) > far && math.Abs(times[i]-after) > far && math.Abs(after-before) <= far {
			times[i], rows = (before+after)/2, append(rows, i)
		}
	}
	return rows
}

// resample takes the latest row at every step from the first time, starting afresh after each gap.
func (c *Clock) resample(times []float64, step float64) {
	c.Rate = 1000 / step
	for start := 0; start < len(times); {
		end, latest := start+1, times[start]
		for ; end < len(times) && times[end]-times[end-1] <= longestHold+slack && times[end] >= latest-Jitter; end++ {
			latest = max(latest, times[end])
		}
		if start > 0 {
			c.Gaps = append(c.Gaps, len(c.Picks))
		}
		c.Starts = append(c.Starts, times[start])
		frames := int((latest-times[start]+slack)/step) + 1
		for frame, row := 0, start; frame < frames; frame++ {
			for row+1 < end && times[row+1]-times[start] <= float64(frame)*step+slack {
				row++
			}
			c.Picks = append(c.Picks, row)
		}
		start = end
	}
}
