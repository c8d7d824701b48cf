package track

import (
	"slices"

	"myobench/internal/seq"
	"myobench/pipeline/internal/feature"
)

// Electrodes are the channels in use, each at its place on a ring. A subset keeps its places: channels 1 to 4 of a Myo
// are half a ring, whose ends are not neighbours, and channels 1, 3, 5 and 7 turn only by two places at a time.
type Electrodes struct {
	Rings Rings
	// places lists, ascending, each channel's place among those of all rings. It is nil if every place is in use.
	places []int
}

// Using returns the electrodes at the given places, which ascend from 0. It leaves out the rings that have none.
func (r Rings) Using(places []int) (e Electrodes) {
	first := 0
	for _, size := range r {
		own := seq.Filter(places, func(place int) bool { return place >= first && place < first+size })
		for _, place := range own {
			e.places = append(e.places, seq.Sum(e.Rings)+place-first)
		}
		if own != nil {
			e.Rings = append(e.Rings, size)
		}
		first += size
	}
	if len(e.places) == seq.Sum(e.Rings) {
		e.places = nil
	}
	return e
}

// Count returns the number of channels in use.
func (e Electrodes) Count() int { return len(e.used()) }

func (e Electrodes) used() []int {
	if e.places == nil {
		return seq.Indexes(seq.Sum(e.Rings))
	}
	return e.places
}

// channelsUnder returns, for each channel of training, the channel that has its place under p.
// It returns nil if one of those is not in use, since nothing can then undo p.
func (e Electrodes) channelsUnder(p Placement) []int {
	used, moved := e.used(), e.Rings.channels(p)
	channels := make([]int, len(used))
	for c, place := range used {
		at, found := slices.BinarySearch(used, moved[place])
		if !found {
			return nil
		}
		channels[c] = at
	}
	return channels
}

// Order lists a row's columns in the order that undoes p, which must be Undoable.
func (e Electrodes) Order(columns []feature.Column, p Placement) []int {
	return feature.Permutation(columns, e.channelsUnder(p))
}

// Undoable reports whether p takes the electrodes in use to each other's places.
func (e Electrodes) Undoable(p Placement) bool { return e.places == nil || e.channelsUnder(p) != nil }

// Distinguishable returns those of items whose placement is Undoable. Of several that move a subset's channels alike,
// as a mirror and a turn may, it keeps the first.
func Distinguishable[T any](e Electrodes, items []T, placement func(T) Placement) []T {
	if e.places == nil {
		return items
	}
	var seen [][]int
	return seq.Filter(items, func(item T) bool {
		channels := e.channelsUnder(placement(item))
		alike := func(other []int) bool { return slices.Equal(other, channels) }
		if channels == nil || slices.ContainsFunc(seen, alike) {
			return false
		}
		seen = append(seen, channels)
		return true
	})
}

// Neighbour is the next channel in use around a ring.
type Neighbour struct {
	Channel int
	// Nearness is 1 for an adjacent electrode, 1/2 for the next but one, and 0 for one that lies further: it hears other
	// muscles, and says nothing of what lies between.
	Nearness float64
}

// Neighbours returns each channel's neighbour in the direction of step, which shifts no ring by more than one place.
// On a ring that it does not shift, that is the channel itself.
func (e Electrodes) Neighbours(step Placement) []Neighbour {
	const farthest = 2
	used, next := e.used(), e.Rings.channels(step)
	return seq.Map(used, func(place int) Neighbour {
		for distance := 1; ; distance++ {
			place = next[place]
			channel, found := slices.BinarySearch(used, place)
			switch {
			case found && distance > farthest:
				return Neighbour{channel, 0}
			case found:
				return Neighbour{channel, 1 / float64(distance)}
			}
		}
	})
}
