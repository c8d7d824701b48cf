package armband

import "math"

// restless starts the next movement of ordinary activity, if the last is over. Most are small and quick, as in typing.
// Now and then one is as strong and as long as a gesture, on muscles of its own, as in picking something up.
func (s *simulator) restless() {
	if !s.busy || len(s.script) > 0 {
		return
	}
	strength, length, pause := 5.0, 15+s.rng.Int64N(40), s.rng.Int64N(30)
	if s.rng.IntN(8) == 0 {
		strength, length, pause = 14, 60+s.rng.Int64N(140), 60+s.rng.Int64N(140)
	}
	centre := s.rng.Float64() * Channels
	for c := range s.peak {
		nearness := math.Cos(2 * math.Pi * (float64(c) - centre) / Channels)
		s.peak[c] = strength * math.Exp(0.5*nearness) * spread(s.rng, 0.25) * s.contact[c]
	}
	start := s.frame.Index + pause
	s.script = []move{{start, 1}, {start + length, 0.1}}
}

// ActOrdinarily makes a simulated armband go about ordinary activity, with no gesture, until it is told to act
// otherwise. A real one ignores it.
func (s *Stream) ActOrdinarily() {
	if simulated, ok := s.source.(*simulator); ok {
		simulated.act("")
		simulated.busy = true
	}
}
