package layout

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/source"
)

// holdsVariable returns a test of whether a name is among the first so many variables of a MAT file.
// It unpacks only the start of each, where the name is, so that other files cost little.
func holdsVariable(name string, among int) func(*source.Entry) bool {
	const compressed, startBytes = 15, 128
	return func(entry *source.Entry) bool {
		content, err := entry.Open()
		if err != nil {
			return false // Reading it reports that.
		}
		defer func() { _ = content.Close() }() // It was only read.
		if !array.IsMAT(content.Head()) {
			return false
		}
		var order binary.ByteOrder = binary.LittleEndian
		if content.Head()[array.MATHeaderBytes-1] == 'I' {
			order = binary.BigEndian
		}
		skip := array.MATHeaderBytes
		for range among {
			var tag struct{ Kind, Size uint32 }
			if _, err := content.Discard(skip); err != nil || binary.Read(content, order, &tag) != nil {
				return false
			}
			skip = int(tag.Size)
			start, _ := content.Peek(min(skip, content.Size())) // What is cut off lacks the name.
			if tag.Kind == compressed {
				start = inflateStart(start, startBytes)
			}
			// The name follows its length.
			named, _ := binary.Append(nil, order, uint32(len(name)))
			if bytes.Contains(start[:min(len(start), startBytes)], append(named, name...)) {
				return true
			}
		}
		return false
	}
}

// inflateStart returns up to so many bytes of what the start of a zlib stream holds.
func inflateStart(packed []byte, size int) []byte {
	unpacked, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	start, _ := io.ReadAll(io.LimitReader(unpacked, int64(size))) // The stream is cut off on purpose.
	return start
}
