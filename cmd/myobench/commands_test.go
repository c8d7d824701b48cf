package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
)

// briefly spells a command on one person's brief gestures, with few copies of each to keep it quick.
func briefly(command, flags string) []string {
	return strings.Fields(command + " commands --data synthetic-brief --subjects 1 --detect burst:examples=200 " + flags)
}

func TestRunCommandsScoresTrialsAndDrawsWhyItErred(t *testing.T) {
	t.Chdir(t.TempDir())
	results := resultsOf(t, briefly("run", "--protocol session --out run --predictions p.csv --timing --score-training")...)
	r := results.Results[0]
	if e := r.Events; r.Unit != "trial" || r.Tested != 25 || e.Right+e.Wrong+e.Missed+e.Extra != 25 || r.Accuracy < 0.8 || e.False > 0 || e.DelayMS != 950 {
		t.Errorf("accuracy %v by %s: %+v", r.Accuracy, r.Unit, e)
	}
	if slices.Contains(r.Classes, "rest") || r.Events.EPN.Recognition != r.Accuracy || r.Timing.Decisions < 20 || r.Training.Accuracy < 0.95 {
		t.Errorf("classes %v, EPN %+v, timing %+v, training %+v", r.Classes, r.Events.EPN, r.Timing, r.Training)
	}
	checkPredictions(t, "p.csv", results)
	for file, want := range map[string]string{
		"plots/timeline.svg": "right command", "plots/delay-session.svg": "onset", "results.csv": "false_per_minute", "report.html": "gesture trials",
	} {
		if !strings.Contains(contentOf(t, "run", file), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
}

func TestWaitsOfCommandsAreSweptInShards(t *testing.T) {
	t.Chdir(t.TempDir())
	const flags = "--protocol repetition --sessions first --folds 2 --window 400ms,800ms --no-report "
	whole := resultsOf(t, briefly("sweep", flags)...)
	succeed(t, briefly("sweep", flags+"--shard 1/2 --out a")...)
	succeed(t, briefly("sweep", flags+"--shard 2/2 --out b")...)
	for i, merged := range resultsOf(t, strings.Fields("merge a b --out m --no-report")...).Results {
		if r := whole.Results[i]; r.Events.DelayMS != r.WindowMS || r.Tested != 25 || fmt.Sprint(r.Confusion) != fmt.Sprint(merged.Confusion) {
			t.Errorf("%+v, and merged %+v", r, merged)
		}
	}
}

func TestAPluginCanGiveCommands(t *testing.T) {
	results := resultsOf(t, append(briefly("sweep", "--protocol session --model knn:k=1,mine --window 900ms --no-report"), "--plugin", enterWithPlugin(t))...)
	if ours, theirs := results.Results[0], results.Results[1]; fmt.Sprint(ours.Confusion) != fmt.Sprint(theirs.Confusion) {
		t.Errorf("ours gives %v, and the plugin %v", ours.Confusion, theirs.Confusion)
	}
}

func TestSettingsThatCommandsCannotUse(t *testing.T) {
	for flags, advice := range map[string]string{
		"--protocol random": "whole trials", "--score trial": "scores the gestures itself", "--filter minmax": "causal",
		"--detect none,burst": "apart", "--protocol session --calibrate 1": "--adapt track", "--window 50ms": "the wait",
	} {
		refuse(t, advice, briefly("sweep", "--no-report "+flags)...)
	}
}

// joinedCommands trains on a subject's first session, and runs predict on the trials of the others, shuffled and joined into one
// file without labels. It returns how many gesture trials got exactly their command.
func joinedCommands(t *testing.T, set *datasets.Dataset, subject, rest string, train []string) (right int) {
	t.Helper()
	model, file := filepath.Join(t.TempDir(), "model.json"), filepath.Join(t.TempDir(), "stream.csv")
	succeed(t, append(train, "--sessions", "first", "--out", model)...)
	type trial struct {
		samples []float32
		class   string
	}
	var trials []trial
	own := slices.DeleteFunc(slices.Clone(set.Recordings), func(r datasets.Recording) bool { return r.Subject != subject })
	for _, r := range own {
		for _, tested := range r.Trials {
			if r.Session != own[0].Session {
				trials = append(trials, trial{r.Samples[8*tested.Start : 8*tested.End], set.Classes[tested.Class]})
			}
		}
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(trials), func(i, j int) { trials[i], trials[j] = trials[j], trials[i] })
	var text strings.Builder
	for _, tested := range trials {
		for frame := range slices.Chunk(tested.samples, 8) {
			text.WriteString(strings.ReplaceAll(strings.Trim(fmt.Sprint(frame), "[]"), " ", ",") + "\n")
		}
	}
	put(t, file, text.String())
	lines, _ := predictions(t, "--model", model, "--data", file, "--rate", "200")
	end := 0.0
	for _, tested := range trials {
		var got []string
		for end += 5 * float64(len(tested.samples)/8); len(lines) > 0 && *lines[0].OnsetMS < end; lines = lines[1:] {
			if got = append(got, *lines[0].Decision); lines[0].TimeMS != *lines[0].OnsetMS+950 {
				t.Errorf("decided at %v, with the onset at %v", lines[0].TimeMS, *lines[0].OnsetMS)
			}
		}
		if tested.class != rest && slices.Equal(got, []string{tested.class}) {
			right++
		}
	}
	return right
}

func TestPredictGivesTheCommandsOfRunOnAShuffledStream(t *testing.T) {
	want := resultsOf(t, briefly("run", "--protocol session --no-report")...).Results[0].Events.Right
	if got := joinedCommands(t, datasets.Synthetic(datasets.SyntheticOptions{Brief: true, Subjects: 1}), "01", "rest", briefly("train", "")); got != want {
		t.Errorf("%d right in the stream, and %d in run", got, want)
	}
}

func TestLiveCommandsFromTheSimulator(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	succeed(t, "train", "commands", "--data", "synthetic-brief", "--sessions", "first", "--out", model)
	lines, _ := predictions(t, "--model", model, "--device", "sim", "--speed", "1000", "--duration", "30s")
	if expectMostlyRight(t, lines, 5); len(lines) != 10 {
		t.Errorf("%d commands for ten gestures", len(lines))
	}
	// The gesture begins in one recording, and is decided in the next.
	folder, samples := t.TempDir(), datasets.Synthetic(datasets.SyntheticOptions{Brief: true, Subjects: 1}).Recordings[0]
	cut := samples.Activity[0].Start + 40
	for name, part := range map[string][]float32{"a.csv": samples.Samples[:8*cut], "b.csv": samples.Samples[8*cut : 8*(cut+300)]} {
		text := "subject,session,emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8\n"
		for frame := range slices.Chunk(part, 8) {
			text += "ana,1," + strings.ReplaceAll(strings.Trim(fmt.Sprint(frame), "[]"), " ", ",") + "\n"
		}
		put(t, filepath.Join(folder, name), text)
	}
	if lines, _ = predictions(t, "--model", model, "--data", folder, "--rate", "200"); len(lines) != 1 || lines[0].Recording != "a.csv" || lines[0].TimeMS <= 5*float64(cut) {
		t.Errorf("got %+v", lines)
	}
	if got := succeed(t, "predict", "--model", model, "--data", filepath.Join(folder, "a.csv"), "--rate", "200"); got.stdout != "" || !strings.Contains(got.stderr, "No command") {
		t.Errorf("an unfinished gesture gives %v", got)
	}
}
