// Package predict feeds a saved model from recordings or the armband, and prints its decisions.
package predict

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"myobench/datasets/armband"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// bridgedFrames is the longest live loss across which the signal is simply joined up. Starting
// the window afresh at every lost packet would leave a poor link with no decisions at all.
const bridgedFrames = armband.Rate / 10

// Options says which model decides, and where its decisions go.
type Options struct {
	Fitted *pipeline.Fitted
	// AdaptFirst is how much of each session the model adapts on before it decides.
	// AdaptOnSession adapts on the whole of each recorded session instead, and then decides on all of it.
	AdaptFirst     string
	AdaptOnSession bool
	// Calibrate is the number of repetitions of each class that each session is calibrated on. If
	// CalibrateIfLabelled, a recorded session that has none is recognised without.
	Calibrate           int
	CalibrateIfLabelled bool
	// CountSize is one count in the unit of recordings, or 0 to detect it.
	CountSize float64
	// Keys steers the cues of a live calibration, in which RestClass is as in capture.Plan.
	Keys      io.Reader
	RestClass string
	JSON      bool
	// Out takes the decisions, Log the remarks, and Warn the warnings.
	Out, Log io.Writer
	Warn     func(...string)
	// Mode is the ModeOf the training data, and TrainedOn its name.
	Mode, TrainedOn string
	// Where is the selector that narrowed the recordings, or "".
	Where string
	// Ignore names classes of the recordings that are ordinary activity, joined by +, beside those of training.
	Ignore string
	// UDP is a HOST:PORT that gets each decision as a datagram, or "".
	UDP string
	// Web serves a page with this Title and the Pictures of a folder. Recordings then play at Speed times real time.
	Web             bool
	Title, Pictures string
	Speed           float64
}

// Recogniser runs one model over one source of signal.
type Recogniser struct {
	Options
	// CalibratedOn names the signal of the latest CalibrateOn or live calibration.
	CalibratedOn string

	task task
	out  *bufio.Writer
	// session and stream are those of the signal that is being heard, and pushed counts its frames so far.
	session   *pipeline.Session
	stream    *pipeline.Stream
	pushed    int
	decisions int
	script
	// verdicts are those on a labelled session so far, and tallies count the earlier ones of each subject.
	verdicts []verdict
	tallies  []*tally
	// warned holds the warnings about units that have been given.
	warned  map[string]bool
	failing failing
	// nextIndex is the index that the armband's next frame should have.
	nextIndex int64
	// sender and display are nil unless they were asked for.
	sender  *sender
	display *display
}

// New fails if the model cannot decide on a stream.
func New(ctx context.Context, options Options) (*Recogniser, error) {
	r := &Recogniser{Options: options, task: taskOf(options.Fitted), out: bufio.NewWriter(options.Out), warned: map[string]bool{}}
	if r.adaptsOnShare() {
		return r, r.Fitted.Pipeline().CheckStreaming()
	}
	return r, r.start(ctx, r.Fitted, nil, pipeline.SessionConfig{Routine: pipeline.Routine{AdaptFirst: r.AdaptFirst}})
}

func (r *Recogniser) adaptsOnShare() bool { return strings.HasSuffix(r.AdaptFirst, "%") }

// meet starts a session, and passes on what it has to say of the unit.
func (r *Recogniser) meet(ctx context.Context, fitted *pipeline.Fitted, recordings []pipeline.Recording, config pipeline.SessionConfig) (*pipeline.Session, error) {
	session, err := fitted.NewSession(ctx, recordings, config)
	if err != nil {
		return nil, err
	}
	if warning := session.UnitWarning(); warning != "" && !r.warned[warning] {
		r.warned[warning] = true
		r.warn(warning)
	}
	return session, nil
}

// start begins to listen to a session.
func (r *Recogniser) start(ctx context.Context, fitted *pipeline.Fitted, recordings []pipeline.Recording, config pipeline.SessionConfig) (err error) {
	if r.session, err = r.meet(ctx, fitted, recordings, config); err != nil {
		return err
	}
	r.pushed, r.failing = 0, failing{}
	if r.stream, err = r.session.Stream(ctx); err != nil {
		return err
	}
	r.stream.OnWake(r.announceAwake)
	return nil
}

// checkDecided says why there was no decision, if there was none.
func (r *Recogniser) checkDecided() error {
	if r.decisions > 0 {
		return nil
	}
	return r.task.explainSilence(r)
}

func (r *Recogniser) push(ctx context.Context, samples []float32) error {
	adapting := r.stream.Adapting()
	if r.display != nil {
		r.stream.Scores() // A stream keeps them only once it is asked.
		defer r.show(samples)
	}
	r.stream.Push(samples, r.print)
	r.announceOutages()
	if adapting && !r.stream.Adapting() && r.stream.Err() == nil {
		r.announceAdapted()
	}
	r.pushed += len(samples) / r.Fitted.Pipeline().Channels()
	return cmp.Or(ctx.Err(), r.stream.Err())
}

// announceAdapted passes on what adaptation found, such as a turned armband.
func (r *Recogniser) announceAdapted() {
	name := r.originOf(r.pushed).name
	if name == "" {
		r.say("Adapted: predicting from here on")
	}
	r.announce(cmp.Or(name, "note"), r.stream.Fitted())
}

// announce passes on the notes that a recogniser for one session has gained.
func (r *Recogniser) announce(source string, fitted *pipeline.Fitted) {
	for _, note := range fitted.Notes() {
		if !slices.Contains(r.Fitted.Notes(), note) {
			r.say("%s", safetext.Terminal(source+": "+note))
		}
	}
}

func (r *Recogniser) say(format string, args ...any) {
	fmt.Fprintf(r.Log, format+"\n", args...)
}

// takeSignal readies the model for a source that has all the channels of training, or only those that the model uses.
// It allows the rate to be off by 1%, as one that was measured from timestamps may be.
func (r *Recogniser) takeSignal(source string, rate float64, channels int) error {
	p := r.Fitted.Pipeline()
	fitted, err := r.Fitted.ForChannels(channels)
	if err != nil || math.Abs(rate/p.Rate()-1) > 0.01 {
		return usage.Errorf("%s has %d channels at %g Hz, but the model was trained on %s at %g Hz: "+
			"train on signal of the same kind", source, channels, rate, p.DescribeChannels(), p.Rate())
	}
	if channels < p.ChannelCounts()[0] {
		r.say("Taking the channels of %s for %s", source, p.DescribeChannels())
	}
	r.Fitted = fitted
	return nil
}
