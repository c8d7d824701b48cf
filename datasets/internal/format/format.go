// Package format opens a file as a table. Each kind of file is one entry in all.
package format

import (
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"

	"myobench/datasets/internal/source"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/variables"
)

// Options settle what a file does not say of itself.
type Options struct {
	// Encoding is the code page of text without a byte-order mark, or nil.
	Encoding encoding.Encoding
	// KeepAll asks for what only a conversion needs: the other columns, and full precision.
	KeepAll bool
	// Request says what to take from a file of several variables or sheets.
	variables.Request
}

// Format is one kind of file. A file with several trials or sessions becomes one table, with
// columns named trial and session, and with Rows.Restarts where the signal breaks.
type Format struct {
	// Extensions, in lower case, mark the files in a folder that are worth opening.
	Extensions []string
	// Secondary files also serve for notes and results, so a folder's are read only if it has no other recordings.
	Secondary bool
	// Holds tells whether a file is of this kind, without consuming its content.
	Holds func(name string, content *source.Content) bool
	Open  func(content *source.Content, options Options) (table.Table, error)
}

// all is tried in order. Text comes last, and takes anything.
var all = []Format{parquet, mat, numpyArray, numpyArchive, xlsx, json, unreadable, {
	Extensions: []string{".csv", ".tsv", ".tab", ".txt", ".dat"},
	Holds:      func(string, *source.Content) bool { return true },
	Open:       func(c *source.Content, o Options) (table.Table, error) { return openText(c, o) },
}}

// openText opens delimited text in the way that the options ask for.
func openText(text io.Reader, options Options) (table.Table, error) {
	switch {
	case options.LabelsOnly:
		return table.OpenLabels(text, options.Encoding)
	case options.Transpose:
		return table.OpenTransposedText(text, options.Encoding)
	}
	return table.OpenText(text, options.Encoding)
}

var (
	foreignFile = regexp.MustCompile(`(?i)\.(xls|ods|h5|hdf5|edf|pkl|pickle|feather|zip|7z|rar|tar|tgz|tar\.gz)$`)
	proseFile   = regexp.MustCompile(`(?i)^(read[-_ ]?me|licen[cs]e|copying|citation|changelog|requirements)(\W.*)?\.txt$`)
)

// extension is in lower case, and is the one before any .gz.
func extension(name string) string { return path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) }

func named(name string, secondary bool) bool {
	return slices.ContainsFunc(all, func(f Format) bool { return f.Secondary == secondary && slices.Contains(f.Extensions, extension(name)) })
}

// Known reports whether a file's name suggests a recording in text or Parquet, gzipped or not.
func Known(name string) bool { return named(name, false) && !proseFile.MatchString(path.Base(name)) }

// Secondary reports whether a file's name suggests one of the other formats that can be read.
func Secondary(name string) bool { return named(name, true) }

// Common reports whether files of this kind lie in most folders, so that leaving one alone is not worth a warning.
func Common(name string) bool { return slices.Contains(jsonExtensions, extension(name)) }

// Foreign reports whether a file's name suggests data in a format that cannot be read.
func Foreign(name string) bool { return foreignFile.MatchString(name) }

// Use opens an entry in the format that it has, whatever it is called. The table is valid until use returns.
func Use(entry *source.Entry, options Options, use func(table.Table) error) error {
	content, err := entry.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // It was only read.
	if err := CheckDownloaded(content); err != nil {
		return err
	}
	t, err := all[slices.IndexFunc(all, func(f Format) bool { return f.Holds(entry.Name, content) })].Open(content, options)
	if err != nil {
		return err
	}
	return use(t)
}

// The newest version of myobench's own recording format, and the key under which Parquet stores it.
const (
	Version    = 1
	VersionKey = "myobench.format"
)

// CheckVersion refuses a recording that a newer myobench wrote.
func CheckVersion(version string) error {
	if number, err := strconv.ParseFloat(version, 64); err == nil && number > Version {
		return fmt.Errorf("is in recording format %s, newer than format %d that this myobench reads: update myobench", version, Version)
	}
	return nil
}
