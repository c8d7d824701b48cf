package main

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"myobench/cmd/myobench/internal/predict"
	"myobench/experiments"
	"myobench/internal/usage"
)

type predictOptions struct {
	modelSource
	request          predict.Request
	duration         time.Duration
	json, web        bool
	pictures, udp    string
	restClass, where string
	wake, ignore     string
}

func newPredictCommand() *cobra.Command {
	var o predictOptions
	cmd := &cobra.Command{
		Use:   "predict --model FILE (--data PATH | --device DEVICE)",
		Short: "Recognise gestures in recordings or from the live armband",
		Long: `Run a model from train over recordings or the live armband, and print a line for
each window: the time at which it ends, the decision, its confidence, and the true
label if the window lies inside one trial. Windows start afresh after each gap,
but a live loss of up to 100 ms is bridged.
A model trained with the config commands prints a line for each gesture instead,
with the time at which it began. Labelled recordings end with the score, on stderr.
With a wake gesture, stderr and the page also tell when it is awake.

A model trained with the config live follows the armband from the first window on.
One trained with adaptive spends the first stretch of each session on adapting, and
is then frozen. That stretch should hold every gesture; its labels are not read.

--calibrate N first learns from N repetitions of each gesture: the first labelled
ones of each recorded session, or live ones that it cues, on the page if there is one.
--calibrate PATH learns from a short labelled recording. Both flags default to what
train was given.`,
		Example: `  myobench predict --model model.json --data data/ana/2.csv
  myobench predict --model model.json --device auto --json
  myobench predict --model model.json --device auto --calibrate 1
  myobench predict --model model.json --device sim --duration 10s
  myobench predict --model model.json --device auto --web --udp 127.0.0.1:9000`,
		Args: argCount(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := applySettings(cmd, ""); err != nil {
				return err
			}
			return o.run(cmd)
		},
	}
	flags := cmd.Flags()
	o.addFlags(flags)
	flags.StringVar(&o.where, "where", "", "use only the trials of --data with these levels of a factor, such as day=2")
	durationVar(flags, &o.duration, "duration", "stop --device after this much signal (default: at Ctrl-C)")
	flags.StringVar(&o.request.Calibrate, "calibrate", "", "first learn from N repetitions of each gesture, or from a labelled recording; 0 for none")
	flags.StringVar(&o.restClass, "rest-class", "",
		"for calibrating on the page, the class that means no movement, if it is not called rest")
	flags.StringVar(&o.request.AdaptFirst, "adapt-first", predict.DefaultAdaptFirst, "for a model that adapts, how much signal to adapt on: a duration, a share of --data such as 50%, or 0")
	flags.StringVar(&o.request.AdaptOn, "adapt-on", "", "session: adapt on all of each session in --data, and then predict all of it")
	flags.StringVar(&o.wake, "wake", "", "the gesture that lets the next command through, or none (default: the model's)")
	flags.StringVar(&o.ignore, "ignore-class", "", "count what these classes of --data give as false; join them with +")
	flags.BoolVar(&o.json, "json", false, "print one JSON object a line")
	flags.StringVar(&o.udp, "udp", "", "also send each JSON line as a datagram to HOST:PORT")
	addPageFlags(flags, &o.web, &o.pictures, "also show the signal, scores and decisions on a page for a browser")
	return cmd
}

func (o predictOptions) run(cmd *cobra.Command) error {
	options, _, err := o.open(cmd)
	switch {
	case o.data != "" && cmd.Flags().Changed("duration"):
		return usage.Errorf("--duration applies only to --device")
	case o.data == "" && cmd.Flags().Changed("where"):
		return usage.Errorf("--where applies only to --data")
	case o.data == "" && cmd.Flags().Changed("ignore-class"):
		return usage.Errorf("--ignore-class applies only to --data: to have a model ignore a class, give it to train")
	case o.pictures != "" && !o.web:
		return usage.Errorf("--pictures are shown only on the page: add --web")
	case o.web && !(o.device.Speed >= 0.01):
		return usage.Errorf("--speed is %v: it must be at least 0.01", o.device.Speed)
	case err != nil:
		return err
	}
	options.JSON, options.UDP, options.Where, options.Ignore = o.json, o.udp, o.where, o.ignore
	if err := options.TakeWake(o.wake); err != nil {
		return fmt.Errorf("%s: %w", o.model, err)
	}
	if o.web {
		options.RestClass = restClassAmong(cmd, o.restClass, options.Fitted.Classes())
	}
	options.Web, options.Title, options.Pictures, options.Speed = o.web, filepath.Base(o.model), o.pictures, o.device.Speed
	// The default yields to the model's own stretch, and a MYOBENCH_* variable is meant only for models that adapt.
	if !cmd.Flags().Changed("adapt-first") && (o.request.AdaptFirst == predict.DefaultAdaptFirst || !options.Fitted.Pipeline().Adapts()) {
		o.request.AdaptFirst = ""
	}
	calibration, err := options.Take(o.request)
	if err != nil {
		return fmt.Errorf("%s: %w", o.model, err)
	}
	r, err := predict.New(cmd.Context(), options)
	if err != nil {
		return fmt.Errorf("%s: %w", o.model, err)
	}
	if calibration != "" {
		if err := o.calibrateOn(cmd, r, calibration, 0); err != nil {
			return fmt.Errorf("--calibrate: %w", err)
		}
	}
	defer r.Close()
	if o.data == "" {
		return r.OverArmband(o.opener(cmd), o.duration)
	}
	return o.overData(cmd, r)
}

func (o predictOptions) overData(cmd *cobra.Command, r *predict.Recogniser) error {
	whole, err := o.loadFor(cmd, r.Fitted, o.data)
	if err != nil {
		return err
	}
	set := whole
	if o.where != "" {
		if set, err = experiments.Select(whole, o.where); err != nil {
			return err
		}
		warn(cmd, set.Warnings[len(whole.Warnings):]...)
	}
	return r.OverRecordings(cmd.Context(), set, whole)
}
