package pipeline

import (
	"bytes"
	"slices"
	"testing"

	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/models"
)

func TestRowsOfAllChannelsServeASubset(t *testing.T) {
	arms := []arm{{seed: 1}, {seed: 2, turn: 2}}
	for _, config := range []Config{
		{}, {Model: "knn", Scale: "none"}, {Features: "ar+tangent", Reduce: "pca"}, {Features: "nca31", Model: "rda"},
		{Features: "logmav", Adapt: "align+centre+rotate+self-train"}, {Features: "logmav", Adapt: "track"},
	} {
		config.Channels = "2+4+6+8"
		own, whole := build(t, config), build(t, config.ForFeatures())
		if len(whole.UsedChannels()) != 8 {
			t.Fatalf("%+v shares no features", config)
		}
		var files [][]byte
		var decisions [][]models.Decision
		for _, source := range []*Pipeline{own, whole} {
			x, y := arm{seed: 9}.session(t, source, twiceEach...)
			f := fit(t, own, training(t, source, arms...))
			calibrated := must(must(f.Adapt(t.Context(), x))(t).Calibrate(t.Context(), x, y))(t)
			files = append(files, save(t, calibrated))
			decisions = append(decisions, must(f.Predict(t.Context(), x))(t))
			rows := []int{7, 100, 3}
			some, want := must(f.PredictRows(t.Context(), x, rows))(t), must(f.Predict(t.Context(), x.Select(rows)))(t)
			if !slices.Equal(some, want) {
				t.Errorf("%+v: some rows give %v, want %v", config, some, want)
			}
		}
		if !bytes.Equal(files[0], files[1]) || !slices.Equal(decisions[0], decisions[1]) {
			t.Errorf("%+v: the model or its decisions depend on where the features came from", config)
		}
	}
}

func TestFeaturesThatMixChannelsAreNotShared(t *testing.T) {
	for _, config := range []Config{{Features: "mav+logcov"}, {Model: "knn-dtw"}} {
		config.Channels = "1-4"
		if config.ForFeatures() != config {
			t.Errorf("%+v takes the features of all channels", config)
		}
	}
	x, _ := arm{seed: 9}.session(t, build(t, Config{Features: "logcov"}), 1)
	if _, err := trained(t, Config{Features: "logcov", Channels: "1-4"}).Predict(t.Context(), x); err == nil {
		t.Error("a block of a matrix logarithm passes for the logarithm of a block")
	}
}

// BenchmarkEverySetOfChannels fits and tests one person's fold for all 255 sets, on about as many rows as UCI has.
func BenchmarkEverySetOfChannels(b *testing.B) {
	ctx, whole := parallel.WithJobs(b.Context(), 1), build(b, Config{})
	data := Training{Classes: testClasses}
	data.X, data.Y = arm{seed: 1}.session(b, whole, slices.Repeat(twiceEach, 5)...)
	runs := data.runs()
	pool, tested := must(NewPool(data.X, data.Classes, runs))(b), seq.Indexes(data.X.Rows)[data.X.Rows/2:]
	for b.Loop() {
		for set := 1; set < 256; set++ {
			channels := seq.Filter(seq.Indexes(8), func(c int) bool { return set>>c&1 == 1 })
			p := build(b, Config{Channels: spellChannels(channels)})
			prepared := must(p.PrepareFrom(ctx, pool, runs, 1))(b)
			must(must(p.Fit(ctx, prepared, 1))(b).ClassifyRows(ctx, data.X, tested))(b)
		}
	}
}
