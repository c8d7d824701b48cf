package sensor

import (
	"math"
	"slices"
)

// Fault is what is wrong with a sensor.
type Fault uint8

// The faults. Untrained is that of a sensor which had failed in training, whatever it gives now.
const (
	Sound Fault = iota
	Flat
	Faint
	Saturated
	Humming
	Untrained
)

func (f Fault) String() string {
	return [...]string{"sound", "flat", "faint", "saturated", "humming", "untrained"}[f]
}

// Levels are standard deviations within a block, in counts. The constants of this package were chosen on every other
// person of the public sets: see docs/sensors.md.
const (
	// recoveryBlocks without a symptom end a fault.
	recoveryBlocks = 5
	// leastReversals in a block tell raw signal from an envelope, which may well be flat at rest.
	leastReversals = 3
	// A sensor's surroundings are at most lopsidedness times the level of its quieter neighbour.
	lopsidedness = 1.3
	// A channel is tested for saturation and hum only from loudLevel on.
	loudLevel = 10
	// A saturated channel has limitShare of its values at its limits, and limitRatio times the median channel's level.
	limitShare, limitRatio = 0.7, 1.5
	// A saturated channel has not recovered while it has overdriveRatio times that level.
	overdriveRatio = 4
	// A humming channel has humShare of its power in hum, and humRatio times the median channel's hum.
	humShare, humRatio = 0.65, 3
)

// onsetBlocks is how long each symptom must last to be a fault.
var onsetBlocks = [Untrained]int{Flat: 4, Faint: 1, Saturated: 6, Humming: 10}

// state is what is known of one sensor.
type state struct {
	fault Fault
	// mean and level are those of the latest block.
	mean, level float64
	// symptom is what the latest blocks showed, and lasted counts them.
	symptom Fault
	lasted  int
	hearing hearing
	// hum is the level of the hum for which the sensor is done without.
	hum float64
}

func (m *Monitor) trace(sensor int) trace { return trace{m.latest()[m.watched[sensor]:], m.Channels} }

// judge takes the block that has just been completed, and returns the sensors whose fault it changes. It leaves at
// least one sensor sound. Where all are silent there is nothing to compare with, and nothing changes.
func (m *Monitor) judge() (changed []int) {
	heard, sound := false, 0
	for i := range m.sensors {
		s := &m.sensors[i]
		s.mean, s.level = m.trace(i).moments()
		heard = heard || s.level > 0
		if s.fault == Sound {
			sound++
		}
	}
	changed = m.changed[:0]
	for i := 0; i < len(m.sensors) && heard; i++ {
		s := &m.sensors[i]
		fault := m.verdict(i)
		if fault == s.fault || s.fault == Sound && sound == 1 {
			continue
		}
		if s.fault == Sound {
			sound--
		}
		s.fault, s.hum = fault, m.humLevel(i)
		changed = append(changed, i)
	}
	return changed
}

// verdict takes a sensor's latest block, and returns the fault that it should have from now on.
func (m *Monitor) verdict(sensor int) Fault {
	s := &m.sensors[sensor]
	if s.fault == Untrained {
		return Untrained
	}
	symptom := m.symptom(sensor)
	if symptom != s.symptom {
		s.symptom, s.lasted = symptom, 0
	}
	s.lasted++
	switch {
	case symptom != Sound && s.lasted >= onsetBlocks[symptom]:
		return symptom
	case symptom == Sound && (s.lasted >= recoveryBlocks || s.fault == Faint):
		return Sound
	}
	return s.fault
}

// symptom returns the fault that a sensor's latest block suggests.
func (m *Monitor) symptom(sensor int) Fault {
	s, surroundings := &m.sensors[sensor], m.surroundings(sensor)
	if surroundings > deafRatio*s.level && (m.hasQuietCompany(sensor) || !m.othersAreRaw(sensor)) {
		surroundings = 0
	}
	s.hearing.weigh(s.level, surroundings, m.Armband)
	switch {
	case s.level == 0 && (s.fault == Flat || m.othersAreRaw(sensor)):
		return Flat
	case s.hearing.deaf:
		return Faint
	case s.fault == Humming && m.humLevel(sensor) > s.hum/2:
		return Humming
	case s.level < loudLevel:
		return Sound
	case m.hums(sensor):
		return Humming
	case m.saturates(sensor) && m.othersAreRaw(sensor):
		return Saturated
	case s.fault == Saturated && s.level > overdriveRatio*m.amongOthers(sensor, m.level):
		return Saturated
	}
	return Sound
}

func (m *Monitor) hums(sensor int) bool {
	level, share := m.hum(sensor)
	return level >= loudLevel && share >= humShare && level >= humRatio*m.amongOthers(sensor, m.humLevel)
}

// hum measures two blocks, since a muscle can keep to one frequency for as long as one.
func (m *Monitor) hum(sensor int) (level, share float64) {
	return trace{m.heard[m.watched[sensor]:], m.Channels}.hum(m.waves)
}

func (m *Monitor) humLevel(sensor int) float64 {
	level, _ := m.hum(sensor)
	return level
}

func (m *Monitor) level(sensor int) float64 { return m.sensors[sensor].level }

func (m *Monitor) saturates(sensor int) bool {
	return m.trace(sensor).atLimits() >= limitShare && m.level(sensor) >= limitRatio*m.amongOthers(sensor, m.level)
}

func (m *Monitor) othersAreRaw(sensor int) bool {
	reversals := func(i int) float64 { return float64(m.trace(i).reversals()) }
	return m.amongOthers(sensor, reversals) >= leastReversals
}

// hasQuietCompany reports whether two more sensors of the ring are about as quiet as this one. Muscles are then not
// heard all round the arm, and its silence says nothing.
func (m *Monitor) hasQuietCompany(sensor int) bool {
	const alike = 1.5
	count := 0
	for _, n := range m.sides[sensor][0] {
		if m.sensors[n.sensor].fault == Sound && m.level(n.sensor) < alike*m.level(sensor) {
			count++
		}
	}
	return count >= 2
}

// amongOthers returns the median of a measure over the other sound sensors that are not silent, or NaN if there is
// none.
func (m *Monitor) amongOthers(sensor int, measure func(sensor int) float64) float64 {
	values := m.values[:0]
	for i := range m.sensors {
		if i != sensor && m.sensors[i].fault == Sound && m.sensors[i].level > 0 {
			values = append(values, measure(i))
		}
	}
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

// surroundings returns the geometric mean of the levels of a sensor's nearest sound neighbours. It is kept near the
// lower, since a muscle may end beside the sensor. It is 0 without two that lie near enough to hear the same muscles.
func (m *Monitor) surroundings(sensor int) float64 {
	left, right := m.nearest(sensor, 0), m.nearest(sensor, 1)
	if left.sensor == right.sensor || left.distance+right.distance > 3 {
		return 0
	}
	a, b := m.level(left.sensor), m.level(right.sensor)
	return min(math.Sqrt(a*b), lopsidedness*min(a, b))
}

// nearest returns the nearest sound sensor on one side of another in its ring. Its distance is 0 if there is none.
func (m *Monitor) nearest(sensor, side int) neighbour {
	for _, n := range m.sides[sensor][side] {
		if m.sensors[n.sensor].fault == Sound {
			return n
		}
	}
	return neighbour{}
}
