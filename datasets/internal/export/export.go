// Package export writes recordings in myobench's own format.
package export

import (
	"context"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"myobench/datasets/channel"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/load"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/file/atomicfile"
	"myobench/internal/seq"
)

// Writer writes sheets as one kind of file.
type Writer func(context.Context, io.Writer, []table.Sheet) error

// Writers maps an extension to its writer.
var Writers = map[string]Writer{
	".csv": table.WriteCSV,
	".parquet": func(ctx context.Context, w io.Writer, sheets []table.Sheet) error {
		return table.WriteParquet(ctx, w, sheets, map[string]string{format.VersionKey: strconv.Itoa(format.Version)})
	},
}

// Signal is what the recordings of a set share.
type Signal struct {
	Rate     float64
	Channels []channel.Channel
	// Classes is nil if the labels alone tell all that is known of them.
	Classes []recording.Class
}

// File writes recordings to one file. With identify, it has columns for subject and session even if it holds one recording.
func (write Writer) File(
	ctx context.Context, path string, all []*recording.Recording, signal Signal, identify bool,
) error {
	return atomicfile.Write(path, func(w io.Writer) error { return write(ctx, w, sheetsOf(all, signal, identify)) })
}

// Split groups recordings by the file that they came from. It names each group after that file,
// without its extension and the folders that all share.
func Split(all []*recording.Recording) (names []string, contents [][]*recording.Recording) {
	contents = seq.GroupBy(all, func(r *recording.Recording) string { return r.File })
	folders := seq.Map(contents, func(group []*recording.Recording) []string {
		parts := strings.Split(group[0].File, "/")
		return parts[:len(parts)-1]
	})
	shared, taken := load.SharedDepth(folders), map[string]bool{}
	for _, content := range contents {
		name := filepath.Join(strings.Split(load.Stem(content[0].File), "/")[shared:]...)
		for taken[strings.ToLower(name)] {
			name += "_"
		}
		names, taken[strings.ToLower(name)] = append(names, name), true
	}
	return names, contents
}
