package score

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

func TestTheCalibrationErrorIsThatOfScikitLearnsCurve(t *testing.T) {
	var want struct {
		Confidence  []float32
		Right       []bool
		BinAccuracy []float64 `json:"bin_accuracy"`
		Error       float64   `json:"calibration_error"`
	}
	content, err := os.ReadFile("testdata/statistics.json")
	if err == nil {
		err = json.Unmarshal(content, &want)
	}
	if err != nil {
		t.Fatal(err)
	}
	var halves [2]Tally
	for i, confidence := range want.Confidence {
		halves[i%2].CountConfidence(confidence, want.Right[i])
	}
	halves[0].Add(&halves[1])
	got := halves[0].Confidence(nil, false)
	if math.Abs(got.Error-want.Error) > 1e-6 || len(got.Bins) != len(want.BinAccuracy) {
		t.Fatalf("%+v, want an error of %g", got, want.Error)
	}
	for i, bin := range got.Bins {
		if math.Abs(bin.Accuracy-want.BinAccuracy[i]) > 1e-12 {
			t.Errorf("%+v, want an accuracy of %g", bin, want.BinAccuracy[i])
		}
	}
}
