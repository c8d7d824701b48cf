// Package load turns the files at a path into one set of recordings. It chooses the files, has their
// layouts read them, names the subjects and sessions, and refuses what cannot be mixed.
package load

import (
	"cmp"
	"context"
	"errors"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/source"
	"myobench/datasets/internal/table"
	"myobench/internal/file/pattern"
	"myobench/internal/parallel"
)

// Settings are the user's options, checked and parsed. With nothing but Command, they detect everything.
type Settings struct {
	// Pattern and LabelsFrom are nil if they were not given.
	Pattern, LabelsFrom *pattern.Pattern
	Input               input.Settings
	// Command returns the whole command that inspects the set with the given pattern.
	Command func(pattern string) string
	// Warnings are about the options themselves.
	Warnings []string

	// folder is the start of the names of the set's files, if it is one of several.
	folder string
	// saved are the files of options that apply to it.
	saved []*source.Entry
}

// Configure returns the settings for the set in a folder, which is "" or ends in a slash.
// Saved are the files of options that apply to it, the innermost first.
type Configure func(folder string, saved []*source.Entry) (Settings, error)

// Files reads the recordings in a file, a folder or a zip. An error that names its file is an *input.FileError.
func Files(ctx context.Context, location string, configure Configure) (*Set, error) {
	tree, err := source.Open(ctx, location)
	if err != nil {
		return nil, err
	}
	defer tree.Close()
	if err := openArchives(tree); err != nil {
		return nil, err
	}
	s, err := configure("", nil)
	if err != nil {
		return nil, err
	}
	parts, err := partsOf(tree, s.Pattern == nil)
	if err != nil {
		return nil, err
	}
	var sets []named
	var empty []error
	for _, p := range parts {
		own, err := configure(p.folder, p.saved)
		if err != nil {
			return nil, err
		}
		// A folder's pattern does not keep one of its files from being opened by name.
		isSaved := s.Pattern == nil && own.Pattern != nil
		if tree.Single && isSaved && own.match(among(own.Pattern, p.entries), p.entries[0]) == nil {
			own.Pattern = nil
		}
		set, err := readPart(ctx, tree, p, own)
		switch name := cmp.Or(strings.Trim(p.folder, "/"), filepath.Base(location)); {
		case err == nil:
			sets = append(sets, named{set, name})
		case !errors.As(err, new(nothingError)):
			return nil, err
		case !errors.Is(err, errNoRecordings) || len(parts) == 1:
			empty = append(empty, inFolder(p.folder, err))
		}
	}
	return oneOf(sets, empty)
}

// readPart reads one set of the tree, whose entries it replaces.
func readPart(ctx context.Context, tree *source.Tree, p part, s Settings) (_ *Set, err error) {
	tree.Entries, s.folder, s.saved = p.entries, p.folder, p.saved
	s.Pattern = among(s.Pattern, tree.Entries)
	var labels []labelFile
	if s.LabelsFrom != nil {
		if labels, err = takeLabelFiles(tree, s); err != nil {
			return nil, err
		}
	}
	// Notes and results often lie beside tables of recordings, so their formats are read only if asked for, or if the
	// tables hold none.
	secondary := s.Input.Format.Variable != "" ||
		s.Pattern != nil && slices.ContainsFunc(s.Pattern.Extensions(), format.Secondary)
	set, err := readTree(ctx, tree, s, labels, secondary)
	if errors.As(err, new(nothingError)) && !secondary && !tree.Single && hasFile(tree, format.Secondary) {
		return readTree(ctx, tree, s, labels, true)
	}
	return set, err
}

func isZip(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

// openArchives drops myobench's own outputs from a folder, and opens its zips if they are all that is left, down to a
// zip in a zip.
func openArchives(tree *source.Tree) error {
	if tree.Single && ownJSON.Match(head(tree.Entries[0])) {
		return input.InFile(tree.Entries[0].Name, input.ErrOwnOutput)
	}
	isTable := func(e *source.Entry) bool { return format.Known(e.Name) && !isOwnTable(e) }
	for depth := 0; !tree.Single; depth++ {
		if dropOwnOutputs(tree); depth == 2 || !hasFile(tree, isZip) || slices.ContainsFunc(tree.Entries, isTable) {
			break
		}
		if err := tree.Unzip(); err != nil {
			return err
		}
	}
	return nil
}

// nothingError is an error for want of any recording, and not for a fault in one.
type nothingError struct{ error }

func (e nothingError) Unwrap() error { return e.error }

func hasFile(tree *source.Tree, named func(string) bool) bool {
	return slices.ContainsFunc(tree.Entries, func(e *source.Entry) bool { return named(e.Name) })
}

// readTree reads the files in text and Parquet, and those in the secondary formats if told to.
func readTree(ctx context.Context, tree *source.Tree, s Settings, labels []labelFile, secondary bool) (*Set, error) {
	found, warnings, err := findCandidates(tree, s, secondary)
	if err != nil {
		return nil, err
	}
	used, err := prepare(found, tree.Entries)
	if err != nil {
		return nil, err
	}
	err = parallel.For(ctx, len(found), func(i int) error {
		found[i].read(ctx, labels)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	setAsideOddFiles(found)
	if err := setAsideStrays(found); err != nil {
		return nil, err
	}
	naming, err := nameRecordings(ctx, found, s)
	if err != nil {
		return nil, err
	}
	set, err := join(found, s, naming)
	if err != nil {
		return nil, err
	}
	for _, c := range found {
		if len(c.in.Recordings) > 0 {
			if used = append(used, c.in.Entries...); c.in.LabelsFrom != nil {
				used = append(used, c.in.LabelsFrom)
			}
		}
	}
	set.Warnings = slices.Concat(s.Warnings, warnings, set.Warnings)
	set.Files, err = digest(ctx, append(used, s.saved...))
	return set, err
}

// prepare shows each layout its inputs, and returns the other files that the layouts used.
func prepare(found []*candidate, files []*source.Entry) (used []*source.Entry, _ error) {
	inputs := map[*layout.Layout][]*input.Input{}
	for _, c := range found {
		inputs[c.layout] = append(inputs[c.layout], c.in)
	}
	for _, l := range layout.All {
		if l.Prepare != nil {
			more, err := l.Prepare(inputs[l], files)
			if used = append(used, more...); err != nil {
				return nil, err
			}
		}
	}
	return used, nil
}

// read fills the candidate's recordings, or notes why it has none.
func (c *candidate) read(ctx context.Context, labels []labelFile) {
	if labels != nil {
		if c.in.LabelsFrom, c.failed = pair(c, labels); c.failed != nil {
			return
		}
	}
	var err error
	if c.layout, err = c.layout.ReadInput(ctx, c.in); err == nil && labels != nil && c.in.LabelsFrom == nil && len(c.in.Recordings) > 0 {
		err = errors.New("no file that --labels-from matches belongs to it: restore that file, or leave this one out with --pattern")
	}
	mayBeProse := strings.EqualFold(path.Ext(c.in.Name), ".txt") && !c.layout.Public
	if errors.Is(err, columns.ErrNoChannels) || errors.Is(err, input.ErrOwnOutput) || errors.Is(err, table.ErrNoNumbers) && !c.layout.WholeFolder && (!c.in.Settings.Strict || mayBeProse) {
		c.passedOver, err = err, nil
	}
	for _, r := range c.in.Recordings {
		r.Rate, r.Cropped = cmp.Or(r.Rate, c.layout.Rate), r.Cropped || c.layout.Cropped
	}
	c.failed = err
}

// digest identifies the files on disk that hold the entries: a zip counts once, as a whole.
func digest(ctx context.Context, entries []*source.Entry) ([]File, error) {
	var holders []*source.Holder
	for _, entry := range entries {
		holders = append(holders, entry.Holder)
	}
	slices.SortFunc(holders, func(a, b *source.Holder) int { return strings.Compare(a.Name, b.Name) })
	holders = slices.Compact(holders)
	files := make([]File, len(holders))
	return files, parallel.For(ctx, len(holders), func(i int) (err error) {
		files[i].Name = holders[i].Name
		files[i].SHA256, err = holders[i].SHA256()
		return err
	})
}

func inFolder(folder string, err error) error {
	if folder == "" {
		return err
	}
	return input.InFile(folder, err)
}
