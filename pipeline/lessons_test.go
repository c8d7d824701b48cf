package pipeline

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"myobench/pipeline/internal/track"
)

func TestTheModelsTrackerIsFittedToTheSameLessonsAsTheDetectors(t *testing.T) {
	// Each take holds a burst on one channel and half of one on the next. The second session is turned by three.
	var takes []Take
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 12 {
		take := Take{Samples: make([]float32, 8*600), Cues: []Cue{{Start: 0, End: 600, Class: i % 2}}, Session: i / 8}
		for at := range take.Samples {
			amplitude := 1.0
			if at/8 > 200 && at/8 < 320 {
				amplitude += []float64{30, 15, 4, 0, 0, 0, 0, 0}[(at+2*(i%2)+3*take.Session)%8]
			}
			take.Samples[at] = float32(amplitude * rng.NormFloat64())
		}
		takes = append(takes, take)
	}
	p, err := New(Config{
		Detect: "early:examples=100", Window: 950 * time.Millisecond, Stride: 25 * time.Millisecond,
		Features: "burst", Adapt: "track",
	}, 200, 8)
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := p.PrepareCommands(t.Context(), takes, []string{"a", "b"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	near := func(a, b float64) bool { return max(a-b, b-a) < 1e-4 }
	same := func(a, b track.Class) bool { return slices.EqualFunc(a.Mean, b.Mean, near) }
	if !slices.EqualFunc(prepared.front.Tracker.Classes, prepared.detector.Judge.Tracker.Classes, same) {
		t.Error("the two trackers have different means")
	}
}
