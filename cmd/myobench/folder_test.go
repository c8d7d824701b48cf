package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/experiments"
)

// strangersFolder has synthetic recordings of two people on two days, which only their names tell.
func strangersFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for i, name := range []string{"user_1_day_1", "user_1_day_2", "user_2_day_1", "user_2_day_2"} {
		text := "emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8,label\n"
		random := rand.New(rand.NewPCG(uint64(i), 0))
		for row := range 800 {
			for channel := range 8 {
				text += fmt.Sprint(int(random.NormFloat64()*float64(3+channel*(row/200%2))), ",")
			}
			text += []string{"rest\n", "fist\n"}[row/200%2]
		}
		if err := os.WriteFile(filepath.Join(dir, name+".csv"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestEveryCommandSaysWhatItInferred(t *testing.T) {
	dir, model := strangersFolder(t), filepath.Join(t.TempDir(), "model.json")
	for _, args := range [][]string{
		{"inspect", dir}, {"run", "--data", dir, "--no-report"}, {"train", "--data", dir, "--out", model},
		{"predict", "--data", dir, "--model", model}, {"convert", dir, filepath.Join(t.TempDir(), "all.csv")},
	} {
		if said := succeed(t, args...).stderr; strings.Count(said, "as 'user_{subject}_day_{session}.csv': 2 subjects, 4 sessions") != 1 {
			t.Errorf("%s said %q", args[0], said)
		}
	}
}

func TestInspectSavesHowItRead(t *testing.T) {
	dir := strangersFolder(t)
	succeed(t, "inspect", dir, "--rate", "500", "--save")
	for _, want := range []string{`"pattern":"user_{subject}_day_{session}.csv"`, `"rate_hz":500`} {
		if got := succeed(t, "inspect", dir, "--json").stdout; !strings.Contains(got, want) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
}

func TestAFlagGivenTwiceIsNamed(t *testing.T) {
	if said := succeed(t, "inspect", "synthetic", "--rate", "100", "--strict", "--rate=200", "--strict").stderr; said != "warning: --rate is given more than once (100, 200), and only the last counts\n" {
		t.Errorf("it said %q", said)
	}
}

func TestAnOutputDoesNotReplaceALabelFile(t *testing.T) {
	labels := writeFile(t, "ann_high_labels.txt", "fist\n")
	for _, pattern := range []string{"{subject}_{arm-angle}_labels.txt", "{subject}[_{größe}]_labels.txt | !x*"} {
		refuse(t, "a file that --labels-from names", "features", "--data", "synthetic", "--labels-from", pattern, "--out", labels)
	}
}

func TestConvertWritesWhatWhereSelects(t *testing.T) {
	dir := strangersFolder(t)
	for _, source := range []string{dir, "synthetic"} {
		for _, where := range []string{"session=2", "subject=1:repetition=2", "repetition=1+3"} {
			want, err := experiments.Select(loadRecorded(t, source), where)
			if err != nil {
				t.Fatal(err)
			}
			out := filepath.Join(t.TempDir(), "part.parquet")
			succeed(t, "convert", source, out, "--where", where)
			same := func(a, b datasets.Recording) bool {
				return a.Subject == b.Subject && a.Session == b.Session && slices.Equal(a.Samples, b.Samples) &&
					slices.Equal(a.Gaps, b.Gaps) && slices.Equal(a.Trials, b.Trials)
			}
			if !slices.EqualFunc(loadRecorded(t, out).Recordings, want.Recordings, same) {
				t.Errorf("%s where %s differs from the selection", source, where)
			}
		}
	}
	refuse(t, "unknown factor", "convert", dir, filepath.Join(t.TempDir(), "part.csv"), "--where", "posture=low")
}
