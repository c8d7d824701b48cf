package layout

import (
	"cmp"
	"context"
	"regexp"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/input"
)

const uniBoRate = 500

// Of the set's labels, only that of rest is known by name.
var uniBoClasses = []string{"", rest, "2", "3", "4", "5", "6"}

// uniBo is the UniBo-INAIL set: four envelopes in a file for each person, day and arm posture.
// The electrodes stayed on through a day.
var uniBo = &Layout{
	Name: "unibo-inail", Public: true, Rate: uniBoRate, RestClass: rest, Classes: uniBoClasses, Read: readUniBo,
	File:  regexp.MustCompile(`(?i)/user_(\d+)_day_(\d+)_posture_(\d+)\.mat(\.gz)?$`),
	Holds: holdsVariable("relabel", 4),
	Place: func(in *input.Input, groups []string) {
		in.Named = input.Origin{Subject: groups[1], Session: groups[2]}
		nameFactor(in, "day", groups[2])
		nameFactor(in, "posture", groups[3])
	},
}

func readUniBo(ctx context.Context, in *input.Input) error {
	label := &in.Settings.Columns.Roles[columns.Label]
	if in.LabelsFrom == nil {
		*label = cmp.Or(*label, "relabel")
	}
	err := in.ReadTable(ctx, nil, func(f *input.Sheet) {
		f.Rate = uniBoRate
		if *label == "relabel" || *label == "label" {
			f.Classes = uniBoClasses
		}
	})
	for _, r := range in.Recordings {
		r.Envelope = true
		done := map[string]int{}
		for i, trial := range r.Trials {
			if trial.Label != rest {
				done[trial.Label]++
				r.Trials[i].Repetition = cmp.Or(trial.Repetition, done[trial.Label])
			}
		}
		numberRests(r.Trials)
	}
	return err
}
