package pipeline

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"myobench/internal/seq"
	"myobench/internal/usage"
)

func chosenNames(f *Fitted) []string {
	return seq.Map(f.Forward().Steps, func(s ForwardStep) string { return s.Name })
}

func TestForwardSelectionKeepsWholeFeatures(t *testing.T) {
	// The synthetic gestures differ in their levels alone.
	f := trained(t, Config{Features: "skewness+ar+logmav+zc", Reduce: "forward:features=1"})
	x, y := arm{seed: 9}.session(t, f.Pipeline(), twiceEach...)
	if !slices.Equal(chosenNames(f), []string{"logmav"}) || f.front.Reducer.Cols() != 8 || accuracy(t, f, x, y) < 0.95 {
		t.Errorf("chose %+v, with accuracy %.2f", f.Forward(), accuracy(t, f, x, y))
	}
	if loaded := load(t, save(t, f)); !reflect.DeepEqual(loaded.Forward(), f.Forward()) {
		t.Errorf("after loading, the choice is %+v", loaded.Forward())
	}
}

func TestForwardSelectionIsNotFooledByNoiseInOverlappingWindows(t *testing.T) {
	p := build(t, Config{Window: 200e6, Stride: 10e6, Features: "ar:order=12+mav", Reduce: "forward", Channels: "1-4"})
	data := Training{Classes: testClasses}
	data.X, data.Y = arm{seed: 1}.session(t, p, 1, 2, 3, 4)
	steps := fit(t, p, data).Forward().Steps
	if steps[0].Name != "mav" || steps[1].Separability > 1.1*steps[0].Separability {
		t.Errorf("48 columns of noise seem to help: %+v", steps)
	}
}

func TestForwardSelectionDoesWithoutTheOtherChannels(t *testing.T) {
	f := trained(t, Config{Channels: "2-8", Reduce: "forward:channels=3"})
	samples := arm{seed: 9}.perform(twiceEach...)
	want := streamed(t, f, samples)
	for i := range samples {
		if !slices.Contains(chosenNames(f), spellChannels([]int{i % 8})) {
			samples[i] = 0
		}
	}
	got := streamed(t, f, samples)
	if len(chosenNames(f)) != 3 || !slices.Equal(got, want) || streamAccuracy(got, twiceEach, 0) < 0.9 {
		t.Errorf("chose %+v, with accuracy %.2f", f.Forward(), streamAccuracy(got, twiceEach, 0))
	}
}

func TestChannelsAreNotChosenWhereAllAreHeard(t *testing.T) {
	for reason, config := range map[string]Config{
		"logcov": {Features: "mav+logcov"}, "tangent": {Features: "tangent"}, "--adapt align": {Adapt: "align"},
		"--detect": {Detect: "burst"}, "keep one": {Reduce: ":features=2"},
	} {
		config.Window, config.Stride, config.Reduce = 500e6, 50e6, "forward:channels=2"+config.Reduce
		if _, err := New(config, testRate, 8); !usage.Is(err) || !strings.Contains(err.Error(), reason) {
			t.Errorf("%+v: %v, want %q", config, err, reason)
		}
	}
}

func TestEachStandsForSingleFeatures(t *testing.T) {
	all := must(ExpandFeatures("Each"))(t)
	if !slices.Contains(all, "sampen") || slices.Contains(all, "hudgins") || slices.Contains(all, "samples") {
		t.Errorf("each is %v", all)
	}
	for text, want := range map[string][]string{
		"each:of=tdar+cc:order=2": {"mav", "zc", "ssc", "wl", "ar", "cc:order=2"}, "htd+rms": {"htd+rms"},
	} {
		if got := must(ExpandFeatures(text))(t); !slices.Equal(got, want) {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
	for _, text := range []string{"each:tdar", "each:of=nothing"} {
		if _, err := ExpandFeatures(text); !usage.Is(err) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
