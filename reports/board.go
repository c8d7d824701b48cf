package reports

import (
	"fmt"
	"slices"

	"myobench/experiments"
	"myobench/internal/seq"
)

// pageBoard is the data of the report's script. Numbers come formatted, so that the page agrees with the tables.
type pageBoard struct {
	Columns []pageColumn `json:"columns"`
	Note    string       `json:"note"`
	// Cells are in order of rank.
	Cells []pageCell `json:"cells"`
	Grids []pageGrid `json:"grids"`
}

type pageColumn struct {
	Title  string `json:"title"`
	Number bool   `json:"number"`
	// Secondary columns start hidden where the table would not fit.
	Secondary bool `json:"secondary"`
}

type pageCell struct {
	// Row has the cell's text under each column.
	Row      []string    `json:"row"`
	Pipeline string      `json:"pipeline"`
	Source   string      `json:"source"`
	Leaks    bool        `json:"leaks"`
	Accuracy string      `json:"accuracy"`
	Facts    [][2]string `json:"facts"`
	// Decided names the columns of Counts. Its rows have the same names, up to the last class.
	Decided []string `json:"decided"`
	Counts  [][]int  `json:"counts"`
	// Classes holds the rows of the per-class table, and Subjects each name with its accuracy.
	Classes  [][]string  `json:"classes"`
	Subjects [][2]string `json:"subjects"`
}

// pageGrid is a window-by-stride map. Ranks indexes the board's cells, with -1 for none.
type pageGrid struct {
	Title   string   `json:"title"`
	Note    string   `json:"note"`
	Windows []string `json:"windows"`
	Strides []string `json:"strides"`
	Ranks   [][]int  `json:"ranks"`
	// Low and High are the accuracies of the lightest and darkest shades, which the maps of one protocol share.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

func (s *study) board() pageBoard {
	if len(s.ranked) == 0 {
		return pageBoard{}
	}
	varying, shared := splitAxes(allAxes, s.ranked)
	secondary := []column{
		balancedColumn, macroF1Column,
		rateColumn("trial vote", func(c *experiments.Result) float64 { return c.TrialAccuracy }),
		rateColumn("active error", func(c *experiments.Result) float64 { return c.Control.ActiveError }),
		delayColumn,
	}
	t := tabulate(s.ranked, slices.Concat(axisColumns(varying), []column{{"protocol", false, protocolName}}, s.accuracyColumns(s.ranked), secondary))
	board := pageBoard{Note: s.leaderboardNote(s.ranked, shared) + " Scores are percentages.", Grids: s.pageGrids()}
	if len(s.protocols) > 1 {
		board.Note += " Accuracies compare only within a protocol; cells that leak are ranked last."
	}
	for j, title := range t.Header {
		board.Columns = append(board.Columns, pageColumn{title, t.Rows[0][j].Number, j >= len(t.Header)-len(secondary)})
	}
	for i, cell := range s.ranked {
		board.Cells = append(board.Cells, s.pageCell(cell, t.Rows[i]))
	}
	return board
}

func texts(row []experiments.Entry) []string {
	out := make([]string, len(row))
	for i, entry := range row {
		out[i] = entry.Text
	}
	return out
}

func (s *study) pageCell(cell *experiments.Result, row []experiments.Entry) pageCell {
	p := pageCell{Row: texts(row), Pipeline: describe(cell.Cell, allAxes), Source: s.source(cell), Leaks: cell.Leaks, Accuracy: points(cell.Accuracy)}
	p.Decided, p.Counts = decisions(cell)
	for _, f := range append(scoreFacts(cell), s.detailFacts(cell)...) {
		p.Facts = append(p.Facts, [2]string{f.Label, f.Text})
	}
	for _, scores := range s.classTable(cell).Rows {
		p.Classes = append(p.Classes, texts(scores))
	}
	for _, score := range cell.PerSubject {
		p.Subjects = append(p.Subjects, [2]string{score.Subject, points(score.Accuracy)})
	}
	return p
}

func (s *study) pageGrids() []pageGrid {
	ranks := map[*experiments.Result]int{nil: -1}
	for i, cell := range s.ranked {
		ranks[cell] = i
	}
	var grids []pageGrid
	for _, grid := range s.timeGrids() {
		first := grid.cells[0]
		g := pageGrid{
			Title:   describe(first.Cell, stageAxes) + ", protocol " + protocolName(first),
			Windows: numbers(grid.windows), Strides: numbers(grid.strides),
		}
		for _, cells := range s.protocols {
			if cells[0].Protocol == first.Protocol {
				g.Low, g.High = shadeRange(seq.Map(cells, accuracyOf))
			}
		}
		g.Note = fmt.Sprintf("%s Shades run from %.1f%% to %.1f%%.", s.source(grid.cells...), g.Low, g.High)
		for _, row := range grid.matrix() {
			line := make([]int, len(row))
			for j, cell := range row {
				line[j] = ranks[cell]
			}
			g.Ranks = append(g.Ranks, line)
		}
		grids = append(grids, g)
	}
	return grids
}
