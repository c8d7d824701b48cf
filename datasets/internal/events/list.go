package events

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/internal/seq"
)

// List is the cues or intervals of a file, in order of time.
type List struct {
	// Labelled is false if it has times alone.
	Labelled bool
	// Owners names the columns that tell which recording each row is about.
	Owners  []string
	entries []entry
	// column is the position of the starts, from 1, and name is theirs.
	column int
	name   string
	// unit and lengthUnit are "" unless the file states them.
	unit, lengthUnit string
	// dated says that the times were times of day, and are now seconds.
	dated bool
}

// entry is one row. Its length is NaN if it holds until the next.
type entry struct {
	start, length float64
	label         string
	owners        []string
	// ends says that it only ends the entry before it.
	ends bool
}

// ReadList understands the cells of a list. The spec and labelColumn may name its times and its labels.
func ReadList(cells [][]string, spec Spec, labelColumn string) (*List, error) {
	s := newSheet(cells)
	if len(s.rows) == 0 {
		return nil, ErrNoTimes
	}
	if err := s.find(spec.Column, labelColumn); err != nil {
		return nil, err
	}
	l := &List{Labelled: s.label >= 0, column: s.start + 1, name: s.names[s.start], unit: unitOf(s.names[s.start])}
	l.Owners = seq.Map(s.owners, func(column int) string { return s.names[column] })
	reader := newTimeReader(s.rows[0][s.start])
	if reader.dated {
		l.dated, l.unit = true, "s"
	}
	if s.length >= 0 {
		l.lengthUnit = unitOf(s.names[s.length])
	}
	for i, row := range s.rows {
		e, err := s.entry(row, reader)
		if err != nil {
			return nil, fmt.Errorf("row %d of the list: %w: mend or remove it", i+1, err)
		}
		l.entries = append(l.entries, e)
	}
	// Labels for each sample often stand beside row numbers, or are numbers alone.
	numbered := s.counts(s.start) && l.repeats()
	alone := !l.Labelled && s.end < 0 && meaningOf(l.name) == unknown
	if (numbered || alone) && !spec.NamesColumn() {
		return nil, ErrNoTimes
	}
	l.pairPhases()
	slices.SortStableFunc(l.entries, func(a, b entry) int { return cmp.Compare(a.start, b.start) })
	return l, nil
}

func (s *sheet) entry(row []string, reader timeReader) (e entry, _ error) {
	notTime := func(column int) error {
		return fmt.Errorf("%.24q in %s is not a time", row[column], columns.Placed(s.names, column))
	}
	var ok bool
	e.start, ok = reader.read(row[s.start])
	if !ok {
		return e, notTime(s.start)
	}
	e.length = math.NaN()
	switch column := max(s.end, s.length); {
	case column < 0 || isMissing(row[column]):
	case column == s.end:
		e.length, ok = reader.read(row[column])
		e.length -= e.start
	default:
		e.length, ok = newTimeReader(row[column]).read(row[column])
	}
	if !ok {
		return e, notTime(max(s.end, s.length))
	}
	if e.length < 0 {
		return e, errors.New("it ends before it starts")
	}
	if s.label >= 0 && !isMissing(row[s.label]) {
		e.label = row[s.label]
	}
	e.ends = s.phase >= 0 && closing.MatchString(row[s.phase])
	e.owners = seq.Map(s.owners, func(column int) string { return row[column] })
	return e, nil
}

// Some recorders write one row when a gesture starts and another when it ends.
const openers, closers = `(?:start|begin|onset|on)`, `(?:end|stop|offset|off)`

var (
	opening = regexp.MustCompile(`(?i)^(?:\pL+[ _-])?` + openers + `$`)
	closing = regexp.MustCompile(`(?i)^(?:\pL+[ _-])?` + closers + `$`)
	opened  = regexp.MustCompile(`(?i)^` + openers + `[ _:/-]+|[ _:/-]+` + openers + `$`)
	closed  = regexp.MustCompile(`(?i)^` + closers + `[ _:/-]+|[ _:/-]+` + closers + `$`)
)

// holdsPhases reports whether a column has one word for a start, one for an end, and nothing else.
// If no other column could be the label, those words are.
func (s *sheet) holdsPhases(column int) bool {
	words := seq.Distinct(s.filled(column), strings.ToLower)
	mayBeLabel := func(other int) bool {
		return other != column && (!s.holdsTimes(other) || labelRank(s.names[other]) >= 0)
	}
	return len(words) == 2 && slices.ContainsFunc(words, opening.MatchString) &&
		slices.ContainsFunc(words, closing.MatchString) && (s.label >= 0 || s.free(mayBeLabel) != nil)
}

// pairPhases reads labels such as fist_start and fist_end. A last cue that alone says "end" only ends the one before.
func (l *List) pairPhases() {
	ended, count := map[string]bool{}, map[string]int{}
	for _, e := range l.entries {
		count[e.label]++
		if closed.MatchString(e.label) {
			ended[closed.ReplaceAllString(e.label, "")] = true
		}
	}
	started := map[string]bool{}
	for i, e := range l.entries {
		if bare := opened.ReplaceAllString(e.label, ""); bare != e.label && ended[bare] {
			l.entries[i].label, started[bare] = bare, true
		}
	}
	for i, e := range l.entries {
		bare := closed.ReplaceAllString(e.label, "")
		isLast := i == len(l.entries)-1 && count[e.label] == 1 && math.IsNaN(e.length) && strings.EqualFold(e.label, "end")
		l.entries[i].ends = e.ends || isLast || bare != e.label && (started[bare] || count[bare] > 0)
	}
}

// repeats reports whether most rows have the label of the row before.
func (l *List) repeats() bool {
	same := 0
	for i := 1; i < len(l.entries); i++ {
		if l.entries[i].label == l.entries[i-1].label {
			same++
		}
	}
	return l.Labelled && 5*same > 4*len(l.entries)
}

// Levels returns the values in one of the Owners.
func (l *List) Levels(owner int) []string {
	return seq.Distinct(l.entries, func(e entry) string { return e.owners[owner] })
}

// Only returns the list of the rows that have the given value in one of the Owners.
func (l List) Only(owner int, value string) *List {
	l.entries = seq.Filter(l.entries, func(e entry) bool { return e.owners[owner] == value })
	return &l
}

// IsNamed reports whether a header speaks of both a time and a label, as that of a list does.
func IsNamed(names []string) bool {
	const mostColumns = 8
	isTimed := func(name string) bool {
		return meaningOf(name) == isStart || speaksOfTime(name) || unitOf(name) == inSamples
	}
	isLabel := func(name string) bool {
		return labelRank(name) >= 0 && len(name) > 1 && !strings.EqualFold(name, "value")
	}
	return len(names) <= mostColumns && slices.ContainsFunc(names, isTimed) && slices.ContainsFunc(names, isLabel)
}
