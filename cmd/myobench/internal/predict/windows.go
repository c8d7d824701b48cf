package predict

import (
	"fmt"
	"slices"

	"myobench/datasets"
	"myobench/datasets/armband"
	"myobench/internal/text/phrase"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// windows is the task of a model that decides on every window.
type windows struct{}

func (windows) labelled(recording *datasets.Recording, t datasets.Trial) datasets.Span {
	active, _ := recording.Active(t)
	return active
}

// place labels a window that lies inside one trial, and leaves out one that the session was calibrated on.
func (windows) place(r *Recogniser, end int, line *Prediction) (*origin, int) {
	length, _ := r.Fitted.Pipeline().Frames()
	start := end - length
	o := r.originOf(start)
	if r.session.Calibrated(pipeline.Span{Recording: o.index, Start: start - o.start, End: end - o.start}) {
		return nil, -1
	}
	trials := r.trialsAt(start)
	i, _ := slices.BinarySearchFunc(trials, end, func(t pipeline.Trial, end int) int { return t.End - end })
	if i == len(trials) || trials[i].Start > start {
		return o, -1
	}
	line.Label = trials[i].Class
	return o, i
}

func (windows) count(r *Recogniser, t *tally) {
	known, trials := r.Fitted.Classes(), r.trials
	for _, v := range r.verdicts {
		if v.trial >= 0 && !r.ignores(trials[v.trial].Class) {
			t.count(trials[v.trial].Class, known, v.decision == trials[v.trial].Class)
		}
	}
}

func (windows) describeTested(t tally) string { return phrase.Count(t.tested, "labelled window") }

func (windows) falseRate(a activity) float64 {
	return float64(a.gestures) / float64(max(1, a.decisions))
}

func (windows) describeFalse(rate float64) string {
	return fmt.Sprintf("%.1f%% of the windows taken for a gesture", 100*rate)
}

func (windows) explainSilence(r *Recogniser) error {
	switch {
	case r.AdaptFirst != "":
		return usage.Errorf("no signal is left after adapting on the first %v: shorten --adapt-first, or give it 0", r.AdaptFirst)
	case len(r.session.Calibration()) > 0:
		return usage.Errorf("no signal is left after calibrating: lower --calibrate, or give it 0")
	}
	return usage.Errorf("no unbroken stretch of signal is as long as the model's window of %v", r.Fitted.Pipeline().Config().Window)
}

func (windows) lead(*Recogniser) string { return "Decision" }

func (windows) act(source *armband.Stream, gesture string) { source.Act(gesture) }

func (windows) turns(r *Recogniser) ([]string, int) { return r.Fitted.Classes(), 2 * armband.Rate }
