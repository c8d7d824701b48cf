package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/reports/internal/table"
)

const (
	summaryRows    = 15
	summaryReasons = 8
)

// Summary writes the results for a terminal 100 columns wide, without colour: the best
// cell, the top of each protocol's ranking, and why any cell was skipped.
func Summary(w io.Writer, results *experiments.Results) error {
	s := newStudy(results)
	var out strings.Builder
	for _, f := range s.summaryFacts() {
		out.WriteString(table.Paragraph(fmt.Sprintf("%-12s", f.Label), f.Text))
	}
	for _, t := range s.summaryTables() {
		out.WriteString("\n" + table.Text(t))
	}
	if len(s.Skipped) > 0 {
		out.WriteString("\nSkipped\n")
	}
	for _, line := range s.skippedLines(summaryReasons) {
		out.WriteString(table.Paragraph("  - ", line))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// showsPaper reports whether a summary shows a paper's own tables in place of the ranking.
func (s *study) showsPaper() bool { return s.Headline != nil && len(s.Tables) > 0 }

func (s *study) summaryFacts() []fact {
	if s.showsPaper() {
		return s.opening()
	}
	facts := append(s.opening(), s.answer()...)
	if s.best != nil {
		facts = append(facts, s.detailFacts(s.best)...)
	}
	return facts
}

func (s *study) summaryTables() []experiments.Table {
	var tables []experiments.Table
	answers := s.answers()
	switch {
	case s.showsPaper():
	case len(s.ranked) == 1:
		tables = append(tables, s.classTable(s.ranked[0]))
		if sidesPhrase(s.ranked[0]) != "" && answers.tables == nil {
			tables = append(tables, s.confusionTable(s.ranked[0]))
		}
	case answers.complete:
	default:
		for _, cells := range s.protocols {
			extra := []column{balancedColumn}
			if cells[0].Leaks {
				extra = nil // The audit takes the room.
			}
			tables = append(tables, s.leaderboard(cells, max(5, summaryRows/len(s.protocols)), extra...))
		}
	}
	return slices.Concat(tables, s.exhibits(), answers.tables)
}

// PrintTable writes a table for a terminal 100 columns wide.
func PrintTable(w io.Writer, t experiments.Table) error {
	_, err := io.WriteString(w, table.Text(t))
	return err
}
