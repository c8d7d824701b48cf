package experiments

import (
	"myobench/experiments/internal/store"
	"myobench/experiments/results"
)

// Package results defines these types, and describes their fields: go doc myobench/experiments/results Results.

type (
	// Results is everything an experiment found. For its fields, see [results.Results].
	Results = results.Results
	// DataSummary names the recordings behind a result.
	DataSummary = results.DataSummary
	// Cell is one point of a grid.
	Cell = results.Cell
	// Prediction is one scored decision.
	Prediction = results.Prediction
	// Skipped is a cell that could not run.
	Skipped = results.Skipped
	// Result holds the scores of one cell.
	Result = results.Result
	// Baseline is the accuracy of always giving one answer.
	Baseline = results.Baseline
	// TrainingScore shows how well a model fits what it has seen.
	TrainingScore = results.TrainingScore
	// Interval is a 95% confidence interval.
	Interval = results.Interval
	// ClassScore holds one class's scores.
	ClassScore = results.ClassScore
	// SubjectScore holds one tested subject's scores.
	SubjectScore = results.SubjectScore
	// Control holds the metrics of myoelectric control.
	Control = results.Control
	// Events holds the scores of commands.
	Events = results.Events
	// Ignored says what ordinary activity gave.
	Ignored = results.Ignored
	// FalseScore counts the false commands or windows of ordinary activity.
	FalseScore = results.FalseScore
	// Confidence says how well confidences tell right decisions from wrong ones.
	Confidence = results.Confidence
	// EPNScores holds the two scores of the EMG-EPN-612 benchmark.
	EPNScores = results.EPNScores
	// Comparison is a paired test over subjects.
	Comparison = results.Comparison
	// Audit is a leaking cell's score under a protocol that does not leak.
	Audit = results.Audit
	// FeatureWeight is the NCA weight of one column.
	FeatureWeight = results.FeatureWeight
	// Timing is the time from a window's samples to its decision.
	Timing = results.Timing
	// Nested estimates the accuracy of choosing the best cell.
	Nested = results.Nested
	// Headline puts a paper's main figure beside ours.
	Headline = results.Headline
	// Paper names the method that was reproduced.
	Paper = results.Paper
)

type (
	// Sides says which trials a cell trained and was tested on.
	Sides = results.Sides
	// Side describes the trials of training, or of the test.
	Side = results.Side
	// PartScore holds the scores of a part of what a cell tested.
	PartScore = results.PartScore
	// LevelScore holds the scores at one level of a factor.
	LevelScore = results.LevelScore
	// Matrix holds the scores of training on each level of a factor and testing on each other.
	Matrix = results.Matrix
	// MatrixEntry is one pair of levels of a Matrix.
	MatrixEntry = results.MatrixEntry
	// Forward is what forward selection chose.
	Forward = results.Forward
	// ForwardFold is that choice in one fold.
	ForwardFold = results.ForwardFold
	// Indices describe features without a classifier.
	Indices = results.Indices
)

type (
	// Table is a finished table.
	Table = results.Table
	// Entry is one field of a Table.
	Entry = results.Entry
	// Figure holds the numbers of one plot.
	Figure = results.Figure
	// FigureKind says how a Figure's series are drawn.
	FigureKind = results.FigureKind
	// Series is a named set of points.
	Series = results.Series
	// Mark is a labelled reference line.
	Mark = results.Mark
	// Regions colours a rectangle by decision.
	Regions = results.Regions
	// Period is a stretch of a timeline.
	Period = results.Period
	// PeriodKind says what a Period shows.
	PeriodKind = results.PeriodKind
)

// The kinds of Figure.
const (
	Lines     = results.Lines
	Stems     = results.Stems
	Histogram = results.Histogram
	Scatter   = results.Scatter
	Timeline  = results.Timeline
)

// The kinds of Period.
const (
	PeriodTrial   = results.PeriodTrial
	PeriodFailed  = results.PeriodFailed
	PeriodRight   = results.PeriodRight
	PeriodWrong   = results.PeriodWrong
	PeriodExtra   = results.PeriodExtra
	PeriodFalse   = results.PeriodFalse
	PeriodIgnored = results.PeriodIgnored
)

// WarningKind says what a warning is about, so that a program need not read its words.
type WarningKind = results.WarningKind

// The kinds of warning: generated data, a leak, partial results, the reading of the recordings, and the evaluation.
const (
	WarnSynthetic = results.WarnSynthetic
	WarnLeak      = results.WarnLeak
	WarnShard     = results.WarnShard
	WarnData      = results.WarnData
	WarnMethod    = results.WarnMethod
)

type (
	// Changes is how the results of one run differ from those of an older one.
	Changes = results.Changes
	// Change is one pipeline in two runs.
	Change = results.Change
	// SubjectChange is one subject's accuracy in two runs.
	SubjectChange = results.SubjectChange
)

type (
	// Workload is the rough size of an experiment.
	Workload = results.Workload
	// CellWorkload is the size of one cell.
	CellWorkload = results.CellWorkload
)

// Folder is a run folder that this process holds for itself until Close.
type Folder = store.Folder

// Shard is part Index, counting from 1, of Count. The zero value is the whole.
type Shard = store.Shard
