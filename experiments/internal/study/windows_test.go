package study

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"myobench/datasets"
	"myobench/internal/usage"
)

// drawn makes a 1 kHz recording from a picture: a letter is a frame of that class, a dot is unmarked, a bar is a gap.
func drawn(picture string) *datasets.Dataset {
	r := datasets.Recording{Subject: "s", Session: "1"}
	previous := '.'
	for _, mark := range picture {
		frame := len(r.Samples)
		if mark == '|' {
			r.Gaps = append(r.Gaps, frame)
			continue
		}
		if mark != '.' && mark != previous {
			r.Trials = append(r.Trials, datasets.Trial{Start: frame, Class: strings.IndexRune("abr", mark)})
		}
		if mark != '.' {
			r.Trials[len(r.Trials)-1].End = frame + 1
		}
		r.Samples, previous = append(r.Samples, 0), mark
	}
	return &datasets.Dataset{Rate: 1000, Channels: 1, Classes: []string{"a", "b", "rest"}, Recordings: []datasets.Recording{r}}
}

func describe(s *Study, windows []Window) string {
	var parts []string
	for _, w := range windows {
		parts = append(parts, fmt.Sprintf("%c%d-%d", s.Classes[s.ClassOf(w)][0], w.Start, w.End))
	}
	return strings.Join(parts, " ")
}

func mustStudy(t *testing.T, data *datasets.Dataset, selection Selection, cut string, cutting Cutting) *Study {
	t.Helper()
	cutting.Cut, _, _ = Cuts.Parse(cut)
	s, err := New(data, selection, cutting, 0)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

const ms = time.Millisecond

func TestCuts(t *testing.T) {
	for _, c := range []struct {
		picture, cut   string
		cutting        Cutting
		selection      Selection
		length, stride int
		want           string
	}{
		{".aaaaa..bbbb", "inside", Cutting{}, Selection{}, 3, 2, "a1-4 a3-6 b8-11"},
		{".aaaa|aaa.bb", "inside", Cutting{}, Selection{}, 3, 2, "a1-4 a5-8"},
		{".aaaaa..bbbb", "inside", Cutting{Trim: ms}, Selection{}, 3, 2, "a2-5 b9-12"},
		{".aaaaa..bbbb", "middle", Cutting{}, Selection{}, 3, 2, "a2-5 b8-11"},
		{".aa|aaa.bbbb", "inside", Cutting{}, Selection{}, 0, 0, "a3-6 b7-11"},
		{"aaabbbb.....", "sliding", Cutting{}, Selection{}, 3, 2, "a0-3 b2-5 b4-7"},
		{"aaabbbb.....", "sliding", Cutting{}, Selection{Unmarked: true}, 3, 2, "a0-3 b2-5 b4-7 u6-9 u8-11"},
		{"aaabbbb.....", "sliding", Cutting{Trim: ms}, Selection{}, 3, 2, "b4-7"},
		{"aabbbaa", "sliding", Cutting{}, Selection{}, 7, 1, "a0-7"},
		{"aaaa|bbbb", "sliding", Cutting{}, Selection{}, 3, 3, "a0-3 b4-7"},
		{"rrraaarrrbb", "cue", Cutting{BeforeCue: ms, AfterCue: 3 * ms}, Selection{}, 2, 2, "a2-4 a4-6 b8-10"},
		{"aa.bb.aa.bb", "inside", Cutting{}, Selection{Repetitions: 1}, 2, 2, "a0-2 b3-5"},
	} {
		s := mustStudy(t, drawn(c.picture), c.selection, c.cut, c.cutting)
		if got := describe(s, s.Cutting.Cut.windows(s, c.length, c.stride)); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestRestTemplatesComeFromTheLongestRest(t *testing.T) {
	s := mustStudy(t, drawn("rraaarraaa.rrrrrrr"), Selection{}, "cue", Cutting{Template: 2 * ms})
	if got, want := describe(s, s.templates()), "a2-4 a7-9 r11-13 r13-15"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestUnmarkedIsThinnedToTheMeanOfTheOthers(t *testing.T) {
	s := mustStudy(t, drawn("aabbbb"+strings.Repeat(".", 50)), Selection{Unmarked: true}, "inside", Cutting{})
	thinned := s.thinUnmarked(s.insideTrials(1, 1), s.Seed.Random("test"))
	if got := fmt.Sprint(ClassCounts(thinned, s.ClassOf, 3)); got != "[2 4 3]" {
		t.Errorf("got %s", got)
	}
}

func TestSubjectLists(t *testing.T) {
	subjects := []string{"01", "02", "10", "S7", "ana", "3-4"}
	chosen, _, err := MatchSubjects("subjects", "2-7,ana", subjects)
	if got := fmt.Sprint(chosen); err != nil || got != "map[02:true 3-4:true S7:true ana:true]" {
		t.Errorf("got %v, %v", got, err)
	}
	if _, _, err := MatchSubjects("subjects", "20-30", subjects); !usage.Is(err) {
		t.Errorf("a range that matches no one gave %v", err)
	}
}

func TestNamesWithCommasCanBeChosen(t *testing.T) {
	data := datasets.Synthetic(datasets.SyntheticOptions{Subjects: 1})
	data.Classes[1] = "fist, firm"
	for _, classes := range []string{"rest,fist, firm,open", `rest,"fist, firm",open`} {
		if got := strings.Join(mustStudy(t, data, Selection{Classes: classes}, "inside", Cutting{}).Classes, "|"); got != "rest|fist, firm|open" {
			t.Errorf("%s chose %s", classes, got)
		}
	}
}
