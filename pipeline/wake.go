package pipeline

import (
	"slices"
	"time"

	"myobench/internal/usage"
	"myobench/models"
)

// WakeTime is how long after the onset of the wake gesture that of a command may come.
const WakeTime = 3 * time.Second

// The reasons for which a recogniser with a wake gesture gives no command.
const (
	reasonWakes  = "the wake gesture"
	reasonAsleep = "not awake"
)

// checkWake refuses a Config.Wake that cannot serve among the classes that a recogniser decides on.
func (p *Pipeline) checkWake(classes []string) error {
	switch wake := p.config.Wake; {
	case wake == "":
	case !p.Commands():
		return usage.Errorf("--wake needs commands, and this pipeline decides on every window: use the config commands")
	case !slices.Contains(classes, wake):
		return usage.Errorf("--wake: %w", usage.Unknown("gesture", wake, classes))
	case len(classes) < 2:
		return usage.Errorf("--wake %s leaves no gesture to give a command: train on another one too", wake)
	}
	return nil
}

// WithWake returns the same recogniser with another Config.Wake, which is "" for none.
func (f *Fitted) WithWake(gesture string) (*Fitted, error) {
	if !f.pipeline.made() {
		return nil, errNotMade
	}
	next, p := *f, *f.pipeline
	p.config.Wake, next.pipeline = gesture, &p
	if err := p.checkWake(f.Classes()); err != nil {
		return nil, err
	}
	return &next, nil
}

// waker lets one command through after each wake gesture.
type waker struct {
	// class is that of the wake gesture, or -1 if every command passes. span is WakeTime in frames.
	class, span int
	// until is the last frame at which a command may start, or -1.
	until int
}

func (f *Fitted) newWaker() waker {
	w := waker{class: -1, span: f.pipeline.framesIn(WakeTime), until: -1}
	if f.pipeline.config.Wake != "" {
		w.class = slices.Index(f.classes, f.pipeline.config.Wake)
	}
	return w
}

// hear takes the next recognised gesture. It returns the reason why that gives no command, or "".
func (w *waker) hear(class, onset int) (reason string) {
	switch {
	case w.class < 0:
		return ""
	case class == w.class:
		w.until = onset + w.span
		return reasonWakes
	case onset > w.until:
		return reasonAsleep
	}
	w.until = -1
	return ""
}

// ApplyWake takes the commands that Config.Wake holds back out of the post-processed bursts of one stream. It changes
// them in place, and returns them.
func (f *Fitted) ApplyWake(bursts []Burst) []Burst {
	w := f.newWaker()
	for i, b := range bursts {
		if b.Class == models.NoGesture {
			continue
		}
		bursts[i].Reason = w.hear(b.Class, b.Onset)
		if bursts[i].Reason != "" {
			bursts[i].Class = models.NoGesture
		}
	}
	return bursts
}

// Awake reports whether a gesture that starts now would give the command that a wake gesture has let through.
func (s *Stream) Awake() bool { return s.frames <= s.waker.until }

// OnWake has Push call woken, as it would call emit, whenever it recognises the wake gesture.
func (s *Stream) OnWake(woken func(endFrame int)) { s.woken = woken }

// emitIfAwake passes a decision on to the caller of Push, unless Config.Wake holds it back.
func (s *Stream) emitIfAwake(endFrame int, d models.Decision) {
	switch reason := s.waker.hear(d.Class, s.onset); {
	case reason == "":
		s.emit(endFrame, d)
	case reason == reasonWakes && s.woken != nil:
		s.woken(endFrame)
	}
}
