package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"myobench/cmd/myobench/internal/settings"
	"myobench/experiments"
)

func TestYAMLListsKeepTheirItemsWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	plan := writeFile(t, "plan.yaml", "gestures: [rest, 'thumb, up', '\"ok\" sign']\nreps: 2\nhold: 500ms\nrest: 0s\ncountdown: 0s\n")
	succeed(t, "record", plan, "--device", "sim", "--speed", "500", "--subject", "Lee, A")
	succeed(t, "run", "--data", "data", "--model", "lda", "--no-report", "--out", "a,1")
	succeed(t, "run", "--data", "data", "--model", "bayes", "--no-report", "--out", "b")
	config := writeFile(t, "c.yaml", "data: data\nreuse: ['a,1', b]\nmodel: ['lda,bayes']\nno-report: true\n")
	if got := succeed(t, "sweep", config); !strings.Contains(got.stderr, "reusing 2 of 2") {
		t.Errorf("got %v", got)
	}
	config = writeFile(t, "c.yaml", "data: data\nno-report: true\nsubjects: ['Lee, A']\nclasses: [rest, 'thumb, up', '\"ok\" sign']\n")
	if classes := resultsOf(t, "run", config).Results[0].Classes; len(classes) != 3 || !slices.Contains(classes, "thumb, up") || !slices.Contains(classes, `"ok" sign`) {
		t.Errorf("the classes are %q", classes)
	}
}

func TestConfigsTakeYesAndAHomeFolder(t *testing.T) {
	enterStudy(t)
	home, _ := os.Getwd()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	t.Chdir(t.TempDir())
	got := resultsOf(t, "run", writeFile(t, "c.yaml", "data: ~/d\nno-report: Yes\nscore-training: on\ntiming: no\n"), "--out=~/r").Results[0]
	if got.Training == nil || got.Timing != nil || contentOf(t, home, "r", "results.json") == "" {
		t.Errorf("got %+v", got)
	}
	if classes := resultsOf(t, small("run", writeFile(t, "c.yaml", "unmarked: yes"))...).Results[0].Classes; !slices.Contains(classes, "unmarked") {
		t.Errorf("the classes are %q", classes)
	}
	refuse(t, "c.yaml: unmarked", small("run", writeFile(t, "c.yaml", "unmarked: perhaps"))...)
}

func TestAGoProgramReadsConfigsAsTheCommandDoes(t *testing.T) {
	var everyKey strings.Builder
	newSweepCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		values := map[string]string{"bool": "yes", "int": "3", "uint64": "18446744073709551615", "float64": "0.5", "share": "30%", "string": "[010, ~/x]", "duration": "1s"}
		if flag.Name != "plugin" {
			fmt.Fprintf(&everyKey, "%s: %s\n", flag.Name, cmp.Or(values[flag.Value.Type()], "x"))
		}
	})
	for _, source := range []string{"recommended", "window-sweep", "testdata/run-v1/manifest.json", "testdata/run-v1/config.yaml", writeFile(t, "all.yaml", everyKey.String())} {
		var e experiment
		cmd := &cobra.Command{}
		e.addFlags(cmd)
		got, err := experiments.ReadConfig(source)
		if err = errors.Join(err, settings.Apply(cmd.Flags(), source)); err != nil || got.WithDefaults() != e.config.WithDefaults() {
			t.Errorf("%s: %v\n got %+v\nwant %+v", source, err, got, e.config)
		}
	}
	for _, bad := range []string{"nowhere.yaml", writeFile(t, "c.yaml", "windw: 1s"), writeFile(t, "c.yaml", "folds: many"), writeFile(t, "c.yaml", "plugin: a=b")} {
		if _, err := experiments.ReadConfig(bad); !experiments.IsUsageError(err) {
			t.Errorf("%s: %v", bad, err)
		}
	}
	if experiments.IsUsageError(os.ErrClosed) || experiments.IsUsageError(nil) {
		t.Error("a failure is not a usage error")
	}
}
