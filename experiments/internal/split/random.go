package split

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
)

var (
	byRandomTrial  = &Protocol{folds: splitTrials, reads: []string{"folds", "test-share", "trials-per-class"}, Pooled: true}
	byRandomWindow = &Protocol{folds: splitWindows, reads: []string{"folds", "test-share"}, Pooled: true, ByWindow: true, Leaks: true, count: countDraws, groups: shuffledGroups}
)

func splitTrials(s *study.Study, p Plan, _ []study.Window) ([]Fold, []string, error) {
	strata := seq.GroupBy(seq.Indexes(len(s.Trials)), func(i int) int { return s.Trials[i].Class })
	limit := cmp.Or(p.Settings.TrialsPerClass, math.MaxInt)
	return shuffledFolds(s.Seed.Random("split"), strata, p.Settings, limit), nil, nil
}

func splitWindows(s *study.Study, p Plan, windows []study.Window) ([]Fold, []string, error) {
	return shuffledFolds(s.Seed.Random("split"), [][]int{seq.Indexes(len(windows))}, p.Settings, math.MaxInt), nil, nil
}

// shuffledFolds deals at most limit items of each stratum into folds, or draws a test share several times.
func shuffledFolds(random *rand.Rand, strata [][]int, settings Settings, limit int) []Fold {
	shuffled := func(items []int) []int {
		random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
		return items[:min(len(items), limit)]
	}
	var folds []Fold
	if settings.TestShare == 0 {
		var dealt []int
		for _, stratum := range strata {
			dealt = append(dealt, shuffled(stratum)...)
		}
		folds = make([]Fold, min(len(dealt), cmp.Or(settings.Folds, defaultFolds)))
		for k := range folds {
			for i, item := range dealt {
				if i%len(folds) == k {
					folds[k].Test = append(folds[k].Test, item)
				} else {
					folds[k].Train = append(folds[k].Train, item)
				}
			}
		}
	} else {
		folds = make([]Fold, max(1, settings.Draws))
		for k := range folds {
			for _, stratum := range strata {
				items := shuffled(stratum)
				share := func(fraction float64) int { return max(1, int(math.Round(fraction*float64(len(items))))) }
				tested := min(share(settings.TestShare), len(items)-1)
				end := min(len(items), tested+share(cmp.Or(settings.TrainShare, 1)))
				folds[k].Test = append(folds[k].Test, items[:tested]...)
				folds[k].Train = append(folds[k].Train, items[tested:end]...)
			}
		}
	}
	for _, f := range folds {
		slices.Sort(f.Train)
		slices.Sort(f.Test)
	}
	return folds
}

func countDraws(_ *study.Study, settings Settings) int {
	if settings.TestShare > 0 {
		return max(1, settings.Draws)
	}
	return cmp.Or(settings.Folds, defaultFolds)
}

func shuffledGroups(s *study.Study, windows []study.Window, name any) []int {
	return seq.Map(s.Seed.Random("inner", name).Perm(len(windows)), func(position int) int { return position % innerFolds })
}
