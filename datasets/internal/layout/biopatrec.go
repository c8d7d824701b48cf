package layout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/source"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/timing"
	"myobench/internal/seq"
)

// bioPatRec saves a recording session as one struct, under any name. Nothing marks the trials but its schedule.
// The struct's cmt is personal, and is never looked at.
var bioPatRec = &Layout{
	Name: "biopatrec", RestClass: rest, Prepare: nameBioPatRecPeople, Read: readBioPatRec,
	File: regexp.MustCompile(`(?i)\.mat(\.gz)?$`), Holds: holdsVariable("recSession", 1),
}

var numberedFile = regexp.MustCompile(`(?i)/(\d+)\.mat(\.gz)?$`)

// nameBioPatRecPeople takes the numbered files of one folder as people, as the program's own sets have them.
// Other names are read as anyone's are.
func nameBioPatRecPeople(inputs []*input.Input, _ []*source.Entry) ([]*source.Entry, error) {
	if len(seq.Distinct(inputs, func(in *input.Input) string { return path.Dir(in.Name) })) > 1 {
		return nil, nil
	}
	for _, in := range inputs {
		number := numberedFile.FindStringSubmatch(in.Entries[0].Path)
		if number != nil && in.Matched.Session == "" && in.Matched.Subject == "" {
			in.Named = input.Origin{Subject: number[1], Session: "1"}
		}
	}
	return nil, nil
}

// schedule is how each movement was recorded: so many times a contraction and then a rest, both in samples.
type schedule struct {
	contraction, rest float64
	repetitions       int
}

// at returns the repetition of a sample, from 1, and whether it is in the contraction. Past the end it returns 0.
func (s schedule) at(sample int) (repetition int, contracted bool) {
	done, within := math.Modf((float64(sample) + 0.5) / (s.contraction + s.rest))
	if done >= float64(s.repetitions) {
		return 0, false
	}
	return int(done) + 1, within*(s.contraction+s.rest) < s.contraction
}

func readBioPatRec(ctx context.Context, in *input.Input) error {
	isOwn := func(flag, field string) bool { return flag == "" || flag == field || flag == "recSession."+field }
	label := &in.Settings.Columns.Roles[columns.Label]
	ownLabels := isOwn(*label, "mov") || *label == columns.None
	if !isOwn(in.Settings.Format.Variable, "tdata") || !ownLabels || in.LabelsFrom != nil {
		return errOtherLayout
	}
	root, err := input.ReadVariables(in.Entries[0], in.Settings.Format)
	if err != nil {
		return err
	}
	session := root.Field("recSession")
	lacks := func(field string) bool { return session.Field(field) == nil }
	if session == nil || slices.ContainsFunc(bioPatRecFields, lacks) {
		return errOtherLayout
	}
	grid, movements, err := bioPatRecGrid(in, session)
	if err != nil {
		return err
	}
	if *label != columns.None {
		*label = ""
	}
	err = in.ReadGrid(ctx, grid)
	for _, r := range in.Recordings {
		r.Classes = seq.Map(append([]string{rest}, movements...), func(name string) recording.Class {
			return recording.Class{Name: name, Rest: name == rest}
		})
	}
	in.NoteDropped(seq.Filter(session.Names, func(name string) bool { return !slices.Contains(bioPatRecFields, name) }))
	return err
}

// bioPatRecFields are those of recSession that are read.
var bioPatRecFields = []string{"tdata", "mov", "sF", "cT", "rT", "nR"}

// bioPatRecGrid lays the movements end to end, with the label and the repetition that the schedule gives each sample.
func bioPatRecGrid(in *input.Input, session *array.Value) (_ *table.Grid, movements []string, _ error) {
	number := func(field string) float64 { return first(session.Field(field)).Number }
	rate, times := number("sF"), number("nR")
	timed := rate >= timing.MinRate && rate <= timing.MaxRate && number("cT") > 0 && number("rT") >= 0
	if !timed || !(times >= 1 && times < 1e6) {
		return nil, nil, errors.New("recSession has no valid sF, cT, rT and nR, which place its trials: restore the file")
	}
	s := schedule{number("cT") * rate, number("rT") * rate, int(times)}
	names, data := session.Field("mov"), session.Field("tdata")
	for i := 0; names.Kind == array.Array && i < names.Len(); i++ {
		movements = append(movements, strings.TrimSpace(names.At(i).String()))
		if strings.EqualFold(movements[i], rest) {
			movements[i] = rest
		}
	}
	signals := splitMovements(data, len(movements))
	if signals == nil {
		return nil, nil, fmt.Errorf("recSession.tdata (%s) is not samples by channels by "+
			"the %d movements of recSession.mov: restore the file", array.Size(data.Shape...), len(movements))
	}
	samples, channels := signals[0].Shape[0], signals[0].Shape[1]
	if planned := (s.contraction + s.rest) * times; math.Abs(planned/float64(samples)-1) > 0.01 {
		problem := fmt.Sprintf("has %d samples of each movement, where sF, cT, rT and nR plan %.0f", samples, planned)
		if in.Settings.Strict {
			return nil, nil, fmt.Errorf("%s: mend it, or leave out --strict", problem)
		}
		in.Remark("%s; the schedule is followed from the first on", problem)
	}
	grid := &table.Grid{Rate: rate, Numbered: true}
	grid.Columns = seq.Map(seq.Indexes(channels), func(c int) string { return "emg_" + strconv.Itoa(c+1) })
	grid.Columns = append(grid.Columns, columns.Label.Name(), columns.Repetition.Name())
	for i, signal := range signals {
		grid.Parts = append(grid.Parts, table.Part{Rows: samples, Cell: func(row, column int) (float64, string) {
			if column < channels {
				return signal.Cell(row, column).Number, ""
			}
			switch repetition, contracted := s.at(row); {
			case repetition == 0:
				return math.NaN(), ""
			case column > channels:
				return float64(repetition), ""
			case contracted:
				return math.NaN(), cmp.Or(movements[i], strconv.Itoa(i+1))
			}
			return math.NaN(), rest
		}})
	}
	return grid, movements, nil
}

// splitMovements returns a matrix of samples by channels for each of so many movements,
// or nil if the data are not such. An axis of size 1 is absent.
func splitMovements(data *array.Value, movements int) []*array.Value {
	if data.Kind != array.Array || data.Len() == 0 || movements == 0 {
		return nil
	}
	signals := []*array.Value{data}
	if last := len(data.Shape) - 1; movements > 1 {
		if last < 1 || data.Shape[last] != movements {
			return nil
		}
		signals = seq.Map(seq.Indexes(movements), func(i int) *array.Value { return data.Slice(last, i) })
	}
	switch shape := signals[0].Shape; {
	case len(shape) == 1:
		return seq.Map(signals, func(channel *array.Value) *array.Value { return array.Join([]*array.Value{channel}) })
	case len(shape) == 2 && shape[1] < table.MaxColumns:
		return signals
	}
	return nil
}
