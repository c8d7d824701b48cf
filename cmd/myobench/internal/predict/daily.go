package predict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
	"myobench/internal/web/gestures"
	"myobench/pipeline"
)

// wake names the model's wake gesture, or is "".
func (r *Recogniser) wake() string { return r.Fitted.Pipeline().Config().Wake }

// announceAwake is a remark and no line of output, since the wake gesture gives no command.
func (r *Recogniser) announceAwake(endFrame int) {
	seconds := float64(endFrame-r.originOf(r.stream.Onset()).start) / r.Fitted.Pipeline().Rate()
	_ = r.out.Flush() // The last Flush reports a failure.
	r.say("Awake at %.3f s: waiting for a command", seconds)
}

// asksForCommand reports whether trial i is a gesture that should give a command. If the model has a wake gesture, it
// must come right after one, and start soon enough.
func (r *Recogniser) asksForCommand(i int) bool {
	trial := r.trials[i]
	if !r.isGesture(trial.Class) || trial.Class == r.wake() {
		return false
	}
	if r.wake() == "" {
		return true
	}
	for _, before := range slices.Backward(r.trials[:i]) {
		if r.isGesture(before.Class) {
			gap := float64(trial.Start-before.Start) / r.Fitted.Pipeline().Rate()
			return before.Class == r.wake() && gap <= pipeline.WakeTime.Seconds()
		}
	}
	return false
}

// ignores reports whether trials of a class are ordinary activity.
func (r *Recogniser) ignores(class string) bool {
	for _, names := range []string{r.Ignore, r.Fitted.Pipeline().Config().Ignore} {
		if names != "" && (class == names || slices.Contains(strings.Split(names, "+"), class)) {
			return true
		}
	}
	return false
}

// checkIgnored refuses a class in Ignore that the recordings do not have.
func (r *Recogniser) checkIgnored(classes []string) error {
	names := []string{r.Ignore}
	if !slices.Contains(classes, r.Ignore) {
		names = strings.FieldsFunc(r.Ignore, func(sign rune) bool { return sign == '+' })
	}
	for _, name := range names {
		if !slices.Contains(classes, name) {
			return usage.Errorf("--ignore-class: %w", usage.Unknown("class", name, classes))
		}
	}
	return nil
}

// countIgnored counts the session's ordinary activity, and the gestures that were found in it.
func (r *Recogniser) countIgnored(t *tally, recordedRest string) {
	for _, trial := range r.trials {
		if r.ignores(trial.Class) {
			t.ignored.minutes += float64(trial.End-trial.Start) / r.Fitted.Pipeline().Rate() / 60
		}
	}
	rest := cmp.Or(r.Fitted.Pipeline().Config().Rest, r.Fitted.Routine().Rest, recordedRest)
	for _, v := range r.verdicts {
		if v.trial < 0 || !r.ignores(r.trials[v.trial].Class) {
			continue
		}
		t.ignored.decisions++
		if v.decision != "" && v.decision != pipeline.Unmarked && !gestures.IsRest(v.decision, rest) {
			t.ignored.gestures++
		}
	}
}

// activity counts what one subject's trials of ordinary activity gave.
type activity struct {
	minutes             float64
	decisions, gestures int
}

// sayIgnored says what the ordinary activity of source gave, if it has any. As in run, that is a mean over subjects.
func (r *Recogniser) sayIgnored(source string) {
	active := seq.Filter(r.tallies, func(t *tally) bool { return t.ignored.minutes > 0 })
	if active == nil {
		return
	}
	rate := func(t *tally) float64 { return r.task.falseRate(t.ignored) }
	minutes, mean := 0.0, 0.0
	for _, t := range active {
		minutes, mean = minutes+t.ignored.minutes, mean+rate(t)/float64(len(active))
	}
	text := fmt.Sprintf("In %.1f minutes of ordinary activity in %s: %s", minutes, source, r.task.describeFalse(mean))
	if len(active) > 1 {
		worst := slices.MaxFunc(active, func(a, b *tally) int { return cmp.Compare(rate(a), rate(b)) })
		text += fmt.Sprintf("; a mean over %s, of whom the worst is %s with %s",
			phrase.Count(len(active), "subject"), worst.subject, r.task.describeFalse(rate(worst)))
	}
	r.say("%s", safetext.Terminal(text))
}
