package study

import (
	"cmp"
	"slices"

	"myobench/datasets"
	"myobench/internal/seq"
)

func recordingsOf(data *datasets.Dataset) []Recording {
	return seq.Map(seq.Indexes(len(data.Recordings)), func(i int) Recording {
		r := &data.Recordings[i]
		return Recording{Recording: r, Frames: len(r.Samples) / data.Channels}
	})
}

// choose returns the recordings that hold a selected trial, and notes in each which those are.
func (s Selector) choose(recordings []Recording) (chosen []Recording, warnings []string, err error) {
	if s.conditions == nil {
		return recordings, nil, nil
	}
	rows := numberTrials(recordings)
	picked, warnings, err := s.pick(rows)
	if err != nil {
		return nil, nil, err
	}
	for _, r := range recordings {
		r.numbers = make([]int, len(r.Trials))
		for k := range r.Trials {
			if picked[k] {
				r.numbers[k] = rows[k].number
			}
		}
		own := max(1, len(r.Trials))
		if slices.Contains(picked[:own], true) {
			chosen = append(chosen, r)
		}
		rows, picked = rows[own:], picked[own:]
	}
	return chosen, warnings, nil
}

// numberTrials returns a row for each trial, and one for each recording without any. A trial's number is its file's own
// repetition, or else its place among its subject's trials of that class.
func numberTrials(recordings []Recording) (rows []row) {
	type group struct {
		subject string
		class   int
	}
	earlier := map[group]int{}
	for _, r := range recordings {
		if len(r.Trials) == 0 {
			rows = append(rows, row{Recording: r.Recording})
		}
		for _, t := range r.Trials {
			key := group{r.Subject, t.Class}
			earlier[key]++
			rows = append(rows, row{r.Recording, cmp.Or(t.Repetition, earlier[key]), t.Factors})
		}
	}
	return rows
}

// keeps reports whether the recording's trial k is selected.
func (r Recording) keeps(k int) bool { return r.numbers == nil || r.numbers[k] > 0 }

// Apply returns data with only the selected trials, and only the recordings that hold one. The frames of any other
// trial give way to a gap, so that they cannot pass for unmarked signal. It leaves data as it is.
func (s Selector) Apply(data *datasets.Dataset) (_ *datasets.Dataset, warnings []string, err error) {
	if err := validate(data); err != nil {
		return nil, nil, err
	}
	chosen, warnings, err := s.choose(recordingsOf(data))
	if err != nil {
		return nil, nil, err
	}
	selected := *data
	selected.Recordings = seq.Map(chosen, func(r Recording) datasets.Recording { return r.selected(data.Channels) })
	return &selected, warnings, nil
}

// selected returns the recording less the trials that it does not keep. The others keep their numbers.
func (r Recording) selected(channels int) datasets.Recording {
	left := *r.Recording
	if r.numbers == nil {
		return left
	}
	var cuts []Span
	left.Trials = nil
	for k, t := range r.Trials {
		t.Repetition = r.numbers[k]
		if r.keeps(k) {
			left.Trials = append(left.Trials, t)
		} else {
			cuts = append(cuts, Span{Start: t.Start, End: t.End})
		}
	}
	if cuts != nil {
		cutOut(&left, cuts, channels)
	}
	return left
}

// cutOut removes frames that lie outside r's trials. cuts are in order. It writes to no slice of r but Trials.
func cutOut(r *datasets.Recording, cuts []Span, channels int) {
	moved := func(frame int) int {
		before := Span{End: frame}
		return frame - seq.Sum(seq.Map(cuts, func(cut Span) int { return max(0, cut.Overlap(before)) }))
	}
	var samples []float32
	gaps, from := seq.Map(r.Gaps, moved), 0
	for _, cut := range cuts {
		samples = append(samples, r.Samples[from*channels:cut.Start*channels]...)
		gaps, from = append(gaps, moved(cut.Start)), cut.End
	}
	r.Samples = append(samples, r.Samples[from*channels:]...)
	slices.Sort(gaps)
	r.Gaps = seq.Filter(slices.Compact(gaps), func(frame int) bool {
		return frame > 0 && frame*channels < len(r.Samples)
	})
	for k, t := range r.Trials {
		r.Trials[k].Start, r.Trials[k].End = moved(t.Start), moved(t.End)
	}
	r.Poses = seq.Map(r.Poses, func(p datasets.Pose) datasets.Pose {
		return datasets.Pose{Frame: moved(p.Frame), Name: p.Name}
	})
	r.Activity = seq.Map(r.Activity, func(a datasets.Span) datasets.Span {
		return datasets.Span{Start: moved(a.Start), End: moved(a.End)}
	})
	r.Activity = seq.Filter(r.Activity, func(a datasets.Span) bool { return a.Start < a.End })
}
