// Package windows is the task of giving each window, or each whole trial, its class.
package windows

import (
	"fmt"
	"slices"

	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/pipeline"
)

// Task is the task.
type Task struct{}

// Name implements task.Task.
func (Task) Name() string { return "windows" }

// Takes implements task.Task. It takes any cell, and so comes last among the tasks.
func (Task) Takes(grid.Cell) bool { return true }

// SeedsEachFold implements task.Task.
func (Task) SeedsEachFold() bool { return true }

// Rules implements task.Task.
func (Task) Rules(r task.Request) []task.Rule {
	cut := r.Cutting.Cut
	wholeTrials := r.Any(func(c grid.Cell) bool { return c.WindowMS == 0 })
	byWindow := r.Any(func(c grid.Cell) bool { return c.Split.Protocol.ByWindow })
	cutsTrials := r.Any(func(c grid.Cell) bool { return c.Split.Protocol.CutsTrials })
	return []task.Rule{
		{
			Broken: r.Selection.Wake != "",
			Advice: "--wake needs commands, and this pipeline decides on every window: use the config commands",
		},
		{
			Broken: r.Selection.Ignore != "" && (cut.MixesRest || r.Paper != ""),
			Advice: "--ignore-class goes with neither --cut cue nor a paper's method: use the config commands or live",
		},
		{Broken: wholeTrials && r.AdaptOnSession, Advice: "--adapt-on session needs windows: give --window a duration"},
		{Broken: r.Cutting.ThinUnmarked && !r.Selection.Unmarked, Advice: "--balance unmarked needs --unmarked"},
		{Broken: r.Score.Events && !cut.MixesRest, Advice: "--score event needs --cut cue"},
		{
			Broken: cut.MixesRest && !r.Score.ByTrial(),
			Advice: "--cut cue mixes rest into each trial's windows: add --score event or --score trial",
		},
		{Broken: cut.MixesRest && r.Selection.Unmarked, Advice: "--cut cue treats unmarked signal as no gesture: remove --unmarked"},
		{
			Broken: (cut.MixesRest || r.Cutting.Template > 0) && byWindow,
			Advice: "--cut cue and --template need whole trials: use --protocol random-trial",
		},
		{
			Broken: cutsTrials && (wholeTrials || cut.OnePerTrial),
			Advice: "--protocol block needs several windows a trial: give --window a duration, and remove --cut",
		},
		{
			Broken: wholeTrials && (!cut.WholeTrials || r.AdaptFirst != ""),
			Advice: "--window trial goes with neither --cut nor --adapt-first: give a duration",
		},
	}
}

// Open implements task.Task.
func (Task) Open(s *study.Study, settings task.Settings, c grid.Cell) (task.Work, error) {
	e, err := extract.New(s, c.With(c.Stages.ForFeatures(), c.Split))
	return &work{e, settings}, err
}

// Features implements task.Task.
func (Task) Features(s *study.Study, c grid.Cell) (*extract.Extraction, error) {
	return extract.New(s, c)
}

// work fits and tests on one table of features.
type work struct {
	*extract.Extraction
	settings task.Settings
}

func (w *work) Layout() task.Layout {
	cols, classes := int64(w.Train.Cols), int64(len(w.Study.Classes))
	return task.Layout{
		Table: w.Table(), Windows: w.Windows.Test, Count: w.Windows.Count, Warnings: w.Windows.Warnings,
		RowBytes: 4 * cols, FigureBytes: scatterBytes(w.Train),
		// Beside its rows, a prepared fold may keep a square matrix of float64 for each class.
		FoldBytes: 4*cols*int64(w.Train.Rows) + 8*classes*cols*cols,
	}
}

func (w *work) Size(plan split.Plan, f split.Fold) split.Size {
	return plan.Size(w.Study, w.Index(), f)
}

func (w *work) Fold(c grid.Cell, r split.Round) task.Fold {
	return &fold{
		work: w, plan: c.Split, rows: c.Split.Partition(w.Study, w.Index(), r.Fold, r.Name), owner: r.Owner,
		describes: w.settings.Indices && !r.Inner && !c.Shape().Sequences,
	}
}

func (w *work) Routine(pipe *pipeline.Pipeline) pipeline.Routine {
	routine := w.routine()
	if !pipe.Adapts() {
		routine.AdaptFirst = ""
	}
	return routine
}

// routine says how each tested session is met.
func (w *work) routine() pipeline.Routine {
	routine := pipeline.Routine{Calibrate: w.settings.Calibrate, Trim: w.Study.Cutting.Trim, AdaptFirst: w.settings.AdaptFirst}
	if w.Windows.Templates {
		routine.Template = w.Study.Cutting.Template
	}
	return routine
}

func (w *work) Summarise(c grid.Cell, pipe *pipeline.Pipeline, total task.Outcome) (results.Result, []string) {
	s, rule := w.Study, w.settings.Score
	scores := rule.Summarise(total.Tested, s.Scored(), s.Subjects, c.Split.Protocol.Pooled)
	scores.Leak, scores.Windows, scores.Unit = w.Windows.Leak, w.Windows.Count, "window"
	if rule.ByTrial() || c.WindowMS == 0 || s.Cutting.Cut.OnePerTrial {
		scores.Unit = "trial"
	}
	delay := pipe.DelayFrames()
	if delay == 0 {
		delay = w.meanWindow() / 2
	}
	scores.Control.DelayMS, scores.Indices = 1000*delay/s.Data.Rate, meanIndices(total.Details)
	return scores, w.warnOfUntested(scores.PerClass)
}

// warnOfUntested names the classes that have windows and were tested in no fold.
func (w *work) warnOfUntested(scores []results.ClassScore) []string {
	var untested []string
	for class, name := range w.Study.Scored() {
		isOwn := func(window study.Window) bool { return w.Study.ClassOf(window) == class }
		if scores[class].Support == 0 && slices.ContainsFunc(w.Windows.Test, isOwn) {
			untested = append(untested, name)
		}
	}
	if untested == nil {
		return nil
	}
	return []string{fmt.Sprintf("class %s is never tested, so the accuracy says nothing of it", study.ShortList(untested))}
}

func (w *work) meanWindow() float64 {
	return score.Ratio(seq.Sum(seq.Map(w.Windows.Test, study.Window.Length)), len(w.Windows.Test))
}
