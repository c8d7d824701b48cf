package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/timing"
	"myobench/internal/text/phrase"
)

// readClock sets the rate and the clock of a recording that is made of a group's rows, and the group's times.
func (in *Input) readClock(r *recording.Recording, f *Sheet, g *group) (err error) {
	r.Rate = f.Rows.Rate
	if f.plan.Time < 0 {
		return nil
	}
	rows := g.rows
	stream := timing.Stream{Times: f.Rows.Time, Unit: cmp.Or(in.Settings.TimeUnit, f.Columns.Unit), Repeats: recording.RepeatShare(f.Rows.Signal, r.Channels, rows), Polled: f.Polled, Rate: in.Settings.Rate}
	if rows != nil {
		stream.Times = pick(f.Rows.Time, 1, rows)
	}
	if f.Rows.Dated {
		stream.Unit = 1000
	}
	column := table.Describe(f.Table.Names(), f.plan.Time)
	if f.Columns.GuessedTime && timing.Wanders(stream.Times) {
		in.Remark("%s rises at first but not throughout, so it is not used as the clock; --time-column names the clock", column)
		return nil
	}
	if r.Clock, err = timing.Analyse(stream); err != nil {
		return fmt.Errorf("%s: %w: give the right --time-unit, or --time-column none and --rate", column, err)
	}
	g.times = stream.Times
	// Jitter blurs a measured rate, and a clock that counts or stands still gives none.
	if stated := f.Rows.Rate; stated == 0 || r.Clock.Picks != nil || r.Clock.Rate != 0 && !r.Clock.Counter && math.Abs(r.Clock.Rate/stated-1) > 0.1 {
		r.Rate = r.Clock.Rate
	}
	return in.reportClock(r, f, column, len(stream.Times))
}

// reportClock warns of what was assumed or mended in the named time column of so many rows.
func (in *Input) reportClock(r *recording.Recording, f *Sheet, column string, rows int) error {
	if wild := r.Clock.Wild; len(wild) > 0 {
		problem := fmt.Sprintf("%s far from those around, first in row %d below the header", phrase.Count(len(wild), "timestamp"), wild[0]+1)
		if in.Settings.Strict {
			return fmt.Errorf("%s: mend it, or leave out --strict", problem)
		}
		in.Remark("%s; the samples are kept", problem)
	}
	switch {
	case r.Clock.Picks != nil && !f.Polled:
		in.Remark("most rows repeat the one before, so they are resampled by time to %g Hz; --time-column none keeps every row", r.Rate)
	case in.Settings.Rate != 0 && r.Clock.Rate != 0 && !r.Clock.Counter && math.Abs(r.Rate/in.Settings.Rate-1) > 0.1:
		in.Remark("the timestamps say %g Hz, but the rows are taken as --rate %g, not resampled", r.Rate, in.Settings.Rate)
	case in.Settings.Rate != 0, r.Rate == f.Rows.Rate && r.Rate != 0:
	case f.Rows.Rate != 0:
		in.Remark("the file states %g Hz, but its timestamps say %g Hz, which is used; --rate overrules both", f.Rows.Rate, r.Rate)
	case r.Clock.Counter:
		in.Remark("%s goes up by 1 and is taken as milliseconds, 1000 Hz; if it counts samples, give --rate", column)
	case r.Rate == 0 && rows > 2:
		in.Remark("%s does not advance, so the rate is assumed; --rate sets it", column)
	}
	return nil
}

// gaps joins the breaks that the clock shows with those that the table marks. The recording's frames are the given rows.
func (f *Sheet) gaps(r *recording.Recording, rows []int) []int {
	gaps, untimed := slices.Clone(r.Clock.Gaps), r.Clock.Rate == 0
	for _, row := range f.Rows.Restarts {
		gaps = append(gaps, frameOf(row, rows))
	}
	for _, skip := range f.Rows.Skips {
		if untimed && skip.Count*1000/recording.MyoRate > timing.Jitter {
			gaps = append(gaps, frameOf(skip.Row, rows))
		}
	}
	for i := 1; untimed && i < len(rows); i++ {
		between := rows[i] - rows[i-1] - 1 // A few are another armband's turn.
		if between*1000/recording.MyoRate > timing.Jitter {
			gaps = append(gaps, i)
		}
	}
	eachRun(f.text(columns.Gap).Pick(rows), r.Frames(), func(start, end int, mark string) {
		for frame := start; frame < end && table.IsTrue(mark); frame++ {
			gaps = append(gaps, frame)
		}
	})
	slices.Sort(gaps)
	if gaps = slices.DeleteFunc(slices.Compact(gaps), func(frame int) bool { return frame == 0 || frame >= r.Frames() }); len(gaps) == 0 {
		return nil
	}
	return gaps
}
