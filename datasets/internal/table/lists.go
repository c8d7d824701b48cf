package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"myobench/internal/seq"
)

// Some programs print a whole sample into one cell: "[1, -2, 3]", (1, -2, 3), [ 1 -2  3], [1 ][-2][3 ] or 1;-2;3.
// Such text is rewritten, line by line, with a column for each value.

// listShape is how the lines of a file hold lists.
type listShape struct {
	separator byte
	// sizes counts the values in each cell of a row. It is 0 for a cell that is not a list.
	sizes []int
}

// findLists returns the shape of the rows if their signal is in lists, and otherwise nil.
func findLists(head [][]byte) *listShape {
	var sample [][]byte
	for i := len(head) - 1; i >= 0 && len(sample) < 9; i -= 1 + len(head)/20 {
		if _, comment := cutComment(head[i]); !comment && len(trim(head[i])) > 0 {
			sample = append(sample, head[i])
		}
	}
	for _, separator := range []byte{',', '\t', ';', '|', blanks} {
		for i, line := range sample[:min(len(sample), 3)] { // The last line may be cut off.
			if !bytes.ContainsAny(line, `[("`) && (separator != ',' || !bytes.ContainsAny(line, "; ")) {
				continue // Most files have no lists, and this tells quickly.
			}
			shape := &listShape{separator, listSizes(line, separator)}
			if len(shape.sizes) == 0 || slices.Max(shape.sizes) < 4 {
				continue
			}
			alike := seq.Filter(sample[i:], func(other []byte) bool { return slices.Equal(listSizes(other, separator), shape.sizes) })
			if 2*len(alike) >= len(sample) && shape.holdsSignal(line, head) {
				return shape
			}
		}
	}
	return nil
}

func listSizes(line []byte, separator byte) []int {
	return seq.Map(outerCells(line, separator), func(cell []byte) int { return len(listItems(cell)) })
}

// holdsSignal tells a row whose signal is in lists from one that only has a list beside
// its signal, and from one that is parted by semicolons and has a decimal comma.
func (s *listShape) holdsSignal(row []byte, head [][]byte) bool {
	cells, size := outerCells(row, s.separator), slices.Max(s.sizes)
	longest, name := slices.Index(s.sizes, size), []byte(nil)
	for _, line := range head[:min(len(head), 10)] {
		if names := outerCells(line, s.separator); len(names) == len(cells) && len(cells) > 1 && countNumbers(names) == 0 && listItems(names[longest]) == nil {
			name = bytes.ToLower(names[longest])
		}
	}
	if list := cells[longest]; bytes.ContainsAny(list, `[("`) {
		return list[0] != '"' && s.separator == ',' || countNumbers(cells) < size || bytes.Contains(name, []byte("emg"))
	}
	if s.separator != ',' || len(cells) == 1 || size%8 != 0 {
		return false
	}
	return name != nil || size >= 32 || bytes.HasSuffix(cells[longest], []byte(";")) || countNumbers(cells) == 0 && len(seq.Filter(s.sizes, func(n int) bool { return n > 0 })) == 1
}

// outerCells returns the cells of a row. It drops brackets around the whole row, as around a Python tuple, unless they hold just the numbers of a list.
func outerCells(line []byte, separator byte) [][]byte {
	line = withoutMatrixBracket(line)
	cells := splitOutsideLists(line, separator)
	if line = trim(line); len(cells) == 1 && len(line) > 2 && bytes.ContainsAny(line[:1], "([") && bytes.ContainsAny(line[len(line)-1:], ")]") {
		inner := splitOutsideLists(line[1:len(line)-1], separator)
		if len(inner) > 1 && countNumbers(inner) < len(inner) && !slices.ContainsFunc(inner, isWrappedNumber) {
			return inner
		}
	}
	return cells
}

// withoutMatrixBracket drops the bracket that opens a printed matrix on its first line, or closes it on its last.
func withoutMatrixBracket(line []byte) []byte {
	switch text, open := trim(line), bytes.Count(line, []byte("["))-bytes.Count(line, []byte("]")); {
	case open == 1 && bytes.HasPrefix(text, []byte("[[")):
		return text[1:]
	case open == -1 && bytes.HasSuffix(text, []byte("]]")):
		return text[:len(text)-1]
	}
	return line
}

// splitOutsideLists splits a line at the separators that lie outside quotes and brackets. It returns nil if one is left open.
func splitOutsideLists(line []byte, separator byte) (cells [][]byte) {
	depth, quoted, start := 0, false, 0
	for i, b := range line {
		switch {
		case b == '"':
			quoted = !quoted
		case quoted:
		case b == '[' || b == '(':
			depth++
		case b == ']' || b == ')':
			depth--
		case b == separator && depth == 0:
			if cell := trim(line[start:i]); len(cell) > 0 || separator != blanks {
				cells = append(cells, cell)
			}
			start = i + 1
		}
	}
	if depth != 0 || quoted {
		return nil
	}
	return append(cells, trim(line[start:]))
}

// isWrappedNumber knows how NumPy 2 prints a value in a list: np.int8(-3).
func isWrappedNumber(cell []byte) bool { return bytes.HasPrefix(cell, []byte("np.")) }

// isEnclosed reports whether a cell's quotes and brackets, if it has any, go around all of it.
func isEnclosed(cell []byte) bool {
	cell = bytes.TrimPrefix(trim(bytes.Trim(cell, `"`)), []byte("array"))
	depth := 0
	for i, b := range cell {
		switch b {
		case '"':
			return false
		case '[', '(':
			if depth++; depth == 1 && i > 0 {
				return false
			}
		case ']', ')':
			if depth--; depth == 0 && i < len(cell)-1 {
				return false
			}
		}
	}
	return true
}

// listItems returns the numbers in a cell, or nil unless it holds several and nothing else.
func listItems(cell []byte) (items [][]byte) {
	if bytes.Count(cell, []byte("][")) > 2 { // The sample program of the Myo's SDK brackets each value.
		cell = bytes.ReplaceAll(cell, []byte("]["), []byte(" "))
	}
	if !isEnclosed(cell) {
		return nil
	}
	for item := range bytes.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune("[]()\",; ", r) }) {
		if _, ok := parseNumber(item, 0); ok || bytes.EqualFold(item, []byte("nan")) {
			items = append(items, item)
		} else if string(item) != "array" && !isWrappedNumber(item) && !bytes.HasPrefix(item, []byte("dtype=")) {
			return nil
		}
	}
	if len(items) < 2 || len(items) == 2 && !bytes.ContainsAny(cell, "[(") { // That may be one number with a decimal comma.
		return nil
	}
	return items
}

// flatten appends a line with a tab between all its values. In a header, a list named emg becomes emg[1], emg[2] and so on.
func (s *listShape) flatten(flat, line []byte) []byte {
	cells := outerCells(line, s.separator)
	if len(cells) == 0 {
		return append(flat, line...)
	}
	if len(cells) == len(s.sizes)-1 && bytes.HasSuffix(line, []byte("]]")) { // The other rows of a printed matrix end in a comma.
		cells = append(cells, nil)
	}
	lists := seq.Map(cells, listItems)
	isHeader := len(cells) == len(s.sizes) && countNumbers(cells) == 0 && !slices.ContainsFunc(lists, func(items [][]byte) bool { return items != nil })
	for i, cell := range cells {
		switch n := len(cell); {
		case lists[i] != nil:
			flat = append(flat, bytes.Join(lists[i], []byte("\t"))...)
		case isHeader && s.sizes[i] == bytes.Count(cell, []byte(","))+1: // A spreadsheet has put each whole line in one cell.
			flat = append(flat, bytes.ReplaceAll(bytes.Trim(cell, `"[]()`), []byte(","), []byte("\t"))...)
		case isHeader && s.sizes[i] > 0 && n > 0:
			for item := range s.sizes[i] {
				flat = fmt.Appendf(flat, "%s[%d]\t", bytes.Trim(cell, `"`), item+1)
			}
			continue
		case n > 0 && cell[0] != '"' && bytes.IndexByte(cell, '\t') >= 0:
			flat = fmt.Appendf(flat, "\"%s\"", cell)
		case n > 1 && cell[0] == '\'' && cell[n-1] == '\'': // A Python string.
			flat = append(flat, cell[1:n-1]...)
		default:
			flat = append(flat, cell...)
		}
		flat = append(flat, '\t')
	}
	return flat[:len(flat)-1]
}

// flattened returns the rest of the lines, each flattened.
func (s *listShape) flattened(source *lines) *lines {
	var flat []byte
	return source.rewritten(func(line []byte) []byte {
		flat = s.flatten(flat[:0], line)
		if source.unfinished && bytes.HasSuffix(line, []byte("]")) { // A bracket shows that the last value is whole.
			flat = append(flat, '\n')
		}
		return flat
	})
}

// generated reads text that is made a piece at a time. next appends a piece to an empty buffer, or ends the text with an error.
type generated struct {
	next           func(buffer []byte) ([]byte, error)
	buffer, unread []byte
}

func (g *generated) Read(p []byte) (n int, err error) {
	if len(g.unread) == 0 {
		g.buffer, err = g.next(g.buffer[:0])
		g.unread = g.buffer
	}
	n = copy(p, g.unread)
	g.unread = g.unread[n:]
	return n, err
}
