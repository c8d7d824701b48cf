// Package events turns labels that are given as events into a label for each row of a signal.
// An event is a mark in a column of the signal, or a cue or an interval in a list beside it.
package events

import (
	"cmp"
	"slices"

	"myobench/datasets/internal/table"
)

// Event is the rows from Start up to End. An empty Label leaves them unmarked.
type Event struct {
	Start, End int
	Label      string
}

// Lay returns the label of each row, and the rows at which a trial starts, in order.
// Where events of different labels overlap, the rows are unmarked and clash is true.
func Lay(list []Event) (labels table.Runs, starts []int, clash bool) {
	type edge struct {
		row, step int
		label     string
	}
	var edges []edge
	for _, e := range list {
		if e.Label != "" && e.End > e.Start {
			edges = append(edges, edge{e.Start, 1, e.Label}, edge{e.End, -1, e.Label})
			starts = append(starts, e.Start)
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(a.row-b.row, a.step-b.step) })
	open := map[string]int{}
	for _, e := range edges {
		open[e.label] += e.step
		if open[e.label] == 0 {
			delete(open, e.label)
		}
		labels.Set(e.row, "")
		if len(open) > 1 {
			clash = clash || e.step > 0
			continue
		}
		for label := range open {
			labels.Set(e.row, label)
		}
	}
	slices.Sort(starts)
	return labels, starts, clash
}
