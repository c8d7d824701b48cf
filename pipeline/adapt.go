package pipeline

import (
	"context"
	"slices"

	"myobench/internal/parallel"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
)

// Adapt returns a recogniser for the session that unlabelled came from: its feature rows in time order.
// They take the place of any given to an earlier Adapt, and join those given to an earlier Calibrate.
// It returns f itself if the pipeline does not adapt.
func (f *Fitted) Adapt(ctx context.Context, unlabelled models.Matrix) (*Fitted, error) {
	if !f.pipeline.made() {
		return nil, errNotMade
	}
	if !f.pipeline.Adapts() {
		return f, nil
	}
	evidence := f.evidence
	var err error
	if evidence.Unlabelled, err = f.sessionRows(ctx, unlabelled, "adapt"); err != nil {
		return nil, err
	}
	return f.forSession(ctx, evidence)
}

// Calibrate returns a recogniser for the session that the labelled rows x came from. They take the place of any given
// to an earlier Calibrate, and join those given to an earlier Adapt. Classes that y lacks are still recognised, from
// what was learned in training. Older model files keep nothing of their training rows. Their model is fitted to x
// alone, which must then hold every class.
func (f *Fitted) Calibrate(ctx context.Context, x models.Matrix, y []int) (*Fitted, error) {
	if err := f.CheckCalibration(); err != nil {
		return nil, err
	}
	if err := checkLabels(y, x.Rows, len(f.classes)); err != nil {
		return nil, err
	}
	evidence := f.evidence
	evidence.Labels = slices.Clone(y)
	var err error
	if evidence.Labelled, err = f.sessionRows(ctx, x, "calibrate"); err != nil {
		return nil, err
	}
	return f.forSession(ctx, evidence)
}

// CheckCalibration returns nil if Calibrate can be used, and otherwise the reason.
func (f *Fitted) CheckCalibration() error {
	if !f.pipeline.made() {
		return errNotMade
	}
	return f.pipeline.trigger.checkCalibration()
}

// sessionRows checks feature rows, and returns a copy brought as far as the adaptation stage.
func (f *Fitted) sessionRows(ctx context.Context, x models.Matrix, purpose string) (models.Matrix, error) {
	if x.Rows == 0 {
		return x, usage.Errorf("there is no whole window to %s on: give it a longer stretch of signal", purpose)
	}
	x, err := f.pipeline.ownRows(x)
	if err != nil {
		return x, err
	}
	x.Data = slices.Clone(x.Data)
	return front{Map: f.front.Map}.transformAll(ctx, x)
}

// forSession keeps the scaler and the reducer of training, and the model too unless adaptation gives rows to refit it
// to.
func (f *Fitted) forSession(ctx context.Context, evidence adapt.Evidence) (*Fitted, error) {
	update, err := parallel.Interruptible(ctx, func() (adapt.Update, error) {
		if f.reference == nil {
			return f.fromCalibrationAlone(evidence)
		}
		return f.pipeline.adapterFor(f.classes).Fit(ctx, f.reference(), evidence)
	})
	if err != nil {
		return nil, err
	}
	next := *f
	next.evidence, next.finding = evidence, nil
	next.front.Guesser, next.front.Correction = nil, update.Correction
	if update.Note != "" {
		next.finding = []string{update.Note}
	}
	if update.Refit == nil {
		return &next, nil
	}
	t := *update.Refit
	t.About = f.pipeline.about(f.classes)
	next.front.Tracker = update.Tracker
	if t.X, err = (front{Scaler: f.front.Scaler, Reducer: f.front.Reducer}).transformAll(ctx, t.X); err != nil {
		return nil, err
	}
	if next.model, err = f.spec.Fit(ctx, t, newRand(f.seed, modelStream)); err != nil {
		return nil, err
	}
	return &next, nil
}

func (f *Fitted) fromCalibrationAlone(evidence adapt.Evidence) (adapt.Update, error) {
	for class, name := range f.classes {
		if !slices.Contains(evidence.Labels, class) {
			return adapt.Update{}, usage.Errorf("the model file keeps nothing of its training data, so its calibration needs every class, and %s is missing: add it, or train the model again", name)
		}
	}
	return adapt.Update{
		Refit: &models.Training{X: evidence.Labelled, Y: evidence.Labels, Classes: len(f.classes), Channels: len(f.pipeline.used)},
		Note:  "the model file keeps nothing of its training data, so the model was fitted to the calibration alone; train it again to use both",
	}, nil
}
