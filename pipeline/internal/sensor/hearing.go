package sensor

import "math"

// Levels are in counts.
const (
	// usualRest is a Myo's level on a resting arm, and no level of rest reaches restingLevel.
	usualRest, restingLevel = 1.5, 3
	// No sensor on the skin stays under noiseLevel. Neighbours under leastSurroundings say nothing of it.
	noiseLevel, leastSurroundings = 0.4, 0.8
	// A channel hears nothing while its steady level is within restMargin of its level at rest.
	restMargin = 1.15
	// A block is then evidence of deafness if the neighbours are over deafRatio times as loud: by the logarithm of the
	// excess, and by 1 at most. Any other block lets the evidence fade to evidenceKept.
	deafRatio, evidenceKept = 5, 0.98
	// deafEvidence is enough. A sensor that has heard something in this session needs provenEvidence, and a level
	// under provenLevel, since a strong contraction often half lifts a sound one.
	deafEvidence, provenEvidence, provenLevel = 3, 9, 2
	// A deaf channel has recovered after responseBlocks at responseRatio times its steady level.
	responseBlocks, responseRatio = 2, 2.2
)

// hearing tells a sensor that has lifted off the skin from one on a quiet muscle. At rest they are alike. But a sensor
// on the skin rises a little when both of its neighbours are loud, and a lifted one keeps its level of rest.
type hearing struct {
	deaf bool
	// steady is the channel's level of late, and rest its level while its neighbours rested.
	steady, rest float64
	// evidence of deafness has gathered since the channel last rose above its rest. proven is set once it rose far.
	evidence float64
	proven   bool
	// responses counts the latest blocks in which a deaf channel was loud.
	responses int
}

// weigh takes a block's level and that of the sensor's neighbours, and settles whether it is deaf. Outside an armband
// a sound sensor may hear nothing of its neighbours' muscles, so only a level under noiseLevel counts there.
func (h *hearing) weigh(level, surroundings float64, armband bool) {
	if h.deaf {
		h.awaitResponse(level)
		return
	}
	if level < h.steady/2 || level > 2*h.steady {
		h.steady = level
	}
	h.steady += 0.3 * (level - h.steady)
	if level > 0 && surroundings > 0 && max(level, surroundings) < restingLevel {
		h.rest += 0.1 * (level - h.rest)
	}
	limit := noiseLevel
	if armband {
		limit = max(limit, restMargin*h.rest)
	}
	if h.proven {
		limit = min(limit, provenLevel)
	}
	ratio := surroundings / max(level, h.steady)
	switch {
	case h.steady > limit:
		h.evidence, h.proven = 0, h.proven || h.steady > 2*limit
	case level > 0 && ratio > deafRatio && surroundings > leastSurroundings:
		h.evidence += min(1, math.Log(ratio/deafRatio))
	default:
		h.evidence *= evidenceKept
	}
	h.deaf = h.evidence >= provenEvidence || h.evidence >= deafEvidence && !h.proven
}

// awaitResponse takes the level of a deaf channel's block.
func (h *hearing) awaitResponse(level float64) {
	h.responses++
	if level <= responseRatio*max(h.steady, noiseLevel) {
		h.responses = 0
	}
	if h.responses == responseBlocks {
		*h = hearing{rest: usualRest}
	}
}
