package sensor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"myobench/internal/seq"
)

const rate = 200

// source gives a channel's value at a frame.
type source func(random *rand.Rand, frame int) float64

func noise(level float64) source {
	return func(random *rand.Rand, _ int) float64 { return level * random.NormFloat64() }
}

func hum(hz, amplitude float64) source {
	return func(random *rand.Rand, frame int) float64 {
		return amplitude*math.Sin(2*math.Pi*hz*float64(frame)/rate+1) + random.NormFloat64()
	}
}

func stuck(value float64) source { return func(*rand.Rand, int) float64 { return value } }

func rails(random *rand.Rand, _ int) float64 { return float64(255*random.IntN(2) - 128) }

// signal is synthetic, in whole counts.
type signal struct {
	channels int
	samples  []float32
	random   *rand.Rand
}

func newSignal(channels int) *signal {
	return &signal{channels: channels, random: rand.New(rand.NewPCG(1, 2))}
}

// add appends seconds of noise at one level, except in the channels that others names.
func (s *signal) add(seconds, level float64, others map[int]source) *signal {
	for range int(seconds * rate) {
		frame := len(s.samples) / s.channels
		for c := range s.channels {
			give := others[c]
			if give == nil {
				give = noise(level)
			}
			s.samples = append(s.samples, float32(math.Round(give(s.random, frame))))
		}
	}
	return s
}

func armbands(channels int) Layout {
	rings := slices.Collect(slices.Chunk(seq.Indexes(channels), 8))
	return Layout{Rate: rate, Channels: channels, Rings: rings, Armband: true, Mains: []float64{50, 60}}
}

func watch(l Layout, s *signal) (mended []float32, changes []Change) {
	mended = l.Design().NewMonitor(func(c Change) { changes = append(changes, c) }).Apply(s.samples)
	return mended, changes
}

func column(samples []float32, channels, channel int) (values []float64) {
	for i := channel; i < len(samples); i += channels {
		values = append(values, float64(samples[i]))
	}
	return values
}

func TestEachFaultIsNoticedAndItsEndToo(t *testing.T) {
	for name, c := range map[string]struct {
		give source
		want Fault
	}{
		"zeros": {stuck(0), Flat}, "stuck at the limit": {stuck(127), Flat}, "lifted": {noise(1), Faint},
		"rails": {rails, Saturated}, "50 Hz": {hum(50.3, 60), Humming}, "60 Hz": {hum(60, 60), Humming},
	} {
		for _, channels := range []int{4, 8, 16} {
			failed := channels - 1
			s := newSignal(channels).add(2, 20, nil).add(4, 20, map[int]source{failed: c.give}).add(3, 20, nil)
			_, changes := watch(armbands(channels), s)
			if len(changes) != 2 {
				t.Fatalf("%s, of %d channels: %v", name, channels, changes)
			}
			for i, want := range []Change{{2 * rate, failed, c.want}, {6 * rate, failed, Sound}} {
				got := changes[i]
				late := got.Frame - want.Frame
				if got.Channel != failed || got.Fault != want.Fault || late <= 0 || late > 3*rate/2 {
					t.Errorf("%s, of %d channels: %v, want %v within 1.5 s", name, channels, got, want)
				}
			}
		}
	}
}

func TestSoundSignalPassesUntouched(t *testing.T) {
	everyChannel := func(give source) map[int]source {
		return map[int]source{0: give, 1: give, 2: give, 3: give, 4: give, 5: give, 6: give, 7: give}
	}
	envelope := everyChannel(func(_ *rand.Rand, frame int) float64 { return 40 + 30*math.Sin(float64(frame)/20) })
	envelope[2] = stuck(1)
	burst := func(_ *rand.Rand, frame int) float64 { // It keeps to 50 Hz, but not to one phase.
		return 40 * math.Sin(math.Pi*float64(frame)/2+math.Pi*float64(frame/20)+1)
	}
	loud := noise(30)
	rested := func() *signal { return newSignal(8).add(3, 1.3, nil) }
	for name, s := range map[string]*signal{
		"a quiet channel at rest":       newSignal(8).add(60, 2, map[int]source{2: noise(0.6)}),
		"a quiet muscle":                rested().add(20, 40, map[int]source{2: noise(2.5)}),
		"the edge of a muscle":          rested().add(20, 3, map[int]source{1: noise(80), 2: noise(1.2)}),
		"a sensor lifted for a moment":  rested().add(1, 40, nil).add(0.6, 40, map[int]source{2: noise(1)}),
		"a sensor half lifted":          newSignal(8).add(9, 2.6, nil).add(1, 40, nil).add(4, 40, map[int]source{2: noise(2.5)}),
		"muscles under every other one": rested().add(5, 1.3, map[int]source{0: loud, 2: loud, 4: loud, 6: loud}),
		"silence":                       rested().add(5, 0, nil).add(1, 20, nil),
		"hum on every channel":          newSignal(8).add(5, 0, everyChannel(hum(50, 40))),
		"a hum that is hardly heard":    newSignal(8).add(5, 1, map[int]source{2: hum(50, 8)}),
		"a muscle near 50 Hz":           newSignal(8).add(5, 3, map[int]source{2: burst}),
		"an envelope that rests at one": newSignal(8).add(5, 0, envelope),
	} {
		mended, changes := watch(armbands(8), s)
		if changes != nil || &mended[0] != &s.samples[0] {
			t.Errorf("%s: %v", name, changes)
		}
	}
}

func TestASilentMuscleIsAFaultOnlyInAnArmband(t *testing.T) {
	apart := armbands(8)
	apart.Armband = false
	for level, want := range map[float64]int{1.2: 0, 0.3: 1} {
		_, changes := watch(apart, newSignal(8).add(5, 30, map[int]source{2: noise(level)}))
		if len(changes) != want {
			t.Errorf("level %v: %v", level, changes)
		}
	}
}

func TestAFaultLastsWhileItCannotShow(t *testing.T) {
	clipped := func(random *rand.Rand, _ int) float64 { return max(-128, min(127, 900*random.NormFloat64())) }
	humming, overdriven := map[int]source{2: hum(50, 30)}, map[int]source{2: noise(40)}
	for name, s := range map[string]*signal{
		"lifted, at rest":       newSignal(8).add(2, 20, map[int]source{2: noise(1)}).add(60, 1, nil),
		"flat, in silence":      newSignal(8).add(2, 20, map[int]source{2: stuck(0)}).add(2, 0, nil),
		"humming, in a gesture": newSignal(8).add(2, 2, humming).add(3, 60, humming),
		"overdriven, at rest":   newSignal(8).add(2, 20, map[int]source{2: clipped}).add(3, 1, overdriven),
	} {
		_, changes := watch(armbands(8), s)
		if len(changes) != 1 {
			t.Errorf("%s: %v", name, changes)
		}
	}
}

func TestAStandInIsLikeASensorBetweenItsNeighbours(t *testing.T) {
	offset := func(level float64) source {
		return func(random *rand.Rand, _ int) float64 { return 500 + level*random.NormFloat64() }
	}
	// The neighbours of the second armband's first sensor are its second and its last.
	s := newSignal(16).add(30, 3, map[int]source{8: stuck(0), 9: offset(10), 15: offset(40)})
	mended, _ := watch(armbands(16), s)
	settled := mended[16*rate:]
	standIn := column(settled, 16, 8)
	mean, level := stat.MeanStdDev(standIn, nil)
	if math.Abs(mean-500) > 1 || math.Abs(level-20) > 2.5 {
		t.Errorf("mean %.1f and level %.1f, want 500 and 20", mean, level)
	}
	for _, neighbour := range []int{9, 15} {
		correlation := stat.Correlation(standIn, column(settled, 16, neighbour), nil)
		if correlation < 0.35 || correlation > 0.55 {
			t.Errorf("its correlation with channel %d is %.2f", neighbour, correlation)
		}
	}
}

func TestAWholeArmbandIsDoneWithout(t *testing.T) {
	dead := map[int]source{}
	for c := range 8 {
		dead[c] = stuck(0)
	}
	mended, changes := watch(armbands(16), newSignal(16).add(3, 10, dead))
	level := stat.StdDev(column(mended[16*rate:], 16, 5), nil)
	if len(changes) != 8 || level < 5 || level > 15 {
		t.Errorf("level %.1f after %v", level, changes)
	}
}

// Any signal gives finite values, and the same ones frame by frame as all at once.
func TestStepAndApplyAgree(t *testing.T) {
	sources := []source{stuck(0), noise(1), noise(30), rails, hum(60, 50)}
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := newSignal(1 + random.IntN(17))
		for range 4 {
			others := map[int]source{}
			for range random.IntN(2 * s.channels) {
				others[random.IntN(s.channels)] = sources[random.IntN(len(sources))]
			}
			s.add(2*random.Float64(), float64(10*random.IntN(3)), others)
		}
		stepped := slices.Clone(s.samples)
		want, _ := watch(armbands(s.channels), s)
		m := armbands(s.channels).Design().NewMonitor(func(Change) {})
		for frame := range slices.Chunk(stepped, s.channels) {
			m.Step(frame)
		}
		if !slices.Equal(stepped, want) || slices.Max(want) > 1e4 || slices.Min(want) < -1e4 {
			t.Errorf("seed %d: they differ, or a value is out of bounds", seed)
		}
	}
}

func failsAndRecovers() *signal {
	return newSignal(8).add(1, 20, map[int]source{2: stuck(0)}).add(1, 20, nil)
}

func TestWatchingDoesNotAllocate(t *testing.T) {
	s, frame := failsAndRecovers(), make([]float32, 8)
	m := armbands(8).Design().NewMonitor(func(Change) {})
	allocations := testing.AllocsPerRun(3, func() {
		for at := 0; at < len(s.samples); at += 8 {
			copy(frame, s.samples[at:])
			m.Step(frame)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// BenchmarkStep times one frame of eight channels.
func BenchmarkStep(b *testing.B) {
	for name, s := range map[string]*signal{
		"rest": newSignal(8).add(2, 2, nil), "gesture": newSignal(8).add(2, 20, nil), "failing": failsAndRecovers(),
	} {
		b.Run(name, func(b *testing.B) {
			m, frame := armbands(8).Design().NewMonitor(func(Change) {}), make([]float32, 8)
			b.ReportAllocs()
			for at := 0; b.Loop(); at = (at + 8) % len(s.samples) {
				copy(frame, s.samples[at:])
				m.Step(frame)
			}
		})
	}
}
