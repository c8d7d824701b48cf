package suite

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/file/configfile"
	"myobench/internal/seq"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
	"myobench/models"
)

// Options say where a suite's recordings are, and where its runs go.
type Options struct {
	// DataDir holds the sets. If it is empty, they are looked for beside the suite, and then among the fetched ones.
	DataDir string
	// Out, unless empty, gets a run folder SET/CONFIG for each score. Finished cells in them are reused.
	Out  string
	Jobs int
	// Plugins, unless nil, are further models. PluginArguments name them at the end of the command line that each run is stored with.
	Plugins         *models.Table
	PluginArguments []string
	// Notice hears of what is running, and of what is skipped.
	Notice func(text string)
}

// Outcome is the JSON of a benchmark.
type Outcome struct {
	Schema int    `json:"schema"`
	Suite  string `json:"suite"`
	// Model, if set, took the place of every config's own.
	Model string `json:"model,omitempty"`
	Rows  []Row  `json:"sets"`
	// Absent names the sets whose recordings were not found.
	Absent []string `json:"absent"`
}

// Row holds one set's scores.
type Row struct {
	Name      string     `json:"name"`
	Note      string     `json:"note,omitempty"`
	Published *Published `json:"published,omitempty"`
	Scores    []Score    `json:"scores"`
}

// Score is what came of one config on one set.
type Score struct {
	Config  string                  `json:"config"`
	Command string                  `json:"command"`
	Data    experiments.DataSummary `json:"data"`
	// Result is the best of Cells cells. It is nil if none ran, and Reason then says why.
	Result *experiments.Result `json:"result,omitempty"`
	Cells  int                 `json:"cells"`
	Reason string              `json:"reason,omitempty"`
	// Accuracy is the figure in the table: the balanced accuracy if Balanced is set, and otherwise the plain one.
	Accuracy float64 `json:"accuracy"`
	Balanced bool    `json:"balanced"`
	// Worst is the lowest such figure of any one subject. It is nil unless several were tested.
	Worst       *float64 `json:"worst_subject,omitempty"`
	MinAccuracy float64  `json:"min_accuracy,omitempty"`
	Warnings    []string `json:"warnings"`
}

// job is a config that is ready to run on a set.
type job struct {
	label, command string
	config         experiments.Config
}

// Run checks every config of the suite, and then scores them on the sets that it finds. If a set cannot
// be read, the others still run, and the error comes with their outcome. Other errors come with none.
func (s *Suite) Run(ctx context.Context, o Options) (*Outcome, error) {
	if info, err := os.Stat(o.DataDir); o.DataDir != "" && (err != nil || !info.IsDir()) {
		return nil, usage.Errorf("--data-dir %s is not a folder: name the one that holds the sets", o.DataDir)
	}
	links, done, err := s.linksFolder(o.Out)
	if err != nil {
		return nil, err
	}
	defer done()
	jobs := make([][]job, len(s.Sets))
	for i, set := range s.Sets {
		data, err := s.locate(set, o.DataDir, links)
		if err == nil {
			jobs[i], err = set.jobs(data, o)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: set %s: %w", s.Name, set.Name, err)
		}
	}
	outcome := &Outcome{Schema: 1, Suite: s.Name, Model: s.Sets[0].model, Rows: []Row{}, Absent: []string{}}
	var loaded lastLoaded
	var unreadable error
	for i, set := range s.Sets {
		if jobs[i][0].config.Data == "" {
			wanted := strings.Join(append([]string{strings.Join(set.Data, " or ")}, set.With...), " with ")
			o.Notice(fmt.Sprintf("%s is skipped: no %s was found, as a folder, file or zip", set.Name, wanted))
			outcome.Absent = append(outcome.Absent, set.Name)
			continue
		}
		row := Row{Name: set.Name, Note: set.Note, Published: set.Published}
		for _, j := range jobs[i] {
			o.Notice(fmt.Sprintf("%s: running %s", set.Name, j.label))
			score := Score{Config: j.label, Command: j.command, MinAccuracy: set.MinAccuracy.of(j.label), Warnings: []string{}}
			data, err := loaded.load(ctx, j.config)
			if err == nil {
				err = j.config.Check(data)
			}
			switch {
			case usage.IsAbsent(err): // A copy of a set may lack the part that a row selects.
				score.Reason = err.Error()
			case err != nil && ctx.Err() == nil:
				score.Reason = err.Error()
				unreadable = errors.Join(unreadable, fmt.Errorf("%s on %s: %w", j.label, set.Name, err))
			default:
				if err := j.run(ctx, data, set.Name, o, &score); err != nil {
					return nil, err
				}
			}
			row.Scores = append(row.Scores, score)
		}
		outcome.Rows = append(outcome.Rows, row)
	}
	if len(outcome.Rows) == 0 {
		return nil, usage.Errorf("none of the sets of %s was found: give their folder to --data-dir, or download one with myobench fetch", s.Name)
	}
	return outcome, unreadable
}

// Inputs lists the configs and the recordings that Run would read.
func (s *Suite) Inputs(dataDir string) (paths []string) {
	for _, set := range s.Sets {
		paths = append(append(paths, set.Configs...), s.findAll(set, dataDir)...)
	}
	return paths
}

// Folders lists the run folders that Run would make in out.
func (s *Suite) Folders(out string) (folders []string) {
	for _, set := range s.Sets {
		for _, config := range set.Configs {
			folders = append(folders, filepath.Join(out, set.Name, label(config)))
		}
	}
	return folders
}

// find returns the path of a set's recordings, or "".
func (s *Suite) find(set Set, dataDir string) string {
	dirs := []string{dataDir}
	if dataDir == "" {
		dirs[0] = filepath.Dir(s.Name)
		if fetched, err := datasets.PublicSets()[0].Path(); err == nil {
			dirs = append(dirs, filepath.Dir(fetched))
		}
	}
	for _, name := range set.Data {
		paths := []string{name}
		if !filepath.IsAbs(name) {
			paths = nil
			for _, dir := range dirs {
				paths = append(paths, filepath.Join(dir, name+".zip"), filepath.Join(dir, name))
			}
		}
		if at := slices.IndexFunc(paths, mayHoldRecordings); at >= 0 {
			return paths[at]
		}
		if name == "synthetic" || name == "synthetic-brief" {
			return name
		}
	}
	return ""
}

// mayHoldRecordings reports whether path exists, and is not just the folder in which an earlier benchmark put a set's runs.
func mayHoldRecordings(path string) bool {
	entries, err := os.ReadDir(path)
	if err != nil || len(entries) == 0 {
		_, err := os.Stat(path)
		return err == nil
	}
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		manifest, _ := os.ReadFile(filepath.Join(path, entry.Name(), configfile.Manifest)) // Most have none.
		return !experiments.IsRunFile(manifest)
	})
}

// jobs reads the set's configs, and lets its flags override them.
func (set Set) jobs(data string, o Options) (jobs []job, err error) {
	values := map[string]any{}
	for key, items := range set.Flags {
		values[key] = strings.Join(items, ",")
	}
	if values["data"] = data; set.model != "" {
		values["model"] = set.model
	}
	var flags []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		flags = append(flags, fmt.Sprintf("--%s=%s", key, values[key]))
	}
	for _, config := range set.Configs {
		j := job{label: label(config), command: "myobench " + safetext.Shell(slices.Concat([]string{"sweep", config}, flags, o.PluginArguments)...)}
		if j.config, err = experiments.ReadConfig(config); err != nil {
			return nil, err
		}
		if err := j.config.Set(values); err != nil {
			return nil, err
		}
		j.config.Plugins = o.Plugins
		if err := j.config.Check(nil); err != nil {
			return nil, err
		}
		jobs = append(jobs, j)
	}
	return jobs, nil
}

// run fills in score.
func (j job) run(ctx context.Context, data *datasets.Dataset, set string, o Options, score *Score) (err error) {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	options := experiments.Options{Jobs: o.Jobs, Command: j.command, Notice: o.Notice}
	if o.Out != "" {
		if options.Folder, err = experiments.OpenFolder(filepath.Join(o.Out, set, j.label)); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, options.Folder.Close()) }()
	}
	results, err := experiments.Run(ctx, data, j.config, options)
	if err != nil {
		return err
	}
	score.Data, score.Cells, score.Balanced, score.Warnings = results.Data, len(results.Results), results.Balanced, results.Warnings
	if results.Best < 0 {
		score.Reason = results.Skipped[0].Reason
		return nil
	}
	score.Result = &results.Results[results.Best]
	score.Accuracy = results.Merit(score.Result)
	bySubject := seq.Map(score.Result.PerSubject, func(s experiments.SubjectScore) float64 {
		return results.Merit(&experiments.Result{Accuracy: s.Accuracy, BalancedAccuracy: s.BalancedAccuracy})
	})
	if len(bySubject) > 1 {
		score.Worst = new(slices.Min(bySubject))
	}
	return nil
}

// lastLoaded spares neighbouring runs on the same recordings from reading them again.
type lastLoaded struct {
	path    string
	options datasets.Options
	data    *datasets.Dataset
	err     error
}

func (l *lastLoaded) load(ctx context.Context, config experiments.Config) (*datasets.Dataset, error) {
	if l.path != config.Data || l.options != config.Options {
		*l = lastLoaded{path: config.Data, options: config.Options}
		l.data, l.err = datasets.Load(ctx, l.path, l.options)
	}
	return l.data, l.err
}
