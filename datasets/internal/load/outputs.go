package load

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/source"
	"myobench/datasets/internal/table"
)

var (
	// ownJSON matches the start of a model file, of a run's manifest, and of results.
	ownJSON = regexp.MustCompile(`^\{\s*("kind":\s*"myobench-|"format":\s*\d+,\s*"version":\s*"[^"]*",\s*"(build|experiment)":|"schema":\s*\d+,\s*"(command":|suite":|changes":|name":\s*"[^"]*",\s*"layout":))`)
	// runFile matches what a run writes, below its folder.
	runFile = regexp.MustCompile(`^(config\.yaml|report\.html|results\.csv|(tables|plots|cells|slurm)/[^/]+)$`)
)

// dropOwnOutputs leaves out model files, results and what a run wrote in its folder. It knows them by
// their content, so that a recording in a run's folder is kept, as is one beside someone else's manifest.json.
func dropOwnOutputs(tree *source.Tree) {
	runs := map[string]bool{}
	tree.Entries = slices.DeleteFunc(tree.Entries, func(e *source.Entry) bool {
		folder, base := path.Split(e.Name)
		own := path.Ext(base) == ".json" && ownJSON.Match(head(e)) || base == "results.csv" && isOwnTable(e)
		runs[folder] = runs[folder] || own && (base == "manifest.json" || Stem(base) == "results")
		return own
	})
	tree.Entries = slices.DeleteFunc(tree.Entries, func(e *source.Entry) bool {
		folder, _ := path.Split(e.Name)
		above, _ := path.Split(strings.TrimSuffix(folder, "/"))
		written := func(run string) bool { return runs[run] && runFile.MatchString(e.Name[len(run):]) }
		return (written(folder) || written(above)) && !bytes.HasPrefix(head(e), []byte("time_ms,emg1"))
	})
}

// head returns the first bytes of a file, or none if it cannot be read.
func head(entry *source.Entry) []byte {
	content, err := entry.Open()
	if err != nil {
		return nil
	}
	defer func() { _ = content.Close() }() // It was only read.
	return content.Head()
}

func isOwnTable(entry *source.Entry) (own bool) {
	_ = format.Use(entry, format.Options{}, func(t table.Table) error { // What cannot be opened is not ours.
		own = input.IsOwnOutput(t.Names())
		return nil
	})
	return own
}

// wasRecorded reports whether a file has the columns that record writes.
func wasRecorded(entry *source.Entry) (recorded bool) {
	_ = format.Use(entry, format.Options{}, func(t table.Table) error { // What cannot be opened was not.
		recorded = slices.Contains(t.Names(), columns.Time.Name()) && slices.Contains(t.Names(), columns.Format.Name())
		return nil
	})
	return recorded
}
