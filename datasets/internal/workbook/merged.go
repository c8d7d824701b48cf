package workbook

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// fillMerged repeats the value of merged cells, such as J2:J101, down the first of their columns.
// It is not repeated across, where it is a title. Empty lines stay empty.
func (w *Workbook) fillMerged(lines [][]byte, merged string) error {
	from, to, _ := strings.Cut(merged, ":")
	column, first, last := columnOf(from, 1), rowOf(from), min(rowOf(to), len(lines))
	if first < 1 || first >= last {
		return nil
	}
	start, end := cellBounds(lines[first-1], column)
	value := lines[first-1][start:end]
	for row := first; row < last; row++ {
		if err := w.budget(1 + len(lines[row]) + len(value)); err != nil {
			return err
		}
		if start, end := cellBounds(lines[row], column); len(lines[row]) > 0 {
			lines[row] = slices.Concat(lines[row][:start], value, lines[row][end:])
		}
	}
	return nil
}

// rowOf reads the number of a reference such as AB12. It is 0 if there is none.
func rowOf(reference string) int {
	row, _ := strconv.Atoi(strings.TrimLeftFunc(reference, unicode.IsLetter))
	return row
}

// cellBounds returns where a column, from 1, lies in a line of CSV. Past the last one, that is the empty end.
func cellBounds(line []byte, column int) (start, end int) {
	quoted := false
	for i, b := range line {
		if b == '"' {
			quoted = !quoted
		}
		if b != ',' || quoted {
			continue
		}
		if column == 1 {
			return start, i
		}
		start, column = i+1, column-1
	}
	if column > 1 {
		return len(line), len(line)
	}
	return start, len(line)
}

// padded returns the lines that were gathered, each with as many cells as the widest.
func (r *sheetReader) padded() (lines [][]byte) {
	rest := r.CSV
	for _, width := range r.widths {
		var line []byte
		line, rest, _ = bytes.Cut(rest, []byte{'\n'})
		if width > 0 && width < r.Columns {
			line = append(slices.Clip(line), strings.Repeat(",", r.Columns-width)...)
		}
		lines = append(lines, line)
	}
	return lines
}
