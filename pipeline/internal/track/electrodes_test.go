package track

import (
	"reflect"
	"slices"
	"testing"

	"myobench/internal/seq"
)

func TestASubsetKeepsItsPlaces(t *testing.T) {
	for _, c := range []struct {
		places []int
		// orders has the channels under each placement that can be undone.
		orders [][]int
		next   []Neighbour
	}{
		{[]int{0, 1, 2, 3}, [][]int{{0, 1, 2, 3}, {3, 2, 1, 0}}, []Neighbour{{1, 1}, {2, 1}, {3, 1}, {0, 0}}},
		{[]int{0, 4}, [][]int{{0, 1}, {1, 0}}, []Neighbour{{1, 0}, {0, 0}}},
		{[]int{0, 1, 7}, [][]int{{0, 1, 2}, {0, 2, 1}}, []Neighbour{{1, 1}, {2, 0}, {0, 1}}},
		{[]int{0, 1, 3}, [][]int{{0, 1, 2}}, []Neighbour{{1, 1}, {2, 0.5}, {0, 0}}},
		{[]int{5}, [][]int{{0}}, []Neighbour{{0, 0}}},
	} {
		e := Rings{8}.Using(c.places)
		placements := Distinguishable(e, e.Rings.placements(), func(p Placement) Placement { return p })
		if orders := seq.Map(placements, e.channelsUnder); !reflect.DeepEqual(orders, c.orders) {
			t.Errorf("places %v can be reordered as %v, want %v", c.places, orders, c.orders)
		}
		if next := e.Neighbours(e.Rings.Alike(1, false)); !slices.Equal(next, c.next) {
			t.Errorf("places %v have the neighbours %v, want %v", c.places, next, c.next)
		}
	}
}

func TestRingsThatAreNotInUseAreLeftOut(t *testing.T) {
	if e := (Rings{4, 3}).Using([]int{4, 5, 6}); !reflect.DeepEqual(e, Electrodes{Rings: Rings{3}}) {
		t.Errorf("the whole of the second ring is %+v", e)
	}
	if e := (Rings{4, 4, 4}).Using([]int{1, 8, 11}); !reflect.DeepEqual(e, Electrodes{Rings{4, 4}, []int{1, 4, 7}}) {
		t.Errorf("parts of the first and the third are %+v", e)
	}
}
