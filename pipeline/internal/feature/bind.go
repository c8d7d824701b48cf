package feature

import (
	"slices"
	"strconv"
	"strings"

	"myobench/internal/catalog"
	"myobench/internal/num/kernels"
	"myobench/internal/usage"
)

// binder declares a feature's columns on b and returns what computes them.
type binder func(b *binding) (factory, error)

// factory makes a kernel for one worker, so a kernel may own working space.
type factory func() kernel

// kernel fills a feature's columns from one window. It must not allocate, and must give finite
// values for any window of at least one frame.
type kernel func(dst []float32, w *window)

// shared is the factory of a kernel that needs no working space.
func shared(k kernel) (factory, error) { return func() kernel { return k }, nil }

// binding is what a feature sees while it is being bound: its settings and the extractor so far.
type binding struct {
	catalog.Values
	*Extractor
	countSize float64
}

// Bind fixes the set to a rate in Hz, a channel count and a window length. With frames 0, windows may have any length.
func (s Set) Bind(rate float64, channels, frames int) (*Extractor, error) {
	if !(rate > 0) || channels < 1 || frames < 0 {
		return nil, usage.Errorf("cannot take features of %d frames of %d channels at %g Hz: check the rate and the window", frames, channels, rate)
	}
	e := &Extractor{rate: rate, channels: channels, frames: frames}
	for _, m := range s.members {
		start := len(e.columns)
		newKernel, err := m.bind(&binding{m.values, e, s.CountSize})
		if err != nil {
			return nil, usage.Errorf("feature %s: %w", m.values.Name(), err)
		}
		e.blocks = append(e.blocks, block{m.values.String(), start, len(e.columns), newKernel})
	}
	return e, nil
}

// perChannel declares one column for each channel.
func (b *binding) perChannel() { b.declare(b.String()) }

// numbered declares count columns for each channel: value k of channel c goes to dst[k*channels+c].
func (b *binding) numbered(count int) {
	for k := range count {
		b.declare(b.Name() + strconv.Itoa(k+1) + strings.TrimPrefix(b.String(), b.Name()))
	}
}

func (b *binding) declare(name string) {
	for c := range b.channels {
		b.columns = append(b.columns, Column{name, c, -1})
	}
}

// perPair declares the upper triangle of a matrix over channels, row by row.
func (b *binding) perPair() { b.declarePairs(b.String()) }

func (b *binding) declarePairs(name string) {
	for i := range b.channels {
		for j := i; j < b.channels; j++ {
			b.columns = append(b.columns, Column{name, i, j})
		}
	}
}

// sum asks for each window's sum of t, and returns the slot to give to window.sums. Features share equal sums.
func (b *binding) sum(t kernels.Term) int {
	if !slices.Contains(b.terms, t) {
		b.terms = append(b.terms, t)
	}
	return slices.Index(b.terms, t)
}

// eachChannel binds a feature with one value a channel.
func eachChannel(b *binding, value func(w *window, c int) float64) (factory, error) {
	b.perChannel()
	return shared(func(dst []float32, w *window) {
		for c := range dst {
			dst[c] = float32(value(w, c))
		}
	})
}
