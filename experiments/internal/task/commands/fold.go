package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// fold is one round, as trials.
type fold struct {
	*work
	plan  split.Plan
	round split.Round
}

func (f *fold) Check() (warning string, err error) {
	has := func(trials []int, name string) bool {
		return slices.ContainsFunc(trials, func(i int) bool { return f.study.Classes[f.study.Trials[i].Class] == name })
	}
	tested := seq.Filter(f.gestures, func(name string) bool { return has(f.round.Test, name) })
	absent := seq.Filter(tested, func(name string) bool { return !has(f.round.Train, name) })
	unwoken, err := f.checkWake()
	switch {
	case err != nil:
		return "", err
	case len(tested) == 0 && slices.ContainsFunc(f.round.Test, f.study.IsIgnored):
	case len(tested) == 0:
		return "", split.Untestable("it tests no gesture")
	case len(absent) == len(tested):
		return "", errors.New("it tests no gesture that it trains on")
	case len(absent) > 0:
		owner := cmp.Or(f.round.Owner, "a fold")
		return fmt.Sprintf("class %s is absent from training for %s, so its test trials count as errors", study.ShortList(absent), owner), nil
	}
	return unwoken, nil
}

func (f *fold) Prepare(ctx context.Context, pipe *pipeline.Pipeline, seed uint64) (*pipeline.Prepared, error) {
	groups := f.plan.InnerGroups(f.study, f.round.Train)
	takes := seq.Map(f.segments(f.round.Train), func(s segment) pipeline.Take {
		take := pipeline.Take{Samples: f.samples(f.signals[s.recording], s), Session: f.study.Recordings[s.recording].SessionID}
		for _, i := range s.trials {
			trial := f.study.Trials[i]
			cue := pipeline.Cue{Start: trial.Start - s.Start, End: trial.End - s.Start, Class: f.gestureOf(i), Fold: int(groups[i])}
			if f.study.IsIgnored(i) {
				take.Cues = append(take.Cues, f.activityCues(cue)...)
			} else if cue.Class >= 0 {
				take.Cues = append(take.Cues, cue)
			}
		}
		return take
	})
	classes := f.gestures
	if slices.ContainsFunc(f.round.Train, f.study.IsIgnored) {
		classes = append(slices.Clip(classes), f.study.Classes[f.study.Ignored])
	}
	return pipe.PrepareCommands(ctx, takes, classes, seed)
}

// activityCues cuts a trial of the ignored class into cues of the class after the gestures, each as long as the trial
// of a brief gesture.
func (w *work) activityCues(whole pipeline.Cue) (cues []pipeline.Cue) {
	step := w.study.Frames(2 * time.Second)
	for start := whole.Start; start < whole.End; start += step {
		cues = append(cues, pipeline.Cue{Start: start, End: min(start+step, whole.End), Class: len(w.gestures), Fold: whole.Fold})
	}
	return cues
}

// samples returns a segment's part of the signal of its recording.
func (w *work) samples(signal []float32, s segment) []float32 {
	return signal[s.Start*w.study.Data.Channels : s.End*w.study.Data.Channels]
}

func (f *fold) Test(
	ctx context.Context, fitted *pipeline.Fitted, under task.Condition, pipes []*pipeline.Pipeline,
) ([]task.Outcome, error) {
	tested, outages, err := f.listenToTest(ctx, fitted, under)
	if err != nil {
		return nil, err
	}
	var trained []*stream
	if f.settings.ScoreTraining {
		if trained, err = f.listen(ctx, fitted, f.round.Train); err != nil {
			return nil, err
		}
	}
	return seq.Map(pipes, func(pipe *pipeline.Pipeline) task.Outcome {
		for _, s := range slices.Concat(tested, trained) {
			s.credit(pipe)
		}
		return task.Outcome{
			Tested: verdicts(tested, f.settings.Score.KeepVerdicts), Training: verdicts(trained, false), Details: []any{count(tested)},
			Outages: outages,
		}
	}), nil
}

// listenToTest runs a recogniser over each part of the test, under a condition.
func (f *fold) listenToTest(
	ctx context.Context, fitted *pipeline.Fitted, under task.Condition,
) (streams []*stream, _ extract.Outages, _ error) {
	tested := func() []int { return f.round.Test }
	test, err := extract.Hear(ctx, f.study, fitted.Pipeline(), f.signals, under.Disturb, tested)
	if err != nil {
		return nil, nil, err
	}
	heard := *f.work
	heard.study, heard.signals = test.Study, test.Signals
	for _, trials := range f.plan.Apart(f.study, f.round.Test) {
		own, err := heard.listenCalibrated(ctx, fitted, trials, under.Calibrate)
		if err != nil {
			return nil, nil, err
		}
		streams = append(streams, own...)
	}
	return streams, test.Outages, nil
}

// Miss counts no minutes and no quiet rest: a recogniser that does not exist gets no credit for its silence.
func (f *fold) Miss() task.Outcome {
	streams := f.streams(f.round.Test)
	counts := count(streams)
	counts.frames, counts.quiet = 0, 0
	return task.Outcome{Tested: verdicts(streams, f.settings.Score.KeepVerdicts), Details: []any{counts}}
}

// Time takes each frame of the tested signal that completes a command.
func (f *fold) Time(fitted *pipeline.Fitted) iter.Seq[time.Duration] {
	return func(yield func(time.Duration) bool) {
		for _, s := range f.streams(f.round.Test) {
			converting, _ := fitted.InUnit(s.recording().Unit) // The study's units are valid.
			live, err := converting.NewStream()
			if err != nil {
				return
			}
			for _, part := range s.segments {
				for frame := range slices.Chunk(f.samples(f.study.Recordings[part.recording].Samples, part), f.study.Data.Channels) {
					commanded, start := false, time.Now()
					live.Push(frame, func(int, models.Decision) { commanded = true })
					if commanded && !yield(time.Since(start)) {
						return
					}
				}
			}
		}
	}
}
