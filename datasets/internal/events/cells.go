package events

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/internal/seq"
)

// errorCell matches a line that starts with a spreadsheet's error, and not with a comment.
var errorCell = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)

// SplitText returns the cells of each line of a list. It passes over empty lines, comments, and the lines
// in which Audacity gives a label's frequencies. A last comment that names the columns stays, as the header.
func SplitText(text string) (rows [][]string) {
	var lines []string
	comment := ""
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		switch bare := strings.Trim(line, " \t,;\uFEFF"); {
		case bare == "" || bare[0] == '\\':
		case bare[0] != '#' && bare[0] != '%', errorCell.MatchString(bare):
			lines = append(lines, strings.TrimPrefix(line, "\uFEFF"))
		case lines == nil:
			comment = bare[1:]
		}
	}
	if lines == nil {
		return nil
	}
	separator := ' '
	for _, other := range ",|;\t" { // A later one wins, since commas may be decimal.
		if 2*len(seq.Filter(lines, func(line string) bool { return strings.ContainsRune(line, other) })) > len(lines) {
			separator = other
		}
	}
	rows = seq.Map(lines, func(line string) []string { return splitLine(line, separator) })
	header := splitLine(comment, separator)
	isTimed := func(name string) bool { return meaningOf(name) != unknown }
	if len(header) == len(rows[0]) && slices.ContainsFunc(header, isTimed) && slices.ContainsFunc(rows[0], isTime) {
		return slices.Insert(rows, 0, header)
	}
	return rows
}

func splitLine(line string, separator rune) []string {
	if separator == ' ' {
		line = strings.Join(strings.Fields(line), " ")
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
	cells, _ := reader.Read() // With lazy quotes, only an empty line fails.
	return seq.Map(cells, strings.TrimSpace)
}

// SplitTree returns the cells of the first list in a file of variables: a matrix of two or three columns,
// or a record of equally long vectors, whose names are then the header. It returns nil if there is none.
func SplitTree(v *array.Value) (rows [][]string) {
	if v.Kind == array.Array && len(v.Shape) == 2 && v.Shape[1] <= 3 {
		return seq.Map(seq.Indexes(v.Shape[0]), func(row int) []string {
			return seq.Map(seq.Indexes(v.Shape[1]), func(column int) string { return v.Cell(row, column).String() })
		})
	}
	if v.Kind != array.Record {
		return nil
	}
	vectors := seq.Filter(seq.Indexes(len(v.Items)), func(i int) bool {
		return v.Items[i].Kind == array.Array && len(v.Items[i].Squeeze().Shape) == 1
	})
	for _, fields := range seq.GroupBy(vectors, func(i int) int { return v.Items[i].Len() }) {
		if len(fields) < 2 {
			continue
		}
		rows = append(rows, seq.Map(fields, func(i int) string { return v.Names[i] }))
		for row := range v.Items[fields[0]].Len() {
			rows = append(rows, seq.Map(fields, func(i int) string { return v.Items[i].At(row).String() }))
		}
		return rows
	}
	for i := 0; i < len(v.Items) && rows == nil; i++ {
		rows = SplitTree(v.Items[i])
	}
	return rows
}
