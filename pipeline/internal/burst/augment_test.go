package burst

import (
	"math/rand/v2"
	"slices"
	"testing"

	"myobench/pipeline/internal/track"
)

func TestNothingLeaksBetweenTheEndsOfHalfARing(t *testing.T) {
	spec, err := Parse("burst")
	if err != nil {
		t.Fatal(err)
	}
	d, err := spec.Bind(200, track.Rings{8}.Using([]int{0, 1, 2, 3}), 180, 5, true)
	if err != nil {
		t.Fatal(err)
	}
	mixes := d.drawMixes(slices.Repeat([]float32{1, 2, 3, 4}, d.Frames()), rand.New(rand.NewPCG(1, 2)))
	if mixes[0].leaks[0] != 0 || mixes[3].leaks[1] != 0 || mixes[0].leaks[1] == 0 {
		t.Errorf("mixes %+v", mixes)
	}
	if orders := d.orders(); len(orders) != 2 {
		t.Errorf("the gate tries %d placements, and not that of training and one mirror", len(orders))
	}
}
