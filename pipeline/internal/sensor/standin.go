package sensor

import (
	"math"
	"slices"
)

const (
	// levelTime is the time, in seconds, over which a donor's level is taken. meanTime is that of its offset.
	levelTime, meanTime = 0.1, 0.4
	// sharedPower is the share of a stand-in's power that moves with its donors, as a real sensor's does.
	sharedPower = 0.5
	// The remainder is made of the donors' values of so many frames ago. They have the right spectrum and level, and
	// are unrelated to the present ones. Both are under fewestFrames.
	leftDelay, rightDelay = 3, 5
)

// standIn makes the signal of a failed sensor from that of two sound ones, its donors. Its level is their geometric
// mean. A plain mixture would be weaker than either, and would make the covariance of the channels singular.
type standIn struct {
	sensor int
	// silenced is set if it gives zeros instead.
	silenced    bool
	left, right donor
}

// donor follows the offset and the power of one channel of the frames.
type donor struct {
	channel     int
	mean, power float64
	// meanRate and powerRate are how far each frame moves those.
	meanRate, powerRate float64
}

// chooseStandIns starts a stand-in for each sensor that is done without.
func (m *Monitor) chooseStandIns() {
	m.standIns = m.standIns[:0]
	for i, s := range m.sensors {
		if s.fault != Sound {
			silenced := slices.Contains(m.Silenced, m.watched[i])
			m.standIns = append(m.standIns, standIn{i, silenced, m.donorFor(i, 0), m.donorFor(i, 1)})
		}
	}
}

// donorFor takes the nearest sound sensor on one side in the ring. If there is none, it takes the sensor at the same
// place of the next ring, or the next sound one.
func (m *Monitor) donorFor(sensor, side int) donor {
	n := m.nearest(sensor, side)
	if n.distance == 0 {
		n.sensor = (sensor + len(m.sides[sensor][side]) + 1) % len(m.sensors)
		for tried := 0; tried < len(m.sensors) && m.sensors[n.sensor].fault != Sound; tried++ {
			n.sensor = (n.sensor + 1) % len(m.sensors)
		}
	}
	s := m.sensors[n.sensor]
	return donor{
		channel: m.watched[n.sensor], mean: s.mean, power: s.level * s.level,
		meanRate: min(1, 1/(meanTime*m.Rate)), powerRate: min(1, 1/(levelTime*m.Rate)),
	}
}

// next returns the value for the last frame of heard, which holds at least fewestFrames.
func (s *standIn) next(heard []float32, channels int) float32 {
	if s.silenced {
		return 0
	}
	leftNow, leftBefore, leftLevel := s.left.follow(heard, channels, leftDelay)
	rightNow, rightBefore, rightLevel := s.right.follow(heard, channels, rightDelay)
	// The donors share some signal, so the sum of their present values has a power of about 2.5.
	shared := math.Sqrt(sharedPower/2.5) * (leftNow + rightNow)
	own := math.Sqrt((1-sharedPower)/2) * (leftBefore - rightBefore)
	return float32((s.left.mean+s.right.mean)/2 + math.Sqrt(leftLevel*rightLevel)*(shared+own))
}

// follow takes the last frame of heard. It returns the donor's level, and its value now and delay frames before,
// less its offset and divided by that level.
func (d *donor) follow(heard []float32, channels, delay int) (now, before, level float64) {
	last := len(heard) - channels + d.channel
	now, before = float64(heard[last])-d.mean, float64(heard[last-delay*channels])-d.mean
	if math.IsNaN(now+before) || math.IsInf(now+before, 0) {
		return 0, 0, 0
	}
	d.mean += d.meanRate * now
	d.power += d.powerRate * (now*now - d.power)
	level = math.Sqrt(d.power)
	if level == 0 {
		return 0, 0, 0
	}
	return now / level, before / level, level
}
