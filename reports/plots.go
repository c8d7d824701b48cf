package reports

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/reports/internal/chart"
)

const (
	// accuracyMaps bounds the window-by-stride maps that become files. The report shows them all.
	accuracyMaps = 24
	// namedSubjects is as many subjects as an axis can name.
	namedSubjects = 80
	// delayModels is as many lines as can be told apart.
	delayModels = 12
	keySuffix   = ".key.txt"
)

// plotFormats starts with SVG, which needs the fewest numbered names.
var plotFormats = []string{"svg", "png", "pdf"}

// plot is a chart that is written to plots/ in every format.
type plot struct {
	name  string
	chart chart.Chart
	// embedded marks those that the report shows as they are. It draws the others itself, for any cell.
	embedded bool
	// leads marks those that answer a study's question, which the report shows first.
	leads bool
	// Rendering fills in svg, and svgKey with the names that it numbers.
	svg    []byte
	svgKey string
}

func (s *study) plots() []plot {
	var plots []plot
	names := namer{}
	add := func(name string, c chart.Chart, embedded bool) {
		plots = append(plots, plot{name: names.unique(name), chart: c, embedded: embedded})
	}
	for _, figure := range slices.Concat(s.Figures, s.confidenceFigures()) {
		if !strings.Contains(figure.Note, s.Data.Name) {
			figure.Note = "Data: " + s.Data.Name + ". " + figure.Note
		}
		figure.Note = s.qualify(figure.Note)
		add(figure.Name, chart.Figure(figure), true)
	}
	if s.best == nil {
		return plots
	}
	for _, p := range s.answers().plots {
		p.name = names.unique(p.name)
		plots = append(plots, p)
	}
	add("best-confusion", s.confusionMap(s.best), false)
	if len(s.best.PerSubject) > 1 {
		add("best-subjects", s.subjectPlot(s.best), false)
	}
	if s.best.Timing != nil && !slices.ContainsFunc(s.Figures, func(f experiments.Figure) bool { return f.Kind == experiments.Histogram }) {
		add("best-timing", s.timingPlot(s.best), true)
	}
	for _, cells := range s.tests {
		if slices.ContainsFunc(cells, func(c *experiments.Result) bool { return c.Control.DelayMS != cells[0].Control.DelayMS }) {
			add("delay-"+cells[0].Protocol, s.delayPlot(cells), true)
		}
	}
	if i := slices.IndexFunc(s.ranked, func(c *experiments.Result) bool { return len(c.Weights) > 0 }); i >= 0 {
		add("nca-by-channel", s.weightMap(s.ranked[i]), true)
	}
	varying, shared := splitAxes(stageAxes, s.ranked)
	grids := s.timeGrids()
	for _, grid := range grids[:min(len(grids), accuracyMaps)] {
		name := "heatmap-" + grid.cells[0].Protocol
		for _, a := range varying {
			name += "-" + a.Label(&grid.cells[0].Cell)
		}
		add(name, s.accuracyMap(grid, varying, shared), false)
	}
	return plots
}

// render draws the plots in parallel and returns their files.
func render(ctx context.Context, plots []plot) ([]file, error) {
	files := make([][]file, len(plots))
	err := parallel.For(ctx, len(plots), func(i int) error {
		p := &plots[i]
		key := &chart.Key{File: p.name + keySuffix}
		for _, format := range plotFormats {
			content, err := p.chart.Render(format, key)
			if err != nil {
				return fmt.Errorf("drawing %s.%s: %w", p.name, format, err)
			}
			files[i] = append(files[i], file{"plots/" + p.name + "." + format, content})
			if format == "svg" {
				p.svg, p.svgKey = content, key.Text()
			}
		}
		if key.Text() != "" {
			files[i] = append(files[i], file{"plots/" + key.File, []byte(key.Text())})
		}
		return nil
	})
	return slices.Concat(files...), err
}

func (s *study) subjectPlot(cell *experiments.Result) chart.Chart {
	scores := slices.Clone(cell.PerSubject)
	slices.SortStableFunc(scores, func(a, b experiments.SubjectScore) int { return cmp.Compare(a.Accuracy, b.Accuracy) })
	var series experiments.Series
	var names []string
	for i, score := range scores {
		series.X, series.Y, names = append(series.X, float64(i)), append(series.Y, 100*score.Accuracy), append(names, score.Subject)
	}
	if len(names) > namedSubjects {
		names = nil
	}
	return chart.Named(experiments.Figure{
		Title: "Accuracy by subject", Note: s.cellNote(cell), Kind: experiments.Stems,
		XLabel: "subject, by rising accuracy", YLabel: "accuracy (%)", Series: []experiments.Series{series},
		Marks: []experiments.Mark{{Label: "overall " + withInterval(cell.Accuracy, cell.Interval), Value: 100 * cell.Accuracy, Horizontal: true}},
	}, names)
}

// delayPlot shows what accuracy each delay buys among the ranked cells of one protocol.
func (s *study) delayPlot(cells []*experiments.Result) chart.Chart {
	figure := experiments.Figure{
		Title: "Accuracy against decision delay, protocol " + protocolName(cells[0]), Kind: experiments.Lines,
		Note:   s.source(cells...) + " Each point is a model's best cell at that delay: " + s.view.delay + ", computing time aside.",
		XLabel: "decision delay (ms)", YLabel: "accuracy (%)",
	}
	models := seq.GroupBy(cells, func(c *experiments.Result) string { return c.Model })
	if len(models) > delayModels {
		figure.Note += fmt.Sprintf(" The best %d of %d models are shown.", delayModels, len(models))
	}
	models = models[:min(len(models), delayModels)]
	slices.SortFunc(models, func(a, b []*experiments.Result) int { return cmp.Compare(a[0].Model, b[0].Model) }) // Same colours in each protocol's plot.
	for _, model := range models {
		delays := seq.GroupBy(model, func(c *experiments.Result) float64 { return c.Control.DelayMS })
		slices.SortFunc(delays, func(a, b []*experiments.Result) int { return cmp.Compare(a[0].Control.DelayMS, b[0].Control.DelayMS) })
		series := experiments.Series{Name: model[0].Model}
		for _, group := range delays {
			series.X, series.Y = append(series.X, group[0].Control.DelayMS), append(series.Y, 100*group[0].Accuracy)
		}
		figure.Series = append(figure.Series, series)
	}
	return chart.Figure(figure)
}

func (s *study) timingPlot(cell *experiments.Result) chart.Chart {
	t := cell.Timing
	series := experiments.Series{X: t.EdgesUS}
	for _, count := range t.Counts {
		series.Y = append(series.Y, float64(count))
	}
	return chart.Figure(experiments.Figure{
		Title: "Time to compute a decision", Note: s.cellNote(cell), Kind: experiments.Histogram,
		XLabel: "time (µs)", YLabel: "decisions", Series: []experiments.Series{series},
		LogX: len(t.EdgesUS) > 0 && t.EdgesUS[0] > 0 && slices.Max(t.EdgesUS) > 20*t.EdgesUS[0],
		Marks: []experiments.Mark{
			{Label: fmt.Sprintf("median %.1f µs", t.MedianUS), Value: t.MedianUS},
			{Label: fmt.Sprintf("99th percentile %.1f µs", t.P99US), Value: t.P99US},
		},
	})
}
