package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/cmd/myobench/internal/settings"
	"myobench/configs"
	"myobench/datasets"
	"myobench/datasets/capture"
	"myobench/internal/text/phrase"
	"myobench/internal/web/gestures"
)

// recordSimulated records one session from the simulator, as fast as it goes.
func recordSimulated(t *testing.T, out string, args ...string) (summary capture.Summary) {
	t.Helper()
	got := succeed(t, slices.Concat([]string{"record", "--device", "sim", "--speed", "1e6", "--subject", "ana", "--out", out, "--json"}, args)...)
	if err := json.Unmarshal([]byte(got.stdout), &summary); err != nil {
		t.Fatal(err, got)
	}
	return summary
}

func loadRecorded(t *testing.T, path string) *datasets.Dataset {
	t.Helper()
	set, err := datasets.Load(t.Context(), path, datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func TestRecordMakesTheNextSessionInEitherFormat(t *testing.T) {
	out := t.TempDir()
	plan := []string{"--gestures", `rest, fist,"thumb, up"`, "--reps", "2", "--poses", "--imu"}
	recordSimulated(t, out, plan...)
	second := recordSimulated(t, out, append(plan, "--format", "parquet")...)
	if second.Path != filepath.Join(out, "ana", "2.parquet") || second.Trials != 6 || !second.Synthetic {
		t.Errorf("%+v", second)
	}
	set := loadRecorded(t, out)
	if !set.Synthetic || set.Rate != 200 || len(set.Recordings) != 2 || !slices.Contains(set.Classes, "thumb, up") || len(set.Warnings) > 0 {
		t.Fatalf("%d recordings at %v Hz of %q; synthetic: %v; %q", len(set.Recordings), set.Rate, set.Classes, set.Synthetic, set.Warnings)
	}
	for _, recording := range set.Recordings {
		fist := slices.IndexFunc(recording.Poses, func(p datasets.Pose) bool { return p.Name == "fist" })
		trial := recording.Trials[slices.IndexFunc(recording.Trials, func(t datasets.Trial) bool { return set.Classes[t.Class] == "fist" })]
		if fist < 0 || recording.Poses[fist].Frame < trial.Start || recording.Poses[fist].Frame >= trial.End || trial.End-trial.Start != 400 {
			t.Errorf("poses %v do not follow trial %v", recording.Poses, trial)
		}
	}
}

func TestRecordStoresFactors(t *testing.T) {
	out := t.TempDir()
	recordSimulated(t, out, "--reps", "1", "--factor", "posture=raised", "--factor", "Day=1:arm=left")
	recordSimulated(t, out, "--reps", "1", "--factor", "posture=low", "--format", "parquet")
	if got := fmt.Sprint(loadRecorded(t, out).Factors()); got != "[{arm [left]} {day [1]} {posture [low raised]}]" {
		t.Error(got)
	}
}

func TestEveryRecordingPlanRuns(t *testing.T) {
	plans := slices.DeleteFunc(configs.Names(), func(name string) bool { return !strings.HasPrefix(name, "record-") })
	if len(plans) == 0 {
		t.Fatal("there are no plans")
	}
	help := succeed(t, "record", "--help").stdout
	for _, name := range plans {
		if summary := recordSimulated(t, t.TempDir(), name, "--reps", "1"); summary.Trials < 5 || !strings.Contains(help, name) {
			t.Errorf("%s has %d trials, or is not in the help", name, summary.Trials)
		}
	}
}

func TestRecordRefusesBeforeLookingForAnArmband(t *testing.T) {
	absent := []string{"record", "--device", filepath.Join(t.TempDir(), "tty"), "--out", t.TempDir()}
	refuse(t, "--subject is missing", absent...)
	absent = append(absent, "--subject", "ana")
	for want, args := range map[string][]string{
		"NAME=LEVEL":                   {"--factor", "raised"},
		"not as the subject":           {"--factor", "session=2"},
		"has no unit":                  {"--hold", "2"},
		"one line of names":            {"--gestures", "a\nb"},
		"drop --raw or --poses":        {"--raw", "--poses"},
		"applies only to --device sim": {"--speed", "2"},
		"at least 0.01":                {"--speed", "-1"},
		"there is no serial port":      nil,
	} {
		refuse(t, want, slices.Concat(absent, args)...)
	}
}

func TestRecordCanBeToldOfRestInAnotherLanguage(t *testing.T) {
	args := []string{"record", "--device", "sim", "--speed", "1e6", "--subject", "ana", "--out", t.TempDir(),
		"--gestures", "Ruhe,Faust", "--reps", "1", "--brief"}
	cues := succeed(t, append(args, "--rest-class", "Ruhe")...).stderr
	if !strings.Contains(cues, "hold Ruhe") || !strings.Contains(cues, "do Faust once") {
		t.Error(cues)
	}
	refuse(t, `--rest-class: unknown gesture "Rue"`, append(args, "--rest-class", "Rue")...)
	t.Setenv("MYOBENCH_REST_CLASS", "0")
	succeed(t, args...)
}

func TestEveryGestureOfThePlansHasADrawingOfItsOwn(t *testing.T) {
	plans := 0
	for _, config := range configs.Names() {
		if !strings.HasPrefix(config, "record-") {
			continue
		}
		values, err := settings.Read(config)
		list, listed := values["gestures"].(string)
		if err != nil || !listed {
			t.Fatalf("%s lists no gestures: %v", config, err)
		}
		plans++
		names := phrase.SplitCommas(list)
		guides, _ := gestures.Guides(names, "", "")
		seen := map[string]bool{}
		for _, guide := range guides[:len(names)] {
			if err := xml.Unmarshal(guide.Picture, new(any)); err != nil || guide.Instruction == "" || seen[string(guide.Picture)] {
				t.Errorf("%s in %s has the instruction %q, and a picture that is a twin or no SVG (%v)", guide.Name, config, guide.Instruction, err)
			}
			seen[string(guide.Picture)] = true
		}
	}
	if plans < 5 {
		t.Errorf("only %d plans were found", plans)
	}
}
