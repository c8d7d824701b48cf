package names

import (
	"cmp"
	"maps"
	"slices"

	"myobench/internal/seq"
)

// reading gives each of some roles the fields that spell it. A factor may lie inside a subject or a session.
type reading map[string]span

func (r reading) has(role string) bool {
	_, has := r[role]
	return has
}

// holds reports whether one role lies inside another. Of two with the same fields, the session is the outer.
func (r reading) holds(outer, inner string) bool {
	a, b := r[outer], r[inner]
	return outer != inner && a.first <= b.first && b.last <= a.last && (a != b || outer == session)
}

// doubt is another role that a field may have.
type doubt struct {
	clue *clue
	role string
}

// reader gives roles to the fields of a table, the surest first.
type reader struct {
	*table
	Facts
	clues   []*clue
	labels  []int32
	reading reading
	// open are the clues that have no role yet, from left to right, and holders the others by their roles.
	open    []*clue
	holders map[string]*clue
	doubts  []doubt
	// onePerson says that all paths name the same person.
	onePerson bool
}

// newReader takes the index of the label inside each file, or nil.
func newReader(t *table, facts Facts, labels []int32) *reader {
	var clues []*clue
	for _, f := range t.fields {
		if f.kind == separator {
			continue
		}
		if c := t.newClue(f); len(f.values) > 1 || !c.everywhere {
			clues = append(clues, c)
		}
	}
	return readerOf(t, facts, clues, labels)
}

func readerOf(t *table, facts Facts, clues []*clue, labels []int32) *reader {
	return &reader{
		table: t, Facts: facts, clues: clues, labels: labels, reading: reading{}, open: slices.Clone(clues),
		holders: map[string]*clue{}, onePerson: facts.SubjectKnown || facts.OnePerson,
	}
}

func (r *reader) read() {
	r.byLabels()
	r.byKeys(false)
	r.byWords()
	r.byKeys(true)
	r.findOnePerson()
	r.dropEchoes()
	r.guessClass()
	r.findDates()
	r.findRepetition()
	r.guessSubject()
	r.nameTheRest()
	r.keepGroupsApart()
}

func (r *reader) give(c *clue, role string) {
	r.reading[role], r.holders[role] = span{c.place, c.place}, c
	r.drop(c)
}

func (r *reader) drop(c *clue) {
	r.open = slices.DeleteFunc(r.open, func(other *clue) bool { return other == c })
}

func (r *reader) doubt(c *clue, roles ...string) {
	for _, role := range roles {
		r.doubts = append(r.doubts, doubt{c, role})
	}
}

func (r *reader) lacks(role string) bool { return !r.reading.has(role) }

// wantsClass reports whether the names have yet to give the class.
func (r *reader) wantsClass() bool { return !r.Labelled && r.lacks(class) }

// wantsSubject reports whether the names have yet to tell whose files these are.
func (r *reader) wantsSubject() bool { return !r.onePerson && r.lacks(subject) }

// those returns the open clues that have several values and of which something holds.
func (r *reader) those(holds func(*clue) bool) []*clue {
	return seq.Filter(r.open, func(c *clue) bool { return len(c.values) > 1 && holds(c) })
}

// byLabels finds the field that only repeats the label inside each file.
func (r *reader) byLabels() {
	if r.labels == nil {
		return
	}
	for _, c := range r.those(func(c *clue) bool { return c.kind != stamp && r.equivalent(c.of, r.labels) }) {
		if r.lacks(class) && c.people < half && firstRole(c.keyed) != subject {
			r.give(c, class)
		}
	}
}

// byKeys gives the subject, the session and the class to the first field whose key says so: short keys, or the others.
func (r *reader) byKeys(short bool) {
	for _, c := range r.those(func(c *clue) bool { return c.keyed != "" && isShort(c.key) == short }) {
		switch role := firstRole(c.keyed); {
		case !r.lacks(role), c.gestures >= half && role != class, c.people >= half && role != subject:
		case role == subject && short && c.counts() && !r.lacks(class): // Nobody makes just one gesture: s1 is a sample.
		case role == subject, role == session, role == class && r.wantsClass() && c.worded == "" && c.fillers < half:
			r.give(c, role)
		}
	}
}

// byWords finds the people and the gestures that the vocabulary knows.
func (r *reader) byWords() {
	for _, c := range r.those(func(c *clue) bool { return c.most(c.people) && c.people > 2*c.gestures && c.everywhere }) {
		r.giveOrJoin(c, subject)
	}
	known := r.those(func(c *clue) bool { return c.most(c.gestures) && (c.worded == "" || c.worded == class) })
	slices.SortStableFunc(known, func(a, b *clue) int {
		return cmp.Compare(b.gestures*float64(len(b.values)), a.gestures*float64(len(a.values)))
	})
	for _, c := range known {
		if r.Labelled {
			c.worded = "task"
		} else if r.giveOrJoin(c, class) {
			r.doubt(c, condition)
		}
	}
	for _, c := range r.those(func(c *clue) bool { return firstRole(c.worded) == session }) {
		if r.lacks(session) {
			r.give(c, session)
			r.numberSession(c)
		}
	}
}

// numberSession keeps the folders test0 and test1 apart.
func (r *reader) numberSession(word *clue) {
	follows := func(c *clue) bool { return c.kind == number && c.place == word.place+1 && r.inFolder(c.field) }
	for _, c := range r.those(follows) {
		r.widen(session, c)
		r.drop(c)
		if r.wantsSubject() {
			r.doubt(c, subject)
		}
	}
}

// giveOrJoin gives a role to a field, or adds the field to the one beside it that has the role: wrist and flexion.
func (r *reader) giveOrJoin(c *clue, role string) (joined bool) {
	switch holder := r.holders[role]; {
	case holder == nil:
		r.give(c, role)
	case r.adjacent(c, holder) && !r.determines(holder.of, c.of):
		r.widen(role, c)
		r.drop(c)
		return true
	}
	return false
}

func (r *reader) widen(role string, c *clue) {
	r.reading[role] = span{min(r.reading[role].first, c.place), max(r.reading[role].last, c.place)}
}

// adjacent reports whether nothing that varies, but for signs, stands between two fields.
func (r *reader) adjacent(a, b *clue) bool {
	between := r.fields[min(a.place, b.place)+1 : max(a.place, b.place)]
	return !slices.ContainsFunc(between, func(f *field) bool { return f.kind != separator && len(f.values) > 1 })
}

// findOnePerson looks for a person whom all paths name, if no people have been found.
func (r *reader) findOnePerson() {
	for _, f := range r.fields {
		if !r.lacks(subject) || len(f.values) > 1 || f.kind == separator {
			continue
		}
		c := r.newClue(f)
		r.onePerson = r.onePerson || c.everywhere && c.people == 1
		if c.everywhere && c.kind == number && firstRole(c.keyed) == subject && !r.SubjectKnown {
			r.onePerson, r.reading[subject] = true, span{f.place, f.place}
		}
	}
}

// dropEchoes leaves aside the fields that say again what one with a role does, as a file's name repeats its folder's.
func (r *reader) dropEchoes() {
	holders := slices.Collect(maps.Values(r.holders))
	factors := r.those(func(c *clue) bool { return c.worded != "" && !c.counts() })
	r.open = slices.DeleteFunc(r.open, func(c *clue) bool {
		isTwin := c.isUnknown() && slices.ContainsFunc(factors, func(f *clue) bool { return r.equivalent(f.of, c.of) })
		return isTwin || slices.ContainsFunc(holders, func(holder *clue) bool {
			// A person's group or arm is worth keeping, although it never changes.
			ofPerson := holder == r.holders[subject] && (c.allows(group) || c.allows("side"))
			return !ofPerson && r.determines(holder.of, c.of)
		})
	})
}

// nameTheRest makes sessions and factors of the fields that are left.
func (r *reader) nameTheRest() {
	dates, people := r.holders[session], r.holders[subject]
	if dates != nil && dates.kind == stamp && people != nil && r.determines(people.of, dates.of) { // Each came once.
		delete(r.holders, session)
		delete(r.reading, session)
	}
	for _, c := range r.those(func(c *clue) bool { return c.kind != stamp }) {
		r.dropEchoes()
		if !slices.Contains(r.open, c) {
			continue
		}
		r.doubtFurther(c)
		if role := r.furtherRole(c); role != "" {
			r.give(c, role)
		}
	}
}

// doubtFurther notes where a field that is left could be the class or part of it, or part of the people's names.
func (r *reader) doubtFurther(c *clue) {
	if classes := r.holders[class]; classes != nil && !r.Labelled {
		// Nobody can tell from its name whether left is an arm or a direction.
		beside := classes.kind == words && c.level == classes.level && r.adjacent(c, classes)
		mayBePart := c.kind == words && c.letters == 0 && (c.isUnknown() || c.gestures > 0)
		if beside && mayBePart || c.gestures >= half && c.worded == "" || c.keyed == class {
			r.doubt(c, class)
		}
	}
	if c.most(c.people) {
		r.doubt(c, subject)
	}
	if people := r.holders[subject]; c.isUnknown() && people != nil && c.place < people.place {
		r.doubt(c, group)
	}
}

// furtherRole chooses a role for a field that is neither subject, class nor repetition, or returns "".
func (r *reader) furtherRole(c *clue) string {
	const fewLevels = 8
	roles := c.roles()
	if roles == nil && c.everywhere && !c.counts() && c.fillers < half {
		if r.inFolder(c.field) || c.kind == number && !r.lacks(class) {
			roles = []string{session}
		}
		if len(c.values) <= fewLevels && c.kind == words {
			roles = append(roles, condition)
		}
	}
	for _, role := range roles {
		if r.lacks(role) && role != subject && role != class && role != rep {
			return role
		}
	}
	return ""
}

// keepGroupsApart makes a group part of its people's names, if the same name is in two groups.
func (r *reader) keepGroupsApart() {
	group, people := r.holders[group], r.holders[subject]
	switch {
	case group == nil || people == nil || r.determines(people.of, group.of):
	case r.adjacent(group, people):
		r.widen(subject, group)
	default:
		r.doubt(group, subject)
	}
}

// instead returns a reader that has read the names on the assumption that a doubt is right.
func (r *reader) instead(d doubt) *reader {
	other := readerOf(r.table, r.Facts, r.clues, r.labels)
	other.give(d.clue, d.role)
	other.read()
	return other
}
