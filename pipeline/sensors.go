package pipeline

import (
	"errors"
	"math"
	"slices"

	"myobench/datasets/channel"
	"myobench/internal/seq"
	"myobench/pipeline/internal/sensor"
)

// Outage is a stretch of a session in which a channel is done without. A stand-in, made of its neighbours' signal,
// takes its place before the filter.
type Outage struct {
	// Channel counts from 1 in the signal of training.
	Channel int
	// Fault is "flat", "faint", "saturated" or "humming", or else Untrained.
	Fault string
	// Start and End count frames from the start of the session. End is 0 while the outage lasts.
	Start, End int
}

// Untrained is the Fault of a channel that had failed in training, and is done without whatever it gives now.
const Untrained = "untrained"

// Advice says what is wrong with the channel, in words that can follow its name, and what may mend that.
func (o Outage) Advice() (symptom, remedy string) {
	const reseat = "seat the armband firmly on clean, bare skin"
	switch o.Fault {
	case sensor.Flat.String():
		return "is flat", reseat
	case sensor.Faint.String():
		return "gives only a faint noise", reseat
	case sensor.Saturated.String():
		return "is saturated", reseat
	case sensor.Humming.String():
		return "hums at the mains frequency", "move away from chargers and cables, or filter the hum out"
	}
	return "had failed in training", "train again once it works"
}

// designSensors prepares to watch the frames that the pipeline is given. That depends on no stage but the filter, so
// pipelines that share filtered signal agree on it.
func (p *Pipeline) designSensors() {
	const fastestArmband = 250 // Hz. Faster devices mostly have an electrode on each muscle.
	place := func(c int) int {
		if p.channels < p.trainedChannels {
			return slices.Index(p.used, c)
		}
		return c
	}
	rings := p.sensorRings()
	if p.config.TrustSensors {
		rings = nil
	}
	p.sensors = sensor.Layout{
		Rate: p.rate, Channels: p.channels, Armband: len(p.rings) > 0 || p.rate <= fastestArmband,
		Rings:     seq.Map(rings, func(ring []int) []int { return seq.Map(ring, place) }),
		Mains:     seq.Filter([]float64{50, 60}, p.passes),
		Untrained: seq.Map(p.untrained, place), Silenced: seq.Map(p.silenced, place),
	}.Design()
}

// sensorRings divides the EMG channels of training into rings. Unless those are known, every eight are taken for a Myo,
// or else all for one ring.
func (p *Pipeline) sensorRings() [][]int {
	const myo = 8
	emg := seq.Filter(seq.Indexes(p.trainedChannels), func(c int) bool {
		return p.channelList == nil || p.channelList[c].Kind == channel.EMG
	})
	if len(p.rings) == 0 && len(emg)%myo == 0 {
		return slices.Collect(slices.Chunk(emg, myo))
	}
	return seq.GroupBy(emg, func(c int) (ring int) {
		for ring < len(p.rings) && c >= p.rings[ring] {
			c, ring = c-p.rings[ring], ring+1
		}
		return ring
	})
}

// passes reports whether a tenth of a sine of that frequency gets through the filter, once that has settled.
func (p *Pipeline) passes(hz float64) bool {
	if p.config.Filter == none {
		return true
	}
	design, err := p.filter.Design(p.rate, 1)
	if err != nil {
		return true
	}
	sine := make([]float32, 4+int(min(4*p.rate, 1e5)))
	for i := range sine {
		sine[i] = float32(math.Sin(2 * math.Pi * hz * float64(i) / p.rate))
	}
	settled := design.Apply(sine, nil)[len(sine)/2 : 3*len(sine)/4]
	return max(slices.Max(settled), -slices.Min(settled)) > 0.1
}

// watch follows the sensors through one session, and lists the outages of the channels in use.
type watch struct {
	*sensor.Monitor
	outages []Outage
}

func (p *Pipeline) newWatch() *watch {
	w := &watch{}
	w.Monitor = p.sensors.NewMonitor(func(change sensor.Change) {
		number := p.numberOf(change.Channel)
		open := slices.IndexFunc(w.outages, func(o Outage) bool { return o.Channel == number && o.End == 0 })
		if open >= 0 {
			w.outages[open].End = change.Frame
		}
		if number > 0 && change.Fault != sensor.Sound {
			w.outages = append(w.outages, Outage{Channel: number, Fault: change.Fault.String(), Start: change.Frame})
		}
	})
	return w
}

// numberOf returns the number, in the signal of training, of a place in a frame. It is 0 if the channel is not in use.
func (p *Pipeline) numberOf(place int) int {
	switch {
	case p.channels < p.trainedChannels:
		return p.used[place] + 1
	case slices.Contains(p.used, place):
		return place + 1
	}
	return 0
}

// FilterSession is Filter for the recordings of one session, in order, so that a sensor which has failed in one is done
// without from the start of the next. It reads only their Samples and Gaps. It also lists the outages, by their start.
func (p *Pipeline) FilterSession(recordings []Recording) (filtered [][]float32, outages []Outage) {
	w := p.newWatch()
	filtered = seq.Map(recordings, func(r Recording) []float32 {
		frames := len(r.Samples) / p.channels
		samples := r.Samples[:frames*p.channels]
		gaps := seq.Filter(slices.Sorted(slices.Values(r.Gaps)), func(gap int) bool { return gap > 0 && gap < frames })
		if p.unit.Converts() {
			samples = slices.Clone(samples)
			p.unit.Convert(samples)
		}
		return p.design.Apply(w.Apply(samples), gaps)
	})
	return filtered, w.outages
}

// Outages lists those of the stream so far, by their start. The caller must not change them.
func (s *Stream) Outages() []Outage { return s.watch.outages }

// Without lists, ascending and from 1, the channels that had a stand-in during the latest window. While Push calls
// emit, those are the channels that the decision was made without.
func (s *Stream) Without() (channels []int) {
	start := s.frames - s.fitted.pipeline.window
	for _, o := range s.watch.outages {
		if o.Start < s.frames && (o.End == 0 || o.End > start) {
			channels = append(channels, o.Channel)
		}
	}
	slices.Sort(channels)
	return slices.Compact(channels)
}

// UntrainedChannels lists, from 1, the channels that are always done without, since they had failed in training.
func (p *Pipeline) UntrainedChannels() []int {
	return seq.Map(slices.Concat(p.untrained, p.silenced), func(c int) int { return c + 1 })
}

// WithoutChannels returns a recogniser that always gives some of UsedChannels a stand-in. It is for those that had an
// Outage through most of training: the model knows their stand-ins, and not their own signal.
func (f *Fitted) WithoutChannels(channels []int) (*Fitted, error) {
	if !f.pipeline.made() {
		return nil, errNotMade
	}
	next, p := *f, *f.pipeline
	p.untrained, p.silenced = seq.Map(channels, func(number int) int { return number - 1 }), nil
	left := seq.Filter(slices.Concat(p.sensorRings()...), func(c int) bool { return !slices.Contains(p.untrained, c) })
	if left == nil || slices.ContainsFunc(p.untrained, func(c int) bool { return !slices.Contains(p.used, c) }) {
		return nil, errors.New("pipeline: the channels to do without must be in use, and leave one with EMG")
	}
	p.designSensors()
	next.pipeline = &p
	return &next, nil
}

// silenceFlatChannels is for a model that was trained on the signal of a flat sensor, as those of earlier releases
// were. A stand-in would be as strange to it as the sensor's own signal, so the channel is held flat.
func (f *Fitted) silenceFlatChannels() {
	p := f.pipeline
	flat := seq.Filter(seq.Indexes(len(p.used)), f.wasFlat)
	if len(flat) < len(p.used) && p.window > 0 {
		p.silenced = seq.Map(flat, func(i int) int { return p.used[i] })
		p.designSensors()
	}
}

// wasFlat reports whether the i-th channel in use never varied in training.
func (f *Fitted) wasFlat(i int) bool {
	if f.detector != nil {
		return f.detector.Rest[i] == 0
	}
	columns := f.pipeline.adapter.Columns
	own := seq.Filter(seq.Indexes(len(columns)), func(j int) bool { return columns[j].A == i && columns[j].B < 0 })
	varied := func(j int) bool { return f.front.Scaler.Gain[j] != 1 }
	// A single feature, such as a count of crossings above a threshold, may never vary on a quiet channel.
	return f.front.Scaler != nil && len(own) > 1 && !slices.ContainsFunc(own, varied)
}
