package score

import (
	"maps"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// Tally holds the counts behind a result. The zero value is empty, and adding tallies in any order gives the same sum.
type Tally struct {
	bySubject           map[int]Confusion
	byTrial             []trialCount
	trials, rightTrials int
	// The rest count windows, whatever the unit of scoring.
	decisions, rejections, moves, wrongMoves, needlessChanges int
	// ignored counts, for each subject, the trials of the ignored class, which are in none of the counts above.
	ignored map[int]falseCount
	// confidence is nil unless the rule measures it.
	confidence *confidenceCounts
	// verdicts is empty unless the rule keeps them. Add leaves it out.
	verdicts []Verdict
}

// Of returns one subject's counts, to be added to.
func (t *Tally) Of(subject, classes int) Confusion {
	if t.bySubject == nil {
		t.bySubject = map[int]Confusion{}
	}
	if t.bySubject[subject] == nil {
		t.bySubject[subject] = NewConfusion(classes)
	}
	return t.bySubject[subject]
}

// Add adds the counts of other.
func (t *Tally) Add(other *Tally) {
	for subject, c := range other.bySubject {
		t.Of(subject, len(c)).Add(c)
	}
	for subject, c := range other.ignored {
		t.addFalse(subject, c)
	}
	if other.confidence != nil {
		t.confidences().add(other.confidence)
	}
	t.byTrial = append(t.byTrial, other.byTrial...)
	t.trials += other.trials
	t.rightTrials += other.rightTrials
	t.decisions += other.decisions
	t.rejections += other.rejections
	t.moves += other.moves
	t.wrongMoves += other.wrongMoves
	t.needlessChanges += other.needlessChanges
}

// Count post-processes the decisions on windows, as pipe says, and counts them against the labels. It leaves raw as it is.
func (r Rule) Count(s *study.Study, pipe *pipeline.Pipeline, windows []study.Window, raw []models.Decision) *Tally {
	t, classes := &Tally{}, len(s.Scored())
	if s.Cutting.Cut.MixesRest {
		raw = seq.Map(raw, func(d models.Decision) models.Decision {
			if d.Class == s.Rest {
				d.Class = models.NoGesture
			}
			return d
		})
	}
	if r.Confidence && !s.Cutting.Cut.MixesRest {
		t.countConfidences(s, windows, raw)
	}
	_, stride := pipe.Frames()
	final, unbroken := raw, unbrokenRuns(s, windows, stride)
	if pipe.Config().Post != "none" {
		final = slices.Clone(raw)
		for _, run := range unbroken {
			pipe.PostProcess(final[run.Start:run.End], classes)
		}
	}
	moves := seq.Map(seq.Indexes(classes), s.IsGesture)
	for _, run := range unbroken {
		t.countControl(s, moves, windows[run.Start:run.End], final[run.Start:run.End])
	}
	var votes []int
	for _, runs := range runsByTrial(windows) {
		votes = votes[:0]
		for _, d := range within(raw, runs) {
			votes = append(votes, d.Class)
		}
		own := within(windows, runs)
		truth := s.ClassOf(own[0])
		if truth == s.Ignored {
			t.countIgnoredWindows(s, own, within(final, runs))
			continue
		}
		t.trials++
		if MostFrequent(votes, classes) == truth {
			t.rightTrials++
		}
		if r.ByTrial() {
			whole := study.Window{Span: study.Span{Start: own[0].Start, End: own[len(own)-1].End}, Trial: own[0].Trial}
			r.CountAs(t, s, whole, truth, classes, r.joined(within(final, runs), truth, classes))
		} else {
			r.countTrial(t, s, own, truth, classes, within(final, runs))
		}
	}
	return t
}

// runsByTrial returns, for each trial, the runs of indexes at which its windows lie. There is seldom more than one.
func runsByTrial(windows []study.Window) [][]study.Span {
	var runs []study.Span
	for i, w := range windows {
		if i == 0 || w.Trial != windows[i-1].Trial {
			runs = append(runs, study.Span{Start: i})
		}
		runs[len(runs)-1].End = i + 1
	}
	return seq.GroupBy(runs, func(run study.Span) int { return windows[run.Start].Trial })
}

// within returns the items in some runs of indexes. It copies them only if there are several runs.
func within[T any](items []T, runs []study.Span) []T {
	all := slices.Clip(items[runs[0].Start:runs[0].End])
	for _, run := range runs[1:] {
		all = append(all, items[run.Start:run.End]...)
	}
	return all
}

// Miss counts windows on which no decision could be made. Each is an error, and none counts towards the metrics of control.
func (r Rule) Miss(s *study.Study, windows []study.Window) *Tally {
	t := &Tally{}
	for _, own := range seq.GroupBy(windows, func(w study.Window) int { return w.Trial }) {
		if s.IsIgnored(own[0].Trial) {
			continue
		}
		t.trials++
		if r.ByTrial() {
			own[0].End = own[len(own)-1].End
			own = own[:1]
		}
		for _, w := range own {
			r.CountAs(t, s, w, s.ClassOf(w), len(s.Scored()), models.Decision{Class: models.NoGesture})
		}
	}
	return t
}

// unbrokenRuns splits the indexes of windows wherever one is not a stride after the one before.
func unbrokenRuns(s *study.Study, windows []study.Window, stride int) (runs []study.Span) {
	for i, now := range windows {
		if i > 0 {
			before := windows[i-1]
			connected := before.Trial == now.Trial || s.Cutting.Cut.Continuous && s.Trials[before.Trial].Recording == s.Trials[now.Trial].Recording
			if connected && now.Start-before.Start == stride {
				runs[len(runs)-1].End++
				continue
			}
		}
		runs = append(runs, study.Span{Start: i, End: i + 1})
	}
	return runs
}

// countControl counts the control metrics over one unbroken run. moves says which classes are gestures.
func (t *Tally) countControl(s *study.Study, moves []bool, windows []study.Window, decisions []models.Decision) {
	changes, truth := 0, s.ClassOf(windows[0])
	for i, d := range decisions {
		if i > 0 && windows[i].Trial != windows[i-1].Trial && truth != s.ClassOf(windows[i]) {
			truth = s.ClassOf(windows[i])
			changes--
		}
		if truth == s.Ignored {
			continue
		}
		t.decisions++
		switch {
		case d.Class == models.NoGesture:
			t.rejections++
		case moves[d.Class]:
			t.moves++
			if d.Class != truth {
				t.wrongMoves++
			}
		}
		if i > 0 && d.Class != decisions[i-1].Class {
			changes++
		}
	}
	t.needlessChanges += max(0, changes)
}

// Summarise turns a tally with at least one verdict into the scores of a result.
// Unless pooled is set, the accuracies are means over subjects.
func (r Rule) Summarise(t *Tally, classes, subjects []string, pooled bool) results.Result {
	scores := results.Result{
		Classes: classes, TrialAccuracy: Ratio(t.rightTrials, t.trials),
		Control: results.Control{
			ActiveError: Ratio(t.wrongMoves, t.moves), Instability: Ratio(t.needlessChanges, t.decisions),
			RejectionRate: Ratio(t.rejections, t.decisions),
		},
	}
	whole, all := t.whole(len(classes), subjects, pooled)
	scores.Tested, scores.PerSubject, scores.Interval = whole.Tested, whole.PerSubject, whole.Interval
	scores.Accuracy, scores.BalancedAccuracy = whole.Accuracy, whole.BalancedAccuracy
	scores.PooledAccuracy = all.Accuracy()
	scores.Baseline = t.baseline(classes, scores.Tested, pooled)
	scores.Confusion, scores.Rejected = all.Square(), all.Column(len(classes))
	if r.Events {
		scores.Repeated = all.Column(len(classes) + 1)
	}
	scores.PerClass, scores.MacroF1 = all.ClassScores(classes)
	return scores
}

// baseline finds the class that would score most as the only answer, weighing subjects as the accuracy does.
func (t *Tally) baseline(classes []string, tested int, pooled bool) *results.Baseline {
	shares := make([]float64, len(classes))
	for _, subject := range slices.Sorted(maps.Keys(t.bySubject)) {
		whole := tested
		if !pooled {
			_, own := t.bySubject[subject].RightAndTotal()
			whole = own * len(t.bySubject)
		}
		for class, row := range t.bySubject[subject] {
			shares[class] += Ratio(seq.Sum(row), whole)
		}
	}
	most := slices.Max(shares)
	return &results.Baseline{Class: classes[slices.Index(shares, most)], Accuracy: most}
}

// Training returns the scores of a tally of the training part.
func (t *Tally) Training(classes int) *results.TrainingScore {
	all := NewConfusion(classes)
	for _, own := range t.bySubject {
		all.Add(own)
	}
	return &results.TrainingScore{Accuracy: all.Accuracy(), Confusion: all.Square()}
}
