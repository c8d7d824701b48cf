// Package table reads and writes tables of samples: delimited text in the dialects that
// programs and spreadsheets save, and Parquet. It knows nothing of what columns mean.
package table

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"
)

// Limits on one table, far above real use.
const (
	MaxLineBytes = 256 << 10
	MaxColumns   = 4096
	MaxValues    = 1 << 30
)

const (
	previewRows = 200
	keptFaults  = 3
)

// ErrNoNumbers is returned for text that holds no rows of numbers, such as a read-me file.
var ErrNoNumbers = errors.New("holds no rows of numbers")

var errTooLarge = fmt.Errorf("holds more than %d values: split it into several files", MaxValues)

// Table is an opened table. Read may be called once, and not before Preview.
type Table interface {
	// Names has one entry for each column; it is empty where a column has no name.
	Names() []string
	// Preview returns the cells of the first rows.
	Preview() [][]string
	// Number reads a cell as this table spells numbers. NaN and infinities are not numbers.
	Number(cell string) (float64, bool)
	// Read replaces the content of rows, reusing its memory.
	Read(ctx context.Context, plan Plan, rows *Rows) error
}

// Glance returns the very first rows of Preview, at far less cost.
func Glance(t Table) [][]string {
	const rows = 4
	if quick, is := t.(interface{ first(count int) [][]string }); is {
		return quick.first(rows)
	}
	return t.Preview()
}

// Plan says which columns to read, counting from 0. A column may be both text and something else.
type Plan struct {
	// Time is -1 if there is no time column.
	Time         int
	Signal, Text []int
	// Exact asks for the signal in double precision too.
	Exact bool
}

// Rows holds the sound rows of a table, and an account of the damaged ones.
type Rows struct {
	Count int
	// Time is in the column's own unit; if Dated, it was written as a time of day and is in seconds.
	Time  []float64
	Dated bool
	// Signal and Exact hold one row after another.
	Signal []float32
	Exact  []float64
	// Text follows Plan.Text.
	Text []Runs
	// Skips tells where damaged rows were left out, Skipped counts them, and Faults describes the first few.
	Skips   []Skip
	Skipped int
	Faults  []Fault
	// Restarts lists the rows that follow a repeated header, or another break. InTrials says that each starts a trial too.
	Restarts []int
	InTrials bool
	// Remarks warn of what was guessed to make a table of the file. LabelHint says where labels may be, if no column holds them.
	Remarks   []string
	LabelHint string
	// Guessed is the first text that was not UTF-8 and was read as Windows-1252.
	Guessed string
	// Rate is the sampling rate that the file states, or 0.
	Rate float64
}

// Skip is a stretch of Count damaged rows that lay before Row.
type Skip struct{ Row, Count int }

// Fault is what is wrong with a line of text, or with a Parquet row. Both count from 1.
type Fault struct {
	Line   int
	Reason string
}

func (r *Rows) reset(plan Plan) {
	*r = Rows{Time: r.Time[:0], Signal: r.Signal[:0], Exact: r.Exact[:0], Text: make([]Runs, len(plan.Text))}
}

func (r *Rows) skip(line int, reason func() string) {
	if last := len(r.Skips) - 1; last >= 0 && r.Skips[last].Row == r.Count {
		r.Skips[last].Count++
	} else {
		r.Skips = append(r.Skips, Skip{r.Count, 1})
	}
	if r.Skipped++; r.Skipped <= keptFaults {
		r.Faults = append(r.Faults, Fault{line, reason()})
	}
}

// add appends the numbers of one row.
func (r *Rows) add(plan *Plan, time float64, frame []float64) {
	if plan.Time >= 0 {
		r.Time = append(roomFor(r.Time, 1), time)
	}
	if plan.Exact {
		r.Exact = append(r.Exact, frame...)
	}
	at := len(r.Signal)
	r.Signal = roomFor(r.Signal, len(frame))[:at+len(frame)]
	added := r.Signal[at:][:len(frame)]
	for c, value := range frame {
		added[c] = float32(value)
	}
	r.Count++
}

// roomFor doubles a full slice, where append would copy a large one many more times.
func roomFor[T any](values []T, n int) []T {
	if cap(values)-len(values) < n {
		return slices.Grow(values, max(n, len(values), 1024))
	}
	return values
}

// Runs is a text column stored as its changes. Rows before the first run are empty.
type Runs []Run

// Run is a value that holds from Row until the next run.
type Run struct {
	Row   int
	Value string
}

// At returns the value in a row.
func (r Runs) At(row int) string {
	if i := sort.Search(len(r), func(i int) bool { return r[i].Row > row }); i > 0 {
		return r[i-1].Value
	}
	return ""
}

// Set makes value hold from row on. Rows must not decrease from call to call.
func (r *Runs) Set(row int, value string) {
	if n := len(*r); n > 0 && (*r)[n-1].Row == row {
		*r = (*r)[:n-1]
	}
	if n := len(*r); n == 0 && value != "" || n > 0 && (*r)[n-1].Value != value {
		*r = append(*r, Run{row, value})
	}
}

// Pick returns the column for the given rows, which are in order; nil picks every row.
func (r Runs) Pick(rows []int) Runs {
	if rows == nil || len(r) == 0 {
		return r
	}
	var picked Runs
	until := 0
	for i, row := range rows {
		if row < until {
			continue
		}
		picked.Set(i, r.At(row))
		next := sort.Search(len(r), func(i int) bool { return r[i].Row > row })
		if next == len(r) {
			break
		}
		until = r[next].Row
	}
	return picked
}

// Map returns the column with change applied to each stored value.
func (r Runs) Map(change func(string) string) Runs {
	var changed Runs
	for _, run := range r {
		changed.Set(run.Row, change(run.Value))
	}
	return changed
}

// Describe names a column for a message.
func Describe(names []string, column int) string {
	if names[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return fmt.Sprintf("column %.40q", names[column])
}

// IsTrue reports whether a cell says yes.
func IsTrue(text string) bool {
	return slices.Contains([]string{"1", "1.0", "1,0", "true", "yes"}, strings.ToLower(text))
}
