package variables

import (
	"regexp"
	"slices"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/internal/seq"
)

// Some files have no labels, but the signal of each class in turn and a list of the classes' names.

var classListName = regexp.MustCompile(`^(label|class|gesture|movement|motion|target)e?s?(names|list)$`)

// classNames returns the list of the classes' names, or nil if there is none or the labels come from elsewhere.
func (s *signal) classNames(request Request) *variable {
	near := s.scope()
	isLabel := func(v *variable) bool { return s.asPartner(v).role == columns.Label }
	if request.Classed || request.Columns.Roles[columns.Label] != "" || slices.ContainsFunc(near, isLabel) {
		return nil
	}
	lists := seq.Filter(near, func(v *variable) bool { return classListName.MatchString(key(v.name)) && v.isVector() })
	if len(lists) != 1 {
		return nil
	}
	return lists[0]
}

// classAxis returns the axis of a cube that has a place for each of the classes' names, or -1.
func (s *signal) classAxis(request Request) int {
	names := s.classNames(request)
	if names == nil {
		return -1
	}
	armbands := len(seq.Filter(s.Shape, isArmband))
	for _, axis := range []int{2, 0} {
		size := s.Shape[axis]
		if size == names.Len() && (!isArmband(size) || armbands > 1) { // Else it holds the channels.
			return axis
		}
	}
	return -1
}

// readWindows reads a cube in which each class has a matrix with a window of one channel in each row.
// It reports false if that matrix is more likely samples by channels, either way round.
func (s *signal) readWindows(classAxis int) bool {
	const fewChannels, manyChannels, longTrial = 8, 16, 200
	shape := s.Slice(classAxis, 0).Shape
	short, long := slices.Min(shape), slices.Max(shape)
	if short <= fewChannels || slices.Contains(shape, manyChannels) || short < manyChannels && long >= longTrial ||
		shape[1] < fewSamples {
		return false
	}
	s.remark("%s, of shape %s, is taken as %d windows of one channel for each class; "+
		"--label-column none reads it without the classes", s.variable, array.Size(s.Shape...), shape[0])
	s.items = s.Shape[classAxis:][:1]
	for class := range s.Shape[classAxis] {
		for window := 0; window < shape[0] && len(s.trials) <= maxTrials; window++ {
			samples := s.Slice(classAxis, class).Slice(0, window)
			s.trials = append(s.trials, trial{Value: array.Join([]*array.Value{samples}), item: class})
		}
	}
	return true
}

// namedClasses returns the labels that the list of the classes' names gives to the trials. It has none if they do
// not fit.
func (s *signal) namedClasses(request Request) column {
	names := s.classNames(request)
	if names == nil || !slices.Equal(s.items, names.Shape) {
		return column{}
	}
	s.remark("%s is taken to name the classes in the order in which %s has them; --label-column none leaves it unused",
		names, s.variable)
	return column{columns.Label.Name(), columns.Label, s.align(names.Value)}
}
