package variables_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/array"
	"myobench/datasets/internal/fixture"
	"myobench/datasets/internal/variables"
	"myobench/internal/testing/testenv"
)

func TestHintsAboutVariablesWork(t *testing.T) {
	cube := each(3, func(i int) [][]float32 { return thirds[i] })
	for _, c := range []struct {
		content any
		hints   []string
		// classes and sessions are those that the last hint gives.
		classes  []string
		sessions int
	}{
		{object{"fist": signal, "open": other}, []string{"--variable fist", "--variable '*'"}, []string{"fist", "open"},
			1},
		{object{"a b": signal, "c d": other}, []string{"--variable 'a b'", "--variable '*'"}, []string{"a b", "c d"},
			1},
		{object{"X_test": signal, "X_train": other}, []string{"--variable X_test", "--variable 'X_*'"}, nil, 2},
		{object{"sync": object{"emg": signal}, "training": object{"emg": other}},
			[]string{"--variable sync.emg", "--variable '*.emg'"}, nil, 2},
		{object{"a": fixture.Matrix(1, 99, 11), "b": fixture.Matrix(1, 99, 4)}, []string{"--variable b"}, nil, 1},
		{object{"emg": cube, "what it is": names}, []string{"--label-column 'what it is'"}, []string{"rest", "fist"},
			1},
		{object{"emg": cube}, []string{"--label-column position"}, []string{"1", "2", "3"}, 1},
		{object{"emg": signal, "subject": "Ann Lee"}, []string{"--subject-column subject"}, nil, 1},
		{object{"emg": fixture.Transposed(signal)}, []string{"--transpose"}, nil, 1},
	} {
		sets := fixture.FollowEach(t, fixture.File(t, "a.json", fixture.JSON(c.content)), datasets.Options{},
			c.hints...)
		last := sets[len(sets)-1]
		fixture.Equal(t, c.hints[0], []any{last.Classes, len(last.Recordings)}, []any{c.classes, c.sessions})
	}
}

func TestAListOfNamesTellsTheClasses(t *testing.T) {
	classes := []string{"rest", "fist", "open"}
	got := loadJSON(t, object{"emg": thirds, "class_names": classes}, datasets.Options{})
	fixture.Equal(t, "trials", []any{got.Classes, got.Channels, len(got.Recordings[0].Trials)}, []any{classes, 8, 3})

	got = loadJSON(t, object{"emg": thirds, "y": []int{2, 1, 1}, "class_names": classes}, datasets.Options{})
	fixture.Equal(t, "labels come first", got.Classes, []string{"1", "2"})
	got = loadJSON(t, object{"emg": thirds, "class_names": strings.Split("abcdefgh", "")}, datasets.Options{})
	fixture.Equal(t, "as many as channels", []any{got.Classes, got.Channels}, []any{[]string(nil), 8})
}

func TestAnEmptySignalIsNamed(t *testing.T) {
	content := fixture.JSON(object{"emg_log": []int{}, "gyro_log": fixture.Matrix(1, 99, 3)})
	fixture.Refused(t, fixture.File(t, "a.json", content), datasets.Options{}, `"emg_log" is empty`)
}

func TestAVariableThatWasSavedAgainIsReadEachTime(t *testing.T) {
	const header = 128
	content := fixture.MAT(nil)
	for i, trial := range thirds {
		content += fixture.MAT(map[string][][]float32{"emg": trial, "label": {{float32(i)}}})[header:]
	}
	got := fixture.Load(t, fixture.File(t, "a.mat", content), datasets.Options{})
	fixture.Equal(t, "set", []any{got.Classes, got.Recordings[0].Samples},
		[]any{[]string{"0", "1", "2"}, slices.Concat(signal...)})
	fixture.Warned(t, got.Warnings, "more than once")
}

func TestTimesAsTheNamesOfRows(t *testing.T) {
	for _, name := range []func(i int) string{
		func(i int) string { return fmt.Sprint(float64(i) / 250) },
		func(i int) string { return fmt.Sprint(1_700_000_000_000 + 4*i) },
	} {
		byColumn, byRow := object{}, object{}
		for c, channel := range fixture.Transposed(signal) {
			column := object{}
			for i, value := range channel {
				column[name(i)], byRow[name(i)] = value, object{"emg": signal[i]}
			}
			byColumn[fmt.Sprint("emg", c+1)] = column
		}
		for _, content := range []object{byColumn, byRow} {
			got := loadJSON(t, content, datasets.Options{})
			fixture.Equal(t, "set", []any{got.Rate, got.Recordings[0].Samples}, []any{250.0, slices.Concat(signal...)})
			fixture.Warned(t, got.Warnings)
		}
	}
}

func TestCellArraysWithTwoAxesOfferBoth(t *testing.T) {
	content := testenv.Python(t, "scipy", `
import io, sys, numpy as np, scipy.io
cells = np.empty((2, 3), object)
for i, place in enumerate(np.ndindex(2, 3)):
    cells[place] = np.random.default_rng(i).integers(-50, 50, (100, 8))
out = io.BytesIO()
scipy.io.savemat(out, {"emg": cells})
sys.stdout.buffer.write(out.getvalue())`)
	sets := fixture.FollowEach(t, fixture.File(t, "a.mat", string(content)), datasets.Options{}, "--label-column row",
		"--label-column column")
	fixture.Equal(t, "classes", []int{len(sets[0].Classes), len(sets[1].Classes)}, []int{2, 3})
}

func TestACubeWithAnAxisOfClasses(t *testing.T) {
	for shape, want := range map[string][]int{"12, 64, 3": {1, 36}, "3, 12, 64": {1, 36}, "500, 3, 3": {3, 3},
		"300, 10, 3": {10, 3}} {
		content := testenv.Python(t, "scipy", `
import io, sys, numpy as np, scipy.io
out = io.BytesIO()
emg = np.random.default_rng(1).integers(-50, 50, (`+shape+`))
scipy.io.savemat(out, {"emg": emg, "label_names": np.array(["a", "b", "c"], object)})
sys.stdout.buffer.write(out.getvalue())`)
		got := fixture.Load(t, fixture.File(t, "a.mat", string(content)), datasets.Options{})
		fixture.Equal(t, shape, []any{got.Classes, got.Channels, len(got.Recordings[0].Trials)},
			[]any{[]string{"a", "b", "c"}, want[0], want[1]})
	}
}

func TestLabelsThatCannotBeReadGiveNoOtherClasses(t *testing.T) {
	content := fixture.JSON(object{"one": object{"emg": thirds}, "two": object{"emg": thirds}})
	root := fixture.Must(array.ReadJSON(strings.NewReader(content), func(int) error { return nil }))
	objects := slices.Repeat([]*array.Value{{Kind: array.Opaque, Problem: "is a MATLAB categorical"}}, 3)
	for _, part := range root.Items {
		part.Names = append(part.Names, "gestureName")
		part.Items = append(part.Items, &array.Value{Kind: array.List, Shape: []int{3}, Items: objects})
	}
	if _, err := variables.Table(root, variables.Request{}); err == nil ||
		!strings.Contains(err.Error(), "categorical") {
		t.Errorf("got %v", err)
	}
	for name, last := range map[string]string{"*.emg": "session", "one.emg": "emg_8"} {
		grid := fixture.Must(variables.Table(root, variables.Request{Variable: name}))
		fixture.Equal(t, name, []string{grid.Columns[len(grid.Columns)-1], grid.LabelHint}, []string{last, ""})
		fixture.Warned(t, slices.Compact(grid.Remarks), "categorical")
	}
}
