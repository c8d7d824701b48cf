// Package variables makes a table of a file's variables: it finds the signal among them, and the labels, times and rate that go with it.
// Nothing else in the file reaches the table or a message, so personal fields stay where they are.
package variables

import "myobench/datasets/internal/columns"

// Request holds what the user has said. The zero value detects everything.
type Request struct {
	// Variable is the dotted name of the signal. With * in it, each variable that matches is a trial.
	Variable string
	// Columns may name variables as well as columns of the signal.
	Columns columns.Choice
	// Transpose says that each row of the signal is a channel.
	Transpose bool
	// Tabular says that the variables are the columns of one table, so that none is a recording of its own.
	Tabular bool
	// LabelsOnly asks for one column of labels from a file that has no signal.
	LabelsOnly bool
	// Classed says that the file's name, or another file, gives the labels.
	Classed bool
	// Strict refuses labels that differ from the signal in length.
	Strict bool
}
