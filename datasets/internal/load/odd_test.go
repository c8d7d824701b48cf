package load_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/internal/seq"
)

func rowsOf(columns int, cell func(row, column int) any) string {
	return fixture.Table(1, "", 100, func(row int, _ string) string {
		return strings.Join(seq.Map(seq.Indexes(columns), func(column int) string { return fmt.Sprint(cell(row, column)) }), ",")
	})
}

func TestOddFilesAreSetAsideWithOneLineForEachKind(t *testing.T) {
	noise := func(row, column int) int { return (row*row*7 + row*column*13 + column*5) % 41 }
	positive := func(row, column int) any { return float64(noise(row, column)) + 0.25 }
	signed := func(row, column int) any { return noise(row, column) - 20 }
	oneHot := func(row, column int) any { return max(0, 1-(row/25-column)*(row/25-column)) }
	for want, odd := range map[string]fixture.Files{
		"a table of features":         {"amp_1.csv": rowsOf(8, positive), "amp_var_1.csv": rowsOf(16, positive), "fist_rms.csv": rowsOf(8, positive)},
		"y_labels.csv":                {"y_labels.csv": rowsOf(4, oneHot)},
		"a table of labels":           {"y.csv": rowsOf(8, func(row, column int) any { return noise(row, column) % 2 })},
		"a motion sensor":             {"fist_acc.csv": rowsOf(3, signed), "fist_gyro.csv": rowsOf(3, signed), "imu/1.csv": rowsOf(4, signed), "imu/2.csv": rowsOf(4, signed)},
		"7 channels":                  {"pinch.csv": rowsOf(7, signed)},
		"its clock is off the 200 Hz": {"pinch.csv": fixture.Timed("time_ms", 400, func(i int) any { return 6 * i })},
	} {
		content := fixture.Files{"fist.csv": fixture.Bare(1), "open.csv": fixture.Bare(2), "rest.csv": fixture.Bare(3), "wave.csv": fixture.Bare(4)}
		maps.Copy(content, odd)
		set := fixture.Load(t, fixture.Folder(t, content), datasets.Options{})
		fixture.Equal(t, want, len(set.Recordings), 4)
		fixture.Warned(t, set.Warnings, want)
	}
}

func TestFilesThatAreNotFewAreNotOdd(t *testing.T) {
	slow := fixture.Timed("time_ms", 400, func(i int) any { return 6 * i })
	dir := fixture.Folder(t, fixture.Files{"1.csv": fixture.Bare(1), "2.csv": fixture.Bare(2), "3.csv": slow})
	fixture.Refused(t, dir, datasets.Options{}, "rates differ")

	dir = fixture.Folder(t, fixture.Files{"t1.csv": fixture.Bare(1), "t2.csv": fixture.Bare(2), "t3.csv": fixture.Bare(3), "t4.csv": slow})
	fixture.Refused(t, dir, datasets.Options{Strict: true}, "rates differ")
	fixture.Equal(t, "after the hint", len(fixture.Followed(t, dir).Recordings), 4)

	// A resting arm stays above zero if the amplifier has an offset.
	offset := rowsOf(8, func(row, column int) any { return 3 + (row*row+column*row)%5 })
	dir = fixture.Folder(t, fixture.Files{"fist.csv": fixture.Bare(1), "open.csv": fixture.Bare(2), "rest.csv": offset})
	fixture.Equal(t, "classes", len(fixture.Load(t, dir, datasets.Options{}).Classes), 3)
}
