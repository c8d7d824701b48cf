package load

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"myobench/datasets/internal/factor"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/names"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/source"
	"myobench/internal/seq"
)

// SavedName is that of the file in which a folder keeps its reading options.
const SavedName = "myobench.yaml"

// setFactor tells the sets in one folder apart.
const setFactor = "set"

// part is the files that are read in one way.
type part struct {
	// folder is the start of their names, up to and with a slash, or "".
	folder  string
	entries []*source.Entry
	// saved holds the options of this folder and of those above it, the innermost first.
	saved []*source.Entry
}

// divide returns the sets in a part. Each folder in it is a set if they have options of their own, if they are
// different known sets, or if each has several people and its own way of naming them. Otherwise it is one set.
func divide(p part, byNames bool) (sets []part) {
	if i := slices.IndexFunc(p.entries, func(e *source.Entry) bool { return e.Name == p.folder+SavedName }); i >= 0 {
		p.saved, byNames = append([]*source.Entry{p.entries[i]}, p.saved...), false
		p.entries = slices.Delete(slices.Clone(p.entries), i, i+1)
	}
	children := seq.Map(seq.GroupBy(p.entries, p.childOf), func(entries []*source.Entry) part {
		return part{p.childOf(entries[0]), entries, p.saved}
	})
	folders := seq.Filter(children, func(child part) bool { return child.folder != p.folder && len(child.readable()) > 0 })
	hasOptions := slices.ContainsFunc(p.entries, func(e *source.Entry) bool { return path.Base(e.Name) == SavedName })
	if len(children) == 1 && len(folders) == 1 { // A zip often has one folder around all else.
		if inner := divide(folders[0], byNames); hasOptions || len(inner) > 1 {
			return inner
		}
	}
	if !hasOptions && !(len(folders) > 1 && (differInLayout(folders) || byNames && differInNames(folders))) {
		return []part{p}
	}
	for _, child := range children {
		if child.folder == p.folder {
			sets = append(sets, child)
		} else {
			sets = append(sets, divide(child, byNames)...)
		}
	}
	return sets
}

// childOf returns the folder directly in the part that holds a file, or the part's own. A zip counts as a folder.
func (p part) childOf(entry *source.Entry) string {
	name := entry.Name[len(p.folder):]
	if !strings.Contains(name, "/") && isZip(name) {
		return p.folder + Stem(name) + "/"
	}
	return p.folder + name[:strings.IndexByte(name, '/')+1]
}

func (p part) readable() []*source.Entry {
	return seq.Filter(p.entries, func(e *source.Entry) bool { return format.Known(e.Name) || format.Secondary(e.Name) })
}

// isKnownSet tells the layout of one set from that of a program, with which anyone may have recorded.
func isKnownSet(l *layout.Layout) bool { return l.Public || l.Numbered }

func differInLayout(folders []part) bool {
	const mostFolders, filesTried = 64, 8
	known := map[*layout.Layout]bool{}
	for _, folder := range folders[:min(len(folders), mostFolders)] {
		files, layouts := folder.readable(), layout.Possible(folder.entries)
		for i := 0; i < len(files); i += 1 + len(files)/filesTried {
			l := layout.Recognise(&input.Input{Name: files[i].Name, Entries: files[i : i+1]}, layouts)
			if isKnownSet(l) {
				known[l] = true
			}
		}
	}
	return len(known) > 1 && slices.ContainsFunc(slices.Collect(maps.Keys(known)), func(l *layout.Layout) bool { return l.Public })
}

func differInNames(folders []part) bool {
	schemes := map[string]bool{}
	for _, folder := range folders {
		paths := seq.Map(folder.readable(), func(e *source.Entry) string { return e.Name[len(folder.folder):] })
		scheme := names.Scheme(path.Base(folder.folder), paths)
		if scheme == "" || schemes[scheme] {
			return false
		}
		schemes[scheme] = true
	}
	return true
}

// named is a set that was read from a folder of several.
type named struct {
	*Set
	name string
}

// combine makes one set of several. Their people stay apart, and their classes are matched by name.
func combine(sets []named) (*Set, error) {
	all, first := &Set{Layout: sets[0].Layout, Rate: sets[0].Rate, Channels: sets[0].Channels}, sets[0]
	spellings := map[string]string{}
	var numbered []string
	for _, s := range sets {
		if s.Channels != all.Channels || differsInRate(&recording.Recording{Rate: s.Rate, Channels: 1, Samples: s.Recordings[0].Samples}, all.Rate) {
			return nil, fmt.Errorf("the set %s has %d channels at %g Hz, and %s has %d at %g Hz: give the path of one, "+
				"or give each a %s whose emg-columns and rate agree", first.name, all.Channels, all.Rate, s.name, s.Channels, s.Rate, SavedName)
		}
		if s.Layout != all.Layout {
			all.Layout = layout.Table
		}
		if s.Meanings == nil && slices.ContainsFunc(s.Classes, func(class string) bool { return recording.Repetition(class) != 0 }) {
			numbered = append(numbered, s.name)
		}
		s.enter(spellings)
		all.Recordings, all.Files = append(all.Recordings, s.Recordings...), append(all.Files, s.Files...)
		all.MeasuredRate, all.Resampled = cmp.Or(all.MeasuredRate, s.MeasuredRate), all.Resampled+s.Resampled
		all.Warnings = append(all.Warnings, seq.Map(s.Warnings, func(warning string) string { return s.name + ": " + warning })...)
		all.Inferred = append(all.Inferred, s.name+" "+cmp.Or(strings.Join(s.Inferred, ""), "in the layout "+s.Layout.Name))
	}
	if len(numbered) > 1 {
		all.Warnings = append(all.Warnings, fmt.Sprintf("the classes of the sets %s are numbers, and one number may be different "+
			"gestures in them: check that, and keep or rename classes with --classes", strings.Join(numbered, " and ")))
	}
	slices.SortStableFunc(all.Recordings, func(a, b *recording.Recording) int { return NaturalCompare(a.Subject, b.Subject) })
	slices.SortFunc(all.Files, func(a, b File) int { return strings.Compare(a.Name, b.Name) })
	all.Files = slices.Compact(all.Files)
	all.Inferred = []string{fmt.Sprintf("as %d sets: %s", len(sets), strings.Join(all.Inferred, "; "))}
	return all, all.takeClasses()
}

// enter makes the set's recordings fit to lie among others. Spellings has the first of each class that any set used.
func (s named) enter(spellings map[string]string) {
	renamed := map[string]string{}
	var classes []recording.Class
	for i, class := range s.Classes {
		name := class
		if s.Meanings != nil {
			name = s.Meanings[i]
		}
		if class == s.RestClass {
			name = "rest"
		}
		key := strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name))
		spellings[key] = cmp.Or(spellings[key], name)
		renamed[class] = spellings[key]
		if class == s.RestClass {
			classes = append(classes, recording.Class{Name: spellings[key], Rest: true})
		}
	}
	channels := s.Describe()
	for _, r := range s.Recordings {
		if r.Subject != s.name {
			r.Subject = s.name + "-" + r.Subject
		}
		r.Factors = factor.Levels{}.With(setFactor, s.name).Over(r.Factors)
		r.ChannelList, r.Classes, r.Original.Identified = channels, classes, true
		for i := range r.Trials {
			r.Trials[i].Label = renamed[r.Trials[i].Label]
		}
	}
}
