package events

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"myobench/datasets/internal/columns"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// Flag is the flag whose value a Spec is.
const Flag = "--events"

// The values of the setting for, besides a duration.
const (
	untilNext = "next"
	whileHeld = "mark"
)

// Spec is what the user has said of events. The zero value detects everything.
type Spec struct {
	// Column holds the marks, or the times of a list. columns.None says that no column holds marks.
	Column string
	// classes are dealt to the events in turn, each to so many in a row as every says.
	// If only every is set, they count up.
	classes []string
	every   int
	// hold says how long a trial lasts, as the user wrote it. length is that in milliseconds, if it is a duration.
	hold   string
	length float64
	// unit and from say how to read the times of a list.
	unit, from string
}

// Parse reads COLUMN[:setting=value]...
func Parse(text string) (s Spec, err error) {
	parts := strings.Split(text, ":")
	name := max(1, slices.IndexFunc(append(parts, "="), func(part string) bool { return strings.Contains(part, "=") }))
	s.Column = strings.Join(parts[:name], ":")
	if strings.Contains(s.Column, "=") || s.Column == "" && text != "" {
		return s, usage.Errorf("%s %q: name the column first, as in trigger:classes=fist+open", Flag, text)
	}
	for _, part := range parts[name:] {
		key, value, _ := strings.Cut(part, "=")
		if err := s.set(key, value); err != nil {
			return s, usage.Errorf("%s %q: %w", Flag, text, err)
		}
	}
	return s, nil
}

func (s *Spec) set(key, value string) (err error) {
	const most = 1000
	switch key {
	case "classes":
		s.classes = strings.Split(value, "+")
		count, err := strconv.Atoi(value)
		if slices.Contains(s.classes, "") || err == nil && (count < 1 || count > most) {
			return fmt.Errorf("classes takes names joined by +, or their number from 1 to %d", most)
		}
		if err == nil {
			s.classes = seq.Map(seq.Indexes(count), func(i int) string { return strconv.Itoa(i + 1) })
		}
	case "every":
		s.every, err = strconv.Atoi(value)
		if err != nil || s.every < 1 || s.every > most {
			return fmt.Errorf("every takes a count from 1 to %d", most)
		}
	case "for":
		length, _ := time.ParseDuration(value) // What is no duration gives 0.
		s.hold, s.length = value, length.Seconds()*1000
		if length <= 0 && value != untilNext && value != whileHeld {
			return errors.New("for takes next, mark, or a duration such as 2s")
		}
	case "unit":
		s.unit = value
		return oneOf(key, value, units)
	case "from":
		s.from = value
		return oneOf(key, value, []string{fromClock, fromStart, fromCue})
	default:
		return usage.Unknown("setting", key, []string{"classes", "every", "for", "unit", "from"})
	}
	return nil
}

func oneOf(key, value string, known []string) error {
	if slices.Contains(known, value) {
		return nil
	}
	return usage.Unknown(key, value, known)
}

// NamesColumn reports whether the user has named a column.
func (s Spec) NamesColumn() bool { return s.Column != "" && s.Column != columns.None }

// GivesClasses reports whether the events take their classes from their order.
func (s Spec) GivesClasses() bool { return s.classes != nil || s.every > 0 }

// TimesList reports whether a setting is given that only a list has.
func (s Spec) TimesList() bool { return s.unit != "" || s.from != "" }

// class returns the label of event i, from 0, which has the given label of its own.
func (s Spec) class(i int, own string) string {
	turn := i / max(s.every, 1)
	switch {
	case s.classes != nil:
		return s.classes[turn%len(s.classes)]
	case s.every > 0:
		return strconv.Itoa(turn + 1)
	}
	return own
}

// miscount returns a warning if so many events do not complete the last round of the classes.
func (s Spec) miscount(events int) []string {
	round := max(s.every, 1) * max(len(s.classes), 1)
	if events%round == 0 {
		return nil
	}
	return []string{fmt.Sprintf("has %d events, where %s counts them in rounds of %d: "+
		"if one was lost or added, the classes after it are wrong", events, Flag, round)}
}

// with returns the flag for the given column, with the user's settings and some more, ready to be typed.
func (s Spec) with(column string, more ...string) string {
	parts := []string{column}
	if s.every > 0 {
		parts = append(parts, "every="+strconv.Itoa(s.every))
	}
	if s.classes != nil {
		parts = append(parts, "classes="+strings.Join(s.classes, "+"))
	}
	if s.hold != "" {
		parts = append(parts, "for="+s.hold)
	}
	return fmt.Sprintf("%s '%s'", Flag, strings.Join(append(parts, more...), ":"))
}
