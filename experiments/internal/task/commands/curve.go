package commands

import (
	"slices"

	"myobench/experiments/internal/score"
	"myobench/models"
	"myobench/pipeline"
)

// countConfidences notes how sure the commands of streams were, and what each threshold in place of the
// post-processing would leave of them.
func countConfidences(t *score.Tally, pipe *pipeline.Pipeline, streams []*stream) {
	var gestures, ignored, all score.Trade
	for _, heard := range streams {
		s := *heard
		s.trials = slices.Clone(s.trials)
		for k, threshold := range score.Thresholds {
			s.give(pipe, rejecting(s.raw, threshold))
			if k == 0 {
				s.countConfidences(t)
			}
			counts := count([]*stream{&s})
			gestures.Left[k] += counts.events.Right
			all.Left[k] += counts.events.False
			for _, trial := range s.ignored() {
				ignored.Left[k] += len(trial.commands)
			}
		}
		all.Of += s.frames
		for _, trial := range s.trials {
			if trial.gesture >= 0 {
				gestures.Of++
			}
		}
		for _, trial := range s.ignored() {
			ignored.Of += trial.Length()
		}
	}
	t.CountCommands(gestures, ignored, all)
}

// rejecting returns bursts without the commands whose confidence is below threshold.
func rejecting(bursts []pipeline.Burst, threshold float64) []pipeline.Burst {
	bursts = slices.Clone(bursts)
	for i, b := range bursts {
		if b.Confidence < float32(threshold) {
			bursts[i].Class = models.NoGesture
		}
	}
	return bursts
}

func (s *stream) countConfidences(t *score.Tally) {
	for i, b := range s.bursts {
		if b.Class != models.NoGesture {
			t.CountConfidence(b.Confidence, s.owners[i] >= 0 && s.trials[s.owners[i]].gesture == b.Class)
		}
	}
}
