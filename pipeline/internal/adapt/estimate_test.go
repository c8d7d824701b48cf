package adapt

import (
	"math/rand/v2"
	"slices"
	"testing"

	"myobench/pipeline/internal/track"

	"gonum.org/v1/gonum/floats"
)

func TestSmoothAgreesWithSummingOverAllPaths(t *testing.T) {
	const rows, classes, paths = 5, 3, 3 * 3 * 3 * 3 * 3
	rng := rand.New(rand.NewPCG(1, 2))
	for _, stay := range []float64{0, 0.5, 0.95} {
		likelihoods, want := make([][]float64, rows), make([][]float64, rows)
		for i := range rows {
			likelihoods[i], want[i] = []float64{rng.Float64(), rng.Float64(), rng.Float64()}, make([]float64, classes)
		}
		for code := range paths {
			path, chance := make([]int, rows), 1.0
			for i := range path {
				path[i], code = code%classes, code/classes
				step := (1 - stay) / classes
				if i > 0 && path[i] == path[i-1] {
					step += stay
				}
				chance *= step * likelihoods[i][path[i]]
			}
			for i, class := range path {
				want[i][class] += chance
			}
		}
		smooth(likelihoods, stay)
		for i, got := range likelihoods {
			if floats.Scale(1/floats.Sum(want[i]), want[i]); !floats.EqualApprox(got, want[i], 1e-12) {
				t.Errorf("stay %v, row %d: %v, want %v", stay, i, got, want[i])
			}
		}
	}
}

// With unit variances, one observation 3 away is explained in equal parts by offset, drift and noise.
func TestAnUnseenClassMovesByTheOffsetAlone(t *testing.T) {
	p := population{means: [][]float64{{0}, {10}}, steps: [][]float64{{1}}, driftVariance: []float64{1}, offsetVariance: []float64{1}}
	e := p.update(observations{labelled: [][]float64{{3}}, weighting: weighting{labels: []int{0}, labelledWeights: []float64{1}}}, nil)
	if got := slices.Concat(e.means...); !floats.EqualApprox(got, []float64{2, 11}, 1e-4) {
		t.Errorf("class means %v, want 2 and 11", got)
	}
}

func TestPlacementsAreDistinctAndComplete(t *testing.T) {
	for _, c := range []struct {
		channels, maxTurn int
		mirror            bool
		want              int
	}{{8, anyTurn, true, 16}, {8, 2, false, 5}, {5, anyTurn, false, 5}, {2, anyTurn, true, 2}, {1, anyTurn, true, 1}} {
		if all := (Layout{Electrodes: track.Electrodes{Rings: []int{c.channels}}}).placements(c.maxTurn, c.mirror); len(all) != c.want || all[0] != (Placement{}) {
			t.Errorf("%+v: %v", c, all)
		}
	}
}
