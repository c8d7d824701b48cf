package track

import (
	"math"
	"slices"

	"myobench/internal/seq"
)

// The cost of a change of placement is minus its log prior. See follower.go for how these were chosen.
const (
	// An electrode shift costs firstShiftCost for one channel, and furtherShiftCost for each further one.
	firstShiftCost, furtherShiftCost = 2, 3
	mirrorCost                       = 12
	// mostCombinations bounds the time that a decision takes: it is every pair of shifts of two Myos.
	mostCombinations = 64
)

// Rings lists the number of channels of each armband, in order.
type Rings []int

// Placement is a way of wearing the rings. Shifts holds each ring's electrode shift, in channels:
// channel c of ring r in training now lies at Shifts[r] + c, or at Shifts[r] - c if Mirrored.
type Placement struct {
	Shifts   []int `json:"turns"`
	Mirrored bool  `json:"mirrored,omitempty"`
}

// Alike returns the placement in which every ring is shifted by the same number of channels.
func (r Rings) Alike(shift int, mirrored bool) Placement {
	return Placement{seq.Map(r, func(size int) int { return wrap(shift, size) }), mirrored}
}

// channels returns, for each channel of training, the channel that has its place under p.
func (r Rings) channels(p Placement) (channels []int) {
	for ring, size := range r {
		first := len(channels)
		for c := range size {
			if p.Mirrored {
				c = -c
			}
			channels = append(channels, first+wrap(p.Shifts[ring]+c, size))
		}
	}
	return channels
}

// wrap returns shift modulo size, from 0 to size-1.
func wrap(shift, size int) int { return (shift%size + size) % size }

func (p Placement) equal(q Placement) bool {
	return p.Mirrored == q.Mirrored && slices.Equal(p.Shifts, q.Shifts)
}

// shifted returns the placement in which only the given ring is shifted.
func (r Rings) shifted(ring, shift int) Placement {
	p := r.Alike(0, false)
	p.Shifts[ring] = wrap(shift, r[ring])
	return p
}

// placements lists the ways of wearing the rings that are tried, that of training first: all rings shifted or
// mirrored alike, and each shifted by itself. Where there are few enough combinations of shifts, it lists them all.
func (r Rings) placements() (all []Placement) {
	add := func(p Placement) {
		if !slices.ContainsFunc(all, p.equal) {
			all = append(all, p)
		}
	}
	largest, combinations := slices.Max(r), 1
	for shift := range largest {
		add(r.Alike(shift, false))
	}
	for ring, size := range r {
		combinations = min(combinations*size, mostCombinations+1)
		for shift := range size {
			add(r.shifted(ring, shift))
		}
	}
	for i := 0; i < combinations && combinations <= mostCombinations; i++ {
		p, rest := r.Alike(0, false), i
		for ring, size := range r {
			p.Shifts[ring] = rest % size
			rest /= size
		}
		add(p)
	}
	for shift := 0; shift < largest && largest > 2; shift++ {
		add(r.Alike(shift, true))
	}
	return all
}

// moveCost returns minus the log prior of a move from p to q.
func (r Rings) moveCost(p, q Placement) (cost float64) {
	if p.Mirrored != q.Mirrored {
		return mirrorCost
	}
	for ring, size := range r {
		shift := wrap(p.Shifts[ring]-q.Shifts[ring], size)
		steps := math.Min(float64(shift), float64(size-shift))
		if steps > 0 {
			cost += firstShiftCost + furtherShiftCost*(steps-1)
		}
	}
	return cost
}
