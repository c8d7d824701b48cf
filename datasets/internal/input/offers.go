package input

import (
	"fmt"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/events"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// offer is a column that no name reveals as the label, but whose values could be one.
type offer struct {
	place    string
	position int
	// values are its distinct cells, in order, and words says that some are not numbers.
	values []string
	words  bool
}

// mostOffered is the most distinct values that a column may have and be offered.
const mostOffered = 100

// collectOffers keeps the columns that hold each of a few values for many rows.
func (in *Input) collectOffers(f *Sheet) {
	for _, column := range f.Columns.MaybeLabels {
		runs := f.Rows.Text[slices.Index(f.plan.Text, column)].Map(f.plainName)
		if len(runs) > 1+f.Rows.Count/10 {
			continue
		}
		o := offer{place: columns.Placed(f.Table.Names(), column), position: column + 1}
		for _, run := range runs {
			_, isNumber := f.Table.Number(run.Value)
			o.add(run.Value, !isNumber)
		}
		in.offers = append(in.offers, o)
	}
}

func (o *offer) add(value string, isWord bool) {
	if value != "" && len(o.values) <= mostOffered && !slices.Contains(o.values, value) {
		o.values, o.words = append(o.values, value), o.words || isWord
	}
}

// alikeMarks are the marks of a column, as a flag names it, that all have one value.
type alikeMarks struct {
	column, value string
	count         int
}

func (in *Input) noteAlike(column string, marks []events.Event) {
	if len(marks) > 1 && events.AreAlike(marks) {
		in.alike = &alikeMarks{column, marks[0].Label, len(marks)}
	}
}

// OfferLabels returns the warnings that tell how to get labels for a set that may lack them.
func OfferLabels(inputs []*Input) []string {
	return append(offerColumns(inputs), offerCounting(inputs)...)
}

// offerCounting tells how to give classes to marks that have one value in all the inputs.
func offerCounting(inputs []*Input) []string {
	read := seq.Filter(inputs, func(in *Input) bool { return len(in.Recordings) > 0 })
	differs := func(in *Input) bool { return in.alike == nil || in.alike.value != read[0].alike.value }
	if read == nil || slices.ContainsFunc(read, differs) {
		return nil
	}
	return []string{events.CountingHint(read[0].alike.column, read[0].alike.count)}
}

// offerColumns returns a warning that names the columns which could be the label, the likeliest first:
// words before numbers, and more values before fewer. A column with one value in all the inputs is none.
func offerColumns(inputs []*Input) []string {
	var all, merged []offer
	for _, in := range inputs {
		all = append(all, in.offers...)
	}
	for _, same := range seq.GroupBy(all, func(o offer) string { return o.place }) {
		sum := offer{place: same[0].place, position: same[0].position}
		for _, o := range same {
			for _, value := range o.values {
				sum.add(value, o.words)
			}
		}
		if len(sum.values) > 1 && len(sum.values) <= mostOffered {
			merged = append(merged, sum)
		}
	}
	if merged == nil {
		return nil
	}
	rank := func(o offer) int {
		if o.words {
			return mostOffered + len(o.values)
		}
		return len(o.values)
	}
	slices.SortStableFunc(merged, func(a, b offer) int { return rank(b) - rank(a) })
	hints := seq.Map(merged[:min(len(merged), 3)], func(o offer) string {
		return fmt.Sprintf("if %s, which holds %.80s, is one, give --label-column %d", o.place, phrase.Some(o.values), o.position)
	})
	return []string{"no column is named as a label; " + strings.Join(hints, "; ")}
}
