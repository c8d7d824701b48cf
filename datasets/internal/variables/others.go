package variables

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// Others sorts the variables that are not in the grid which Table made of a file, for a conversion.
// Those with changing numbers for each of its rows are kept, as columns. The rest may be personal, and only their
// names are returned: that of a record, if nothing in it is used.
func Others(root *array.Value, request Request, grid *table.Grid) (kept []table.Column, dropped []string, _ error) {
	all, err := list(root)
	if err != nil {
		return nil, nil, err
	}
	signals, err := choose(all, request)
	if err != nil {
		return nil, nil, err
	}
	o := &others{grid: grid, signals: seq.Map(signals, func(s *signal) string { return s.path() })}
	o.rows = seq.Sum(seq.Map(grid.Parts, func(part table.Part) int { return part.Rows }))
	dropped, _ = o.sort(all[0])
	return o.kept, dropped, nil
}

type others struct {
	grid    *table.Grid
	rows    int
	signals []string
	kept    []table.Column
}

// sort keeps what it can of a variable. It returns the names of what it cannot, and whether any part is used.
func (o *others) sort(v *variable) (dropped []string, used bool) {
	isSignal := slices.Contains(o.signals, v.path())
	if isSignal && v.Kind != array.Record {
		return nil, true
	}
	if v.fields == nil {
		used = o.keep(v) || o.isRead(v)
	}
	for _, field := range v.fields {
		names, fieldUsed := o.sort(field)
		dropped, used = append(dropped, names...), used || fieldUsed
	}
	if !used && !isSignal && v.parent != nil {
		return []string{v.path()}, false
	}
	return dropped, true
}

// isRead reports whether a variable that does not have a number for each row is in the grid, or is its rate.
func (o *others) isRead(v *variable) bool {
	isNamed := func(name string) bool { return name == v.name || name == v.path() }
	return slices.ContainsFunc(o.grid.Columns, isNamed) || o.grid.Rate != 0 && rateName.MatchString(key(v.name))
}

// keep adds the columns of a vector or a matrix with a row for each of the grid's, unless the grid has them.
func (o *others) keep(v *variable) bool {
	const mostColumns = 128
	axis := slices.Index(v.Shape, o.rows)
	fits := axis >= 0 && len(v.Shape) <= 2 && v.Len() <= mostColumns*o.rows
	if !fits || !isNumeric(v.Value) || personName.MatchString(v.path()) {
		return false
	}
	vectors := []*array.Value{v.Value}
	if len(v.Shape) == 2 {
		vectors = seq.Map(seq.Indexes(v.Shape[1-axis]), func(i int) *array.Value { return v.Slice(1-axis, i) })
	}
	changing := func(vector *array.Value) bool {
		all, _ := changes(vector)
		return all > 0
	}
	if !slices.ContainsFunc(vectors, changing) {
		return false
	}
	for i, vector := range vectors {
		name := v.path()
		if len(vectors) > 1 {
			name += "_" + strconv.Itoa(i+1)
		}
		if len(vectors) > 1 || !o.inGrid(vector) {
			o.kept = append(o.kept, table.Column{Name: name, Number: func(row int) float64 { return numberAt(vector, row) }})
		}
	}
	return true
}

// numberAt returns NaN for a cell that is no number.
func numberAt(vector *array.Value, row int) float64 {
	if value, ok := number(vector.At(row)); ok && !math.IsInf(value, 0) {
		return value
	}
	return math.NaN()
}

// inGrid reports whether some column of the grid equals a vector.
func (o *others) inGrid(vector *array.Value) bool {
	return slices.ContainsFunc(seq.Indexes(len(o.grid.Columns)), func(column int) bool {
		at := 0
		for _, part := range o.grid.Parts {
			for row := range part.Rows {
				value, text := part.Cell(row, column)
				cell := vector.At(at + row)
				if text != cell.Text || cmp.Compare(value, cell.Number) != 0 { // That takes NaN as equal to itself.
					return false
				}
			}
			at += part.Rows
		}
		return true
	})
}
