package adapt

import (
	"fmt"
	"math"
	"slices"

	"myobench/pipeline/internal/track"
)

const anyTurn = math.MaxInt

// Placement is a way of wearing the rings of channels, all alike, relative to the most typical training session:
// that session's channel c lies at channel Turn + c, or at Turn - c if Mirrored.
type Placement struct {
	Turn     int  `json:"turn"`
	Mirrored bool `json:"mirrored,omitempty"`
}

// placements lists turns by up to maxTurn channels, smallest first. A mirror may lie at any angle.
// It leaves out those that the electrodes in use cannot undo.
func (l Layout) placements(maxTurn int, mirror bool) []Placement {
	channels := slices.Max(l.Rings)
	all := []Placement{{}}
	for turn := 1; turn <= min(maxTurn, channels/2); turn++ {
		all = append(all, Placement{Turn: turn})
		if 2*turn < channels {
			all = append(all, Placement{Turn: -turn})
		}
	}
	if mirror && channels > 2 {
		for turn := range channels {
			all = append(all, Placement{turn, true})
		}
	}
	return track.Distinguishable(l.Electrodes, all, l.ofRings)
}

// ofRings returns p as the placement of each ring.
func (l Layout) ofRings(p Placement) track.Placement { return l.Rings.Alike(p.Turn, p.Mirrored) }

// allowed lists the placements that the chain lets a tested session have.
func (a Adapter) allowed() []Placement {
	if a.track {
		return a.placements(anyTurn, true)
	}
	return a.placements(a.maxTurn, a.mirror)
}

// order returns the column order that undoes the placement.
func (l Layout) order(p Placement) []int { return l.Order(l.Columns, l.ofRings(p)) }

// note describes a placement to the user, or is empty for the usual one.
func (p Placement) note() string {
	switch {
	case p.Mirrored:
		return "the armband seems mirrored from how it sat in training"
	case p.Turn != 0:
		return fmt.Sprintf("the armband seems turned by %+d from how it sat in training, in channels", p.Turn)
	}
	return ""
}
