package load_test

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/internal/parallel"
)

func TestPattern(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{
		"S10/am/R_0_C_wave_in_EMG.csv": fixture.Bare(1), "S2/pm/R_0_C_fist_EMG.csv": fixture.Bare(2), "S2/pm/R_1_C_fist_EMG.csv": fixture.Bare(3),
		"S2/pm/R_1_C_fist_IMU.csv": "junk", "S2/log.emg": fixture.Bare(4),
	})
	set := fixture.Load(t, dir, datasets.Options{Pattern: "S{subject}/{session}/R_{rep}_C_{class}_EMG.csv", Rate: 500})
	fixture.Equal(t, "set", []any{fixture.Origins(set), set.Classes, set.Rate}, []any{[]string{"2/pm", "2/pm", "10/am"}, []string{"fist", "wave_in"}, 500.0})
	fixture.Equal(t, "trials", set.Recordings[2].Trials, []datasets.Trial{{End: fixture.Rows, Class: 1, Repetition: 1}})
	fixture.Warned(t, set.Warnings, "1 file left alone")

	fixture.Equal(t, "folders fill in", fixture.Origins(fixture.Load(t, dir, datasets.Options{Pattern: "*_C_{class}_EMG.csv"})), []string{"S2/pm", "S2/pm", "S10/am"})
	fixture.Equal(t, "any extension", fixture.Origins(fixture.Load(t, dir, datasets.Options{Pattern: `{subject}\*.emg`})), []string{"S2/1"})
	fixture.Refused(t, dir, datasets.Options{Pattern: "{class}.tsv"}, "matches no file", "R_0_C_fist_EMG.csv")
	fixture.Refused(t, dir, datasets.Options{Pattern: "{subjct}.csv"}, `did you mean "{subject}"`)
	fixture.Refused(t, dir, datasets.Options{Pattern: "{class.csv"}, "stray {")
}

func TestFoldersNameSubjectsAndSessions(t *testing.T) {
	for _, c := range []struct{ a, b, want, warning string }{
		{"x/10.csv", "x/9.csv", "x/9 x/10", ""},
		{"ann/day1/a.csv", "bob/day1/a.csv", "ann/day1 bob/day1", ""},
		{"train/ann/a.csv", "test/ann/a.csv", "ann/train ann/test", ""},
		{"ann/left/a.csv", "bob/left/a.csv", "ann/left bob/left", ""},
		{"ann/1.csv.gz", "ann/1.parquet", "ann/1", "Parquet file of the same name"},
	} {
		set := fixture.Load(t, fixture.Folder(t, fixture.Files{c.a: fixture.Gzipped(fixture.Clean(1)), c.b: fixture.Clean(2)}), datasets.Options{})
		fixture.Equal(t, c.a, strings.Join(fixture.Origins(set), " "), c.want)
		fixture.Warned(t, set.Warnings, strings.FieldsFunc(c.warning, func(rune) bool { return false })...)
	}
}

func TestFilesAndJobs(t *testing.T) {
	content := fixture.Files{"b/1.csv": fixture.WithLine(fixture.Clean(1), 9, "?"), "a/1.csv": fixture.WithLine(fixture.Clean(2), 7, "?"), "c/1.csv": fixture.Clean(3)}
	dir := fixture.Folder(t, content)
	one := fixture.Must(datasets.Load(parallel.WithJobs(t.Context(), 1), dir, datasets.Options{}))
	fixture.Equal(t, "four jobs", fixture.Must(datasets.Load(parallel.WithJobs(t.Context(), 4), dir, datasets.Options{})), one)
	fixture.Equal(t, "first file", one.Files[0], datasets.File{Name: "a/1.csv", SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(content["a/1.csv"])))})
	archive := fixture.Zipped(content)
	fixture.Equal(t, "a zip", fixture.Load(t, fixture.File(t, "s.zip", archive), datasets.Options{}).Files, []datasets.File{{Name: "s.zip", SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(archive)))}})
}

func TestAPatternKeepsClassNamesWhole(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"ann_wave_in_1.csv": fixture.Bare(1), "ann_wave_out_12.csv": fixture.Bare(2), "ann_fist_last.csv": fixture.Bare(3)})
	set := fixture.Load(t, dir, datasets.Options{Pattern: "{subject}_{class}_{rep}.csv"})
	fixture.Equal(t, "classes", set.Classes, []string{"fist", "wave_in", "wave_out"})
	fixture.Equal(t, "origins", fixture.Origins(set), []string{"ann/1", "ann/1", "ann/1"})

	fixture.Warned(t, fixture.Load(t, dir, datasets.Options{Pattern: "ann_{class}_{rep}.csv"}).Warnings)
	fixture.Warned(t, fixture.Load(t, dir, datasets.Options{Pattern: "ann_{class}_*.csv"}).Warnings, "ann_wave_in_1.csv, ann_wave_out_12.csv: --pattern fits the name in more than one way")

	dir = fixture.Folder(t, fixture.Files{"fist1.csv": fixture.Bare(1), "flex10.csv": fixture.Bare(2)})
	fixture.Equal(t, "classes", fixture.Load(t, dir, datasets.Options{Pattern: "{class}{rep}.csv"}).Classes, []string{"fist", "flex"})
}

func TestATrainingSessionComesFirst(t *testing.T) {
	want := []string{"a/train", "a/test", "b/Training0", "b/Test0", "c/day1_pre", "c/day1_post", "c/day2_pre", "d/arm", "d/press"}
	content := fixture.Files{}
	for i, name := range want {
		content[name+".csv"] = fixture.Clean(uint64(i))
	}
	fixture.Equal(t, "origins", fixture.Origins(fixture.Load(t, fixture.Folder(t, content), datasets.Options{})), want)
}

func TestFoldersAreNotTakenForPeopleInSilence(t *testing.T) {
	for _, c := range []struct{ a, b, want, warning string }{
		{"trial_1/R_0_C_0.csv", "trial_2/R_0_C_0.csv", "data/trial_1 data/trial_2", ""},
		{"training/R_0_C_0.csv", "shifted/R_0_C_0.csv", "data/training data/shifted", ""},
		{"subject3/sitting/R_0_C_0.csv", "subject3/walking/R_0_C_0.csv", "subject3/sitting subject3/walking", ""},
		{"day1/run1/R_0_C_0.csv", "day2/run1/R_0_C_0.csv", "data/day1/run1 data/day2/run1", ""},
		{"S1/R_0_C_0.csv", "S2/R_0_C_0.csv", "S1/1 S2/1", ""},
		{"subject1/left/R_0_C_0.csv", "subject2/left/R_0_C_0.csv", "subject1/left subject2/left", ""},
		{"sitting/R_0_C_0.csv", "walking/R_0_C_0.csv", "data/sitting data/walking", ""},
		{"day1/a.csv", "day2/a.csv", "data/1 data/2", ""},
		{"blip/R_0_C_0.csv", "zorp/R_0_C_0.csv", "blip/1 zorp/1", "2 subjects"},
		{"blip/left/R_0_C_0.csv", "zorp/left/R_0_C_0.csv", "blip/left zorp/left", "2 subjects"},
	} {
		dir := fixture.Folder(t, fixture.Files{c.a: fixture.Bare(1), c.b: fixture.Bare(2)})
		set := fixture.Load(t, dir, datasets.Options{})
		fixture.Equal(t, c.a, strings.Join(fixture.Origins(set), " "), c.want)
		if c.warning == "" {
			fixture.Warned(t, set.Warnings)
			continue
		}
		fixture.Warned(t, set.Warnings, "more than one way", c.warning, "1 subject")
		confirmed := fixture.Load(t, dir, fixture.Follow(t, set.Warnings[1], datasets.Options{}))
		fixture.Equal(t, "confirmed", fixture.Origins(confirmed), fixture.Origins(set))
		fixture.Warned(t, confirmed.Warnings)
	}
	dir := fixture.Folder(t, fixture.Files{"fist/a.csv": fixture.Bare(1), "open/a.csv": fixture.Bare(2)})
	fixture.Equal(t, "sessions", fixture.Origins(fixture.Load(t, dir, datasets.Options{Pattern: "{session}/*"})), []string{"data/fist", "data/open"})
	fixture.Equal(t, "gestures", fixture.Load(t, dir, datasets.Options{Pattern: "{class}/*"}).Classes, []string{"fist", "open"})
}

func TestTheFoldersThatAPatternLeavesOpenAreQuestioned(t *testing.T) {
	for _, folders := range []string{"", "x/", "x/y/"} {
		dir := fixture.Folder(t, fixture.Files{"blip/" + folders + "fist.csv": fixture.Bare(1), "zorp/" + folders + "open.csv": fixture.Bare(2)})
		set := fixture.Load(t, dir, datasets.Options{Pattern: "{class}.csv"})
		confirmed := fixture.Load(t, dir, fixture.Follow(t, set.Warnings[0], datasets.Options{}))
		fixture.Equal(t, "confirmed", []any{fixture.Origins(confirmed), confirmed.Classes}, []any{fixture.Origins(set), set.Classes})
		fixture.Warned(t, confirmed.Warnings)
	}
}

func TestAClassDoesNotKeepItsSubjectsName(t *testing.T) {
	dir := folderOf(fixture.Bare, "P1/fist_1", "P1/grip_p_1", "P2/fist_p2_1", "P2/p2-grip_p_1", "P2/open_p2_1")(t)
	fixture.Equal(t, "classes", fixture.Load(t, dir, datasets.Options{Pattern: "{subject}/{class}_{rep}.csv"}).Classes, []string{"fist", "grip_p", "open_p2"})
}

func TestAPatternLeavesFilesOut(t *testing.T) {
	dir := folderOf(fixture.Bare, "fist", "fist_1", "open", "open_1", "junk/rest", "all_1")(t)
	for _, text := range []string{"{class}[_{rep}].csv | !all_* | !junk/", "!all_* | !junk/"} {
		set := fixture.Load(t, dir, datasets.Options{Pattern: text})
		fixture.Equal(t, text, trialsOf(set), []string{"data/1 fist 1", "data/1 fist 2", "data/1 open 1", "data/1 open 2"})
		fixture.Warned(t, set.Warnings)
	}
}
