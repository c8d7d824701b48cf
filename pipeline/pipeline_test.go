package pipeline

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"myobench/internal/usage"
	"myobench/models"
)

func TestResolveFillsDefaultsAndIsStable(t *testing.T) {
	for _, c := range []struct{ in, want Config }{
		{Config{}, Config{0, 0, "none", "hudgins", "standard", "none", "none", "lda", "none", "", nil, 0, "", "", "", "", false}},
		{
			Config{Features: "RMS + wl", Scale: "None", Model: "knn:k=5", Post: "vote:n=5"},
			Config{0, 0, "none", "rms+wl", "none", "none", "none", "knn", "vote", "", nil, 0, "", "", "", "", false},
		},
		{Config{Model: "KNN: k = 1/ 3"}, Config{0, 0, "none", "hudgins", "standard", "none", "none", "knn:k=1/3", "none", "", nil, 0, "", "", "", "", false}},
		{Config{Model: "knn:k=3/3.0"}, Config{0, 0, "none", "hudgins", "standard", "none", "none", "knn:k=3", "none", "", nil, 0, "", "", "", "", false}},
	} {
		got := must(c.in.Resolve())(t)
		if again := must(got.Resolve())(t); got != c.want || again != got {
			t.Errorf("%+v resolves to %+v and then %+v, want %+v", c.in, got, again, c.want)
		}
	}
}

func TestBadConfigsAreUsageErrors(t *testing.T) {
	many := strings.Repeat("1/", 1000) + "1"
	for _, config := range []Config{
		{Window: time.Second}, {Window: -time.Second, Stride: time.Second}, {Window: time.Millisecond, Stride: time.Second},
		{Window: 1000 * time.Hour, Stride: time.Second}, {Filter: "x"}, {Features: "x"}, {Scale: "x"}, {Adapt: "x"}, {Reduce: "x"},
		{Model: "x"}, {Post: "x"}, {Model: "knn:k=1/"}, {Model: "knn:k=1/x"}, {Model: "lda/knn"}, {Model: "knn:k=" + many},
	} {
		if _, err := New(config, testRate, 8); !usage.Is(err) {
			t.Errorf("%+v: got %v", config, err)
		}
	}
}

func TestPipelineDescribesItself(t *testing.T) {
	p := build(t, Config{Features: "rms+logcov", Post: "vote:n=5"})
	columns := p.Columns()
	if len(columns) != 8+36 || columns[2] != (Column{"rms", "3"}) || columns[9] != (Column{"logcov", "1-2"}) {
		t.Errorf("columns: %v", columns)
	}
	if window, stride := p.Frames(); window != 40 || stride != 10 || p.DelayFrames() != 20+2*10 {
		t.Errorf("window %d, stride %d, delay %v", window, stride, p.DelayFrames())
	}
	if plain, tuned := build(t, Config{Model: "knn"}), build(t, Config{Model: "knn:k=1/5"}); tuned.Cost(1000, 5, 100) <= plain.Cost(1000, 5, 100) {
		t.Error("tuning costs nothing")
	}
}

func TestPreparedIsSharedAndLeavesTrainingAlone(t *testing.T) {
	p := build(t, Config{Features: "logmav+tangent", Reduce: "lda"})
	data := training(t, p, arm{seed: 1}, arm{seed: 2})
	before := slices.Clone(data.X.Data)
	prepared := must(p.Prepare(t.Context(), data, 1))(t)
	x, y := arm{seed: 3}.session(t, p, twiceEach...)
	for _, model := range []string{"lda", "knn"} {
		other := build(t, Config{Features: "logmav+tangent", Reduce: "lda", Model: model, Post: "vote"})
		if got := accuracy(t, must(other.Fit(t.Context(), prepared, 1))(t), x, y); got < 0.95 {
			t.Errorf("%s: accuracy %.3f on synthetic signal", model, got)
		}
	}
	if !slices.Equal(before, data.X.Data) {
		t.Error("the training rows changed")
	}
	if reduced := must(prepared.Transform(t.Context(), x))(t); reduced.Cols != len(testClasses)-1 || prepared.Selection() != nil {
		t.Errorf("lda leaves %d columns and the selection %v", reduced.Cols, prepared.Selection())
	}
	if _, err := build(t, Config{}).Fit(t.Context(), prepared, 1); err == nil {
		t.Error("a pipeline of other features took the prepared rows")
	}
}

func TestMisshapenInputIsRefused(t *testing.T) {
	f := trained(t, Config{})
	p := f.Pipeline()
	if _, err := f.Predict(t.Context(), models.NewMatrix(2, 3)); err == nil {
		t.Error("short rows were classified")
	}
	x := models.NewMatrix(2, len(p.Columns()))
	for name, data := range map[string]Training{
		"no rows":   {X: models.NewMatrix(0, x.Cols), Classes: testClasses},
		"few y":     {X: x, Y: []int{0}, Classes: testClasses},
		"bad class": {X: x, Y: []int{0, 5}, Classes: testClasses},
		"few folds": {X: x, Y: []int{0, 1}, Folds: []int{0}, Classes: testClasses},
	} {
		if _, err := p.Prepare(t.Context(), data, 1); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestTuningChoosesByTheGivenFolds(t *testing.T) {
	// With as many neighbours as a fold has rows, every vote is a tie.
	for _, model := range []string{"knn:k=170/3", "knn:k=3/170"} {
		if notes := trained(t, Config{Model: model}).Notes(); !slices.Contains(notes, "tuning chose knn:k=3") {
			t.Errorf("%s: notes %q", model, notes)
		}
	}
	p := build(t, Config{Model: "knn:k=7/3"})
	data := training(t, p, arm{seed: 1})
	if notes := fit(t, p, data).Notes(); len(notes) != 1 || !strings.Contains(notes[0], "not tuned") || !strings.HasSuffix(notes[0], "knn:k=7") {
		t.Errorf("with one fold: notes %q", notes)
	}
	prepared := must(p.Prepare(t.Context(), training(t, p, arm{seed: 1}, arm{seed: 2}), 1))(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Fit(ctx, prepared, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
