package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"myobench/cmd/myobench/internal/assess"
	"myobench/datasets/armband"
	"myobench/datasets/capture"
	"myobench/internal/text/phrase"
	"myobench/internal/usage"
	"myobench/internal/web/gestures"
)

type recordOptions struct {
	plan     capture.Plan
	device   armband.Options
	gestures string
	factors  []string
	json     bool
}

func newRecordCommand() *cobra.Command {
	o := recordOptions{
		plan:   capture.Plan{Hold: 2 * time.Second, Rest: 2 * time.Second, Countdown: 3 * time.Second},
		device: armband.Options{Device: "auto"},
	}
	cmd := &cobra.Command{
		Use:   "record [CONFIG]",
		Short: "Record a labelled session from the armband",
		Long: `Check the signal, cue each gesture in turn, and save the session as
OUT/SUBJECT/SESSION.csv. Recording the same subject again makes the next session;
nothing is overwritten. After a crash, all but the last second is in the file.

--activity ends each round with a stretch of typing, writing or whatever the hand
usually does, labelled activity. Keys do not steer the session meanwhile.

On a terminal: space pauses, r redoes the last trial, q finishes early.
Without one, plain cues go to stderr and no key is needed.
With --web, open the address that is printed: the page helps to fit the armband,
shows each gesture, offers to redo doubtful trials and ends with their accuracy.

CONFIG is a YAML file of flags, record-commands, or a paper's plan: record-knn-dtw,
record-knn-dtw-test, record-window-sweep, record-svm-360 or record-nca-svm.`,
		Example: `  myobench record --subject ana --gestures rest,fist,open --reps 5 --hold 2s --rest 2s --out data/
  myobench record --subject ana --web
  myobench record record-knn-dtw --subject ana --format parquet
  myobench record --device sim --speed 50 --subject demo`,
		Args: argCount(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := applySettings(cmd, cmp.Or(args...)); err != nil {
				return err
			}
			return o.run(cmd)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&o.plan.Subject, "subject", "", "who wears the armband (required)")
	flags.StringVar(&o.plan.Session, "session", "", "name of the session (default: the subject's next number)")
	flags.StringArrayVar(&o.factors, "factor", nil, "a circumstance of the session, such as posture=raised; may be repeated")
	flags.StringVar(&o.gestures, "gestures", "rest,fist,wave-in,wave-out,open,pinch", "gesture names; put double quotes round a name with a comma")
	flags.StringVar(&o.plan.RestClass, "rest-class", "", "the gesture that means no movement, if it is not called rest")
	flags.IntVar(&o.plan.Reps, "reps", 5, "repetitions of each gesture")
	durationVar(flags, &o.plan.Hold, "hold", "length of each trial")
	flags.BoolVar(&o.plan.Brief, "brief", false, "ask for each gesture once within its trial, as for a command, and not held")
	durationVar(flags, &o.plan.Activity, "activity", "also record this much ordinary activity, for --ignore-class activity")
	durationVar(flags, &o.plan.Rest, "rest", "unlabelled time after each trial")
	durationVar(flags, &o.plan.Countdown, "countdown", "time to get ready at the start and after a break")
	flags.StringVar(&o.plan.Order, "order", "random", "order of the gestures in each round: random or fixed")
	flags.Uint64Var(&o.plan.Seed, "seed", 1, "seed of the random order")
	flags.BoolVar(&o.plan.Vibrate, "vibrate", true, "buzz the armband as each trial begins; --vibrate=false turns that off")
	flags.StringVar(&o.plan.Out, "out", "data", "folder of recordings, or one .csv or .parquet file")
	flags.StringVar(&o.plan.Format, "format", "", "csv or parquet (default: csv)")
	flags.BoolVar(&o.plan.IMU, "imu", false, "also store orientation, acceleration and rotation")
	flags.BoolVar(&o.plan.Poses, "poses", false, "also store the poses that the armband itself recognises")
	addPageFlags(flags, &o.plan.Web, &o.plan.Pictures, "guide the session on a page for a browser, with pictures and live traces")
	addDeviceFlags(flags, &o.device)
	flags.BoolVar(&o.json, "json", false, "print the summary as one JSON object")
	return cmd
}

func addPageFlags(flags *pflag.FlagSet, web *bool, pictures *string, help string) {
	flags.BoolVar(web, "web", false, help)
	pathVar(flags, readsInput, pictures, "pictures", "for --web, a folder of pictures named after the gestures, such as fist.png")
}

// restClassAmong passes over a --rest-class that was not typed and is none of names,
// since a MYOBENCH_* variable may be meant for other data.
func restClassAmong(cmd *cobra.Command, restClass string, names []string) string {
	known := slices.ContainsFunc(names, func(name string) bool { return gestures.Same(name, restClass) })
	if restClass == "" || known || cmd.Flags().Changed("rest-class") {
		return restClass
	}
	warn(cmd, fmt.Sprintf("rest-class %q is none of the gestures, and is ignored", restClass))
	return ""
}

func (o recordOptions) run(cmd *cobra.Command) error {
	if o.plan.Gestures = phrase.SplitCommas(o.gestures); o.plan.Gestures == nil {
		return usage.Errorf("--gestures is %q: type one line of names, as in --gestures rest,fist,open", o.gestures)
	}
	for _, item := range o.factors {
		for setting := range strings.SplitSeq(item, ":") {
			name, level, _ := strings.Cut(setting, "=")
			if name == "" || level == "" {
				return usage.Errorf("--factor %s: type NAME=LEVEL, such as posture=raised or day=2:arm=left", item)
			}
			o.plan.Factors = o.plan.Factors.With(strings.ToLower(name), level)
		}
	}
	o.plan.RestClass = restClassAmong(cmd, o.plan.RestClass, o.plan.Gestures)
	o.plan.Assess = func(ctx context.Context, path string) (capture.Assessment, error) {
		return assess.Recording(ctx, path, o.plan)
	}
	recorder, err := capture.New(o.plan)
	if err != nil {
		return err
	}
	o.device.IMU, o.device.Poses = o.plan.IMU, o.plan.Poses
	o.device.Subject, o.device.Session = o.plan.Subject, recorder.Session()
	return withArmband(cmd, o.device, func(ctx context.Context, stream *armband.Stream) error {
		summary, err := recorder.Run(ctx, stream, cmd.InOrStdin(), cmd.ErrOrStderr())
		if summary.Session == "" { // It never began.
			return err
		}
		return cmp.Or(err, o.print(cmd, summary))
	})
}

func (o recordOptions) print(cmd *cobra.Command, summary capture.Summary) error {
	if o.json {
		return printJSON(cmd, struct {
			Schema int `json:"schema"`
			capture.Summary
		}{1, summary})
	}
	if summary.Path == "" {
		return nil
	}
	kind := ""
	if summary.Synthetic {
		kind = "synthetic "
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Saved %s: %d of %d trials, %d %ssamples\nLost samples: %d. Dropped links: %d. Discarded trials: %d.\n",
		summary.Path, summary.Trials, summary.Planned, summary.Samples, kind, summary.LostSamples, summary.Drops, summary.Discarded)
	return nil
}
