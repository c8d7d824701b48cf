package pipeline

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"myobench/internal/seq"
	"myobench/models"
)

// replace returns frames of eight with what give returns in channel 3.
func replace(samples []float32, give func(frame int) float32) []float32 {
	samples = slices.Clone(samples)
	for frame := range len(samples) / 8 {
		samples[8*frame+2] = give(frame)
	}
	return samples
}

func zeros(int) float32 { return 0 }

func mains(frame int) float32 { return float32(80 * math.Sin(math.Pi*float64(frame)/2+1)) }

func TestADeadSensorCostsLittleInAnyUnit(t *testing.T) {
	for _, config := range []Config{{}, live, {Filter: "highpass"}} {
		f := trained(t, config)
		for _, factor := range []float64{1, 1e-5} {
			samples := times(replace(arm{seed: 7}.perform(twiceEach...), zeros), factor)
			converting := must(f.InUnit(Unit{Size: factor}))(t)
			got := streamAccuracy(streamed(t, converting, samples), twiceEach, 1)
			if got < 0.93 {
				t.Errorf("%+v, times %g: accuracy %.2f", config, factor, got)
			}
		}
	}
}

func TestASessionDoesWithoutASensorAsItsStreamDoes(t *testing.T) {
	f := trained(t, live)
	samples := replace(arm{seed: 7}.perform(1, 2, 3, 4), zeros)
	recordings := seq.Map(slices.Collect(slices.Chunk(samples, 8*50)), func(piece []float32) Recording {
		return Recording{Samples: piece} // Each is too short to show the fault by itself.
	})
	session := must(f.NewSession(t.Context(), recordings, SessionConfig{}))(t)
	filtered, outages := f.Pipeline().FilterSession(recordings)
	stream := must(session.Stream(t.Context()))(t)
	for i, r := range recordings {
		var live []models.Decision
		stream.Push(r.Samples, func(end int, d models.Decision) {
			live = append(live, d)
			if slices.Equal(stream.Without(), []int{3}) != (end > 80) {
				t.Errorf("frame %d is decided without %v", end, stream.Without())
			}
		})
		stream.Gap()
		x, _ := windowsOf(t, f.Pipeline(), filtered[i], 0, 50)
		batch := must(session.Decide(t.Context(), []Span{{i, 0, 40}, {i, 10, 50}}, x))(t)
		apart := math.Abs(float64(batch[1].Confidence - live[1].Confidence))
		if !slices.Equal(classesOf(batch), classesOf(live)) || apart > 1e-4 {
			t.Errorf("recording %d: %v, and %v as a stream", i, batch, live)
		}
	}
	want := []Outage{{Channel: 3, Fault: "flat", Start: 80}}
	if !slices.Equal(outages, want) || !slices.Equal(stream.Outages(), want) {
		t.Errorf("outages %v, and %v as a stream", outages, stream.Outages())
	}
}

func TestOnlyFaultsThatReachTheFeaturesAreOutages(t *testing.T) {
	samples := replace(arm{seed: 7}.perform(0, 0, 0), mains)
	for config, want := range map[Config]int{
		{}: 1, {Filter: "notch:hz=60"}: 1, {Filter: "notch:hz=50"}: 0, {Channels: "1+3+5"}: 1, {Channels: "4-8"}: 0,
	} {
		_, outages := build(t, config).FilterSession([]Recording{{Samples: samples}})
		if len(outages) != want {
			t.Errorf("%+v: %v", config, outages)
		}
	}
	own := must(trained(t, Config{Channels: "1+3+5"}).ForChannels(3))(t)
	_, outages := own.Pipeline().FilterSession([]Recording{{Samples: only(samples, []int{1, 3, 5})}})
	if len(outages) != 1 || outages[0].Channel != 3 {
		t.Errorf("given only its own channels: %v", outages)
	}
}

func TestAChannelThatFailedInTrainingIsAlwaysDoneWithout(t *testing.T) {
	file := save(t, must(trained(t, Config{}).WithoutChannels([]int{3}))(t))
	if !bytes.Contains(file, []byte(`"format":3`)) {
		t.Error("a release would read the file, and use the channel")
	}
	f, samples := load(t, file), arm{seed: 7}.perform(twiceEach...)
	if !slices.Equal(streamed(t, f, samples), streamed(t, f, replace(samples, mains))) {
		t.Error("the channel changes the decisions")
	}
	for _, channels := range [][]int{{0}, {9}, {1, 2, 3, 4, 5, 6, 7, 8}} {
		if _, err := f.WithoutChannels(channels); err == nil {
			t.Errorf("channels %v are accepted", channels)
		}
	}
}

// Releases gave a flat sensor no stand-in.
func TestAModelThatWasTrainedOnAFlatSignalKeepsGettingIt(t *testing.T) {
	p := build(t, Config{Features: "logmav+msr+mav+logcov", Model: "rda"})
	x, ends := windowsOf(t, p, replace(arm{seed: 1}.perform(twiceEach...), zeros), 0, len(twiceEach)*trialFrames)
	y := seq.Map(ends, func(end int) int { return twiceEach[(end-20)/trialFrames] })
	f := load(t, save(t, fit(t, p, Training{X: x, Y: y, Classes: testClasses})))
	sound := arm{seed: 7}.perform(twiceEach...)
	for name, samples := range map[string][]float32{"working": sound, "still flat": replace(sound, zeros)} {
		got := streamAccuracy(streamed(t, f, samples), twiceEach, 1)
		if got < 0.95 {
			t.Errorf("%s: accuracy %.2f", name, got)
		}
	}
}
