package predict

import (
	"fmt"
	"slices"

	"myobench/datasets"
	"myobench/datasets/armband"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
	"myobench/pipeline"
)

// commands is the task of a model that gives one command for each gesture.
type commands struct{}

func (commands) labelled(_ *datasets.Recording, t datasets.Trial) datasets.Span {
	return datasets.Span{Start: t.Start, End: t.End}
}

// place puts a command in the recording in which its gesture began, and labels it with the trial that run would credit
// it to.
func (commands) place(r *Recogniser, _ int, line *Prediction) (*origin, int) {
	p, onset := r.Fitted.Pipeline(), r.stream.Onset()
	o := r.originOf(onset)
	line.OnsetMS = new(1000 * float64(onset-o.start) / p.Rate())
	trials := r.trialsAt(onset)
	owner := p.Credit(onset, trials, r.isGesture)
	within := p.Credit(onset, trials, func(string) bool { return false })
	if within >= 0 && r.ignores(trials[within].Class) {
		owner = within
	}
	if owner >= 0 {
		line.Label = trials[owner].Class
	}
	return o, owner
}

// isGesture reports whether trials of a class ask for a command. Unless the model knows which class is rest, any that
// it was not trained on may be.
func (r *Recogniser) isGesture(class string) bool {
	rest := r.Fitted.Routine().Rest
	return !r.ignores(class) && (rest != "" && class != rest || slices.Contains(r.Fitted.Classes(), class))
}

// count takes a gesture for right, as run does, if it gave its own command and no other.
func (commands) count(r *Recogniser, t *tally) {
	trials := r.trials
	given := make([][]string, len(trials))
	for _, v := range r.verdicts {
		if v.trial < 0 || !r.asksForCommand(v.trial) {
			t.stray++
		} else {
			given[v.trial] = append(given[v.trial], v.decision)
		}
	}
	for i, trial := range trials {
		if r.asksForCommand(i) {
			t.count(trial.Class, r.Fitted.Classes(), slices.Equal(given[i], []string{trial.Class}))
		}
	}
}

func (commands) describeTested(t tally) string {
	return phrase.Count(t.tested, "gesture") + ", with " + phrase.Count(t.stray, "false command")
}

func (commands) falseRate(a activity) float64 { return float64(a.gestures) / a.minutes }

func (commands) describeFalse(rate float64) string {
	return fmt.Sprintf("%.2f false commands a minute", rate)
}

func (commands) explainSilence(r *Recogniser) error {
	if r.wake() != "" {
		r.say("No command: no gesture came within %v of the wake gesture %s", pipeline.WakeTime, safetext.Terminal(r.wake()))
		return nil
	}
	r.say("No command: the signal holds no gesture that the model knows")
	return nil
}

// lead also takes a command off the page once it has been shown for commandTime.
func (commands) lead(r *Recogniser) string {
	d := r.display
	d.state.Awake = r.stream.Awake()
	if !d.state.Awake && d.state.Decision != "" && d.played-d.commanded <= commandTime {
		return "Command"
	}
	d.state.Decision, d.state.Label, d.state.Scores = "", "", nil
	switch {
	case d.state.Awake:
		return "Make a command now"
	case r.wake() != "":
		return "Asleep: " + r.wake() + " wakes it"
	}
	return "Listening for a command"
}

func (commands) act(source *armband.Stream, gesture string) { source.ActOnce(gesture) }

// turns puts the wake gesture, if there is one, before each of the others.
func (commands) turns(r *Recogniser) (gestures []string, frames int) {
	if r.wake() == "" {
		return r.Fitted.Classes(), 3 * armband.Rate
	}
	for _, gesture := range r.Fitted.Classes() {
		if gesture != r.wake() {
			gestures = append(gestures, r.wake(), gesture)
		}
	}
	return gestures, 5 * armband.Rate / 2
}
