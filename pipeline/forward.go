package pipeline

import (
	"fmt"
	"strconv"
	"strings"

	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/reduce"
)

// Forward is the outcome of forward selection.
type Forward struct {
	// Of is "features" or "channels".
	Of string
	// Steps are in the order of their choice.
	Steps []ForwardStep
}

// ForwardStep is one choice.
type ForwardStep struct {
	// Name is that of a feature, or a channel's number from 1.
	Name string
	// Separability is half the Mahalanobis distance from a class to its nearest, as a mean over the classes of
	// training, with this choice and the earlier ones. It allows for what chance adds, so it can fall.
	Separability float64
}

// Forward returns nil unless the reduction is forward selection.
func (p *Prepared) Forward() *Forward { return p.front.forward() }

// Forward returns nil unless the reduction is forward selection.
func (f *Fitted) Forward() *Forward { return f.front.forward() }

func (f front) forward() *Forward {
	if f.Reducer == nil || f.Reducer.Forward == nil {
		return nil
	}
	chosen := f.Reducer.Forward
	return &Forward{chosen.Of, seq.Map(chosen.Steps, func(s reduce.Step) ForwardStep { return ForwardStep(s) })}
}

// notes tells the choice, if there was one.
func (f *Forward) notes() []string {
	if f == nil {
		return nil
	}
	names := seq.Map(f.Steps, func(s ForwardStep) string { return s.Name })
	return []string{fmt.Sprintf("forward selection chose the %s %s", f.Of, strings.Join(names, ", "))}
}

// checkChoiceOfChannels refuses to choose channels where the others would still be heard, since the accuracy would pass
// for that of fewer electrodes.
func (p *Pipeline) checkChoiceOfChannels() error {
	var stage string
	switch {
	case !p.reduce.ChoosesChannels():
		return nil
	case p.detect.On:
		stage = "--detect " + p.config.Detect
	case p.features.Mixing() != "":
		stage = "the feature " + p.features.Mixing()
	case p.extractor.NeedsMap():
		stage = "the feature tangent"
	case p.config.Adapt != none:
		stage = "--adapt " + p.config.Adapt
	default:
		return nil
	}
	return usage.Errorf("--reduce %s cannot do without a channel, since %s reads them all: "+
		"remove that, or compare sets of channels with sweep --channels any:n=3", p.config.Reduce, stage)
}

// layout describes the feature rows to a reduction.
func (p *Pipeline) layout() (l reduce.Layout) {
	if !p.reduce.ChoosesByName() {
		return l
	}
	l.Independence = p.independence
	for name, columns := range p.extractor.Features() {
		l.Features = append(l.Features, reduce.Group{Name: name, Columns: columns})
	}
	for c, number := range p.UsedChannels() {
		columns := feature.Block(p.adapter.Columns, []int{c})
		l.Channels = append(l.Channels, reduce.Group{Name: strconv.Itoa(number), Columns: columns})
	}
	return l
}
