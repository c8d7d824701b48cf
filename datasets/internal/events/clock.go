package events

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"

	"myobench/internal/seq"
)

// Clock tells when each row of a signal was sampled.
type Clock struct {
	// Counted is each row's time in milliseconds by its number in the file and the Rate, which is in hertz.
	Counted []float64
	Rate    float64
	// Stamped is each row's timestamp in milliseconds, and never falls. It is nil if the signal has no clock.
	// Unit is the milliseconds in a unit of the timestamps, or else in the unit that the user gave, or 0.
	Stamped []float64
	Unit    float64
	// Dated says that the timestamps were times of day. Counter says that they only number the rows.
	Dated, Counter bool
}

// What a list's times may count from: the zero of the signal's clock, its first sample, or the first cue.
const fromClock, fromStart, fromCue = "clock", "start", "cue"

const inSamples = "samples"

var (
	units        = []string{"s", "ms", "us", "ns", inSamples}
	milliseconds = map[string]float64{"s": 1000, "ms": 1, "us": 1e-3, "ns": 1e-6}
)

// reading is one way to put a list's times on a signal: a time lies at time*scale + shift on the axis.
type reading struct {
	unit, from   string
	axis         []float64
	scale, shift float64
	// step is the milliseconds from row to row. zone is the part of shift that is put down to a time zone.
	step, zone float64
	// plain says that it takes the times exactly as the signal's own.
	plain bool
	// inside is the mean share of an event that lies in the signal, and reach the share of the signal up to the last one.
	inside, reach float64
}

// merit is 1 if the events lie in the signal and go on to its end.
func (r reading) merit() float64 { return r.inside * r.inside * r.reach }

func (r reading) first() float64 { return r.axis[0] }

func (r reading) span() float64 { return r.axis[len(r.axis)-1] + r.step - r.axis[0] }

// at returns the milliseconds from the signal's first sample to a time of the list.
func (r reading) at(time float64) float64 { return time*r.scale + r.shift - r.first() }

// row returns the first row at or after so many milliseconds from the first sample.
func (r reading) row(elapsed float64) int {
	return sort.SearchFloat64s(r.axis, r.first()+elapsed-r.step/100)
}

func (r reading) String() string {
	origin := map[string]string{
		fromClock: "on the signal's clock", fromStart: "from the first sample", fromCue: "with the first at the first sample",
	}
	if r.zone != 0 {
		return fmt.Sprintf("in %s %s, in a time zone %g h apart", r.unit, origin[r.from], math.Abs(r.zone)/3.6e6)
	}
	return fmt.Sprintf("in %s %s", r.unit, origin[r.from])
}

// readings returns the ways to read the list that the spec allows, the likelier first.
func (l *List) readings(c Clock, spec Spec) (all []reading) {
	stated := cmp.Or(spec.unit, l.unit)
	possible := []string{stated}
	if stated == "" {
		possible = seq.Filter(units, func(unit string) bool { return l.mayBeIn(unit, c) })
	}
	for _, from := range []string{fromStart, fromClock, fromCue} {
		for _, unit := range possible {
			r, ok := c.reading(unit, from)
			if !ok || spec.from != "" && from != spec.from {
				continue
			}
			r.plain = from == fromClock && r.scale == c.Unit && l.dated == c.Dated && (unit != inSamples || stated != "")
			l.align(&r, c)
			l.measure(&r)
			all = append(all, r)
		}
	}
	return all
}

// mayBeIn reports whether times whose name states no unit may be in the given one.
// The unit that the user gave for a signal without a clock is theirs.
func (l *List) mayBeIn(unit string, c Clock) bool {
	if c.Stamped == nil && c.Unit != 0 {
		return milliseconds[unit] == c.Unit
	}
	isFraction := func(e entry) bool { return e.start != math.Trunc(e.start) }
	return unit != inSamples || !speaksOfTime(l.name) && !slices.ContainsFunc(l.entries, isFraction)
}

// reading returns the axis and the scale of a reading, and whether the signal has what that needs.
func (c Clock) reading(unit, from string) (_ reading, ok bool) {
	r := reading{unit: unit, from: from, axis: c.Stamped, scale: milliseconds[unit], step: 1000 / c.Rate}
	switch {
	case from == fromClock && unit == inSamples:
		r.scale = c.Unit
		return r, c.Counter
	case from == fromClock:
		return r, c.Stamped != nil
	case unit == inSamples:
		r.axis, r.scale = c.Counted, r.step
	case c.Stamped == nil || c.Counter:
		r.axis = c.Counted
	}
	return r, true
}

// align sets the shift. Times of day may lack their date, and differ from seconds since 1970 by a time zone.
func (l *List) align(r *reading, c Clock) {
	const day, zoneStep, farthestZone, year = 1000 * secondsPerDay, 1.8e6, 14 * 3.6e6, 365_000 * secondsPerDay
	start := l.entries[0].start * r.scale
	switch {
	case r.from == fromStart:
		r.shift = r.first()
	case r.from == fromCue:
		r.shift = r.first() - start
	case l.dated && (c.Dated || r.first() > year), c.Dated && start > year:
		if start < year || r.first() < year {
			r.shift = math.Round((r.first()-start)/day) * day
		}
		l.measure(r)
		zone := math.Round((r.first()-start-r.shift)/zoneStep) * zoneStep
		if r.inside == 0 && l.dated != c.Dated && math.Abs(zone) <= farthestZone {
			r.zone, r.shift = zone, r.shift+zone
		}
	}
}

// measure sets how well the events fit the signal. They do not fit at all if most would be too brief for a gesture.
func (l *List) measure(r *reading) {
	const briefest = 50
	r.inside, r.reach = 0, 0
	spans := l.spans(*r)
	usual := usualLength(spans)
	if usual > 0 && usual < briefest && !l.repeats() {
		return
	}
	for _, s := range spans {
		if math.IsInf(s.end, 1) {
			s.end = s.start + usual
		}
		s.end = max(s.end, s.start+r.step)
		if within := min(s.end, r.span()) - max(s.start, 0); within > 0 {
			r.inside += within / (s.end - s.start) / float64(len(spans))
			r.reach = max(r.reach, min(1, s.end/r.span()))
		}
	}
}

// Readings are rivals if one has this share of the other's merit.
const nearMerit = 0.7

// choose returns the reading that fits best, and a rival that the user should hear of, if there is one.
func (l *List) choose(c Clock, spec Spec) (best reading, rival *reading, _ error) {
	all := l.readings(c, spec)
	likely := seq.Filter(all, func(r reading) bool { return r.from != fromCue || spec.from == fromCue })
	if i := slices.IndexFunc(likely, l.isAnchored); i >= 0 {
		return likely[i], nil, nil
	}
	best = bestOf(likely)
	// Onsets, and times that start at 0 where the signal's do not, usually count from the first sample.
	fromZero := l.entries[0].start == 0 && c.Stamped != nil && c.Stamped[0] > 1000
	isNear := func(r reading) bool { return r.merit() > 0 && r.merit() >= nearMerit*best.merit() }
	plain := slices.IndexFunc(likely, func(r reading) bool { return r.plain && isNear(r) })
	if plain >= 0 && !fromZero && !slices.Contains(wordsOf(l.name), "onset") {
		best = likely[plain]
	}
	guessed := !best.plain && spec.unit == "" && l.unit == ""
	if best.merit() == 0 || guessed && best.inside < 0.5 {
		return best, nil, l.misfit(c, spec, bestOf(all))
	}
	for _, r := range likely {
		if (isNear(r) || r.plain && r.inside > 0.9) && l.differ(r, best) {
			return best, &r, nil
		}
	}
	return best, nil, nil
}

// bestOf returns the reading with the most merit. The earlier wins where two are about equal.
func bestOf(all []reading) (best reading) {
	for _, r := range all {
		if r.merit() > 1.02*best.merit() {
			best = r
		}
	}
	return best
}

// isAnchored reports whether the list meets the signal so far from the clock's zero that it cannot be by chance.
func (l *List) isAnchored(r reading) bool {
	return r.from == fromClock && r.inside > 0 && r.zone == 0 &&
		r.first() > 10*r.span() && r.at(l.entries[0].start) > -r.first()/2
}

// differ reports whether two readings put the first or the last event at noticeably different times.
func (l *List) differ(a, b reading) bool {
	const noticeable = 25
	apart := func(e entry) bool { return math.Abs(a.at(e.start)-b.at(e.start)) > max(noticeable, a.step) }
	return apart(l.entries[0]) || apart(l.entries[len(l.entries)-1])
}

// flag returns what the user can type to choose a reading.
func (l *List) flag(spec Spec, r reading) string {
	return spec.with(strconv.Itoa(l.column), "unit="+r.unit, "from="+r.from)
}

// misfit says that the times do not fit the signal, and offers the reading that comes closest.
func (l *List) misfit(c Clock, spec Spec, closest reading) error {
	signal := fmt.Sprintf("has no clock and lasts %.4g s", float64(len(c.Counted))/c.Rate)
	if c.Stamped != nil {
		signal = fmt.Sprintf("runs from %.13g to %.13g", c.Stamped[0]/c.Unit, c.Stamped[len(c.Stamped)-1]/c.Unit)
	}
	remedy := "check that the two belong together"
	if closest.merit() > 0 {
		remedy = fmt.Sprintf("if they belong together and the times are %v, give %s", closest, l.flag(spec, closest))
	}
	return fmt.Errorf("its times, from %.13g to %.13g, do not fit the signal, which %s: %s",
		l.entries[0].start, l.entries[len(l.entries)-1].start, signal, remedy)
}
