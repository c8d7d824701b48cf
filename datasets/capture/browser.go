package capture

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"myobench/datasets/armband"
	"myobench/internal/seq"
	"myobench/internal/web/gestures"
	"myobench/internal/web/page"
)

// lastCueLimit is how long the page may take to show the end of the session.
const lastCueLimit = 5 * time.Second

// browser is the console of a session that is shown on a web page. It also keeps a plain log.
type browser struct {
	plan   Plan
	server *page.Server
	log    plain
	state  pageState
	notice page.Notice
}

// pageState is what the page's script draws.
type pageState struct {
	Phase  phase       `json:"phase"`
	Screen int         `json:"screen"`
	Reason string      `json:"reason"`
	Down   bool        `json:"down"`
	Device page.Device `json:"device"`
	Notice string      `json:"notice"`

	// Calibration is true if live decisions follow.
	Calibration bool `json:"calibration"`

	Planned  []string `json:"planned"`
	Gesture  string   `json:"gesture"`
	Brief    bool     `json:"brief"`
	Ordinary bool     `json:"ordinary"`
	Typing   bool     `json:"typing"`
	Next     string   `json:"next"`
	// Left and Length are in seconds.
	Left     float64 `json:"left"`
	Length   float64 `json:"length"`
	Done     int     `json:"done"`
	Total    int     `json:"total"`
	Round    int     `json:"round"`
	Rounds   int     `json:"rounds"`
	Redoable bool    `json:"redoable"`

	Levels   profile                  `json:"levels"`
	Sensors  [armband.Channels]string `json:"sensors"`
	Suspects []suspect                `json:"suspects"`

	Saved      string   `json:"saved"`
	Problem    string   `json:"problem"`
	Assessment *outcome `json:"assessment"`
	Ended      bool     `json:"ended"`
}

// newBrowser shows a session on a page that is being served. The caller closes the page.
func newBrowser(plan Plan, server *page.Server, log io.Writer) *browser {
	b := &browser{plan: plan, server: server, log: plain{newPrinter(log)}}
	b.state.Planned = seq.Map(plan.Gestures, plan.movement)
	return b
}

// invite tells what the page lacks, and where to find it.
func (b *browser) invite(guides []gestures.Guide) {
	for _, guide := range guides {
		for _, warning := range guide.Warnings {
			b.log.warn(warning)
		}
		if guide.Picture == nil {
			b.log.warn(guide.Name + " has no picture: give --pictures a folder that holds one with that name")
		}
	}
	b.log.say("Open this address in a browser: " + b.server.Address())
}

func (b *browser) update(v view) pageState {
	b.state = pageState{
		Phase: v.phase, Screen: v.screen, Reason: v.reason, Down: v.down, Notice: b.notice.String(),
		Device: page.Device(v.stats.Health(v.info)), Calibration: b.state.Calibration,
		Planned: b.state.Planned, Gesture: v.gesture, Brief: v.brief, Next: v.next, Left: v.left.Seconds(), Length: v.length.Seconds(),
		Done: v.done, Total: v.total, Round: v.round, Rounds: b.plan.Reps, Redoable: v.redoable,
		Ordinary: v.ordinary, Typing: v.typing, Levels: v.levels, Sensors: v.sensors, Suspects: v.suspects,
	}
	return b.state
}

func (b *browser) cue(v view, deadline <-chan time.Time) bool {
	shown := b.server.Show(b.update(v), deadline)
	if shown {
		b.log.announce(v)
	}
	return shown
}

func (b *browser) draw(v view, frames []armband.Frame) {
	samples := make([]float32, 0, len(frames)*armband.Channels)
	for _, frame := range frames {
		for _, value := range frame.EMG {
			samples = append(samples, float32(value))
		}
	}
	b.server.Trace(samples)
	b.server.Publish(b.update(v))
}

func (b *browser) say(line string) {
	b.log.say(line)
	if b.state.Phase != "" && b.state.Phase != fitting {
		b.notice.Set(line)
	}
}

func (b *browser) warn(line string) {
	b.log.warn(line)
	b.notice.Set(line)
}

func (b *browser) action() action {
	a := b.server.Action()
	return action{verb(a.Name), a.Trials, a.Screen}
}

func (*browser) steered() bool { return true }
func (*browser) err() error    { return nil }

func (b *browser) close() { b.log.close() }

// conclude shows what was saved and, unless the session failed, how well it can be recognised.
func (b *browser) conclude(ctx context.Context, summary Summary, failure error) {
	state := b.state
	state.Phase, state.Down, state.Notice, state.Saved = finished, false, "", "Nothing was saved."
	if summary.Path != "" {
		state.Saved = fmt.Sprintf("Saved %d of %d trials in %s.", summary.Trials, summary.Planned, summary.Path)
	}
	if summary.FlatTrials > 0 {
		state.Saved += fmt.Sprintf(" A sensor gave no signal in %d of them.", summary.FlatTrials)
	}
	switch {
	case errors.Is(failure, context.Canceled):
		state.Problem = "It was interrupted."
	case failure != nil:
		state.Problem = "It failed: " + failure.Error() + "."
	case b.plan.Assess != nil && summary.Trials > 0:
		b.server.Publish(state)
		if assessment, err := b.plan.Assess(ctx, summary.Path); err != nil {
			b.log.say("No held-out accuracy: " + err.Error())
			state.Saved += "\nNo held-out accuracy: " + err.Error() + "."
		} else {
			state.Assessment = assessment.outcome(b.plan)
			b.log.say(state.Assessment.String())
		}
	}
	state.Ended = true
	b.server.Show(state, time.After(lastCueLimit))
}
