package reports

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"myobench/datasets/channel"
	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/reports/internal/chart"
)

// isChannels reports whether the values of an axis are sets of channels, which have a size and places on a ring.
func isChannels(a axis.Axis) bool { return a.Field == "Channels" }

func setSize(c *experiments.Result) int { return len(c.ChannelList()) }

// bySize groups the sets of channels by rising size, each with its best first.
func (w sweep) bySize() [][]*experiments.Result {
	cells := slices.Clone(w.cells)
	slices.SortStableFunc(cells, func(a, b *experiments.Result) int {
		return cmp.Or(setSize(a)-setSize(b), cmp.Compare(w.Merit(b), w.Merit(a)))
	})
	return seq.GroupBy(cells, setSize)
}

func (s *study) meanMerit(cells []*experiments.Result) float64 {
	return stat.Mean(seq.Map(cells, s.Merit), nil)
}

// channelAnswer says how many channels it takes, and which are worth most, as far as the sets that ran can tell.
func (w sweep) channelAnswer() (found answer) {
	sizes := w.bySize()
	found.tables = []experiments.Table{w.sizeTable(sizes)}
	if len(sizes) > 1 {
		found.draw(found.tables[0].Name, w.sizePlot(sizes))
	}
	worth := w.worth(sizes)
	if len(worth) == 0 {
		return found
	}
	t := experiments.Table{
		Name: "channel-worth" + w.suffix, Title: "Worth of each channel", Header: []string{"channel", "worth (points)"},
		Note: w.note() + " Worth is the mean " + w.measure() +
			" of the sets with a channel, less that of the equally large sets without it, averaged over sizes.",
	}
	tiles := map[int]chart.Tile{}
	for _, number := range slices.Sorted(maps.Keys(worth)) {
		text := strings.NewReplacer("+0.0", "0.0", "-0.0", "0.0").Replace(fmt.Sprintf("%+.1f", worth[number]))
		tiles[number] = chart.Tile{Value: worth[number], Text: text, Filled: true}
		t.Rows = append(t.Rows, []experiments.Entry{countEntry(number), numberText(text)})
	}
	all := slices.Collect(maps.Values(worth))
	reach := max(1, slices.Max(all), -slices.Min(all)) // At least a point, so that noise does not look like a gulf.
	found.tables = append(found.tables, t)
	found.draw(t.Name, w.onRings(tiles, chart.Rings{
		Title: t.Title, Note: t.Note, ScaleLabel: t.Header[1], Low: -reach, High: reach,
	}))
	return found
}

// worth gives each channel's effect in points. Only the sizes count of which every set ran, since a channel would
// otherwise be judged by its company.
func (w sweep) worth(sizes [][]*experiments.Result) map[int]float64 {
	channels := slices.Concat(seq.Map(w.cells, (*experiments.Result).ChannelList)...)
	slices.Sort(channels)
	channels = slices.Compact(channels)
	complete := seq.Filter(sizes, func(sets []*experiments.Result) bool {
		possible := combin.GeneralizedBinomial(float64(len(channels)), float64(setSize(sets[0])))
		return len(sets) > 1 && float64(len(sets)) == math.Round(possible)
	})
	worth := map[int]float64{}
	for _, sets := range complete {
		for _, number := range channels {
			has := func(c *experiments.Result) bool { return slices.Contains(c.ChannelList(), number) }
			gain := w.meanMerit(seq.Filter(sets, has)) - w.meanMerit(slices.DeleteFunc(slices.Clone(sets), has))
			worth[number] += 100 * gain / float64(len(complete))
		}
	}
	return worth
}

// nestedOfSize is the honest accuracy of the best of equally large sets, or nil. A set with no rival of its size can
// hold that of a choice among all sizes, which is another matter.
func nestedOfSize(sets []*experiments.Result) *experiments.Nested {
	if len(sets) < 2 {
		return nil
	}
	return sets[0].Nested
}

func hasNested(sets []*experiments.Result) bool { return nestedOfSize(sets) != nil }

func (w sweep) sizeNote(sizes [][]*experiments.Result) string {
	note := w.note() + " Tested on " + phrase.Count(len(w.cells[0].PerSubject), "subject") + "."
	if len(sizes) < len(w.cells) {
		note += " The best set of each size is chosen on the test, so its accuracy is optimistic."
	}
	if slices.ContainsFunc(sizes, hasNested) {
		note += " The nested choice sees only training trials. It can score higher, since each fold gets its own set."
	}
	return note
}

func (w sweep) sizeTable(sizes [][]*experiments.Result) experiments.Table {
	sets := func(best *experiments.Result) []*experiments.Result {
		return sizes[slices.IndexFunc(sizes, func(sets []*experiments.Result) bool { return sets[0] == best })]
	}
	t := tabulate(seq.Map(sizes, func(sets []*experiments.Result) *experiments.Result { return sets[0] }), []column{
		{"channels", true, func(c *experiments.Result) string { return strconv.Itoa(setSize(c)) }},
		{"sets", true, func(c *experiments.Result) string { return strconv.Itoa(len(sets(c))) }},
		rateColumn("mean", func(c *experiments.Result) float64 { return w.meanMerit(sets(c)) }),
		rateColumn("worst", func(c *experiments.Result) float64 { return w.Merit(sets(c)[len(sets(c))-1]) }),
		rateColumn("best", w.Merit),
		{"best set", false, w.value},
		nestedColumn(func(c *experiments.Result) *experiments.Nested { return nestedOfSize(sets(c)) }),
	})
	t.Name, t.Note = "accuracy-by-channel-count"+w.suffix, w.sizeNote(sizes)
	t.Title = "Accuracy (%) by number of channels"
	if w.Balanced {
		t.Note += " All but the nested figure are balanced accuracies."
	}
	return t
}

func (w sweep) sizePlot(sizes [][]*experiments.Result) chart.Chart {
	c := chart.Comparison{
		Title: "Accuracy by number of channels", Note: w.sizeNote(sizes),
		NameLabel: "channels", ValueLabel: w.measure() + " (%)", FaintName: "each set", Loose: true,
	}
	mean, best := chart.Estimates{Name: "mean of the sets"}, chart.Estimates{Name: "best, chosen on the test"}
	unknown := slices.Repeat([]float64{math.NaN()}, len(sizes))
	nested := chart.Estimates{Name: "nested choice", Values: seq.Map(unknown, bare)}
	var places []float64
	for i, sets := range sizes {
		places, c.Names = append(places, float64(setSize(sets[0]))), append(c.Names, strconv.Itoa(setSize(sets[0])))
		mean.Values = append(mean.Values, bare(100*w.meanMerit(sets)))
		best.Values = append(best.Values, bare(100*w.Merit(sets[0])))
		if hasNested(sets) {
			nested.Values[i].Value = 100 * nestedOfSize(sets).Accuracy
		}
		for j, set := range sets {
			if j == len(c.Faint) {
				c.Faint = append(c.Faint, slices.Clone(unknown))
			}
			c.Faint[j][i] = 100 * w.Merit(set)
		}
	}
	c.Series = []chart.Estimates{mean, best}
	if !w.Balanced && slices.ContainsFunc(sizes, hasNested) {
		c.Series = append(c.Series, nested)
	}
	if len(sizes) == len(w.cells) { // Nothing is chosen.
		c.Series, c.Faint = []chart.Estimates{{Values: mean.Values}}, nil
	}
	return c.Lines(places)
}

// onRings draws tiles, whose keys count the EMG channels from 1, at the places of those channels.
func (s *study) onRings(tiles map[int]chart.Tile, figure chart.Rings) chart.Chart {
	emg := seq.Filter(s.ChannelList, func(c channel.Channel) bool { return c.Kind == channel.EMG })
	if emg == nil {
		emg = make([]channel.Channel, s.Data.Channels)
	}
	for _, members := range seq.GroupBy(seq.Indexes(len(emg)), func(i int) int { return emg[i].Ring }) {
		var ring chart.Ring
		if emg[members[0]].Ring > 0 {
			ring.Name = fmt.Sprint("ring ", emg[members[0]].Ring)
		}
		for _, i := range members {
			ring.Names, ring.Tiles = append(ring.Names, strconv.Itoa(i+1)), append(ring.Tiles, tiles[i+1])
		}
		figure.Rings = append(figure.Rings, ring)
	}
	figure.Note += " Channels are numbered outside, and drawn in that order."
	return figure.Chart()
}
