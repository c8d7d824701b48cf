package input

import (
	"slices"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/timing"
)

// isStored reports whether a column is one in which convert stores what reading knew.
func (f *Sheet) isStored(column int) bool {
	return f.Columns.Own && columns.IsStored(f.Table.Names()[column])
}

// stored returns such a column, and whether the sheet has it.
func (f *Sheet) stored(name string) (table.Runs, bool) {
	i := slices.Index(f.plan.Text, slices.Index(f.Table.Names(), name))
	if i < 0 || !f.Columns.Own {
		return nil, false
	}
	return f.Rows.Text[i], true
}

// storedClasses reads the first class list in myobench's own column for it.
func (in *Input) storedClasses(f *Sheet) []recording.Class {
	cells, present := f.stored(columns.ClassList)
	for _, run := range cells {
		if list := recording.ParseClasses(run.Value); list != nil {
			return list
		}
	}
	if present {
		in.Remark("no cell of the column %s describes the classes, so their order, their meanings and the one that is rest "+
			"are not known; convert writes one in the first row", columns.ClassList)
	}
	return nil
}

// storedActivity reads where the muscle is marked as active, in a recording that is made of the given rows.
func (f *Sheet) storedActivity(r *recording.Recording, rows []int) (spans [][2]int) {
	cells, _ := f.stored(columns.Active)
	eachRun(cells.Map(f.plainName).Pick(rows), r.Frames(), func(start, end int, mark string) {
		if mark != "0" {
			spans = append(spans, [2]int{start, end})
		}
	})
	return spans
}

// takeStoredRate has the sheet state the rate that convert stored, if it has.
func (f *Sheet) takeStoredRate() {
	cells, _ := f.stored(columns.ExactRate)
	if rate, _ := f.Table.Number(cells.At(0)); rate >= timing.MinRate && rate <= timing.MaxRate {
		f.Rows.Rate = rate
	}
}
