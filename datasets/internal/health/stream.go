package health

import (
	"fmt"
	"math"
	"slices"

	"myobench/datasets/internal/recording"
)

// The warnings about rows that are not one stream of samples.
const (
	repeatedText = "over a tenth of the samples are repeated rows, so there is less signal than the rate suggests"
	turnsText    = "two streams seem to take turns row by row, such as two armbands, and are read as one signal: " +
		"save them apart, or name a column that tells them apart with --session-column"
)

// streamFault says how the rows of a recording differ from one stream of samples at the set's rate, or returns "".
// Rows that were resampled have been reported already.
func streamFault(r *recording.Recording, rate float64) string {
	const myo, tolerance = recording.MyoRate, 0.2
	if r.Frames() < fewestFrames || r.Clock.Picks != nil {
		return ""
	}
	if repeatsRows(r) {
		return repeatedText
	}
	// Only a clock is evidence: a rate that was merely given says that the device is another.
	speed := r.Clock.Measured / myo
	slow, twice := speed > 0 && speed < 1-tolerance, math.Abs(speed-2) < tolerance
	isMyo := (slow || twice) && r.Channels%recording.MyoChannels == 0 && r.Channels <= 2*recording.MyoChannels &&
		recording.HoldsCounts(r.Samples, 1) && !recording.IsEnvelope(r.Samples)
	switch {
	case isMyo && slow && rate < myo:
		return fmt.Sprintf("the values are Myo counts, but %.0f come a second where it sends %d, "+
			"so %s of the samples were lost; record every sample, since filters and most features need them",
			rate, myo, share(1-rate/myo))
	case isMyo && twice && r.Channels == recording.MyoChannels, takesTurns(r):
		return turnsText
	}
	return ""
}

func share(part float64) string {
	if math.Abs(part-0.5) < 0.05 {
		return "half"
	}
	return fmt.Sprintf("%.0f%%", 100*part)
}

// repeatsRows reports whether whole rows repeat more often than their channels would by chance, as a few quiet ones do.
func repeatsRows(r *recording.Recording) bool {
	repeats := recording.RepeatShare(r.Samples, r.Channels, nil)
	if repeats <= repeatedShare {
		return false
	}
	const runs, length = 40, 101
	still, seen := make([]float64, r.Channels), 0.0
	for from := 1; from < r.Frames(); from += max(length, r.Frames()/runs) {
		to := min(from+length, r.Frames())
		seen += float64(to - from)
		for i := from * r.Channels; i < to*r.Channels; i++ {
			if r.Samples[i] == r.Samples[i-r.Channels] {
				still[i%r.Channels]++
			}
		}
	}
	chance := 1.0
	for _, count := range still {
		chance *= count / seen
	}
	return repeats-chance > repeatedShare
}

// turnFrames is the length of a block in which streams are compared.
const turnFrames = 128

// takesTurns reports whether the rows alternate between two patterns of activity in most of a few blocks.
func takesTurns(r *recording.Recording) bool {
	const mostBlocks = 5
	blocks := min(mostBlocks, r.Frames()/turnFrames)
	if blocks < 2 {
		return false
	}
	against := 0
	for block := 0; block < blocks && 2*against < blocks; block++ {
		// Mains hum at a quarter of the rate also favours every other row, but is gone from the change over four rows.
		frames := r.Samples[r.Frames()/blocks*block*r.Channels:][:turnFrames*r.Channels]
		if !alternates(frames, r.Channels) || !alternates(changeOver(4, frames, r.Channels), r.Channels) {
			against++
		}
	}
	return 2*against < blocks
}

func changeOver(rows int, block []float32, channels int) []float32 {
	changes := slices.Clone(block[rows*channels:])
	for i := range changes {
		changes[i] -= block[i]
	}
	return changes
}

// alternates compares every other row, and every other pair as a Myo sends them. One channel must be plainly stronger
// in the first stream and another in the second.
func alternates(block []float32, channels int) bool {
	const plainly = 1.7
	var weaker, stronger [3]bool
	for c := range channels {
		var levels [4]float64
		for frame := range len(block) / channels {
			levels[frame%4] += math.Abs(float64(block[frame*channels+c]))
		}
		total := levels[0] + levels[1] + levels[2] + levels[3]
		for i, partner := range levels[1:] {
			first := levels[0] + partner
			weaker[i] = weaker[i] || plainly*first < total-first
			stronger[i] = stronger[i] || first > plainly*(total-first)
		}
	}
	return slices.ContainsFunc([]int{0, 1, 2}, func(i int) bool { return weaker[i] && stronger[i] })
}
