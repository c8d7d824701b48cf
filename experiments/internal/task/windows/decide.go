package windows

import (
	"context"
	"slices"

	"myobench/experiments/internal/extract"
	"myobench/experiments/internal/task"
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline"
)

// meeting is a model and the tested part of a fold, under one condition.
type meeting struct {
	*fold
	fitted    *pipeline.Fitted
	calibrate int
	// classesOnly is set if nothing reads the confidences.
	classesOnly bool
	heard       extract.Heard
	// x holds features, and at gives the row of x for each of the fold's test rows.
	x  models.Matrix
	at []int
}

// decide returns the rows that are tested, which are fewer than the fold's if some went to
// adaptation or calibration, and the decision on each. It reads no label of a tested row.
func (m *meeting) decide(ctx context.Context) (tested []int, decisions []models.Decision, err error) {
	pipe := m.fitted.Pipeline()
	if !pipe.Adapts() && !pipe.Tracks() && m.settings.Calibrate == 0 && m.settings.AdaptFirst == "" {
		// Every session would decide each window by itself, so one call serves all, and a plugin runs once.
		decide := m.fitted.PredictRows
		if m.classesOnly {
			decide = m.fitted.ClassifyRows
		}
		decisions, err = decide(ctx, m.x, m.at)
		return m.rows.Test, decisions, err
	}
	for _, places := range m.sittings() {
		left, made, err := m.decideSitting(ctx, places)
		if err != nil {
			return nil, nil, err
		}
		tested, decisions = append(tested, left...), append(decisions, made...)
	}
	return tested, decisions, nil
}

func (f *fold) meet(ctx context.Context, fitted *pipeline.Fitted, under task.Condition) (m *meeting, err error) {
	m = &meeting{fold: f, fitted: fitted, calibrate: under.Calibrate}
	tested := func() []int { return f.trialsOf(f.rows.Test) }
	if m.heard, err = extract.Hear(ctx, f.Study, fitted.Pipeline(), f.Signals, under.Disturb, tested); err != nil {
		return nil, err
	}
	if m.heard.Outages == nil {
		m.x, m.at = f.Extraction.Test, f.rows.Test
		return m, nil
	}
	m.x, err = f.FeaturesIn(ctx, m.heard.Signals, f.testWindows(f.rows.Test))
	m.at = seq.Indexes(m.x.Rows)
	return m, err
}

// features copies those of some places in rows.Test.
func (m *meeting) features(places []int) models.Matrix {
	return m.x.Select(seq.Map(places, func(place int) int { return m.at[place] }))
}

func (f *fold) trialsOf(rows []int) []int {
	return seq.Distinct(rows, func(row int) int { return f.Windows.Test[row].Trial })
}

// sittings groups the places in rows.Test that a model meets together: those of one session and one part of the test.
func (f *fold) sittings() [][]int {
	parts := map[int]int{}
	for part, trials := range f.plan.Apart(f.Study, f.trialsOf(f.rows.Test)) {
		for _, trial := range trials {
			parts[trial] = part
		}
	}
	return seq.GroupBy(seq.Indexes(len(f.rows.Test)), func(place int) [2]int {
		trial := f.Windows.Test[f.rows.Test[place]].Trial
		return [2]int{f.Study.Trials[trial].Session, parts[trial]}
	})
}

// decideSitting is decide for one of the sittings.
func (m *meeting) decideSitting(ctx context.Context, places []int) (left []int, _ []models.Decision, _ error) {
	rows := seq.Map(places, func(place int) int { return m.rows.Test[place] })
	session, withheld, err := m.start(ctx, rows, places)
	if err != nil {
		return nil, nil, err
	}
	first, _ := m.Study.Session(m.trialOf(rows[0]).Session)
	given := withheld.Calibration()
	var spans []pipeline.Span
	var kept []int
	for i, row := range rows {
		window, trial := m.Windows.Test[row], m.trialOf(row)
		span := pipeline.Span{Recording: trial.Recording - first, Start: window.Start, End: window.End}
		adaptedOn := m.Study.Recordings[trial.Recording].Offset+window.Start < session.AdaptFrames()
		// A window may lie beside its trial, as one around a cue does.
		trialGiven := slices.ContainsFunc(given, func(t pipeline.CalibrationTrial) bool {
			return t.Recording == span.Recording && t.Start == trial.Active.Start
		})
		if !adaptedOn && !trialGiven && !withheld.Calibrated(span) {
			left, kept, spans = append(left, row), append(kept, places[i]), append(spans, span)
		}
	}
	decisions, err := session.Decide(ctx, spans, m.features(kept))
	return left, decisions, err
}

// start meets the session of rows. withheld is that session under the largest calibration of any cell, whose trials no
// cell is tested on.
func (m *meeting) start(ctx context.Context, rows, places []int) (session, withheld *pipeline.Session, err error) {
	heard, id := m.heard.Study, m.trialOf(rows[0]).Session
	if m.settings.Calibrate > 0 && (m.plan.Selects() || m.plan.By != "") {
		heard = heard.Labelling(m.trialsOf(rows)) // The session's other trials may be those of training.
	}
	config := pipeline.SessionConfig{Routine: m.routine(), AdaptOnSession: m.settings.AdaptOnSession}
	config.Calibrate = m.calibrate
	if m.fitted.Pipeline().Adapts() && m.settings.AdaptsOnTrials() {
		config.AdaptOn = m.features(places)
	}
	session, err = heard.Meet(ctx, m.fitted, id, m.heard.Signals, config)
	if err != nil || m.calibrate == m.settings.Calibrate {
		return session, session, err
	}
	withheld, err = heard.Meet(ctx, m.fitted, id, m.heard.Signals, pipeline.SessionConfig{Routine: m.routine()})
	return session, withheld, err
}
