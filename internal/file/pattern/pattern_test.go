package pattern_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"myobench/internal/file/pattern"
)

func asWritten(name string) (string, error) { return name, nil }

func parse(t *testing.T, text string) *pattern.Pattern {
	t.Helper()
	p, err := pattern.Parse(text, asWritten)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestMatch(t *testing.T) {
	const root = "/home/data/"
	for _, c := range []struct{ pattern, path, want string }{
		{"S{subject}/{class}_{rep}.CSV", "s1/wave_in_2.csv.gz", "class:wave_in rep:2 subject:1"},
		{"{class}*.csv", "fist_1.csv", "class:fist"},
		{"{class}*.csv", "кулак.csv", "class:кулак"},
		{"{class}{rep}.csv", "fist_moving.csv", "class:fist rep:_moving"},
		{"{class}{rep}.csv", "105.csv", "class:1 rep:05"},
		{"{class}[_{rep}].csv", "wave_in.csv", "class:wave_in rep:"},
		{"{class}[_{rep}].csv", "wave_in_3.csv", "class:wave_in rep:3"},
		{"{subject}[_|-]t{rep}.csv", "07-t2.csv", "rep:2 subject:07"},
		{"{subject}/{subject}_{class}.csv", "a_b/a_b_fist.csv", "class:fist subject:a_b"},
		{"{subject}/{subject}_{class}.csv", "ann/bob_fist.csv", "no fit"},
		{"{subject}_{class=Fist|wave_in}.csv", "mary_ann_FIST.csv", "class:Fist subject:mary_ann"},
		{"{class=wave_in}.csv", "Wave In.csv", "class:wave_in"},
		{"{session=day{day}/*}/*.csv", "day2/am/x.csv", "day:2 session:day2/am"},
		{"{subject}/[{session}/]{class}.csv", "ann/fist.csv", "class:fist session: subject:ann"},
		{"{subject}/[{session}/]{class}.csv", "ann/am/fist.csv", "class:fist session:am subject:ann"},
		{"{subject}/{class}.csv", "fist.csv", "class:fist subject:data"},
		{"{subject}/{class}.csv | {class}.csv", "fist.csv", "class:fist"},
		{"{subject}/**/{class}.csv", "ann/a/b/fist.csv", "class:fist subject:ann"},
		{"{class}.csv | !*_smooth.csv", "fist_smooth.csv", "no fit"},
		{"!old/", "old/ann/fist.csv", "no fit"},
		{"!old/", "bold/fist.csv", ""},
		{"[{rep}]{class}.csv", "[3]fist.csv", "class:fist rep:3"},
		{"{class}].csv", "fist].csv", "class:fist"},
	} {
		got, path := "no fit", root+c.path
		if fit := parse(t, c.pattern).Among([]string{path}).Match(path, len(root)); fit != nil {
			got = strings.Trim(fmt.Sprint(fit.Values)[3:], "[]")
		}
		if got != c.want {
			t.Errorf("%s on %s: got %q, want %q", c.pattern, c.path, got, c.want)
		}
	}
}

func TestStraySignsAreRefused(t *testing.T) {
	for _, text := range []string{"{class.csv", "class}.csv", "{a/b}.csv", "{class=a|b.csv", "{class=a[b}.csv"} {
		if _, err := pattern.Parse(text, asWritten); err == nil || !strings.Contains(err.Error(), "stray") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

// Where text stands between the wildcards, a regular expression is the reference, lazy and greedy.
func TestWildcardsTakeWhatARegularExpressionDoes(t *testing.T) {
	random, matched := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		text, expression, name := "", "", ""
		for i := range 1 + random.IntN(3) {
			between := []string{"_", "a", "-1", "/"}[random.IntN(4)]
			wild := [][2]string{{"*", "([^/]*)"}, {fmt.Sprintf("{p%d}", i), "([^/]+)"}}[random.IntN(2)]
			text, expression = text+wild[0]+between, expression+wild[1]+between
			for range random.IntN(4) {
				name += []string{"_", "a", "B", "1", "é", "-1"}[random.IntN(6)]
			}
			name += between
		}
		name = "/" + name + "x"
		fit := parse(t, text+"x").Match(name, 0)
		lazy := regexp.MustCompile(`(?Ui)(?:^|/)` + expression + `x$`).FindStringSubmatch(name)
		if (fit == nil) != (lazy == nil) || fit != nil && !slices.Equal(fit.Wild, lazy[1:]) {
			t.Fatalf("%sx on %s: got %v, want %q", text, name, fit, lazy)
		}
		if fit == nil {
			continue
		}
		matched++
		greedy := regexp.MustCompile(`(?i)(?:^|/)` + expression + `x$`).FindStringSubmatch(name)
		if got := fit.Greedy(name).Wild; !slices.Equal(got, greedy[1:]) {
			t.Fatalf("%sx on %s, greedily: got %q, want %q", text, name, got, greedy[1:])
		}
	}
	if matched < 1000 {
		t.Errorf("only %d names fitted", matched)
	}
}

// FuzzPattern checks that a pattern without wildcards matches itself, whatever its characters.
func FuzzPattern(f *testing.F) {
	for _, seed := range []string{"a(b)+.csv", "S{subject}/**/*_{class}.csv", "{", "\xff", "![a|b].csv", "{a=[{b}|*]}"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := pattern.Parse(text, asWritten)
		if err != nil || text == "" || strings.HasSuffix(text, "/") {
			return
		}
		name := "/data/" + text
		if p.Among([]string{name}).Match(name, 0) == nil && !strings.ContainsAny(text, `{*\`) {
			t.Errorf("%q does not match itself", text)
		}
	})
}
