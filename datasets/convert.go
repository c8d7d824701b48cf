package datasets

import (
	"context"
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
	write := export.Writers[strings.ToLower(filepath.Ext(dst))]
	if write == nil {
		return nil, usage.Errorf("%s must end in .csv or .parquet", dst)
	}
	set, recordings, err := loadToConvert(ctx, src, dst, options)
	if err != nil {
		return nil, err
	}
	return &Conversion{set, []string{dst}}, write.File(ctx, dst, recordings, set.signal(), false)
}

// ConvertAll is Convert with a file in dir for each file of src. The format is "csv" or "parquet".
func ConvertAll(ctx context.Context, src, dir, format string, options Options) (*Conversion, error) {
	extension := "." + strings.ToLower(format)
	write := export.Writers[extension]
	if write == nil {
		return nil, usage.Unknown("format", format, []string{"csv", "parquet"})
	}
	set, recordings, err := loadToConvert(ctx, src, dir, options)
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

func loadToConvert(ctx context.Context, src, dst string, options Options) (*Dataset, []*recording.Recording, error) {
	if contains(src, dst) {
		return nil, nil, usage.Errorf("%s is the source or lies inside it: write somewhere else", dst)
	}
	if contains(dst, src) {
		return nil, nil, usage.Errorf("%s holds the source, which could be overwritten: write somewhere else", dst)
	}
	set, recordings, err := read(ctx, src, options, true)
	if err != nil {
		return nil, nil, err
	}
	// The labels of a single file lie beside it, and not inside it.
	isDestination := func(f File) bool { return contains(filepath.Join(filepath.Dir(src), f.Name), dst) }
	if info, err := os.Stat(src); err == nil && !info.IsDir() && slices.ContainsFunc(set.Files, isDestination) {
		return nil, nil, usage.Errorf("%s holds the source's labels: write somewhere else", dst)
	}
	return set, recordings, nil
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
