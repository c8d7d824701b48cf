// Package columns decides what each column of a table means, from its name, the user's
// flags and, where those say nothing, its first values.
package columns

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/table"
)

// Role is the meaning of a column that is not a channel.
type Role int

// The roles, of which all but Time are read as text.
const (
	Time Role = iota
	Label
	Subject
	Session
	Trial
	Repetition
	Recording
	Gap
	Pose
	ChannelList
	Raw
	Synthetic
	Format
	RoleCount
)

// None is the flag value that says a table has no column of some role.
const None = "none"

// ErrNoChannels marks a table whose columns have names, but none that suggests EMG.
var ErrNoChannels = errors.New("no EMG columns")

// Choice holds the columns that the user named, by name or by position from 1. Empty ones are detected.
type Choice struct {
	// Channels is a list, in which FIRST-LAST is a range.
	Channels string
	Roles    [RoleCount]string
	// Factors is a list of the columns that are further factors.
	Factors string
	// SamplesPerRow is how many consecutive samples a row holds, or 0 if that is to be detected.
	SamplesPerRow int
	// Labelled says that the labels come from elsewhere, so that no doubtful column is taken for them.
	Labelled bool
}

// Map tells which column, counting from 0, holds what.
type Map struct {
	Channels []int
	// Roles is -1 where there is no such column.
	Roles   [RoleCount]int
	Factors []Factor
	// Own is true for myobench's own header. Unit is the milliseconds in a unit of time, if the name tells.
	Own  bool
	Unit float64
	// Declared says that a flag or the header calls Channels channels. Nameless says that only their values suggest it.
	Declared, Nameless bool
	// GuessedTime says that the time column was chosen by its first values.
	GuessedTime bool
	// MaybeLabels lists the columns that could be the label, if none was found. Only all their rows can tell.
	MaybeLabels []int
	// Warnings tell of guesses that may be wrong.
	Warnings []string
}

// Uses reports whether a column is a channel or a factor, or has a role.
func (m *Map) Uses(column int) bool {
	return slices.Contains(m.Channels, column) || slices.Contains(m.Roles[:], column) || m.IsFactor(column)
}

// IsFactor reports whether a column is among Factors.
func (m *Map) IsFactor(column int) bool {
	return slices.ContainsFunc(m.Factors, func(f Factor) bool { return f.Column == column })
}

type finder struct {
	Map
	table  table.Table
	choice Choice
	names  []string
	keys   []string
	// rows are the table's first, and shapes describes them for the columns that no name explains. Both are read only to guess.
	rows   [][]string
	shapes []shape
}

// Find maps the columns of a table, or says what is unclear and which flag settles it.
func Find(t table.Table, choice Choice) (Map, error) {
	f := &finder{table: t, choice: choice, names: t.Names()}
	for _, name := range f.names {
		f.keys = append(f.keys, key(name))
	}
	for role := range f.Roles {
		f.Roles[role] = -1
	}
	f.Own = slices.Contains(f.names, "time_ms") && slices.Contains(f.names, "emg1") && slices.Contains(f.names, "label")
	steps := []func() error{
		f.takeChosen, f.checkChosen, f.takeFactors, f.findRoles, f.takeOpenSignals, f.mendTypo, f.findChannels,
		f.checkOrientation, f.takeDevices, f.guessUnnamed,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return Map{}, err
		}
	}
	if column := f.Roles[Time]; column >= 0 {
		f.Unit = unitOf(f.names[column])
	}
	return f.Map, nil
}

// preview returns the first rows, which it reads once.
func (f *finder) preview() [][]string {
	if f.rows == nil {
		f.rows = f.table.Preview()
	}
	return f.rows
}

// isFree reports whether a column may still be given a meaning.
func (f *finder) isFree(column int) bool {
	return !f.Uses(column) && column != table.TagColumn(f.table)
}

// open reports whether a role is still to be detected.
func (f *finder) open(role Role) bool { return f.Roles[role] < 0 && f.choice.Roles[role] == "" }

func (f *finder) takeChosen() error {
	for role, name := range f.choice.Roles {
		if name == "" || name == None {
			continue
		}
		column, found := f.locate(name)
		if !found {
			return f.unknownColumn(Role(role).Flag(), name)
		}
		if f.Uses(column) {
			return fmt.Errorf("%s is named by two flags", table.Describe(f.names, column))
		}
		f.Roles[role] = column
	}
	if f.choice.Channels == "" {
		return nil
	}
	f.Declared = true
	for item := range strings.SplitSeq(f.choice.Channels, ",") {
		first, last, found := f.locateRange(item)
		if !found {
			return f.unknownColumn("--emg-columns", item)
		}
		for column := first; column <= last; column++ {
			if f.Uses(column) {
				return fmt.Errorf("--emg-columns: %s is named twice", table.Describe(f.names, column))
			}
			f.Channels = append(f.Channels, column)
		}
	}
	return nil
}

// locate takes a number as a position, even where columns are named by numbers.
func (f *finder) locate(name string) (int, bool) {
	name = strings.TrimSpace(name)
	if position, err := strconv.Atoi(name); err == nil {
		return position - 1, position >= 1 && position <= len(f.names)
	}
	column := slices.Index(f.names, name)
	if column < 0 {
		column = slices.IndexFunc(f.names, func(other string) bool { return strings.EqualFold(other, name) })
	}
	return column, column >= 0 && name != ""
}

func (f *finder) locateRange(item string) (first, last int, found bool) {
	if first = slices.Index(f.names, item+"_1"); first >= 0 && !slices.Contains(f.names, item) { // A list or matrix, whose elements are columns.
		for last = first; last+1 < len(f.names) && f.names[last+1] == fmt.Sprintf("%s_%d", item, last-first+2); {
			last++
		}
		return first, last, true
	}
	if column, found := f.locate(item); found {
		return column, column, true
	}
	for i := range len(item) {
		if item[i] != '-' && item[i] != ':' {
			continue
		}
		first, hasFirst := f.locate(item[:i])
		if last, hasLast := f.locate(item[i+1:]); hasFirst && hasLast && first <= last {
			return first, last, true
		}
	}
	return 0, 0, false
}

func (f *finder) unknownColumn(flag, name string) error {
	return fmt.Errorf("%s: no column %q among %s; give a name, or a position from 1", flag, name, f.listing())
}

// listing describes all columns for a message.
func (f *finder) listing() string {
	if strings.Join(f.names, "") == "" {
		return fmt.Sprintf("%d columns without names", len(f.names))
	}
	shown := fmt.Sprintf("%.24q", f.names[:min(len(f.names), 24)])
	if len(f.names) > 24 {
		shown += fmt.Sprintf(" and %d more", len(f.names)-24)
	}
	return "the columns " + shown
}
