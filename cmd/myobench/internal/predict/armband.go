package predict

import (
	"cmp"
	"context"
	"math"
	"time"

	"myobench/datasets/armband"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// Opener opens an armband, calls use, and closes it again.
type Opener func(use func(context.Context, *armband.Stream) error) error

// OverArmband decides on the live signal for duration, or without end if that is zero.
func (r *Recogniser) OverArmband(open Opener, duration time.Duration) error {
	if err := r.takeSignal("the armband", armband.Rate, armband.Channels); err != nil {
		return err
	}
	if r.adaptsOnShare() || r.AdaptOnSession {
		return usage.Errorf("a live session has no known length: give --adapt-first a duration, such as 30s")
	}
	limit := math.MaxInt
	if duration > 0 {
		limit = int(duration / (time.Second / armband.Rate))
	}
	if r.AdaptFirst != "" && limit <= r.session.AdaptFrames() {
		return r.checkDecided()
	}
	if err := r.serve(); err != nil {
		return err
	}
	return open(func(ctx context.Context, source *armband.Stream) error {
		gestures, frames := r.task.turns(r)
		r.script = liveScript(source.Info().Via == armband.Simulator, gestures, frames)
		fitted, err := r.forArmband(ctx, source)
		if err == nil {
			err = r.start(ctx, fitted, nil, pipeline.SessionConfig{Routine: pipeline.Routine{AdaptFirst: r.AdaptFirst}})
		}
		if err != nil {
			return err
		}
		if r.AdaptFirst != "" {
			r.say("Adapting on the first %v (--adapt-first): perform every gesture now, for about equally long", r.AdaptFirst)
		}
		for acting := -1; r.pushed < limit; {
			for _, trial := range r.trialsAt(r.pushed) {
				if trial.Start != acting {
					acting = trial.Start
					r.task.act(source, trial.Class)
				}
			}
			batch, err := source.Read(ctx)
			r.warn(batch.Notices...)
			if r.display != nil {
				r.display.describe(source, batch.Down)
			}
			batch.Frames = batch.Frames[:min(len(batch.Frames), limit-r.pushed)]
			if err := cmp.Or(r.pushBatch(ctx, batch), r.out.Flush(), err); err != nil {
				return err
			}
		}
		return r.checkDecided()
	})
}

func (r *Recogniser) pushBatch(ctx context.Context, batch armband.Batch) error {
	for _, recovery := range batch.Recovered {
		r.nextIndex -= recovery.Frames
	}
	var samples [armband.Channels]float32
	for _, frame := range batch.Frames {
		if frame.Index-r.nextIndex > bridgedFrames {
			r.stream.Gap()
		}
		r.nextIndex = frame.Index + 1
		for c, value := range frame.EMG {
			samples[c] = float32(value)
		}
		if err := r.push(ctx, samples[:]); err != nil {
			return err
		}
	}
	if batch.Down {
		r.stream.Gap()
	}
	return nil
}
