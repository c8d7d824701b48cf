package pipeline

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"myobench/internal/seq"
	"myobench/models"
)

func TestIndicesAgreeWithReference(t *testing.T) {
	var want struct {
		X         []float32
		Y, Trials []int
		Trained   int
		Between   float64
		Indices
	}
	if err := json.Unmarshal(must(os.ReadFile("testdata/indices.json"))(t), &want); err != nil {
		t.Fatal(err)
	}
	x := models.Matrix{Rows: len(want.Y), Cols: len(want.X) / len(want.Y), Data: want.X}
	got, rows := must(IndicesOf(t.Context(), x, want.Y, want.Trials))(t), seq.Indexes(x.Rows)
	train := Training{X: x.Select(rows[:want.Trained]), Y: want.Y[:want.Trained]}
	test := Training{X: x.Select(rows[want.Trained:]), Y: want.Y[want.Trained:]}
	for name, pair := range map[string][2]float64{
		"SI": {got.Separability, want.Separability}, "RI": {got.Repeatability, want.Repeatability},
		"MSA":        {got.MeanSemiPrincipalAxis, want.MeanSemiPrincipalAxis},
		"RI between": {must(RepeatabilityBetween(t.Context(), train, test))(t), want.Between},
	} {
		if !(math.Abs(pair[0]/pair[1]-1) < 1e-6) {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
}

func TestIndicesOfDegenerateRows(t *testing.T) {
	// The second column is constant, and each class has one trial.
	x := models.Matrix{Rows: 6, Cols: 2, Data: []float32{-1, 5, 0, 5, 1, 5, 7, 5, 8, 5, 9, 5}}
	y := []int{3, 3, 3, 9, 9, 9}
	if got := must(IndicesOf(t.Context(), x, y, y))(t); got != (Indices{Separability: 4}) {
		t.Errorf("indices %+v", got)
	}
	for name, classes := range map[string][]int{"one class": make([]int, 6), "too few classes": y[1:]} {
		if _, err := IndicesOf(t.Context(), x, classes, y); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}
