package commands

import (
	"fmt"
	"slices"
	"time"

	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/internal/num/frames"
	"myobench/internal/seq"
)

// A tested gesture follows a wake gesture as it would in use, however the two were cued. Of the wake gesture go its
// first wakeStart, and wakeEnd from when the hand relaxes. The other starts wakeLead later at most.
const wakeStart, wakeEnd, wakeLead = time.Second, 750 * time.Millisecond, 750 * time.Millisecond

func (w *work) isWake(trial int) bool { return w.study.Trials[trial].Class == w.study.Wake }

// isCommanded reports whether a trial asks for a command.
func (w *work) isCommanded(trial int) bool { return w.gestureOf(trial) >= 0 && !w.isWake(trial) }

// heard returns the signal that a recogniser is tested on. If there is a wake gesture, each other gesture is spliced
// after one of those of its session, which are taken in turn and not scored themselves.
func (w *work) heard(trials []int) (all []segment) {
	if w.study.Wake < 0 {
		return w.segments(trials)
	}
	for _, own := range w.bySession(trials) {
		wakes, turn := seq.Filter(own, w.isWake), 0
		for _, i := range seq.Filter(own, func(i int) bool { return !w.isWake(i) }) {
			next := w.segments([]int{i})
			if w.isCommanded(i) && wakes != nil {
				all = append(all, w.waking(wakes[turn%len(wakes)])...)
				next[0].Start = max(next[0].Start, w.loudPart(i).Start-w.study.Frames(wakeLead))
				turn++
			}
			all = append(all, next...)
		}
	}
	return all
}

func (w *work) bySession(trials []int) [][]int {
	return seq.GroupBy(slices.Sorted(slices.Values(trials)), func(i int) int { return w.study.Trials[i].Session })
}

// waking returns the signal of a wake trial, less the middle of a gesture that is held and the rest long after it.
func (w *work) waking(i int) []segment {
	recording, around, loud := w.study.Trials[i].Recording, w.surroundings[i], w.loudPart(i)
	cut := min(around.End, loud.Start+w.study.Frames(wakeStart))
	end := min(around.End, loud.End+w.study.Frames(wakeEnd))
	return []segment{
		{Span: study.Span{Start: around.Start, End: cut}, recording: recording},
		{Span: study.Span{Start: max(cut, loud.End), End: max(cut, end)}, recording: recording},
	}
}

// loudPart finds where a trial's gesture was made: from the first moment of the trial to the last of its surroundings
// at which the level is at least a third of the way from their lowest to the trial's highest.
func (w *work) loudPart(i int) study.Span {
	trial, step := w.study.Trials[i], max(1, w.study.Frames(2*levelStep))
	moments := frames.Slide([]study.Span{w.surroundings[i]}, step, step)
	level := func(moment study.Span) float64 {
		return meanLevel(w.samples(w.signals[trial.Recording], segment{Span: moment}))
	}
	own := seq.Filter(moments, func(moment study.Span) bool { return moment.Overlap(trial.Span) > 0 })
	if own == nil {
		return trial.Span
	}
	least := (2*slices.Min(seq.Map(moments, level)) + slices.Max(seq.Map(own, level))) / 3
	loud := seq.Filter(moments, func(moment study.Span) bool {
		return moment.End > trial.Start && level(moment) >= least
	})
	if loud == nil { // Rounding can leave nothing of a flat signal.
		return trial.Span
	}
	return study.Span{Start: loud[0].Start, End: loud[len(loud)-1].End}
}

// checkWake warns of tested sessions whose gestures have no wake gesture to follow.
func (f *fold) checkWake() (warning string, err error) {
	if f.study.Wake < 0 || !slices.ContainsFunc(f.round.Test, f.isCommanded) {
		return "", nil
	}
	name := f.study.Classes[f.study.Wake]
	if !slices.ContainsFunc(f.round.Test, f.isWake) {
		return "", split.Untestable(fmt.Sprintf("it tests no trial of the wake gesture %s", name))
	}
	for _, own := range f.bySession(f.round.Test) {
		if slices.ContainsFunc(own, f.isCommanded) && !slices.ContainsFunc(own, f.isWake) {
			return fmt.Sprintf("session %s of subject %s tests no wake gesture %s, so its other gestures are missed",
				f.study.Level(own[0], "session"), f.study.Level(own[0], "subject"), name), nil
		}
	}
	return "", nil
}
