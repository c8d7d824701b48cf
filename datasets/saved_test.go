package datasets_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/internal/usage"
)

func TestAFolderKeepsItsReadingOptions(t *testing.T) {
	content := fixture.Files{"1-x.csv": fixture.Bare(1), "2-y.csv": fixture.Bare(2), "myobench.yaml": "pattern: '{class}-{subject}.csv'\nrate: 500\n"}
	zipped := fixture.Files{}
	for name, text := range content {
		zipped["top/"+name] = text
	}
	dir := fixture.Folder(t, content)
	for _, path := range []string{dir, fixture.File(t, "set.zip", fixture.Zipped(zipped))} {
		set := fixture.Load(t, path, datasets.Options{})
		fixture.Equal(t, "set", []any{fixture.Origins(set), set.Classes, set.Rate, len(set.Factors())}, []any{[]string{"x/1", "y/1"}, []string{"1", "2"}, 500.0, 0})
		fixture.Warned(t, []string{set.Inferred}, "myobench.yaml")
		fixture.Equal(t, "a flag beats it", fixture.Load(t, path, datasets.Options{Rate: 100}).Rate, 100)
	}
	fixture.Equal(t, "it is an input", fixture.Load(t, dir, datasets.Options{}).Files[2].Name, "myobench.yaml")

	fixture.Equal(t, "one of its files", fixture.Load(t, filepath.Join(dir, "1-x.csv"), datasets.Options{}).Classes, []string{"1"})
	content["new.csv"] = fixture.Bare(3)
	content["3-z.csv"] = fixture.Table(4, fixture.OwnHeader+",format", 99, func(i int, emg string) string { return fmt.Sprint(5*i, ",", emg, ",fist,1") })
	fixture.Equal(t, "one of our own", fixture.Load(t, filepath.Join(fixture.Folder(t, content), "3-z.csv"), datasets.Options{}).Rate, 200)
	fixture.Equal(t, "another file", fixture.Load(t, filepath.Join(fixture.Folder(t, content), "new.csv"), datasets.Options{}).Rate, 500)
}

func TestTheFileOfOptionsIsOnlyData(t *testing.T) {
	with := func(text string) string {
		dir := fixture.Folder(t, fixture.Files{"in/1.csv": fixture.Clean(1), "in/myobench.yaml": text, "labels.txt": strings.Repeat("a\n", fixture.Rows)})
		return filepath.Join(dir, "in")
	}
	for _, key := range []string{"plugin: x=./run.sh", "out: /tmp", "data: ..", "window: 100ms"} {
		set := fixture.Load(t, with(key+"\nrate: 500\n"), datasets.Options{})
		fixture.Equal(t, "rate", set.Rate, 200)
		fixture.Warned(t, set.Warnings, "myobench.yaml is not used, since it sets "+key[:3])
	}
	for text, want := range map[string]string{
		"labels-from: ../labels.txt": "matches no file", "patern: x": `did you mean "pattern"`, "rate: fast": "rate",
		"rate: -1": "give hertz", "pattern: {class}.csv": "key: value", "- a": "key: value",
	} {
		fixture.Refused(t, with(text), datasets.Options{}, "myobench.yaml", want)
	}
}

func TestSavedOptionsReadTheFolderAsItWasRead(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"S1_fist.csv": fixture.Bare(1), "S2_open.csv": fixture.Bare(2), "S2_fist.csv": fixture.Bare(3), "S3_fist.csv": fixture.Bare(4)})
	for _, options := range []datasets.Options{{Rate: 500, Pattern: "!S3*"}, {UnmarkedLabel: "open"}} {
		want := fixture.Load(t, dir, options)
		fixture.Must(datasets.SaveOptions(t.Context(), dir, want, options))
		got := fixture.Load(t, dir, datasets.Options{})
		fixture.Equal(t, "set", []any{got.Recordings, got.Rate, got.Pattern}, []any{want.Recordings, 500.0, "S{subject}_{class}.csv | !S3*"})
	}

	config := filepath.Join(fixture.Folder(t, fixture.Files{"myobench.yaml": "model: svm\n"}), "myobench.yaml")
	for path, want := range map[string]string{filepath.Dir(config): "would be replaced", config: "not a folder"} {
		if _, err := datasets.SaveOptions(t.Context(), path, &datasets.Dataset{}, datasets.Options{}); !usage.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFolderOfSeveralSetsOpensAsOne(t *testing.T) {
	for name, content := range map[string]fixture.Files{
		"by their options": {
			"a/x-Wave_In.csv": fixture.Bare(1), "a/x-fist.csv": fixture.Bare(2), "a/myobench.yaml": "pattern: '{subject}-{class}.csv'",
			"b/x/wave in.csv": fixture.Bare(3), "b/x/fist.csv": fixture.Bare(4), "docs/paper.pdf": "%PDF",
		},
		"in a zip": {
			"a/x-Wave_In.csv": fixture.Bare(1), "a/myobench.yaml": "pattern: '{subject}-{class}.csv'",
			"b.zip": fixture.Zipped(fixture.Files{"fist~x.csv": fixture.Bare(3), "myobench.yaml": "pattern: '{class}~{subject}.csv'"}),
		},
		"by their names": {
			"a/S1_Wave_In.csv": fixture.Bare(1), "a/S2_fist.csv": fixture.Bare(2), "a/S1_fist.csv": fixture.Bare(5),
			"b/user1/wave in.csv": fixture.Bare(3), "b/user2/fist.csv": fixture.Bare(4),
		},
	} {
		dir := fixture.Folder(t, content)
		set := fixture.Load(t, dir, datasets.Options{})
		fixture.Equal(t, name, []any{set.Classes, set.Factors()}, []any{[]string{"Wave_In", "fist"}, []datasets.Factor{{Name: "set", Levels: []string{"a", "b"}}}})
		for _, r := range set.Recordings {
			if own := r.Factors.Level("set"); !strings.HasPrefix(r.Subject, own+"-") || !strings.HasPrefix(r.Source, own+"/") {
				t.Errorf("%s is of subject %s in set %s", r.Source, r.Subject, own)
			}
		}
		converted := filepath.Join(t.TempDir(), "all.parquet")
		fixture.Must(datasets.Convert(t.Context(), dir, converted, datasets.Options{}))
		again := fixture.Load(t, converted, datasets.Options{})
		fixture.Equal(t, "converted", []any{fixture.Origins(again), again.Factors()}, []any{fixture.Origins(set), set.Factors()})
	}
}

func TestKnownSetsSideBySideAreMatchedByMeaning(t *testing.T) {
	content := fixture.Files{
		"uci.zip":   fixture.Zipped(fixture.Files{"01/1_raw_data_x.txt": fixture.UCI()}),
		"shift.zip": fixture.Zipped(fixture.Files{"ElectrodeShift/subject1/training/R_0_C_0.csv": fixture.Bare(1), "ElectrodeShift/subject1/training/R_0_C_2.csv": fixture.Bare(2)}),
	}
	set := fixture.Load(t, fixture.Folder(t, content), datasets.Options{})
	fixture.Equal(t, "set", []any{set.Classes, set.RestClass, set.Factors()[0].Levels}, []any{[]string{"rest", "fist", "extended-palm"}, "rest", []string{"shift", "uci"}})
}

func TestSetsThatCannotBeMixedAreRefused(t *testing.T) {
	content := fixture.Files{"a/1.csv": fixture.Bare(1), "a/myobench.yaml": "rate: 1000", "b/1.csv": fixture.Bare(2)}
	fixture.Refused(t, fixture.Folder(t, content), datasets.Options{}, "the set a has 8 channels at 1000 Hz, and b has 8 at 200 Hz")
}

func TestOnePersonsDaysAreNotSets(t *testing.T) {
	set := fixture.Load(t, fixture.Folder(t, fixture.Files{
		"day1/S1_fist.csv": fixture.Bare(1), "day1/S2_open.csv": fixture.Bare(2), "day2/S1_open_emg.csv": fixture.Bare(3), "day2/S2_fist_emg.csv": fixture.Bare(4),
	}), datasets.Options{})
	fixture.Equal(t, "origins", fixture.Origins(set), []string{"1/1", "1/2", "2/1", "2/2"})
	set = fixture.Load(t, fixture.Folder(t, fixture.Files{
		"lab/ann.csv": fixture.Clean(1), "lab/bob.csv": fixture.Clean(2), "home/ann/1.csv": fixture.Clean(3), "home/bob/1.csv": fixture.Clean(4),
	}), datasets.Options{})
	fixture.Equal(t, "sets", slices.ContainsFunc(set.Factors(), func(f datasets.Factor) bool { return f.Name == "set" }), false)
}
