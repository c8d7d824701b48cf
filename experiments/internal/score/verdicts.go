package score

import (
	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/models"
)

// Verdict is one scored decision. Its fields and their order are those of stored files.
type Verdict struct {
	Fold, Recording, Trial int32
	// Start and End are the frames that were decided on.
	Start, End      int64
	Label, Decision int32
	Confidence      float32
}

// CountAs scores one decision on the frames of w, among classes that need not be the study's. label is the true one.
func (r Rule) CountAs(t *Tally, s *study.Study, w study.Window, label, classes int, d models.Decision) {
	r.countTrial(t, s, []study.Window{w}, label, classes, []models.Decision{d})
}

// countTrial is CountAs for windows of one trial. Every verdict of a Tally goes through it.
func (r Rule) countTrial(
	t *Tally, s *study.Study, windows []study.Window, label, classes int, decisions []models.Decision,
) {
	trial := windows[0].Trial
	confusion := t.Of(s.Trials[trial].Subject, classes)
	rightBefore := confusion[label][label]
	for _, d := range decisions {
		confusion.Count(label, d.Class)
	}
	t.byTrial = append(t.byTrial, trialCount{trial, label, confusion[label][label] - rightBefore, len(decisions)})
	for i := 0; r.KeepVerdicts && i < len(windows); i++ {
		t.verdicts = append(t.verdicts, Verdict{
			Recording: int32(s.Trials[trial].Recording), Trial: int32(trial),
			Start: int64(windows[i].Start), End: int64(windows[i].End),
			Label: int32(label), Decision: int32(decisions[i].Class), Confidence: decisions[i].Confidence,
		})
	}
}

// joined is the verdict on a trial, with the mean confidence of those of its decisions that agree with it.
func (r Rule) joined(decisions []models.Decision, truth, classes int) models.Decision {
	whole := models.Decision{Class: r.verdict(seq.Map(decisions, func(d models.Decision) int { return d.Class }), truth, classes)}
	agreeing := seq.Filter(decisions, func(d models.Decision) bool { return d.Class == whole.Class })
	for _, d := range agreeing {
		whole.Confidence += d.Confidence
	}
	whole.Confidence /= float32(max(1, len(agreeing)))
	return whole
}

// TakeVerdicts returns the verdicts that the tally has kept, as those of the given fold, and forgets them.
func (t *Tally) TakeVerdicts(fold int) []Verdict {
	verdicts := t.verdicts
	t.verdicts = nil
	for i := range verdicts {
		verdicts[i].Fold = int32(fold)
	}
	return verdicts
}

// DecisionName returns the class that was decided on, "" for no gesture, or "(repeated)".
func (v Verdict) DecisionName(classes []string) string {
	switch v.Decision {
	case repeated:
		return "(repeated)"
	case models.NoGesture:
		return ""
	}
	return classes[v.Decision]
}
