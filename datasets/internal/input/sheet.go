package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/events"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/table"
	"myobench/internal/text/phrase"
)

// rowBuffers spares a set of many files from allocating for each.
var rowBuffers = sync.Pool{New: func() any { return new(table.Rows) }}

// Sheet is a table that has been read, with its columns understood.
type Sheet struct {
	Table   table.Table
	Rows    *table.Rows
	Columns columns.Map
	plan    table.Plan
	// channels is fewer than the columns of signal if a row held several samples.
	channels int
	// attached says that the last of Rows.Text holds the labels, from another file.
	attached bool
	// The trials are events if hasMarks says that marks is a column of them, or if there is a list from another file.
	marks    table.Runs
	hasMarks bool
	list     *events.List
	// others are the file's further variables, for a conversion. They count the rows that were skipped too.
	others []table.Column
	// midnight is the date of the first timestamp in seconds since 1970, if a list needs it and it is known.
	midnight float64

	// A layout may set the rest. Scale turns the values into counts, and Classes names the labels 0, 1, 2 and so on.
	Scale   float64
	Classes []string
	// Rate is in hertz, and used where the file tells none.
	Rate float64
	// Polled says that the rows are not samples. MayBeEnvelope says that the program behind them often saves the envelope.
	Polled, MayBeEnvelope bool
}

// text returns the column that has a role, or nil.
func (f *Sheet) text(role columns.Role) table.Runs {
	if role == columns.Label && f.attached {
		return f.Rows.Text[len(f.plan.Text)]
	}
	if i := slices.Index(f.plan.Text, f.Columns.Roles[role]); i >= 0 {
		return f.Rows.Text[i]
	}
	return nil
}

// ReadTable reads the input as one table. For a table without a header, unnamed may say what its columns are,
// unless the user has. Before the sheet is cut into recordings, adjust may change it.
func (in *Input) ReadTable(ctx context.Context, unnamed func(width int) columns.Choice, adjust func(*Sheet)) error {
	options := in.options()
	return in.blameEvents(format.Use(in.Entries[0], options, func(t table.Table) (err error) {
		if IsOwnOutput(t.Names()) {
			return ErrOwnOutput
		}
		if _, isParquet := t.(*table.Parquet); isParquet && options.Transpose { // The other formats have turned it.
			if t, err = table.Transpose(ctx, t); err != nil {
				return err
			}
		}
		choice := options.Columns
		if unnamed != nil && choice == (columns.Choice{}) && strings.Join(t.Names(), "") == "" {
			choice = unnamed(len(t.Names()))
		}
		choice.Labelled = options.Classed
		return in.readSheet(ctx, t, choice, func(f *Sheet) {
			in.keepOthers(f, options)
			adjust(f)
		})
	}))
}

// ReadGrid is ReadTable for a table that a layout has made of the input.
func (in *Input) ReadGrid(ctx context.Context, grid *table.Grid) error {
	return in.blameEvents(in.readSheet(ctx, grid, in.options().Columns, func(*Sheet) {}))
}

// options says how to open the signal's file.
func (in *Input) options() format.Options {
	options := in.Settings.Format
	options.Columns, options.Strict = in.Settings.Columns, in.Settings.Strict
	options.Classed = in.LabelsFrom != nil || in.Trial(0, 0).Label != "" || in.namesMarks()
	if in.LabelsFrom != nil {
		options.Columns.Roles[columns.Label] = "" // It names a column of the other file.
	}
	if in.namesMarks() {
		in.chooseMarks(&options.Columns)
	}
	return options
}

func (in *Input) readSheet(ctx context.Context, t table.Table, choice columns.Choice, adjust func(*Sheet)) error {
	f := &Sheet{Table: t, Rows: rowBuffers.Get().(*table.Rows), Scale: 1}
	defer rowBuffers.Put(f.Rows)
	if err := in.fill(ctx, f, choice); err != nil {
		return err
	}
	if err := in.unpackAndLabel(ctx, f); err != nil {
		return err
	}
	adjust(f)
	in.findMarks(f)
	in.compareLabels(f)
	in.collectOffers(f)
	return in.cut(f)
}

// unpackAndLabel unpacks the rows, and attaches the labels of another file.
// They are for each row or for each sample if they are as many, and otherwise a list of events.
func (in *Input) unpackAndLabel(ctx context.Context, f *Sheet) error {
	if in.LabelsFrom == nil {
		return in.unpack(f)
	}
	labels, unreadable := in.readLabelFile(ctx)
	fits := func() bool {
		return unreadable == nil && !in.Settings.Events.NamesColumn() && labels.fits(f.Rows.Count+f.Rows.Skipped)
	}
	if fits() {
		return cmp.Or(in.attachLabels(f, labels), in.unpack(f))
	}
	if err := in.unpack(f); err != nil {
		return err
	}
	if fits() {
		return in.attachLabels(f, labels)
	}
	list, err := in.readList(ctx)
	if !errors.Is(err, events.ErrNoTimes) {
		f.list = list
		return InFile(in.LabelsFrom.Name, err)
	}
	if unreadable != nil {
		return unreadable
	}
	return in.attachLabels(f, labels)
}

// fill finds the columns of the sheet's table and reads its rows.
func (in *Input) fill(ctx context.Context, f *Sheet, choice columns.Choice) (err error) {
	names, keepAll := f.Table.Names(), in.Settings.Format.KeepAll
	if err := checkVersionColumn(f.Table); err != nil {
		return err
	}
	if f.Columns, err = columns.Find(f.Table, choice); err != nil {
		return cmp.Or(table.PreviewError(f.Table), in.offerList(names, err))
	}
	if time := f.Columns.Roles[columns.Time]; time >= 0 && in.LabelsFrom != nil {
		if preview := f.Table.Preview(); len(preview) > 0 {
			f.midnight = events.Midnight(preview[0][time])
		}
	}
	in.IsTable, in.Own = true, f.Columns.Own
	f.plan = table.Plan{Time: f.Columns.Roles[columns.Time], Signal: f.Columns.Channels, Exact: keepAll}
	for column := range names {
		hasRole := slices.Index(f.Columns.Roles[:], column) > int(columns.Time)
		kept := keepAll && !slices.Contains(f.plan.Signal, column) || f.isStored(column)
		if hasRole || kept || f.Columns.IsFactor(column) || slices.Contains(f.Columns.MaybeLabels, column) {
			f.plan.Text = append(f.plan.Text, column)
		}
	}
	if err := in.ReadRows(ctx, in.Name, f.Table, f.plan, f.Rows); err != nil {
		return err
	}
	for _, run := range f.text(columns.Format) {
		if err := format.CheckVersion(run.Value); err != nil && f.Columns.Own {
			return err
		}
	}
	f.takeStoredRate()
	in.Remarks = slices.Concat(in.Remarks, f.Rows.Remarks, f.Columns.Warnings)
	if f.Rows.LabelHint != "" && f.Columns.Roles[columns.Label] < 0 {
		in.Remark("no variable is named as a label%s", f.Rows.LabelHint)
	}
	if f.Rows.Guessed != "" {
		in.Remark("not UTF-8, so read as Windows-1252; if %.40q is wrong, give --encoding", f.Rows.Guessed)
	}
	f.MayBeEnvelope = names[f.plan.Signal[0]] == "Channel_1" // pyomyo's header, whatever the file is called.
	return nil
}

// checkVersionColumn looks before the other columns are read, since a newer format may have changed them.
func checkVersionColumn(t table.Table) error {
	if column := slices.Index(t.Names(), columns.Format.Name()); column >= 0 && slices.Contains(t.Names(), columns.Time.Name()) {
		for _, row := range t.Preview() {
			if err := format.CheckVersion(row[column]); err != nil {
				return err
			}
		}
	}
	return nil
}

// ReadRows reads the table of the named file. It warns of a few damaged rows, and refuses more than a quarter.
func (in *Input) ReadRows(ctx context.Context, name string, t table.Table, plan table.Plan, rows *table.Rows) error {
	if err := t.Read(ctx, plan, rows); err != nil || rows.Skipped == 0 && rows.Count > 0 {
		return err
	}
	if rows.Count == 0 && (rows.Skipped == 0 || rows.Skipped == 1 && !in.Settings.Strict) { // Its recorder may have stopped in the first row.
		return table.ErrNoNumbers
	}
	place := "%s: row %d: %s"
	if table.IsText(t) {
		place = "%s:%d: %s"
	}
	first := fmt.Sprintf(place, name, rows.Faults[0].Line, rows.Faults[0].Reason)
	switch total := rows.Count + rows.Skipped; {
	case rows.Skipped > rows.Count || rows.Skipped > 3 && 4*rows.Skipped > total:
		return &FileError{fmt.Errorf("%s; %d of %d rows are broken: mend or remove the file, or name the right columns with --emg-columns and --time-column", first, rows.Skipped, total)}
	case in.Settings.Strict:
		return &FileError{fmt.Errorf("%s: mend it, or leave out --strict to skip %s", first, phrase.Count(rows.Skipped, "broken row"))}
	}
	for _, fault := range rows.Faults {
		in.Warnings = append(in.Warnings, fmt.Sprintf(place+"; row skipped", name, fault.Line, fault.Reason))
	}
	if more := rows.Skipped - len(rows.Faults); more > 0 {
		in.Warnings = append(in.Warnings, fmt.Sprintf("%s: %s skipped", name, phrase.Count(more, "more broken row")))
	}
	return nil
}
