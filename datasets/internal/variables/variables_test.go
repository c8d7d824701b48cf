package variables_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/array"
	"myobench/datasets/internal/fixture"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/variables"
	"myobench/internal/seq"
	"myobench/internal/testing/testenv"
)

type object = map[string]any

var (
	signal = fixture.Matrix(1, fixture.Rows, 8)
	other  = fixture.Matrix(2, fixture.Rows, 8)
	// thirds are the signal as three trials.
	thirds = slices.Collect(slices.Chunk(signal, 100))
	names  = []string{"rest", "fist", "fist"}
)

func each[T any](count int, item func(i int) T) (items []T) {
	for i := range count {
		items = append(items, item(i))
	}
	return items
}

func channels(prefix string, matrix [][]float32, more object) object {
	for c, channel := range fixture.Transposed(matrix) {
		more[fmt.Sprint(prefix, c+1)] = channel
	}
	return more
}

func loadJSON(t *testing.T, content any, options datasets.Options) *datasets.Dataset {
	t.Helper()
	return fixture.Load(t, fixture.File(t, "a.json", fixture.JSON(content)), options)
}

func labelsOf(set *datasets.Dataset) []string {
	return seq.Map(set.Recordings[0].Trials, func(trial datasets.Trial) string { return fmt.Sprint(set.Classes[trial.Class], "@", trial.Start) })
}

func TestShapesOfOneRecording(t *testing.T) {
	labels, rows := each(fixture.Rows, fixture.LabelAt), fixture.Rows
	row := func(i int) []any { return append(seq.Map(signal[i], func(v float32) any { return v }), labels[i]) }
	header := strings.Split(fixture.EMGHeader+",label", ",")
	byIndex := func(value func(i int) any) object {
		column := object{}
		for i := range rows {
			column[fmt.Sprint(i)] = value(i)
		}
		return column
	}
	pandas := object{}
	for c, name := range header {
		pandas[name] = byIndex(func(i int) any { return row(i)[c] })
	}
	want := fixture.Load(t, fixture.File(t, "a.csv", fixture.Clean(1)), datasets.Options{})
	for name, content := range map[string]any{
		"a matrix and a vector": object{"X": signal, "y": labels, "acc": fixture.Matrix(2, rows, 3), "confusion": other[:8]},
		"inside a struct":       object{"take": object{"emg": object{"data": signal}, "imu": object{"data": other, "rate": 50}, "gesture": labels}},
		"a list of samples":     each(rows, func(i int) object { return object{"t": 5 * i, "emg": signal[i], "label": labels[i]} }),
		"a vector a channel":    channels("ch", signal, object{"class": labels, "ax": fixture.Transposed(other)[0]}),
		"rows under a header":   append([]any{header}, each(rows, func(i int) any { return row(i) })...),
		"pandas by columns":     pandas,
		"pandas split":          object{"columns": header, "index": each(rows, func(i int) int { return i }), "data": each(rows, row)},
		"a log of events": slices.Concat(each(rows, func(i int) []object {
			return []object{{"type": "emg", "emg": signal[i], "label": labels[i]}, {"type": "imu", "acc": other[i][:3]}}
		})...),
		"events in pairs": each(rows, func(i int) []any { return []any{"event", object{"type": "emg", "emg": signal[i], "label": labels[i]}} }),
		"numbers as text": object{"label": labels, "emg": each(rows, func(i int) []string { return strings.Split(fixture.Cells(signal[i], 0, "%g", 1), ",") })},
	} {
		t.Run(name, func(t *testing.T) {
			got := loadJSON(t, content, datasets.Options{})
			fixture.SameSignal(t, got, want)
			fixture.Warned(t, got.Warnings)
		})
	}
}

func TestShapesOfTrials(t *testing.T) {
	perSample := each(3, func(i int) []string { return slices.Repeat(names[i:i+1], 100) })
	for name, c := range map[string]struct {
		content any
		options datasets.Options
	}{
		"a label for each":        {content: object{"trials": thirds, "labels": names}},
		"a label for each sample": {content: object{"trials": thirds, "labels": perSample}},
		"labels end to end":       {content: object{"trials": thirds, "labels": slices.Concat(perSample...)}},
		"channels in rows":        {content: object{"trials": seq.Map(thirds, fixture.Transposed), "labels": names}},
		"a list of records":       {content: each(3, func(i int) object { return object{"emg": thirds[i], "gesture": names[i]} })},
		"records of channels":     {content: each(3, func(i int) object { return object{"emg": channels("ch", thirds[i], object{}), "gesture": names[i]} })},
		"padded":                  {content: object{"labels": names, "trials": each(3, func(i int) []any { return append(each(100, func(row int) any { return thirds[i][row] }), nil, nil) })}},
		"two halves":              {object{"X_train": thirds[:2], "y_train": names[:2], "X_valid": thirds[2:], "y_valid": names[2:]}, datasets.Options{Variable: "X_*"}},
		"halves in one word":      {object{"Xtrain": thirds[:2], "Ytrain": names[:2], "Xvalid": thirds[2:], "Yvalid": names[2:]}, datasets.Options{Variable: "X*"}},
		"capitals for words":      {content: object{"emgData": thirds, "emgLabels": names}},
		"named by flags":          {object{"take": object{"a": thirds, "b": other, "what": names}}, datasets.Options{Variable: "take.a", LabelColumn: "take.what"}},
		"a wildcard":              {object{"a": object{"emg": thirds[0], "label": "rest"}, "b": object{"emg": thirds[1:], "label": "fist"}}, datasets.Options{Variable: "*.emg"}},
	} {
		t.Run(name, func(t *testing.T) {
			got := loadJSON(t, c.content, c.options)
			fixture.Equal(t, "samples", got.Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
			fixture.Equal(t, "trials", labelsOf(got), []string{"rest@0", "fist@100", "fist@200"})
			fixture.Equal(t, "gaps", got.Recordings[0].Gaps, []int{100, 200})
			fixture.Warned(t, got.Warnings)
		})
	}
}

func TestFilesFromSciPyAndNumPy(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"signal.npy": fixture.NPY(fixture.Counts(1, fixture.Rows), 3, 100, 8)})
	testenv.Python(t, "scipy", `
import os, sys, numpy as np, scipy.io as io
os.chdir(sys.argv[1])
trials, names = np.load("signal.npy"), ["rest", "fist", "fist"]
def cell(items):
    made = np.empty(len(items), object)
    for i, item in enumerate(items):
        made[i] = item
    return made
io.savemat("cells.mat", {"take": {"emg": cell(list(trials)), "angles": cell([t[:, :5] for t in trials]), "labels": cell(names)}}, do_compression=True)
io.savemat("движения.mat", {"m": trials.transpose(1, 2, 0).astype("i1"), "label": np.array(names)})
io.savemat("structs.mat", {"s": np.array(list(zip(trials, names)), [("data", object), ("class", object)])})
io.savemat("pairs.mat", {"d": cell([item for pair in zip(trials, names) for item in pair]).reshape(3, 2)})
np.savez_compressed("windows.npz", X=np.asfortranarray(trials.transpose(0, 2, 1)), y=names, notes=np.array([{}], object))
`, dir)
	fixture.Equal(t, "pairs", labelsOf(fixture.Load(t, filepath.Join(dir, "pairs.mat"), datasets.Options{LabelColumn: "d.item2"})), []string{"rest@0", "fist@100", "fist@200"})
	for _, name := range []string{"cells.mat", "движения.mat", "structs.mat", "windows.npz"} {
		for _, path := range []string{filepath.Join(dir, name), fixture.File(t, "a.zip", fixture.Zipped(fixture.Files{name: string(fixture.Must(os.ReadFile(filepath.Join(dir, name))))}))} {
			got := fixture.Load(t, path, datasets.Options{})
			fixture.Equal(t, name, got.Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
			fixture.Equal(t, name, labelsOf(got), []string{"rest@0", "fist@100", "fist@200"})
		}
	}
}

func TestGuessesAreShownAndHintsWork(t *testing.T) {
	labels := each(fixture.Rows, func(i int) int { return i / 150 })
	for name, c := range map[string]struct {
		content any
		warning string
		follow  datasets.Options
		want    []string
	}{
		"an unusual name":   {object{"emg": signal, "cue": labels}, "give --label-column cue", datasets.Options{LabelColumn: "cue"}, []string{"0@0", "1@150"}},
		"a trial a gesture": {thirds, "give --label-column position", datasets.Options{LabelColumn: "position"}, []string{"1@0", "2@100", "3@200"}},
		"two widths":        {object{"a": fixture.Matrix(2, 99, 5), "b": signal, "y": labels}, `"b" is taken as the signal, and not "a"`, datasets.Options{Variable: "b"}, []string{"0@0", "1@150"}},
		"a person's name":   {object{"emg": signal, "y": labels, "subject": "Jane"}, "give --subject-column subject", datasets.Options{SubjectColumn: "subject"}, []string{"0@0", "1@150"}},
		"labels too short":  {object{"emg": signal, "y": labels[:200]}, `"y" has 200 values, which does not fit emg (300 x 8)`, datasets.Options{LabelColumn: "none"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			fixture.Warned(t, loadJSON(t, c.content, datasets.Options{}).Warnings, c.warning)
			got := loadJSON(t, c.content, c.follow)
			fixture.Warned(t, got.Warnings)
			fixture.Equal(t, "trials", fmt.Sprint(labelsOf(got)), fmt.Sprint(c.want))
		})
	}

	got := loadJSON(t, object{"sig": fixture.Transposed(signal), "y": labels[:298], "Fs": 500}, datasets.Options{})
	fixture.Equal(t, "rate and samples", []any{got.Rate, got.Recordings[0].Samples, got.Recordings[0].Trials[1].End}, []any{500.0, fixture.Counts(1, fixture.Rows), 298})
	fixture.Warned(t, got.Warnings, "8 rows", "matched from the start")

	got = loadJSON(t, each(150, func(i int) object { return object{"emg": signal[2*i:][:2], "y": labels[2*i]} }), datasets.Options{})
	fixture.Equal(t, "packets", []any{labelsOf(got), len(got.Recordings[0].Gaps)}, []any{[]string{"0@0", "1@150"}, 0})
	fixture.Warned(t, got.Warnings, "joined as one stretch")

	got = loadJSON(t, object{"fist": signal, "rest": other}, datasets.Options{Variable: "*"})
	fixture.Equal(t, "labelled by name", labelsOf(got), []string{"fist@0", "rest@300"})
}

func TestRefusals(t *testing.T) {
	both := fixture.File(t, "a.json", fixture.JSON(object{"left": signal, "right": thirds, "y": []int{1, 2}}))
	fixture.Refused(t, both, datasets.Options{}, "left (300 x 8), right (3 trials of 8 columns)", "--variable left", "--variable '*'")
	fixture.Refused(t, both, datasets.Options{Variable: "middle"}, `no variable "middle"`, "left (300 x 8)")
	fixture.Refused(t, both, datasets.Options{Variable: "left", LabelColumn: "y"}, "--label-column", "2 values")
	fixture.Refused(t, both, datasets.Options{Variable: "left", LabelColumn: "z"}, `--label-column: no variable "z"`)
	uneven := channels("ch", signal, object{})
	uneven["ch3"] = make([]int, 299)
	for name, c := range map[string]struct{ content, want string }{
		"a.json":   {fixture.JSON(uneven), "differ in length"},
		"b.json":   {`{"name": "x"}`, "no matrix"},
		"v73.mat":  {strings.Repeat(" ", 124) + "\x00\x02IM", "'-v7'"},
		"v4.mat":   {strings.Repeat("\x00\x00\x00\x01", 50), "'-v7'"},
		"cut.mat":  {fixture.Ninapro(1, 8)[:5000], "cut off"},
		"a.npy":    {strings.Replace(fixture.NPY([]float32{1}, 1), "<f4", "|O8", 1), "pickled"},
		"4d.npy":   {fixture.NPY(make([]float32, 16), 2, 2, 2, 2), "2 x 2 x 2 x 2"},
		"old.xlsx": {"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "encrypted"},
		"a.pq":     {"PARE\x01\x00\x02\x00\x03\x00\x04\x00\x00\x00PARE", "encrypted"},
	} {
		fixture.Refused(t, fixture.File(t, name, c.content), datasets.Options{}, name, c.want)
	}
}

func TestPersonalFieldsReachNoOutput(t *testing.T) {
	person := object{"name": "Jane Doe", "age": 6174, "label": "Jane"}
	for _, content := range []any{
		object{"emg": signal, "userInfo": person, "subject": "Jane Doe", "name": "Jane"},
		each(fixture.Rows, func(i int) object {
			sample := object{"user": "Jane Doe", "email": "Jane@example.org", "age": 6174}
			for c, value := range signal[i] {
				sample[fmt.Sprint("emg", c+1)] = value
			}
			return sample
		}),
	} {
		path, out := fixture.File(t, "a.json", fixture.JSON(content)), filepath.Join(t.TempDir(), "a.csv")
		set := fixture.Must(datasets.Convert(t.Context(), path, out, datasets.Options{})).Source
		_, err := datasets.Load(t.Context(), path, datasets.Options{Variable: "x"})
		shown := fmt.Sprint(fixture.JSON(fixture.Must(datasets.Inspect(t.Context(), set))), string(fixture.Must(os.ReadFile(out))), err)
		if strings.Contains(shown, "Jane") || strings.Contains(shown, "6174") {
			t.Errorf("%.900s", shown)
		}
	}
}

// FuzzTable checks that any tree of variables is refused, or gives a table that can be read.
func FuzzTable(f *testing.F) {
	for _, seed := range []string{
		`{"emg":[[1,2],[3,4],[5,6]],"y":[1,1,2],"fs":9}`, `[{"emg":[[1,2],[3,4]],"label":"a"},{"emg":[[5,6],[7,8]],"label":["b","c"]}]`,
		`{"a":{"emg1":[1,2],"emg2":[3,4],"t":[0,5]},"b":[["x","y"],[1,2],[3,4]]}`, `[{"ch1":[1,2],"ch2":[1,2],"ch3":[1,2],"ch4":[1,2]},{"ch1":[3],"ch2":[3],"ch3":[3],"ch4":[3]}]`,
	} {
		f.Add(seed, "")
		f.Add(seed, "*")
	}
	f.Fuzz(readAnything)
}

func readAnything(t *testing.T, content, variable string) {
	root, err := array.ReadJSON(strings.NewReader(content), func(int) error { return nil })
	if err != nil {
		return
	}
	grid, err := variables.Table(root, variables.Request{Variable: variable, Transpose: len(content)%3 == 0, LabelsOnly: len(content)%7 == 0})
	if err != nil {
		return
	}
	all := each(len(grid.Names()), func(i int) int { return i })
	grid.Preview()
	fixture.Must(0, grid.Read(t.Context(), table.Plan{Time: -1, Signal: all[:1], Text: all}, new(table.Rows)))
}

// Random trees reach shapes that mutated bytes seldom do.
func TestNoTreeCausesAPanic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var tree func(depth int) func() any // It returns a maker of like values, with a rare odd one.
	tree = func(depth int) func() any {
		var like func() any
		switch kind, count := rng.IntN(5), rng.IntN(4); {
		case depth == 0 || kind == 0:
			like = func() any { return []any{rng.IntN(3), rng.IntN(3), "a", nil}[rng.IntN(count+1)] }
		case kind < 3:
			item := tree(depth - 1)
			like = func() any { return append([]any{}, each(count+rng.IntN(9)/8, func(int) any { return item() })...) }
		default:
			names, signal, beside := [][]string{{"emg"}, {"a", "b"}, {"ch1", "ch2", "ch3", "ch4"}, {"emg1", "emg2"}}[count], tree(depth-1), tree(depth-1)
			role := []string{"y", "user", "t", "fs", "type", "columns", "meta"}[rng.IntN(7)]
			like = func() any {
				record := object{role: beside()}
				for _, name := range names {
					record[name] = signal()
				}
				return record
			}
		}
		return func() any {
			if rng.IntN(30) == 0 {
				return tree(depth / 2)()
			}
			return like()
		}
	}
	for range 1500 {
		readAnything(t, fixture.JSON(tree(4)()), []string{"", "*", "emg", "."}[rng.IntN(4)])
	}
}

func TestTuples(t *testing.T) {
	timed := each(fixture.Rows, func(i int) []any { return []any{5000 * i, signal[i]} })
	fixture.Equal(t, "time and sample", loadJSON(t, timed, datasets.Options{}).Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
	labelled := each(3, func(i int) []any { return []any{names[i], thirds[i]} })
	fixture.Warned(t, loadJSON(t, labelled, datasets.Options{}).Warnings, "--label-column item1")
	fixture.Equal(t, "label and trial", labelsOf(loadJSON(t, labelled, datasets.Options{LabelColumn: "item1"})), []string{"rest@0", "fist@100", "fist@200"})
}

func TestAPrintedMatrixOnOneLine(t *testing.T) {
	path := fixture.File(t, "a.txt", strings.ReplaceAll(fixture.JSON(signal), ",", ", "))
	fixture.Equal(t, "samples", fixture.Load(t, path, datasets.Options{}).Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
}

func TestOneHotLabels(t *testing.T) {
	got := loadJSON(t, object{"X": thirds, "y": [][]int{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}}, datasets.Options{})
	fixture.Equal(t, "trials", labelsOf(got), []string{"2@0", "0@100", "1@200"})
	fixture.Warned(t, got.Warnings)
	fixture.Warned(t, loadJSON(t, object{"X": signal, "y": slices.Repeat([][]int{{1, 1}}, fixture.Rows)}, datasets.Options{}).Warnings, "does not fit")
}

func TestWindowsAreNotTrials(t *testing.T) {
	// Each half of the signal is one trial, cut into 21 windows.
	windows := each(42, func(i int) [][]float32 { return signal[i/21*150+i%21*5:][:50] })
	labels := each(42, func(i int) string { return names[i/21] })
	got := loadJSON(t, object{"X": windows, "y": labels}, datasets.Options{})
	fixture.Equal(t, "joined", []any{got.Recordings[0].Samples, labelsOf(got)}, []any{fixture.Counts(1, fixture.Rows), []string{"rest@0", "fist@150"}})
	fixture.Warned(t, got.Warnings, "each sample counts once")

	slices.Reverse(windows)
	fixture.Warned(t, loadJSON(t, object{"X": windows, "y": labels}, datasets.Options{}).Warnings, "as short as windows")

	silence := slices.Repeat([][]float32{make([]float32, 8)}, 20)
	padded := seq.Map(thirds, func(trial [][]float32) [][]float32 { return slices.Concat(silence, trial, silence) })
	fixture.Equal(t, "silent ends", labelsOf(loadJSON(t, object{"X": padded, "y": names}, datasets.Options{})), []string{"rest@0", "fist@140", "fist@280"})
}

func TestTrialsWithALabelColumnNeedNoWarning(t *testing.T) {
	trials := each(4, func(i int) [][]float32 {
		return seq.Map(signal[75*i:][:75], func(row []float32) []float32 { return append(slices.Clone(row), float32(i%2)) })
	})
	summary := fixture.Must(datasets.Inspect(t.Context(), loadJSON(t, seq.Map(trials, func(trial [][]float32) object { return object{"data": trial} }), datasets.Options{})))
	fixture.Equal(t, "trials and gaps", []int{summary.Trials, summary.Gaps}, []int{4, 0})
	fixture.Warned(t, summary.Warnings)
}

func TestSamplesByChannelsByMovements(t *testing.T) {
	for _, c := range []struct {
		channels, movements int
		labelled            bool
	}{{8, 8, false}, {8, 8, true}, {16, 8, false}, {8, 16, false}, {4, 8, true}} {
		samples := fixture.Matrix(1, 120*c.movements, c.channels)
		var values []float32
		for movement := range slices.Chunk(samples, 120) {
			values = append(values, slices.Concat(fixture.Transposed(movement)...)...)
		}
		files := fixture.Files{"m.npy": strings.Replace(fixture.NPY(values, 120, c.channels, c.movements), "False", "True ", 1)}
		if c.labelled {
			files["label.npy"] = fixture.NPY(each(c.movements, func(i int) float32 { return float32(i) }), c.movements)
		}
		got := fixture.Load(t, fixture.File(t, "a.npz", fixture.Zipped(files)), datasets.Options{})
		fixture.Equal(t, fmt.Sprint(c), got.Recordings[0].Samples, slices.Concat(samples...))
		fixture.Warned(t, got.Warnings[:1], "samples by channels by trials")
	}
}

func TestALogOfTwoArmbands(t *testing.T) {
	log := each(fixture.Rows, func(i int) object { return object{"time_ms": i / 2 * 5, "myo": i % 2, "emg": signal[i]} })
	got := loadJSON(t, log, datasets.Options{})
	fixture.Equal(t, "apart", []any{got.Rate, len(got.Recordings), got.Recordings[1].Samples[:8]}, []any{200.0, 2, signal[1]})
	fixture.Warned(t, got.Warnings, "2 armbands taking turns")
}
