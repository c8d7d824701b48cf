package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/internal/testing/testenv"
)

// sessionsWithDeadChannel writes two synthetic sessions as files of a folder. Channel 3 is dead in the one named.
func sessionsWithDeadChannel(t *testing.T, dead string) (folder string) {
	t.Helper()
	folder = t.TempDir()
	set := datasets.Synthetic(datasets.SyntheticOptions{Seed: 1, Subjects: 1, Sessions: 1, Repetitions: 4})
	r := set.Recordings[0]
	for i, trials := range slices.Collect(slices.Chunk(r.Trials, len(r.Trials)/2))[:2] {
		session := fmt.Sprint(i + 1)
		var text strings.Builder
		text.WriteString("subject,session,label,emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8\n")
		for _, trial := range trials {
			end := trial.End - (trial.End-trial.Start)%10 // Whole strides give run the windows of predict.
			for frame := range slices.Chunk(slices.Clone(r.Samples[8*trial.Start:8*end]), 8) {
				if session == dead {
					frame[2] = 0
				}
				values := strings.ReplaceAll(strings.Trim(fmt.Sprint(frame), "[]"), " ", ",")
				fmt.Fprintf(&text, "a,%s,%s,%s\n", session, set.Classes[trial.Class], values)
			}
		}
		if err := os.WriteFile(filepath.Join(folder, session+".csv"), []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestRunTrainAndPredictAgreeOnADeadSensor(t *testing.T) {
	for dead, wants := range map[string][2]string{
		"1": {"the model will always do without channel 3", "channel 3 had failed in training"},
		"2": {"", "channel 3 is flat, and is done without from 0.4 s"},
	} {
		folder, model := sessionsWithDeadChannel(t, dead), filepath.Join(t.TempDir(), "model.json")
		run := resultsOf(t, "run", "recommended", "--data", folder, "--protocol", "session", "--no-report")
		expectMentions(t, strings.Join(run.Warnings, "\n"), "channel 3 is flat, and is done without in", "session "+dead)
		trained := succeed(t, "train", "recommended", "--data", filepath.Join(folder, "1.csv"), "--out", model)
		lines, stderr := predictions(t, "--model", model, "--data", filepath.Join(folder, "2.csv"))
		expectMentions(t, trained.stderr, wants[0])
		expectMentions(t, stderr, wants[1])
		share, _ := agreement(lines)
		if share < 0.85 || fmt.Sprintf("%.3f", share) != fmt.Sprintf("%.3f", run.Results[0].Accuracy) {
			t.Errorf("dead in session %s: predict gets %.4f, and run %.4f", dead, share, run.Results[0].Accuracy)
		}
		if !slices.Equal(lines[len(lines)-1].Without, []int{3}) || (lines[0].Without != nil) != (dead == "1") {
			t.Errorf("dead in session %s: without %v, and then %v", dead, lines[0].Without, lines[len(lines)-1].Without)
		}
	}
}

func TestEveryKindOfDeadSensorIsNamedAndSurvived(t *testing.T) {
	for kind, symptom := range map[string]string{
		"flat": "is flat", "noise": "gives only a faint noise", "saturated": "is saturated", "hum:hz=60": "hums",
	} {
		run := resultsOf(t, "run", "live", "--data", sessionsWithDeadChannel(t, ""), "--protocol", "session",
			"--no-report", "--disturb", "dead:channel=3:as="+kind)
		expectMentions(t, strings.Join(run.Warnings, "\n"), "channel 3 "+symptom)
		if run.Results[0].Accuracy < 0.8 {
			t.Errorf("%s: accuracy %.2f", kind, run.Results[0].Accuracy)
		}
	}
}

func TestRealSensorsRaiseNoAlarm(t *testing.T) {
	for _, file := range []string{"electrode-shift.zip", "myodisco.zip", "uci-emg-gestures.zip", "ninapro-db5.zip"} {
		trained := succeed(t, "train", "--data", testenv.Data(t, file), "--stride", "1s", "--features", "mav",
			"--out", filepath.Join(t.TempDir(), "model.json"))
		if strings.Contains(trained.stderr, "done without") {
			t.Errorf("%s: %s", file, trained.stderr)
		}
	}
}

func TestAPapersMethodTakesAFailedSensorAsItIs(t *testing.T) {
	folder := sessionsWithDeadChannel(t, "1")
	got := succeed(t, "reproduce", "svm-360", "--data", folder, "--features", "rms", "--draws", "2", "--no-report")
	if strings.Contains(got.stderr+got.stdout, "done without") {
		t.Errorf("the reproduction has mended the signal: %s", got.stderr)
	}
}
