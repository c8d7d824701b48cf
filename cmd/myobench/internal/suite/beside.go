package suite

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// locate returns the path of a set's recordings, or "" if some are absent. Those of a set that is read with others are
// a folder of links, which it makes in links.
func (s *Suite) locate(set Set, dataDir, links string) (string, error) {
	paths := s.findAll(set, dataDir)
	switch {
	case slices.Contains(paths, ""):
		return "", nil
	case len(paths) == 1:
		return paths[0], nil
	}
	folder := filepath.Join(links, set.Name)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", err
	}
	if err := unlinkAll(folder); err != nil {
		return "", err
	}
	for _, path := range paths {
		target, err := filepath.Abs(path)
		if err == nil {
			err = os.Symlink(target, filepath.Join(folder, filepath.Base(path)))
		}
		if err != nil {
			return "", fmt.Errorf("%w: put its sets in one folder, name that as its data, and remove with", err)
		}
	}
	return folder, nil
}

// findAll returns the path of a set's own recordings, and then those of the sets that it is read with.
func (s *Suite) findAll(set Set, dataDir string) []string {
	paths := []string{s.find(set, dataDir)}
	for _, name := range set.With {
		paths = append(paths, s.find(Set{Data: list{name}}, dataDir))
	}
	return paths
}

// unlinkAll removes the links that an earlier benchmark left in a folder, and nothing else.
func unlinkAll(folder string) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if entry.Type() == os.ModeSymlink {
			err = errors.Join(err, os.Remove(filepath.Join(folder, entry.Name())))
		}
	}
	return err
}

// linksFolder returns where the folders of links go. Beside the runs they stay, so that each run's command can be
// repeated. Without runs they are temporary, until done is called.
func (s *Suite) linksFolder(out string) (folder string, done func(), err error) {
	if out != "" || !slices.ContainsFunc(s.Sets, func(set Set) bool { return set.With != nil }) {
		return filepath.Join(out, ".recordings"), func() {}, nil
	}
	folder, err = os.MkdirTemp("", "myobench-")
	return folder, func() { _ = os.RemoveAll(folder) }, err // It holds only links.
}
