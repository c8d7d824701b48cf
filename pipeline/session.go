package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sort"

	"myobench/internal/num/counts"
	"myobench/internal/num/frames"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/models"
)

// Recording is one recording of a session.
type Recording struct {
	// Samples holds frames with channels interleaved. Gaps lists, in order, each frame that does not follow on from the
	// one before.
	Samples []float32
	Gaps    []int
	// Trials are in order and apart. Only calibration reads them.
	Trials []Trial
	// Filtered may hold what FilterSession makes of Samples in the session's unit, to spare that work.
	Filtered []float32
}

// Trial is one performance of a class: frames Start up to, and not including, End.
type Trial struct {
	Start, End int
	Class      string
}

// Span is frames Start up to End of one of a session's recordings.
type Span struct{ Recording, Start, End int }

// SessionConfig says how a recogniser meets a session. The zero value only finds its unit.
type SessionConfig struct {
	// Routine's Calibrate and AdaptFirst say what is learned before the decisions. The recogniser's own Routine is not
	// read.
	Routine
	// Unit is that of the signal. If it is the zero Unit, it is found from the recordings.
	Unit Unit
	// AdaptOnSession adapts on all of the recordings, and AdaptOn, if it has rows, on those features. Either replaces
	// AdaptFirst.
	AdaptOnSession bool
	AdaptOn        models.Matrix
}

// Session is a recogniser as it meets one sitting of one person: in the unit of that signal, without its failed
// sensors, calibrated, adapted, and following the armband from the start.
// Evaluation and live use both decide through it.
//
// Stream takes the signal as it comes. Decide and Bursts give the same decisions more quickly, for signal that is all
// there. A Session is for one goroutine.
type Session struct {
	fitted     *Fitted
	recordings []Recording
	// offsets counts the frames before each recording, and last those of all.
	offsets []int
	warning string
	// adaptAt is the frame at which the recogniser adapts on what it has heard, if adaptsFirst is set.
	adaptsFirst bool
	adaptAt     int
	// calibration lists the trials that were calibrated on.
	calibration []CalibrationTrial
}

// NewSession settles the unit, calibrates and adapts, as config says. A live session has no recordings.
// A session without a trial to calibrate on is no error: Calibration is then empty.
func (f *Fitted) NewSession(ctx context.Context, recordings []Recording, config SessionConfig) (*Session, error) {
	p := f.pipeline
	if !p.made() {
		return nil, errNotMade
	}
	s := &Session{recordings: slices.Clone(recordings), offsets: []int{0}}
	for i, r := range recordings {
		s.offsets = append(s.offsets, s.offsets[i]+len(r.Samples)/p.channels)
	}
	for _, step := range []func() error{
		func() error { return s.settleUnit(f, config.Unit) },
		func() error { return s.calibrate(ctx, config.Routine) },
		func() error { return s.adapt(ctx, config) },
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Session) settleUnit(f *Fitted, unit Unit) (err error) {
	if unit.Size == 0 {
		signals := seq.Map(s.recordings, func(r Recording) []float32 { return r.Samples })
		unit, s.warning = counts.Match(f.pipeline.unit, signals, f.pipeline.channels)
	}
	s.fitted, err = f.InUnit(unit)
	return err
}

func (s *Session) adapt(ctx context.Context, config SessionConfig) error {
	p := s.fitted.pipeline
	rows := config.AdaptOn
	first, err := parseStretch(config.AdaptFirst)
	switch {
	case err != nil:
		return err
	case config.AdaptOnSession && p.Adapts():
		rows, _, err = s.heard(ctx, 0, s.total())
	case rows.Rows == 0:
		s.adaptsFirst = config.AdaptFirst != "" && p.Adapts()
		s.adaptAt = p.framesIn(first.duration) + int(first.share*float64(s.total()))
		return nil
	}
	if err != nil {
		return err
	}
	s.fitted, err = s.fitted.Adapt(ctx, rows)
	return err
}

func (s *Session) total() int { return s.offsets[len(s.recordings)] }

// Fitted returns the recogniser with which the session starts: in its unit, calibrated, and adapted unless that waits
// for AdaptFirst.
func (s *Session) Fitted() *Fitted { return s.fitted }

// UnitWarning says how the session's unit differs from that of training, or is empty.
func (s *Session) UnitWarning() string { return s.warning }

// AdaptFrames is the length of the stretch that AdaptFirst names.
func (s *Session) AdaptFrames() int { return s.adaptAt }

// Stream starts a stream from the start of the session. If it has to adapt first, it does so under ctx.
func (s *Session) Stream(ctx context.Context) (*Stream, error) {
	if s.adaptsFirst {
		return s.fitted.NewAdaptingStream(ctx, s.adaptAt)
	}
	return s.fitted.NewStream()
}

// Decide returns what a Stream would decide on windows, before post-processing. x holds their features. The windows
// need not be the stream's own, and teach it nothing: a recogniser that tracks hears the whole session up to the end of
// each, marked or not, so it meets no edge of a trial and nothing later. They should come after AdaptFrames.
func (s *Session) Decide(ctx context.Context, windows []Span, x models.Matrix) ([]models.Decision, error) {
	if err := s.check(windows); err != nil || len(windows) == 0 {
		return nil, err
	}
	f, from := s.fitted, 0
	if s.adaptsFirst {
		unlabelled, _, err := s.heard(ctx, 0, s.adaptAt)
		if err != nil {
			return nil, err
		}
		if f, err = f.Adapt(ctx, unlabelled); err != nil {
			return nil, err
		}
		from = s.adaptAt
	}
	if !f.pipeline.Tracks() || f.pipeline.window == 0 {
		return f.Predict(ctx, x)
	}
	ends := seq.Map(windows, func(w Span) int { return s.offsets[w.Recording] + w.End })
	heard, heardEnds, err := s.heard(ctx, from, slices.Max(ends))
	if err != nil {
		return nil, err
	}
	return f.Follow(ctx, heard, x, seq.Map(ends, func(end int) int { return sort.SearchInts(heardEnds, end+1) }))
}

// Bursts returns what a Stream of commands would find in parts of the session, joined end to end, before
// post-processing.
func (s *Session) Bursts(ctx context.Context, parts []Span) ([]Burst, error) {
	if err := s.check(parts); err != nil {
		return nil, err
	}
	s.filter()
	channels := s.fitted.pipeline.channels
	return s.fitted.rawBursts(ctx, seq.Map(parts, func(part Span) []float32 {
		return s.recordings[part.Recording].Filtered[part.Start*channels : part.End*channels]
	}))
}

func (s *Session) check(spans []Span) error {
	for _, span := range spans {
		known := span.Recording >= 0 && span.Recording < len(s.recordings)
		if !known || span.Start < 0 || span.End < span.Start || span.End > s.length(span.Recording) {
			return fmt.Errorf("pipeline: the session has no frames %d to %d of a recording %d", span.Start, span.End, span.Recording)
		}
	}
	return nil
}

func (s *Session) length(recording int) int { return s.offsets[recording+1] - s.offsets[recording] }

// filter fills in each recording's Filtered, unless all have it.
func (s *Session) filter() {
	if !slices.ContainsFunc(s.recordings, func(r Recording) bool { return r.Filtered == nil && len(r.Samples) > 0 }) {
		return
	}
	filtered, _ := s.fitted.pipeline.FilterSession(s.recordings)
	for i := range s.recordings {
		s.recordings[i].Filtered = filtered[i]
	}
}

// heard returns the features of the stream's own windows that end after frame from and no later than frame to, and
// their ends.
func (s *Session) heard(ctx context.Context, from, to int) (x models.Matrix, ends []int, err error) {
	p := s.fitted.pipeline
	var windows []Span
	for i, offset := range s.offsets[:len(s.recordings)] {
		for _, w := range s.slide(Span{i, 0, to - offset}, p.window, p.stride) {
			if offset+w.End > from {
				windows, ends = append(windows, w), append(ends, offset+w.End)
			}
		}
	}
	x, err = s.features(ctx, windows, p.cols())
	return x, ends, err
}

// slide steps a window through a span, starting again after each gap. A length of 0 gives the longest unbroken part.
func (s *Session) slide(span Span, length, stride int) []Span {
	within := frames.Span{Start: span.Start, End: min(span.End, s.length(span.Recording))}
	pieces := within.Unbroken(s.recordings[span.Recording].Gaps)
	windows := frames.Middle(pieces, 0)
	if length > 0 {
		windows = frames.Slide(pieces, length, stride)
	}
	return seq.Map(windows, func(w frames.Span) Span { return Span{span.Recording, w.Start, w.End} })
}

// features returns a row of cols values for each of windows, which are in order of recording.
func (s *Session) features(ctx context.Context, windows []Span, cols int) (models.Matrix, error) {
	s.filter()
	x := models.NewMatrix(len(windows), cols)
	groups := seq.GroupBy(seq.Indexes(len(windows)), func(row int) int { return windows[row].Recording })
	return x, parallel.For(ctx, len(groups), func(g int) error {
		first, n := groups[g][0], len(groups[g])
		own := windows[first : first+n]
		rows := models.Matrix{Rows: n, Cols: cols, Data: x.Data[first*cols : (first+n)*cols]}
		starts := seq.Map(own, func(w Span) int { return w.Start })
		ends := seq.Map(own, func(w Span) int { return w.End })
		return s.fitted.pipeline.Extract(ctx, rows, s.recordings[own[0].Recording].Filtered, starts, ends)
	})
}
