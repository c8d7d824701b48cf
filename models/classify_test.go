package models

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestClassifyAllGivesTheClassesOfPredictAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	x := NewMatrix(3000, 3)
	for i := range x.Data {
		x.Data[i] = float32(rng.IntN(5) - 2)
	}
	// The second class leads the first by less than float32 can hold, and the last overflows.
	weights := [][]float64{{1, 0, 0}, {1, 1e-9, 0}, {0, 1, 0}, {0, 0, 1e308}}
	model := &fitted{cols: 3, classes: 5, channels: 1, present: []int{0, 1, 3, 4}}
	model.classifier = &linear{Weights: weights, Bias: []float64{0, 0, 0.5, -1}}
	model.spec, _ = Parse("lda")
	want, _ := PredictAll(t.Context(), model, x)
	got, err := ClassifyAll(t.Context(), model, x)
	alike := func(a, b Decision) bool { return a.Class == b.Class }
	if err != nil || len(got) != x.Rows || !slices.EqualFunc(got, want, alike) {
		t.Errorf("the classes differ (%v)", err)
	}
	if _, err := ClassifyAll(t.Context(), model, NewMatrix(1, 2)); err == nil {
		t.Error("a row of the wrong length is accepted")
	}
}
