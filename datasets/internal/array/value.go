// Package array reads files of named variables into one kind of tree: MATLAB level 5, NumPy's .npy
// and .npz, and JSON. It knows nothing of what the variables mean, and its errors never quote their values.
package array

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"myobench/internal/file/npy"
	"myobench/internal/seq"
)

// Kind tells what a Value is.
type Kind int

// A list of like things is stored in the plainest kind that fits. A list of numbers or words is an
// Array, and so is a list of equally long vectors. A list of records is one Record whose fields are lists.
const (
	// Array holds cells. With no axes it is a single cell.
	Array Kind = iota
	// List holds Items, one row after another.
	List
	// Record holds Items that have Names.
	Record
	// Opaque is something that cannot be read.
	Opaque
)

// Cell is a number or a text. Number is NaN for a text, and a missing value is neither.
type Cell struct {
	Number float64
	Text   string
}

var missing = Cell{Number: math.NaN()}

func text(s string) Cell { return Cell{math.NaN(), s} }

// IsMissing reports whether the cell is null, NaN or empty.
func (c Cell) IsMissing() bool { return math.IsNaN(c.Number) && c.Text == "" }

// String returns the cell as a CSV file would hold it.
func (c Cell) String() string {
	if math.IsNaN(c.Number) {
		return c.Text
	}
	return strconv.FormatFloat(c.Number, 'f', -1, 64)
}

// Value is a variable, or a part of one.
type Value struct {
	Kind Kind
	// Shape is the size of each axis of an Array or a List.
	Shape []int
	Items []*Value
	Names []string
	// Problem says what an Opaque value is, and how to save it so that it can be read.
	Problem string
	// In the root of a file, Remark warns of how it was put together, and Damage tells what had to be left out.
	Remark, Damage string
	// index holds the times of a list's items, if the file has them as names.
	index *Value

	// An Array is a view: cell reads the store at offset, plus the strides of an index.
	cell    func(at int) Cell
	strides []int
	offset  int
}

func newArray(shape []int, fortranOrder bool, cell func(at int) Cell) *Value {
	return &Value{Shape: shape, strides: npy.Strides(shape, fortranOrder), cell: cell}
}

func scalar(c Cell) *Value { return &Value{cell: func(int) Cell { return c }} }

// Len returns the number of cells in an Array, or of items in a List.
func (v *Value) Len() int {
	count, _ := npy.Count(v.Shape) // The readers have checked it.
	return count
}

// At returns cell i of an Array, counting one row after another.
func (v *Value) At(i int) Cell { return v.cell(v.offset + npy.Offset(v.Shape, v.strides, i)) }

// Cell returns a cell of an Array with two axes.
func (v *Value) Cell(row, column int) Cell {
	return v.cell(v.offset + row*v.strides[0] + column*v.strides[1])
}

// Slice returns the part of an Array at one index of an axis. It shares the cells.
func (v *Value) Slice(axis, index int) *Value {
	without := func(sizes []int) []int { return slices.Concat(sizes[:axis], sizes[axis+1:]) }
	return &Value{Shape: without(v.Shape), strides: without(v.strides), offset: v.offset + index*v.strides[axis], cell: v.cell}
}

// From returns an Array without its first rows. It shares the cells.
func (v *Value) From(row int) *Value {
	return &Value{Shape: slices.Concat([]int{v.Shape[0] - row}, v.Shape[1:]), strides: v.strides, offset: v.offset + row*v.strides[0], cell: v.cell}
}

// Transpose swaps the axes of an Array that has two. It shares the cells.
func (v *Value) Transpose() *Value {
	return &Value{Shape: []int{v.Shape[1], v.Shape[0]}, strides: []int{v.strides[1], v.strides[0]}, offset: v.offset, cell: v.cell}
}

// IsColumnMajor reports whether the first axis of an Array changes fastest in the file, as in MATLAB.
func (v *Value) IsColumnMajor() bool { return slices.IsSorted(v.strides) }

// Squeeze returns an Array without its axes of size 1, so that a row and a column are both vectors.
func (v *Value) Squeeze() *Value {
	if axis := slices.Index(v.Shape, 1); axis >= 0 && v.Kind == Array {
		return v.Slice(axis, 0).Squeeze()
	}
	return v
}

// Join returns the matrix whose columns are the given Arrays, which have the same Len.
func Join(columns []*Value) *Value {
	width := len(columns)
	return newArray([]int{columns[0].Len(), width}, false, func(at int) Cell { return columns[at%width].At(at / width) })
}

// Field returns the value at a path of names inside nested Records, or nil.
func (v *Value) Field(path ...string) *Value {
	for _, name := range path {
		i := slices.Index(v.Names, name)
		if i < 0 {
			return nil
		}
		v = v.Items[i]
	}
	return v
}

// Size words a shape, as in "200 x 8".
func Size(shape ...int) string {
	var sizes []string
	for _, size := range shape {
		sizes = append(sizes, strconv.Itoa(size))
	}
	return strings.Join(sizes, " x ")
}

// FromOneHot returns the column of the 1 in each row, counting from 0, if v is a matrix with one 1 in each row and otherwise 0.
// Any other value is returned as it is.
func (v *Value) FromOneHot() *Value {
	if v.Kind != Array || len(v.Shape) != 2 || v.Len() == 0 {
		return v
	}
	hot := func(row int) Cell {
		found := missing
		for column := range v.Shape[1] {
			if value := v.Cell(row, column).Number; value == 1 && found.IsMissing() {
				found = Cell{Number: float64(column)}
			} else if value != 0 {
				return missing
			}
		}
		return found
	}
	for row := range v.Shape[0] {
		if hot(row).IsMissing() {
			return v
		}
	}
	return newArray(v.Shape[:1], false, hot)
}

// tupleAsRecord names the items of a short list that mixes single values with others, as [time, [samples]] does.
// A list of such tuples then has a variable for each place: item1, item2 and so on.
func tupleAsRecord(v *Value) *Value {
	const mostItems = 8
	isSingle := func(item *Value) bool { return item.Kind == Array && len(item.Shape) == 0 && !item.At(0).IsMissing() }
	if v.Kind != List || len(v.Items) > mostItems {
		return v
	}
	if singles := len(seq.Filter(v.Items, isSingle)); singles == 0 || singles == len(v.Items) {
		return v
	}
	record := &Value{Kind: Record, Items: v.Items}
	for i := range v.Items {
		record.Names = append(record.Names, "item"+strconv.Itoa(i+1))
	}
	return record
}
