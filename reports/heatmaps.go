package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/reports/internal/chart"
)

// timeGrid holds the cells that differ only in window and stride, the best first.
type timeGrid struct {
	cells            []*experiments.Result
	windows, strides []float64
}

// timeGrids returns the grids with more than one cell. Protocols take turns, each with its best grid first.
func (s *study) timeGrids() []timeGrid {
	type turn struct {
		grid  timeGrid
		round int
	}
	var turns []turn
	for _, cells := range s.protocols {
		windowed := slices.DeleteFunc(slices.Clone(cells), func(c *experiments.Result) bool { return c.WindowMS == 0 })
		groups := seq.GroupBy(windowed, func(c *experiments.Result) experiments.Cell {
			pipeline := c.Cell
			pipeline.WindowMS, pipeline.StrideMS = 0, 0
			return pipeline
		})
		for round, group := range groups {
			if len(group) > 1 {
				turns = append(turns, turn{newTimeGrid(group), round})
			}
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Compare(a.round, b.round) })
	grids := make([]timeGrid, len(turns))
	for i, t := range turns {
		grids[i] = t.grid
	}
	return grids
}

func newTimeGrid(cells []*experiments.Result) timeGrid {
	g := timeGrid{cells: cells}
	for _, cell := range cells {
		g.windows, g.strides = append(g.windows, cell.WindowMS), append(g.strides, cell.StrideMS)
	}
	slices.Sort(g.windows)
	slices.Sort(g.strides)
	g.windows, g.strides = slices.Compact(g.windows), slices.Compact(g.strides)
	return g
}

// matrix has a row for each window and a column for each stride, with nil where no cell ran.
func (g timeGrid) matrix() [][]*experiments.Result {
	rows := make([][]*experiments.Result, len(g.windows))
	for i := range rows {
		rows[i] = make([]*experiments.Result, len(g.strides))
	}
	for _, cell := range g.cells {
		row, _ := slices.BinarySearch(g.windows, cell.WindowMS)
		column, _ := slices.BinarySearch(g.strides, cell.StrideMS)
		rows[row][column] = cell
	}
	return rows
}

func numbers(values []float64) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = strconv.FormatFloat(value, 'g', 6, 64)
	}
	return texts
}

// shadeRange spans accuracies, in percent. It is at least a point wide, so that noise does not look like a gulf.
func shadeRange(accuracies []float64) (low, high float64) {
	high = max(1, 100*slices.Max(accuracies))
	return min(high-1, 100*slices.Min(accuracies)), high
}

func accuracyOf(c *experiments.Result) float64 { return c.Accuracy }

func rateTile(rate float64) chart.Tile {
	return chart.Tile{Value: 100 * rate, Text: points(rate), Filled: true}
}

// accuracyMap has the settings that vary across the run in its title, and the shared ones in its note.
func (s *study) accuracyMap(g timeGrid, varying, shared []axis.Axis) chart.Chart {
	best := g.cells[0]
	heat := chart.Heat{
		Title:  strings.TrimSuffix("Accuracy by window and stride: "+describe(best.Cell, varying), ": "),
		Note:   s.source(g.cells...),
		XLabel: "stride (ms)", YLabel: "window (ms)", ScaleLabel: "accuracy (%)",
		Columns: numbers(g.strides), Rows: numbers(g.windows),
	}
	heat.Low, heat.High = shadeRange(seq.Map(g.cells, accuracyOf))
	if settings := describe(best.Cell, shared); settings != "" {
		heat.Note += " Every cell: " + settings + "."
	}
	heat.Note += " The best cell is boxed."
	if len(best.Audit) > 0 {
		heat.Note += " Its leak audit: " + auditText(best.Audit) + "."
	}
	if len(g.cells) < len(g.windows)*len(g.strides) {
		heat.Note += " A dash marks a cell with no result."
	}
	for _, row := range g.matrix() {
		tiles := slices.Repeat([]chart.Tile{{Text: "–"}}, len(row))
		for j, cell := range row {
			if cell != nil {
				tiles[j] = rateTile(cell.Accuracy)
				tiles[j].Boxed = cell == best
			}
		}
		heat.Tiles = append(heat.Tiles, tiles)
	}
	return heat.Chart()
}

func (s *study) confusionMap(cell *experiments.Result) chart.Chart {
	decided, counts := decisions(cell)
	heat := chart.Heat{
		Title:  "Confusion matrix" + sidesPhrase(cell) + ", pooled accuracy " + percent(cell.PooledAccuracy),
		Note:   s.cellNote(cell) + " Tiles count decisions; blank is none.",
		XLabel: "decision", YLabel: "true class", ScaleLabel: "share of true class (%)",
		Columns: decided, Rows: cell.Classes, High: 100,
	}
	for _, row := range counts {
		total := 0
		for _, count := range row {
			total += count
		}
		tiles := make([]chart.Tile, len(row))
		for j, count := range row {
			if count > 0 {
				tiles[j] = chart.Tile{Value: 100 * float64(count) / float64(total), Text: strconv.Itoa(count), Filled: true}
			}
		}
		heat.Tiles = append(heat.Tiles, tiles)
	}
	return heat.Chart()
}

// weightRows bounds the height of the map of NCA weights.
const weightRows = 60

// weightMap shows NCA weights by feature and channel. Of very many features it shows the heaviest.
func (s *study) weightMap(cell *experiments.Result) chart.Chart {
	heat := chart.Heat{
		Title:  "NCA weight by feature and channel",
		Note:   s.cellNote(cell) + " Weights are means over folds; boxed ones were kept in at least half.",
		XLabel: "channel", YLabel: "feature", ScaleLabel: "weight",
	}
	heaviest := func(row []experiments.FeatureWeight) float64 {
		return slices.MaxFunc(row, func(a, b experiments.FeatureWeight) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	}
	features := seq.GroupBy(cell.Weights, func(w experiments.FeatureWeight) string { return w.Feature })
	if len(features) > weightRows {
		heat.Note += fmt.Sprintf(" The heaviest %d of %d features are shown.", weightRows, len(features))
		slices.SortStableFunc(features, func(a, b []experiments.FeatureWeight) int { return cmp.Compare(heaviest(b), heaviest(a)) })
		features = features[:weightRows]
	}
	channel := func(w experiments.FeatureWeight) string { return cmp.Or(w.Channel, "all") }
	for _, group := range seq.GroupBy(slices.Concat(features...), channel) {
		heat.Columns = append(heat.Columns, channel(group[0]))
	}
	for _, row := range features {
		tiles := make([]chart.Tile, len(heat.Columns))
		for _, w := range row {
			tiles[slices.Index(heat.Columns, channel(w))] = chart.Tile{Value: w.Weight, Text: fmt.Sprintf("%.2f", w.Weight), Filled: true, Boxed: w.Kept >= 0.5}
		}
		heat.Rows, heat.Tiles, heat.High = append(heat.Rows, row[0].Feature), append(heat.Tiles, tiles), max(heat.High, heaviest(row))
	}
	return heat.Chart()
}
