package grid

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// ChannelSets spells out the words among the alternatives of the channels axis, for a signal of so many channels. With
// a count of 0, which stands for one that is not yet known, each word gives a single set.
func ChannelSets(text string, count int) (string, error) {
	var sets []string
	for _, item := range study.List(strings.ToLower(text)) {
		size, sized := strings.CutPrefix(item, "any:n=")
		n, err := strconv.Atoi(size)
		sizes := []int{n}
		switch {
		case item == "all":
			sizes = []int{count}
		case item == "any":
			sizes = seq.Indexes(count + 1)[1:]
		case !strings.HasPrefix(item, "any"):
			sets = append(sets, item)
			continue
		case !sized || err != nil || n < 1:
			return "", usage.Errorf("--channels %s: type any for every set, or any:n=3 for each set of three", item)
		}
		own, err := setsOfSizes(sizes, count)
		if err != nil {
			return "", usage.Errorf("--channels %s: %w", item, err)
		}
		sets = append(sets, own...)
	}
	return strings.Join(sets, ","), nil
}

func setsOfSizes(sizes []int, count int) (sets []string, err error) {
	if count == 0 {
		return []string{"1"}, nil
	}
	for _, size := range sizes {
		if size > count {
			return nil, fmt.Errorf("the signal has %d channels: choose n from 1 to %[1]d", count)
		}
		if float64(len(sets))+math.Round(combin.GeneralizedBinomial(float64(count), float64(size))) > maxCells {
			return nil, fmt.Errorf("%d channels have more than %d such sets: use --reduce forward:channels=N", count,
				maxCells)
		}
		for _, set := range combin.Combinations(count, size) {
			sets = append(sets, strings.Join(seq.Map(set, func(c int) string { return strconv.Itoa(c + 1) }), "+"))
		}
	}
	return sets, nil
}
