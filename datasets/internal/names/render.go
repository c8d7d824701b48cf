package names

import (
	"maps"
	"slices"
	"strings"

	"myobench/datasets/internal/factor"
	"myobench/internal/file/pattern"
	"myobench/internal/seq"
)

// style says how much of the names a pattern spells out.
type style struct {
	// eachField keeps a * for each field without a role, where one would else stand for all that are side by side.
	eachField bool
	// listed says for which roles the words are listed.
	listed func(role string) bool
}

// styles go from the shortest pattern to the most exact.
var styles = []style{
	{false, func(string) bool { return false }},
	{true, func(string) bool { return false }},
	{false, func(role string) bool { return role == class }},
	{true, func(string) bool { return true }},
}

// family is some files that one alternative of a pattern stands for, and how they are read.
type family struct {
	files   []int
	reading reading
	// stray says that their own names are not looked at.
	stray bool
}

// render returns the shortest pattern that reads each family's files as it says. If none does, exact is false.
func (t *table) render(families []family) (text string, exact bool) {
	for _, s := range styles {
		alternatives := seq.Map(families, func(f family) string { return writer{t, f, s}.write() })
		text = strings.Join(seq.Distinct(alternatives, func(text string) string { return text }), " | ")
		if t.reads(text, families) {
			return text, true
		}
	}
	return text, false
}

func (t *table) reads(text string, families []family) bool {
	p, err := pattern.Parse(text, factor.Placeholder)
	if err != nil {
		return false
	}
	for _, f := range families {
		for _, file := range f.files {
			if fit := p.Match(t.paths[file], 0); fit == nil || !t.agrees(fit.Values, f.reading, file) {
				return false
			}
		}
	}
	return true
}

func (t *table) agrees(values map[string]string, r reading, file int) bool {
	for role, s := range r {
		// The spelling of a class matters, since each is a class of its own.
		want := t.text(s, file)
		if values[role] != want && (role == class || pattern.Fold(values[role]) != pattern.Fold(want)) {
			return false
		}
	}
	return len(values) <= len(r)
}

// writer writes one alternative of a pattern.
type writer struct {
	*table
	family
	style
}

// signs have a meaning in a pattern, and so cannot be spelled out.
const signs = `{}[]*|!\`

func (w writer) write() string {
	// Leading folders that all files share are left out, unless they tell how deep a file lies.
	from, to := 0, len(w.fields)-1
	matters := func(f *field) bool { return len(f.values) > 1 || w.roleAt(f.place, nil) != "" }
	for _, level := range w.levels {
		if !slices.ContainsFunc(w.fields[:level.first], matters) && !w.depthsDiffer() {
			from = level.first
		}
	}
	ending := ".*"
	if len(w.extensions) == 1 {
		ending = w.extensions[0]
	}
	if w.family.stray {
		to, ending = w.levels[len(w.levels)-1].first-1, "*"+ending
	}
	return w.writeSpan(span{from, to}, nil) + ending
}

func (t *table) depthsDiffer() bool {
	return slices.ContainsFunc(t.fields, func(f *field) bool { return f.values[0] == "/" && slices.Contains(f.of, -1) })
}

// roleAt returns the widest role that starts at a field, other than those that it is written inside of.
func (w writer) roleAt(place int, inside []string) (widest string) {
	for _, role := range slices.Sorted(maps.Keys(w.reading)) {
		s := w.reading[role]
		if s.first == place && !slices.Contains(inside, role) && (widest == "" || w.reading.holds(role, widest)) {
			widest = role
		}
	}
	return widest
}

// writeSpan puts the fields that the same files lack into one optional part.
func (w writer) writeSpan(s span, inside []string) (text string) {
	var lacking []int
	for at := s.first; at <= s.last; at++ {
		role, part := w.roleAt(at, inside), span{at, at}
		if role != "" {
			part = w.reading[role]
		} else if !w.eachField {
			part.last = w.lastWild(span{at, s.last}, inside)
		}
		at = part.last
		values, without := w.valuesOf(part)
		if values == nil {
			continue
		}
		body, choices := w.writePart(part, role, values, inside)
		if choices {
			text, lacking = text+"["+body+"]", nil
			continue
		}
		switch {
		case body == "*" && strings.HasSuffix(text, "*"):
		case without == nil:
			text += body
		case slices.Equal(without, lacking):
			text = text[:len(text)-1] + body + "]"
		default:
			text += "[" + body + "]"
		}
		lacking = without
	}
	return text
}

// lastWild returns the last of the fields for which one * can stand, from the first of a span on.
func (w writer) lastWild(s span, inside []string) (last int) {
	last = s.first
	first := w.fields[s.first]
	spellable := !strings.ContainsAny(first.values[0], signs)
	if spellable && (first.kind == separator || len(first.values) == 1 || w.echo(first) != "*") {
		return last
	}
	for _, f := range w.fields[s.first : s.last+1] {
		if w.roleAt(f.place, inside) != "" || f.values[0] == "/" || f.kind != separator && w.echo(f) != "*" {
			break
		}
		if f.kind != separator && (len(f.values) > 1 || slices.Contains(f.of, -1)) {
			last = f.place
		}
	}
	return last
}

// valuesOf returns the distinct texts of some fields in the family's files, and the files that have none.
func (w writer) valuesOf(s span) (values []string, without []int) {
	f := w.fields[s.first]
	seen, texts := make([]bool, len(f.values)), map[string]bool{}
	for _, file := range w.files {
		if value := f.of[file]; s.first == s.last && value >= 0 {
			if !seen[value] {
				seen[value], values = true, append(values, f.values[value])
			}
		} else if text := w.text(s, file); text == "" {
			without = append(without, file)
		} else if !texts[text] {
			texts[text], values = true, append(values, text)
		}
	}
	return values, without
}

// writePart writes a role, or a field that has none. With choices, the body is alternatives that need brackets.
func (w writer) writePart(s span, role string, values, inside []string) (body string, choices bool) {
	const fewChoices = 4
	f := w.fields[s.first]
	spellable := !strings.ContainsAny(strings.Join(values, ""), signs)
	list := func() string {
		// The longest come first, so that none is taken for the start of another.
		slices.SortStableFunc(values, func(a, b string) int { return len(b) - len(a) })
		return strings.Join(values, "|")
	}
	switch {
	case role != "" && w.nests(s, role):
		return "{" + role + "=" + w.writeSpan(s, append(slices.Clip(inside), role)) + "}", false
	case role != "" && w.listed(role) && spellable && (f.kind == words || role == class):
		return "{" + role + "=" + list() + "}", false
	case role != "":
		return "{" + role + "}", false
	case len(values) == 1 && spellable && (f.kind != number || w.echo(f) == "*" || !slices.Contains(f.of, -1)):
		return values[0], false
	case s.first != s.last:
		return "*", false
	case spellable && (f.kind == separator || f.kind == words && w.eachField && len(values) <= fewChoices):
		return list(), true
	case w.eachField && f.kind == stamp:
		return w.writeStamp(values[0]), false
	}
	return w.echo(f), false
}

// nests reports whether a role's fields reach across folders or hold another role.
func (w writer) nests(s span, role string) bool {
	for other := range w.reading {
		if w.reading.holds(role, other) {
			return true
		}
	}
	return w.fields[s.first].level != w.fields[s.last].level
}

// writeStamp has a * for each number, so that the signs between them are not taken for those around a placeholder.
func (writer) writeStamp(text string) (stars string) {
	end := 0
	for _, t := range tokenise(text) {
		stars, end = stars+text[end:t.start]+"*", t.end
	}
	if strings.ContainsAny(strings.ReplaceAll(stars, "*", ""), signs) {
		return "*"
	}
	return stars
}

// echo repeats the placeholder whose text a field has in every file, and else writes *.
func (w writer) echo(f *field) string {
	for _, role := range slices.Sorted(maps.Keys(w.reading)) {
		differs := func(file int) bool { return f.of[file] >= 0 && f.value(file) != w.text(w.reading[role], file) }
		if !slices.ContainsFunc(w.files, differs) {
			return "{" + role + "}"
		}
	}
	return "*"
}
