package reports

import (
	"maps"
	"slices"
	"strconv"

	"myobench/experiments"
)

// partColumns end each row of the files that score a part of a cell's test. A row without a subject is that of all.
var partColumns = []string{"subject", "tested", "accuracy", "balanced_accuracy", "interval_low", "interval_high"}

// partCSVs has the scores by level and those of matrices, if the run has any.
func (s *study) partCSVs() (files []file) {
	levels := s.newSheet(slices.Concat([]string{"factor", "level"}, partColumns)...)
	pairs := s.newSheet(slices.Concat([]string{"factor", "train", "test"}, partColumns)...)
	for _, cell := range s.Results.Results {
		key := s.key(cell.Cell, strconv.FormatBool(cell.Leaks))
		for _, factor := range slices.Sorted(maps.Keys(cell.By)) {
			for _, score := range cell.By[factor] {
				levels.addPart(slices.Concat(key, []string{factor, score.Level}), score.PartScore)
			}
		}
		if cell.Matrix == nil {
			continue
		}
		for _, entry := range cell.Matrix.Entries {
			pairs.addPart(slices.Concat(key, []string{cell.Matrix.Factor, entry.Train, entry.Test}), entry.PartScore)
		}
	}
	if slices.ContainsFunc(s.ranked, func(c *experiments.Result) bool { return c.By != nil }) {
		files = append(files, file{"tables/by.csv", levels.bytes()})
	}
	if slices.ContainsFunc(s.ranked, func(c *experiments.Result) bool { return c.Matrix != nil }) {
		files = append(files, file{"tables/matrix.csv", pairs.bytes()})
	}
	return files
}

func (s *sheet) addPart(key []string, part experiments.PartScore) {
	low, high := "", ""
	if part.Interval != nil {
		low, high = exact(part.Interval.Low), exact(part.Interval.High)
	}
	s.add(key, "", strconv.Itoa(part.Tested), exact(part.Accuracy), exact(part.BalancedAccuracy), low, high)
	for _, own := range part.PerSubject {
		s.add(key, own.Subject, strconv.Itoa(own.Windows), exact(own.Accuracy), exact(own.BalancedAccuracy), "", "")
	}
}

// partTables shows the best cell's matrix, and its scores by each factor.
func (s *study) partTables() (tables []experiments.Table) {
	if s.best == nil {
		return nil
	}
	if s.best.Matrix != nil {
		tables = append(tables, s.matrixTable(s.best))
	}
	for _, factor := range slices.Sorted(maps.Keys(s.best.By)) {
		tables = append(tables, s.levelTable(s.best, factor))
	}
	return tables
}

func numberText(text string) experiments.Entry { return experiments.Entry{Text: text, Number: true} }

func (s *study) levelTable(cell *experiments.Result, factor string) experiments.Table {
	t := experiments.Table{
		Name: "by-" + factor, Title: "Accuracy (%) by tested " + factor, Note: s.cellNote(cell),
		Header: []string{factor, "accuracy", "95% interval", "balanced", "subjects", "tested"},
	}
	for _, score := range cell.By[factor] {
		t.Rows = append(t.Rows, []experiments.Entry{
			nameEntry(score.Level), numberText(points(score.Accuracy)), numberText(intervalText(score.Interval)),
			numberText(points(score.BalancedAccuracy)), numberText(strconv.Itoa(len(score.PerSubject))),
			numberText(strconv.Itoa(score.Tested)),
		})
	}
	return t
}

func (s *study) matrixTable(cell *experiments.Result) experiments.Table {
	m := cell.Matrix
	t := experiments.Table{
		Name:  "matrix-" + m.Factor,
		Title: "Accuracy (%), training " + m.Factor + " in rows and tested " + m.Factor + " in columns",
		Note:  s.cellNote(cell), Header: append([]string{m.Factor}, m.Levels...),
	}
	blanks := slices.Repeat([]experiments.Entry{numberText("")}, len(m.Levels))
	for _, level := range m.Levels {
		t.Rows = append(t.Rows, append([]experiments.Entry{nameEntry(level)}, blanks...))
	}
	for _, entry := range m.Entries {
		row, column := slices.Index(m.Levels, entry.Train), slices.Index(m.Levels, entry.Test)
		if min(row, column) >= 0 {
			t.Rows[row][1+column] = numberText(points(entry.Accuracy))
		}
	}
	return t
}
