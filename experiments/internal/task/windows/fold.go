package windows

import (
	"context"
	"iter"
	"slices"
	"time"

	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// fold is one round, as rows of the table of features.
type fold struct {
	*work
	plan  split.Plan
	rows  split.Partition
	owner string
	// describes is set if the fold gives its indices, for which it keeps what Prepare returned.
	describes bool
	prepared  *pipeline.Prepared
}

func (f *fold) Check() (string, error) { return f.rows.Check(f.Study, f.Windows, f.owner) }

func (f *fold) Prepare(ctx context.Context, pipe *pipeline.Pipeline, seed uint64) (_ *pipeline.Prepared, err error) {
	class := func(r split.Run) int { return f.Study.Trials[r.Trial].Class }
	if !slices.ContainsFunc(f.rows.Train, func(r split.Run) bool { return class(r) != class(f.rows.Train[0]) }) {
		return nil, usage.Errorf("windows fit in fewer than two classes, so there is nothing to tell apart: shorten --window or --trim")
	}
	f.prepared, err = f.Extraction.Prepare(ctx, pipe, f.rows.Train, seed)
	return f.prepared, err
}

func (f *fold) Test(
	ctx context.Context, fitted *pipeline.Fitted, under task.Condition, pipes []*pipeline.Pipeline,
) ([]task.Outcome, error) {
	m, err := f.meet(ctx, fitted, under)
	if err != nil {
		return nil, err
	}
	reads := func(pipe *pipeline.Pipeline) bool { return f.settings.ReadsConfidence(pipe.Config()) }
	m.classesOnly = !slices.ContainsFunc(pipes, reads)
	tested, decisions, err := m.decide(ctx)
	if err != nil {
		return nil, err
	}
	if len(tested) == 0 {
		return nil, split.Untestable("nothing is left to test after --calibrate or --adapt-first: take less")
	}
	var training *score.Tally
	if f.settings.ScoreTraining {
		if training, err = f.scoreTraining(ctx, fitted); err != nil {
			return nil, err
		}
	}
	var details []any
	if f.describes {
		indices, err := m.indices(ctx)
		if err != nil {
			return nil, err
		}
		details = []any{indices}
	}
	windows := f.testWindows(tested)
	return seq.Map(pipes, func(pipe *pipeline.Pipeline) task.Outcome {
		counts := f.settings.Score.Count(f.Study, pipe, windows, decisions)
		return task.Outcome{Tested: counts, Training: training, Details: details, Outages: m.heard.Outages}
	}), nil
}

func (f *fold) Miss() task.Outcome {
	return task.Outcome{Tested: f.settings.Score.Miss(f.Study, f.testWindows(f.rows.Test))}
}

// testWindows returns those of some rows, which must not be changed.
func (f *fold) testWindows(rows []int) []study.Window {
	if len(rows) > 0 && rows[len(rows)-1]-rows[0] == len(rows)-1 && slices.IsSorted(rows) {
		return f.Windows.Test[rows[0]:][:len(rows):len(rows)]
	}
	return seq.Map(rows, func(row int) study.Window { return f.Windows.Test[row] })
}

func (f *fold) trialOf(row int) *study.Trial { return &f.Study.Trials[f.Windows.Test[row].Trial] }

// scoreTraining counts the decisions on the training rows. A pipeline that adapts to a tested session adapts to each of
// these too.
func (f *fold) scoreTraining(ctx context.Context, fitted *pipeline.Fitted) (*score.Tally, error) {
	trial := func(row int) *study.Trial { return &f.Study.Trials[f.Windows.Train[row].Trial] }
	sessions := [][]int{split.Rows(f.rows.Train)} // A plugin is run afresh for each call of Predict.
	if fitted.Pipeline().Config().Adapt != "none" {
		sessions = seq.GroupBy(sessions[0], func(row int) int { return trial(row).Session })
	}
	counts := &score.Tally{}
	for _, rows := range sessions {
		x := f.Train.Select(rows)
		adapted, err := fitted.Adapt(ctx, x)
		if err != nil {
			return nil, err
		}
		decisions, err := adapted.Predict(ctx, x)
		if err != nil {
			return nil, err
		}
		for i, row := range rows {
			if trial(row).Class != f.Study.Ignored {
				counts.Of(trial(row).Subject, len(f.Study.Scored())).Count(trial(row).Class, decisions[i].Class)
			}
		}
	}
	return counts, nil
}

// Time goes from the filtered samples of a window to its decision, for windows spread over the tested part.
func (f *fold) Time(fitted *pipeline.Fitted) iter.Seq[time.Duration] {
	const most = 1000
	return func(yield func(time.Duration) bool) {
		decider, channels := fitted.NewDecider(), f.Study.Data.Channels
		for i := 0; i < len(f.rows.Test); i += 1 + len(f.rows.Test)/most {
			row := f.rows.Test[i]
			w := f.Windows.Test[row]
			samples := f.Signals[f.trialOf(row).Recording][w.Start*channels : w.End*channels]
			start := time.Now()
			decider.Decide(samples)
			if !yield(time.Since(start)) {
				return
			}
		}
	}
}
