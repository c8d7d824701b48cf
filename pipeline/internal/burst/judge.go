package burst

import (
	"errors"
	"math"
	"slices"

	"myobench/internal/num/linalg"
	"myobench/internal/seq"
	"myobench/pipeline/internal/track"
)

// Judge is what the detector early knows of gestures and of other bursts. Its fields are exported for JSON.
type Judge struct {
	// Order lists a row's columns in the order that undoes the armband's placement at calibration.
	Order []int `json:"order"`
	// Tracker is nil unless the pipeline tracks the armband.
	Tracker *track.Tracker `json:"tracker,omitempty"`
	// Held is set if the training gestures were held, and not brief.
	Held bool `json:"held,omitempty"`
	// Axes whiten a row of the feature burst. All means are taken along them.
	Axes [][]float32 `json:"axes"`
	// Looks has one for each of the design's waits.
	Looks []Look `json:"looks"`

	// prepared is set once the Tracker is ready. Only a judge that has just been read is not, and it is not yet shared.
	prepared bool
}

// Look describes the training bursts as they looked at one time after their onsets.
type Look struct {
	// Threshold is the least rise of an onset.
	Threshold float64 `json:"threshold"`
	// Quiet is the level before a gesture, as a share of its peak, that is no sign of other activity.
	Quiet float64 `json:"quiet"`
	// Gestures has one for each class. That of a class without a burst has no Mean.
	Gestures []Gesture `json:"gestures"`
	// Relaxing and Rest are as in a Gate. Activity holds, for each gesture that has any, the mean of the bursts of
	// ordinary activity that lie nearest to it.
	Relaxing [][]float32 `json:"relaxing"`
	Rest     []float32   `json:"rest"`
	Activity [][]float32 `json:"activity,omitempty"`
	// Spread is the mean distance of a held-out gesture from its class, and PatternSpread that of its pattern.
	Spread        float64 `json:"spread"`
	PatternSpread float64 `json:"pattern_spread"`
	// A class's probability is proportional to its distance to the power of minus Sharpness.
	Sharpness float64 `json:"sharpness"`
}

// lessonLook returns the look at which the tracker hears a gesture. That is the same for every gesture, or it would take
// a change of look for a change of the armband. It hears the whole of a brief gesture. Of a held one it hears the
// start, on which commands are decided, and it is fitted to all looks, since they differ in nothing that matters.
func (j *Judge) lessonLook() int {
	if j.Held {
		return len(j.Looks) / 2
	}
	return len(j.Looks) - 1
}

// tracked reports whether the tracker is fitted to the rows of a look.
func (j *Judge) tracked(look int) bool { return j.Held || look == j.lessonLook() }

// measure writes to distances that of a whitened row from each class, and returns the nearest class.
// A class without a mean is infinitely far.
func (l *Look) measure(distances []float64, whitened []float32) (nearest int) {
	nearest = slices.IndexFunc(l.Gestures, Gesture.known)
	for class, g := range l.Gestures {
		distances[class] = math.Inf(1)
		if g.known() {
			distances[class] = distance(whitened, g.Mean) + leastDistance
		}
		if distances[class] < distances[nearest] {
			nearest = class
		}
	}
	return nearest
}

func (g Gesture) known() bool { return len(g.Mean) > 0 }

// known lists the classes that showed a burst in training. They are the tracker's.
func (j *Judge) known() []int {
	gestures := j.Looks[0].Gestures
	return seq.Filter(seq.Indexes(len(gestures)), func(class int) bool { return gestures[class].known() })
}

// layout describes the describer's rows to a tracker.
func (d *Design) layout() track.Layout {
	return track.Layout{Columns: d.describer.Columns(), Electrodes: d.electrodes}
}

// validateJudge checks that a judge read from a file, which may be nil, suits the design, and readies it for use.
func (d *Design) validateJudge(j *Judge) error {
	cols := len(d.describer.Columns())
	fits := j != nil && len(j.Looks) == len(d.waits()) && len(j.Axes) > 0 && len(j.Axes) <= cols &&
		haveLength(j.Axes, cols) && slices.Equal(slices.Sorted(slices.Values(j.Order)), linalg.Identity(cols))
	for i := 0; fits && i < len(j.Looks); i++ {
		fits = j.Looks[i].fits(len(j.Axes), d.channels) &&
			slices.EqualFunc(j.Looks[i].Gestures, j.Looks[0].Gestures, func(a, b Gesture) bool { return a.known() == b.known() })
	}
	if !fits || j.Tracker != nil && len(j.Tracker.Classes) != len(j.known()) {
		return errors.New("the detector's gestures do not fit the signal")
	}
	if j.Tracker == nil || j.prepared {
		return nil
	}
	j.prepared = true
	return j.Tracker.Prepare(d.layout())
}

func (l *Look) fits(axes, channels int) bool {
	misfit := func(g Gesture) bool { return g.known() && (len(g.Mean) != axes || len(g.Pattern) != channels) }
	return slices.ContainsFunc(l.Gestures, Gesture.known) && !slices.ContainsFunc(l.Gestures, misfit) &&
		len(l.Rest) == axes && haveLength(l.Relaxing, axes) && haveLength(l.Activity, axes) &&
		l.Quiet > 0 && l.Spread > 0 && l.PatternSpread > 0 && l.Sharpness > 0
}

func haveLength(rows [][]float32, length int) bool {
	return !slices.ContainsFunc(rows, func(row []float32) bool { return len(row) != length })
}
