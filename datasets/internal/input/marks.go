package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/events"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// namesMarks reports whether --events names a column of the signal, and not one of a list beside it.
func (in *Input) namesMarks() bool { return in.Settings.Events.NamesColumn() && in.LabelsFrom == nil }

// chooseMarks has the column that --events names read as the trial's, since each of its marks starts one.
func (in *Input) chooseMarks(choice *columns.Choice) {
	choice.Roles[columns.Trial] = in.Settings.Events.Column
	if choice.Roles[columns.Label] == in.Settings.Events.Column {
		choice.Roles[columns.Label] = columns.None
	}
}

// blameEvents makes an error about that column speak of the flag that the user gave.
func (in *Input) blameEvents(err error) error {
	if err == nil || !in.namesMarks() || !strings.Contains(err.Error(), columns.Trial.Flag()) {
		return err
	}
	text, _, _ := strings.Cut(err.Error(), "; if ") // What follows offers labels.
	return errors.New(strings.ReplaceAll(text, columns.Trial.Flag(), events.Flag))
}

// findMarks decides which column holds marks: the one that the user named,
// or else a label column that is idle but for rare single samples.
func (in *Input) findMarks(f *Sheet) {
	if in.namesMarks() {
		f.marks = f.text(columns.Trial).Map(f.plainName)
		f.hasMarks, f.Columns.Roles[columns.Trial] = true, -1
		return
	}
	column := f.Columns.Roles[columns.Label]
	if column < 0 && !f.attached || f.list != nil || f.Columns.Own || f.Classes != nil ||
		in.Settings.Events.Column == columns.None || in.Matched.Class != "" && !f.attached {
		return
	}
	cells := f.text(columns.Label).Map(f.plainName)
	marks := events.Marks(cells, f.Rows.Count)
	if !events.AreInstants(marks, f.Rows.Count) {
		if !f.attached && in.Settings.Columns.Roles[columns.Label] != "" && !columns.IsLabel(f.Table.Names()[column]) {
			in.noteAlike(f.flagName(column), marks)
		}
		return
	}
	// A file that was cut from a longer one may start or end with one sample of another class.
	if at := marks[0].Start; len(marks) == 1 && cells.At(1) != "" && (at == 0 || at == f.Rows.Count-1) {
		if at == 0 && !f.attached {
			in.Remark("only the first sample has the label %.40q; if that is a mark which starts a trial, give %s '%s'",
				marks[0].Label, events.Flag, f.flagName(column))
		}
		return
	}
	f.marks, f.hasMarks = cells, true
	in.Remark("the labels stand on single samples, so each is taken as a mark that starts a trial, "+
		"which lasts until the next; %s '%s' takes them as they stand", events.Flag, columns.None)
	if !f.attached {
		in.noteAlike(f.flagName(column), marks)
	}
}

// flagName names a column as a flag can, between single quotes.
func (f *Sheet) flagName(column int) string {
	name := f.Table.Names()[column]
	if _, err := strconv.Atoi(name); err == nil || name == "" || strings.ContainsAny(name, "'=") {
		return strconv.Itoa(column + 1)
	}
	return name
}

// marksAreLabels reports whether nothing but the marks' own values tells the classes.
func (in *Input) marksAreLabels(f *Sheet, marks []events.Event) bool {
	if !in.namesMarks() || in.Settings.Events.GivesClasses() {
		return true
	}
	named := in.Matched.Class != "" || in.Named.Class != "" && events.AreAlike(marks)
	return !named && len(f.text(columns.Label)) == 0
}

// markedEvents returns the trials that the marks start in a recording, in its rows.
func (in *Input) markedEvents(r *recording.Recording, f *Sheet, g *group) ([]events.Event, error) {
	rows := g.count(f)
	marks := events.Marks(f.marks.Pick(g.rows), rows)
	breaks := seq.Map(f.Rows.Restarts, func(row int) int { return frameOf(row, g.rows) })
	rate := in.rateOf(r, f) * float64(rows) / float64(r.Frames())
	trials, remarks, err := in.Settings.Events.Trials(marks, append(breaks, rows), rate)
	if err != nil {
		return nil, fmt.Errorf("%s: column %.40q %w", events.Flag, in.Settings.Events.Column, err)
	}
	r.Marked = true
	if in.namesMarks() && len(marks) == 0 {
		in.Remark("column %.40q holds no marks", in.Settings.Events.Column)
	}
	if in.namesMarks() && !in.Settings.Events.GivesClasses() && in.marksAreLabels(f, marks) {
		in.noteAlike(in.Settings.Events.Column, marks)
	}
	in.remarkOnce(remarks...)
	return trials, nil
}

// rateOf returns the rate that a recording will be taken to have.
func (in *Input) rateOf(r *recording.Recording, f *Sheet) float64 {
	return cmp.Or(in.Settings.Rate, r.Rate, f.Rate, recording.MyoRate)
}

// eventLabels returns the label of each frame of a recording whose trials are events, and the frames that start one.
// The frames are the given picks of the group's rows, or all of them. Own are the labels that it has without events.
func (in *Input) eventLabels(r *recording.Recording, f *Sheet, g *group, picks []int, own table.Runs) (
	labels table.Runs, starts []int, err error,
) {
	var list []events.Event
	var labelled bool
	if f.list != nil {
		list, err = in.listedEvents(r, f, g)
		labelled = f.list.Labelled || in.Settings.Events.GivesClasses()
	} else {
		list, err = in.markedEvents(r, f, g)
		labelled = in.marksAreLabels(f, list)
	}
	for i, e := range list {
		list[i] = events.Event{Start: frameOf(e.Start, picks), End: frameOf(e.End, picks), Label: in.className(f, e.Label)}
		if !labelled {
			list[i].Label = "any"
		}
	}
	labels, starts, clash := events.Lay(list)
	if clash && in.Settings.Strict {
		return nil, nil, errors.New("events of different labels overlap: mend them, or leave out --strict")
	}
	if clash {
		in.remarkOnce("events of different labels overlap, and what they share is left unmarked")
	}
	if !labelled {
		labels = within(own, labels)
	}
	return labels, starts, err
}

// within returns the labels in the rows where mask is not empty.
func within(labels, mask table.Runs) (kept table.Runs) {
	rows := seq.Map(slices.Concat(labels, mask), func(run table.Run) int { return run.Row })
	slices.Sort(rows)
	for _, row := range rows {
		if mask.At(row) == "" {
			kept.Set(row, "")
		} else {
			kept.Set(row, labels.At(row))
		}
	}
	return kept
}
