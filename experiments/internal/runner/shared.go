package runner

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// Shared is what the cells with the same features have in common. It is safe to share.
type Shared struct {
	Layout task.Layout
	// Study has the units of those cells.
	Study *study.Study

	task     task.Task
	settings task.Settings
	work     task.Work
	// outages are those of the recordings as they are. They are known once the work is filled.
	outages extract.Outages
	// divisions holds a func() division for each split.Plan.
	divisions sync.Map
	// underWay holds the *constants of each grid.Cell that has begun and not ended.
	underWay sync.Map
}

// division is the rounds of a plan, with their sizes and notes on what they leave out, or the reason why there are
// none.
type division struct {
	rounds []split.Round
	sizes  []split.Size
	notes  []string
	err    error
}

// Open lays out the work of the cells that share c's features, and computes nothing.
func Open(t task.Task, s *study.Study, settings task.Settings, c grid.Cell) (*Shared, error) {
	s = c.Split.Study(s)
	work, err := t.Open(s, settings, c)
	if err != nil {
		return nil, err
	}
	return &Shared{Layout: work.Layout(), Study: s, task: t, settings: settings, work: work}, nil
}

func (s *Shared) divide(plan split.Plan) division {
	once, _ := s.divisions.LoadOrStore(plan, sync.OnceValue(func() (d division) {
		d.rounds, d.notes, d.err = plan.Rounds(s.Study, s.Layout.Windows)
		d.sizes = seq.Map(d.rounds, func(r split.Round) split.Size { return s.work.Size(plan, r.Fold) })
		return d
	}))
	return once.(func() division)()
}

// bind makes a cell's pipeline for one round, in the unit of that round's training.
func (s *Shared) bind(c grid.Cell, r split.Round) (*pipeline.Pipeline, error) {
	if len(r.Train) == 0 {
		return s.bindIn(c, s.Study.Unit)
	}
	trial := r.Train[0]
	if c.Split.Protocol.ByWindow {
		trial = s.Layout.Windows[trial].Trial
	}
	return s.bindIn(c, s.Study.Recordings[s.Study.Trials[trial].Recording].Trained)
}

// bindIn is extract.BindIn, once for all rounds.
func (s *Shared) bindIn(c grid.Cell, trained pipeline.Unit) (*pipeline.Pipeline, error) {
	pipes := &s.constantsOf(c).pipes
	pipe, found := pipes.Load(trained)
	if found {
		return pipe.(*pipeline.Pipeline), nil
	}
	made, err := extract.BindIn(s.Study, c.Stages, trained)
	if err == nil {
		pipes.Store(trained, made)
	}
	return made, err
}

// constants are the same in every round of a cell, and would cost as much as a small fit.
type constants struct {
	// pipes holds its *pipeline.Pipeline in each unit.
	pipes     sync.Map
	seedTexts map[axis.Level]string
}

func (s *Shared) constantsOf(c grid.Cell) *constants {
	known, found := s.underWay.Load(c)
	if !found {
		known, _ = s.underWay.LoadOrStore(c, &constants{seedTexts: map[axis.Level]string{
			axis.Preparation: c.Key(axis.Preparation).SeedText(), axis.Fit: c.Key(axis.Fit).SeedText(),
		}})
	}
	return known.(*constants)
}

// seed returns the seed of a step, "prepare" or "fit", of the work that cells share up to a level.
// It comes from the settings and the round, never from a place in a queue.
func (s *Shared) seed(step string, c grid.Cell, level axis.Level, r split.Round) uint64 {
	if !s.task.SeedsEachFold() || r.Name == split.ForUseName {
		return s.Study.Seed.For(step)
	}
	return s.Study.Seed.For(step, s.constantsOf(c).seedTexts[level], r.Name)
}

// preparation is a round made ready for any model.
type preparation struct {
	round    split.Round
	fold     task.Fold
	prepared *pipeline.Prepared
	warning  string
	// err says why the round has no model. Unless it is split.Untestable, what the round tests is then missed.
	err error
}

// prepare checks a round, and fits the stages before the model.
func (s *Shared) prepare(ctx context.Context, c grid.Cell, r split.Round) preparation {
	p := preparation{round: r, fold: s.work.Fold(c, r)}
	p.warning, p.err = p.fold.Check()
	if p.err == nil {
		p.prepared, p.err = s.prepareFold(ctx, c, p)
	}
	return p
}

func (s *Shared) prepareFold(ctx context.Context, c grid.Cell, p preparation) (*pipeline.Prepared, error) {
	pipe, err := s.bind(c, p.round)
	if err != nil {
		return nil, err
	}
	return p.fold.Prepare(ctx, pipe, s.seed("prepare", c, axis.Preparation, p.round))
}

// fit fits a cell's model to a round that has been prepared.
func (s *Shared) fit(ctx context.Context, c grid.Cell, p preparation) (*pipeline.Fitted, error) {
	pipe, err := s.bind(c, p.round)
	if err != nil {
		return nil, err
	}
	fitted, err := pipe.Fit(ctx, p.prepared, s.seed("fit", c, axis.Fit, p.round))
	if err != nil || len(s.outages) == 0 {
		return fitted, err
	}
	trials := p.round.Train
	if c.Split.Protocol.ByWindow {
		trials = seq.Distinct(trials, func(window int) int { return s.Layout.Windows[window].Trial })
	}
	return fitted.WithoutChannels(s.outages.Untrained(s.Study, pipe.UsedChannels(), trials))
}

// Train fits a cell to all of a study, as the one round of a plan that tests nothing. It also returns the warnings
// about its trials.
func Train(ctx context.Context, t task.Task, s *study.Study, settings task.Settings, c grid.Cell) (*pipeline.Fitted, []string, error) {
	c = c.With(c.Stages, split.ForUse)
	shared, err := Open(t, s, settings, c)
	if err != nil {
		return nil, nil, usage.Errorf("%w", err)
	}
	pipe, err := extract.Bind(s, c.Stages)
	if err != nil {
		return nil, nil, err
	}
	p := preparation{round: split.TrainOnAll(s)}
	if err := shared.Layout.CheckRoom(s, pipe, shared.fitBytes(pipe, shared.work.Size(c.Split, p.round.Fold))); err != nil {
		return nil, nil, err
	}
	if err := shared.fill(ctx, pipe); err != nil {
		return nil, nil, err
	}
	p.fold = shared.work.Fold(c, p.round)
	if p.prepared, err = shared.prepareFold(ctx, c, p); err != nil {
		return nil, nil, err
	}
	fitted, err := shared.fit(ctx, c, p)
	if err == nil && settings.CalibrateConfidence {
		fitted, err = fitted.CalibrateConfidence(ctx, p.prepared)
	}
	if err != nil {
		return nil, nil, err
	}
	fitted = fitted.WithRoutine(shared.work.Routine(pipe)).WithFactors(s.Factors())
	learned := seq.Distinct(p.round.Train, func(trial int) int { return s.Trials[trial].Recording })
	fitted = fitted.WithRecordings(seq.Map(learned, func(r int) []float32 { return s.Recordings[r].Samples }))
	failed := shared.outages.Warnings(s, pipe.UsedChannels())
	for _, channel := range fitted.Pipeline().UntrainedChannels() {
		const text = "the model will always do without channel %d: train again once it works"
		failed = append(failed, fmt.Sprintf(text, channel))
	}
	return fitted, slices.Concat(failed, s.Doubts, s.Warnings, shared.Layout.Warnings, p.prepared.Warnings()), nil
}

// fill filters the recordings for this work alone, and computes what its folds share.
func (s *Shared) fill(ctx context.Context, pipe *pipeline.Pipeline) error {
	signals, outages, err := extract.Filter(ctx, s.Study, pipe)
	if err != nil {
		return err
	}
	s.outages = outages
	return s.work.Fill(ctx, signals)
}
