package events

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/internal/seq"
)

// ErrNoTimes is returned for a file that is no list of cues or intervals.
var ErrNoTimes = errors.New("has no column of times")

// sheet is the cells of a list, with the columns that have been found. Those are -1 if there is none.
type sheet struct {
	names []string
	rows  [][]string

	start, end, length, label, phase int
	owners                           []int
}

// newSheet takes the header off the rows, and makes them equally wide.
func newSheet(rows [][]string) *sheet {
	s := &sheet{start: -1, end: -1, length: -1, label: -1, phase: -1}
	width := 0
	for _, row := range rows {
		width = max(width, len(row))
	}
	s.rows = seq.Map(rows, func(row []string) []string { return slices.Concat(row, make([]string, width-len(row))) })
	s.names = make([]string, width)
	if len(rows) < 2 {
		return s
	}
	first := strings.Join(s.rows[0], " ")
	if slices.Contains([]string{" 0 1", " 0 1 2"}, first) { // The names that pandas makes up.
		s.rows = s.rows[1:]
	} else if !slices.ContainsFunc(s.rows[0], isTime) {
		s.takeHeader()
	}
	return s
}

// takeHeader also passes over a title above the names, and a row of units below them.
func (s *sheet) takeHeader() {
	isTimed := func(name string) bool { return meaningOf(name) != unknown }
	first := slices.IndexFunc(s.rows, func(row []string) bool { return slices.ContainsFunc(row, isTime) })
	named := slices.IndexFunc(s.rows[:max(first, 0)], func(row []string) bool { return slices.ContainsFunc(row, isTimed) })
	s.names, s.rows = s.rows[max(named, 0)], s.rows[max(named, 0)+1:]
	isNoUnit := func(cell string) bool {
		bare := strings.Trim(strings.ToLower(cell), "-[]() ")
		return bare != "" && unitWords[bare] == ""
	}
	if len(s.rows) > 1 && !slices.ContainsFunc(s.rows[0], isNoUnit) {
		for column, unit := range s.rows[0] {
			if meaningOf(s.names[column]) != unknown {
				s.names[column] += " " + unit
			}
		}
		s.rows = s.rows[1:]
	}
}

// filled returns the cells of a column that are not missing.
func (s *sheet) filled(column int) []string {
	return seq.Filter(seq.Map(s.rows, func(row []string) string { return row[column] }), func(cell string) bool {
		return !isMissing(cell)
	})
}

func isMissing(cell string) bool {
	return slices.Contains([]string{"", "na", "n/a", "#n/a", "<na>", "nan", "null"}, strings.ToLower(cell))
}

func (s *sheet) distinct(column int) int {
	return len(seq.Distinct(s.filled(column), strings.Clone))
}

// holdsTimes reports whether most cells of a column are numbers or times of day.
func (s *sheet) holdsTimes(column int) bool {
	cells := s.filled(column)
	return 2*len(seq.Filter(cells, isTime)) > len(cells)
}

// counts reports whether a column numbers the rows, as in 0, 1, 2.
func (s *sheet) counts(column int) bool {
	first, _ := strconv.Atoi(s.rows[0][column]) // What is no number fails below.
	for i, row := range s.rows {
		if row[column] != strconv.Itoa(first+i) {
			return false
		}
	}
	return len(s.rows) > 2 && (first == 0 || first == 1) && !s.startsSeconds(column)
}

// startsSeconds tells intervals that start a second apart from row numbers: the next column ends each in time.
func (s *sheet) startsSeconds(column int) bool {
	if column+2 >= len(s.names) || meaningOf(s.names[column+1]) != unknown {
		return false
	}
	isEnd := s.follows(column+1, column)
	return !slices.ContainsFunc(s.rows[:len(s.rows)-1], func(row []string) bool {
		start, _ := number(row[column])
		length, _ := number(row[column+1])
		if isEnd {
			length -= start
		}
		return length <= 0 || length > 1
	})
}

// follows reports whether a column's times are, in nearly every row, no earlier than another's, as ends are.
func (s *sheet) follows(column, other int) bool {
	reader := newTimeReader(s.rows[0][other])
	earlier := seq.Filter(s.rows, func(row []string) bool {
		end, hasEnd := reader.read(row[column])
		start, _ := reader.read(row[other])
		return hasEnd && end < start || !hasEnd && !isMissing(row[column])
	})
	return 5*len(earlier) < len(s.rows) && 2*s.distinct(column) > len(s.rows)
}

// free returns the columns that have no use yet and suit.
func (s *sheet) free(suits func(column int) bool) []int {
	used := append([]int{s.start, s.end, s.length, s.label, s.phase}, s.owners...)
	return seq.Filter(seq.Indexes(len(s.names)), func(column int) bool {
		return !slices.Contains(used, column) && len(s.filled(column)) > 0 && suits(column)
	})
}

func firstOf(columns ...[]int) int { return append(slices.Concat(columns...), -1)[0] }

// locate returns the column that a flag names, or -1 if the flag names none.
func (s *sheet) locate(flag, name string) (int, error) {
	if name == "" || name == columns.None {
		return -1, nil
	}
	column := slices.IndexFunc(s.names, func(other string) bool { return strings.EqualFold(other, name) })
	if position, err := strconv.Atoi(name); err == nil {
		column = position - 1
	}
	if column < 0 || column >= len(s.names) {
		return -1, fmt.Errorf("%s: no column %q among its %d; give a name, or a position from 1", flag, name, len(s.names))
	}
	return column, nil
}

// find decides what the columns hold: by the flags, then by their names, and then by their cells.
func (s *sheet) find(timeName, labelName string) (err error) {
	if s.start, err = s.locate(Flag, timeName); err != nil {
		return err
	}
	if s.label, err = s.locate("--label-column", labelName); err != nil {
		return err
	}
	s.owners = s.free(func(column int) bool { return namesOwner(s.names[column]) })
	s.phase = firstOf(s.free(s.holdsPhases))
	s.findNamedTimes()
	if s.label < 0 && labelName == "" {
		err = s.findLabel()
	}
	if err == nil && (s.start < 0 || meaningOf(s.names[s.start]) == unknown && s.end < 0 && s.length < 0) {
		err = s.findUnnamedTimes()
	}
	if s.start < 0 && !slices.ContainsFunc(seq.Indexes(len(s.names)), s.mayBeStart) {
		return ErrNoTimes
	}
	return err
}

func (s *sheet) findNamedTimes() {
	named := func(want meaning) []int {
		return s.free(func(column int) bool { return meaningOf(s.names[column]) == want && s.holdsTimes(column) })
	}
	if s.start < 0 {
		instants := seq.Filter(named(isInstant), func(column int) bool {
			return !s.counts(column) || speaksOfTime(s.names[column])
		})
		s.start = firstOf(named(isStart), instants)
	}
	if s.start < 0 {
		return
	}
	s.end = firstOf(seq.Filter(named(isEnd), func(column int) bool {
		return unitOf(s.names[column]) == unitOf(s.names[s.start]) || unitOf(s.names[column]) == ""
	}))
	if s.end < 0 {
		s.length = firstOf(named(isLength))
	}
}

// findLabel takes the best name, or else the one column of words, or else a last column of whole numbers.
func (s *sheet) findLabel() error {
	named := s.free(func(column int) bool { return labelRank(s.names[column]) >= 0 })
	words := s.free(func(column int) bool { return !s.holdsTimes(column) })
	slices.SortStableFunc(named, func(a, b int) int { return labelRank(s.names[a]) - labelRank(s.names[b]) })
	varies := func(column int) bool { return s.distinct(column) > 1 }
	if rivals := seq.Filter(words, varies); named == nil && len(rivals) > 1 {
		return fmt.Errorf("both %s and %s could be the label: choose one, as with --label-column %d",
			columns.Placed(s.names, rivals[0]), columns.Placed(s.names, rivals[1]), rivals[0]+1)
	}
	codes := s.free(func(column int) bool {
		isEnd := column > 0 && s.mayBeStart(column-1) && s.follows(column, column-1)
		return column > 0 && column == len(s.names)-1 && !isEnd && !slices.ContainsFunc(s.filled(column), isNoCode)
	})
	s.label = firstOf(seq.Filter(named, varies), named, seq.Filter(words, varies), words, codes)
	return nil
}

func isNoCode(cell string) bool {
	value, ok := number(cell)
	return !ok || value != math.Trunc(value)
}

func (s *sheet) mayBeStart(column int) bool {
	return column != s.label && s.holdsTimes(column) && !s.counts(column) && 2*s.distinct(column) > len(s.rows)
}

// findUnnamedTimes takes a start, and after it an end or a length.
func (s *sheet) findUnnamedTimes() error {
	if s.start < 0 {
		s.start = firstOf(s.free(s.mayBeStart))
	}
	if s.start < 0 {
		return ErrNoTimes
	}
	others := s.free(func(column int) bool {
		return column > s.start && s.holdsTimes(column) && !s.counts(column) && columns.RoleOf(s.names[column]) < 0
	})
	switch {
	case others == nil:
	case s.follows(others[0], s.start):
		s.end = others[0]
	case len(others) == 1 && (s.label < 0 || others[0] < s.label):
		s.length = others[0]
	default:
		return fmt.Errorf("cannot tell what %s holds: add a header with names such as start, end, duration and label",
			columns.Placed(s.names, others[0]))
	}
	return nil
}
