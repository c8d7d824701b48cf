package predict

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"myobench/datasets"
	"myobench/internal/num/frames"
	"myobench/internal/seq"
	"myobench/internal/text/safetext"
	"myobench/pipeline"
)

// session is the recordings of one subject in one session, in order.
type session []datasets.Recording

func sessionsOf(set *datasets.Dataset) []session {
	groups := seq.GroupBy(set.Recordings, func(r datasets.Recording) [2]string { return [2]string{r.Subject, r.Session} })
	return seq.Map(groups, func(own []datasets.Recording) session { return own })
}

func (s session) String() string {
	return fmt.Sprintf("subject %q, session %q", s[0].Subject, s[0].Session)
}

// signal returns the session as a pipeline takes it. classes names the classes of its trials.
func (s session) signal(classes []string) []pipeline.Recording {
	return seq.Map(s, func(r datasets.Recording) pipeline.Recording {
		return pipeline.Recording{Samples: r.Samples, Gaps: r.Gaps, Trials: seq.Map(r.Trials, func(t datasets.Trial) pipeline.Trial {
			active, _ := r.Active(t)
			return pipeline.Trial{Start: active.Start, End: active.End, Class: classes[t.Class]}
		})}
	})
}

// OverRecordings decides on each recording of set in turn, and starts afresh with each session.
// If they have labels, it ends with the score. set is the part of whole that Where selects.
func (r *Recogniser) OverRecordings(ctx context.Context, set, whole *datasets.Dataset) error {
	if err := r.takeSignal(safetext.Terminal(set.Name), set.Rate, set.Channels); err != nil {
		return err
	}
	if err := r.checkIgnored(set.Classes); err != nil {
		return err
	}
	if err := r.serve(); err != nil {
		return err
	}
	r.introduce(set)
	if r.Calibrate > 0 {
		r.say("Calibrating on each session's first trials, %d of each class (--calibrate), and predicting the rest", r.Calibrate)
	}
	if r.AdaptFirst != "" {
		r.say("Adapting on the first %v of each session (--adapt-first), and predicting what follows", r.AdaptFirst)
	}
	for _, s := range sessionsOf(set) {
		if err := r.overSession(ctx, set, s); err != nil {
			return cmp.Or(err, r.out.Flush())
		}
	}
	if err := cmp.Or(r.checkDecided(), r.out.Flush()); err != nil {
		return err
	}
	r.sayScore(set, whole)
	return nil
}

// introduce tells what a user should know of a set.
func (r *Recogniser) introduce(set *datasets.Dataset) {
	r.checkMode(ModeOf(set), "record both with --raw, or both without")
	if set.Synthetic {
		r.say("The signal is synthetic")
	}
}

// calibrating returns the config of a session that is only calibrated, on so many repetitions, with its trials cut as
// those of training were.
func (r *Recogniser) calibrating(repetitions int) pipeline.SessionConfig {
	routine := r.Fitted.Routine()
	routine.Calibrate, routine.AdaptFirst = repetitions, ""
	return pipeline.SessionConfig{Routine: routine, Unit: pipeline.Unit{Size: r.CountSize}}
}

func (r *Recogniser) overSession(ctx context.Context, set *datasets.Dataset, s session) error {
	config := r.calibrating(r.Calibrate)
	config.AdaptFirst, config.AdaptOnSession = r.AdaptFirst, r.AdaptOnSession
	if err := r.start(ctx, r.Fitted, s.signal(set.Classes), config); err != nil {
		return fmt.Errorf("%v: %w", s, err)
	}
	switch {
	case r.Calibrate == 0:
	case r.CalibrateIfLabelled && len(r.session.Calibration()) == 0:
		r.warn(fmt.Sprintf("the model was trained to be calibrated, but %v has %s, and is recognised without: give --calibrate a labelled recording", s, noTrial))
	default:
		if err := r.checkCalibration(s, r.session); err != nil {
			return err
		}
	}
	r.announce(s[0].Source, r.session.Fitted())
	r.script = recordedScript(set, s, r.task.labelled)
	for _, recording := range s {
		if err := r.overRecording(ctx, set, recording); err != nil {
			return err
		}
	}
	if r.stream.Adapting() {
		r.Warn(fmt.Sprintf("%v ended while adapting, and has no decisions", s))
	}
	r.countSession(s[0].Subject, set.RestClass)
	return nil
}

func (r *Recogniser) overRecording(ctx context.Context, set *datasets.Dataset, recording datasets.Recording) error {
	step := 256
	if r.display != nil {
		step = max(1, int(math.Round(replayStep.Seconds()*set.Rate)))
	}
	whole := frames.Span{End: len(recording.Samples) / set.Channels}
	for _, unbroken := range whole.Unbroken(recording.Gaps) {
		samples := recording.Samples[unbroken.Start*set.Channels : unbroken.End*set.Channels]
		for piece := range slices.Chunk(samples, step*set.Channels) {
			if r.display != nil {
				r.display.pace(ctx, r.Speed)
				_ = r.out.Flush() // The last Flush reports a failure.
			}
			if err := r.push(ctx, piece); err != nil {
				return err
			}
		}
		r.stream.Gap()
	}
	return nil
}
