package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"myobench/datasets/channel"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
	"myobench/pipeline/internal/burst"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/filter"
	"myobench/pipeline/internal/sensor"
)

// maxWindowValues bounds a window's frames times channels, far above any real use,
// so that a typing slip or a damaged model file cannot exhaust memory.
const maxWindowValues = 1 << 24

// Pipeline is a Config bound to a rate and a channel count. It has learned nothing, and is safe to share.
type Pipeline struct {
	stages
	rate float64
	// channels is the number in a frame. It differs from trainedChannels after ForChannels.
	// used lists, from 0, those of trainedChannels that features are made from.
	channels, trainedChannels int
	used                      []int
	rings                     []int
	channelList               []channel.Channel
	// unit is that of the signal. It differs from trainedUnit, which the settings of features were read in, after
	// InUnit.
	unit, trainedUnit Unit
	window, stride    int
	// independence is how much of an independent observation a training row is.
	independence float64
	// sensors watches the frames. untrained and silenced list, from 0, the channels that it always does without.
	sensors             *sensor.Design
	untrained, silenced []int
	design              *filter.Filter
	bursts              *burst.Design // nil without a detector
	trigger             trigger
	extractor           *feature.Extractor
	block               block
	adapter             adapt.Adapter
}

// New binds config to signals of the given rate, in frames a second, and channel count.
// It takes their values as they are; NewFor can be told their unit.
func New(config Config, rate float64, channels int) (*Pipeline, error) {
	return NewFor(config, Signal{Rate: rate, Channels: channels})
}

// NewFor binds config to a kind of signal.
func NewFor(config Config, signal Signal) (*Pipeline, error) {
	s, err := config.parse()
	if err != nil {
		return nil, err
	}
	if err := signal.check(); err != nil {
		return nil, err
	}
	if signal.Unit.Converts() && s.filter.KeepsUnit() {
		s.features.CountSize = signal.Unit.Size
	}
	rate, channels := signal.Rate, signal.Channels
	p := &Pipeline{
		stages: s, rate: rate, channels: channels, trainedChannels: channels,
		rings: slices.Clone(signal.Rings), channelList: slices.Clone(signal.ChannelList),
		unit: signal.Unit, trainedUnit: signal.Unit, independence: 1, trigger: everyStride{},
	}
	if err := p.useChannels(); err != nil {
		return nil, err
	}
	if config.Window > 0 {
		if p.window, err = p.framesOf("window", config.Window); err != nil {
			return nil, err
		}
		if p.stride, err = p.framesOf("stride", config.Stride); err != nil {
			return nil, err
		}
		p.independence = min(1, float64(p.stride)/float64(p.window))
	}
	if p.design, err = s.filter.Design(rate, channels); err != nil {
		return nil, err
	}
	p.designSensors()
	rings, err := s.adapt.RingsOf(channels, p.rings)
	if err != nil {
		return nil, err
	}
	electrodes := rings.Using(p.used)
	frames, spacing := p.window, config.Stride
	if s.detect.On {
		if p.bursts, err = s.detect.Bind(rate, electrodes, p.window, p.stride, p.Tracks()); err != nil {
			return nil, err
		}
		p.trigger = everyBurst{p.bursts}
		frames, spacing = p.bursts.Frames(), 0
	}
	if p.extractor, err = s.features.Bind(rate, len(p.used), frames); err != nil {
		return nil, err
	}
	p.adapter = adapt.Adapter{Chain: s.adapt, Layout: adapt.Layout{
		Columns: p.extractor.Columns(), Electrodes: electrodes, Stride: spacing, Sequences: s.takesSequences(),
	}}
	if err := cmp.Or(p.checkChoiceOfChannels(), p.findBlock()); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Pipeline) framesOf(name string, d time.Duration) (int, error) {
	frames := math.Round(d.Seconds() * p.rate)
	if frames < 1 {
		return 0, usage.Errorf("a %s of %v holds no sample at %g Hz: make it at least %.3gms", name, d, p.rate, 1000/p.rate)
	}
	if frames*float64(p.channels) > maxWindowValues {
		return 0, usage.Errorf("a %s of %v is too long at %g Hz: check its unit", name, d, p.rate)
	}
	return int(frames), nil
}

// Config returns the resolved config.
func (p *Pipeline) Config() Config { return p.config }

// Rate returns the frames a second that the pipeline expects.
func (p *Pipeline) Rate() float64 { return p.rate }

// Frames returns the window and the stride, rounded to whole frames. Both are 0 for whole trials.
func (p *Pipeline) Frames() (window, stride int) { return p.window, p.stride }

// Column describes one value of a feature row.
type Column struct {
	Feature string
	// Channel counts from 1 among all channels: "3", a pair such as "3-5", or "" if the value belongs to none.
	Channel string
}

// Columns describes the rows that Extract writes.
func (p *Pipeline) Columns() []Column {
	columns := make([]Column, p.cols())
	for i, c := range p.extractor.Columns() {
		columns[i].Feature = c.Feature
		if c.A >= 0 {
			columns[i].Channel = strconv.Itoa(p.used[c.A] + 1)
		}
		if c.B >= 0 {
			columns[i].Channel += "-" + strconv.Itoa(p.used[c.B]+1)
		}
	}
	return columns
}

func (p *Pipeline) cols() int { return len(p.adapter.Columns) }

// Filter converts a whole recording to counts, gives failed sensors a stand-in, and filters it, starting afresh at each
// frame in gaps. It leaves samples as they are, and may return them. An unfinished last frame, and gaps outside the
// recording, are left out.
func (p *Pipeline) Filter(samples []float32, gaps []int) []float32 {
	filtered, _ := p.FilterSession([]Recording{{Samples: samples, Gaps: gaps}})
	return filtered[0]
}

// Extract writes to row i of dst the features of frames starts[i] up to ends[i] of one filtered recording.
// For a model of sequences, dst may be made for windows of another length than the pipeline's,
// as when templates are longer than queries. A row then has a value for each frame and each of UsedChannels.
func (p *Pipeline) Extract(ctx context.Context, dst models.Matrix, filtered []float32, starts, ends []int) error {
	if err := p.checkRows(dst); err != nil {
		return err
	}
	extractor := p.extractor
	if p.takesSequences() && dst.Cols != p.cols() {
		var err error
		if extractor, err = p.features.Bind(p.rate, len(p.used), dst.Cols/len(p.used)); err != nil {
			return err
		}
	}
	filtered, starts, ends = p.pickWindows(filtered, starts, ends)
	return extractor.ExtractAll(ctx, dst, filtered, starts, ends)
}

var errNotMade = errors.New("pipeline: a Pipeline, Pool, Prepared or Fitted is empty: make them with New, NewPool, Prepare, and Fit or Load")

// made reports whether p came from New. It is nil in a Prepared or Fitted that was built by hand.
func (p *Pipeline) made() bool { return p != nil && p.extractor != nil }

// checkRows refuses rows that neither this pipeline's features nor those of Config.ForFeatures can have made.
func (p *Pipeline) checkRows(x models.Matrix) error {
	if !p.made() {
		return errNotMade
	}
	if !p.accepts(x.Cols) || len(x.Data) != x.Rows*x.Cols {
		return fmt.Errorf("pipeline: %d values as %d rows of %d, where %s makes rows of %d",
			len(x.Data), x.Rows, x.Cols, p.config.Features, p.cols())
	}
	return nil
}

func (p *Pipeline) accepts(cols int) bool {
	return cols == p.cols() || p.block.holds(cols) || (p.takesSequences() && cols > 0 && cols%len(p.used) == 0)
}

// PostProcess changes, in place, the decisions on one unbroken run of windows. A class beyond classes counts as
// NoGesture.
func (p *Pipeline) PostProcess(decisions []models.Decision, classes int) {
	state := p.post.NewState(max(classes, 0))
	for i, d := range decisions {
		if d.Class < 0 || d.Class >= classes {
			d.Class = models.NoGesture
		}
		decisions[i] = state.Next(d)
	}
}

// DelayFrames is how far decisions lag a change of gesture, computing aside:
// half a window, plus what post-processing adds. For commands it is the wait after an onset.
func (p *Pipeline) DelayFrames() float64 { return p.trigger.delayFrames(p) }

// Adapts reports whether the pipeline reads a stretch of the tested session's unlabelled signal before it decides.
func (p *Pipeline) Adapts() bool { return p.adapt.ReadsSession() }
