package pipeline

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"myobench/internal/num/linalg"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/models"
)

// Indices describe labelled feature rows without a classifier, after Bunderson and Kuiken. Each is a mean over classes.
// A distance is half the Mahalanobis distance under a class's own covariance, along the directions in which it varies.
type Indices struct {
	// Separability, SI, is the distance from a class to its nearest. More is better.
	Separability float64
	// Repeatability, RI, is the mean distance of a class's trials, each from all its others. Less is better.
	// It is 0 if no class has two trials.
	Repeatability float64
	// MeanSemiPrincipalAxis, MSA, is the geometric mean of a class's standard deviations along its principal axes, in
	// the features' own units. Less is better. A class that does not vary in every direction has 0.
	MeanSemiPrincipalAxis float64
}

// IndicesOf takes the class and the trial of each row of x, as any numbers. It needs two classes.
func IndicesOf(ctx context.Context, x models.Matrix, classes, trials []int) (indices Indices, err error) {
	byClass, err := rowsByClass(x, classes)
	if err != nil {
		return indices, err
	}
	if len(trials) != x.Rows {
		return indices, fmt.Errorf("pipeline: %d trials for %d rows", len(trials), x.Rows)
	}
	if len(byClass) < 2 {
		return indices, usage.Errorf("separability needs two classes, and there are %d: use more data", len(byClass))
	}
	means := seq.Map(byClass, func(rows []int) []float64 { return meanOf(x.Select(rows)) })
	var nearest, axes, repeats []float64
	for class, rows := range byClass {
		own, err := cloudOf(ctx, x.Select(rows))
		if err != nil {
			return indices, err
		}
		others := slices.Delete(slices.Clone(means), class, class+1)
		nearest, axes = append(nearest, slices.Min(seq.Map(others, own.distanceTo))), append(axes, own.meanAxis)
		distances, err := trialDistances(ctx, x, seq.GroupBy(rows, func(row int) int { return trials[row] }))
		if err != nil {
			return indices, err
		}
		if distances != nil {
			repeats = append(repeats, average(distances))
		}
	}
	return Indices{average(nearest), average(repeats), average(axes)}, nil
}

// RepeatabilityBetween is the distance, as in Indices, from each class in training to the same class in a test, as a
// mean over the classes that both have. It is 0 if there is none.
func RepeatabilityBetween(ctx context.Context, train, test Training) (float64, error) {
	trained, err := rowsByClass(train.X, train.Y)
	if err != nil {
		return 0, err
	}
	tested, err := rowsByClass(test.X, test.Y)
	if err != nil {
		return 0, err
	}
	if train.X.Cols != test.X.Cols {
		return 0, fmt.Errorf("pipeline: rows of %d values cannot repeat rows of %d", test.X.Cols, train.X.Cols)
	}
	var distances []float64
	for _, rows := range trained {
		same := slices.IndexFunc(tested, func(other []int) bool { return test.Y[other[0]] == train.Y[rows[0]] })
		if same < 0 {
			continue
		}
		own, err := cloudOf(ctx, train.X.Select(rows))
		if err != nil {
			return 0, err
		}
		distances = append(distances, own.distanceTo(meanOf(test.X.Select(tested[same]))))
	}
	return average(distances), nil
}

func rowsByClass(x models.Matrix, classes []int) ([][]int, error) {
	if x.Cols < 1 || len(classes) != x.Rows || len(x.Data) != x.Rows*x.Cols {
		return nil, fmt.Errorf("pipeline: %d values and %d classes are not %d rows of %d",
			len(x.Data), len(classes), x.Rows, x.Cols)
	}
	if slices.ContainsFunc(x.Data, func(v float32) bool { return !(math.Abs(float64(v)) <= math.MaxFloat32) }) {
		return nil, usage.Errorf("some features are not finite: check the recording's units")
	}
	return seq.GroupBy(seq.Indexes(x.Rows), func(row int) int { return classes[row] }), nil
}

// trialDistances takes the rows of each trial of one class, and returns each trial's distance from the others.
func trialDistances(ctx context.Context, x models.Matrix, trials [][]int) (distances []float64, _ error) {
	if len(trials) < 2 {
		return nil, nil
	}
	for i, rows := range trials {
		others, err := cloudOf(ctx, x.Select(slices.Concat(slices.Concat(trials[:i], trials[i+1:])...)))
		if err != nil {
			return nil, err
		}
		distances = append(distances, others.distanceTo(meanOf(x.Select(rows))))
	}
	return distances, nil
}

// cloud is the mean of some rows, and the directions along which they have unit variance.
type cloud struct {
	mean       []float64
	directions [][]float64
	meanAxis   float64
}

func cloudOf(ctx context.Context, x models.Matrix) (cloud, error) {
	c := cloud{mean: meanOf(x)}
	cov, err := linalg.Scatter(ctx, linalg.Matrix(x), nil, [][]float64{c.mean})
	if err != nil {
		return c, err
	}
	cov.ScaleSym(1/float64(max(x.Rows-1, 1)), cov)
	if c.directions, err = linalg.Whiten(cov); err != nil || len(c.directions) < x.Cols {
		return c, err
	}
	logDet, _ := mat.LogDet(cov)
	c.meanAxis = math.Exp(logDet / float64(2*x.Cols))
	return c, nil
}

func (c cloud) distanceTo(point []float64) float64 {
	offset := floats.SubTo(make([]float64, len(point)), point, c.mean)
	return floats.Norm(seq.Map(c.directions, func(d []float64) float64 { return floats.Dot(d, offset) }), 2) / 2
}

func meanOf(x models.Matrix) []float64 {
	means, _ := linalg.ClassMeans(linalg.Matrix(x), nil, 1)
	return means[0]
}

// average is 0 for no values.
func average(values []float64) float64 { return floats.Sum(values) / float64(max(len(values), 1)) }
