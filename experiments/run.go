package experiments

import (
	"context"
	"fmt"

	"myobench/datasets"
	"myobench/experiments/internal/compare"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/runner"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/workload"
	"myobench/internal/parallel"
	"myobench/internal/seq"
)

// Options say how an experiment is carried out. None of them changes a cell's scores.
type Options struct {
	// Jobs limits the workers; 0 means every core.
	Jobs int
	// Folder keeps each cell as it ends, and gives back those that are already there. It may be nil.
	Folder *Folder
	// Reuse lists other run folders whose finished cells may be taken.
	Reuse []string
	Shard Shard
	// Predictions fills in Results.Predictions. Cells that were stored without them are run again.
	Predictions bool
	// Command is the command line to show in reports.
	Command string
	// Progress, if set, hears of each finished fit, and Notice of what was reused or set aside.
	Progress func(done, total int64)
	Notice   func(text string)
}

func (o Options) notice(format string, args ...any) {
	if o.Notice != nil {
		o.Notice(fmt.Sprintf(format, args...))
	}
}

// Run evaluates every cell of config's grid on data. A cell that cannot run is
// listed in Results.Skipped with its reason, and is no error.
func Run(ctx context.Context, data *datasets.Dataset, config Config, options Options) (*Results, error) {
	ctx = parallel.WithJobs(ctx, options.Jobs)
	p, s, err := openStudy(data, config)
	if err != nil {
		return nil, err
	}
	return p.run(ctx, s, options)
}

func (p *plan) run(ctx context.Context, s *study.Study, options Options) (*Results, error) {
	m, err := p.manifest(ctx, s, options, options.Folder != nil || len(options.Reuse) > 0)
	if err != nil {
		return nil, err
	}
	if err := options.begin(m); err != nil {
		return nil, err
	}
	records, cells := p.records(m, options, options.Reuse), p.sizing(s).Shard(p.Cells, options.Shard)
	if err := records.Borrow(seq.Map(cells, store.ScoresOf)); err != nil {
		return nil, err
	}
	if done := len(seq.Filter(cells, func(c grid.Cell) bool { return records.Get(store.ScoresOf(c)) != nil })); done > 0 {
		options.notice("reusing %d of %d cells that had already finished", done, len(cells))
	}
	p.Score.KeepVerdicts = options.Predictions
	r := &runner.Runner{Task: p.task, Study: s, Settings: p.Settings, Records: records, Progress: options.Progress}
	if err := r.Score(ctx, cells); err != nil {
		return nil, err
	}
	if err := r.FollowUp(ctx, p.collation.FollowUps(p.collation.Ran(records, cells)), p.paper.Extras(p.Paper)); err != nil {
		return nil, err
	}
	return options.end(p, m, cells, records)
}

// Merge joins the run folders of an experiment's shards into the results that one machine
// would have given. It needs no recordings. Of options, it uses Folder, Predictions and Notice.
func Merge(folders []string, options Options) (*Results, error) {
	m, err := store.CheckShards(folders)
	if err != nil {
		return nil, err
	}
	config, err := decodeConfig(m.Config)
	if err != nil {
		return nil, err
	}
	if config.Plugins, err = m.PluginTable(); err != nil {
		return nil, err
	}
	p, err := newPlan(config, m.Data.Channels)
	if err != nil {
		return nil, err
	}
	m.Shard = ""
	if err := options.begin(m); err != nil {
		return nil, err
	}
	records := p.records(m, options, folders)
	if err := records.Require(seq.Map(p.Cells, store.ScoresOf)); err != nil {
		return nil, err
	}
	if err := records.Require(p.collation.FollowUps(p.collation.Ran(records, p.Cells))); err != nil {
		return nil, err
	}
	return options.end(p, m, p.Cells, records)
}

// Estimate cuts the windows and the folds of an experiment, and fits nothing.
func Estimate(data *datasets.Dataset, config Config, options Options) (*Workload, error) {
	p, s, err := openStudy(data, config)
	if err != nil {
		return nil, err
	}
	sizing := p.sizing(s)
	return sizing.Estimate(sizing.Shard(p.Cells, options.Shard), p.collation, options.Jobs), nil
}

func (p *plan) sizing(s *study.Study) workload.Experiment {
	return workload.Experiment{Task: p.task, Study: s, Settings: p.Settings}
}

// Compare pairs the cells that two runs share. If they share none, it compares their best cells.
func Compare(older, newer *Results) (*Changes, error) { return compare.Runs(older, newer) }
