package reports

import (
	"fmt"
	"slices"
	"strconv"

	"myobench/experiments"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/pipeline"
)

func ignoredOf(c *experiments.Result) *experiments.Ignored       { return c.Ignored }
func confidenceOf(c *experiments.Result) *experiments.Confidence { return c.Confidence }

// falseText gives false commands a minute, or the share of windows that were taken for a gesture.
func falseText(s experiments.FalseScore) string {
	if s.FalseShare != nil {
		return percent(*s.FalseShare)
	}
	return fmt.Sprintf("%.2f a minute", s.Rate())
}

var ignoredColumn = column{"false in activity", true, optional("", ignoredOf, func(i *experiments.Ignored) string {
	return falseText(i.FalseScore)
}).value}

func exactIfSet(value *float64) string {
	if value == nil {
		return ""
	}
	return exact(*value)
}

// dailyFields have a column only where some cell has a value.
var dailyFields = []field{
	optional("wake", eventsOf, func(e *experiments.Events) string { return e.Wake }),
	optional("ignored_class", ignoredOf, func(i *experiments.Ignored) string { return i.Class }),
	optional("ignored_false_per_minute", ignoredOf, func(i *experiments.Ignored) string {
		return exactIfSet(i.FalsePerMinute)
	}),
	optional("ignored_false_share", ignoredOf, func(i *experiments.Ignored) string { return exactIfSet(i.FalseShare) }),
	optional("ignored_worst", ignoredOf, func(i *experiments.Ignored) string { return exact(i.Worst().Rate()) }),
	optional("calibration_error", confidenceOf, func(c *experiments.Confidence) string { return exact(c.Error) }),
}

// dailyFacts tell of the ignored class, the wake gesture and the confidence.
func dailyFacts(cell *experiments.Result) (facts []fact) {
	if cell.Ignored != nil {
		facts = append(facts, fact{"Activity", ignoredText(cell.Ignored)})
	}
	if e := cell.Events; e != nil && e.Wake != "" {
		facts = append(facts, fact{"Wake", fmt.Sprintf("%s lets the next gesture through within %v; "+
			"each tested gesture was spliced after a tested trial of it", e.Wake, pipeline.WakeTime)})
	}
	if c := cell.Confidence; c != nil {
		facts = append(facts, fact{"Confidence", fmt.Sprintf("%s; off from the accuracy by %s points on average "+
			"(expected calibration error)", confidenceKind(c), strconv.FormatFloat(100*c.Error, 'f', 1, 64))})
	}
	return facts
}

func confidenceKind(c *experiments.Confidence) string {
	if c.Calibrated {
		return "calibrated on the training part"
	}
	return "as the model gives it"
}

func ignoredText(i *experiments.Ignored) string {
	text := fmt.Sprintf("%.2f false commands a minute", i.Rate())
	if i.FalseShare != nil {
		text = percent(*i.FalseShare) + " of the windows taken for a gesture"
	}
	text += fmt.Sprintf(", in %.1f minutes of class %s", i.Minutes, i.Class)
	if !i.Trained {
		text += ", which training lacked"
	}
	if len(i.PerSubject) > 1 {
		text += fmt.Sprintf("; a mean over %s, of whom the worst is %s with %s",
			phrase.Count(len(i.PerSubject), "subject"), i.Worst().Subject, falseText(i.Worst().FalseScore))
	}
	return text
}

// ignoredCSV has what the ignored class gave for each cell and subject. There is no file if it was not tested.
func (s *study) ignoredCSV() []file {
	tested := seq.Filter(s.listed, func(c *experiments.Result) bool { return c.Ignored != nil })
	if tested == nil {
		return nil
	}
	out := s.newSheet("subject", "class", "minutes", "windows", "false", "false_per_minute", "false_share")
	for _, cell := range tested {
		for _, p := range cell.Ignored.PerSubject {
			windows := ""
			if p.Windows > 0 {
				windows = strconv.Itoa(p.Windows)
			}
			out.add(s.key(cell.Cell, strconv.FormatBool(cell.Leaks)), p.Subject, cell.Ignored.Class, exact(p.Minutes),
				windows, strconv.Itoa(p.False), exactIfSet(p.FalsePerMinute), exactIfSet(p.FalseShare))
		}
	}
	return []file{{"tables/ignored.csv", out.bytes()}}
}

// confidenceFigures draws how well the best cell's confidence is calibrated, and what a threshold on it trades.
func (s *study) confidenceFigures() []experiments.Figure {
	if s.best == nil || s.best.Confidence == nil {
		return nil
	}
	c := s.best.Confidence
	note := fmt.Sprintf("Protocol: %s. The best pipeline before post-processing, with all subjects together; "+
		"its confidence is %s.", s.best.Design(), confidenceKind(c))
	figures := []experiments.Figure{reliabilityFigure(c, note)}
	if len(c.Curve) > 0 {
		figures = append(figures, tradeFigure(s.best, note))
	}
	return figures
}

func reliabilityFigure(c *experiments.Confidence, note string) experiments.Figure {
	const leastDecisions = 10
	bins := seq.Filter(c.Bins, func(b results.ConfidenceBin) bool { return b.Decisions >= leastDecisions })
	if bins == nil {
		bins = c.Bins
	}
	return experiments.Figure{
		Name: "best-confidence", Title: "Accuracy against confidence", Kind: experiments.Lines,
		Note: fmt.Sprintf("%s Points are tenths of the range. The expected calibration error is %.1f points.",
			note, 100*c.Error),
		XLabel: "mean confidence (%)", YLabel: "decisions that are right (%)",
		Series: []experiments.Series{{
			Name: "measured",
			X:    seq.Map(bins, func(b results.ConfidenceBin) float64 { return 100 * b.Confidence }),
			Y:    seq.Map(bins, func(b results.ConfidenceBin) float64 { return 100 * b.Accuracy }),
		}, {Name: "ideal", X: []float64{0, 100}, Y: []float64{0, 100}}},
	}
}

func tradeFigure(cell *experiments.Result, note string) experiments.Figure {
	c := cell.Confidence
	figure := experiments.Figure{
		Name: "best-threshold", Title: "What a threshold on the confidence trades", Kind: experiments.Lines,
		Note:   note + " Each point is a threshold, as --post reject:below= sets it.",
		XLabel: "gesture trials without exactly their command (%)", YLabel: "false commands a minute in " + c.FalseIn,
	}
	scale := 1.0
	if cell.Events == nil {
		scale = 100
		figure.XLabel = "windows of gestures that are wrong or rejected (%)"
		figure.YLabel = "windows of " + c.FalseIn + " taken for a gesture (%)"
	}
	curve := experiments.Series{
		X: seq.Map(c.Curve, func(p results.ThresholdPoint) float64 { return 100 * p.Missed }),
		Y: seq.Map(c.Curve, func(p results.ThresholdPoint) float64 { return scale * p.False }),
	}
	figure.Series = []experiments.Series{curve}
	for i, p := range c.Curve {
		if slices.Contains([]float64{0.5, 0.8, 0.95}, p.Threshold) {
			mark := experiments.Mark{Label: "reject below " + exact(p.Threshold), Value: curve.X[i]}
			figure.Marks = append(figure.Marks, mark)
		}
	}
	return figure
}
