package capture

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"myobench/datasets"
	"myobench/datasets/armband"
)

// script is an armband and a person. Each Read gives a tenth of a second, and is one step.
type script struct {
	plain
	log   strings.Builder
	step  int
	index int64
	// At the given steps: a key is pressed; frames go missing; the link is down; Read fails.
	keys   map[int]byte
	lose   map[int]int64
	down   []int
	failAt int
	raw    bool

	// Channel 3 is flat from step deadFrom on, if that is not 0, except at every step that revivesEvery divides.
	deadFrom, revivesEvery int
	unsynced               func(step int) bool
	onStep                 func()
	acting                 string
	sent                   []float32
	vibrations             int
}

var errBroken = errors.New("broken")

func (s *script) Info() armband.Info { return armband.Info{Raw: s.raw} }
func (s *script) Stats() armband.Stats {
	return armband.Stats{Rate: armband.Rate, Battery: 80, Synced: s.unsynced == nil || !s.unsynced(s.step)}
}

func (s *script) Vibrate()               { s.vibrations++ }
func (s *script) Act(gesture string)     { s.acting = gesture }
func (s *script) ActOnce(gesture string) { s.acting = gesture }
func (s *script) ActOrdinarily()         { s.acting = ActivityClass }
func (s *script) steered() bool          { return s.keys != nil }
func (s *script) action() action         { return action{verb: keyVerbs[rune(s.keys[s.step])]} }

// Read puts the length of the acted gesture's name on channel 1.
func (s *script) Read(context.Context) (batch armband.Batch, err error) {
	if s.step++; s.onStep != nil {
		s.onStep()
	}
	if s.step == s.failAt || s.step > 1000 {
		return batch, errBroken
	}
	if slices.Contains(s.down, s.step) {
		return armband.Batch{Down: true}, nil
	}
	s.index += s.lose[s.step]
	for i := range 20 {
		frame := armband.Frame{Index: s.index, Gap: i == 0 && s.lose[s.step] > 0}
		for c := range frame.EMG {
			frame.EMG[c] = int8(i%2 - c)
		}
		frame.EMG[0] += int8(2 * len(s.acting))
		if s.deadFrom > 0 && s.step >= s.deadFrom && (s.revivesEvery == 0 || s.step%s.revivesEvery != 0) {
			frame.EMG[2] = 0
		}
		for _, value := range frame.EMG {
			s.sent = append(s.sent, float32(value))
		}
		batch.Frames = append(batch.Frames, frame)
		s.index++
	}
	return batch, nil
}

// shortPlan takes 10 steps for the check and 5 for the countdown, then 20 for each hold and 5 for each rest.
func shortPlan(t *testing.T) Plan {
	return Plan{
		Subject: "ana", Gestures: []string{"a", "bb"}, Reps: 1, Order: "fixed", Vibrate: true, Out: t.TempDir(),
		Hold: 2 * time.Second, Rest: 500 * time.Millisecond, Countdown: 500 * time.Millisecond,
	}
}

func (s *script) perform(t *testing.T, plan Plan) (Summary, error) {
	t.Helper()
	recorder, err := New(plan)
	if err != nil {
		t.Fatal(err)
	}
	s.printer = newPrinter(&s.log)
	defer s.close()
	return recorder.run(t.Context(), s, s)
}

func load(t *testing.T, path string) *datasets.Dataset {
	t.Helper()
	set, err := datasets.Load(t.Context(), path, datasets.Options{Strict: true})
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func TestOnlyGoodTrialsStayLabelledAndNoSampleIsLost(t *testing.T) {
	for name, test := range map[string]struct {
		script *script
		trials string // Each with its first row and the row after its last.
		gaps   []int
		err    error
	}{
		"undisturbed":             {script: &script{}, trials: "a 300-700 bb 800-1200"},
		"redo during a hold":      {script: &script{keys: map[int]byte{45: 'r'}}, trials: "a 300-700 bb 1000-1400"},
		"redo during a rest":      {script: &script{keys: map[int]byte{37: 'r'}}, trials: "a 840-1240 bb 1340-1740"},
		"redo after the last":     {script: &script{keys: map[int]byte{62: 'r'}}, trials: "a 300-700 bb 1340-1740"},
		"redo held down":          {script: &script{keys: map[int]byte{5: 'r', 45: 'r', 46: 'r', 47: 'r'}}, trials: "a 300-700 bb 1000-1400"},
		"redo while paused":       {script: &script{keys: map[int]byte{37: ' ', 38: 'r', 50: ' '}}, trials: "a 1100-1500 bb 1600-2000"},
		"pause during a hold":     {script: &script{keys: map[int]byte{20: ' ', 60: ' '}}, trials: "a 1300-1700 bb 1800-2200"},
		"finish early in a hold":  {script: &script{keys: map[int]byte{45: 'q'}}, trials: "a 300-700"},
		"finish late in a hold":   {script: &script{keys: map[int]byte{55: 'q'}}, trials: "a 300-700 bb 800-1100"},
		"ctrl-c":                  {script: &script{keys: map[int]byte{45: ctrlC}}, trials: "a 300-700", err: context.Canceled},
		"failure":                 {script: &script{failAt: 45}, trials: "a 300-700", err: errBroken},
		"brief loss":              {script: &script{lose: map[int]int64{21: 20}}, trials: "a 300-680 bb 780-1180", gaps: []int{400}},
		"long loss":               {script: &script{lose: map[int]int64{21: 60}}, trials: "a 520-920 bb 1020-1420", gaps: []int{400}},
		"link drops in a hold":    {script: &script{down: []int{31, 32}, lose: map[int]int64{33: 2}}, trials: "a 720-1120 bb 1220-1620", gaps: []int{600}},
		"link drops in a rest":    {script: &script{down: []int{38}, lose: map[int]int64{39: 900}}, trials: "a 300-700 bb 860-1260", gaps: []int{740}},
		"link drops for good":     {script: &script{down: []int{55}, failAt: 56}, trials: "a 300-700", err: errBroken},
		"channel dies":            {script: &script{deadFrom: 43}, trials: "a 300-700 bb 1140-1540"},
		"channel dies, with keys": {script: &script{deadFrom: 43, keys: map[int]byte{70: ' '}}, trials: "a 300-700 bb 1500-1900"},
		"dead channel, with keys": {script: &script{deadFrom: 1, keys: map[int]byte{30: ' '}}, trials: "a 700-1100 bb 1200-1600"},
	} {
		t.Run(name, func(t *testing.T) {
			summary, err := test.script.perform(t, shortPlan(t))
			if !errors.Is(err, test.err) {
				t.Fatalf("error %v, want %v", err, test.err)
			}
			set := load(t, summary.Path)
			recording := set.Recordings[0]
			var trials []string
			for _, trial := range recording.Trials {
				class := set.Classes[trial.Class]
				trials = append(trials, fmt.Sprintf("%s %d-%d", class, trial.Start, trial.End))
				for frame := trial.Start; frame < trial.End; frame++ {
					if acted := int(recording.Samples[frame*armband.Channels]) / 2; acted != len(class) {
						t.Fatalf("row %d is labelled %s, but that was not the cue", frame, class)
					}
				}
			}
			if got := strings.Join(trials, " "); got != test.trials || !slices.Equal(recording.Gaps, test.gaps) {
				t.Errorf("trials %s and gaps %v, want %s and %v", got, recording.Gaps, test.trials, test.gaps)
			}
			if !slices.Equal(recording.Samples, test.script.sent) {
				t.Errorf("the file's %d values are not the %d that were sent", len(recording.Samples), len(test.script.sent))
			}
			if summary.Trials != len(trials) || int(summary.Samples)*armband.Channels != len(recording.Samples) || test.script.vibrations != summary.Trials+summary.Discarded {
				t.Errorf("%+v after %d vibrations", summary, test.script.vibrations)
			}
		})
	}
}

func TestPlainCues(t *testing.T) {
	s := &script{deadFrom: 1}
	if _, err := s.perform(t, shortPlan(t)); err != nil {
		t.Fatal(err)
	}
	want := `Recording ana, session 1: 2 trials in 7s
Relax your arm for the signal check
Signal check: battery 80%, 200 Hz, 7 of 8 channels live
warning: dead channel 3: the signal is flat; clean the sensors and seat the armband on bare skin
Get ready: a in 500ms
Trial 1 of 2: hold a for 2s
Relax; bb in 500ms
Trial 2 of 2: hold bb for 2s
Relax
warning: a channel was flat in 2 of the 2 saved trials: check the armband, and record another session
`
	if s.log.String() != want {
		t.Errorf("got\n%s", &s.log)
	}
}

func TestAChannelThatDiesIsReportedOnce(t *testing.T) {
	s := &script{deadFrom: 43}
	if summary, err := s.perform(t, shortPlan(t)); err != nil || summary.FlatTrials != 1 || strings.Count(s.log.String(), "warning: dead channel 3") != 1 {
		t.Errorf("%+v, %v\n%s", summary, err, &s.log)
	}
}

func TestAChannelThatComesAndGoesDoesNotMakeASessionEndless(t *testing.T) {
	summary, err := (&script{deadFrom: 20, revivesEvery: 15}).perform(t, shortPlan(t))
	if err != nil || summary.Trials != 2 || summary.FlatTrials != 2 || summary.Discarded != maxFlatRepeats {
		t.Errorf("%+v, %v", summary, err)
	}
}

func TestPosesWaitForTheSyncEachTime(t *testing.T) {
	plan := shortPlan(t)
	plan.Poses, plan.Gestures = true, []string{"a", "pinch"}
	s := &script{unsynced: func(step int) bool { return step < 30 || step >= 65 && step < 100 }}
	summary, err := s.perform(t, plan)
	if err != nil {
		t.Fatal(err)
	}
	set := load(t, summary.Path)
	if trials := set.Recordings[0].Trials; len(trials) != 2 || trials[0].Start != 700 || trials[1].Start != 2100 || !slices.Contains(set.Classes, "pinch") {
		t.Errorf("trials %v of %q", trials, set.Classes)
	}
	if log := s.log.String(); strings.Count(log, "Waiting for the sync gesture") != 2 || !strings.Contains(log, "do double-tap once") || strings.Contains(log, "hold pinch") || !strings.Contains(log, "(double-tap) is discarded") {
		t.Error(log)
	}
	summary, err = (&script{unsynced: func(int) bool { return true }}).perform(t, plan)
	if err == nil || !strings.Contains(err.Error(), "not synced within 30s") || summary.Trials != 0 {
		t.Errorf("never synced: %+v, %v", summary, err)
	}
}

func TestWhetherARecordingIsRawIsReadBack(t *testing.T) {
	for _, format := range []string{csvFormat, parquetFormat} {
		plan := shortPlan(t)
		plan.Format = format
		for raw, want := range map[bool]string{true: "raw", false: "filtered"} {
			summary, _ := (&script{raw: raw}).perform(t, plan)
			if set := load(t, summary.Path); set.Recordings[0].Mode != want {
				t.Errorf("%s is read from %s as %q", want, format, set.Recordings[0].Mode)
			}
		}
	}
}

func TestBriefGesturesAreNotCuedAsHeld(t *testing.T) {
	plan, s := shortPlan(t), new(script)
	plan.Brief, plan.Gestures = true, []string{"rest", "fist"}
	if _, err := s.perform(t, plan); err != nil || !strings.Contains(s.log.String(), "hold rest for 2s") || !strings.Contains(s.log.String(), "do fist once, within 2s") {
		t.Errorf("%v\n%s", err, &s.log)
	}
}

func TestTrialsWithNoRestBetweenThemStayApart(t *testing.T) {
	plan := shortPlan(t)
	plan.Gestures, plan.Reps, plan.Rest, plan.Countdown = []string{"a"}, 3, 0, 0
	summary, err := new(script).perform(t, plan)
	want := []datasets.Trial{{Start: 200, End: 600}, {Start: 600, End: 1000}, {Start: 1000, End: 1400}}
	if got := load(t, summary.Path).Recordings[0].Trials; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestARecordingCutOffAnywhereOpensWithNoWrongLabel(t *testing.T) {
	plan := shortPlan(t)
	plan.Gestures = []string{`thumb, "up"`}
	summary, _ := new(script).perform(t, plan)
	content, err := os.ReadFile(summary.Path)
	if err != nil {
		t.Fatal(err)
	}
	for cut := len(content) / 2; cut < len(content)/2+60; cut++ {
		if err := os.WriteFile(summary.Path, content[:cut], 0o600); err != nil {
			t.Fatal(err)
		}
		set, err := datasets.Load(t.Context(), plan.Out, datasets.Options{})
		if err != nil || !slices.Equal(set.Classes, plan.Gestures) || len(set.Recordings) != 1 {
			t.Fatalf("cut after %q: %v, %+v", content[cut-30:cut], err, set)
		}
	}
}

func TestACrashWhileFinishingParquetLeavesOneRecording(t *testing.T) {
	plan := shortPlan(t)
	plan.Format = parquetFormat
	s := new(script)
	summary, err := s.perform(t, plan)
	journal := filepath.Join(plan.Out, "ana", "1.csv")
	if _, statErr := os.Stat(journal); err != nil || statErr == nil || filepath.Base(summary.Path) != "1.parquet" {
		t.Fatalf("%+v, %v; the journal: %v", summary, err, statErr)
	}
	// A crash leaves the journal, and a hidden temporary file or the whole Parquet file.
	if _, err := datasets.Convert(t.Context(), summary.Path, journal, datasets.Options{}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(plan.Out, "ana", ".myobench-0123.tmp"), []byte("PAR1"), 0o600); err != nil {
		t.Fatal(err)
	}
	set, err := datasets.Load(t.Context(), plan.Out, datasets.Options{})
	if err != nil || len(set.Recordings) != 1 || !slices.Equal(set.Recordings[0].Samples, s.sent) {
		t.Errorf("%v, %+v", err, set)
	}
}
