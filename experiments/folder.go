package experiments

import (
	"context"
	"os"
	"path/filepath"

	"myobench/datasets"
	"myobench/experiments/internal/collate"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/study"
	"myobench/internal/seq"
)

// OpenFolder makes a run folder if need be, and locks it until Close. It refuses one that another
// process is using, and one where a run would replace files that are not a run's.
func OpenFolder(path string) (*Folder, error) { return store.OpenFolder(path) }

// ParseShard reads "I/N". Empty text is the whole.
func ParseShard(text string) (Shard, error) { return store.ParseShard(text) }

// ReadResults reads the results of a finished run folder, or a results file itself.
func ReadResults(path string) (*Results, error) { return store.ReadResults(path) }

// CheckData returns an error unless data is what the run in folder was made from.
func CheckData(ctx context.Context, folder string, data *datasets.Dataset) error {
	return store.CheckData(ctx, folder, data)
}

// Finished reports whether folder holds the results of a shard of the experiment that Identify named.
func Finished(folder, experiment string, shard Shard) bool {
	return store.Finished(folder, experiment, shard)
}

// Identify returns a name that is equal for experiments that give the same results.
func Identify(ctx context.Context, data *datasets.Dataset, config Config) (string, error) {
	p, s, err := openStudy(data, config)
	if err != nil {
		return "", err
	}
	m, err := p.manifest(ctx, s, Options{}, true)
	if err != nil {
		return "", err
	}
	return m.Experiment, nil
}

func (p *plan) manifest(ctx context.Context, s *study.Study, options Options, identify bool) (*store.Manifest, error) {
	m, err := store.NewManifest(ctx, s.Data, identify)
	if err != nil {
		return nil, err
	}
	c := p.config
	if _, err := os.Stat(c.Data); err == nil {
		if c.Data, err = filepath.Abs(c.Data); err != nil {
			return nil, err
		}
	}
	m.Shard, m.Command, m.Seed = options.Shard.String(), options.Command, c.Seed
	m.Data = DataSummary{
		Name: s.Data.Name, Layout: s.Data.Layout, Synthetic: s.Data.Synthetic, Subjects: len(s.Subjects),
		Recordings: len(s.Recordings), Trials: len(s.Trials), Channels: s.Data.Channels, RateHz: s.Data.Rate,
		Where: p.Selection.Where.String(),
	}
	m.Factors = s.Factors()
	m.NotePlugins(p.Cells)
	m.Name(c.Paper, c.Method, c.Audit, c.Timing, p.collation.Balanced, seq.Map(p.Cells, func(c grid.Cell) Cell { return c.Cell }))
	m.Config, err = encodeConfig(c)
	return m, err
}

// records names stored cells by the JSON of Method, so a field that is added to it must be left out when empty:
// otherwise the shards of earlier releases would no longer merge.
func (p *plan) records(m *store.Manifest, options Options, others []string) *store.Records {
	records := store.NewRecords(m, func(plan split.Plan) any {
		method := p.config.Method
		method.Split, method.Nested = plan.Settings, plan.Nested
		return method
	}, options.Folder, others)
	records.NeedDecisions = options.Predictions
	return records
}

func (o Options) begin(m *store.Manifest) error {
	if o.Folder == nil {
		return nil
	}
	config, err := decodeConfig(m.Config)
	if err != nil {
		return err
	}
	document, err := configDocument(config)
	if err != nil {
		return err
	}
	earlier, err := store.Begin(o.Folder, m, document)
	if earlier != "" {
		o.notice("%s held another experiment, which is now in %s", o.Folder.Path(), earlier)
	}
	return err
}

// end collates the records of cells, and stores the results.
func (o Options) end(p *plan, m *store.Manifest, cells []grid.Cell, records *store.Records) (*Results, error) {
	results := p.collation.Results(m, cells, records)
	if o.Predictions {
		collate.AddPredictions(results, p.collation.Ran(records, cells))
	}
	if o.Folder != nil {
		if err := store.End(o.Folder, results); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// IsRunFile reports whether content is that of a run's manifest, its results or one of its stored cells.
func IsRunFile(content []byte) bool { return store.IsRunFile(content) }
