// Package extract turns the windows of a study into tables of features.
package extract

import (
	"cmp"
	"context"

	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/study"
	"myobench/internal/parallel"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// Extraction holds the windows and features that cells share when they differ only in later stages.
type Extraction struct {
	Study   *study.Study
	Pipe    *pipeline.Pipeline
	Windows study.Windows
	// Signals holds each recording after filtering. It is nil until Fill.
	Signals [][]float32
	// Train and Test have one row of features for each window. They have their shapes from the start, and their values
	// after Fill.
	Train, Test models.Matrix

	byUnit map[pipeline.Unit]*pipeline.Pipeline
	shared shared
}

// Bind makes the pipeline of stages for a study's kind of signal.
func Bind(s *study.Study, stages pipeline.Config) (*pipeline.Pipeline, error) {
	return BindIn(s, stages, s.Unit)
}

// BindIn is Bind for a model that is trained in the given unit.
func BindIn(s *study.Study, stages pipeline.Config, trained pipeline.Unit) (*pipeline.Pipeline, error) {
	data := s.Data
	stages.Ignore, stages.Wake = s.ClassName(s.Ignored), s.ClassName(s.Wake)
	stages.TrustSensors = s.Selection.AsPublished && stages.Detect == "" // A detector is ours, and no paper's.
	stages.Rest = s.ClassName(s.Rest)
	return pipeline.NewFor(stages, pipeline.Signal{Rate: data.Rate, Channels: data.Channels, Rings: data.Rings, Unit: trained, ChannelList: data.Describe()})
}

// Filter returns each of the study's recordings in counts, without its failed sensors, and after the pipeline's filter.
func Filter(ctx context.Context, s *study.Study, pipe *pipeline.Pipeline) ([][]float32, Outages, error) {
	signals := make([][]float32, len(s.Recordings))
	sessions := seq.Distinct(s.Recordings, func(r study.Recording) int { return r.SessionID })
	outages, err := filterSessions(ctx, s, pipe, sessions, signals)
	return signals, outages, err
}

// filterSessions is Filter for some sessions. It writes their recordings to signals.
func filterSessions(
	ctx context.Context, s *study.Study, pipe *pipeline.Pipeline, sessions []int, signals [][]float32,
) (Outages, error) {
	found := make([][]pipeline.Outage, len(sessions))
	err := parallel.For(ctx, len(sessions), func(k int) error {
		first, end := s.Session(sessions[k])
		own := s.Recordings[first:end]
		converting, err := pipe.InUnit(own[0].Unit)
		if err != nil {
			return err
		}
		filtered, outages := converting.FilterSession(seq.Map(own, func(r study.Recording) pipeline.Recording {
			return pipeline.Recording{Samples: r.Samples, Gaps: r.Gaps}
		}))
		copy(signals[first:], filtered)
		last := own[len(own)-1]
		for _, o := range outages {
			o.End = cmp.Or(o.End, last.Offset+last.Frames)
			found[k] = append(found[k], o)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	all := Outages{}
	for k, outages := range found {
		if outages != nil {
			all[sessions[k]] = outages
		}
	}
	return all, nil
}

// New cuts a cell's windows. It leaves the features to Fill.
func New(s *study.Study, c grid.Cell) (_ *Extraction, err error) {
	e := &Extraction{Study: s}
	if e.Pipe, err = Bind(s, c.Stages); err != nil {
		return nil, err
	}
	if e.Windows, err = s.Windows(c.Shape()); err != nil {
		return nil, err
	}
	e.Test = models.Matrix{Rows: len(e.Windows.Test), Cols: len(e.Pipe.Columns())}
	e.Train = models.Matrix{Rows: len(e.Windows.Train), Cols: e.Test.Cols}
	if e.Windows.Templates {
		e.Train.Cols = s.Frames(s.Cutting.Template) * len(e.Pipe.UsedChannels())
	}
	return e, nil
}

// All cuts a cell's windows and computes their features.
func All(ctx context.Context, s *study.Study, c grid.Cell) (*Extraction, error) {
	e, err := New(s, c)
	if err != nil {
		return nil, err
	}
	return e, e.Fill(ctx, nil)
}

// Sample returns the features and labels of at most n training windows of stages, drawn at random, and the pipeline
// that made them.
func Sample(ctx context.Context, s *study.Study, c grid.Cell, n int) (pipeline.Training, *pipeline.Pipeline, error) {
	e, err := New(s, c)
	if err != nil {
		return pipeline.Training{}, nil, err
	}
	drawn := study.Thin(e.Windows.Train, func(study.Window) int { return 0 }, []int{e.Train.Rows}, []int{n}, s.Seed.Random("sample"))
	e.Windows = study.Windows{Train: drawn, Test: drawn, Shared: true}
	e.Train.Rows = len(drawn)
	if err := e.Fill(ctx, nil); err != nil {
		return pipeline.Training{}, nil, err
	}
	return e.Training(seq.Indexes(len(drawn))), e.Pipe, nil
}

// Fill computes the features from the filtered recordings. If signals is nil, it filters them first.
// It refuses features that do not fit in memory.
func (e *Extraction) Fill(ctx context.Context, signals [][]float32) (err error) {
	if err := e.Table().CheckRoom(e.Study, e.Pipe, 0); err != nil {
		return err
	}
	if signals == nil {
		if signals, _, err = Filter(ctx, e.Study, e.Pipe); err != nil {
			return err
		}
	}
	e.Signals = signals
	if err := e.bindUnits(); err != nil {
		return err
	}
	if e.Windows.Templates {
		e.Train, err = e.templates(ctx)
	} else {
		e.Train, err = e.features(ctx, e.Windows.Train, e.Train.Cols)
	}
	if err != nil || e.Windows.Shared {
		e.Test = e.Train
		return err
	}
	e.Test, err = e.features(ctx, e.Windows.Test, e.Test.Cols)
	return err
}

// bindUnits fills in byUnit. The settings of features are typed in the unit of training, which may differ between
// people.
func (e *Extraction) bindUnits() (err error) {
	e.byUnit = map[pipeline.Unit]*pipeline.Pipeline{e.Study.Unit: e.Pipe}
	for _, r := range e.Study.Recordings {
		if e.byUnit[r.Trained] == nil && err == nil {
			e.byUnit[r.Trained], err = BindIn(e.Study, e.Pipe.Config(), r.Trained)
		}
	}
	return err
}

// extract writes the features of some spans of one recording to dst.
func (e *Extraction) extract(ctx context.Context, dst models.Matrix, recording int, spans []study.Span) error {
	starts := seq.Map(spans, func(s study.Span) int { return s.Start })
	ends := seq.Map(spans, func(s study.Span) int { return s.End })
	return e.byUnit[e.Study.Recordings[recording].Trained].Extract(ctx, dst, e.Signals[recording], starts, ends)
}

// features returns a row of cols values for each of windows, which are in order of recording.
func (e *Extraction) features(ctx context.Context, windows []study.Window, cols int) (models.Matrix, error) {
	spans := e.Study.SpansByRecording(windows)
	firstRows := make([]int, len(spans)+1)
	for r := range spans {
		firstRows[r+1] = firstRows[r] + len(spans[r])
	}
	x := models.NewMatrix(len(windows), cols)
	return x, parallel.For(ctx, len(spans), func(r int) error {
		if len(spans[r]) == 0 {
			return nil
		}
		part := models.Matrix{Rows: len(spans[r]), Cols: cols, Data: x.Data[firstRows[r]*cols : firstRows[r+1]*cols]}
		return e.extract(ctx, part, r, spans[r])
	})
}
