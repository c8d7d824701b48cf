package pipeline

import (
	"context"
	"slices"

	"myobench/internal/num/linalg"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline/internal/burst"
	"myobench/pipeline/internal/track"
)

// A command may be decided on more or less of its gesture. A tracker would take that difference for a change of the
// armband, so it learns from lessons: windows that all hold as much.

// trackLessons returns a tracker of those of the rows that p was prepared from that are like the lessons of a stream.
func (p *Prepared) trackLessons(ctx context.Context, l *burst.Learned) (*track.Tracker, error) {
	tracked := seq.Indexes(l.X.Rows)[l.FirstTracked:]
	x, err := front{Map: p.front.Map}.transformAll(ctx, l.X.Select(tracked))
	if err != nil {
		return nil, err
	}
	layout := p.pipeline.adapter.Layout
	orders := burst.SessionOrders(layout, seq.Distinct(l.Sessions, func(s int) int { return s }), p.reference())
	for i, row := range tracked {
		seq.Reorder(x.Row(i), slices.Clone(x.Row(i)), orders[l.Sessions[row]])
	}
	rows := linalg.Labelled{X: linalg.Matrix(x), Y: l.Y[l.FirstTracked:], Classes: len(p.classes)}
	return track.Fit(ctx, p.pipeline.adapter.Tracking(), rows, p.front.Tracker.Priors)
}

// calibrateOnBursts is Calibrate for the rows and the detector that a calibration of the detector gave.
func (f *Fitted) calibrateOnBursts(ctx context.Context, l *burst.Learned) (*Fitted, error) {
	next, err := f.Calibrate(ctx, l.X, l.Y)
	if err != nil {
		return nil, err
	}
	next.detector = l.Detector
	if f.front.Tracker == nil {
		return next, nil
	}
	// The tracker that Calibrate fits takes the rows of all looks for lessons.
	x, err := front{Map: next.front.Map, Correction: next.front.Correction}.transformAll(ctx, l.X)
	if err != nil {
		return nil, err
	}
	next.front.Tracker, err = l.MoveTracker(f.front.Tracker, f.pipeline.adapter.Tracking(), x)
	return next, err
}

// burstFollower is Follow for a stream of commands: it learns from some rows, and decides on others.
type burstFollower struct {
	follower *track.Follower
	// before and after are the steps on either side of the tracker.
	before, after transformer
	corrected     []float32
}

// newBurstFollower returns nil if f has no tracker.
func (f *Fitted) newBurstFollower() *burstFollower {
	if f.front.Tracker == nil {
		return nil
	}
	cols := f.pipeline.cols()
	return &burstFollower{
		follower: f.front.Tracker.NewFollower(), corrected: make([]float32, cols),
		before: front{Map: f.front.Map, Correction: f.front.Correction}.newTransformer(cols, 1),
		after:  front{Scaler: f.front.Scaler, Reducer: f.front.Reducer}.newTransformer(cols, 1),
	}
}

func (b *burstFollower) hear(row []float32) { b.follower.Hear(b.before.transform(row)) }

// decide classifies a window with d's features and model, and learns nothing. b may be nil.
func (b *burstFollower) decide(d *Decider, window []float32) models.Decision {
	if b == nil {
		return d.decide(window)
	}
	b.follower.Correct(b.corrected, b.before.transform(d.extract(window)))
	return d.predictor.Predict(b.after.transform(b.corrected), d.scores)
}
