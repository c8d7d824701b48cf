package reports

import (
	"fmt"
	"math"
	"slices"

	"myobench/experiments"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/reports/internal/chart"
)

// answer is what a study shows for one of its questions.
type answer struct {
	tables []experiments.Table
	plots  []plot
	// rankings are tables that say no more than a leaderboard, and so only become files.
	rankings []experiments.Table
	// complete is set if tables account for every cell of the run.
	complete bool
}

func (a *answer) add(more answer) {
	a.tables, a.plots = append(a.tables, more.tables...), append(a.plots, more.plots...)
	a.rankings, a.complete = append(a.rankings, more.rankings...), a.complete || more.complete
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
func (s *study) comparison(title, note string, values []string, all []series) chart.Comparison {
	c := chart.Comparison{
		Title: title, Names: values, ValueLabel: s.measure() + " (%)",
		RangeName: "95% interval over subjects", FaintName: "each subject",
	}
	var subjects []int
	for _, one := range all {
		estimates := seq.Map(values, func(value string) chart.Estimate {
			score, scored := one.scores[value]
			if !scored {
				return bare(math.NaN())
			}
			e := bare(s.merit(score.Accuracy, score.BalancedAccuracy))
			subjects = append(subjects, len(score.PerSubject))
			// The interval is that of the plain accuracy. Over two subjects it would fill the plot.
			if score.Interval != nil && !s.Balanced && len(score.PerSubject) > 2 {
				e.Low, e.High = 100*score.Interval.Low, 100*score.Interval.High
			}
			return e
		})
		c.Series = append(c.Series, chart.Estimates{Name: one.name, Values: estimates})
	}
	c.Note = note + subjectsNote(slices.Min(subjects), slices.Max(subjects))
	if len(all) == 1 {
		c.Faint = s.subjectRows(values, all[0])
	}
	return c
}

func subjectsNote(fewest, most int) string {
	switch {
	case fewest < most:
		return fmt.Sprintf(" Tested on %d to %d subjects, so not always on the same ones.", fewest, most)
	case most <= 2:
		return " Tested on " + phrase.Count(most, "subject") + ", too few to draw an interval."
	}
	return fmt.Sprintf(" Tested on %d subjects.", most)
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
func lines(c chart.Comparison, label string, along scale) chart.Chart {
	places, logarithmic := along.places()
	c.NameLabel, c.Names = label, along.labels()
	if logarithmic {
		c.NameLabel += ", logarithmic"
	}
	return c.Lines(places)
}
