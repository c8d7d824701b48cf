package table

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"myobench/internal/text/charset"
)

// sniffedLines is how far into a file its first rows are looked for.
const sniffedLines = 1000

// TransposeHint ends a message about a table that is far wider than it is long.
const TransposeHint = "if each row is a channel, give --transpose"

type textTable struct {
	dialect
	lines *lines
	names []string
	// header is the line of names as it was written, to recognise it if it comes again.
	header [][]byte
	// preamble is the text above the first row.
	preamble string
	// tags is nil unless the rows say which sensor they are from. remarks tell of columns that are not read.
	tags    *tags
	remarks []string
}

// OpenText reads the start of delimited text, to learn its dialect and header.
// The declared encoding may be nil, and yields to a byte-order mark.
func OpenText(source io.Reader, declared encoding.Encoding) (Table, error) {
	decoded, err := Decode(source, declared)
	if err != nil {
		return nil, err
	}
	t := &textTable{lines: newLines(decoded)}
	if err := t.readHeader(); err != nil {
		t.lines.release()
		return nil, err
	}
	return t, nil
}

func (t *textTable) readHeader() error {
	head := t.lines.peek(sniffedLines, MaxLineBytes)
	if len(head) == 0 {
		t.lines.next() // To learn why.
	}
	if t.lines.err != nil && len(head) == 0 && !t.lines.ended {
		return fmt.Errorf("%w; %s", t.lines.err, TransposeHint)
	} else if t.lines.err != nil {
		return t.lines.err
	}
	head = t.simplify(head)
	if t.width > MaxColumns {
		return fmt.Errorf("has more than %d columns: a recording has one sample on each line; %s", MaxColumns, TransposeHint)
	}
	header, start := t.findHeader(head)
	if prose := t.separator == blanks && 2*t.numbers < t.width; prose || t.width == 0 || start == len(head) {
		return t.whyNoRows(len(head))
	}
	t.preamble = strings.ReplaceAll(string(bytes.Join(head[:start], []byte("\n"))), "\u00a0", " ")
	for _, cell := range withoutEmptyTail(header) {
		name, _ := charset.Text(cell)
		t.names, t.header = append(t.names, unguard(name)), append(t.header, slices.Clone(cell))
	}
	for range start {
		t.lines.next()
	}
	if header == nil {
		t.names = statedNames(t.preamble, t.numbers)
	}
	if t.tags != nil { // The header may be as wide as the longest kind of row.
		t.names = t.names[:min(len(t.names), t.width)]
	}
	if len(header) == t.width-1 && t.hasRowNames() {
		t.names = slices.Insert(t.names, 0, "")
	}
	t.width = min(max(t.width, len(t.names)), MaxColumns)
	t.names = append(t.names, make([]string, t.width)...)[:t.width]
	return nil
}

// simplify rewrites the lines until they are one plain table, and learns its dialect. It returns their new head.
func (t *textTable) simplify(head [][]byte) [][]byte {
	readFrom := func(simpler *lines) {
		t.lines, head = simpler, simpler.peek(sniffedLines, MaxLineBytes)
		t.dialect = sniff(head)
	}
	if lists := findLists(head); lists != nil {
		readFrom(lists.flattened(t.lines))
	} else {
		t.dialect = sniff(head)
	}
	t.tags = t.findTags(head)
	if t.tags != nil {
		readFrom(t.tags.selected(t.lines))
	}
	if width, separator := t.findAside(head), t.separator; width > 0 {
		readFrom(t.lines.rewritten(func(line []byte) []byte { return firstCells(line, separator, width) }))
		t.remarks = []string{fmt.Sprintf("the small table to the right of the empty column %d is not read", width+1)}
	}
	return head
}

// whyNoRows looks below the lines that were sniffed, to tell prose from a recording that starts too far down.
func (t *textTable) whyNoRows(sniffed int) error {
	rows := 0
	for line, ok := t.lines.next(); ok && t.lines.number <= 100*sniffedLines; line, ok = t.lines.next() {
		if rows++; !isMostlyNumbers(line) {
			rows = 0
		}
		if rows == 20 && t.lines.number > sniffed {
			return fmt.Errorf("its rows start at line %d, past the limit of %d lines (or %d KiB) above the header: delete the lines above it", t.lines.number-rows+1, sniffedLines, MaxLineBytes>>10)
		}
	}
	return ErrNoNumbers
}

func isMostlyNumbers(line []byte) bool {
	cells := bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;|\t\" ", r) })
	return len(cells) >= 4 && 3*countNumbers(cells) > 2*len(cells)
}

// hasRowNames tells why a header is one name short: R names no column for its row
// numbers, and a date may be split from its time; other programs leave out the last name.
func (t *textTable) hasRowNames() bool {
	rows := t.Preview()
	rows = rows[:min(len(rows), 20)]
	for i, row := range rows {
		first, _ := t.Number(rows[0][0])
		value, _ := t.Number(row[0])
		if value != first+float64(i) && (len(row) < 2 || !IsDateTime(row[1])) {
			return false
		}
	}
	return slices.ContainsFunc(rows, func(row []string) bool { return row[len(row)-1] != "" })
}

func (t *textTable) Names() []string { return t.names }

func (t *textTable) Number(cell string) (float64, bool) { return parseNumber([]byte(cell), t.group) }

func (t *textTable) Preview() [][]string { return t.first(previewRows) }

func (t *textTable) first(count int) [][]string {
	var rows [][]string
	var cells [][]byte
	for _, line := range t.lines.peek(count, MaxLineBytes) {
		cells, _ = split(cells, line, t.separator)
		if _, comment := cutComment(line); comment || len(withoutEmptyTail(cells)) > t.width || 2*countNumbers(cells) <= t.numbers {
			continue
		}
		row := make([]string, t.width)
		for i, cell := range withoutEmptyTail(cells) {
			row[i] = string(cell)
		}
		rows = append(rows, row)
	}
	return rows
}

func (t *textTable) Read(ctx context.Context, plan Plan, rows *Rows) error {
	defer t.lines.release()
	rows.reset(plan)
	rows.Rate, rows.Remarks = statedRate(t.preamble), t.remarks
	p := newParser(t, plan, rows)
	for n := 1; ; n++ {
		line, ok := t.lines.next()
		if !ok {
			if t.tags != nil && t.tags.passed {
				rows.Remarks = append(rows.Remarks, t.tags.remark())
			}
			return t.lines.err
		}
		if t.lines.atEnd() || !p.quick(line) {
			p.careful(line)
		}
		if n%4096 == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if len(rows.Signal) > MaxValues {
				return errTooLarge
			}
		}
	}
}

// IsText reports whether a table is delimited text, whose faults are placed by line and not by row.
func IsText(t Table) bool {
	_, is := t.(*textTable)
	return is
}
