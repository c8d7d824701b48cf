package commands

import (
	"slices"

	"myobench/datasets"
	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// newWork divides the signal among the trials. Within a part of a recording, a gesture trial gets the rest that follows
// it, and up to a second of the rest before it. Trials of rest get signal of their own only in a part without gestures.
func newWork(s *study.Study) *work {
	w := &work{study: s, surroundings: make([]study.Span, len(s.Trials)), opens: make([]bool, len(s.Trials))}
	for class, name := range s.Scored() {
		if class != s.Rest {
			w.gestures = append(w.gestures, name)
		}
	}
	next := 0
	for i, r := range s.Recordings {
		for start, left := 0, r.Trials; len(left) > 0; {
			n, end := 1, r.Frames
			for n < len(left) && !w.apart(r, left[n-1], left[n]) {
				n++
			}
			if n < len(left) {
				end = left[n].Start
			}
			first := next
			for next < len(s.Trials) && s.Trials[next].Recording == i && s.Trials[next].Start < end {
				next++
			}
			w.share(study.Span{Start: start, End: end}, left[:n], first, next)
			start, left = end, left[n:]
		}
	}
	return w
}

// apart reports whether a trial starts a new part of its recording: it starts after a gap, or one gesture's
// trial abuts another's, as when trials were recorded one by one and then joined. Training must not take
// the end of the one, which may be cut off in mid-gesture, for what went before the other.
func (w *work) apart(r study.Recording, before, trial datasets.Trial) bool {
	_, afterGap := slices.BinarySearch(r.Gaps, trial.Start)
	return afterGap || before.End == trial.Start && w.isGesture(before) && w.isGesture(trial)
}

// share divides a part of a recording among the study's trials from up to to. all lists the
// part's trials, with those that the study leaves out, whose gestures must not pass for rest.
func (w *work) share(part study.Span, all []datasets.Trial, from, to int) {
	s := w.study
	made := seq.Filter(all, w.isGesture)
	edges := []int{part.Start}
	for k := 1; k < len(made); k++ {
		edges = append(edges, max((made[k-1].End+made[k].Start)/2, made[k].Start-s.Frames(pipeline.CommandLead)))
	}
	edges = append(edges, part.End)
	for i := from; i < to; i++ {
		if len(made) == 0 {
			w.surroundings[i] = s.Trials[i].Span
		} else if s.Trials[i].Class != s.Rest {
			k, _ := slices.BinarySearchFunc(made, s.Trials[i].Start, func(trial datasets.Trial, start int) int { return trial.Start - start })
			w.surroundings[i] = study.Span{Start: edges[k], End: edges[k+1]}
		}
		w.opens[i] = w.surroundings[i].Start == part.Start
	}
}

// isGesture reports whether a trial takes signal of its own, as one of the ignored class also does. It knows a class of
// rest that --classes has left out.
func (w *work) isGesture(trial datasets.Trial) bool {
	s := w.study
	if s.Rest >= 0 {
		return s.NameOf(trial) != s.Classes[s.Rest]
	}
	recorded := s.Data.Classes[trial.Class]
	isRest := recorded == s.Data.RestClass || study.PoseOf(recorded) == "rest"
	return !isRest || slices.Contains(s.Classes, s.NameOf(trial))
}

// gestureOf returns a trial's index in gestures, or -1 for rest and the ignored class.
func (w *work) gestureOf(trial int) int {
	return slices.Index(w.gestures, w.study.Classes[w.study.Trials[trial].Class])
}

// segment is an unbroken part of a recording, and the trials that brought it.
type segment struct {
	study.Span
	recording int
	trials    []int
}

// segments joins the surroundings of trials where they touch, within one part of a recording.
func (w *work) segments(trials []int) (all []segment) {
	for _, i := range slices.Sorted(slices.Values(trials)) {
		around, recording, last := w.surroundings[i], w.study.Trials[i].Recording, len(all)-1
		switch {
		case around.Length() == 0:
		case last >= 0 && all[last].recording == recording && all[last].End == around.Start && !w.opens[i]:
			all[last].End, all[last].trials = around.End, append(all[last].trials, i)
		default:
			all = append(all, segment{around, recording, []int{i}})
		}
	}
	return all
}
