package experiments

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"myobench/datasets"
	"myobench/internal/seq"
	"myobench/internal/testing/testenv"
)

// The figures here are scikit-learn's, for Hudgins features and LDA at 200 ms every 50 ms.

func realStudy(t *testing.T, name string) func(settings string) []Result {
	t.Helper()
	data, err := datasets.Load(t.Context(), testenv.Data(t, name), datasets.Options{})
	succeeded(t, err)
	return func(settings string) []Result {
		return mustRun(t, data, with(t, Config{Stride: "50ms"}, settings), Options{}).Results
	}
}

func accuraciesOf(cells []Result) []float64 {
	return seq.Map(cells, func(r Result) float64 { return r.Accuracy })
}

func withinHalfAPoint(t *testing.T, what string, accuracies []float64, percentages ...float64) {
	t.Helper()
	if len(accuracies) != len(percentages) {
		t.Fatalf("%s: got %v, want %v", what, accuracies, percentages)
	}
	for i, want := range percentages {
		near(t, fmt.Sprint(what, ", number ", i+1), 100*accuracies[i], want, 0.5)
	}
}

func TestStudiesOfUCIMatchScikitLearn(t *testing.T) {
	run := realStudy(t, "uci-emg-gestures.zip")
	withinHalfAPoint(t, "channels", accuraciesOf(run("protocol session channels 1+3+5+7,1-4")), 81.7, 72.0)
	withinHalfAPoint(t, "one trial", accuraciesOf(run("protocol session train-trials 1")), 84.3)
	var means, bests []float64
	size := func(r Result) int { return len(r.ChannelList()) }
	for _, sets := range seq.GroupBy(run("protocol session channels any"), size) {
		means, bests = append(means, stat.Mean(accuraciesOf(sets), nil)), append(bests, slices.Max(accuraciesOf(sets)))
	}
	withinHalfAPoint(t, "the mean set of each size", means, 44.4, 62.3, 73.5, 80.6, 85.0, 87.9, 89.8, 91.2)
	withinHalfAPoint(t, "the best set of each size", bests, 51.0, 70.1, 79.6, 86.2, 89.0, 90.3, 90.9, 91.2)
}

// These need the copy of long-term that has its first two people on days 1 to 10, or a larger one.
func TestStudiesOfDaysMatchScikitLearn(t *testing.T) {
	all := realStudy(t, "long-term.zip")
	run := func(settings string) []Result { return all("subjects 1-2 where day=1-10 " + settings) }
	fromDayOne := []float64{55.8, 48.0, 71.1, 55.1, 57.6, 45.3, 48.2, 57.7, 58.6}
	days := run("protocol session by day")[0].By["day"]
	withinHalfAPoint(t, "by day", seq.Map(days, func(s LevelScore) float64 { return s.Accuracy }), fromDayOne...)
	firstRow := run("protocol matrix:by=day")[0].Matrix.Entries[:9]
	withinHalfAPoint(t, "the matrix", seq.Map(firstRow, func(e MatrixEntry) float64 { return e.Accuracy }),
		fromDayOne...)
	curve := run("train-on day=1,day=1-2,day=1-3,day=1-5 test-on day=6-10")
	withinHalfAPoint(t, "more days", accuraciesOf(curve), 53.5, 55.3, 63.1, 67.4)
	withinHalfAPoint(t, "holding out each day", accuraciesOf(run("protocol holdout:by=day")), 70.4)
}
