package columns_test

import (
	"fmt"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

func TestAClockOrLabelIsNoElectrode(t *testing.T) {
	clock := func(i int, emg string) string { return fmt.Sprintf("%.3f,%s", 1.7e9+float64(i)/200, emg) }
	label := func(i int, emg string) string { return fmt.Sprint(emg, ",", i/100) }
	for _, c := range []struct {
		text, chosen, reason, right, insist string
	}{
		{fixture.Table(1, "time,"+fixture.EMGHeader, fixture.Rows, clock), "1-8", "is a clock", "2-9", "time"},
		{fixture.Table(1, "", fixture.Rows, clock), "1-8", "is a clock", "2-9", "time"},
		{fixture.Table(1, fixture.EMGHeader+",class", fixture.Rows, label), "2-9", "is the label", "1-8", "label"},
		{fixture.Table(1, "", fixture.Rows, label), "2-9", "like a label", "1-8", "label"},
	} {
		path, options := fixture.File(t, "a.csv", c.text), datasets.Options{EMGColumns: c.chosen, Rate: 200}
		if strings.HasPrefix(c.reason, "is") {
			fixture.Refused(t, path, options, c.reason)
		} else {
			fixture.Warned(t, fixture.Load(t, path, options).Warnings, c.reason)
		}
		sets := fixture.FollowEach(t, path, options, "--emg-columns "+c.right, "--"+c.insist+"-column none")
		fixture.Equal(t, "samples", sets[0].Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
	}
	// Names alone are not enough.
	path := fixture.File(t, "a.csv", "t,a,b,c,d,e,f,y\n"+fixture.Bare(1))
	fixture.Warned(t, fixture.Load(t, path, datasets.Options{EMGColumns: "1-8"}).Warnings)
}

func TestOneMistypedChannel(t *testing.T) {
	for typo, channels := range map[[2]string]int{
		{"emg1", "eg1"}: 8, {"emg1", "emgl"}: 8, {"emg4", "egm4"}: 8, {"emg8", "emg"}: 8, {"emg3", "emg2"}: 8,
		{"emg8", "ecg8"}: 7, {"emg8", "force8"}: 7,
	} {
		text := strings.Replace(fixture.EMGHeader, typo[0], typo[1], 1) + "\n" + fixture.Bare(1)
		set := fixture.Load(t, fixture.File(t, "a.csv", text), datasets.Options{})
		fixture.Equal(t, typo[1], set.Channels, channels)
		if channels == 8 {
			fixture.Equal(t, typo[1], set.Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
			fixture.Warned(t, set.Warnings, "mistyped")
		}
	}
	// A column ahead of a whole family is no member of it.
	text := fixture.Table(1, "emg,"+fixture.EMGHeader, fixture.Rows, func(i int, emg string) string {
		return fmt.Sprint(i*i%17, ",", emg)
	})
	fixture.Equal(t, "channels", fixture.Load(t, fixture.File(t, "a.csv", text), datasets.Options{}).Channels, 8)
}

func TestHintsAboutColumnsWork(t *testing.T) {
	ticks := fixture.Timed("device_clock", fixture.Rows, func(i int) any { return 4100 * i })
	fixture.FollowEach(t, fixture.File(t, "a.csv", ticks), datasets.Options{}, "--time-column 1")

	two := fixture.File(t, "a.csv", fixture.Timed("time_ms,arm", fixture.Rows, func(i int) any {
		return fmt.Sprint(i/2*5, ",", i%2)
	}))
	joined := fixture.FollowEach(t, two, datasets.Options{}, "--session-column none")[0]
	apart := fixture.FollowEach(t, two, datasets.Options{SessionColumn: "none"}, "--session-column 2")[0]
	fixture.Equal(t, "recordings", []int{len(joined.Recordings), len(apart.Recordings)}, []int{1, 2})
}
