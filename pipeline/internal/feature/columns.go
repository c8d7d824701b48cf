package feature

import (
	"slices"

	"myobench/internal/seq"
)

// Column names one value of a row.
type Column struct {
	// Feature is the feature's canonical spelling. One with several values a channel numbers them: ar1, ar2.
	Feature string
	// A and B are channels, from 0, with A <= B. B is -1 unless the value belongs to a pair.
	A, B int
}

// Permutation tells how a row changes when channels change places. If channel c of a new signal is
// channel channelMap[c] of the old one, then column i of its row is column Permutation[i] of the old row.
func Permutation(columns []Column, channelMap []int) []int {
	place := make(map[Column]int, len(columns))
	for i, column := range columns {
		place[column] = i
	}
	order := make([]int, len(columns))
	for i, column := range columns {
		if column.B >= 0 {
			a, b := channelMap[column.A], channelMap[column.B]
			column.A, column.B = min(a, b), max(a, b)
		} else if column.A >= 0 {
			column.A = channelMap[column.A]
		}
		order[i] = place[column]
	}
	return order
}

// Block lists the columns that belong to the given channels alone, which ascend from 0. Unless the set is Mixing, they
// hold, in order, the row of a signal that has only those channels.
func Block(columns []Column, channels []int) []int {
	return seq.Filter(seq.Indexes(len(columns)), func(i int) bool {
		c := columns[i]
		return slices.Contains(channels, c.A) && (c.B < 0 || slices.Contains(channels, c.B))
	})
}
