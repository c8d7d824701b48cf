package pipeline

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
	"myobench/pipeline/internal/burst"
)

// Fitted is a trained recogniser. It never changes, and is safe to share.
type Fitted struct {
	pipeline  *Pipeline
	classes   []string
	detector  *burst.Detector // nil unless the pipeline gives commands
	front     front
	reference func() *adapt.Reference // nil if a model file had none
	spec      readSpec                // as tuning chose it
	model     models.Model
	seed      uint64
	notes     []string
	routine   Routine
	factors   map[string][]string
	// fingerprints are those of WithRecordings.
	fingerprints []string
	// evidence is what Adapt and Calibrate were given, and finding what they made of it.
	evidence adapt.Evidence
	finding  []string
}

// Fit trains the model on prepared. If the model's settings list alternatives, it first
// chooses among them by cross-validation over the training folds, and Notes gives the choice.
func (p *Pipeline) Fit(ctx context.Context, prepared *Prepared, seed uint64) (*Fitted, error) {
	if !p.made() || prepared == nil || !prepared.pipeline.made() {
		return nil, errNotMade
	}
	if !p.preparesAs(prepared.pipeline) {
		return nil, errors.New("pipeline: the training data was prepared by a pipeline that differs in more than model and post-processing")
	}
	if p.trigger.checkLearned(prepared.detector) != nil {
		return nil, errors.New("pipeline: a Config with Detect is prepared by PrepareCommands")
	}
	if err := p.checkClasses(prepared.classes); err != nil {
		return nil, err
	}
	f := &Fitted{
		pipeline: p, classes: prepared.classes, detector: prepared.detector, front: prepared.front, reference: prepared.reference,
		spec: p.read(p.models[0], prepared.classes), seed: seed,
	}
	if p.unit.Converts() {
		f.notes = []string{fmt.Sprintf("the signal is in %s, and was converted to counts (--count-size)", p.unit)}
	}
	var err error
	if len(p.models) > 1 {
		rows, err := prepared.rows(ctx)
		if err != nil {
			return nil, err
		}
		var note string
		if f.spec.Spec, note, err = tune(ctx, p.models, rows, prepared.set.Folds(), seed); err != nil {
			return nil, err
		}
		f.notes = append(f.notes, note)
	}
	if f.model, err = prepared.fit(ctx, f.spec.Spec, seed); err != nil {
		return nil, err
	}
	f.model = f.spec.reading.Apply(f.model)
	return f, nil
}

func (p *Pipeline) preparesAs(other *Pipeline) bool {
	config := other.config
	config.Model, config.Post = p.config.Model, p.config.Post
	return config == p.config && p.rate == other.rate && p.trainedChannels == other.trainedChannels
}

// Pipeline returns the pipeline that was fitted.
func (f *Fitted) Pipeline() *Pipeline { return f.pipeline }

// Classes names the classes that decisions index. The one that Config.Ignore names is not among them.
func (f *Fitted) Classes() []string {
	if !f.pipeline.made() {
		return nil
	}
	return slices.Clone(f.pipeline.decidedAmong(f.classes))
}

// Factors returns what WithFactors was given.
func (f *Fitted) Factors() map[string][]string { return cloneLevels(f.factors) }

// WithFactors returns the same recogniser, with a note of the levels of each factor, such as the day, that it was
// trained on. The note is saved with it, and changes no decision.
func (f *Fitted) WithFactors(levels map[string][]string) *Fitted {
	next := *f
	next.factors = cloneLevels(levels)
	return &next
}

func cloneLevels(levels map[string][]string) map[string][]string {
	clone := maps.Clone(levels)
	for name := range clone {
		clone[name] = slices.Clone(clone[name])
	}
	return clone
}

// Notes tells what a user should know of the fit, such as the settings that tuning chose.
func (f *Fitted) Notes() []string {
	return slices.Concat(f.notes, f.Forward().notes(), f.finding, models.Notes(f.model))
}

// Predict decides on each feature row by itself, before post-processing.
// A pipeline that Tracks takes the rows for one session from its start, in time order, and learns from each as it goes.
func (f *Fitted) Predict(ctx context.Context, x models.Matrix) ([]models.Decision, error) {
	if f.front.Tracker != nil {
		return f.Follow(ctx, x, x, seq.Indexes(max(x.Rows, 0) + 1)[1:])
	}
	x, err := f.pipeline.ownRows(x)
	if err != nil {
		return nil, err
	}
	if x, err = f.front.transformAll(ctx, x); err != nil {
		return nil, err
	}
	return models.PredictAll(ctx, f.model, x)
}

var rowBuffers = sync.Pool{New: func() any { return new([]float32) }}

// PredictRows is Predict for some rows of x, in the order given. It copies no more of them than it must.
func (f *Fitted) PredictRows(ctx context.Context, x models.Matrix, rows []int) ([]models.Decision, error) {
	return f.decideRows(ctx, x, rows, models.PredictAll)
}

// ClassifyRows gives the classes that PredictRows gives, but may leave a Confidence 0. It is quicker for a linear
// model, and serves where neither post-processing nor the caller reads confidences.
func (f *Fitted) ClassifyRows(ctx context.Context, x models.Matrix, rows []int) ([]models.Decision, error) {
	return f.decideRows(ctx, x, rows, models.ClassifyAll)
}

func (f *Fitted) decideRows(
	ctx context.Context, x models.Matrix, rows []int,
	decide func(context.Context, models.Model, models.Matrix) ([]models.Decision, error),
) ([]models.Decision, error) {
	if err := f.pipeline.checkRows(x); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(rows, func(row int) bool { return row < 0 || row >= x.Rows }) {
		return nil, fmt.Errorf("pipeline: the rows to predict must lie from 0 to %d", x.Rows-1)
	}
	if f.front != (front{Scaler: f.front.Scaler}) {
		return f.Predict(ctx, f.pipeline.gather(new([]float32), x, rows))
	}
	// A sweep over channels spends most of its time here, so the rows are scaled in place, in memory that is used again.
	buffer := rowBuffers.Get().(*[]float32)
	own := f.pipeline.gather(buffer, x, rows)
	for i := 0; i < own.Rows && f.front.Scaler != nil; i++ {
		f.front.Scaler.Apply(own.Row(i), own.Row(i))
	}
	decisions, err := decide(ctx, f.model, own)
	if err == nil { // Work that was interrupted may still be reading.
		rowBuffers.Put(buffer)
	}
	return decisions, err
}
