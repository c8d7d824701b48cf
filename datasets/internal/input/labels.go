package input

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/text/phrase"
)

// MaxClasses is the most classes that a set may have.
const MaxClasses = 1000

// isMissing knows how R, pandas and spreadsheets write an empty cell.
func isMissing(text string) bool {
	return slices.Contains([]string{"", "NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null"}, text)
}

// plainName undoes what passing through a program does to a name: 3 turns into 3.0, and nothing into NA.
func (f *Sheet) plainName(text string) string {
	if isMissing(text) {
		return ""
	}
	// A name such as 1.10 or 2e3 is not a number in disguise.
	if strings.ContainsAny(text, ".,") || strings.Contains(strings.ToLower(text), "e+") {
		if value, ok := f.Table.Number(text); ok && value == math.Trunc(value) && math.Abs(value) < 1e15 {
			return strconv.FormatInt(int64(value), 10)
		}
	}
	return text
}

// labels returns the class name of every row of the sheet; empty is unmarked.
func (in *Input) labels(f *Sheet) table.Runs {
	lacking := f.Columns.Roles[columns.Label] < 0 || len(f.text(columns.Label)) == 0 && !f.Columns.Own
	if !f.attached && (in.Matched.Class != "" || f.list != nil || lacking) {
		return table.Runs{{Value: in.Trial(0, 0).Label}}
	}
	return f.text(columns.Label).Map(func(text string) string { return in.className(f, text) })
}

// className returns the class that a label stands for, or "" if it is none.
func (in *Input) className(f *Sheet, text string) string {
	label := f.plainName(text)
	name := label
	if number, err := strconv.Atoi(label); err == nil && !f.Columns.Own && number >= 0 && number < len(f.Classes) {
		name = f.Classes[number]
	}
	if label == in.Settings.Unmarked || name == in.Settings.Unmarked {
		return ""
	}
	return name
}

// compareLabels warns where the label column and the file's name disagree.
func (in *Input) compareLabels(f *Sheet) {
	var found []string
	for _, run := range f.text(columns.Label).Map(f.plainName) {
		if run.Value != "" && len(found) <= MaxClasses && !slices.Contains(found, run.Value) {
			found = append(found, run.Value)
		}
	}
	switch {
	case found == nil, f.attached, f.list != nil:
	case in.Matched.Class != "" && (len(found) > 1 || found[0] != in.Matched.Class):
		in.Remark("the label column disagrees with the name, and is overruled by {class} in --pattern; write * there to use the column")
	case in.Matched.Class == "" && in.Promised != "" && !f.Columns.Own && !slices.Contains(found, in.Promised):
		in.Remark("the name says class %s, but the rows are labelled %s; the rows' labels are used", in.Promised, phrase.Some(found))
	}
}

// eachRun visits the stretches of a column of so many rows that are not empty.
func eachRun(runs table.Runs, rows int, visit func(start, end int, value string)) {
	for i, run := range runs {
		end := rows
		if i+1 < len(runs) {
			end = runs[i+1].Row
		}
		if run.Value != "" && end > run.Row {
			visit(run.Row, end, run.Value)
		}
	}
}

// cutTrials makes a trial of each stretch with one label and one trial number.
func (in *Input) cutTrials(r *recording.Recording, labels, numbers table.Runs) {
	eachRun(labels, r.Frames(), func(start, end int, label string) {
		trial := in.Trial(start, end)
		for trial.Label = label; len(numbers) > 0 && numbers[0].Row < end; numbers = numbers[1:] {
			if trial.End = numbers[0].Row; trial.End > trial.Start {
				r.AddTrial(trial)
				trial.Start = trial.End
			}
		}
		trial.End = end
		r.AddTrial(trial)
	})
}
