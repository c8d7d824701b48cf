// Package pattern matches the end of a path, in any case, and returns the text that stood for each placeholder.
//
//	{name}       part of one file's or folder's name; used twice, the same text
//	{name=a|b*}  whatever fits the pattern after the equals sign
//	*  **/       anything in one name; any folders
//	[a]  [a|b]   an optional part
//	a | b | !c   the first of a and b that fits, unless c fits
package pattern

import (
	"path"
	"slices"
	"strings"
)

// Number is the name of the placeholder that is a number where it can be.
const Number = "rep"

// Pattern is safe to share.
type Pattern struct {
	text                 string
	included, exclusions []*program
	// verbatim takes the signs [ ] | and ! as themselves. It is nil if the text has none.
	verbatim *Pattern
}

// Fit is what a pattern finds in a path.
type Fit struct {
	// Values has an entry for each placeholder. It is empty for one in an optional part that is absent.
	Values map[string]string
	// Wild lists, in order, the text that stood for each placeholder and *.
	Wild []string
	// Above is the folders above the part that matched.
	Above string

	program *program
	start   int
	manner  manner
}

// Parse reads a pattern. For the name in each placeholder, meaning returns its key in Fit.Values, or refuses it.
func Parse(text string, meaning func(name string) (string, error)) (*Pattern, error) {
	p, err := parse(text, meaning, allSigns)
	if !strings.ContainsAny(text, "[]|!") {
		return p, err
	}
	verbatim, verbatimErr := parse(text, meaning, wildSigns)
	switch {
	case verbatimErr != nil:
		return p, err
	case p == nil: // Its brackets do not pair.
		return verbatim, nil
	}
	p.verbatim = verbatim
	return p, nil
}

// String returns the text that was parsed.
func (p *Pattern) String() string { return p.text }

// Among returns the pattern as it applies to some paths. If one of them fits with the signs [ ] | and !
// taken as themselves, they are so taken for all.
func (p *Pattern) Among(paths []string) *Pattern {
	if p.verbatim != nil && slices.ContainsFunc(paths, func(name string) bool { return p.verbatim.Match(name, 0) != nil }) {
		return p.verbatim
	}
	return p
}

// Names reports whether the pattern has a placeholder.
func (p *Pattern) Names() bool {
	return slices.ContainsFunc(p.included, func(g *program) bool { return g.named })
}

// OnlyExcludes reports whether the pattern takes every path but those that it leaves out.
func (p *Pattern) OnlyExcludes() bool { return p.included == nil }

// Extensions returns what each alternative ends in, such as ".csv", or "" for one without a full stop.
func (p *Pattern) Extensions() (extensions []string) {
	for _, g := range p.included {
		extensions = append(extensions, path.Ext(g.text))
	}
	return extensions
}

// Excludes reports whether the pattern leaves a path out by an alternative that starts with !.
func (p *Pattern) Excludes(name string) bool {
	return slices.ContainsFunc(p.exclusions, func(g *program) bool { return g.match(name, 0, len(name)) != nil })
}

// Match returns nil if the path does not fit. The folder that the user opened is name[:root].
// A match takes in as many of the folders below it as it can, and that one or those above only if it must.
func (p *Pattern) Match(name string, root int) *Fit {
	if p.Excludes(name) {
		return nil
	}
	if p.OnlyExcludes() {
		return &Fit{Above: path.Dir(name)}
	}
	for _, starts := range [][2]int{{root, len(name)}, {0, root}} {
		for _, g := range p.included {
			if fit := g.match(name, starts[0], starts[1]); fit != nil {
				return fit
			}
		}
	}
	return nil
}

// Greedy returns the fit of the same path in which earlier placeholders take as much as they can, and not as
// little. Optional parts and listed values are there to settle that, so with those it returns f.
func (f *Fit) Greedy(name string) *Fit {
	if f.program == nil || f.program.forks {
		return f
	}
	manner := f.manner
	manner.greedy = true
	if other := f.program.matchAt(name, f.start, manner); other != nil {
		return other
	}
	return f
}
