package input

import (
	"fmt"
	"strconv"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/variables"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// original keeps, for a conversion, the given rows of everything else in the table.
func (in *Input) original(r *recording.Recording, f *Sheet, rows []int) (o recording.Original) {
	if f.Scale == 1 {
		o.Signal = pick(f.Rows.Exact, r.Channels, rows)
	}
	for role := range columns.RoleCount {
		o.Present[role], o.Roles[role] = f.Columns.Roles[role] >= 0, f.text(role).Pick(rows)
	}
	o.Identified = o.Present[columns.Subject] || o.Present[columns.Session] || in.Named.Subject != "" || in.Matched.Unnumbered() != Origin{}
	names := f.Table.Names()
	taken := map[string]bool{}
	for i, column := range f.plan.Text {
		text := f.Rows.Text[i].Map(f.plainDecimal).Pick(rows)
		switch {
		case column == f.plan.Time && r.Clock.Picks != nil:
		case column == f.plan.Time && names[column] == columns.Time.Name() && r.Clock.Unit == 1 && (in.Settings.Rate == 0 || in.Settings.Rate == r.Rate) && r.Clock.Wild == nil:
			o.Times = pick(f.Rows.Time, 1, rows)
		case f.Columns.Uses(column) && column != f.plan.Time, f.isStored(column), names[column] == "" && len(text) == 0:
		default:
			o.Extras = append(o.Extras, table.Column{Name: extraName(names[column], column, column == f.plan.Time, taken), Text: text})
		}
	}
	if f.others != nil {
		numbers, _ := f.rowNumbers()
		numbers = pick(numbers, 1, rows)
		for _, other := range f.others {
			at := func(frame int) float64 { return other.Number(numbers[frame]) }
			o.Extras = append(o.Extras, table.Column{Name: extraName(other.Name, 0, false, taken), Number: at})
		}
	}
	return o
}

// keepOthers finds, for a conversion, the variables of the file that its table leaves out.
func (in *Input) keepOthers(f *Sheet, options format.Options) {
	grid, isGrid := f.Table.(*table.Grid)
	if !isGrid || !options.KeepAll {
		return
	}
	root, err := ReadVariables(in.Entries[0], options)
	if root == nil || err != nil { // It is text that was turned.
		return
	}
	kept, dropped, err := variables.Others(root, options.Request, grid)
	if err != nil {
		dropped = []string{"the other variables"}
	}
	if f.channels == len(f.plan.Signal) {
		f.others = kept
	} else { // The rows were unpacked, and are no longer theirs.
		dropped = append(dropped, seq.Map(kept, func(c table.Column) string { return c.Name })...)
	}
	in.NoteDropped(dropped)
}

// NoteDropped names, in a conversion, the variables that will not be written.
func (in *Input) NoteDropped(names []string) {
	const mostNamed = 12
	if in.Settings.Format.KeepAll && len(names) > 0 {
		short := seq.Map(names, func(name string) string { return fmt.Sprintf("%.40s", name) })
		in.Remark("convert does not keep %s", phrase.List(short, mostNamed))
	}
}

// plainDecimal writes a decimal comma as a point.
func (f *Sheet) plainDecimal(text string) string {
	if strings.Contains(text, ",") && table.IsText(f.Table) {
		if value, ok := f.Table.Number(text); ok {
			return strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return text
}

// extraName keeps a column's name, unless reading it back would give it a meaning that it did not have.
func extraName(name string, column int, isTime bool, taken map[string]bool) string {
	switch {
	case isTime:
		name = "source_time"
	case name == "":
		name = "source_column_" + strconv.Itoa(column+1)
	case columns.IsReserved(name):
		name = "source_" + name
	}
	for taken[name] {
		name += "_"
	}
	taken[name] = true
	return name
}
