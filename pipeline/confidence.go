package pipeline

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/sums"
	"myobench/internal/seq"
	"myobench/models"
)

const (
	// confidenceRows is about the most training rows that a temperature is fitted to.
	confidenceRows = 3000
	// doubt allows for errors that held-out training trials do not show, as the next session has more. Without it,
	// training trials that are all right would leave every confidence at 1.
	doubt = 0.01
	// A temperature lies between these.
	coldest, hottest = 0.25, 1000.0
)

// CalibrateConfidence returns the recogniser with confidences that say how often it is right. It decides on the same
// classes. prepared is what it was fitted to: parts of that are held out in turn, and one temperature is fitted to
// the scores on them. Where that cannot be done, Notes says so.
func (f *Fitted) CalibrateConfidence(ctx context.Context, prepared *Prepared) (*Fitted, error) {
	if !f.pipeline.made() || prepared == nil || !prepared.pipeline.made() {
		return nil, errNotMade
	}
	next := *f
	leave := func(reason string) (*Fitted, error) {
		next.notes = append(slices.Clip(f.notes), "the confidence is not calibrated, as "+reason)
		return &next, nil
	}
	if !models.CanTemper(f.model) {
		return leave("this model's scores cannot be rescaled")
	}
	held, err := f.holdOut(ctx, prepared)
	if err != nil {
		return nil, fmt.Errorf("calibrating the confidence: %w", err)
	}
	if len(held.labels) == 0 {
		return leave("no training trial can be held out")
	}
	next.spec.reading.Temperature = held.temperature()
	next.model = next.spec.reading.Apply(f.model)
	return &next, nil
}

// heldOut is the logits of training rows under models that had not seen them, and their classes.
type heldOut struct {
	logits [][]float64
	labels []int
}

func (f *Fitted) holdOut(ctx context.Context, prepared *Prepared) (held heldOut, err error) {
	x, origins := prepared.set.Sample(1 + prepared.set.Rows()/confidenceRows)
	all := models.Training{
		X: models.Matrix(x), Y: seq.Map(origins, func(r sums.Run) int { return r.Class }),
		Classes: len(f.classes), Channels: len(f.pipeline.used),
	}
	folds := foldsForConfidence(origins)
	for _, id := range slices.Compact(slices.Sorted(slices.Values(folds))) {
		train, test := splitFold(all, folds, id)
		if train.X.Rows == 0 {
			continue
		}
		model, err := f.spec.Spec.Fit(ctx, train, newRand(f.seed, modelStream))
		if err != nil {
			return held, err
		}
		if !models.CanTemper(model) {
			continue
		}
		for row, logits := range models.Logits(model, test.X) {
			known := seq.Filter(logits, func(logit float64) bool { return !math.IsInf(logit, -1) })
			label := slices.Index(known, logits[test.Y[row]])
			if label >= 0 {
				held.logits, held.labels = append(held.logits, known), append(held.labels, label)
			}
		}
	}
	return held, nil
}

// foldsForConfidence holds out what is most like a session to come. That is the inner folds if they keep sessions
// whole, as those of people do; or else sessions, if no class depends on one of them; or else the folds of trials.
func foldsForConfidence(origins []sums.Run) []int {
	folds := seq.Map(origins, func(r sums.Run) int { return r.Fold })
	sessions := seq.Distinct(origins, func(r sums.Run) int { return r.Session })
	bySession := func(r sums.Run) int { return slices.Index(sessions, r.Session) % typicalFolds }
	if len(seq.Distinct(origins, func(r sums.Run) [2]int { return [2]int{r.Session, r.Fold} })) == len(sessions) {
		return folds
	}
	for _, own := range seq.GroupBy(origins, func(r sums.Run) int { return r.Class }) {
		if len(seq.Distinct(own, bySession)) < 2 {
			return folds
		}
	}
	return seq.Map(origins, bySession)
}

// temperature minimises the cross-entropy of the held-out rows, with the share doubt of each label given to its
// nearest rival.
func (h heldOut) temperature() float64 {
	target := 0.0
	for i, logits := range h.logits {
		label := h.labels[i]
		rival := floats.Max(slices.Concat(logits[:label], logits[label+1:]))
		target += (1-doubt)*logits[label] + doubt*rival
	}
	// The loss is least where the logit that the scores expect is the one that the labels do. It falls with heat.
	low, high := coldest, hottest
	for high/low > 1.01 {
		middle := math.Sqrt(low * high)
		if h.expectedLogit(middle) > target {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Sqrt(low * high)
}

// expectedLogit sums, over the rows, the mean of the logits as their scores at a temperature weigh them.
func (h heldOut) expectedLogit(temperature float64) (total float64) {
	for _, logits := range h.logits {
		top, weights, sum := floats.Max(logits), 0.0, 0.0
		for _, logit := range logits {
			weight := math.Exp((logit - top) / temperature)
			weights, sum = weights+weight, sum+weight*logit
		}
		total += sum / weights
	}
	return total
}

// CalibratesConfidence reports whether fitting calibrates the confidences by itself, as the detector early does.
func (p *Pipeline) CalibratesConfidence() bool { return p.detect.Early() }
