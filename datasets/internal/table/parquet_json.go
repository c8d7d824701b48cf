package table

import (
	"cmp"
	"encoding/json"
	"io"
	"slices"

	"myobench/datasets/internal/parquetfile"
	"myobench/internal/seq"
)

// IsNested reports whether a column holds lists or maps.
func (p *Parquet) IsNested() bool {
	return slices.ContainsFunc(p.file.Fields, func(f parquetfile.Field) bool {
		return f.Nested != nil || len(f.Columns) == 1 && f.Columns[0].IsList
	})
}

// IsWholeList reports whether each cell of a column is a list, and not one of its elements.
func (p *Parquet) IsWholeList(column int) bool {
	c := p.columns[column]
	return c.Column != nil && c.IsList && c.length == 0
}

// JSONLines returns each row as an object on a line, for a file whose rows are not samples.
func (p *Parquet) JSONLines() io.Reader {
	whole := &Parquet{file: p.file}
	for _, field := range p.file.Fields {
		if field.Nested != nil {
			whole.add(field.Name, parquetColumn{nested: field.Nested})
			continue
		}
		for _, column := range field.Columns {
			whole.add(column.Name, parquetColumn{Column: column})
		}
	}
	for i, column := range p.columns {
		if column.constant != "" {
			whole.add(p.names[i], column)
		}
	}
	scan := p.file.NewScan()
	columns := whole.open(scan, seq.Indexes(len(whole.names)))
	return &generated{next: func(text []byte) ([]byte, error) {
		count, err := scan.Next(readRows)
		if count == 0 {
			return nil, cmp.Or(err, io.EOF)
		}
		for row := range count {
			mark := byte('{')
			for c := range columns {
				text = append(appendJSONText(append(text, mark), whole.names[c]), ':')
				text, mark = columns[c].appendJSON(text, row), ','
			}
			text = append(text, "}\n"...)
		}
		return text, nil
	}}
}

func (c *parquetCells) appendJSON(text []byte, row int) []byte {
	switch {
	case c.isPlain():
		return c.reader.AppendJSON(text, c.reader.Slot(row))
	case c.constant != "":
		return appendJSONText(text, c.constant)
	}
	return append(text, cmp.Or(c.text(row), "null")...)
}

func appendJSONText(text []byte, value string) []byte {
	quoted, _ := json.Marshal(value) // Every string can be encoded.
	return append(text, quoted...)
}
