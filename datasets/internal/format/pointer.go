package format

import (
	"errors"
	"fmt"
	"regexp"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/source"
)

// ErrNotDownloaded marks a pointer that Git has left in the place of a large file. Such an error is also
// columns.ErrNoChannels.
var ErrNotDownloaded = errors.New("the data was not downloaded")

// pointer is one program's kind of pointer, and the command that fetches the data.
type pointer struct {
	program, command string
	start            *regexp.Regexp
}

var pointers = []pointer{
	{"Git LFS", "git lfs pull", regexp.MustCompile(`^version https://(git-lfs|hawser)\.github\.com/spec/`)},
	// A zip holds a link as its target.
	{"git-annex", "git annex get", regexp.MustCompile(`^((\.\./)*\.git)?/annex/objects/`)},
}

func (p pointer) Error() string {
	return fmt.Sprintf("is a %s pointer: %v; run %q in a clone of its repository", p.program, ErrNotDownloaded,
		p.command)
}

func (pointer) Unwrap() []error { return []error{ErrNotDownloaded, columns.ErrNoChannels} }

// CheckDownloaded refuses content that is only a pointer, without consuming it.
func CheckDownloaded(content *source.Content) error {
	for _, p := range pointers {
		if p.start.Match(content.Head()) {
			return p
		}
	}
	return nil
}
