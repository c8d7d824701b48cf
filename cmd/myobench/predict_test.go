package main

import (
	"encoding/json"
	"fmt"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"myobench/cmd/myobench/internal/predict"
)

type prediction = predict.Prediction

// trainOnSimulated records a session of made-up gestures into a new folder and trains on it.
func trainOnSimulated(t *testing.T, args ...string) (model, data string) {
	t.Helper()
	model, data = filepath.Join(t.TempDir(), "model.json"), t.TempDir()
	recordSimulated(t, data, "--gestures", "rest,thumbs up,拳,point", "--reps", "3")
	succeed(t, slices.Concat([]string{"train", "--data", data, "--out", model}, args)...)
	return model, data
}

func predictions(t *testing.T, args ...string) (lines []prediction, stderr string) {
	t.Helper()
	got := succeed(t, append([]string{"predict", "--json"}, args...)...)
	for text := range strings.Lines(got.stdout) {
		var line prediction
		if err := json.Unmarshal([]byte(text), &line); err != nil {
			t.Fatal(err, text)
		}
		lines = append(lines, line)
	}
	return lines, got.stderr
}

func expectMostlyRight(t *testing.T, lines []prediction, classes int) {
	t.Helper()
	right, labelled := map[string]int{}, map[string]int{}
	for _, line := range lines {
		if line.Label != "" {
			labelled[line.Label]++
		}
		if line.Decision != nil && *line.Decision == line.Label {
			right[line.Label]++
		}
	}
	for label, count := range labelled {
		if right[label] < count*3/4 {
			t.Errorf("%s is right in %d of %d windows", label, right[label], count)
		}
	}
	if len(labelled) != classes {
		t.Errorf("labels: %v", labelled)
	}
}

func TestPredictOnTheNextSessionAndLive(t *testing.T) {
	model, data := trainOnSimulated(t)
	next := recordSimulated(t, data, "--gestures", "rest,thumbs up,拳,point", "--reps", "2")
	lines, _ := predictions(t, "--model", model, "--data", next.Path)
	expectMostlyRight(t, lines, 4)
	labelled := slices.DeleteFunc(slices.Clone(lines), func(p prediction) bool { return p.Label == "" })
	if len(lines) != int(next.Samples-40)/10+1 || len(labelled) != 8*37 || lines[0].TimeMS != 200 || !lines[0].Synthetic {
		t.Errorf("%d lines for %d samples, %d with a label; the first is %+v", len(lines), next.Samples, len(labelled), lines[0])
	}

	lines, _ = predictions(t, "--model", model, "--device", "sim", "--speed", "1e6", "--duration", "8s")
	expectMostlyRight(t, lines, 4)
	if last := lines[len(lines)-1]; last.TimeMS != 8000 {
		t.Errorf("the last line is %+v", last)
	}
	if text := succeed(t, "predict", "--model", model, "--data", data).stdout; !strings.Contains(text, "\n# ana/2.csv (subject ana, session 2)\n    0.200  rest ") {
		t.Errorf("%.300s", text)
	}
}

func TestPredictAdaptsOnTheFirstStretchOfEachSession(t *testing.T) {
	model, data := trainOnSimulated(t, "adaptive")
	next := recordSimulated(t, data, "--gestures", "rest,thumbs up,拳,point", "--reps", "3")
	lines, stderr := predictions(t, "--model", model, "--data", data)
	second := slices.IndexFunc(lines, func(p prediction) bool { return p.Session == "2" })
	if lines[0].TimeMS != 30050 || lines[second].TimeMS != 30050 || !strings.Contains(stderr, "first 30s") {
		t.Errorf("decisions start at %v and %v ms; %s", lines[0].TimeMS, lines[second].TimeMS, stderr)
	}
	expectMostlyRight(t, lines[second:], 4)

	lines, _ = predictions(t, "--model", model, "--device", "sim", "--speed", "1e6", "--duration", "16s", "--adapt-first", "8s")
	expectMostlyRight(t, lines, 4)
	if lines[0].TimeMS != 8050 {
		t.Errorf("live decisions start at %v ms", lines[0].TimeMS)
	}
	refuse(t, "shorten --adapt-first", "predict", "--model", model, "--data", next.Path, "--adapt-first", "10m")
	refuse(t, "shorten --adapt-first", "predict", "--model", model, "--device", "sim", "--duration", "5s")
}

// signalFile holds one second at 200 Hz, with a gap before row 55.
func signalFile(t *testing.T, channels int) string {
	text := "time_ms,gap"
	for c := range channels {
		text += fmt.Sprint(",emg", c+1)
	}
	for row := range 200 {
		text += fmt.Sprintf("\n%d,%d", 5*row, map[int]int{55: 1}[row]) + strings.Repeat(fmt.Sprint(",", row%7-3), channels)
	}
	return writeFile(t, "signal.csv", text+"\n")
}

func TestPredictRestartsAtGapsAndRefusesWhatDoesNotFit(t *testing.T) {
	model, data := trainOnSimulated(t, "--stride", "200ms")
	lines, _ := predictions(t, "--model", model, "--data", signalFile(t, 8))
	var times []float64
	for _, line := range lines {
		times = append(times, line.TimeMS)
	}
	if want := []float64{200, 475, 675, 875}; !slices.Equal(times, want) {
		t.Errorf("windows end at %v, want %v", times, want)
	}
	for want, args := range map[string][]string{
		"has 4 channels":           {"--data", signalFile(t, 4)},
		"at 100 Hz":                {"--data", data, "--rate", "100"},
		"choose one source":        {"--data", data, "--device", "sim"},
		"--device auto":            nil,
		"does not adapt":           {"--data", data, "--adapt-first", "5s"},
		"applies only to --device": {"--data", data, "--duration", "5s"},
		"myobench train saved":     {"--data", data, "--model", "lda"},
		"signal.csv":               {"--data", data, "--model", signalFile(t, 8)},
	} {
		refuse(t, want, append([]string{"predict", "--model", model}, args...)...)
	}
}

func TestTheSimulatorIsRecognisedByAModelOfTheSyntheticSet(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	succeed(t, "train", "--data", "synthetic", "--out", model)
	lines, _ := predictions(t, "--model", model, "--device", "sim", "--speed", "1e6", "--duration", "48s")
	expectMostlyRight(t, lines, 6)
}

func TestPredictWarnsIfRawDoesNotMatchTheTrainingData(t *testing.T) {
	data := map[bool]string{false: t.TempDir(), true: t.TempDir()}
	for raw, folder := range data {
		recordSimulated(t, folder, "--gestures", "rest,fist", "--reps", "1", fmt.Sprint("--raw=", raw))
	}
	for trainedRaw, remedy := range map[bool]string{false: "leave out --raw", true: "add --raw"} {
		model := filepath.Join(t.TempDir(), "model.json")
		succeed(t, "train", "--data", data[trainedRaw], "--out", model)
		for raw, folder := range data {
			_, live := predictions(t, "--model", model, "--device", "sim", "--speed", "1e6", "--duration", "1s", fmt.Sprint("--raw=", raw))
			_, recorded := predictions(t, "--model", model, "--data", folder)
			if differ := raw != trainedRaw; strings.Contains(live, remedy) != differ || strings.Contains(recorded, "both with --raw") != differ {
				t.Errorf("trained raw: %v, given raw: %v\n%s%s", trainedRaw, raw, live, recorded)
			}
		}
	}
}

func TestPredictSendsEachLineAsADatagram(t *testing.T) {
	listener, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	model, _ := trainOnSimulated(t)
	args := []string{"predict", "--model", model, "--device", "sim", "--speed", "1e6", "--udp", listener.LocalAddr().String(), "--duration"}
	lines := slices.Collect(strings.Lines(succeed(t, append(args, "1s", "--json")...).stdout))
	succeed(t, append(args, "1s")...)
	_ = listener.SetReadDeadline(time.Now().Add(time.Minute))
	for _, want := range slices.Repeat(lines, 2) {
		datagram := make([]byte, 2000)
		if n, _, err := listener.ReadFrom(datagram); err != nil || string(datagram[:n]) != want {
			t.Fatalf("got %q and %v, want %q", datagram[:n], err, want)
		}
	}
	// From here on the listener reads nothing, and its buffer overflows.
	if got := succeed(t, append(args, "5m", "--json")...); len(lines) != 17 || strings.Count(got.stdout, "\n") != 5997 {
		t.Errorf("%d lines, then %v", len(lines), got)
	}
	for _, address := range []string{"9000", ":9000", "127.0.0.1:0", "127.0.0.1:70000"} {
		refuse(t, "--udp 127.0.0.1:9000", "predict", "--model", model, "--device", "sim", "--udp", address)
	}
}
