package table

import (
	"bytes"
	"slices"
)

// findAside returns the first column of a small table that stands beside the first rows, beyond an empty column,
// as a summary does in a spreadsheet. It returns 0 if there is none.
func (d *dialect) findAside(head [][]byte) int {
	const mostRows, fewNumbers = 50, 4
	top := head[:min(mostRows, len(head)/4)]
	hasGap := func(line []byte) bool { return bytes.Contains(line, []byte{d.separator, d.separator}) }
	if d.separator == blanks || !slices.ContainsFunc(top, hasGap) {
		return 0
	}
	width := 0
	var cells [][]byte
	for _, line := range head[len(top):] {
		cells, _ = split(cells, line, d.separator)
		width = max(width, len(withoutEmptyTail(cells)))
	}
	var rows [][][]byte
	for _, line := range top {
		cells, _ := split(nil, line, d.separator)
		rows = append(rows, withoutEmptyTail(cells))
	}
	isFilled := func(cells [][]byte) bool { return width < len(cells) && len(cells[width]) > 0 }
	for slices.ContainsFunc(rows, isFilled) { // A column may have a name and nothing else yet.
		width++
	}
	numbers := 0
	for _, cells := range rows {
		numbers += countNumbers(cells[min(width, len(cells)):])
	}
	if numbers < fewNumbers {
		return 0
	}
	return width
}

// firstCells returns the start of a line, with up to count cells.
func firstCells(line []byte, separator byte, count int) []byte {
	end := -1
	for ; count > 0 && end < len(line); count-- {
		length, _, _ := cellEnd(line[end+1:], separator)
		end += 1 + length
	}
	return line[:end]
}
