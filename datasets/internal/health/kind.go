package health

import (
	"math"
	"slices"

	"myobench/datasets/internal/recording"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// The warnings about signal that is not raw EMG, centred on zero.
const (
	unsignedText = "the values cluster near 0 and near 255 (or 65535), like signed bytes written as 0 to 255: subtract 256 (or 65536) from those in the upper half of the range"
	envelopeText = "no value is negative: this looks like the Myo's 50 Hz envelope or another rectified signal, not raw EMG"
	offsetText   = "the signal is not centred on zero, and its offset swamps most features: remove it with --filter highpass:hz=10:order=2, if you have no such filter yet"
)

// Kinds names the recordings whose signal is not raw EMG, centred on zero, or whose rows are not one stream of samples.
func Kinds(all []*recording.Recording, rate float64) []string {
	kinds := seq.Map(all, func(r *recording.Recording) string { return kindOf(r, rate) })
	envelopes := slices.Contains(kinds, envelopeText)
	var said phrase.Remarks
	for i, r := range all {
		if kinds[i] == offsetText && envelopes && recording.IsEnvelope(r.Samples) { // An envelope at rest looks like an offset.
			kinds[i] = envelopeText
		}
		if kinds[i] != "" && !r.Envelope {
			said.Add(nameOf(r, all), kinds[i])
		}
		if fault := streamFault(r, rate); fault != "" {
			said.Add(nameOf(r, all), fault)
		}
	}
	return said.Warnings()
}

func kindOf(r *recording.Recording, rate float64) string {
	if r.Frames() < fewestFrames {
		return ""
	}
	positive := recording.IsEnvelope(r.Samples)
	if positive && IsUnsigned(r.Samples) {
		return unsignedText
	}
	offset, level := measureOffset(r, max(64, int(rate/4)))
	switch {
	case offset && (level || !positive):
		return offsetText
	case positive:
		return envelopeText
	}
	return ""
}

// IsUnsigned reports whether whole values lie at both ends of the range of one or two bytes, and seldom between.
func IsUnsigned(samples []float32) bool {
	size := float32(256)
	if slices.Max(samples) >= size {
		size *= 256
	}
	var quarters [4]int
	for _, value := range samples {
		if value < 0 || value >= size || value != float32(int(value)) {
			return false
		}
		quarters[int(4*value/size)]++
	}
	return 6*quarters[0] > len(samples) && 6*quarters[3] > len(samples) && quarters[3] > 2*quarters[2]
}

// measureOffset looks at up to 32 blocks of frames. A channel has an offset if, in a quarter of them, its mean is over
// three standard deviations from zero. The signal is level if no channel's mean changes by half, as an envelope's does with effort.
func measureOffset(r *recording.Recording, size int) (offset, level bool) {
	size = min(size, r.Frames())
	blocks, floor := min(32, r.Frames()/size), 0.0
	if recording.HoldsCounts(r.Samples, 1) {
		floor = 1 // A Myo rests near -1.
	}
	far, low, high := make([]int, r.Channels), slices.Repeat([]float64{math.Inf(1)}, r.Channels), make([]float64, r.Channels)
	means, deviations := make([]float64, r.Channels), make([]float64, r.Channels)
	for block := range blocks {
		frames := r.Samples[r.Frames()/blocks*block*r.Channels:][:size*r.Channels]
		usual := 0.0
		for c := range r.Channels {
			means[c], deviations[c] = moments(frames[c:], r.Channels)
			usual += deviations[c] / float64(r.Channels)
		}
		for c, mean := range means {
			if low[c], high[c] = min(low[c], mean), max(high[c], mean); usual > 0 && math.Abs(mean) > 3*max(deviations[c], usual, floor) {
				far[c]++
			}
		}
	}
	level = true
	for c := range low {
		level = level && high[c] <= 1.5*low[c]
	}
	return 4*slices.Max(far) > blocks, level
}

// moments returns the mean and the standard deviation of every stride-th value.
func moments(values []float32, stride int) (mean, deviation float64) {
	var n, sum, squares float64
	for i := 0; i < len(values); i += stride {
		value := float64(values[i]) - float64(values[0])
		n, sum, squares = n+1, sum+value, squares+value*value
	}
	return float64(values[0]) + sum/n, math.Sqrt(max(0, squares/n-sum*sum/(n*n)))
}

// Shuffled names the recordings whose label changes so often that their rows cannot be a stream of samples.
func Shuffled(all []*recording.Recording) []string {
	const fewTrials, briefFrames = 10, 8 // Shuffled rows of the Kaggle form give trials of eight frames.
	var said phrase.Remarks
	for _, r := range all {
		brief := seq.Filter(r.Trials, func(t recording.Trial) bool { return t.End-t.Start <= briefFrames })
		if len(brief) >= fewTrials && 5*len(brief) > 2*len(r.Trials) {
			said.Add(nameOf(r, all), "the label changes nearly every row, so this looks like a table of features or of shuffled rows; scored as signal, its accuracy means nothing")
		}
	}
	return said.Warnings()
}

// AssumedRate warns if the Myo's rate is assumed for recordings whose values are not a Myo's: neither its counts, nor those over 128.
func AssumedRate(all []*recording.Recording) []string {
	var said phrase.Remarks
	for _, r := range all {
		if r.Rate == 0 && r.Frames() >= fewestFrames && !recording.HoldsCounts(r.Samples, 1) && !recording.HoldsCounts(r.Samples, 128) && !IsUnsigned(r.Samples) && slices.Min(r.Samples) < slices.Max(r.Samples) {
			said.Add(nameOf(r, all), "nothing tells the rate and the values are not Myo counts, so 200 Hz is only assumed; windows and filters depend on it: give --rate")
		}
	}
	return said.Warnings()
}
