// Package results holds what an experiment finds, as plain data. Package experiments has the same types under the same
// names.
package results

import (
	"iter"
	"strings"

	"myobench/datasets/channel"
)

// Schema is the version of the JSON that this package describes.
const Schema = 1

// Results is everything an experiment found: the content of results.json and of --json.
// Rates are fractions.
type Results struct {
	Schema int `json:"schema"`
	// Command repeats the experiment.
	Command string      `json:"command"`
	Data    DataSummary `json:"data"`
	// Factors gives the levels of each further factor, such as the day, among the trials that were used. ChannelList
	// describes the signal.
	Factors     map[string][]string `json:"factors,omitempty"`
	ChannelList []channel.Channel   `json:"channel_list,omitempty"`
	// Results holds the cells that ran, in grid order, and Skipped those that could not.
	Results []Result  `json:"results"`
	Skipped []Skipped `json:"skipped"`
	// Best indexes the cell with the highest accuracy, among those that do not leak if there are any. Where a study
	// varies the tested trials or disturbs them, it is among the cells of the first such test. It is -1 if none ran.
	Best int `json:"best"`
	// Balanced is set if Best, the paired tests and any threshold go by balanced accuracy.
	Balanced bool `json:"ranked_by_balanced_accuracy,omitempty"`
	// Warnings qualify every figure: a leaking split, synthetic data, subjects left out.
	Warnings []string `json:"warnings"`
	// WarningKinds holds the kind of each of Warnings.
	WarningKinds []WarningKind `json:"warning_kinds,omitempty"`
	// Shard is "I/N" if these results are one part of a split experiment.
	Shard  string  `json:"shard,omitempty"`
	Nested *Nested `json:"nested,omitempty"`
	// Headline and Paper are set by a reproduction.
	Headline *Headline `json:"headline,omitempty"`
	Paper    *Paper    `json:"paper,omitempty"`
	// Tables and Figures are further exhibits, ready to draw: a paper's own, and a scatter of the features.
	Tables  []Table  `json:"tables,omitempty"`
	Figures []Figure `json:"figures,omitempty"`
	// Predictions yields every scored decision, one cell after another. It is nil unless experiments.Options asked for
	// them. They are read from disk as it goes. If that fails it ends early, and PredictionsErr then returns the
	// reason.
	Predictions    iter.Seq[Prediction] `json:"-"`
	PredictionsErr func() error         `json:"-"`
}

// Prediction is one scored decision: on a window, or on a trial if that is the result's unit.
type Prediction struct {
	// Result indexes Results.Results. Fold counts from 1, and Trial numbers the trials of the whole experiment from 1.
	Result, Fold, Trial      int
	Subject, Session, Source string
	// StartMS and EndMS bound the signal that was decided on. They count samples from the start of the recording.
	StartMS, EndMS float64
	// Decision is a class, "" for no gesture, or "(repeated)" for a trial that gave the right gesture more than once.
	Label, Decision string
	Confidence      float32
}

// Merit is the accuracy by which these results rank a cell: the plain or the balanced one.
func (r *Results) Merit(cell *Result) float64 {
	if r.Balanced {
		return cell.BalancedAccuracy
	}
	return cell.Accuracy
}

// DataSummary names the recordings behind a result.
type DataSummary struct {
	Name       string  `json:"name"`
	Layout     string  `json:"layout"`
	Synthetic  bool    `json:"synthetic"`
	Subjects   int     `json:"subjects"`
	Recordings int     `json:"recordings"`
	Trials     int     `json:"trials"`
	Channels   int     `json:"channels"`
	RateHz     float64 `json:"rate_hz"`
	// Where is the selector that narrowed the trials of every cell, if any did.
	Where string `json:"where,omitempty"`
}

// Caption names the data as the note of a table or figure must.
func (d DataSummary) Caption() string {
	name := d.Name
	if d.Synthetic && !strings.Contains(name, "synthetic") {
		name += " (synthetic)"
	}
	if d.Where != "" {
		name += " where " + d.Where
	}
	return name
}

// Skipped is a cell that could not run.
type Skipped struct {
	Cell
	Reason string `json:"reason"`
}

// Result holds the scores of one cell.
type Result struct {
	Cell
	// Leaks is true if the accuracy is known to be inflated: overlapping windows of one trial fall on both
	// sides of the split, or else for the reason in Leak.
	Leaks bool   `json:"leaks"`
	Leak  string `json:"leak,omitempty"`
	// Uses says what adaptation took from the tested session: "nothing", "unlabelled signal", "2 repetitions" and the
	// like.
	Uses string `json:"uses"`
	// Unit is what one scored decision covers: "window" or "trial".
	Unit string `json:"unit"`
	// Windows counts all windows cut, and Tested the decisions scored.
	Windows int `json:"windows"`
	Tested  int `json:"tested"`
	// Accuracy and BalancedAccuracy are means over tested subjects under the
	// protocols that are not random, and pooled otherwise.
	Accuracy         float64 `json:"accuracy"`
	PooledAccuracy   float64 `json:"pooled_accuracy"`
	BalancedAccuracy float64 `json:"balanced_accuracy"`
	MacroF1          float64 `json:"macro_f1"`
	// TrialAccuracy is the share of trials whose most frequent decision is right.
	TrialAccuracy float64 `json:"trial_accuracy"`
	// Baseline is the accuracy of always giving the same answer. Results from before it was measured lack it.
	Baseline *Baseline `json:"baseline,omitempty"`
	// Interval is the 95% interval of Accuracy over subjects; nil with fewer than two.
	Interval *Interval `json:"interval,omitempty"`
	Classes  []string  `json:"classes"`
	// Confusion has true classes in rows and predicted ones in columns.
	Confusion [][]int `json:"confusion"`
	// Rejected counts, for each true class, the "no gesture" decisions. They are errors and lie outside Confusion.
	Rejected []int `json:"rejected"`
	// Repeated counts, under event scoring, the trials with the right gesture more than once. They are errors too.
	Repeated   []int          `json:"repeated,omitempty"`
	PerClass   []ClassScore   `json:"per_class"`
	PerSubject []SubjectScore `json:"per_subject"`
	Control    Control        `json:"control"`
	// Events is set if the cell gives commands. Rest is then none of Classes, and Windows counts the bursts that were
	// found.
	Events *Events `json:"events,omitempty"`
	// Ignored is set if trials of an ignored class were tested. They are no part of any other score but Events.False.
	Ignored *Ignored `json:"ignored,omitempty"`
	// Confidence is measured for commands, with an ignored class, and on request, but not in a sweep over channels.
	Confidence *Confidence `json:"confidence,omitempty"`
	// Sides is set if the cell selects or splits its trials by a factor, or limits its training trials.
	Sides *Sides `json:"sides,omitempty"`
	// By breaks the scores down by each factor that was asked for, or held out. Levels are in natural order.
	By map[string][]LevelScore `json:"by,omitempty"`
	// Matrix is set under the matrix protocol, and Forward by forward selection.
	Matrix  *Matrix  `json:"matrix,omitempty"`
	Forward *Forward `json:"forward,omitempty"`
	// Indices are computed on request.
	Indices *Indices `json:"indices,omitempty"`
	// ChosenOnTest marks the best of several sets of channels, of its own size or of all, whose accuracy is optimistic
	// for that reason. Nested, on request, is the accuracy of making that choice without the test.
	ChosenOnTest bool    `json:"chosen_on_test,omitempty"`
	Nested       *Nested `json:"nested,omitempty"`
	// VersusBest compares this cell with the best one of the same Test; nil for that one, or with fewer than two
	// subjects.
	VersusBest *Comparison `json:"versus_best,omitempty"`
	// Audit holds the same pipeline's scores on held-out trials and subjects, if this cell leaks.
	Audit []Audit `json:"audit,omitempty"`
	// Weights are the NCA feature weights, averaged over folds.
	Weights []FeatureWeight `json:"weights,omitempty"`
	// Training holds the scores on the training windows themselves, on request.
	Training *TrainingScore `json:"training,omitempty"`
	// Timing is measured only on request, since it differs from run to run.
	Timing *Timing `json:"timing,omitempty"`
	// Notes tell what else a reader must know: subjects left out, tuned settings, a solver that stopped early.
	Notes []string `json:"notes,omitempty"`
}

// Baseline is the class that scores most if it is always the answer, and that accuracy.
type Baseline struct {
	Class    string  `json:"class"`
	Accuracy float64 `json:"accuracy"`
}

// TrainingScore shows how well a model fits what it has seen. It estimates nothing.
type TrainingScore struct {
	Accuracy  float64 `json:"accuracy"`
	Confusion [][]int `json:"confusion"`
}

// Interval is a 95% confidence interval.
type Interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// ClassScore holds one class's scores. A ratio of nothing to nothing is 0.
type ClassScore struct {
	Class       string  `json:"class"`
	Support     int     `json:"support"`
	Sensitivity float64 `json:"sensitivity"`
	Precision   float64 `json:"precision"`
	F1          float64 `json:"f1"`
}

// SubjectScore holds one tested subject's scores.
type SubjectScore struct {
	Subject          string  `json:"subject"`
	Windows          int     `json:"windows"`
	Accuracy         float64 `json:"accuracy"`
	BalancedAccuracy float64 `json:"balanced_accuracy"`
}

// Control holds the metrics of myoelectric control.
type Control struct {
	// ActiveError is the share of decisions to move (neither rest nor rejected) that are wrong.
	ActiveError float64 `json:"active_error"`
	// Instability is the number of changes of decision that the labels do not call for, per decision.
	Instability   float64 `json:"instability"`
	RejectionRate float64 `json:"rejection_rate"`
	// DelayMS is the mean age of the signal behind a decision, computing time aside.
	DelayMS float64 `json:"delay_ms"`
}

// Comparison is a paired test over subjects.
type Comparison struct {
	Subjects int `json:"subjects"`
	// Difference is the mean of this accuracy minus the other.
	Difference float64  `json:"difference"`
	Interval   Interval `json:"interval"`
	// P is corrected for the number of comparisons (Holm). Tied means P is at least 0.05.
	P    float64 `json:"p"`
	Tied bool    `json:"tied"`
}

// Audit is a leaking cell's score under a protocol that does not leak, or the reason why there is none.
type Audit struct {
	// HeldOut is "trials" or "subjects".
	HeldOut  string   `json:"held_out"`
	Accuracy *float64 `json:"accuracy,omitempty"`
	Reason   string   `json:"reason,omitempty"`
}

// FeatureWeight is the NCA weight of one column of the feature vector.
type FeatureWeight struct {
	Feature string `json:"feature"`
	// Channel is "3", a pair such as "3-5", or "" for a feature of all channels.
	Channel string  `json:"channel"`
	Weight  float64 `json:"weight"`
	// Kept is the share of folds that kept the column.
	Kept float64 `json:"kept"`
}

// Timing is the time from a window's samples to its decision, in microseconds.
type Timing struct {
	Decisions int     `json:"decisions"`
	MedianUS  float64 `json:"median_us"`
	P99US     float64 `json:"p99_us"`
	// Counts[i] decisions took from EdgesUS[i] to EdgesUS[i+1].
	EdgesUS []float64 `json:"edges_us"`
	Counts  []int     `json:"counts"`
}

// Nested estimates the accuracy of "take the best cell" on people who had no part in the choice.
type Nested struct {
	Protocol string    `json:"protocol"`
	Accuracy float64   `json:"accuracy"`
	Interval *Interval `json:"interval,omitempty"`
	// Method is a sentence on how the cell was chosen for each tested subject.
	Method string `json:"method"`
}

// Headline puts a paper's main figure beside ours.
type Headline struct {
	Paper    float64 `json:"paper"`
	Measured float64 `json:"measured"`
	// What names the figure, its data and its protocol.
	What string `json:"what"`
}

// Paper names the method that was reproduced.
type Paper struct {
	Name     string `json:"name"`
	Citation string `json:"citation"`
}
