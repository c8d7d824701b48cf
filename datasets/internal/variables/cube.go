package variables

import (
	"slices"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/internal/seq"
)

// readCube reads an array with three axes. Unless labels confirm the usual order, it says how.
func (s *signal) readCube(request Request) {
	trials, channels, samples := 0, 1, 2
	if !request.Transpose {
		counts := s.labelCounts(request)
		labelled := seq.Filter(seq.Indexes(3), func(axis int) bool { return slices.Contains(counts, s.Shape[axis]) })
		if axis := s.classAxis(request); axis >= 0 {
			if s.readWindows(axis) {
				return
			}
			labelled = []int{axis}
		}
		if trials, channels, samples = s.guessAxes(labelled); channels != 2 || trials != 0 || !slices.Contains(labelled, 0) {
			remedy, order := "a label for each trial says otherwise", make([]string, 3)
			if channels == 1 && trials == 2 {
				remedy = "--transpose reads trials by channels by samples"
			}
			order[trials], order[channels], order[samples] = "trials", "channels", "samples"
			s.remark("%s, of shape %s, is taken as %s; %s", s.variable, array.Size(s.Shape...), strings.Join(order, " by "), remedy)
		}
	}
	s.items = s.Shape[trials:][:1]
	for i := range min(s.Shape[trials], maxTrials+1) {
		matrix := s.Slice(trials, i)
		if channels < samples {
			matrix = matrix.Transpose()
		}
		s.trials = append(s.trials, trial{Value: matrix, item: i})
	}
}

// guessAxes tells the three axes apart, given those that are as long as a vector of labels.
func (s *signal) guessAxes(labelled []int) (trials, channels, samples int) {
	const longTrial = 100
	shape := s.Shape
	samplesFirst := s.IsColumnMajor() && shape[0] >= longTrial && !slices.Contains(labelled, 0) // As MATLAB's users have them.
	axes := seq.Filter(seq.Indexes(3), func(axis int) bool { return !slices.Equal(labelled, []int{axis}) })
	// The channels are on the later of two axes that suit an armband, or else on the shortest.
	channels = slices.MinFunc(axes, func(a, b int) int { return shape[a] - shape[b] })
	for _, size := range []int{16, 8} {
		for _, axis := range axes {
			if shape[axis] == size {
				channels = axis
			}
		}
	}
	if samplesFirst && isArmband(shape[1]) && slices.Contains(axes, 1) {
		channels = 1
	}
	others := slices.Delete(seq.Indexes(3), channels, channels+1)
	switch trials, samples = others[0], others[1]; {
	case slices.Contains(labelled, trials):
	case slices.Contains(labelled, samples), channels == 0, channels == 1 && samplesFirst, shape[trials] > shape[samples] && (channels == 1 || shape[samples] < fewSamples):
		trials, samples = samples, trials
	}
	return trials, channels, samples
}
