package pipeline

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/seq"
	"myobench/models"
)

var everyWindow = Config{Window: 200 * time.Millisecond, Stride: 50 * time.Millisecond, Features: "logmav+logcov"}

func classesOf(decisions []models.Decision) []int {
	return seq.Map(decisions, func(d models.Decision) int { return d.Class })
}

func TestTheIgnoredClassGivesRestOrNothing(t *testing.T) {
	for _, model := range []string{"lda", "rda", "knn", "forest"} {
		for rest, want := range map[string]int{"rest": 0, "": models.NoGesture} {
			for _, adapt := range []string{"none", "track"} {
				config := everyWindow
				config.Model, config.Adapt, config.Ignore, config.Rest = model, adapt, "open", rest
				f := trained(t, config)
				known, y := arm{seed: 4}.session(t, f.pipeline, 0, 1, 2, 3, 4)
				x, _ := arm{seed: 3}.session(t, f.pipeline, 4, 4)
				for _, f := range []*Fitted{f, load(t, save(t, f)), must(f.Calibrate(t.Context(), known, y))(t)} {
					got := classesOf(must(f.Predict(t.Context(), x))(t))
					silent := len(seq.Filter(got, func(class int) bool { return class == want }))
					if slices.Contains(got, 4) || silent < len(got)*9/10 || !slices.Equal(f.Classes(), testClasses[:4]) {
						t.Errorf("%s, %s, rest %q: %v of %v", model, adapt, rest, got, f.Classes())
					}
				}
				if !bytes.Contains(save(t, f), []byte(`"format":3`)) {
					t.Error("a release would give the ignored class")
				}
			}
		}
	}
}

func TestTheIgnoredClassMustBeLast(t *testing.T) {
	config := everyWindow
	config.Ignore = "fist"
	p := build(t, config)
	if _, err := p.Fit(t.Context(), must(p.Prepare(t.Context(), training(t, p, arm{}), 1))(t), 1); err == nil {
		t.Error("no error")
	}
}

func TestCalibratedConfidenceKeepsDecisionsAndDoubtsWrongOnes(t *testing.T) {
	for _, model := range []string{"lda", "rda"} {
		config := everyWindow
		config.Model = model
		p := build(t, config)
		prepared := must(p.Prepare(t.Context(), training(t, p, arm{seed: 1}, arm{seed: 2, turn: 1}), 1))(t)
		raw := must(p.Fit(t.Context(), prepared, 1))(t)
		calibrated := load(t, save(t, must(raw.CalibrateConfidence(t.Context(), prepared))(t)))
		x, y := arm{seed: 3, turn: 2.5}.session(t, p, twiceEach...)
		before, after := must(raw.Predict(t.Context(), x))(t), must(calibrated.Predict(t.Context(), x))(t)
		if !slices.Equal(classesOf(before), classesOf(after)) {
			t.Errorf("%s: decisions changed", model)
		}
		excess := func(decisions []models.Decision) float64 {
			sum := floats.Sum(seq.Map(decisions, func(d models.Decision) float64 { return float64(d.Confidence) }))
			return math.Abs(sum/float64(len(y)) - accuracy(t, raw, x, y))
		}
		if excess(after) > 0.7*excess(before) {
			t.Errorf("%s: confidence is off by %.2f, and was by %.2f", model, excess(after), excess(before))
		}
	}
}

func TestTheTemperatureOfKnownLogitsIsFound(t *testing.T) {
	const temperature = 7.0
	rng, held := rand.New(rand.NewPCG(1, 2)), heldOut{}
	for range 20000 {
		logit := 2 * rng.NormFloat64()
		label := map[bool]int{true: 1}[rng.Float64() < 1/(1+math.Exp(-logit))]
		held.logits, held.labels = append(held.logits, []float64{0, temperature * logit}), append(held.labels, label)
	}
	if got := held.temperature(); math.Abs(got/temperature-1) > 0.08 {
		t.Errorf("temperature %g", got)
	}
}

func TestTheWakeGestureLetsOneCommandThrough(t *testing.T) {
	w := waker{class: 0, span: 600, until: -1}
	for _, step := range []struct {
		class, onset int
		want         string
	}{
		{1, 0, reasonAsleep}, {0, 100, reasonWakes}, {1, 700, ""}, {0, 1000, reasonWakes}, {2, 1200, ""},
		{2, 1400, reasonAsleep}, {0, 2000, reasonWakes}, {1, 2601, reasonAsleep},
		{0, 3000, reasonWakes}, {0, 3500, reasonWakes}, {1, 4000, ""},
	} {
		if got := w.hear(step.class, step.onset); got != step.want {
			t.Errorf("%+v: got %q", step, got)
		}
	}
}

func TestHeldOutRowsWithoutAnErrorLeaveSomeDoubt(t *testing.T) {
	held := heldOut{logits: [][]float64{{0, 90, -500}, {90, 0, -500}}, labels: []int{1, 0}}
	if confidence := 1 / (1 + math.Exp(-90/held.temperature())); math.Abs(confidence-(1-doubt)) > 0.001 {
		t.Errorf("confidence %g", confidence)
	}
}
