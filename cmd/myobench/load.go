package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"myobench/datasets"
)

// addLoadFlags adds the flags that say how to read recordings.
func addLoadFlags(flags *pflag.FlagSet, options *datasets.Options) {
	defer group(flags, loadGroup)()
	flags.StringVar(&options.Pattern, "pattern", "",
		"what the file names say, such as 'S{subject}/{class}[_{rep}].csv | !old/' (default: inferred)")
	flags.StringVar(&options.LabelsFrom, "labels-from", "",
		"the file beside each recording with a label for each sample, or timed cues or intervals, such as '*_events.tsv'")
	flags.StringVar(&options.Events, "events", "",
		"the column whose rare marks each start a trial, such as marker or pulse:every=2:classes=fist+open, or none")
	flags.Float64Var(&options.Rate, "rate", 0, "sampling rate in Hz (default: measured, or 200 without a time column)")
	flags.BoolVar(&options.Strict, "strict", false, "make a damaged row or an empty file an error, not a warning")
	flags.StringVar(&options.Variable, "variable", "", "the signal in a .mat, .npz or JSON file, such as take.emg, or a workbook's sheet (default: detected)")
	flags.StringVar(&options.EMGColumns, "emg-columns", "", "the channels by name or position from 1, such as 2-9 (default: detected)")
	flags.IntVar(&options.SamplesPerRow, "samples-per-row", 0, "each row holds this many consecutive samples of all channels (default: detected)")
	flags.BoolVar(&options.Transpose, "transpose", false, "each row is a channel, and each column a sample")
	column := func(value *string, role string) {
		flags.StringVar(value, role+"-column", "", "name or position of the "+role+" column, or none (default: detected)")
	}
	column(&options.TimeColumn, "time")
	column(&options.LabelColumn, "label")
	column(&options.SubjectColumn, "subject")
	column(&options.SessionColumn, "session")
	column(&options.TrialColumn, "trial")
	flags.StringVar(&options.FactorColumns, "factor-columns", "",
		"names or positions of the columns that are further factors, such as day,posture")
	flags.StringVar(&options.TimeUnit, "time-unit", "", "unit of the time column: s, ms, us or ns (default: detected)")
	flags.StringVar(&options.UnmarkedLabel, "unmarked-label", "", "a label that means no label, such as 0")
	flags.StringVar(&options.Encoding, "encoding", "", "code page of text files, such as windows-1251 (default: detected)")
}

// loadData reads the recordings at path and prints the warnings that came with them.
func loadData(cmd *cobra.Command, path string, options datasets.Options) (*datasets.Dataset, error) {
	set, err := datasets.Load(cmd.Context(), path, options)
	if err != nil {
		return nil, err
	}
	warnOfLoading(cmd, set)
	return set, nil
}

// warnOfLoading keeps a set with many damaged files from burying the results.
func warnOfLoading(cmd *cobra.Command, set *datasets.Dataset) {
	const shown = 20
	noteInferred(cmd, set)
	warn(cmd, set.Warnings[:min(len(set.Warnings), shown)]...)
	if more := len(set.Warnings) - shown; more > 0 {
		warn(cmd, fmt.Sprintf("and %d more; myobench inspect lists them all", more))
	}
}

func noteInferred(cmd *cobra.Command, set *datasets.Dataset) {
	if set.Inferred != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), set.Inferred)
	}
}
