package input

import (
	"bytes"
	"path"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/source"
	"myobench/internal/file/npy"
)

// ReadVariables returns all the variables of a MAT, NumPy or JSON file. For any other it returns nil.
func ReadVariables(entry *source.Entry, options format.Options) (*array.Value, error) {
	content, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }() // It was only read.
	start := bytes.TrimLeft(content.Head(), "\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
	switch {
	case array.IsMAT(content.Head()):
		return array.ReadMAT(content, content.Spend)
	case content.StartsWith(npy.Magic):
		return array.ReadNPY(content, content.Spend)
	case content.IsZip() && strings.EqualFold(path.Ext(entry.Name), ".npz"):
		archive, err := content.Zip()
		if err != nil {
			return nil, err
		}
		return array.ReadNPZ(archive, content.Spend)
	case bytes.HasPrefix(start, []byte("{")), bytes.HasPrefix(start, []byte("[")):
		return format.ReadJSON(content, options)
	}
	return nil, nil
}
