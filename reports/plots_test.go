package reports

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/parallel"
	"myobench/internal/usage"
)

func writeReport(t *testing.T, dir string, results *experiments.Results) map[string]string {
	t.Helper()
	if err := WriteReport(t.Context(), dir, results); err != nil {
		t.Fatal(err)
	}
	return contents(t, dir)
}

var svgTags = regexp.MustCompile(`<[^>]*>`)

func svgText(svg string) string { return svgTags.ReplaceAllString(svg, " ") }

func TestPlotsShowTheResultsAndTheirSource(t *testing.T) {
	results := madeUp(plainClasses, steps(100, 2), steps(25, 2), []string{"lda"}, []string{"random"})
	results.Results[1] = results.Results[3]
	results.Results, results.Best = results.Results[:3], 0
	files := writeReport(t, t.TempDir(), results)
	for _, name := range []string{"heatmap-random", "best-confusion", "best-subjects", "delay-random"} {
		mentions(t, svgText(files["plots/"+name+".svg"]), "Data: invented (synthetic). Protocol: random (leaks).")
		if !strings.HasPrefix(files["plots/"+name+".png"], "\x89PNG") || !strings.HasPrefix(files["plots/"+name+".pdf"], "%PDF") {
			t.Errorf("%s lacks a format", name)
		}
	}
	cells := results.Results
	tiles := []string{points(cells[0].Accuracy), "–", points(cells[2].Accuracy), points(cells[1].Accuracy)}
	mentions(t, svgText(files["plots/heatmap-random.svg"]), strings.Join(tiles, " ")+" 100 200 25 50 stride (ms) window (ms)", "on held-out trials")
}

func TestARebuildGivesTheSameBytes(t *testing.T) {
	results := reproduction(oddClasses)
	first := writeReport(t, t.TempDir(), results)
	dir := t.TempDir()
	if err := WriteReport(parallel.WithJobs(t.Context(), 1), dir, results); err != nil {
		t.Fatal(err)
	}
	for name, content := range contents(t, dir) {
		if content != first[name] {
			t.Errorf("%s differs", name)
		}
	}
	mentions(t, first["plots/best-confusion.key.txt"], oddClasses[5], oddClasses[7])
}

func TestPlotsAreBoundedAndNamedApart(t *testing.T) {
	var models []string
	for _, class := range manyClasses(40) {
		models = append(models, strings.Repeat("x", 90)+class)
	}
	names := map[string]int{}
	for _, p := range newStudy(madeUp(plainClasses, steps(100, 2), steps(50, 1), models, []string{"subject", "random"})).plots() {
		names[p.name] = len(p.name)
	}
	if len(names) != accuracyMaps+7 || slices.Max(slices.Collect(maps.Values(names))) > 90 {
		t.Errorf("plots: %v", names)
	}
}

func TestACancelledReportWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	if err := WriteReport(ctx, dir, oneCell(plainClasses)); !errors.Is(err, context.Canceled) || len(contents(t, dir)) > 0 {
		t.Errorf("got %v and %d files", err, len(contents(t, dir)))
	}
}

func TestPlotRecording(t *testing.T) {
	const frames = 720_000 // An hour.
	data := &datasets.Dataset{Name: "invented", Synthetic: true, Rate: 200, Channels: 2, Classes: []string{"fist", "unused", "قبضة"}}
	data.Recordings = []datasets.Recording{{Subject: "s", Session: "1", Samples: make([]float32, 2*frames), Gaps: []int{5000},
		Trials: []datasets.Trial{{Start: 0, End: 90_000}, {Start: 100_000, End: 100_400, Class: 2}}}, {}}
	data.Recordings[0].Samples[123_457] = -99
	dir := t.TempDir()
	for name, recording := range map[string]int{"a.svg": 0, "a.PNG": 0, "a.pdf": 0, "empty.png": 1} {
		if err := PlotRecording(filepath.Join(dir, name), data, recording); err != nil {
			t.Fatal(err)
		}
	}
	files := contents(t, dir)
	mentions(t, svgText(files["a.svg"]), "invented (synthetic)", "fist قبضة gap (1;", "±99")
	if len(files["a.svg"]) > 500_000 || files["a.key.txt"] != "[1] قبضة\n" || !strings.HasPrefix(files["a.PNG"], "\x89PNG") {
		t.Errorf("the SVG has %d bytes and the key is %q", len(files["a.svg"]), files["a.key.txt"])
	}
	for name, recording := range map[string]int{"a.jpg": 0, "a": 0, "b.png": 2} {
		if err := PlotRecording(filepath.Join(dir, name), data, recording); !usage.Is(err) {
			t.Errorf("%s, recording %d: got %v", name, recording, err)
		}
	}
}

func BenchmarkRunFolderOf3000Cells(b *testing.B) {
	results, dir := largeSweep(), b.TempDir()
	for b.Loop() {
		if err := errors.Join(WriteTables(dir, results), WriteReport(b.Context(), dir, results)); err != nil {
			b.Fatal(err)
		}
	}
}
