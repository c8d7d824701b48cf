package score

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"myobench/experiments/internal/split"
	"myobench/experiments/results"
)

// FoldScore is what the nested estimate needs of one cell in one outer fold.
type FoldScore struct {
	// Inner is the accuracy by cross-validation within the fold's training trials, or -1 if that could not run.
	Inner float64 `json:"inner"`
	// Outer holds each tested subject's right and total verdicts.
	Outer map[string][2]int `json:"outer"`
}

// FoldScores gathers, for each outer fold, its own verdicts and the accuracy of its inner folds.
// tallies has one entry a round, nil if it had nothing to test, and fitted says whether it got as far as a model.
func FoldScores(rounds []split.Round, tallies []*Tally, fitted []bool, subjects []string) []FoldScore {
	scores := make([]FoldScore, rounds[len(rounds)-1].Outer+1)
	inner, anyFitted := make([][2]int, len(scores)), make([]bool, len(scores))
	for i := range scores {
		scores[i] = FoldScore{Inner: -1, Outer: map[string][2]int{}}
	}
	for i, r := range rounds {
		if tallies[i] == nil {
			continue
		}
		anyFitted[r.Outer] = anyFitted[r.Outer] || r.Inner && fitted[i]
		for subject, c := range tallies[i].bySubject {
			right, total := c.RightAndTotal()
			if r.Inner {
				inner[r.Outer] = [2]int{inner[r.Outer][0] + right, inner[r.Outer][1] + total}
			} else {
				scores[r.Outer].Outer[subjects[subject]] = [2]int{right, total}
			}
		}
	}
	for k := range scores {
		if anyFitted[k] {
			scores[k].Inner = Ratio(inner[k][0], inner[k][1])
		}
	}
	return scores
}

// NestedEstimate scores, in each outer fold, the cell that did best within that fold's training
// trials, or the first where none could be tried. The cells share one plan. It returns nil if no inner fold could run.
func NestedEstimate(cells [][]FoldScore, plan split.Plan) *results.Nested {
	counts, anyChoice := map[string][2]int{}, false
	for k := range cells[0] {
		chosen := FoldScore{Inner: math.Inf(-1)}
		for _, c := range cells {
			if len(c[k].Outer) > 0 && c[k].Inner > chosen.Inner {
				chosen = c[k]
			}
		}
		anyChoice = anyChoice || chosen.Inner >= 0
		for subject, n := range chosen.Outer {
			counts[subject] = [2]int{counts[subject][0] + n[0], counts[subject][1] + n[1]}
		}
	}
	if !anyChoice {
		return nil
	}
	var accuracies []float64
	right, total := 0, 0
	for _, subject := range slices.Sorted(maps.Keys(counts)) {
		n := counts[subject]
		accuracies, right, total = append(accuracies, Ratio(n[0], n[1])), right+n[0], total+n[1]
	}
	estimate := &results.Nested{Protocol: plan.Name(), Accuracy: Ratio(right, total), Method: fmt.Sprintf(
		"In each fold, the best of %d cells is chosen by cross-validation within the training trials, and only then tested.", len(cells))}
	if !plan.Protocol.Pooled {
		estimate.Accuracy = stat.Mean(accuracies, nil)
	}
	estimate.Interval = rateInterval(estimate.Accuracy, accuracies)
	return estimate
}
