package load

import (
	"fmt"
	"maps"
	"slices"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/synthetic"
)

// takeClasses lists the labels that occur: in a known set's order if they are all its own, and else in natural order.
// It also says what they mean.
func (s *Set) takeClasses() error {
	seen := map[string]bool{}
	for _, r := range s.Recordings {
		for _, trial := range r.Trials {
			if seen[trial.Label] = true; len(seen) > input.MaxClasses {
				return input.InFile(r.File, fmt.Errorf("makes more than %d classes: name the right column with --label-column, or give --label-column none", input.MaxClasses))
			}
		}
	}
	s.Classes = slices.SortedFunc(maps.Keys(seen), NaturalCompare)
	for _, order := range [][]string{s.Layout.Classes, layout.UCI.Classes, layout.Readings.Classes, synthetic.Classes(), layout.Fingers.Classes} {
		if !slices.ContainsFunc(s.Classes, func(class string) bool { return !slices.Contains(order, class) }) {
			slices.SortFunc(s.Classes, func(a, b string) int { return slices.Index(order, a) - slices.Index(order, b) })
			break
		}
	}
	s.Meanings, s.RestClass = s.Layout.Explain(s.Classes)
	return nil
}
