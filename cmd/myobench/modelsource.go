package main

import (
	"context"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"myobench/cmd/myobench/internal/predict"
	"myobench/datasets"
	"myobench/datasets/armband"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// modelSource holds the flags that predict and calibrate share: a saved model, and the signal to give it.
type modelSource struct {
	model, data string
	load        datasets.Options
	device      armband.Options
	countSize   float64
}

func (s *modelSource) addFlags(flags *pflag.FlagSet) {
	pathVar(flags, readsInput, &s.model, "model", "model file, as saved by train (required)")
	pathVar(flags, readsInput, &s.data, "data", "recordings: a file, a folder, a zip or the name of a fetched set")
	addLoadFlags(flags, &s.load)
	addCountSizeFlag(flags, &s.countSize)
	addDeviceFlags(flags, &s.device)
}

// open settles on one source, and loads the model and what its file says about it.
func (s *modelSource) open(cmd *cobra.Command) (_ predict.Options, about map[string]string, _ error) {
	// A source that was typed beats one from a MYOBENCH_* variable.
	if data, device := cmd.Flags().Changed("data"), cmd.Flags().Changed("device"); data && !device {
		s.device.Device = ""
	} else if device && !data {
		s.data = ""
	}
	switch {
	case s.model == "":
		return predict.Options{}, nil, usage.Errorf("--model is missing: name a file that myobench train saved")
	case (s.data == "") == (s.device.Device == ""):
		return predict.Options{}, nil, usage.Errorf("choose one source: --data PATH for recordings, or --device auto for the armband")
	}
	fitted, about, err := loadModel(s.model)
	return predict.Options{
		Fitted: fitted, Mode: about[predict.ModeKey], TrainedOn: about["data"], CountSize: s.countSize,
		Keys: cmd.InOrStdin(), Out: cmd.OutOrStdout(), Log: cmd.ErrOrStderr(), Warn: func(w ...string) { warn(cmd, w...) },
	}, about, err
}

func (s *modelSource) opener(cmd *cobra.Command) predict.Opener {
	return func(use func(context.Context, *armband.Stream) error) error { return withArmband(cmd, s.device, use) }
}

func (s *modelSource) calibrateOn(cmd *cobra.Command, r *predict.Recogniser, path string, reps int) error {
	set, err := s.loadFor(cmd, r.Fitted, path)
	if err != nil {
		return err
	}
	return r.CalibrateOn(cmd.Context(), set, reps)
}

// loadFor reads recordings for a model. A wide row may be one sample of many channels or several samples
// of a few; unless a flag says which, the reading that suits the model beats the loader's guess.
func (s *modelSource) loadFor(cmd *cobra.Command, fitted *pipeline.Fitted, path string) (*datasets.Dataset, error) {
	suits := func(set *datasets.Dataset) bool {
		return set != nil && slices.Contains(fitted.Pipeline().ChannelCounts(), set.Channels)
	}
	set, err := datasets.Load(cmd.Context(), path, s.load)
	if !suits(set) && s.load.SamplesPerRow == 0 {
		plain := s.load
		plain.SamplesPerRow = 1
		if other, _ := datasets.Load(cmd.Context(), path, plain); suits(other) { // Otherwise the first reading is reported.
			set, err = other, nil
		}
	}
	if err != nil {
		return nil, err
	}
	warnOfLoading(cmd, set)
	return set, nil
}

func loadModel(path string) (fitted *pipeline.Fitted, about map[string]string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, usage.Errorf("--model: %w; name a file that myobench train saved", err)
	}
	defer func() { _ = file.Close() }()
	fitted, about, err = pipeline.Load(file)
	if err != nil {
		return nil, nil, usage.Errorf("%s: %w", path, err)
	}
	return fitted, about, nil
}

func addCountSizeFlag(flags *pflag.FlagSet, size *float64) {
	defer group(flags, loadGroup)()
	flags.Float64Var(size, "count-size", 0, "one Myo count in the recordings' unit, such as 1e-5; 1 takes values as they are (default: detected)")
}
