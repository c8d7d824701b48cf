package windows

import (
	"context"
	"fmt"

	"myobench/experiments/internal/exhibit"
	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/models"
	"myobench/pipeline"
)

const scatterPoints = 600

// scatterBytes is the memory that the scatter plot takes: its sample is copied thrice on the way to its components.
func scatterBytes(features models.Matrix) int64 {
	return 4 * 4 * int64(min(features.Rows, scatterPoints)) * int64(features.Cols)
}

// FigureName implements task.Task.
func (Task) FigureName() string { return "projection" }

// Figures draws a sample of a cell's feature vectors on their first two principal components.
// PCA sees no label, so the picture cannot flatter the features as an LDA fitted on the same points would.
func (Task) Figures(ctx context.Context, s *study.Study, c grid.Cell, _ *results.Result, _ task.Refit) ([]results.Figure, error) {
	stages := pipeline.Config{
		Window: c.Stages.Window, Stride: c.Stages.Stride, Channels: c.Channels,
		Filter: c.Filter, Features: c.Features, Reduce: "pca:components=2",
	}
	if c.Shape().Sequences {
		stages.Features = "mav"
	}
	training, pipe, err := extract.Sample(ctx, s, c.With(stages, c.Split), scatterPoints)
	if err != nil {
		return nil, err
	}
	if training.X.Cols < 2 || training.X.Rows < 3 {
		return nil, nil
	}
	prepared, err := pipe.Prepare(ctx, training, s.Seed.For("projection"))
	if err != nil {
		return nil, err
	}
	points, err := prepared.Transform(ctx, training.X)
	if err != nil || points.Cols < 2 {
		return nil, err
	}
	title := "Principal components of " + stages.Features
	if c.Channels != "" {
		title += " on channels " + c.Channels
	}
	return []results.Figure{{
		Name: "scatter", Title: title, Kind: results.Scatter,
		Note:   fmt.Sprintf("%d windows drawn from all of the recordings and standardised; a description, not a test.", points.Rows),
		XLabel: "first component", YLabel: "second component", Series: exhibit.SeriesByClass(points, training.Y, s.Classes, 0, 1),
	}}, nil
}

// Variants implements task.Task. There are none.
func (Task) Variants(grid.Cell, []grid.Cell) []grid.Cell { return nil }

// Contrast implements task.Task.
func (Task) Contrast(*results.Result, []*results.Result) []results.Figure { return nil }
