package burst

import (
	"math"
	"math/rand/v2"
	"time"
)

// How much augmentation changes a burst. Each spread is a standard deviation.
const (
	// These are of the logarithms of the effort, of each channel's contact with the skin, and of the pace.
	effortSpread, contactSpread, paceSpread = 0.25, 0.18, 0.3
	// shiftSpread is that of the electrode shift, in channels.
	shiftSpread = 0.25
	// crosstalkSpread is that of the share of a channel's signal that leaks into a neighbour.
	crosstalkSpread = 0.12
	// onsetSpread is that of the onset's place in the window.
	onsetSpread = 60 * time.Millisecond
	// This share of the copies is released early, and the same share held to the end of the window.
	reshapedShare = 0.12
	// A copy is pieced together from segments of this length, which keeps the signal's spectrum at any pace.
	segmentLength = 50 * time.Millisecond
)

// augment writes to dst a randomly changed copy of the burst in window, such as the same person might give another
// time. Both hold Frames frames, and must not overlap.
func (d *Design) augment(dst, window []float32, rng *rand.Rand) {
	n, frames, size := d.channels, d.Frames(), d.frames(segmentLength)
	mixes := d.drawMixes(window, rng)
	pace := math.Exp(paceSpread * rng.NormFloat64())
	jitter := float64(d.frames(onsetSpread)) * rng.NormFloat64()
	releaseAt, holdAt := frames, frames
	chance := rng.Float64()
	switch {
	case chance < reshapedShare:
		releaseAt = d.lead + 6*size + rng.IntN(9*size)
	case chance < 2*reshapedShare:
		holdAt = d.lead + size + rng.IntN(4*size)
	}
	for start := 0; start < frames; start += size {
		from := d.lead + int(float64(start-d.lead)*pace+jitter)
		switch {
		case start > releaseAt || from < 0:
			from = rng.IntN(size) // The window starts at rest.
		case start > holdAt+2*size:
			from = holdAt + rng.IntN(2*size)
		}
		if from > frames-size {
			from = max(0, frames-size-rng.IntN(2*size))
		}
		for i := range min(size, frames-start) {
			frame := window[(from+i)*n:][:n]
			mixed := dst[(start+i)*n:][:n]
			for c, m := range mixes {
				mixed[c] = m.own*frame[c] + m.leaks[0]*frame[m.neighbours[0]] + m.leaks[1]*frame[m.neighbours[1]]
			}
		}
	}
}

// channelMix holds the weights with which a channel's own signal, and its neighbours', make up that channel in a copy.
type channelMix struct {
	own        float32
	neighbours [2]int
	leaks      [2]float32
}

// drawMixes draws the effort, skin contact, electrode shift and crosstalk of one copy of window, and returns a mix for
// each channel. The shift is imitated by moving each channel's amplitude towards that of a neighbour in its ring.
func (d *Design) drawMixes(window []float32, rng *rand.Rand) []channelMix {
	amplitudes := amplitudesOf(window, d.channels)
	floor := 0.001*mean(amplitudes) + math.SmallestNonzeroFloat32
	effort := effortSpread * rng.NormFloat64()
	shift := min(1, math.Abs(shiftSpread*rng.NormFloat64()))
	side := rng.IntN(2)
	mixes := make([]channelMix, d.channels)
	for c, n := range d.neighbours[side] {
		towards := n.Nearness * math.Log((amplitudes[n.Channel]+floor)/(amplitudes[c]+floor))
		mixes[c].own = float32(math.Exp(effort + contactSpread*rng.NormFloat64() + shift*towards))
	}
	for c := range mixes {
		for i, neighbours := range d.neighbours {
			n := neighbours[c]
			mixes[c].neighbours[i] = n.Channel
			mixes[c].leaks[i] = mixes[n.Channel].own * float32(n.Nearness*crosstalkSpread*rng.NormFloat64())
		}
	}
	return mixes
}

// makeLoudRest writes to dst a window in which rest grows louder at the onset, as when the arm changes posture.
// quiet holds pieces of rest to make it from.
func (d *Design) makeLoudRest(dst []float32, quiet [][]float32, rng *rand.Rand) {
	before := quiet[rng.IntN(len(quiet))]
	after := quiet[rng.IntN(len(quiet))]
	gain := float32(1.2 + 1.5*rng.Float64())
	for i := range dst {
		if i < d.lead*d.channels {
			dst[i] = before[i%len(before)]
		} else {
			dst[i] = gain * after[i%len(after)]
		}
	}
}

// amplitudesOf returns each channel's mean absolute value.
func amplitudesOf(samples []float32, channels int) []float64 {
	amplitudes := make([]float64, channels)
	each := float64(channels) / float64(len(samples))
	for i, x := range samples {
		amplitudes[i%channels] += each * math.Abs(float64(x))
	}
	return amplitudes
}
