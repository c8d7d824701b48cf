package pipeline

import (
	"math"
	"slices"
	"strconv"
)

// WithRecordings returns the same recogniser, with a note that it has learned from these recordings too. Each holds
// the samples as they were read. The note is a fingerprint of each, which is saved and changes no decision.
func (f *Fitted) WithRecordings(recordings [][]float32) *Fitted {
	next := *f
	next.fingerprints = slices.Clone(f.fingerprints)
	for _, samples := range recordings {
		next.fingerprints = append(next.fingerprints, f.pipeline.fingerprint(samples))
	}
	slices.Sort(next.fingerprints)
	next.fingerprints = slices.Compact(next.fingerprints)
	return &next
}

// LearnedFrom reports whether WithRecordings was given a recording that is the same in the channels that are used.
// known is false if it was given none at all.
func (f *Fitted) LearnedFrom(samples []float32) (learned, known bool) {
	known = len(f.fingerprints) > 0
	return known && slices.Contains(f.fingerprints, f.pipeline.fingerprint(samples)), known
}

// fingerprint hashes the used channels, a value at a time. Model files hold it, so it must never change.
func (p *Pipeline) fingerprint(samples []float32) string {
	const multiplier = 0x9e3779b97f4a7c15
	hash := uint64(1)
	for _, value := range p.pickChannels(new([]float32), samples) {
		hash = (hash ^ uint64(math.Float32bits(value+0))) * multiplier // Adding 0 turns -0 into 0.
		hash ^= hash >> 32
	}
	return strconv.FormatUint(hash, 16)
}
