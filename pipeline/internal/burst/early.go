package burst

import (
	"math"
	"slices"
	"time"

	"myobench/internal/seq"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/track"
)

const (
	// The detector early first looks at a burst firstLook after its onset, and at most mostLooks times in all.
	firstLook = 300 * time.Millisecond
	mostLooks = 5
	// An ignored burst whose weak or restless start costs more than strayCost is a sign of other activity.
	// Such signs fade with the time constant strayMemory.
	strayCost   = 2
	strayMemory = 15 * time.Second
	// moveCost is taken off the log odds of a burst that is a gesture only if the armband has moved.
	moveCost = 2
)

// waits lists the frames from an onset to each look at it. They grow by a fixed factor, and the last is the whole wait.
func (d *Design) waits() (waits []int) {
	first := float64(max(d.frames(firstLook), 2*d.tick))
	for i := 0; i < mostLooks-1 && d.Early(); i++ {
		frames := first * math.Pow(float64(d.wait)/first, float64(i)/(mostLooks-1))
		wait := int(math.Round(frames/float64(d.tick))) * d.tick
		if wait < d.wait {
			waits = append(waits, wait)
		}
	}
	return append(slices.Compact(waits), d.wait)
}

// looks returns the design with each of its waits. Their windows must be padded for the describer.
func (d *Design) looks() []*Design {
	return seq.Map(d.waits(), func(wait int) *Design {
		look := *d
		look.wait = wait
		return &look
	})
}

// earlyCutter is the Cutter of the detector early. Each look finds onsets by itself, with what it can see of them.
// The first look that is sure gives the command, and the last settles whatever is left.
type earlyCutter struct {
	judge *Judge
	// watches has one for each of the judge's looks.
	watches []*watch
	sure    float64
	// strays counts the recent signs of other activity, and keeps the share straysKept of them at each frame.
	strays, straysKept float64
	// follower is nil unless the pipeline tracks the armband. It hears the lessons, and nothing else.
	follower *track.Follower
	// orders undo each placement of the armband.
	orders    [][]int
	describer *feature.Worker
	verdict   *verdict
	// window is the latest burst, and row its features. lesson is the part of it that is learned from.
	window, row, lesson []float32
	// raw and moved are working space for a row.
	raw, moved []float32
}

func (d *Design) newEarlyCutter(detector *Detector) *earlyCutter {
	j, cols, values := detector.Judge, len(d.describer.Columns()), d.Frames()*d.channels
	c := &earlyCutter{
		judge: j, sure: d.settings.Float("sure"), straysKept: 1 - 1/float64(d.frames(strayMemory)),
		describer: d.describer.NewWorker(), verdict: d.newVerdict(j),
		window: make([]float32, values), lesson: make([]float32, values),
		row: make([]float32, cols), raw: make([]float32, cols), moved: make([]float32, cols),
	}
	for i, look := range d.looks() {
		c.watches = append(c.watches, look.newWatch(detector.Rest, j.Looks[i].Threshold, d.pause()))
	}
	if j.Tracker != nil {
		c.follower, c.orders = j.Tracker.NewFollower(), d.orders()
	}
	return c
}

func (c *earlyCutter) Step(frame []float32) (b Burst, settled bool) {
	c.strays *= c.straysKept
	for i, w := range slices.Backward(c.watches) {
		o, found, reason := w.next(frame)
		if !found {
			continue
		}
		if w.since() < onsetReach { // This look has caught up with the last command, and sees more of its peak.
			c.remember(onset{frame: w.last, peak: o.peak, before: o.before})
			reason = Commanded
		}
		s := sighting{o, &c.judge.Looks[i], w.since(), math.Log(max(1, c.strays))}
		switch {
		case i == len(c.watches)-1:
			c.describe(w)
			b, settled = c.settle(s, reason), true
		case reason == "" && c.isSure(w, s):
			b, settled = Burst{Onset: o.frame, Window: c.window, Confidences: c.verdict.confidences}, true
		default:
			continue
		}
		if b.Reason == "" {
			c.remember(o)
		}
	}
	return b, settled
}

func (c *earlyCutter) remember(o onset) {
	for _, w := range c.watches {
		w.remember(o)
	}
}

// describe sets c.window and c.row to the burst that w has just found.
func (c *earlyCutter) describe(w *watch) {
	pad(c.window, w.samples.latest())
	c.extract(c.row, c.window)
}

// extract writes to dst the features of a window, with the placement that calibration found undone.
func (c *earlyCutter) extract(dst, window []float32) {
	c.describer.Extract(c.raw, window)
	seq.Reorder(dst, c.raw, c.judge.Order)
}

// consider reaches the verdict on c.row as it would have looked in training, by what has been heard so far.
func (c *earlyCutter) consider(s sighting) *verdict {
	row := c.row
	if c.follower != nil {
		c.follower.Correct(c.moved, c.row)
		row = c.moved
	}
	c.verdict.reach(s, row)
	return c.verdict
}

// isSure reports whether the burst that w has just found can give a command without a further look.
func (c *earlyCutter) isSure(w *watch, s sighting) bool {
	c.describe(w)
	v := c.consider(s)
	return v.reason == "" && float64(slices.Max(v.confidences)) > c.sure
}

// settle judges the burst in c.window at the end of the wait, and learns from it if it is clearly a gesture.
// reason is what the last gesture holds against it, if anything.
func (c *earlyCutter) settle(s sighting, reason string) Burst {
	b := Burst{Onset: s.frame, Window: c.window, Reason: reason}
	switch reason {
	case "":
	case Commanded:
		s.since = never
	default:
		return b
	}
	v := c.consider(s)
	own, odds := v.reason, v.odds
	switch own {
	case "":
	case relaxing:
		odds = math.Inf(-1)
	default:
		if reason == "" && v.startCost > strayCost {
			c.strays++
		}
		odds = c.oddsIfMoved(s)
	}
	// A tracker that learned from a false command would draw the next one nearer, so doubt counts twice here.
	teaches := odds >= s.doubt
	if teaches && c.follower != nil {
		b.Lesson = c.learn()
	}
	switch {
	case reason == Commanded:
	case own != "" && !teaches:
		b.Reason = own
	default:
		c.consider(s).weigh(s.look, odds)
		b.Confidences = v.confidences
	}
	return b
}

// oddsIfMoved returns the best log odds that c.row is a gesture under any placement of the armband, or minus infinity.
// Without them a turn would make every gesture unknown, and the follower would never hear of it.
func (c *earlyCutter) oddsIfMoved(s sighting) float64 {
	best := math.Inf(-1)
	for _, order := range c.orders {
		seq.Reorder(c.moved, c.row, order)
		c.verdict.reach(s, c.moved)
		if c.verdict.reason == "" {
			best = max(best, c.verdict.odds-moveCost)
		}
	}
	return best
}

// learn lets the follower hear the gesture in c.window, and returns the window that it heard.
func (c *earlyCutter) learn() []float32 {
	look := c.watches[c.judge.lessonLook()]
	pad(c.lesson, c.window[:look.Frames()*look.channels])
	c.extract(c.moved, c.lesson)
	c.follower.Hear(c.moved)
	return c.lesson
}
