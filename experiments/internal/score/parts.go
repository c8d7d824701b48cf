package score

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/stat"

	"myobench/datasets"
	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/models"
)

// trialCount counts some verdicts on one trial, whose true class is label.
type trialCount struct{ trial, label, right, total int }

// whole returns the accuracies of a tally with at least one verdict. Unless pooled is set, they are means over
// subjects.
func (t *Tally) whole(classes int, subjects []string, pooled bool) (part results.PartScore, all Confusion) {
	all = NewConfusion(classes)
	var accuracies, balanced []float64
	for _, subject := range slices.Sorted(maps.Keys(t.bySubject)) {
		own := t.bySubject[subject]
		all.Add(own)
		_, total := own.RightAndTotal()
		score := results.SubjectScore{
			Subject: subjects[subject], Windows: total, Accuracy: own.Accuracy(),
			BalancedAccuracy: own.balancedAccuracy(),
		}
		part.PerSubject = append(part.PerSubject, score)
		accuracies, balanced = append(accuracies, score.Accuracy), append(balanced, score.BalancedAccuracy)
	}
	_, part.Tested = all.RightAndTotal()
	part.Accuracy, part.BalancedAccuracy = all.Accuracy(), all.balancedAccuracy()
	if !pooled {
		part.Accuracy, part.BalancedAccuracy = stat.Mean(accuracies, nil), stat.Mean(balanced, nil)
	}
	part.Interval = rateInterval(part.Accuracy, accuracies)
	return part, all
}

// By scores each level of a factor among the tested trials, in natural order. Trials without a level are passed over.
func (t *Tally) By(s *study.Study, factor string, pooled bool) []results.LevelScore {
	classes, scores := len(s.Classes), []results.LevelScore{}
	for _, counts := range seq.GroupBy(t.byTrial, func(c trialCount) string { return s.Level(c.trial, factor) }) {
		level, own := s.Level(counts[0].trial, factor), &Tally{}
		if level == "" {
			continue
		}
		for _, c := range counts {
			confusion := own.Of(s.Trials[c.trial].Subject, classes)
			confusion.countMany(c.label, c.label, c.right)
			confusion.countMany(c.label, models.NoGesture, c.total-c.right) // Which error it was does not matter here.
		}
		part, _ := own.whole(classes, s.Subjects, pooled)
		scores = append(scores, results.LevelScore{Level: level, PartScore: part})
	}
	slices.SortFunc(scores, func(a, b results.LevelScore) int { return datasets.NaturalCompare(a.Level, b.Level) })
	return scores
}

// Matrix scores each pair of levels of a factor. byTraining has, for each level, the verdicts of the models that were
// trained on it.
func Matrix(s *study.Study, factor string, byTraining map[string]*Tally) *results.Matrix {
	matrix := &results.Matrix{Factor: factor}
	for train, tally := range byTraining {
		for _, test := range tally.By(s, factor, false) {
			matrix.Entries = append(matrix.Entries,
				results.MatrixEntry{Train: train, Test: test.Level, PartScore: test.PartScore})
			matrix.Levels = append(matrix.Levels, train, test.Level)
		}
	}
	slices.SortFunc(matrix.Entries, func(a, b results.MatrixEntry) int {
		return cmp.Or(datasets.NaturalCompare(a.Train, b.Train), datasets.NaturalCompare(a.Test, b.Test))
	})
	slices.SortFunc(matrix.Levels, datasets.NaturalCompare)
	matrix.Levels = slices.Compact(matrix.Levels)
	return matrix
}
