package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/experiments"
)

// recordDay records two sessions of a simulated person, with ordinary activity.
func recordDay(t *testing.T, plan ...string) (folder string) {
	t.Helper()
	folder = t.TempDir()
	for range 2 {
		succeed(t, append([]string{"record", "--device", "sim", "--speed", "5000", "--subject", "ana", "--out", folder,
			"--gestures", "rest,fist,wave-in,wave-out", "--activity", "100s"}, plan...)...)
	}
	return folder
}

func bestOfDay(t *testing.T, args ...string) experiments.Result {
	t.Helper()
	var results experiments.Results
	printed := succeed(t, append([]string{"run", "--protocol", "session", "--no-report", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(printed.stdout), &results); err != nil {
		t.Fatal(err)
	}
	return results.Results[results.Best]
}

func TestIgnoredWindowsAreNoPartOfTheAccuracy(t *testing.T) {
	data := recordDay(t)
	without := bestOfDay(t, "live", "--data", data, "--classes", "rest,fist,wave-in,wave-out")
	taught := bestOfDay(t, "live", "--data", data, "--ignore-class", "activity", "--score-training")
	if taught.Tested != without.Tested || !slices.Equal(taught.Classes, without.Classes) || taught.Accuracy < 0.95 {
		t.Errorf("%d windows of %v at %g, and %d without", taught.Tested, taught.Classes, taught.Accuracy, without.Tested)
	}
	if i := taught.Ignored; !i.Trained || i.Windows < 1900 || *i.FalseShare > 0.15 || i.PerSubject[0].Subject != "ana" {
		t.Errorf("%+v at %g", i, i.Rate())
	}
}

func TestAWakeGestureIsSavedAndCanBeReplaced(t *testing.T) {
	data, model := recordDay(t, "--brief"), filepath.Join(t.TempDir(), "model.json")
	succeed(t, "train", "commands", "--data", data, "--ignore-class", "activity", "--wake", "fist", "--out", model)
	live := []string{"predict", "--model", model, "--device", "sim", "--speed", "5000", "--duration", "15s", "--json"}
	for wake, gives := range map[string][2]bool{"": {false, true}, "wave-in": {true, false}, "none": {true, true}} {
		got := succeed(t, append(live, "--wake", wake)...)
		has := func(name string) bool { return strings.Contains(got.stdout, `"decision":"`+name) }
		if [2]bool{has("fist"), has("wave-in")} != gives || strings.Contains(got.stderr, "Awake at") == (wake == "none") {
			t.Errorf("--wake %q: %v", wake, got)
		}
	}
	scored := succeed(t, "predict", "--model", model, "--data", data, "--wake", "none")
	if !strings.Contains(scored.stderr, "3.3 minutes of ordinary activity") || strings.Contains(scored.stderr, "no class") {
		t.Error(scored)
	}
	refuse(t, `unknown gesture "activity"`, append(live, "--wake", "activity")...)
	refuse(t, `unknown gesture "rest"`, "run", "commands", "--data", data, "--wake", "rest")
	refuse(t, "--wake needs commands", "run", "live", "--data", data, "--wake", "fist")
	refuse(t, "join several classes with +", "run", "--data", data, "--ignore-class", "activity,fist")
}

func TestActivityThatTrainingLacksIsCountedAndShown(t *testing.T) {
	data, out := recordDay(t), filepath.Join(t.TempDir(), "run")
	succeed(t, "record", "--device", "sim", "--speed", "5000", "--subject", "ana", "--out", data,
		"--gestures", "rest,fist,wave-in,wave-out")
	got := succeed(t, "run", "recommended", "--data", data, "--ignore-class", "activity", "--train-on", "session=3",
		"--out", out)
	text := strings.Join(strings.Fields(got.stdout), " ")
	if !strings.Contains(text, "3.3 minutes of class activity, which training lacked") || strings.Contains(got.stderr, "absent") {
		t.Error(got)
	}
	for file, want := range map[string]string{
		"results.csv": "ignored_false_share", "tables/ignored.csv": ",ana,activity,3.3",
		"plots/best-threshold.svg": "windows of activity", "plots/best-confidence.svg": "calibration error",
	} {
		if content, err := os.ReadFile(filepath.Join(out, file)); !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %q: %v", file, want, err)
		}
	}
}

func TestTheBenchmarkReadsSetsTogetherAndGivesTheirFalseCommands(t *testing.T) {
	data, folder := recordDay(t, "--brief"), t.TempDir()
	for _, session := range []string{"1.csv", "2.csv"} {
		if err := os.Rename(filepath.Join(data, "ana", session), filepath.Join(folder, session)); err != nil {
			t.Fatal(err)
		}
	}
	suite := writeFile(t, "suite.yaml", "configs: [commands]\nsets:\n"+
		"  - {name: day, data: 1.csv, with: 2.csv, protocol: session, ignore-class: activity}\n"+
		"  - {name: half, data: 1.csv, with: 3.csv}\n")
	got := succeed(t, "benchmark", suite, "--data-dir", folder, "--no-report")
	if !strings.Contains(got.stdout, "false/min") || !strings.Contains(got.stderr, "half is skipped: no 1.csv with 3.csv") {
		t.Error(got)
	}
}
