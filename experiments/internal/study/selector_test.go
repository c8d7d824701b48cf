package study

import (
	"fmt"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/internal/usage"
)

// threeDays has one subject, a recording a day, and in each two trials of a and of b: the first low, the second high.
func threeDays() *datasets.Dataset {
	data := drawn("aabb.aabb")
	first := data.Recordings[0]
	data.Recordings = nil
	for day, session := range []string{"mon", "tue", "wed 10:30"} {
		r := first
		r.Session, r.Factors, r.Trials = session, datasets.Factors{}.With("day", fmt.Sprint(day+1)), nil
		for k, trial := range first.Trials {
			trial.Factors = r.Factors.With("posture", []string{"low", "high"}[k/2])
			r.Trials = append(r.Trials, trial)
		}
		data.Recordings = append(data.Recordings, r)
	}
	return data
}

func selected(text string) (*Study, error) {
	where, err := ParseSelector("where", text)
	if err != nil {
		return nil, err
	}
	return New(threeDays(), Selection{Where: where, Classes: "a"}, Cutting{}, 0)
}

func TestSelectorsPickTrialsByAnyFactor(t *testing.T) {
	for text, want := range map[string]string{
		"day=2":                    "1 tue#3 tue#4 map[day:[2] posture:[high low]]",
		"day=1+3:posture=high":     "2 mon#2 wed 10:30#6 map[day:[1 3] posture:[high]]",
		" day = 2-9 :repetition=4": "1 tue#4 map[day:[2] posture:[high]]",
		"session=wed 10:30":        "1 wed 10:30#5 wed 10:30#6 map[day:[3] posture:[high low]]",
		"session=m*:subject=s":     "1 mon#1 mon#2 map[day:[1] posture:[high low]]",
	} {
		s, err := selected(text)
		if err != nil {
			t.Fatal(text, err)
		}
		got := fmt.Sprint(len(s.Recordings))
		for _, trial := range s.Trials {
			got += fmt.Sprintf(" %s#%d", s.Recordings[trial.Recording].Session, trial.Number)
		}
		if got += fmt.Sprint(" ", s.Factors()); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestASelectorThatFindsNothingNamesTheChoices(t *testing.T) {
	for text, want := range map[string]string{
		"dya=2": "subject, session, repetition, day, posture", "day=4": "1, 2, 3", "day=1,2": "join with +",
		"day=1:repetition=6": "all of its conditions", "day": "FACTOR=LEVELS", "day=": "FACTOR=LEVELS",
	} {
		if _, err := selected(text); !usage.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q in %v", text, want, err)
		}
	}
}
