package workbook

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Sheet is a worksheet as CSV. Its lines and cells are numbered as the sheet's rows and columns are.
// A formula gives the value that was saved with it, and a date its serial number.
type Sheet struct {
	CSV []byte
	// Rows counts the rows that are not empty, and Columns reaches the last cell that is not.
	Rows, Columns int
}

// sheetReader gathers the rows of a sheet without their empty last cells, since the width is known only at the end.
type sheetReader struct {
	*Workbook
	Sheet
	// widths holds the number of cells written in each line.
	widths []int
	// merged holds the ranges of merged cells.
	merged []string
	// row and column are those of the cell being read, from 1, and kind and style are its attributes.
	row, column int
	kind, style string
	text        textGatherer
}

// Sheet reads one of Sheets.
func (w *Workbook) Sheet(name string) (Sheet, error) {
	r := &sheetReader{Workbook: w}
	if err := w.walk(w.parts[name], r.see); err != nil {
		return Sheet{}, err
	}
	if err := w.budget(len(r.CSV) + r.Rows*r.Columns); err != nil {
		return Sheet{}, err
	}
	lines := r.padded()
	for _, merged := range r.merged {
		if err := w.fillMerged(lines, merged); err != nil {
			return Sheet{}, err
		}
	}
	r.CSV = bytes.Join(append(lines, nil), []byte{'\n'})
	return r.Sheet, nil
}

func (r *sheetReader) see(token xml.Token) error {
	r.text.see(token)
	switch tag := token.(type) {
	case xml.StartElement:
		switch tag.Name.Local {
		case "row":
			number, _ := strconv.Atoi(attribute(tag, "r")) // Without one, it is the next.
			if r.row, r.column = max(number, r.row+1), 0; r.row > maxRows {
				return fmt.Errorf("it has more than %d rows", maxRows)
			}
		case "mergeCell":
			r.merged = append(r.merged, attribute(tag, "ref"))
		case "c":
			column := columnOf(attribute(tag, "r"), r.column+1)
			if column <= r.column || column > maxColumns || r.row == 0 {
				return fmt.Errorf("the cells of row %d are out of order", r.row)
			}
			r.column, r.kind, r.style = column, attribute(tag, "t"), attribute(tag, "s")
		}
	case xml.EndElement:
		if tag.Name.Local == "c" && r.column > 0 {
			return r.writeCell(r.text.take())
		}
	}
	return nil
}

// columnOf reads the letters of a reference such as AB12, which a cell need not have.
func columnOf(reference string, next int) int {
	column := 0
	for _, letter := range strings.ToUpper(reference) {
		if letter >= 'A' && letter <= 'Z' && column <= maxColumns {
			column = 26*column + int(letter-'A') + 1
		}
	}
	if column == 0 {
		return next
	}
	return column
}

// csvText keeps a text within its cell and its line. _x000D_ is how Excel writes a carriage return.
var csvText = strings.NewReplacer(`"`, `""`, "\r", "", "_x000D_", "", "\n", " ")

func (r *sheetReader) writeCell(text string) error {
	switch r.kind {
	case "s":
		index, err := strconv.Atoi(text)
		if text != "" && (err != nil || index < 0 || index >= len(r.strings)) {
			return fmt.Errorf("row %d refers to a text that is missing", r.row)
		} else if text != "" {
			text = r.strings[index]
		}
	case "", "n":
		text = r.showClock(text, r.style)
	case "b":
		text = map[string]string{"0": "FALSE", "1": "TRUE"}[text]
	}
	if text == "" {
		return nil
	}
	for len(r.widths) < r.row {
		if r.widths = append(r.widths, 0); len(r.widths) > 1 {
			r.CSV = append(r.CSV, '\n')
		}
	}
	width := &r.widths[r.row-1]
	if *width >= r.column {
		return errors.New("a cell ends twice")
	}
	if *width == 0 {
		*width, r.Rows = 1, r.Rows+1
	}
	before := len(r.CSV)
	r.CSV = append(r.CSV, strings.Repeat(",", r.column-*width)...)
	if strings.ContainsAny(text, "\",;|\t\r\n _") {
		text = `"` + csvText.Replace(text) + `"`
	}
	r.CSV, *width, r.Columns = append(r.CSV, text...), r.column, max(r.Columns, r.column)
	return r.budget(len(r.CSV) - before)
}
