package predict

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"myobench/datasets/armband"
	"myobench/internal/web/gestures"
	"myobench/internal/web/page"
)

const (
	// The page shows a command for commandTime of signal, and lists the latest listedCommands.
	commandTime    = 2 * time.Second
	listedCommands = 5
	// replayStep is how much of a recording is played at a time.
	replayStep = 50 * time.Millisecond
	// liveTraceFloor, in counts, keeps the traces of a relaxed arm small.
	liveTraceFloor = 24
	// endLimit is how long the page may take to show that the run is over.
	endLimit = time.Second
)

// display shows signal, scores and decisions on a web page. Only its close waits for the browser.
type display struct {
	server *page.Server
	state  displayState
	notice page.Notice
	// played is how much signal has been shown, and commanded how much had been at the latest command.
	played, commanded time.Duration
	// due is when the next step of a recording is to be played.
	due time.Time
}

// displayState is what the page's script draws.
type displayState struct {
	Phase      string         `json:"phase"`
	Classes    []string       `json:"classes"`
	Device     page.Device    `json:"device"`
	Down       bool           `json:"down"`
	Notice     string         `json:"notice"`
	Lead       string         `json:"lead"`
	Awake      bool           `json:"awake"`
	Decision   string         `json:"decision"`
	Label      string         `json:"label"`
	Scores     []float32      `json:"scores"`
	Commands   []shownCommand `json:"commands"`
	TraceFloor float64        `json:"traceFloor"`
	Ended      bool           `json:"ended"`
}

type shownCommand struct {
	Name       string  `json:"name"`
	Seconds    float64 `json:"seconds"`
	Confidence float32 `json:"confidence"`
}

func newDisplay(o Options) (*display, error) {
	guides, err := gestures.Guides(o.Fitted.Classes(), o.RestClass, o.Pictures)
	if err != nil {
		return nil, err
	}
	for _, guide := range guides {
		o.Warn(guide.Warnings...)
	}
	p := o.Fitted.Pipeline()
	server, err := page.Open(page.Setup{Title: o.Title, Guides: guides, Channels: p.Channels(), Rate: p.Rate()})
	if err != nil {
		return nil, err
	}
	d := &display{server: server}
	d.state = displayState{
		Phase: "live", Classes: o.Fitted.Classes(), Device: page.Device{Battery: -1}, Lead: "Waiting for the signal",
	}
	server.Publish(d.state)
	return d, nil
}

func (d *display) describe(source *armband.Stream, down bool) {
	d.state.Device = page.Device(source.Stats().Health(source.Info()))
	d.state.Down, d.state.TraceFloor = down, liveTraceFloor
	d.server.Publish(d.state)
}

func (d *display) decided(line Prediction, scores []float32) {
	d.state.Decision, d.state.Label, d.state.Scores = "", line.Label, slices.Clone(scores)
	if line.Decision != nil {
		d.state.Decision = *line.Decision
	}
	if line.OnsetMS != nil {
		earlier := d.state.Commands[:min(len(d.state.Commands), listedCommands-1)]
		d.state.Commands = append([]shownCommand{{d.state.Decision, line.TimeMS / 1000, line.Confidence}}, earlier...)
		d.commanded = d.played
	}
}

// show brings the page up to date with signal that has been decided on.
func (r *Recogniser) show(samples []float32) {
	d, p := r.display, r.Fitted.Pipeline()
	d.played += time.Duration(float64(len(samples)/p.Channels()) / p.Rate() * float64(time.Second))
	d.state.Lead = r.task.lead(r)
	if r.stream.Adapting() {
		left := float64(r.session.AdaptFrames()-r.pushed) / p.Rate()
		d.state.Lead, d.state.Decision = fmt.Sprintf("Adapting: make every gesture now, for %.0f s more", left), ""
	}
	d.state.Device.Synthetic, d.state.Notice = r.synthetic, strings.TrimSpace(r.describeOutages()+d.notice.String())
	d.server.Trace(samples)
	d.server.Publish(d.state)
}

// pace waits for the next step of a recording, which plays only while the page is visible.
func (d *display) pace(ctx context.Context, speed float64) {
	for !d.server.Watched() && ctx.Err() == nil {
		time.Sleep(replayStep)
	}
	if time.Since(d.due) > replayStep {
		d.due = time.Now()
	}
	d.due = d.due.Add(time.Duration(float64(replayStep) / speed))
	time.Sleep(time.Until(d.due))
}

func (d *display) close() {
	d.state.Ended = true
	d.server.Show(d.state, time.After(endLimit))
	d.server.Close()
}
