package adapt

import (
	"slices"

	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/pipeline/internal/track"
)

// myoRing is the number of channels of one Myo.
const myoRing = 8

// RingsOf divides channels into armbands: as the chain's setting says, or else as known says unless it is empty.
// Where neither does, track takes every eight channels for a Myo if it can, and otherwise all channels form one ring.
func (c Chain) RingsOf(channels int, known []int) (track.Rings, error) {
	size := channels
	switch {
	case c.ring > 0 && channels%c.ring != 0:
		return nil, usage.Errorf("adaptation %s: %d channels do not make rings of %d: change ring, or choose the channels with --emg-columns", c, channels, c.ring)
	case c.ring > 0:
		size = c.ring
	case len(known) > 0:
		return known, nil
	case c.track && channels%myoRing == 0:
		size = myoRing
	}
	return slices.Repeat([]int{size}, channels/size), nil
}

// Tracking is the layout as a tracker needs it.
func (a Adapter) Tracking() track.Layout {
	return track.Layout{
		Columns: a.Columns, Electrodes: a.Electrodes, Stride: a.Stride, Roles: a.Roles, AnchorsRest: a.anchorsRest,
	}
}

// priors tells a tracker how the training sessions wore the armband.
func (l Layout) priors(sessions []Session) []track.Prior {
	seen, counts := seenPlacements(sessions)
	return seq.Map(seen, func(p Placement) track.Prior {
		return track.Prior{Placement: l.ofRings(p), Share: float64(counts[p]) / float64(counts[seen[0]])}
	})
}
