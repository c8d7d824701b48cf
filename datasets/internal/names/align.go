package names

import (
	"slices"
	"strings"
)

// row is some consecutive tokens of one name. Names are aligned by cutting all their rows at places that correspond.
type row []token

// A rule finds the same thing in each of some rows, none of which is empty: tokens from [0] up to [1].
// That may be nothing in some rows, or all of every row, which then stays whole. It returns nil if it does not apply.
type rule func(rows []row) [][2]int

// rules are tried in order, so the surest come first.
var rules = []rule{sharedToken, lastNumber, firstNumber, optionalEnd, optionalStart, optionalFillers, crossedWords}

// align divides rows into columns, each with one row, perhaps empty, for each of them.
func align(rows []row) (columns [][]row) {
	var filled []row
	for _, r := range rows {
		if len(r) > 0 {
			filled = append(filled, r)
		}
	}
	if filled == nil {
		return nil
	}
	for _, rule := range rules {
		places := rule(filled)
		if places == nil {
			continue
		}
		if parts := cut(rows, places); parts != nil {
			return slices.Concat(align(parts[0]), align(parts[1]), align(parts[2]))
		}
		break
	}
	return [][]row{rows}
}

// cut returns what is before, in and after the places found in the rows that are not empty.
// It returns nil if that would divide no row.
func cut(rows []row, places [][2]int) [][]row {
	parts := [][]row{make([]row, len(rows)), make([]row, len(rows)), make([]row, len(rows))}
	divides := false
	for i, r := range rows {
		if len(r) == 0 {
			continue
		}
		from, to := places[0][0], places[0][1]
		parts[0][i], parts[1][i], parts[2][i], places = r[:from], r[from:to], r[to:], places[1:]
		divides = divides || max(from, to-from, len(r)-to) < len(r)
	}
	if !divides {
		return nil
	}
	return parts
}

// inEach returns the token that find gives in each row, or nil if it gives -1 in any.
func inEach(rows []row, find func(row) int) (places [][2]int) {
	for _, r := range rows {
		at := find(r)
		if at < 0 {
			return nil
		}
		places = append(places, [2]int{at, at + 1})
	}
	return places
}

// sharedToken finds a stamp or a word that every row has: at its start, at its end, or else anywhere.
// The wave of wave_in and wave_out stays part of those names.
func sharedToken(rows []row) [][2]int {
	first := rows[0]
	for _, place := range []func(r row, is func(token) bool) int{atStart, atEnd, slices.IndexFunc[row]} {
		for i, t := range first {
			numbered := i+1 < len(first) && first[i+1].kind == number
			if t.kind == number || senses[t.folded]&gesture != 0 && !numbered {
				continue
			}
			same := func(other token) bool { return other.kind == t.kind && other.folded == t.folded }
			if places := inEach(rows, func(r row) int { return place(r, same) }); places != nil {
				return places
			}
		}
	}
	return nil
}

func atStart(r row, is func(token) bool) int {
	if is(r[0]) {
		return 0
	}
	return -1
}

func atEnd(r row, is func(token) bool) int {
	if is(r[len(r)-1]) {
		return len(r) - 1
	}
	return -1
}

func isNumber(t token) bool { return t.kind == number }

// lastNumber finds a number that ends every row.
func lastNumber(rows []row) [][2]int {
	return withKeys(rows, inEach(rows, func(r row) int { return atEnd(r, isNumber) }))
}

// firstNumber finds the first number of every row.
func firstNumber(rows []row) [][2]int {
	return withKeys(rows, inEach(rows, func(r row) int { return slices.IndexFunc(r, isNumber) }))
}

// withKeys adds the word before each number where those words are all keys for people, as in male_1 and female_1,
// or all keys for repetitions.
func withKeys(rows []row, places [][2]int) [][2]int {
	var before []string
	for i, place := range places {
		if place[0] == 0 {
			return places
		}
		if word := rows[i][place[0]-1].folded; !slices.Contains(before, word) {
			before = append(before, word)
		}
		if len(before) > len(keys) {
			return places
		}
	}
	slices.Sort(before)
	all := func(role string) bool {
		return !slices.ContainsFunc(before, func(key string) bool { return isShort(key) || firstRole(keys[key]) != role })
	}
	if all(subject) || all(rep) || slices.Equal(before, []string{"f", "m"}) {
		for i := range places {
			places[i][0]--
		}
	}
	return places
}

// optionalEnd finds a stamp, a key with its number, or a counter that ends only some rows: fist and fist_1.
// A number is no counter if it follows just a few of the names, and those never stand without one: finger_1 beside
// fist.
func optionalEnd(rows []row) (places [][2]int) {
	bare, counted, sure := map[string]bool{}, map[string]bool{}, false
	for _, r := range rows {
		last, from := len(r)-1, len(r)
		switch {
		case last == 0:
		case r[last].kind == stamp:
			from, sure = last, true
		case isNumber(r[last]) && last > 1 && isOptionalKey(r[last-1].folded):
			from, sure = last-1, true
		case isNumber(r[last]):
			from = last
			counted[r[:from].text()] = true
		}
		if from == len(r) {
			bare[r.text()] = true
		}
		places = append(places, [2]int{from, len(r)})
	}
	for name := range counted {
		sure = sure || bare[name]
	}
	if sure || len(counted) > len(bare) {
		return places
	}
	return nil
}

// optionalStart finds a stamp, or a number, that starts only some rows, where others are the same without it.
func optionalStart(rows []row) (places [][2]int) {
	whole, some := distinctParts(rows, func(r row) row { return r }), false
	for _, r := range rows {
		length := 0
		if len(r) > 1 && (r[0].kind == stamp || isNumber(r[0]) && whole[r[1:].text()]) {
			length, some = 1, true
		}
		places = append(places, [2]int{0, length})
	}
	if !some {
		return nil
	}
	return places
}

func isOptionalKey(word string) bool {
	return slices.Contains([]string{subject, session, rep}, firstRole(keys[word]))
}

// text is the same for rows that differ only in case, accents, signs or stamps.
func (r row) text() string {
	if len(r) == 1 {
		return r[0].folded
	}
	var text strings.Builder
	for _, t := range r {
		text.WriteString(t.folded)
	}
	return text.String()
}

// optionalFillers finds what is left of each row without the fillers at its ends: fist in fist_smooth.
func optionalFillers(rows []row) (places [][2]int) {
	some := false
	for _, r := range rows {
		from, to := 0, len(r)
		for !onlyFillers(r) && isFiller(r[from]) && !isNumber(r[from+1]) {
			from++
		}
		for !onlyFillers(r) && isFiller(r[to-1]) {
			to--
		}
		places, some = append(places, [2]int{from, to}), some || to-from < len(r)
	}
	if !some {
		return nil
	}
	return places
}

// crossedWords finds a first part that varies apart from the rest, as in a grid of people and gestures.
// Of the ways to cut, it takes the one that leaves the fewest distinct parts.
func crossedWords(rows []row) (best [][2]int) {
	const mostTokens = 3
	fewest := len(distinctParts(rows, func(r row) row { return r })) + 1
	for n := 1; n <= mostTokens; n++ {
		for _, place := range []func(row) int{func(row) int { return n }, func(r row) int { return len(r) - n }} {
			if slices.ContainsFunc(rows, func(r row) bool { return len(r) <= n }) {
				return best
			}
			heads := distinctParts(rows, func(r row) row { return r[:place(r)] })
			tails := distinctParts(rows, func(r row) row { return r[place(r):] })
			if len(heads) < 2 || len(tails) < 2 || len(heads)+len(tails) >= fewest {
				continue
			}
			fewest, best = len(heads)+len(tails), nil
			for _, r := range rows {
				best = append(best, [2]int{0, place(r)})
			}
		}
	}
	return best
}

func distinctParts(rows []row, part func(row) row) map[string]bool {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[part(r).text()] = true
	}
	return seen
}
