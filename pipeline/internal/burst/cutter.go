package burst

import (
	"errors"
	"slices"
	"time"

	"myobench/pipeline/internal/feature"
)

// Detector is what Learn finds. Its fields are exported for JSON; call Design.Validate after reading one.
type Detector struct {
	// Rest is each channel's mean absolute value at rest, and Threshold the least rise of an onset.
	Rest      []float64 `json:"rest"`
	Threshold float64   `json:"threshold,omitempty"`
	Gate      Gate      `json:"gate,omitzero"`
	// Judge takes the place of Threshold and Gate in the detector early.
	Judge *Judge `json:"judge,omitempty"`
}

// Validate checks that a detector read from a file, which may be nil, suits the design.
func (d *Design) Validate(detector *Detector) error {
	if detector == nil || len(detector.Rest) != d.channels ||
		slices.Min(detector.Rest) < 0 || slices.Max(detector.Rest) == 0 {
		return errors.New("it lacks the detector's level of rest")
	}
	if d.Early() {
		return d.validateJudge(detector.Judge)
	}
	return detector.Gate.validate(len(d.describer.Columns()), d.channels)
}

// Commanded is the Reason of a burst that has given its command already, and is reported again once it is whole.
const Commanded = "commanded already"

// Burst is the signal around one onset.
type Burst struct {
	// Onset counts the frames before it, from the start of the stream.
	Onset int
	// Window holds Design.Frames frames, until the next Step. Those that have not been heard yet are zero.
	Window []float32
	// Reason says why the burst gives no command. It is empty for a gesture.
	Reason string
	// Lesson, unless nil, is a window like Window of a gesture that has given a command, now or before.
	// A tracker learns from those alone.
	Lesson []float32
	// Confidences holds, until the next Step, the probability that a gesture was meant and is of each class.
	// It is nil if the detector does not estimate that.
	Confidences []float32
}

// Cutter finds the bursts of one stream, and says which are gestures. It is for one goroutine, and does not allocate.
type Cutter interface {
	// Step takes one filtered frame, and reports the burst that it settles, if there is one.
	Step(frame []float32) (Burst, bool)
}

// NewCutter starts a stream.
func (d *Design) NewCutter(detector *Detector) Cutter {
	if d.Early() {
		return d.newEarlyCutter(detector)
	}
	return &waitingCutter{
		watch:     d.newWatch(detector.Rest, detector.Threshold, d.pause()),
		gate:      &detector.Gate,
		tolerance: d.settings.Float("tolerance"),
		describer: d.describer.NewWorker(),
		row:       make([]float32, len(d.describer.Columns())),
		views:     d.newViews(&detector.Gate),
	}
}

// pause is the least time between the onsets of two commands.
func (d *Design) pause() time.Duration {
	return max(d.duration(d.wait), time.Duration(d.settings.Float("pause")*float64(time.Second)))
}

// watch is a finder that remembers the last gesture.
type watch struct {
	*finder
	pause time.Duration
	// last is the onset of the last gesture, in frames, or -1 before the first.
	last int
	// releaseLevel is the level below which that gesture is over, or 0 once it is.
	releaseLevel float64
}

func (d *Design) newWatch(rest []float64, threshold float64, pause time.Duration) *watch {
	return &watch{finder: d.newFinder(rest, threshold), pause: pause, last: -1}
}

// since returns the time from the last gesture's onset up to a wait ago, which is where the finder reports onsets.
func (w *watch) since() time.Duration {
	if w.last < 0 {
		return never
	}
	return w.duration(w.taken - w.wait - w.last)
}

// next is the finder's step. It also returns the reason, if the last gesture keeps an onset from being a new one.
func (w *watch) next(frame []float32) (o onset, found bool, reason string) {
	o, found = w.step(frame)
	since := w.since()
	if since < w.pause {
		return o, found, tooSoon
	}
	if w.releaseLevel > 0 && since <= relaxingUntil && w.levelBefore() >= w.releaseLevel {
		return o, found, held
	}
	w.releaseLevel = 0
	return o, found, ""
}

// remember makes the burst with onset o the last gesture.
func (w *watch) remember(o onset) {
	w.last = o.frame
	w.releaseLevel = o.released()
}

// released returns the level below which the gesture that starts with o is over.
func (o onset) released() float64 { return o.before + releaseShare*(o.peak-o.before) }

// waitingCutter is the Cutter of the detector burst.
type waitingCutter struct {
	watch     *watch
	gate      *Gate
	tolerance float64
	describer *feature.Worker
	row       []float32
	views     []view
}

func (c *waitingCutter) Step(frame []float32) (Burst, bool) {
	w := c.watch
	o, found, reason := w.next(frame)
	if !found {
		return Burst{}, false
	}
	b := Burst{Onset: o.frame, Window: w.samples.latest(), Reason: reason}
	if b.Reason != "" {
		return b, true
	}
	c.describer.Extract(c.row, b.Window)
	for i := range c.views {
		c.views[i].update(c.gate, c.row)
	}
	b.Reason = judgeViews(c.views, func(v *view) string {
		return c.gate.judge(o, v, w.pattern(v.row), w.since(), c.tolerance)
	})
	if b.Reason == "" {
		b.Lesson = b.Window
		w.remember(o)
	}
	return b, true
}
