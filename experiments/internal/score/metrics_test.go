package score

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	"myobench/experiments/internal/split"
	"myobench/experiments/results"
	"myobench/models"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g within %g", what, got, want, tolerance)
	}
}

type reference struct {
	Truth, Predicted                     []int
	Precision, Recall, F1, First, Second []float64
	Accuracy, Balanced, P                float64
	MacroF1                              float64 `json:"macro_f1"`
	Interval                             [2]float64
	PairedInterval                       [2]float64 `json:"paired_interval"`
}

// readReference reads what scripts/reference_statistics.py wrote.
func readReference(t *testing.T) (want reference) {
	t.Helper()
	content, err := os.ReadFile("testdata/statistics.json")
	if err == nil {
		err = json.Unmarshal(content, &want)
	}
	if err != nil {
		t.Fatal(err)
	}
	return want
}

func TestMetricsMatchScikitLearn(t *testing.T) {
	want := readReference(t)
	counts := NewConfusion(5)
	for i, truth := range want.Truth {
		counts.Count(truth, want.Predicted[i])
	}
	classScores, macroF1 := counts.ClassScores(make([]string, 5))
	for class, score := range classScores {
		near(t, "precision", score.Precision, want.Precision[class], 1e-12)
		near(t, "sensitivity", score.Sensitivity, want.Recall[class], 1e-12)
		near(t, "F1", score.F1, want.F1[class], 1e-12)
	}
	near(t, "macro F1", macroF1, want.MacroF1, 1e-12)
	near(t, "accuracy", counts.Accuracy(), want.Accuracy, 1e-12)
	near(t, "balanced accuracy", counts.balancedAccuracy(), want.Balanced, 1e-12)
}

func subjectScores(accuracies []float64) (scores []results.SubjectScore) {
	for i, accuracy := range accuracies {
		scores = append(scores, results.SubjectScore{Subject: fmt.Sprint(i), Accuracy: accuracy})
	}
	return scores
}

func TestStatisticsMatchSciPy(t *testing.T) {
	want := readReference(t)
	interval := rateInterval((want.Interval[0]+want.Interval[1])/2, want.First)
	near(t, "interval", interval.Low, want.Interval[0], 1e-8)
	paired := PairedTest(subjectScores(want.First), subjectScores(append(want.Second, 0.1)))
	near(t, "p", paired.P, want.P, 1e-9)
	near(t, "paired low", paired.Interval.Low, want.PairedInterval[0], 1e-8)
	near(t, "paired high", paired.Interval.High, want.PairedInterval[1], 1e-8)
	if same := PairedTest(subjectScores(want.First), subjectScores(want.First)); same.P != 1 {
		t.Errorf("equal scores give p = %g", same.P)
	}
}

func TestHolm(t *testing.T) {
	family := []*results.Comparison{{P: 0.01}, nil, {P: 0.04}, {P: 0.03}, {P: 0.005}}
	CorrectFamily(family)
	for i, want := range map[int]float64{0: 0.03, 2: 0.06, 3: 0.06, 4: 0.02} {
		near(t, "corrected p", family[i].P, want, 1e-12)
		if family[i].Tied != (want > 0.05) {
			t.Errorf("p = %g is tied: %t", want, family[i].Tied)
		}
	}
}

func TestEventRule(t *testing.T) {
	const none = models.NoGesture
	for _, c := range []struct {
		verdicts []int
		want     int
	}{
		{[]int{none, 1, none}, 1}, {[]int{none, none}, none}, {[]int{1, none, 1}, repeated}, {[]int{1, 2, 3}, 2}, {[]int{3, 1}, 3},
	} {
		if got := EventVerdict(c.verdicts, 1); got != c.want {
			t.Errorf("%v: got %d, want %d", c.verdicts, got, c.want)
		}
	}
}

func TestAccuracyWeighsSubjectsEquallyUnlessPooled(t *testing.T) {
	counts := &Tally{bySubject: map[int]Confusion{0: ConfusionOf([][]int{{90, 0}, {0, 0}}), 1: ConfusionOf([][]int{{0, 5}, {0, 5}})}}
	names := []string{"a", "b"}
	near(t, "by subject", Rule{}.Summarise(counts, names, names, false).Accuracy, 0.75, 1e-12)
	near(t, "baseline by subject", Rule{}.Summarise(counts, names, names, false).Baseline.Accuracy, 0.75, 1e-12)
	near(t, "pooled baseline", Rule{}.Summarise(counts, names, names, true).Baseline.Accuracy, 0.95, 1e-12)
	near(t, "pooled", Rule{}.Summarise(counts, names, names, true).Accuracy, 0.95, 1e-12)
}

func TestNestedEstimateTakesTheBetterInnerScoreAlthoughAnotherCellTestsBetter(t *testing.T) {
	fold := func(inner float64, subject string, right int) FoldScore {
		return FoldScore{inner, map[string][2]int{subject: {right, 10}}}
	}
	estimate := NestedEstimate([][]FoldScore{{fold(0.9, "a", 2), fold(0.1, "b", 10)},
		{fold(0.5, "a", 10), fold(0.5, "b", 4)}}, split.Plan{Protocol: &split.Protocol{}})
	near(t, "with two cells", estimate.Accuracy, 0.3, 1e-12)
}
