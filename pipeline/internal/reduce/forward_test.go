package reduce

import (
	"math"
	"slices"
	"strconv"
	"testing"
)

func TestForwardSelectionAgreesWithReference(t *testing.T) {
	want, training, _ := readReference(t)
	layout := Layout{Independence: 0.25}
	for i, columns := range [][]int{{6, 0}, {1}, {2, 5}, {3}, {4}} {
		layout.Features = append(layout.Features, Group{strconv.Itoa(i), columns})
	}
	spec, err := Parse("forward")
	if err != nil {
		t.Fatal(err)
	}
	set, err := setOf(t.Context(), training, nil)
	if err != nil {
		t.Fatal(err)
	}
	r, err := spec.Fit(t.Context(), set, layout, nil)
	if err != nil {
		t.Fatal(err)
	}
	alike := func(a, b Step) bool { return a.Name == b.Name && math.Abs(a.Separability-b.Separability) < 1e-6 }
	if !slices.EqualFunc(r.Forward.Steps, want.Forward, alike) {
		t.Errorf("steps %v, want %v", r.Forward.Steps, want.Forward)
	}
}
