package sums

import "myobench/internal/num/linalg"

// Sample copies every step-th row after the steps, and gives each the Run that it lies in.
func (s *Set) Sample(step int) (x linalg.Matrix, origins []Run) {
	x.Cols = s.Cols()
	stages := [][]float32{make([]float32, len(s.columns))}
	for _, next := range s.steps {
		stages = append(stages, make([]float32, next.Cols()))
	}
	skip := 0
	for _, r := range s.runs {
		row := r.Start + skip
		for ; row < r.End; row += step {
			apply(s.moves[s.sessions[r.Session]], stages[0], s.table.x.Row(row))
			for i, next := range s.steps {
				next.Apply(stages[i+1], stages[i])
			}
			x.Rows, x.Data, origins = x.Rows+1, append(x.Data, stages[len(s.steps)]...), append(origins, r)
		}
		skip = row - r.End
	}
	return x, origins
}
