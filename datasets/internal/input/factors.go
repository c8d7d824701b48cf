package input

import (
	"fmt"
	"regexp"
	"slices"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// maxLevels is the most levels that a column may have and be named as a factor.
const maxLevels = 1000

// resavedWhole matches a whole number that a spreadsheet or pandas has saved as a fraction.
var resavedWhole = regexp.MustCompile(`^(-?\d+)[.,]0+$`)

// plainLevel writes 2.0 as 2, and leaves any other level as it is.
func plainLevel(level string) string { return resavedWhole.ReplaceAllString(level, "$1") }

// factorColumns returns the level in every row for each factor that is a column, unless --pattern overrules it.
func (in *Input) factorColumns(f *Sheet) ([]table.Column, error) {
	var list []table.Column
	for _, factor := range f.Columns.Factors {
		if in.Matched.Factors.Level(factor.Name) != "" {
			continue
		}
		levels := f.Rows.Text[slices.Index(f.plan.Text, factor.Column)]
		if factor.Own {
			levels = levels.Map(plainLevel)
		} else {
			levels = levels.Map(f.plainName).Map(f.plainDecimal)
			if countValues(levels) > maxLevels {
				return nil, fmt.Errorf("%s: %s has more than %d values, and a factor has a few levels: leave it out",
					columns.FactorFlag, columns.Placed(f.Table.Names(), factor.Column), maxLevels)
			}
		}
		list = append(list, table.Column{Name: factor.Name, Text: levels})
	}
	return list, nil
}

func countValues(runs table.Runs) int {
	seen := map[string]bool{}
	for _, run := range runs {
		seen[run.Value] = true
	}
	return len(seen)
}

// addFactor gives a recording the level of a factor in each of its frames.
// A trial has one level, and so is cut where that changes.
func (in *Input) addFactor(r *recording.Recording, name string, levels table.Runs) {
	if len(levels) == 0 {
		return
	}
	if len(levels) == 1 && levels[0].Row == 0 {
		r.Factors = r.Factors.With(name, levels[0].Value)
		return
	}
	r.Factors = r.Factors.With(name, "")
	r.Varying = append(r.Varying, table.Column{Name: name, Text: levels})
	before := len(r.Trials)
	r.Trials = splitTrials(r.Trials, seq.Map(levels, func(run table.Run) int { return run.Row }))
	if len(r.Trials) > before {
		in.remarkOnce(fmt.Sprintf("the factor %s changes inside a trial, which is cut in two there", name))
	}
}
