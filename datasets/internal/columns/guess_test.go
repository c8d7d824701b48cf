package columns_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

func TestTheClockIsChosenByItsValues(t *testing.T) {
	quaternion := func(i int) float64 { return 0.3 + float64(i/4*(i/4+9))*2e-6 }
	for name, c := range map[string]struct {
		header  string
		options datasets.Options
		line    func(i int, emg string) string
		rate    float64
		warning string
	}{
		"after a rising quaternion": {"", datasets.Options{EMGColumns: "1-8"}, func(i int, emg string) string {
			return fmt.Sprintf("%s,%f,%f,%f", emg, quaternion(i), math.Sin(float64(i)), 1.6e9+float64(i)/250)
		}, 250, "column 11 as the clock"},
		"a quaternion alone": {"", datasets.Options{EMGColumns: "1-8"}, func(i int, emg string) string {
			return fmt.Sprintf("%s,%f,%f,%d", emg, 0.3+float64(i)/2000, math.Sin(float64(i)), i/300)
		}, 200, "column 11 as the label"},
		"last": {"", datasets.Options{}, func(i int, emg string) string {
			return fmt.Sprint(emg, ",", 2*i)
		}, 500, "column 9 as the clock"},
		"the device's and not the host's": {"host_time,device_time,lost," + fixture.EMGHeader, datasets.Options{}, func(i int, emg string) string {
			return fmt.Sprintf("%f,%f,0,%s", 1.7e9+float64(i/64)*0.064, 1.7e9+float64(i)/1000, emg)
		}, 1000, `"device_time" (column 2) as the clock`},
		"rising only at first": {"", datasets.Options{EMGColumns: "2-9"}, func(i int, emg string) string {
			return fmt.Sprint(math.Sin(float64(i)/150), ",", emg)
		}, 200, "not used as the clock"},
		"ticks of an unknown length": {"device_clock," + fixture.EMGHeader, datasets.Options{}, func(i int, emg string) string { return fmt.Sprint(164*i, ",", emg) }, 200, "may be the time"},
	} {
		t.Run(name, func(t *testing.T) {
			set := fixture.Load(t, fixture.File(t, "a.csv", fixture.Table(1, c.header, 900, c.line)), c.options)
			fixture.Equal(t, "rate", set.Rate, c.rate)
			fixture.Equal(t, "samples", set.Recordings[0].Samples, fixture.Counts(1, 900))
			fixture.Warned(t, set.Warnings, c.warning)
		})
	}
}

func TestOpenBCIWithoutAHeader(t *testing.T) {
	text := "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n" + fixture.Table(1, "", fixture.Rows, func(i int, emg string) string {
		return fmt.Sprintf("%d,%s,0.000,0.000,0.000", (i+100)%256, emg)
	})
	set := fixture.Load(t, fixture.File(t, "a.txt", text), datasets.Options{})
	fixture.Equal(t, "set", []any{set.Rate, set.Classes, set.Recordings[0].Samples}, []any{250.0, []string(nil), fixture.Counts(1, fixture.Rows)})
}

func TestTheLabelIsTakenOrOffered(t *testing.T) {
	table := func(header string) string {
		return fixture.File(t, "a.csv", fixture.Table(1, header+",battery,"+fixture.EMGHeader+",Threshold", 900, func(i int, emg string) string {
			return fmt.Sprintf("%s,80,%s,%s", []string{"rest", "fist", "open"}[i/300], emg, []string{"below", "above"}[i/250%2])
		}))
	}
	want := []string{"rest", "fist", "open"}
	taken := fixture.Load(t, table("CurrentGestures"), datasets.Options{})
	fixture.Equal(t, "taken", taken.Classes, want)
	fixture.Warned(t, taken.Warnings, `"CurrentGestures" (column 1) as the label`)
	fixture.Equal(t, "offered", fixture.Followed(t, table("Aktion")).Classes, want)
	fixture.Equal(t, "a recogniser's output", fixture.Load(t, table("predicted_class"), datasets.Options{}).Classes, nil)
	if hint := fixture.Hint(t, table("Aktion"), datasets.Options{}); strings.Contains(hint, "battery") {
		t.Errorf("a constant column is offered: %s", hint)
	}

	each := func(seed uint64, label string) string {
		return fixture.Table(seed, fixture.EMGHeader+",Geste,mask", fixture.Rows, func(_ int, emg string) string { return emg + "," + label + ",255" })
	}
	fixture.Equal(t, "one value a file", fixture.Followed(t, fixture.Folder(t, fixture.Files{"a.csv": each(1, "1"), "b.csv": each(2, "2")})).Classes, []string{"1", "2"})
}

func TestNamingTheChannelsKeepsTheLabel(t *testing.T) {
	path := fixture.File(t, "a.csv", fixture.Table(1, "", fixture.Rows, func(i int, emg string) string { return fmt.Sprint(emg, ",", emg, ",", i/150) }))
	fixture.Equal(t, "classes", fixture.Load(t, path, datasets.Options{EMGColumns: "1-8"}).Classes, []string{"0", "1"})
	fixture.Equal(t, "the name's class", fixture.Load(t, path, datasets.Options{EMGColumns: "1-8", Pattern: "{class}.csv"}).Classes, []string{"a"})
}

func TestTheHintForUnclearChannelsNamesTheRightOnes(t *testing.T) {
	for _, header := range []string{"", "a,b,c,d,e,f,g,h,i,j,k,l,m"} {
		path := fixture.File(t, "a.csv", fixture.Table(1, header, fixture.Rows, func(i int, emg string) string {
			return fmt.Sprintf("7,%f,%f,%s,1,2", math.Sin(float64(i)), math.Cos(float64(i)), emg)
		}))
		fixture.Equal(t, "samples", fixture.Followed(t, path).Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
	}
}

func TestArmbandsThatTakeTurnsAreReadApart(t *testing.T) {
	for header, id := range map[string]func(int) string{
		"time_ms,Device ID," + fixture.EMGHeader: func(i int) string { return fmt.Sprint(71 + i) },
		"time_ms,source," + fixture.EMGHeader:    func(i int) string { return []string{"left", "right"}[i] },
		"":                                       func(i int) string { return fmt.Sprintf("<Myo,0xa%d>", i) },
	} {
		path := fixture.File(t, "a.csv", fixture.Table(1, header, fixture.Rows, func(i int, emg string) string {
			return fmt.Sprint(i/2*5, ",", id(i%2), ",", emg)
		}))
		for _, options := range []datasets.Options{{}, {Pattern: "{session}.csv"}} {
			set := fixture.Load(t, path, options)
			fixture.Equal(t, "apart", []any{set.Rate, set.Classes, len(set.Recordings), set.Recordings[1].Samples[:8]},
				[]any{200.0, []string(nil), 2, fixture.Counts(1, 2)[8:]})
			fixture.Warned(t, set.Warnings, "2 armbands taking turns")
		}
	}
}
