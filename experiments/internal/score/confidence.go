package score

import (
	"math"

	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/models"
)

// Thresholds are those of the curve.
var Thresholds = [...]float64{0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99, 0.999}

const (
	confidenceBins = 10
	// Confidences are summed in whole parts of this size, so that the order of the sum does not matter.
	confidencePart = 1.0 / (1 << 30)
)

// PerThreshold has a count for each of Thresholds.
type PerThreshold [len(Thresholds)]int

// pass counts a decision at each threshold that it meets, as the post-processing reject compares them.
func (p *PerThreshold) pass(confidence float32) {
	for i := 0; i < len(p) && confidence >= float32(Thresholds[i]); i++ {
		p[i]++
	}
}

// Trade counts what is right or false at each threshold, among some windows, trials or frames.
type Trade struct {
	Of   int
	Left PerThreshold
}

func (t *Trade) add(other Trade) {
	t.Of += other.Of
	for i, n := range other.Left {
		t.Left[i] += n
	}
}

type confidenceBin struct {
	decisions, right int
	parts            int64
}

// confidenceCounts holds the counts behind results.Confidence.
type confidenceCounts struct {
	bins [confidenceBins]confidenceBin
	// gestures counts the right decisions on gestures. ignored and rest count the false ones, among
	// frames if timed is set.
	gestures, ignored, rest Trade
	timed                   bool
}

func (t *Tally) confidences() *confidenceCounts {
	if t.confidence == nil {
		t.confidence = &confidenceCounts{}
	}
	return t.confidence
}

func (c *confidenceCounts) add(other *confidenceCounts) {
	for i, b := range other.bins {
		own := c.bins[i]
		c.bins[i] = confidenceBin{own.decisions + b.decisions, own.right + b.right, own.parts + b.parts}
	}
	c.gestures.add(other.gestures)
	c.ignored.add(other.ignored)
	c.rest.add(other.rest)
	c.timed = c.timed || other.timed
}

// CountConfidence notes whether a decision of some confidence was right.
func (t *Tally) CountConfidence(confidence float32, right bool) {
	bin := 0
	for bin < confidenceBins-1 && confidence > float32(bin+1)/confidenceBins {
		bin++
	}
	b := &t.confidences().bins[bin]
	b.decisions, b.parts = b.decisions+1, b.parts+int64(float64(confidence)/confidencePart)
	if right {
		b.right++
	}
}

// CountCommands notes the right gesture trials at each threshold, and the false commands in the frames of the ignored
// class and in all frames.
func (t *Tally) CountCommands(gestures, ignored, all Trade) {
	t.confidences().add(&confidenceCounts{gestures: gestures, ignored: ignored, rest: all, timed: true})
}

// countConfidences counts the decisions on windows before post-processing. Rest is right for the ignored class.
func (t *Tally) countConfidences(s *study.Study, windows []study.Window, raw []models.Decision) {
	c := t.confidences()
	for i, d := range raw {
		truth := s.ClassOf(windows[i])
		trade, counts := &c.rest, d.Class != models.NoGesture && s.IsGesture(d.Class)
		right := d.Class == truth
		switch {
		case truth == s.Ignored:
			trade, right = &c.ignored, !counts
		case s.IsGesture(truth):
			trade, counts = &c.gestures, right
		}
		trade.Of++
		if counts {
			trade.Left.pass(d.Confidence)
		}
		if d.Class != models.NoGesture {
			t.CountConfidence(d.Confidence, right)
		}
	}
}

// Confidence sums up the confidences, or returns nil if none was counted.
func (t *Tally) Confidence(s *study.Study, calibrated bool) *results.Confidence {
	if t.confidence == nil {
		return nil
	}
	all, decisions := &results.Confidence{Calibrated: calibrated}, 0
	for i, b := range t.confidence.bins {
		if b.decisions == 0 {
			continue
		}
		bin := results.ConfidenceBin{
			From: Ratio(i, confidenceBins), To: Ratio(i+1, confidenceBins), Decisions: b.decisions,
			Confidence: float64(b.parts) * confidencePart / float64(b.decisions), Accuracy: Ratio(b.right, b.decisions),
		}
		all.Bins, decisions = append(all.Bins, bin), decisions+b.decisions
		all.Error += float64(b.decisions) * math.Abs(bin.Confidence-bin.Accuracy)
	}
	if decisions == 0 {
		return nil
	}
	all.Error /= float64(decisions)
	all.Curve, all.FalseIn = t.confidence.curve(s)
	return all
}

// curve counts what is false in the ignored class if that was tested, and otherwise in rest.
func (c *confidenceCounts) curve(s *study.Study) (points []results.ThresholdPoint, falseIn string) {
	quiet, falseIn, scale := c.rest, "rest", 1.0
	if c.timed {
		falseIn, scale = "all of the tested signal", 60*s.Data.Rate
	}
	if c.ignored.Of > 0 {
		quiet, falseIn = c.ignored, s.Classes[s.Ignored]
	}
	if quiet.Of == 0 || c.gestures.Of == 0 {
		return nil, ""
	}
	for i, threshold := range Thresholds {
		points = append(points, results.ThresholdPoint{
			Threshold: threshold, Missed: 1 - Ratio(c.gestures.Left[i], c.gestures.Of),
			False: scale * Ratio(quiet.Left[i], quiet.Of),
		})
	}
	return points, falseIn
}
