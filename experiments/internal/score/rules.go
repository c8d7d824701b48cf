package score

import (
	"slices"

	"myobench/internal/catalog"
	"myobench/internal/seq"
	"myobench/models"
)

// Rule says what is scored: each window, or each trial as a whole.
type Rule struct {
	// verdict joins the decisions on one trial. It is nil if each window counts by itself.
	verdict func(decisions []int, truth, classes int) int
	// Events is set if a trial must give its gesture exactly once, which takes rest around the gesture.
	Events bool
	// KeepVerdicts makes a tally list each verdict besides counting it.
	KeepVerdicts bool
	// Confidence makes a tally measure how well the confidences tell right decisions from wrong ones.
	Confidence bool
}

// Rules is the table of scores.
var Rules = catalog.Table[Rule]{Kind: "--score", Entries: []catalog.Entry[Rule]{
	{Name: "window"},
	{Name: "trial", Make: Rule{verdict: func(decisions []int, _, classes int) int { return MostFrequent(decisions, classes) }}},
	{Name: "event", Make: Rule{verdict: func(decisions []int, truth, _ int) int { return EventVerdict(decisions, truth) }, Events: true}},
}}

// ByTrial reports whether the rule gives one verdict a trial.
func (r Rule) ByTrial() bool { return r.verdict != nil }

// MostFrequent returns the gesture given most often, the first to get there if tied, or NoGesture if there is none.
func MostFrequent(verdicts []int, classes int) int {
	votes := make([]int, classes)
	winner := models.NoGesture
	for _, class := range verdicts {
		if class == models.NoGesture {
			continue
		}
		if votes[class]++; winner == models.NoGesture || votes[class] > votes[winner] {
			winner = class
		}
	}
	return winner
}

// EventVerdict is right only for exactly one gesture, the true one. Otherwise it is
// the first wrong gesture, or repeated, or NoGesture.
func EventVerdict(verdicts []int, truth int) int {
	gestures := seq.Filter(verdicts, func(class int) bool { return class != models.NoGesture })
	if wrong := slices.IndexFunc(gestures, func(class int) bool { return class != truth }); wrong >= 0 {
		return gestures[wrong]
	}
	switch len(gestures) {
	case 0:
		return models.NoGesture
	case 1:
		return truth
	}
	return repeated
}
