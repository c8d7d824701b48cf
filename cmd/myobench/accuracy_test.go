package main

import (
	"strings"
	"testing"

	"myobench/internal/testing/testenv"
)

// The built-in configs must do at least as well as simple recipes do, and live within two points of what docs/accuracy.md says.
func TestBuiltInConfigsReachTheirFloors(t *testing.T) {
	const uci, myoReadings = "uci-emg-gestures.zip", "myo-readings.zip"
	for _, c := range []struct {
		file, args         string
		accuracy, balanced float64
	}{
		{uci, "recommended --protocol session", 0.944, 0},
		{uci, "recommended --protocol subject", 0.819, 0},
		{myoReadings, "recommended --protocol session", 0, 0.743},
		{"electrode-shift.zip", "live --protocol session", 0.935, 0},
		{"long-term.zip", "live --protocol session", 0.8, 0},
		// A dead sensor must cost little.
		{"electrode-shift.zip", "live --protocol session --disturb dead:channel=3", 0.915, 0},
		{"electrode-shift.zip", "live --protocol session --disturb dead:channel=6:as=noise", 0.915, 0},
		{"myodisco.zip", "commands --adapt track --protocol session --disturb dead:channel=3", 0.905, 0},
		{uci, "live --protocol session", 0.95, 0},
		// Close classes must not draw each other out of place.
		{"ninapro-db5.zip", "live --subjects 1 --test-repetitions 2,5", 0.82, 0.78},
		// Its values are not counts.
		{"long-term.zip", "recommended --protocol session", 0.72, 0},
		{uci, "adaptive --protocol subject", 0.94, 0},
		{uci, "adaptive --protocol subject --window 1s --train-subjects 1-24 --test-subjects 31-36", 0.969, 0},
		// Adapting on raw signal and freezing, and calibrating, must each be far better than doing neither.
		{uci, "adaptive --protocol subject --folds 4 --adapt-first 50%", 0.89, 0},
		{uci, "recommended --protocol subject --folds 4 --calibrate 1", 0.93, 0},
		// Calibration must help the gestures without giving rest, which is most of this set, away.
		{myoReadings, "recommended --protocol session --calibrate 1", 0.8, 0.83},
	} {
		t.Run(c.args+" on "+c.file, func(t *testing.T) {
			args := append([]string{"run", "--no-report", "--data", testenv.Data(t, c.file)}, strings.Fields(c.args)...)
			if got := resultsOf(t, args...).Results[0]; got.Accuracy < c.accuracy || got.BalancedAccuracy < c.balanced {
				t.Errorf("accuracy %.4f and balanced accuracy %.4f, want at least %v and %v", got.Accuracy, got.BalancedAccuracy, c.accuracy, c.balanced)
			}
		})
	}
}
