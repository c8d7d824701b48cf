package names

import (
	"cmp"
	"slices"
	"strings"

	"myobench/internal/seq"
)

// This file has the rules that go by the shape of the grid, where keys and vocabulary have not decided.

// twoFiles are too few for a number or a letter to be worth a question.
const twoFiles = 2

// guessClass looks for the class of unlabelled files among letters, other words, and numbers, in that order.
func (r *reader) guessClass() {
	if !r.wantsClass() {
		return
	}
	// Letters are classes more often than words are, and of two words the first is more often the person.
	merit := func(c *clue) float64 {
		return 2*ranked(c, c.letters >= 0.25) + c.gestures - c.people
	}
	candidates := r.those(func(c *clue) bool { return c.isUnknown() && c.everywhere && c.people <= c.gestures+0.2 })
	slices.SortFunc(candidates, func(a, b *clue) int { return cmp.Compare(merit(b), merit(a)) })
	candidates = append(candidates, r.those(func(c *clue) bool { return c.allows(class) })...)
	numbers := r.those(func(c *clue) bool { return c.isBareNumber() && c.everywhere })
	for _, c := range append(candidates, numbers...) {
		if r.lacks(class) && r.mayBeClass(c) {
			r.give(c, class)
			r.dropEchoes()
			r.doubtClass(c, candidates)
			return
		}
	}
	for _, c := range append(candidates, numbers...) {
		if len(c.of) > twoFiles {
			r.doubt(c, class)
		}
	}
}

// few letters or numbers may as well count takes as name gestures.
const few = 3

// mayBeClass keeps counters from becoming classes: a letter or two needs another field that counts the takes.
func (r *reader) mayBeClass(c *clue) bool {
	switch {
	case c.isBareNumber():
		return r.numbersMayBeClass(c)
	case c.letters == 1 && c.counts():
		fromA := strings.EqualFold(c.values[0], "a")
		return len(c.values) > 2*few || !fromA && len(c.values) >= few
	case c.letters == 1 && len(c.values) <= few:
		return r.repeats(c) && r.those(func(other *clue) bool { return other.kind != words }) != nil
	}
	return !c.counts() || len(c.values) > twoFiles || c.gestures > 0 || c.allows(class)
}

// numbersMayBeClass asks that each number comes about equally often, and that something else counts those takes.
func (r *reader) numbersMayBeClass(c *clue) bool {
	if r.inFolder(c.field) && r.wantsSubject() { // Folders with numbers are the people, as long as nobody else is.
		return false
	}
	counters := r.those(func(other *clue) bool {
		return other.allows(rep) && other.place > c.place || other.counts() || other.kind == stamp && !r.repeats(other)
	})
	return counters != nil && len(c.values) >= few && c.isBalanced() && r.repeats(c)
}

// repeats reports whether its values come several times for the same person, session and date.
func (r *reader) repeats(c *clue) bool {
	dates := r.those(func(other *clue) bool { return other.kind == stamp && 2*len(other.values) <= len(c.of) })
	return 3*cells(append(dates, c, r.holders[subject], r.holders[session])...) <= 2*len(c.of)
}

// doubtClass notes the other readings of a class that was guessed. Only many letters, or a row of them, need no
// question.
func (r *reader) doubtClass(c *clue, candidates []*clue) {
	const manyLetters = 4
	if c.letters*float64(len(c.values)) >= manyLetters && !c.counts() {
		return
	}
	for _, other := range candidates {
		if slices.Contains(r.open, other) {
			r.doubt(other, class)
		}
	}
	if r.wantsSubject() {
		r.doubt(c, subject)
	} else {
		r.doubt(c, session)
	}
}

// findDates makes sessions of the dates on each of which there are several gestures, or several files.
func (r *reader) findDates() {
	classes := r.holders[class]
	for _, c := range r.those(func(c *clue) bool { return c.kind == stamp && c.everywhere }) {
		several := 2*len(c.values) <= len(c.of)
		if classes != nil {
			several = 2*cells(c, classes) > len(c.values)*(len(classes.values)+1)
		}
		if several && r.lacks(session) {
			r.give(c, session)
		}
	}
}

// findRepetition takes a number with such a key in the file's own name, or else the last number there, or else a
// folder's.
// Files that have their own labels, of several gestures, are sessions unless those have been found.
func (r *reader) findRepetition() {
	if r.lacks(class) && (!r.Labelled || r.lacks(session)) {
		return
	}
	classes, people := r.holders[class], r.holders[subject]
	isBare := func(c *clue) bool {
		return c.isBareNumber() && classes != nil && c.level >= classes.level
	}
	// A number that runs on through the classes counts files, and not repetitions.
	r.open = slices.DeleteFunc(r.open, func(c *clue) bool {
		return isBare(c) && 4*cells(c, people, classes) < 5*cells(c, people)
	})
	candidates := seq.Filter(r.open, func(c *clue) bool {
		if c.allows(rep) {
			return c.kind == number || firstRole(c.worded) == rep || c.letters == 1
		}
		return isBare(c)
	})
	if candidates == nil {
		return
	}
	merit := func(c *clue) float64 {
		return ranked(c, c.allows(rep) || c.isSerial(), !r.inFolder(c.field), c.allows(rep), c.everywhere)
	}
	best := slices.MaxFunc(candidates, func(a, b *clue) int { return cmp.Compare(merit(a), merit(b)) })
	r.give(best, rep)
	// Repetitions count from the start, and come last.
	later := func(holder *clue) bool { return holder != nil && holder.place > best.place }
	if !best.allows(rep) && r.wantsSubject() && (!best.isSerial() || later(classes) || later(r.holders[session])) {
		r.doubt(best, subject)
	}
}

// ranked scores a clue by some tests, each of which outweighs all later ones, and last by how late it comes.
func ranked(c *clue, tests ...bool) (merit float64) {
	for _, passed := range tests {
		merit = 2*merit + count(passed)
	}
	return merit + float64(c.place)/1000
}

// guessSubject looks for people among the unknown words and the bare numbers. It neither takes nor refuses them
// in silence.
func (r *reader) guessSubject() {
	r.dropEchoes()
	if r.SubjectKnown {
		return
	}
	if people := r.holders[subject]; people != nil {
		r.doubtShortKey(people, r.those(r.mayBeNames))
		return
	}
	candidates := append(r.those(r.mayBeNames), r.those(r.mayBeIdentifiers)...)
	slices.SortStableFunc(candidates, func(a, b *clue) int { return a.level - b.level })
	for _, c := range candidates {
		switch {
		case r.wantsSubject() && r.mayBePeople(c):
			r.give(c, subject)
			r.dropEchoes()
			r.doubt(c, session)
		case slices.Contains(r.open, c) && r.mayHidePeople(c):
			r.doubt(c, subject)
		}
	}
}

// mayBeNames takes unknown words that every file has. In a file's own name, none of them may be a number.
func (r *reader) mayBeNames(c *clue) bool {
	mixed := slices.ContainsFunc(c.tokens, func(value row) bool { return len(value) == 1 && isNumber(value[0]) })
	return c.isUnknown() && c.everywhere && (!mixed || r.inFolder(c.field))
}

// mayBeIdentifiers takes numbers that every file has, with no key or one that may be an initial.
func (r *reader) mayBeIdentifiers(c *clue) bool {
	unkeyed := c.keyed == "" || isShort(c.key) && !c.allows(rep)
	return !r.onePerson && c.kind == number && c.everywhere && unkeyed && !r.subdivides(c)
}

// mayHidePeople reports whether a field that was not taken for the people is worth a question.
func (r *reader) mayHidePeople(c *clue) bool {
	if !r.lacks(class) {
		return !c.counts()
	}
	theirFiles := !r.lacks(subject) && !r.inFolder(c.field)
	return !theirFiles && (len(c.values) > twoFiles || c.kind == words && c.letters < 1)
}

// subdivides reports whether a number comes right after that of a take in the same name, as in take1_2.
func (r *reader) subdivides(c *clue) bool {
	if c.place < 2 || c.keyed != "" {
		return false
	}
	before := r.fields[c.place-2]
	return before.level == c.level && before.kind == number && firstRole(keys[before.key]) == rep
}

// mayBePeople takes a folder, or a part of a name that has several classes, sessions or repetitions for each value.
func (r *reader) mayBePeople(c *clue) bool {
	if c.kind == number && !c.isSerial() && r.levels[c.level].first != c.place { // It may be part of a date.
		return false
	}
	if r.inFolder(c.field) {
		return true
	}
	numbered := r.those(func(other *clue) bool { return other.allows(rep) && other.place > c.place })
	later := func(role string) bool { return r.holders[role] != nil && r.holders[role].place > c.place }
	return !c.counts() && (!r.lacks(class) || numbered != nil || later(session) || later(rep))
}

// doubtShortKey questions people who were found by a letter: s2 may be a session in someone's folder, or a sample.
func (r *reader) doubtShortKey(people *clue, unknown []*clue) {
	if people.kind != number || !isShort(people.key) {
		return
	}
	if classes := r.holders[class]; classes != nil && classes.place < people.place && r.lacks(rep) {
		r.doubt(people, rep)
	}
	for _, c := range unknown {
		if r.inFolder(c.field) && c.level < people.level && len(c.values) >= len(people.values) {
			r.give(c, subject)
			r.open = append(r.open, people)
			r.doubt(people, subject)
			return
		}
	}
}
