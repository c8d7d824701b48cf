// Package feature turns windows of signal into rows of numbers. Parse reads a Set, and
// Set.Bind fixes it to a rate, a channel count and a window length.
//
// A new feature is one function and one entry in table.go.
package feature

import (
	"slices"
	"strings"

	"myobench/internal/catalog"
	"myobench/internal/seq"
)

// Set is a list of features without repeats.
type Set struct {
	names   []string
	members []member
	// CountSize, unless 0, is one count in the unit that the signal had before it was converted to counts.
	CountSize float64
}

type member struct {
	definition
	values catalog.Values
}

// Catalog describes every feature and named set.
func Catalog() []catalog.Info { return table.Infos() }

// Parse reads features and named sets joined by "+". A feature that occurs twice
// with the same settings keeps its first place.
func Parse(text string) (Set, error) {
	var set Set
	for _, part := range catalog.SplitChain(text) {
		before := len(set.members)
		name, err := set.add(part)
		if err != nil {
			return Set{}, err
		}
		if len(set.members) > before {
			set.names = append(set.names, name)
		}
	}
	return set, nil
}

// add appends the features of one part that are new, and returns the part's canonical spelling.
func (s *Set) add(part string) (string, error) {
	entry, v, err := table.Parse(part)
	if err != nil {
		return "", err
	}
	for _, inner := range entry.members {
		if _, err := s.add(inner); err != nil {
			return "", err
		}
	}
	name := v.String()
	if entry.bind != nil && !slices.ContainsFunc(s.members, func(m member) bool { return m.values.String() == name }) {
		s.members = append(s.members, member{entry, v})
	}
	return name, nil
}

// String is the canonical spelling of the set.
func (s Set) String() string { return strings.Join(s.names, "+") }

// Mixing names the first feature whose values depend on channels that their columns do not name. It returns "" if there
// is none, and Block then holds.
func (s Set) Mixing() string {
	for _, m := range s.members {
		if m.mixes {
			return m.values.Name()
		}
	}
	return ""
}

// Members returns the canonical spelling of each feature of the set.
func (s Set) Members() []string {
	return seq.Map(s.members, func(m member) string { return m.values.String() })
}

// Singles names every feature that can describe a window by itself, for any model.
func Singles() (names []string) {
	for _, entry := range table.Entries {
		if entry.Make.bind != nil && !entry.Make.special {
			names = append(names, entry.Name)
		}
	}
	return names
}
