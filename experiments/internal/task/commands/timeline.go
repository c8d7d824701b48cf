package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/experiments/results"
	"myobench/internal/seq"
	"myobench/models"
)

const (
	timelineLength = 30 * time.Second
	// levelStep is the time that one point of the level covers.
	levelStep = 50 * time.Millisecond
	// timelineLead is shown before the first error.
	timelineLead = 2 * time.Second
)

// FigureName implements task.Task.
func (Task) FigureName() string { return "timeline" }

// Figures draws the timeline of the least accurate subject who has a recogniser.
func (Task) Figures(ctx context.Context, s *study.Study, c grid.Cell, scores *results.Result, refit task.Refit) ([]results.Figure, error) {
	subjects := slices.Clone(scores.PerSubject)
	slices.SortStableFunc(subjects, func(a, b results.SubjectScore) int { return cmp.Compare(a.Accuracy, b.Accuracy) })
	for _, worst := range subjects {
		isTheirGesture := func(i int) bool {
			return s.IsGesture(s.Trials[i].Class) && s.Subjects[s.Trials[i].Subject] == worst.Subject
		}
		for own, fitted := range refit(func(r split.Round) bool { return slices.ContainsFunc(r.Test, isTheirGesture) }) {
			f := own.(*fold)
			streams, _, err := f.listenToTest(ctx, fitted, f.settings.Condition(c, f.round))
			if err != nil {
				return nil, err
			}
			for _, s := range streams {
				s.credit(fitted.Pipeline())
			}
			figure := worstTimeline(streams, worst.Subject)
			figure.Note = fmt.Sprintf("Protocol: %s. %s", c.Design(), figure.Note)
			return []results.Figure{figure}, nil
		}
	}
	return nil, errors.New("no fold could run")
}

// worstTimeline draws the stretch of one subject's streams that has the most errors. At least one stream must be
// theirs.
func worstTimeline(streams []*stream, subject string) results.Figure {
	var worst *stream
	start, most := 0, -1
	for _, s := range seq.Filter(streams, func(s *stream) bool { return s.recording().Subject == subject }) {
		errs, length := s.errorFrames(), s.study.Frames(timelineLength)
		for _, first := range append(errs, 0) {
			from := max(0, min(first-s.study.Frames(timelineLead), s.frames-length))
			n := len(seq.Filter(errs, func(frame int) bool { return frame >= from && frame < from+length }))
			if n > most {
				worst, start, most = s, from, n
			}
		}
	}
	return worst.timeline(study.Span{Start: start, End: min(worst.frames, start+worst.study.Frames(timelineLength))})
}

// errorFrames lists where each failed trial and each false command starts.
func (s *stream) errorFrames() (frames []int) {
	for _, t := range s.trials {
		if t.gesture >= 0 && !t.right() {
			frames = append(frames, t.Start)
		}
	}
	for i, b := range s.bursts {
		if b.Class != models.NoGesture && s.owners[i] < 0 {
			frames = append(frames, b.Onset)
		}
	}
	return frames
}

func (s *stream) timeline(shown study.Span) results.Figure {
	data := s.study.Data
	seconds := func(frame int) float64 { return math.Round(1000*float64(frame-shown.Start)/data.Rate) / 1000 }
	figure := results.Figure{
		Name: "timeline", Kind: results.Timeline, XLabel: "time (s)", YLabel: "mean absolute value",
		Title: fmt.Sprintf("Commands of subject %s, session %s", s.recording().Subject, s.recording().Session),
		Note:  "The tested stretch with the most errors, of the subject with the lowest accuracy. " + s.whereIs(shown.Start),
	}
	add := func(kind results.PeriodKind, label string, from, to int) {
		if from < shown.End && to > shown.Start {
			figure.Periods = append(figure.Periods, results.Period{Kind: kind, Label: label, From: seconds(max(from, shown.Start)), To: seconds(min(to, shown.End))})
		}
	}
	for _, t := range s.trials {
		if t.right() {
			add(results.PeriodTrial, s.gestures[t.gesture], t.Start, t.End)
		} else if t.gesture >= 0 {
			add(results.PeriodFailed, s.gestures[t.gesture], t.Start, t.End)
		}
	}
	for i, b := range s.bursts {
		if b.Class == models.NoGesture {
			add(results.PeriodIgnored, b.Reason, b.Onset, b.Onset+1)
		} else {
			add(s.kindOf(i), s.gestures[b.Class], b.Onset, b.Decided)
		}
	}
	var level results.Series
	samples := slices.Concat(seq.Map(s.segments, func(part segment) []float32 { return s.samples(s.signals[part.recording], part) })...)
	step := max(1, s.study.Frames(levelStep))
	for start := shown.Start; start+step <= shown.End; start += step {
		mean := meanLevel(samples[start*data.Channels:][:step*data.Channels])
		level.X, level.Y = append(level.X, seconds(start+step/2)), append(level.Y, math.Round(100*mean)/100)
	}
	figure.Series = []results.Series{level}
	return figure
}

// meanLevel is the mean absolute value.
func meanLevel(samples []float32) float64 {
	sum := 0.0
	for _, x := range samples {
		sum += math.Abs(float64(x))
	}
	return sum / float64(len(samples))
}

// kindOf judges the burst with index i, which is a command.
func (s *stream) kindOf(i int) results.PeriodKind {
	switch owner := s.owners[i]; {
	case owner < 0:
		return results.PeriodFalse
	case s.trials[owner].commands[0] != s.bursts[i]:
		return results.PeriodExtra
	case s.trials[owner].gesture != s.bursts[i].Class:
		return results.PeriodWrong
	}
	return results.PeriodRight
}

// whereIs says in a sentence which recording a frame of the stream comes from.
func (s *stream) whereIs(frame int) string {
	part := 0
	for ; frame >= s.segments[part].Length(); part++ {
		frame -= s.segments[part].Length()
	}
	return fmt.Sprintf("It starts %.1f s into %s; a session's tested signal is joined end to end.",
		float64(s.segments[part].Start+frame)/s.study.Data.Rate, s.study.Recordings[s.segments[part].recording].Source)
}
