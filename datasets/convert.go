package datasets

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"myobench/datasets/internal/export"
	"myobench/datasets/internal/load"
	"myobench/datasets/internal/recording"
	"myobench/internal/parallel"
	"myobench/internal/usage"
)

// Conversion tells what was read and written.
type Conversion struct {
	Source *Dataset
	Paths  []string
}

// Convert writes all that Load reads at src, and the columns that Load passes over, to one
// file in the recording format. dst ends in .csv or .parquet, and is replaced if it exists.
func Convert(ctx context.Context, src, dst string, options Options) (*Conversion, error) {
	return Converter{Options: options}.ToFile(ctx, src, dst)
}

// ConvertAll is Convert with a file in dir for each file of src. The format is "csv" or "parquet".
func ConvertAll(ctx context.Context, src, dir, format string, options Options) (*Conversion, error) {
	return Converter{Options: options}.ToFolder(ctx, src, dir, format)
}

// Converter can convert part of a set.
type Converter struct {
	Options Options
	// Keep, unless nil, has a list for each recording: nil to leave it out, or else the repetition of each of its trials.
	// The frames of a trial with 0 give way to a gap.
	Keep func(*Dataset) ([][]int, error)
}

// ToFile is Convert.
func (c Converter) ToFile(ctx context.Context, src, dst string) (*Conversion, error) {
	write := export.Writers[strings.ToLower(filepath.Ext(dst))]
	if write == nil {
		return nil, usage.Errorf("%s must end in .csv or .parquet", dst)
	}
	set, recordings, err := c.load(ctx, src, dst)
	if err != nil {
		return nil, err
	}
	return &Conversion{set, []string{dst}}, write.File(ctx, dst, recordings, set.signal(), false)
}

// ToFolder is ConvertAll.
func (c Converter) ToFolder(ctx context.Context, src, dir, format string) (*Conversion, error) {
	extension := "." + strings.ToLower(format)
	write := export.Writers[extension]
	if write == nil {
		return nil, usage.Unknown("format", format, []string{"csv", "parquet"})
	}
	set, recordings, err := c.load(ctx, src, dir)
	if err != nil {
		return nil, err
	}
	names, contents := export.Split(recordings)
	done := &Conversion{Source: set}
	for _, name := range names {
		if !filepath.IsLocal(name) {
			return nil, usage.Errorf("%q cannot be a file's name on this system: rename it, or convert to one file", name)
		}
		done.Paths = append(done.Paths, filepath.Join(dir, name+extension))
	}
	return done, parallel.For(ctx, len(names), func(i int) error {
		return write.File(ctx, done.Paths[i], contents[i], set.signal(), true)
	})
}

func (d *Dataset) signal() export.Signal {
	signal := export.Signal{Rate: d.Rate, Channels: d.ChannelList}
	if d.RestClass == "" && d.Meanings == nil && slices.Equal(d.Classes, load.OrderClasses(d.Classes)) {
		return signal
	}
	for i, name := range d.Classes {
		class := recording.Class{Name: name, Rest: name == d.RestClass}
		if d.Meanings != nil {
			class.Meaning = d.Meanings[i]
		}
		signal.Classes = append(signal.Classes, class)
	}
	return signal
}

func (c Converter) load(ctx context.Context, src, dst string) (*Dataset, []*recording.Recording, error) {
	if contains(src, dst) {
		return nil, nil, usage.Errorf("%s is the source or lies inside it: write somewhere else", dst)
	}
	if contains(dst, src) {
		return nil, nil, usage.Errorf("%s holds the source, which could be overwritten: write somewhere else", dst)
	}
	set, recordings, err := read(ctx, src, c.Options, true)
	if err != nil {
		return nil, nil, err
	}
	// The labels of a single file lie beside it, and not inside it.
	isDestination := func(f File) bool { return contains(filepath.Join(filepath.Dir(src), f.Name), dst) }
	if info, err := os.Stat(src); err == nil && !info.IsDir() && slices.ContainsFunc(set.Files, isDestination) {
		return nil, nil, usage.Errorf("%s holds the source's labels: write somewhere else", dst)
	}
	if c.Keep != nil {
		recordings, err = c.narrow(set, recordings)
	}
	return set, recordings, err
}

func (c Converter) narrow(set *Dataset, all []*recording.Recording) (kept []*recording.Recording, _ error) {
	numbers, err := c.Keep(set)
	if err != nil {
		return nil, err
	}
	for i, r := range all {
		if len(numbers) != len(all) || numbers[i] != nil && len(numbers[i]) != len(r.Trials) {
			return nil, errors.New("datasets: Keep must have a list for each recording, and a number for each trial")
		}
		if numbers[i] != nil && export.Narrow(r, numbers[i], set.Rate) {
			kept = append(kept, r)
		}
	}
	if kept == nil {
		return nil, usage.Errorf("nothing is left to convert: select more")
	}
	return kept, nil
}

// contains reports whether inner, which need not exist, is outer or lies below it, through links too.
func contains(outer, inner string) bool {
	outerInfo, err := os.Stat(outer)
	if err != nil {
		return false
	}
	inner, _ = filepath.Abs(inner) // Without a working folder, nothing can be written either.
	for previous := ""; inner != previous; previous, inner = inner, filepath.Dir(inner) {
		if target, err := filepath.EvalSymlinks(inner); err == nil {
			inner = target
		}
		if info, err := os.Stat(inner); err == nil && os.SameFile(info, outerInfo) {
			return true
		}
	}
	return false
}
