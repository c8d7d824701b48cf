package array

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"myobench/internal/seq"
)

// manyKeys is the count above which an object with numbers for names is a list,
// as pandas writes rows and columns.
const manyKeys = 10

// numberedList gathers the members of such an object, which belong in the order of their numbers.
// Some writers sort "10" before "2".
type numberedList struct {
	list
	// keys holds the number of each item.
	keys []float64
}

func isNumber(name string) bool {
	return strings.Trim(strings.Replace(name, ".", "", 1), "0123456789") == ""
}

func keyOf(name string) float64 {
	key, _ := strconv.ParseFloat(name, 64) // It is digits, and perhaps a point.
	return key
}

// ascending returns the indexes of the keys, from that of the least on.
func ascending(keys []float64) []int {
	order := seq.Indexes(len(keys))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	return order
}

// asNumberedList takes over the members of a record. It returns nil unless they are many, and all numbered.
func asNumberedList(record *Value, m *meter) *numberedList {
	isWord := func(name string) bool { return !isNumber(name) }
	if len(record.Names) <= manyKeys || slices.ContainsFunc(record.Names, isWord) {
		return nil
	}
	l := &numberedList{list: list{meter: m}}
	for _, i := range ascending(seq.Map(record.Names, keyOf)) {
		l.addMember(record.Names[i], record.Items[i])
	}
	return l
}

func (l *numberedList) addMember(name string, item *Value) {
	l.meter.release(len(name))
	l.meter.take(numberBytes)
	l.keys = append(l.keys, keyOf(name))
	l.add(item)
}

// repeats reports whether two members have the same number.
func (l *numberedList) repeats() bool {
	sorted := slices.Clone(l.keys)
	slices.Sort(sorted)
	return len(slices.Compact(sorted)) < len(l.keys)
}

// sorted finishes the list. It returns nil once the meter has refused.
func (l *numberedList) sorted() *Value {
	v := l.value(l.count)
	if v == nil {
		return nil
	}
	if !slices.IsSorted(l.keys) {
		v = reorder(v, ascending(l.keys))
		slices.Sort(l.keys)
	}
	// Seconds or dates, and not row numbers.
	isTime := func(key float64) bool { return key != math.Trunc(key) || key > 1e9 }
	if keys := l.keys; slices.ContainsFunc(keys, isTime) {
		v.index = newArray([]int{len(keys)}, false, func(at int) Cell { return Cell{Number: keys[at]} })
		v.addIndex(v.index)
	}
	return v
}

// indexName is a spelling of the time that yields to the usual ones.
const indexName = "sample_time"

// addIndex gives a record of columns the times of their rows as one more. The index may be nil.
func (v *Value) addIndex(index *Value) {
	if index != nil && v.Kind == Record && v.Field(indexName) == nil {
		v.Names, v.Items = append(v.Names, indexName), append(v.Items, index)
	}
}

// reorder returns a finished list in which item i is the former item order[i]. It shares the cells.
func reorder(v *Value, order []int) *Value {
	switch {
	case v.Kind == Record:
		fields := seq.Map(v.Items, func(field *Value) *Value { return reorder(field, order) })
		return &Value{Kind: Record, Names: v.Names, Items: fields}
	case len(v.Shape) == 0 || v.Shape[0] != len(order): // A stray among records is no field of theirs.
		return v
	case v.Kind == List:
		return &Value{Kind: List, Shape: v.Shape, Items: seq.Map(order, func(i int) *Value { return v.Items[i] })}
	}
	width := v.Len() / len(order)
	return newArray(v.Shape, false, func(at int) Cell { return v.At(order[at/width]*width + at%width) })
}
