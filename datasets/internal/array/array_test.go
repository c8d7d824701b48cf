package array

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"myobench/internal/testing/testenv"
)

var errBudget = errors.New("over the budget")

func budgetOf(left int) Budget {
	return func(bytes int) error {
		if left -= bytes; left < 0 {
			return errBudget
		}
		return nil
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// flatten lists under each dotted path the cells that are not missing, one row after another.
func flatten(into map[string][]any, path string, v *Value) map[string][]any {
	if v.Kind == Opaque {
		into[path] = append(into[path], "opaque")
	}
	for i := 0; v.Kind == Array && i < v.Len(); i++ {
		if c := v.At(i); c.Text != "" {
			into[path] = append(into[path], c.Text)
		} else if !c.IsMissing() {
			into[path] = append(into[path], c.Number)
		}
	}
	for i, item := range v.Items {
		if v.Kind == Record {
			flatten(into, path+"."+v.Names[i], item)
		} else {
			flatten(into, path, item)
		}
	}
	return into
}

// outline shows a value's kinds, shapes and cells.
func outline(v *Value) string {
	var parts []string
	for i := 0; v.Kind == Array && i < v.Len(); i++ {
		parts = append(parts, v.At(i).String())
	}
	for i, item := range v.Items {
		if parts = append(parts, outline(item)); v.Kind == Record {
			parts[i] = v.Names[i] + ":" + parts[i]
		}
	}
	switch body := strings.Join(parts, ","); {
	case v.Kind == Opaque:
		return "opaque"
	case v.Kind == Record:
		return "{" + body + "}"
	case v.Kind == List:
		return "(" + body + ")"
	case len(v.Shape) > 0:
		return strings.ReplaceAll(Size(v.Shape...), " ", "") + "[" + body + "]"
	default:
		return body
	}
}

// flattenInSciPy does for SciPy's reading of its own sample files what flatten does. Most were written by MATLAB.
const flattenInSciPy = `
import glob, json, os, warnings, numpy as np, scipy.io as io, scipy.sparse
from scipy.io.matlab import MatlabFunction, MatlabOpaque, matfile_version
warnings.simplefilter("ignore")
def flatten(into, path, v):
    if scipy.sparse.issparse(v) or isinstance(v, (MatlabFunction, MatlabOpaque)) or np.iscomplexobj(v):
        into.setdefault(path, []).append("opaque")
    elif v is None:
        pass
    elif v.dtype.names:
        for item in np.asarray(v).ravel():
            for name in v.dtype.names:
                flatten(into, path + "." + name, item[name])
    else:
        for item in np.asarray(v).ravel():
            if v.dtype == object:
                flatten(into, path, item)
            elif item == item and str(item).rstrip(" \0"):
                into.setdefault(path, []).append(item.rstrip(" \0") if v.dtype.kind == "U" else float(item))
files = {}
for name in glob.glob(os.path.dirname(io.__file__) + "/matlab/tests/data/*.mat"):
    if matfile_version(name)[0] == 0:
        continue
    try:
        variables = {key: v for key, v in io.loadmat(name).items() if not key.startswith("__")}
    except Exception:
        files[name] = None
        continue
    files[name] = {"cells": {}, "shapes": {}}
    for key, v in variables.items():
        flatten(files[name]["cells"], "." + key, v)
        if isinstance(v, np.ndarray) and v.dtype.kind in "iuf":
            files[name]["shapes"][key] = v.squeeze().shape
print(json.dumps(files))
`

func TestMATAgreesWithSciPy(t *testing.T) {
	var files map[string]*struct {
		Cells  map[string][]any
		Shapes map[string][]int
	}
	must(0, json.Unmarshal(testenv.Python(t, "scipy", flattenInSciPy), &files))
	if len(files) < 80 {
		testenv.Missing(t, "needs the sample files that Debian's python3-scipy ships; found %d", len(files))
	}
	for path, want := range files {
		name := filepath.Base(path)
		v, err := ReadMAT(bytes.NewReader(must(os.ReadFile(path))), budgetOf(64<<20))
		switch {
		case name == "bad_miutf8_array_name.mat": // SciPy takes only ASCII names.
		case (want == nil) != (err != nil):
			t.Errorf("%s: SciPy reads it: %t; here: %v", name, want != nil, err)
		case err != nil:
			if strings.Contains(name, "hdf5") && !strings.Contains(err.Error(), "-v7") {
				t.Errorf("%s: %v", name, err)
			}
		case name == "nasty_duplicate_fieldnames.mat": // SciPy renames them in another way.
		default:
			if got := flatten(map[string][]any{}, "", v); !reflect.DeepEqual(got, want.Cells) {
				t.Errorf("%s:\n got %.300s\nwant %.300s", name, fmt.Sprint(got), fmt.Sprint(want.Cells))
			}
			for variable, shape := range want.Shapes {
				if got := v.Field(variable).Shape; !slices.Equal(got, shape) {
					t.Errorf("%s: %s is %v, want %v", name, variable, got, shape)
				}
			}
		}
	}
}

func element(kind uint32, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	tagged := append(integers(int(kind), len(body)), body...)
	if kind == miCompressed {
		return tagged
	}
	return append(tagged, make([]byte, -len(body)&7)...)
}

func integers(values ...int) (data []byte) {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, uint32(value))
	}
	return data
}

func matrixOf(name string, class, rows, columns int, parts ...[]byte) []byte {
	return element(miMatrix, element(6, integers(class, 0)), element(5, integers(rows, columns)), element(1, []byte(name)), slices.Concat(parts...))
}

func deflated(variable []byte) []byte {
	var packed bytes.Buffer
	w := must(zlib.NewWriterLevel(&packed, zlib.BestSpeed))
	must(w.Write(variable))
	must(0, w.Close())
	return element(miCompressed, packed.Bytes())
}

func matOf(variables ...[]byte) []byte {
	return append([]byte(strings.Repeat(" ", 124)+"\x00\x01IM"), slices.Concat(variables...)...)
}

var (
	smallMatrix = matrixOf("m", classDouble, 2, 2, element(2, []byte{1, 2, 3, 4}))
	everyClass  = matOf(
		deflated(smallMatrix),
		matrixOf("c", classCell, 1, 2, smallMatrix, matrixOf("", classChar, 2, 2, element(miUTF8, []byte("abc ")))),
		matrixOf("s", classStruct, 2, 1, element(5, integers(2)), element(1, []byte("f\x00")), smallMatrix, smallMatrix),
		element(miMatrix, element(6, integers(classOpaque, 0)), element(1, []byte("o")), element(1, []byte("MCOS")), element(1, []byte("categorical")), smallMatrix),
	)
)

func TestMATClasses(t *testing.T) {
	v := must(ReadMAT(bytes.NewReader(everyClass), budgetOf(0)))
	const m = "2x2[1,3,2,4]"
	if got, want := outline(v), "{m:"+m+",c:("+m+",2[ac,b]),s:{f:("+m+","+m+")},o:opaque}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if problem := v.Field("o").Problem; !strings.Contains(problem, "categorical") || !strings.Contains(problem, "cellstr") {
		t.Error(problem)
	}
}

func TestOctaveCountsTheBytesOfText(t *testing.T) {
	content := matOf(matrixOf("g", classChar, 2, 3, element(miUTF8, []byte("aa\xc3b\xbc "))))
	if got := outline(must(ReadMAT(bytes.NewReader(content), budgetOf(0)))); got != "{g:2[aü,ab]}" {
		t.Errorf("got %s", got)
	}
}

func TestNPZAgreesWithNumPy(t *testing.T) {
	content := testenv.Python(t, "numpy", `
import io, sys, numpy as np
out = io.BytesIO()
np.savez_compressed(out, f=np.asfortranarray([[1, 2, 3], [4, 5, -6]], ">i2"), s=np.array([b"rock", b"no"]), u=np.array(["é", "拳头"]),
    rate=200.5, flags=[True, False], pickled=np.array([{}], object), complex=[1j],
    r=np.array([(1, [2, 3], "a"), (4, [5, 6], "b")], np.dtype([("t", "u1"), ("emg", "<f4", (2,)), ("label", "<U3")], align=True)))
sys.stdout.buffer.write(out.getvalue())`)
	got := outline(must(ReadNPZ(must(zip.NewReader(bytes.NewReader(content), int64(len(content)))), budgetOf(0))))
	const want = "{f:2x3[1,2,3,4,5,-6],s:2[rock,no],u:2[é,拳头],rate:200.5,flags:2[1,0],pickled:opaque,complex:opaque,r:{t:2[1,4],emg:2x2[2,3,5,6],label:2[a,b]}}"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

var jsonCases = map[string]string{
	`[[1, -2], [3.5, 4e1]]`:                               "2x2[1,-2,3.5,40]",
	`[null, "a\u00e9\"", NaN, -Infinity, true, 1e999]`:    `6[,aé",,,1,]`,
	`[[1,2],[3,4],[5],[6,7],[8,9]]`:                       "5x2[1,2,3,4,,,6,7,8,9]",
	`[[1,2,3],[4]]`:                                       "(3[1,2,3],1[4])",
	`[[[1],[2]],[[3],[4]]]`:                               "(2x1[1,2],2x1[3,4])",
	`[1, [2, 3], {"a": 4}]`:                               "(1,2[2,3],{a:4})",
	`[{"a": 1}, [2, 3]]`:                                  "{a:2[1,],2:2[2,3]}",
	`[{"e": [1,2], "m": {"t": 5}}, {"e": [3,4], "y": 6}]`: "{e:2x2[1,2,3,4],m:{t:2[5,]},y:2[,6]}",
	"{\"t\": 1}\r\n{\"t\": 2},\n":                         "{t:2[1,2]}",
	"// one\n{\"a\": /* two **/ [1,],}":                   "{a:1[1]}",
	`{"0":0,"1":1,"10":10,"11":11,"12":12,"13":13,"14":14,"15":15,"16":16,"2":2,"3":3,"4":4,"5":5,"6":6,"7":7,"8":8,"9":9}`: "17[0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16]",
}

func TestJSONListsTakeThePlainestKind(t *testing.T) {
	for content, want := range jsonCases {
		if got := outline(must(ReadJSON(strings.NewReader(content), budgetOf(0)))); got != want {
			t.Errorf("%s: got %s, want %s", content, got, want)
		}
	}
}

func TestJSONFaultsGiveThePlaceAndNoText(t *testing.T) {
	for content, want := range map[string]string{
		"{\n\"name\": Jane}":    "expected a value in line 2, column 13",
		`{"name": "Jane" "x"}`:  "a comma or } in line 1, column 17",
		`{"Jane": 1, "Jane":2}`: "not used yet",
		`[[1,2],[3,`:            "cut off",
		`["Jane\x"]`:            "escapes",
		`[1,/2]`:                "slash",
		``:                      "cut off",
	} {
		if _, err := ReadJSON(strings.NewReader(content), budgetOf(0)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "Jane") {
			t.Errorf("%s: got %v, want %q", content, err, want)
		}
	}
}

func npyOf(descr, shape, data string) []byte {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': False, 'shape': %s}", descr, shape)
	return []byte("\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + data)
}

func TestHostileFilesAreRefusedInLittleMemory(t *testing.T) {
	const budget = 4 << 20
	nested := smallMatrix
	for range maxDepth + 1 {
		nested = matrixOf("c", classCell, 1, 1, nested)
	}
	var sparse strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&sparse, `{"k%d":1}`, i)
	}
	for name, c := range map[string]struct {
		read    func(r *bytes.Reader) (*Value, error)
		content []byte
		want    error
	}{
		"a MAT size that lies":  {readMAT, matOf(integers(miMatrix, 1<<30)), errBudget},
		"MAT zeros":             {readMAT, matOf(deflated(matrixOf("m", classDouble, 2*budget, 1, element(2, make([]byte, 2*budget))))), errBudget},
		"empty cells":           {readMAT, matOf(deflated(matrixOf("c", classCell, 1e5, 1, bytes.Repeat(element(miMatrix), 1e5)))), errBudget},
		"cells that are absent": {readMAT, matOf(matrixOf("c", classCell, 1<<30, 1)), errDamagedMAT},
		"nested cells":          {readMAT, matOf(nested), errTooDeep},
		"a shape that lies":     {readArray, npyOf("'<f8'", "(100000000, 8)", ""), errTooLarge},
		"nested lists":          {readJSON, bytes.Repeat([]byte("["), 1e6), errTooDeep},
		"nested objects":        {readJSON, bytes.Repeat([]byte(`{"a":`), 1e5), errTooDeep},
		"many numbers":          {readJSON, bytes.Repeat([]byte("0,"), budget), errBudget},
		"many matrices":         {readJSON, bytes.Repeat([]byte("[[0]]"), 1e6), errBudget},
		"no two keys alike":     {readJSON, []byte(sparse.String()), errBudget},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := c.read(bytes.NewReader(c.content))
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, c.want) || allocated > 8*budget {
			t.Errorf("%s: %v after %d MiB, want %v", name, err, allocated>>20, c.want)
		}
	}
}

func readMAT(r *bytes.Reader) (*Value, error)   { return ReadMAT(r, budgetOf(4<<20)) }
func readArray(r *bytes.Reader) (*Value, error) { return ReadNPY(r, budgetOf(4<<20)) }
func readJSON(r *bytes.Reader) (*Value, error)  { return ReadJSON(r, budgetOf(4<<20)) }

// fuzz checks that a reader either refuses a file or gives a tree in which every cell can be read.
func fuzz(f *testing.F, read func(*bytes.Reader) (*Value, error)) {
	f.Fuzz(func(_ *testing.T, content []byte) {
		if v, err := read(bytes.NewReader(content)); err == nil {
			outline(v)
		}
	})
}

func FuzzMAT(f *testing.F) {
	f.Add(everyClass)
	fuzz(f, readMAT)
}

func FuzzNPY(f *testing.F) {
	f.Add(npyOf("[('a', '<f2', (2,)), ('b', '<U1'), ('c', '|S2')]", "(1,)", "1234567890"))
	f.Add(npyOf("'>i2'", "(2, 1)", "1234"))
	fuzz(f, readArray)
}

// FuzzJSON also checks that what the standard library takes for JSON is refused only for a stated reason.
func FuzzJSON(f *testing.F) {
	for content := range jsonCases {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		v, err := readJSON(bytes.NewReader(content))
		switch {
		case err == nil:
			outline(v)
		case json.Valid(content) && len(content) < maxWordBytes && !errors.Is(err, errTooDeep) && !strings.Contains(err.Error(), "not used yet"):
			t.Error(err)
		}
	})
}
