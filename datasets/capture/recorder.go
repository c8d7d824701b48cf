package capture

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"time"

	"myobench/datasets/armband"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/internal/web/gestures"
	"myobench/internal/web/page"
)

// Recorder makes one recording.
type Recorder struct {
	plan   Plan
	to     destination
	guides []gestures.Guide
}

// Summary tells what a Recorder saved.
type Summary struct {
	// Path is "" if nothing was saved, as after a session without a trial.
	Path    string `json:"path"`
	Subject string `json:"subject"`
	Session string `json:"session"`
	// Trials are labelled. Discarded ones were redone, spoiled or barely begun.
	Trials    int `json:"trials"`
	Planned   int `json:"planned"`
	Discarded int `json:"discarded"`
	// FlatTrials are those among Trials in which a channel was flat for a second or more.
	FlatTrials int `json:"flat_trials"`
	// Samples is the number of rows. LostSamples went missing while the link was up.
	Samples     int64 `json:"samples"`
	LostSamples int64 `json:"lost_samples"`
	// Drops is how often the link dropped.
	Drops     int  `json:"drops"`
	Synthetic bool `json:"synthetic"`
}

// New checks a plan and finds its file a free name, so that mistakes show before
// anyone puts on an armband. It creates nothing.
func New(plan Plan) (*Recorder, error) {
	if err := plan.check(); err != nil {
		return nil, err
	}
	to, err := locate(plan)
	if err != nil {
		return nil, err
	}
	guides, err := gestures.Guides(seq.Map(plan.round(), plan.movement), plan.RestClass, plan.Pictures)
	if err != nil {
		return nil, err
	}
	return &Recorder{plan, to, guides}, nil
}

// Session is the name of the session that will be recorded.
func (r *Recorder) Session() string { return r.to.session }

// Run records from source until the plan is done, the person finishes or ctx ends. If keys
// and cues are both a terminal it draws a screen and obeys keys; otherwise it writes plain lines
// to cues. With Plan.Web it writes the page's address and a log there.
// The Summary holds even with an error. Ctrl-C on the screen gives context.Canceled.
func (r *Recorder) Run(ctx context.Context, source *armband.Stream, keys io.Reader, cues io.Writer) (Summary, error) {
	if !r.plan.Web {
		c := openConsole(keys, cues)
		defer c.close() // It may wait for its output, so the file is finished first.
		return r.run(ctx, source, c)
	}
	lent := page.Lent(ctx)
	if lent != nil {
		b := newBrowser(r.plan, lent, cues)
		defer b.close()
		b.state.Calibration = true
		return r.run(ctx, source, b)
	}
	title := fmt.Sprintf("%s, session %s", r.plan.Subject, r.to.session)
	server, err := page.Open(page.Setup{Title: title, Guides: r.guides, Channels: armband.Channels, Rate: armband.Rate})
	if err != nil {
		return Summary{}, err
	}
	b := newBrowser(r.plan, server, cues)
	defer b.close()
	defer server.Close()
	b.invite(r.guides)
	summary, err := r.run(ctx, source, b)
	b.conclude(ctx, summary, err)
	return summary, err
}

func (r *Recorder) run(ctx context.Context, source stream, c console) (Summary, error) {
	j, err := r.create(source.Info())
	if err != nil {
		return Summary{}, err
	}
	s, err := r.guide(ctx, source, j, c)
	if saveErr := j.close(); saveErr != nil {
		err = saveErr // It matters more than an interruption.
	}
	stats := source.Stats()
	summary := Summary{
		Subject: r.plan.Subject, Session: r.to.session, Planned: len(s.sequence), Discarded: s.discarded,
		Samples: max(0, j.rows), LostSamples: stats.Lost, Drops: stats.Drops, Synthetic: j.synthetic(),
	}
	if summary.Trials, summary.FlatTrials = s.saved(); summary.FlatTrials > 0 {
		c.warn(fmt.Sprintf("a channel was flat in %d of the %d saved trials: check the armband, and record another session", summary.FlatTrials, summary.Trials))
	}
	// A trial that a failure has spoiled may have been long, and its signal may still be of use.
	failedInTrial := s.discarded > 0 && err != nil && !errors.Is(err, context.Canceled)
	switch {
	case j.rows < 1:
	case j.err != nil:
		summary.Path = j.path
	case summary.Trials == 0 && !failedInTrial && disk.remove(j.path) == nil:
		summary.Samples = 0
		c.say("Nothing was saved, since no trial was recorded")
	default:
		var finishErr error
		if summary.Path, finishErr = r.to.finish(context.WithoutCancel(ctx), c.warn); finishErr != nil {
			err = finishErr
		}
	}
	return summary, err
}

func (r *Recorder) create(info armband.Info) (*journal, error) {
	for attempt := 1; ; attempt++ {
		var err error
		// Another recording may have taken the name while the armband was being found.
		if r.to, err = locate(r.plan); err != nil {
			return nil, err
		}
		j, err := createJournal(r.to.path(csvFormat), columns{
			subject: r.plan.Subject, session: r.to.session, factors: r.plan.Factors, poses: r.plan.Poses, imu: r.plan.IMU,
			started: time.Now().UTC().Format(time.RFC3339), device: info,
		})
		if err == nil {
			return j, nil
		}
		if !errors.Is(err, fs.ErrExist) || attempt == 10 {
			return nil, usage.Errorf("%w: give --out a folder that you can write to", err)
		}
	}
}

func (r *Recorder) guide(ctx context.Context, source stream, j *journal, c console) (*session, error) {
	s := newSession(r.plan, source, j, c)
	length := checkTime + r.plan.Countdown
	for _, class := range s.sequence {
		hold, rest := r.plan.lengths(class)
		length += hold + rest
	}
	c.say(fmt.Sprintf("Recording %s, session %s: %d trials in %v", r.plan.Subject, r.to.session, len(s.sequence), length.Round(time.Second)))
	if i := slices.IndexFunc(r.plan.Gestures, func(g string) bool { return r.plan.movement(g) != g }); i >= 0 {
		c.say(fmt.Sprintf("With --poses, %s is cued as the armband knows it: a double tap of thumb and middle finger", r.plan.Gestures[i]))
	}
	return s, s.run(ctx)
}
