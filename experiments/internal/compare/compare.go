// Package compare sets the results of two runs side by side.
package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"myobench/experiments/internal/exhibit"
	"myobench/experiments/internal/score"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// changes are being worked out.
type changes results.Changes

// Runs pairs the cells that two runs share. If they share none, it compares their best cells.
func Runs(older, newer *results.Results) (*results.Changes, error) {
	all := &changes{Schema: results.Schema, Warnings: []string{}}
	ran, reasons := map[results.Cell]*results.Result{}, map[results.Cell]string{}
	for i := range newer.Results {
		ran[newer.Results[i].Cell] = &newer.Results[i]
	}
	for _, skipped := range newer.Skipped {
		reasons[skipped.Cell] = skipped.Reason
	}
	var pairs [][2]*results.Result
	for i := range older.Results {
		if before := &older.Results[i]; ran[before.Cell] != nil || reasons[before.Cell] != "" {
			pairs = append(pairs, [2]*results.Result{before, ran[before.Cell]})
		}
	}
	switch dropped := len(older.Results) - len(pairs); {
	case len(pairs) == 0 && (older.Best < 0 || newer.Best < 0):
		return nil, usage.Errorf("there is nothing to compare: no cell of one of the runs could run")
	case len(pairs) == 0:
		pairs = [][2]*results.Result{{&older.Results[older.Best], &newer.Results[newer.Best]}}
		all.warn("the runs share no cell, so the best of each is compared")
	case dropped > 0:
		all.warn("%d cells of the old run are not in the new one, and are not compared", dropped)
	}
	if older.Data != newer.Data {
		all.warn("the data differs: %s with %d trials, then %s with %d", older.Data.Caption(), older.Data.Trials,
			newer.Data.Caption(), newer.Data.Trials)
	}
	family := make([]*results.Comparison, len(pairs))
	for i, pair := range pairs {
		all.Changes = append(all.Changes, all.compareCell(pair[0], pair[1], reasons[pair[0].Cell]))
		family[i] = all.Changes[i].Paired
	}
	score.CorrectFamily(family)
	all.Warnings = append([]string{}, exhibit.Abridge(all.Warnings)...)
	all.tabulate(newer.Data)
	return (*results.Changes)(all), nil
}

func (c *changes) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

func (c *changes) compareCell(before, after *results.Result, reason string) results.Change {
	change := results.Change{Name: before.String(), Old: before.Accuracy, Reason: reason, PerSubject: []results.SubjectChange{}}
	if after == nil {
		return change
	}
	if after.Cell != before.Cell {
		change.Name += " -> " + after.String()
	}
	pairs := score.PairSubjects(before.PerSubject, after.PerSubject)
	if after.Test() != before.Test() || usesOf(after) != usesOf(before) {
		c.warn("the tasks differ: by %s using %s, then by %s using %s", before.Design(), before.Uses, after.Design(),
			after.Uses)
	}
	if after.Unit != before.Unit || after.Cell == before.Cell && slices.ContainsFunc(pairs, func(p [2]results.SubjectScore) bool { return p[0].Windows != p[1].Windows }) {
		c.warn("the runs were not tested alike: on %d %ss, then on %d %ss", before.Tested, before.Unit, after.Tested, after.Unit)
	}
	if before.Leaks || after.Leaks {
		c.warn("a run leaks, so its accuracies are inflated: %s", cmp.Or(before.Leak, after.Leak, "overlapping windows are in both training and test"))
	}
	change.New, change.Paired = &after.Accuracy, score.PairedTest(after.PerSubject, before.PerSubject)
	for _, pair := range pairs {
		change.PerSubject = append(change.PerSubject, results.SubjectChange{Subject: pair[0].Subject, Old: pair[0].Accuracy, New: pair[1].Accuracy})
	}
	switch common := len(change.PerSubject); {
	case common == 0:
		c.warn("the runs tested no subject in common, so the change may be that of the people")
	case common < max(len(before.PerSubject), len(after.PerSubject)):
		c.warn("the runs tested %d and %d subjects: all figures are means over the %d that they have in common", len(before.PerSubject), len(after.PerSubject), common)
		change.Old = stat.Mean(seq.Map(change.PerSubject, func(s results.SubjectChange) float64 { return s.Old }), nil)
		change.New = new(stat.Mean(seq.Map(change.PerSubject, func(s results.SubjectChange) float64 { return s.New }), nil))
	}
	return change
}

// tabulate lists every change, and then the subjects of the one that fell furthest.
func (c *changes) tabulate(data results.DataSummary) {
	source := exhibit.SourceNote(data)
	signed := func(rate float64) results.Entry {
		return results.Entry{Text: fmt.Sprintf("%+.2f", 100*rate), Number: true}
	}
	all := results.Table{
		Name: "changes", Title: "Accuracy (%), old against new", Header: []string{"pipeline", "old", "new", "change", "95% interval", "p", "subjects"},
		Note: source + "The interval and p are of the paired differences over subjects; p has Holm's correction, and ~ marks no detectable difference.",
	}
	var worst *results.Change
	for i, change := range c.Changes {
		row := []results.Entry{exhibit.Text(change.Name), exhibit.Percent(change.Old), exhibit.Text("cannot run"), {}, {}, {}, {}}
		if change.New != nil {
			row[2], row[3] = exhibit.Percent(*change.New), signed(*change.New-change.Old)
			if worst == nil || *change.New-change.Old < *worst.New-worst.Old {
				worst = &c.Changes[i]
			}
		}
		if paired := change.Paired; paired != nil {
			row[4], row[5], row[6] = exhibit.Text(signed(paired.Interval.Low).Text+" to "+signed(paired.Interval.High).Text), exhibit.Number(paired.P, 3), exhibit.Count(paired.Subjects)
			row[4].Number = true
			if paired.Tied {
				row[5].Text += " ~"
			}
		}
		all.Rows = append(all.Rows, row)
	}
	if c.Tables = []results.Table{all}; worst == nil || len(worst.PerSubject) == 0 {
		return
	}
	subjects := results.Table{Name: "subjects", Title: "By subject: " + worst.Name, Header: []string{"subject", "old", "new", "change"}}
	if len(c.Changes) > 1 {
		subjects.Note = "The pipeline that did worst; --json has the subjects of all."
	}
	for _, s := range worst.PerSubject {
		subjects.Rows = append(subjects.Rows, []results.Entry{exhibit.Text(s.Subject), exhibit.Percent(s.Old), exhibit.Percent(s.New), signed(s.New - s.Old)})
	}
	c.Tables = append(c.Tables, subjects)
}

// usesOf is what a result used, less the words that older runs lack for the same task.
func usesOf(r *results.Result) string {
	return strings.Replace(r.Uses, " (cut from the tested trials)", "", 1)
}
