package reduce

import (
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/usage"
	"myobench/models"
)

type reference struct {
	X, New, Scaled []float32
	Y              []int
	Projected      map[string][]float32
	Lambda         float64
	Weights        []float64
	Forward        []Step
}

func readReference(t *testing.T) (r reference, training models.Training, unseen models.Matrix) {
	t.Helper()
	data, err := os.ReadFile("testdata/reference.json")
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	if err != nil || len(r.Projected) == 0 {
		t.Fatal("no reference values:", err)
	}
	cols := len(r.X) / len(r.Y)
	training = models.Training{X: models.Matrix{Rows: len(r.Y), Cols: cols, Data: r.X}, Y: r.Y, Classes: 4}
	return r, training, models.Matrix{Rows: len(r.New) / cols, Cols: cols, Data: r.New}
}

func tryFit(ctx context.Context, text string, training models.Training, folds []int) (*Reducer, error) {
	spec, err := Parse(text)
	if err != nil {
		return nil, err
	}
	set, err := setOf(ctx, training, folds)
	if err != nil {
		return nil, err
	}
	layout := Layout{Independence: 1}
	for column := range training.X.Cols {
		layout.Features = append(layout.Features, Group{Columns: []int{column}})
	}
	return spec.Fit(ctx, set, layout, rand.New(rand.NewPCG(1, 2)))
}

func setOf(ctx context.Context, training models.Training, folds []int) (*sums.Set, error) {
	runs := make([]sums.Run, training.X.Rows)
	for i := range runs {
		runs[i] = sums.Run{Start: i, End: i + 1}
		if training.Y != nil {
			runs[i].Class = training.Y[i]
		}
		if folds != nil {
			runs[i].Fold = folds[i]
		}
	}
	return sums.NewTable(linalg.Matrix(training.X), max(1, training.Classes), runs).Choose(ctx, runs)
}

func fitScaler(t *testing.T, x models.Matrix) *Scaler {
	set, err := setOf(t.Context(), models.Training{X: x}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return NewScaler(set.Spread())
}

func applied(step sums.Step, x models.Matrix) models.Matrix {
	result := models.NewMatrix(x.Rows, step.Cols())
	for i := range x.Rows {
		step.Apply(result.Row(i), x.Row(i))
	}
	return result
}

func fit(tb testing.TB, text string, training models.Training) *Reducer {
	tb.Helper()
	r, err := tryFit(tb.Context(), text, training, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// blobs returns rows in three classes, which only the first two columns tell apart.
func blobs(rows, cols int) models.Training {
	rng := rand.New(rand.NewPCG(3, 4))
	t := models.Training{X: models.NewMatrix(rows, cols), Y: make([]int, rows), Classes: 3}
	for i := range rows {
		t.Y[i] = i % 3
		for j := range cols {
			t.X.Row(i)[j] = float32(rng.NormFloat64())
			if j < 2 && j == t.Y[i] {
				t.X.Row(i)[j] += 4
			}
		}
	}
	return t
}

func near(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-5*(1+math.Abs(float64(b))) }

func TestScalerAgreesWithScikitLearn(t *testing.T) {
	r, training, unseen := readReference(t)
	if got := applied(fitScaler(t, training.X), unseen); !slices.EqualFunc(got.Data, r.Scaled, near) {
		t.Errorf("got %v, want %v", got.Data, r.Scaled)
	}
}

func TestScalerOnlyCentresAConstantColumn(t *testing.T) {
	s, row := fitScaler(t, models.Matrix{Rows: 3, Cols: 2, Data: []float32{0.1, 0, 0.1, 0, 0.1, 0}}), []float32{2.1, 3}
	if s.Apply(row, row); !slices.EqualFunc(row, []float32{2, 3}, near) {
		t.Errorf("got %v", row)
	}
	if s.Validate(2) != nil || s.Validate(3) == nil {
		t.Error("Validate does not go by the number of columns")
	}
}

func TestProjectionsAgreeWithScikitLearn(t *testing.T) {
	r, training, unseen := readReference(t)
	for text, want := range r.Projected {
		got := applied(fit(t, text, training), unseen)
		if len(got.Data) != len(want) {
			t.Fatalf("%s: %d values, want %d", text, len(got.Data), len(want))
		}
		for i, value := range got.Data {
			// An axis may point either way; the first row tells which.
			if got.Data[i%got.Cols]*want[i%got.Cols] < 0 {
				value = -value
			}
			if !near(value, want[i]) {
				t.Errorf("%s: value %d is %g, want %g", text, i, value, want[i])
			}
		}
	}
}

func TestConformance(t *testing.T) {
	awkward := blobs(40, 5)
	for i := range awkward.X.Rows {
		row := awkward.X.Row(i)
		row[2], row[3] = 7, row[0]
		awkward.Y[i] *= 2
	}
	awkward.Y[0], awkward.Classes = 5, 7
	cases := map[string]models.Training{
		"plain": blobs(60, 6), "wide": blobs(9, 40), "one column": blobs(30, 1), "four rows": blobs(4, 3),
		"constant and repeated columns, empty and single classes": awkward,
	}
	for _, info := range Catalog() {
		for name, training := range cases {
			t.Run(info.Name+"/"+name, func(t *testing.T) { checkReducer(t, info.Name, training) })
		}
	}
}

func checkReducer(t *testing.T, text string, training models.Training) {
	before := slices.Clone(training.X.Data)
	fitted := fit(t, text, training)
	all := applied(fitted, training.X)
	if all.Cols < 1 || !slices.Equal(before, training.X.Data) {
		t.Fatalf("%d columns, or the training rows changed", all.Cols)
	}
	var loaded Reducer
	if saved, err := json.Marshal(fitted); err != nil || json.Unmarshal(saved, &loaded) != nil {
		t.Fatal("the reducer does not survive JSON:", err)
	}
	if loaded.Validate(training.X.Cols) != nil || loaded.Validate(training.X.Cols+1) == nil {
		t.Error("Validate does not go by the number of columns")
	}
	row := make([]float32, loaded.Cols())
	for i := range all.Rows {
		if loaded.Apply(row, training.X.Row(i)); !slices.Equal(row, all.Row(i)) {
			t.Fatalf("row %d is %v singly and %v with the rest", i, row, all.Row(i))
		}
	}
	if n := testing.AllocsPerRun(5, func() { loaded.Apply(row, training.X.Row(0)) }); n != 0 {
		t.Errorf("Apply allocates %v times", n)
	}
}

func TestTooLittleDataIsAUsageError(t *testing.T) {
	oneClass := blobs(9, 3)
	clear(oneClass.Y)
	for _, c := range []struct {
		text     string
		training models.Training
	}{{"pca", blobs(1, 3)}, {"lda", oneClass}, {"lda", blobs(3, 3)}, {"nca", oneClass}} {
		if _, err := tryFit(t.Context(), c.text, c.training, nil); !usage.Is(err) {
			t.Errorf("%s of %d rows: got %v", c.text, c.training.X.Rows, err)
		}
	}
}

func TestDamagedReducersAreRefused(t *testing.T) {
	for _, text := range []string{
		`{"inputs":2,"centre":[0],"axes":[[1,0]]}`,
		`{"inputs":2,"centre":[0,0],"axes":[[1,0],[1]]}`,
		`{"inputs":2,"selection":{"weights":[1,1],"kept":[2]}}`,
		`{"inputs":2,"selection":{"weights":[1,1],"kept":[-1]}}`,
		`{"inputs":2,"selection":{"weights":[1,1]}}`,
	} {
		var r Reducer
		if err := json.Unmarshal([]byte(text), &r); err != nil || r.Validate(2) == nil {
			t.Errorf("%s is accepted (%v)", text, err)
		}
	}
}

func noise(rows, cols int) models.Training {
	rng, training := rand.New(rand.NewPCG(5, 6)), models.Training{X: models.NewMatrix(rows, cols), Y: make([]int, rows), Classes: 3}
	for i := range training.X.Data {
		training.Y[i/cols] = i / cols % 3
		training.X.Data[i] = float32(rng.NormFloat64() + float64(i%cols%4*training.Y[i/cols]))
	}
	return training
}

// Repeating every row changes no principal axis, and makes the rows outnumber the columns.
func TestWidePCAFindsTheAxesOfOrdinaryPCA(t *testing.T) {
	wide := noise(30, manyColumns+1)
	tall := models.Training{X: models.Matrix{Rows: 210, Cols: wide.X.Cols, Data: slices.Repeat(wide.X.Data, 7)}, Y: slices.Repeat(wide.Y, 7), Classes: 3}
	for _, text := range []string{"pca:components=2", "pca", "pca:variance=1"} {
		got, want := applied(fit(t, text, wide), wide.X), applied(fit(t, text, tall), wide.X)
		if !slices.EqualFunc(got.Data, want.Data, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-3 }) {
			t.Errorf("%s: %d components %v, want %d: %v", text, got.Cols, got.Row(0), want.Cols, want.Row(0))
		}
	}
}

func TestCarriedMomentsAreThoseOfTheTransformedRows(t *testing.T) {
	training := noise(90, 6)
	for _, text := range []string{"none", "pca:components=4", "lda", "nca:top=3:lambda=0"} {
		set, err := setOf(t.Context(), training, nil)
		if err != nil {
			t.Fatal(err)
		}
		set = set.Through(fitScaler(t, training.X)).Through(fit(t, text, training))
		moments, _ := set.Moments(t.Context())
		rows, _ := set.Copy(t.Context())
		means, _ := rows.Means()
		for class, m := range moments {
			want, _ := rows.Class(class).Scatter(t.Context())
			if !floats.EqualApprox(m.Mean, means[class], 1e-5) || !floats.EqualApprox(m.Scatter, want.RawSymmetric().Data, 1e-4) {
				t.Errorf("%s, class %d: %v, want the mean %v and the scatter %v", text, class, m, means[class], want)
			}
		}
	}
}
