package reports

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/reports/internal/chart"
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

// partAnswer shows the matrix of each protocol's leading cell, and its scores by each factor.
func (s *study) partAnswer() (found answer) {
	for i, cells := range s.protocols {
		cell := cells[0]
		suffix := ""
		if i > 0 {
			suffix = "-" + cell.Protocol
		}
		if cell.Matrix != nil && len(cell.Matrix.Entries) > 0 {
			t := s.matrixTable(cell)
			found.tables = append(found.tables, t)
			found.draw(t.Name, s.matrixMap(cell))
		}
		for _, factor := range slices.Sorted(maps.Keys(cell.By)) {
			t := s.levelTable(cell, factor)
			t.Name += suffix
			found.tables = append(found.tables, t)
			if len(cell.By[factor]) > 1 && factor != "subject" { // The subjects have their plot in every run.
				found.draw(t.Name, s.levelPlot(cell, factor))
			}
		}
	}
	return found
}

// levelPlot draws a cell's scores by a factor, beside those of all its rivals if they are few.
func (s *study) levelPlot(cell *experiments.Result, factor string) chart.Chart {
	cells := seq.Filter(s.listed, func(c *experiments.Result) bool {
		return c.Test() == cell.Test() && c.Leaks == cell.Leaks
	})
	if len(cells) > mostSeries {
		cells = []*experiments.Result{cell}
	}
	varying, shared := splitAxes(allAxes, cells)
	all := seq.Map(cells, func(c *experiments.Result) series {
		labels := seq.Map(varying, func(a axis.Axis) string { return a.Flag + " " + a.Label(&c.Cell) })
		one := series{strings.Join(labels, ", "), map[string]experiments.PartScore{}}
		for _, score := range c.By[factor] {
			one.scores[score.Level] = score.PartScore
		}
		return one
	})
	levels := seq.Map(cell.By[factor], func(score experiments.LevelScore) string { return score.Level })
	note := s.cellNote(cell)
	if len(cells) > 1 {
		note = s.source(cells...) + " Pipeline: " + describe(cell.Cell, lessStudy(shared)) + "."
	}
	compare := func() chart.Comparison { return s.comparison("Accuracy by tested "+factor, note, levels, all) }
	scales := scalesOf(factor, seq.Map(levels, func(level string) string { return factor + "=" + level }))
	if len(scales) != 1 || len(scales[0]) < len(levels) {
		return compare().Bars()
	}
	levels = seq.Map(scales[0], func(a amount) string { return strings.TrimPrefix(a.value, factor+"=") })
	return lines(compare(), factor, scales[0])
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
	for i, row := range byPair(m, numberText(""), rateEntry) {
		t.Rows = append(t.Rows, append([]experiments.Entry{nameEntry(m.Levels[i])}, row...))
	}
	return t
}

func (s *study) matrixMap(cell *experiments.Result) chart.Chart {
	m := cell.Matrix
	heat := chart.Heat{
		Title:  "Accuracy by training and tested " + m.Factor,
		Note:   s.cellNote(cell) + " Each tile is a mean over subjects; a dash marks a pair that was not tested.",
		XLabel: "tested " + m.Factor, YLabel: "training " + m.Factor, ScaleLabel: "accuracy (%)",
		Columns: m.Levels, Rows: m.Levels, Tiles: byPair(m, chart.Tile{Text: "–"}, rateTile),
	}
	heat.Low, heat.High = shadeRange(seq.Map(m.Entries, func(e experiments.MatrixEntry) float64 { return e.Accuracy }))
	return heat.Chart()
}

// byPair lays out the accuracies of a matrix with a row for each training level, and blank where there is none.
func byPair[T any](m *experiments.Matrix, blank T, show func(accuracy float64) T) [][]T {
	rows := seq.Map(m.Levels, func(string) []T { return slices.Repeat([]T{blank}, len(m.Levels)) })
	for _, entry := range m.Entries {
		row, column := slices.Index(m.Levels, entry.Train), slices.Index(m.Levels, entry.Test)
		if min(row, column) >= 0 {
			rows[row][column] = show(entry.Accuracy)
		}
	}
	return rows
}
