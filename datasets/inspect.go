package datasets

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"myobench/datasets/channel"
	"myobench/datasets/internal/health"
	"myobench/datasets/internal/recording"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
)

// Summary is what a set holds and what is wrong with it. Samples are counted in frames.
type Summary struct {
	Name   string `json:"name"`
	Layout string `json:"layout"`
	// Pattern is the one that was given or inferred, or "".
	Pattern   string `json:"pattern"`
	Synthetic bool   `json:"synthetic"`
	Subjects  int    `json:"subjects"`
	// Sessions counts each subject's sessions apart.
	Sessions   int     `json:"sessions"`
	Recordings int     `json:"recordings"`
	Samples    int     `json:"samples"`
	Channels   int     `json:"channels"`
	Rate       float64 `json:"rate_hz"`
	// MeasuredRate is that of the files' rows by their timestamps; it is 0 if they have none.
	MeasuredRate float64          `json:"measured_rate_hz,omitempty"`
	Trials       int              `json:"trials"`
	Unmarked     int              `json:"unmarked_samples"`
	Gaps         int              `json:"gaps"`
	Classes      []ClassSummary   `json:"classes"`
	PerSubject   []SubjectSummary `json:"per_subject"`
	// Factors gives the levels of each further factor, in natural order.
	Factors     map[string][]string `json:"factors"`
	ChannelList []channel.Channel   `json:"channel_list"`
	// Warnings starts with the set's own.
	Warnings []string `json:"warnings"`
}

// ClassSummary counts one class. Shortest and Longest are its trials' lengths.
type ClassSummary struct {
	Name string `json:"name"`
	// Meaning is the gesture, if Name is a number that the layout knows.
	Meaning  string `json:"meaning,omitempty"`
	Trials   int    `json:"trials"`
	Samples  int    `json:"samples"`
	Subjects int    `json:"subjects"`
	Shortest int    `json:"shortest_trial_samples"`
	Longest  int    `json:"longest_trial_samples"`
}

// SubjectSummary counts one subject.
type SubjectSummary struct {
	Name     string   `json:"name"`
	Sessions []string `json:"sessions"`
	Trials   int      `json:"trials"`
	Samples  int      `json:"samples"`
}

// Inspect counts a set and looks for what spoils experiments.
func Inspect(ctx context.Context, set *Dataset) (*Summary, error) {
	s := &Summary{
		Name: set.Name, Layout: set.Layout, Pattern: set.Pattern, Synthetic: set.Synthetic, Recordings: len(set.Recordings),
		Channels: set.Channels, Rate: set.Rate, MeasuredRate: math.Round(set.measuredRate*100) / 100,
		Classes: make([]ClassSummary, len(set.Classes)), Warnings: append([]string{}, set.Warnings...),
		Factors: map[string][]string{}, ChannelList: set.Describe(),
	}
	for _, factor := range set.Factors() {
		s.Factors[factor.Name] = factor.Levels
	}
	lastSubject := make([]string, len(set.Classes))
	var signals []*recording.Recording
	for _, r := range set.Recordings {
		if r.cropped { // Nothing was lost between its trials.
			r.Gaps = nil
		}
		s.count(r)
		signals = append(signals, &recording.Recording{Subject: r.Subject, Session: r.Session, Source: r.Source, Channels: set.Channels, Samples: r.Samples, Gaps: r.Gaps})
		for _, trial := range r.Trials {
			class, length := &s.Classes[trial.Class], trial.End-trial.Start
			if class.Trials++; class.Trials == 1 {
				class.Shortest = length
			}
			class.Samples, class.Shortest, class.Longest = class.Samples+length, min(class.Shortest, length), max(class.Longest, length)
			if s.Unmarked -= length; lastSubject[trial.Class] != r.Subject {
				class.Subjects, lastSubject[trial.Class] = class.Subjects+1, r.Subject
			}
		}
	}
	for i, name := range set.Classes {
		if s.Classes[i].Name = name; i < len(set.Meanings) {
			s.Classes[i].Meaning = set.Meanings[i]
		}
	}
	if set.resampled > 0 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("repeated rows: those of %s are not samples, and were resampled by time to %g Hz", phrase.Count(set.resampled, "recording"), set.Rate))
	}
	faults, err := health.Faults(ctx, signals)
	for _, warning := range slices.Concat(health.Kinds(signals, set.Rate), faults, s.designWarnings()) {
		warning = safetext.Terminal(warning)
		said := func(other string) bool { return strings.HasSuffix(other, warning) } // It may follow a set's name.
		if !slices.ContainsFunc(set.Warnings, said) {                                // Load names the kind of signal too.
			s.Warnings = append(s.Warnings, warning)
		}
	}
	return s, err
}

func (s *Summary) count(r Recording) {
	if s.Subjects == 0 || s.PerSubject[s.Subjects-1].Name != r.Subject {
		s.Subjects, s.PerSubject = s.Subjects+1, append(s.PerSubject, SubjectSummary{Name: r.Subject})
	}
	subject, frames := &s.PerSubject[s.Subjects-1], len(r.Samples)/s.Channels
	if n := len(subject.Sessions); n == 0 || subject.Sessions[n-1] != r.Session {
		s.Sessions, subject.Sessions = s.Sessions+1, append(subject.Sessions, r.Session)
	}
	subject.Trials, subject.Samples = subject.Trials+len(r.Trials), subject.Samples+frames
	s.Trials, s.Samples, s.Unmarked = s.Trials+len(r.Trials), s.Samples+frames, s.Unmarked+frames
	s.Gaps += len(r.Gaps)
}

// designWarnings looks at the labels: what is missing, rare or too short to hold a window.
func (s *Summary) designWarnings() []string {
	const imbalance, defaultWindow = 3, 0.2
	if len(s.Classes) == 0 {
		return []string{"no labels, so these recordings can be predicted but not trained on; --label-column or --pattern says where labels are"}
	}
	var warnings, partial, single, short []string
	bySamples := func(a, b ClassSummary) int { return a.Samples - b.Samples }
	if most, least := slices.MaxFunc(s.Classes, bySamples), slices.MinFunc(s.Classes, bySamples); most.Samples >= imbalance*least.Samples {
		warnings = append(warnings, fmt.Sprintf("class imbalance: %s has %.1f times the samples of %s, so judge by balanced accuracy",
			most.Name, float64(most.Samples)/float64(least.Samples), least.Name))
	}
	for _, class := range s.Classes {
		if class.Subjects < s.Subjects {
			partial = append(partial, fmt.Sprintf("%s (%d of %d)", class.Name, class.Subjects, s.Subjects))
		}
		if class.Trials == 1 {
			single = append(single, class.Name)
		}
		if float64(class.Shortest) < defaultWindow*s.Rate {
			short = append(short, class.Name)
		}
	}
	if len(s.Classes) == 1 {
		warnings = append(warnings, "only one class, so there is nothing to tell apart")
	}
	if partial != nil {
		warnings = append(warnings, "not every subject has every class: "+phrase.Some(partial))
	}
	if single != nil {
		warnings = append(warnings, "a class with one trial cannot be both trained on and tested: "+phrase.Some(single))
	}
	if short != nil {
		warnings = append(warnings, "some trials are too short for a 200 ms window, in "+phrase.Some(short))
	}
	return warnings
}
