package layout

import (
	"context"
	"regexp"
	"slices"
	"strconv"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
)

const (
	activityClass = "activity"
	// The first openingSeconds of each activity are the session everyday1, and the rest is everyday2. The five
	// openings make two minutes to train on. Both names sort after those of MyoDisCo's days.
	openingSeconds               = 24
	openingSession, laterSession = "everyday1", "everyday2"
	// strangerFolder is the one person who is not in MyoDisCo, whose later people are numbered one lower.
	strangerFolder = 10
)

// DailyActivity is MyoDisCo's people as they type, write, phone and walk, from the repository DiscreteMCI.
// Its people have the names that they have in MyoDisCo, so the two are one set where they lie together.
var DailyActivity = &Layout{
	Name: "daily-activity", People: myoDisCoPeople, Numbered: true, Read: readActivity,
	Rate: recording.MyoRate, Rings: oneArmband,
	File: regexp.MustCompile(`/DiscoDataset/S(\d\d?)/ADL/(type|write|phone|walk|other)_EMG\.csv(\.gz)?$`),
	// Beside the five activities that everybody did lie a calibration, and further ones of single people.
	Companion: regexp.MustCompile(`/DiscoDataset/S\d+/ADL/[^/]+$`),
	Place: func(in *input.Input, groups []string) {
		number, _ := strconv.Atoi(groups[1]) // It is a digit or two.
		subject := "S" + strconv.Itoa(number)
		if number == strangerFolder {
			subject = "extra"
		} else if number > strangerFolder {
			subject = "S" + strconv.Itoa(number-1)
		}
		in.Named = input.Origin{Subject: subject, Session: openingSession, Class: activityClass}
		nameFactor(in, "activity", groups[2])
	},
}

// readActivity cuts a file into its two sessions, unless a pattern has named its session.
func readActivity(ctx context.Context, in *input.Input) error {
	err := in.ReadTable(ctx, nil, func(f *input.Sheet) { f.Rate = recording.MyoRate })
	if err != nil || len(in.Recordings) != 1 {
		return err
	}
	whole := in.Recordings[0]
	whole.Classes = classesBesideMyoDisCo()
	const cut = openingSeconds * recording.MyoRate
	if in.Matched.Session == "" && whole.Frames() > cut {
		in.Recordings = []*recording.Recording{excerpt(whole, 0, cut), excerpt(whole, cut, whole.Frames())}
		in.Recordings[1].Session = laterSession
	}
	return nil
}

// classesBesideMyoDisCo keeps the meanings of MyoDisCo's numbers in a set that has the class activity too.
func classesBesideMyoDisCo() (classes []recording.Class) {
	for number, meaning := range MyoDisCo.Classes {
		classes = append(classes, recording.Class{Name: strconv.Itoa(number), Meaning: meaning, Rest: meaning == rest})
	}
	return append(classes, recording.Class{Name: activityClass, Meaning: activityClass})
}

// excerpt returns the frames from one up to another of a recording without poses, marks or factors that vary.
func excerpt(whole *recording.Recording, from, to int) *recording.Recording {
	const period = 1000.0 / recording.MyoRate
	r := *whole
	r.Samples, r.Trials, r.Gaps = slices.Clone(whole.Samples[from*r.Channels:to*r.Channels]), nil, nil
	for _, trial := range whole.Trials {
		trial.Start, trial.End = max(trial.Start, from)-from, min(trial.End, to)-from
		if trial.Start < trial.End {
			r.Trials = append(r.Trials, trial)
		}
	}
	r.Clock.Gaps, r.Clock.Starts = nil, []float64{0}
	origin := float64(from) * period // on the clock of whole
	for i, gap := range whole.Clock.Gaps {
		time := whole.Clock.Starts[i+1] - whole.Clock.Starts[0]
		if gap <= from {
			origin = time + float64(from-gap)*period
		} else if gap < to {
			r.Clock.Gaps, r.Clock.Starts = append(r.Clock.Gaps, gap-from), append(r.Clock.Starts, time-origin)
		}
	}
	for _, gap := range whole.Gaps {
		if gap > from && gap < to {
			r.Gaps = append(r.Gaps, gap-from)
		}
	}
	r.Original = recording.Original{Identified: true}
	return &r
}
