package pipeline

import (
	"math"
	"slices"

	"myobench/datasets/channel"
	"myobench/internal/num/counts"
	"myobench/internal/usage"
)

// Unit says how a signal's values relate to the Myo's counts, which the offsets and thresholds
// of features assume. Its Size is one count in the signal's own unit. The zero Unit takes values as they are.
type Unit = counts.Unit

// DetectUnit finds the unit of recordings, each of which holds frames with channels interleaved.
// It is exact if the values are counts times any factor, and is otherwise estimated from the noise floor.
func DetectUnit(recordings [][]float32, channels int) Unit {
	return counts.Detect(recordings, channels)
}

// Signal describes what a pipeline will be given.
type Signal struct {
	// Rate is in frames a second.
	Rate     float64
	Channels int
	// Rings lists the number of channels of each armband, in order. It is nil if that is not known.
	Rings []int
	Unit  Unit
	// ChannelList describes each channel. It is nil if they are simply EMG.
	ChannelList []channel.Channel
}

func (s Signal) check() error {
	if !(s.Rate > 0) || math.IsInf(s.Rate, 0) || s.Channels < 1 {
		return usage.Errorf("a signal of %d channels at %g Hz cannot be processed: both must be positive", s.Channels, s.Rate)
	}
	if !s.Unit.Valid() {
		return usage.Errorf("a count cannot have the size %g: give a positive size, such as 1e-5", s.Unit.Size)
	}
	if s.ChannelList != nil && len(s.ChannelList) != s.Channels {
		return usage.Errorf("%d channels are described, and the signal has %d: describe each, or none", len(s.ChannelList), s.Channels)
	}
	left, fits := s.Channels, true
	for _, size := range s.Rings {
		fits = fits && size >= 1 && size <= left
		left -= size
	}
	if len(s.Rings) > 0 && (!fits || left != 0) {
		return usage.Errorf("rings of %v channels do not make up the signal's %d: list every channel once, or no rings", s.Rings, s.Channels)
	}
	return nil
}

// ChannelList describes every channel of the signal of training, or is nil if it was not told.
func (p *Pipeline) ChannelList() []channel.Channel { return slices.Clone(p.channelList) }

// Unit returns the unit that Filter and a Stream convert from.
func (p *Pipeline) Unit() Unit { return p.unit }

// InUnit returns a pipeline that converts from the given unit. The settings of its features stay in the unit that it
// was bound to.
func (p *Pipeline) InUnit(unit Unit) (*Pipeline, error) {
	if !p.made() {
		return nil, errNotMade
	}
	next := *p
	next.unit = unit
	return &next, Signal{Rate: p.rate, Channels: p.channels, Unit: unit}.check()
}

// InUnit returns a recogniser that converts from the given unit, whatever that of training was.
func (f *Fitted) InUnit(unit Unit) (_ *Fitted, err error) {
	next := *f
	next.pipeline, err = f.pipeline.InUnit(unit)
	if next.pipeline == nil {
		return nil, err
	}
	return &next, err
}

// ForUnit is InUnit for a unit that was detected. It also returns a warning if that is not the unit of training.
// It returns f itself where it cannot tell how to convert. A Session does all of this by itself.
func (f *Fitted) ForUnit(unit Unit) (_ *Fitted, warning string) {
	unit, warning = counts.Choose(f.pipeline.unit, unit)
	converting, err := f.InUnit(unit)
	if err != nil || unit == f.pipeline.unit {
		return f, warning
	}
	return converting, warning
}
