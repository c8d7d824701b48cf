package load

import (
	"fmt"
	"maps"
	"slices"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/synthetic"
	"myobench/internal/seq"
)

// takeClasses lists the labels that occur, in order, and says what they mean.
// What the files say of their classes comes before what the layout knows.
func (s *Set) takeClasses() error {
	dropIdleLabels(s.Recordings)
	seen := map[string]bool{}
	for _, r := range s.Recordings {
		for _, trial := range r.Trials {
			seen[trial.Label] = true
			if len(seen) > input.MaxClasses {
				return input.InFile(r.File, fmt.Errorf("makes more than %d classes: "+
					"name the right column with --label-column, or give --label-column none", input.MaxClasses))
			}
		}
	}
	stated := statedClasses(s.Recordings)
	order := seq.Map(stated, func(c recording.Class) string { return c.Name })
	s.Classes = OrderClasses(slices.Collect(maps.Keys(seen)), order, s.Layout.Classes)
	s.Meanings, s.RestClass = s.Layout.Explain(s.Classes)
	var meanings []string
	for _, c := range stated {
		if seen[c.Name] && c.Meaning != "" {
			meanings = append(meanings, c.Meaning)
		}
		if seen[c.Name] && c.Rest {
			s.RestClass = c.Name
		}
	}
	if meanings != nil && len(meanings) == len(s.Classes) {
		s.Meanings = meanings
	}
	return nil
}

// OrderClasses returns the classes in the first order that has them all: one of those given, or else a known set's.
// Failing that, the order is natural.
func OrderClasses(classes []string, orders ...[]string) []string {
	classes = slices.SortedFunc(slices.Values(classes), NaturalCompare)
	known := [][]string{layout.UCI.Classes, layout.Readings.Classes, synthetic.Classes(), layout.Fingers.Classes}
	for _, order := range slices.Concat(orders, known) {
		if !slices.ContainsFunc(classes, func(class string) bool { return !slices.Contains(order, class) }) {
			slices.SortFunc(classes, func(a, b string) int { return slices.Index(order, a) - slices.Index(order, b) })
			break
		}
	}
	return classes
}

// statedClasses joins what the recordings say of their classes. Where two disagree on one, only its name is kept.
func statedClasses(all []*recording.Recording) (stated []recording.Class) {
	places := map[string]int{}
	for _, r := range all {
		for _, c := range r.Classes {
			place, known := places[c.Name]
			if !known {
				places[c.Name], stated = len(stated), append(stated, c)
			} else if stated[place] != c {
				stated[place] = recording.Class{Name: c.Name}
			}
		}
	}
	return stated
}

// dropIdleLabels keeps a file in which no mark was set from making a class of 0, if all the others' labels are marks.
func dropIdleLabels(all []*recording.Recording) {
	unmarked := seq.Filter(all, func(r *recording.Recording) bool { return !r.Marked })
	isLabelled := func(r *recording.Recording) bool {
		return slices.ContainsFunc(r.Trials, func(trial recording.Trial) bool { return trial.Label != "0" })
	}
	if len(unmarked) == len(all) || slices.ContainsFunc(unmarked, isLabelled) {
		return
	}
	for _, r := range unmarked {
		r.Trials = nil
	}
}
