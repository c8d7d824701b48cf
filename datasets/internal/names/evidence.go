package names

import (
	"maps"
	"slices"
	"strings"

	"myobench/internal/seq"
)

// clue is a field that differs between files, with what its values suggest.
type clue struct {
	*field
	// Each of these is the share of the values that have such a word, that are one letter, or that hold nothing but
	// fillers.
	gestures, people, letters, fillers float64
	// keyed is the roles that its key allows, and worded those that its values do. Either may be empty.
	keyed, worded string
	// everywhere says that every file has it, but for the strays.
	everywhere bool
}

// half is the share of its values that speaks for a field.
const half = 0.5

func (t *table) newClue(f *field) *clue {
	c := &clue{field: f, everywhere: true}
	for file, value := range f.of {
		c.everywhere = c.everywhere && (value >= 0 || t.stray[file])
	}
	if f.kind == words {
		c.weighWords()
	}
	// A word such as trial or test is often just part of a title, and says nothing of the words after it.
	role := firstRole(keys[f.key])
	names := !isShort(f.key) && (role == subject || role == class || c.letters == 1)
	// A letter or two before a number that only some files have may be a unit, as in 5s-1.
	if (f.kind == number || f.kind == words && names) && (c.everywhere || !isShort(f.key) || role == rep) {
		c.keyed = keys[f.key]
	}
	return c
}

// weighWords counts the senses of the words that tell the values apart.
func (c *clue) weighWords() {
	inValues := map[string]int{}
	for _, value := range c.tokens {
		for _, word := range seq.Distinct(value, func(t token) string { return t.folded }) {
			inValues[word]++
		}
	}
	var gestures, people, letters, fillers float64
	votes := map[string]int{}
	for _, value := range c.tokens {
		own := value
		if len(c.tokens) > 1 {
			own = seq.Filter(value, func(t token) bool { return inValues[t.folded] < len(c.tokens) })
		}
		roles := rolesOf(value, own)
		votes[roles]++
		gestures += count(anyHas(own, gesture) || firstRole(roles) == class)
		people += count(anyHas(own, givenName) || firstRole(roles) == subject)
		letters += count(len(value) == 1 && isSingleLetter(value[0]))
		fillers += count(onlyFillers(value))
	}
	total := float64(len(c.tokens))
	c.gestures, c.people, c.letters, c.fillers = gestures/total, people/total, letters/total, fillers/total
	// Days, sessions and training runs are all sittings, and are counted together.
	together := map[string]int{}
	for roles, n := range votes {
		together[sitting(roles)] += n
	}
	for _, roles := range slices.Sorted(maps.Keys(votes)) {
		if 3*together[sitting(roles)] >= 2*len(c.tokens) && (c.worded == "" || votes[roles] > votes[c.worded]) {
			c.worded = roles
		}
	}
}

func sitting(roles string) string {
	if strings.Contains(roles, session) && firstRole(roles) != subject {
		return session
	}
	return roles
}

func count(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

// rolesOf returns the roles that a value suggests: by a key before a number, as in day2,
// or by those of its words that are its own, as in sitting. Another gesture word, as in left_fist, rules that out.
func rolesOf(value, own row) (roles string) {
	if n := len(value); n > 1 && isNumber(value[n-1]) {
		key := value[n-2].folded
		if (key == "m" || key == "f") && n == 2 {
			return subject
		}
		if keys[key] != "" && (n == 2 || !isShort(key) && !anyHas(value[:n-2], gesture)) {
			return keys[key]
		}
	}
	for _, t := range own {
		if levelWords[t.folded] != "" {
			roles = levelWords[t.folded]
		} else if t.kind == words && senseOf(t.folded)&gesture != 0 && t.folded != "hand" {
			return ""
		}
	}
	return roles
}

// most reports whether a share of the values is enough to speak for the rest, which no vocabulary could know.
func (c *clue) most(share float64) bool {
	return share >= half || share >= 0.25 && share*float64(len(c.values)) >= 3
}

// allows reports whether a role is among those that the key or the values suggest.
func (c *clue) allows(role string) bool { return slices.Contains(c.roles(), role) }

// roles returns nil if there are none.
func (c *clue) roles() []string { return slices.Collect(strings.FieldsSeq(c.worded + " " + c.keyed)) }

func (c *clue) isBareNumber() bool { return c.kind == number && c.keyed == "" }

// isUnknown reports whether it is words, or letters, of which the vocabulary makes nothing.
func (c *clue) isUnknown() bool { return c.kind == words && c.roles() == nil && c.fillers < half }

// counts reports whether it has another value in each file, as a counter or a stamp does.
func (f *field) counts() bool { return len(f.values) == len(f.of) }

// isSerial reports whether it is numbers that count from the start, as those of a date or a time seldom do.
func (f *field) isSerial() bool {
	return f.kind == number && slices.ContainsFunc(f.values, func(value string) bool {
		return slices.Contains([]string{"", "1", "2"}, strings.TrimLeft(value, "0"))
	})
}

// isBalanced reports whether no value is in many times as many files as another.
func (f *field) isBalanced() bool {
	const manyTimes = 4
	files := make([]int, len(f.values))
	for _, value := range f.of {
		if value >= 0 {
			files[value]++
		}
	}
	return slices.Max(files) <= manyTimes*slices.Min(files)
}

// determines reports whether the files that agree in a also agree in b, strays aside. Values are indexes, or -1 for
// none.
func (t *table) determines(a, b []int32) bool {
	const unseen = 0
	seen := make([]int32, slices.Max(a)+2)
	for file, value := range a {
		if t.stray[file] && (value < 0 || b[file] < 0) {
			continue
		}
		if seen[value+1] != unseen && seen[value+1] != b[file]+2 {
			return false
		}
		seen[value+1] = b[file] + 2
	}
	return true
}

func (t *table) equivalent(a, b []int32) bool { return t.determines(a, b) && t.determines(b, a) }

// cells counts the combinations of some clues' values that occur. Those that are nil are left out.
func cells(clues ...*clue) int {
	const mixer = 0x9E3779B97F4A7C15
	clues = seq.Filter(clues, func(c *clue) bool { return c != nil })
	seen := map[uint64]bool{}
	for file := range clues[0].of {
		var cell uint64
		for _, c := range clues {
			cell = cell*mixer + uint64(c.of[file]+1)
		}
		seen[cell] = true
	}
	return len(seen)
}
