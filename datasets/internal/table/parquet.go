package table

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"

	"myobench/datasets/internal/parquetfile"
)

// batchValues is how many values are written in one row group.
const batchValues = 1 << 18

// readRows is how many rows are read at a time: few enough to stay in the processor's cache.
const readRows = 1024

// Parquet is an opened Parquet file. Each of its fields is a column. After them come the members
// of its structs, and the elements of a list that may be the channels, named as in emg_1. Such a struct or list
// leaves an empty column without a name, so that the others keep their positions.
type Parquet struct {
	// Metadata holds the file's keys and values.
	Metadata map[string]string

	file    *parquetfile.File
	names   []string
	columns []parquetColumn
}

// OpenParquet reads the description of a Parquet file. Channels may name a list whose elements are wanted as columns.
func OpenParquet(content *io.SectionReader, channels string) (*Parquet, error) {
	file, err := parquetfile.Open(content, content.Size())
	if err != nil {
		return nil, err
	}
	p := &Parquet{Metadata: file.Metadata, file: file}
	var members []*parquetfile.Column
	for _, field := range file.Fields {
		if len(field.Columns) == 1 && field.Columns[0].Name == field.Name {
			p.add(field.Name, parquetColumn{Column: field.Columns[0]})
		} else {
			p.add("", parquetColumn{})
			members = append(members, field.Columns...)
		}
		if field.Partial {
			p.names[len(p.names)-1] = field.Name
		}
	}
	for _, member := range members {
		p.add(member.Name, parquetColumn{Column: member})
	}
	if err := p.spreadLists(channels); err != nil {
		return nil, err
	}
	if len(p.columns) < 1 || len(p.columns) > MaxColumns {
		return nil, fmt.Errorf("has %d columns, and from 1 to %d are allowed", len(p.columns), MaxColumns)
	}
	return p, nil
}

// KeepNested fills the columns of maps and nested lists, which only a conversion needs, with their text.
func (p *Parquet) KeepNested() error {
	for i, field := range p.file.Fields {
		if p.columns[i].nested = field.Nested; field.Partial && field.Nested == nil {
			return fmt.Errorf("converting would lose column %.40q, which is nested too deeply to be read: flatten it first", field.Name)
		}
	}
	return nil
}

func (p *Parquet) add(name string, column parquetColumn) {
	p.names, p.columns = append(p.names, string(trim([]byte(name)))), append(p.columns, column)
}

// AddConstant adds a column that has one value in every row, unless the file has a column of that name.
func (p *Parquet) AddConstant(name, value string) {
	if !slices.Contains(p.names, name) {
		p.add(name, parquetColumn{constant: value})
	}
}

var signalName = regexp.MustCompile(`(?i)^(raw_?)?(s?emg(_?(data|raw|values))?|signal|samples?|channels|data|values)$`)

// spreadLists adds a column for each element of the lists that may be the channels: those named
// as a signal, and any in a file with too few other columns to hold an armband's.
func (p *Parquet) spreadLists(wanted string) error {
	const armbandChannels = 8
	few := len(p.columns) <= armbandChannels
	for i, column := range p.columns {
		if column.Column == nil || !column.IsList || !few && p.names[i] != wanted && !signalName.MatchString(p.names[i]) {
			continue
		}
		length, err := p.usualLength(column.Column)
		if err != nil {
			return err
		}
		for n := 0; n < length && length <= MaxColumns/armbandChannels; n++ {
			p.add(fmt.Sprintf("%s_%d", column.Name, n+1), parquetColumn{Column: column.Column, element: n, length: length})
			p.names[i], p.columns[i] = "", parquetColumn{}
		}
	}
	return nil
}

// usualLength returns the commonest length of a column's first lists.
func (p *Parquet) usualLength(column *parquetfile.Column) (int, error) {
	scan, lengths := p.file.NewScan(), []int{0}
	reader := scan.Reader(column)
	rows, err := scan.Next(previewRows)
	for row := range rows {
		if length := reader.Len(row); length > 0 {
			lengths = append(lengths, length)
		}
	}
	return commonest(lengths), err
}

// Names implements Table.
func (p *Parquet) Names() []string { return p.names }

// Number implements Table.
func (p *Parquet) Number(cell string) (float64, bool) { return parseNumber([]byte(cell), 0) }

// open adds columns to a scan.
func (p *Parquet) open(scan *parquetfile.Scan, columns []int) []parquetCells {
	cells := make([]parquetCells, len(columns))
	for i, column := range columns {
		if cells[i].parquetColumn = p.columns[column]; cells[i].Column != nil {
			cells[i].reader = scan.Reader(cells[i].Column)
		} else if cells[i].nested != nil {
			cells[i].nestedReader = scan.NestedReader(cells[i].nested)
		}
	}
	return cells
}

// Preview implements Table. A damaged file has none, and PreviewError tells why.
func (p *Parquet) Preview() [][]string { return p.first(previewRows) }

func (p *Parquet) first(count int) [][]string {
	rows, _ := p.preview(count)
	return rows
}

// PreviewError returns the damage that keeps a table's first rows from being seen, if there is any.
func PreviewError(t Table) (err error) {
	if p, isParquet := t.(*Parquet); isParquet {
		_, err = p.preview(previewRows)
	}
	return err
}

func (p *Parquet) preview(most int) ([][]string, error) {
	all := make([]int, len(p.names))
	for i := range all {
		all[i] = i
	}
	scan := p.file.NewScan()
	columns := p.open(scan, all)
	var rows [][]string
	for {
		count, err := scan.Next(most - len(rows))
		if count == 0 {
			return rows, err
		}
		for i := range count {
			row := make([]string, len(columns))
			for c := range columns {
				row[c] = columns[c].text(i)
			}
			rows = append(rows, row)
		}
	}
}

// Read implements Table.
func (p *Parquet) Read(ctx context.Context, plan Plan, rows *Rows) error {
	rows.reset(plan)
	numeric := slices.Clone(plan.Signal)
	if plan.Time >= 0 {
		numeric = append(numeric, plan.Time)
		rows.Time = slices.Grow(rows.Time, p.file.Rows)
	}
	rows.Signal = slices.Grow(rows.Signal, p.file.Rows*len(plan.Signal))
	scan := p.file.NewScan()
	b := &parquetBatch{plan: plan, rows: rows, numbers: p.open(scan, numeric), texts: p.open(scan, plan.Text)}
	others, cells := findOtherRows(p, plan), map[int]*parquetCells{}
	if len(others.columns) >= fewAxes {
		compared := slices.Concat(others.signal, others.columns)
		for i, column := range p.open(scan, compared) {
			cells[compared[i]] = &column
		}
	}
	for first := 0; ctx.Err() == nil; {
		count, err := scan.Next(readRows)
		if count == 0 {
			return err
		}
		start := 0
		for _, fault := range b.load(count) {
			b.add(start, fault.row)
			start = fault.row + 1
			cell := func(column int) string { return cells[column].text(fault.row) }
			if len(cells) > 0 && others.passOver(rows, cell) {
				continue
			}
			rows.skip(first+fault.row+1, func() string {
				return fmt.Sprintf("%s in %s is not a number", b.numbers[fault.column].describe(fault.row), Describe(p.names, numeric[fault.column]))
			})
		}
		b.add(start, count)
		first += count
	}
	return ctx.Err()
}

// parquetBatch moves the current rows of a scan into Rows. Its numbers are the channels, and then any time.
type parquetBatch struct {
	plan           Plan
	rows           *Rows
	numbers, texts []parquetCells
}

type cellPlace struct{ row, column int }

// load reads the numbers of the batch, and returns the first cell that is none in each damaged row.
func (b *parquetBatch) load(count int) (faults []cellPlace) {
	for c := range b.numbers {
		column := &b.numbers[c]
		dated, isTime := column.load(count), c == len(b.plan.Signal)
		b.rows.Dated = b.rows.Dated || dated && isTime
		for row, value := range column.values {
			if !isSample(value) || dated && !isTime {
				faults = append(faults, cellPlace{row, c})
			}
		}
	}
	slices.SortStableFunc(faults, func(a, b cellPlace) int { return a.row - b.row })
	return slices.CompactFunc(faults, func(a, b cellPlace) bool { return a.row == b.row })
}

// add appends the sound rows from start up to end.
func (b *parquetBatch) add(start, end int) {
	rows, channels := b.rows, len(b.plan.Signal)
	for t := range b.texts {
		for row := start; row < end; row++ {
			if column := &b.texts[t]; row == start || !column.repeats(row) {
				rows.Text[t].Set(rows.Count+row-start, column.text(row))
			}
		}
	}
	if b.plan.Time >= 0 {
		rows.Time = append(rows.Time, b.numbers[channels].values[start:end]...)
	}
	rows.Signal = interleave(rows.Signal, b.numbers[:channels], start, end)
	if b.plan.Exact {
		rows.Exact = interleave(rows.Exact, b.numbers[:channels], start, end)
	}
	rows.Count += end - start
}

// interleave appends some rows of the columns' values to dst, one row after another.
func interleave[T float32 | float64](dst []T, columns []parquetCells, start, end int) []T {
	at, size := len(dst), (end-start)*len(columns)
	dst = roomFor(dst, size)[:at+size]
	for c := range columns {
		for i, value := range columns[c].values[start:end] {
			dst[at+i*len(columns)+c] = T(value)
		}
	}
	return dst
}
