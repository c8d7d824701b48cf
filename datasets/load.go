package datasets

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"myobench/datasets/internal/channellist"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/load"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
)

// Load reads the recordings at path: a file, a folder or a zip. If nothing is there,
// path may name a set that Fetch has downloaded, "synthetic" or "synthetic-brief". Recordings
// without labels load too. What the user can mend is reported as a usage error.
//
// A myobench.yaml in a folder fills in the options that are not given. Without a Pattern, one is inferred.
func Load(ctx context.Context, path string, options Options) (*Dataset, error) {
	set, _, err := read(ctx, path, options, false)
	return set, err
}

// read also returns the set's recordings as they were read, in the same order. With keepAll, they have what a
// conversion needs.
func read(ctx context.Context, path string, options Options, keepAll bool) (*Dataset, []*recording.Recording, error) {
	if _, err := options.parse(); err != nil {
		return nil, nil, err
	}
	location, err := locate(path)
	if err != nil {
		return nil, nil, err
	}
	if location == "" {
		set := generate(SyntheticOptions{Brief: path == briefName})
		return newDataset(path, set), set.Recordings, nil
	}
	var savedIn []string
	set, err := load.Files(ctx, location, options.configure(path, keepAll, &savedIn))
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case err != nil:
		if savedIn != nil {
			err = fmt.Errorf("%w (read with the options in %s)", err, savedIn[len(savedIn)-1])
		}
		return nil, nil, usage.Errorf("%s", safetext.Terminal(input.InFile(path, err).Error()))
	}
	absolute, _ := filepath.Abs(path) // Without a working folder, the set is named ".".
	d := newDataset(filepath.Base(absolute), set)
	d.Inferred = inferred(d, set, options, savedIn)
	return d, set.Recordings, nil
}

// newDataset gives a loaded set its public form, in which trials have class numbers.
func newDataset(name string, set *load.Set) *Dataset {
	d := &Dataset{
		Name: name, Pattern: set.Pattern, Layout: set.Layout.Name, Rate: set.Rate, Channels: set.Channels,
		Classes: set.Classes,
		Files:   mapped(set.Files, func(f load.File) File { return File(f) }), Warnings: mapped(set.Warnings, safetext.Terminal),
		Meanings: set.Meanings, RestClass: set.RestClass, measuredRate: set.MeasuredRate, resampled: set.Resampled,
	}
	d.ChannelList = set.Describe()
	d.Rings = channellist.Rings(d.ChannelList)
	for _, r := range set.Recordings {
		d.Synthetic = d.Synthetic || r.Synthetic
		d.Recordings = append(d.Recordings, Recording{
			Subject: r.Subject, Session: r.Session, Source: r.Source, Samples: r.Samples, Gaps: r.Gaps, Mode: r.Mode, cropped: r.Cropped,
			Factors: Factors{r.Factors},
			Trials: mapped(r.Trials, func(t recording.Trial) Trial {
				factors := Factors{r.FactorsAt(t.Start)}
				return Trial{t.Start, t.End, slices.Index(d.Classes, t.Label), t.Repetition, factors}
			}),
			Poses:    mapped(r.Poses, func(run table.Run) Pose { return Pose{run.Row, run.Value} }),
			Activity: mapped(r.Activity, func(span [2]int) Span { return Span{span[0], span[1]} }),
		})
	}
	return d
}

// mapped is seq.Map, but keeps an empty list nil.
func mapped[T, U any](items []T, convert func(T) U) []U {
	return append([]U(nil), seq.Map(items, convert)...)
}

// locate returns where path is on disk, or "" for a synthetic set.
func locate(path string) (string, error) {
	_, err := os.Stat(path)
	switch {
	case err == nil:
		return path, nil
	case !errors.Is(err, fs.ErrNotExist):
		return "", usage.Errorf("%w", err)
	case path == syntheticName || path == briefName:
		return "", nil
	}
	names := []string{syntheticName, briefName}
	for _, public := range PublicSets() {
		if public.Name == path {
			return public.fetched()
		}
		names = append(names, public.Name)
	}
	advice := "give a file, a folder or a zip of recordings, or one of " + strings.Join(names, ", ")
	if siblings, err := os.ReadDir(filepath.Dir(path)); err == nil {
		for _, sibling := range siblings {
			names = append(names, sibling.Name())
		}
	}
	if near := usage.Nearest(filepath.Base(path), names); near != "" && near != filepath.Base(path) {
		return "", usage.Errorf("%q does not exist: did you mean %q? Otherwise %s", path, near, advice)
	}
	return "", usage.Errorf("%q does not exist: %s", path, advice)
}

// NaturalCompare orders names as people do, with S2 before S10. It returns 0 only for equal strings.
func NaturalCompare(a, b string) int { return load.NaturalCompare(a, b) }

// inferred says in one line what was taken from the names and from files of options, or is "" if nothing was.
func inferred(d *Dataset, set *load.Set, given Options, savedIn []string) string {
	how := set.Inferred
	if set.Pattern != "" && set.Pattern == given.Pattern {
		how = nil
	}
	if savedIn != nil {
		how = append(how, "with the options in "+phrase.Some(seq.Distinct(savedIn, strings.Clone)))
	}
	if how == nil {
		return ""
	}
	sessions := seq.Distinct(d.Recordings, func(r Recording) [2]string { return [2]string{r.Subject, r.Session} })
	found := []string{
		phrase.Count(len(seq.Distinct(d.Recordings, func(r Recording) string { return r.Subject })), "subject"),
		phrase.Count(len(sessions), "session"),
		phrase.Count(len(d.Classes), "class"),
	}
	for _, factor := range d.Factors() {
		found = append(found, fmt.Sprintf("%s (%s)", factor.Name, phrase.Count(len(factor.Levels), "level")))
	}
	return safetext.Terminal(fmt.Sprintf("read %s %s: %s", d.Name, strings.Join(how, ", "), strings.Join(found, ", ")))
}
