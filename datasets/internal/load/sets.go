package load

import (
	"maps"
	"path"
	"slices"
	"strings"

	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/names"
	"myobench/datasets/internal/source"
	"myobench/internal/seq"
)

// SavedName is that of the file in which a folder keeps its reading options.
const SavedName = "myobench.yaml"

// part is the files that are read in one way.
type part struct {
	// folder is the start of their names, up to and with a slash, or "".
	folder  string
	entries []*source.Entry
	// saved holds the options of this folder and of those above it, the innermost first.
	saved []*source.Entry
}

// partsOf returns the sets in a tree. With byNames, different ways of naming files tell them apart too.
func partsOf(tree *source.Tree, byNames bool) (parts []part, _ error) {
	if tree.Single {
		only := part{entries: tree.Entries, saved: tree.Sibling(SavedName)}
		if only.saved != nil && wasRecorded(tree.Entries[0]) { // The folder's options are meant for other files.
			only.saved = nil
		}
		return []part{only}, nil
	}
	slices.SortStableFunc(tree.Entries, byName)
	for _, p := range divide(part{entries: tree.Entries}, byNames) {
		if p.folder == "" || !slices.ContainsFunc(namesOf(p.entries), isZip) {
			parts = append(parts, p)
			continue
		}
		// A zip that was left shut for the tables of another set may have options of its own.
		tree.Entries = p.entries
		if err := openArchives(tree); err != nil {
			return nil, err
		}
		parts = append(parts, divide(part{p.folder, tree.Entries, p.saved}, false)...)
	}
	return parts, nil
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
	several := hasOptions || len(folders) > 1 && (differInLayout(folders) || byNames && differInNames(folders))
	if !several {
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
	isPublic := func(l *layout.Layout) bool { return l.Public }
	return len(known) > 1 && slices.ContainsFunc(slices.Collect(maps.Keys(known)), isPublic)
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
