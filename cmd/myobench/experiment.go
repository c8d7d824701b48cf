package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"myobench/cmd/myobench/internal/progress"
	"myobench/cmd/myobench/internal/settings"
	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/file/configfile"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
)

// experiment is what run, sweep, demo and reproduce have in common.
type experiment struct {
	config experiments.Config
	// settings are the flags that make up config.
	settings *pflag.FlagSet
	output
	cluster
	shard  string
	reuse  []string
	dryRun bool
}

func (e *experiment) addFlags(cmd *cobra.Command) {
	e.settings = addExperimentFlags(cmd, &e.config)
	addPluginFlags(cmd)
	flags := cmd.Flags()
	e.output.addFlags(flags)
	flags.BoolVar(&e.dryRun, "dry-run", false, "show the cells, fits and rough memory, and run nothing")
	defer group(flags, batchGroup)()
	flags.StringVar(&e.shard, "shard", "", "run part I/N only, for myobench merge")
	flags.StringArrayVar(&e.reuse, "reuse", nil, "also take finished cells from this run folder")
	e.cluster.addFlags(flags)
}

// execute runs the experiment that the flags, the environment and config describe.
func (e *experiment) execute(cmd *cobra.Command, config string) error {
	if err := applySettings(cmd, config); err != nil {
		return err
	}
	shard, err := experiments.ParseShard(e.shard)
	if err = errors.Join(err, e.checkFlags()); err != nil {
		return err
	}
	if e.config.Data == "" && e.config.Paper != "" {
		e.config.Data = "synthetic"
	}
	data, err := loadExperiment(cmd, &e.config)
	if err != nil {
		return err
	}
	if filepath.Base(config) == configfile.Manifest {
		if err := experiments.CheckData(cmd.Context(), filepath.Dir(config), data); err != nil {
			return err
		}
	}
	args, err := e.arguments(cmd)
	if err != nil {
		return err
	}
	options := experiments.Options{Jobs: jobs(cmd), Shard: shard, Reuse: e.reuse, Predictions: e.predictions != "", Command: "myobench " + safetext.Shell(args...)}
	switch {
	case e.dryRun:
		return e.showWorkload(cmd, data, options)
	case e.shards > 0:
		return e.submit(cmd, data, args)
	}
	return e.run(cmd, data, options)
}

func (e *experiment) checkFlags() error {
	switch {
	case e.shard != "" && e.minAccuracy > 0:
		return usage.Errorf("a shard has only some of the cells: give --min-accuracy to myobench merge")
	case e.shard != "" && e.shards > 0:
		return usage.Errorf("--slurm makes its own shards: remove --shard")
	case (e.shard != "" || e.shards > 0) && e.out == "" && !e.dryRun:
		return usage.Errorf("shards are kept in a folder: add --out DIR")
	}
	return e.checkSlurmFlags()
}

func (e *experiment) run(cmd *cobra.Command, data *datasets.Dataset, options experiments.Options) (err error) {
	if err := e.config.Check(data); err != nil {
		return err
	}
	for _, folder := range e.reuse {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			warn(cmd, "--reuse "+folder+" is not a folder, so no cell is taken from it")
		}
	}
	if e.out == "" && !e.noReport {
		if e.out, err = newRunFolder(cmd.Name()); err != nil {
			return err
		}
	}
	if e.out != "" {
		if options.Folder, err = experiments.OpenFolder(e.out); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, options.Folder.Close()) }()
	}
	meter := progress.New(cmd.ErrOrStderr(), "fitting")
	options.Progress, options.Notice = meter.Update, notifier(cmd)
	results, err := experiments.Run(cmd.Context(), data, e.config, options)
	meter.Close()
	if err != nil {
		if e.out != "" {
			options.Notice("finished cells are kept: to go on, run the same command with --out " + safetext.Shell(e.out))
		}
		return err
	}
	return e.deliver(cmd, results, data.Warnings)
}

// newRunFolder makes a folder under runs/ that no other run has.
func newRunFolder(command string) (string, error) {
	base := filepath.Join("runs", command+time.Now().Format("-20060102-150405"))
	err := os.MkdirAll("runs", 0o777)
	for n := 1; err == nil || errors.Is(err, fs.ErrExist); n++ {
		path := base
		if n > 1 {
			path = fmt.Sprintf("%s-%d", base, n)
		}
		if err = os.Mkdir(path, 0o777); err == nil {
			return path, nil
		}
	}
	return "", usage.Errorf("%w: name a run folder with --out, or keep nothing with --no-report", err)
}

// arguments spells the experiment out as a command line that needs no config file and no variable.
func (e *experiment) arguments(cmd *cobra.Command) ([]string, error) {
	args := []string{"sweep"}
	baseline := &cobra.Command{}
	(&experiment{}).addFlags(baseline)
	if cmd.Name() == "run" {
		args[0] = "run"
	}
	if e.config.Paper != "" {
		args = []string{"reproduce", e.config.Paper}
		values, err := settings.Read(configfile.BuiltIn(e.config.Paper))
		for name, value := range values {
			err = errors.Join(err, settings.Set(baseline.Flags().Lookup(name), value))
		}
		if err != nil {
			return nil, err
		}
	}
	e.settings.VisitAll(func(flag *pflag.Flag) {
		switch value := flag.Value.String(); {
		case value == baseline.Flags().Lookup(flag.Name).Value.String():
		case flag.Name == "protocol" && value == flag.DefValue && e.config.Paper+e.config.TrainOn+e.config.TestOn == "":
		case flag.Value.Type() == "bool" && value == "true":
			args = append(args, "--"+flag.Name)
		case flag.Value.Type() == "bool" || strings.HasPrefix(value, "-"):
			args = append(args, "--"+flag.Name+"="+value)
		default:
			args = append(args, "--"+flag.Name, value)
		}
	})
	return append(args, pluginArguments(cmd)...), nil
}
