package models

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"myobench/internal/catalog"
	"myobench/internal/num/linalg"
)

var ldaEntry = catalog.Entry[kind]{
	Name: "lda", Help: "linear discriminant analysis",
	Settings: []catalog.Setting{
		catalog.Float("shrinkage", 0, 0, 1, "how far the covariance moves towards a sphere; auto is Ledoit and Wolf's estimate").Or("auto"),
		priorsSetting,
	},
	Make: kind{fit: onRows(fitLDA), fitSums: fitLDA, needsRows: estimatesShrinkage, blank: blankLinear, memory: ldaMemory, cost: func(_ catalog.Values, w workload) float64 {
		return 1e-9 * w.cols * (w.rows*(2+w.cols/20) + 3*w.cols*min(w.cols, w.rows) + w.testRows*w.classes)
	}},
}

// ldaMemory allows for a covariance of few rows, which is never inverted whole unless it is shrunk.
func ldaMemory(settings catalog.Values, w workload) float64 {
	if w.rows < w.cols/2 && !estimatesShrinkage(settings) && settings.Float("shrinkage") == 0 {
		return squares(3, 0)(settings, w)
	}
	return squares(5, 0)(settings, w)
}

func estimatesShrinkage(settings catalog.Values) bool { return settings.Text("shrinkage") == "auto" }

func fitLDA(ctx context.Context, settings catalog.Values, s linalg.Summary) (classifier, error) {
	means, counts := s.Means()
	rows, cols := total(counts), len(means[0])
	cov, err := pooledCovariance(ctx, settings, s, means, rows)
	if err != nil {
		return nil, err
	}
	model := &linear{Weights: newGrid(len(means), cols), Bias: logPriors(settings, counts)}
	if mat.Trace(cov) == 0 {
		model.notef("lda: no column varies within a class, so it chooses the nearest class mean")
		shrink(cov, 1, func(int) float64 { return 1 })
		clear(model.Bias)
	}
	directions, err := linalg.WhitenQuickly(cov)
	if err != nil {
		return nil, err
	}
	centre := make([]float64, cols)
	for class, mean := range means {
		floats.AddScaled(centre, float64(counts[class])/float64(rows), mean)
	}
	for class, mean := range means {
		floats.Sub(mean, centre)
		for _, direction := range directions {
			position := floats.Dot(direction, mean)
			floats.AddScaled(model.Weights[class], position, direction)
			model.Bias[class] -= position * position / 2
		}
		model.Bias[class] -= floats.Dot(model.Weights[class], centre)
	}
	return model, nil
}

// pooledCovariance divides as scikit-learn does: by rows minus classes when unshrunk, else by rows.
func pooledCovariance(ctx context.Context, settings catalog.Values, s linalg.Summary, means [][]float64, rows int) (*mat.SymDense, error) {
	cols := len(means[0])
	if estimatesShrinkage(settings) {
		pooled := mat.NewSymDense(cols, nil)
		for class := range means {
			own := s.Class(class).(linalg.Labelled) // The entry's needsRows sees to that.
			cov, err := covariance(ctx, own, own.X.Rows)
			if err != nil {
				return nil, err
			}
			shrinkLedoitWolf(cov, own.X, means[class])
			cov.ScaleSym(float64(own.X.Rows)/float64(rows), cov)
			pooled.AddSym(pooled, cov)
		}
		return pooled, nil
	}
	share := settings.Float("shrinkage")
	if share == 0 {
		return covariance(ctx, s, rows-len(means))
	}
	cov, err := covariance(ctx, s, rows)
	if err != nil {
		return nil, err
	}
	level := mat.Trace(cov) / float64(cols)
	shrink(cov, share, func(int) float64 { return level })
	return cov, nil
}
