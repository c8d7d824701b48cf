// Package collate ranks finished cells, lists the work that follows from the ranking, and joins all records into
// results.
package collate

import (
	"fmt"
	"slices"

	"myobench/experiments/internal/exhibit"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/store"
	"myobench/experiments/results"
	"myobench/internal/seq"
)

// Results builds the results of cells from their records alone, so that a merged or
// resumed experiment cannot differ from one that ran in one go.
func (o Options) Results(m *store.Manifest, cells []grid.Cell, records *store.Records) *results.Results {
	ran := o.Ran(records, cells)
	found := &results.Results{
		Schema: results.Schema, Command: m.Command, Data: m.Data, Factors: m.Factors, ChannelList: m.ChannelList, Shard: m.Shard,
		Results: make([]results.Result, len(ran)), Skipped: []results.Skipped{}, Best: Best(ran), Balanced: o.Balanced, Warnings: []string{},
	}
	for _, c := range cells {
		if r := records.Get(store.ScoresOf(c)); r.Result == nil {
			found.Skipped = append(found.Skipped, results.Skipped{Cell: c.Cell, Reason: r.Skipped})
		}
	}
	var warnings []string
	for i, c := range ran {
		// Records never change, so ran gets copies that point at the results being completed.
		completed := *c.Record
		found.Results[i], completed.Result, ran[i].Record = *c.Result, &found.Results[i], &completed
		warnings = append(warnings, seq.Filter(c.Warnings, func(w string) bool { return w != c.Result.Leak })...)
	}
	o.compareWithBest(ran)
	for _, c := range o.Audited(ran) {
		c.Result.Audit = auditOf(c, records)
	}
	extras := &store.Record{}
	for _, t := range seq.Filter(o.FollowUps(ran), func(t store.Job) bool { return t.Kind != store.Scores }) {
		r := records.Get(t)
		found.Figures, warnings = append(found.Figures, r.Figures...), append(warnings, r.Skipped)
		if t.Kind == store.PaperExtras {
			extras = r
		}
	}
	for _, c := range o.timed(ran) {
		c.Result.Timing = records.Get(store.Job{Cell: c.Cell, Kind: store.Timing}).Timing
	}
	addCaveats(found, ran)
	if m.Shard == "" {
		o.markChosenChannels(found, ran)
	}
	exhibit.Warn(found, results.WarnMethod, exhibit.Abridge(slices.Concat(o.Warnings, warnings))...)
	exhibit.Warn(found, results.WarnData, exhibit.Abridge(m.DataWarnings)...)
	whole := m.Shard == "" && len(ran) > 0
	if whole {
		o.contrast(found, ran[found.Best], records)
	}
	if whole && o.Nested {
		addNested(found, ran)
	}
	if whole && o.Present != nil {
		o.present(found, ran, extras)
	}
	prefixNotes(found.Tables, found.Figures, exhibit.SourceNote(found.Data))
	return found
}

// contrast draws the best cell beside those of its variants that ran.
func (o Options) contrast(found *results.Results, best Scored, records *store.Records) {
	variants := o.Ran(records, o.Task.Variants(best.Cell, o.Cells))
	if variants != nil {
		scores := seq.Map(variants, func(c Scored) *results.Result { return c.Result })
		found.Figures = append(found.Figures, o.Task.Contrast(best.Result, scores)...)
	}
}

// compareWithBest tests each cell against the best one of those with the same test.
func (o Options) compareWithBest(ran []Scored) {
	merits := func(c Scored) []results.SubjectScore {
		return seq.Map(c.Result.PerSubject, func(s results.SubjectScore) results.SubjectScore {
			if o.Balanced {
				s.Accuracy = s.BalancedAccuracy
			}
			return s
		})
	}
	for _, group := range seq.GroupBy(ran, Scored.Test) {
		winner := Best(group)
		family := make([]*results.Comparison, len(group))
		for i, c := range group {
			if i != winner {
				family[i] = score.PairedTest(merits(c), merits(group[winner]))
				c.Result.VersusBest = family[i]
			}
		}
		score.CorrectFamily(family)
	}
}

func auditOf(c Scored, records *store.Records) (audits []results.Audit) {
	for i, other := range c.Audits() {
		r := records.Get(store.ScoresOf(other))
		audit := results.Audit{HeldOut: []string{"trials", "subjects"}[i], Reason: r.Skipped}
		if r.Result != nil {
			audit.Accuracy = &r.Result.Accuracy
		}
		audits = append(audits, audit)
	}
	return audits
}

// addCaveats adds the warnings that follow from the kind of experiment.
func addCaveats(found *results.Results, ran []Scored) {
	if found.Data.Synthetic {
		exhibit.Warn(found, results.WarnSynthetic, "the data is synthetic: these figures say nothing about real arms")
	}
	if at := slices.IndexFunc(ran, func(c Scored) bool { return c.Split.Protocol.Leaks }); at >= 0 {
		exhibit.Warn(found, results.WarnLeak, "the "+ran[at].Protocol+" protocol leaks: near-copies of test windows are in training, so quote the figures on held-out trials or subjects")
	}
	exhibit.Warn(found, results.WarnLeak, exhibit.Abridge(seq.Map(ran, func(c Scored) string { return c.Result.Leak }))...)
	if found.Shard != "" {
		exhibit.Warn(found, results.WarnShard, fmt.Sprintf("this is shard %s only: myobench merge joins the parts", found.Shard))
	}
}

// present adds a reproduction's exhibits, and names in each what a study has changed of the paper's data.
func (o Options) present(found *results.Results, ran []Scored, extras *store.Record) {
	earlier := len(found.Figures)
	o.Present(found, ran, extras)
	study := ran[0].Study() // It is the same for every cell.
	if study == "" {
		return
	}
	prefixNotes(found.Tables, found.Figures[min(earlier, len(found.Figures)):], "Study: "+study+". ")
	if found.Headline != nil {
		found.Headline.What += ", " + study
	}
}

// prefixNotes starts the note of each exhibit that owes something to the data, since exhibits get pasted elsewhere.
func prefixNotes(tables []results.Table, figures []results.Figure, prefix string) {
	for i := range tables {
		if !tables[i].Published {
			tables[i].Note = prefix + tables[i].Note
		}
	}
	for i := range figures {
		figures[i].Note = prefix + figures[i].Note
	}
}
