package reports

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/internal/text/safetext"
)

// field is one column of results.csv, named as in results.json.
type field struct {
	name  string
	value func(*experiments.Result) string
}

func exact(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// optional is a field of a part that a cell may lack.
func optional[P any](name string, part func(*experiments.Result) *P, value func(*P) string) field {
	return field{name, func(c *experiments.Result) string {
		if p := part(c); p != nil {
			return value(p)
		}
		return ""
	}}
}

func auditField(heldOut string) field {
	return optional("audit_"+heldOut, func(c *experiments.Result) *float64 { return audited(c, heldOut) },
		func(accuracy *float64) string { return exact(*accuracy) })
}

func intervalOf(c *experiments.Result) *experiments.Interval      { return c.Interval }
func versusOf(c *experiments.Result) *experiments.Comparison      { return c.VersusBest }
func trainingOf(c *experiments.Result) *experiments.TrainingScore { return c.Training }
func timingOf(c *experiments.Result) *experiments.Timing          { return c.Timing }

var scoreFields = []field{
	{"uses", uses},
	{"unit", func(c *experiments.Result) string { return c.Unit }},
	{"windows", func(c *experiments.Result) string { return strconv.Itoa(c.Windows) }},
	{"tested", func(c *experiments.Result) string { return strconv.Itoa(c.Tested) }},
	{"accuracy", func(c *experiments.Result) string { return exact(c.Accuracy) }},
	optional("interval_low", intervalOf, func(i *experiments.Interval) string { return exact(i.Low) }),
	optional("interval_high", intervalOf, func(i *experiments.Interval) string { return exact(i.High) }),
	{"pooled_accuracy", func(c *experiments.Result) string { return exact(c.PooledAccuracy) }},
	{"balanced_accuracy", func(c *experiments.Result) string { return exact(c.BalancedAccuracy) }},
	{"macro_f1", func(c *experiments.Result) string { return exact(c.MacroF1) }},
	{"trial_accuracy", func(c *experiments.Result) string { return exact(c.TrialAccuracy) }},
	{"active_error", func(c *experiments.Result) string { return exact(c.Control.ActiveError) }},
	{"instability", func(c *experiments.Result) string { return exact(c.Control.Instability) }},
	{"rejection_rate", func(c *experiments.Result) string { return exact(c.Control.RejectionRate) }},
	{"delay_ms", func(c *experiments.Result) string { return exact(c.Control.DelayMS) }},
	optional("versus_best_difference", versusOf, func(v *experiments.Comparison) string { return exact(v.Difference) }),
	optional("versus_best_p", versusOf, func(v *experiments.Comparison) string { return strconv.FormatFloat(v.P, 'g', -1, 64) }),
	optional("versus_best_tied", versusOf, func(v *experiments.Comparison) string { return strconv.FormatBool(v.Tied) }),
	auditField("trials"),
	auditField("subjects"),
	optional("training_accuracy", trainingOf, func(t *experiments.TrainingScore) string { return exact(t.Accuracy) }),
	optional("median_us", timingOf, func(t *experiments.Timing) string { return exact(t.MedianUS) }),
	optional("p99_us", timingOf, func(t *experiments.Timing) string { return exact(t.P99US) }),
	{"notes", func(c *experiments.Result) string { return strings.Join(c.Notes, "; ") }},
}

func sidesOf(c *experiments.Result) *experiments.Sides     { return c.Sides }
func nestedOf(c *experiments.Result) *experiments.Nested   { return c.Nested }
func indicesOf(c *experiments.Result) *experiments.Indices { return c.Indices }

// studyFields have a column only where some cell has a value.
var studyFields = []field{
	optional("training_data", sidesOf, func(s *experiments.Sides) string { return sideText(s.Train) }),
	optional("tested_data", sidesOf, func(s *experiments.Sides) string { return sideText(s.Test) }),
	{"chosen_on_test", func(c *experiments.Result) string { return map[bool]string{true: "true"}[c.ChosenOnTest] }},
	optional("nested_accuracy", nestedOf, func(n *experiments.Nested) string { return exact(n.Accuracy) }),
	optional("separability", indicesOf, func(i *experiments.Indices) string { return exact(i.Separability) }),
	optional("repeatability", indicesOf, func(i *experiments.Indices) string { return exact(i.Repeatability) }),
}

func (s *study) hasValues(f field) bool {
	return slices.ContainsFunc(s.ranked, func(c *experiments.Result) bool { return f.value(c) != "" })
}

// keyColumns begin every row of the long-form files, so that a row copied alone still says where it came from.
var keyColumns = append(seq.Map(keyAxes, axis.Axis.Key), "leaks", "data", "synthetic")

func (s *study) key(c experiments.Cell, leaks string) []string {
	value := func(a axis.Axis) string { return a.Of(&c) }
	origin := []string{leaks, s.Data.Name, strconv.FormatBool(s.Data.Synthetic)}
	return slices.Concat(seq.Map(keyAxes, value), origin, s.ifSelected(s.Data.Where), seq.Map(s.further, value))
}

// ifSelected returns a field of the column where, which only a run with a selector has.
func (s *study) ifSelected(field string) []string {
	if s.Data.Where == "" {
		return nil
	}
	return []string{field}
}

// sheet builds a long-form CSV file.
type sheet struct {
	content bytes.Buffer
	writer  *csv.Writer
	line    []string
}

func (s *study) newSheet(columns ...string) *sheet {
	out := &sheet{}
	out.writer = csv.NewWriter(&out.content)
	out.add(slices.Concat(keyColumns, s.ifSelected("where"), seq.Map(s.further, axis.Axis.Key)), columns...)
	return out
}

func (s *sheet) add(key []string, fields ...string) {
	s.line = append(append(s.line[:0], key...), fields...)
	for i, text := range s.line {
		s.line[i] = safetext.CSV(text)
	}
	_ = s.writer.Write(s.line) // A bytes.Buffer cannot fail.
}

func (s *sheet) bytes() []byte {
	s.writer.Flush()
	return s.content.Bytes()
}

// resultsCSV has a row for each cell that ran, in grid order, and then one for each that was skipped.
func (s *study) resultsCSV() []byte {
	fields := slices.Concat(scoreFields, s.view.fields, seq.Filter(slices.Concat(studyFields, dailyFields), s.hasValues))
	var names []string
	for _, f := range fields {
		names = append(names, f.name)
	}
	out := s.newSheet(append(names, "reason")...)
	for i := range s.Results.Results {
		cell := &s.Results.Results[i]
		values := make([]string, len(fields)+1)
		for j, f := range fields {
			values[j] = f.value(cell)
		}
		out.add(s.key(cell.Cell, strconv.FormatBool(cell.Leaks)), values...)
	}
	for _, skipped := range s.Skipped {
		out.add(s.key(skipped.Cell, ""), append(slices.Repeat([]string{""}, len(fields)), skipped.Reason)...)
	}
	return out.bytes()
}

// detailCSVs returns every cell's scores by subject and by class, and its confusion counts other than zero.
func (s *study) detailCSVs() []file {
	subjects := s.newSheet("subject", "windows", "accuracy", "balanced_accuracy")
	classes := s.newSheet("class", "support", "sensitivity", "precision", "f1")
	confusion := s.newSheet("true", "predicted", "count")
	for i := range s.Results.Results {
		cell := &s.Results.Results[i]
		key := s.key(cell.Cell, strconv.FormatBool(cell.Leaks))
		for _, p := range cell.PerSubject {
			subjects.add(key, p.Subject, strconv.Itoa(p.Windows), exact(p.Accuracy), exact(p.BalancedAccuracy))
		}
		for _, p := range cell.PerClass {
			rates := []string{exact(p.Sensitivity), exact(p.Precision), exact(p.F1)}
			if p.Support == 0 {
				clear(rates)
			}
			classes.add(key, append([]string{p.Class, strconv.Itoa(p.Support)}, rates...)...)
		}
		decided, counts := decisions(cell)
		for row := range counts {
			for column, count := range counts[row] {
				if count > 0 {
					confusion.add(key, cell.Classes[row], decided[column], strconv.Itoa(count))
				}
			}
		}
	}
	return append([]file{
		{"tables/per_subject.csv", subjects.bytes()}, {"tables/per_class.csv", classes.bytes()},
		{"tables/confusion.csv", confusion.bytes()},
	}, s.ignoredCSV()...)
}
