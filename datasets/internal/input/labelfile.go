package input

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// labelFile is the content of a file with a label for each sample.
type labelFile struct {
	name   string
	labels table.Runs
	count  int
	// mayHaveHeader says that the first label could also be the column's name, such as pandas' 0.
	mayHaveHeader bool
}

// readLabelFile reads the column that --label-column names, or else the one that is plainly the label.
func (in *Input) readLabelFile(ctx context.Context) (*labelFile, error) {
	file, chosen := &labelFile{name: in.LabelsFrom.Name}, in.Settings.Columns.Roles[columns.Label]
	options := format.Options{Encoding: in.Settings.Format.Encoding}
	options.LabelsOnly, options.Columns.Roles[columns.Label] = true, chosen
	return file, InFile(file.name, format.Use(in.LabelsFrom, options, func(t table.Table) error {
		var rows table.Rows
		names := t.Names()
		if err := t.Read(ctx, table.Plan{Time: -1, Text: seq.Indexes(len(names))}, &rows); err != nil {
			return err
		}
		headless := strings.Join(names, "") == ""
		if headless {
			names = seq.Map(rows.Text, func(column table.Runs) string { return column.At(0) })
		}
		column, named := findLabelColumn(names, chosen, &rows)
		if column < 0 {
			return fmt.Errorf("cannot tell which of its %d columns holds the labels: give its name or position with --label-column", len(names))
		}
		file.labels, file.count = rows.Text[column], rows.Count
		first := file.labels.At(0)
		recurs := slices.ContainsFunc(file.labels, func(run table.Run) bool { return run.Row > 0 && run.Value == first }) || file.labels.At(1) == first
		if file.mayHaveHeader = headless && (!recurs || first == "0"); headless && named && !recurs {
			file.dropFirst()
		}
		return nil
	}))
}

// findLabelColumn returns the column of labels, or -1, and whether it was known by its name.
func findLabelColumn(names []string, chosen string, rows *table.Rows) (column int, named bool) {
	if position, err := strconv.Atoi(chosen); err == nil && position >= 1 && position <= len(names) {
		return position - 1, columns.IsLabel(names[position-1])
	}
	column = slices.IndexFunc(names, func(name string) bool {
		return chosen == "" && columns.IsLabel(name) || chosen != "" && strings.EqualFold(name, chosen)
	})
	switch {
	case column >= 0:
		return column, true
	case len(names) == 1, len(names) == 2 && chosen == "" && 2*len(rows.Text[0]) > rows.Count: // The first numbers the rows.
		return len(names) - 1, false
	}
	return -1, false
}

func (l *labelFile) dropFirst() {
	l.count, l.mayHaveHeader = l.count-1, false
	l.labels = l.labels.Pick(seq.Indexes(l.count + 1)[1:])
}

// fits reports whether there is a label for each of so many rows, or nearly.
func (l *labelFile) fits(rows int) bool {
	return max(l.count-rows, rows-l.count) <= 1+rows/100
}

// rowNumbers numbers the sheet's rows from 0, counting also those that were skipped as damaged.
func (f *Sheet) rowNumbers() (sound []int, total int) {
	for _, skip := range append(slices.Clip(f.Rows.Skips), table.Skip{Row: f.Rows.Count}) {
		for ; len(sound) < skip.Row; total++ {
			sound = append(sound, total)
		}
		total += skip.Count
	}
	return sound, total
}

// attachLabels gives the sheet the file's labels, of which the damaged rows have theirs too.
func (in *Input) attachLabels(f *Sheet, l *labelFile) error {
	sound, total := f.rowNumbers()
	if l.mayHaveHeader && l.count == total+1 {
		l.dropFirst()
	}
	if l.count != total {
		problem := fmt.Sprintf("has %d samples, but %s has %s", total, l.name, phrase.Count(l.count, "label"))
		if !l.fits(total) || in.Settings.Strict {
			return fmt.Errorf("%s: --labels-from needs a label for each sample, or a list with a time for each label", problem)
		}
		in.Remark("%s; they are matched from the first on", problem)
		l.labels.Set(l.count, "")
	}
	f.Rows.Text, f.attached = append(f.Rows.Text, l.labels.Pick(sound)), true
	return nil
}
