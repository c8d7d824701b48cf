package load

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"myobench/datasets/internal/factor"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/recording"
	"myobench/internal/seq"
)

// setFactor tells the sets in one folder apart.
const setFactor = "set"

// named is a set that was read from a folder of several.
type named struct {
	*Set
	name string
}

// oneOf returns the only set, or else all combined. Empty says why other folders held none.
func oneOf(sets []named, empty []error) (set *Set, err error) {
	switch len(sets) {
	case 0:
		return nil, cmp.Or(append(empty, errNoRecordings)...)
	case 1:
		set = sets[0].Set
	default:
		nameApart(sets)
		if set, err = combine(sets); err != nil {
			return nil, err
		}
	}
	for _, why := range empty {
		set.Warnings = append(set.Warnings, "left alone: "+why.Error())
	}
	return set, nil
}

// nameApart names each set by the folders in which it differs from the others.
func nameApart(sets []named) {
	folders := seq.Map(sets, func(s named) []string { return strings.Split(s.name, "/") })
	shared := SharedDepth(folders)
	for i, names := range folders {
		sets[i].name = strings.Join(names[min(shared, len(names)-1):], "-")
	}
}

// combine makes one set of several. Their classes are matched by name, and their people stay apart unless the layouts
// say that they are the same.
func combine(sets []named) (*Set, error) {
	all, first := &Set{Layout: sets[0].Layout, Rate: sets[0].Rate, Channels: sets[0].Channels}, sets[0]
	spellings := map[string]string{}
	samePeople := !slices.ContainsFunc(sets, func(s named) bool {
		return s.Layout.People == "" || s.Layout.People != first.Layout.People
	}) && len(seq.Distinct(sets, func(s named) string { return s.Layout.Name })) == len(sets)
	var numbered []string
	for _, s := range sets {
		if s.Channels != all.Channels || !sameRate(s.Rate, all.Rate) {
			return nil, fmt.Errorf("the set %s has %d channels at %g Hz, and %s has %d at %g Hz: give the path of one, "+
				"or give each a %s whose emg-columns and rate agree",
				first.name, all.Channels, all.Rate, s.name, s.Channels, s.Rate, SavedName)
		}
		if s.Layout != all.Layout {
			all.Layout = layout.Table
		}
		if s.Meanings == nil && slices.ContainsFunc(s.Classes, isNumber) {
			numbered = append(numbered, s.name)
		}
		s.enter(spellings, samePeople)
		all.Recordings, all.Files = append(all.Recordings, s.Recordings...), append(all.Files, s.Files...)
		all.MeasuredRate, all.Resampled = cmp.Or(all.MeasuredRate, s.MeasuredRate), all.Resampled+s.Resampled
		for _, warning := range s.Warnings {
			all.Warnings = append(all.Warnings, s.name+": "+warning)
		}
		all.Inferred = append(all.Inferred, s.name+" "+cmp.Or(strings.Join(s.Inferred, ""), "in the layout "+s.Layout.Name))
	}
	if len(numbered) > 1 {
		all.Warnings = append(all.Warnings, fmt.Sprintf("the classes of the sets %s are numbers, "+
			"and one number may be different gestures in them: check that, and keep or rename classes with --classes",
			strings.Join(numbered, " and ")))
	}
	slices.SortStableFunc(all.Recordings, func(a, b *recording.Recording) int {
		return cmp.Or(NaturalCompare(a.Subject, b.Subject), compareSessions(a.Session, b.Session))
	})
	slices.SortFunc(all.Files, func(a, b File) int { return strings.Compare(a.Name, b.Name) })
	all.Files = slices.Compact(all.Files)
	all.Inferred = []string{fmt.Sprintf("as %d sets: %s", len(sets), strings.Join(all.Inferred, "; "))}
	return all, all.takeClasses()
}

// enter makes the set's recordings fit to lie among others. Spellings has the first of each class that any set used.
func (s named) enter(spellings map[string]string, samePeople bool) {
	renamed := map[string]string{}
	var classes []recording.Class
	for i, class := range s.Classes {
		name := class
		if s.Meanings != nil {
			name = s.Meanings[i]
		}
		if class == s.RestClass {
			name = "rest"
		}
		key := strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name))
		spellings[key] = cmp.Or(spellings[key], name)
		renamed[class] = spellings[key]
		if class == s.RestClass {
			classes = append(classes, recording.Class{Name: spellings[key], Rest: true})
		}
	}
	channels := s.Describe()
	for _, r := range s.Recordings {
		if r.Subject != s.name && !samePeople {
			r.Subject = s.name + "-" + r.Subject
		}
		r.Factors = factor.Levels{}.With(setFactor, s.name).Over(r.Factors)
		r.ChannelList, r.Classes, r.Original.Identified = channels, classes, true
		for i := range r.Trials {
			r.Trials[i].Label = renamed[r.Trials[i].Label]
		}
	}
}

func isNumber(class string) bool { return leadingDigits(class) == len(class) }
