package variables

import (
	"math"
	"slices"

	"myobench/datasets/internal/array"
)

// cells gives a variable's value in each row of a trial.
type cells func(row int) array.Cell

func constant(c array.Cell) cells { return func(int) array.Cell { return c } }

var nothing = constant(array.Cell{Number: math.NaN()})

// inOrder gives the cells of a vector, and nothing after its end.
func inOrder(vector *array.Value) cells {
	return func(row int) array.Cell {
		if row >= vector.Shape[0] {
			return nothing(row)
		}
		return vector.At(row)
	}
}

// fit is how a variable lines up with a signal.
type fit struct {
	// trials has the cells for each trial. It is nil if the variable does not line up.
	trials []cells
	// perSample is false if there is one value for each trial, or one for all.
	perSample bool
	// uneven says that a vector and its trial differ a little in length.
	uneven bool
}

// align matches a variable to the signal: as one value, one for each trial, one for each sample, or a vector for each trial.
func (s *signal) align(v *array.Value) (f fit) {
	items, samples := 1, s.samples()
	for _, size := range s.items {
		items *= size
	}
	start := 0
	for _, t := range s.trials {
		var part *array.Value
		switch isArray := v.Kind == array.Array; {
		case s.items == nil, isArray && len(v.Shape) == 0:
			part = v
		case v.Kind == array.List && v.Len() == items:
			part = v.Items[t.item].Squeeze()
		case isArray && v.Len() == items:
			f.trials = append(f.trials, constant(v.At(t.item)))
			continue
		case isArray && len(v.Shape) == 2 && slices.Contains(v.Shape, items):
			part = v.Slice(slices.Index(v.Shape, items), t.item)
		case isArray && len(v.Shape) == 1 && v.Len() == samples:
			f.trials, f.perSample, start = append(f.trials, inOrder(v.From(start))), true, start+t.rows()
			continue
		}
		if !f.add(part, t.rows()) {
			return fit{}
		}
	}
	return f
}

// add fits one value or one vector to the next trial.
// Lengths may differ by a tenth, as when a recorder stops one stream first.
func (f *fit) add(part *array.Value, rows int) bool {
	if part == nil || part.Kind != array.Array || len(part.Shape) > 1 {
		return false
	}
	if len(part.Shape) == 0 {
		f.trials = append(f.trials, constant(part.At(0)))
		return true
	}
	length := part.Len()
	f.perSample, f.uneven = true, f.uneven || length != rows
	f.trials = append(f.trials, inOrder(part))
	return 10*max(length-rows, rows-length) <= rows
}
