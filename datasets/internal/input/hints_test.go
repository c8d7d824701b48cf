package input_test

import (
	"fmt"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

// Each case has a message that names a remedy. Taking it must give the set that the message promises.
func TestEveryRemedyWorks(t *testing.T) {
	type options = datasets.Options
	one := func(text string) fixture.Files { return fixture.Files{"a.csv": text} }
	with := func(header string, cells func(i int) any) string {
		return fixture.Table(1, fixture.EMGHeader+","+header, fixture.Rows, func(i int, emg string) string {
			return fmt.Sprint(emg, ",", cells(i))
		})
	}
	wide := func(header string, n int) string {
		return fixture.Table(1, header, fixture.Rows, func(_ int, emg string) string { return emg + strings.Repeat(","+emg, n-1) })
	}
	counted := one(fixture.Timed("time", fixture.Rows, func(i int) any { return i }))
	hourly := one(fixture.Timed("time_s", fixture.Rows, func(i int) any { return 5 * i }))
	polled := one(fixture.Polled("time,"+fixture.EMGHeader+",x", 1, func(i int) int64 { return int64(i) }, func(int) string { return "" }))
	wandering := fixture.Table(1, "", 900, func(i int, emg string) string { return fmt.Sprint(1000+5*min(i, 600-i), ",", emg) })
	envelope := strings.ReplaceAll(fixture.Bare(1), "-", "")
	labels := strings.Repeat("p,fist,q\n", fixture.Rows)
	for name, c := range map[string]struct {
		files         fixture.Files
		said          string
		before, after options
		// want is the rate, the channels, the frames and the classes.
		want string
	}{
		"a counter":      {counted, "--rate", options{}, options{Rate: 250}, "250 8 300 []"},
		"a still clock":  {one(fixture.Timed("time", fixture.Rows, func(int) any { return 7 })), "--rate", options{}, options{Rate: 250}, "250 8 300 []"},
		"a wrong unit":   {hourly, "--time-unit", options{}, options{TimeUnit: "ms"}, "200 8 300 []"},
		"no clock":       {hourly, "--time-column none and --rate", options{}, options{TimeColumn: "none", Rate: 250}, "250 8 300 []"},
		"polled":         {polled, "--time-column none", options{}, options{TimeColumn: "none"}, "200 8 1500 []"},
		"wandering":      {one(wandering), "--time-column", options{}, options{TimeColumn: "1"}, "200 8 900 []"},
		"two rates":      {one("# fs = 500\n" + fixture.Clean(1)), "--rate", options{}, options{Rate: 250}, "250 8 300 [rest fist]"},
		"an envelope":    {fixture.Files{"1_test_emg.csv": envelope}, "--rate", options{}, options{Rate: 200}, "200 8 300 []"},
		"a wild time":    {one(fixture.WithLine(fixture.Clean(1), 9, "99999,1,2,3,4,5,6,7,8,rest")), "leave out --strict", options{Strict: true}, options{}, "200 8 300 [rest fist]"},
		"a broken row":   {one(fixture.WithLine(fixture.Bare(1), 9, "?")), "leave out --strict", options{Strict: true}, options{}, "200 8 299 []"},
		"a cut-off file": {fixture.Files{"vals1.dat": strings.Repeat("\x01\x00\x02\x00", 81)}, "leave out --strict", options{Strict: true}, options{}, "50 8 20 [1]"},
		"broken rows":    {one(with("emg9", func(i int) any { return []string{"1", "x", "x"}[i%3] })), "--emg-columns", options{}, options{EMGColumns: "1-8"}, "200 8 300 []"},
		"a code page":    {one(with("label", func(int) any { return "\xea\xf3\xeb" })), "--encoding", options{}, options{Encoding: "windows-1251"}, "200 8 300 [кул]"},
		"overruled":      {one(fixture.Clean(1)), "write * there", options{Pattern: "{class}.csv"}, options{Pattern: "*.csv"}, "200 8 300 [rest fist]"},
		"many classes": {one(fixture.Table(1, fixture.EMGHeader+",label", 1100, func(i int, emg string) string { return fmt.Sprint(emg, ",", i) })),
			"--label-column none", options{}, options{LabelColumn: "none"}, "200 8 1100 []"},
		"a part of a row": {one(wide("", 2)), "--emg-columns 1-16", options{SamplesPerRow: 2, EMGColumns: "1-8"}, options{SamplesPerRow: 2, EMGColumns: "1-16"}, "200 8 600 []"},
		"no divisor":      {one(wide("", 2)), "--emg-columns", options{SamplesPerRow: 2, EMGColumns: "1-15"}, options{SamplesPerRow: 2, EMGColumns: "1-16"}, "200 8 600 []"},
		"no names":        {one(wide("", 2)), "--samples-per-row", options{}, options{SamplesPerRow: 2}, "200 8 600 []"},
		"which column": {fixture.Files{"a.csv": fixture.Bare(1), "y.txt": labels}, "--label-column",
			options{LabelsFrom: "y.txt"}, options{LabelsFrom: "y.txt", LabelColumn: "2"}, "200 8 300 [fist]"},
		"which file": {fixture.Files{"s1_d2.csv": fixture.Bare(1), "y1.txt": strings.Repeat("a\n", 300), "y2.txt": strings.Repeat("b\n", 300)},
			"the same placeholders", options{LabelsFrom: "y*.txt"}, options{LabelsFrom: "y{subject}.txt", Pattern: "s{subject}_d2.csv"}, "200 8 300 [a]"},
		"NinaPro": {fixture.Files{"S1_E1_A1.mat": fixture.Ninapro(1, 12)}, "2000 Hz; --rate", options{}, options{Rate: 1000}, "1000 12 300 [0 1]"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := fixture.Folder(t, c.files)
			fixture.Said(t, dir, c.before, c.said)
			set := fixture.Load(t, dir, c.after)
			fixture.Equal(t, "set", fmt.Sprint(set.Rate, set.Channels, len(set.Recordings[0].Samples)/set.Channels, set.Classes), c.want)
		})
	}
}
