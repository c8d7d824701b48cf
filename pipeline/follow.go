package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
	"myobench/pipeline/internal/track"
)

// Tracks reports whether the pipeline follows the armband through a session, so that a decision
// depends on the signal before its window. A Stream or a Decider is then for one session.
func (p *Pipeline) Tracks() bool { return p.adapt.Tracks() }

// adapterFor returns the adapter for rows of the given classes.
func (p *Pipeline) adapterFor(classes []string) adapt.Adapter {
	a := p.adapter
	a.Roles = seq.Map(classes, func(name string) track.Role {
		switch name {
		case "":
		case p.config.Ignore:
			return track.Ignored
		case cmp.Or(p.config.Rest, "rest"):
			return track.Rest
		}
		return ""
	})
	return a
}

// Follow is Predict for rows that need not be those of the stream itself. heard holds the stream's rows from the start
// of a session, and row i of x is decided once the first after[i] of them have been heard. Nothing is learned from x.
// A pipeline that does not track ignores heard.
func (f *Fitted) Follow(ctx context.Context, heard, x models.Matrix, after []int) (_ []models.Decision, err error) {
	if f.front.Tracker == nil {
		return f.Predict(ctx, x)
	}
	for _, rows := range []*models.Matrix{&heard, &x} {
		if *rows, err = f.pipeline.ownRows(*rows); err != nil {
			return nil, err
		}
	}
	if len(after) != x.Rows || slices.ContainsFunc(after, func(n int) bool { return n < 0 || n > heard.Rows }) {
		return nil, fmt.Errorf("pipeline: each of %d rows must come after 0 to %d heard rows", x.Rows, heard.Rows)
	}
	before := front{Map: f.front.Map, Correction: f.front.Correction}
	for _, rows := range []*models.Matrix{&heard, &x} {
		if *rows, err = before.transformAll(ctx, *rows); err != nil {
			return nil, err
		}
	}
	inTime := seq.Indexes(x.Rows)
	slices.SortStableFunc(inTime, func(a, b int) int { return after[a] - after[b] })
	follower, corrected, next := f.front.Tracker.NewFollower(), models.NewMatrix(x.Rows, x.Cols), 0
	for _, i := range inTime {
		for ; next < after[i]; next++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			follower.Hear(heard.Row(next))
		}
		follower.Correct(corrected.Row(i), x.Row(i))
	}
	if corrected, err = (front{Scaler: f.front.Scaler, Reducer: f.front.Reducer}).transformAll(ctx, corrected); err != nil {
		return nil, err
	}
	return models.PredictAll(ctx, f.model, corrected)
}
