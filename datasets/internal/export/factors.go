package export

import (
	"slices"

	"myobench/datasets/internal/factor"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
)

// factorNames lists, in order, the further factors that any of the recordings has.
func factorNames(all []*recording.Recording) (names []string) {
	for _, r := range all {
		for name := range r.Factors.All() {
			names = append(names, name)
		}
		for _, varying := range r.Varying {
			names = append(names, varying.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func factorColumns(r *recording.Recording, names []string) []table.Column {
	list := make([]table.Column, len(names))
	for i, name := range names {
		list[i] = table.Column{Name: factor.Prefix + name, Verbatim: true}
		list[i].Text.Set(0, r.Factors.Level(name))
		if varying := slices.IndexFunc(r.Varying, func(c table.Column) bool { return c.Name == name }); varying >= 0 {
			list[i].Text = r.Varying[varying].Text
		}
	}
	return list
}
