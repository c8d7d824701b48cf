package names

import (
	"cmp"
	"slices"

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
		return 2*count(c.letters >= 0.25) + c.gestures - c.people + float64(c.place)/1000
	}
	candidates := r.those(func(c *clue) bool { return c.isUnknown() && c.everywhere && c.people <= c.gestures+0.2 })
	slices.SortFunc(candidates, func(a, b *clue) int { return cmp.Compare(merit(b), merit(a)) })
	candidates = append(candidates, r.those(func(c *clue) bool { return c.allows(class) })...)
	numbers := r.those(func(c *clue) bool { return c.kind == number && c.keyed == "" && c.everywhere })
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

// mayBeClass keeps counters from becoming classes: a number, or a letter or two, needs another field that counts its takes.
func (r *reader) mayBeClass(c *clue) bool {
	const few = 3
	if c.kind == number && c.keyed == "" {
		// Folders with numbers are the people, as long as nobody else is.
		arePeople := r.inFolder(c.field) && r.lacks(subject) && !r.onePerson
		counters := r.those(func(other *clue) bool { return other.allows(rep) && other.place > c.place || other.counts() })
		counters = append(counters, r.those(func(other *clue) bool { return other.kind == stamp && !r.repeats(other) })...)
		return !arePeople && len(c.values) >= few && c.isBalanced() && r.repeats(c) && counters != nil
	}
	if c.letters == 1 && c.counts() {
		return len(c.values) > 2*few || c.values[0] != "a" && c.values[0] != "A" && len(c.values) >= few
	}
	if c.letters == 1 && len(c.values) <= few {
		return r.repeats(c) && r.those(func(other *clue) bool { return other.kind == number || other.kind == stamp }) != nil
	}
	return !c.counts() || len(c.values) > 2 || c.gestures > 0 || c.allows(class)
}

// repeats reports whether its values come several times for the same person, session and date.
func (r *reader) repeats(c *clue) bool {
	dates := r.those(func(other *clue) bool { return other.kind == stamp && 2*len(other.values) <= len(c.of) })
	return 3*cells(append(dates, c, r.holders[subject], r.holders[session])...) <= 2*len(c.of)
}

// doubtClass notes the other readings of a class that was guessed. Only many letters, or a row of them, need no question.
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
	if r.lacks(subject) && !r.onePerson {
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

// findRepetition takes a number with such a key in the file's own name, or else the last number there, or else a folder's.
// Files that have their own labels, of several gestures, are sessions unless those have been found.
func (r *reader) findRepetition() {
	if r.lacks(class) && (!r.Labelled || r.lacks(session)) {
		return
	}
	classes, people := r.holders[class], r.holders[subject]
	isBare := func(c *clue) bool {
		return c.kind == number && c.keyed == "" && classes != nil && c.level >= classes.level
	}
	// A number that runs on through the classes counts files, and not repetitions.
	r.open = slices.DeleteFunc(r.open, func(c *clue) bool { return isBare(c) && 4*cells(c, people, classes) < 5*cells(c, people) })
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
		return 8*count(c.allows(rep) || c.isSerial()) + 4*count(!r.inFolder(c.field)) + 2*count(c.allows(rep)) + count(c.everywhere) + float64(c.place)/1000
	}
	best := slices.MaxFunc(candidates, func(a, b *clue) int { return cmp.Compare(merit(a), merit(b)) })
	r.give(best, rep)
	if !best.allows(rep) && best.place < classes.place && r.lacks(subject) && !r.onePerson {
		r.doubt(best, subject)
	}
}

// guessSubject looks for people among the unknown words and the bare numbers, and never takes or refuses them in silence.
func (r *reader) guessSubject() {
	r.dropEchoes()
	if r.SubjectKnown {
		return
	}
	candidates := r.those(func(c *clue) bool {
		mixed := slices.ContainsFunc(c.tokens, func(value row) bool { return len(value) == 1 && isNumber(value[0]) })
		return c.isUnknown() && c.everywhere && (!mixed || r.inFolder(c.field))
	})
	if people := r.holders[subject]; people != nil {
		r.doubtShortKey(people, candidates)
		return
	}
	if !r.onePerson {
		candidates = append(candidates, r.those(func(c *clue) bool {
			return c.kind == number && c.everywhere && (c.keyed == "" || isShort(c.key) && !c.allows(rep)) && !r.subdivides(c)
		})...)
	}
	slices.SortStableFunc(candidates, func(a, b *clue) int { return a.level - b.level })
	for _, c := range candidates {
		switch {
		case r.lacks(subject) && !r.onePerson && r.mayBePeople(c):
			r.give(c, subject)
			r.dropEchoes()
			r.doubt(c, session)
		case !slices.Contains(r.open, c), c.counts() && !r.lacks(class):
		case !r.lacks(subject) && !r.inFolder(c.field) && r.lacks(class): // The files in a person's folder are theirs.
		case len(c.values) > twoFiles || c.kind == words && c.letters < 1 || !r.lacks(class):
			r.doubt(c, subject)
		}
	}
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
