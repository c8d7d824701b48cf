package reports

import (
	"fmt"
	"slices"
	"strconv"

	"myobench/experiments"
)

func nameEntry(name string) experiments.Entry { return experiments.Entry{Text: name} }

func countEntry(count int) experiments.Entry {
	return experiments.Entry{Text: strconv.Itoa(count), Number: true}
}

func rateEntry(rate float64) experiments.Entry {
	return experiments.Entry{Text: points(rate), Number: true}
}

// cellNote is the caption of a table or plot of one cell.
func (s *study) cellNote(cell *experiments.Result) string {
	note := s.source(cell) + " Pipeline: " + describe(cell.Cell, lessStudy(allAxes)) + "."
	for _, rivals := range s.tests {
		if rivals[0] == cell && len(rivals) > 1 {
			note += fmt.Sprintf(" It is the best of %d cells, chosen on the test.", len(rivals))
		}
	}
	if len(cell.Audit) > 0 {
		note += " Leak audit: " + auditText(cell.Audit) + "."
	}
	return note
}

// sidesPhrase continues a title with the cell's selectors, if it has both.
func sidesPhrase(cell *experiments.Result) string {
	if cell.TrainOn == "" || cell.TestOn == "" {
		return ""
	}
	return ", " + experiments.Cell{TrainOn: cell.TrainOn, TestOn: cell.TestOn}.Study()
}

// decisions returns a cell's confusion counts and column names. "No gesture" and "repeated" come last, if they occur.
func decisions(cell *experiments.Result) (decided []string, counts [][]int) {
	decided, counts = cell.Classes, slices.Clone(cell.Confusion)
	add := func(name string, extra []int) {
		if slices.ContainsFunc(extra, func(n int) bool { return n > 0 }) {
			decided = append(slices.Clip(decided), name)
			for i := range counts {
				counts[i] = append(slices.Clip(counts[i]), extra[i])
			}
		}
	}
	add("no gesture", cell.Rejected)
	add("repeated", cell.Repeated)
	return decided, counts
}

func (s *study) confusionTable(cell *experiments.Result) experiments.Table {
	decided, counts := decisions(cell)
	t := experiments.Table{
		Name: "best-confusion", Note: s.cellNote(cell),
		Title:  "Confusion matrix" + sidesPhrase(cell) + " (true classes in rows, decisions in columns)",
		Header: append([]string{"true class"}, decided...),
	}
	for i, row := range counts {
		entries := []experiments.Entry{nameEntry(cell.Classes[i])}
		for _, count := range row {
			entries = append(entries, countEntry(count))
		}
		entries[i+1].Bold = true
		t.Rows = append(t.Rows, entries)
	}
	return t
}

func (s *study) classTable(cell *experiments.Result) experiments.Table {
	t := experiments.Table{
		Name: "best-per-class", Title: "Scores by class (%)", Note: s.cellNote(cell),
		Header: []string{"class", "support", "sensitivity", "precision", "F1"},
	}
	for _, score := range cell.PerClass {
		row := []experiments.Entry{nameEntry(score.Class), countEntry(score.Support), rateEntry(score.Sensitivity), rateEntry(score.Precision), rateEntry(score.F1)}
		if score.Support == 0 {
			row[2], row[3], row[4] = experiments.Entry{Text: "not tested", Number: true}, experiments.Entry{}, experiments.Entry{}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
