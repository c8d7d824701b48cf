package predict

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"myobench/datasets"
	"myobench/datasets/armband"
	"myobench/datasets/capture"
	"myobench/internal/num/counts"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// Live cues hold each gesture for cueHold, of which the first cueReaction is left out.
const cueHold, cueRest, cueCountdown, cueReaction = 3 * time.Second, 2 * time.Second, 3 * time.Second, 500 * time.Millisecond

const noTrial = "no labelled trial that can calibrate the model"

// CalibrateOn calibrates the model on the labelled trials of one session, for whatever the recogniser is given next.
// It takes the first reps trials of each class, or all if reps is 0.
func (r *Recogniser) CalibrateOn(ctx context.Context, set *datasets.Dataset, reps int) error {
	sessions := sessionsOf(set)
	if len(sessions) != 1 {
		return usage.Errorf("%s holds %d sessions, and a calibration is for one: name a single session's file or folder", set.Name, len(sessions))
	}
	if err := r.takeSignal(safetext.Terminal(set.Name), set.Rate, set.Channels); err != nil {
		return err
	}
	r.introduce(set)
	fitted, err := r.calibrate(ctx, r.Fitted, set, r.calibrating(cmp.Or(reps, math.MaxInt)))
	if err != nil {
		return err
	}
	r.announce(set.Name, fitted)
	learned := seq.Map(set.Recordings, func(recording datasets.Recording) []float32 { return recording.Samples })
	r.Fitted, r.CalibratedOn = fitted.WithRecordings(learned), describe(set.Name, set.Synthetic)
	return nil
}

func describe(source string, synthetic bool) string {
	if synthetic {
		return source + " (synthetic)"
	}
	return source
}

// CalibrateLive cues Calibrate repetitions of each gesture, and calibrates the model on them.
func (r *Recogniser) CalibrateLive(open Opener) error {
	if err := r.takeSignal("the armband", armband.Rate, armband.Channels); err != nil {
		return err
	}
	return open(func(ctx context.Context, source *armband.Stream) (err error) {
		r.Fitted, err = r.forArmband(ctx, source)
		return err
	})
}

// forArmband returns the model for an armband that has just been opened, calibrated by cues if that was asked for.
func (r *Recogniser) forArmband(ctx context.Context, source *armband.Stream) (*pipeline.Fitted, error) {
	r.checkLiveMode(source.Info().Raw)
	fitted, warning := r.Fitted.ForUnit(counts.Whole)
	if warning != "" {
		r.warn(warning)
	}
	if r.Calibrate == 0 {
		return fitted, nil
	}
	if err := fitted.CheckCalibration(); err != nil {
		return nil, err
	}
	r.say("Calibrating: follow the cues, %d for each gesture", r.Calibrate)
	set, err := r.cue(ctx, source)
	if err != nil {
		return nil, fmt.Errorf("calibrating: %w", err)
	}
	config := r.calibrating(math.MaxInt)
	config.Unit, config.Trim = fitted.Pipeline().Unit(), max(config.Trim, cueReaction)
	if fitted, err = r.calibrate(ctx, fitted, set, config); err != nil {
		return nil, err
	}
	r.announce("note", fitted)
	r.say("Calibrated")
	r.CalibratedOn = describe("live cues", set.Synthetic)
	return fitted, nil
}

// cue records the model's gestures as record would, to a file that does not outlast the call.
func (r *Recogniser) cue(ctx context.Context, source *armband.Stream) (*datasets.Dataset, error) {
	folder, err := os.MkdirTemp("", "myobench-calibration-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	recorder, err := capture.New(capture.Plan{
		Subject: "calibration", Gestures: seq.Filter(r.Fitted.Classes(), func(name string) bool { return name != pipeline.Unmarked }),
		Reps: r.Calibrate, Order: "fixed", Vibrate: true, Out: folder, Web: r.display != nil, RestClass: r.RestClass,
		Hold: max(cueHold, cueReaction+2*r.Fitted.Pipeline().Config().Window), Rest: cueRest, Countdown: cueCountdown,
	})
	if err != nil {
		return nil, err
	}
	if r.display != nil {
		ctx = r.display.server.Lend(ctx)
	}
	summary, err := recorder.Run(ctx, source, r.Keys, r.Log)
	if err != nil {
		return nil, err
	}
	if summary.Trials == 0 {
		return nil, usage.Errorf("no trial was recorded: try again, or give --calibrate 0")
	}
	return datasets.Load(ctx, summary.Path, datasets.Options{})
}

// calibrate returns the model for the one session of a set.
func (r *Recogniser) calibrate(ctx context.Context, fitted *pipeline.Fitted, set *datasets.Dataset, config pipeline.SessionConfig) (*pipeline.Fitted, error) {
	recordings := session(set.Recordings)
	calibrated, err := r.meet(ctx, fitted, recordings.signal(set.Classes), config)
	if err != nil {
		return nil, err
	}
	return calibrated.Fitted(), r.checkCalibration(recordings, calibrated)
}

// checkCalibration refuses a session that had nothing to calibrate on, and warns of the classes that it lacked.
func (r *Recogniser) checkCalibration(recordings session, s *pipeline.Session) error {
	known, trials := r.Fitted.Classes(), s.Calibration()
	if len(trials) == 0 {
		return usage.Errorf("%v has %s: it needs trials of %s, each at least one window long", recordings, noTrial, phrase.List(known, 12))
	}
	missing := seq.Filter(known, func(name string) bool {
		return !slices.ContainsFunc(trials, func(t pipeline.CalibrationTrial) bool { return t.Class == slices.Index(known, name) })
	})
	if missing != nil {
		r.warn(fmt.Sprintf("%v has no trial of %s to calibrate on, so training stands in", recordings, phrase.List(missing, 12)))
	}
	return nil
}
