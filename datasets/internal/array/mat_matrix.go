package array

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"myobench/internal/file/npy"
	"myobench/internal/seq"
)

// The classes of matrix. Those from classDouble to classUint64 are numbers.
const (
	classCell     = 1
	classStruct   = 2
	classObject   = 3
	classChar     = 4
	classSparse   = 5
	classDouble   = 6
	classUint64   = 15
	classFunction = 16
	classOpaque   = 17

	complexFlag = 0x800
	miUint8     = 2
	miUTF8      = 16
)

// matTypes tells how each type of element stores a number, which need not be as its matrix's class says.
var matTypes = map[uint32]npy.Type{
	1: {Kind: 'i', Size: 1}, 2: {Kind: 'u', Size: 1}, 3: {Kind: 'i', Size: 2}, 4: {Kind: 'u', Size: 2},
	5: {Kind: 'i', Size: 4}, 6: {Kind: 'u', Size: 4}, 7: {Kind: 'f', Size: 4}, 9: {Kind: 'f', Size: 8},
	12: {Kind: 'i', Size: 8}, 13: {Kind: 'u', Size: 8}, 17: {Kind: 'u', Size: 2}, 18: {Kind: 'u', Size: 4},
}

// conversions gives the MATLAB function that turns an opaque object into something readable.
var conversions = map[string]string{
	"categorical": "cellstr(x)", "string": "cellstr(x)", "table": "table2struct(x, 'ToScalar', true)",
	"timetable": "x.Variables", "datetime": "posixtime(x)", "duration": "seconds(x)", "timeseries": "x.Data",
}

func opaque(what, conversion string) *Value {
	return &Value{Kind: Opaque, Problem: fmt.Sprintf("is a MATLAB %.40s, which cannot be read: in MATLAB, save %s in its place", what, conversion)}
}

// matrix reads the body of a matrix element.
func (f *matFile) matrix(body []byte, depth int) (name string, v *Value, err error) {
	switch {
	case depth > maxDepth:
		return "", nil, errTooDeep
	case !f.take(valueBytes):
		return "", nil, f.err
	case len(body) == 0:
		return "", newArray([]int{0}, false, nil), nil
	}
	e := &elements{rest: body, order: f.order}
	flags := e.nextIntegers()[0]
	if flags&0xff == classOpaque {
		name, _ = e.nextName(), e.nextName()
		class := e.nextName()
		v = opaque(class+" object", cmp.Or(conversions[class], "a matrix, struct or cell array"))
	} else {
		shape := e.nextIntegers()
		name = e.nextName()
		if _, ok := npy.Count(shape); !ok || e.damaged {
			return "", nil, errDamagedMAT
		}
		v, err = f.content(e, flags, shape, depth)
	}
	if err = cmp.Or(f.err, err); err == nil && (v == nil || e.damaged) {
		err = errDamagedMAT
	}
	return name, v, err
}

// content reads what follows a matrix's name. It returns nil if that is damaged.
func (f *matFile) content(e *elements, flags int, shape []int, depth int) (*Value, error) {
	switch class := flags & 0xff; {
	case class == classCell:
		return f.items(shape, func() (*Value, error) { return f.child(e, depth) })
	case class == classObject:
		e.nextName() // An object of the old kind is a struct that names its class.
		return f.structs(e, shape, depth)
	case class == classStruct:
		return f.structs(e, shape, depth)
	case class == classChar:
		return f.chars(e, shape), nil
	case class == classSparse:
		return opaque("sparse matrix", "full(x)"), nil
	case class == classFunction:
		return opaque("function handle", "its results"), nil
	case class < classDouble || class > classUint64:
		return nil, errDamagedMAT
	case flags&complexFlag != 0:
		return opaque("complex matrix", "real(x)"), nil
	}
	number, count := f.numbers(e.next())
	v := newArray(shape, true, func(at int) Cell { return Cell{Number: number(at)} })
	if count != v.Len() {
		return nil, errDamagedMAT
	}
	return v.Squeeze(), nil
}

// numbers returns a reader for an element's numbers, and their count, which is -1 if it holds something else.
func (f *matFile) numbers(kind uint32, data []byte) (number func(i int) float64, count int) {
	t, known := matTypes[kind]
	if !known {
		return nil, -1
	}
	t.Order = f.order
	read := t.Numbers()
	return func(i int) float64 { return read(data[i*t.Size:]) }, len(data) / t.Size
}

func (f *matFile) child(e *elements, depth int) (*Value, error) {
	kind, body := e.next()
	if kind != miMatrix {
		return nil, errDamagedMAT
	}
	_, v, err := f.matrix(body, depth+1)
	return v, err
}

// items reads a cell array or a struct array, whose items come one column after another. A single item stands for itself.
func (f *matFile) items(shape []int, next func() (*Value, error)) (*Value, error) {
	shape = slices.DeleteFunc(shape, func(size int) bool { return size == 1 })
	count, _ := npy.Count(shape) // The caller has checked it.
	var stored []*Value
	for range count {
		v, err := next()
		if err != nil || count == 1 {
			return v, err
		}
		stored = append(stored, v)
	}
	l, strides := &list{meter: &f.meter}, npy.Strides(shape, true)
	items := seq.Map(seq.Indexes(count), func(i int) *Value { return stored[npy.Offset(shape, strides, i)] })
	if len(shape) == 2 && count > 0 { // Its rows may be tuples, such as a trial and its label.
		rows := seq.Map(slices.Collect(slices.Chunk(items, shape[1])), func(row []*Value) *Value { return tupleAsRecord(&Value{Kind: List, Items: row}) })
		if !slices.ContainsFunc(rows, func(row *Value) bool { return row.Kind != Record }) && f.take(len(rows)*valueBytes) {
			items, shape = rows, shape[:1]
		}
	}
	for _, item := range items {
		l.add(item)
	}
	return l.value(shape...), nil
}

func (f *matFile) structs(e *elements, shape []int, depth int) (*Value, error) {
	length := e.nextIntegers()[0]
	_, padded := e.next()
	if e.damaged || length < 1 && len(padded) > 0 {
		return nil, errDamagedMAT
	}
	var names []string
	seen := map[string]bool{}
	for field := range slices.Chunk(padded, max(length, 1)) {
		name := cString(field)
		if seen[name] { // Old releases cut long names short, so two may be the same.
			name = fmt.Sprintf("%s_%d", name, len(names)+1)
		}
		if names, seen[name] = append(names, name), true; !f.take(valueBytes) {
			return nil, f.err
		}
	}
	defer f.release(len(names) * valueBytes)
	if names == nil {
		return &Value{Kind: Record}, nil
	}
	return f.items(shape, func() (*Value, error) {
		record := &Value{Kind: Record, Names: names}
		for _, name := range names {
			v, err := f.child(e, depth)
			if err != nil {
				return nil, err
			}
			f.take(len(name))
			record.Items = append(record.Items, v)
		}
		f.take(valueBytes)
		return record, nil
	})
}

// chars reads a matrix of characters as one text for each row. It returns nil if that is damaged.
func (f *matFile) chars(e *elements, shape []int) *Value {
	kind, data := e.next()
	count, _ := npy.Count(shape) // The caller has checked it.
	if count == 0 || len(data) == 0 {
		return scalar(missing)
	}
	if !f.take(8 * len(data)) {
		return nil
	}
	defer f.release(8 * len(data))
	// Octave counts the bytes of UTF-8, and so parts those of one letter among the columns.
	inBytes := kind == miUTF8 && len(data) == count && count > shape[len(shape)-1]
	if inBytes {
		kind = miUint8
	}
	runes := f.runes(kind, data)
	last := len(shape) - 1
	rows := count / shape[last]
	if rows > 1 && len(runes) != count || !f.take(rows*textBytes+len(data)) {
		return nil
	}
	texts := make([]string, rows)
	for row := range texts {
		var line []rune
		for i := row; i < len(runes) && len(line) < maxTextBytes; i += rows {
			line = append(line, runes[i])
		}
		texts[row] = string(line)
		if inBytes {
			texts[row] = string(seq.Map(line, func(r rune) byte { return byte(r) }))
		}
		texts[row] = strings.TrimRight(texts[row], " \x00") // Short rows are padded.
	}
	return newArray(shape[:last], true, func(at int) Cell { return text(texts[at]) }).Squeeze()
}

// runes decodes UTF-8, or numbers that are code points or units of UTF-16.
func (f *matFile) runes(kind uint32, data []byte) []rune {
	if kind == miUTF8 {
		return []rune(string(data))
	}
	if kind == 1 { // Bytes of text have no sign.
		kind = miUint8
	}
	var runes []rune
	number, count := f.numbers(kind, data)
	for i := 0; i < count; i++ {
		r := rune(number(i))
		if utf16.IsSurrogate(r) && i+1 < count {
			r = utf16.DecodeRune(r, rune(number(i+1)))
			i++
		}
		runes = append(runes, r)
	}
	return runes
}
