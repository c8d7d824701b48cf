package commands

import (
	"context"
	"slices"

	"myobench/internal/seq"
	"myobench/pipeline"
)

// listenCalibrated is listen for a recogniser that is first calibrated on so many repetitions of each session.
// It leaves out the trials of the largest calibration of any cell, so that all cells are tested on the same.
func (w *work) listenCalibrated(
	ctx context.Context, fitted *pipeline.Fitted, trials []int, repetitions int,
) (streams []*stream, err error) {
	if w.settings.Calibrate == 0 {
		return w.listen(ctx, fitted, trials)
	}
	labelled := w.study.Labelling(trials) // The session's other trials may be those of training.
	for _, own := range w.bySession(trials) {
		id := w.study.Recordings[w.study.Trials[own[0]].Recording].SessionID
		meet := func(repetitions int) (*pipeline.Session, error) {
			config := pipeline.SessionConfig{Routine: pipeline.Routine{Calibrate: repetitions}}
			return labelled.Meet(ctx, fitted, id, w.signals, config)
		}
		session, err := meet(w.settings.Calibrate)
		if err != nil {
			return nil, err
		}
		first, _ := w.study.Session(id)
		withheld := session.Calibration()
		left := seq.Filter(own, func(i int) bool {
			trial := w.study.Trials[i]
			return !slices.ContainsFunc(withheld, func(t pipeline.CalibrationTrial) bool {
				return t.Recording == trial.Recording-first && t.Start == trial.Active.Start
			})
		})
		if repetitions != w.settings.Calibrate {
			if session, err = meet(repetitions); err != nil {
				return nil, err
			}
		}
		heard, err := w.listen(ctx, session.Fitted(), left)
		if err != nil {
			return nil, err
		}
		streams = append(streams, heard...)
	}
	return streams, nil
}
