package load

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"myobench/datasets/internal/factor"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/source"
	"myobench/internal/file/pattern"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// ParsePattern reads the value of the named flag.
func ParsePattern(flag, text string) (*pattern.Pattern, error) {
	p, err := pattern.Parse(text, factor.Placeholder)
	if err != nil {
		return nil, usage.Errorf("%s %q: %w", flag, text, err)
	}
	return p, nil
}

// among returns a pattern, which may be nil, as it applies to some files.
func among(p *pattern.Pattern, entries []*source.Entry) *pattern.Pattern {
	if p == nil {
		return nil
	}
	return p.Among(seq.Map(entries, func(e *source.Entry) string { return e.Path }))
}

// match fits a pattern to one of the set's files.
func (s Settings) match(p *pattern.Pattern, entry *source.Entry) *pattern.Fit {
	return p.Match(entry.Path, len(entry.Path)-len(entry.Name)+len(s.folder))
}

// originOf reads a fit. A take without the number that others have, as fist is beside fist_1, is number 0.
func originOf(fit *pattern.Fit) (origin input.Origin) {
	for name, value := range fit.Values {
		switch name {
		case "subject":
			origin.Subject = strings.ReplaceAll(value, "/", "-")
		case "session":
			origin.Session = value
		case "class":
			origin.Class = strings.ReplaceAll(value, "/", "-")
		case "rep":
			origin.Repetition = recording.Repetition("0" + value)
		default:
			origin.Factors = origin.Factors.With(name, value)
		}
	}
	return origin
}

// fitsOtherwise reports whether a path could also be split into another subject, session, class or level.
// A counter after the name of a class makes no other class.
func fitsOtherwise(fit *pattern.Fit, path string) bool {
	least, most := originOf(fit).Unnumbered(), originOf(fit.Greedy(path)).Unnumbered()
	rest, longer := strings.CutPrefix(most.Class, least.Class)
	if longer && strings.ContainsFunc(least.Class, unicode.IsLetter) && !strings.ContainsFunc(rest, unicode.IsLetter) {
		most.Class = least.Class
	}
	return least != most
}

// namesExtension reports whether a pattern, which may be nil, ends as a file's name does: in its extension, or in none.
func namesExtension(p *pattern.Pattern, name string) bool {
	same := func(extension string) bool { return strings.EqualFold(extension, path.Ext(name)) }
	return p != nil && slices.ContainsFunc(p.Extensions(), same)
}

// dropOwnNames takes the subject's name out of the classes that only this subject has, where another
// subject has the class without it: P2's fist_p2 is P1's fist.
func dropOwnNames(found []*candidate, origin func(*candidate) *input.Origin) {
	const several = "/"
	owners := map[string]string{}
	for _, c := range found {
		o := origin(c)
		if owner, seen := owners[o.Class]; seen && owner != o.Subject {
			owners[o.Class] = several
		} else {
			owners[o.Class] = o.Subject
		}
	}
	for _, c := range found {
		o := origin(c)
		if owners[o.Class] == several || !strings.ContainsFunc(o.Subject, unicode.IsLetter) {
			continue
		}
		bare := without(o.Class, o.Subject)
		if _, known := owners[bare]; known && bare != "" {
			o.Class = bare
		}
	}
}

// without returns a name less a word that starts or ends it, in any case. It returns "" if none does.
func without(name, word string) string {
	const signs = "_-. "
	cut := len(name) - len(word)
	switch {
	case cut < 2:
	case strings.EqualFold(name[cut:], word) && strings.Contains(signs, name[cut-1:cut]):
		return name[:cut-1]
	case strings.EqualFold(name[:len(word)], word) && strings.Contains(signs, name[len(word):][:1]):
		return name[len(word)+1:]
	}
	return ""
}
