package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/burst"
)

type (
	// Take is an unbroken stretch of training signal for PrepareCommands: Samples after Filter,
	// the Cues in it, and the Session that it came from. What lies outside its cues is rest.
	Take = burst.Take
	// Cue says that a gesture of one Class was made once, somewhere from frame Start up to End, or shortly before.
	// Fold is its fold for inner cross-validation.
	Cue = burst.Cue
)

// Commands reports whether the pipeline has a detector, and so decides once for each gesture and not on every window.
func (p *Pipeline) Commands() bool { return p.bursts != nil }

// Calibrates reports whether a recogniser of this config can be calibrated. One with the detector burst cannot.
func (c Config) Calibrates() bool {
	s, err := c.parse()
	return err == nil && (!s.detect.On || s.detect.Early())
}

// checkForCommands refuses the stages that cannot follow a detector.
func (s stages) checkForCommands(c Config) error {
	switch {
	case !s.filter.Causal():
		return usage.Errorf("--filter %s needs samples from the future, which commands do not wait for: use a causal filter", c.Filter)
	case s.adapt.ReadsSession():
		return usage.Errorf("--adapt %s reads a stretch of the session before it decides, which commands do not wait for: use --adapt track or none", c.Adapt)
	case s.post.Remembers():
		return usage.Errorf("--post %s joins successive windows, and with --detect there is one for each gesture: use --post reject or none", c.Post)
	}
	return burst.Check(c.Window, c.Stride)
}

// PrepareCommands is Prepare for a pipeline with a detector. It fits the detector, cuts the
// cued gestures out of takes with it, and fits the later stages to those.
func (p *Pipeline) PrepareCommands(ctx context.Context, takes []Take, classes []string, seed uint64) (*Prepared, error) {
	if !p.Commands() {
		return nil, errors.New("pipeline: PrepareCommands needs a Config with Detect")
	}
	takes = slices.Clone(takes)
	for i, take := range takes {
		frames, end := len(take.Samples)/p.channels, 0
		fits := len(take.Samples) == frames*p.channels
		for _, cue := range take.Cues {
			fits, end = fits && end <= cue.Start && cue.Start < cue.End && cue.End <= frames && cue.Class >= 0 && cue.Class < len(classes), cue.End
		}
		if !fits {
			return nil, fmt.Errorf("pipeline: take %d needs whole frames, and cues that lie in it, in order, with classes from 0 to %d", i, len(classes)-1)
		}
		takes[i].Samples = p.pickChannels(new([]float32), take.Samples)
	}
	taught := burst.SplitActivity(takes, classes, p.ignoredAmong(classes), len(p.used))
	l, err := p.bursts.Learn(ctx, taught, p.extractor, newRand(seed, burstStream))
	if err != nil {
		return nil, err
	}
	augmented, gestures := *p, seq.Sum(seq.Map(taught.Takes, func(t Take) int { return len(t.Cues) }))
	augmented.independence = float64(gestures) / float64(l.X.Rows) // A gesture and its copies are one observation.
	training := Training{X: l.X, Y: l.Y, Classes: classes, Sessions: l.Sessions, Folds: l.Folds}
	prepared, err := augmented.Prepare(ctx, training, seed)
	if err != nil {
		return nil, err
	}
	if l.FirstTracked > 0 && prepared.front.Tracker != nil {
		if prepared.front.Tracker, err = prepared.trackLessons(ctx, l); err != nil {
			return nil, err
		}
	}
	prepared.detector, prepared.warnings = l.Detector, l.Warnings
	return prepared, nil
}

// Warnings tells of the classes and trials that PrepareCommands could not learn from.
func (p *Prepared) Warnings() []string { return slices.Clone(p.warnings) }

// Burst is a rise in the signal, and what became of it. It is a command unless its Class is NoGesture.
type Burst struct {
	// Onset and Decided count frames from the start of the stream.
	Onset, Decided int
	models.Decision
	// Reason says why a burst is no command.
	Reason string
}

// Bursts runs a recogniser of commands over filtered pieces of signal, joined into one stream.
// The commands among them are those that a Stream gives.
func (f *Fitted) Bursts(ctx context.Context, pieces ...[]float32) ([]Burst, error) {
	bursts, err := f.rawBursts(ctx, pieces)
	if err != nil {
		return nil, err
	}
	return f.ApplyWake(f.pipeline.PostProcessBursts(bursts, len(f.classes))), nil
}

// rawBursts is Bursts before post-processing.
func (f *Fitted) rawBursts(ctx context.Context, pieces [][]float32) ([]Burst, error) {
	p := f.pipeline
	if !p.made() || !p.Commands() {
		return nil, errors.New("pipeline: Bursts needs a Config with Detect")
	}
	var bursts []Burst
	var picked []float32
	cutter, worker := p.bursts.NewCutter(f.detector), p.extractor.NewWorker()
	// Row i of x is decided once the tracker has heard after[i] rows.
	x, heard, taken := models.Matrix{Cols: p.cols()}, models.Matrix{Cols: p.cols()}, 0
	var after []int
	var confidences [][]float32
	for _, piece := range pieces {
		if len(piece)%p.channels != 0 {
			return nil, fmt.Errorf("pipeline: %d values are not whole frames of %d channels", len(piece), p.channels)
		}
		for frame := range slices.Chunk(p.pickChannels(&picked, piece), len(p.used)) {
			taken++
			b, found := cutter.Step(frame)
			if b.Lesson != nil && f.front.Tracker != nil {
				worker.Extract(burst.AddRow(&heard), b.Lesson)
			}
			if !found || b.Reason == burst.Commanded {
				continue
			}
			bursts = append(bursts, Burst{b.Onset, taken, models.Decision{Class: models.NoGesture}, b.Reason})
			if b.Reason == "" {
				worker.Extract(burst.AddRow(&x), b.Window)
				after, confidences = append(after, heard.Rows), append(confidences, slices.Clone(b.Confidences))
			}
		}
	}
	if x.Rows == 0 {
		return bursts, ctx.Err()
	}
	decisions, err := f.Follow(ctx, heard, x, after)
	if err != nil {
		return nil, err
	}
	for row, i := range classified(bursts) {
		bursts[i].Decision = withConfidence(decisions[row], confidences[row])
	}
	return bursts, nil
}

// withConfidence gives the model's decision the detector's confidence in its class, unless confidences is nil.
// That is calibrated whatever the model, and also allows for a burst that was no gesture at all.
func withConfidence(d models.Decision, confidences []float32) models.Decision {
	if d.Class >= 0 && d.Class < len(confidences) {
		d.Confidence = confidences[d.Class]
	}
	return d
}

// classified lists the bursts that the detector let through to the model.
func classified(bursts []Burst) []int {
	return seq.Filter(seq.Indexes(len(bursts)), func(i int) bool { return bursts[i].Reason == "" })
}

// PostProcessBursts is PostProcess for what Session.Bursts found. It leaves raw as it is.
func (p *Pipeline) PostProcessBursts(raw []Burst, classes int) []Burst {
	bursts, passed := slices.Clone(raw), classified(raw)
	decisions := seq.Map(passed, func(i int) models.Decision { return raw[i].Decision })
	p.PostProcess(decisions, classes)
	for row, i := range passed {
		bursts[i].Decision = decisions[row]
		if decisions[row].Class == models.NoGesture {
			bursts[i].Reason = "the model is unsure"
		}
	}
	return bursts
}

// CommandLead is how long before its trial a command's onset may lie, since a person may be ahead of the cue.
const CommandLead = time.Second

// Credit returns the index of the trial that a command with the given onset belongs to, or -1.
// That is the gesture trial in which the onset falls, or else the first that starts within CommandLead of it,
// or else the trial of rest in which it falls. trials are in order and apart, and count frames as the onset does.
func (p *Pipeline) Credit(onset int, trials []Trial, isGesture func(class string) bool) int {
	current, _ := slices.BinarySearchFunc(trials, onset+1, func(t Trial, frame int) int { return t.End - frame })
	for i := current; i < len(trials) && trials[i].Start <= onset+p.framesIn(CommandLead); i++ {
		if isGesture(trials[i].Class) {
			return i
		}
	}
	if current < len(trials) && trials[current].Start <= onset {
		return current
	}
	return -1
}

// Onset returns, while a stream of commands calls emit, the number of frames before that gesture began.
func (s *Stream) Onset() int { return s.onset }

// everyBurst is the trigger of a pipeline with a detector.
type everyBurst struct{ design *burst.Design }

func (b everyBurst) checkLearned(detector *burst.Detector) error { return b.design.Validate(detector) }

func (b everyBurst) checkCalibration() error {
	if b.design.Early() {
		return nil
	}
	return usage.Errorf("a model with --detect burst cannot be calibrated: " +
		"train it with --detect early and --adapt track, as the config commands does")
}

func (b everyBurst) delayFrames(*Pipeline) float64 { return float64(b.design.Wait()) }

func (b everyBurst) cost(gestures, cols int) (rows int, seconds float64, bytes int64) {
	seconds, bytes = b.design.Cost(gestures, cols)
	return b.design.Rows(gestures), seconds, bytes
}

func (b everyBurst) start(s *Stream, detector *burst.Detector) frameTaker {
	p := s.fitted.pipeline
	cutter, picked := b.design.NewCutter(detector), make([]float32, len(p.used))
	follower := s.fitted.newBurstFollower()
	return func(frame []float32, emit func(int, models.Decision)) {
		found, complete := cutter.Step(p.pickChannels(&picked, frame))
		if found.Lesson != nil && follower != nil {
			follower.hear(s.decider.extract(found.Lesson))
		}
		if !complete || found.Reason != "" {
			return
		}
		d := s.post.Next(withConfidence(follower.decide(s.decider, found.Window), found.Confidences))
		if d.Class != models.NoGesture {
			s.onset = found.Onset
			emit(s.frames, d)
		}
	}
}
