package commands

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// leastOverlap is what EPN's recognition asks of twice the common length over the sum of the lengths.
const leastOverlap = 0.25

// verdicts gives each gesture trial of streams its verdict. If keep is set, the tally also lists them.
func verdicts(streams []*stream, keep bool) *score.Tally {
	t, rule := &score.Tally{}, score.Rule{KeepVerdicts: keep}
	for _, s := range streams {
		if s.fitted != nil { // A recogniser that does not exist gets no credit for its silence.
			s.countFalse(t)
		}
		for _, trial := range seq.Filter(s.trials, func(trial tested) bool { return trial.gesture >= 0 }) {
			verdict := models.Decision{Class: score.EventVerdict(trial.classes(), trial.gesture)}
			if at := slices.Index(trial.classes(), verdict.Class); at >= 0 {
				verdict.Confidence = trial.commands[at].Confidence
			}
			rule.CountAs(t, s.study, study.Window{Span: s.study.Trials[trial.trial].Span, Trial: trial.trial}, trial.gesture, len(s.gestures), verdict)
		}
	}
	return t
}

// tally holds the other counts behind the scores of commands.
type tally struct {
	events results.Events
	frames int
	// Of all bursts, so many gave the command of their trial.
	bursts, rightCommands int
	// voted counts the gesture trials whose most frequent command is right, and quiet the rest trials without any.
	voted, rests, quiet int
	marked, recognised  int
	// delays holds the frames from each command's onset to the moment at which it was given.
	delays []float64
}

func (t *tally) add(other *tally) {
	t.events.Right += other.events.Right
	t.events.Wrong += other.events.Wrong
	t.events.Missed += other.events.Missed
	t.events.Extra += other.events.Extra
	t.events.False += other.events.False
	t.frames += other.frames
	t.bursts += other.bursts
	t.rightCommands += other.rightCommands
	t.voted += other.voted
	t.rests += other.rests
	t.quiet += other.quiet
	t.marked += other.marked
	t.recognised += other.recognised
	t.delays = append(t.delays, other.delays...)
}

func count(streams []*stream) *tally {
	t := &tally{}
	for _, s := range streams {
		t.frames, t.bursts = t.frames+s.frames, t.bursts+len(s.bursts)
		for i, b := range s.bursts {
			if b.Class == models.NoGesture {
				continue
			}
			t.delays = append(t.delays, float64(b.Decided-b.Onset))
			if s.owners[i] < 0 {
				t.events.False++
			} else if b.Class == s.trials[s.owners[i]].gesture {
				t.rightCommands++
			}
		}
		for _, trial := range s.trials {
			if trial.gesture >= 0 {
				t.countGesture(s, trial)
				continue
			}
			if s.study.IsIgnored(trial.trial) {
				continue
			}
			t.rests++
			if len(trial.commands) == 0 {
				t.quiet++
			}
		}
	}
	return t
}

func (t *tally) countGesture(s *stream, trial tested) {
	switch {
	case trial.right():
		t.events.Right++
	case len(trial.commands) == 0:
		t.events.Missed++
	case len(trial.commands) == 1:
		t.events.Wrong++
	default:
		t.events.Extra++
	}
	if score.MostFrequent(trial.classes(), len(s.gestures)) == trial.gesture {
		t.voted++
	}
	activity := s.activity(trial)
	if len(activity) == 0 {
		return
	}
	t.marked++
	if trial.right() && overlap(activity, trial.commands[0]) >= leastOverlap {
		t.recognised++
	}
}

// activity returns the parts of a trial in which its recording marks the muscle as active, counted from the stream's
// start.
func (s *stream) activity(t tested) (spans []study.Span) {
	trial := s.study.Trials[t.trial]
	for _, active := range s.study.Recordings[trial.Recording].Activity {
		from, to := max(active.Start, trial.Start), min(active.End, trial.End)
		if from < to {
			spans = append(spans, study.Span{Start: from + t.End - trial.End, End: to + t.End - trial.End})
		}
	}
	return spans
}

func overlap(activity []study.Span, command pipeline.Burst) float64 {
	given := study.Span{Start: command.Onset, End: command.Decided}
	common := seq.Sum(seq.Map(activity, func(s study.Span) int { return max(0, s.Overlap(given)) }))
	return score.Ratio(2*common, seq.Sum(seq.Map(activity, study.Span.Length))+given.Length())
}

func (w *work) Summarise(c grid.Cell, pipe *pipeline.Pipeline, total task.Outcome) (results.Result, []string) {
	all, rate := &tally{}, w.study.Data.Rate
	for _, fold := range total.Details {
		all.add(fold.(*tally))
	}
	scores := score.Rule{Events: true}.Summarise(total.Tested, w.gestures, w.study.Subjects, c.Split.Protocol.Pooled)
	events, commands := all.events, len(all.delays)
	events.Wake = w.study.ClassName(w.study.Wake)
	events.Minutes = float64(all.frames) / rate / 60
	events.FalsePerMinute = float64(events.False) / events.Minutes
	if commands > 0 {
		slices.Sort(all.delays)
		events.DelayMS = 1000 * stat.Quantile(0.5, stat.Empirical, all.delays, nil) / rate
	}
	if all.marked > 0 {
		events.EPN = &results.EPNScores{
			Classification: score.Ratio(all.voted+all.quiet, scores.Tested+all.rests), Recognition: score.Ratio(all.recognised, all.marked),
		}
	}
	scores.Events, scores.Unit, scores.Windows = &events, "trial", all.bursts
	scores.TrialAccuracy = score.Ratio(all.voted, scores.Tested)
	scores.Control = results.Control{
		ActiveError: score.Ratio(commands-all.rightCommands, commands), RejectionRate: score.Ratio(all.bursts-commands, all.bursts),
		DelayMS: cmp.Or(events.DelayMS, 1000*pipe.DelayFrames()/rate),
	}
	return scores, nil
}
