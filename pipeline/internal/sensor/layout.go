// Package sensor notices sensors that have failed, and puts a stand-in in the place of their signal.
//
// A Monitor cuts the unfiltered signal into blocks of 100 ms. It compares each channel's block with those of the
// others. A fault is declared when its symptom lasts, and withdrawn when the channel behaves like the others again.
// Sound signal passes untouched.
package sensor

import (
	"math"
	"slices"

	"myobench/internal/seq"
)

const (
	// blocksPerSecond makes a block hold whole cycles of both 50 and 60 Hz.
	blocksPerSecond = 10
	// fewestFrames is the least that a block holds, however low the rate.
	fewestFrames = 10
	// fastestRate bounds the length of a block, and farthest the search for a sound neighbour, in places.
	fastestRate, farthest = 20000, 7
)

// Layout says where the sensors lie.
type Layout struct {
	// Rate is in frames a second, and Channels is the number of values in a frame.
	Rate     float64
	Channels int
	// Rings lists, for each ring in order around the arm, the places of its sensors in a frame.
	// It has -1 for a sensor that is not in use. Values that no ring names are left alone.
	Rings [][]int
	// Armband is set if adjacent sensors lie so close that a muscle under two of them is heard between them as well.
	Armband bool
	// Mains lists the frequencies, in Hz, at which hum would reach the features.
	Mains []float64
	// Untrained lists the channels that get a stand-in from the start, as they did in training. Silenced lists those
	// that are held flat, for a model that was trained on their flat signal. Together they must leave a sensor.
	Untrained, Silenced []int
}

// Design is what every Monitor of one Layout needs. It is safe to share.
type Design struct {
	Layout
	// block is the number of frames that are judged together.
	block int
	// watched lists the places in a frame of the sensors in use. Everything else indexes it.
	watched []int
	// sides lists the other sensors of each one's ring, nearest first, in each direction.
	sides [][2][]neighbour
	// waves holds two blocks of a sine and of a cosine for each of Mains that the rate can show.
	waves [][2][]float64
}

// neighbour is a sensor that lies so many places away.
type neighbour struct{ sensor, distance int }

// Design prepares to watch signal of this layout.
func (l Layout) Design() *Design {
	d := &Design{Layout: l, block: max(fewestFrames, int(math.Round(min(l.Rate, fastestRate)/blocksPerSecond)))}
	for _, ring := range l.Rings {
		first := len(d.watched)
		places := seq.Filter(seq.Indexes(len(ring)), func(place int) bool { return ring[place] >= 0 })
		for _, place := range places {
			d.watched = append(d.watched, ring[place])
			var sides [2][]neighbour
			for distance := 1; distance < len(ring) && distance <= farthest; distance++ {
				for side, other := range []int{place + distance, place + len(ring) - distance} {
					at, used := slices.BinarySearch(places, other%len(ring))
					if used {
						sides[side] = append(sides[side], neighbour{first + at, distance})
					}
				}
			}
			d.sides = append(d.sides, sides)
		}
	}
	for _, hz := range l.Mains {
		if 2*hz < l.Rate {
			d.waves = append(d.waves, [2][]float64{d.wave(math.Sin, hz), d.wave(math.Cos, hz)})
		}
	}
	return d
}

func (d *Design) wave(shape func(float64) float64, hz float64) []float64 {
	return seq.Map(seq.Indexes(2*d.block), func(i int) float64 { return shape(2 * math.Pi * hz * float64(i) / d.Rate) })
}
