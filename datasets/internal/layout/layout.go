// Package layout knows how programs and public sets name and fill their files. Each layout is one file, and one entry in All.
package layout

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/source"
	"myobench/internal/seq"
)

// Layout is one way in which a program or a public set names and fills its files. Only Name is required.
type Layout struct {
	Name string
	// File matches the path of a recording, and Companion that of a file which comes with them and holds no EMG.
	File, Companion *regexp.Regexp
	// A set whose files are named as anyone's may be narrows File: to the paths that match Within, and to the folders of which Present holds.
	Within  *regexp.Regexp
	Present func(files []*source.Entry) bool
	// Holds narrows it to the files with the right content. It must be quick.
	Holds func(file *source.Entry) bool
	// A Public set is never mixed with other files. WholeFolder makes one input of the files in a folder.
	// Cropped says that the trials were laid end to end, so that the gaps between them are no loss.
	Public, WholeFolder, Cropped bool
	// People, unless empty, names those who were recorded. Sets that agree in it know them by the same names.
	People string
	// Classes gives the order of the classes, and names the numbers 0, 1, 2 and so on in a label column.
	Classes []string
	// Numbered says that the numbers in the files' names index Classes too.
	Numbered bool
	// RestClass and Rings are as in datasets.Dataset. Rate is used where a file tells none.
	RestClass string
	Rings     []int
	Rate      float64

	// Place reads the origin of an input, with its factors, from the groups of File.
	Place func(in *input.Input, groups []string)
	// Prepare sees the layout's inputs and all files before any is read. It returns the files that it used.
	Prepare func(inputs []*input.Input, files []*source.Entry) ([]*source.Entry, error)
	// Read adds the input's recordings, in place of the table reader and the next three.
	Read func(ctx context.Context, in *input.Input) error
	// Unnamed says what the columns of a table without a header are.
	Unnamed func(width int) columns.Choice
	// Claims recognises a table by its content, whatever its file is called.
	Claims func(*input.Sheet) bool
	// Adjust tells the reader what else the layout knows of a table.
	Adjust func(*input.Sheet)
	// Omit leaves out of a whole set, in its final order, what is known not to belong there, and says so.
	Omit func([]*recording.Recording) (kept []*recording.Recording, warnings []string)
	// Check returns warnings about a whole set.
	Check func([]*recording.Recording) []string
}

// Table is the layout of every file that no other recognises.
var Table = &Layout{Name: "table"}

// All is tried in order.
var All = []*Layout{
	UCI, Readings, Fingers, pyomyo, pyomyoValues, MyoDisCo, DailyActivity, ElectrodeShift, libemg, myoDataCapture, myoRaw,
	NinaproDB5, NinaproDB1, CoteAllard, LongTerm, EPN, uniBo, bioPatRec,
}

// rest is what the layouts call the class without movement.
const rest = "rest"

var oneArmband = []int{recording.MyoChannels}

// nameFactor gives all of an input one level of a factor.
func nameFactor(in *input.Input, name, level string) {
	in.Named.Factors = in.Named.Factors.With(name, level)
}

// placeInGroup puts the input's subject in a group, unless that is "". The same name in two groups is two people.
func placeInGroup(in *input.Input, group string) {
	if group != "" {
		group = strings.ToLower(group)
		in.Named.Subject = group + "-" + in.Named.Subject
		nameFactor(in, "group", group)
	}
}

// errOtherLayout is returned by a Read that finds a file to have only the name of one of its own.
// Unless Read has added recordings, the file is then read as a table.
var errOtherLayout = errors.New("has another layout")

// Possible returns the layouts that some of the files may have.
func Possible(files []*source.Entry) []*Layout {
	return slices.DeleteFunc(slices.Clone(All), func(l *Layout) bool { return l.Present != nil && !l.Present(files) })
}

// Recognise returns the one of the possible layouts that an input's path suggests, and lets it place the input.
func Recognise(in *input.Input, possible []*Layout) *Layout {
	for _, l := range possible {
		if l.Within != nil && !l.Within.MatchString(in.Entries[0].Path) {
			continue
		}
		groups := l.File.FindStringSubmatch(in.Entries[0].Path)
		if groups == nil || l.Holds != nil && !l.Holds(in.Entries[0]) {
			continue
		}
		if l.Place != nil {
			l.Place(in, groups)
		}
		return l
	}
	return Table
}

// ReadInput fills the input's recordings. It returns the layout that the content showed, which is l unless another claims it.
func (l *Layout) ReadInput(ctx context.Context, in *input.Input) (*Layout, error) {
	if l.Read != nil {
		err := l.Read(ctx, in)
		if !errors.Is(err, errOtherLayout) {
			if err == nil && !in.IsTable && len(in.Recordings) > 0 {
				err = l.checkChannels(in.Settings.Columns.Channels, in.Recordings[0].Channels)
			}
			if s := in.Settings; s.Format.Transpose || s.Columns.SamplesPerRow > 1 {
				in.Remark("the layout %s knows its rows, so --transpose and --samples-per-row are not used", l.Name)
			}
			if in.Settings.Columns.Factors != "" && !in.IsTable {
				in.Remark("the layout %s has no columns to name, so %s is not used", l.Name, columns.FactorFlag)
			}
			if (in.LabelsFrom != nil || in.Settings.Events.NamesColumn()) && !in.IsTable {
				in.Remark("the layout %s has its own labels, so --labels-from and --events are not used", l.Name)
			}
			return l, err
		}
		if l = Table; len(in.Recordings) > 0 {
			return l, nil
		}
	}
	err := in.ReadTable(ctx, l.Unnamed, func(f *input.Sheet) {
		if i := slices.IndexFunc(All, func(other *Layout) bool { return other.Claims != nil && other.Claims(f) }); i >= 0 {
			l = All[i]
		}
		f.Classes, f.Rate = l.Classes, l.Rate
		if l.Adjust != nil {
			l.Adjust(f)
		}
	})
	return l, err
}

// checkChannels refuses an --emg-columns that the layout's own reader has not used, unless it names just what was read.
func (l *Layout) checkChannels(chosen string, channels int) error {
	each := seq.Map(seq.Indexes(channels), func(c int) string { return strconv.Itoa(c + 1) })
	switch strings.NewReplacer(" ", "", ":", "-").Replace(chosen) {
	case "", "1-" + strconv.Itoa(channels), strings.Join(each, ","):
		return nil
	}
	return fmt.Errorf("has the layout %s, which has no columns to choose from and always reads all %d channels: "+
		"leave out --emg-columns", l.Name, channels)
}
