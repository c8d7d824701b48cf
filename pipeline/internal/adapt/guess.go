package adapt

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/gaussian"
	"myobench/internal/num/sums"
	"myobench/internal/seq"
)

const (
	// maxGuesses bounds the time that a decision takes.
	maxGuesses                   = 6
	guessPooling, guessShrinkage = 0.3, 0.3
)

// Guesser turns each row by itself to the placement under which it is likeliest, among those seen in training.
type Guesser struct {
	// Orders undo the placements, and Priors are the logarithms of how often each was seen.
	Orders  [][]int          `json:"orders"`
	Priors  []float64        `json:"priors"`
	Classes gaussian.Classes `json:"classes"`
}

// newGuesser takes aligned training rows. It returns nil if every session wore the armband alike.
func (l Layout) newGuesser(ctx context.Context, set *sums.Set, sessions []Session) (*Guesser, error) {
	seen, counts := seenPlacements(sessions)
	if len(seen) == 1 && seen[0] == (Placement{}) {
		return nil, nil
	}
	g := &Guesser{}
	for _, p := range seen[:min(len(seen), maxGuesses)] {
		g.Orders, g.Priors = append(g.Orders, l.order(p)), append(g.Priors, math.Log(float64(counts[p])))
	}
	summary, err := set.Summary(ctx)
	if err != nil {
		return nil, err
	}
	if g.Classes, err = gaussian.Fit(ctx, summary, guessPooling, guessShrinkage); err != nil {
		return nil, err
	}
	return g, g.Prepare(set.Cols())
}

// seenPlacements lists the sessions' placements, commonest first.
func seenPlacements(sessions []Session) (seen []Placement, counts map[Placement]int) {
	counts = map[Placement]int{}
	for _, s := range sessions {
		if counts[s.Placement]++; counts[s.Placement] == 1 {
			seen = append(seen, s.Placement)
		}
	}
	slices.SortStableFunc(seen, func(a, b Placement) int { return cmp.Compare(counts[b], counts[a]) })
	return seen, counts
}

// Prepare checks that a guesser read from a file suits rows of cols values, and readies it for use.
func (g *Guesser) Prepare(cols int) error {
	if len(g.Orders) == 0 || len(g.Orders) != len(g.Priors) || slices.ContainsFunc(g.Orders, func(o []int) bool { return !isOrder(o, cols) }) {
		return errors.New("the placements do not match the features")
	}
	return g.Classes.Prepare(cols)
}

// NewWorker returns a function for one goroutine that turns up to gaussian.Batch rows of src into dst.
// They must not overlap. It does not allocate for a single row.
func (g *Guesser) NewWorker() func(dst, src []float32) {
	scorer, cols, classes := g.Classes.NewScorer(), len(g.Orders[0]), len(g.Classes)
	return func(dst, src []float32) {
		var best [gaussian.Batch]int
		var bestScore [gaussian.Batch]float64
		rows := len(src) / cols
		for row := range rows {
			bestScore[row] = math.Inf(-1)
		}
		scorer.Load(src)
		for i, order := range g.Orders {
			densities := scorer.LogDensities(order)
			for row := range rows {
				if score := g.Priors[i] + floats.Max(densities[row*classes:][:classes]); score > bestScore[row] {
					best[row], bestScore[row] = i, score
				}
			}
		}
		for row := range rows {
			seq.Reorder(dst[row*cols:], src[row*cols:], g.Orders[best[row]])
		}
	}
}
