package events

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// Marks returns the stretches of a column of so many rows that are not idle: empty, 0 or false.
// In a column without such cells, a value that fills nine tenths of it is idle.
func Marks(column table.Runs, rows int) []Event {
	var all []Event
	filled, idle := map[string]int{}, rows
	for i, run := range column {
		end := rows
		if i+1 < len(column) {
			end = min(rows, column[i+1].Row)
		}
		if end > run.Row && run.Value != "" && run.Value != "0" && !strings.EqualFold(run.Value, "false") {
			all = append(all, Event{run.Row, end, run.Value})
			filled[run.Value] += end - run.Row
			idle -= end - run.Row
		}
	}
	return seq.Filter(all, func(mark Event) bool { return idle > 0 || 10*filled[mark.Label] < 9*rows })
}

// AreInstants reports whether the marks of a column of so many rows are rare single samples, which cannot be trials.
func AreInstants(marks []Event, rows int) bool {
	const rowsEach = 20
	isLonger := func(mark Event) bool { return mark.End > mark.Start+1 }
	return len(marks) > 0 && rowsEach*len(marks) <= rows && !slices.ContainsFunc(marks, isLonger)
}

// AreAlike reports whether the events all have one label.
func AreAlike(list []Event) bool {
	return !slices.ContainsFunc(list, func(e Event) bool { return e.Label != list[0].Label })
}

// Trials makes a trial of each mark in a column. No trial goes past one of the breaks, which are rows in order;
// the last is the number of rows. The rate is in rows a second. It also returns what the user should know.
func (s Spec) Trials(marks []Event, breaks []int, rate float64) (trials []Event, remarks []string, _ error) {
	const rowsEach = 4
	rows := breaks[len(breaks)-1]
	if rowsEach*len(marks) > rows {
		return nil, nil, errors.New("changes in most rows, so it holds no rare marks: name another column")
	}
	held := s.hold == whileHeld
	if s.hold == "" && arePulses(marks, rows, rate) {
		held = true
		remarks = append(remarks, "the marks are long, so each trial lasts as long as its mark; "+
			s.with(s.Column, "for="+untilNext)+" makes it last until the next")
	}
	trials = slices.Clone(marks)
	for i := range trials {
		trial := &trials[i]
		trial.Label = s.class(i, trial.Label)
		if held {
			continue
		}
		next, _ := slices.BinarySearch(breaks, trial.Start+1)
		trial.End = breaks[next]
		if i+1 < len(marks) {
			trial.End = min(trial.End, marks[i+1].Start)
		}
		if s.length > 0 {
			trial.End = int(min(float64(trial.End), float64(trial.Start)+s.length*rate/1000+0.5))
		}
	}
	return trials, append(remarks, s.miscount(len(marks))...), nil
}

// arePulses tells marks that are held through a gesture from those that only start it.
func arePulses(marks []Event, rows int, rate float64) bool {
	length := seq.Median(seq.Map(marks, func(mark Event) int { return mark.End - mark.Start }))
	return length > 1 && (float64(length) >= rate/2 || 5*length*len(marks) >= rows)
}

// CountingHint says how to give classes to so many marks in a column that are all alike.
func CountingHint(column string, marks int) string {
	every, each := 1, "each mark"
	if marks > 2 && marks%2 == 0 {
		every, each = 2, "every 2 marks"
	}
	classes := min(marks/every, 3)
	for marks/every%classes != 0 {
		classes++
	}
	flag := Spec{every: every}.with(column, fmt.Sprint("classes=", classes))
	return fmt.Sprintf("the marks are all alike, and so one class; if they are several gestures in a fixed order, "+
		"say which: %s makes %s the next of %d gestures", flag, each, classes)
}
