package experiments

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"myobench/experiments/internal/collate"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/papers"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/internal/task/commands"
	"myobench/experiments/internal/task/windows"
	"myobench/internal/axis"
	"myobench/internal/num/counts"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// plan is a Config after parsing: the few values that each internal package needs.
type plan struct {
	config Config
	// channels is the number in the data, or 0 if that has not been read.
	channels int
	task.Request
	task      task.Task
	collation collate.Options
	// paper is the zero value unless this is a reproduction.
	paper papers.Paper
}

// tasks lists what a pipeline can be asked to do. A cell has the first that takes it.
var tasks = []task.Task{commands.Task{}, windows.Task{}}

func taskOf(c grid.Cell) task.Task {
	return tasks[slices.IndexFunc(tasks, func(t task.Task) bool { return t.Takes(c) })]
}

func newPlan(config Config, channels int) (_ *plan, err error) {
	c := config.WithDefaults()
	p := &plan{config: c, channels: channels, Request: task.Request{Paper: c.Paper}}
	if c.Paper != "" {
		if p.paper, _, err = papers.Table.Parse(c.Paper); err != nil {
			return nil, err
		}
	}
	p.Selection = study.Selection{
		Subjects: c.Subjects, Classes: c.Classes, FirstSessionOnly: c.Sessions == "first",
		Repetitions: c.Repetitions, RestClass: c.RestClass, Unmarked: c.Unmarked, Unit: counts.Unit{Size: c.CountSize},
	}
	p.Selection.Ignore, p.Selection.AsPublished = c.IgnoreClass, c.Paper != ""
	if c.Wake != "none" {
		p.Selection.Wake = c.Wake
	}
	p.Cutting = study.Cutting{ThinUnmarked: c.Balance == "unmarked", ThinTraining: c.Balance == "training"}
	p.Settings = task.Settings{
		ScoreTraining: c.ScoreTraining, Indices: c.Indices, CalibrateConfidence: c.Confidence == "calibrated",
		Calibrate: c.Calibrate, AdaptFirst: c.AdaptFirst, AdaptOnSession: c.AdaptOn == "session",
	}
	if c.By != "" {
		p.By = study.List(strings.ToLower(c.By))
	}
	p.collation = collate.Options{
		AuditBestOnly: c.Audit == "best", TimeAll: c.Timing, TimeBest: p.paper.Timed, Nested: c.Nested, Balanced: c.RankBy == "balanced",
		PaperExtras: p.paper.Extras(c.Paper) != nil, Present: p.paper.Presenter(c.Paper),
	}
	for _, step := range []func(Config) error{p.parseWords, p.parseDurations, p.layOutGrid, p.checkCombinations} {
		if err := step(c); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *plan) parseWords(c Config) error {
	for _, word := range [][2]string{
		{"adapt-on", cmp.Or(c.AdaptOn, "trials")}, {"audit", c.Audit}, {"balance", c.Balance},
		{"rank-by", cmp.Or(c.RankBy, "accuracy")}, {"sessions", c.Sessions}, {"confidence", cmp.Or(c.Confidence, "raw")},
	} {
		known := Choices()[word[0]]
		if !slices.Contains(known, word[1]) {
			return usage.Unknown("--"+word[0], word[1], known)
		}
	}
	var errCut, errScore, errWhere error
	p.Selection.Where, errWhere = study.ParseSelector("where", c.Where)
	p.Cutting.Cut, _, errCut = study.Cuts.Parse(c.Cut)
	p.Score, _, errScore = score.Rules.Parse(c.Score)
	return cmp.Or(errCut, errScore, errWhere)
}

func (p *plan) parseDurations(c Config) (err error) {
	for _, d := range []struct {
		flag, text string
		value      *time.Duration
	}{
		{"trim", c.Trim, &p.Cutting.Trim}, {"template", c.Template, &p.Cutting.Template},
		{"before-cue", c.BeforeCue, &p.Cutting.BeforeCue}, {"after-cue", c.AfterCue, &p.Cutting.AfterCue},
	} {
		if *d.value, err = usage.ParseDuration(d.text); err != nil {
			return usage.Errorf("--%s: %w", d.flag, err)
		}
	}
	return pipeline.Routine{AdaptFirst: c.AdaptFirst}.Check()
}

func (p *plan) layOutGrid(c Config) error {
	axes := grid.Axes{}
	for _, a := range axis.All {
		axes[a.Flag] = *a.Typed(&c)
	}
	var err error
	if axes["channels"], err = grid.ChannelSets(c.Channels, p.channels); err != nil {
		return err
	}
	base := grid.Cell{Split: split.Plan{Settings: c.Split, Nested: c.Nested}}
	if c.Plugins != nil {
		base.Stages = pipeline.Config{Plugins: c.Plugins, PluginSeed: c.Seed}
	}
	cells, err := axes.Cells(base)
	if err != nil {
		return err
	}
	p.Cells = seq.Filter(cells, func(cell grid.Cell) bool { return p.paper.Keeps == nil || p.paper.Keeps(cell.Cell) })
	if p.Cells == nil {
		return usage.Errorf("no cell of this grid belongs to %s: use myobench sweep for other combinations", c.Paper)
	}
	p.task = taskOf(p.Cells[0])
	// A sweep over channels has so many cells that it spends nothing on confidences which it does not need.
	sweepsChannels := p.Any(func(cell grid.Cell) bool { return cell.Channels != p.Cells[0].Channels })
	p.Score.Confidence = !sweepsChannels && cmp.Or(c.Confidence, c.IgnoreClass, p.Cells[0].Detect) != ""
	for _, cell := range p.Cells {
		p.Calibrate = max(p.Calibrate, cell.Calibration(0))
	}
	for _, cell := range p.Cells {
		if other := taskOf(cell); other != p.task {
			return usage.Errorf("%v scores %s and %v scores %s, which cannot be ranked together: run them apart", p.Cells[0].Cell, p.task.Name(), cell.Cell, other.Name())
		}
	}
	p.collation.Task, p.collation.Cells, p.collation.Warnings = p.task, p.Cells, axes.Ignored(p.Cells)
	return split.Check(c.Split, seq.Map(p.Cells, func(cell grid.Cell) *split.Protocol { return cell.Split.Protocol }), c.Paper != "")
}

// checkCombinations refuses settings that make no sense together, for the task or for any.
func (p *plan) checkCombinations(c Config) error {
	seenSessions := p.Any(func(c grid.Cell) bool { return !c.Split.Protocol.NewSessions })
	unseen := split.Names(func(p *split.Protocol) bool { return p.NewSessions })
	for _, rule := range append(p.task.Rules(p.Request), []task.Rule{
		{
			Broken: min(c.Repetitions, c.Calibrate, c.TrialsPerClass) < 0,
			Advice: "--repetitions, --calibrate and --trials-per-class take positive numbers",
		},
		{
			Broken: c.Paper != "" && len(seq.Distinct(p.Cells, grid.Cell.Study)) > 1,
			Advice: "a paper's tables have no room for alternatives of the data: give each one value, " +
				"or use myobench sweep",
		},
		{Broken: !p.Selection.Unit.Valid(), Advice: "--count-size takes a positive number, such as 1e-5"},
		{
			Broken: c.AdaptOn != "" && c.AdaptFirst != "",
			Advice: "--adapt-on adapts on all of a session or its trials, and --adapt-first on its start: keep one",
		},
		{Broken: c.Nested && p.collation.Balanced, Advice: "--nested chooses by plain accuracy: remove it, or --rank-by"},
		{
			Broken: (c.AdaptFirst != "" || p.Calibrate > 0) && seenSessions,
			Advice: "--adapt-first and --calibrate need an unseen session: use --protocol " + unseen,
		},
	}...) {
		if rule.Broken {
			return usage.Errorf("%s", rule.Advice)
		}
	}
	return nil
}
