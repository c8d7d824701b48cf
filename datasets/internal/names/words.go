package names

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// The roles that every trial has. Any other role is the name of a factor.
const (
	subject = "subject"
	session = "session"
	class   = "class"
	rep     = "rep"
)

// condition is the factor of which nothing is known but its levels, and group the one that divides the people.
const condition, group = "condition", "group"

// invert turns lists of words into a map from each word to the key of its list.
func invert[K comparable](lists map[K]string) map[string]K {
	inverse := map[string]K{}
	for key, list := range lists {
		for _, word := range strings.Fields(list) {
			inverse[word] = key
		}
	}
	return inverse
}

func combine(lists map[sense]string) map[string]sense {
	combined := map[string]sense{}
	for s, list := range lists {
		for _, word := range strings.Fields(list) {
			combined[word] |= s
		}
	}
	return combined
}

// senseOf also finds a gesture at either end of words that are run together, as in handopen,
// and anywhere in a script that has no spaces.
func senseOf(word string) sense {
	if s, known := senses[word]; known {
		return s
	}
	const shortestPart = 4
	isPart := func(part string) bool { return len(part) >= shortestPart && senses[part]&gesture != 0 }
	first, _ := utf8.DecodeRuneInString(word)
	unspaced := unicode.In(first, unicode.Han, unicode.Hangul, unicode.Katakana, unicode.Hiragana)
	for at := range word {
		head, tail := word[:at], word[at:]
		if isPart(head) || isPart(tail) {
			return gesture
		}
		for end := 1; unspaced && end <= len(tail); end++ {
			if senses[tail[:end]]&gesture != 0 {
				return gesture
			}
		}
	}
	return 0
}

// firstRole returns the likeliest of some roles.
func firstRole(roles string) string {
	role, _, _ := strings.Cut(roles, " ")
	return role
}

// isShort tells the keys that could as well be someone's initials.
func isShort(key string) bool { return len(key) <= 2 }

func isSingleLetter(t token) bool { return t.kind == words && utf8.RuneCountInString(t.folded) == 1 }

// isFiller reports whether a word has no other sense.
func isFiller(t token) bool { return senses[t.folded]&(filler|gesture) == filler }

// onlyFillers reports whether some tokens have words, and all of those are fillers.
func onlyFillers(tokens []token) bool {
	some := false
	for _, t := range tokens {
		if t.kind == words && !isFiller(t) {
			return false
		}
		some = some || t.kind == words
	}
	return some
}

func anyHas(tokens []token, s sense) bool {
	for _, t := range tokens {
		if t.kind == words && senseOf(t.folded)&s != 0 {
			return true
		}
	}
	return false
}
