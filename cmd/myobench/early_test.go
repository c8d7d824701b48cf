package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"myobench/internal/testing/testenv"
)

// realCommands returns the spelling of a run of commands on real recordings. With two waits, neither is run again at
// shorter ones.
func realCommands(data, flags string) []string {
	return append(strings.Fields("sweep commands --window 200ms,950ms --no-report "+flags), "--data", data)
}

func TestCommandsAreRightAndQuickOnRealRecordings(t *testing.T) {
	for file, least := range map[string]float64{"myodisco.zip": 0.92, "myo-readings.zip": 0.85} {
		got := resultsOf(t, realCommands(testenv.Data(t, file), "--protocol session")...).Results[1]
		if got.Accuracy < least || got.Events.DelayMS > 550 || got.Events.FalsePerMinute > 0.4 || !got.Confidence.Calibrated {
			t.Errorf("%s: accuracy %.3f, %+v", file, got.Accuracy, got.Events)
		}
	}
}

func TestTheDetectorOfReleasedConfigsKeepsItsFiguresOnRealRecordings(t *testing.T) {
	for file, least := range map[string]int{"myodisco.zip": 1130, "myo-readings.zip": 860} {
		line := realCommands(testenv.Data(t, file), "--protocol session --detect burst --adapt none")
		got := resultsOf(t, line...).Results[1]
		if got.Events.Right < least || got.Events.FalsePerMinute > 0.3 || got.Confidence.Calibrated {
			t.Errorf("%s: %+v", file, got.Events)
		}
	}
}

func TestCommandsStayQuietInRealDailyActivity(t *testing.T) {
	both := t.TempDir()
	for _, file := range []string{"myodisco.zip", "daily-activity.zip"} {
		content, err := os.ReadFile(testenv.Data(t, file))
		if err != nil {
			t.Fatal(err)
		}
		put(t, filepath.Join(both, file), string(content))
	}
	for flags, most := range map[string]float64{
		"--train-on session=day1 --test-on session=day2+everyday*":                3,
		"--train-on session=day1+everyday1 --test-on session=day2+everyday2":      1,
		"--train-on session=day1 --test-on session=day2+everyday* --wake flexion": 0.05,
	} {
		got := resultsOf(t, realCommands(both, "--ignore-class activity "+flags)...).Results[1]
		if got.Ignored == nil {
			t.Fatalf("%s: no activity was tested", flags)
		}
		if got.Ignored.Rate() > most || got.Accuracy < 0.89 {
			t.Errorf("%s: %.2f false commands a minute, and accuracy %.3f", flags, got.Ignored.Rate(), got.Accuracy)
		}
	}
}
