package names

import (
	"path"
	"slices"
	"strings"

	"myobench/internal/file/pattern"
	"myobench/internal/seq"
)

// table is the paths of a set, cut into the same fields. The fields of a file, in order, spell its path up to the
// extension.
type table struct {
	paths  []string
	fields []*field
	// levels has the first and the last field of each folder, and last of the file's own name.
	levels []span
	// stray marks the files whose own name is not made like the others', and so is in none of the fields.
	stray      []bool
	extensions []string
}

// span is the fields from first to last.
type span struct{ first, last int }

// field is one column of a table: a word, a number, a phrase or the signs between two of those.
type field struct {
	kind         kind
	place, level int
	// values are its distinct texts, and tokens theirs. Those that a pattern cannot tell apart are one value.
	values []string
	tokens []row
	// of gives each file's value by its index, or -1 if the file lacks the field.
	of []int32
	// key is the word before it, if all files have the same.
	key string
}

func (f *field) value(file int) string {
	if f.of[file] < 0 {
		return ""
	}
	return f.values[f.of[file]]
}

// text returns what some fields spell in a file.
func (t *table) text(s span, file int) (text string) {
	for _, f := range t.fields[s.first : s.last+1] {
		text += f.value(file)
	}
	return text
}

func (t *table) inFolder(f *field) bool { return f.level < len(t.levels)-1 }

// extension is that of a file's name, before any .gz.
func extension(name string) string {
	ending := path.Ext(strings.TrimSuffix(name, ".gz"))
	if strings.ContainsFunc(ending, func(r rune) bool { return r != '.' && !isDigit(r) && !isLetter(r) }) {
		return ""
	}
	return ending
}

func newTable(paths []string) *table {
	t := &table{paths: paths, stray: make([]bool, len(paths))}
	folders, stems := make([]string, len(paths)), make([]string, len(paths))
	for i, name := range paths {
		folders[i], name = path.Split(name)
		stems[i] = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), extension(name))
	}
	t.extensions = seq.Distinct(paths, func(name string) string { return strings.ToLower(extension(name)) })
	distinct, of := index(folders)
	for _, level := range folderLevels(distinct) {
		names, nameOf := index(level)
		t.addLevel(names, seq.Map(of, func(folder int32) int32 { return nameOf[folder] }), true)
	}
	names, of := index(stems)
	t.addLevel(names, of, false)
	return t
}

// index returns the distinct texts, and the place of each text among them.
func index(texts []string) (distinct []string, of []int32) {
	places := map[string]int32{}
	of = make([]int32, len(texts))
	for i, text := range texts {
		place, seen := places[text]
		if !seen {
			place, distinct = int32(len(distinct)), append(distinct, text)
			places[text] = place
		}
		of[i] = place
	}
	return distinct, of
}

// folderLevels gives each of some folders, such as "a/b/", a name on each level, or "". A folder that is
// less deep than others skips the levels where the deepest have no names like its own.
func folderLevels(folders []string) [][]string {
	split := seq.Map(folders, func(folder string) []string {
		return strings.FieldsFunc(folder, func(r rune) bool { return r == '/' })
	})
	depth := len(slices.MaxFunc(split, func(a, b []string) int { return len(a) - len(b) }))
	levels, usual := make([][]string, depth), make([]map[string]bool, depth)
	form := func(name string) string { return strings.ToLower(strings.TrimFunc(name, isDigit)) }
	for level := range levels {
		levels[level], usual[level] = make([]string, len(folders)), map[string]bool{}
		for _, names := range split {
			if len(names) == depth {
				usual[level][form(names[level])] = true
			}
		}
	}
	for i, names := range split {
		level := 0
		for n, name := range names {
			room := usual[level : depth-len(names)+n+1]
			level += max(0, slices.IndexFunc(room, func(forms map[string]bool) bool { return forms[form(name)] }))
			levels[level][i] = name
			level++
		}
	}
	return levels
}

// addLevel cuts the distinct names of one level into fields. Each file has the name that of gives.
func (t *table) addLevel(names []string, of []int32, isFolder bool) {
	stamps := stampFinder{}
	rows := seq.Map(names, func(name string) row { return stamps.join(name, tokenise(name)) })
	if !isFolder {
		stray := strays(rows)
		for i := range stray {
			if stray[i] {
				names[i], rows[i] = "", nil
			}
		}
		t.stray = seq.Map(of, func(name int32) bool { return stray[name] })
	}
	first, ends := len(t.fields), make([]int, len(names))
	// add makes a field of each name's text from where the last field ended.
	add := func(tokens []row, end func(i int) int) {
		texts := make([]string, len(names))
		for i, name := range names {
			to := max(ends[i], end(i))
			texts[i], ends[i] = name[ends[i]:to], to
		}
		t.addField(texts, tokens, of)
	}
	for _, column := range align(rows) {
		add(nil, func(i int) int { return column[i].bounds()[0] })
		add(column, func(i int) int { return column[i].bounds()[1] })
	}
	add(nil, func(i int) int { return len(names[i]) })
	last := len(t.fields) - 1
	if isFolder {
		t.addField(seq.Map(names, func(name string) string { return "/"[:min(1, len(name))] }), nil, of)
	}
	t.levels = append(t.levels, span{first, last})
}

// bounds returns where a row starts and ends in its name, or zeros if it is empty.
func (r row) bounds() [2]int {
	if len(r) == 0 {
		return [2]int{}
	}
	return [2]int{r[0].start, r[len(r)-1].end}
}

// addField adds a field that has the given text in each distinct name, unless all are empty. It has no tokens if it is
// signs.
func (t *table) addField(texts []string, tokens []row, of []int32) {
	f := &field{place: len(t.fields), level: len(t.levels)}
	places, valueOf := map[string]int32{"": -1}, make([]int32, len(texts))
	for i, text := range texts {
		key := text
		if tokens != nil {
			key = pattern.Fold(text)
		}
		place, seen := places[key]
		if !seen {
			place = int32(len(f.values))
			places[key], f.values = place, append(f.values, text)
		}
		if !seen && tokens != nil {
			f.tokens = append(f.tokens, tokens[i])
		}
		valueOf[i] = place
	}
	if f.values == nil {
		return
	}
	for i, r := range f.tokens {
		if i == 0 && len(r) == 1 {
			f.kind = r[0].kind
		} else if len(r) > 1 || r[0].kind != f.kind {
			f.kind = words
		}
	}
	f.of = seq.Map(of, func(name int32) int32 { return valueOf[name] })
	for _, before := range slices.Backward(t.fields) {
		if before.level == f.level && before.kind == words && len(before.values) == 1 {
			f.key = before.tokens[0][len(before.tokens[0])-1].folded
		}
		if before.kind != separator {
			break
		}
	}
	t.fields = append(t.fields, f)
}

// strays marks the few names that would spoil the alignment of the others: those of nothing but fillers, such as
// test_2, and those that lack the key with which most start, unless they name a gesture as that key does.
func strays(rows []row) []bool {
	const most = 0.75
	starts, plain := map[string]int{}, 0
	for _, r := range rows {
		if len(r) > 1 && isNumber(r[1]) && !isFiller(r[0]) && keys[r[0].folded] != "" {
			starts[r[0].folded]++
		}
		if onlyFillers(r) {
			plain++
		}
	}
	key := ""
	for word, count := range starts {
		if float64(count) >= most*float64(len(rows)) {
			key = word
		}
	}
	return seq.Map(rows, func(r row) bool {
		if onlyFillers(r) || key == "" || len(r) == 0 {
			return onlyFillers(r) && 2*plain < len(rows)
		}
		fits := firstRole(keys[r[0].folded]) == firstRole(keys[key])
		return !fits && (keys[key] != class || !anyHas(r, gesture) && !isSingleLetter(r[0]))
	})
}
