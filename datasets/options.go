package datasets

import (
	"maps"
	"slices"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/events"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/load"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/timing"
	"myobench/internal/usage"
)

// Options settle what cannot be told from the files. The zero value detects everything.
// Each field's tag is the name of its command-line flag.
type Options struct {
	// Pattern takes identity and labels from file names, as in "S{subject}/{session}/R_{rep}_C_{class}_EMG.csv".
	// Any other {name} is a further factor, [...] is optional, | parts alternatives, and ! leaves files out.
	// If it has no placeholder, one that has is inferred.
	Pattern string `json:"pattern,omitempty" yaml:"pattern,omitempty"`
	// LabelsFrom names the file beside each recording that has a label for each sample, or a list of timed
	// cues or of intervals. It is written like Pattern.
	LabelsFrom string `json:"labels-from,omitempty" yaml:"labels-from,omitempty"`
	// Events names a column whose rare marks each start a trial, or the column of times in the list of LabelsFrom.
	// Settings may follow, as in "pulse:every=2:classes=fist+open". "none" takes no labels for marks.
	Events string `json:"events,omitempty" yaml:"events,omitempty"`
	// Rate is the sampling rate in hertz.
	Rate float64 `json:"rate,omitempty" yaml:"rate,omitempty"`
	// Strict makes a damaged row or an empty file an error and not a warning.
	Strict bool `json:"strict,omitempty" yaml:"strict,omitempty"`

	// Variable names the signal in a .mat, .npz or JSON file, dotted to go inside structs, or the sheet of a workbook.
	// In such files the columns below may be variables too.
	Variable string `json:"variable,omitempty" yaml:"variable,omitempty"`
	// SamplesPerRow says that each row holds so many consecutive samples of all channels. Transpose says that each row is a channel.
	SamplesPerRow int  `json:"samples-per-row,omitempty" yaml:"samples-per-row,omitempty"`
	Transpose     bool `json:"transpose,omitempty" yaml:"transpose,omitempty"`
	// EMGColumns lists the channels by name or by position from 1: "2-9", "a,b,c" or "first-last".
	EMGColumns string `json:"emg-columns,omitempty" yaml:"emg-columns,omitempty"`
	// Each of these is a name, a position from 1, or "none".
	TimeColumn    string `json:"time-column,omitempty" yaml:"time-column,omitempty"`
	LabelColumn   string `json:"label-column,omitempty" yaml:"label-column,omitempty"`
	SubjectColumn string `json:"subject-column,omitempty" yaml:"subject-column,omitempty"`
	SessionColumn string `json:"session-column,omitempty" yaml:"session-column,omitempty"`
	TrialColumn   string `json:"trial-column,omitempty" yaml:"trial-column,omitempty"`
	// FactorColumns lists the columns that are further factors, by name or by position from 1: "day,posture".
	FactorColumns string `json:"factor-columns,omitempty" yaml:"factor-columns,omitempty"`

	// TimeUnit is "s", "ms", "us" or "ns".
	TimeUnit string `json:"time-unit,omitempty" yaml:"time-unit,omitempty"`
	// UnmarkedLabel is a label that means no label, such as "0" or "-1".
	UnmarkedLabel string `json:"unmarked-label,omitempty" yaml:"unmarked-label,omitempty"`
	// Encoding names the code page of text that has no byte-order mark, such as "windows-1251".
	Encoding string `json:"encoding,omitempty" yaml:"encoding,omitempty"`
}

// timeUnits gives the milliseconds in each unit.
var timeUnits = map[string]float64{"s": 1000, "ms": 1, "us": 1e-3, "µs": 1e-3, "ns": 1e-6}

// parse checks the options, and turns them into what the loader works with.
func (o Options) parse() (s load.Settings, err error) {
	s.Input = input.Settings{Rate: o.Rate, TimeUnit: timeUnits[o.TimeUnit], Unmarked: o.UnmarkedLabel, Strict: o.Strict}
	s.Input.Columns = columns.Choice{Channels: o.EMGColumns, SamplesPerRow: o.SamplesPerRow, Roles: [columns.RoleCount]string{
		columns.Time: o.TimeColumn, columns.Label: o.LabelColumn,
		columns.Subject: o.SubjectColumn, columns.Session: o.SessionColumn, columns.Trial: o.TrialColumn,
	}}
	s.Input.Columns.Factors = o.FactorColumns
	s.Input.Format.Variable, s.Input.Format.Transpose = o.Variable, o.Transpose
	if o.SamplesPerRow < 0 || o.SamplesPerRow > table.MaxColumns {
		return s, usage.Errorf("--samples-per-row %d: give a count from 1 to %d", o.SamplesPerRow, table.MaxColumns)
	}
	if o.Rate != 0 && !(o.Rate >= timing.MinRate && o.Rate <= timing.MaxRate) {
		return s, usage.Errorf("--rate %g: give hertz, from %d to %d; the Myo's rate is 200", o.Rate, timing.MinRate, timing.MaxRate)
	}
	if o.TimeUnit != "" && s.Input.TimeUnit == 0 {
		return s, usage.Unknown("--time-unit", o.TimeUnit, slices.Sorted(maps.Keys(timeUnits)))
	}
	if s.Input.Format.Encoding, err = table.Encoding(o.Encoding); err != nil {
		return s, usage.Errorf("--encoding: %w", err)
	}
	if s.Input.Events, err = o.parseEvents(); err != nil {
		return s, err
	}
	if o.Pattern != "" {
		s.Pattern, err = load.ParsePattern("--pattern", o.Pattern)
	}
	if o.LabelsFrom != "" && err == nil {
		s.LabelsFrom, err = load.ParsePattern("--labels-from", o.LabelsFrom)
	}
	return s, err
}

func (o Options) parseEvents() (events.Spec, error) {
	spec, err := events.Parse(o.Events)
	switch {
	case err != nil, o.LabelsFrom != "":
	case spec.TimesList():
		err = usage.Errorf("--events %q: unit and from are for the times of a list: name it with --labels-from", o.Events)
	case spec.NamesColumn() && o.TrialColumn != "" && o.TrialColumn != columns.None:
		err = usage.Errorf("--events and --trial-column both say where trials start: leave out one")
	}
	return spec, err
}
