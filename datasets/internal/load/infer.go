package load

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/names"
	"myobench/datasets/internal/recording"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// naming is how the subjects, sessions and classes of a set were taken from its paths.
type naming struct {
	// pattern is the inferred one, or "".
	pattern  string
	warnings []string
	// classless holds the files that a warning has named for their lack of a class.
	classless map[string]bool
}

// nameRecordings gives the recordings what their paths say: by the user's pattern, or else by one that it infers.
func nameRecordings(ctx context.Context, found []*candidate, s Settings) (n naming, err error) {
	found = seq.Filter(found, func(c *candidate) bool { return len(c.in.Recordings) > 0 })
	switch {
	case s.Pattern != nil && s.Pattern.Names():
		n.warnings = checkPattern(found, s)
	case len(found) > 1 && slices.ContainsFunc(found, (*candidate).needsName):
		n, err = infer(ctx, found, s)
	}
	guessed := nameByFolders(found, s.Pattern, n.pattern != "")
	n.warnings = append(n.warnings, guessed...)
	return n, err
}

// describe tells the names what the files' content and folders say.
func describe(found []*candidate, s Settings) (files []names.File, facts names.Facts) {
	labels := seq.Map(found, func(c *candidate) (labels []string) {
		for _, r := range c.in.Recordings {
			labels = append(labels, seq.Distinct(r.Trials, func(trial recording.Trial) string { return trial.Label })...)
		}
		return seq.Distinct(labels, func(label string) string { return label })
	})
	inFiles := map[string]int{}
	for _, label := range slices.Concat(labels...) {
		inFiles[label]++
	}
	facts = names.Facts{Labelled: len(inFiles) > 0, SubjectKnown: true}
	guesses, parent := guessByFolders(found)
	oneClassEach := true
	for i, c := range found {
		r := c.in.Recordings[0]
		own := seq.Filter(labels[i], func(label string) bool { return inFiles[label] < len(found) })
		oneClassEach = oneClassEach && len(own) <= 1 && len(labels[i]) <= 2
		facts.SubjectKnown = facts.SubjectKnown && r.Subject != ""
		files = append(files, names.File{
			Path: c.in.Name[len(s.folder):], Class: strings.Join(own, ""),
			Subject: cmp.Or(r.Subject, guesses[i].Subject), Session: cmp.Or(r.Session, guesses[i].Session, "1"),
		})
	}
	for i := 0; i < len(files) && !oneClassEach; i++ {
		files[i].Class = ""
	}
	facts.OnePerson = names.IsPerson(parent)
	return files, facts
}

func infer(ctx context.Context, found []*candidate, s Settings) (naming, error) {
	files, facts := describe(found, s)
	result := names.Read(files, facts)
	if unlabelled := seq.Filter(found, (*candidate).isUnlabelled); facts.Labelled && 4*len(unlabelled) >= 3*len(found) {
		// A few tables with labels may lie among files that are plainly named after their gestures.
		if other := names.Read(describe(unlabelled, s)); !other.Doubtful && !other.Unchanged {
			found, result = unlabelled, other
		}
	}
	n := naming{pattern: result.Pattern}
	if result.Doubtful {
		n.warnings = question(found, result, s)
	}
	if result.Classless != nil {
		n.classless = map[string]bool{}
		for _, name := range result.Classless {
			n.classless[s.folder+name] = true
		}
		n.warnings = append(n.warnings, phrase.Some(result.Classless)+": given no class, being named as a calibration, "+
			"a test or a processed copy, or unlike the others; --pattern can give one, or leave such files out")
	}
	if n.pattern == "" {
		return n, nil
	}
	origins := readAs(found, n.pattern, s)
	return n, parallel.For(ctx, len(found), func(i int) error {
		if result.Unchanged {
			origins[i].Origin = input.Origin{Factors: origins[i].Factors}
		} else {
			found[i].folder, found[i].isPart = origins[i].above, true
		}
		return found[i].name(ctx, origins[i].Origin)
	})
}

// placed is what a pattern makes of one file.
type placed struct {
	input.Origin
	above string
}

// readAs applies an inferred pattern, and changes nothing.
func readAs(found []*candidate, text string, s Settings) []placed {
	origins := make([]placed, len(found))
	p, err := ParsePattern("", text)
	places := map[*candidate]*input.Origin{}
	for i, c := range found {
		origins[i].above, places[c] = path.Dir(c.in.Entries[0].Path), &origins[i].Origin
		if err != nil {
			continue
		}
		if fit := s.match(p, c.in.Entries[0]); fit != nil {
			origins[i] = placed{originOf(fit), fit.Above}
		}
	}
	dropOwnNames(found, func(c *candidate) *input.Origin { return places[c] })
	return origins
}

// needsName reports whether a file's layout and content leave anything for its name to tell.
func (c *candidate) needsName() bool {
	return !isKnownSet(c.layout) && (c.first().Subject == "" || c.first().Session == "" || c.isUnlabelled())
}

func (c *candidate) isUnlabelled() bool {
	return !slices.ContainsFunc(c.in.Recordings, func(r *recording.Recording) bool { return len(r.Trials) > 0 })
}

// name gives a candidate that has been read what its path says, where its content and its layout have not said it.
func (c *candidate) name(ctx context.Context, o input.Origin) error {
	in, named := c.in, c.in.Named
	in.Named = input.Origin{
		Subject: cmp.Or(named.Subject, o.Subject), Session: cmp.Or(named.Session, o.Session),
		Class: cmp.Or(named.Class, o.Class), Repetition: cmp.Or(named.Repetition, o.Repetition),
		Factors: named.Factors.Over(o.Factors),
	}
	gainsClass := o.Class != "" && c.isUnlabelled()
	if gainsClass && in.HasTakes { // Only the reader knows where they start.
		c.in = &input.Input{Name: in.Name, Entries: in.Entries, Settings: in.Settings, Named: in.Named}
		c.read(ctx, nil)
		return input.InFile(in.Name, c.failed)
	}
	for _, r := range in.Recordings {
		r.Subject, r.Session = cmp.Or(r.Subject, o.Subject), cmp.Or(r.Session, o.Session)
		r.Original.Identified = r.Original.Identified || o.Subject != "" || o.Session != ""
		r.Factors = r.Factors.Over(o.Factors)
		for _, varying := range r.Varying {
			r.Factors = r.Factors.With(varying.Name, "")
		}
		if gainsClass {
			r.AddTrial(in.Trial(0, r.Frames()))
		}
		for i := range r.Trials {
			r.Trials[i].Repetition = cmp.Or(r.Trials[i].Repetition, o.Repetition)
		}
	}
	return nil
}
