package names

import (
	"maps"
	"slices"

	"myobench/internal/seq"
)

// families divides the files by how they are read: in full; without a class, which a calibration or a processed copy
// does not get; and by their folders alone.
func (r *reader) families(given reading) []family {
	withoutClass, byFolders := maps.Clone(given), maps.Clone(given)
	delete(withoutClass, class)
	maps.DeleteFunc(byFolders, func(_ string, s span) bool { return !r.inFolder(r.fields[s.last]) })
	families := []family{{reading: given}, {reading: withoutClass}, {reading: byFolders, stray: true}}
	unfit := r.unfit(given)
	for file := range r.paths {
		switch {
		case r.stray[file]:
			families[2].files = append(families[2].files, file)
		case unfit[file]:
			families[1].files = append(families[1].files, file)
		default:
			families[0].files = append(families[0].files, file)
		}
	}
	return seq.Filter(families, func(f family) bool { return f.files != nil })
}

// unfit marks the files whose class would be no gesture, and those that their names show to be computed from others.
func (r *reader) unfit(given reading) []bool {
	unfit := make([]bool, len(r.paths))
	classes, hasClass := given[class]
	for _, f := range r.fields {
		if !hasClass || f.kind != words {
			continue
		}
		bad := seq.Map(f.tokens, func(value row) bool {
			noGesture := classes == span{f.place, f.place} && onlyFillers(value)
			return noGesture || anyHas(value, derived) || len(value) == 1 && anyHas(value, motion)
		})
		isBad := func(value int32) bool { return value >= 0 && bad[value] }
		if !slices.Contains(bad, true) || !slices.ContainsFunc(f.of, func(value int32) bool { return !isBad(value) }) {
			continue
		}
		for file, value := range f.of {
			unfit[file] = unfit[file] || isBad(value)
		}
	}
	if !slices.Contains(unfit, false) { // Each is computed in some way, and so none is a copy.
		clear(unfit)
	}
	return unfit
}

// classless lists the files that get no class, where others get one.
func (r *reader) classless(families []family) (paths []string) {
	s, classed := families[0].reading[class]
	for _, f := range families {
		_, has := f.reading[class]
		for _, file := range f.files {
			if classed && (!has || r.text(s, file) == "") {
				paths = append(paths, r.paths[file])
			}
		}
	}
	return paths
}

// isUntidy reports whether a reading has signs of a wrong alignment: files without the person that the others have,
// people or classes that may be one another, or classes that hold people or numbers.
func (r *reader) isUntidy(families []family) bool {
	people, named := families[0].reading[subject]
	for _, f := range families {
		_, has := f.reading[subject]
		if named && (!has || slices.ContainsFunc(f.files, func(file int) bool { return r.text(people, file) == "" })) {
			return true
		}
	}
	if people := r.holders[subject]; people != nil && people.kind == words && people.overlaps() {
		return true
	}
	classes := r.holders[class]
	if classes == nil || r.Labelled || classes.kind != words {
		return false
	}
	return classes.overlaps() || slices.ContainsFunc(classes.tokens, func(value row) bool {
		mixed := anyHas(value, givenName) || slices.ContainsFunc(value, func(t token) bool { return t.kind != words })
		return mixed && len(value) > 1 && !onlyFillers(value) && firstRole(rolesOf(value, nil)) != class
	})
}

// overlaps reports whether one value is another in a different spelling, or with one more word that is no gesture.
func (f *field) overlaps() bool {
	known := distinctParts(f.tokens, func(value row) row { return value })
	return len(known) < len(f.tokens) || slices.ContainsFunc(f.tokens, func(value row) bool {
		last := len(value) - 1
		if last == 0 || onlyFillers(value) {
			return false
		}
		return known[value[:last].text()] && !anyHas(value[last:], gesture) ||
			known[value[1:].text()] && !anyHas(value[:1], gesture)
	})
}
