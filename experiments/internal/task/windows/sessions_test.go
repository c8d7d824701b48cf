package windows

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"myobench/configs"
	"myobench/datasets"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

func succeeded(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func smallSet() *datasets.Dataset {
	return datasets.Synthetic(datasets.SyntheticOptions{Seed: 1, Subjects: 3, Sessions: 2, Repetitions: 2})
}

func builtInStages(t *testing.T, name string) (stages pipeline.Config) {
	text, _ := configs.Text(name)
	succeeded(t, yaml.Unmarshal([]byte(text), &stages))
	return stages
}

// decisions trains on all but the first subject, and returns the decisions on that one.
func decisions(t *testing.T, data *datasets.Dataset, stages pipeline.Config, settings task.Settings) []models.Decision {
	t.Helper()
	stages.Window, stages.Stride = 200*time.Millisecond, 250*time.Millisecond
	cut, _, _ := study.Cuts.Parse("inside")
	protocol, _, _ := split.Protocols.Parse("subject")
	s, err := study.New(data, study.Selection{}, study.Cutting{Cut: cut}, 0)
	succeeded(t, err)
	c := grid.Cell{}.With(stages, split.Plan{Protocol: protocol})
	opened, err := Task{}.Open(s, settings, c)
	succeeded(t, err)
	w := opened.(*work)
	succeeded(t, w.Fill(t.Context(), nil))
	rounds, _, _ := c.Split.Rounds(s, nil)
	f := w.Fold(c, rounds[0]).(*fold)
	prepared, err := f.Prepare(t.Context(), w.Pipe, 0)
	succeeded(t, err)
	fitted, err := w.Pipe.Fit(t.Context(), prepared, 0)
	succeeded(t, err)
	m, err := f.meet(t.Context(), fitted, task.Condition{Calibrate: f.settings.Calibrate})
	if err != nil {
		t.Fatal(err)
	}
	rows, made, err := m.decide(t.Context())
	if err != nil || len(rows) == 0 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	return made
}

func shuffleLabels(data *datasets.Dataset, recordings func(datasets.Recording) bool) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, r := range seq.Filter(data.Recordings, recordings) {
		random.Shuffle(len(r.Trials), func(i, j int) { r.Trials[i].Class, r.Trials[j].Class = r.Trials[j].Class, r.Trials[i].Class })
	}
}

func TestPermutingTestLabelsChangesNoDecision(t *testing.T) {
	adaptive := builtInStages(t, "adaptive")
	for _, c := range []struct {
		stages   pipeline.Config
		settings task.Settings
	}{
		{stages: builtInStages(t, "recommended")}, {stages: builtInStages(t, "live")}, {stages: adaptive}, {adaptive, task.Settings{AdaptFirst: "50%"}},
		{stages: pipeline.Config{Reduce: "lda", Model: "knn:k=1/5"}}, {stages: pipeline.Config{Reduce: "nca:rows=100"}},
	} {
		data := smallSet()
		before := decisions(t, data, c.stages, c.settings)
		tested := data.Recordings[0].Subject
		shuffleLabels(data, func(r datasets.Recording) bool { return r.Subject == tested })
		if !slices.Equal(decisions(t, data, c.stages, c.settings), before) {
			t.Errorf("%+v reads test labels", c)
		}
		shuffleLabels(data, func(r datasets.Recording) bool { return r.Subject != tested })
		if slices.Equal(decisions(t, data, c.stages, c.settings), before) {
			t.Errorf("%+v ignores training labels", c)
		}
	}
}

// The tested subject has two sessions, each one recording.
func TestTrackingHearsNoLaterSignalAndNoEdgeOfATrial(t *testing.T) {
	live := builtInStages(t, "live")
	whole := decisions(t, smallSet(), live, task.Settings{})

	cut := smallSet()
	last := &cut.Recordings[1]
	last.Trials = last.Trials[:5]
	last.Samples = last.Samples[:last.Trials[4].End*cut.Channels]
	if got := decisions(t, cut, live, task.Settings{}); len(got) >= len(whole) || !slices.Equal(got, whole[:len(got)]) {
		t.Error("cutting the stream short changes earlier decisions")
	}

	for _, c := range []struct {
		stages   pipeline.Config
		settings task.Settings
		blind    bool
	}{{live, task.Settings{}, true}, {builtInStages(t, "adaptive"), task.Settings{AdaptOnSession: true}, true}, {builtInStages(t, "adaptive"), task.Settings{}, false}} {
		unmarked := smallSet()
		unmarked.Recordings[0].Trials = unmarked.Recordings[0].Trials[4:]
		all, got := decisions(t, smallSet(), c.stages, c.settings), decisions(t, unmarked, c.stages, c.settings)
		if slices.Equal(got, all[len(all)-len(got):]) != c.blind {
			t.Errorf("%+v: taking the marks off the first trials should change later decisions only if it reads the trials", c)
		}
	}
}
