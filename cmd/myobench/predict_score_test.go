package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func expectMentions(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%s", want, text)
		}
	}
}

func TestPredictEndsWithTheScoreOfTheSelectedTrials(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	succeed(t, "train", "--data", "synthetic", "--subjects", "1", "--stride", "200ms", "--features", "zc", "--out", model)
	lines, stderr := predictions(t, "--model", model, "--data", "synthetic", "--where", "subject=2+3:session=2")
	right, tested := map[string]float64{}, map[string]float64{}
	for _, line := range lines {
		if line.Session != "2" {
			t.Fatalf("%+v is not selected", line)
		}
		if line.Label != "" {
			tested[line.Subject]++
		}
		if *line.Decision == line.Label {
			right[line.Subject]++
		}
	}
	two, three := 100*right["02"]/tested["02"], 100*right["03"]/tested["03"]
	expectMentions(t, stderr, "(synthetic) where subject=2+3:session=2",
		fmt.Sprintf(": %.1f%% of %g labelled windows", (two+three)/2, tested["02"]+tested["03"]),
		fmt.Sprintf("with %.1f%%\n", min(two, three)))
	refuse(t, "session", "predict", "--model", model, "--data", "synthetic", "--where", "session=9")
	refuse(t, "--where", "predict", "--model", model, "--device", "sim", "--where", "session=1")
}

func TestPredictScoresCommandsAsRunDoes(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	// A strict detector misses some gestures.
	settings := []string{"commands", "--data", "synthetic-brief", "--subjects", "1", "--detect", "burst:tolerance=0.3"}
	succeed(t, slices.Concat([]string{"train"}, settings, []string{"--sessions", "first", "--out", model})...)
	want := resultsOf(t, slices.Concat([]string{"run"}, settings, []string{"--protocol", "session", "--no-report"})...).Results[0]
	_, stderr := predictions(t, "--model", model, "--data", "synthetic-brief", "--where", "subject=1:session=2")
	expectMentions(t, stderr, fmt.Sprintf(": %.1f%% of %d gestures, with %d false", 100*want.Accuracy, want.Tested, want.Events.False))
	if want.Accuracy == 0 || want.Accuracy == 1 {
		t.Errorf("an accuracy of %g shows little", want.Accuracy)
	}
}

func TestPredictWarnsOfAScoreOnWhatWasLearned(t *testing.T) {
	model, data := trainOnSimulated(t)
	_, stderr := predictions(t, "--model", model, "--data", data)
	expectMentions(t, stderr, "may flatter")
	next := recordSimulated(t, t.TempDir(), "--gestures", "rest,point,wave", "--reps", "2").Path
	_, stderr = predictions(t, "--model", model, "--data", next)
	expectMentions(t, stderr, "no class wave", "Accuracy on")
	if strings.Contains(stderr, "may flatter") {
		t.Errorf("a new recording is taken for a known one:\n%s", stderr)
	}
	today := filepath.Join(t.TempDir(), "today.json")
	succeed(t, "calibrate", "--model", model, "--data", next, "--out", today)
	_, stderr = predictions(t, "--model", today, "--data", next)
	expectMentions(t, stderr, "has learned from")
}

func TestAModelOfSomeChannelsTakesAllOrJustThose(t *testing.T) {
	model, data := trainOnSimulated(t, "--channels", "1+3+5+7")
	live, _ := predictions(t, "--model", model, "--device", "sim", "--speed", "1e6", "--duration", "8s")
	expectMostlyRight(t, live, 4)
	four, today := []string{"--data", data, "--emg-columns", "emg1,emg3,emg5,emg7"}, filepath.Join(t.TempDir(), "today.json")
	succeed(t, append([]string{"calibrate", "--model", model, "--out", today}, four...)...)
	whole, _ := predictions(t, "--model", today, "--data", data)
	narrow, stderr := predictions(t, append([]string{"--model", today}, four...)...)
	expectMentions(t, stderr, "channels 1+3+5+7 of 8")
	expectMostlyRight(t, whole, 4)
	if !slices.EqualFunc(whole, narrow, func(a, b prediction) bool { return a.Confidence == b.Confidence }) {
		t.Error("the four channels alone give other decisions")
	}
	refuse(t, "channels 1+3+5+7 of 8", "predict", "--model", model, "--data", data, "--emg-columns", "emg1,emg3")
}

func TestCommandsTakeSomeChannelsAndSomeFeatures(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	trained := succeed(t, "train", "commands", "--data", "synthetic-brief", "--where", "subject=1:session=1",
		"--channels", "1+3+5+7", "--adapt", "track", "--features", "skewness+burst", "--reduce", "forward:features=1",
		"--out", model)
	expectMentions(t, trained.stderr, "chose the features burst\n")
	lines, _ := predictions(t, "--model", model, "--data", "synthetic-brief", "--where", "subject=1:session=2")
	expectMostlyRight(t, lines, 5)
}
