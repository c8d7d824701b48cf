package reports

import (
	"cmp"
	"slices"
	"strconv"

	"myobench/experiments"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/reports/internal/chart"
)

// candidate is a feature or channel, with the number of folds that chose it at each step.
type candidate struct {
	name  string
	steps []int
}

// candidates lists what any fold chose: the most often chosen first, and among equals the earliest.
func candidates(f *experiments.Forward) (all []candidate) {
	steps := forwardSteps(f)
	for _, fold := range f.Folds {
		for step, name := range fold.Chosen {
			at := slices.IndexFunc(all, func(c candidate) bool { return c.name == name })
			if at < 0 {
				at, all = len(all), append(all, candidate{name, make([]int, steps)})
			}
			all[at].steps[step]++
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int {
		return cmp.Or(seq.Sum(b.steps)-seq.Sum(a.steps), slices.Compare(b.steps, a.steps))
	})
	return all
}

func forwardSteps(f *experiments.Forward) (steps int) {
	for _, fold := range f.Folds {
		steps = max(steps, len(fold.Chosen))
	}
	return steps
}

// forwardAnswer shows the longest selection of features, and that of channels. Among equals it takes the first cell.
func (s *study) forwardAnswer() (found answer) {
	selecting := seq.Filter(s.listed, func(c *experiments.Result) bool {
		return c.Forward != nil && forwardSteps(c.Forward) > 0
	})
	for _, cells := range seq.GroupBy(selecting, func(c *experiments.Result) string { return c.Forward.Of }) {
		found.add(s.selectionOrder(slices.MaxFunc(cells, func(a, b *experiments.Result) int {
			return forwardSteps(a.Forward) - forwardSteps(b.Forward)
		})))
	}
	return found
}

func (s *study) selectionOrder(cell *experiments.Result) (found answer) {
	f := cell.Forward
	note := s.cellNote(cell) + " Chosen from the training part alone, in " + phrase.Count(len(f.Folds), "fold") + "."
	steps := seq.Map(seq.Indexes(forwardSteps(f)), func(i int) string { return strconv.Itoa(i + 1) })
	t := experiments.Table{
		Name: "forward-" + f.Of, Title: "Order in which " + f.Of + " were selected",
		Note: note + " Numbers count folds.",
		Header: slices.Concat([]string{f.Of}, seq.Map(steps, func(n string) string { return "step " + n }),
			[]string{"any step"}),
	}
	heat := chart.Heat{
		Title: t.Title, Note: t.Note, XLabel: "step", YLabel: f.Of, ScaleLabel: "share of folds (%)",
		Columns: append(steps, "any"), High: 100,
	}
	tile := func(folds int) chart.Tile {
		if folds == 0 {
			return chart.Tile{}
		}
		return chart.Tile{Value: 100 * float64(folds) / float64(len(f.Folds)), Text: strconv.Itoa(folds), Filled: true}
	}
	channels := map[int]chart.Tile{}
	for _, c := range candidates(f) {
		counts := slices.Concat(c.steps, []int{seq.Sum(c.steps)})
		t.Rows = append(t.Rows, append([]experiments.Entry{nameEntry(c.name)}, seq.Map(counts, countEntry)...))
		heat.Rows, heat.Tiles = append(heat.Rows, c.name), append(heat.Tiles, seq.Map(counts, tile))
		number, err := strconv.Atoi(c.name)
		if err == nil {
			channels[number] = tile(seq.Sum(c.steps))
		}
	}
	found.tables = append(found.tables, t)
	found.draw(t.Name, heat.Chart())
	if f.Of == "channels" {
		found.draw(t.Name+"-ring", s.onRings(channels, chart.Rings{
			Title: "Folds that selected each channel", Note: note, ScaleLabel: heat.ScaleLabel, High: 100,
		}))
	}
	return found
}
