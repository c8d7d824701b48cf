package pipeline

import (
	"myobench/models"
	"myobench/pipeline/internal/feature"
)

// Decider takes single windows from filtered samples to a decision, without allocating. It is for one goroutine,
// and if the pipeline Tracks, for the windows of one session in time order.
type Decider struct {
	pipeline    *Pipeline
	features    *feature.Worker
	transformer transformer
	predictor   models.Predictor
	// picked holds the used channels of a window, and row its features.
	picked, row []float32
	// scores receives each class's score, unless it is nil.
	scores []float32
}

// NewDecider returns working space for deciding on one window at a time.
func (f *Fitted) NewDecider() *Decider {
	p := f.pipeline
	return &Decider{
		pipeline: p, features: p.extractor.NewWorker(), transformer: f.front.newTransformer(p.cols(), 1),
		predictor: f.model.NewPredictor(), picked: make([]float32, p.window*len(p.used)), row: make([]float32, p.cols()),
	}
}

// Decide classifies a window of filtered frames, before post-processing. One of the wrong length gets NoGesture.
func (d *Decider) Decide(window []float32) models.Decision {
	p := d.pipeline
	if len(window)%p.channels != 0 || !p.extractor.Takes(len(window)/p.channels*len(p.used)) {
		return models.Decision{Class: models.NoGesture}
	}
	return d.decide(d.pick(window))
}

// pick returns the used channels of a window, in a buffer that the next call may overwrite.
func (d *Decider) pick(window []float32) []float32 { return d.pipeline.pickChannels(&d.picked, window) }

// decide classifies a window of the used channels.
func (d *Decider) decide(window []float32) models.Decision {
	return d.predictor.Predict(d.transformer.transform(d.extract(window)), d.scores)
}

// extract returns the features of a window of the used channels, in a buffer that the next call overwrites.
func (d *Decider) extract(window []float32) []float32 {
	d.features.Extract(d.row, window)
	return d.row
}
