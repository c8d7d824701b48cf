package factor

import (
	"maps"
	"regexp"
	"slices"
)

// builtIn maps each spelling of what every trial has to its meaning.
var builtIn = map[string]string{
	"subject": "subject", "session": "session", "class": "class", "label": "class", "gesture": "class",
	"rep": "rep", "repetition": "rep", "trial": "rep",
}

// BuiltIn returns "subject", "session", "class" or "rep" for a name in lower case that spells one of them, and else "".
func BuiltIn(name string) string { return builtIn[name] }

// Resembled returns the meaning of the built-in name that is one typing slip away from name, or "".
func Resembled(name string) string {
	for _, spelling := range slices.Sorted(maps.Keys(builtIn)) {
		if oneSlipApart(name, spelling) {
			return builtIn[spelling]
		}
	}
	return ""
}

// oneSlipApart allows a letter more, less or other, or two neighbours swapped.
// Two slips would make a gesture of "posture", and a label of "level".
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return len(a) <= 1 && len(b) <= 1 || swapped
}

var word = regexp.MustCompile(`^\pL[\pL\pM\pN_-]*$`)

// IsName reports whether a name in lower case can be that of a further factor: it is not built in,
// and has a letter and then letters, digits, _ and -. The other signs are kept for flags that list factors.
func IsName(name string) bool { return word.MatchString(name) && BuiltIn(name) == "" }

// Prefix starts the name of a factor's column in myobench's own files.
const Prefix = "factor:"
