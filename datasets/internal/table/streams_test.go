package table_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

func TestTagsSelectRows(t *testing.T) {
	const imu = "1,2,3,4,5,6,7,8,9,10"
	for name, c := range map[string]struct{ header, emg, other string }{
		"after a date":   {"", "2001-01-01T00:00:%06.3[1]f,emg,%[2]s", "2001-01-01T00:00:%06.3f,imu," + imu},
		"first":          {"", "EMG,%.3f,%s", "ACC,%.3f,1,2,3"},
		"as wide as EMG": {"", "%.3f,emg,%s", "%.3f,imu,1,2,3,4,5,6,7,8"},
		"letters":        {"", "E,%.3f,%s", "I,%.3f," + imu},
		"lists":          {"", "%.3f emg: (%s)", "%.3f imu: (1,2,3,4) (5,6,7)"},
		"under one header": {"time,type,val1,val2,val3,val4,val5,val6,val7,val8,val9,val10", "%.3f,emg,%s",
			"%.3f,imu," + imu},
	} {
		t.Run(name, func(t *testing.T) {
			files := fixture.Files{}
			for seed := range uint64(4) {
				rng := rand.New(rand.NewPCG(seed, 2))
				files[fmt.Sprint("take", seed, ".csv")] = fixture.Table(seed, c.header, fixture.Rows,
					func(i int, emg string) string {
						seconds := float64(i) / 200
						return strings.Repeat(fmt.Sprintf(c.other+"\n", seconds), rng.IntN(4)/3) +
							fmt.Sprintf(c.emg, seconds, emg)
					})
			}
			set := fixture.Load(t, fixture.Folder(t, files), datasets.Options{Strict: true})
			fixture.Equal(t, "format", []any{set.Rate, set.Classes}, []any{200.0, []string(nil)})
			for seed, r := range set.Recordings {
				fixture.Equal(t, "signal", []any{r.Samples, r.Gaps},
					[]any{fixture.Counts(uint64(seed), fixture.Rows), []int(nil)})
			}
			fixture.Warned(t, set.Warnings, "passed over")
		})
	}
}

func TestLabelsAreNotTagsAndDamageKeepsItsLine(t *testing.T) {
	labelled := fixture.Table(1, "", fixture.Rows, func(i int, emg string) string {
		return []string{"emg,", "noise,"}[i/50%2] + emg
	})
	fixture.Equal(t, "classes", fixture.Load(t, fixture.File(t, "a.csv", labelled), datasets.Options{}).Classes,
		[]string{"emg", "noise"})

	tagged := fixture.Table(1, "", fixture.Rows, func(_ int, emg string) string { return "imu,1,2,3\nemg," + emg })
	set := fixture.Load(t, fixture.File(t, "a.csv", fixture.WithLine(tagged, 100, "emg,1,2")), datasets.Options{})
	fixture.Warned(t, set.Warnings, "a.csv:100: 3 cells", "passed over")
}

func TestRowsOfAnotherSensorAreNoDamage(t *testing.T) {
	// Every third row is the IMU's alone, and row 100 has lost its EMG.
	isSample := func(i int) bool { return i%3 != 0 && i != 100 }
	columns := emgColumns(arrow.PrimitiveTypes.Float64, "emg", 1)
	for c, column := range columns {
		columns[c].value = func(i int) any { return map[bool]any{true: column.value(i), false: "null"}[isSample(i)] }
	}
	for _, axis := range []string{"acc_x", "acc_y", "acc_z"} {
		columns = append(columns, parquetColumn{axis, arrow.PrimitiveTypes.Float64, func(i int) any {
			return map[bool]any{true: float64(i) / 7, false: "null"}[i%3 == 0]
		}})
	}
	columns = append(columns, parquetColumn{"n", arrow.PrimitiveTypes.Float64, func(i int) any { return i }})
	csv, json := fixture.EMGHeader+",acc_x,acc_y,acc_z,n\n", ""
	var want []float32
	for i, frame := range fixture.Matrix(1, fixture.Rows, 8) {
		var cells, members []string
		for _, column := range columns {
			cells = append(cells, strings.TrimPrefix(fmt.Sprint(column.value(i)), "null"))
			members = append(members, fmt.Sprintf("%q:%v", column.name, column.value(i)))
		}
		csv, json = csv+strings.Join(cells, ",")+"\n", json+"{"+strings.Join(members, ",")+"}\n"
		if isSample(i) {
			want = append(want, frame...)
		}
	}
	for name, text := range (fixture.Files{"a.csv": csv, "a.json": json, "a.parquet": parquetOf(columns, nil)}) {
		set := fixture.Load(t, fixture.File(t, name, text), datasets.Options{})
		fixture.Equal(t, name, set.Recordings[0].Samples, want)
		fixture.Warned(t, set.Warnings, map[bool]string{true: ":102:", false: "row 101"}[name == "a.csv"],
			"passed over")
	}
}

func TestASummaryBesideTheRowsIsNotRead(t *testing.T) {
	lines := strings.Split(fixture.Clean(1), "\n")
	for i, summary := range slices.Concat([]string{"," + fixture.OwnHeader},
		slices.Repeat([]string{`"a, b",1,2,3,4,5,6,7,8,9`}, 8)) {
		lines[i] += ",," + summary
	}
	set := fixture.Load(t, fixture.File(t, "a.csv", strings.Join(lines, "\n")), datasets.Options{})
	fixture.SameSignal(t, set, fixture.Load(t, fixture.File(t, "a.csv", fixture.Clean(1)), datasets.Options{}))
	fixture.Warned(t, set.Warnings, "right of the empty column 11")
}

func TestAPreambleStatesTheRateAndNames(t *testing.T) {
	for preamble, rate := range map[string]float64{
		"# subject=1, fs=500, gain=24":                           500,
		"# subject=1; Sampling Rate: 2 kHz":                      2000,
		`# {"emg": {"sample_rate": 250}, "imu": {"fs": 50}}`:     250,
		"# Sampling Rate (Hz):= 1000.00":                         1000,
		"% Sample rate: 512 samples/s":                           512,
		"# sampling_rate=400\n# sampling_rate=400":               400,
		"# sampling_rate=400\n# sampling_rate=100":               200,
		"# IMU sampling rate: 50, notch frequency: 50, refs: 12": 200,
	} {
		set := fixture.Load(t, fixture.File(t, "a.csv", preamble+"\n"+fixture.Bare(1)), datasets.Options{})
		fixture.Equal(t, preamble, set.Rate, rate)
	}
	set := fixture.Load(t, fixture.File(t, "a.csv", "# Columns: "+fixture.Clean(1)), datasets.Options{})
	fixture.SameSignal(t, set, fixture.Load(t, fixture.File(t, "a.csv", fixture.Clean(1)), datasets.Options{}))
	fixture.Warned(t, set.Warnings)
}

func TestADurationInDaysIsAClock(t *testing.T) {
	text := fixture.Timed("time", fixture.Rows, func(i int) any { return float64(i) / 250 / 86400 })
	fixture.Equal(t, "rate", fixture.Load(t, fixture.File(t, "a.csv", text), datasets.Options{}).Rate, 250)
}
