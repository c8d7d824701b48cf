package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"myobench/internal/text/charset"
	"myobench/internal/text/safetext"
)

// What a column is read into, besides a channel, which is its index from 0.
const (
	intoNothing = -1
	intoTime    = -2
)

// parser turns lines into rows. Plain rows take the quick path; it leaves every doubt to the careful one.
type parser struct {
	*textTable
	plan Plan
	rows *Rows
	into []int
	// needed is how many cells a row must have to hold all its numbers.
	needed int
	others otherRows

	time  float64
	frame []float64
	cells [][]byte
	// texts holds the last cell of each text column.
	texts [][]byte
	// tail is the last row after its first column, if the time alone is read from that one.
	tail     []byte
	timeLed  bool
	wasShort bool
	calendar calendar
}

func newParser(t *textTable, plan Plan, rows *Rows) *parser {
	p := &parser{
		textTable: t, plan: plan, rows: rows, into: slices.Repeat([]int{intoNothing}, t.width), needed: plan.Time + 1,
		frame: make([]float64, len(plan.Signal)), cells: make([][]byte, t.width), texts: make([][]byte, len(plan.Text)),
		timeLed: plan.Time == 0 && !slices.Contains(plan.Text, 0), others: findOtherRows(t, plan),
	}
	for channel, column := range plan.Signal {
		p.into[column], p.needed = channel, max(p.needed, column+1)
	}
	if plan.Time >= 0 {
		p.into[plan.Time] = intoTime
	}
	return p
}

// quick adds a row that has no quotes, no padding around numbers, and every cell.
func (p *parser) quick(line []byte) bool {
	cells, separator, at, tail := p.cells[:len(p.into)], p.separator, 0, 0
	for column, into := range p.into {
		var value float64
		var end int
		if into == intoNothing {
			end = p.scanText(line, at)
		} else {
			value, end = scanNumber(line, at, p.point)
		}
		if end < 0 || (end == len(line)) != (column == len(p.into)-1) || end < len(line) && line[end] != separator {
			p.tail = p.tail[:0]
			return false
		}
		if into >= 0 {
			p.frame[into] = value
		} else if into == intoTime {
			p.time = value
			// A polled stream repeats most rows but for their time.
			if p.timeLed && len(p.tail) > 0 && bytes.Equal(line[end:], p.tail) {
				p.rows.add(&p.plan, value, p.frame)
				return true
			}
			tail = end
		}
		cells[column], at = line[at:end], end+1
	}
	if p.rows.Dated {
		return false
	}
	if p.timeLed {
		p.tail = append(p.tail[:0], line[tail:]...)
	}
	p.wasShort = false
	p.commit(cells)
	return true
}

// scanText returns the end of an unquoted cell, or -1.
func (p *parser) scanText(line []byte, at int) int {
	end := at
	for ; end < len(line) && line[end] != p.separator; end++ {
		if line[end] == '"' || line[end] == '\t' {
			return -1
		}
	}
	if end == at && p.separator == blanks || at == 0 && end > 0 && (line[0] == '#' || line[0] == '%' || line[0] == '/') && p.isComment(line) {
		return -1
	}
	return end
}

// isComment spares a row whose first cell is a label such as #1.
func (p *parser) isComment(line []byte) bool {
	text, comment := cutComment(line)
	return comment && (!slices.Contains(p.plan.Text, 0) || len(text) == 0 || text[0] == ' ')
}

func (p *parser) commit(cells [][]byte) {
	for i, column := range p.plan.Text {
		if cell := cells[column]; !bytes.Equal(cell, p.texts[i]) {
			p.texts[i] = append(p.texts[i][:0], cell...)
			text, guessed := charset.Text(trim(cell))
			if guessed && p.rows.Guessed == "" {
				p.rows.Guessed = text
			}
			p.rows.Text[i].Set(p.rows.Count, unguard(text))
		}
	}
	p.rows.add(&p.plan, p.time, p.frame)
}

// unguard removes the apostrophe that keeps a spreadsheet from running text as a formula.
func unguard(text string) string {
	if len(text) > 1 && text[0] == '\'' && guard(text[1:]) == text {
		return text[1:]
	}
	return text
}

// guard is safetext.CSV, made reversible for text that already starts with apostrophes.
func guard(text string) string {
	bare := text
	for len(bare) > 0 && bare[0] == '\'' {
		bare = bare[1:]
	}
	if safetext.CSV(bare) != bare {
		return "'" + text
	}
	return text
}

// totals matches the first cell of the row that a spreadsheet adds below a table.
var totals = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|average|mean):?$`)

// careful adds a row, passes over a line that is not one, or records the damage.
func (p *parser) careful(line []byte) {
	p.tail = p.tail[:0]
	if len(trim(line)) == 0 || p.isComment(line) {
		return
	}
	number := p.lines.number
	cells, open := split(p.cells, line, p.separator)
	extraLines := 0
	if open {
		cells, extraLines = p.joinQuoted(line, cells)
	}
	filled := withoutEmptyTail(cells)
	if len(filled) == 0 {
		return
	}
	if slices.EqualFunc(filled, p.header, bytes.Equal) {
		p.rows.Restarts = append(p.rows.Restarts, p.rows.Count)
		return
	}
	short := len(cells) < p.width
	fault := p.shapeFault(cells, open && extraLines == 0)
	if fault == nil {
		fault = p.readNumbers(cells)
	}
	if fault == nil && p.lines.atEnd() && totals.Match(cells[0]) {
		fault = func() string { return "it is a row of totals" }
	}
	if fault != nil {
		cell := func(column int) string {
			if column >= len(cells) {
				return ""
			}
			return string(cells[column])
		}
		if _, comment := cutComment(line); !comment && !p.others.passOver(p.rows, cell) {
			p.rows.skip(number, fault)
		}
		return
	}
	for len(cells) < p.width {
		cells = append(cells, nil)
	}
	p.wasShort = short
	p.commit(cells)
	for range extraLines {
		p.lines.next()
	}
}

// joinQuoted continues a cell that holds line breaks, if that makes a whole row.
func (p *parser) joinQuoted(line []byte, cells [][]byte) (_ [][]byte, extraLines int) {
	joined := slices.Clone(line)
	for i, next := range p.lines.peek(16, lookahead/2) {
		if own, _ := split(nil, next, p.separator); len(own) == p.width && countNumbers(own) >= p.numbers {
			break // A stray quote must not swallow a sound row.
		}
		joined = append(append(joined, '\n'), next...)
		if whole, open := split(nil, joined, p.separator); !open && len(whole) == p.width {
			return whole, i + 1
		}
	}
	return cells, 0
}

// shapeFault describes a row with the wrong cells, lazily, because only the first few faults are shown.
func (p *parser) shapeFault(cells [][]byte, open bool) func() string {
	count := len(cells)
	switch {
	case open:
		return func() string { return "a quotation is not closed" }
	case p.lines.unfinished && p.isCutOff(cells):
		return func() string { return "the last row is cut off" }
	case len(withoutEmptyTail(cells)) > p.width, count < p.needed, count < p.width && !p.omitsEmptyCells(count):
		return func() string { return fmt.Sprintf("%d cells where %d are expected", count, p.width) }
	}
	return nil
}

// omitsEmptyCells tells a stretch of rows written without their empty last cells from one row that lost a cell.
func (p *parser) omitsEmptyCells(count int) bool {
	if p.wasShort {
		return true
	}
	for _, line := range p.lines.peek(2, lookahead/2) {
		if next, _ := split(nil, line, p.separator); len(withoutEmptyTail(next)) > 0 {
			return len(next) == count
		}
	}
	return false
}

// isCutOff reports whether the last row of a file stops short, or part of the way through the label above it.
func (p *parser) isCutOff(cells [][]byte) bool {
	last := len(cells) - 1
	if i := slices.Index(p.plan.Text, last); i >= 0 && p.into[last] == intoNothing {
		if above := trim(p.texts[i]); len(cells[last]) < len(above) && bytes.HasPrefix(above, cells[last]) {
			return true
		}
	}
	return len(cells) < p.width && (!p.wasShort || len(cells) < p.needed)
}

func (p *parser) readNumbers(cells [][]byte) func() string {
	for channel, column := range p.plan.Signal {
		value, ok := parseNumber(cells[column], p.group)
		if !ok || !isSample(value) {
			return p.cellFault(cells, column, "a number")
		}
		p.frame[channel] = value
	}
	if p.plan.Time < 0 {
		return nil
	}
	cell, ok := cells[p.plan.Time], false
	if !p.rows.Dated {
		p.time, ok = parseNumber(cell, p.group)
	}
	if !ok && (p.rows.Dated || p.rows.Count == 0) {
		if p.time, ok = p.calendar.seconds(cell); ok {
			p.rows.Dated = true
		}
	}
	if !ok || !isSample(p.time) {
		return p.cellFault(cells, p.plan.Time, "a time")
	}
	return nil
}

func (p *parser) cellFault(cells [][]byte, column int, want string) func() string {
	return func() string {
		return fmt.Sprintf("%.24q in %s is not %s", cells[column], Describe(p.names, column), want)
	}
}
