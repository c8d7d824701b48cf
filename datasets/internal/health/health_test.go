package health_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/internal/seq"
)

// changed is a recording without times, with each value changed.
func changed(seed uint64, change func(value float64, frame, channel int) float64) string {
	samples := fixture.Counts(seed, 900)
	return fixture.Table(seed, fixture.EMGHeader, 900, func(frame int, _ string) string {
		return strings.Join(seq.Map(seq.Indexes(8), func(c int) string { return fmt.Sprintf("%.6g", change(float64(samples[8*frame+c]), frame, c)) }), ",")
	})
}

func times(factor float64) func(float64, int, int) float64 {
	return func(v float64, _, _ int) float64 { return v * factor }
}

func TestSignalThatIsNotRawIsNamedOnLoadingAndOnlyOnce(t *testing.T) {
	for _, c := range []struct {
		want   string
		change func(v float64, frame, channel int) float64
	}{
		{"signed bytes", func(v float64, _, _ int) float64 { return float64(uint8(int8(v))) }},
		{"signed bytes", func(v float64, _, _ int) float64 { return float64(uint16(int16(v))) }},
		{"envelope", func(v float64, _, _ int) float64 { return math.Abs(v) }},
		{"envelope", func(v float64, frame, _ int) float64 { return float64(30+frame/300*200) + v/8 }},
		{"highpass", func(v float64, _, _ int) float64 { return v + 512 }},
		{"highpass", func(v float64, _, _ int) float64 { return v + 128 }},
		{"highpass", func(v float64, _, channel int) float64 { return v - float64(channel/7*900) }},
		{"highpass", func(v float64, frame, _ int) float64 { return v + 900*math.Sin(float64(frame)/300) - 450 }},
	} {
		set := fixture.Load(t, fixture.File(t, "a.csv", changed(1, c.change)), datasets.Options{Rate: 200})
		fixture.Warned(t, set.Warnings, c.want)
		fixture.Warned(t, seq.Filter(fixture.Must(datasets.Inspect(t.Context(), set)).Warnings, func(w string) bool { return strings.Contains(w, c.want) }), c.want)
	}
	resting := changed(1, func(v float64, _, _ int) float64 { return math.Round(v/25) - 1 })
	fixture.Warned(t, fixture.Load(t, fixture.File(t, "a.csv", resting), datasets.Options{}).Warnings)
}

func TestAnAssumedRateIsDoubtedUnlessTheValuesAreAMyos(t *testing.T) {
	other := fixture.File(t, "a.csv", changed(1, times(0.0031)))
	fixture.Warned(t, fixture.Load(t, other, datasets.Options{}).Warnings, "give --rate")
	fixture.Warned(t, fixture.Load(t, other, datasets.Options{Rate: 1000}).Warnings)
	fixture.Warned(t, fixture.Load(t, fixture.File(t, "a.csv", changed(1, times(1.0/128))), datasets.Options{}).Warnings)
}

func TestATableOfFeaturesIsNamed(t *testing.T) {
	text := fixture.Table(1, fixture.EMGHeader+",label", fixture.Rows, func(i int, emg string) string { return fmt.Sprint(emg, ",", i*i/7%3) })
	fixture.Warned(t, fixture.Load(t, fixture.File(t, "a.csv", text), datasets.Options{}).Warnings, "changes nearly every row")
}

func TestRecordingsThatDifferInUnit(t *testing.T) {
	filtered := func(factor float64) func(float64, int, int) float64 {
		return func(v float64, frame, c int) float64 { return factor * (v + math.Sin(float64(8*frame+c))) }
	}
	fine := func(gain float64) func(float64, int, int) float64 {
		return func(v float64, frame, c int) float64 { return math.Round(filtered(gain)(v, frame, c)) / 10 }
	}
	for name, c := range map[string]struct {
		a, b   func(float64, int, int) float64
		differ bool
	}{
		"counts and counts over 128":  {times(1), times(1.0 / 128), true},
		"counts and 16 bits":          {times(1), times(256), true},
		"counts and filtered":         {times(1), filtered(1.0 / 128), true},
		"volts and millivolts":        {filtered(1e-5), filtered(1e-2), true},
		"both in volts":               {times(1e-5), times(1e-5), false},
		"counts and filtered counts":  {times(1), filtered(1), false},
		"rest and effort":             {filtered(0.001), filtered(0.04), false},
		"rest and effort, fine steps": {fine(1), fine(60), false},
	} {
		set := fixture.Load(t, fixture.Folder(t, fixture.Files{"a.csv": changed(1, c.a), "b.csv": changed(2, c.b)}), datasets.Options{Rate: 200})
		fixture.Equal(t, name, strings.Contains(strings.Join(set.Warnings, ""), "differ in unit"), c.differ)
	}
}

func TestRowsThatAreNotOneStreamAreNamedOnLoadingAndOnlyOnce(t *testing.T) {
	samples := fixture.Counts(1, 900)
	held := func(rows int) string {
		return changed(1, func(_ float64, frame, c int) float64 { return float64(samples[frame/rows*8+c]) })
	}
	turns := func(rows int) string {
		return changed(1, func(v float64, frame, c int) float64 {
			return math.Trunc(v / float64(1+3*((frame/rows+c/4)%2)))
		})
	}
	for _, c := range []struct{ want, text string }{
		{"repeated rows", held(2)},
		{"repeated rows", held(4)},
		{"take turns", turns(1)},
		{"take turns", turns(2)},
		{"take turns", fixture.Timed("time_ms", 900, func(i int) any { return i/2*5 + i%2 })},
		{"half of the samples", fixture.Timed("time_ms", 900, func(i int) any { return 10*i + i*i%3 })},
		{"75% of the samples", fixture.Timed("time_ms", 900, func(i int) any { return 20 * i })},
	} {
		set := fixture.Load(t, fixture.File(t, "a.csv", c.text), datasets.Options{})
		fixture.Warned(t, set.Warnings, c.want)
		fixture.Warned(t, fixture.Must(datasets.Inspect(t.Context(), set)).Warnings, c.want, "no labels")
	}
}

func TestOneStreamRaisesNoAlarm(t *testing.T) {
	for seed := range uint64(40) {
		hum := changed(seed, func(v float64, frame, c int) float64 {
			return math.Trunc(v/4 + float64(seed)*math.Sin(math.Pi/2*float64(frame)+float64(c)))
		})
		fixture.Warned(t, fixture.Load(t, fixture.File(t, "a.csv", hum), datasets.Options{}).Warnings)
	}
	// The channels of this envelope flicker in different rows.
	stepped := changed(1, func(v float64, frame, c int) float64 { return 90 + v*float64((frame+c)%2) })
	set := fixture.Load(t, fixture.File(t, "a.csv", stepped), datasets.Options{})
	fixture.Equal(t, "streams", strings.Contains(fmt.Sprint(set.Warnings), "take turns"), false)

	quiet := fixture.File(t, "a.csv", changed(1, func(v float64, _, _ int) float64 { return math.Trunc(v / 12) }))
	fixture.Warned(t, fixture.Load(t, quiet, datasets.Options{EMGColumns: "1-2"}).Warnings)
	fixture.Warned(t, fixture.Load(t, fixture.File(t, "a.csv", fixture.Bare(1)), datasets.Options{Rate: 100}).Warnings)
	fixture.Warned(t, fixture.Load(t, fixture.File(t, "01/1_raw_data_x.txt", fixture.UCI()),
		datasets.Options{}).Warnings)
}
