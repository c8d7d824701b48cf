package disturb

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"myobench/datasets/channel"
)

// Two rings of three EMG channels, and one of acceleration.
var channels = []channel.Channel{
	{Kind: channel.EMG, Ring: 1}, {Kind: channel.EMG, Ring: 1}, {Kind: channel.EMG, Ring: 1},
	{Kind: channel.EMG, Ring: 2}, {Kind: channel.EMG, Ring: 2}, {Kind: channel.EMG, Ring: 2},
	{Kind: channel.Acceleration},
}

func apply(t *testing.T, text string, recordings ...[]float32) [][]float32 {
	t.Helper()
	chain, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return chain.Apply(recordings, channels, 200, func(step int) *rand.Rand {
		return rand.New(rand.NewPCG(1, uint64(step)))
	})
}

// noise has an offset of 100, and a deviation of gain times each channel's number.
func noise(gain float64) (samples []float32) {
	random := rand.New(rand.NewPCG(2, math.Float64bits(gain)))
	for i := range 20000 * len(channels) {
		samples = append(samples, float32(100+gain*float64(i%len(channels)+1)*random.NormFloat64()))
	}
	return samples
}

func column(samples []float32, c int) (values []float64) {
	for frame := range slices.Chunk(samples, len(channels)) {
		values = append(values, float64(frame[c]))
	}
	return values
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 0.03*want) {
		t.Errorf("%s is %.4g, want %.4g", what, got, want)
	}
}

func TestWholeTurnsAndDeadChannelsMoveValuesExactly(t *testing.T) {
	frame := []float32{1, 2, 3, 4, 5, 6, 7}
	for text, want := range map[string][]float32{
		"none": {1, 2, 3, 4, 5, 6, 7}, "turn": {3, 1, 2, 6, 4, 5, 7}, "turn:by=-4": {2, 3, 1, 5, 6, 4, 7},
		"dead:channel=2+turn": {3, 1, 0, 6, 4, 5, 7}, "loss:share=0": {1, 2, 3, 4, 5, 6, 7},
		"loss:share=1": {0, 0, 0, 0, 0, 0, 7},
	} {
		if got := apply(t, text, frame)[0]; !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", text, got, want)
		}
	}
}

func TestAPartOfATurnGivesALevelBetweenTheNeighbours(t *testing.T) {
	turned := apply(t, "turn:by=0.25", noise(1))[0]
	near(t, "the first channel's deviation", stat.StdDev(column(turned, 0), nil), 0.75*1+0.25*3)
	near(t, "the fifth channel's deviation", stat.StdDev(column(turned, 4), nil), 0.75*5+0.25*4)
	near(t, "the offset", stat.Mean(column(turned, 0), nil), 100)
}

func TestNoiseHasOneLevelForAWholeSession(t *testing.T) {
	intact := [][]float32{noise(1), noise(3)}
	const power = (1 + 9) / 2.0 * (1 + 4 + 9 + 16 + 25 + 36) / 6
	for i, noisy := range apply(t, "noise:snr=10", intact...) {
		for k := range noisy {
			noisy[k] -= intact[i][k]
		}
		near(t, "the power of the noise", stat.Variance(column(noisy, 5*i), nil), power/10)
		if slices.Max(column(noisy, 6)) != 0 {
			t.Error("acceleration gets noise")
		}
	}
}

func TestLostPacketsHoldTheFrameBefore(t *testing.T) {
	intact := noise(1)
	before, after := column(intact, 0), column(apply(t, "loss:share=0.3", intact)[0], 0)
	lost := 0.0
	for i := packetFrames; i < len(after); i += packetFrames {
		switch {
		case after[i] == before[i] && after[i+1] == before[i+1]:
		case after[i] == after[i-1] && after[i+1] == after[i-1]:
			lost += packetFrames
		default:
			t.Fatalf("frames %d and after are %v, and were %v", i-1, after[i-1:i+2], before[i-1:i+2])
		}
	}
	near(t, "the share that is lost", lost/float64(len(after)), 0.3)
}
