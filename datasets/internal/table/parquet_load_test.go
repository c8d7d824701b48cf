package table_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/table"
	"myobench/internal/usage"
)

// parquetColumn gives each row's value as JSON.
type parquetColumn struct {
	name  string
	kind  arrow.DataType
	value func(i int) any
}

func parquetOf(columns []parquetColumn, metadata map[string]string, options ...parquet.WriterProperty) string {
	var fields []arrow.Field
	var arrays []arrow.Array
	for _, column := range columns {
		var values []string
		for i := range fixture.Rows {
			values = append(values, fmt.Sprint(column.value(i)))
		}
		built, _, err := array.FromJSON(memory.DefaultAllocator, column.kind, strings.NewReader("["+strings.Join(values, ",")+"]"))
		fields, arrays = append(fields, arrow.Field{Name: column.name, Type: column.kind, Nullable: true}), append(arrays, fixture.Must(built, err))
	}
	keys := arrow.MetadataFrom(metadata)
	schema := arrow.NewSchema(fields, &keys)
	var content bytes.Buffer
	fixture.Must(0, pqarrow.WriteTable(array.NewTableFromRecords(schema, []arrow.Record{array.NewRecord(schema, arrays, fixture.Rows)}), &content, 70,
		parquet.NewWriterProperties(options...), pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema())))
	return content.String()
}

func emgColumns(kind arrow.DataType, name string, first int) []parquetColumn {
	var columns []parquetColumn
	samples := fixture.Counts(1, fixture.Rows)
	for c := range 8 {
		columns = append(columns, parquetColumn{fmt.Sprint(name, c+first), kind, func(i int) any { return samples[i*8+c] }})
	}
	return columns
}

func labelColumn(kind arrow.DataType) parquetColumn {
	return parquetColumn{"label", kind, func(i int) any { return []string{`"rest"`, "null", `"fist"`}[i/100] }}
}

func TestParquetAsOtherProgramsWriteIt(t *testing.T) {
	types, text := arrow.PrimitiveTypes, arrow.BinaryTypes.String
	stamp := func(i int) any {
		return `"` + time.Unix(1.7e9, 0).UTC().Add(time.Duration(i)*5*time.Millisecond).Format(time.RFC3339Nano) + `"`
	}
	millis, row := func(i int) any { return 5 * i }, func(i int) any { return i }
	zstd, snappy := parquet.WithCompression(compress.Codecs.Zstd), parquet.WithCompression(compress.Codecs.Snappy)
	want := fixture.Load(t, fixture.File(t, "a.csv", fixture.Clean(1)), datasets.Options{})
	for name, content := range map[string]string{
		"category, index and timestamps": parquetOf(append(emgColumns(types.Int64, "emg", 1),
			parquetColumn{"timestamp", arrow.FixedWidthTypes.Timestamp_ns, stamp}, parquetColumn{"__index_level_0__", types.Int64, row},
			labelColumn(&arrow.DictionaryType{IndexType: types.Int8, ValueType: text})), map[string]string{"pandas": "{}"}, snappy),
		"large strings and zstd": parquetOf(append(emgColumns(types.Int8, "column_", 0),
			parquetColumn{"time_ms", types.Uint32, millis}, labelColumn(arrow.BinaryTypes.LargeString)), nil, zstd, parquet.WithDictionaryDefault(false), parquet.WithDataPageSize(64)),
		"doubles and version 2 pages": parquetOf(append(emgColumns(types.Float64, "EMG.", 1),
			parquetColumn{"time", arrow.FixedWidthTypes.Timestamp_us, stamp}, labelColumn(text)), nil, snappy, parquet.WithDataPageVersion(parquet.DataPageV2)),
		"half floats and numbers for names": parquetOf(append(emgColumns(arrow.FixedWidthTypes.Float16, "", 0), labelColumn(text)), nil),
		"decimals":                          parquetOf(append(emgColumns(&arrow.Decimal128Type{Precision: 9, Scale: 2}, "ch", 1), labelColumn(text)), nil),
		"singles, lists and flags": parquetOf(append(emgColumns(types.Float32, "emg", 0),
			parquetColumn{"imu", arrow.ListOf(types.Float32), func(int) any { return "[1,2]" }},
			parquetColumn{"gap", arrow.FixedWidthTypes.Boolean, func(int) any { return false }},
			parquetColumn{"subject", arrow.Null, func(int) any { return "null" }},
			parquetColumn{"time_ms", types.Float64, millis}, labelColumn(text)), nil, parquet.WithCompression(compress.Codecs.Gzip)),
	} {
		t.Run(name, func(t *testing.T) {
			got := fixture.Load(t, fixture.File(t, "a.parquet", content), datasets.Options{})
			fixture.SameSignal(t, got, want)
			fixture.Warned(t, got.Warnings)
		})
	}
}

func TestParquetNullsAndVersion(t *testing.T) {
	columns := append(emgColumns(arrow.PrimitiveTypes.Int16, "emg", 1),
		parquetColumn{"class", arrow.PrimitiveTypes.Float64, func(i int) any { return []string{"1", `"NaN"`, "null"}[i/100] }})
	third := columns[2].value
	columns[2].value = func(i int) any { return map[bool]any{true: "null", false: third(i)}[i == 280] }
	set := fixture.Load(t, fixture.File(t, "a.parquet", parquetOf(columns, nil)), datasets.Options{})
	fixture.Equal(t, "samples", set.Recordings[0].Samples, slices.Delete(fixture.Counts(1, fixture.Rows), 280*8, 281*8))
	fixture.Equal(t, "classes", set.Classes, []string{"1"})
	fixture.Warned(t, set.Warnings, "a.parquet: row 281:")
	fixture.Refused(t, fixture.File(t, "a.parquet", parquetOf(columns, map[string]string{format.VersionKey: "2"})), datasets.Options{}, "format 2", "update myobench")
}

func TestDamagedParquetIsNeverACrash(t *testing.T) {
	sound, path := fixture.Must(os.ReadFile("../../testdata/recording-1.parquet")), filepath.Join(t.TempDir(), "a.parquet")
	rng, refusals := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		content := slices.Clone(sound)
		for range 3 {
			content[4+rng.IntN(len(content)-4)] = byte(rng.Uint32())
		}
		fixture.Must(0, os.WriteFile(path, content, 0o600))
		if _, err := datasets.Load(t.Context(), path, datasets.Options{}); usage.Is(err) {
			refusals++
		} else if err != nil {
			t.Fatal(err)
		}
	}
	if refusals < 100 {
		t.Errorf("only %d files were refused", refusals)
	}
}

func TestParquetListsAndStructs(t *testing.T) {
	samples := fixture.Counts(1, fixture.Rows)
	list := func(name string) parquetColumn {
		return parquetColumn{name, arrow.ListOf(arrow.PrimitiveTypes.Int8), func(i int) any {
			return "[" + fixture.Cells(samples, i, "%g", 1) + map[bool]string{true: ",1]", false: "]"}[i == 280]
		}}
	}
	gyro := parquetColumn{"gyro", arrow.StructOf(arrow.Field{Name: "x", Type: arrow.PrimitiveTypes.Int8}), func(int) any { return `{"x":7}` }}
	label := labelColumn(arrow.BinaryTypes.String)
	path := fixture.File(t, "a.parquet", parquetOf([]parquetColumn{list("emg"), gyro, label}, nil))
	for _, options := range []datasets.Options{{}, {EMGColumns: "emg"}, {LabelColumn: "3"}} {
		set := fixture.Load(t, path, options)
		fixture.Equal(t, "samples", set.Recordings[0].Samples, slices.Delete(slices.Clone(samples), 280*8, 281*8))
		fixture.Warned(t, set.Warnings, "row 281: a list of 9")
	}

	out := filepath.Join(t.TempDir(), "a.csv")
	path = fixture.File(t, "a.parquet", parquetOf(append(emgColumns(arrow.PrimitiveTypes.Int8, "emg", 1), list("imu"), gyro), nil))
	fixture.Must(datasets.Convert(t.Context(), path, out, datasets.Options{}))
	if text := string(fixture.Must(os.ReadFile(out))); !strings.Contains(text, "gyro.x") || !strings.Contains(text, `"[`+fixture.Cells(samples, 0, "%g", 1)+`]"`) {
		t.Errorf("%.300s", text)
	}
}

func TestConvertKeepsMapsAndNestedListsAsText(t *testing.T) {
	number, text := arrow.PrimitiveTypes.Int32, arrow.BinaryTypes.String
	pair := arrow.StructOf(arrow.Field{Name: "a", Type: arrow.ListOf(number), Nullable: true}, arrow.Field{Name: "b", Type: text, Nullable: true})
	for name, c := range map[string]struct {
		kind   arrow.DataType
		values []string
	}{
		"lists":   {arrow.ListOf(arrow.ListOf(number)), []string{"[[1,2],[],null,[null,3]]", "[]", "null", "[[4]]"}},
		"map":     {arrow.MapOf(text, number), []string{`[{"key":"x","value":1},{"key":"","value":null}]`, "[]", "null"}},
		"structs": {arrow.ListOf(pair), []string{`[{"a":[1,2],"b":"7"},null,{"a":null,"b":null}]`, `[{"a":[],"b":"x"}]`}},
	} {
		t.Run(name, func(t *testing.T) {
			value := func(i int) any { return c.values[i%len(c.values)] }
			content, dir := parquetOf(append(emgColumns(arrow.PrimitiveTypes.Int8, "emg", 1), parquetColumn{"notes", c.kind, value}), nil), t.TempDir()
			convert := func(content []byte) error {
				fixture.Must(0, os.WriteFile(filepath.Join(dir, "a.parquet"), content, 0o600))
				_, err := datasets.Convert(t.Context(), filepath.Join(dir, "a.parquet"), filepath.Join(dir, "b.csv"), datasets.Options{})
				return err
			}
			fixture.Must(0, convert([]byte(content)))
			rows := fixture.Must(csv.NewReader(bytes.NewReader(fixture.Must(os.ReadFile(filepath.Join(dir, "b.csv"))))).ReadAll())
			for i, row := range rows[1:] {
				fixture.Equal[any](t, "cell", cmp.Or(row[slices.Index(rows[0], "notes")], "null"), value(i))
			}
			rng := rand.New(rand.NewPCG(1, 1))
			for range 60 {
				damaged := []byte(content)
				damaged[rng.IntN(len(damaged))] = byte(rng.Uint32())
				if err := convert(damaged); err != nil && !usage.Is(err) {
					t.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkParquet(b *testing.B) {
	const rows = 300_000
	samples, sheet := fixture.Counts(1, rows), table.Sheet{Rows: rows}
	for c := range 8 {
		sheet.Columns = append(sheet.Columns, table.Column{Name: fmt.Sprint("emg", c+1), Narrow: true, Number: func(row int) float64 { return float64(samples[8*row+c]) }})
	}
	sheet.Columns = append(sheet.Columns, table.Column{Name: "time_ms", Number: func(row int) float64 { return float64(5 * row) }},
		table.Column{Name: "label", Text: table.Runs{{Value: "rest"}, {Row: rows / 2, Value: "fist"}}})
	var content bytes.Buffer
	fixture.Must(0, table.WriteParquet(b.Context(), &content, []table.Sheet{sheet}, nil))
	read := new(table.Rows)
	for b.Loop() {
		opened := fixture.Must(table.OpenParquet(io.NewSectionReader(bytes.NewReader(content.Bytes()), 0, int64(content.Len())), ""))
		fixture.Must(0, opened.Read(b.Context(), table.Plan{Time: 8, Signal: []int{0, 1, 2, 3, 4, 5, 6, 7}, Text: []int{9}}, read))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
}

func TestParquetWithATrialInEachRow(t *testing.T) {
	const frames = 20
	trials := slices.Collect(slices.Chunk(fixture.Matrix(1, frames*fixture.Rows, 8), frames))
	label := parquetColumn{"label", arrow.BinaryTypes.String,
		func(i int) any { return []string{`"rest"`, `"fist"`}[i%2] }}
	vector := arrow.ListOf(arrow.PrimitiveTypes.Int64)
	var channels []parquetColumn
	for c := range 8 {
		channels = append(channels, parquetColumn{fmt.Sprint("emg", c+1), vector, func(i int) any {
			return fixture.JSON(fixture.Transposed(trials[i])[c])
		}})
	}
	matrix := parquetColumn{"emg", arrow.ListOf(vector), func(i int) any { return fixture.JSON(trials[i]) }}
	for _, columns := range [][]parquetColumn{{matrix, label}, append(channels, label)} {
		set := fixture.Load(t, fixture.File(t, "a.parquet", parquetOf(columns, nil)), datasets.Options{})
		fixture.Equal(t, "set", []any{set.Classes, len(set.Recordings[0].Trials), set.Recordings[0].Samples},
			[]any{[]string{"rest", "fist"}, fixture.Rows, fixture.Counts(1, frames*fixture.Rows)})
	}
}
