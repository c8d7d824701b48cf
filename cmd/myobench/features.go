package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"myobench/experiments"
	"myobench/reports"
)

func newFeaturesCommand() *cobra.Command {
	var config experiments.Config
	var out string
	cmd := &cobra.Command{
		Use:   "features [CONFIG] --data PATH",
		Short: "Export the window-by-feature table, for Python or R",
		Long: `Export one row a window: its subject, session, file, trial, repetition, time and
label, then its features, unscaled. Windows of one trial overlap, so split by
trial, session or subject, never by row.`,
		Example:           "  myobench features --data synthetic --features hudgins+rms --out features.csv",
		Args:              argCount(0, 1),
		ValidArgsFunction: completeConfigs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := applySettings(cmd, cmp.Or(args...)); err != nil {
				return err
			}
			return exportFeatures(cmd, config, out)
		},
	}
	addExperimentFlags(cmd, &config)
	hideEvaluationFlags(cmd)
	addPluginFlags(cmd)
	hideFlags(cmd, pluginGroup, "scale", "adapt", "reduce", "model", "post", "template", "confidence", "wake")
	outputVar(cmd.Flags(), reports.FeaturesFile, &out, "out", "a .csv or .parquet file (default: CSV on stdout)")
	return cmd
}

func exportFeatures(cmd *cobra.Command, config experiments.Config, out string) error {
	data, err := loadExperiment(cmd, &config)
	if err != nil {
		return err
	}
	table, err := experiments.Features(cmd.Context(), data, config)
	if err != nil {
		return err
	}
	warn(cmd, table.Warnings...)
	if data.Synthetic {
		warn(cmd, "the data is synthetic")
	}
	if out == "" {
		return reports.FeaturesCSV(cmd.OutOrStdout(), table)
	}
	return writeTable(out, table, reports.FeaturesCSV, reports.FeaturesParquet)
}
