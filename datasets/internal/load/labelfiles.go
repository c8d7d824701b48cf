package load

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/source"
	"myobench/internal/file/pattern"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// labelFile is a file that --labels-from matches.
type labelFile struct {
	entry *source.Entry
	*pattern.Fit
	// parts is what the pattern left open in its name, fenced.
	parts []string
}

// takeLabelFiles removes from the tree the files that the pattern matches, and returns them. For a single recording it
// looks beside it.
func takeLabelFiles(tree *source.Tree, s Settings) (files []labelFile, err error) {
	entries := tree.Entries
	if tree.Single {
		if entries, err = tree.Beside(); err != nil {
			return nil, err
		}
	}
	p, taken := among(s.LabelsFrom, entries), map[*source.Entry]bool{}
	for _, entry := range entries {
		if found := s.match(p, entry); found != nil {
			files, taken[entry] = append(files, labelFile{entry, found, fenced(found.Wild...)}), true
		}
	}
	if files == nil {
		return nil, fmt.Errorf("--labels-from %q matches no file; there is %s", p, phrase.Some(namesOf(entries)))
	}
	tree.Entries = slices.DeleteFunc(tree.Entries, func(e *source.Entry) bool { return taken[e] })
	return files, nil
}

var token = regexp.MustCompile(`\d+|\pL+`)

// fenced marks both ends of each number and word in names, so that 1 is not found in 12.
func fenced(names ...string) []string {
	return seq.Map(names, func(name string) string { return token.ReplaceAllString(strings.ToLower(name), "<$0>") })
}

// pair returns the label file of a recording, or nil. It lies in the recording's folder or one above, and agrees with
// the recording in all that the pattern leaves open. Of several, the nearest and most exact wins.
func pair(c *candidate, files []labelFile) (*source.Entry, error) {
	name := c.in.Entries[0].Path
	own := cmp.Or(c.fit, &pattern.Fit{})
	var best []*source.Entry
	most, below := -1, map[string]string{}
	for _, file := range files {
		if !strings.HasPrefix(name, file.Above+"/") {
			continue
		}
		if below[file.Above] == "" {
			below[file.Above] = fenced(name[len(file.Above):])[0]
		}
		if !file.agrees(own, below[file.Above]) {
			continue
		}
		if merit := len(file.Above)<<16 + len(strings.Join(file.Wild, "")); merit > most {
			best, most = []*source.Entry{file.entry}, merit
		} else if merit == most {
			best = append(best, file.entry)
		}
	}
	switch len(best) {
	case 0:
		return nil, nil
	case 1:
		return best[0], nil
	}
	return nil, input.InFile(c.in.Name, fmt.Errorf("its labels could be in %s or %s: use the same placeholders in --pattern and --labels-from", best[0].Name, best[1].Name))
}

// agrees compares the placeholders that both patterns have. Unless those explain all of the label file's name, it looks
// for its parts, in order, in the recording's fenced name.
func (l labelFile) agrees(own *pattern.Fit, name string) bool {
	explained := 0
	for meaning, value := range l.Values {
		if other, has := own.Values[meaning]; has && other != value {
			return false
		} else if has {
			explained++
		}
	}
	for _, part := range l.parts {
		var found bool
		if _, name, found = strings.Cut(name, part); !found {
			return explained == len(l.parts)
		}
	}
	return true
}
