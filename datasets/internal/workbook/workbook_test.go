package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"myobench/internal/testing/testenv"
)

var errBudget = errors.New("over the budget")

func open(content []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, err
	}
	left := 4 << 20
	return Open(archive, func(bytes int) error {
		if left -= bytes; left < 0 {
			return errBudget
		}
		return nil
	})
}

// sheetOf reads a workbook of one sheet, made of the given rows, shared strings and styles.
func sheetOf(rows, shared, styles string) (Sheet, error) {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, text := range map[string]string{
		"_rels/.rels":                `<Relationships><Relationship Type="x/officeDocument" Target="/xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml":            `<x:workbook><x:sheet name="s" r:id="1"/></x:workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Target="s.xml"/><Relationship Type="x/sharedStrings" Target="t.xml"/><Relationship Type="x/styles" Target="u.xml"/></Relationships>`,
		"xl/s.xml":                   "<worksheet>" + rows + "</worksheet>",
		"xl/t.xml":                   "<sst>" + shared + "</sst>",
		"xl/u.xml":                   "<styleSheet>" + styles + "</styleSheet>",
	} {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = part.Write([]byte(text))
	}
	if err := archive.Close(); err != nil {
		return Sheet{}, err
	}
	w, err := open(content.Bytes())
	if err != nil {
		return Sheet{}, err
	}
	return w.Sheet("s")
}

func TestWorkbookFromOpenpyxl(t *testing.T) {
	w, err := open(testenv.Python(t, "openpyxl", `
import datetime, io, sys, openpyxl
book = openpyxl.Workbook()
book.active.title = "Größe"
for place, value in {"B2": 'say "a,b"\nc', "C2": "拳头", "A4": -1.5, "D4": True, "A5": 1e-7, "B5": datetime.time(10, 0, 0, 5000)}.items():
    book.active[place] = value
book.create_sheet("hidden").sheet_state = "hidden"
book.create_sheet("empty")
out = io.BytesIO()
book.save(out)
sys.stdout.buffer.write(out.getvalue())`))
	if err != nil || !slices.Equal(w.Sheets, []string{"Größe", "empty"}) {
		t.Fatalf("%+v, %v", w, err)
	}
	sheet, err := w.Sheet("Größe")
	if want := "\n,\"say \"\"a,b\"\" c\",拳头,\n\n-1.5,,,TRUE\n1e-07,10:00:00.005000,,\n"; err != nil || string(sheet.CSV) != want || sheet.Rows != 3 || sheet.Columns != 4 {
		t.Errorf("%q of %d x %d, %v; want %q", sheet.CSV, sheet.Rows, sheet.Columns, err, want)
	}
}

const (
	someRows = `<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>in</t></is></c><c><f>1+1</f><v>2</v></c><c t="e"><v>#N/A</v></c><c s="1"/></row>`
	richText = `<si><r><t>fi</t></r><r><t>st</t></r><rPh><t>guide</t></rPh></si>`
)

func TestCellsWithoutReferences(t *testing.T) {
	if sheet, err := sheetOf(someRows, richText, ""); err != nil || string(sheet.CSV) != "fist,in,2,#N/A\n" {
		t.Errorf("%q, %v", sheet.CSV, err)
	}
}

func TestHostileSheetsAreRefused(t *testing.T) {
	for _, c := range []struct{ rows, want string }{
		{strings.Repeat("<a>", 100), "nested"},
		{"<a>" + strings.Repeat("x", 2*maxTokenBytes) + "</a>", "longer"},
		{`<row r="2000000"/>`, "rows"},
		{`<row><c r="ZZZZZZZZZZZZZZZZZZ1"/></row>`, "out of order"},
		{`<row><c t="s"><v>1</v></c></row>`, "missing"},
		{`<row><c><v>&big;</v></c></row>`, "entity"},
		{strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 1000), errBudget.Error()},
		{strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 1000), errBudget.Error()},
		{"<row>", "EOF"},
	} {
		if _, err := sheetOf(c.rows, "<si><t>"+strings.Repeat("x", 30000)+"</t></si>", ""); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40s: got %v, want %q", c.rows, err, c.want)
		}
	}
}

// FuzzSheet checks that a sheet is refused, or has as many lines of cells as it says.
func FuzzSheet(f *testing.F) {
	f.Add(someRows, richText, "")
	f.Add(`<row r="3"><c r="B3" t="b"><v>1</v></c></row>`, "", "")
	f.Add(`<row><c s="1"><v>0.5</v></c></row>`, "", `<numFmt numFmtId="164" formatCode="mm:ss"/><cellXfs><xf numFmtId="21"/><xf numFmtId="164"/></cellXfs>`)
	f.Fuzz(func(t *testing.T, rows, shared, styles string) {
		sheet, err := sheetOf(rows, shared, styles)
		if lines := strings.FieldsFunc(string(sheet.CSV), func(r rune) bool { return r == '\n' }); err == nil && len(lines) != sheet.Rows {
			t.Errorf("%q has %d rows", sheet.CSV, sheet.Rows)
		}
	})
}

func TestMergedCellsHoldDownTheirRange(t *testing.T) {
	cell := func(place, text string) string { return `<c r="` + place + `" t="str"><v>` + text + `</v></c>` }
	rows := `<row r="1">` + cell("A1", "title") + `</row><row r="2">` + cell("A2", "a,b") + cell("B2", "1") +
		cell("C2", "x") +
		`</row><row r="3">` + cell("B3", "2") + `</row><row r="5">` + cell("B5", "3") + `</row><row r="6">` +
		cell("B6", "4") + `</row>`
	for _, merged := range []string{"A1:C1", "A2:A5", "C2:C999", "Z2:Z3", "A0:A2", "B7:B9", "B3", ""} {
		rows += `<mergeCell ref="` + merged + `"/>`
	}
	sheet, err := sheetOf(rows, "", "")
	if want := "title,,\n\"a,b\",1,x\n\"a,b\",2,x\n\n\"a,b\",3,x\n,4,x\n"; err != nil || string(sheet.CSV) != want {
		t.Errorf("got %q, %v, want %q", sheet.CSV, err, want)
	}
	if _, err := sheetOf(rows+strings.Repeat(`<mergeCell ref="A2:A6"/>`, 120_000), "", ""); !errors.Is(err, errBudget) {
		t.Errorf("endless ranges gave %v", err)
	}
}
