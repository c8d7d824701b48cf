package results

import (
	"fmt"
	"strconv"
	"strings"

	"myobench/internal/axis"
)

// Cell is one point of a grid. WindowMS and StrideMS are 0 if each whole trial gives one vector.
type Cell struct {
	WindowMS float64 `json:"window_ms"`
	StrideMS float64 `json:"stride_ms"`
	Filter   string  `json:"filter"`
	Features string  `json:"features"`
	Scale    string  `json:"scale"`
	Adapt    string  `json:"adapt"`
	Reduce   string  `json:"reduce"`
	Model    string  `json:"model"`
	Post     string  `json:"post"`
	Protocol string  `json:"protocol"`
	// Detect is empty unless the cell gives commands.
	Detect string `json:"detect,omitempty"`

	// The axes of a study vary the data. Each is empty unless the experiment uses it.

	// Channels lists the EMG channels in use, counted from 1, as in "1+3+5+7". It never holds a range or a word.
	Channels string `json:"channels,omitempty"`
	// TrainOn and TestOn are the selectors of the two sides.
	TrainOn string `json:"train_on,omitempty"`
	TestOn  string `json:"test_on,omitempty"`
	// TrainTrials is a number, or "all".
	TrainTrials string `json:"train_trials,omitempty"`
	// Calibrate is a number of repetitions. It is set only if the experiment has several; Result.Uses always tells.
	Calibrate string `json:"calibrate,omitempty"`
	// Disturb spoils the tested signal, as in "noise:snr=10", or is "none".
	Disturb string `json:"disturb,omitempty"`
}

// Study says how the cell varies the data, as in "trained on day=1, tested on day=2". It is empty if it does not.
func (c Cell) Study() string {
	var parts []string
	for _, a := range axis.All {
		if a.Study && a.Says(a.Of(&c)) {
			parts = append(parts, a.Phrase(a.Of(&c)))
		}
	}
	return strings.Join(parts, ", ")
}

// Design names the protocol, and after it any Study.
func (c Cell) Design() string { return strings.TrimSuffix(c.Protocol+", "+c.Study(), ", ") }

// Test returns the cell less all that has no bearing on what is tested. Accuracies can be ranked and paired only among
// cells for which it is equal.
func (c Cell) Test() Cell {
	test := c.only(func(a axis.Axis) bool { return a.Role == axis.Test })
	if c.Protocol == "session" && c.TestOn == "" { // What is not trained on is tested.
		test.TrainOn = c.TrainOn
	}
	return test
}

// TestedOn is Test less the protocol. It is the zero Cell unless a study selects or disturbs the tested trials.
func (c Cell) TestedOn() Cell {
	test := c.Test()
	test.Protocol = ""
	return test
}

// Data returns the cell less its pipeline: what it trains on, and what it tests.
func (c Cell) Data() Cell {
	return c.only(func(a axis.Axis) bool { return a.Role != axis.Pipeline })
}

func (c Cell) only(keep func(axis.Axis) bool) Cell {
	for _, a := range axis.All {
		if !keep(a) {
			a.Clear(&c)
		}
	}
	return c
}

// ChannelList returns the numbers in Channels, or nil.
func (c Cell) ChannelList() (channels []int) {
	for item := range strings.SplitSeq(c.Channels, "+") {
		number, err := strconv.Atoi(item)
		if err == nil {
			channels = append(channels, number)
		}
	}
	return channels
}

// String names the cell in messages.
func (c Cell) String() string {
	parts := []string{"whole trials"}
	if c.WindowMS > 0 {
		parts[0] = fmt.Sprintf("%gms/%gms", c.WindowMS, c.StrideMS)
	}
	var phrases []string
	for _, a := range axis.All {
		value := a.Of(&c)
		switch {
		case a.Duration || !a.Says(value):
		case a.Phrase == nil:
			parts = append(parts, value)
		default:
			phrases = append(phrases, a.Phrase(value))
		}
	}
	return strings.Join(append(parts, phrases...), " ")
}
