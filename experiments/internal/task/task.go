// Package task says what the loop over folds needs from each thing that a pipeline can be asked to do.
// Each task is a package below this one. It says how it prepares, tests and sums up, and has no loop of its own.
package task

import (
	"context"
	"iter"
	"maps"
	"slices"
	"time"

	"myobench/experiments/internal/disturb"
	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/pipeline"
)

// Settings say how each fold is tested.
type Settings struct {
	Score         score.Rule
	ScoreTraining bool
	// AdaptFirst is the start of each tested session that is adapted on, and Calibrate
	// the number of its repetitions that are learned from with their labels. Neither is then tested. Where
	// cells differ in their calibration, Calibrate is the largest.
	AdaptFirst string
	Calibrate  int
	// AdaptOnSession adapts on the whole raw session, and not on the tested windows alone.
	AdaptOnSession bool
	// By names the factors that the scores are broken down by.
	By []string
	// Indices asks for the separability and repeatability of the features.
	Indices bool
	// CalibrateConfidence has each model's confidences calibrated on its training part.
	CalibrateConfidence bool
}

// ReadsConfidence reports whether the scores of a pipeline depend on its confidences, and not on its classes alone.
func (s Settings) ReadsConfidence(stages pipeline.Config) bool {
	return s.Score.KeepVerdicts || s.Score.Confidence || stages.Post != "none"
}

// Condition is how a fitted model meets the tested part of a fold.
type Condition struct {
	// Calibrate is the number of repetitions that it learns from, of those that Settings keep out of the test.
	Calibrate int
	Disturb   disturb.Chain
}

// Condition returns that of a cell in a round. Inner rounds test training signal, which is never disturbed: a choice
// that is made on them must not know what is to come.
func (s Settings) Condition(c grid.Cell, r split.Round) Condition {
	condition := Condition{Calibrate: c.Calibration(s.Calibrate)}
	if !r.Inner {
		condition.Disturb = c.Disturbance()
	}
	return condition
}

// AdaptsOnTrials reports whether adaptation reads the tested windows themselves, and so learns where the trials lie.
func (s Settings) AdaptsOnTrials() bool { return !s.AdaptOnSession && s.AdaptFirst == "" }

// Request is all that a user has asked for, before any recording is read.
type Request struct {
	Settings
	Selection study.Selection
	Cutting   study.Cutting
	Cells     []grid.Cell
	// Paper names the reproduction, if this is one.
	Paper string
}

// Any reports whether a cell of the request matches.
func (r Request) Any(matches func(grid.Cell) bool) bool { return slices.ContainsFunc(r.Cells, matches) }

// Task is one thing that a pipeline can be asked to do.
type Task interface {
	// Name is a plural, for what is scored.
	Name() string
	// Takes reports whether a cell asks for the task.
	Takes(grid.Cell) bool
	// Rules lists the settings that the task cannot use.
	Rules(Request) []Rule
	// Open lays out the work that the cells with c's features share, and computes nothing. The error says why they
	// cannot run.
	Open(s *study.Study, settings Settings, c grid.Cell) (Work, error)
	// Features returns the table of features that exists before anything is learned, or says why there is none.
	Features(s *study.Study, c grid.Cell) (*extract.Extraction, error)
	// SeedsEachFold reports whether each cell and fold has seeds of its own. Otherwise all have those of a model that
	// is trained for use.
	SeedsEachFold() bool

	// FigureName goes into the name of the file that stores what Figures returns, and so never changes.
	FigureName() string
	// Figures shows more of the best cell than its scores do.
	Figures(ctx context.Context, s *study.Study, c grid.Cell, scores *results.Result, refit Refit) ([]results.Figure, error)
	// Variants lists further cells to score, given the best of a grid. Contrast draws those that ran beside it.
	Variants(best grid.Cell, all []grid.Cell) []grid.Cell
	Contrast(best *results.Result, variants []*results.Result) []results.Figure
}

// Refit yields, fitted once more, each outer fold that pick accepts and that can be fitted.
type Refit func(pick func(split.Round) bool) iter.Seq2[Fold, *pipeline.Fitted]

// Rule is a way in which settings can contradict each other, and what to tell the user if they do.
type Rule struct {
	Broken bool
	Advice string
}

// Work is what the cells with the same features share. After Fill it is safe to use from several goroutines.
type Work interface {
	// Layout is known before Fill.
	Layout() Layout
	// Size counts the rows of a fold, quickly.
	Size(split.Plan, split.Fold) split.Size
	// Fill computes what all folds share, from each recording after its filter.
	Fill(ctx context.Context, signals [][]float32) error
	// Fold returns the work of one round.
	Fold(c grid.Cell, r split.Round) Fold
	// Summarise scores the total of a cell's outer folds. The loop adds what is the same for every task.
	Summarise(c grid.Cell, pipe *pipeline.Pipeline, total Outcome) (scores results.Result, warnings []string)
	// Routine is what a saved model needs in order to meet sessions as the tested ones were met.
	Routine(pipe *pipeline.Pipeline) pipeline.Routine
}

// Layout is the shape and size of a Work.
type Layout struct {
	extract.Table
	// Windows are what a protocol that splits windows is given, and Count is the number that --dry-run shows.
	Windows []study.Window
	Count   int
	// Warnings tell what was left out or rounded.
	Warnings []string
	// RowBytes is the size of a training row, FoldBytes that of a prepared fold, and FigureBytes what Figures takes.
	RowBytes, FoldBytes, FigureBytes int64
}

// Fold is one division into training and test. After Prepare it is safe to use from several goroutines.
type Fold interface {
	// Check returns an error if the fold cannot be used, and a warning if some of it cannot be got right.
	Check() (warning string, err error)
	// Prepare fits the stages before the model on the training part.
	Prepare(ctx context.Context, pipe *pipeline.Pipeline, seed uint64) (*pipeline.Prepared, error)
	// Test decides on the tested part once, and scores that after the post-processing of each of pipes.
	Test(ctx context.Context, fitted *pipeline.Fitted, under Condition, pipes []*pipeline.Pipeline) ([]Outcome, error)
	// Miss is the outcome of a fold without a model: everything that it tests is an error.
	Miss() Outcome
	// Time yields how long each of some single decisions takes.
	Time(fitted *pipeline.Fitted) iter.Seq[time.Duration]
}

// Outcome is the counts of one or more folds.
type Outcome struct {
	// Tested has the verdicts on the tested part, and Training, if it was asked for, those on the training part.
	Tested, Training *score.Tally
	// Details holds the task's own further counts, one for each fold.
	Details []any
	// Outages holds those of the tested sessions that were disturbed, or met without some channels.
	Outages extract.Outages
}

// Add adds the counts of other to an outcome whose tallies and Outages are not nil.
func (o *Outcome) Add(other Outcome) {
	o.Tested.Add(other.Tested)
	if other.Training != nil {
		o.Training.Add(other.Training)
	}
	o.Details = append(o.Details, other.Details...)
	maps.Copy(o.Outages, other.Outages)
}
