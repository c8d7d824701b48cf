// Package grid lays out the cells of a sweep from the table of axes, and says which of them can share work.
package grid

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/internal/axis"
	"myobench/internal/catalog"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/pipeline"
)

const maxCells = 100_000

var errTooManyCells = usage.Errorf("the grid has more than %d cells: shorten a list or widen a step", maxCells)

// Axes holds the alternatives on each axis as typed, by flag. One that is missing has its default.
type Axes map[string]string

// Cells lists the grid, the last axis changing fastest. Cells that mean the same appear once.
// base holds what all cells share: the plugins of their stages, and the settings of their split.
func (a Axes) Cells(base Cell) (cells []Cell, err error) {
	for _, item := range study.List(cmp.Or(a["model"], "lda")) {
		name := BlockName(item)
		if strings.Trim(name, "0123456789.") == "" || strings.Contains(name, "=") {
			return nil, usage.Errorf("--model: %q is not a model: commas separate models, as in svm:c=1,svm:c=10:kernel=linear; svm:c=1/10 tunes c", item)
		}
	}
	points, err := a.cross(base)
	if err != nil {
		return nil, err
	}
	seen := map[results.Cell]bool{}
	for _, point := range points {
		c, err := resolve(point)
		if err != nil {
			return nil, err
		}
		meaning := c.Cell
		meaning.Model = meaningOf(c)
		if !seen[meaning] {
			seen[meaning] = true
			cells = append(cells, c)
		}
	}
	return cells, nil
}

// cross returns every combination of the alternatives, as they were typed.
func (a Axes) cross(base Cell) ([]Cell, error) {
	points := []Cell{base}
	for _, each := range axis.All {
		values, err := alternatives(each, cmp.Or(a[each.Flag], each.Default))
		if err != nil {
			return nil, usage.Errorf("--%s: %w", each.Flag, err)
		}
		if len(points)*len(values) > maxCells {
			return nil, errTooManyCells
		}
		wider := make([]Cell, 0, len(points)*len(values))
		for _, point := range points {
			for _, value := range values {
				each.Set(&point.Cell, &point.Stages, value)
				wider = append(wider, point)
			}
		}
		points = wider
	}
	return points, nil
}

func alternatives(a axis.Axis, text string) ([]any, error) {
	if a.Duration {
		return durations(text, a.Zero)
	}
	var values []any
	for _, item := range study.List(text) {
		items := []string{item}
		if a.Flag == "features" {
			var err error
			if items, err = pipeline.ExpandFeatures(item); err != nil {
				return nil, err
			}
		}
		values = append(values, seq.Map(items, func(item string) any { return item })...)
	}
	return values, nil
}

// resolve checks the names of a combination, and gives them their canonical spelling.
func resolve(c Cell) (_ Cell, err error) {
	if c.Stages.Window == 0 {
		c.Stages.Stride = 0
	}
	if c.Stages, err = c.Stages.Resolve(); err != nil {
		return c, err
	}
	if c.Split, err = c.Split.Under(c.Protocol); err != nil {
		return c, err
	}
	if err := resolveStudy(&c); err != nil {
		return c, err
	}
	return c.With(c.Stages, c.Split), nil
}

// meaningOf is equal for two spellings of one model. A list of values to tune keeps its spelling in results, as in
// svm:c=1.0/10.
func meaningOf(c Cell) string {
	return fmt.Sprint(seq.Map(catalog.Combinations(c.Model, maxCells), func(text string) string {
		spec, _ := c.Stages.Plugins.Parse(text) // The whole has been resolved.
		return spec.String()
	}))
}

// Ignored warns of the stages that were asked for and that a model of cells does without.
func (a Axes) Ignored(cells []Cell) (warnings []string) {
	at := slices.IndexFunc(cells, func(c Cell) bool { return c.Shape().Sequences })
	for _, flag := range []string{"adapt", "reduce"} {
		if at >= 0 && slices.ContainsFunc(study.List(a[flag]), func(item string) bool { return !strings.EqualFold(item, "none") }) {
			warnings = append(warnings, fmt.Sprintf("%s compares the signal itself, so it runs without --%s %s", BlockName(cells[at].Model), flag, a[flag]))
		}
	}
	return warnings
}

// durations expands a list of durations and FROM:TO:STEP ranges. The word zero, unless empty, stands for 0.
func durations(text, zero string) ([]any, error) {
	var values []any
	for _, item := range study.List(text) {
		if item == zero && zero != "" {
			values = append(values, time.Duration(0))
			continue
		}
		var bounds []time.Duration
		for part := range strings.SplitSeq(item, ":") {
			d, err := usage.ParseDuration(part)
			if err != nil {
				return nil, err
			}
			if d == 0 {
				return nil, fmt.Errorf("%s is no time at all: type a duration such as 50ms", part)
			}
			bounds = append(bounds, d)
		}
		if len(bounds) == 1 {
			values = append(values, bounds[0])
			continue
		}
		if len(bounds) != 3 || bounds[1] < bounds[0] {
			return nil, fmt.Errorf("%s is not a range: type FROM:TO:STEP, rising, such as 100ms:500ms:50ms", item)
		}
		steps := (bounds[1] - bounds[0]) / bounds[2]
		if steps >= time.Duration(maxCells-len(values)) {
			return nil, errTooManyCells
		}
		for step := range steps + 1 {
			values = append(values, bounds[0]+step*bounds[2])
		}
	}
	return values, nil
}
