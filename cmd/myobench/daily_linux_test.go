package main

import (
	"path/filepath"
	"testing"
)

func TestThePageShowsWhenItIsAwake(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	succeed(t, "train", "commands", "--data", "synthetic-brief", "--subjects", "1", "--wake", "fist", "--out", model)
	w := startOnPage(t, new(transcript), "predict", "--model", model, "--device", "sim")
	w.Await(`text("decided") === "Awake" && document.querySelector("#decision.awake") !== null`)
	w.Await(`text("status") === "Command" && document.querySelector("#decision.awake") === null`)
	w.Expect(`text("commands").includes("fist")`, "false")
}

func TestTypingIsNoOrderDuringActivityOnThePage(t *testing.T) {
	out := t.TempDir()
	w := startOnPage(t, new(transcript), "record", "--device", "sim", "--speed", "4", "--subject", "ana", "--out", out,
		"--gestures", "rest,fist", "--reps", "2", "--rest", "1s", "--countdown", "1s", "--activity", "24s")
	w.Await(`text("verdict").includes("look good")`)
	w.key(" ")
	w.Await(`text("name") === "activity" && text("lead").startsWith("Carry on")`)
	w.key(" ")
	w.Await(`text("method").includes("Of the ordinary activity")`)
	w.expectCleanEnd()
	if trials := loadRecorded(t, out).Recordings[0].Trials; len(trials) != 6 {
		t.Errorf("trials %v\n%s", trials, w.log)
	}
}
