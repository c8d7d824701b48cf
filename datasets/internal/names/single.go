package names

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// IsMotion reports whether a path has a word for the armband's motion sensors, and none for its EMG, in the last of
// its names that has either.
func IsMotion(path string) bool {
	for _, name := range slices.Backward(strings.Split(path, "/")) {
		if strings.Contains(strings.ToLower(name), "emg") {
			return false
		}
		if anyHas(tokenise(name), motion) {
			return true
		}
	}
	return false
}

// IsDerived reports whether a path has a word such as rms or smoothed.
func IsDerived(path string) bool { return anyHas(tokenise(path), derived) }

// IsNotes reports whether a file's name has a word such as labels or metadata.
func IsNotes(name string) bool { return anyHas(tokenise(path.Base(name)), notes) }

// HasGesture reports whether a path has a word such as fist or rest.
func HasGesture(path string) bool { return anyHas(tokenise(path), gesture) }

// IsPerson reports whether a folder's name is that of one person, such as subject3 or Anna.
func IsPerson(name string) bool {
	tokens := tokenise(name)
	if len(tokens) == 2 && tokens[1].kind == number {
		return firstRole(keys[tokens[0].folded]) == subject
	}
	return len(tokens) == 1 && anyHas(tokens, givenName)
}

var optionalPart = regexp.MustCompile(`\[[^\]]*\]|=[^}]*| \|.*`)

// Scheme returns what is essential in how the files of a folder are named, if it may be a set of its own: the paths
// in it plainly name several people, and its own name is no person, session or gesture. Otherwise it returns "".
func Scheme(folder string, paths []string) string {
	name := tokenise(folder)
	if len(paths) == 0 || IsPerson(folder) || anyHas(name, gesture) || rolesOf(name, name) != "" {
		return ""
	}
	r := newReader(newTable(paths), Facts{}, nil)
	r.read()
	people := r.holders[subject]
	switch {
	case people == nil, people.isBareNumber(), people.kind == words && !people.most(people.people):
		return ""
	case people.kind == words: // The same name in two folders is one person, however the files are named.
		return subject
	}
	text, _ := r.render(r.families(r.reading))
	return strings.ToLower(optionalPart.ReplaceAllString(text, ""))
}
