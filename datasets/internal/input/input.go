// Package input turns one file into recordings: it reads the columns, and cuts the rows by subject, session, clock and label.
package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/events"
	"myobench/datasets/internal/factor"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/health"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/source"
)

// Settings are the user's options that bear on reading one input. The zero value detects everything.
type Settings struct {
	Format  format.Options
	Columns columns.Choice
	// Rate is in hertz. TimeUnit is the milliseconds in one unit of the time column.
	Rate, TimeUnit float64
	// Unmarked is a label that means no label. Strict makes damage an error.
	Unmarked string
	Strict   bool
	Events   events.Spec
}

// Origin is whose signal a file holds, of which gesture and in which circumstances. Empty fields are not known.
type Origin struct {
	Subject, Session, Class string
	Repetition              int
	Factors                 factor.Levels
}

// Unnumbered returns the origin without its repetition.
func (o Origin) Unnumbered() Origin {
	o.Repetition = 0
	return o
}

// Input is what is read in one go: a file, or a folder whose files are the channels of one recording.
type Input struct {
	Name     string
	Entries  []*source.Entry
	Settings Settings
	// Matched comes from --pattern and overrules the file's columns. Named comes from the layout and yields to them.
	Matched, Named Origin
	// Promised is a label that the file's name says is in it.
	Promised string
	// LabelsFrom is a file with a label for each sample or a list of events, which overrules all others. It may be nil.
	LabelsFrom *source.Entry

	// Reading fills these. Each warning names its own file and line; remarks are about the whole input.
	Recordings        []*recording.Recording
	Warnings, Remarks []string
	// IsTable says that it was read as a table, and Own that this is in myobench's own format.
	IsTable, Own bool
	// HasTakes says that a class from its name would make more than one trial of each recording.
	HasTakes bool
	// offers are the columns that might be the label.
	offers []offer
	// alike is set if its labels are marks that all have one value.
	alike *alikeMarks
}

// Remark warns of something about the whole input.
func (in *Input) Remark(text string, args ...any) {
	in.Remarks = append(in.Remarks, fmt.Sprintf(text, args...))
}

// remarkOnce adds the remarks that have not been made yet.
func (in *Input) remarkOnce(remarks ...string) {
	for _, remark := range remarks {
		if !slices.Contains(in.Remarks, remark) {
			in.Remarks = append(in.Remarks, remark)
		}
	}
}

// Add starts a recording, given what the file's content says of its origin.
func (in *Input) Add(channels int, stated Origin) *recording.Recording {
	r := &recording.Recording{File: in.Name, Source: in.Name, Channels: channels}
	r.Subject = cmp.Or(in.Matched.Subject, stated.Subject, in.Named.Subject)
	r.Session = cmp.Or(in.Matched.Session, stated.Session, in.Named.Session)
	r.Factors = in.Matched.Factors.Over(in.Named.Factors)
	for name, level := range r.Factors.All() {
		r.Factors = r.Factors.With(name, plainLevel(level))
	}
	in.Recordings = append(in.Recordings, r)
	return r
}

// Trial returns the given frames with the class and repetition that the input's name gives to all of it.
func (in *Input) Trial(start, end int) recording.Trial {
	trial := recording.Trial{Start: start, End: end, Repetition: cmp.Or(in.Matched.Repetition, in.Named.Repetition)}
	if class := cmp.Or(in.Matched.Class, in.Named.Class); class != in.Settings.Unmarked {
		trial.Label = class
	}
	return trial
}

// AssumeEnvelope gives a recording without negative values the rate of the Myo's rectified and smoothed stream.
func (in *Input) AssumeEnvelope(r *recording.Recording) {
	if in.Settings.Rate == 0 && r.Rate == 0 && recording.IsEnvelope(r.Samples) && !health.IsUnsigned(r.Samples) {
		r.Rate, r.Envelope = 50, true
		in.Remark("no value is negative, so this is taken as the Myo's 50 Hz envelope and not raw EMG; --rate says otherwise")
	}
}

// FileError is an error that starts with the name of the file at fault.
type FileError struct{ error }

func (e *FileError) Unwrap() error { return e.error }

// InFile puts a file's name before an error that names none yet.
func InFile(name string, err error) error {
	if err == nil || errors.As(err, new(*FileError)) {
		return err
	}
	return &FileError{fmt.Errorf("%s: %w", name, err)}
}

// Placed marks an error that names its file already.
func Placed(err error) error { return &FileError{err} }
