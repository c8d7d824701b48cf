package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestAStudysTablesSayWhichDataEachCellUsed(t *testing.T) {
	dir := t.TempDir()
	flags := "--where repetition=1-5 --train-on session=1 --test-on repetition=4,repetition=5 --by session " +
		"--channels 1-2,3-4 --out " + dir
	printed := strings.Join(strings.Fields(succeed(t, small("sweep", strings.Fields(flags)...)...).stdout), " ")
	for text, wants := range map[string][]string{
		printed: {"synthetic where repetition=1-5", "trained on session=1", "chosen on the test",
			"only with those that have the same test"},
		contentOf(t, dir, "results.csv"): {
			"synthetic,where,channels,train_on,test_on,", ",repetition=1-5,3+4,session=1,repetition=5,",
			"repetition 5; session 2", "chosen_on_test",
		},
		contentOf(t, dir, "tables", "by.csv"): {"test_on,factor,level,subject,tested,accuracy",
			"repetition=5,session,2,,"},
		contentOf(t, dir, "tables", "by-session.md"): {"where repetition=1-5",
			"trained on session=1; tested on repetition=4"},
	} {
		for _, want := range wants {
			if !strings.Contains(text, want) {
				t.Errorf("want %q in\n%s", want, text)
			}
		}
	}
}

func TestAStudyIsRepeatedFromItsManifestConfigOrCommand(t *testing.T) {
	for flags, protocol := range map[string]string{
		"--train-on session=1 --calibrate 0,1":       "session",
		"--train-on session=1 --protocol repetition": "repetition",
		"--train-on subject=1 --test-on subject=2":   "subject",
	} {
		dir := t.TempDir()
		first := resultsOf(t, small("sweep", append(strings.Fields(flags), "--out", dir)...)...)
		for _, args := range [][]string{
			{"sweep", filepath.Join(dir, "manifest.json")}, {"sweep", filepath.Join(dir, "config.yaml")},
			splitWords(t, first.Command)[1:],
		} {
			again := resultsOf(t, append(args, "--no-report")...).Results
			if len(again) != len(first.Results) || again[0].Cell != first.Results[0].Cell ||
				again[0].Protocol != protocol {
				t.Errorf("%v gives %v, and %s gave %v", args, again[0].Cell, flags, first.Results[0].Cell)
			}
		}
	}
}

func TestAPluginServesAStudy(t *testing.T) {
	plugin := enterWithPlugin(t)
	flags := "--protocol matrix:by=session --channels 1-3 --disturb none,turn --model mine,knn:k=1"
	cells := resultsOf(t, small("sweep", append(strings.Fields(flags), "--plugin", plugin)...)...).Results
	if len(cells) != 4 || cells[0].Accuracy != cells[2].Accuracy || cells[1].Accuracy != cells[3].Accuracy {
		t.Errorf("the plugin's cells differ from those of knn: %v", cells)
	}
}
