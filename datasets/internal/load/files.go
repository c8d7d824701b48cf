package load

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/source"
	"myobench/internal/file/pattern"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// candidate is an input that may hold recordings.
type candidate struct {
	in     *input.Input
	layout *layout.Layout
	// fit is what --pattern found, or nil.
	fit *pattern.Fit
	// folder is the part of the path that no pattern has explained.
	folder string
	// isPart says that the file's name stands for less than a session.
	isPart bool
	// passedOver tells why it turned out not to be a recording, and failed why it could not be read.
	passedOver, failed error
}

// leftAlone holds the names of the files that are not read, by the reason.
type leftAlone struct {
	unmatched, foreign, unasked, strangers, twins, packed, possible []string
	// overlooked holds EMG under other names.
	overlooked []*source.Entry
}

// findCandidates chooses the files to read and names their origins. It warns of those it leaves alone.
func findCandidates(tree *source.Tree, s Settings, secondary bool) (found []*candidate, warnings []string, err error) {
	slices.SortStableFunc(tree.Entries, byName)
	var left leftAlone
	var unknown, companions []*source.Entry
	layouts := layout.Possible(tree.Entries)
	for _, entry := range tree.Entries {
		known := tree.Single || format.Known(entry.Name) || secondary && format.Secondary(entry.Name)
		switch c := newCandidate(entry, s, layouts); {
		case c != nil && (known || namesExtension(s.Pattern, entry.Name)):
			found = append(found, c)
		case s.Pattern != nil && s.Pattern.Excludes(entry.Path):
		case known:
			left.unmatched = append(left.unmatched, entry.Name)
		case format.Secondary(entry.Name) && !format.Common(entry.Name):
			left.unasked = append(left.unasked, entry.Name)
		case format.Foreign(entry.Name):
			left.foreign = append(left.foreign, entry.Name)
		case c != nil:
			unknown = append(unknown, entry)
		}
	}
	if found, companions, left.strangers, err = keepRecordings(found, s.Pattern != nil); err != nil {
		return nil, nil, err
	}
	if found == nil && !secondary { // Those are tried next.
		unknown = slices.DeleteFunc(unknown, func(e *source.Entry) bool { return format.Secondary(e.Name) })
	}
	holding, possible := overlooked(unknown, companions)
	left.overlooked, left.possible = holding, namesOf(possible)
	if found == nil && holding != nil && (secondary || !hasFile(tree, format.Secondary)) { // They are all that there is.
		found = seq.Map(holding, func(e *source.Entry) *candidate { return newCandidate(e, s, layouts) })
		left.overlooked = nil
	}
	if found == nil {
		return nil, nil, nothingError{left.refusal(s.Pattern)}
	}
	dropOwnNames(found, func(c *candidate) *input.Origin { return &c.in.Matched })
	found, left.twins = dropTwins(found)
	found, left.packed = dropPackedCopies(found)
	return joinFolders(found), left.warnings(), nil
}

// refusal says why no file was chosen.
func (l leftAlone) refusal(p *pattern.Pattern) error {
	switch {
	case l.overlooked != nil:
		return errors.New(overlookedWarning(l.overlooked))
	case l.unmatched != nil:
		return fmt.Errorf("--pattern %q matches no file; there is %s", p, phrase.Some(l.unmatched))
	case l.foreign != nil:
		return fmt.Errorf("cannot read %s: unpack archives, and export other formats as CSV or Parquet", phrase.Some(l.foreign))
	case len(l.possible) > 0:
		return fmt.Errorf("holds no recordings, unless in %s: export those as CSV, "+
			"or name them with --pattern if they are tables", phrase.Some(l.possible))
	}
	return errNoRecordings
}

var errNoRecordings = errors.New("holds no recordings: they are .csv, .tsv, .txt, .dat, .parquet, " +
	".mat, .npy, .npz, .json or .xlsx files, and --pattern can name others")

func byName(a, b *source.Entry) int { return NaturalCompare(a.Name, b.Name) }

func (l leftAlone) warnings() (warnings []string) {
	say := func(names []string, why string) {
		if len(names) > 0 {
			warnings = append(warnings, fmt.Sprintf("%s left alone, %s: %s", phrase.Count(len(names), "file"), why, phrase.Some(names)))
		}
	}
	say(l.unmatched, "not matched by --pattern")
	say(l.foreign, "in a format that cannot be read")
	say(l.unasked, "not CSV or Parquet like the recordings beside it, nor named by --pattern")
	say(l.strangers, "not part of the public set beside it")
	say(l.twins, "a Parquet file of the same name is read in its place")
	say(l.packed, "its unpacked copy is read in its place")
	say(l.possible, "perhaps signal, but in no form that is known")
	if l.overlooked != nil {
		warnings = append(warnings, overlookedWarning(l.overlooked))
	}
	return warnings
}

// newCandidate returns nil for a file that the pattern does not match.
func newCandidate(entry *source.Entry, s Settings, layouts []*layout.Layout) *candidate {
	in := &input.Input{Name: entry.Name, Entries: []*source.Entry{entry}, Settings: s.Input}
	c := &candidate{in: in, layout: layout.Recognise(in, layouts), folder: path.Dir(entry.Path)}
	c.isPart = in.Named.Class != ""
	for _, partition := range format.Partitions(entry) {
		// A folder that is a column with a role says nothing more. The subject's stays, to mark those below it as
		// sessions.
		if c.isPart = true; columns.RoleOf(partition.Key) >= 0 && columns.RoleOf(partition.Key) != columns.Subject {
			c.folder = strings.TrimSuffix(strings.Replace(c.folder+"/", "/"+partition.Folder+"/", "/", 1), "/")
		}
	}
	if s.Pattern == nil {
		return c
	}
	c.fit = s.match(s.Pattern, entry)
	if c.fit == nil {
		return nil
	}
	in.Matched = originOf(c.fit)
	if s.Pattern.Names() {
		c.folder, c.isPart = c.fit.Above, true
	}
	return c
}

// keepRecordings drops the companions of the layouts that are present, and the strangers beside a public set unless the
// user has chosen them.
// It returns the companions of programs, whose names a user may also have given to a recording.
func keepRecordings(found []*candidate, chosen bool) (kept []*candidate, companions []*source.Entry, strangers []string, err error) {
	present := map[*layout.Layout]bool{}
	var public *candidate
	for _, c := range found {
		present[c.layout] = true
		if !c.layout.Public {
			continue
		}
		if public != nil && public.layout != c.layout {
			return nil, nil, nil, fmt.Errorf("holds two different sets, %s (%s) and %s (%s): give the path of one", public.layout.Name, public.in.Name, c.layout.Name, c.in.Name)
		}
		public = c
	}
	known := slices.Collect(maps.Keys(present))
	for _, c := range found {
		accompanies := func(l *layout.Layout) bool {
			return l.Companion != nil && l.Companion.MatchString(c.in.Entries[0].Path)
		}
		switch {
		case c.layout == layout.Table && slices.ContainsFunc(known, accompanies):
			if public == nil {
				companions = append(companions, c.in.Entries[0])
			}
		case public != nil && !c.layout.Public && !chosen:
			strangers = append(strangers, c.in.Name)
		default:
			kept = append(kept, c)
		}
	}
	return kept, companions, strangers, nil
}

// dropTwins keeps a recording that was converted in place from being read twice.
func dropTwins(found []*candidate) (kept []*candidate, twins []string) {
	converted := map[string]*source.Entry{}
	for _, c := range found {
		if bare, found := strings.CutSuffix(c.in.Name, ".parquet"); found {
			converted[bare] = c.in.Entries[0]
		}
	}
	for _, c := range found {
		if twin := converted[Stem(c.in.Name)]; twin != nil && twin != c.in.Entries[0] && !isOwnTable(twin) {
			twins = append(twins, c.in.Name)
		} else {
			kept = append(kept, c)
		}
	}
	return kept, twins
}

// dropPackedCopies keeps a zip that lies beside its own unpacked files from being read too.
func dropPackedCopies(found []*candidate) (kept []*candidate, packed []string) {
	loose := map[string]bool{}
	for _, c := range found {
		loose[c.in.Name] = loose[c.in.Name] || c.in.Name == c.in.Entries[0].Holder.Name
	}
	for _, c := range found {
		// A zip is unpacked into a folder of its own name, or where it lies.
		zip := c.in.Entries[0].Holder.Name
		member, inZip := strings.CutPrefix(c.in.Name, Stem(zip)+"/")
		if inZip && (loose[c.in.Name] || loose[path.Join(path.Dir(zip), member)]) {
			packed = append(packed, c.in.Name)
		} else {
			kept = append(kept, c)
		}
	}
	return kept, packed
}

// joinFolders makes one input of each folder whose layout spreads a recording over its files.
func joinFolders(found []*candidate) (joined []*candidate) {
	folders := map[string]*candidate{}
	for _, c := range found {
		if folder := path.Dir(c.in.Entries[0].Path); c.layout.WholeFolder {
			if first := folders[folder]; first != nil {
				first.in.Entries = append(first.in.Entries, c.in.Entries...)
				continue
			}
			if folders[folder], c.in.Name = c, path.Dir(c.in.Name); c.in.Name == "." {
				c.in.Name = path.Base(folder)
			}
		}
		joined = append(joined, c)
	}
	return joined
}

// Stem is a name without its extension, and without .gz after that.
func Stem(name string) string {
	name = strings.TrimSuffix(name, ".gz")
	if bare := strings.TrimSuffix(name, path.Ext(name)); bare != "" && !strings.HasSuffix(bare, "/") {
		return bare
	}
	return name
}
