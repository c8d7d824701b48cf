package reports

import (
	"bytes"
	"slices"

	"myobench/experiments"
	"myobench/reports/internal/table"
)

// tableRows is as many rows of a leaderboard as fit on a page.
const tableRows = 40

// WriteTables writes results.csv and, in tables/, the scores of every cell by subject and
// by class, and the finished tables. It removes the tables, plots and report that it or
// WriteReport wrote for other results, unless they have been edited since.
func WriteTables(dir string, results *experiments.Results) error {
	s := newStudy(results)
	files := slices.Concat(s.detailCSVs(), s.partCSVs(), []file{{"results.csv", s.resultsCSV()}})
	answers := s.answers()
	tables := slices.Concat(s.exhibits(), answers.tables, answers.rankings)
	for _, cells := range s.protocols {
		tables = append(tables, s.leaderboard(cells, tableRows, balancedColumn, macroF1Column, delayColumn))
	}
	if s.best != nil {
		tables = append(tables, s.confusionTable(s.best), s.classTable(s.best))
		files = append(files, file{"tables/confusion.md", s.everyCell(s.confusionTable)}, file{"tables/per_class.md", s.everyCell(s.classTable)})
	}
	names := namer{"per_subject": true, "per_class": true, "confusion": true, "by": true, "matrix": true}
	for _, t := range tables {
		t.Name = names.unique(t.Name)
		files = append(files, tableFiles(t)...)
	}
	return publish(dir, "tables", results, files)
}

// everyCell joins one Markdown table of each cell, in grid order.
func (s *study) everyCell(build func(*experiments.Result) experiments.Table) []byte {
	var out bytes.Buffer
	for i := range s.Results.Results {
		cell := &s.Results.Results[i]
		t := build(cell)
		if i == 0 {
			out.WriteString("## " + table.EscapeMarkdown(t.Title) + "\n")
		}
		t.Title, t.Note = describe(cell.Cell, allAxes)+", protocol "+protocolName(cell), s.source(cell)
		out.WriteString("\n" + table.Markdown(t))
	}
	return out.Bytes()
}
