package pattern

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// manner is one way of matching. They are tried in the order of manners.
type manner struct {
	// anyText lets the Number placeholder take other text than digits.
	anyText bool
	// inWords lets two wildcards meet inside a word or a number.
	inWords bool
	// greedy makes earlier wildcards take as much as they can.
	greedy bool
}

var manners = []manner{{}, {anyText: true}, {inWords: true}, {anyText: true, inWords: true}}

// mostSteps ends the search in a name that a pattern of many wildcards could split in too many ways.
const mostSteps = 1 << 18

// match returns the fit that starts at the highest folder from name[from:] on, and before name[to:], or nil.
func (g *program) match(name string, from, to int) *Fit {
	var room [8]int
	starts := room[:0]
	for end := len(name); end >= 0 && len(starts) <= g.folders; {
		end = strings.LastIndexByte(name[:end], '/')
		starts = append(starts, end+1)
	}
	for _, manner := range manners {
		if manner.anyText && !slices.Contains(g.slots, Number) {
			continue
		}
		for _, start := range slices.Backward(starts) {
			if start < from || start >= to {
				continue
			}
			if fit := g.matchAt(name, start, manner); fit != nil {
				return fit
			}
		}
	}
	return nil
}

func (g *program) matchAt(name string, start int, manner manner) *Fit {
	m := matcher{program: g, manner: manner, name: name, taken: make([]taken, len(g.slots))}
	if !m.run(0, start, false) {
		return nil
	}
	fit := &Fit{Values: map[string]string{}, Wild: make([]string, len(g.slots)), Above: name[:max(0, start-1)]}
	fit.program, fit.start, fit.manner = g, start, manner
	for i, slot := range g.slots {
		fit.Wild[i] = m.taken[i].text
		if slot != "" {
			fit.Values[slot] = cmp.Or(fit.Values[slot], m.taken[i].text)
		}
	}
	return fit
}

// taken is where a slot starts, and its text once it has ended.
type taken struct {
	start int
	text  string
}

// matcher searches depth first for a way through the steps.
type matcher struct {
	*program
	manner
	name  string
	taken []taken
	tried int
}

// run reports whether the steps from i on take all of name[at:]. afterWild says that a wildcard came last.
func (m *matcher) run(i, at int, afterWild bool) bool {
	rest := m.name[at:]
	if m.tried++; m.tried > mostSteps {
		return false
	}
	if i == len(m.steps) {
		return rest == "" || strings.EqualFold(rest, ".gz")
	}
	switch s := m.steps[i]; s.operation {
	case literal:
		return hasPrefix(rest, s.text) && m.run(i+1, at+len(s.text), false)
	case listed:
		return len(rest) >= len(s.text) && Fold(rest[:len(s.text)]) == Fold(s.text) && m.run(i+1, at+len(s.text), false)
	case fork:
		return m.run(i+1, at, afterWild) || m.run(s.to, at, afterWild)
	case jump:
		return m.run(s.to, at, afterWild)
	case open:
		m.taken[s.to].start = at
		return m.run(i+1, at, afterWild)
	case shut:
		return m.shut(i, at, afterWild)
	case anyFolders:
		end := strings.IndexByte(rest, '/')
		return m.run(i+1, at, false) || end > 0 && m.run(i, at+end+1, false)
	}
	return (m.inWords || !afterWild || !insideWord(m.name, at)) && m.wildcard(i, at)
}

// Fold makes the spellings of a listed value the same: those that differ in case, or in having _, - or a space.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == ' ' {
			return '_'
		}
		return unicode.ToLower(r)
	}, text)
}

func hasPrefix(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

// shut ends a slot, unless another of its name holds other text.
func (m *matcher) shut(i, at int, afterWild bool) bool {
	slot := m.steps[i].to
	text := cmp.Or(m.steps[i].text, m.name[m.taken[slot].start:at])
	for other, name := range m.slots[:slot] {
		if earlier := m.taken[other].text; name != "" && name == m.slots[slot] && earlier != "" && earlier != text {
			return false
		}
	}
	m.taken[slot].text = text
	if m.run(i+1, at, afterWild) {
		return true
	}
	m.taken[slot].text = ""
	return false
}

// wildcard tries each length that step i can take.
func (m *matcher) wildcard(i, at int) bool {
	s, end := m.steps[i], at
	digits := m.slots[s.to] == Number && !m.anyText
	for end < len(m.name) && m.name[end] != '/' && (!digits || '0' <= m.name[end] && m.name[end] <= '9') {
		end++
	}
	least := at
	if s.operation == something {
		least++
	}
	for n := range max(0, end+1-least) {
		next := least + n
		if m.greedy {
			next = end - n
		}
		if (next == end || utf8.RuneStart(m.name[next])) && m.run(i+1, next, true) {
			return true
		}
	}
	return false
}

// insideWord reports whether there are letters, or digits, on both sides of a place.
func insideWord(name string, at int) bool {
	before, _ := utf8.DecodeLastRuneInString(name[:at])
	after, _ := utf8.DecodeRuneInString(name[at:])
	isLetter := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) }
	return isLetter(before) && isLetter(after) || unicode.IsDigit(before) && unicode.IsDigit(after)
}
