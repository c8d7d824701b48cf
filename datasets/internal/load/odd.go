package load

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"myobench/datasets/internal/names"
	"myobench/datasets/internal/recording"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// An oddity finds the files of one kind that cannot be recordings of the same set as the others.
// Given all that were read, it returns a test that says why a file is of its kind, or gives nil.
type oddity func(sound []*candidate) func(*candidate) error

// oddities are applied in order, each to the files that the earlier ones have left.
var oddities = []oddity{labelTables, motionFiles, featureTables, otherWidths, otherRates}

// setAsideOddFiles leaves alone the tables that lie among recordings, and the few recordings that cannot be mixed with
// the rest.
func setAsideOddFiles(found []*candidate) {
	for _, kind := range oddities {
		sound := seq.Filter(found, (*candidate).isSound)
		if len(sound) < 2 {
			return
		}
		why := seq.Map(sound, kind(sound))
		someStay := slices.Contains(why, nil)
		for i, c := range sound {
			if why[i] != nil && !c.in.Settings.Strict && someStay {
				c.leaveAlone(why[i])
			}
		}
	}
}

func (c *candidate) isSound() bool { return c.failed == nil && len(c.in.Recordings) > 0 }

func (c *candidate) first() *recording.Recording { return c.in.Recordings[0] }

func labelTables([]*candidate) func(*candidate) error {
	return func(c *candidate) error {
		samples, isOther := c.first().Samples, func(v float32) bool { return v != 0 && v != 1 }
		if !c.mayBeStray() || slices.ContainsFunc(samples, isOther) || !slices.Contains(samples, 1) {
			return nil
		}
		return errors.New("only zeros and ones, as in a table of labels")
	}
}

// motionFiles are named after the armband's other sensors, and have other channels than the files that are not.
func motionFiles(sound []*candidate) func(*candidate) error {
	widths := map[int]bool{}
	if len(seq.Distinct(sound, func(c *candidate) int { return c.first().Channels })) == 1 {
		return func(*candidate) error { return nil }
	}
	for _, c := range sound {
		widths[c.first().Channels] = widths[c.first().Channels] || !names.IsMotion(c.in.Name)
	}
	return func(c *candidate) error {
		if widths[c.first().Channels] || !c.mayBeStray() {
			return nil
		}
		return errors.New("named after a motion sensor, and not EMG")
	}
}

// featureTables have no negative value, where other files are raw signal. Their names say that they were computed,
// or else they are the fewer, name no gesture, and are named unlike the raw files.
func featureTables(sound []*candidate) func(*candidate) error {
	isRaw := func(c *candidate) bool {
		return slices.ContainsFunc(c.first().Samples, func(v float32) bool { return v < 0 })
	}
	raw := seq.Filter(sound, isRaw)
	if len(raw) == 0 || len(raw) == len(sound) {
		return func(*candidate) error { return nil }
	}
	shapes := seq.Distinct(raw, nameShape)
	slices.Sort(shapes)
	return func(c *candidate) error {
		if !c.mayBeStray() || !recording.IsEnvelope(c.first().Samples) {
			return nil
		}
		_, alike := slices.BinarySearch(shapes, nameShape(c))
		unlike := 2*len(raw) > len(sound) && !alike && c.isUnlabelled() && !names.HasGesture(c.in.Name)
		if !unlike && !names.IsDerived(c.in.Name) {
			return nil
		}
		return errors.New("no negative value, as in a table of features, where the recordings beside it are raw signal")
	}
}

// few reports whether the odd files are so few that the others are surely the set.
func few(odd, all int) bool { return 4*odd <= all }

func otherWidths(sound []*candidate) func(*candidate) error {
	byWidth := seq.GroupBy(sound, func(c *candidate) int { return c.first().Channels })
	usual := slices.MaxFunc(byWidth, func(a, b []*candidate) int { return len(a) - len(b) })
	return func(c *candidate) error {
		if c.first().Channels == usual[0].first().Channels || !few(len(sound)-len(usual), len(sound)) {
			return nil
		}
		return unlikeWidth(c)
	}
}

func unlikeWidth(c *candidate) error {
	return fmt.Errorf("%s, unlike the recordings beside it", phrase.Count(c.first().Channels, "channel"))
}

func otherRates(sound []*candidate) func(*candidate) error {
	rates := seq.Map(sound, func(c *candidate) float64 { return cmp.Or(c.first().Rate, recording.MyoRate) })
	slices.Sort(rates)
	usual := rates[len(rates)/2]
	// Two rates that are each near the usual one may still be too far from one another; that is refused later.
	isOdd := func(c *candidate) bool { return c.in.Settings.Rate == 0 && differsInRate(c.first(), usual) }
	longest := slices.MaxFunc(sound, func(a, b *candidate) int { return a.first().Frames() - b.first().Frames() })
	mix := !slices.ContainsFunc(sound, func(c *candidate) bool {
		return differsInRate(c.first(), cmp.Or(longest.first().Rate, recording.MyoRate))
	})
	odd := len(seq.Filter(sound, isOdd))
	return func(c *candidate) error {
		if mix || !isOdd(c) || !few(odd, len(sound)) {
			return nil
		}
		return fmt.Errorf("its clock is off the %g Hz of the recordings beside it; "+
			"--rate %[1]g takes it in as it is", usual)
	}
}

// differsInRate gives a few rows the benefit of the doubt, since they have no rate to speak of.
func differsInRate(r *recording.Recording, rate float64) bool {
	const fewFrames = 16
	return r.Frames() >= fewFrames && !sameRate(cmp.Or(r.Rate, recording.MyoRate), rate)
}

func sameRate(rate, usual float64) bool {
	const tolerance = 0.03
	return math.Abs(rate/usual-1) <= tolerance
}
