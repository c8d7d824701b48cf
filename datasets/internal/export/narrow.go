package export

import (
	"slices"
	"sort"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// Narrow gives each of a recording's trials a repetition, and cuts out those whose number is 0.
// The frames that are left keep their times. It reports whether there are any.
func Narrow(r *recording.Recording, numbers []int, rate float64) bool {
	var frames []int
	var trials []recording.Trial
	from := 0
	keepUpTo := func(end int) {
		for ; from < end; from++ {
			frames = append(frames, from)
		}
	}
	for i, trial := range r.Trials {
		trial.Repetition = numbers[i]
		if numbers[i] > 0 {
			trials = append(trials, trial)
			continue
		}
		keepUpTo(trial.Start)
		from = trial.End
	}
	keepUpTo(r.Frames())
	if frames == nil {
		return false
	}
	r.Trials = trials
	r.Original.Present[columns.Repetition] = false // The numbers are written anew.
	if len(frames) < r.Frames() {
		r.Original.Times = seq.Map(frames, func(frame int) float64 { return timeOf(r, frame, rate) })
		r.Original.Present[columns.Gap] = false
		moveMarks(r, frames)
		pickColumns(r, frames)
	}
	return true
}

// moveMarks counts the trials, the activity and the gaps among the frames that are left.
func moveMarks(r *recording.Recording, frames []int) {
	moved := func(frame int) int { return sort.SearchInts(frames, frame) }
	for i, trial := range r.Trials {
		r.Trials[i].Start, r.Trials[i].End = moved(trial.Start), moved(trial.End)
	}
	r.Activity = seq.Map(r.Activity, func(span [2]int) [2]int { return [2]int{moved(span[0]), moved(span[1])} })
	r.Activity = slices.DeleteFunc(r.Activity, func(span [2]int) bool { return span[0] == span[1] })
	r.Gaps = seq.Filter(seq.Indexes(len(frames))[1:], func(i int) bool {
		_, wasGap := slices.BinarySearch(r.Gaps, frames[i])
		return wasGap || frames[i] != frames[i-1]+1
	})
}

func pickColumns(r *recording.Recording, frames []int) {
	r.Samples = pickFrames(r.Samples, r.Channels, frames)
	r.Original.Signal = pickFrames(r.Original.Signal, r.Channels, frames)
	r.Poses = r.Poses.Pick(frames)
	for role, column := range r.Original.Roles {
		r.Original.Roles[role] = column.Pick(frames)
	}
	pick := func(column table.Column) table.Column {
		if number := column.Number; number != nil {
			column.Number = func(frame int) float64 { return number(frames[frame]) }
		}
		column.Text = column.Text.Pick(frames)
		return column
	}
	r.Varying, r.Original.Extras = seq.Map(r.Varying, pick), seq.Map(r.Original.Extras, pick)
}

func pickFrames[T any](values []T, channels int, frames []int) (picked []T) {
	for i := 0; i < len(frames) && values != nil; i++ {
		picked = append(picked, values[frames[i]*channels:][:channels]...)
	}
	return picked
}
