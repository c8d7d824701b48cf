package split

import (
	"cmp"
	"errors"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
)

var byBlock = &Protocol{
	folds: splitBlocks, reads: []string{"folds"}, ByWindow: true, CutsTrials: true, apart: true,
	count: func(s *study.Study, settings Settings) int {
		return len(s.Subjects) * cmp.Or(settings.Folds, defaultFolds)
	},
	groups: func(_ *study.Study, windows []study.Window, _ any) []int { return blocksOf(windows, innerFolds) },
}

const blockNote = "the block protocol trains and tests on parts of the same trials: expect less when a gesture is made again"

// splitBlocks gives each subject a fold for each block. Every window is tested once. Partition then
// drops the training windows that reach into a tested one.
func splitBlocks(s *study.Study, p Plan, windows []study.Window) (folds []Fold, _ []string, _ error) {
	count := cmp.Or(p.Settings.Folds, defaultFolds)
	blocks := blocksOf(windows, count)
	subject := func(row int) int { return s.Trials[windows[row].Trial].Subject }
	for _, own := range seq.GroupBy(seq.Indexes(len(windows)), subject) {
		for k := range count {
			if f := holdOut(s.Subjects[subject(own[0])], own, func(row int) bool { return blocks[row] == k }); len(f.Test) > 0 && len(f.Train) > 0 {
				folds = append(folds, f)
			}
		}
	}
	if folds == nil {
		return nil, nil, errors.New("no trial holds more than one window, so none can be cut into blocks: shorten --window or --stride")
	}
	return folds, []string{blockNote}, nil
}

// blocksOf cuts each trial's windows into count runs of nearly equal length, and returns the run of each window.
func blocksOf(windows []study.Window, count int) []int {
	blocks := make([]int, len(windows))
	for _, own := range seq.GroupBy(seq.Indexes(len(windows)), func(row int) int { return windows[row].Trial }) {
		for position, row := range own {
			blocks[row] = position * count / len(own)
		}
	}
	return blocks
}
