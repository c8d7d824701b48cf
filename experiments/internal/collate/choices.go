package collate

import (
	"fmt"

	"myobench/experiments/internal/exhibit"
	"myobench/experiments/internal/score"
	"myobench/experiments/results"
	"myobench/internal/seq"
)

// addNested estimates the accuracy of choosing among the pipelines that have the best one's data.
func addNested(found *results.Results, ran []Scored) {
	best := ran[found.Best]
	found.Nested = nested(best, seq.Filter(ran, func(c Scored) bool { return c.Data() == best.Data() }))
	if found.Nested == nil {
		exhibit.Warn(found, results.WarnMethod,
			"there is no nested estimate: it needs a protocol that does not leak, "+
				"and two repetitions of each class in training")
	}
}

// nested estimates the accuracy of choosing among rivals, of which best has won. One that leaks is no rival to one that
// does not.
func nested(best Scored, rivals []Scored) *results.Nested {
	rivals = seq.Filter(rivals, func(c Scored) bool { return c.Result.Leaks == best.Result.Leaks })
	return score.NestedEstimate(seq.Map(rivals, func(c Scored) []score.FoldScore { return c.Folds }), best.Split)
}

// markChosenChannels marks, among cells that differ only in their channels, the best of all and the best of each size.
// With Nested, each also gets the accuracy of making its choice without the test.
func (o Options) markChosenChannels(found *results.Results, ran []Scored) {
	mark := func(rivals []Scored) {
		if len(rivals) < 2 {
			return
		}
		best := rivals[Best(rivals)]
		best.Result.ChosenOnTest = true
		if o.Nested {
			best.Result.Nested = nested(best, rivals)
		}
	}
	most := 0
	for _, sets := range seq.GroupBy(ran, func(c Scored) results.Cell { c.Channels = ""; return c.Cell.Cell }) {
		mark(sets)
		for _, sameSize := range seq.GroupBy(sets, func(c Scored) int { return len(c.ChannelList()) }) {
			mark(sameSize)
		}
		most = max(most, len(sets))
	}
	if most < 2 {
		return
	}
	remedy := "--nested gives the honest figure"
	if o.Nested {
		remedy = "quote the nested figure"
	}
	exhibit.Warn(found, results.WarnMethod,
		fmt.Sprintf("the best of %d sets of channels is chosen on the test, so its accuracy is optimistic: %s", most,
			remedy))
}
