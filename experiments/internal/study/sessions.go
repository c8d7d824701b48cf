package study

import (
	"context"
	"math/rand/v2"
	"sort"

	"myobench/datasets"
	"myobench/experiments/internal/disturb"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// Session returns the indexes in Recordings from the first of a session's recordings up to its last.
func (s *Study) Session(id int) (first, end int) {
	from := func(id int) int {
		return sort.Search(len(s.Recordings), func(i int) bool { return s.Recordings[i].SessionID >= id })
	}
	return from(id), from(id + 1)
}

// Meet starts a session of the study with a recogniser. signals holds every recording after its filter.
// The session is told the trials only if it is to calibrate on them.
func (s *Study) Meet(ctx context.Context, fitted *pipeline.Fitted, id int, signals [][]float32, config pipeline.SessionConfig) (*pipeline.Session, error) {
	first, end := s.Session(id)
	recordings := make([]pipeline.Recording, end-first)
	for i, r := range s.Recordings[first:end] {
		recordings[i] = pipeline.Recording{Samples: r.Samples, Gaps: r.Gaps, Filtered: signals[first+i]}
		if config.Calibrate > 0 {
			recordings[i].Trials = s.namedTrials(r)
		}
	}
	config.Unit = s.Recordings[first].Unit
	return fitted.NewSession(ctx, recordings, config)
}

// namedTrials gives no class to the trials that are not selected.
func (s *Study) namedTrials(r Recording) []pipeline.Trial {
	trials := make([]pipeline.Trial, len(r.Trials))
	for k, t := range r.Trials {
		active, _ := r.Active(t)
		trials[k] = pipeline.Trial{Start: active.Start, End: active.End}
		if r.keeps(k) {
			trials[k].Class = s.NameOf(t)
		}
	}
	return trials
}

// Labelling returns the study with sessions that show Meet the classes of the given trials, and of no others.
func (s *Study) Labelling(trials []int) *Study {
	numbers := map[[2]int]int{}
	for _, i := range trials {
		numbers[[2]int{s.Trials[i].Recording, s.Trials[i].Start}] = s.Trials[i].Number
	}
	next := s.variant()
	for i, r := range next.Recordings {
		next.Recordings[i].numbers = seq.Map(r.Trials, func(t datasets.Trial) int {
			return numbers[[2]int{i, t.Start}]
		})
	}
	return next
}

// Disturbed returns the study with some sessions spoiled. What happens to a session depends on the seed and its name,
// and not on which others are tested.
func (s *Study) Disturbed(chain disturb.Chain, sessions []int) *Study {
	next := s.variant()
	for _, id := range sessions {
		first, end := s.Session(id)
		own := next.Recordings[first:end]
		random := func(step int) *rand.Rand { return s.Seed.Random("disturb", own[0].Subject, own[0].Session, step) }
		intact := seq.Map(own, func(r Recording) []float32 { return r.Samples })
		for i, samples := range chain.Apply(intact, s.Data.Describe(), s.Data.Rate, random) {
			recording := *own[i].Recording
			recording.Samples = samples
			own[i].Recording = &recording
		}
	}
	return next
}
