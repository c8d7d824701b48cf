package gestures

import "fmt"

// The drawings show a right hand as its owner sees it: the palm, or for a bent wrist the thumb's edge.

const (
	little = iota
	ring
	middle
	index

	fingerWidth, thumbWidth = 26, 30
)

// fingers gives each finger's knuckle, its length, and how far its tip leans when the hand is spread.
var fingers = [...]struct{ x, y, length, lean float64 }{
	little: {-45, -98, 66, -44}, ring: {-15, -110, 88, -20}, middle: {15, -114, 98, 6}, index: {45, -108, 88, 34},
}

var (
	forearm     = part{"M-23 4 A23 23 0 0 1 23 4 L38 230 L-38 230Z", 24}
	palm        = part{"M-22 -4 Q-46 -40 -45 -96 L-15 -106 L15 -109 L45 -104 Q48 -40 22 -4Z", fingerWidth}
	spreadThumb = part{"M22 -22 Q72 -36 116 -88", thumbWidth}
	closeThumb  = part{"M22 -18 Q74 -44 80 -102", thumbWidth}
)

// straight is a stretched finger. Spread is 0 for fingers that touch, and 1 for as far apart as they go.
func straight(finger int, spread float64) part {
	f := fingers[finger]
	return part{fmt.Sprintf("M%g %g l%g %g", f.x, f.y, f.lean*spread, -f.length), fingerWidth}
}

func allStraight(spread float64, except int) (parts []part) {
	for finger := range fingers {
		if finger != except {
			parts = append(parts, straight(finger, spread))
		}
	}
	return parts
}

// curl draws a finger that lies on the palm.
func (s *sketch) curl(colour string, finger int) {
	f := fingers[finger]
	s.shape(colour, part{fmt.Sprintf("M%g %g L%g %g", 1.04*f.x, f.y-12, 0.92*f.x, f.y+38), fingerWidth})
	s.nail(0.92*f.x, f.y+38, 180)
}

// arm draws the forearm, and a hand that is turned by an angle at the wrist.
func (s *sketch) arm(angle float64, hand ...part) {
	turn := fmt.Sprintf("rotate(%g)", angle)
	s.paint(ink, 2*outline, forearm)
	s.transformed(turn, func() { s.shape(skin, hand...) })
	s.paint(skin, 0, forearm)
}

func (s *sketch) palmCreases() { s.line("M36 -76 Q8 -60 10 -22 M-40 -72 Q-12 -70 10 -84") }

func drawOpen(s *sketch) {
	s.arm(0, append(allStraight(1.15, -1), palm, spreadThumb)...)
	s.palmCreases()
}

func drawFist(s *sketch) {
	s.transformed("translate(-8 0) scale(1.4)", func() {
		s.arm(0, palm, part{"M22 -18 Q60 -34 64 -62", thumbWidth})
		for finger := range fingers {
			s.curl(skin, finger)
		}
		s.paint(skin, 0, part{"M38 -54 H56", 20})
		s.limb(skin, part{"M60 -48 Q72 -80 44 -80 L8 -78", thumbWidth})
		s.nail(9, -78, -90)
	})
}

func drawFinger(finger int) func(*sketch) {
	return func(s *sketch) {
		s.paint(faint, 2*outline, straight(finger, 0.6))
		s.arm(0, append(allStraight(0.6, finger), palm, spreadThumb)...)
		s.curl(active, finger)
	}
}

func drawThumb(s *sketch) {
	s.paint(faint, 2*outline, spreadThumb)
	s.arm(0, append(allStraight(0.6, -1), palm)...)
	s.limb(active, part{"M30 -22 Q74 -62 34 -68 L-12 -74", thumbWidth})
	s.nail(-11, -74, -84)
}

func drawPinch(s *sketch) {
	s.transformed("translate(-24)", func() {
		s.arm(0, append(allStraight(0.7, index), palm)...)
		s.limb(active, part{"M28 -28 Q104 -36 122 -92", thumbWidth})
		s.limb(active, part{"M43 -104 Q62 -172 100 -162 Q122 -152 124 -122", fingerWidth})
	})
}

func drawDoubleTap(s *sketch) {
	s.transformed("translate(-44)", func() {
		s.arm(0, append(allStraight(0.5, middle), palm)...)
		s.limb(active, part{"M28 -28 Q106 -32 128 -80", thumbWidth})
		s.limb(active, part{"M13 -108 Q44 -176 96 -164 Q126 -152 130 -118", fingerWidth})
		s.paint(accent, 0, part{"M156 -116 l16 -12 M160 -100 h20 M156 -84 l16 12", 6})
		s.paint(accent, 0, part{"M150 -200 l22 22 m0 -22 l-22 22 M188 -208 c2 -22 32 -20 30 0 q-2 10 -30 32 h32", 8}) // ×2
	})
}

func drawTilt(side float64) func(*sketch) {
	return func(s *sketch) {
		hand := append(allStraight(0.02, -1), palm, closeThumb)
		s.paint(faint, 2*outline, hand...)
		s.arm(30*side, hand...)
		s.transformed(fmt.Sprintf("rotate(%g)", 30*side), s.palmCreases)
		s.arrow(246, 3*side, 26*side)
	}
}

// drawWristBend bends the hand towards the palm, which faces left, if side is -1, and back if it is 1.
func drawWristBend(side float64) func(*sketch) {
	return func(s *sketch) {
		hand := []part{{"M-21 0 Q-26 -50 -6 -108 L8 -108 Q20 -50 21 0 A21 21 0 0 1 -21 0Z", 26}, {"M8 -104 Q8 -156 -2 -202", 27}}
		near := part{"M-6 -104 Q-10 -150 -20 -188", 26}
		thumb := part{"M-12 -24 Q-44 -60 -50 -112", 28}
		s.transformed(fmt.Sprintf("translate(%g 0)", -60*side), func() {
			s.paint(faint, 2*outline, append(hand, near, thumb)...)
			s.arm(62*side, append(hand, near, thumb)...)
			s.transformed(fmt.Sprintf("rotate(%g)", 62*side), func() {
				s.line("M-5 -186 Q4 -156 6 -128 M-30 -92 Q-22 -68 -6 -54")
				s.nail(-50, -111, -8)
			})
			s.arrow(240, 8*side, 44*side)
		})
	}
}

// drawRest shows an arm that lies on a table, with the fingers loosely bent.
func drawRest(s *sketch) {
	s.paint(faint, 0, part{"M-200 27 H200", 22})
	s.transformed("translate(-62 -42) rotate(90) scale(-1.12 1.12)", func() {
		for _, finger := range []string{"M18 -100 Q10 -170 -30 -196", "M14 -96 Q0 -150 -34 -168"} {
			s.shape(skin, part{finger, 25})
		}
		s.arm(0, part{"M-22 0 Q-18 -50 0 -88 L20 -100 Q34 -50 22 0Z", 26}, part{"M14 -92 Q-4 -128 -34 -140", 25}, part{"M-12 -20 Q-34 -56 -34 -98", 27})
		s.line("M-18 -80 Q-14 -62 -4 -50")
	})
}

// drawActivity draws a hand on a keyboard.
func drawActivity(s *sketch) {
	s.shape(faint, part{"M-170 -225 H170 V-95 H-170Z", 16})
	for key := range 24 {
		s.add(`<rect x="%d" y="%d" width="32" height="32" rx="6" fill="#fff" stroke="%s" stroke-width="2"/>`,
			-163+42*(key%8), -218+42*(key/8), ink)
	}
	s.transformed("translate(0 30)", func() {
		s.arm(0, append(allStraight(0.6, -1), palm, closeThumb)...)
	})
}
