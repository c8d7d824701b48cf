package reports

import (
	"math"
	"slices"

	"myobench/experiments"
	"myobench/internal/seq"
	"myobench/reports/internal/chart"
)

// answer is what a study shows for one of its questions.
type answer struct {
	tables []experiments.Table
	plots  []plot
}

func (a *answer) add(more answer) {
	a.tables, a.plots = append(a.tables, more.tables...), append(a.plots, more.plots...)
}

func (a *answer) draw(name string, c chart.Chart) {
	a.plots = append(a.plots, plot{name: name, chart: c, embedded: true, leads: true})
}

// mostSeries is as many lines, or bars in a row, as can be told apart with their intervals.
const mostSeries = 5

// series holds a score for each of some values of an axis or factor.
type series struct {
	name   string
	scores map[string]experiments.PartScore
}

func wholeScore(c *experiments.Result) experiments.PartScore {
	return experiments.PartScore{
		Accuracy: c.Accuracy, BalancedAccuracy: c.BalancedAccuracy, Interval: c.Interval, PerSubject: c.PerSubject,
	}
}

// merit is, in percent, the one of two accuracies by which the run ranks its cells.
func (s *study) merit(plain, balanced float64) float64 {
	if s.Balanced {
		return 100 * balanced
	}
	return 100 * plain
}

// measure names that accuracy.
func (s *study) measure() string {
	if s.Balanced {
		return "balanced accuracy"
	}
	return "accuracy"
}

func bare(value float64) chart.Estimate {
	return chart.Estimate{Value: value, Low: math.NaN(), High: math.NaN()}
}

// comparison lines up the scores of each series at the given values. A lone series has its subjects behind it.
func (s *study) comparison(values []string, all []series) chart.Comparison {
	c := chart.Comparison{
		Names: values, ValueLabel: s.measure() + " (%)", RangeName: "95% interval", FaintName: "each subject",
	}
	for _, one := range all {
		estimates := seq.Map(values, func(value string) chart.Estimate {
			score, scored := one.scores[value]
			if !scored {
				return bare(math.NaN())
			}
			e := bare(s.merit(score.Accuracy, score.BalancedAccuracy))
			if score.Interval != nil && !s.Balanced { // The interval is that of the plain accuracy.
				e.Low, e.High = 100*score.Interval.Low, 100*score.Interval.High
			}
			return e
		})
		c.Series = append(c.Series, chart.Estimates{Name: one.name, Values: estimates})
	}
	if len(all) == 1 {
		c.Faint = s.subjectRows(values, all[0])
	}
	return c
}

// subjectRows has each subject's score at each value, or NaN. It is nil for a single subject.
func (s *study) subjectRows(values []string, of series) (rows [][]float64) {
	rowOf := map[string][]float64{}
	for i, value := range values {
		for _, own := range of.scores[value].PerSubject {
			if rowOf[own.Subject] == nil {
				rowOf[own.Subject] = slices.Repeat([]float64{math.NaN()}, len(values))
				rows = append(rows, rowOf[own.Subject])
			}
			rowOf[own.Subject][i] = s.merit(own.Accuracy, own.BalancedAccuracy)
		}
	}
	if len(rows) < 2 {
		return nil
	}
	return rows
}

// lines draws a comparison whose values are those of a scale.
func lines(c chart.Comparison, along scale) chart.Chart {
	places, logarithmic := along.places()
	if logarithmic {
		c.NameLabel += " (logarithmic)"
	}
	c.Names = along.labels()
	return c.Lines(places)
}
