package study

import (
	"fmt"
	"slices"
	"sort"
	"sync"

	"myobench/internal/num/counts"
	"myobench/internal/seq"
)

// settleUnits gives recordings the unit of a model that is trained on the people of training, and to each of their
// sessions the unit in which that model takes it. It reads no label, and for the model only each person's first
// session.
func (s *Study) settleUnits(recordings, training []Recording) {
	samples := func(r Recording) []float32 { return r.Samples }
	var people [][][]float32
	for _, own := range seq.GroupBy(training, func(r Recording) int { return r.SubjectID }) {
		first := seq.Filter(own, func(r Recording) bool { return r.SessionID == own[0].SessionID })
		people = append(people, seq.Map(first, samples))
	}
	trained := counts.Common(people, s.Data.Channels)
	for len(recordings) > 0 {
		first, end := s.Session(recordings[0].SessionID)
		session := recordings[:end-first]
		unit, warning := counts.Match(trained, seq.Map(session, samples), s.Data.Channels)
		for i := range session {
			session[i].Trained, session[i].Unit = trained, unit
		}
		if warning != "" {
			s.Warnings = append(s.Warnings, fmt.Sprintf("subject %s, session %s: %s", session[0].Subject, session[0].Session, warning))
		}
		recordings = recordings[len(session):]
	}
}

// variant returns a copy of the study whose recordings may be changed.
func (s *Study) variant() *Study {
	next := *s
	next.Recordings, next.Warnings = slices.Clone(s.Recordings), nil
	return &next
}

// InUnit returns the study with every recording in one unit. The zero Unit takes the values as they are.
func (s *Study) InUnit(unit counts.Unit) *Study {
	next := s.variant()
	next.Unit, next.Selection.Unit = unit, unit
	for i := range next.Recordings {
		next.Recordings[i].Trained, next.Recordings[i].Unit = unit, unit
	}
	return next
}

// Apart returns the study for models that each learn from one person, whose unit then owes nothing to anyone else.
// trainable, unless nil, says which trials they may learn from: a person's unit then comes from the first session with
// one.
func (s *Study) Apart(trainable []bool) *Study {
	from := make([]int, len(s.Subjects)) // the session that each person's training starts with, or 0 for their first
	for i, may := range slices.Backward(trainable) {
		if may {
			from[s.Trials[i].Subject] = s.Trials[i].Session
		}
	}
	return s.withUnits(fmt.Sprint("apart", from), func(next *Study) {
		for rest := next.Recordings; len(rest) > 0; {
			n := sort.Search(len(rest), func(i int) bool { return rest[i].SubjectID > rest[0].SubjectID })
			skipped := sort.Search(n, func(i int) bool { return rest[i].SessionID >= from[rest[0].SubjectID] })
			next.settleUnits(rest[:n], rest[skipped:n])
			rest = rest[n:]
		}
	})
}

// TrainedOn returns the study for a model that learns from the people of the given trials, and from no others.
func (s *Study) TrainedOn(lists ...[]int) *Study {
	trained := make([]bool, len(s.Subjects))
	for _, trials := range lists {
		for _, i := range trials {
			trained[s.Trials[i].Subject] = true
		}
	}
	return s.withUnits(fmt.Sprint(trained), func(next *Study) {
		next.settleUnits(next.Recordings, seq.Filter(next.Recordings, func(r Recording) bool { return trained[r.SubjectID] }))
	})
}

// withUnits returns the variant that settle makes, always the same one for a key. That is s itself wherever
// no unit can change or does, so that cells which agree on their units can share their features.
func (s *Study) withUnits(key string, settle func(next *Study)) *Study {
	inCounts := !slices.ContainsFunc(s.Recordings, func(r Recording) bool { return r.Unit != counts.Whole || r.Trained != counts.Whole })
	if s.Selection.Unit.Size != 0 || inCounts && s.Warnings == nil {
		return s
	}
	variant, _ := s.variants.LoadOrStore(key, sync.OnceValue(func() *Study {
		next := s.variant()
		settle(next)
		if slices.EqualFunc(s.Recordings, next.Recordings, func(a, b Recording) bool { return a.Trained == b.Trained && a.Unit == b.Unit }) {
			return s
		}
		return next
	}))
	return variant.(func() *Study)()
}
