package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"myobench/cmd/myobench/internal/outputs"
	"myobench/cmd/myobench/internal/predict"
	"myobench/experiments"
	"myobench/internal/file/atomicfile"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
	"myobench/internal/version"
	"myobench/pipeline"
)

type trainOptions struct {
	config experiments.Config
	out    string
	json   bool
}

func newTrainCommand() *cobra.Command {
	var o trainOptions
	cmd := &cobra.Command{
		Use:   "train [CONFIG] --data PATH --out FILE",
		Short: "Fit one pipeline on all of the recordings and save it",
		Long: `Fit one pipeline on all of the recordings and save it for myobench predict.
It reports no accuracy, since nothing is held out: myobench run with the same flags does.

--calibrate and --adapt-first concern the sessions to come. They are saved with the
model, and predict then calibrates or adapts as run did.`,
		Example:           "  myobench train recommended --data synthetic --out model.json",
		Args:              argCount(0, 1),
		ValidArgsFunction: completeConfigs,
		RunE:              o.run,
	}
	addExperimentFlags(cmd, &o.config)
	hideEvaluationFlags(cmd)
	cmd.Flags().Lookup("calibrate").Hidden, cmd.Flags().Lookup("adapt-first").Hidden = false, false
	addPluginFlags(cmd)
	hideFlags(cmd, pluginGroup)
	outputVar(cmd.Flags(), outputs.Model, &o.out, "out", "the model file to write")
	cmd.Flags().BoolVar(&o.json, "json", false, "print what was saved as one JSON object")
	return cmd
}

func (o *trainOptions) run(cmd *cobra.Command, args []string) error {
	if err := applySettings(cmd, cmp.Or(args...)); err != nil {
		return err
	}
	plugins, err := pluginTable(cmd)
	if err != nil {
		return err
	}
	name, _, _ := strings.Cut(o.config.Model, ":")
	if spec, err := plugins.Parse(name); err == nil && spec.External() {
		return usage.Errorf("%s is a plugin, and a plugin cannot be saved: a model file never runs a program. Evaluate it with myobench run, or train it yourself on the table of myobench features", spec)
	}
	if o.out == "" {
		return usage.Errorf("the model needs a file: add --out model.json")
	}
	if o.config.TrainSubjects != "" || o.config.TestSubjects != "" {
		const advice = "train holds nobody out, so it does not read --train-subjects or --test-subjects: choose people with --subjects"
		if cmd.Flags().Changed("train-subjects") || cmd.Flags().Changed("test-subjects") {
			return usage.Errorf(advice)
		}
		warn(cmd, advice) // A run's config may have them.
	}
	if needsNewSessions(o.config.WithDefaults()) {
		o.config.Protocol = "session" // A saved model meets new sessions, and these settings need them.
	}
	data, err := loadExperiment(cmd, &o.config)
	if err != nil {
		return err
	}
	fitted, warnings, err := experiments.Train(cmd.Context(), data, o.config)
	if err != nil {
		return err
	}
	warn(cmd, warnings...)
	if err := fitted.Pipeline().CheckStreaming(); err != nil {
		warn(cmd, "myobench predict will refuse this model: "+err.Error())
	}
	for _, note := range fitted.Notes() {
		notifier(cmd)(note)
	}
	if reps := fitted.Routine().Calibrate; reps > 0 {
		notifier(cmd)(fmt.Sprintf("predict will calibrate the model for each new session, on %s of each gesture", phrase.Count(reps, "repetition")))
	}
	if wake := fitted.Pipeline().Config().Wake; wake != "" {
		notifier(cmd)(fmt.Sprintf("a command must start within %v of the wake gesture %s", pipeline.WakeTime, wake))
	}
	about := map[string]string{"data": data.Name, "version": version.String(), "seed": fmt.Sprint(o.config.Seed)}
	if mode := predict.ModeOf(data); mode != "" {
		about[predict.ModeKey] = mode
	}
	if data.Synthetic {
		about["synthetic"] = "true"
		warn(cmd, "the data is synthetic: this model knows nothing of real arms")
	}
	if err := atomicfile.Write(o.out, func(w io.Writer) error { return fitted.Save(w, about) }); err != nil {
		return err
	}
	stages := fitted.Pipeline().Config()
	if o.json {
		return printJSON(cmd, map[string]any{"schema": 1, "file": o.out, "features": stages.Features, "model": stages.Model, "classes": fitted.Classes()})
	}
	fmt.Fprintln(cmd.OutOrStdout(), safetext.Terminal(fmt.Sprintf("saved %s on %s to %s; its classes are %s",
		stages.Model, stages.Features, o.out, strings.Join(fitted.Classes(), ", "))))
	return nil
}

// needsNewSessions reports whether a config calibrates or adapts under the default protocol, which does not allow it.
func needsNewSessions(c experiments.Config) bool {
	return c.Protocol == "repetition" && (c.Calibrate > 0 || c.Calibrations != "" || c.AdaptFirst != "")
}
