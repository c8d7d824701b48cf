package models

import (
	"context"
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/gaussian"
)

// leastScore stands in for a score of 0, such as that of a class without a vote, which has no logarithm.
const leastScore = 1e-4

// Reading says how a model's scores become decisions. The zero value leaves them as they are.
type Reading struct {
	// Temperature, unless 0, divides the logarithms of the scores. It changes confidences, and not which class leads.
	Temperature float64
	// Silences is set if the class Silent is never decided on. Where it leads, the decision is Instead, which is a
	// class or NoGesture. The confidence of that class is the score of the two together.
	Silences        bool
	Silent, Instead int
}

// Apply returns a model that Spec.Fit made, as r reads it. That replaces any earlier Reading. Marshal saves none.
func (r Reading) Apply(model Model) Model {
	m, ours := model.(*fitted)
	if !ours || m.classifier == nil {
		return model
	}
	next := *m
	next.classifier = unread(m.classifier)
	own := &reader{classifier: next.classifier, classes: len(m.present), silent: -1}
	if CanTemper(model) {
		own.temperature = r.Temperature
	}
	if r.Silences {
		own.silent, own.instead = slices.Index(m.present, r.Silent), slices.Index(m.present, r.Instead)
	}
	_, isBatch := own.classifier.(batchClassifier)
	switch {
	case own.silent < 0 && own.temperature == 0:
	case isBatch:
		next.classifier = batchReader{own}
	default:
		next.classifier = own
	}
	return &next
}

// CanTemper reports whether a Temperature applies to a model. It does not to a plugin, nor to a model that declines
// to decide below a score.
func CanTemper(model Model) bool {
	m, ours := model.(*fitted)
	if !ours || m.classifier == nil {
		return false
	}
	_, isBatch := m.classifier.(batchClassifier)
	a, abstains := m.classifier.(abstainer)
	return !isBatch && (!abstains || a.threshold() == 0)
}

// Logits returns, for each row of x, the logarithm of each class's score up to a constant. It is -Inf for a class that
// had no training rows. The model must be one that CanTemper, and x must suit it.
func Logits(model Model, x Matrix) [][]float64 {
	m := model.(*fitted)
	own, rows := newLogitScorer(unread(m.classifier), len(m.present))(x), make([][]float64, x.Rows)
	for i := range rows {
		rows[i] = slices.Repeat([]float64{math.Inf(-1)}, m.classes)
		for k, class := range m.present {
			rows[i][class] = own[i*len(m.present)+k]
		}
	}
	return rows
}

// newLogitScorer returns a function that gives the logits of each row, in a buffer that its next call overwrites.
// Those of the linear and Gaussian models lie too far apart to be recovered from their scores.
func newLogitScorer(c classifier, classes int) func(Matrix) []float64 {
	var fill func(x Matrix, logits []float64)
	switch m := c.(type) {
	case *linear:
		fill = func(x Matrix, logits []float64) {
			for i := range x.Rows {
				m.logits(logits[i*classes:][:classes], x.Row(i))
			}
		}
	case *quadratic:
		densities := m.Classes.NewScorer()
		fill = func(x Matrix, logits []float64) {
			for first := 0; first < x.Rows; first += gaussian.Batch {
				n := min(gaussian.Batch, x.Rows-first)
				densities.Load(x.Data[first*x.Cols:][:n*x.Cols])
				all := densities.LogDensities(nil)
				for i := range n {
					floats.AddTo(logits[(first+i)*classes:][:classes], all[i*classes:][:classes], m.Priors)
				}
			}
		}
	default:
		score, scores := c.newScorer(), make([]float32, classes)
		fill = func(x Matrix, logits []float64) {
			scores = slices.Grow(scores[:0], len(logits))[:len(logits)]
			score(x, scores)
			for i, s := range scores {
				logits[i] = math.Log(float64(s) + leastScore)
			}
		}
	}
	logits := make([]float64, classes)
	return func(x Matrix) []float64 {
		logits = slices.Grow(logits[:0], x.Rows*classes)[:x.Rows*classes]
		fill(x, logits)
		return logits
	}
}

// reader is a classifier under a Reading. silent and instead index its own classes, or are -1.
type reader struct {
	classifier
	temperature              float64
	classes, silent, instead int
}

func unread(c classifier) classifier {
	if r, isRead := c.(interface{ inner() classifier }); isRead {
		return r.inner()
	}
	return c
}

func (r *reader) inner() classifier { return r.classifier }

func (r *reader) MarshalJSON() ([]byte, error) { return json.Marshal(r.classifier) }

func (r *reader) notes() []string { return Notes(&fitted{classifier: r.classifier}) }

func (r *reader) threshold() float32 {
	if a, abstains := r.classifier.(abstainer); abstains {
		return a.threshold()
	}
	return 0
}

func (r *reader) newScorer() scorer {
	score := r.newTemperedScorer()
	if r.silent < 0 {
		return score
	}
	return func(x Matrix, scores []float32) {
		score(x, scores)
		for i := range x.Rows {
			r.silence(scores[i*r.classes:][:r.classes])
		}
	}
}

func (r *reader) newTemperedScorer() scorer {
	if r.temperature == 0 {
		return r.classifier.newScorer()
	}
	logitsOf := newLogitScorer(r.classifier, r.classes)
	return func(x Matrix, scores []float32) {
		logits := logitsOf(x)
		floats.Scale(1/r.temperature, logits)
		for i := range x.Rows {
			softmax(scores[i*r.classes:][:r.classes], logits[i*r.classes:][:r.classes])
		}
	}
}

// silence changes one row of scores so that the silent class does not lead. Scores of 0 give NoGesture.
func (r *reader) silence(scores []float32) {
	best := slices.Index(scores, slices.Max(scores))
	switch {
	case best != r.silent && best != r.instead:
	case r.instead < 0:
		clear(scores)
	default:
		scores[r.instead] += scores[r.silent]
		scores[r.silent] = 0
	}
}

// batchReader is a reader of a batchClassifier, which gives decisions and no scores.
type batchReader struct{ *reader }

func (r batchReader) decideAll(ctx context.Context, x Matrix, present []int) ([]Decision, error) {
	renamed := slices.Clone(present)
	renamed[r.silent] = NoGesture
	if r.instead >= 0 {
		renamed[r.silent] = present[r.instead]
	}
	return r.classifier.(batchClassifier).decideAll(ctx, x, renamed)
}
