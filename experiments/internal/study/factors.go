package study

import (
	"slices"

	"myobench/datasets"
	"myobench/internal/seq"
)

func (s *Study) row(trial int) row {
	t := &s.Trials[trial]
	return row{s.Recordings[t.Recording].Recording, t.Number, t.factors}
}

func (s *Study) rows() []row { return seq.Map(seq.Indexes(len(s.Trials)), s.row) }

// Level returns the level that a trial has of any factor, or "" if it has none.
func (s *Study) Level(trial int, factor string) string { return s.row(trial).level(factor) }

// Levels lists the levels that the trials have of a factor, in natural order. The error names the factors that there
// are.
func (s *Study) Levels(factor string) ([]string, error) { return levelsOf(s.rows(), factor) }

// Pick says which trials a selector picks. It is an error if there is none, or if it names what they do not have.
func (s *Study) Pick(selector Selector) (picked []bool, warnings []string, err error) {
	return selector.pick(s.rows())
}

// LevelsAmong gives the levels that some trials have of each further factor, and of the factors in also.
func (s *Study) LevelsAmong(trials []int, also []string) map[string][]string {
	rows, levels := seq.Map(trials, s.row), map[string][]string{}
	for _, factor := range slices.Concat(furtherFactors(rows), also) {
		own, err := levelsOf(rows, factor)
		if err == nil {
			levels[factor] = own
		}
	}
	return levels
}

// Factors gives the levels of each further factor among the selected trials, in natural order. It is nil if they have
// none.
func (s *Study) Factors() (levels map[string][]string) {
	var selected datasets.Dataset
	for _, r := range s.Recordings {
		own := datasets.Recording{Factors: r.Factors}
		for k, t := range r.Trials {
			if r.keeps(k) {
				own.Trials = append(own.Trials, t)
			}
		}
		selected.Recordings = append(selected.Recordings, own)
	}
	for _, factor := range selected.Factors() {
		if levels == nil {
			levels = map[string][]string{}
		}
		levels[factor.Name] = factor.Levels
	}
	return levels
}
