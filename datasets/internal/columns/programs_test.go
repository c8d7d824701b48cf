package columns_test

import (
	"fmt"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

// cyton is a file of that BrainFlow board at 250 Hz, with a mark in one row.
func cyton(marked int) string {
	return fixture.Table(1, "", fixture.Rows, func(i int, emg string) string {
		mark := map[bool]int{true: 3}[i == marked]
		return fmt.Sprintf("%d.0,%s,0.0%d,0.0%[3]d,1.0%[3]d,192,%s%f,%d", (i+77)%256, emg, i%7, strings.Repeat("0,", 9),
			1.7e9+float64(i)/250, mark)
	})
}

func TestBrainFlow(t *testing.T) {
	set := fixture.Load(t, fixture.File(t, "a.csv", cyton(-1)), datasets.Options{})
	fixture.Equal(t, "set", []any{set.Rate, set.Classes, set.Recordings[0].Samples, set.Recordings[0].Gaps},
		[]any{250.0, []string(nil), fixture.Counts(1, fixture.Rows), []int(nil)})
	fixture.Warned(t, set.Warnings, "columns 2-9 as EMG")

	asWideAsAGanglion := fixture.Table(1, "", fixture.Rows, func(i int, emg string) string {
		return fmt.Sprintf("%d,%s,0.%d,0.%[3]d,0.%[3]d,0.%[3]d,%f,1", i, emg, i*i%7+1, 1.7e9+float64(i)/200)
	})
	myo := fixture.Load(t, fixture.File(t, "a.csv", asWideAsAGanglion), datasets.Options{})
	fixture.Equal(t, "channels", myo.Channels, 8)

	loose := fixture.File(t, "a.csv", strings.ReplaceAll(cyton(-1), "\n", ",\n"))
	fixture.SameSignal(t, fixture.Load(t, loose, datasets.Options{TimeColumn: "23"}), set)

	early := fixture.Load(t, fixture.File(t, "a.csv", cyton(20)), datasets.Options{})
	late := fixture.FollowEach(t, fixture.File(t, "a.csv", cyton(250)), datasets.Options{}, "--label-column 24")[0]
	for _, marked := range []*datasets.Dataset{early, late} {
		fixture.Equal(t, "last class", marked.Classes[len(marked.Classes)-1], "3")
	}

	rows := make([]string, 24)
	for line := range strings.Lines(cyton(-1)) {
		for i, cell := range strings.Split(strings.TrimSpace(line), ",") {
			rows[i] += cell + ","
		}
	}
	turned := fixture.FollowEach(t, fixture.File(t, "a.csv", strings.Join(rows, "\n")+"\n"), datasets.Options{},
		"--transpose")
	fixture.SameSignal(t, turned[0], set)
}

func TestOpenSignalsStatesItsRateAndSensors(t *testing.T) {
	file := func(sensors string) string {
		device := `{"position": %d, "sampling rate": 1000, "column": ["nSeq", "A1", "A2", "A3", "A4"], "sensor": [%s]}`
		header := fmt.Sprintf("# OpenSignals Text File Format\n# {\"b\": "+device+", \"a\": "+device+"}\n# EndOfHeader",
			0, `"ECG", "ECG", "ECG", "ECG"`, 1, sensors)
		return fixture.File(t, "a.txt", fixture.Table(1, header, fixture.Rows, func(i int, emg string) string {
			cells := strings.Split(emg, ",")
			return fmt.Sprintf("%d\t%s\t%[1]d\t%[3]s\t", i, strings.Join(cells[:4], "\t"),
				strings.Join(cells[4:], "\t"))
		}))
	}
	for _, sensors := range []string{`"EDA", "EMG", "EMGBIT", "RAW"`, `"EDA", "RAW", "RAW", "ACC"`} {
		set := fixture.Load(t, file(sensors), datasets.Options{})
		fixture.Equal(t, "set", []any{set.Rate, set.Channels, set.ChannelList[0].Name, set.Recordings[0].Samples[:2]},
			[]any{1000.0, 2, "A2", fixture.Counts(1, 1)[5:7]})
		fixture.Warned(t, set.Warnings)
	}
	fixture.Refused(t, file(`"EDA", "EDA", "EDA", "EDA"`), datasets.Options{}, `["ecg" "eda"]`)
}
