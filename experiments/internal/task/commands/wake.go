package commands

import (
	"fmt"
	"slices"
	"time"

	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/internal/seq"
)

// A tested gesture follows a wake gesture as it would in use. Of the wake trial go its first wakeStart, and the last
// wakeEnd up to a second after it, in which the hand relaxes. The gesture's trial starts wakeLead later.
const (
	wakeStart, wakeEnd = 1250 * time.Millisecond, time.Second
	wakeLead           = 250 * time.Millisecond
)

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
				next[0].Start = max(next[0].Start, w.study.Trials[i].Start-w.study.Frames(wakeLead))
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

// waking returns the signal of a wake trial, less the middle of one that is held.
func (w *work) waking(i int) []segment {
	trial, around := w.study.Trials[i], w.surroundings[i]
	end := min(around.End, trial.End+w.study.Frames(wakeEnd))
	cut := min(end, trial.Start+w.study.Frames(wakeStart))
	return []segment{
		{Span: study.Span{Start: around.Start, End: cut}, recording: trial.Recording},
		{Span: study.Span{Start: max(cut, end-w.study.Frames(wakeEnd)), End: end}, recording: trial.Recording},
	}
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
			return fmt.Sprintf("session %s of subject %s tests no trial of the wake gesture %s, so its gestures are missed",
				f.study.Level(own[0], "session"), f.study.Level(own[0], "subject"), name), nil
		}
	}
	return "", nil
}
