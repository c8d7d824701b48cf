package adapt

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/linalg"
	"myobench/internal/parallel"
	"myobench/models"
	"myobench/pipeline/internal/track"
)

// Evidence is what is known of one session. Either part may be empty.
type Evidence struct {
	// Unlabelled is in time order.
	Unlabelled models.Matrix
	Labelled   models.Matrix
	Labels     []int
}

// Update is the outcome of Fit.
type Update struct {
	// Correction takes the place of the Guesser and the Correction that Learn gave. It may be nil.
	Correction *Correction
	// Refit, unless nil, holds corrected rows to which the model must be fitted anew.
	Refit *models.Training
	// Tracker takes the place of the one that Learn gave, if there is a Refit.
	Tracker *track.Tracker
	// Note tells the user of an unusual placement, or is empty.
	Note string
}

// Fit adapts to a session.
func (a Adapter) Fit(ctx context.Context, ref *Reference, evidence Evidence) (Update, error) {
	if a.Sequences {
		return Update{Refit: a.joinTemplates(ref, evidence)}, nil
	}
	var centring models.Matrix
	if a.centre {
		centring = evidence.Unlabelled
	}
	candidates := a.candidates(ref)
	refits := a.selfTrain || evidence.Labelled.Rows > 0
	if len(candidates) == 1 && !refits {
		return Update{Correction: newCorrection(a.order(candidates[0]), centring)}, nil
	}
	p, err := newPopulation(ctx, ref, len(a.Columns))
	if err != nil {
		return Update{}, err
	}
	kept := a.sample(p, evidence)
	placement, e, err := a.bestPlacement(ctx, p, kept, candidates, ref.Sessions)
	if err != nil {
		return Update{}, err
	}
	order := a.order(placement)
	update := Update{Correction: newCorrection(order, centring), Note: placement.note()}
	if !refits {
		return update, nil
	}
	if !a.selfTrain {
		e = p.update(kept.observe(p, order), nil)
	}
	byClass := make([][][]float32, len(ref.Examples))
	for i, shares := range e.shares {
		class := p.classes[floats.MaxIdx(shares)]
		byClass[class] = append(byClass[class], kept.unlabelled.Row(i))
	}
	for i, class := range evidence.Labels {
		byClass[class] = append(byClass[class], evidence.Labelled.Row(i))
	}
	rows := refit{correction: update.Correction, Training: models.Training{Classes: len(byClass), Channels: a.Count()}}
	for class, own := range byClass {
		rows.addSessionRows(own, class)
	}
	for k, class := range p.classes {
		rows.addExamples(ref.Examples[class], p.featureRow(k, e.means[k]), class)
	}
	update.Refit = &rows.Training
	if a.track {
		update.Tracker, err = track.Fit(ctx, a.Tracking(), linalg.Labelled{X: linalg.Matrix(rows.X), Y: rows.Y, Classes: rows.Classes}, nil)
	}
	return update, err
}

// bestPlacement explains the session under each candidate, and favours those common in training.
func (a Adapter) bestPlacement(ctx context.Context, p *population, kept sample, candidates []Placement, training []Session) (Placement, estimate, error) {
	const (
		priorWeight = 2
		unseen      = 0.3 // the count of a placement that no training session had
	)
	_, counts := seenPlacements(training)
	estimates := make([]estimate, len(candidates))
	err := parallel.For(ctx, len(candidates), func(i int) error {
		estimates[i] = p.explain(kept.observe(p, a.order(candidates[i])))
		estimates[i].score += priorWeight * math.Log(float64(counts[candidates[i]])+unseen)
		return nil
	})
	best := likeliest(estimates)
	return candidates[best], estimates[best], err
}

// candidates lists the placements that a session may have: those that the chain allows, and those seen in training.
func (a Adapter) candidates(ref *Reference) []Placement {
	candidates := a.allowed()
	for _, s := range ref.Sessions {
		if !slices.Contains(candidates, s.Placement) && a.Undoable(a.ofRings(s.Placement)) {
			candidates = append(candidates, s.Placement)
		}
	}
	return candidates
}
