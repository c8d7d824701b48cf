package events

import (
	"fmt"
	"math"
	"slices"

	"myobench/internal/seq"
)

// span is an entry in milliseconds from the signal's first sample. The last cue never ends.
type span struct {
	start, end float64
	label      string
}

// hasIntervals is false for a list whose lengths are all missing or 0.
func (l *List) hasIntervals() bool {
	return slices.ContainsFunc(l.entries, func(e entry) bool { return e.length > 0 })
}

// spans returns the events under a reading. A cue holds until the next that is later.
func (l *List) spans(r reading) (spans []span) {
	scale := r.scale
	if l.lengthUnit == inSamples {
		scale = r.step
	} else if l.lengthUnit != "" {
		scale = milliseconds[l.lengthUnit]
	}
	intervals, next := l.hasIntervals(), 0
	for _, e := range l.entries {
		for next < len(l.entries) && l.entries[next].start <= e.start {
			next++
		}
		s := span{r.at(e.start), math.Inf(1), e.label}
		if intervals && !math.IsNaN(e.length) {
			s.end = s.start + e.length*scale
		} else if next < len(l.entries) {
			s.end = r.at(l.entries[next].start)
		}
		if !e.ends {
			spans = append(spans, s)
		}
	}
	return spans
}

// usualLength is the median of the lengths that are known and not 0.
func usualLength(spans []span) float64 {
	lengths := seq.Map(spans, func(s span) float64 { return s.end - s.start })
	return seq.Median(seq.Filter(lengths, func(length float64) bool { return length > 0 && !math.IsInf(length, 1) }))
}

// Placed is a list's events in rows of a signal.
type Placed struct {
	Events []Event
	// Reading says how the list was read. Remarks tell of its faults.
	Reading string
	Remarks []string
	// ByRate says that the rows follow from the signal's rate.
	ByRate bool
}

// Place finds the unit and the zero of the list's times, and puts its events on a signal.
func (l *List) Place(c Clock, spec Spec) (p Placed, _ error) {
	// A list that restates the label more often than this, in milliseconds, samples it and gives no cues.
	const slowestSampling = 150
	r, rival, err := l.choose(c, spec)
	if err != nil {
		return p, err
	}
	spans, kind := l.spans(r), "cues that each hold until the next"
	if usual := usualLength(spans); l.repeats() && usual <= slowestSampling {
		spans, kind = joinRepeats(spans, usual), "timed labels"
	} else if spec.length > 0 {
		kind = "cues that each hold for " + spec.hold
	} else if l.hasIntervals() {
		kind = "intervals"
	}
	p.Reading = fmt.Sprintf("the labels are a list of %s, taken to be %v", kind, r)
	if rival != nil {
		p.Reading += fmt.Sprintf("; if they are %v, give %s", *rival, l.flag(spec, *rival))
	}
	p.ByRate = c.Stamped == nil && r.unit != inSamples
	var points, outside bool
	for i, s := range spans {
		if spec.length > 0 {
			s.end = s.start + spec.length
			if i+1 < len(spans) {
				s.end = min(s.end, spans[i+1].start)
			}
		}
		e := Event{r.row(s.start), r.row(s.end), spec.class(i, s.label)}
		points = points || s.end == s.start
		outside = outside || s.end > s.start && e.End == e.Start
		p.Events = append(p.Events, e)
	}
	if points {
		p.Remarks = append(p.Remarks, "some rows of the list have no duration, unlike the others, and label nothing")
	}
	if outside {
		p.Reading += "; those that lie outside the signal are passed over"
	}
	p.Remarks = append(p.Remarks, spec.miscount(len(spans))...)
	return p, nil
}

// joinRepeats makes one span of neighbours with one label. The last lasts one step.
func joinRepeats(spans []span, step float64) (joined []span) {
	for _, s := range spans {
		if math.IsInf(s.end, 1) {
			s.end = s.start + step
		}
		last := len(joined) - 1
		if last >= 0 && joined[last].label == s.label && s.start <= joined[last].end+step/2 {
			joined[last].end = s.end
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}
