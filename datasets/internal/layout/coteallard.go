package layout

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

var coteAllardClasses = []string{rest, "radial-deviation", "flexion", "ulnar-deviation", "extension", "fist", "open"}

// CoteAllard is the MyoArmbandDataset. It has a binary file for each trial, numbered as the cycles through the classes ran.
var CoteAllard = &Layout{
	Name: "cote-allard", Public: true, Classes: coteAllardClasses, RestClass: rest, Rate: recording.MyoRate, Rings: oneArmband,
	File: regexp.MustCompile(`(?i)(?:(?:/(PreTraining|Evaluation)Dataset)?/([^/]+)/(training\d|test\d))?/classe_(\d{1,6})\.dat$`),
	Place: func(in *input.Input, groups []string) {
		number, _ := strconv.Atoi(groups[4]) // It is a few digits.
		count := len(coteAllardClasses)
		in.Named = input.Origin{Subject: groups[2], Session: groups[3], Class: coteAllardClasses[number%count], Repetition: number/count + 1}
		placeInGroup(in, groups[1])
	},
	Omit: omitCopiedPerson,
	Read: func(_ context.Context, in *input.Input) error {
		content, err := readWhole(in)
		if err != nil {
			return err
		}
		if !table.IsBinary(content[:min(len(content), 512)]) { // Someone's text, under the same name.
			in.Named = input.Origin{}
			return errOtherLayout
		}
		return addBinaryTrial(in, content, func(word uint16) float32 { return float32(int16(word)) })
	},
}

// copiedPerson matches the names under which the published set has one person's recordings. The original sorts first.
var copiedPerson = regexp.MustCompile(`^(evaluation-Female0|pretraining-Female[789])$`)

// omitCopiedPerson leaves out each of those subjects whose every recording is also the first one's.
func omitCopiedPerson(all []*recording.Recording) (kept []*recording.Recording, warnings []string) {
	suspects := seq.Filter(all, func(r *recording.Recording) bool { return copiedPerson.MatchString(r.Subject) })
	people := seq.GroupBy(suspects, func(r *recording.Recording) string { return r.Subject })
	if len(people) < 2 {
		return all, nil
	}
	original := people[0]
	isNew := func(r *recording.Recording) bool {
		isSame := func(other *recording.Recording) bool { return slices.Equal(other.Samples, r.Samples) }
		return !slices.ContainsFunc(original, isSame)
	}
	var copies []string
	for _, person := range people[1:] {
		if !slices.ContainsFunc(person, isNew) {
			copies = append(copies, person[0].Subject)
		}
	}
	if copies == nil {
		return all, nil
	}
	kept = seq.Filter(all, func(r *recording.Recording) bool { return !slices.Contains(copies, r.Subject) })
	return kept, []string{"left out as copies of " + original[0].Subject + ": " + strings.Join(copies, ", ")}
}
