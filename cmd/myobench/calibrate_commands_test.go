package main

import (
	"strings"
	"testing"
)

func TestEveryCalibrationOfCommandsIsTestedOnTheSameTrials(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "sweep commands --data synthetic-brief --subjects 1 --detect early:examples=100 --protocol session " +
		"--window 200ms,600ms --calibrate 0,1 --no-report"
	for _, r := range resultsOf(t, strings.Fields(line)...).Results {
		if r.Tested != 20 {
			t.Errorf("--calibrate %s tests %d trials, want the 20 that one repetition leaves", r.Calibrate, r.Tested)
		}
	}
}
