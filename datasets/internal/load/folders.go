package load

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/input"
	"myobench/internal/file/pattern"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// The names of folders that are plainly a session, and plainly a person.
var (
	sessionFolder = regexp.MustCompile(`(?i)^((session|sess|ses|day|visit|train|test|trial|run|take|round|block|rep|repetition|recording|week|validation|calibration)(ing)?[-_ ]?\d*|\d{4}-\d\d-\d\d.*)$`)
	subjectFolder = regexp.MustCompile(`(?i)^((subject|subj|sub|participant|person|patient|user|volunteer|male|female)[-_ =]?(\d+\w*|[a-z]|[-_ =].+)|(s|p|u|id)[-_ ]?\d+)$`)
)

// guess is the subject and session that a file's folders suggest.
type guess struct {
	input.Origin
	// sure says that the folders' names leave no doubt. Depth counts those that differ between recordings.
	sure  bool
	depth int
}

// guessByFolders reads the folders that differ between the candidates. It also returns the name of the folder above
// those.
func guessByFolders(found []*candidate) (guesses []guess, parent string) {
	folders := seq.Map(found, func(c *candidate) []string { return strings.Split(c.folder, "/") })
	if len(found) == 0 {
		return nil, ""
	}
	shared := SharedDepth(folders)
	parent = folders[0][max(0, shared-1)]
	own := seq.Map(folders, func(names []string) []string { return names[shared:] })
	oneSubject := areSessions(parent, own)
	for i, c := range found {
		g := guess{input.Origin{Subject: parent, Session: strings.Join(own[i], "/")}, true, len(own[i])}
		switch {
		case i > 0 && c.isPart && found[i-1].isPart && c.folder == found[i-1].folder && c.in.Own == found[i-1].in.Own:
			g = guesses[i-1]
		case g.depth == 0:
			g.Origin, _ = c.readFolders([]string{parent})
		case !c.isPart || !allSessions(own[i]) && (g.depth > 1 || !oneSubject):
			g.Origin, g.sure = c.readFolders(own[i])
		}
		guesses = append(guesses, g)
	}
	return guesses, parent
}

// nameByFolders gives a subject and a session to the recordings that nothing else has named. Unless an inferred
// pattern has settled it, it returns a warning if the folders may not be people.
func nameByFolders(found []*candidate, given *pattern.Pattern, settled bool) []string {
	guesses, _ := guessByFolders(found)
	var doubtful []string
	part := "*"
	if given != nil && !strings.ContainsAny(given.String(), "|!") {
		part = given.String()
	}
	files := part
	for i, c := range found {
		g := guesses[i]
		for _, r := range c.in.Recordings {
			switch {
			case g.sure || settled || r.Subject != "":
			case g.depth == 1:
				doubtful = append(doubtful, g.Subject)
				if !c.isPart {
					files = "{session}" + strings.TrimPrefix(c.in.Name, Stem(c.in.Name))
				}
			case g.depth == 2:
				c.in.Remark("taking the upper folder as the subject and the lower as the session; "+
					"--pattern '{subject}/{session}/%s' confirms that, and another, "+
					"such as '{session}/{subject}/%[1]s', corrects it", part)
			default:
				c.in.Remark("taking the upper folder as the subject and those below as the session; "+
					"--pattern '{subject}/{session=**/*}/%s' confirms that, and another corrects it", part)
			}
			r.Subject, r.Session = cmp.Or(r.Subject, g.Subject, "1"), cmp.Or(r.Session, g.Session, "1")
		}
	}
	if doubtful == nil {
		return nil
	}
	slices.SortFunc(doubtful, NaturalCompare)
	return []string{fmt.Sprintf("the folders %s are taken as subjects; --pattern '{subject}/%s' confirms that, "+
		"and '{session}/%s' or '{class}/%[3]s' says that they are sessions or gestures",
		phrase.Some(slices.Compact(doubtful)), files, part)}
}

func allSessions(names []string) bool {
	return len(seq.Filter(names, sessionFolder.MatchString)) == len(names)
}

// areSessions judges together the folders that lie directly in parent and hold recordings. They are one
// person's if none is named as a person, and either parent is or half of them are named as sessions.
func areSessions(parent string, paths [][]string) bool {
	var names []string
	for _, folders := range paths {
		if len(folders) == 1 {
			names = append(names, folders[0])
		}
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	return !slices.ContainsFunc(names, subjectFolder.MatchString) && (subjectFolder.MatchString(parent) || 2*len(seq.Filter(names, sessionFolder.MatchString)) >= len(names))
}

// readFolders takes one folder as the subject, and the other folders, or else the file, as the session.
func (c *candidate) readFolders(folders []string) (origin input.Origin, sure bool) {
	first, last := folders[0], len(folders)-1
	origin.Subject = first
	switch {
	case last == 0:
		if !c.isPart {
			origin.Session = Stem(path.Base(c.in.Name))
		}
		// myobench's own recordings are saved as subject/session.
		return origin, subjectFolder.MatchString(first) || c.in.Own && !sessionFolder.MatchString(first)
	case sessionFolder.MatchString(first) && !sessionFolder.MatchString(folders[last]):
		return input.Origin{Subject: folders[last], Session: strings.Join(folders[:last], "/")}, true
	}
	origin.Session = strings.Join(folders[1:], "/")
	sessionBelow := sessionFolder.MatchString(folders[1]) && !sessionFolder.MatchString(first)
	return origin, subjectFolder.MatchString(first) || sessionBelow
}

// SharedDepth counts the leading names that all paths have in common.
func SharedDepth(paths [][]string) int {
	if len(paths) == 0 {
		return 0
	}
	depth := len(paths[0])
	for _, names := range paths {
		for depth = min(depth, len(names)); !slices.Equal(names[:depth], paths[0][:depth]); {
			depth--
		}
	}
	return depth
}
