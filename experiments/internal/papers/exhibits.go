package papers

import (
	"fmt"

	"myobench/experiments/internal/collate"
	"myobench/experiments/internal/exhibit"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/store"
	"myobench/experiments/results"
	"myobench/internal/seq"
)

// reproduction is a paper's results while they are being presented.
type reproduction struct {
	found  *results.Results
	ran    []collate.Scored
	extras *store.Record
}

var text, count, number, percent = exhibit.Text, exhibit.Count, exhibit.Number, exhibit.Percent

// pick returns the best of the cells that match, and whether there is one.
func (r *reproduction) pick(matches func(results.Cell) bool) (collate.Scored, bool) {
	cells := seq.Filter(r.ran, func(c collate.Scored) bool { return matches(c.Cell.Cell) })
	if len(cells) == 0 {
		return collate.Scored{}, false
	}
	return cells[collate.Best(cells)], true
}

// prefer returns the best cell that meets the first wish that any cell meets, or else the best of all.
func (r *reproduction) prefer(wishes ...func(results.Cell) bool) collate.Scored {
	for _, wish := range wishes {
		if c, found := r.pick(wish); found {
			return c
		}
	}
	return r.ran[collate.Best(r.ran)]
}

// headline sets the main figure. what names ours; ownData says whether these are the paper's own recordings.
func (r *reproduction) headline(published, measured float64, what string, ownData bool) {
	data := r.found.Data.Name
	switch {
	case r.found.Data.Synthetic:
		data = "synthetic data"
	case !ownData:
		data += ", a stand-in for the paper's data"
	}
	r.found.Headline = &results.Headline{Paper: published, Measured: measured, What: what + ", on " + data}
}

func (r *reproduction) addTable(t results.Table) { r.found.Tables = append(r.found.Tables, t) }

func (r *reproduction) addFigure(f results.Figure) { r.found.Figures = append(r.found.Figures, f) }

func (r *reproduction) addPublished(t results.Table) {
	t.Name, t.Published = t.Name+"-published", true
	r.addTable(t)
}

// splitNote describes a cell's protocol in a sentence.
func splitNote(c collate.Scored) string {
	note := "Protocol: " + c.Protocol
	if draw := c.Split.Settings; draw.TestShare > 0 && c.Split.Protocol.Pooled {
		note += fmt.Sprintf(", %.3g%% held out", 100*draw.TestShare)
		if draw.Draws > 1 {
			note += fmt.Sprintf(", %d draws together", draw.Draws)
		}
	}
	if c.Result.Leaks {
		note += ", which leaks"
	}
	return note + "."
}

// asPrinted is a published figure, with the digits that the paper gives.
func asPrinted(value float64) results.Entry { return number(value, -1) }

// confusionTable has true classes in rows, sensitivity in the last column and precision in the last row.
func confusionTable(name, title, note string, classes []string, counts score.Confusion) results.Table {
	t := results.Table{Name: name, Title: title, Note: note, Header: append(append([]string{"true \\ predicted"}, classes...), "sensitivity %")}
	classScores, _ := counts.ClassScores(classes)
	last := []results.Entry{text("precision %")}
	for class, score := range classScores {
		row := []results.Entry{text(score.Class)}
		for _, n := range counts[class][:len(classes)] {
			row = append(row, count(n))
		}
		row[1+class].Bold = true
		sensitivity := percent(score.Sensitivity)
		if score.Support == 0 {
			sensitivity = text("not tested")
		}
		t.Rows, last = append(t.Rows, append(row, sensitivity)), append(last, percent(score.Precision))
	}
	t.Rows = append(t.Rows, append(last, percent(counts.Accuracy())))
	t.Note += " The corner is the accuracy."
	return t
}

// printedMatrix is a confusion matrix from a paper, with true classes in rows.
type printedMatrix struct {
	classes []string
	rows    [][]int
}

const printedNote = "The paper's own counts, on its own recordings; the rates are computed from them."
