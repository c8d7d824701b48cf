package predict

import (
	"fmt"
	"sort"

	"myobench/datasets"
	"myobench/pipeline"
)

// script is what is known of the signal being heard, for the lines that are printed. The model is told none of it.
// Frames count from the start of the session.
type script struct {
	origins   []origin
	synthetic bool
	// trials lists those of recordings. It is nil for live signal.
	trials []pipeline.Trial
	// trialsAt returns trials in order, among them any that hold a frame or start soon after it.
	trialsAt func(frame int) []pipeline.Trial
}

// origin is one recording of the session, or the live signal.
type origin struct {
	name, subject, session string
	// heading is printed before its first decision.
	heading string
	// index is its place in the session, and start its first frame.
	index, start int
}

// originOf returns the recording that holds a frame.
func (s *script) originOf(frame int) *origin {
	next := sort.Search(len(s.origins), func(i int) bool { return s.origins[i].start > frame })
	return &s.origins[max(next-1, 0)]
}

// recordedScript lays a session's recordings end to end. span says which part of a trial bears its label.
func recordedScript(set *datasets.Dataset, recordings session, span func(*datasets.Recording, datasets.Trial) datasets.Span) script {
	var trials []pipeline.Trial
	s := script{synthetic: set.Synthetic, trialsAt: func(int) []pipeline.Trial { return trials }}
	start := 0
	for i, recording := range recordings {
		o := origin{name: recording.Source, subject: recording.Subject, session: recording.Session, index: i, start: start}
		if len(set.Recordings) > 1 {
			o.heading = fmt.Sprintf("# %s (subject %s, session %s)", o.name, o.subject, o.session)
		}
		s.origins = append(s.origins, o)
		for _, t := range recording.Trials {
			labelled := span(&recording, t)
			trials = append(trials, pipeline.Trial{Start: start + labelled.Start, End: start + labelled.End, Class: set.Classes[t.Class]})
		}
		start += len(recording.Samples) / set.Channels
	}
	s.trials = trials
	return s
}

// liveScript has no trials, except on the simulator, which performs each of classes in turn for so many frames.
func liveScript(simulated bool, classes []string, frames int) script {
	return script{origins: []origin{{}}, synthetic: simulated, trialsAt: func(frame int) []pipeline.Trial {
		if !simulated {
			return nil
		}
		turn := frame / frames
		return []pipeline.Trial{{Start: turn * frames, End: (turn + 1) * frames, Class: classes[turn%len(classes)]}}
	}}
}
