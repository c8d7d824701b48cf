package input_test

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

// marked is a recording whose last column has the given cells, and otherwise the idle one.
func marked(column, idle string, cells map[int]string) string {
	return fixture.Table(1, fixture.EMGHeader+","+column, fixture.Rows, func(i int, emg string) string {
		return emg + "," + cmp.Or(cells[i], idle)
	})
}

func TestLabelsOnSingleSamplesAreMarks(t *testing.T) {
	cells := map[int]string{10: "1.0", 100: "1", 200: "2"}
	for _, idle := range []string{"0.000000", "", "NaN", "-1"} {
		path := fixture.File(t, "a.csv", marked("label", idle, cells))
		set := fixture.Load(t, path, datasets.Options{})
		fixture.Equal(t, "trials", fixture.Trials(set, 0), "1@10-100 1@100-200 2@200-300")
		fixture.Warned(t, set.Warnings, "single samples")
		fixture.Equal(t, "a mark that stops", fixture.Trials(fixture.Load(t, path, datasets.Options{UnmarkedLabel: "2"}), 0), "1@10-100 1@100-200")
		if got := fixture.Trials(fixture.Followed(t, path), 0); !strings.Contains(got, "1@10-11") {
			t.Errorf("as they stand: %s", got)
		}
	}
	offered := fixture.Followed(t, fixture.File(t, "a.csv", marked("marker", "0", cells)))
	fixture.Equal(t, "offered", fixture.Trials(offered, 0), "1@10-100 1@100-200 2@200-300")

	set := fixture.Load(t, fixture.Folder(t, fixture.Files{"a.csv": marked("label", "0", cells), "b.csv": marked("label", "0", nil)}), datasets.Options{})
	fixture.Equal(t, "beside a file without marks", set.Classes, []string{"1", "2"})
}

func TestLabelsThatAreNoMarks(t *testing.T) {
	for want, text := range map[string]string{
		"0@0-10 1@10-12 0@12-300": marked("label", "0", map[int]string{10: "1", 11: "1"}),
		"0@0-299 1@299-300":       marked("label", "0", map[int]string{299: "1"}),
		"1@0-1 0@1-300":           marked("label", "0", map[int]string{0: "1"}),
		"a@7-8": fixture.Table(1, fixture.OwnHeader, fixture.Rows, func(i int, emg string) string {
			return fmt.Sprint(5*i, ",", emg, ",", map[int]string{7: "a"}[i])
		}),
	} {
		fixture.Equal(t, "trials", fixture.Trials(fixture.Load(t, fixture.File(t, "a.csv", text), datasets.Options{}), 0), want)
	}
	first := fixture.Followed(t, fixture.File(t, "a.csv", marked("label", "0", map[int]string{0: "1"})))
	fixture.Equal(t, "after the hint", fixture.Trials(first, 0), "1@0-300")
}

func TestEvents(t *testing.T) {
	trigger := marked("go", "0", map[int]string{0: "5", 1: "5", 100: "5", 101: "5", 200: "5", 201: "5"})
	labelled := fixture.Table(1, fixture.EMGHeader+",label,go", fixture.Rows, func(i int, emg string) string {
		return fmt.Sprintf("%s,%s,%t", emg, []string{"a", "b"}[i/200], i%100 == 50)
	})
	polled := fixture.Polled("time,"+fixture.EMGHeader+",go", 1, func(i int) int64 { return int64(i) }, func(int) string { return "0" })
	polled = regexp.MustCompile(`(?m)^(502,.*),0$`).ReplaceAllString(polled, "$1,3")
	for _, c := range []struct {
		text    string
		options datasets.Options
		want    string
	}{
		{trigger, datasets.Options{Events: "go"}, "5@0-100 5@100-200 5@200-300"},
		{trigger, datasets.Options{Events: "9", LabelColumn: "9"}, "5@0-100 5@100-200 5@200-300"},
		{trigger, datasets.Options{Events: "go:classes=a+b+c:for=250ms"}, "a@0-50 b@100-150 c@200-250"},
		{trigger, datasets.Options{Events: "go:every=2:for=mark"}, "1@0-2 1@100-102 2@200-202"},
		{trigger, datasets.Options{Events: "go", Pattern: "{class}.csv"}, "fist@0-100 fist@100-200 fist@200-300"},
		{labelled, datasets.Options{Events: "go:for=250ms"}, "a@50-100 a@150-200 b@250-300"},
		{polled, datasets.Options{Events: "go"}, "3@101-300"},
	} {
		fixture.Equal(t, c.options.Events, fixture.Trials(fixture.Load(t, fixture.File(t, "fist.csv", c.text), c.options), 0), c.want)
	}
	path := fixture.File(t, "a.csv", trigger)
	fixture.Said(t, path, datasets.Options{Events: "go:classes=2"}, "3 events, where --events counts them in rounds of 2")
	for spec, want := range map[string]string{
		"og": `--events: no column "og"`, "emg1": "no rare marks", "go:evry=2": "every", "go:every=0": "count",
		"go:for=2": "duration", "go:classes=a+": "joined by +", "go:unit=s": "--labels-from", "every=2": "name the column",
	} {
		fixture.Refused(t, path, datasets.Options{Events: spec}, want)
	}
	fixture.Refused(t, path, datasets.Options{Events: "go", TrialColumn: "1"}, "--trial-column")
}

func TestTheHintsLeadFromAPulseToItsGestures(t *testing.T) {
	pulse := fixture.Column(600, func(row int) float32 { return float32(row / 50 % 2 * 100) })
	path := fixture.File(t, "a.mat", fixture.MAT(map[string][][]float32{"emg": fixture.Matrix(1, 570, 8), "pulse": pulse}))
	fixture.Said(t, path, datasets.Options{}, "--label-column pulse")
	options := datasets.Options{LabelColumn: "pulse"}
	fixture.Said(t, path, options, "matched from the start")
	options = fixture.Follow(t, fixture.Said(t, path, options, "--events"), options)
	fixture.Equal(t, "pulses", fixture.Trials(fixture.Load(t, path, options), 0), "1@50-100 1@150-200 2@250-300 2@350-400 3@450-500 3@550-570")
	held := fixture.Obeyed(t, path, options, "as long as its mark")
	fixture.Equal(t, "until the next", fixture.Trials(held, 0), "1@50-150 1@150-250 2@250-350 2@350-450 3@450-550 3@550-570")
}
