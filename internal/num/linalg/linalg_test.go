package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"myobench/internal/parallel"
)

// farNoise lies far from the origin, where summing squares before centring would lose everything.
func farNoise(rows, cols int) (Matrix, *mat.Dense) {
	rng, x, dense := rand.New(rand.NewPCG(1, 1)), Matrix{rows, cols, make([]float32, rows*cols)}, mat.NewDense(rows, cols, nil)
	for i := range x.Data {
		x.Data[i] = float32(1e5 + rng.NormFloat64())
		dense.Set(i/cols, i%cols, float64(x.Data[i]))
	}
	return x, dense
}

func TestClassStatistics(t *testing.T) {
	x, y := Matrix{4, 2, []float32{1, 2, 10, 0, 3, 6, 14, 0}}, []int{0, 2, 0, 2}
	means, counts := ClassMeans(x, y, 3)
	scatter, err := Scatter(t.Context(), x, y, means)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(slices.Concat(means...), []float64{2, 4, 0, 0, 12, 0}) || !slices.Equal(counts, []int{2, 0, 2}) {
		t.Errorf("means %v, counts %v", means, counts)
	}
	if got := ClassVariances(x, y, means, counts); !slices.Equal(slices.Concat(got...), []float64{1, 4, 0, 0, 4, 0}) {
		t.Errorf("variances %v", got)
	}
	if !mat.Equal(scatter, mat.NewSymDense(2, []float64{10, 4, 4, 8})) {
		t.Errorf("scatter %v", mat.Formatted(scatter))
	}
}

func TestScatterMatchesGonumOnAnyNumberOfWorkers(t *testing.T) {
	x, dense := farNoise(5003, 13)
	means, _ := ClassMeans(x, nil, 1)
	one, err1 := Scatter(parallel.WithJobs(t.Context(), 1), x, nil, means)
	four, err4 := Scatter(parallel.WithJobs(t.Context(), 4), x, nil, means)
	if err1 != nil || err4 != nil {
		t.Fatal(err1, err4)
	}
	var want mat.SymDense
	stat.CovarianceMatrix(&want, dense, nil)
	want.ScaleSym(float64(x.Rows-1), &want)
	if !mat.Equal(one, four) || !mat.EqualApprox(one, &want, 1e-9) {
		t.Error("the scatters differ")
	}
}

func TestWhitenDropsConstantAndDependentColumns(t *testing.T) {
	x, _ := farNoise(100, 5)
	for row := range slices.Chunk(x.Data, x.Cols) {
		row[1], row[3], row[4] = 7, row[0]-row[2], row[4]*1e-12
	}
	means, _ := ClassMeans(x, nil, 1)
	cov, err := Scatter(t.Context(), x, nil, means)
	if err != nil {
		t.Fatal(err)
	}
	directions, err := Whiten(cov)
	if err != nil || len(directions) != 3 {
		t.Fatalf("%d directions, %v", len(directions), err)
	}
	for i, a := range directions {
		for j, b := range directions {
			got := mat.Inner(mat.NewVecDense(5, a), cov, mat.NewVecDense(5, b))
			if i == j {
				got--
			}
			if math.Abs(got) > 1e-9 {
				t.Errorf("directions %d and %d are off by %v", i, j, got)
			}
		}
	}
}

// Whichever way the directions W are found, WᵀW is the pseudo-inverse of the correlation matrix.
func TestWhitenOfManyColumns(t *testing.T) {
	const cols = 200
	for _, c := range []struct {
		rows, rank int
		change     func(row []float32)
	}{
		{400, cols, func([]float32) {}},
		{400, cols - 1, func(row []float32) { row[3] = 7 }},
		{400, cols - 1, func(row []float32) { row[3] = row[0] - row[2] }},
		{30, 29, func(row []float32) { row[3] = 7 }},
		{30, 0, func(row []float32) { clear(row) }},
	} {
		x, _ := farNoise(c.rows, cols)
		for row := range slices.Chunk(x.Data, cols) {
			c.change(row)
		}
		cov, _ := Labelled{X: x, Classes: 1}.Scatter(t.Context())
		correlation := mat.NewSymDense(cols, nil)
		for i := range cols * cols {
			if size := math.Sqrt(cov.At(i/cols, i/cols) * cov.At(i%cols, i%cols)); size > 0 {
				correlation.SetSym(i/cols, i%cols, cov.At(i/cols, i%cols)/size)
			}
		}
		directions, err := Whiten(correlation)
		if err != nil || len(directions) != c.rank {
			t.Fatalf("%d directions (%v), want %d", len(directions), err, c.rank)
		}
		values, vectors, _ := Eigen(correlation)
		got, want := mat.NewSymDense(cols, nil), mat.NewSymDense(cols, nil)
		for k, direction := range directions {
			got.SymRankOne(got, 1, mat.NewVecDense(cols, direction))
			want.SymRankOne(want, 1/values[k], mat.NewVecDense(cols, vectors[k]))
		}
		if !mat.EqualApprox(got, want, 1e-8) {
			t.Errorf("%d rows of rank %d are not whitened as their eigenvectors would", c.rows, c.rank)
		}
	}
}

func TestWhitenQuicklyGivesTheDistancesOfWhiten(t *testing.T) {
	const cols = 12
	for name, change := range map[string]func(row []float32){
		"full rank": func(row []float32) { row[1], row[4] = row[1]+row[0], row[4]*1e-12 },
		"constant":  func(row []float32) { row[3] = 7 },
		"dependent": func(row []float32) { row[3] = row[0] - row[2] },
	} {
		x, _ := farNoise(100, cols)
		for row := range slices.Chunk(x.Data, cols) {
			change(row)
		}
		cov, _ := Labelled{X: x, Classes: 1}.Scatter(t.Context())
		quick, err := WhitenQuickly(cov)
		slow, _ := Whiten(cov)
		if err != nil || len(quick) != len(slow) {
			t.Fatalf("%s: %d directions (%v), want %d", name, len(quick), err, len(slow))
		}
		got, want := 0.0, 0.0
		for i := range quick {
			var alongQuick, alongSlow float64
			for j := range cols {
				step := float64(x.Row(0)[j] - x.Row(1)[j])
				alongQuick, alongSlow = alongQuick+quick[i][j]*step, alongSlow+slow[i][j]*step
			}
			got, want = got+alongQuick*alongQuick, want+alongSlow*alongSlow
		}
		if !(math.Abs(got/want-1) < 1e-9) {
			t.Errorf("%s: a squared distance of %g, want %g", name, got, want)
		}
	}
}
