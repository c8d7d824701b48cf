package runner

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"myobench/experiments/internal/exhibit"
	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// record adds up a cell's rounds.
func (r *Runner) record(shared *Shared, c grid.Cell, d division, outcomes []outcome) *store.Record {
	s := shared.Study
	outer := outcomes[:d.rounds[len(d.rounds)-1].Outer+1]
	fitted := seq.Filter(outer, func(o outcome) bool { return o.fitted })
	pipe, err := shared.bindIn(c, s.Unit)
	if err = cmp.Or(err, whyUnscored(outer, fitted)); err != nil {
		return &store.Record{Skipped: err.Error()}
	}
	total := task.Outcome{Tested: &score.Tally{}, Training: &score.Tally{}, Outages: extract.Outages{}}
	maps.Copy(total.Outages, shared.outages)
	record := &store.Record{Rounds: len(fitted), Selection: fitted[0].selection}
	var decisions []store.Part
	for _, o := range outer {
		if o.Tested != nil {
			total.Add(o.Outcome)
			decisions = append(decisions, o.decisions)
		}
	}
	if !total.Tested.Scored() {
		return &store.Record{Skipped: "only the ignored class is tested: test on gestures too, or use myobench predict"}
	}
	scores, own := shared.work.Summarise(c, pipe, total)
	scores.Ignored = ignored(shared, c, d.rounds, total.Tested)
	scores.Confidence = total.Tested.Confidence(s, r.Settings.CalibrateConfidence || pipe.CalibratesConfidence())
	repeats, repeatsLeak := c.Split.Repeats(s, d.rounds)
	if repeatsLeak {
		scores.Leak = repeats
	}
	record.Warnings = exhibit.Abridge(slices.Concat(
		[]string{repeats}, s.Doubts, own, d.notes, shared.Layout.Warnings, roundWarnings(d.rounds, outer),
		exhibit.Abridge(s.Warnings),
	))
	record.Warnings = append(record.Warnings, total.Outages.Warnings(s, pipe.UsedChannels())...)
	scores.Cell, scores.Uses = c.Cell, uses(r.Settings, c, pipe)
	scores.Leaks = c.Split.Protocol.Leaks || scores.Leak != ""
	scores.Notes = slices.Concat(record.Warnings, fitNotes(fitted))
	scores.Sides = c.Split.Describe(s, d.rounds, shared.Layout.Windows)
	scores.By, scores.Matrix = breakDown(s, r.Settings.By, c, total.Tested), matrix(s, c, d.rounds, outer)
	scores.Weights, scores.Forward = meanWeights(fitted, pipe.Columns()), forward(d.rounds, outer)
	if r.Settings.ScoreTraining {
		scores.Training = total.Training.Training(len(scores.Classes))
	}
	record.Result = &scores
	if r.Settings.Score.KeepVerdicts {
		record.Decisions = &store.Decisions{Recordings: r.origins, Parts: decisions}
	}
	if c.Split.Nested {
		tallies := seq.Map(outcomes, func(o outcome) *score.Tally { return o.Tested })
		record.Folds = score.FoldScores(d.rounds, tallies, seq.Map(outcomes, func(o outcome) bool { return o.fitted }), s.Subjects)
	}
	return record
}

// whyUnscored returns the reason why a cell has no scores, or nil: its model failed, or no round had one.
func whyUnscored(outer, fitted []outcome) error {
	if err := cmp.Or(seq.Map(outer, func(o outcome) error { return o.err })...); err != nil || len(fitted) > 0 {
		return err
	}
	return outer[0].unfitted
}

// roundWarnings tells of the outer rounds. Those that failed come first, so that no long list can hide them.
func roundWarnings(rounds []split.Round, outer []outcome) []string {
	var failures, others []string
	owners := map[string][]string{} // of each warning about the training trials
	for k, o := range outer {
		owner := cmp.Or(rounds[k].Owner, "several subjects")
		switch {
		case o.fitted:
			others = append(others, o.warning)
		case o.Tested == nil:
			others = append(others, fmt.Sprintf("a fold of %s is left out: %v", owner, o.unfitted))
		default:
			failures = append(failures, fmt.Sprintf("a fold of %s cannot be fitted, so all that it tests counts as missed: %v", owner, o.unfitted))
		}
		for _, warning := range o.warnings {
			owners[warning] = append(owners[warning], cmp.Or(rounds[k].Owner, "several"))
		}
	}
	for _, warning := range slices.Sorted(maps.Keys(owners)) {
		others = append(others, fmt.Sprintf("%s (subjects: %s)", warning, study.ShortList(slices.Compact(owners[warning]))))
	}
	return append(failures, others...)
}

// fitNotes lists what the fits said, the most frequent first.
func fitNotes(ran []outcome) (notes []string) {
	var all []string
	for _, o := range ran {
		all = append(all, o.notes...)
	}
	groups := seq.GroupBy(all, func(note string) string { return note })
	slices.SortStableFunc(groups, func(a, b []string) int { return len(b) - len(a) })
	for _, same := range groups {
		notes = append(notes, fmt.Sprintf("%s (%d of %d folds)", same[0], len(same), len(ran)))
	}
	return exhibit.Abridge(notes)
}

// forward lists what forward selection chose in each outer round, if there was any.
func forward(rounds []split.Round, outer []outcome) (all *results.Forward) {
	for k, o := range outer {
		if o.forward == nil {
			continue
		}
		all = cmp.Or(all, &results.Forward{Of: o.forward.Of})
		fold := results.ForwardFold{Fold: k + 1, Subject: rounds[k].Owner}
		for _, step := range o.forward.Steps {
			fold.Chosen = append(fold.Chosen, step.Name)
			fold.Separability = append(fold.Separability, step.Separability)
		}
		all.Folds = append(all.Folds, fold)
	}
	return all
}

func meanWeights(ran []outcome, columns []pipeline.Column) []results.FeatureWeight {
	if ran[0].selection == nil || len(ran[0].selection.Weights) != len(columns) {
		return nil
	}
	weights := make([]results.FeatureWeight, len(columns))
	for i, column := range columns {
		kept, weight := 0, 0.0
		for _, o := range ran {
			weight += o.selection.Weights[i]
			if slices.Contains(o.selection.Kept, i) {
				kept++
			}
		}
		weights[i] = results.FeatureWeight{Feature: column.Feature, Channel: column.Channel, Weight: weight / float64(len(ran)), Kept: score.Ratio(kept, len(ran))}
	}
	return weights
}

// uses says what a pipeline takes from the tested session.
func uses(p task.Settings, c grid.Cell, pipe *pipeline.Pipeline) string {
	var parts []string
	switch {
	case pipe.Adapts() && p.AdaptFirst != "":
		parts = append(parts, "unlabelled signal (the first "+p.AdaptFirst+")")
	case pipe.Adapts() && p.AdaptsOnTrials():
		parts = append(parts, "unlabelled signal (cut from the tested trials)")
	case pipe.Adapts():
		parts = append(parts, "unlabelled signal (the whole session)")
	case c.Shape().ScalesByRecording:
		parts = append(parts, "unlabelled signal")
	case pipe.Tracks():
		parts = append(parts, "unlabelled signal (heard so far)")
	}
	repetitions := c.Calibration(p.Calibrate)
	switch {
	case repetitions == 1:
		parts = append(parts, "1 repetition")
	case repetitions > 1:
		parts = append(parts, fmt.Sprintf("%d repetitions", repetitions))
	case parts == nil:
		return "nothing"
	}
	return strings.Join(parts, " and ")
}
