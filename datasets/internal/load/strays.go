package load

import (
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/names"
	"myobench/internal/seq"
)

var digits = regexp.MustCompile(`\d+`)

// nameShape is a file's name without its numbers and extension.
func nameShape(c *candidate) string { return digits.ReplaceAllString(Stem(path.Base(c.in.Name)), "0") }

// usualFiles returns the candidates that are surely the set's recordings. They are known to be a series if
// they have a layout, or if most of them share the shape of their name with another.
func usualFiles(found []*candidate) (usual []*candidate, series bool) {
	sound := seq.Filter(found, (*candidate).isSound)
	if usual = seq.Filter(sound, func(c *candidate) bool { return c.layout != layout.Table }); usual != nil {
		return usual, true
	}
	usual = slices.Concat(seq.Filter(seq.GroupBy(sound, nameShape), func(alike []*candidate) bool { return len(alike) > 1 })...)
	if len(usual) > 0 && 4*len(usual) >= 3*len(sound) {
		return usual, true
	}
	return sound, false
}

// setAsideStrays decides about the candidates that could not be read, or that have other channels than the usual files.
// One that is named unlike those, such as a game's log, is left alone. Any other is a recording at fault, and an error.
func setAsideStrays(found []*candidate) error {
	usual, series := usualFiles(found)
	shapes, extensions := map[string]bool{}, map[string]bool{}
	for _, c := range usual {
		shapes[nameShape(c)], extensions[path.Ext(c.in.Name)] = true, true
	}
	var faults []*candidate
	for _, c := range found {
		if c.failed == nil && (len(c.in.Recordings) == 0 || c.first().Channels == usual[0].first().Channels) {
			continue
		}
		unlike := series || !extensions[path.Ext(c.in.Name)] || isNamedAsOther(c.in.Name)
		isStray := usual != nil && c.mayBeStray() && !shapes[nameShape(c)] && unlike
		switch {
		case c.failed != nil && isStray && isNamedAsOther(c.in.Name):
			c.leaveAlone(errors.New("named as a table of labels, features or motion, and not readable as a recording"))
		case c.failed != nil && isStray:
			c.leaveAlone(errors.New(strings.TrimPrefix(strings.TrimPrefix(c.failed.Error(), c.in.Name+":"), " ")))
		case c.failed != nil:
			faults = append(faults, c)
		case isStray:
			c.leaveAlone(unlikeWidth(c))
		}
	}
	if faults == nil {
		return nil
	}
	first := faults[max(0, slices.IndexFunc(faults, func(c *candidate) bool { return format.Known(c.in.Name) }))]
	if usual == nil {
		return nothingError{input.InFile(first.in.Name, first.failed)}
	}
	return input.InFile(first.in.Name, first.failed)
}

// isNamedAsOther reports whether a name says that its file holds labels, features or motion.
func isNamedAsOther(name string) bool {
	return names.IsNotes(name) || names.IsDerived(path.Base(name)) || names.IsMotion(name)
}

func (c *candidate) mayBeStray() bool {
	return c.layout == layout.Table && !c.in.Own && !c.in.Settings.Strict
}

// leaveAlone drops all that was read from the candidate.
func (c *candidate) leaveAlone(why error) {
	c.passedOver, c.in = why, &input.Input{Name: c.in.Name}
}
