package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"myobench/cmd/myobench/internal/settings"
	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/catalog"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// addExperimentFlags adds one flag for each field of config, and returns them as a set of their own.
func addExperimentFlags(cmd *cobra.Command, config *experiments.Config) *pflag.FlagSet {
	*config = config.WithDefaults()
	flags := pflag.NewFlagSet("experiment", pflag.ContinueOnError)
	flags.SortFlags, cmd.Flags().SortFlags = false, false
	text := func(value *string, name, help string) { flags.StringVar(value, name, *value, help) }

	pathVar(flags, readsInput, &config.Data, "data", "the recordings: a file, folder or zip, a fetched set, synthetic or synthetic-brief")
	addAxes := func(belongs func(axis.Axis) bool) {
		for _, a := range seq.Filter(axis.All, belongs) {
			text(a.Typed(config), a.Flag, a.Help)
		}
	}
	addAxes(func(a axis.Axis) bool { return a.Everyday })
	config.Protocol = "" // Its default depends on other flags.
	flags.Lookup("protocol").Usage = "the split: " + strings.Join(catalog.Names(experiments.Protocols()), ", ") + "; random leaks"

	done := group(flags, stagesGroup)
	addAxes(func(a axis.Axis) bool { return !a.Everyday && a.Role == axis.Pipeline })
	text(&config.Confidence, "confidence", "raw, or calibrated on held-out training trials; either has it measured")
	text(&config.Wake, "wake", "a gesture that gives no command, but lets the next one through within 3 s")
	done()

	done = group(flags, splitGroup)
	flags.IntVar(&config.Folds, "folds", 0, "number of folds (default: 5, or one a subject)")
	text(&config.TrainSubjects, "train-subjects", "subjects to train on, such as 1-24")
	text(&config.TestSubjects, "test-subjects", "subjects to test on, such as 31-36")
	text(&config.TestRepetitions, "test-repetitions", "protocol repetition: test on these, such as 2,5, and train on the others")
	flags.Var(settings.Share{Value: &config.TestShare}, "test-share", "random protocols: hold out this share in place of folds")
	flags.Var(settings.Share{Value: &config.TrainShare}, "train-share", "with --test-share: train on this share (default: the rest)")
	flags.IntVar(&config.Draws, "draws", 0, "with --test-share: repeat the split this many times")
	flags.IntVar(&config.TrialsPerClass, "trials-per-class", 0, "random-trial: draw only this many trials of each class")
	text(&config.AdaptFirst, "adapt-first", "adapt on the first 30s or 50% of each tested session, and test the rest")
	text(&config.AdaptOn, "adapt-on", "adapt on the whole raw session, or on the windows of the tested trials (the default)")
	config.Calibrations = "0"
	addAxes(func(a axis.Axis) bool { return a.Study && a.Role != axis.Pipeline })
	done()

	done = group(flags, selectionGroup)
	text(&config.Subjects, "subjects", "use only these subjects, such as 1-18 or ana,ben")
	text(&config.Sessions, "sessions", "all, or each subject's first")
	text(&config.Where, "where", "use only the trials with these levels of a factor, such as day=1-3 or day=2:position=1+4")
	text(&config.Classes, "classes", "use only these classes; wrist=flexion+extension renames and merges")
	flags.IntVar(&config.Repetitions, "repetitions", 0, "use only each subject's first N trials of a class")
	text(&config.RestClass, "rest-class", "the class that means no movement, if it is not called rest")
	text(&config.IgnoreClass, "ignore-class", "the classes of ordinary activity, joined by +: they must give nothing")
	flags.BoolVar(&config.Unmarked, "unmarked", false, "make unlabelled signal a class")
	text(&config.Cut, "cut", "where windows lie: inside trials, sliding (majority label), middle, or cue")
	text(&config.Trim, "trim", "drop this much reaction time from the start of each trial")
	text(&config.BeforeCue, "before-cue", "with --cut cue: start this long before each trial does")
	text(&config.AfterCue, "after-cue", "with --cut cue: end this long after each trial starts")
	text(&config.Template, "template", "knn-dtw learns from this much of each trial's start, not from windows")
	text(&config.Balance, "balance", "thin classes: none, unmarked (to the others' mean) or training (to the smallest)")
	done()

	done = group(flags, scoringGroup)
	text(&config.Score, "score", "score each window, each trial by majority, or each trial as one event")
	text(&config.By, "by", "also score each level of these factors, such as day")
	text(&config.RankBy, "rank-by", "what the best cell and --min-accuracy go by: accuracy (the default) or balanced")
	flags.BoolVar(&config.ScoreTraining, "score-training", false, "also score the training windows")
	flags.BoolVar(&config.Indices, "indices", false, "also give the separability and repeatability of the features")
	flags.BoolVar(&config.Nested, "nested", false, "also estimate the best cell's accuracy without the optimism of choosing it")
	text(&config.Audit, "audit", "which leaking cells to rerun without the leak: all, or each pipeline's best")
	flags.BoolVar(&config.Timing, "timing", false, "measure the time per decision")
	done()

	flags.Uint64Var(&config.Seed, "seed", 0, "seed of every random choice")
	text(&config.Paper, "paper", "add this paper's tables and figures")
	addLoadFlags(flags, &config.Options)
	addCountSizeFlag(flags, &config.CountSize)

	cmd.Flags().AddFlagSet(flags)
	hideFlags(cmd, "paper")
	completeExperimentFlags(cmd)
	return flags
}

// hideEvaluationFlags is for commands that test nothing.
func hideEvaluationFlags(cmd *cobra.Command) {
	hideFlags(cmd, splitGroup, scoringGroup, "protocol", "before-cue", "after-cue")
}

// loadExperiment gives config its plugins, and checks it before it spends time on reading the recordings.
func loadExperiment(cmd *cobra.Command, config *experiments.Config) (_ *datasets.Dataset, err error) {
	if config.Plugins, err = pluginTable(cmd); err != nil {
		return nil, err
	}
	if err := config.Check(nil); err != nil {
		return nil, err
	}
	if config.Data == "" {
		return nil, usage.Errorf("no recordings: add --data with a file, folder or zip, or try --data synthetic")
	}
	return loadData(cmd, config.Data, config.Options)
}
