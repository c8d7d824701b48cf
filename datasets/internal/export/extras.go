package export

import (
	"math"
	"slices"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
)

// numericExtras tells which of the other columns hold a number in every frame of all the recordings.
func numericExtras(all []*recording.Recording) map[string]bool {
	count, numeric := map[string]int{}, map[string]bool{}
	for _, r := range all {
		for _, extra := range r.Original.Extras {
			if extra.Number != nil && !hasHoles(extra, r.Frames()) {
				count[extra.Name]++
			}
			numeric[extra.Name] = count[extra.Name] == len(all)
		}
	}
	return numeric
}

func hasHoles(column table.Column, frames int) bool {
	for frame := range frames {
		if math.IsNaN(column.Number(frame)) {
			return true
		}
	}
	return false
}

// extraColumns returns a recording's other columns. Those that are not numeric become text, which may be empty.
func extraColumns(r *recording.Recording, names []string, numeric map[string]bool) []table.Column {
	list := make([]table.Column, len(names))
	for i, name := range names {
		list[i].Name = name
		if own := slices.IndexFunc(r.Original.Extras, func(c table.Column) bool { return c.Name == name }); own >= 0 {
			list[i] = r.Original.Extras[own]
		}
		if list[i].Number != nil && !numeric[name] {
			list[i] = asText(list[i], r.Frames())
		}
	}
	return list
}

func asText(column table.Column, frames int) table.Column {
	text := table.Column{Name: column.Name}
	for frame := range frames {
		text.Text.Set(frame, array.Cell{Number: column.Number(frame)}.String())
	}
	return text
}
