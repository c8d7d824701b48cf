package load_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

const manifest = `{"format": 1, "version": "dev", "experiment": "5b"}`

func TestRecordingsBesideOutputsAreRead(t *testing.T) {
	for name, c := range map[string]struct {
		beside   fixture.Files
		sessions int
	}{
		"a run's folder":      {fixture.Files{"ana/manifest.json": manifest, "ana/config.yaml": "", "ana/tables/confusion.csv": fixture.Bare(5), "ana/earlier/001/manifest.json": manifest, "ana/earlier/001/tables/a.csv": fixture.Bare(6)}, 2},
		"a run in the root":   {fixture.Files{"manifest.json": manifest, "tables/confusion.csv": fixture.Bare(5), "tables/1.csv": fixture.Clean(3)}, 3},
		"the user's manifest": {fixture.Files{"ana/manifest.json": `{"format": 1, "version": "2"}`, "ana/config.yaml": "a: 1", "ana/results.json": "[]"}, 2},
	} {
		t.Run(name, func(t *testing.T) {
			content := fixture.Files{"ana/1.csv": fixture.Clean(1), "bob/1.csv": fixture.Clean(2)}
			maps.Copy(content, c.beside)
			set := fixture.Load(t, fixture.Folder(t, content), datasets.Options{})
			fixture.Equal(t, "recordings", len(set.Recordings), c.sessions)
			fixture.Warned(t, set.Warnings)
		})
	}
}

func TestEMGUnderAnUnknownNameIsNeverPassedOverInSilence(t *testing.T) {
	for _, name := range []string{"s1/b.emg", "s1/b", "s1/R_0_C_0_left.csv", "s1/README.txt", "s1/b.json"} {
		text := fixture.Bare(2)
		if strings.HasSuffix(name, ".json") {
			text = "[[" + strings.ReplaceAll(strings.TrimSpace(text), "\n", "],[") + "]]"
		}
		fixture.Warned(t, fixture.Load(t, fixture.Folder(t, fixture.Files{"s1/R_0_C_0.csv": fixture.Bare(1), name: text, "plot.py": "x = 1\n"}), datasets.Options{}).Warnings, "holding EMG but not named like a recording: "+name)
	}
	dir := fixture.Folder(t, fixture.Files{"p0_fist": fixture.Bare(1), "p0_rest": fixture.Bare(2)})
	fixture.Equal(t, "read if there is nothing else", len(fixture.Load(t, dir, datasets.Options{}).Recordings), 2)
	fixture.Equal(t, "classes", fixture.Load(t, dir, datasets.Options{Pattern: "{subject}_{class}"}).Classes, []string{"rest", "fist"})
}

func TestWhatMayBeSignalIsNeverPassedOverInSilence(t *testing.T) {
	binary, numbers := strings.Repeat("\x01\xfe\x00\x03", 200), strings.Repeat("<s t='12'>31 -4 17</s>", 50)
	content := fixture.Files{"a.bin": binary, "b.xml": numbers, "plot.png": binary, "notes": strings.Repeat("Tired today. ", 99)}
	fixture.Refused(t, fixture.Folder(t, content), datasets.Options{}, "unless in a.bin, b.xml")
	content["1.csv"], content["2.emg"] = fixture.Clean(1), fixture.Clean(2)
	dir := fixture.Folder(t, content)
	fixture.Warned(t, fixture.Load(t, dir, datasets.Options{}).Warnings, "2 files left alone, perhaps signal, but in no form that is known: a.bin, b.xml", "2.emg")
	fixture.Equal(t, "after the hint", fixture.FollowEach(t, dir, datasets.Options{}, "--pattern '*.emg'")[0].Recordings[0].Source, "2.emg")
}

func TestAStrayFileDoesNotStopAFolder(t *testing.T) {
	for name, text := range map[string]string{
		"game_0.txt": strings.Repeat(",(10.0, 20.0, 0.0),(30.5, 40.5, 0.0)\n", 99), "model.dat": strings.Repeat("\x01\x02\x89", 99),
		"cursor.csv": fixture.Table(2, "", 99, func(i int, _ string) string { return fmt.Sprint(i*i%17, ",", i*i%13) }),
	} {
		dir := fixture.Folder(t, fixture.Files{"R_0_C_0.csv": fixture.Bare(1), name: text})
		set := fixture.Load(t, dir, datasets.Options{})
		fixture.Equal(t, "recordings", len(set.Recordings), 1)
		fixture.Warned(t, set.Warnings, name+": left alone")
		fixture.Refused(t, dir, datasets.Options{Strict: true}, name)
	}
	series := fixture.Files{"fist_1.csv": fixture.Bare(1), "fist_2.csv": fixture.Bare(2), "scores.csv": strings.Repeat("1,2,3,4,5,6,7,8,9,9,9\n", 20)}
	fixture.Warned(t, fixture.Load(t, fixture.Folder(t, series), datasets.Options{}).Warnings, "scores.csv: left alone")
	broken := fixture.Clean(2) + strings.Repeat("1,2,x\n", 400)
	fixture.Refused(t, fixture.Folder(t, fixture.Files{"1.csv": fixture.Clean(1), "monday.csv": broken}), datasets.Options{}, "monday.csv")
	fixture.Refused(t, fixture.Folder(t, fixture.Files{"1.csv": fixture.Clean(1), "2.txt": broken}), datasets.Options{}, "2.txt")
}

func TestAUsersJSONWithASchemaIsARecording(t *testing.T) {
	signal := fixture.JSON(fixture.Matrix(1, fixture.Rows, 8))
	set := fixture.Load(t, fixture.Folder(t, fixture.Files{
		"a.json": `{"schema": 1, "data": ` + signal + `}`, "b.json": `{"schema": 2, "name": "x", "emg": ` + fixture.JSON(fixture.Matrix(2, fixture.Rows, 8)) + `}`,
		"benchmark.json": `{"schema": 1, "suite": "x", "rows": ` + signal + `}`,
	}), datasets.Options{})
	fixture.Equal(t, "recordings", len(set.Recordings), 2)
	fixture.Warned(t, set.Warnings)
}
