// Package pipeline joins the stages that turn EMG into decisions:
// filter, window or detector, features, adaptation, scaling, reduction, model and post-processing.
//
// A Config names the stages, and New binds it to a rate and a channel count. Prepare and
// Fit learn from training windows and return a Fitted recogniser, which is immutable:
// it can be shared, saved, run over a live Stream, or adapted into a new one.
package pipeline

import (
	"cmp"
	"strings"
	"time"

	"myobench/internal/catalog"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
	"myobench/pipeline/internal/burst"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/filter"
	"myobench/pipeline/internal/post"
	"myobench/pipeline/internal/reduce"
)

const (
	none     = "none"
	standard = "standard"
)

// Config names a pipeline's stages. Catalogs lists the names; "+" joins blocks, and
// settings follow a name as in "svm:kernel=linear:c=10".
type Config struct {
	// Window and Stride are both 0 for one vector per whole trial.
	Window, Stride time.Duration
	// Filter, Adapt, Reduce and Post default to "none", Features to "hudgins", Model to "lda"
	// and Scale to "standard", whose alternative is "none".
	// A setting of Model may list values to tune, as in "svm:c=1/10/100".
	Filter, Features, Scale, Adapt, Reduce, Model, Post string
	// Detect names a detector, or is empty. With one, the pipeline gives commands: it decides once
	// for each gesture, Window after its onset, and Stride is how finely onsets are placed.
	Detect string
	// Plugins, unless nil, lets Model name a plugin. Each of its fits is told PluginSeed.
	Plugins    *models.Table
	PluginSeed uint64
	// Channels names the channels to use, counted from 1, as in "1+3+5+7" or "1-4". It is "" or "all" for all.
	// The pipeline still takes frames of every channel, and those that it uses keep their places on the ring.
	// Resolve spells a subset as "1+2+3+4", and all as "".
	Channels string
	// Ignore names the class of ordinary activity, which must be the last if training has it. It is learned and never
	// decided on: such a window gives the class that Rest names, or else NoGesture, and such a burst no command.
	// The adaptation track:rest=anchor reads Rest too. Without it, that takes a class called rest, or the quietest.
	Ignore, Rest string
	// Wake names a gesture that gives no command, but lets the next one through if it starts within WakeTime.
	Wake string
	// TrustSensors leaves the signal of a failed sensor as it is, as a published method does. A model file does not keep
	// it.
	TrustSensors bool
}

// stages is a parsed Config.
type stages struct {
	config   Config // resolved
	chosen   []int  // the channels to use, from 0, or nil for all
	filter   filter.Chain
	detect   burst.Spec
	features feature.Set
	adapt    adapt.Chain
	reduce   reduce.Spec
	models   []models.Spec // more than one if settings are to be tuned
	post     post.Chain
}

// Resolve checks every name and returns the config with defaults filled in, in canonical spelling.
// A model of sequences takes the signal itself, so it gets the features "envelope"
// (unless "envelope" or "samples" was given) and no scaling, adaptation or reduction.
func (c Config) Resolve() (Config, error) {
	s, err := c.parse()
	return s.config, err
}

func (c Config) parse() (s stages, err error) {
	if c.Window < 0 || c.Stride < 0 || (c.Window == 0) != (c.Stride == 0) {
		return s, usage.Errorf("window %v with stride %v: give both a positive length, or neither for whole trials", c.Window, c.Stride)
	}
	if s.models, c.Model, err = parseCandidates(c.Plugins, cmp.Or(c.Model, "lda")); err != nil {
		return s, err
	}
	if s.chosen, err = parseChannels(c.Channels); err != nil {
		return s, err
	}
	if s.filter, err = filter.Parse(cmp.Or(c.Filter, none)); err != nil {
		return s, err
	}
	if s.detect, err = burst.Parse(cmp.Or(c.Detect, none)); err != nil {
		return s, err
	}
	if s.features, err = feature.Parse(cmp.Or(c.Features, "hudgins")); err != nil {
		return s, err
	}
	c.Scale = cmp.Or(strings.ToLower(strings.TrimSpace(c.Scale)), standard)
	if c.Scale != standard && c.Scale != none {
		return s, usage.Unknown("scaling", c.Scale, []string{standard, none})
	}
	if s.adapt, err = adapt.Parse(cmp.Or(c.Adapt, none)); err != nil {
		return s, err
	}
	if s.reduce, err = reduce.Parse(cmp.Or(c.Reduce, none)); err != nil {
		return s, err
	}
	if s.post, err = post.Parse(cmp.Or(c.Post, none)); err != nil {
		return s, err
	}
	c.Filter, c.Features, c.Adapt = s.filter.String(), s.features.String(), s.adapt.String()
	c.Reduce, c.Post, c.Channels = s.reduce.String(), s.post.String(), spellChannels(s.chosen)
	if s.takesSequences() && c != c.forSequences() {
		return c.forSequences().parse()
	}
	if s.models[0].External() && c.Features == "samples" {
		c.Scale = none // A plugin that asks for samples wants the signal itself.
	}
	c.Detect = ""
	if s.detect.On {
		c.Detect = s.detect.String()
		err = s.checkForCommands(c)
	}
	s.config = c
	return s, err
}

func (s stages) takesSequences() bool { return s.models[0].TakesSequences() }

// isSignal reports whether features are the signal itself, frame by frame.
func isSignal(features string) bool {
	name, _, _ := strings.Cut(features, ":")
	return (name == "envelope" || name == "samples") && len(catalog.SplitChain(features)) == 1
}

func (c Config) forSequences() Config {
	if !isSignal(c.Features) {
		c.Features = "envelope"
	}
	c.Scale, c.Adapt, c.Reduce = none, none, none
	return c
}

// ExpandFeatures spells out one alternative for Config.Features. "each" stands for every single feature in turn, less
// those that serve only commands or sequences, and "each:of=tdar+rms" for each of those named. Other text stands for
// itself.
func ExpandFeatures(text string) ([]string, error) {
	name, setting, hasSetting := strings.Cut(strings.ToLower(strings.TrimSpace(text)), ":")
	of, hasOf := strings.CutPrefix(setting, "of=")
	switch {
	case name != "each":
		return []string{text}, nil
	case !hasSetting:
		return feature.Singles(), nil
	case !hasOf:
		return nil, usage.Errorf("--features %s: type each, or name a set as in each:of=tdar", text)
	}
	set, err := feature.Parse(of)
	return set.Members(), err
}

// Catalog lists the building blocks of one stage.
type Catalog struct {
	Kind   string         `json:"kind"`
	Blocks []catalog.Info `json:"blocks"`
}

// Catalogs lists every building block, in the order of the stages.
func Catalogs() []Catalog {
	return []Catalog{
		{"filters", filter.Catalog()},
		{"detectors", burst.Catalog()},
		{"features", feature.Catalog()},
		{"adaptations", adapt.Catalog()},
		{"reductions", reduce.Catalog()},
		{"models", models.Catalog()},
		{"post-processing", post.Catalog()},
	}
}
