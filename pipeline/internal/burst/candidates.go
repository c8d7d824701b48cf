package burst

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// Take is an unbroken piece of filtered training signal. What lies outside its cues is rest.
type Take struct {
	Samples []float32
	// Cues are in order, and do not overlap.
	Cues []Cue
	// Session tells where the take came from. A session's takes are in time order.
	Session int
}

// Cue says that a gesture was made once, somewhere from frame Start up to End, or shortly before.
type Cue struct {
	Start, End, Class int
	// Fold is the gesture's fold for inner cross-validation.
	Fold int
}

// Training is what a detector learns from.
type Training struct {
	Takes []Take
	// Activity holds takes of ordinary activity, none of which may give a command. They have no cues.
	Activity []Take
	Classes  []string
}

// SplitActivity cuts the cues of the class ignored, which may be -1, out of takes of so many channels.
func SplitActivity(takes []Take, classes []string, ignored, channels int) Training {
	t := Training{Classes: classes}
	for _, take := range takes {
		// rest is the take from frame start on, and the latest activity lasted from began up to there.
		began, start, rest := 0, 0, Take{Session: take.Session}
		for _, cue := range take.Cues {
			if cue.Class != ignored {
				rest.Cues = append(rest.Cues, Cue{cue.Start - start, cue.End - start, cue.Class, cue.Fold})
				continue
			}
			if cue.Start > start || start == 0 { // Otherwise it abuts a cue of activity, and lengthens that take.
				rest.Samples = take.Samples[start*channels : cue.Start*channels]
				t.Takes, t.Activity = append(t.Takes, rest), append(t.Activity, Take{Session: take.Session})
				began = cue.Start
			}
			t.Activity[len(t.Activity)-1].Samples = take.Samples[began*channels : cue.End*channels]
			start, rest = cue.End, Take{Session: take.Session}
		}
		rest.Samples = take.Samples[start*channels:]
		t.Takes = append(t.Takes, rest)
	}
	return t
}

const (
	// restPiece is the length of the pieces among which rest is sought.
	restPiece = 200 * time.Millisecond
	// earliest is how long before its cue a gesture may begin.
	earliest = 2 * time.Second
	// anyRise is the threshold before one has been learned. Steady noise hardly ever reaches noiseRise.
	anyRise, noiseRise = 0.05, 0.15
)

// findRest returns each channel's amplitude in the quietest tenth of the signal,
// and the pieces of signal that are nearly as quiet.
func (d *Design) findRest(takes []Take) (rest []float64, quiet [][]float32, err error) {
	type piece struct {
		samples    []float32
		amplitudes []float64
		level      float64
	}
	var pieces []piece
	size := d.frames(restPiece) * d.channels
	for _, take := range takes {
		for samples := range slices.Chunk(take.Samples, size) {
			amplitudes := amplitudesOf(samples, d.channels)
			// Zeros are padding or lost signal, and say nothing of rest.
			if len(samples) == size && mean(amplitudes) > 0 {
				pieces = append(pieces, piece{samples, amplitudes, mean(amplitudes)})
			}
		}
	}
	if len(pieces) == 0 {
		return nil, nil, usage.Errorf("the training trials hold no %v of signal: "+
			"commands need trials with rest around each gesture", restPiece)
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(a.level, b.level) })
	rest = make([]float64, d.channels)
	quietest := pieces[:1+len(pieces)/10]
	for _, p := range quietest {
		floats.AddScaled(rest, 1/float64(len(quietest)), p.amplitudes)
	}
	for _, p := range pieces[:1+len(pieces)*3/10] {
		if p.level <= 3*mean(rest) {
			quiet = append(quiet, p.samples)
		}
	}
	return rest, quiet, nil
}

// candidate is an onset in a take, which may or may not begin a gesture.
type candidate struct {
	onset
	take *Take
	// cue is the gesture that it begins, or nil.
	cue *Cue
}

// findCandidates lists the onsets of a take in order, and matches each cue with the strongest onset
// from earliest before its start up to its end. A cue may be left without one.
func (d *Design) findCandidates(take *Take, rest []float64) (candidates []candidate) {
	f := d.newFinder(rest, anyRise)
	// Rest is added so that a gesture near the end is found too.
	for _, samples := range [][]float32{take.Samples, restFrames(rest, d.wait)} {
		for frame := range slices.Chunk(samples, d.channels) {
			o, found := f.step(frame)
			if found {
				candidates = append(candidates, candidate{onset: o, take: take})
			}
		}
	}
	next := 0 // Each cue takes up the onsets before its end, so none is matched twice.
	for i, cue := range take.Cues {
		from := cue.Start - d.frames(earliest)
		best, strongest := -1, 0.0
		for ; next < len(candidates) && candidates[next].frame < cue.End; next++ {
			o := candidates[next]
			strength := o.rise * math.Sqrt(o.mean)
			// The gesture comes before the relaxing, so a later burst must be clearly stronger.
			if o.frame >= from && strength > 1.2*strongest {
				best, strongest = next, strength
			}
		}
		if best >= 0 {
			candidates[best].cue = &take.Cues[i]
		}
	}
	return candidates
}

// findAllCandidates is findCandidates for each take in turn.
func (d *Design) findAllCandidates(ctx context.Context, takes []Take, rest []float64) ([]candidate, error) {
	byTake := make([][]candidate, len(takes))
	err := parallel.For(ctx, len(takes), func(i int) error {
		byTake[i] = d.findCandidates(&takes[i], rest)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return slices.Concat(byTake...), nil
}

// window returns a copy of the Frames frames around a candidate, padded with rest where they lie outside its take.
func (d *Design) window(c candidate, rest []float64) []float32 {
	window := restFrames(rest, d.Frames())
	start := (c.frame - d.lead) * d.channels
	copy(window[max(0, -start):], c.take.Samples[max(0, start):])
	return window
}

// cued returns the candidates that begin a gesture.
func cued(candidates []candidate) []candidate {
	return seq.Filter(candidates, func(c candidate) bool { return c.cue != nil })
}

// medianOnsets returns the median rise and peak of each class's gestures, or zeros for a class without any.
func medianOnsets(candidates []candidate, classes int) []onset {
	medians := make([]onset, classes)
	for _, own := range seq.GroupBy(cued(candidates), func(c candidate) int { return c.cue.Class }) {
		medians[own[0].cue.Class] = onset{
			rise: seq.Median(seq.Map(own, func(c candidate) float64 { return c.rise })),
			peak: seq.Median(seq.Map(own, func(c candidate) float64 { return c.peak })),
		}
	}
	return medians
}
