package export

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"myobench/datasets/internal/channellist"
	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/timing"
	"myobench/internal/seq"
)

// sheetsOf lays out recordings for one file, with the optional columns that any of them needs.
func sheetsOf(all []*recording.Recording, signal Signal, identify bool) []table.Sheet {
	var wanted [columns.RoleCount]bool
	var extras []string
	sessions := map[[2]string]bool{}
	for _, r := range all {
		for role, needed := range neededRoles(r) {
			wanted[role] = wanted[role] || needed
		}
		for _, extra := range r.Original.Extras {
			if !slices.Contains(extras, extra.Name) {
				extras = append(extras, extra.Name)
			}
		}
		session := [2]string{r.Subject, r.Session}
		wanted[columns.Recording], sessions[session] = wanted[columns.Recording] || sessions[session], true
	}
	if identify || len(all) > 1 {
		wanted[columns.Subject], wanted[columns.Session] = true, true
	}
	factors, channels := factorNames(all), channellist.Format(signal.Channels)
	classes, numeric, rate := recording.FormatClasses(signal.Classes), numericExtras(all), exactRate(all, signal.Rate)
	active := slices.ContainsFunc(all, func(r *recording.Recording) bool { return len(r.Activity) > 0 })
	var sheets []table.Sheet
	for n, r := range all {
		sheet := table.Sheet{Rows: r.Frames(), Columns: numberColumns(r, signal.Rate)}
		for role := columns.Label; role < columns.RoleCount; role++ {
			if role == columns.Raw {
				sheet.Columns = append(sheet.Columns, extraColumns(r, extras, numeric)...)
			}
			if wanted[role] {
				verbatim := role <= columns.Session || role == columns.Pose
				sheet.Columns = append(sheet.Columns, table.Column{Name: role.Name(), Text: roleText(r, role, n+1), Verbatim: verbatim})
			}
		}
		if active {
			sheet.Columns = append(sheet.Columns, activeColumn(r))
		}
		sheet.Columns = slices.Concat(sheet.Columns, factorColumns(r, factors),
			listColumn(columns.ChannelList.Name(), channels), listColumn(columns.ClassList, classes),
			listColumn(columns.ExactRate, rate))
		sheets = append(sheets, sheet)
	}
	return sheets
}

// neededRoles tells which columns a recording had, or would lose something without.
func neededRoles(r *recording.Recording) [columns.RoleCount]bool {
	needed := r.Original.Present
	needed[columns.Label] = true
	needed[columns.ChannelList] = false // That is the set's, and not the recording's.
	needed[columns.Subject], needed[columns.Session] = r.Original.Identified, r.Original.Identified
	needed[columns.Gap] = needed[columns.Gap] || len(r.Gaps) > 0
	needed[columns.Synthetic] = needed[columns.Synthetic] || r.Synthetic
	needed[columns.Repetition] = needed[columns.Repetition] || slices.ContainsFunc(r.Trials, func(t recording.Trial) bool { return t.Repetition > 0 })
	for i := 1; i < len(r.Trials); i++ {
		if r.Trials[i].Start == r.Trials[i-1].End && r.Trials[i].Label == r.Trials[i-1].Label {
			needed[columns.Trial] = true
		}
	}
	return needed
}

func numberColumns(r *recording.Recording, rate float64) []table.Column {
	list := []table.Column{{Name: columns.Time.Name(), Number: func(frame int) float64 { return timeOf(r, frame, rate) }}}
	for c := range r.Channels {
		list = append(list, table.Column{Name: channellist.Name(c), Narrow: true, Number: func(frame int) float64 {
			if r.Original.Signal != nil {
				return r.Original.Signal[frame*r.Channels+c]
			}
			return float64(r.Samples[frame*r.Channels+c])
		}})
	}
	return list
}

// timeOf is the sample clock in milliseconds, which jumps where the source's clock did.
func timeOf(r *recording.Recording, frame int, rate float64) float64 {
	if r.Original.Times != nil {
		return r.Original.Times[frame]
	}
	start := 0.0
	if passed := sort.SearchInts(r.Clock.Gaps, frame+1); passed > 0 {
		start, frame = r.Clock.Starts[passed]-r.Clock.Starts[0], frame-r.Clock.Gaps[passed-1]
	}
	return math.Round((start+float64(frame)*1000/rate)*1000) / 1000
}

// exactRate spells the rate if reading the clock would give another, as it gives 200 for 198. Otherwise it returns "".
func exactRate(all []*recording.Recording, rate float64) string {
	longest := slices.MaxFunc(all, func(a, b *recording.Recording) int { return a.Frames() - b.Frames() })
	times := seq.Map(seq.Indexes(longest.Frames()), func(frame int) float64 { return timeOf(longest, frame, rate) })
	clock, err := timing.Analyse(timing.Stream{Times: times, Unit: 1})
	if err != nil || clock.Rate == 0 || clock.Rate == rate {
		return ""
	}
	return strconv.FormatFloat(rate, 'f', -1, 64)
}

// listColumn has a text in its first row only. There is none if that is "".
func listColumn(name, list string) []table.Column {
	if list == "" {
		return nil
	}
	return []table.Column{{Name: name, Text: table.Runs{{Value: list}, {Row: 1}}, Verbatim: true}}
}

// activeColumn is 1 where the muscle is marked as active, and otherwise 0. Of two marks that touch, the second is 2.
func activeColumn(r *recording.Recording) table.Column {
	var text table.Runs
	text.Set(0, "0")
	for _, span := range r.Activity {
		if text.At(span[0]-1) == "1" {
			text.Set(span[0], "2")
		} else {
			text.Set(span[0], "1")
		}
		text.Set(span[1], "0")
	}
	return table.Column{Name: columns.Active, Text: text}
}

// partsTrials reports whether the file's own column of trials changes wherever one trial follows another of its label.
func partsTrials(r *recording.Recording) bool {
	own := r.Original.Roles[columns.Trial]
	for i := 1; i < len(r.Trials); i++ {
		before, trial := r.Trials[i-1], r.Trials[i]
		if trial.Start == before.End && trial.Label == before.Label && own.At(trial.Start) == own.At(trial.Start-1) &&
			r.FactorsAt(trial.Start) == r.FactorsAt(before.Start) {
			return false
		}
	}
	return true
}

// roleText fills one column for the recording that is the given number in its file.
func roleText(r *recording.Recording, role columns.Role, number int) table.Runs {
	var text table.Runs
	switch {
	case role == columns.Subject:
		text.Set(0, r.Subject)
	case role == columns.Session:
		text.Set(0, r.Session)
	case role == columns.Gap:
		text.Set(0, "0")
		if table.IsTrue(r.Original.Roles[role].At(0)) {
			text.Set(0, "1")
			text.Set(1, "0")
		}
		for _, gap := range r.Gaps {
			text.Set(gap, "1")
			text.Set(gap+1, "0")
		}
	case role != columns.Label && r.Original.Present[role] && (role != columns.Trial || partsTrials(r)):
		return r.Original.Roles[role]
	case role == columns.Label, role == columns.Trial, role == columns.Repetition:
		for i, trial := range r.Trials {
			switch {
			case role == columns.Label:
				text.Set(trial.Start, trial.Label)
			case role == columns.Trial:
				text.Set(trial.Start, strconv.Itoa(i+1))
			case trial.Repetition > 0:
				text.Set(trial.Start, strconv.Itoa(trial.Repetition))
			}
			text.Set(trial.End, "")
		}
	case role == columns.Recording:
		text.Set(0, strconv.Itoa(number))
	case role == columns.Synthetic && r.Synthetic:
		text.Set(0, "1")
	}
	return text
}
