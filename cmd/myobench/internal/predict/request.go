package predict

import (
	"cmp"
	"strconv"

	"myobench/internal/usage"
	"myobench/pipeline"
)

// DefaultAdaptFirst covers one round of the gestures that record cues by default.
const DefaultAdaptFirst = "30s"

// Request holds the flags that say how to meet a new session, as typed.
// An empty one was not given, and leaves the choice to the routine that the model was trained with.
type Request struct {
	// AdaptFirst is a duration, a share or 0. AdaptOn is "session".
	AdaptFirst, AdaptOn string
	// Calibrate is a number of repetitions, or the path of a labelled recording.
	Calibrate string
}

// Take sets the options for adaptation and calibration. It returns the path of the recording to calibrate on, if there
// is one.
func (o *Options) Take(request Request) (calibration string, err error) {
	if err := o.takeAdaptation(request); err != nil {
		return "", err
	}
	reps, err := strconv.Atoi(request.Calibrate)
	switch isNumber := err == nil; {
	case request.Calibrate == "":
		o.Calibrate, o.CalibrateIfLabelled = o.Fitted.Routine().Calibrate, true
	case !isNumber:
		return request.Calibrate, nil
	case reps < 0:
		return "", usage.Errorf("--calibrate %d: give a number of repetitions, a labelled recording, or 0 for none", reps)
	default:
		o.Calibrate = reps
	}
	return "", nil
}

func (o *Options) takeAdaptation(request Request) error {
	first := cmp.Or(request.AdaptFirst, o.Fitted.Routine().AdaptFirst, DefaultAdaptFirst)
	duration, err := usage.ParseDuration(first)
	none := err == nil && duration == 0
	switch adapts := o.Fitted.Pipeline().Adapts(); {
	case request.AdaptOn != "" && request.AdaptOn != "session":
		return usage.Errorf("--adapt-on %s: predict knows no trials, so it can only adapt on the whole session: type --adapt-on session", request.AdaptOn)
	case !adapts && (request.AdaptOn != "" || request.AdaptFirst != "" && !none):
		return usage.Errorf("it does not adapt on a stretch of signal: drop --adapt-first and --adapt-on, or train with the config adaptive")
	case !adapts:
	case request.AdaptOn != "" && request.AdaptFirst != "":
		return usage.Errorf("--adapt-on session adapts on all of a session, and --adapt-first on its start: keep one")
	case request.AdaptOn != "":
		o.AdaptOnSession = true
	case none:
		o.Warn("this model is built to adapt, and is less accurate with --adapt-first 0")
	default:
		o.AdaptFirst = first
		return pipeline.Routine{AdaptFirst: first}.Check()
	}
	return nil
}

// TakeWake gives the model another wake gesture, or "none". An empty one leaves that of its training.
func (o *Options) TakeWake(gesture string) (err error) {
	switch gesture {
	case "":
	case "none":
		o.Fitted, err = o.Fitted.WithWake("")
	default:
		o.Fitted, err = o.Fitted.WithWake(gesture)
	}
	return err
}
