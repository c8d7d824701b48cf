package models

import (
	"math"
	"testing"
)

func TestAReadingTempersAndSilences(t *testing.T) {
	// The logits of a row are its values.
	identity := &linear{Weights: [][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Bias: make([]float64, 3)}
	model := &fitted{cols: 3, classes: 3, channels: 1, present: []int{0, 1, 2}, classifier: identity}
	silent := Reading{Silences: true, Silent: 2, Instead: 0}
	for name, c := range map[string]struct {
		reading Reading
		row     []float32
		want    Decision
	}{
		"logits far apart": {Reading{Temperature: 200}, []float32{0, 400, 0}, Decision{1, 0.787}},
		"given to rest":    {silent, []float32{0, 0, 1}, Decision{0, 0.788}},
		"a gesture leads":  {silent, []float32{0, 1, 0.9}, Decision{1, 0.440}},
		"nothing instead":  {Reading{Silences: true, Silent: 2, Instead: NoGesture}, []float32{0, 0, 1}, Decision{NoGesture, 0}},
	} {
		got := c.reading.Apply(silent.Apply(model)).NewPredictor().Predict(c.row, nil)
		if got.Class != c.want.Class || math.Abs(float64(got.Confidence-c.want.Confidence)) > 0.001 {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}
