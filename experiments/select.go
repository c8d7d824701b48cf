package experiments

import (
	"slices"

	"myobench/datasets"
	"myobench/experiments/internal/study"
)

// Select returns the part of data that a selector such as "day=2:position=1-4" picks, as Config.Where does. It keeps
// the recordings that hold a picked trial. The frames of their other trials give way to a gap, so later frames move up.
// The copy shares memory with data, which it leaves as it is, and may have further Warnings. Errors are usage errors.
func Select(data *datasets.Dataset, where string) (*datasets.Dataset, error) {
	selector, err := study.ParseSelector("where", where)
	if err != nil {
		return nil, err
	}
	selected, warnings, err := selector.Apply(data)
	if err != nil {
		return nil, err
	}
	selected.Warnings = slices.Concat(data.Warnings, warnings)
	return selected, nil
}
