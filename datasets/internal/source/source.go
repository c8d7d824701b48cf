// Package source lists and opens the files of a folder, a zip or a single path alike.
// Nothing is unpacked to disk.
package source

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// MaxFiles is the most files that one set may hold.
const MaxFiles = 1_000_000

var errTooMany = fmt.Errorf("holds more than %d files: give the folder that holds the recordings", MaxFiles)

// Entry is one file.
type Entry struct {
	// Name is the path below what was opened. Path also has the folders above, and counts
	// a zip as a folder without its extension. Both use slashes.
	Name, Path string
	// Holder is the file on disk that is this entry, or the zip around it.
	Holder *Holder

	open   func() (io.ReadCloser, error)
	budget *budget
}

// Holder is a file on disk.
type Holder struct {
	// Name is the path below what was opened.
	Name string
	open func() (io.ReadCloser, error)
}

// SHA256 returns the digest of the file's bytes, in hexadecimal.
func (h *Holder) SHA256() (string, error) {
	content, err := h.open()
	if err != nil {
		return "", err
	}
	digest := sha256.New()
	_, err = io.Copy(digest, content)
	return hex.EncodeToString(digest.Sum(nil)), errors.Join(err, content.Close())
}

// Tree is an opened path.
type Tree struct {
	Entries []*Entry
	// Single is true if the path is one file that is not a zip.
	Single bool

	closers []io.Closer
	visited map[string]bool
}

// Open lists the files at a path, leaving out hidden ones and archivers' litter.
func Open(ctx context.Context, name string) (*Tree, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	t := &Tree{visited: map[string]bool{}}
	if info.IsDir() {
		err = t.walk(ctx, absolute, "")
	} else {
		err = t.openFile(absolute, info)
	}
	if err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

// Close releases the archives that are open.
func (t *Tree) Close() {
	for _, closer := range t.closers {
		_ = closer.Close() // They were only read.
	}
}

func diskEntry(location, name string, size int64) *Entry {
	open := func() (io.ReadCloser, error) { return os.Open(location) }
	return &Entry{Name: name, Path: filepath.ToSlash(location), Holder: &Holder{name, open}, open: open, budget: newBudget(size)}
}

func (t *Tree) openFile(location string, info fs.FileInfo) error {
	entry := diskEntry(location, filepath.Base(location), info.Size())
	if !info.Mode().IsRegular() { // A pipe can be read only once.
		content, err := entry.readRaw(maxPipeBytes)
		if err != nil {
			return err
		}
		entry.open = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }
		entry.Holder.open, entry.budget = entry.open, newBudget(int64(len(content)))
	}
	zipped, err := entry.isZip()
	if err != nil {
		return err
	}
	if zipped && !entry.hasExtension(".npz") && !entry.hasExtension(".xlsx") {
		if t.Entries, err = t.unzip(entry, ""); !errors.Is(err, errDocument) {
			return err
		}
	}
	t.Entries, t.Single = []*Entry{entry}, true
	return nil
}

// walk follows symbolic links, entering each folder once.
func (t *Tree) walk(ctx context.Context, dir, prefix string) error {
	target, err := filepath.EvalSymlinks(dir)
	if err != nil || t.visited[target] {
		return err
	}
	t.visited[target] = true
	children, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, child := range children {
		if isLitter(child.Name()) {
			continue
		}
		location, name := filepath.Join(dir, child.Name()), prefix+child.Name()
		switch info, err := os.Stat(location); {
		case err != nil: // A broken link is reported if it is read.
			t.Entries = append(t.Entries, diskEntry(location, name, 0))
		case info.Mode().IsRegular():
			t.Entries = append(t.Entries, diskEntry(location, name, info.Size()))
		case info.IsDir():
			if err := t.walk(ctx, location, name+"/"); err != nil {
				return err
			}
		}
		if len(t.Entries) > MaxFiles {
			return errTooMany
		}
	}
	return ctx.Err()
}

var litter = []string{"__macosx", "__pycache__", "thumbs.db", "desktop.ini", "$recycle.bin", "system volume information", "lost+found"}

func isLitter(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || slices.Contains(litter, strings.ToLower(name))
}

// Beside lists the other files in the folder of a Single tree.
func (t *Tree) Beside() (entries []*Entry, _ error) {
	folder := filepath.Dir(filepath.FromSlash(t.Entries[0].Path))
	children, err := os.ReadDir(folder)
	for _, child := range children {
		location := filepath.Join(folder, child.Name())
		if info, err := os.Stat(location); err == nil && info.Mode().IsRegular() && !isLitter(child.Name()) && child.Name() != t.Entries[0].Name {
			entries = append(entries, diskEntry(location, child.Name(), info.Size()))
		}
	}
	return entries, err
}

// Sibling returns the file of the given name beside that of a Single tree, if there is one.
func (t *Tree) Sibling(name string) []*Entry {
	if !t.Single {
		return nil
	}
	location := filepath.Join(filepath.Dir(filepath.FromSlash(t.Entries[0].Path)), name)
	if info, err := os.Stat(location); err == nil && info.Mode().IsRegular() {
		return []*Entry{diskEntry(location, name, info.Size())}
	}
	return nil
}
