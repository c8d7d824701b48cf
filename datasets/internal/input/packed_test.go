package input_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/internal/seq"
)

// packed writes rows of n samples, each starting where start says, with a label that changes at the middle row.
func packed(samples []float32, n, rows int, start func(row int) int) string {
	var text strings.Builder
	for row := range rows {
		for frame := start(row); frame < start(row)+n; frame++ {
			text.WriteString(fixture.Cells(samples, frame, "%g", 1) + ",")
		}
		fmt.Fprintln(&text, 2*row/rows)
	}
	return text.String()
}

func TestTheKaggleFormOpensAsEightChannels(t *testing.T) {
	samples := fixture.Counts(1, 800)
	text := packed(samples, 8, 100, func(row int) int { return 8 * row })
	header := strings.Join(seq.Map(seq.Indexes(64), func(i int) string { return fmt.Sprintf("reading %d sensor %d", i/8+1, i%8+1) }), ",")
	for _, variant := range []string{text, header + ",gesture\n" + text, "value,gesture\n" + strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(text, ",", ";"), ";0\n", ",0\n"), ";1\n", ",1\n")} {
		set := fixture.Load(t, fixture.File(t, "a.csv", variant), datasets.Options{})
		fixture.Equal(t, "samples", set.Recordings[0].Samples, samples)
		fixture.Equal(t, "trials", set.Recordings[0].Trials, []datasets.Trial{{End: 400}, {Start: 400, End: 800, Class: 1}})
		fixture.Warned(t, set.Warnings, "8 consecutive samples")
	}
	path := fixture.File(t, "a.csv", text)
	fixture.Warned(t, fixture.Load(t, path, datasets.Options{SamplesPerRow: 8}).Warnings)
	fixture.Equal(t, "as the warning says", fixture.Followed(t, path).Channels, 64)
	fixture.Equal(t, "named by a flag", fixture.Load(t, path, datasets.Options{EMGColumns: "1-64"}).Channels, 64)
	fixture.Refused(t, path, datasets.Options{SamplesPerRow: 7, EMGColumns: "1-64"}, "does not divide")
	fixture.Refused(t, path, datasets.Options{SamplesPerRow: 8, EMGColumns: "1-8"}, "--emg-columns 1-64")
	fixture.Refused(t, path, datasets.Options{SamplesPerRow: -1}, "--samples-per-row")

	converted := filepath.Join(t.TempDir(), "b.csv")
	fixture.Must(datasets.Convert(t.Context(), path, converted, datasets.Options{}))
	fixture.Equal(t, "converted", fixture.Load(t, converted, datasets.Options{}).Recordings[0].Samples, samples)
}

func TestSixtyFourDifferentChannelsStayChannels(t *testing.T) {
	samples := fixture.Counts(1, 8*400)
	for i := range samples {
		samples[i] = float32(int(samples[i]) * (1 + i%64/8) / 4)
	}
	set := fixture.Load(t, fixture.File(t, "a.csv", packed(samples, 8, 400, func(row int) int { return 8 * row })), datasets.Options{})
	fixture.Equal(t, "channels", set.Channels, 64)
	fixture.Warned(t, set.Warnings, "taking 64 columns")
}

func TestOverlappingRowsAreJoined(t *testing.T) {
	samples := fixture.Counts(1, 2000)
	copy(samples[50*8:90*8], make([]float32, 40*8)) // Silence overlaps in every way.
	for _, step := range []int{1, 3, 7} {
		set := fixture.Load(t, fixture.File(t, "a.csv", packed(samples, 8, 200, func(row int) int { return step * row })), datasets.Options{})
		fixture.Equal(t, "samples", set.Recordings[0].Samples, samples[:(199*step+8)*8])
		fixture.Equal(t, "gaps", set.Recordings[0].Gaps, nil)
		fixture.Warned(t, set.Warnings[len(set.Warnings)-2:], "8 consecutive samples", "each sample counts once")
	}

	samples = fixture.Counts(2, 2000)
	uneven := func(row int) int { return row/4*9 + []int{0, 0, 2, 5}[row%4] }
	set := fixture.Load(t, fixture.File(t, "a.csv", packed(samples, 8, 200, uneven)), datasets.Options{})
	fixture.Equal(t, "uneven steps", set.Recordings[0].Samples, samples[:(uneven(199)+8)*8])

	set = fixture.Load(t, fixture.File(t, "a.csv", packed(samples, 4, 200, func(row int) int { return 2*row + row/100*500 })), datasets.Options{})
	fixture.Equal(t, "a break", []any{set.Channels, set.Recordings[0].Gaps}, []any{8, []int{202}})
}

func TestTheHintForLongRowsGivesTheirSamples(t *testing.T) {
	samples := fixture.Counts(1, 50*40)
	fixture.Equal(t, "samples", fixture.Followed(t, fixture.File(t, "a.csv", packed(samples, 50, 40, func(row int) int { return 50 * row }))).Recordings[0].Samples, samples)
}

func TestAFewLabelledLongRowsAreNotCalledChannels(t *testing.T) {
	samples := fixture.Counts(1, 50*6)
	text := strings.NewReplacer(",0\n", ",rest\n", ",1\n", ",fist\n").Replace(packed(samples, 50, 6, func(row int) int { return 50 * row }))
	fixture.Equal(t, "samples", fixture.Followed(t, fixture.File(t, "a.csv", text)).Recordings[0].Samples, samples)
}

func TestPackedRowsWithATimeEach(t *testing.T) {
	lines := strings.SplitAfter(packed(fixture.Counts(1, 1600), 8, 200, func(row int) int { return 8 * row }), "\n")
	for row := range 200 {
		lines[row] = fmt.Sprint(1_600_000_000_000+40*row, ",", lines[row])
	}
	set := fixture.Load(t, fixture.File(t, "a.csv", strings.Join(lines, "")), datasets.Options{})
	fixture.Equal(t, "set", []any{set.Rate, set.Channels, set.Recordings[0].Gaps}, []any{200.0, 8, []int(nil)})
}

// armbandLike returns noise whose channels differ in size, as an armband's do.
func armbandLike(frames int) []float32 {
	samples := fixture.Counts(1, frames)
	for i := range samples {
		samples[i] = float32(int(samples[i]) * (1 + i%8) / 4)
	}
	return samples
}

func TestAHeaderOf64ChannelsYieldsOnlyToPlainEvidence(t *testing.T) {
	header := strings.Join(seq.Map(seq.Indexes(64), func(i int) string { return fmt.Sprint("emg", i+1) }), ",") + ",label\n"
	for name, c := range map[string]struct {
		samples        []float32
		step, channels int
	}{"a pattern of eight": {armbandLike(3200), 8, 8}, "overlap": {fixture.Counts(1, 3200), 4, 8}, "neither": {fixture.Counts(1, 3200), 8, 64}} {
		path := fixture.File(t, "a.csv", header+packed(c.samples, 8, 400, func(row int) int { return c.step * row }))
		fixture.Equal(t, name, fixture.Load(t, path, datasets.Options{}).Channels, c.channels)
		fixture.Equal(t, name+", named by a flag", fixture.Load(t, path, datasets.Options{EMGColumns: "1-64"}).Channels, 64)
	}
}

func TestRowsThatHoldChannelAfterChannel(t *testing.T) {
	samples := armbandLike(20 * 300)
	var turned []float32
	for window := range slices.Chunk(samples, 20*8) {
		turned = append(turned, slices.Concat(fixture.Transposed(slices.Collect(slices.Chunk(window, 8)))...)...)
	}
	for _, c := range []struct {
		values   []float32
		warnings []string
	}{{samples, nil}, {turned, []string{"all 20 samples of one channel"}}} {
		set := fixture.Followed(t, fixture.File(t, "a.csv", packed(c.values, 20, 300, func(row int) int { return 20 * row })))
		fixture.Equal(t, "samples", set.Recordings[0].Samples, samples)
		fixture.Warned(t, set.Warnings, c.warnings...)
	}
}
