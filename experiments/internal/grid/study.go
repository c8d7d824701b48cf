package grid

import (
	"cmp"
	"strconv"
	"strings"

	"myobench/experiments/internal/disturb"
	"myobench/experiments/internal/study"
	"myobench/internal/usage"
)

// resolveStudy checks the values on the axes of a study, gives them their canonical spelling, and hands the split those
// that concern it.
func resolveStudy(c *Cell) error {
	trainOn, errTrain := study.ParseSelector("train-on", c.TrainOn)
	testOn, errTest := study.ParseSelector("test-on", c.TestOn)
	chain, errDisturb := disturb.Parse(c.Disturb)
	c.TrainOn, c.TestOn = trainOn.String(), testOn.String()
	c.Split.TrainOn, c.Split.TestOn = c.TrainOn, c.TestOn
	if c.Disturb != "" {
		c.Disturb = chain.String()
	}
	if strings.EqualFold(c.TrainTrials, "all") {
		c.TrainTrials = "all"
	} else if !respell(&c.TrainTrials, 1) {
		return usage.Errorf("--train-trials %s: type numbers from 1, or all, such as 1,2,5,all", c.TrainTrials)
	}
	if !respell(&c.Calibrate, 0) {
		return usage.Errorf("--calibrate %s: type numbers of repetitions, such as 1 or 0,1,2", c.Calibrate)
	}
	c.Split.TrainTrials, _ = strconv.Atoi(c.TrainTrials) // Anything else stands for all, which is 0.
	return cmp.Or(errTrain, errTest, errDisturb)
}

// respell reports whether text is empty or a whole number from least, which it then spells canonically.
func respell(text *string, least int) bool {
	number, err := strconv.Atoi(*text)
	if err != nil || number < least {
		return *text == ""
	}
	*text = strconv.Itoa(number)
	return true
}

// Calibration returns the repetitions that the cell calibrates on, or otherwise if that is no axis of its grid.
func (c Cell) Calibration(otherwise int) int {
	repetitions, err := strconv.Atoi(c.Calibrate)
	if err != nil {
		return otherwise
	}
	return repetitions
}

// Disturbance returns what spoils the cell's tested signal.
func (c Cell) Disturbance() disturb.Chain {
	chain, _ := disturb.Parse(c.Disturb) // The cell has been resolved.
	return chain
}
