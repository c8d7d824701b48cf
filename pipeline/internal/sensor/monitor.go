package sensor

import "slices"

// Change says that the sensor at Channel in a frame has Fault, once the Monitor has taken Frame frames.
type Change struct {
	Frame, Channel int
	Fault          Fault
}

// Monitor watches the sensors through one session, whose signal is in counts. It is for one goroutine.
// A gap in the signal means nothing to it: a sensor that had failed before one still has after it.
type Monitor struct {
	*Design
	sensors []state
	// heard holds the raw frames of the block before, and then those of the unfinished one.
	heard  []float32
	frames int
	// standIns has an entry for each sensor that is done without.
	standIns []standIn
	report   func(Change)
	// values and changed are working space, with room for each sensor.
	values  []float64
	changed []int
}

// NewMonitor starts a session. It calls report for each change, and at once for each of Untrained and Silenced.
func (d *Design) NewMonitor(report func(Change)) *Monitor {
	n, size := len(d.watched), d.block*d.Channels
	m := &Monitor{
		Design: d, report: report, sensors: slices.Repeat([]state{{hearing: hearing{rest: usualRest}}}, n),
		heard: make([]float32, size, 2*size), standIns: make([]standIn, 0, n),
		values: make([]float64, 0, n), changed: make([]int, 0, n),
	}
	var untrained []int
	for i, channel := range d.watched {
		if slices.Contains(d.Untrained, channel) || slices.Contains(d.Silenced, channel) {
			m.sensors[i].fault, untrained = Untrained, append(untrained, i)
		}
	}
	m.announce(untrained)
	return m
}

func (m *Monitor) latest() []float32 { return m.heard[m.block*m.Channels:] }

// Step takes the next frame, and puts stand-ins in the place of the sensors that had failed before it.
// It does not allocate.
func (m *Monitor) Step(frame []float32) { m.take(frame) }

// Apply is Step for any number of whole frames, which it leaves as they are. It returns samples itself if no sensor
// was done without, and otherwise a mended copy.
func (m *Monitor) Apply(samples []float32) []float32 {
	copied := false
	for at := 0; at < len(samples); {
		if len(m.standIns) > 0 && !copied {
			samples, copied = slices.Clone(samples), true
		}
		end := min(len(samples), at+cap(m.heard)-len(m.heard))
		m.take(samples[at:end])
		at = end
	}
	return samples
}

// take is Step for frames that reach no further than the end of the block.
func (m *Monitor) take(frames []float32) {
	from := len(m.heard)
	m.heard = append(m.heard, frames...)
	m.frames += len(frames) / m.Channels
	for i := range m.standIns {
		s := &m.standIns[i]
		if s.silenced && m.sensors[s.sensor].level == 0 {
			continue // It is as flat as it was in training, at whatever value.
		}
		for at := 0; at < len(frames); at += m.Channels {
			frames[at+m.watched[s.sensor]] = s.next(m.heard[:from+at+m.Channels], m.Channels)
		}
	}
	if len(m.heard) == cap(m.heard) {
		m.announce(m.judge())
		m.heard = m.heard[:copy(m.heard, m.latest())]
	}
}

// announce acts on the new faults of some sensors, and reports them.
func (m *Monitor) announce(changed []int) {
	if len(changed) > 0 {
		m.chooseStandIns()
	}
	for _, i := range changed {
		m.report(Change{m.frames, m.watched[i], m.sensors[i].fault})
	}
}
