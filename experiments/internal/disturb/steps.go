package disturb

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"myobench/datasets/channel"
	"myobench/internal/catalog"
	"myobench/internal/num/counts"
	"myobench/internal/seq"
)

// session is the signal that a step changes in place.
type session struct {
	recordings [][]float32
	channels   []channel.Channel
	// emg indexes channels.
	emg    []int
	rate   float64
	random *rand.Rand
}

func (s session) frames() iter.Seq[[]float32] {
	return func(yield func([]float32) bool) {
		for _, samples := range s.recordings {
			for frame := range slices.Chunk(samples, len(s.channels)) {
				if !yield(frame) {
					return
				}
			}
		}
	}
}

// moments returns the mean and the variance of each channel.
func (s session) moments() (means, variances []float64) {
	means, variances = make([]float64, len(s.channels)), make([]float64, len(s.channels))
	count := 0.0
	for frame := range s.frames() {
		count++
		for c, x := range frame {
			offset := float64(x) - means[c]
			means[c] += offset / count
			variances[c] += offset * (float64(x) - means[c])
		}
	}
	for c := range variances {
		variances[c] /= max(1, count)
	}
	return means, variances
}

// failures gives, in counts, what each kind of failed sensor gives at a phase of the mains.
var failures = map[string]func(random *rand.Rand, phase float64) float64{
	"flat":      func(*rand.Rand, float64) float64 { return 0 },
	"noise":     func(random *rand.Rand, _ float64) float64 { return random.NormFloat64() },
	"saturated": func(random *rand.Rand, _ float64) float64 { return float64(255*random.IntN(2) - 128) },
	"hum":       func(random *rand.Rand, phase float64) float64 { return 40*math.Sin(phase) + random.NormFloat64() },
}

// fail gives whole counts, in the unit that the session is found to have.
func fail(v catalog.Values, s session) {
	dead, give := s.emg[v.Int("channel")-1], failures[v.Text("as")]
	count := cmp.Or(counts.Detect(s.recordings, len(s.channels)).Size, 1)
	phase, step := 1.0, 2*math.Pi*v.Float("hz")/s.rate
	for frame := range s.frames() {
		frame[dead] = float32(count * math.Round(give(s.random, phase)))
		phase += step
	}
}

// addNoise takes its level from the whole session. That of a recording could tell which gesture it holds.
func addNoise(v catalog.Values, s session) {
	_, variances := s.moments()
	power := 0.0
	for _, c := range s.emg {
		power += variances[c] / float64(len(s.emg))
	}
	deviation := math.Sqrt(power) * math.Pow(10, -v.Float("snr")/20)
	for frame := range s.frames() {
		for _, c := range s.emg {
			frame[c] += float32(deviation * s.random.NormFloat64())
		}
	}
}

// packetFrames is what the Myo sends at a time.
const packetFrames = 2

func losePackets(v catalog.Values, s session) {
	share, width := v.Float("share"), len(s.channels)
	for _, samples := range s.recordings {
		held := make([]float32, width)
		for packet := range slices.Chunk(samples, packetFrames*width) {
			if s.random.Float64() >= share {
				held = packet[len(packet)-width:]
				continue
			}
			for frame := range slices.Chunk(packet, width) {
				for _, c := range s.emg {
					frame[c] = held[c]
				}
			}
		}
	}
}

// turn turns each ring. Channels whose ring is not known count as one.
func turn(v catalog.Values, s session) {
	for _, ring := range seq.GroupBy(s.emg, func(c int) int { return s.channels[c].Ring }) {
		s.turnRing(ring, v.Float("by"))
	}
}

// turnRing gives each channel the signal of the place that it has come to. Between two electrodes, that is a mixture of
// theirs, scaled to the level between theirs: by itself it would be weaker than either, since they partly cancel.
func (s session) turnRing(ring []int, by float64) {
	whole := math.Floor(by)
	share, size := by-whole, len(ring)
	from := func(place, steps int) int { return ring[((place-int(whole)-steps)%size+size)%size] }
	_, before := s.moments()
	original := make([]float32, len(s.channels))
	for frame := range s.frames() {
		copy(original, frame)
		for place, c := range ring {
			frame[c] = float32((1-share)*float64(original[from(place, 0)]) + share*float64(original[from(place, 1)]))
		}
	}
	if share == 0 {
		return
	}
	means, mixed := s.moments()
	for place, c := range ring {
		if mixed[c] == 0 {
			continue
		}
		level := (1-share)*math.Sqrt(before[from(place, 0)]) + share*math.Sqrt(before[from(place, 1)])
		gain := level / math.Sqrt(mixed[c])
		for frame := range s.frames() {
			frame[c] = float32(means[c] + gain*(float64(frame[c])-means[c]))
		}
	}
}
