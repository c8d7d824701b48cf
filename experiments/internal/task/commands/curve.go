package commands

import (
	"slices"

	"myobench/experiments/internal/score"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// countFalse notes what the ignored class gave, and on request what the confidences are worth.
func (s *stream) countFalse(t *score.Tally) {
	for _, trial := range s.ignored() {
		t.CountIgnored(s.study, trial.trial, len(trial.commands))
	}
	if s.settings.Score.Confidence {
		s.countThresholds(t)
	}
}

// countThresholds notes what each threshold, in place of the post-processing, would leave of the commands.
func (s *stream) countThresholds(t *score.Tally) {
	gestures := score.Trade{Of: len(seq.Filter(s.trials, func(trial tested) bool { return trial.gesture >= 0 }))}
	ignored, all := score.Trade{Of: seq.Sum(seq.Map(s.ignored(), tested.Length))}, score.Trade{Of: s.frames}
	again := *s
	again.trials = slices.Clone(s.trials)
	for k, threshold := range score.Thresholds {
		again.give(s.pipe, rejecting(s.raw, threshold))
		if threshold == 0 {
			again.countConfidences(t)
		}
		events := count([]*stream{&again}).events
		gestures.Left[k], all.Left[k] = events.Right, events.False
		ignored.Left[k] = seq.Sum(seq.Map(again.ignored(), func(trial tested) int { return len(trial.commands) }))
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
