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

// count scores one decision on the frames of w.
func (r Rule) count(t *Tally, s *study.Study, w study.Window, d models.Decision) {
	r.CountAs(t, s, w, s.Trials[w.Trial].Class, len(s.Classes), d)
}

// CountAs is count for a result with classes other than the study's, among which label is the true one.
// Every verdict of a Tally goes through it.
func (r Rule) CountAs(t *Tally, s *study.Study, w study.Window, label, classes int, d models.Decision) {
	origin := &s.Trials[w.Trial]
	t.Of(origin.Subject, classes).Count(label, d.Class)
	if len(t.byTrial) == 0 || t.byTrial[len(t.byTrial)-1].trial != w.Trial {
		t.byTrial = append(t.byTrial, trialCount{trial: w.Trial, label: label})
	}
	own := &t.byTrial[len(t.byTrial)-1]
	own.total++
	if d.Class == label {
		own.right++
	}
	if r.KeepVerdicts {
		t.verdicts = append(t.verdicts, Verdict{
			Recording: int32(origin.Recording), Trial: int32(w.Trial), Start: int64(w.Start), End: int64(w.End),
			Label: int32(label), Decision: int32(d.Class), Confidence: d.Confidence,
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
