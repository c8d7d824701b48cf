// Package score counts decisions against labels, and turns the counts into metrics and statistics.
package score

import (
	"math"
	"slices"
	"strconv"

	"github.com/sjwhitworth/golearn/evaluation"
	"gonum.org/v1/gonum/stat"

	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/models"
)

// repeated is the verdict on a trial that gave the right gesture more than once.
const repeated = models.NoGesture - 1

// Confusion counts verdicts. Rows are true classes; columns are the classes, then no gesture, then repeated.
type Confusion [][]int

// NewConfusion returns all zeros.
func NewConfusion(classes int) Confusion {
	c := make(Confusion, classes)
	for i := range c {
		c[i] = make([]int, classes+2)
	}
	return c
}

// ConfusionOf pads rows of counts, true classes in rows, with the columns that they lack.
func ConfusionOf(rows [][]int) Confusion {
	counts := NewConfusion(len(rows))
	counts.Add(rows)
	return counts
}

// Verdicts rebuilds the counts behind a result.
func Verdicts(r *results.Result) Confusion {
	counts := ConfusionOf(r.Confusion)
	for class, row := range counts {
		row[len(counts)] = r.Rejected[class]
		if r.Repeated != nil {
			row[len(counts)+1] = r.Repeated[class]
		}
	}
	return counts
}

// Count notes one verdict: a class, NoGesture, or what EventVerdict returned.
func (c Confusion) Count(truth, verdict int) { c.countMany(truth, verdict, 1) }

func (c Confusion) countMany(truth, verdict, n int) {
	if verdict < 0 {
		verdict = len(c) - 1 - verdict
	}
	c[truth][verdict] += n
}

// Add adds the counts of other, which may lack the last columns.
func (c Confusion) Add(other Confusion) {
	for i, row := range other {
		for j, n := range row {
			c[i][j] += n
		}
	}
}

// Ratio divides, and takes nothing out of nothing to be 0.
func Ratio(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// RightAndTotal counts the right verdicts, and all of them.
func (c Confusion) RightAndTotal() (right, total int) {
	for class, row := range c {
		right, total = right+row[class], total+seq.Sum(row)
	}
	return right, total
}

// Accuracy is the share of verdicts that are right.
func (c Confusion) Accuracy() float64 { return Ratio(c.RightAndTotal()) }

// balancedAccuracy is the mean sensitivity of the classes that were tested.
func (c Confusion) balancedAccuracy() float64 {
	var sensitivities []float64
	for class, row := range c {
		if seq.Sum(row) > 0 {
			sensitivities = append(sensitivities, Ratio(row[class], seq.Sum(row)))
		}
	}
	return stat.Mean(sensitivities, nil)
}

// Column returns how often each true class got one verdict.
func (c Confusion) Column(verdict int) []int {
	return seq.Map(c, func(row []int) int { return row[verdict] })
}

// Square leaves out the verdicts that are not classes.
func (c Confusion) Square() [][]int {
	return seq.Map(c, func(row []int) []int { return slices.Clone(row[:len(c)]) })
}

// ClassScores also returns the mean F1 of the classes that were tested or predicted.
func (c Confusion) ClassScores(names []string) (scores []results.ClassScore, macroF1 float64) {
	matrix := evaluation.ConfusionMatrix{}
	for class, row := range c {
		counts := map[string]int{}
		for verdict, n := range row {
			counts[strconv.Itoa(verdict)] = n
		}
		matrix[strconv.Itoa(class)] = counts
	}
	var f1s []float64
	for class, name := range names {
		metric := func(of func(string, evaluation.ConfusionMatrix) float64) float64 {
			if value := of(strconv.Itoa(class), matrix); !math.IsNaN(value) {
				return value
			}
			return 0 // golearn divides 0 by 0.
		}
		score := results.ClassScore{
			Class: name, Support: seq.Sum(c[class]), Sensitivity: metric(evaluation.GetRecall), Precision: metric(evaluation.GetPrecision), F1: metric(evaluation.GetF1Score),
		}
		scores = append(scores, score)
		if score.Support > 0 || seq.Sum(c.Column(class)) > 0 {
			f1s = append(f1s, score.F1)
		}
	}
	return scores, stat.Mean(f1s, nil)
}
