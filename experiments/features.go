package experiments

import (
	"context"
	"fmt"
	"slices"
	"unsafe"

	"myobench/datasets"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline"
)

// FeatureTable holds one row of features for each window, before anything is learned from them.
type FeatureTable struct {
	Columns []pipeline.Column
	Origins []Origin
	Values  models.Matrix
	// Warnings tell of classes that no window fits, and of rounding.
	Warnings []string
}

// Origin says where a window came from.
type Origin struct {
	Subject, Session, Source, Label string
	// Trial numbers the trials of the whole table from 1, and Repetition those of one subject and label.
	Trial, Repetition int
	// StartMS and EndMS count samples from the start of the recording.
	StartMS, EndMS float64
}

// Features cuts and describes the windows of config's single pipeline.
// Unless CountSize is given, the features are of the values as they are, and so in the recordings' own unit.
func Features(ctx context.Context, data *datasets.Dataset, config Config) (*FeatureTable, error) {
	p, err := planFor(data, config)
	if err != nil {
		return nil, err
	}
	if err := p.checkOneCell(); err != nil {
		return nil, err
	}
	s, err := p.study(data)
	if err != nil {
		return nil, err
	}
	var warnings []string
	if config.CountSize == 0 && s.Unit.Converts() {
		warnings = []string{fmt.Sprintf("the features are of the values as they are, but offsets and thresholds assume counts: --count-size %.7g converts the values as run does", s.Unit.Size)}
	}
	if config.CountSize == 0 {
		s = s.InUnit(pipeline.Unit{})
	}
	e, err := p.task.Features(s, p.Cells[0])
	if err != nil {
		return nil, usage.Errorf("%w", err)
	}
	if err := e.Table().CheckRoom(s, e.Pipe, int64(e.Test.Rows)*int64(unsafe.Sizeof(Origin{}))); err != nil {
		return nil, err
	}
	if err := e.Fill(ctx, nil); err != nil {
		return nil, err
	}
	table := &FeatureTable{
		Columns: e.Pipe.Columns(), Values: e.Test, Origins: make([]Origin, len(e.Windows.Test)),
		Warnings: slices.Concat(warnings, s.Doubts, e.Windows.Warnings),
	}
	for i, w := range e.Windows.Test {
		t := s.Trials[w.Trial]
		r := s.Recordings[t.Recording]
		table.Origins[i] = Origin{
			r.Subject, r.Session, r.Source, s.Classes[t.Class], w.Trial + 1, t.Repetition + 1,
			1000 * float64(w.Start) / data.Rate, 1000 * float64(w.End) / data.Rate,
		}
	}
	return table, nil
}
