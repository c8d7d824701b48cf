package pipeline

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/parallel"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
	"myobench/pipeline/internal/burst"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/reduce"
)

// Each stage draws from its own random stream, so that changing one stage leaves the others' draws alone.
const (
	adaptStream = iota + 1
	reduceStream
	modelStream
	burstStream
)

func newRand(seed, stream uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, stream)) }

// Training is what a pipeline learns from. It is never changed, and must not be while a Prepared made from it is in
// use.
type Training struct {
	// X holds the rows that Extract wrote, and Y their classes as indices of Classes.
	X       models.Matrix
	Y       []int
	Classes []string
	// Sessions tells where each row came from; nil means all from one.
	// Session ids are unique across subjects, and a session's rows are in time order.
	Sessions []int
	// Folds gives each row's fold for inner cross-validation (tuning and NCA).
	// Group rows as the outer protocol does, or the choice favours settings that memorise.
	Folds []int
}

func (t Training) check() error {
	for _, ids := range [][]int{t.Sessions, t.Folds} {
		if ids != nil && len(ids) != t.X.Rows {
			return fmt.Errorf("pipeline: %d sessions or folds for %d rows", len(ids), t.X.Rows)
		}
	}
	return checkLabels(t.Y, t.X.Rows, len(t.Classes))
}

// runs joins neighbouring rows of one class, session and fold.
func (t Training) runs() (runs []Run) {
	for row, class := range t.Y {
		next := Run{Start: row, End: row + 1, Class: class}
		if t.Sessions != nil {
			next.Session = t.Sessions[row]
		}
		if t.Folds != nil {
			next.Fold = t.Folds[row]
		}
		if n := len(runs) - 1; n >= 0 && runs[n] == (Run{runs[n].Start, row, next.Class, next.Session, next.Fold}) {
			runs[n].End++
		} else {
			runs = append(runs, next)
		}
	}
	return runs
}

func checkLabels(y []int, rows, classes int) error {
	if len(y) != rows || slices.ContainsFunc(y, func(class int) bool { return class < 0 || class >= classes }) {
		return fmt.Errorf("pipeline: each of %d rows needs a class from 0 to %d", rows, classes-1)
	}
	return nil
}

// Prepared is everything learned before the model, with the training rows as the model will see them.
// Pipelines that differ only in Model and Post can share one, also concurrently.
type Prepared struct {
	pipeline  *Pipeline
	classes   []string
	front     front
	reference func() *adapt.Reference
	set       *sums.Set
	// shelf holds what models have derived from the rows of set.
	shelf parallel.Shelf
	// PrepareCommands sets these.
	detector *burst.Detector
	warnings []string
}

// Prepare fits the stages between the features and the model.
func (p *Pipeline) Prepare(ctx context.Context, t Training, seed uint64) (*Prepared, error) {
	if err := p.checkRows(t.X); err != nil {
		return nil, err
	}
	if err := t.check(); err != nil {
		return nil, err
	}
	runs := t.runs()
	pool, err := NewPool(t.X, t.Classes, runs)
	if err != nil {
		return nil, err
	}
	prepared, err := p.PrepareFrom(ctx, pool, runs, seed)
	if err != nil {
		return nil, err
	}
	prepared.reference() // A Fitted may outlive t, so it must not read it later.
	return prepared, nil
}

func (p *Pipeline) prepare(ctx context.Context, set *sums.Set, classes []string, seed uint64) (_ *Prepared, err error) {
	var f front
	if p.extractor.NeedsMap() {
		if f.Map, set, err = p.fitMap(ctx, set); err != nil {
			return nil, err
		}
	}
	learned, err := p.adapterFor(classes).Learn(ctx, set, newRand(seed, adaptStream))
	if err != nil {
		return nil, err
	}
	set, f.Guesser, f.Correction, f.Tracker = learned.Set, learned.Guesser, learned.Correction, learned.Tracker
	if p.config.Scale == standard {
		f.Scaler = reduce.NewScaler(set.Spread())
		set = set.Through(f.Scaler)
	}
	if p.config.Reduce != none {
		if f.Reducer, err = p.reduce.Fit(ctx, set, p.layout(), newRand(seed, reduceStream)); err != nil {
			return nil, err
		}
		set = set.Through(f.Reducer)
	}
	return &Prepared{pipeline: p, classes: classes, front: f, reference: learned.Reference, set: set}, nil
}

// fitMap also returns the mapped rows. A map is not affine, so no sums carry over.
func (p *Pipeline) fitMap(ctx context.Context, set *sums.Set) (*feature.Map, *sums.Set, error) {
	rows, err := set.Copy(ctx)
	if err != nil {
		return nil, nil, err
	}
	m, err := p.extractor.FitMap(ctx, models.Matrix(rows.X))
	if err != nil {
		return nil, nil, err
	}
	mapped, err := front{Map: m}.transformAll(ctx, models.Matrix(rows.X))
	if err != nil {
		return nil, nil, err
	}
	set, err = set.Replaced(ctx, linalg.Matrix(mapped))
	return m, set, err
}

// rows returns the training rows as the model sees them.
func (p *Prepared) rows(ctx context.Context) (models.Training, error) {
	rows, err := p.set.Copy(ctx)
	return models.Training{
		X: models.Matrix(rows.X), Y: rows.Y, Classes: rows.Classes, Channels: len(p.pipeline.used),
		About: p.pipeline.about(p.classes),
	}, err
}

// about describes the rows that the model is given.
func (p *Pipeline) about(classes []string) *models.About {
	about := &models.About{
		Seed: p.config.PluginSeed, Classes: classes, Rate: p.rate, Channels: len(p.used), Features: p.config.Features,
	}
	if isSignal(p.config.Features) && p.config.Reduce == none {
		about.RowShape = []int{p.cols() / len(p.used), len(p.used)}
	}
	return about
}

// fit fits a model from sums where it can, and otherwise from the rows.
func (p *Prepared) fit(ctx context.Context, spec models.Spec, seed uint64) (models.Model, error) {
	if !spec.FitsSums() || !p.set.Summed() {
		rows, err := p.rows(ctx)
		if err != nil {
			return nil, err
		}
		return spec.Fit(parallel.Offer(ctx, &p.shelf, rows.X.Data), rows, newRand(seed, modelStream))
	}
	moments, err := p.set.Moments(ctx)
	if err != nil {
		return nil, err
	}
	classes := make([]models.ClassSums, len(moments))
	for class, m := range moments {
		classes[class] = models.ClassSums(m)
	}
	return spec.FitSums(ctx, classes)
}

// Transform returns feature rows as the model would see them, before any adaptation. It may return x itself.
func (p *Prepared) Transform(ctx context.Context, x models.Matrix) (models.Matrix, error) {
	x, err := p.pipeline.ownRows(x)
	if err != nil {
		return models.Matrix{}, err
	}
	return p.front.transformAll(ctx, x)
}

// Selection is the outcome of feature selection by NCA.
type Selection struct {
	// Weights has a value for each of Columns, and Kept lists the columns selected.
	Weights []float64
	Kept    []int
	// Losses holds the cross-validated loss at each of Lambdas, and Lambda is the one chosen.
	Lambdas, Losses []float64
	Lambda          float64
}

// Selection returns nil unless the reduction is NCA.
func (p *Prepared) Selection() *Selection {
	if p.front.Reducer == nil {
		return nil
	}
	return (*Selection)(p.front.Reducer.Selection())
}
