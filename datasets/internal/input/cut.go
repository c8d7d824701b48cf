package input

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"sort"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// group is the rows of a table that share a subject, a session and a recording.
type group struct {
	subject, session, recording string
	// rows is nil if the group is the whole table.
	rows []int
	// times are the rows' timestamps in milliseconds, once a clock has been read from them.
	times []float64
}

// count returns the number of the group's rows.
func (g *group) count(f *Sheet) int {
	if g.rows == nil {
		return f.Rows.Count
	}
	return len(g.rows)
}

// cut makes a recording of each group of rows.
func (in *Input) cut(f *Sheet) error {
	factors, err := in.factorColumns(f)
	if err != nil {
		return err
	}
	groups, channels, classes := groupRows(f, in.Matched), in.describeChannels(f), in.storedClasses(f)
	in.HasTakes = f.hasTakes() || factors != nil
	for _, g := range groups {
		r := in.Add(f.channels, Origin{Subject: g.subject, Session: g.session})
		r.ChannelList, r.Classes = channels, classes
		if g.recording != "" && len(groups) > 1 {
			r.Source += ":" + g.recording
		}
		if err := in.readClock(r, f, g); err != nil {
			return err
		}
		rows, picks := g.rows, r.Clock.Picks
		if picks != nil {
			rows = picks
			if g.rows != nil {
				rows = pick(g.rows, 1, picks)
			}
			r.Clock.Picks = []int{} // Only the fact of resampling is needed from here on.
		}
		if r.Samples = pick(f.Rows.Signal, r.Channels, rows); f.Scale != 1 {
			ToCounts(r.Samples, f.Scale)
		}
		if f.plan.Time < 0 && f.MayBeEnvelope {
			in.AssumeEnvelope(r)
		}
		r.Gaps = f.gaps(r, rows)
		labels := in.labels(f).Pick(rows)
		var events []int
		if f.hasMarks || f.list != nil {
			if labels, events, err = in.eventLabels(r, f, g, picks, labels); err != nil {
				return err
			}
		}
		in.cutTrials(r, labels, f.text(columns.Trial).Map(f.plainName).Pick(rows))
		r.Trials = splitTrials(r.Trials, events)
		r.Rate = cmp.Or(r.Rate, f.Rate)
		if f.Rows.InTrials {
			starts := seq.Map(f.Rows.Restarts, func(row int) int { return frameOf(row, rows) })
			r.Trials, r.Cropped = splitTrials(r.Trials, starts), allAmong(r.Gaps, starts)
		} else if f.Columns.Own && r.Gaps != nil && len(r.Clock.Gaps) == 0 {
			// So convert writes trials that were saved apart.
			r.Cropped = allAmong(r.Gaps, seq.Map(r.Trials, func(trial recording.Trial) int { return trial.Start }))
		}
		for _, factor := range factors {
			in.addFactor(r, factor.Name, factor.Text.Pick(rows))
		}
		numberRepetitions(r.Trials, f.repetitions().Map(f.plainName).Pick(rows))
		r.Poses = slices.DeleteFunc(slices.Clone(f.text(columns.Pose).Pick(rows)), func(run table.Run) bool { return isMissing(run.Value) })
		r.Activity = f.storedActivity(r, rows)
		r.Mode = map[string]string{"0": "filtered", "1": "raw"}[f.text(columns.Raw).Pick(rows).At(0)]
		r.Synthetic = slices.ContainsFunc(f.text(columns.Synthetic), func(run table.Run) bool { return table.IsTrue(run.Value) })
		if in.Settings.Format.KeepAll {
			r.Original = in.original(r, f, rows)
		}
	}
	return nil
}

// allAmong reports whether all the frames are among the sorted ones.
func allAmong(frames, sorted []int) bool {
	return !slices.ContainsFunc(frames, func(frame int) bool {
		_, found := slices.BinarySearch(sorted, frame)
		return !found
	})
}

// hasTakes reports whether the sheet tells where trials start, or what their numbers are, apart from its labels.
func (f *Sheet) hasTakes() bool {
	return f.Rows.InTrials || f.text(columns.Trial) != nil || f.repetitions() != nil
}

// repetitionName matches a column that counts each class's trials apart. One named trial may count through all classes.
var repetitionName = regexp.MustCompile(`(?i)^(re)?rep(etition)?$`)

// repetitions returns the column that numbers them, or nil.
func (f *Sheet) repetitions() table.Runs {
	if column := f.Columns.Roles[columns.Trial]; column >= 0 && repetitionName.MatchString(f.Table.Names()[column]) {
		return f.text(columns.Trial)
	}
	return f.text(columns.Repetition)
}

// numberRepetitions takes the numbers of the trials that have none yet from a column.
func numberRepetitions(trials []recording.Trial, numbers table.Runs) {
	for i, trial := range trials {
		trials[i].Repetition = cmp.Or(trial.Repetition, recording.Repetition(numbers.At(trial.Start)))
	}
}

// frameOf returns the first frame at or after a row of the table, in a recording that is made of the given rows.
func frameOf(row int, rows []int) int {
	if rows == nil {
		return row
	}
	return sort.SearchInts(rows, row)
}

// splitTrials starts a new trial at each of the given frames.
func splitTrials(trials []recording.Trial, starts []int) (split []recording.Trial) {
	for _, trial := range trials {
		for ; len(starts) > 0 && starts[0] < trial.End; starts = starts[1:] {
			if frame := starts[0]; frame > trial.Start {
				split = append(split, trial)
				split[len(split)-1].End, trial.Start = frame, frame
			}
		}
		split = append(split, trial)
	}
	return split
}

// groupRows splits a table by its identity columns, in which an empty cell continues the one above.
func groupRows(f *Sheet, matched Origin) []*group {
	identity := []table.Runs{f.text(columns.Subject), f.text(columns.Session), f.text(columns.Recording)}
	starts := []int{0}
	for i, overruled := range []bool{matched.Subject != "", matched.Session != "", false} {
		identity[i] = slices.DeleteFunc(identity[i].Map(f.plainName), func(run table.Run) bool { return overruled || run.Value == "" })
		for n, run := range identity[i] {
			if n == 0 {
				identity[i][0].Row = 0
			} else if run.Value != identity[i][n-1].Value {
				starts = append(starts, run.Row)
			}
		}
	}
	slices.Sort(starts)
	starts = append(slices.Compact(starts), f.Rows.Count)
	var groups []*group
	byKey := map[[3]string]*group{}
	for i, start := range starts[:len(starts)-1] {
		key := [3]string{identity[0].At(start), identity[1].At(start), identity[2].At(start)}
		g := byKey[key]
		if g == nil {
			g = &group{subject: key[0], session: key[1], recording: key[2]}
			byKey[key], groups = g, append(groups, g)
		}
		for row := start; row < starts[i+1] && len(starts) > 2; row++ {
			g.rows = append(g.rows, row)
		}
	}
	return groups
}

// pick returns the given rows of a table that is width values wide, in new memory; nil picks every row.
func pick[T any](values []T, width int, rows []int) []T {
	if rows == nil || len(values) == 0 {
		return slices.Clone(values)
	}
	picked := make([]T, 0, len(rows)*width)
	for _, row := range rows {
		picked = append(picked, values[row*width:][:width]...)
	}
	return picked
}

// ToCounts multiplies by scale, and removes the error that the file's few digits left in whole counts.
func ToCounts(values []float32, scale float64) {
	for i, value := range values {
		count := float64(value) * scale
		if whole := math.RoundToEven(count); math.Abs(count-whole) <= 0.02 {
			count = whole + 0 // Adding zero turns -0 into 0.
		}
		values[i] = float32(count)
	}
}
