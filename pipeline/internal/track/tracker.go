// Package track follows an armband through a session, from unlabelled feature rows as they arrive.
//
// A Tracker describes each class of training by its mean, along axes on which all classes vary alike.
// A Follower holds one hypothesis for each placement of the armband: each electrode shift around the arm, in thirds
// of a channel, and the same mirrored. Each row's likelihood is added to the score of each hypothesis, and those with
// high scores move their class means towards the row. The leading hypothesis corrects the row: it undoes the shift,
// and subtracts how far the row's class has moved since training. Any model can then classify it.
package track

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"myobench/internal/num/linalg"
	"myobench/internal/seq"
	"myobench/pipeline/internal/feature"
)

const (
	// shrinkage moves the covariance within classes towards its diagonal.
	shrinkage = 0.3
	// leastNoise is the least variance of a column within classes, as a share of its variance over all rows.
	// It matters where the classes show none, as with one row each.
	leastNoise = 1e-3
	// leastWidth keeps a class that never varies from becoming a point.
	leastWidth = 0.05
)

// Layout describes the feature rows: their columns, where the channels lie, and their spacing in time.
type Layout struct {
	Columns []feature.Column
	Electrodes
	// Stride is the time between rows, or 0 if each is a whole gesture.
	Stride time.Duration
	// Roles gives that of each class of the training rows. It may be nil. Only Fit reads it.
	Roles []Role
	// AnchorsRest makes Fit keep the role Rest, or find the class that has it. It needs a Stride.
	AnchorsRest bool
}

// Role marks a class that is no gesture.
type Role string

const (
	// Rest is told from the gestures by how quiet it is.
	Rest Role = "rest"
	// Ignored is ordinary activity. It is followed like any class, but may be as quiet as rest.
	Ignored Role = "ignored"
)

// Tracker is what following needs to know of the training rows. It is safe to share once Prepare has been called.
type Tracker struct {
	Classes []Class `json:"classes"`
	// Axes whiten the covariance within classes. Steps[j] is one unit of axis j as a change of the row.
	// Each has a value for each column.
	Axes  [][]float32 `json:"axes"`
	Steps [][]float32 `json:"steps"`
	// Priors are the placement priors: the placements that the training sessions had before they were aligned.
	Priors []Prior `json:"habits,omitempty"`

	space *space
}

// Class describes a class that had rows in training.
type Class struct {
	// Mean and Deviation have a value for each column.
	Mean      []float64 `json:"mean"`
	Deviation []float64 `json:"deviation"`
	// Width is the class's mean variance along the axes.
	Width float64 `json:"width"`
	Role  Role    `json:"role,omitempty"`
}

// Prior is a placement, and how often training saw it relative to the commonest.
type Prior struct {
	Placement
	Share float64 `json:"share"`
}

// Fit returns a prepared Tracker for training rows whose sessions have been aligned to one placement.
// priors may be nil. The Tracker is nil if the rows do not vary.
func Fit(ctx context.Context, l Layout, rows linalg.Summary, priors []Prior) (*Tracker, error) {
	t := &Tracker{Priors: priors}
	means, counts := rows.Means()
	var covariances []*mat.SymDense
	for class, count := range counts {
		if count == 0 {
			continue
		}
		cov, err := rows.Class(class).Scatter(ctx)
		if err != nil {
			return nil, err
		}
		cov.ScaleSym(1/float64(count), cov)
		covariances = append(covariances, cov)
		deviation := make([]float64, len(l.Columns))
		for i := range deviation {
			deviation[i] = math.Sqrt(max(cov.At(i, i), 0))
		}
		t.Classes = append(t.Classes, Class{Mean: means[class], Deviation: deviation, Role: l.roleOf(class)})
	}
	if l.anchors() {
		findRest(t.Classes, l.Columns)
	}
	noise := sharedNoise(covariances, rows.Pooled().Variances()[0])
	axes, err := linalg.Whiten(noise)
	if err != nil || len(axes) == 0 {
		return nil, err
	}
	basis := mat.NewDense(len(axes), len(l.Columns), slices.Concat(axes...))
	var steps, precision, product mat.Dense
	steps.Mul(basis, noise)
	precision.Mul(basis.T(), basis)
	for j, axis := range axes {
		t.Axes = append(t.Axes, seq.Float32s(axis))
		t.Steps = append(t.Steps, seq.Float32s(steps.RawRowView(j)))
	}
	for k, cov := range covariances {
		product.MulElem(&precision, cov)
		t.Classes[k].Width = max(mat.Sum(&product)/float64(len(axes)), leastWidth)
	}
	return t, t.Prepare(l)
}

func (l Layout) anchors() bool { return l.AnchorsRest && l.Stride > 0 }

func (l Layout) roleOf(class int) Role {
	if class >= len(l.Roles) || l.Roles[class] == Rest && !l.anchors() {
		return ""
	}
	return l.Roles[class]
}

// sharedNoise is the shrunk mean of the classes' covariances. overall is each column's variance over all rows.
func sharedNoise(covariances []*mat.SymDense, overall []float64) *mat.SymDense {
	noise := mat.NewSymDense(len(overall), nil)
	for _, cov := range covariances {
		noise.AddSym(noise, cov)
	}
	each := 1 / float64(len(covariances))
	for i, variance := range overall {
		noise.SetSym(i, i, max(each*noise.At(i, i), leastNoise*variance))
		for j := i + 1; j < len(overall); j++ {
			noise.SetSym(i, j, (1-shrinkage)*each*noise.At(i, j))
		}
	}
	return noise
}

// Prepare checks that a tracker, which may come from a file, suits rows of the layout, and readies it for use.
func (t *Tracker) Prepare(l Layout) error {
	cols := len(l.Columns)
	badRow := func(row []float32) bool { return len(row) != cols }
	badClass := func(c Class) bool { return len(c.Mean) != cols || len(c.Deviation) != cols || c.Width < leastWidth }
	badPrior := func(p Prior) bool { return len(p.Shifts) != len(l.Rings) || p.Share <= 0 || p.Share > 1 }
	badAxes := len(t.Axes) == 0 || len(t.Axes) != len(t.Steps) ||
		slices.ContainsFunc(slices.Concat(t.Axes, t.Steps), badRow)
	badClasses := len(t.Classes) == 0 || slices.ContainsFunc(t.Classes, badClass)
	if badAxes || badClasses || slices.ContainsFunc(t.Priors, badPrior) {
		return errors.New("the tracker does not match the features")
	}
	t.space = newSpace(t, l)
	return nil
}

// softmax writes to dst the probabilities that are proportional to exp(scale * logs[k]).
func softmax(dst, logs []float64, scale float64) {
	top := floats.Max(logs)
	for k, v := range logs {
		dst[k] = math.Exp(scale * (v - top))
	}
	floats.Scale(1/floats.Sum(dst), dst)
}
