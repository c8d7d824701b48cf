package pattern

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// The signs that have a meaning: all of them, or only those that cannot be part of a file's name.
const (
	allSigns  = "{}*[]|"
	wildSigns = "{}*"
)

// program is one alternative of a pattern, as steps for a matcher.
type program struct {
	text  string
	steps []step
	// slots has the name of each placeholder in order, and "" for each *.
	slots []string
	// folders is the most slashes that a match can hold.
	folders      int
	named, forks bool
}

type operation int

const (
	literal    operation = iota // takes text
	listed                      // takes text in any spelling that Fold makes the same
	anything                    // takes part of a name, or nothing
	something                   // takes part of a name
	anyFolders                  // takes whole folders, or none
	fork                        // goes on, or failing that goes to another step
	jump                        // goes to another step
	open                        // starts a slot
	shut                        // ends a slot
)

type step struct {
	operation operation
	// text is what a literal takes. For the end of a slot it is the listed value, in the pattern's own spelling, or "".
	text string
	// to is a step for a fork or a jump, and otherwise a slot.
	to int
}

type parser struct {
	rest, signs string
	meaning     func(string) (string, error)
	*program
}

func parse(text string, meaning func(string) (string, error), signs string) (*Pattern, error) {
	p := &Pattern{text: text}
	for _, part := range alternatives(strings.ReplaceAll(text, `\`, "/"), signs) {
		list := &p.included
		if rest, excludes := strings.CutPrefix(part, "!"); excludes && signs == allSigns {
			part, list = rest, &p.exclusions
		}
		part = strings.TrimLeft(strings.TrimPrefix(part, "./"), "/")
		if list == &p.exclusions && strings.HasSuffix(part, "/") {
			part += "**/*"
		}
		r := parser{rest: part, signs: signs, meaning: meaning, program: &program{text: part}}
		if err := r.sequence(); err != nil {
			return nil, err
		}
		if r.rest != "" {
			return nil, stray(r.rest[0])
		}
		*list = append(*list, r.program)
	}
	return p, nil
}

func stray(sign byte) error {
	return fmt.Errorf("has a stray %c: write placeholders as {subject}, and optional parts as [_{rep}]", sign)
}

// alternatives splits text at each | that is in no brackets, and drops the spaces around it.
func alternatives(text, signs string) (parts []string) {
	if signs != allSigns {
		return []string{text}
	}
	depth, start := 0, 0
	for i, sign := range text {
		switch {
		case sign == '{' || sign == '[':
			depth++
		case sign == '}' || sign == ']':
			depth--
		case sign == '|' && depth == 0:
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	if parts == nil {
		return []string{text}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

func (r *parser) add(s step) int {
	r.steps = append(r.steps, s)
	return len(r.steps) - 1
}

func (r *parser) skip(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

// sequence reads up to the end, or to a sign that ends a part.
func (r *parser) sequence() (err error) {
	for r.rest != "" && err == nil {
		switch length := strings.IndexAny(r.rest+"*", r.signs); {
		case length > 0:
			r.add(step{operation: literal, text: r.rest[:length]})
			r.folders += strings.Count(r.rest[:length], "/")
			r.rest = r.rest[length:]
		case r.skip("**/"):
			r.add(step{operation: anyFolders})
			r.folders = math.MaxInt32 / 2
		case r.skip("*"):
			r.rest = strings.TrimLeft(r.rest, "*")
			r.wildcard("", anything)
		case r.skip("{"):
			err = r.placeholder()
		case r.skip("["):
			absent := r.add(step{operation: fork})
			err = r.choice('[', "]", func(string) {})
			r.steps[absent].to = len(r.steps)
		default:
			return nil
		}
	}
	return err
}

func (r *parser) openSlot(name string) int {
	r.slots = append(r.slots, name)
	r.named = r.named || name != ""
	r.add(step{operation: open, to: len(r.slots) - 1})
	return len(r.slots) - 1
}

func (r *parser) wildcard(name string, takes operation) {
	slot := r.openSlot(name)
	r.add(step{operation: takes, to: slot})
	r.add(step{operation: shut, to: slot})
}

// placeholder reads what follows a {.
func (r *parser) placeholder() error {
	end := strings.IndexAny(r.rest, "{}/=")
	if end < 0 || r.rest[end] == '{' || r.rest[end] == '/' {
		return stray('{')
	}
	name, err := r.meaning(r.rest[:end])
	if err != nil {
		return err
	}
	r.rest = r.rest[end:]
	if r.skip("}") {
		r.wildcard(name, something)
		return nil
	}
	if r.signs != allSigns {
		return errors.New("lists values, and so its signs are not part of the names")
	}
	r.skip("=")
	slot := r.openSlot(name)
	return r.choice('{', "}", func(text string) {
		if strings.ContainsAny(text, allSigns) {
			text = ""
		}
		if text != "" {
			r.steps[len(r.steps)-1].operation = listed
		}
		r.add(step{operation: shut, to: slot, text: text})
	})
}

// choice reads sequences that | separates, up to the closing sign. After each it calls finish with its text.
func (r *parser) choice(opening byte, closing string, finish func(text string)) error {
	r.forks = true
	var exits []int
	for {
		start, next := r.rest, r.add(step{operation: fork})
		if err := r.sequence(); err != nil {
			return err
		}
		finish(start[:len(start)-len(r.rest)])
		if !r.skip("|") {
			r.steps[next] = step{operation: jump, to: next + 1}
			break
		}
		exits = append(exits, r.add(step{operation: jump}))
		r.steps[next].to = len(r.steps)
	}
	for _, exit := range exits {
		r.steps[exit].to = len(r.steps)
	}
	if !r.skip(closing) {
		return stray(opening)
	}
	return nil
}
