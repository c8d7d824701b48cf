// Package study selects the trials that an experiment uses, and cuts them into windows that know their origin.
package study

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"time"

	"myobench/datasets"
	"myobench/internal/num/counts"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// Unmarked is the name of the class that Selection.Unmarked makes of unlabelled signal.
const Unmarked = pipeline.Unmarked

// Selection says which part of a data set is used.
type Selection struct {
	// Subjects and Classes are lists of names as typed. An empty one means all. A class may also be name=class+class.
	Subjects, Classes string
	FirstSessionOnly  bool
	// Where keeps only the trials that it selects.
	Where Selector
	// Repetitions, unless 0, keeps only so many of each subject's trials of a class.
	Repetitions int
	// RestClass names the class that means no movement, if it is not called rest.
	RestClass string
	// Ignore names the classes of ordinary activity, joined by +, and Wake the wake gesture.
	Ignore, Wake string
	Unmarked     bool
	// Unit is that of the values. If it is the zero Unit, New finds it.
	Unit counts.Unit
	// AsPublished is set for a paper's method, which takes failed sensors as they are.
	AsPublished bool
}

// Study is the selected part of a data set, with the origin of every trial numbered. It never changes.
type Study struct {
	Data      *datasets.Dataset
	Selection Selection
	Cutting   Cutting
	Seed      Seed

	Classes, Subjects []string
	// Rest, Ignored and Wake index Classes, or are -1 if there is no such class. Ignored is the last.
	Rest, Ignored, Wake int
	// Recordings are in order of subject and session, and Trials in order of recording and time.
	Recordings []Recording
	Trials     []Trial
	// Unit is that of a model which is trained on all of them.
	Unit counts.Unit
	// Warnings name the sessions that are in another unit than their training.
	Warnings []string
	// Doubts tell where the Selection may have taken more than was meant.
	Doubts []string

	// names holds what NameOf returns for each of the data's classes.
	names   []string
	repeats func() [][]int
	// variants holds what withUnits has returned.
	variants *sync.Map
}

// Recording is a selected recording and its place in its session.
type Recording struct {
	*datasets.Recording
	Frames int
	// Offset counts the frames of the session's earlier recordings.
	Offset int
	// SubjectID indexes Study.Subjects. SessionID is unique across subjects.
	SubjectID, SessionID int
	// Trained is the unit of the models that meet it, and Unit the one in which they take it.
	Trained, Unit counts.Unit

	// numbers is nil, or holds the Number of each of its Trials: 0 for one that Selection.Where leaves out.
	numbers []int
}

// Trial is one performance of a class, or a stretch of unmarked signal.
type Trial struct {
	Span
	// Active is the part that its recording marks as the muscle's activity, or else all of it.
	Active Span
	// Recording, Subject and Class index the Study's lists. Session is the recording's SessionID.
	Recording, Subject, Session, Class int
	// Recorded indexes the data's own classes, or is -1 for unmarked signal. Classes that are merged keep their own
	// repetitions: Repetition counts this subject's earlier trials of the recorded class.
	Recorded, Repetition int
	// Number is the repetition that users know the trial by: its file's own number, or else Repetition counted from 1.
	Number int

	factors datasets.Factors
}

// New selects the trials of data. Its errors are usage errors.
func New(data *datasets.Dataset, selection Selection, cutting Cutting, seed Seed) (*Study, error) {
	if err := validate(data); err != nil {
		return nil, err
	}
	s := &Study{Data: data, Selection: selection, Cutting: cutting, Seed: seed, variants: &sync.Map{}}
	s.repeats = sync.OnceValue(s.findRepeats)
	if err := s.chooseRecordings(); err != nil {
		return nil, err
	}
	if err := s.chooseClasses(); err != nil {
		return nil, err
	}
	s.listTrials()
	if len(s.Trials) == 0 {
		return nil, usage.Errorf("%s has no labelled trial to use: name the labels with --label-column or --pattern, or take unlabelled signal with --unmarked", data.Name)
	}
	if selection.Unit.Size != 0 {
		return s.InUnit(selection.Unit), nil
	}
	s.settleUnits(s.Recordings, s.Recordings)
	s.Unit = s.Recordings[0].Trained
	return s, nil
}

func (s *Study) chooseRecordings() error {
	all := recordingsOf(s.Data)
	subject := func(r Recording) string { return r.Subject }
	chosen, doubts, err := MatchSubjects("subjects", s.Selection.Subjects, seq.Distinct(all, subject))
	if err != nil {
		return err
	}
	all = seq.Filter(all, func(r Recording) bool { return chosen == nil || chosen[r.Subject] })
	if all, s.Doubts, err = s.Selection.Where.choose(all); err != nil {
		return err
	}
	s.Doubts = append(s.Doubts, doubts...)
	sessionID := 0
	for _, own := range seq.GroupBy(all, subject) {
		sessions := seq.GroupBy(own, func(r Recording) string { return r.Session })
		if s.Selection.FirstSessionOnly {
			sessions = sessions[:1]
		}
		for _, session := range sessions {
			offset := 0
			for _, r := range session {
				r.Offset, r.SubjectID, r.SessionID = offset, len(s.Subjects), sessionID
				s.Recordings = append(s.Recordings, r)
				offset += r.Frames
			}
			sessionID++
		}
		s.Subjects = append(s.Subjects, own[0].Subject)
	}
	return nil
}

func (s *Study) listTrials() {
	repetitions := map[[2]int]int{}
	for i, r := range s.Recordings {
		add := func(t datasets.Trial, name string) {
			class := slices.Index(s.Classes, name)
			key := [2]int{r.SubjectID, t.Class}
			// Rest that is never tested is not limited: its templates come from the longest rests.
			limited := s.Selection.Repetitions > 0 && (!s.Cutting.Cut.MixesRest || class != s.Rest)
			if class < 0 || t.End <= t.Start || limited && repetitions[key] >= s.Selection.Repetitions {
				return
			}
			active, _ := r.Active(t)
			s.Trials = append(s.Trials, Trial{
				Span: Span{Start: t.Start, End: t.End}, Active: Span(active), Recording: i, Subject: r.SubjectID, Session: r.SessionID,
				Class: class, Recorded: t.Class, factors: t.Factors,
				Repetition: repetitions[key], Number: cmp.Or(t.Repetition, repetitions[key]+1),
			})
			repetitions[key]++
		}
		addUnmarked := func(start, end int) {
			if s.Selection.Unmarked {
				add(datasets.Trial{Start: start, End: end, Class: slices.Index(s.Data.Classes, Unmarked)}, Unmarked)
			}
		}
		marked := 0
		for k, t := range r.Trials {
			addUnmarked(marked, t.Start)
			if r.numbers != nil {
				t.Repetition = r.numbers[k]
			}
			if r.keeps(k) {
				add(t, s.NameOf(t))
			}
			marked = t.End
		}
		addUnmarked(marked, r.Frames)
	}
	if s.Cutting.Cut.MixesRest && s.Cutting.Template > 0 && s.Rest >= 0 {
		s.splitRestIntoTemplates()
	}
}

// Frames converts a duration to the nearest number of frames.
func (s *Study) Frames(d time.Duration) int { return int(math.Round(d.Seconds() * s.Data.Rate)) }

// IsGesture reports whether a class is neither rest, nor ignored, nor unmarked signal.
func (s *Study) IsGesture(class int) bool {
	return class != s.Rest && class != s.Ignored && s.Classes[class] != Unmarked
}

func (s *Study) gestures() []Trial {
	return seq.Filter(s.Trials, func(t Trial) bool { return s.IsGesture(t.Class) })
}
