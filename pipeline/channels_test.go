package pipeline

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"myobench/internal/usage"
	"myobench/models"
)

func TestChannelsHaveOneSpelling(t *testing.T) {
	for text, want := range map[string]string{"": "", "All": "", "7+1+3+3": "1+3+7", "1-3+8": "1+2+3+8"} {
		if got := must(Config{Channels: text}.Resolve())(t).Channels; got != want {
			t.Errorf("%q is spelled %q, want %q", text, got, want)
		}
	}
	for _, text := range []string{"0", "3-1", "1+", "a", "-2", "9", "1-99999999999"} {
		if _, err := New(Config{Channels: text}, testRate, 8); !usage.Is(err) || !strings.Contains(err.Error(), "--channels") {
			t.Errorf("%q: %v", text, err)
		}
	}
}

// only returns the given channels, from 1, of frames of eight.
func only(samples []float32, channels []int) (kept []float32) {
	for frame := range slices.Chunk(samples, 8) {
		for _, c := range channels {
			kept = append(kept, frame[c-1])
		}
	}
	return kept
}

func streamed(t *testing.T, f *Fitted, samples []float32) (decisions []timedDecision) {
	must(f.NewStream())(t).Push(samples, func(end int, d models.Decision) {
		decisions = append(decisions, timedDecision{end, d})
	})
	return decisions
}

func TestAModelTakesAllChannelsOrJustItsOwn(t *testing.T) {
	samples := arm{seed: 9}.perform(0, 1, 2, 3, 4)
	for _, channels := range []string{"1+3+5+7", "1-4", "2+8", "6"} {
		for _, config := range []Config{
			{Filter: "highpass"}, live, {Model: "knn-dtw", Window: 200e6, Stride: 500e6},
			{Features: "logmav+tangent", Adapt: "align+rotate:mirror=yes+self-train"},
		} {
			config.Channels = channels
			f := load(t, save(t, trained(t, config)))
			used, want := f.Pipeline().UsedChannels(), decideWhole(t, f, samples, nil)
			spoiled := slices.Clone(samples)
			for i := range spoiled {
				if !slices.Contains(used, i%8+1) {
					spoiled[i] = 127
				}
			}
			narrow := must(f.ForChannels(len(used)))(t)
			if !slices.Equal(streamed(t, f, spoiled), want) || !slices.Equal(streamed(t, narrow, only(samples, used)), want) {
				t.Errorf("%+v: the decisions depend on the channels that are not used", config)
			}
			if !bytes.Equal(save(t, narrow), save(t, f)) {
				t.Errorf("%+v: the model forgets the signal of training", config)
			}
			if _, err := f.ForChannels(7); !usage.Is(err) {
				t.Errorf("%+v: 7 channels give %v", config, err)
			}
		}
	}
}

func TestColumnsAreNamedByTheChannelsOfTheSignal(t *testing.T) {
	got := build(t, Config{Features: "mav+logcov", Channels: "3+7"}).Columns()
	want := []Column{{"mav", "3"}, {"mav", "7"}, {"logcov", "3-3"}, {"logcov", "3-7"}, {"logcov", "7-7"}}
	if !slices.Equal(got, want) {
		t.Errorf("columns %v, want %v", got, want)
	}
}

func TestASubsetIsTurnedOnlyAsItsRingCanBe(t *testing.T) {
	for _, c := range []struct {
		channels string
		turn     float64
		note     string
	}{{"1+3+5+7", 2, "turned by -2"}, {"1-4", 1, ""}, {"1-4", 2, ""}} {
		f := trained(t, Config{Features: "logmav", Adapt: "rotate", Channels: c.channels})
		x, _ := arm{seed: 5, turn: c.turn}.session(t, f.Pipeline(), twiceEach...)
		notes := strings.Join(must(f.Adapt(t.Context(), x))(t).Notes(), "")
		if !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("channels %s turned by %g: %q, want %q", c.channels, c.turn, notes, c.note)
		}
	}
	config := live
	config.Channels = "1+3+5+7"
	samples := arm{seed: 6, turn: -2}.perform(twiceEach...)
	if got := streamAccuracy(streamed(t, trained(t, config), samples), twiceEach, 2); got < 0.85 {
		t.Errorf("tracking every other channel through a turn of two gives %.2f", got)
	}
}

func TestASubsetIsStreamedWithoutAllocating(t *testing.T) {
	stream, samples := must(trained(t, Config{Channels: "2+5"}).NewStream())(t), arm{seed: 9}.perform(1)
	if n := testing.AllocsPerRun(3, func() { stream.Push(samples, func(int, models.Decision) {}) }); n != 0 {
		t.Errorf("Push allocates %v times", n)
	}
}
