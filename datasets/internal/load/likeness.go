package load

import (
	"math"
	"slices"

	"myobench/datasets/internal/recording"
	"myobench/internal/seq"
)

// proposedBySignal returns the reading in which the trials of a class resemble each other by far the most, or -1.
// It is only ever a hint, since it looks at signal that may later be tested.
func proposedBySignal(found []*candidate, readings [][]placed) int {
	const clearLead = 0.15
	amplitudes := seq.Map(found, func(c *candidate) []float64 { return logAmplitudes(c.in.Recordings[0]) })
	scores := seq.Map(readings, func(origins []placed) float64 {
		// One person's trials resemble each other too, so readings with other people cannot be compared.
		if !slices.EqualFunc(readings[0], origins, func(a, b placed) bool { return a.Subject == b.Subject }) {
			return 0
		}
		return likeness(amplitudes, seq.Map(origins, func(o placed) string { return o.Class }))
	})
	classed := len(seq.Filter(scores, func(score float64) bool { return score != 0 }))
	best := slices.Index(scores, slices.Max(scores))
	rivals := slices.Delete(slices.Clone(scores), best, best+1)
	if classed < 2 || scores[best] < slices.Max(rivals)+clearLead {
		return -1
	}
	return best
}

// logAmplitudes has the logarithm of each channel's mean step from one sample to the next, over part of the frames.
func logAmplitudes(r *recording.Recording) []float64 {
	const enoughFrames = 256
	sums, count := make([]float64, r.Channels), 0.0
	for frame := 1; frame < r.Frames(); frame += max(1, r.Frames()/enoughFrames) {
		for channel := range sums {
			at := frame*r.Channels + channel
			sums[channel] += math.Abs(float64(r.Samples[at] - r.Samples[at-r.Channels]))
		}
		count++
	}
	return seq.Map(sums, func(sum float64) float64 { return math.Log(max(sum/max(count, 1), math.SmallestNonzeroFloat32)) })
}

// likeness is the share of the rows' variance that their groups explain, adjusted for the number of groups.
// It is 0 if no group has two rows.
func likeness(rows [][]float64, groups []string) float64 {
	all := seq.Indexes(len(rows))
	within, members := 0.0, seq.GroupBy(all, func(i int) string { return groups[i] })
	for _, group := range members {
		within += scatter(rows, group)
	}
	total := scatter(rows, all)
	if len(members) == len(rows) || !(total > 0) {
		return 0
	}
	return 1 - within/float64(len(rows)-len(members))/(total/float64(len(rows)-1))
}

// scatter sums the squared distances of some rows from their mean.
func scatter(rows [][]float64, which []int) (sum float64) {
	width := slices.Min(seq.Map(which, func(i int) int { return len(rows[i]) }))
	for column := range width {
		var mean float64
		for _, i := range which {
			mean += rows[i][column] / float64(len(which))
		}
		for _, i := range which {
			sum += (rows[i][column] - mean) * (rows[i][column] - mean)
		}
	}
	return sum
}
