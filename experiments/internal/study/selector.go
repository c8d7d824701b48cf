package study

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// Selector picks trials by the levels of their factors, as in day=2:position=1-4. The zero value picks all.
type Selector struct {
	// flag is the setting that it was typed after.
	flag       string
	conditions []condition
}

// condition holds the levels of one factor as typed: names, ranges or patterns, joined by +.
type condition struct{ factor, levels string }

// Every trial has these factors. Recordings may give it further ones.
var basicFactors = []string{"subject", "session", "repetition"}

// ParseSelector reads conditions of the form factor=levels, joined by colons. Its errors, and those of the Selector,
// name flag.
func ParseSelector(flag, text string) (Selector, error) {
	s := Selector{flag: flag}
	if text == "" {
		return s, nil
	}
	for part := range strings.SplitSeq(text, ":") {
		factor, levels, found := strings.Cut(part, "=")
		factor, levels = strings.ToLower(strings.TrimSpace(factor)), strings.TrimSpace(levels)
		last := len(s.conditions) - 1
		switch {
		case !found && last >= 0: // A level may hold a colon, as a time of day does.
			s.conditions[last].levels += ":" + part
		case factor == "" || levels == "":
			const examples = "day=2, day=1-3, posture=low+high or day=2:position=1"
			return s, usage.Errorf("--%s %s: type FACTOR=LEVELS, such as %s", flag, text, examples)
		default:
			s.conditions = append(s.conditions, condition{factor, levels})
		}
	}
	return s, nil
}

// String is the canonical spelling.
func (s Selector) String() string {
	return strings.Join(seq.Map(s.conditions, func(c condition) string { return c.factor + "=" + c.levels }), ":")
}

// Factors names the factors that it selects by.
func (s Selector) Factors() []string {
	return seq.Map(s.conditions, func(c condition) string { return c.factor })
}

// row is a trial, or a recording that has none, as a row of factors.
type row struct {
	*datasets.Recording
	// number is its repetition, or 0.
	number int
	// factors beat those of the recording.
	factors datasets.Factors
}

// level returns "" for a factor that the row does not have.
func (r row) level(factor string) string {
	switch {
	case factor == "subject":
		return r.Subject
	case factor == "session":
		return r.Session
	case factor == "repetition" && r.number > 0:
		return strconv.Itoa(r.number)
	}
	return cmp.Or(r.factors.Level(factor), r.Factors.Level(factor))
}

// pick says which of rows meet every condition. It is an error if none does.
func (s Selector) pick(rows []row) (picked []bool, warnings []string, err error) {
	picked = slices.Repeat([]bool{true}, len(rows))
	for _, c := range s.conditions {
		levels, warning, err := c.match(rows)
		if err != nil {
			return nil, nil, usage.Absent(fmt.Errorf("--%s: %w", s.flag, err))
		}
		if warning != "" {
			warnings = append(warnings, "--"+s.flag+": "+warning)
		}
		for i, r := range rows {
			picked[i] = picked[i] && levels[r.level(c.factor)]
		}
	}
	if !slices.Contains(picked, true) {
		return nil, nil, usage.Absent(fmt.Errorf("--%s: no trial meets all of its conditions: remove one", s.flag))
	}
	return picked, warnings, nil
}

// match returns the levels among rows that the condition names.
func (c condition) match(rows []row) (levels map[string]bool, warning string, err error) {
	known, err := levelsOf(rows, c.factor)
	if err != nil {
		return nil, "", err
	}
	items := []string{c.levels}
	if !slices.Contains(known, c.levels) {
		items = seq.Map(strings.Split(c.levels, "+"), strings.TrimSpace)
	}
	levels = map[string]bool{}
	for _, item := range items {
		matches := matchNames(item, known)
		if matches == nil {
			return nil, "", fmt.Errorf("no %s matches %q: join with + some of %s", c.factor, item, ShortList(known))
		}
		for _, level := range matches {
			levels[level] = true
		}
	}
	return levels, warnOfNamesakes(items, known), nil
}

// levelsOf lists a factor's levels in natural order. The error names the factors that there are.
func levelsOf(rows []row, factor string) ([]string, error) {
	levels := seq.Distinct(rows, func(r row) string { return r.level(factor) })
	levels = seq.Filter(levels, func(level string) bool { return level != "" })
	if levels == nil {
		return nil, usage.Unknown("factor", factor, slices.Concat(basicFactors, furtherFactors(rows)))
	}
	slices.SortFunc(levels, datasets.NaturalCompare)
	return levels, nil
}

func furtherFactors(rows []row) []string {
	further := map[string]bool{}
	for _, r := range rows {
		for name := range r.factors.All() {
			further[name] = true
		}
		for name := range r.Factors.All() {
			further[name] = true
		}
	}
	return slices.Sorted(maps.Keys(further))
}
