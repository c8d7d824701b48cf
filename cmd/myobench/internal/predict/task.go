package predict

import (
	"myobench/datasets"
	"myobench/datasets/armband"
	"myobench/pipeline"
)

// task is what differs between the kinds of model, in how their decisions are labelled and shown.
type task interface {
	// labelled returns the part of a trial that bears its label.
	labelled(*datasets.Recording, datasets.Trial) datasets.Span
	// place completes the line of the decision that the stream has just made, and returns its recording, or nil if it
	// is not to be printed. trial is the index of the one that it belongs to, or -1.
	place(r *Recogniser, endFrame int, line *Prediction) (_ *origin, trial int)
	// count scores the verdicts on a recorded session, and describeTested says what was counted.
	count(r *Recogniser, t *tally)
	describeTested(tally) string
	// falseRate rates what ordinary activity gave, and describeFalse says such a rate.
	falseRate(activity) float64
	describeFalse(rate float64) string
	// explainSilence is called if a whole run gave no decision.
	explainSilence(*Recogniser) error
	// lead returns the words above the decision on the page.
	lead(*Recogniser) string
	// The simulator performs each gesture by act, one every so many frames, in the order of turns.
	act(source *armband.Stream, gesture string)
	turns(*Recogniser) (gestures []string, frames int)
}

func taskOf(fitted *pipeline.Fitted) task {
	if fitted.Pipeline().Commands() {
		return commands{}
	}
	return windows{}
}
