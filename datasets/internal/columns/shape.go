package columns

import (
	"math"
	"slices"

	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// shape is what the first values of a column look like.
type shape int

const (
	empty    shape = iota
	words          // mostly not numbers
	dates          // times of day
	counting       // row numbers
	rising         // timestamps
	steady         // whole numbers that seldom change: a label, or a dead channel
	varying
)

func (f *finder) shapeOf(column int) shape {
	var values []float64
	filled, clocks := 0, 0
	for _, row := range f.preview() {
		if value, ok := f.table.Number(row[column]); ok {
			values = append(values, value)
		} else if table.IsDateTime(row[column]) {
			clocks++
		}
		if row[column] != "" {
			filled++
		}
	}
	switch {
	case filled == 0:
		return empty
	case 2*clocks > filled:
		return dates
	case 2*len(values) <= filled:
		return words
	}
	return numberShape(values)
}

func numberShape(values []float64) shape {
	var ups, downs, ones int
	whole := true
	for i := 1; i < len(values); i++ {
		switch step := values[i] - values[i-1]; {
		case step == 1:
			ups, ones = ups+1, ones+1
		case step > 0:
			ups++
		case step < 0:
			downs++
		}
		whole = whole && values[i] == math.Trunc(values[i])
	}
	switch n := len(values); {
	case n > 2 && ones >= n-1-n/50 && values[0] <= 1 && values[0] >= 0:
		return counting
	case n > 2 && downs <= n/50 && (10*ups > n && ups > 2 || values[0] > 1e6):
		return rising
	case n > 2 && slices.Min(values) > 1e9 && values[n-1] > values[0]: // Dates, of rows that arrive out of order.
		return rising
	case whole && 10*(ups+downs) <= n:
		return steady
	}
	return varying
}

func (f *finder) withShape(columns []int, wanted ...shape) []int {
	return seq.Filter(columns, func(column int) bool { return !f.Uses(column) && slices.Contains(wanted, f.shapes[column]) })
}

// values returns the numbers in the first rows of a column.
func (f *finder) values(column int) (values []float64) {
	for _, row := range f.preview() {
		if value, ok := f.table.Number(row[column]); ok {
			values = append(values, value)
		}
	}
	return values
}

func (f *finder) isWhole(column int) bool {
	return !slices.ContainsFunc(f.values(column), func(value float64) bool { return value != math.Trunc(value) })
}

// firstWord returns the first cell of a column that is neither empty nor a number.
func (f *finder) firstWord(column int) string {
	for _, row := range f.rows {
		if _, isNumber := f.table.Number(row[column]); !isNumber && row[column] != "" {
			return row[column]
		}
	}
	return ""
}
