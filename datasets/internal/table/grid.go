package table

import (
	"context"
	"fmt"
	"math"

	"myobench/internal/text/charset"
)

// Grid is a table whose cells are already in memory. Each of its parts is a trial, unless it continues one.
type Grid struct {
	Columns []string
	Parts   []Part
	// Numbered says that the names of the channels were made up, and are not the file's.
	Numbered bool
	// Rate, Remarks and LabelHint are as in Rows.
	Rate      float64
	Remarks   []string
	LabelHint string
}

// Part is some consecutive rows of a Grid.
type Part struct {
	Rows      int
	Continues bool
	// Cell returns a number, or else NaN and a text, which is empty if the cell is.
	Cell func(row, column int) (number float64, text string)
}

// Cells counts the cells of all parts.
func (g *Grid) Cells() (count int) {
	for _, part := range g.Parts {
		count += part.Rows * len(g.Columns)
	}
	return count
}

// Names implements Table.
func (g *Grid) Names() []string { return g.Columns }

// Number implements Table.
func (g *Grid) Number(cell string) (float64, bool) { return parseNumber([]byte(cell), 0) }

// gridText returns a cell as a CSV file would hold it, and whether its code page had to be guessed.
func gridText(number float64, text string) (_ string, guessed bool) {
	if !math.IsNaN(number) {
		return string(formatNumber(nil, number, 64)), false
	}
	return charset.Text(trim([]byte(text)))
}

// Preview implements Table.
func (g *Grid) Preview() [][]string { return g.first(previewRows) }

func (g *Grid) first(count int) (rows [][]string) {
	for _, part := range g.Parts {
		for row := range min(part.Rows, count-len(rows)) {
			cells := make([]string, len(g.Columns))
			for column := range cells {
				cells[column], _ = gridText(part.Cell(row, column))
			}
			rows = append(rows, cells)
		}
	}
	return rows
}

// Read implements Table.
func (g *Grid) Read(ctx context.Context, plan Plan, rows *Rows) error {
	rows.reset(plan)
	rows.Rate, rows.Remarks, rows.LabelHint = g.Rate, g.Remarks, g.LabelHint
	if g.Cells() > MaxValues {
		return errTooLarge
	}
	rows.Signal = roomFor(rows.Signal, g.Cells()/len(g.Columns)*len(plan.Signal))
	r := &gridReader{names: g.Columns, plan: plan, rows: rows, frame: make([]float64, len(plan.Signal)), last: make([]gridCell, len(plan.Text))}
	r.others = findOtherRows(g, plan)
	for i, part := range g.Parts {
		if i > 0 && !part.Continues {
			rows.Restarts, rows.InTrials = append(rows.Restarts, rows.Count), true
		}
		for row := range part.Rows {
			if r.add(part, row); row%4096 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

// gridCell is a cell in a form that can be compared, which NaN cannot.
type gridCell struct {
	bits uint64
	text string
}

type gridReader struct {
	names []string
	plan  Plan
	rows  *Rows
	frame []float64
	// seen counts the rows so far, of any kind.
	seen int
	// last holds the cells of the text columns in the last sound row.
	last   []gridCell
	days   calendar
	others otherRows
}

// add appends a row, or records that it is damaged.
func (r *gridReader) add(part Part, row int) {
	rows := r.rows
	r.seen++
	var time float64
	var ok bool
	for channel, column := range r.plan.Signal {
		if r.frame[channel], ok = r.number(part, row, column); !ok {
			return
		}
	}
	if r.plan.Time >= 0 {
		if time, ok = r.number(part, row, r.plan.Time); !ok {
			return
		}
	}
	for i, column := range r.plan.Text {
		number, text := part.Cell(row, column)
		if cell := (gridCell{math.Float64bits(number), text}); cell != r.last[i] || rows.Count == 0 {
			value, guessed := gridText(number, text)
			if r.last[i] = cell; guessed && rows.Guessed == "" {
				rows.Guessed = value
			}
			rows.Text[i].Set(rows.Count, value)
		}
	}
	rows.add(&r.plan, time, r.frame)
}

// number reads a channel or the time, which may be written as text. If it cannot, it records the row as damaged.
func (r *gridReader) number(part Part, row, column int) (float64, bool) {
	value, text := part.Cell(row, column)
	ok := true
	if text != "" {
		cell := trim([]byte(text))
		if value, ok = parseNumber(cell, 0); !ok && column == r.plan.Time {
			value, ok = r.days.seconds(cell)
			r.rows.Dated = r.rows.Dated || ok
		}
	}
	if ok && isSample(value) {
		return value, true
	}
	cell := func(column int) string {
		text, _ := gridText(part.Cell(row, column))
		return text
	}
	if !r.others.passOver(r.rows, cell) {
		r.rows.skip(r.seen, func() string { return fmt.Sprintf("%s holds no number", Describe(r.names, column)) })
	}
	return value, false
}
