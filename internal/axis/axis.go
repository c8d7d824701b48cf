// Package axis is the one table of the settings that a grid can vary. Flags, defaults, the grid, the keys by which
// cells share work, the names of cells, CSV columns, the report's filters and its plots all follow from it.
package axis

import "strings"

// Level is a step in the evaluation of a cell. Cells share the work of a level if they differ only on axes of later
// ones.
type Level int

// The levels, in the order of the work. An axis that names none has the first, and so shares nothing.
const (
	// Signal filters the recordings, and Features cuts and describes them.
	Signal Level = iota
	Features
	// Preparation splits them, and fits the stages before the model in each fold.
	Preparation
	Fit
	// Testing meets the tested signal with a fitted model.
	Testing
	// Decisions processes what the model decided.
	Decisions
)

// Role says what the alternatives of an axis change.
type Role int

// The roles. Only a Pipeline can be chosen for its accuracy, and cells that differ on a Test are not comparable.
const (
	Pipeline Role = iota
	// Training changes what is learned from, and leaves the test as it is.
	Training
	Test
)

// Axis is one setting that takes alternatives.
type Axis struct {
	// Flag is also the key in a config, and, with _ for -, in JSON and CSV.
	Flag string
	// Field names its field in experiments.Config and in results.Cell, and in pipeline.Config if it is a stage of the
	// pipeline. ConfigField, if set, replaces it in experiments.Config.
	Field, ConfigField string
	Default, Help      string
	Level              Level
	Role               Role
	// Study is set if it varies the data. It is then empty in the cells of an experiment that does not use it.
	Study bool
	// Duration is set if it takes durations and ranges of them. In a cell, its field and key then end in MS and _ms.
	// Zero is the word, if any, for no duration, and ZeroLabel how a report shows that.
	Duration        bool
	Zero, ZeroLabel string
	// Plain is the value that goes without saying, if that is not none.
	Plain string
	// Phrase, if set, is what a value adds to the end of a cell's name. Otherwise the value stands by itself.
	Phrase func(value string) string
	// Always gives it a column in every CSV file. Any other axis has one only in the runs that use it.
	Always bool
	// Everyday lists its flag first in the help. List is the kind, in myobench list, of the names that it takes, and
	// Words are those if it has none.
	Everyday bool
	List     string
	Words    []string
}

// All lists the axes. In a grid, the last changes fastest.
var All = []Axis{
	{
		Flag: "filter", Field: "Filter", Default: "none", Level: Signal, Always: true, List: "filters",
		Help: "filters joined by +, such as highpass:hz=20+notch:hz=50",
	},
	{
		Flag: "detect", Field: "Detect", Level: Features, List: "detectors",
		Help: "burst gives one command for each gesture; --window is then the wait after its onset",
	},
	{
		Flag: "window", Field: "Window", Default: "200ms", Level: Features, Always: true, Everyday: true,
		Duration: true, Zero: "trial", ZeroLabel: "whole trial",
		Help: "window length, such as 200ms; or trial, for one vector a trial",
	},
	{
		Flag: "stride", Field: "Stride", Default: "50ms", Level: Features, Always: true, Everyday: true,
		Duration: true, ZeroLabel: "none",
		Help: "step between windows",
	},
	{
		Flag: "features", Field: "Features", Default: "hudgins", Level: Features, Always: true, Everyday: true, List: "features",
		Help: "features or sets joined by +; each is every single feature in turn",
	},
	{
		Flag: "scale", Field: "Scale", Default: "standard", Level: Preparation, Always: true, Words: []string{"standard", "none"},
		Plain: "standard", Phrase: func(string) string { return "unscaled" },
		Help: "standard or none",
	},
	{
		Flag: "adapt", Field: "Adapt", Default: "none", Level: Preparation, Always: true, List: "adaptations",
		Help: "adaptation to the tested session; steps joined by +",
	},
	{
		Flag: "reduce", Field: "Reduce", Default: "none", Level: Preparation, Always: true, List: "reductions",
		Help: "none, pca, lda, nca, forward:features=N or forward:channels=N",
	},
	{
		Flag: "model", Field: "Model", Default: "lda", Level: Fit, Always: true, Everyday: true, List: "models",
		Help: "classifier and settings, such as svm:c=10; svm:c=1/10/100 tunes c",
	},
	{
		Flag: "post", Field: "Post", Default: "none", Level: Decisions, Always: true, List: "post-processing",
		Help: "post-processing joined by +, such as reject+vote:n=5",
	},
	{
		Flag: "protocol", Field: "Protocol", Default: "repetition", Level: Preparation, Always: true, Everyday: true, List: "protocols",
		Role: Test, Phrase: phrase("by %"),
		Help: "how trials are split into training and test",
	},
	{
		Flag: "channels", Field: "Channels", Level: Features, Study: true, Phrase: phrase("on channels %"),
		Words: []string{"all", "any"},
		Help:  "EMG channels, such as 1+3+5+7, 1-4 or all; any:n=3 is each set of three, and any every set",
	},
	{
		Flag: "train-on", Field: "TrainOn", Level: Preparation, Role: Training, Study: true,
		Phrase: phrase("trained on %"),
		Help:   "train only on these trials, such as day=1-3",
	},
	{
		Flag: "test-on", Field: "TestOn", Level: Preparation, Role: Test, Study: true, Phrase: phrase("tested on %"),
		Help: "test only on these trials, such as day=6-10",
	},
	{
		Flag: "train-trials", Field: "TrainTrials", Level: Preparation, Role: Training, Study: true,
		Phrase: phrase("with % trials a class"),
		Help:   "train on each subject's first N training trials of a class, or on all",
	},
	{
		Flag: "calibrate", Field: "Calibrate", ConfigField: "Calibrations", Level: Testing, Role: Training, Study: true,
		Phrase: phrase("calibrated on %"),
		Help:   "learn from the first N repetitions of each tested session, and test the rest",
	},
	{
		Flag: "disturb", Field: "Disturb", Level: Testing, Role: Test, Study: true, List: "disturbances",
		Phrase: phrase("disturbed by %"),
		Help:   "spoil the tested signal, such as dead:channel=3 or noise:snr=10",
	},
}

// phrase returns a Phrase that puts the value in the place of the % in text.
func phrase(text string) func(string) string {
	return func(value string) string { return strings.Replace(text, "%", value, 1) }
}
