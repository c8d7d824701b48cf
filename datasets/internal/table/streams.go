package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"myobench/internal/seq"
)

// One file may hold the rows of several sensors. Either a column tags each row, or each sensor has
// columns of its own that are empty in the others' rows. Only the rows of the EMG are read.

var (
	emgTag    = regexp.MustCompile(`(?i)^\W*(myo|(raw|myo)?[_ ]?s?emg[_ ]?(data|raw|sample)?)\W*$`)
	motionTag = regexp.MustCompile(`(?i)(^|\PL)(imu|acc(el\pL*)?|gyro?(scope)?|quat\pL*|ori(ent\pL*)?|euler)(\PL|$)`)
)

// tags is how the rows of a text say which sensor they are from.
type tags struct {
	separator byte
	column    int
	// wanted is the tag of the EMG, whose rows hold so many numbers.
	wanted  []byte
	numbers int
	// passed says that a row has been passed over.
	passed bool
}

// findTags returns the tags of the rows, or nil if they have none.
func (d *dialect) findTags(head [][]byte) *tags {
	const sampled = 64
	head = head[max(0, len(head)-sampled):]
	if d.width == d.numbers || !d.mayBeTagged(head) {
		return nil
	}
	var rows [][][]byte
	for _, line := range head {
		cells, _ := split(nil, line, d.separator)
		if _, comment := cutComment(line); !comment && countNumbers(cells) > 1 {
			rows = append(rows, cells)
		}
	}
	for column := range d.width {
		tagged := seq.Filter(rows, func(cells [][]byte) bool { return column < len(cells) && isWord(cells[column]) })
		if 4*len(tagged) <= 3*len(rows) {
			continue
		}
		if t := (&tags{separator: d.separator, column: column}); t.choose(tagged) {
			return t
		}
	}
	return nil
}

// mayBeTagged spares most files a closer look: their lines are alike in width, and the last names no sensor.
func (d *dialect) mayBeTagged(lines [][]byte) bool {
	cells, _ := split(nil, lines[len(lines)-1], d.separator)
	isTag := func(cell []byte) bool { return isWord(cell) && (emgTag.Match(cell) || motionTag.Match(cell)) }
	isOdd := func(line []byte) bool { return bytes.Count(line, []byte{d.separator}) != d.width-1 }
	return slices.ContainsFunc(cells, isTag) || slices.ContainsFunc(lines, isOdd)
}

// isWord tells a tag from a number or a date.
func isWord(cell []byte) bool {
	return len(cell) > 0 && cell[0]-'0' > 9 && cell[0] != '-' && cell[0] != '+' && cell[0] != '.'
}

// choose settles which rows are wanted, and reports whether the column holds tags and not labels. It does if one
// is named as EMG, or if rows of different lengths take turns. The rows of two labels have the same length.
func (t *tags) choose(rows [][][]byte) bool {
	const fewTurns = 4
	kinds := seq.GroupBy(rows, func(cells [][]byte) string { return string(cells[t.column]) })
	slices.SortStableFunc(kinds, func(a, b [][][]byte) int { return len(b) - len(a) })
	named := slices.IndexFunc(kinds, func(kind [][][]byte) bool { return emgTag.Match(kind[0][t.column]) })
	wanted := kinds[max(named, 0)]
	t.wanted, t.numbers = slices.Clone(wanted[0][t.column]), commonest(seq.Map(wanted, countNumbers))
	turns := 0
	for i, cells := range rows {
		if !bytes.Equal(cells[t.column], t.wanted) && !t.isOther(cells) {
			return false
		}
		if i > 0 && !bytes.Equal(cells[t.column], rows[i-1][t.column]) {
			turns++
		}
	}
	return named >= 0 || turns >= fewTurns
}

// isOther reports whether a line is a row of another sensor. A header is not, since it has neither numbers nor a time.
func (t *tags) isOther(cells [][]byte) bool {
	if t.column >= len(cells) || bytes.EqualFold(cells[t.column], t.wanted) || !isWord(cells[t.column]) {
		return false
	}
	numbers := countNumbers(cells)
	if numbers == 0 {
		return IsDateTime(string(cells[0]))
	}
	return numbers != t.numbers || motionTag.Match(cells[t.column])
}

// selected returns the lines with those of the other sensors left blank.
func (t *tags) selected(source *lines) *lines {
	var cells [][]byte
	return source.rewritten(func(line []byte) []byte {
		cells, _ = split(cells, line, t.separator)
		if _, comment := cutComment(line); comment || !t.isOther(cells) {
			return line
		}
		t.passed = true
		return nil
	})
}

// remark has no count, so that it is the same for all the files of a folder.
func (t *tags) remark() string {
	return fmt.Sprintf("rows that are not tagged %.24q, such as IMU readings, are passed over", t.wanted)
}

// TagColumn returns the column that says which sensor each row is from, or -1.
func TagColumn(t Table) int {
	if text, is := t.(*textTable); is && text.tags != nil {
		return text.tags.column
	}
	return -1
}

const otherRowsRemark = "rows that hold other readings and no EMG, such as those of an IMU, are passed over"

// fewAxes is the fewest values in a reading of another sensor. A single one may mark an event.
const fewAxes = 3

func isEmpty(cell string) bool {
	return slices.Contains([]string{"", "NaN", "nan", "NA", "null"}, cell)
}

// otherRows knows the rows of another sensor in a table that joins two by their times.
type otherRows struct {
	// columns are those that are empty in many rows of the signal.
	signal, columns []int
}

// findOtherRows looks at the first rows of a table that has not been read yet.
func findOtherRows(t Table, plan Plan) otherRows {
	spare := seq.Filter(seq.Indexes(len(t.Names())), func(column int) bool {
		return column != plan.Time && !slices.Contains(plan.Signal, column)
	})
	if len(spare) < fewAxes || len(plan.Signal) == 0 {
		return otherRows{}
	}
	hasHoles := func(row []string) bool { return len(seq.Filter(row, isEmpty)) >= fewAxes }
	if glance := Glance(t); len(glance) > 0 && !slices.ContainsFunc(glance, hasHoles) {
		return otherRows{}
	}
	samples := seq.Filter(t.Preview(), func(row []string) bool { return !isEmpty(row[plan.Signal[0]]) })
	return otherRows{plan.Signal, seq.Filter(spare, func(column int) bool {
		return 10*len(seq.Filter(samples, func(row []string) bool { return isEmpty(row[column]) })) > len(samples)
	})}
}

// passOver reports whether the row with these cells is another sensor's. If so, it says that in rows.
func (o otherRows) passOver(rows *Rows, cell func(column int) string) bool {
	isFilled := func(column int) bool { return !isEmpty(cell(column)) }
	if len(seq.Filter(o.columns, isFilled)) < fewAxes || slices.ContainsFunc(o.signal, isFilled) {
		return false
	}
	if !slices.Contains(rows.Remarks, otherRowsRemark) {
		rows.Remarks = append(slices.Clip(rows.Remarks), otherRowsRemark)
	}
	return true
}
