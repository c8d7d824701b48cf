package load

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/health"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/layout"
	"myobench/datasets/internal/recording"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
)

// Set is recordings that share a rate and a channel count, in order of subject, session and source.
type Set struct {
	Layout   *layout.Layout
	Rate     float64
	Channels int
	// Classes, Meanings and RestClass are as in datasets.Dataset.
	Classes, Meanings []string
	RestClass         string
	Recordings        []*recording.Recording
	Files             []File
	// Pattern is the one that was given, or else inferred. Inferred is empty, or says in one line how the names were
	// read.
	Pattern  string
	Inferred []string
	Warnings []string
	// MeasuredRate is the median rate of the rows by their timestamps, or 0. Resampled counts the recordings whose rows
	// were not samples.
	MeasuredRate float64
	Resampled    int
}

// File identifies one file on disk by its content.
type File struct{ Name, SHA256 string }

// join makes one set of what the candidates held.
func join(found []*candidate, settings Settings, naming naming) (*Set, error) {
	s := &Set{Pattern: naming.pattern}
	var said phrase.Remarks
	for _, c := range found {
		s.Recordings, s.Warnings = append(s.Recordings, c.in.Recordings...), append(s.Warnings, c.in.Warnings...)
		for _, remark := range c.in.Remarks {
			said.Add(c.in.Name, remark)
		}
		if c.passedOver != nil && !errors.Is(c.passedOver, input.ErrOwnOutput) {
			said.Add(c.in.Name, "left alone: "+c.passedOver.Error())
		}
		if len(c.in.Recordings) > 0 {
			if s.Layout = cmp.Or(s.Layout, c.layout); s.Layout.Name != c.layout.Name {
				s.Layout = layout.Table
			}
		}
	}
	if len(s.Recordings) == 0 {
		return nil, nothingError{whyNothing(found)}
	}
	recording.CountFromOne(s.Recordings)
	slices.SortStableFunc(s.Recordings, func(a, b *recording.Recording) int {
		return cmp.Or(NaturalCompare(a.Subject, b.Subject), compareSessions(a.Session, b.Session), NaturalCompare(a.Source, b.Source))
	})
	var omitted []string
	if s.Layout.Omit != nil {
		s.Recordings, omitted = s.Layout.Omit(s.Recordings)
	}
	if err := cmp.Or(s.takeFormat(settings.Input.Rate), s.takeClasses()); err != nil {
		return nil, err
	}
	switch {
	case naming.pattern != "":
		s.Inferred = []string{"as " + safetext.Shell(naming.pattern)}
	case settings.Pattern != nil:
		s.Pattern = settings.Pattern.String()
		s.Inferred = []string{"as " + safetext.Shell(s.Pattern)}
	}
	// What changes the meaning of every result comes first, since a long list is cut short.
	doubts := slices.Concat(omitted, naming.warnings, health.Shuffled(s.Recordings),
		health.Kinds(s.Recordings, s.Rate), health.Units(s.Recordings))
	if settings.Input.Rate == 0 {
		doubts = append(doubts, health.AssumedRate(s.Recordings)...)
	}
	offers := input.OfferLabels(seq.Map(found, func(c *candidate) *input.Input { return c.in }))
	unremarked := seq.Filter(s.Recordings, func(r *recording.Recording) bool { return !naming.classless[r.File] })
	s.Warnings = slices.Concat(doubts, s.Warnings, said.Warnings(), offers,
		health.Duplicates(s.Recordings), health.Labels(unremarked, s.Classes))
	if s.Layout.Check != nil {
		s.Warnings = append(s.Warnings, s.Layout.Check(s.Recordings)...)
	}
	return s, nil
}

// whyNothing returns the most useful of the reasons for which the candidates were passed over.
func whyNothing(found []*candidate) error {
	i := slices.IndexFunc(found, func(c *candidate) bool { return errors.Is(c.passedOver, columns.ErrNoChannels) })
	if i < 0 {
		i = slices.IndexFunc(found, func(c *candidate) bool { return errors.Is(c.passedOver, input.ErrOwnOutput) })
	}
	if i >= 0 {
		return input.InFile(found[i].in.Name, found[i].passedOver)
	}
	if len(found) == 1 {
		return input.InFile(found[0].in.Name, errors.New("holds no rows of numbers: a recording has one sample on each line, as in time_ms,emg1,...,emg8,label"))
	}
	return fmt.Errorf("none of its %d files holds rows of numbers: a recording has one sample on each line", len(found))
}

// takeFormat sets the rate and the channel count, which all recordings must share.
func (s *Set) takeFormat(declared float64) error {
	// The longest recording has the surest rate.
	longest := slices.MaxFunc(s.Recordings, func(a, b *recording.Recording) int { return cmp.Compare(a.Frames(), b.Frames()) })
	s.Channels, s.Rate = longest.Channels, cmp.Or(declared, longest.Rate, recording.MyoRate)
	describe := func(r *recording.Recording) string {
		if r.Rate == 0 {
			return fmt.Sprintf("%s has no times and is assumed to be %d Hz", r.Source, recording.MyoRate)
		}
		return fmt.Sprintf("%s is %g Hz", r.Source, r.Rate)
	}
	var measured []float64
	for _, r := range s.Recordings {
		if r.Channels != s.Channels {
			return fmt.Errorf("%s has %d channels and %s has %d: choose files with --pattern, or channels with --emg-columns or --samples-per-row", r.Source, r.Channels, longest.Source, s.Channels)
		}
		if declared == 0 && differsInRate(r, s.Rate) {
			return fmt.Errorf("rates differ: %s and %s: choose files with --pattern, or give --rate if they are truly the same", describe(r), describe(longest))
		}
		if r.Clock.Measured > 0 {
			measured = append(measured, r.Clock.Measured)
		}
		if r.Clock.Picks != nil {
			s.Resampled++
		}
	}
	if slices.Sort(measured); len(measured) > 0 {
		s.MeasuredRate = measured[len(measured)/2]
	}
	return nil
}
