package load

import (
	"fmt"
	"maps"
	"slices"

	"myobench/datasets/internal/names"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// checkPattern warns where the user's pattern fits a name in several ways, or merges the people that the names show.
func checkPattern(found []*candidate, s Settings) (warnings []string) {
	ambiguous := seq.Filter(found, func(c *candidate) bool { return fitsOtherwise(c.fit, c.in.Entries[0].Path) })
	unnamed := slices.ContainsFunc(found, func(c *candidate) bool { return c.in.Recordings[0].Subject == "" })
	if len(found) > 1 && (ambiguous != nil || unnamed) {
		files, facts := describe(found, s)
		facts.Labelled = !slices.ContainsFunc(found, func(c *candidate) bool { return c.in.Matched.Class != "" })
		result := names.Read(files, facts)
		if result.Pattern == s.Pattern.String() || slices.Contains(result.Others, s.Pattern.String()) {
			return nil
		}
		people := len(seq.Distinct(readAs(found, result.Pattern, s), func(p placed) string { return p.Subject }))
		kept := len(seq.Distinct(files, func(f names.File) string { return f.Subject }))
		if unnamed && !result.Doubtful && people > kept {
			warnings = append(warnings, fmt.Sprintf("the pattern has no {subject}, "+
				"and merges what the names show to be %d people: %s", people, s.Command(result.Pattern)))
		}
	}
	for _, c := range ambiguous {
		c.in.Remark("--pattern fits the name in more than one way, so earlier placeholders take as little as they can; " +
			"check the classes and subjects, or spell out more of the name")
	}
	return warnings
}

// question says that the names do not decide, and gives the command for each reading.
func question(found []*candidate, result names.Result, s Settings) []string {
	readings := seq.Filter(append([]string{result.Pattern}, result.Others...), func(text string) bool { return text != "" })
	if len(readings) == 0 {
		return []string{"the names may hold people or gestures that were not recognised: --pattern says where"}
	}
	lines := []string{"the names can be read in more than one way, and the first of these is used; " +
		"type the right one, with --save to keep it"}
	if len(readings) == 1 && result.Pattern != "" {
		lines[0] = "the names are irregular, so check how they are read; mend this if need be, and add --save to keep it"
	} else if result.Pattern == "" {
		lines[0] = "the names may say more than is taken from them; if one of these is right, add --save to keep it"
	}
	origins := seq.Map(readings, func(text string) []placed { return readAs(found, text, s) })
	proposed := proposedBySignal(found, origins)
	for i, text := range readings {
		line := "  " + counts(origins[i])
		if i == proposed {
			line += " (a guess from the signal favours this: its classes' trials are most alike)"
		}
		lines = append(lines, line+": "+s.Command(text))
	}
	return lines
}

// counts says what a reading takes from the names.
func counts(origins []placed) string {
	subjects, sessions, classes := map[string]bool{}, map[[2]string]bool{}, map[string]bool{}
	for _, o := range origins {
		subjects[o.Subject], sessions[[2]string{o.Subject, o.Session}], classes[o.Class] = true, true, true
	}
	text := phrase.Count(len(subjects), "subject") + ", " + phrase.Count(len(sessions), "session")
	if delete(classes, ""); len(classes) > 0 {
		text += ", classes " + phrase.Some(slices.SortedFunc(maps.Keys(classes), NaturalCompare))
	}
	return text
}
