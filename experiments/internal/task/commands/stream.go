package commands

import (
	"context"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// stream is the signal of some trials of one session, joined end to end, and what a recogniser made of it.
type stream struct {
	*work
	segments []segment
	frames   int
	trials   []tested
	// fitted is nil until a recogniser has listened.
	fitted *pipeline.Fitted
	// raw holds the bursts before post-processing, and bursts after it.
	raw, bursts []pipeline.Burst
	// owners gives each burst's index in trials, or -1 if it belongs to no gesture trial.
	owners []int
}

// tested is a trial of a stream. Its span counts from the stream's start, and lacks what a splice has cut off its start.
type tested struct {
	study.Span
	// trial indexes the study's trials, and gesture is -1 for rest and the ignored class.
	trial, gesture int
	commands       []pipeline.Burst
}

// streams joins the signal of trials, in one stream for each session.
func (w *work) streams(trials []int) []*stream {
	sessions := seq.GroupBy(w.heard(trials), func(s segment) int { return w.study.Recordings[s.recording].SessionID })
	return seq.Map(sessions, func(segments []segment) *stream {
		s := &stream{work: w, segments: segments}
		for _, part := range segments {
			shift := s.frames - part.Start
			for _, i := range part.trials {
				trial := w.study.Trials[i]
				span := study.Span{Start: max(trial.Start, part.Start) + shift, End: trial.End + shift}
				s.trials = append(s.trials, tested{Span: span, trial: i, gesture: w.gestureOf(i)})
			}
			s.frames += part.Length()
		}
		return s
	})
}

// listen runs a recogniser over the streams of trials. It is given nothing but their signal.
func (w *work) listen(ctx context.Context, fitted *pipeline.Fitted, trials []int) ([]*stream, error) {
	streams := w.streams(trials)
	for _, s := range streams {
		s.fitted = fitted
		id := s.recording().SessionID
		session, err := w.study.Meet(ctx, fitted, id, w.signals, pipeline.SessionConfig{})
		if err != nil {
			return nil, err
		}
		first, _ := w.study.Session(id)
		parts := seq.Map(s.segments, func(part segment) pipeline.Span {
			return pipeline.Span{Recording: part.recording - first, Start: part.Start, End: part.End}
		})
		if s.raw, err = session.Bursts(ctx, parts); err != nil {
			return nil, err
		}
	}
	return streams, nil
}

// credit post-processes the bursts as pipe says, and gives their commands to the trials.
func (s *stream) credit(pipe *pipeline.Pipeline) {
	s.give(pipe, pipe.PostProcessBursts(s.raw, len(s.gestures)))
}

// give gives each command that the wake gesture lets through to its trial. One that belongs to no gesture trial is
// false. It keeps bursts, and may change them.
func (s *stream) give(pipe *pipeline.Pipeline, bursts []pipeline.Burst) {
	s.bursts, s.owners = bursts, nil
	if s.study.Wake >= 0 {
		s.fitted.ApplyWake(s.bursts)
	}
	trials := make([]pipeline.Trial, len(s.trials))
	for i, t := range s.trials {
		trials[i] = pipeline.Trial{Start: t.Start, End: t.End, Class: s.study.Classes[s.study.Trials[t.trial].Class]}
		s.trials[i].commands = nil
	}
	for _, b := range s.bursts {
		owner := pipe.Credit(b.Onset, trials, func(class string) bool { return slices.Contains(s.gestures, class) })
		within := pipe.Credit(b.Onset, trials, func(string) bool { return false })
		if within >= 0 && s.study.IsIgnored(s.trials[within].trial) { // even just before a gesture
			owner = within
		}
		if owner >= 0 && b.Class != models.NoGesture {
			s.trials[owner].commands = append(s.trials[owner].commands, b)
		}
		if owner >= 0 && s.trials[owner].gesture < 0 {
			owner = -1
		}
		s.owners = append(s.owners, owner)
	}
}

// ignored lists the stream's trials of the ignored class.
func (s *stream) ignored() []tested {
	return seq.Filter(s.trials, func(t tested) bool { return s.study.IsIgnored(t.trial) })
}

func (s *stream) recording() study.Recording { return s.study.Recordings[s.segments[0].recording] }

// classes lists the classes of a trial's commands.
func (t tested) classes() []int {
	return seq.Map(t.commands, func(b pipeline.Burst) int { return b.Class })
}

// right reports whether a gesture trial got exactly its command.
func (t tested) right() bool { return len(t.commands) == 1 && t.commands[0].Class == t.gesture }
