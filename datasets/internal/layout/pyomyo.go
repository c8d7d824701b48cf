package layout

import (
	"context"
	"encoding/binary"
	"errors"
	"regexp"
	"slices"

	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
)

// pyomyo's logger writes a table, and its classifier a binary file for each class. Both save the envelope by default.
var (
	pyomyo       = &Layout{Name: "pyomyo", File: regexp.MustCompile(`(?i)_test_emg\.csv(\.gz)?$`), Adjust: func(f *input.Sheet) { f.MayBeEnvelope = true }}
	pyomyoValues = &Layout{
		Name: "pyomyo", File: regexp.MustCompile(`(?i)/vals(\d+)\.dat$`), Read: readPyomyoValues,
		Place: func(in *input.Input, groups []string) { in.Named.Class = groups[1] },
	}
)

// readPyomyoValues reads values without a sign. pyomyo leaves an empty file for each unused class.
func readPyomyoValues(_ context.Context, in *input.Input) error {
	content, err := readWhole(in)
	if err == nil {
		err = addBinaryTrial(in, content, func(word uint16) float32 { return float32(word) })
	}
	for _, r := range in.Recordings {
		in.AssumeEnvelope(r)
	}
	return err
}

// readWhole returns the bytes of an input's file, unless they are only a pointer to them.
func readWhole(in *input.Input) ([]byte, error) {
	content, err := in.Entries[0].Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }() // It was only read.
	if err := format.CheckDownloaded(content); err != nil {
		return nil, err
	}
	return content.ReadAll()
}

// addBinaryTrial reads rows of eight little-endian 16-bit words as one trial, unless there are none.
func addBinaryTrial(in *input.Input, content []byte, value func(word uint16) float32) error {
	if extra := len(content) % (2 * recording.MyoChannels); extra > 0 {
		if content = content[:len(content)-extra]; in.Settings.Strict {
			return errors.New("the last row is cut off: leave out --strict to skip it")
		}
		in.Remark("the last row is cut off; row skipped")
	}
	if len(content) > 0 {
		r := in.Add(recording.MyoChannels, input.Origin{})
		r.Samples = make([]float32, 0, len(content)/2)
		for word := range slices.Chunk(content, 2) {
			r.Samples = append(r.Samples, value(binary.LittleEndian.Uint16(word)))
		}
		r.AddTrial(in.Trial(0, r.Frames()))
	}
	return nil
}
