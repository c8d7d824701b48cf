package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/events"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
	"myobench/internal/text/charset"
)

// readList reads the file of labels as a list of cues or intervals. It returns events.ErrNoTimes if it is none.
func (in *Input) readList(ctx context.Context) (*events.List, error) {
	cells, err := in.listCells(ctx)
	if err != nil {
		return nil, events.ErrNoTimes // Reading it for the label of each sample says what is wrong.
	}
	list, err := events.ReadList(cells, in.Settings.Events, in.Settings.Columns.Roles[columns.Label])
	if err == nil && !list.Labelled && !in.Settings.Events.GivesClasses() && in.Trial(0, 0).Label == "" {
		err = errors.New("has times but no labels: name their column with --label-column, " +
			"or the class with {class} in --pattern")
	}
	return list, err
}

// listCells returns the rows of the file of labels, with its header if it has one.
func (in *Input) listCells(ctx context.Context) (cells [][]string, _ error) {
	root, err := ReadVariables(in.LabelsFrom, in.Settings.Format)
	if err != nil {
		return nil, err
	}
	if root != nil {
		return events.SplitTree(root), nil
	}
	content, err := in.LabelsFrom.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }() // It was only read.
	if content.IsZip() || content.StartsWith("PAR1") {
		return in.tableCells(ctx)
	}
	decoded, err := table.Decode(content, in.Settings.Format.Encoding)
	if err != nil {
		return nil, err
	}
	raw, err := io.ReadAll(io.LimitReader(decoded, table.MaxValues))
	text, _ := charset.Text(raw)
	return events.SplitText(text), err
}

// tableCells is listCells for a workbook or a Parquet file.
func (in *Input) tableCells(ctx context.Context) (cells [][]string, _ error) {
	var options format.Options
	options.LabelsOnly = true
	err := format.Use(in.LabelsFrom, options, func(t table.Table) error {
		var rows table.Rows
		err := t.Read(ctx, table.Plan{Time: -1, Text: seq.Indexes(len(t.Names()))}, &rows)
		cells = append(cells, t.Names())
		for row := range rows.Count {
			cells = append(cells, seq.Map(rows.Text, func(column table.Runs) string { return column.At(row) }))
		}
		return err
	})
	return seq.Filter(cells, func(row []string) bool { return strings.Join(row, "") != "" }), err
}

// listedEvents returns the events of the sheet's list that belong to a recording, in its rows.
func (in *Input) listedEvents(r *recording.Recording, f *Sheet, g *group) ([]events.Event, error) {
	list, err := in.ownRows(r, f)
	var placed events.Placed
	if err == nil {
		placed, err = list.Place(in.eventClock(r, f, g), in.Settings.Events)
	}
	if err != nil {
		return nil, fmt.Errorf("its labels in %s: %w", in.LabelsFrom.Name, err)
	}
	if placed.ByRate && in.Settings.Rate == 0 && r.Rate == 0 && f.Rate == 0 {
		placed.Reading += fmt.Sprintf("; the signal has no clock, so it is taken to be %d Hz: --rate says otherwise",
			recording.MyoRate)
	}
	in.remarkOnce(placed.Reading)
	in.remarkOnce(placed.Remarks...)
	return placed.Events, nil
}

var nameWord = regexp.MustCompile(`\d+|\pL+`)

// fence parts a name into numbers and words, so that 1 is found in s01 and not in s12.
func fence(name string) string {
	words := seq.Map(nameWord.FindAllString(strings.ToLower(name), -1), func(word string) string {
		return strings.TrimLeft(word[:len(word)-1], "0") + word[len(word)-1:]
	})
	return " " + strings.Join(words, " ") + " "
}

// ownRows narrows a list that is about several subjects, sessions or files to the rows of one recording.
func (in *Input) ownRows(r *recording.Recording, f *Sheet) (*events.List, error) {
	list := f.list
	for owner, name := range list.Owners {
		levels := list.Levels(owner)
		if len(levels) < 2 {
			continue
		}
		known := map[columns.Role]string{columns.Subject: r.Subject, columns.Session: r.Session}[columns.RoleOf(name)]
		own := seq.Filter(levels, func(level string) bool { return known != "" && fence(f.plainName(level)) == fence(known) })
		if own == nil {
			own = seq.Filter(levels, func(level string) bool { return strings.Contains(fence(in.Name), fence(level)) })
			in.remarkOnce(fmt.Sprintf("its rows of the list are those whose column %.40q holds a part of its name", name))
		}
		if len(own) != 1 {
			return nil, fmt.Errorf("cannot tell which rows are this recording's by the column %.40q: "+
				"name the subject and the session with --pattern, or give each recording its own list", name)
		}
		list = list.Only(owner, own[0])
	}
	return list, nil
}

// eventClock tells the time of each of a group's rows.
func (in *Input) eventClock(r *recording.Recording, f *Sheet, g *group) events.Clock {
	// A clock that falls by more milliseconds than this has started anew, and so tells no order.
	const restart = 1000
	c := events.Clock{Rate: in.rateOf(r, f), Unit: in.Settings.TimeUnit}
	numbers, _ := f.rowNumbers()
	numbers = pick(numbers, 1, g.rows)
	before := numbers[0]
	if g.rows == nil {
		before = 0
	}
	c.Counted = seq.Map(numbers, func(number int) float64 { return float64(number-before) * 1000 / c.Rate })
	if r.Clock.Unit == 0 {
		return c
	}
	stamped := slices.Clone(g.times)
	for i := 1; i < len(stamped); i++ {
		if stamped[i] < stamped[i-1]-restart {
			return c
		}
		stamped[i] = max(stamped[i], stamped[i-1])
	}
	for i := range stamped {
		stamped[i] += 1000 * f.midnight
	}
	c.Stamped, c.Unit, c.Dated, c.Counter = stamped, r.Clock.Unit, f.Rows.Dated, r.Clock.Counter
	return c
}

var listSuffix = regexp.MustCompile(`(?i)^.+([-_.](events?|cues?|labels?|markers?|prompts?|annotations?)\.\w+)$`)

// offerList tells how to use a table without EMG whose header is that of a list.
func (in *Input) offerList(names []string, err error) error {
	if !errors.Is(err, columns.ErrNoChannels) || !events.IsNamed(names) || in.LabelsFrom != nil {
		return err
	}
	pattern := listSuffix.ReplaceAllString(path.Base(in.Name), "*$1")
	if !strings.HasPrefix(pattern, "*") {
		pattern = regexp.MustCompile(`\d+`).ReplaceAllString(pattern, "*")
	}
	return fmt.Errorf("%w, but times and labels: if they are those of the recordings beside it, give --labels-from '%s'",
		columns.ErrNoChannels, pattern)
}
