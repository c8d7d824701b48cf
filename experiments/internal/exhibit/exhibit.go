// Package exhibit helps to fill the tables, figures and warnings of results.
package exhibit

import (
	"fmt"
	"math"
	"strconv"

	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/models"
)

// Text is an entry that holds a name or a phrase.
func Text(s string) results.Entry { return results.Entry{Text: s} }

// Count is an entry that holds a whole number.
func Count(n int) results.Entry { return Number(float64(n), 0) }

// Number is an entry that holds value, rounded. With -1 decimals it has as many as it needs.
func Number(value float64, decimals int) results.Entry {
	return results.Entry{Text: strconv.FormatFloat(value, 'f', decimals, 64), Number: true}
}

// Percent is an entry that holds a fraction as a percentage.
func Percent(rate float64) results.Entry { return Number(100*rate, 2) }

// SourceNote is the sentence with which an exhibit names its data.
func SourceNote(data results.DataSummary) string {
	return "Data: " + data.Caption() + ". "
}

// Abridge drops empty and repeated lines, and cuts a long list short.
func Abridge(lines []string) []string {
	const most = 12
	distinct := seq.Distinct(lines, func(line string) string { return line })
	short := seq.Filter(distinct, func(line string) bool { return line != "" })
	if len(short) > most {
		return append(short[:most], fmt.Sprintf("and %d more like these", len(short)-most))
	}
	return short
}

// SeriesByClass makes one series a class from two or three columns of points.
func SeriesByClass(points models.Matrix, y []int, classes []string, columns ...int) []results.Series {
	series := make([]results.Series, len(classes))
	for class, name := range classes {
		series[class] = results.Series{Name: name, X: []float64{}, Y: []float64{}}
	}
	for i, class := range y {
		for axis, values := range []*[]float64{&series[class].X, &series[class].Y, &series[class].Z}[:len(columns)] {
			*values = append(*values, math.Round(float64(points.Row(i)[columns[axis]])*1000)/1000)
		}
	}
	return series
}

// Warn adds warnings of one kind to results.
func Warn(all *results.Results, kind results.WarningKind, texts ...string) {
	for _, text := range texts {
		all.Warnings, all.WarningKinds = append(all.Warnings, text), append(all.WarningKinds, kind)
	}
}
