package reports

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// points formats a fraction as a percentage without its sign.
func points(fraction float64) string { return fmt.Sprintf("%.1f", 100*fraction) }

func percent(fraction float64) string { return points(fraction) + "%" }

func withInterval(fraction float64, interval *experiments.Interval) string {
	if interval == nil {
		return percent(fraction)
	}
	return fmt.Sprintf("%s (95%% interval %s to %s)", percent(fraction), points(interval.Low), points(interval.High))
}

func intervalText(interval *experiments.Interval) string {
	if interval == nil {
		return ""
	}
	return points(interval.Low) + " to " + points(interval.High)
}

func (s *study) dataDetails() string {
	d := s.Data
	return fmt.Sprintf("%s; %s, %s, %s, %s at %g Hz", d.Caption(), phrase.Count(d.Subjects, "subject"),
		phrase.Count(d.Recordings, "recording"), phrase.Count(d.Trials, "trial"), phrase.Count(d.Channels, "channel"), d.RateHz)
}

func protocolName(cell *experiments.Result) string {
	if cell.Leaks {
		return cell.Protocol + " (leaks)"
	}
	return cell.Protocol
}

// source is the caption that goes with any figure taken from the given cells.
func (s *study) source(cells ...*experiments.Result) string {
	note := "Data: " + s.Data.Caption() + "."
	if len(cells) > 0 {
		note += " Protocol: " + strings.Join(seq.Distinct(cells, protocolName), ", ") + "." + selections(cells)
	}
	if slices.ContainsFunc(cells, adapts) {
		note += " Used of the tested session: " + strings.Join(seq.Distinct(cells, uses), " or ") + "."
	}
	switch {
	case len(seq.Distinct(cells, byTrial)) > 1:
		note += " Some cells are scored by trial, and others by window."
	case slices.ContainsFunc(cells, byTrial):
		note += " Scored by trial."
	}
	return s.qualify(note)
}

// selections says in a sentence how cells vary the data, or is empty if they do not.
func selections(cells []*experiments.Result) string {
	var parts []string
	for _, a := range axis.All {
		values := seq.Distinct(cells, func(c *experiments.Result) string { return a.Of(&c.Cell) })
		switch {
		case !a.Study || !slices.ContainsFunc(values, a.Says):
		case len(values) > 1:
			parts = append(parts, fmt.Sprintf("%d values of %s", len(values), a.Flag))
		default:
			parts = append(parts, a.Phrase(values[0]))
		}
	}
	if parts == nil {
		return ""
	}
	return " Study: " + strings.Join(parts, "; ") + "."
}

func byTrial(cell *experiments.Result) bool { return cell.Unit == "trial" }

// qualify adds to a caption the warnings that hold for the whole run, if it leaves them out.
func (s *study) qualify(note string) string {
	if s.Data.Synthetic && !strings.Contains(note, "synthetic") {
		note += " This run's data is synthetic."
	}
	if len(s.ranked) > 0 && s.ranked[0].Leaks && !strings.Contains(note, "(leaks)") && !strings.Contains(note, ", which leaks") {
		note += " This run's split leaks."
	}
	if s.Shard != "" {
		note += " Partial results: shard " + s.Shard + "."
	}
	return strings.TrimSpace(note)
}

func uses(cell *experiments.Result) string { return cell.Uses }

func adapts(cell *experiments.Result) bool { return cell.Uses != "" && cell.Uses != "nothing" }

// fact is a labelled line of a summary.
type fact struct{ Label, Text string }

// opening says what was run, and for a reproduction what came of it.
func (s *study) opening() []fact {
	var facts []fact
	if h := s.Headline; h != nil {
		facts = append(facts, fact{"Headline", fmt.Sprintf("published %s, measured %s: %s", publishedPercent(h.Paper), percent(h.Measured), s.qualify(sentence(h.What)))})
	}
	if s.Paper != nil {
		facts = append(facts, fact{"Paper", s.Paper.Name + ": " + s.Paper.Citation})
	}
	facts = append(facts, fact{"Data", s.dataDetails()})
	if s.Shard != "" {
		facts = append(facts, fact{"Shard", s.Shard + ": partial results; myobench merge joins the shards"})
	}
	return facts
}

// publishedPercent keeps a second decimal if the paper printed one.
func publishedPercent(fraction float64) string {
	return strings.TrimSuffix(fmt.Sprintf("%.2f", 100*fraction), "0") + "%"
}

func sentence(text string) string { return strings.TrimSuffix(text, ".") + "." }

// answer says which cell won and how far to trust its accuracy.
func (s *study) answer() []fact {
	if s.best == nil {
		return []fact{{"Result", "no cell ran"}}
	}
	label := "Pipeline"
	if len(s.ranked) > 1 && s.ranked[1].TestedOn() == s.best.TestedOn() {
		label = "Best"
	}
	pipeline := describe(s.best.Cell, allAxes)
	if s.Balanced {
		pipeline += ", with a balanced accuracy of " + percent(s.best.BalancedAccuracy)
	}
	return slices.Concat([]fact{{label, pipeline}}, scoreFacts(s.best), s.nestedFacts())
}

func (s *study) nestedFacts() []fact {
	n := s.Nested
	if n == nil {
		return nil
	}
	return []fact{{"Nested", fmt.Sprintf("%s under protocol %s, without the optimism of picking the best cell. %s",
		withInterval(n.Accuracy, n.Interval), n.Protocol, n.Method)}}
}

// scoreFacts gives a cell's accuracy with all that qualifies it.
func scoreFacts(cell *experiments.Result) []fact {
	facts := []fact{{"Accuracy", withInterval(cell.Accuracy, cell.Interval) + " under protocol " + protocolName(cell)}}
	if byTrial(cell) {
		facts[0].Text += ", scored by trial"
	}
	if cell.ChosenOnTest {
		facts[0].Text += "; optimistic, since its channels are chosen on the test"
	}
	if cell.Sides != nil {
		facts = append(facts, fact{"Trained on", sideText(cell.Sides.Train)},
			fact{"Tested on", sideText(cell.Sides.Test)})
	}
	if cell.Baseline != nil {
		facts = append(facts, fact{"Baseline", baselineText(cell.Baseline)})
	}
	if len(cell.Audit) > 0 {
		facts = append(facts, fact{"Leak audit", auditText(cell.Audit)})
	}
	if cell.Uses != "" {
		facts = append(facts, fact{"Adaptation", "uses " + cell.Uses + " of the tested session"})
	}
	return facts
}

func sideText(side experiments.Side) string {
	text := phrase.Count(side.Trials, "trial") + " of " + phrase.Count(side.Subjects, "subject")
	for _, factor := range slices.Sorted(maps.Keys(side.Levels)) {
		text += "; " + factor + " " + phrase.List(side.Levels[factor], 12)
	}
	return text
}

func baselineText(b *experiments.Baseline) string {
	return fmt.Sprintf("always answering %s would score %s", b.Class, percent(b.Accuracy))
}

func auditText(audits []experiments.Audit) string {
	var parts []string
	for _, audit := range audits {
		if audit.Accuracy == nil {
			parts = append(parts, fmt.Sprintf("no score on held-out %s (%s)", audit.HeldOut, audit.Reason))
		} else {
			parts = append(parts, fmt.Sprintf("%s on held-out %s", percent(*audit.Accuracy), audit.HeldOut))
		}
	}
	return strings.Join(parts, "; ")
}

// detailFacts gives the rest of a cell's scores.
func (s *study) detailFacts(cell *experiments.Result) []fact {
	facts := append(s.view.facts(cell), dailyFacts(cell)...)
	if v := cell.VersusBest; v != nil {
		verdict := "worse"
		if v.Tied {
			verdict = "tied"
		}
		facts = append(facts, fact{"Versus best", fmt.Sprintf("%s: %s points (95%% interval %s to %s) over %s, corrected p = %.2g",
			verdict, points(v.Difference), points(v.Interval.Low), points(v.Interval.High), phrase.Count(v.Subjects, "subject"), v.P)})
	}
	if cell.Indices != nil {
		const text = "separability %.2f in training, repeatability %.2f from training to test"
		facts = append(facts, fact{"Indices", fmt.Sprintf(text, cell.Indices.Separability, cell.Indices.Repeatability)})
	}
	if t := cell.Training; t != nil {
		facts = append(facts, fact{"Training", percent(t.Accuracy) + " on the training data itself, which estimates nothing"})
	}
	if t := cell.Timing; t != nil {
		facts = append(facts, fact{"Time", fmt.Sprintf("median %.1f µs a decision, 99th percentile %.1f µs, over %s",
			t.MedianUS, t.P99US, phrase.Count(t.Decisions, "decision"))})
	}
	for _, note := range cell.Notes {
		facts = append(facts, fact{"Note", note})
	}
	return facts
}

// skippedLines gives one line for each reason why cells did not run, at most limit of them.
func (s *study) skippedLines(limit int) []string {
	groups := seq.GroupBy(s.Skipped, func(c experiments.Skipped) string { return c.Reason })
	var lines []string
	for i, group := range groups {
		if i == limit {
			return append(lines, phrase.Count(len(groups)-limit, "more reason")+" in results.csv")
		}
		cells := make([]*experiments.Result, len(group))
		for j, skipped := range group {
			cells[j] = &experiments.Result{Cell: skipped.Cell}
		}
		_, shared := splitAxes(allAxes, cells)
		which := strings.Join(seq.Distinct(cells, protocolName), ", ")
		if settings := describe(group[0].Cell, shared); settings != "" {
			which = settings + ", protocol " + which
		}
		lines = append(lines, fmt.Sprintf("%s: %s (%s)", phrase.Count(len(group), "cell"), group[0].Reason, which))
	}
	return lines
}

// cautions are the run's warnings, after any that the results call for and the warnings do not give.
func (s *study) cautions() []string {
	const most = 12
	listed := s.Warnings[:min(len(s.Warnings), most)]
	var warnings []string
	add := func(applies bool, kind experiments.WarningKind, warning string) {
		if applies && !slices.Contains(s.WarningKinds, kind) {
			warnings = append(warnings, warning)
		}
	}
	add(s.Data.Synthetic, experiments.WarnSynthetic, "the data is synthetic, so these figures say nothing about real arms")
	add(slices.ContainsFunc(s.ranked, leaks), experiments.WarnLeak, "a split leaks: overlapping windows of one trial are in both training and test")
	add(s.Shard != "", experiments.WarnShard, "these results are partial: shard "+s.Shard)
	if len(s.Skipped) > 0 {
		warnings = append(warnings, phrase.Count(len(s.Skipped), "cell")+" could not run")
	}
	warnings = append(warnings, listed...)
	if more := len(s.Warnings) - most; more > 0 {
		warnings = append(warnings, fmt.Sprintf("%d more are in results.json", more))
	}
	return warnings
}
