package main

import (
	"slices"
	"testing"

	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/seq"
	"myobench/internal/testing/testenv"
)

// mostlyRest returns a set in which every session but each person's first is one stream: 1.4 s of one of three gestures
// in turn, after nine times as much rest. Both come from the middle of that session's trials.
func mostlyRest(set *datasets.Dataset) *datasets.Dataset {
	const pieceFrames, lag = 280, 300
	rest, next := slices.Index(set.Classes, "rest"), *set
	next.Recordings = nil
	for _, person := range seq.GroupBy(set.Recordings, func(r datasets.Recording) string { return r.Subject }) {
		sessions := seq.GroupBy(person, func(r datasets.Recording) string { return r.Session })
		next.Recordings = append(next.Recordings, sessions[0]...)
		for _, session := range sessions[1:] {
			pieces := map[int][][]float32{}
			for _, r := range session {
				for _, t := range r.Trials {
					for at := t.Start + lag; at+pieceFrames <= t.End-lag/3; at += pieceFrames {
						pieces[t.Class] = append(pieces[t.Class], r.Samples[at*set.Channels:][:pieceFrames*set.Channels])
					}
				}
			}
			stream, taken := datasets.Recording{Subject: session[0].Subject, Session: session[0].Session}, map[int]int{}
			for i := range 120 {
				class := rest
				if i%10 == 9 {
					class = (rest + 1 + i/10%3) % len(set.Classes)
				}
				stream.Samples = append(stream.Samples, pieces[class][taken[class]%len(pieces[class])]...)
				trial := datasets.Trial{Start: i * pieceFrames, End: (i + 1) * pieceFrames, Class: class}
				stream.Trials = append(stream.Trials, trial)
				taken[class]++
			}
			next.Recordings = append(next.Recordings, stream)
		}
	}
	return &next
}

func TestLiveKeepsRestInAStreamThatIsNineTenthsRest(t *testing.T) {
	set, err := datasets.Load(t.Context(), testenv.Data(t, "myo-readings.zip"), datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	config := experiments.Config{
		Protocol: "session", Window: "200ms", Stride: "200ms", Features: "logmav+msr+mav+logcov",
		Model: "rda:priors=equal", Adapt: "track:rest=anchor",
	}
	found, err := experiments.Run(t.Context(), mostlyRest(set), config, experiments.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := found.Results[0]
	worst := slices.Min(seq.Map(r.PerSubject, func(s experiments.SubjectScore) float64 { return s.Accuracy }))
	t.Logf("%s: %.1f%% of the windows, and %.1f%% for the worst person", r.Adapt, 100*r.Accuracy, 100*worst)
	if r.Accuracy < 0.885 || worst < 0.45 {
		t.Errorf("%s: accuracy %.3f, and %.3f for the worst person", r.Adapt, r.Accuracy, worst)
	}
}
