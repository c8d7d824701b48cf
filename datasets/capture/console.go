package capture

import (
	"fmt"
	"io"
	"os"
	"time"

	"myobench/datasets/armband"
	"myobench/internal/text/safetext"
	"myobench/internal/web/page"
)

const syncAdvice = "bend the wrist back, as for wave-out, until the armband vibrates"

// view is what the person needs to know at one moment.
type view struct {
	info  armband.Info
	stats armband.Stats
	phase phase
	// screen changes whenever an action would mean something else. It is never 0.
	screen int
	// reason is a sentence on why the session paused by itself, or "".
	reason string
	down   bool
	// The phase lasts length, of which left is to come.
	left, length time.Duration
	// gesture is to be made now, once if it is brief and otherwise held.
	gesture, next string
	brief         bool
	// ordinary is set if gesture is ordinary activity, and typing while keys are therefore no orders.
	ordinary, typing   bool
	done, total, round int
	redoable           bool
	levels             profile
	// sensors says "good", "dead" or "noisy" of each channel, during the fitting and a pause.
	sensors  [armband.Channels]string
	suspects []suspect
}

// action is something that the person asks for. The zero value is nothing.
type action struct {
	verb verb
	// trials lists the suspects to redo, by number.
	trials []int
	// screen is that of the view which the person answered, or 0 if any will do.
	screen int
}

type verb string

const (
	proceed     verb = "proceed"
	pause       verb = "pause"
	togglePause verb = "toggle"
	lookAway    verb = page.Left
	redo        verb = "redo"
	quit        verb = "quit"
	abort       verb = "abort"
)

// console is how a session talks to the person. Only cue and close may wait for the output.
type console interface {
	// cue is called as a phase begins. It returns once the person can see it, or false at the deadline.
	cue(v view, deadline <-chan time.Time) (shown bool)
	// draw is called after each batch of signal.
	draw(view, []armband.Frame)
	say(line string)
	warn(line string)
	// steered reports whether actions can come, and action returns the next one.
	steered() bool
	action() action
	// err is the reason if cues will never be shown again.
	err() error
	close()
}

func openConsole(keys io.Reader, cues io.Writer) console {
	if safetext.IsTerminal(keys) && safetext.IsTerminal(cues) {
		if s, err := openScreen(keys.(*os.File), cues.(*os.File)); err == nil {
			return s
		}
	}
	return plain{newPrinter(cues)}
}

// plain writes a line for each cue, for logs and pipes.
type plain struct{ *printer }

func (p plain) cue(v view, deadline <-chan time.Time) bool {
	p.announce(v)
	return p.flushed(deadline)
}

func (p plain) announce(v view) {
	switch {
	case v.phase == checking:
		p.say("Relax your arm for the signal check")
	case v.phase == syncing:
		p.say("Waiting for the sync gesture, without which there are no poses: " + syncAdvice)
	case v.ordinary:
		p.say(fmt.Sprintf("Trial %d of %d: type, write or handle things for %v, with no gesture", v.done+1, v.total, v.left))
	case v.brief:
		p.say(fmt.Sprintf("Trial %d of %d: do %s once, within %v", v.done+1, v.total, v.gesture, v.left))
	case v.phase == holding:
		p.say(fmt.Sprintf("Trial %d of %d: hold %s for %v", v.done+1, v.total, v.gesture, v.left))
	case v.left == 0 || v.phase == waiting:
	case v.phase == countingDown:
		p.say(fmt.Sprintf("Get ready: %s in %v", v.next, v.left))
	case v.next == "":
		p.say("Relax")
	default:
		p.say(fmt.Sprintf("Relax; %s in %v", v.next, v.left))
	}
}

func (p plain) say(line string)          { p.print(line + "\n") }
func (p plain) warn(line string)         { p.say("warning: " + line) }
func (plain) draw(view, []armband.Frame) {}
func (plain) steered() bool              { return false }
func (plain) action() action             { return action{} }
