package datasets_test

import (
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

func TestInspectCounts(t *testing.T) {
	set := fixture.Load(t, fixture.Folder(t, fixture.Files{"ann/1.csv": fixture.Clean(1), "ann/2.csv": fixture.Clean(2), "bob/1.csv": fixture.Clean(3)}), datasets.Options{})
	fixture.Equal(t, "summary", fixture.Must(datasets.Inspect(t.Context(), set)), &datasets.Summary{
		Name: "data", Layout: "table", Pattern: "{subject}/{session}.csv", Subjects: 2, Sessions: 3, Recordings: 3, Samples: 900, Channels: 8, Rate: 200, MeasuredRate: 200, Trials: 6, Unmarked: 300,
		Classes: []datasets.ClassSummary{
			{Name: "rest", Trials: 3, Samples: 300, Subjects: 2, Shortest: 100, Longest: 100},
			{Name: "fist", Trials: 3, Samples: 300, Subjects: 2, Shortest: 100, Longest: 100},
		},
		PerSubject: []datasets.SubjectSummary{
			{Name: "ann", Sessions: []string{"1", "2"}, Trials: 4, Samples: 600},
			{Name: "bob", Sessions: []string{"1"}, Trials: 2, Samples: 300},
		},
		Factors: map[string][]string{}, ChannelList: set.ChannelList, Warnings: []string{},
	})
}

func TestInspectFindsEachFault(t *testing.T) {
	third := func(change func(float32) float32) func(*datasets.Recording) {
		return func(r *datasets.Recording) {
			for i := 2; i < len(r.Samples); i += 8 {
				r.Samples[i] = change(r.Samples[i])
			}
		}
	}
	for want, spoil := range map[string]func(*datasets.Recording){
		"(channel 3): dead":    third(func(float32) float32 { return -1 }),
		"(channel 3): clipped": third(func(v float32) float32 { return min(max(30*v, -128), 127) }),
		"gaps":                 func(r *datasets.Recording) { r.Gaps = []int{9} },
		"no labels":            nil,
		"too short":            func(r *datasets.Recording) { r.Trials[0].End = r.Trials[0].Start + 39 },
		"imbalance":            func(r *datasets.Recording) { r.Trials[len(r.Trials)-1].End += 5000 },
		"envelope": func(r *datasets.Recording) {
			for i, value := range r.Samples {
				r.Samples[i] = max(value, -value) / 2
			}
		},
		"repeated rows": func(r *datasets.Recording) {
			for i := range r.Samples {
				r.Samples[i] = r.Samples[i/24*24+i%8]
			}
		},
	} {
		set := datasets.Synthetic(datasets.SyntheticOptions{Subjects: 1, Sessions: 1})
		if spoil != nil {
			spoil(&set.Recordings[0])
		} else {
			set.Classes, set.Recordings[0].Trials = nil, nil
		}
		fixture.Warned(t, fixture.Must(datasets.Inspect(t.Context(), set)).Warnings, want)
	}
}

func TestDuplicatesAndLookalikesAreReportedOnLoading(t *testing.T) {
	set := fixture.Load(t, fixture.Folder(t, fixture.Files{"ann/1.csv": fixture.Clean(1), "bob/1.csv": strings.ReplaceAll(fixture.Clean(1), "fist", "Fist")}), datasets.Options{})
	fixture.Warned(t, set.Warnings, "bob/1.csv has the same signal as ann/1.csv", `"Fist" and "fist"`)
}

func TestSynthetic(t *testing.T) {
	set := fixture.Load(t, "synthetic", datasets.Options{})
	fixture.Equal(t, "the same again", datasets.Synthetic(datasets.SyntheticOptions{}), set)
	summary := fixture.Must(datasets.Inspect(t.Context(), set))
	fixture.Equal(t, "size", []int{summary.Subjects, summary.Sessions, summary.Trials}, []int{6, 12, 12 * 3 * 6})
	fixture.Warned(t, summary.Warnings)
	if other := datasets.Synthetic(datasets.SyntheticOptions{Seed: 1, Subjects: 1}); slices.Equal(other.Recordings[0].Samples[:99], set.Recordings[0].Samples[:99]) {
		t.Error("the seed changes nothing")
	}
}

func TestNaturalCompare(t *testing.T) {
	ordered := []string{"", "01", "1", "2", "10", "99999999999999999999", "S2", "S2a", "S10", "a"}
	for i, a := range ordered {
		for j, b := range ordered {
			if got := datasets.NaturalCompare(a, b); (got < 0) != (i < j) || (got == 0) != (i == j) {
				t.Errorf("NaturalCompare(%q, %q) = %d", a, b, got)
			}
		}
	}
}
