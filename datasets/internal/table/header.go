package table

import (
	"bytes"
	"regexp"
	"slices"
)

// heading is a line that may name the columns.
type heading struct {
	cells [][]byte
	// names counts its distinct cells, and below is the index of the next line.
	names, below int
	commented    bool
}

// beats prefers the fuller line. NumPy writes its header as a comment, but any comment yields to a real header.
func (h heading) beats(other heading) bool {
	if other.cells != nil && h.commented != other.commented {
		return other.commented
	}
	return h.names > other.names
}

// namesLead matches the start of a comment such as "# Columns: time, ch1, ch2".
var namesLead = regexp.MustCompile(`(?i)^\s*(columns?( names)?|fields|format|labels)\s*[:=]+\s*`)

// findHeader returns the cells that name the columns, if any, and the index in head at which rows start.
func (d *dialect) findHeader(head [][]byte) (header [][]byte, start int) {
	var best heading
	start = len(head)
	for i, rows := 0, 0; i < len(head) && rows < 3; i++ {
		text, comment := cutComment(head[i])
		if comment {
			text = text[len(namesLead.Find(text)):]
		} else {
			text = head[i]
		}
		cells, _ := split(nil, text, d.separator)
		line, numbers := heading{cells, countDistinct(cells), i + 1, comment}, countNumbers(cells)
		fits := len(cells) == d.width || !comment && len(cells) >= d.width-1
		naming := numbers == 0 && 2*line.names > d.width || rows == 0 && d.isNumbering(cells, head[i+1:])
		switch {
		case naming && fits && line.beats(best):
			best, start, rows = line, len(head), 0
		case !comment && (2*numbers > d.numbers || numbers > 1 && 2*numbers > line.names):
			start, rows = min(start, i), rows+1
		}
	}
	if best.cells == nil || start == len(head) {
		return best.cells, start
	}
	return best.cells, d.skipUnits(head[:start], best.below)
}

// skipUnits passes over a line of units or dashes under the header. Whatever else lies there is a damaged row.
func (d *dialect) skipUnits(head [][]byte, below int) int {
	for i := below; i < len(head); i++ {
		if cells, _ := split(nil, head[i], d.separator); countDistinct(cells) > 0 {
			units := len(cells) >= d.width-1 && countNumbers(cells) == 0 && !bytes.Contains(bytes.ToLower(head[i]), []byte("na"))
			if units || len(bytes.Trim(head[i], "-=+|: ")) == 0 {
				return i + 1
			}
			break
		}
	}
	return below
}

func countDistinct(cells [][]byte) int {
	seen := map[string]bool{}
	for _, cell := range cells {
		if len(cell) > 0 {
			seen[string(cell)] = true
		}
	}
	return len(seen)
}

// isNumbering reports whether cells is a header such as 0,1,2,3 and not a row that happens to count up.
func (d *dialect) isNumbering(cells, following [][]byte) bool {
	first, counts := countsUp(cells)
	if !counts || first > 1 {
		return false
	}
	if i := slices.IndexFunc(following, func(line []byte) bool { return len(trim(line)) > 0 }); i >= 0 {
		next, _ := split(nil, following[i], d.separator)
		_, counts = countsUp(next)
		return !counts
	}
	return true
}

// countsUp reports whether the numbers among cells are three or more consecutive whole ones.
func countsUp(cells [][]byte) (first float64, ok bool) {
	n := 0.0
	for _, cell := range cells {
		value, isNumber := parseNumber(cell, 0)
		if !isNumber {
			continue
		}
		if n == 0 {
			first = value
		}
		if value != first+n || slices.ContainsFunc(cell, func(b byte) bool { return b-'0' > 9 }) {
			return 0, false
		}
		n++
	}
	return first, n >= 3
}
