package format

import (
	"bytes"
	"regexp"
	"slices"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/source"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/variables"
	"myobench/internal/file/npy"
)

// The formats that hold variables. Each reads a tree of them, of which one function makes a table.
var (
	mat = ofVariables([]string{".mat"},
		func(_ string, content *source.Content) bool { return array.IsMAT(content.Head()) },
		func(content *source.Content, _ Options) (*array.Value, error) {
			return array.ReadMAT(content, content.Spend)
		})

	numpyArray = ofVariables([]string{".npy"},
		func(_ string, content *source.Content) bool { return content.StartsWith(npy.Magic) },
		func(content *source.Content, _ Options) (*array.Value, error) {
			return array.ReadNPY(content, content.Spend)
		})

	numpyArchive = ofVariables([]string{".npz"},
		func(name string, content *source.Content) bool { return extension(name) == ".npz" && content.IsZip() },
		func(content *source.Content, _ Options) (*array.Value, error) {
			archive, err := content.Zip()
			if err != nil {
				return nil, err
			}
			return array.ReadNPZ(archive, content.Spend)
		})

	json = ofVariables(jsonExtensions, isJSON, ReadJSON)
)

func ofVariables(extensions []string, holds func(string, *source.Content) bool, read func(*source.Content, Options) (*array.Value, error)) Format {
	return Format{Extensions: extensions, Secondary: true, Holds: holds, Open: func(content *source.Content, options Options) (table.Table, error) {
		root, err := read(content, options)
		if err != nil {
			return nil, err
		}
		return tableOf(root, content, options)
	}}
}

func tableOf(root *array.Value, content *source.Content, options Options) (table.Table, error) {
	grid, err := variables.Table(root, options.Request)
	if err != nil {
		return nil, err
	}
	return grid, content.Spend(4 * grid.Cells()) // As samples, they may be larger than in the file.
}

var (
	jsonExtensions = []string{".json", ".jsonl", ".ndjson"}
	objectStart    = regexp.MustCompile(`^(\[\s*(("[^"\n]*"|[\d.]+)\s*,\s*)*)?\{\s*"`)
	tableLine      = regexp.MustCompile(`[\r\n]([-\w#(]|\[\s*-?[\d.]+[\s,]+-?\d)`)
	matrixStart    = regexp.MustCompile(`^\[\[-?[\d.]+,[^\r\n]*\], ?\[[^\r\n]*$`)
	tableStart     = regexp.MustCompile(`^([-\w#"]|$)`)
)

// isJSON goes by the name, unless the file starts as a table does. Under any other name, JSON starts with an object,
// alone or in a list, that is not the title of a table; or it is a matrix on one long line, as Python prints it.
func isJSON(name string, content *source.Content) bool {
	const sniffedBytes = 4096
	start := bytes.TrimLeft(content.Head(), "\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
	if matrixStart.Match(start) || slices.Contains(jsonExtensions, extension(name)) && !tableStart.Match(start) {
		return true
	}
	if !objectStart.Match(bytes.ReplaceAll(start, []byte{0}, nil)) { // UTF-16 has zeros between these signs.
		return false
	}
	more, _ := content.Peek(sniffedBytes) // Reading reports the error.
	return extension(name) == "" || !tableLine.Match(more)
}

// ReadJSON reads a JSON file in any encoding that a table may have.
func ReadJSON(content *source.Content, options Options) (*array.Value, error) {
	if err := CheckDownloaded(content); err != nil {
		return nil, err
	}
	decoded, err := table.Decode(content, options.Encoding)
	if err != nil {
		return nil, err
	}
	return array.ReadJSON(decoded, content.Spend)
}
