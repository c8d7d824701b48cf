package capture

import (
	"fmt"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"

	"myobench/datasets/armband"
)

const (
	drawInterval = 50 * time.Millisecond
	maxWidth     = 80
	// probeTime is how long a terminal has to show that it answers askStatus.
	probeTime = 100 * time.Millisecond

	enterScreen = "\x1b[?1049h\x1b[?25l\x1b[2J" // The alternate screen, with no cursor.
	leaveScreen = "\x1b[0m\x1b[?25h\x1b[?1049l"
	home        = "\x1b[H"
	clearLine   = "\x1b[K"
	clearBelow  = "\x1b[J"
	escape      = 0x1b
	ctrlC       = 3
	// A terminal answers askStatus with statusOK once it has shown everything before it.
	askStatus, statusOK = "\x1b[5n", "\x1b[0n"

	normal  = "\x1b[0m"
	reverse = "\x1b[1;7m"
	green   = "\x1b[30;42m"
	yellow  = "\x1b[30;43m"
	red     = "\x1b[1;37;41m"
)

// screen takes over a terminal. What it was told is printed again when it closes.
type screen struct {
	*printer
	terminal *os.File
	restore  func()
	actions  chan verb
	messages []string
	drawn    time.Time
	closed   atomic.Bool

	// A write can succeed and still sit in a buffer, as over a stalled ssh connection.
	// So a terminal that confirms is asked to, after each cue.
	confirms   bool
	unanswered atomic.Int32
	answered   chan struct{}
}

var keyVerbs = map[rune]verb{' ': togglePause, 'p': togglePause, 'r': redo, 'q': quit, ctrlC: abort}

func openScreen(in, out *os.File) (*screen, error) {
	restoreOutput, err := enableEscapes(out)
	if err != nil {
		return nil, err
	}
	state, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		restoreOutput()
		return nil, err
	}
	s := &screen{printer: newPrinter(out), terminal: out, actions: make(chan verb, 16), answered: make(chan struct{}, 1), restore: func() {
		_ = term.Restore(int(in.Fd()), state) // It fails only if the terminal has gone.
		restoreOutput()
	}}
	s.print(enterScreen)
	go s.listen(in)
	s.ask()
	s.confirms = s.confirmed(time.After(probeTime))
	return s, nil
}

// listen ends with the first key after the screen has closed, because a read of a terminal cannot be cancelled.
func (s *screen) listen(in *os.File) {
	buffer := make([]byte, 64)
	for {
		n, err := in.Read(buffer)
		if err != nil || s.closed.Load() {
			return
		}
		typed := string(buffer[:n])
		if strings.Contains(typed, statusOK) {
			s.unanswered.Add(-int32(strings.Count(typed, statusOK)))
			offer(s.answered, struct{}{})
		}
		// Function keys send letters after an escape.
		typed, _, _ = strings.Cut(strings.ReplaceAll(typed, statusOK, ""), string(rune(escape)))
		for _, key := range strings.ToLower(typed) {
			if verb, known := keyVerbs[key]; known {
				s.unanswered.Store(0) // In case an answer went missing.
				offer(s.actions, verb)
			}
		}
	}
}

// offer drops the value if the channel is full.
func offer[T any](channel chan<- T, value T) {
	select {
	case channel <- value:
	default:
	}
}

func (s *screen) ask() {
	s.unanswered.Store(1)
	s.print(askStatus)
}

func (s *screen) confirmed(deadline <-chan time.Time) bool {
	for s.unanswered.Load() > 0 {
		select {
		case <-s.answered:
		case <-deadline:
			return false
		}
	}
	return true
}

func (s *screen) action() action {
	select {
	case verb := <-s.actions:
		return action{verb: verb}
	default:
		return action{}
	}
}

func (*screen) steered() bool      { return true }
func (s *screen) say(line string)  { s.messages = append(s.messages, line) }
func (s *screen) warn(line string) { s.say("warning: " + line) }

// cue adds nothing to output that is held up, so no stale cue waits behind it.
func (s *screen) cue(v view, deadline <-chan time.Time) bool {
	if !s.caughtUp(deadline) {
		return false
	}
	if s.paint(v); s.confirms {
		s.ask()
	}
	return s.caughtUp(deadline)
}

func (s *screen) caughtUp(deadline <-chan time.Time) bool {
	return s.flushed(deadline) && (!s.confirms || s.confirmed(deadline))
}

func (s *screen) draw(v view, _ []armband.Frame) {
	if time.Since(s.drawn) >= drawInterval && !s.busy() && (!s.confirms || s.unanswered.Load() <= 0) {
		s.paint(v)
	}
}

func (s *screen) paint(v view) {
	s.drawn = time.Now()
	width, height, err := term.GetSize(int(s.terminal.Fd()))
	if err != nil || width < 2 || height < 1 {
		width, height = maxWidth, 24
	}
	lines := render(v, s.messages, min(width-1, maxWidth), height, os.Getenv("NO_COLOR") == "")
	s.print(home + strings.Join(lines, clearLine+"\r\n") + clearBelow)
}

func (s *screen) close() {
	s.closed.Store(true)
	s.print(leaveScreen)
	s.printer.close()
	s.restore()
	for _, message := range s.messages {
		fmt.Fprintln(s.terminal, message)
	}
}

// render lays out the screen, the most needed lines first. The newest messages fill what room is left.
func render(v view, messages []string, width, height int, colour bool) []string {
	fit := func(text string) string { return runewidth.Truncate(text, width, "") }
	headline, style := v.headline()
	if !colour && v.phase == holding {
		style = reverse
	} else if !colour {
		style = ""
	}
	band := func(text string) string {
		indent := strings.Repeat(" ", max(0, width-runewidth.StringWidth(text))/2)
		return style + runewidth.FillRight(fit(indent+text), width) + normal
	}
	detail, next := "", ""
	if !v.down && v.length > 0 {
		detail = fmt.Sprintf("%.1f s", v.left.Seconds())
	}
	if !v.down && v.phase == paused {
		detail = v.sensorLine()
	}
	if v.next != "" {
		next = "    Next: " + v.next
	}
	lines := []string{
		band(""), band(headline), band(detail),
		fit(fmt.Sprintf("Trial %d of %d%s", min(v.done+1, v.total), v.total, next)),
		fit("Keys: space pause, r redo the last trial, q finish"), "",
	}
	for c, level := range v.levels {
		// The square root keeps both a relaxed arm and a fist on the scale.
		length := int(math.Sqrt(level/128) * float64(max(0, width-8)))
		lines = append(lines, fit(fmt.Sprintf("%d %4.0f  %s", c+1, level, strings.Repeat("#", length))))
	}
	lines = append(lines, fit(fmt.Sprintf("%s: battery %s, %.0f Hz, %d samples lost", v.info.Name, battery(v.stats), v.stats.Rate, v.stats.Lost)), "")
	var log []string
	for _, message := range messages[max(0, len(messages)-height):] {
		log = append(log, wrap(message, width)...)
	}
	lines = append(lines, log[len(log)-min(len(log), max(0, height-len(lines))):]...)
	return lines[:min(len(lines), height)]
}

func (v view) headline() (text, style string) {
	switch {
	case v.down:
		return "Link lost: reconnecting", red
	case v.phase == checking:
		return "Signal check: relax your arm", reverse
	case v.phase == syncing:
		return "Sync: wave out until the armband vibrates", yellow
	case v.phase == waiting:
		return "Relax, and wait a moment", reverse
	case v.ordinary:
		return "CARRY ON  type, write or handle things (keys are off)", green
	case v.brief:
		return "DO ONCE  " + v.gesture, green
	case v.phase == holding:
		return "HOLD  " + v.gesture, green
	case v.phase == paused:
		return "Paused: press space to go on", reverse
	case v.next == "":
		return "Relax: that was the last one", reverse
	case v.phase == countingDown:
		return "Get ready for " + v.next, yellow
	}
	return "Relax, then " + v.next, reverse
}

func (v view) sensorLine() string {
	dead := channels(func(c int) bool { return v.sensors[c] == "dead" })
	if dead == nil {
		return "Every sensor has a signal"
	}
	return "No signal from sensor " + strings.Join(dead, ", ") + ": reseat the armband"
}

func wrap(text string, width int) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && runewidth.StringWidth(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, runewidth.Truncate(word, width, ""))
		}
	}
	return lines
}
