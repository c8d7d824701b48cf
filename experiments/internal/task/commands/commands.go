// Package commands is the task of giving one command for each gesture. It turns a fold's
// training trials into takes and its tested trials into unmarked streams, and scores the commands.
package commands

import (
	"context"
	"errors"

	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// Task is the task.
type Task struct{}

// Name implements task.Task.
func (Task) Name() string { return "commands" }

// Takes implements task.Task.
func (Task) Takes(c grid.Cell) bool { return c.Detect != "" }

// SeedsEachFold implements task.Task. With one set of seeds, chance does not tell cells
// apart, and train makes the very recogniser that was tested, given the same trials.
func (Task) SeedsEachFold() bool { return false }

// Rules implements task.Task.
func (Task) Rules(r task.Request) []task.Rule {
	wholeTrials := split.Names(func(p *split.Protocol) bool { return !p.ByWindow })
	cutting := r.Cutting
	cuts := !cutting.Cut.WholeTrials || cutting.Trim > 0 || cutting.Template > 0 || cutting.ThinUnmarked || cutting.ThinTraining
	return []task.Rule{
		{Broken: r.Paper != "", Advice: "--detect is no part of a paper's method: use myobench run commands"},
		{
			Broken: r.Any(func(c grid.Cell) bool { return c.Split.Protocol.ByWindow }),
			Advice: "--detect needs whole trials: use --protocol " + wholeTrials,
		},
		{
			Broken: cuts || r.Score.ByTrial() || r.Selection.Unmarked,
			Advice: "--detect cuts and scores the gestures itself: remove --cut, --score, --trim, --template, --balance and --unmarked",
		},
		{
			Broken: r.Indices,
			Advice: "--indices describes windows: remove it, or use --detect none --window trial --features burst",
		},
		{
			Broken: r.AdaptFirst != "",
			Advice: "--detect does not go with --adapt-first: use --adapt track, or --calibrate",
		},
		{
			Broken: r.Calibrate > 0 && r.Any(func(c grid.Cell) bool { return !c.Stages.Calibrates() }),
			Advice: "--detect burst cannot be calibrated: use --detect early and --adapt track, as the config commands does",
		},
	}
}

// Open implements task.Task.
func (Task) Open(s *study.Study, settings task.Settings, c grid.Cell) (task.Work, error) {
	pipe, err := extract.Bind(s, c.Stages)
	if err != nil {
		return nil, err
	}
	w := newWork(s)
	w.settings, w.pipe = settings, pipe
	return w, nil
}

// Features implements task.Task.
func (Task) Features(*study.Study, grid.Cell) (*extract.Extraction, error) {
	return nil, errors.New("the windows of --detect depend on a detector that is fitted first: use --detect none --window trial --features burst")
}

// work is a study as commands see it: rest is no class, but the signal around the gestures. The
// detector that cuts their windows is learned in each fold, so folds share only the filtered signal.
type work struct {
	study    *study.Study
	settings task.Settings
	pipe     *pipeline.Pipeline
	// gestures names the study's classes other than rest and the ignored one. Commands and scores index it.
	gestures []string
	// surroundings gives each of the study's trials the signal that goes with it into training or test. They do not
	// overlap.
	surroundings []study.Span
	// opens is set for the trials whose surroundings start a part of a recording.
	opens   []bool
	signals [][]float32
}

// Layout takes each gesture trial to hold one burst.
func (w *work) Layout() task.Layout {
	bursts, cols := w.countGestures(seq.Indexes(len(w.study.Trials))), len(w.pipe.Columns())
	return task.Layout{
		Table: extract.Table{Rows: bursts, Cols: cols}, Count: bursts,
		RowBytes: 4 * int64(cols), FoldBytes: w.pipe.Memory(bursts, len(w.gestures), 1, 0),
	}
}

func (w *work) countGestures(trials []int) int {
	return len(seq.Filter(trials, func(i int) bool { return w.gestureOf(i) >= 0 }))
}

func (w *work) Size(_ split.Plan, f split.Fold) split.Size {
	sessions := seq.GroupBy(f.Train, func(i int) int { return w.study.Trials[i].Session })
	return split.Size{Train: w.countGestures(f.Train), Sessions: len(sessions), Test: w.countGestures(f.Test)}
}

func (w *work) Fill(_ context.Context, signals [][]float32) error {
	w.signals = signals
	return nil
}

func (w *work) Fold(c grid.Cell, r split.Round) task.Fold { return &fold{w, c.Split, r} }

func (w *work) Routine(*pipeline.Pipeline) (routine pipeline.Routine) {
	routine.Calibrate = w.settings.Calibrate
	if w.study.Rest >= 0 {
		routine.Rest = w.study.Classes[w.study.Rest]
	}
	return routine
}
