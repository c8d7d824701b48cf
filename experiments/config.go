// Package experiments evaluates grids of pipelines on a data set under a protocol,
// keeps finished cells in a run folder, and reproduces the four papers.
package experiments

import (
	"cmp"

	"myobench/datasets"
	"myobench/experiments/internal/disturb"
	"myobench/experiments/internal/papers"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/internal/axis"
	"myobench/internal/catalog"
	"myobench/models"
)

// Config describes an experiment. Each field holds what would be typed after the
// flag of the same name, and an empty field takes its default.
type Config struct {
	// Paper names a reproduction whose tables and figures are made from the results.
	Paper string `json:"paper,omitempty" yaml:"paper,omitempty"`

	// Data and Options say where the recordings came from, for the run folder.
	Data             string `json:"data" yaml:"data"`
	datasets.Options `yaml:",inline"`

	// The axes of the grid. Each takes alternatives separated by commas, and
	// durations also FROM:TO:STEP. The window "trial" gives one vector per trial.
	Filter   string `json:"filter" yaml:"filter"`
	Window   string `json:"window" yaml:"window"`
	Stride   string `json:"stride" yaml:"stride"`
	Features string `json:"features" yaml:"features"`
	Scale    string `json:"scale" yaml:"scale"`
	Adapt    string `json:"adapt" yaml:"adapt"`
	Reduce   string `json:"reduce" yaml:"reduce"`
	Model    string `json:"model" yaml:"model"`
	Post     string `json:"post" yaml:"post"`
	Protocol string `json:"protocol" yaml:"protocol"`
	// Detect is the axis of detectors. With one, a pipeline gives one command for each gesture, and Window is its wait.
	Detect string `json:"detect,omitempty" yaml:"detect,omitempty"`
	// The axes that vary the data. Method.Calibrations is one too.
	Channels    string `json:"channels,omitempty" yaml:"channels,omitempty"`
	TrainOn     string `json:"train-on,omitempty" yaml:"train-on,omitempty"`
	TestOn      string `json:"test-on,omitempty" yaml:"test-on,omitempty"`
	TrainTrials string `json:"train-trials,omitempty" yaml:"train-trials,omitempty"`
	Disturb     string `json:"disturb,omitempty" yaml:"disturb,omitempty"`

	// Plugins, unless nil, lets Model name a plugin. No file can set it.
	Plugins *models.Table `json:"-" yaml:"-"`

	Method `yaml:",inline"`

	// Audit says which leaking cells are also run on held-out trials and subjects:
	// "all", or the "best" window and stride of each pipeline.
	Audit string `json:"audit" yaml:"audit"`
	// RankBy is "balanced" if the best cell is chosen by balanced accuracy, or else "accuracy" or empty.
	RankBy string `json:"rank-by,omitempty" yaml:"rank-by,omitempty"`
	// Timing measures the time per decision of every cell.
	Timing bool `json:"timing,omitempty" yaml:"timing,omitempty"`
}

// Method holds the settings that all cells of a grid share and that shape their scores.
type Method struct {
	// Subjects, Sessions ("all" or "first"), Classes and Repetitions narrow the recordings. Classes also renames and
	// merges, as in "rest,wrist=flexion+extension".
	Subjects    string `json:"subjects,omitempty" yaml:"subjects,omitempty"`
	Sessions    string `json:"sessions" yaml:"sessions"`
	Classes     string `json:"classes,omitempty" yaml:"classes,omitempty"`
	Repetitions int    `json:"repetitions,omitempty" yaml:"repetitions,omitempty"`
	// Where keeps the trials whose factors have the given levels, as in "day=1-3" or "day=2:position=1+4".
	Where string `json:"where,omitempty" yaml:"where,omitempty"`
	// RestClass names the class that means no movement, if it is not called rest.
	RestClass string `json:"rest-class,omitempty" yaml:"rest-class,omitempty"`
	// IgnoreClass names the classes of ordinary activity, joined by +. Whatever they give in a test is false.
	IgnoreClass string `json:"ignore-class,omitempty" yaml:"ignore-class,omitempty"`
	// Wake names a gesture that gives no command, but lets the next one through. It may also be "none".
	Wake string `json:"wake,omitempty" yaml:"wake,omitempty"`
	// Confidence is "calibrated" on the training part, or "raw" as the model gives it. Either has it measured. If it is
	// empty, it is raw, and measured only for commands and with IgnoreClass.
	Confidence string `json:"confidence,omitempty" yaml:"confidence,omitempty"`
	// Unmarked makes unlabelled signal a class.
	Unmarked bool `json:"unmarked,omitempty" yaml:"unmarked,omitempty"`
	// CountSize is one Myo count in the unit of the recordings. It is detected if it is 0.
	CountSize float64 `json:"count-size,omitempty" yaml:"count-size,omitempty"`

	// Cut places the windows: "inside" trials, "sliding" over everything, in the
	// "middle" of each trial, or from BeforeCue before to AfterCue after each "cue".
	Cut       string `json:"cut" yaml:"cut"`
	BeforeCue string `json:"before-cue" yaml:"before-cue"`
	AfterCue  string `json:"after-cue" yaml:"after-cue"`
	// Trim drops the start of each trial.
	Trim string `json:"trim" yaml:"trim"`
	// Template makes a sequence model learn from this much of the start of each trial.
	Template string `json:"template" yaml:"template"`
	// Balance thins windows at random: "none", "unmarked" down to the mean of
	// the other classes, or all "training" classes down to the smallest.
	Balance string `json:"balance" yaml:"balance"`

	Split `yaml:",inline"`

	// AdaptFirst is the duration or percentage of each tested session that is adapted on and then not tested.
	AdaptFirst string `json:"adapt-first,omitempty" yaml:"adapt-first,omitempty"`
	// AdaptOn says what adaptation reads without AdaptFirst: the windows of the tested "trials", which is the default,
	// or the whole raw "session".
	AdaptOn string `json:"adapt-on,omitempty" yaml:"adapt-on,omitempty"`
	// Calibrate is the number of labelled repetitions taken from each tested session and then not tested.
	Calibrate int `json:"calibrate,omitempty" yaml:"calibrate,omitempty"`
	// Calibrations replaces Calibrate with alternatives, such as "0,1,2", which are all tested on what the largest
	// leaves. In files, it too has the key calibrate.
	Calibrations string `json:"calibrations,omitempty" yaml:"calibrations,omitempty"`

	// Score is "window", "trial" (its most frequent decision) or "event" (exactly one gesture a trial).
	Score         string `json:"score" yaml:"score"`
	ScoreTraining bool   `json:"score-training,omitempty" yaml:"score-training,omitempty"`
	// By lists the factors that each result is broken down by, as in "day" or "day,position".
	By string `json:"by,omitempty" yaml:"by,omitempty"`
	// Indices adds the separability and repeatability of each cell's features.
	Indices bool `json:"indices,omitempty" yaml:"indices,omitempty"`
	// Nested also estimates the accuracy of choosing the best cell.
	Nested bool   `json:"nested,omitempty" yaml:"nested,omitempty"`
	Seed   uint64 `json:"seed" yaml:"seed"`
}

// Split holds the settings of the protocols.
type Split = split.Settings

// WithDefaults returns c with each empty field set to its default. With TrainOn or TestOn, that of Protocol is session.
func (c Config) WithDefaults() Config {
	if c.TrainOn != "" || c.TestOn != "" {
		c.Protocol = cmp.Or(c.Protocol, "session")
	}
	c.settleCalibrations()
	for _, a := range axis.All {
		typed := a.Typed(&c)
		*typed = cmp.Or(*typed, a.Default)
	}
	for field, value := range map[*string]string{
		&c.Sessions: "all", &c.Cut: "inside", &c.BeforeCue: "1s", &c.AfterCue: "4s", &c.Trim: "0s", &c.Template: "0s",
		&c.Balance: "none", &c.Score: "window", &c.Audit: "all",
	} {
		*field = cmp.Or(*field, value)
	}
	return c
}

// Check finds the mistakes in c before anything runs. With nil data, it finds those that need not wait for it to load.
func (c Config) Check(data *datasets.Dataset) (err error) {
	if data == nil {
		_, err = newPlan(c, 0)
	} else {
		_, _, err = openStudy(data, c)
	}
	return err
}

// Choices lists the words that each closed setting accepts, by flag name.
func Choices() map[string][]string {
	return map[string][]string{
		"sessions":   {"all", "first"},
		"cut":        catalog.Names(study.Cuts.Infos()),
		"balance":    {"none", "unmarked", "training"},
		"score":      catalog.Names(score.Rules.Infos()),
		"rank-by":    {"accuracy", "balanced"},
		"adapt-on":   {"trials", "session"},
		"confidence": {"raw", "calibrated"},
		"audit":      {"all", "best"},
	}
}

// Protocols describes the ways to split recordings into training and test.
func Protocols() []catalog.Info { return split.Protocols.Infos() }

// Disturbances describes the ways to spoil the tested signal.
func Disturbances() []catalog.Info { return disturb.Table.Infos() }

// Papers describes the reproductions. Each has a built-in config of the same name.
func Papers() []catalog.Info { return papers.Table.Infos() }
