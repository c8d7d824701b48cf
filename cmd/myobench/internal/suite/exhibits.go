package suite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/reports"
)

// scores returns every score, grouped by config in the order in which they first appear.
func (o *Outcome) scores() [][]Score {
	return seq.GroupBy(slices.Concat(seq.Map(o.Rows, func(r Row) []Score { return r.Scores })...), func(s Score) string { return s.Config })
}

func (r Row) title() string {
	if slices.ContainsFunc(r.Scores, func(s Score) bool { return s.Data.Synthetic }) && !strings.Contains(r.Name, "synthetic") {
		return r.Name + " (synthetic)"
	}
	return r.Name
}

// describe joins the different answers that the scores which ran give to a question.
func describe(scores []Score, question func(Score) string) string {
	answers := seq.Map(seq.Filter(scores, func(s Score) bool { return s.Result != nil }), question)
	return strings.Join(seq.Map(seq.GroupBy(answers, func(a string) string { return a }), func(same []string) string { return same[0] }), " or ")
}

// measure names the figure in a word or two, so that the table fits a terminal.
func (s Score) measure() string {
	switch {
	case !s.Balanced:
		return s.Result.Unit + "s"
	case s.Result.Unit == "window":
		return "balanced"
	}
	return "balanced " + s.Result.Unit + "s"
}

// baseline is what a single answer would score by the measure in the table.
func (s Score) baseline() float64 {
	if tested := seq.Filter(s.Result.PerClass, func(c experiments.ClassScore) bool { return c.Support > 0 }); s.Balanced {
		return 1 / float64(len(tested))
	}
	return cmp.Or(s.Result.Baseline, &experiments.Baseline{}).Accuracy
}

func points(rate float64) string { return fmt.Sprintf("%.1f", 100*rate) }

func (s Score) entry() experiments.Entry {
	switch {
	case s.Result == nil:
		return experiments.Entry{Text: "cannot run"}
	case s.Result.Leaks:
		return experiments.Entry{Text: points(s.Accuracy) + " (leaks)", Number: true}
	case s.Cells > 1:
		return experiments.Entry{Text: fmt.Sprintf("%s (best of %d)", points(s.Accuracy), s.Cells), Number: true}
	}
	return experiments.Entry{Text: points(s.Accuracy), Number: true}
}

// Table has a row for each set and a column for each config.
func (o *Outcome) Table() experiments.Table {
	t := experiments.Table{Name: exhibitName, Title: o.title(), Note: o.note()}
	labels := seq.Map(o.scores(), func(own []Score) string { return own[0].Config })
	t.Header = slices.Concat([]string{"set", "protocol", "scored", "base"}, labels)
	anyPublished := slices.ContainsFunc(o.Rows, func(r Row) bool { return r.Published != nil })
	if anyPublished {
		t.Header = append(t.Header, "published")
	}
	t.Header = append(t.Header, "worst subject")
	for _, r := range o.Rows {
		first := r.Scores[max(0, slices.IndexFunc(r.Scores, func(s Score) bool { return s.Result != nil })):][:1]
		row := make([]experiments.Entry, len(t.Header))
		copy(row, []experiments.Entry{
			{Text: r.title()},
			{Text: describe(r.Scores, func(s Score) string { return s.Result.Protocol })},
			{Text: describe(r.Scores, Score.measure)},
			{Text: describe(first, func(s Score) string { return points(s.baseline()) }), Number: true},
		})
		for _, s := range r.Scores {
			row[4+slices.Index(labels, s.Config)] = s.entry()
		}
		if r.Published != nil {
			row[len(row)-2] = experiments.Entry{Text: fmt.Sprintf("%.4g", 100*r.Published.Accuracy), Number: true}
		}
		row[len(row)-1] = r.worst(labels)
		t.Rows = append(t.Rows, row)
		if slices.ContainsFunc(r.Scores, Score.hasActivity) {
			t.Rows = append(t.Rows, r.activityRow(labels, len(row)))
		}
	}
	return t
}

func (s Score) hasActivity() bool { return s.Result != nil && s.Result.Ignored != nil }

// activityRow stands under a set's accuracies, and gives what its ignored class gave.
func (r Row) activityRow(labels []string, width int) []experiments.Entry {
	row := make([]experiments.Entry, width)
	row[0].Text = r.title()
	var worst []string
	for i, label := range labels {
		for _, s := range seq.Filter(r.Scores, func(s Score) bool { return s.Config == label && s.hasActivity() }) {
			ignored := s.Result.Ignored
			measure, format := "false/min", func(rate float64) string { return fmt.Sprintf("%.2f", rate) }
			if ignored.FalseShare != nil {
				measure, format = "false", points
			}
			if !strings.Contains(" "+row[2].Text+" ", " "+measure+" ") {
				row[2].Text = strings.TrimPrefix(row[2].Text+" or "+measure, " or ")
			}
			row[1].Text, row[4+i] = s.Result.Protocol, experiments.Entry{Text: format(ignored.Rate()), Number: true}
			if len(ignored.PerSubject) > 1 {
				worst = append(worst, format(ignored.Worst().Rate()))
			}
		}
	}
	row[width-1] = experiments.Entry{Text: strings.Join(worst, " / "), Number: true}
	return row
}

func (r Row) activeSubjects() string {
	return describe(seq.Filter(r.Scores, Score.hasActivity), func(s Score) string {
		return phrase.Count(len(s.Result.Ignored.PerSubject), "subject")
	})
}

// worst lists the score of each config's worst subject, in the order of labels.
func (r Row) worst(labels []string) experiments.Entry {
	var figures []string
	for _, label := range labels {
		for _, s := range r.Scores {
			if s.Config == label && s.Worst != nil {
				figures = append(figures, points(*s.Worst))
			}
		}
	}
	return experiments.Entry{Text: strings.Join(figures, " / "), Number: true}
}

// note says what each set tests, and what each config used of the tested session.
func (o *Outcome) note() string {
	var sentences []string
	for _, r := range o.Rows {
		tested := describe(r.Scores, func(s Score) string { return phrase.Count(len(s.Result.PerSubject), "subject") + " tested" })
		facts := seq.Filter([]string{r.Note, describe(r.Scores, Score.selection), tested}, func(fact string) bool {
			return fact != ""
		})
		if facts != nil {
			sentences = append(sentences, r.Name+": "+strings.Join(facts, "; ")+".")
		}
		if slices.ContainsFunc(r.Scores, Score.hasActivity) {
			sentences = append(sentences, "Its second row has what the ordinary activity of "+r.activeSubjects()+
				" gave: false commands a minute, or the share of windows taken for a gesture.")
		}
		if r.Published != nil {
			sentences = append(sentences, "Published for "+r.Name+": "+r.Published.Source+".")
		}
	}
	sentences = append(sentences, o.uses(), "Balanced weighs the classes equally. Base is the score of always giving one answer.",
		"The worst subject is given for each config in turn.")
	if len(o.Absent) > 0 {
		sentences = append(sentences, "Not found: "+strings.Join(o.Absent, ", ")+".")
	}
	return strings.Join(sentences, " ")
}

func (o *Outcome) title() string {
	if o.Model != "" {
		return "Accuracy (%) by data set and config, each with the model " + o.Model
	}
	return "Accuracy (%) by data set and config"
}

func (o *Outcome) uses() string {
	uses := seq.Map(o.scores(), func(own []Score) string {
		return own[0].Config + ", " + cmp.Or(describe(own, func(s Score) string { return s.Result.Uses }), "nothing")
	})
	return "Used of the tested session: " + strings.Join(uses, "; ") + "."
}

// figure has the sets along X, and one series for each config.
func (o *Outcome) figure() experiments.Figure {
	f := experiments.Figure{Name: exhibitName, Title: o.title(), Kind: experiments.Stems, YLabel: "accuracy (%)"}
	var measures []string
	published := experiments.Series{Name: "published"}
	f.Series = seq.Map(o.scores(), func(own []Score) experiments.Series { return experiments.Series{Name: own[0].Config} })
	for x, r := range o.Rows {
		ran := seq.Filter(r.Scores, func(s Score) bool { return s.Result != nil })
		marks := len(ran)
		if r.Published != nil {
			marks++
		}
		add := func(series *experiments.Series, place int, accuracy float64) {
			offset := (float64(place) - float64(marks-1)/2) * min(0.2, 0.7/float64(marks))
			series.X, series.Y = append(series.X, float64(x)+offset), append(series.Y, 100*accuracy)
		}
		for place, s := range ran {
			add(&f.Series[slices.IndexFunc(f.Series, func(series experiments.Series) bool { return series.Name == s.Config })], place, s.Accuracy)
		}
		if r.Published != nil {
			add(&published, len(ran), float64(r.Published.Accuracy))
		}
		if len(ran) > 0 {
			measures = append(measures, r.Name+" by "+describe(ran, Score.method))
		}
	}
	if published.X != nil {
		f.Series = append(f.Series, published)
	}
	f.Note = "Protocols: " + strings.Join(measures, "; ") + ". " + o.uses()
	return f
}

// selection says which trials and channels were used, or is empty if no selector or study chose them.
func (s Score) selection() string {
	if s.Data.Where == "" {
		return s.Result.Study()
	}
	return strings.TrimSuffix("where "+s.Data.Where+", "+s.Result.Study(), ", ")
}

// method names the protocol and the measure.
func (s Score) method() string {
	if s.Result.Leaks {
		return s.Result.Protocol + " (" + s.measure() + "; leaks)"
	}
	return s.Result.Protocol + " (" + s.measure() + ")"
}

// Checks has one check for each score, which fails below its threshold, and one for each absent set, which fails if all are required.
func (o *Outcome) Checks(requireAll bool) (checks []reports.Check) {
	for _, r := range o.Rows {
		for _, s := range r.Scores {
			check := reports.Check{Name: s.Config + " on " + r.Name}
			switch {
			case s.Result == nil && (s.MinAccuracy > 0 || requireAll):
				check.Failure = "it cannot run: " + s.Reason
			case s.Result == nil:
				check.Skipped = s.Reason
			case s.Accuracy < s.MinAccuracy:
				check.Failure = fmt.Sprintf("%.2f%% is below min-accuracy %.2f%%", 100*s.Accuracy, 100*s.MinAccuracy)
			}
			checks = append(checks, check)
		}
	}
	for _, name := range o.Absent {
		check := reports.Check{Name: name, Skipped: "its recordings were not found"}
		if requireAll {
			check.Failure, check.Skipped = check.Skipped, ""
		}
		checks = append(checks, check)
	}
	return checks
}

// Warnings lists, once for each set, what its runs warned of, and why any could not run.
func (o *Outcome) Warnings() (warnings []string) {
	for _, r := range o.Rows {
		for _, s := range r.Scores {
			own := s.Warnings
			if s.Result == nil {
				own = append(slices.Clip(own), s.Config+" cannot run: "+s.Reason)
			}
			for _, text := range own {
				if text = r.Name + ": " + text; !slices.Contains(warnings, text) {
					warnings = append(warnings, text)
				}
			}
		}
	}
	return warnings
}
