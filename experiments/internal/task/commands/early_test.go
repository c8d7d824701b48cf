package commands_test

import (
	"bytes"
	"slices"
	"testing"

	"myobench/models"
	"myobench/pipeline"
)

func earlyConfig() pipeline.Config {
	config := commandsConfig
	config.Detect, config.Adapt = "early:examples=100", "track"
	return config
}

func turnedBy(signal []float32, places int) []float32 {
	return disturbed(signal, func(frame, channel int, _, _ float64) float64 {
		return float64(signal[8*frame+(channel+places)%8])
	})
}

// expectSameEverywhere checks that a stream, Bursts and a saved copy give the same commands, and returns them.
func expectSameEverywhere(t *testing.T, fitted *pipeline.Fitted, signal []float32) []pipeline.Burst {
	t.Helper()
	commands := streamed(t, fitted, signal)
	bursts, err := fitted.Bursts(t.Context(), signal[:8*777], signal[8*777:])
	bursts = slices.DeleteFunc(bursts, func(b pipeline.Burst) bool { return b.Reason != "" })
	if err != nil || !slices.Equal(bursts, commands) {
		t.Errorf("%v: %v, and the stream gave %v", err, bursts, commands)
	}
	var file bytes.Buffer
	if err := fitted.Save(&file, nil); err != nil {
		t.Fatal(err)
	}
	if !bytes.Contains(file.Bytes(), []byte(`"format":3`)) {
		t.Error("a reader of format 2 does not know the detector")
	}
	loaded, _, err := pipeline.Load(&file)
	if err != nil || !slices.Equal(streamed(t, loaded, signal), commands) {
		t.Errorf("the loaded model gives other commands: %v", err)
	}
	return commands
}

func TestEarlyCommands(t *testing.T) {
	b := newBriefTrials()
	fitted, turned := b.fit(t, earlyConfig()), turnedBy(b.signal, 2)
	commands := expectSameEverywhere(t, fitted, turned)

	t.Run("come early on a turned armband", func(t *testing.T) {
		quick := func(c pipeline.Burst) bool { return c.Decided-c.Onset <= 100 }
		late := slices.DeleteFunc(slices.Clone(commands), quick)
		if b.right(commands) < len(b.truth)-3 || len(commands) > len(b.truth) || len(late) > len(commands)/2 {
			t.Errorf("%d commands for %d gestures: %d right, %d late",
				len(commands), len(b.truth), b.right(commands), len(late))
		}
	})
	t.Run("have the detector's confidence", func(t *testing.T) {
		if slices.ContainsFunc(commands, func(c pipeline.Burst) bool { return c.Confidence == 1 }) {
			t.Errorf("some are certain: %v", commands)
		}
	})
	t.Run("do not depend on later signal", func(t *testing.T) {
		for _, end := range []int{commands[3].Decided - 1, commands[3].Decided} {
			want := slices.DeleteFunc(slices.Clone(commands), func(c pipeline.Burst) bool { return c.Decided > end })
			if got := streamed(t, fitted, turned[:8*end]); !slices.Equal(got, want) {
				t.Errorf("cut at frame %d: %v, want %v", end, got, want)
			}
		}
	})
	t.Run("allocate nothing", func(t *testing.T) {
		stream, _ := fitted.NewStream()
		emit := func(int, models.Decision) {}
		measure := func() float64 { return testing.AllocsPerRun(1, func() { stream.Push(turned, emit) }) }
		if allocations := min(measure(), measure(), measure()); allocations > 0 {
			t.Errorf("%v allocations", allocations)
		}
	})
	t.Run("come in any unit", func(t *testing.T) {
		volts, inVolts := b, func(_, _ int, x, _ float64) float64 { return x * 1e-5 }
		volts.take.Samples = disturbed(b.take.Samples, inVolts)
		same := func(a, b pipeline.Burst) bool { return a.Decided == b.Decided && a.Class == b.Class }
		got := streamed(t, volts.fit(t, earlyConfig()), disturbed(turned, inVolts))
		if !slices.EqualFunc(got, commands, same) {
			t.Errorf("%v, and in counts %v", got, commands)
		}
	})
	t.Run("can be calibrated", func(t *testing.T) {
		// Today the armband is turned, and some of its sensors touch the skin far better.
		today := func(signal []float32) []float32 {
			return disturbed(turnedBy(signal, 2), func(_, channel int, x, _ float64) float64 {
				return x * []float64{4, 1, 1, 4, 1, 4, 1, 1}[channel]
			})
		}
		recording := pipeline.Recording{Samples: today(b.take.Samples)}
		for _, cue := range b.take.Cues {
			trial := pipeline.Trial{Start: cue.Start, End: cue.End, Class: b.classes[cue.Class]}
			recording.Trials = append(recording.Trials, trial)
		}
		config := pipeline.SessionConfig{Routine: pipeline.Routine{Calibrate: 4}}
		session, err := fitted.NewSession(t.Context(), []pipeline.Recording{recording}, config)
		if err != nil {
			t.Fatal(err)
		}
		before := b.right(streamed(t, fitted, today(b.signal)))
		right := b.right(expectSameEverywhere(t, session.Fitted(), today(b.signal)))
		if right < len(b.truth)-2 || right <= before || len(session.Calibration()) != 20 {
			t.Errorf("%d right after %d trials, and %d before", right, len(session.Calibration()), before)
		}
	})
}

func TestAnyModelCanFollowTheEarlyDetector(t *testing.T) {
	b := newBriefTrials()
	for _, model := range []string{"knn-dtw:templates=20:k=3:band=0.3", "forest:trees=20"} {
		config := earlyConfig()
		config.Model = model
		if right := b.right(streamed(t, b.fit(t, config), b.signal)); right < len(b.truth)*4/5 {
			t.Errorf("%s: %d of %d right", model, right, len(b.truth))
		}
	}
}
