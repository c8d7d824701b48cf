package score

import (
	"maps"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/experiments/results"
	"myobench/models"
)

// falseCount counts one subject's tested signal of the ignored class, and what it gave. Commands have no windows.
type falseCount struct{ given, windows, frames int }

func (t *Tally) addFalse(subject int, c falseCount) {
	if t.ignored == nil {
		t.ignored = map[int]falseCount{}
	}
	own := t.ignored[subject]
	t.ignored[subject] = falseCount{own.given + c.given, own.windows + c.windows, own.frames + c.frames}
}

// CountIgnored notes that a trial of the ignored class gave so many commands.
func (t *Tally) CountIgnored(s *study.Study, trial, commands int) {
	t.addFalse(s.Trials[trial].Subject, falseCount{given: commands, frames: s.Trials[trial].Length()})
}

// countIgnoredWindows counts the decisions on the windows of one trial of the ignored class.
func (t *Tally) countIgnoredWindows(s *study.Study, windows []study.Window, decisions []models.Decision) {
	c, end := falseCount{windows: len(windows)}, 0
	for i, w := range windows {
		c.frames, end = c.frames+w.End-max(w.Start, end), w.End
		if decisions[i].Class != models.NoGesture && s.IsGesture(decisions[i].Class) {
			c.given++
		}
	}
	t.addFalse(s.Trials[windows[0].Trial].Subject, c)
}

// Scored reports whether the tally has a verdict. Trials of the ignored class get none.
func (t *Tally) Scored() bool { return len(t.bySubject) > 0 }

// Ignored sums up what the ignored class gave, or returns nil if none of it was tested.
func (t *Tally) Ignored(s *study.Study) *results.Ignored {
	if len(t.ignored) == 0 {
		return nil
	}
	all, mean := &results.Ignored{Class: s.Classes[s.Ignored]}, 0.0
	for _, subject := range slices.Sorted(maps.Keys(t.ignored)) {
		c := t.ignored[subject]
		own := results.FalseScore{False: c.given, Windows: c.windows, Minutes: float64(c.frames) / s.Data.Rate / 60}
		if c.windows > 0 {
			own.FalseShare, all.FalseShare = new(Ratio(c.given, c.windows)), &mean
		} else {
			own.FalsePerMinute, all.FalsePerMinute = new(float64(c.given)/own.Minutes), &mean
		}
		named := results.SubjectFalseScore{Subject: s.Subjects[subject], FalseScore: own}
		all.PerSubject = append(all.PerSubject, named)
		all.False, all.Windows, all.Minutes = all.False+own.False, all.Windows+own.Windows, all.Minutes+own.Minutes
		mean += own.Rate() / float64(len(t.ignored))
	}
	return all
}
