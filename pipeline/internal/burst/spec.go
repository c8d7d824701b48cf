// Package burst finds the gestures in a stream that nobody has marked.
//
// A finder reports each onset: a moment at which the signal steps up. A gate then sets aside those
// that begin no gesture, such as the hand relaxing. A Cutter joins the two, and hands out one
// window for each gesture. Learn fits both, and cuts the training windows with the same finder.
//
// The detector burst looks at each onset once, at the end of the wait. The detector early looks several times, and
// has a finder and a Look, which takes the place of the gate, for each.
package burst

import (
	"math"
	"slices"
	"time"

	"myobench/internal/catalog"
	"myobench/internal/usage"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/track"
)

// sharedSettings are those of both detectors.
var sharedSettings = []catalog.Setting{
	catalog.Float("threshold", 0.3, 0, 1,
		"the least rise that is an onset, as a share of the weakest gesture's rise"),
	catalog.Float("tolerance", 1, 0.01, 1000,
		"how unlike every gesture a burst may be; less gives fewer false commands and more missed ones"),
	catalog.Float("pause", 0.75, 0, 600,
		"the least time between two commands, in seconds; it is never less than the window"),
	catalog.Int("examples", 1000, 100, 100000,
		"varied copies of the training bursts are added until there are about this many"),
}

// early names the detector that decides as soon as it is sure.
const early = "early"

var table = catalog.Table[bool]{Kind: "detector", Entries: []catalog.Entry[bool]{
	{Name: "none", Help: "decide on every window"},
	{
		Name: "burst", Help: "give one command for each gesture, a window's length after its onset", Make: true,
		Settings: sharedSettings,
	},
	{
		Name: early, Make: true,
		Help: "give one command for each gesture as soon as it is sure, and at most a window's length after its onset",
		Settings: append(slices.Clip(sharedSettings), catalog.Float("sure", 0.9, 0, 1,
			"the confidence at which a command is given before the window is over; 1 always waits")),
	},
}}

// Catalog describes the detectors.
func Catalog() []catalog.Info { return table.Infos() }

// Spec is a detector and its settings.
type Spec struct {
	// On is false for the detector none.
	On       bool
	settings catalog.Values
}

// Parse reads text such as "burst:tolerance=0.7".
func Parse(text string) (Spec, error) {
	on, settings, err := table.Parse(text)
	return Spec{on, settings}, err
}

// Early reports whether the detector decides as soon as it is sure. Only such a one can be calibrated.
func (s Spec) Early() bool { return s.settings.Name() == early }

// String is the canonical spelling.
func (s Spec) String() string { return s.settings.String() }

const (
	shortestWait  = 200 * time.Millisecond
	longestWait   = 10 * time.Second
	longestStride = 100 * time.Millisecond
	// The time to fit the gate grows as the sixth power of the channel count.
	mostChannels = 48
)

// Check refuses a wait or a stride with which no onset can be placed.
func Check(wait, stride time.Duration) error {
	if wait < shortestWait || wait > longestWait {
		return usage.Errorf("with --detect, --window is the wait between a gesture's onset and its command: "+
			"give %v to %v, such as 900ms", shortestWait, longestWait)
	}
	if stride > longestStride {
		return usage.Errorf("with --detect, --stride is how finely onsets are placed: "+
			"give at most %v, such as 25ms", longestStride)
	}
	return nil
}

// Design is a Spec bound to a kind of signal. It has learned nothing, and is safe to share.
type Design struct {
	Spec
	rate       float64
	channels   int
	electrodes track.Electrodes
	// neighbours holds each channel's neighbour on the one side, and then on the other.
	neighbours [2][]track.Neighbour
	// tracks is set if a later stage follows electrode shifts, so that the gate must allow for them too.
	tracks bool
	// A burst's window runs from lead frames before its onset to wait frames after.
	// The finder looks for an onset every tick frames.
	lead, wait, tick int
	// describer gives the gate its features, whatever those of the model are.
	describer *feature.Extractor
	// patternAt is the first of its columns feature.BurstPattern.
	patternAt int
}

// Bind fixes the detector to a rate in Hz and to the electrodes in use.
// The wait and the stride, which have passed Check, are in frames. tracks says whether a tracker follows the detector.
func (s Spec) Bind(rate float64, electrodes track.Electrodes, wait, stride int, tracks bool) (*Design, error) {
	channels := electrodes.Count()
	if channels > mostChannels {
		return nil, usage.Errorf("--detect takes up to %d channels, and the signal has %d: "+
			"choose some with --channels", mostChannels, channels)
	}
	d := &Design{Spec: s, rate: rate, channels: channels, electrodes: electrodes, tracks: tracks, tick: stride}
	for side, step := range []int{-1, 1} {
		d.neighbours[side] = electrodes.Neighbours(electrodes.Rings.Alike(step, false))
	}
	d.wait = max(2, wait/stride) * stride
	d.lead = d.frames(300 * time.Millisecond)
	set, err := feature.Parse("burst")
	if err != nil {
		return nil, err
	}
	d.describer, err = set.Bind(rate, channels, d.Frames())
	if err != nil {
		return nil, err
	}
	d.patternAt = patternColumn(d.describer)
	return d, nil
}

// Frames is the length of a burst's window.
func (d *Design) Frames() int { return d.lead + d.wait }

// Wait is the most frames from an onset to its command: the wait asked for, cut down to whole strides.
func (d *Design) Wait() int { return d.wait }

func (d *Design) frames(t time.Duration) int { return max(1, int(math.Round(t.Seconds()*d.rate))) }

func (d *Design) duration(frames int) time.Duration {
	return time.Duration(float64(frames) / d.rate * float64(time.Second))
}

func (d *Design) ticks(t time.Duration) int { return max(1, (d.frames(t)+d.tick/2)/d.tick) }
