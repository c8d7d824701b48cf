// Package names works out from the paths of a set's files which parts of them are the person, the session, the class,
// the repetition and further factors, and writes that as a pattern.
//
// The paths are cut into tokens (token.go, stamp.go), and those are aligned into fields (align.go, table.go). Keys and
// known words give the fields their roles (roles.go), and the shape of the grid gives the rest (guess.go).
package names

import (
	"maps"
	"slices"

	"myobench/datasets/internal/factor"
	"myobench/internal/seq"
)

// File is one recording, with what is known of it without a pattern.
type File struct {
	// Path is below the folder that was opened.
	Path string
	// Subject and Session are those that its content, or else its folders, give.
	Subject, Session string
	// Class is the label inside it, if it has one besides any that all files have.
	Class string
}

// Facts are what is known of the whole set.
type Facts struct {
	// Labelled says that the files have labels of their own, so that their names give none.
	Labelled bool
	// SubjectKnown says that the files state their subjects, and OnePerson that they all lie in one person's folder.
	SubjectKnown, OnePerson bool
}

// Result is how the names can be read.
type Result struct {
	// Pattern is the likeliest reading. It is empty if the names say nothing that a pattern could.
	Pattern string
	// Unchanged says that it gives each file the Subject and the Session that it has, and no class.
	Unchanged bool
	// Doubtful says that the names do not decide. Others are then the other readings, the likeliest first.
	Doubtful bool
	Others   []string
	// Classless lists the files that get no class although the others do.
	Classless []string
}

// Read takes time in proportion to the number of files. The result does not depend on their order if that is sorted.
func Read(files []File, facts Facts) Result {
	var labels []int32
	if classes, of := index(seq.Map(files, func(f File) string { return f.Class })); len(classes) > 1 {
		labels = of
	}
	r := newReader(newTable(seq.Map(files, func(f File) string { return f.Path })), facts, labels)
	r.read()
	first, unchanged := r.settle(files)
	result := Result{Unchanged: unchanged, Doubtful: r.doubts != nil}
	if len(first) > 0 {
		families := r.families(first)
		var exact bool
		result.Pattern, exact = r.render(families)
		if !exact && unchanged {
			result.Pattern = ""
		}
		result.Doubtful = result.Doubtful || !exact && !unchanged || r.isUntidy(families)
		result.Classless = r.classless(families)
	}
	const mostOthers = 3
	for _, d := range r.doubts[:min(len(r.doubts), mostOthers)] {
		other := r.instead(d)
		settled, _ := other.settle(nil)
		text, exact := other.render(other.families(settled))
		if exact && len(settled) > 0 && text != result.Pattern && !slices.Contains(result.Others, text) {
			result.Others = append(result.Others, text)
		}
	}
	return result
}

// settle finishes a reading. One that finds the people whom the files already have, and no class, leaves them the
// names and sessions that they have too: such a set needs nothing from its names but factors.
func (r *reader) settle(files []File) (settled reading, unchanged bool) {
	settled = maps.Clone(r.reading)
	hasClass := settled.has(class)
	if r.Labelled {
		delete(settled, class)
	}
	if files == nil || hasClass && !r.Labelled || !r.samePeople(settled, files) {
		return r.withSessions(settled, hasClass), false
	}
	subjects, found := r.spelling(files, func(f File) string { return f.Subject })
	if delete(settled, subject); subjects != nil {
		settled[subject] = *subjects
	}
	_, sessions := index(seq.Map(files, func(f File) string { return f.Session }))
	if hasClass && r.determines(sessions, r.holders[class].of) { // A gesture is no session.
		return settled, false
	}
	sittings, alsoFound := r.spelling(files, func(f File) string { return f.Session })
	if !found || !alsoFound {
		return nil, true
	}
	delete(settled, rep)
	holder := r.holders[session]
	if holder != nil && !r.inFolder(holder.field) && len(holder.roles()) > 1 && !r.equivalent(holder.of, sessions) {
		settled[holder.roles()[1]] = settled[session] // The whole file is the session, and its day a factor.
	}
	if delete(settled, session); sittings != nil {
		settled[session] = *sittings
	}
	maps.DeleteFunc(settled, func(role string, _ span) bool { return role == condition && r.holders[role].roles() == nil })
	return settled, true
}

func (r *reader) samePeople(given reading, files []File) bool {
	if r.SubjectKnown && r.holders[subject] == nil {
		return true
	}
	_, before := index(seq.Map(files, func(f File) string { return f.Subject }))
	people := make([]string, len(files))
	if s, named := given[subject]; named {
		for file := range files {
			people[file] = r.text(s, file)
		}
	}
	_, after := index(people)
	return r.equivalent(before, after)
}

// spelling finds the levels whose whole names are a value of each file. There are none if all have the same value.
func (t *table) spelling(files []File, value func(File) string) (s *span, found bool) {
	for i, first := range t.levels {
		for _, last := range t.levels[i:] {
			s = &span{first.first, last.last}
			differs := s.last < s.first // It has no fields.
			for file := 0; file < len(files) && !differs; file++ {
				differs = t.text(*s, file) != value(files[file])
			}
			if !differs {
				return s, true
			}
		}
	}
	return nil, !slices.ContainsFunc(files, func(f File) bool { return value(f) != value(files[0]) })
}

// withSessions gives sessions to a reading that has none. They are the folders of a factor if each file holds
// one gesture, and else the files.
func (r *reader) withSessions(given reading, hasClass bool) reading {
	for _, role := range slices.Sorted(maps.Keys(given)) {
		inFolder := r.inFolder(r.fields[given[role].last])
		if hasClass && !given.has(session) && inFolder && factor.BuiltIn(role) == "" && role != group {
			given[session] = given[role]
		}
	}
	if given.has(session) || hasClass {
		return given
	}
	people, named := given[subject]
	var rest []int
	for _, f := range r.fields {
		ofPerson := named && (f.place <= people.last || r.determines(r.fields[people.last].of, f.of))
		if f.kind != separator && len(f.values) > 1 && !ofPerson {
			rest = append(rest, f.place)
		}
	}
	if rest != nil {
		given[session] = span{rest[0], rest[len(rest)-1]}
		maps.DeleteFunc(given, func(role string, s span) bool { return role == condition && s == given[session] })
	}
	return given
}
