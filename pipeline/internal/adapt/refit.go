package adapt

import (
	"slices"

	"myobench/models"
)

// refit gathers the rows that a model is fitted to for one session.
type refit struct {
	models.Training
	correction *Correction
}

// grow adds a row of zeros and returns it.
func (r *refit) grow(cols, class int) []float32 {
	r.X = models.Matrix{Rows: r.X.Rows + 1, Cols: cols, Data: append(r.X.Data, make([]float32, cols)...)}
	r.Y = append(r.Y, class)
	return r.X.Row(r.X.Rows - 1)
}

// addSessionRows adds some of the session's rows: few enough to leave the examples a say in how the class varies.
func (r *refit) addSessionRows(rows [][]float32, class int) {
	const most = 60
	n := min(len(rows), most)
	for i := range n {
		row := rows[i*len(rows)/n]
		r.correction.Apply(r.grow(len(row), class), row)
	}
}

// addExamples adds training rows, moved to where their class lies in the session. They lend a short
// session the variety that it lacks, and stand in for classes that it does not show.
func (r *refit) addExamples(examples [][]float32, mean []float64, class int) {
	for _, example := range examples {
		row := r.grow(len(example), class)
		for i, v := range example {
			row[i] = v + float32(mean[i]) - r.correction.Offset[i]
		}
	}
}

// joinTemplates returns the session's labelled sequences, and those of training for the classes that they lack.
// If the two differ in length, the longer are cut to their middle.
func (a Adapter) joinTemplates(ref *Reference, evidence Evidence) *models.Training {
	channels := a.Count()
	rows := refit{Training: models.Training{Classes: len(ref.Examples), Channels: channels}}
	var templates [][]float32
	labels := slices.Clone(evidence.Labels)
	for i := range labels {
		templates = append(templates, evidence.Labelled.Row(i))
	}
	for class, examples := range ref.Examples {
		if !slices.Contains(evidence.Labels, class) {
			templates, labels = append(templates, examples...), append(labels, slices.Repeat([]int{class}, len(examples))...)
		}
	}
	cols := min(len(templates[0]), len(templates[len(templates)-1]))
	for i, template := range templates {
		spareFrames := (len(template) - cols) / channels
		copy(rows.grow(cols, labels[i]), template[spareFrames/2*channels:])
	}
	return &rows.Training
}
