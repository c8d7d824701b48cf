package commands

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"myobench/datasets"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

const rest, fist, open = 0, 1, 2

// workOf lays out one-channel recordings at 100 Hz. Each is a list of classes, with a trial of 5 s for each.
func workOf(t *testing.T, selection study.Selection, recordings ...[]int) *work {
	t.Helper()
	data := &datasets.Dataset{Name: "test", Rate: 100, Channels: 1, Classes: []string{"rest", "fist", "open"}}
	for _, classes := range recordings {
		r := datasets.Recording{Subject: "ana", Session: "1", Source: "file", Samples: make([]float32, 500*len(classes))}
		for i, class := range classes {
			r.Trials = append(r.Trials, datasets.Trial{Start: 500 * i, End: 500*i + 500, Class: class})
		}
		data.Recordings = append(data.Recordings, r)
	}
	s, err := study.New(data, selection, study.Cutting{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	w := newWork(s)
	w.signals = seq.Map(data.Recordings, func(r datasets.Recording) []float32 { return r.Samples })
	return w
}

func TestSignalIsSharedOutAmongTheGestures(t *testing.T) {
	for name, c := range map[string]struct {
		classes string
		trials  []int
		want    [][3]int
	}{
		"all":                          {"", []int{0, 1, 2, 3, 4, 5, 6}, [][3]int{{0, 0, 3000}, {1, 0, 500}}},
		"rest goes with its gesture":   {"", []int{0, 3, 4}, [][3]int{{0, 1400, 2400}}},
		"a left-out gesture's is gone": {"rest,fist", []int{1, 4}, [][3]int{{0, 0, 1400}, {0, 2400, 3000}}},
		"left-out rest is still rest":  {"fist,open", []int{0, 1, 2}, [][3]int{{0, 0, 3000}}},
	} {
		w := workOf(t, study.Selection{Classes: c.classes}, []int{rest, fist, rest, open, rest, fist}, []int{rest})
		got := seq.Map(w.segments(c.trials), func(s segment) [3]int { return [3]int{s.recording, s.Start, s.End} })
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestTrialsAfterAGapOrAnotherGestureAreApart(t *testing.T) {
	w := workOf(t, study.Selection{}, []int{fist, rest, open, rest, fist, open})
	w.study.Data.Recordings[0].Gaps = []int{500, 1000, 1200}
	got := seq.Map(newWork(w.study).segments(seq.Indexes(6)), func(s segment) study.Span { return s.Span })
	if want := []study.Span{{End: 500}, {Start: 500, End: 1000}, {Start: 1000, End: 2500}, {Start: 2500, End: 3000}}; !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestScoresOfCommands(t *testing.T) {
	w := workOf(t, study.Selection{}, []int{rest}, []int{fist}, []int{open}, []int{fist}, []int{open}, []int{rest}, []int{fist}, []int{rest})
	w.study.Data.Recordings[1].Activity = []datasets.Span{{Start: 0, End: 100}}   // 40 frames in common: 80/200
	w.study.Data.Recordings[2].Activity = []datasets.Span{{Start: 100, End: 200}} // but the command is wrong
	w.study.Data.Recordings[6].Activity = []datasets.Span{{Start: 180, End: 280}} // 20 in common: 40/200
	s := w.streams(seq.Indexes(8))[0]
	for _, b := range [][2]int{
		{399, 0},                 // false: over a second before the first trial
		{440, 0},                 // right, though early
		{1100, 0},                // wrong
		{1600, 0},                // right,
		{1999, 1},                // but with an extra one, which the next trial does not get
		{2100, models.NoGesture}, // missed
		{3100, 0},                // right
		{3500, 1},                // false
	} {
		s.raw = append(s.raw, pipeline.Burst{Onset: b[0], Decided: b[0] + 100, Decision: models.Decision{Class: b[1]}})
	}
	// The commands came after a second, whatever the longest wait.
	pipe, err := pipeline.New(pipeline.Config{Detect: "burst", Window: 2 * time.Second, Stride: 20 * time.Millisecond}, 100, 1)
	if err != nil {
		t.Fatal(err)
	}
	s.credit(pipe)
	pooled := grid.Cell{Split: split.Plan{Protocol: &split.Protocol{Pooled: true}}}
	got, _ := w.Summarise(pooled, pipe, task.Outcome{Tested: verdicts([]*stream{s}, false), Details: []any{count([]*stream{s})}})
	want := results.Events{
		Right: 2, Wrong: 1, Missed: 1, Extra: 1, False: 2, Minutes: 40.0 / 60, FalsePerMinute: 3, DelayMS: 1000,
		EPN: &results.EPNScores{Classification: (3.0 + 1) / 8, Recognition: 1.0 / 3},
	}
	if !reflect.DeepEqual(*got.Events, want) || got.Accuracy != 0.4 || got.Tested != 5 || !slices.Equal(got.Classes, []string{"fist", "open"}) {
		t.Errorf("accuracy %v of %d trials of %v; %+v, %+v", got.Accuracy, got.Tested, got.Classes, got.Events, got.Events.EPN)
	}
	kinds := seq.Map(worstTimeline([]*stream{s}, "ana").Periods, func(p results.Period) results.PeriodKind { return p.Kind })
	if want := []results.PeriodKind{"trial", "failed", "failed", "failed", "trial", "wrong", "right", "extra", "ignored", "right", "false"}; !slices.Equal(kinds, want) {
		t.Errorf("the timeline shows %v", kinds)
	}
}

// Held gestures lie seconds apart, and must still be tested within the wake time.
func TestEachGestureIsSplicedSoonAfterAWakeGesture(t *testing.T) {
	w := workOf(t, study.Selection{Wake: "fist"}, []int{rest, fist, rest, open, rest, open, rest})
	for _, start := range []int{500, 1500, 2500} {
		copy(w.signals[0][start+150:], slices.Repeat([]float32{20}, 400)) // The muscle lags the cue.
	}
	s := w.streams(seq.Indexes(7))[0]
	signal := slices.Concat(seq.Map(s.segments, func(part segment) []float32 { return w.samples(w.signals[0], part) })...)
	onsets := seq.Filter(seq.Indexes(len(signal))[1:], func(i int) bool { return signal[i] > signal[i-1] })
	if len(onsets) != 4 || len(s.trials) != 2 {
		t.Fatalf("onsets %v, trials %v", onsets, s.trials)
	}
	for i, trial := range s.trials {
		wake, onset := onsets[2*i], onsets[2*i+1]
		if onset-wake > 275 || onset < trial.Start || onset >= trial.End || trial.Start < wake+100 {
			t.Errorf("onsets %v, trial %v", onsets, trial.Span)
		}
	}
}

func TestWhatActivityGivesIsFalseAtEachThreshold(t *testing.T) {
	w := workOf(t, study.Selection{Ignore: "open"}, []int{open, fist, open, fist})
	s := w.streams(seq.Indexes(4))[0]
	command := func(onset int, confidence float32) pipeline.Burst {
		return pipeline.Burst{Onset: onset, Decided: onset + 90, Decision: models.Decision{Confidence: confidence}}
	}
	// The first comes just before a gesture's trial, to which a command in rest would belong.
	s.raw, s.fitted = []pipeline.Burst{command(450, 0.55), command(600, 0.9), command(1100, 0.7), command(1600, 0.6)}, new(pipeline.Fitted)
	pipe, err := pipeline.New(pipeline.Config{Window: time.Second, Stride: 50 * time.Millisecond, Detect: "burst"}, 100, 1)
	if err != nil {
		t.Fatal(err)
	}
	w.pipe, w.settings.Score.Confidence = pipe, true
	s.credit(pipe)
	counts := verdicts([]*stream{s}, false)
	if got := counts.Ignored(w.study); got.False != 2 || got.Rate() != 12 || count([]*stream{s}).events.Right != 2 {
		t.Errorf("%+v", got)
	}
	want := map[float64][2]float64{0: {0, 12}, 0.6: {0, 6}, 0.7: {0.5, 6}, 0.9: {0.5, 0}, 0.95: {1, 0}}
	for _, p := range counts.Confidence(w.study, false).Curve {
		if own, listed := want[p.Threshold]; listed && own != [2]float64{p.Missed, p.False} {
			t.Errorf("%+v, want %v", p, own)
		}
	}
}
