package pipeline

import (
	"context"
	"math"
	"slices"
	"time"
)

// Unmarked is the name of a class that stands for the signal outside the trials.
const Unmarked = "unmarked"

// CalibrationTrial is signal that a session was calibrated on. Class indexes the recogniser's classes.
type CalibrationTrial struct {
	Span
	Class int
}

// Calibration lists, in order, the trials that the session was calibrated on. A decision on any of their frames proves
// nothing.
func (s *Session) Calibration() []CalibrationTrial { return slices.Clone(s.calibration) }

// Calibrated reports whether a window shares a frame with one of Calibration.
func (s *Session) Calibrated(w Span) bool {
	return slices.ContainsFunc(s.calibration, func(t CalibrationTrial) bool {
		return t.Recording == w.Recording && t.Start < w.End && w.Start < t.End
	})
}

// calibrate learns from the first trials of each class that hold a window. It takes the windows
// from inside each trial, or one template from its start, however those of training were placed.
func (s *Session) calibrate(ctx context.Context, routine Routine) error {
	if routine.Calibrate <= 0 {
		return nil
	}
	f, p := s.fitted, s.fitted.pipeline
	if err := f.CheckCalibration(); err != nil {
		return err
	}
	if p.Commands() {
		return s.calibrateCommands(ctx, routine.Calibrate)
	}
	trim, template := p.framesIn(routine.Trim), p.framesIn(routine.Template)
	length, cols := p.window, p.cols()
	if template > 0 {
		length, cols = template, template*len(p.used)
	}
	var windows []Span
	var y []int
	taken := make([]int, len(f.classes))
	for _, trial := range s.knownTrials() {
		if taken[trial.Class] == routine.Calibrate {
			continue
		}
		within := Span{trial.Recording, trial.Start + trim, trial.End}
		if template > 0 {
			within.End = within.Start + template
		}
		own := s.slide(within, length, p.stride)
		if len(own) == 0 {
			continue
		}
		taken[trial.Class]++
		trial.End = max(trial.End, within.End) // A template may run past a short trial.
		s.calibration = append(s.calibration, trial)
		windows = append(windows, own...)
		y = append(y, slices.Repeat([]int{trial.Class}, len(own))...)
	}
	if len(windows) == 0 {
		return nil
	}
	x, err := s.features(ctx, windows, cols)
	if err != nil {
		return err
	}
	s.fitted, err = f.Calibrate(ctx, x, y)
	return err
}

// calibrateCommands learns from the bursts in the first so many trials of each gesture.
func (s *Session) calibrateCommands(ctx context.Context, trials int) error {
	f, p := s.fitted, s.fitted.pipeline
	var takes []Take
	taken := make([]int, len(f.classes))
	for _, trial := range s.knownTrials() {
		if taken[trial.Class] == trials || trial.Class >= len(f.Classes()) {
			continue
		}
		taken[trial.Class]++
		s.calibration = append(s.calibration, trial)
		takes = append(takes, s.takeAround(trial))
	}
	if takes == nil {
		return nil
	}
	l, err := p.bursts.Calibrate(ctx, f.detector, takes, p.extractor)
	if err != nil {
		return err
	}
	s.fitted, err = f.calibrateOnBursts(ctx, l)
	return err
}

// takeAround returns a trial with up to CommandLead of the signal on either side, short of any other gesture.
func (s *Session) takeAround(trial CalibrationTrial) Take {
	f, p := s.fitted, s.fitted.pipeline
	margin := p.framesIn(CommandLead)
	start, end := max(0, trial.Start-margin), min(s.length(trial.Recording), trial.End+margin)
	for _, other := range s.recordings[trial.Recording].Trials {
		switch {
		case !slices.Contains(f.classes, other.Class):
		case other.End <= trial.Start:
			start = max(start, other.End)
		case other.Start >= trial.End:
			end = min(end, other.Start)
		}
	}
	s.filter()
	return Take{
		Samples: p.pickChannels(new([]float32), s.recordings[trial.Recording].Filtered[start*p.channels:end*p.channels]),
		Cues:    []Cue{{Start: trial.Start - start, End: min(trial.End, end) - start, Class: trial.Class}},
	}
}

// knownTrials lists the session's trials of the recogniser's classes. In a session with any labels, those may include
// Unmarked.
func (s *Session) knownTrials() (trials []CalibrationTrial) {
	if !slices.ContainsFunc(s.recordings, func(r Recording) bool { return len(r.Trials) > 0 }) {
		return nil
	}
	for i, r := range s.recordings {
		add := func(start, end int, name string) {
			class := slices.Index(s.fitted.classes, name)
			if class >= 0 && start >= 0 && start < end {
				trials = append(trials, CalibrationTrial{Span{i, start, end}, class})
			}
		}
		marked := 0
		for _, t := range r.Trials {
			add(marked, t.Start, Unmarked)
			add(t.Start, t.End, t.Class)
			marked = t.End
		}
		add(marked, s.length(i), Unmarked)
	}
	return trials
}

// framesIn converts a duration to the nearest number of frames.
func (p *Pipeline) framesIn(d time.Duration) int { return int(math.Round(d.Seconds() * p.rate)) }
