package burst

import (
	"math/rand/v2"
	"slices"
	"testing"

	"myobench/pipeline/internal/track"
)

// The generated signal is that of one Myo. A command comes wait frames after its onset.
const rate, channels, wait, stride = 200, 8, 190, 5

// pattern is how much a contraction adds to each channel's amplitude, which is 1 at rest.
type pattern [channels]float64

var (
	fist   = pattern{20, 24, 12, 4, 2, 2, 3, 8}
	flex   = pattern{2, 3, 10, 22, 6, 18, 3, 2}
	extend = pattern{12, 2, 2, 3, 4, 8, 25, 20}
	// unclench is the hand opening after a fist. It is enough like one to be taken for it.
	unclench = pattern{12, 11, 9, 4, 2, 2, 3, 4}
	// stranger is a flex in which a wrong muscle takes over.
	stranger = pattern{40, 3, 10, 22, 0, 18, 3, 2}
	even     = pattern{1, 1, 1, 1, 1, 1, 1, 1}

	gestures = []pattern{fist, flex, extend}
	classes  = []string{"fist", "flex", "extend"}
)

func (p pattern) times(factor float64) pattern {
	for c := range p {
		p[c] *= factor
	}
	return p
}

func (p pattern) shifted(by int) pattern { return pattern(slices.Concat(p[by:], p[:by])) }

func (p pattern) mirrored() pattern {
	slices.Reverse(p[:])
	return p
}

// contraction starts at a time and has a length, both in seconds.
type contraction struct {
	at, length float64
	pattern    pattern
}

// brief returns a contraction as long as those of training.
func brief(at float64, p pattern) contraction { return contraction{at, 0.6, p} }

// generate returns so many seconds of noise, whose amplitude the contractions add to.
func generate(seed uint64, seconds float64, contractions ...contraction) []float32 {
	rng := rand.New(rand.NewPCG(seed, 0))
	samples := make([]float32, int(seconds*rate)*channels)
	for i := range samples {
		now, amplitude := float64(i/channels)/rate, 1.0
		for _, c := range contractions {
			if c.at <= now && now < c.at+c.length {
				amplitude += c.pattern[i%channels]
			}
		}
		samples[i] = float32(amplitude * rng.NormFloat64())
	}
	return samples
}

// trial returns a take of 7 s, with a cue for the class from 3 s to 6 s.
func trial(seed, class int, contractions ...contraction) Take {
	return Take{
		Samples: generate(uint64(seed), 7, contractions...),
		Cues:    []Cue{{Start: 3 * rate, End: 6 * rate, Class: class}},
	}
}

// training returns four trials of each gesture. The hand opens after each fist.
func training() (takes []Take) {
	for i := range 4 * len(gestures) {
		class := i % len(gestures)
		made := []contraction{brief(3.2, gestures[class])}
		if gestures[class] == fist {
			made = append(made, contraction{5, 0.4, unclench})
		}
		takes = append(takes, trial(i, class, made...))
	}
	return takes
}

// design binds the detector burst, with settings such as ":pause=2".
func design(t *testing.T, settings string, tracks bool) *Design {
	t.Helper()
	spec, err := Parse("burst:examples=200" + settings)
	if err != nil {
		t.Fatal(err)
	}
	d, err := spec.Bind(rate, track.Electrodes{Rings: []int{channels}}, wait, stride, tracks)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func learn(t *testing.T, d *Design, takes []Take, classes ...string) *Learned {
	t.Helper()
	l, err := d.Learn(t.Context(), Training{Takes: takes, Classes: classes}, d.describer, rand.New(rand.NewPCG(1, 2)))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// cut returns the bursts of a stream, each with a window of its own.
func cut(d *Design, detector *Detector, samples []float32) (bursts []Burst) {
	cutter := d.NewCutter(detector)
	for frame := range slices.Chunk(samples, channels) {
		b, found := cutter.Step(frame)
		if found {
			b.Window = slices.Clone(b.Window)
			bursts = append(bursts, b)
		}
	}
	return bursts
}

// command stands for the empty reason in lists of verdicts.
const command = ""

// verdicts returns the reason of each burst in a stream that holds the contractions, and rest around them.
func verdicts(d *Design, detector *Detector, contractions ...contraction) (reasons []string) {
	end := 0.0
	for _, c := range contractions {
		end = max(end, c.at+c.length)
	}
	for _, b := range cut(d, detector, generate(99, end+2, contractions...)) {
		reasons = append(reasons, b.Reason)
	}
	return reasons
}
