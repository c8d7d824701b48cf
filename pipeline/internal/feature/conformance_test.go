package feature

import (
	"math"
	"slices"
	"testing"

	"myobench/internal/seq"
)

// TestConformance holds every entry of the table, with each of its choices, to the package's contract.
func TestConformance(t *testing.T) {
	for _, info := range Catalog() {
		texts := []string{info.Name}
		for _, setting := range info.Settings {
			for _, word := range setting.Words {
				if word != setting.Default {
					texts = append(texts, info.Name+":"+setting.Name+"="+word)
				}
			}
		}
		for _, text := range texts {
			t.Run(text, func(t *testing.T) {
				checkFinite(t, text)
				for _, channels := range []int{1, 3, 8, 17} {
					checkLiveEqualsBatch(t, text, channels)
				}
				checkPermutation(t, text)
				checkBlock(t, text)
				checkNoAllocation(t, text)
			})
		}
	}
}

func checkFinite(t *testing.T, text string) {
	patterns := map[string]func(frame, channel int) float32{
		"zeros":       func(int, int) float32 { return 0 },
		"flat":        func(int, int) float32 { return -7.3 },
		"ramp":        func(i, _ int) float32 { return float32(i) },
		"alternating": func(i, _ int) float32 { return float32(255*(i%2) - 128) },
		"spike":       func(i, c int) float32 { return float32(max(0, 1-i-c)) },
		"vanishing":   func(i, c int) float32 { return float32(math.Pow(-0.03, float64(i+c))) },
		"huge":        func(i, c int) float32 { return float32(1e9 * math.Sin(float64(i*i+c/2))) },
	}
	for _, frames := range []int{1, 2, 3, 4, 5, 7, 40} {
		e, window := bind(t, text, 8, frames), make([]float32, frames*8)
		for name, pattern := range patterns {
			for i := range window {
				window[i] = pattern(i/8, i%8)
			}
			row := extract(e, window)
			if i := slices.IndexFunc(row, func(x float32) bool { return !(math.Abs(float64(x)) <= math.MaxFloat32) }); i >= 0 {
				t.Errorf("%s, %d frames: %v is %g", name, frames, e.columns[i], row[i])
			}
		}
	}
}

func checkLiveEqualsBatch(t *testing.T, text string, channels int) {
	signal := counts(2, 100, channels)
	for i := range signal[:len(signal)/2] {
		signal[i] *= 0.37
	}
	e := bind(t, text, channels, 21)
	starts, ends := sliding(100, 21, 4)
	checkRows(t, e, signal, starts, ends)
}

// checkRows compares ExtractAll with one worker that takes the windows singly and backwards.
func checkRows(t *testing.T, e *Extractor, signal []float32, starts, ends []int) {
	t.Helper()
	rows, w, row := extractAll(t, e, signal, starts, ends), e.NewWorker(), make([]float32, len(e.columns))
	for i, start := range slices.Backward(starts) {
		if w.Extract(row, signal[start*e.channels:ends[i]*e.channels]); !slices.Equal(row, rows.Row(i)) {
			t.Fatalf("%d channels, frames %d to %d:\n live %v\nbatch %v", e.channels, start, ends[i], row, rows.Row(i))
		}
	}
}

func checkPermutation(t *testing.T, text string) {
	channelMap := []int{3, 0, 4, 1, 2}
	e, window, moved := bind(t, text, 5, 30), counts(3, 30, 5), make([]float32, 150)
	for i := range moved {
		moved[i] = window[i/5*5+channelMap[i%5]]
	}
	row, want := extract(e, window), make([]float32, len(e.columns))
	for i, source := range Permutation(e.Columns(), channelMap) {
		want[i] = row[source]
	}
	if got := extract(e, moved); !near(got, want, 1e-5) {
		t.Errorf("moving the channels gives\n%v, but Permutation\n%v", got, want)
	}
}

// checkBlock holds the entry's word on whether it mixes channels to be true either way.
func checkBlock(t *testing.T, text string) {
	const frames, channels = 60, 9
	signal := counts(5, frames, channels)
	for i := range signal {
		signal[i] *= 0.37
	}
	starts, ends := sliding(frames, 21, 4)
	whole, equal := bind(t, text, channels, 21), true
	all := extractAll(t, whole, signal, starts, ends)
	for _, subset := range [][]int{{4}, {0, 8}, {0, 2, 4, 6}, {1, 2, 3, 5, 6, 7, 8}} {
		var own []float32
		for frame := range slices.Chunk(signal, channels) {
			own = append(own, seq.Map(subset, func(c int) float32 { return frame[c] })...)
		}
		want, block := extractAll(t, bind(t, text, len(subset), 21), own, starts, ends), Block(whole.Columns(), subset)
		for row := range want.Rows {
			equal = equal && slices.Equal(want.Row(row), seq.Map(block, func(j int) float32 { return all.Row(row)[j] }))
		}
	}
	if set, _ := Parse(text); equal != (set.Mixing() == "") {
		t.Errorf("some channels' features are a block of all: %t, but the mixing feature is %q", equal, set.Mixing())
	}
}

func checkNoAllocation(t *testing.T, text string) {
	e, window := bind(t, text, 8, 40), counts(4, 40, 8)
	// AllocsPerRun warms up once, so each call takes an unused worker.
	workers, row := []*Worker{e.NewWorker(), e.NewWorker(), e.NewWorker(), e.NewWorker()}, make([]float32, len(e.columns))
	if n := testing.AllocsPerRun(3, func() { workers[0].Extract(row, window); workers = workers[1:] }); n != 0 {
		t.Errorf("Extract allocates %v times", n)
	}
}
