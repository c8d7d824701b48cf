package capture

import (
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"myobench/datasets/armband"
)

// span is a stretch of time since the start of a session.
type span struct{ from, to time.Duration }

func (s span) holds(at time.Duration) bool { return at >= s.from && at < s.to }

// wearer is an armband that runs by the clock, on a person who does what the latest visible cue says.
// Channel 1 holds the length of the name of the gesture being made.
type wearer struct {
	// The output is blocked, the process is stopped, or frames are held back, during these.
	blocked, stopped, held span
	// Frames from this index on come numbered 160 ms too high, until the loss is taken back 2 s later.
	falseLossAt int64

	start  time.Time
	index  int64
	offset int64
	mu     sync.Mutex
	cues   []seenCue
}

type seenCue struct {
	at      time.Duration
	gesture string
}

var heldGesture = regexp.MustCompile(`hold (\w+)`)

func (w *wearer) waitOut(s span) {
	if now := time.Since(w.start); s.holds(now) {
		time.Sleep(s.to - now)
	}
}

func (w *wearer) Write(line []byte) (int, error) {
	w.waitOut(w.blocked)
	w.mu.Lock()
	defer w.mu.Unlock()
	cue := seenCue{at: time.Since(w.start)}
	if match := heldGesture.FindSubmatch(line); match != nil {
		cue.gesture = string(match[1])
	}
	w.cues = append(w.cues, cue)
	return len(line), nil
}

func (w *wearer) Read(context.Context) (batch armband.Batch, err error) {
	time.Sleep(4 * framePeriod)
	if w.waitOut(w.stopped); w.held.holds(time.Since(w.start)) {
		return batch, nil
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.offset > 0 && w.index >= w.falseLossAt+2*armband.Rate {
		batch.Recovered = []armband.Recovery{{From: w.falseLossAt + w.offset, Frames: w.offset / 2}, {From: w.falseLossAt + w.offset/2, Frames: w.offset / 2}}
		w.offset = 0
	}
	for ; time.Duration(w.index+w.offset)*framePeriod < time.Since(w.start); w.index++ {
		frame := armband.Frame{}
		if w.index > 0 && w.index == w.falseLossAt {
			w.offset, frame.Gap = 32, true
		}
		frame.Index = w.index + w.offset
		frame.Time = w.start.Add(time.Duration(frame.Index) * framePeriod)
		for c := range frame.EMG {
			frame.EMG[c] = int8(w.index % 2)
		}
		for _, cue := range w.cues {
			if cue.at <= time.Duration(w.index)*framePeriod {
				frame.EMG[0] = int8(2*len(cue.gesture)) + frame.EMG[1]
			}
		}
		batch.Frames = append(batch.Frames, frame)
	}
	return batch, nil
}

func (*wearer) Info() armband.Info   { return armband.Info{} }
func (*wearer) Stats() armband.Stats { return armband.Stats{Rate: armband.Rate, Battery: 80} }
func (*wearer) Vibrate()             {}
func (*wearer) ActOnce(string)       {}
func (*wearer) ActOrdinarily()       {}
func (*wearer) Act(string)           {}

// Undisturbed, the trials are held from 1.5 to 2.5 s, from 3 to 4 s, and so on.
func TestALabelHoldsOnlyWhatWasCued(t *testing.T) {
	const ms = time.Millisecond
	for name, test := range map[string]struct {
		wearer    *wearer
		discarded int
	}{
		"undisturbed":                      {&wearer{}, 0},
		"output held before a cue":         {&wearer{blocked: span{2800 * ms, 7800 * ms}}, 1},
		"output held during a trial":       {&wearer{blocked: span{3500 * ms, 8500 * ms}}, 1},
		"start cue 200 ms late":            {&wearer{blocked: span{2800 * ms, 3200 * ms}}, 0},
		"start cue 300 ms late":            {&wearer{blocked: span{2800 * ms, 3300 * ms}}, 1},
		"end cue 200 ms late":              {&wearer{blocked: span{3800 * ms, 4200 * ms}}, 0},
		"end cue 300 ms late":              {&wearer{blocked: span{3800 * ms, 4300 * ms}}, 1},
		"stopped during a rest":            {&wearer{stopped: span{2800 * ms, 7800 * ms}}, 0},
		"stopped during a trial":           {&wearer{stopped: span{3500 * ms, 8500 * ms}}, 1},
		"stopped within a trial":           {&wearer{stopped: span{3200 * ms, 3800 * ms}}, 0},
		"frames held back before a cue":    {&wearer{held: span{2950 * ms, 3450 * ms}}, 0},
		"frames held back for many trials": {&wearer{held: span{2950 * ms, 6950 * ms}}, 0},
		"a loss that is taken back":        {&wearer{falseLossAt: 460}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			plan := shortPlan(t)
			plan.Hold, plan.Reps = time.Second, 2
			recorder, _ := New(plan)
			var summary Summary
			synctest.Test(t, func(t *testing.T) {
				var err error
				test.wearer.start = time.Now()
				if summary, err = recorder.run(t.Context(), test.wearer, openConsole(nil, test.wearer)); err != nil {
					t.Fatal(err)
				}
			})
			set := load(t, summary.Path)
			recording := set.Recordings[0]
			if len(recording.Trials) != 4 || summary.Trials != 4 || summary.Discarded != test.discarded || len(recording.Gaps) > 0 || summary.Samples != test.wearer.index {
				t.Errorf("%+v, trials %v, gaps %v", summary, recording.Trials, recording.Gaps)
			}
			for _, trial := range recording.Trials {
				right := 0
				for frame := trial.Start; frame < trial.End; frame++ {
					if int(recording.Samples[frame*armband.Channels])/2 == len(set.Classes[trial.Class]) {
						right++
					}
				}
				if trial.End-trial.Start != armband.Rate || right < armband.Rate-1 {
					t.Errorf("%v has %d frames of its gesture", trial, right)
				}
			}
		})
	}
}

type failingWriter struct{ after string }

func (w *failingWriter) Write(line []byte) (int, error) {
	if w.after == "" || bytes.Contains(line, []byte(w.after)) {
		w.after = ""
		return 0, io.ErrClosedPipe
	}
	return len(line), nil
}

func TestASessionEndsWhenItsCuesCannotBeShown(t *testing.T) {
	recorder, _ := New(shortPlan(t))
	summary, err := recorder.run(t.Context(), new(script), openConsole(nil, &failingWriter{"hold bb"}))
	if !errors.Is(err, io.ErrClosedPipe) || !strings.Contains(err.Error(), "cues") || len(load(t, summary.Path).Recordings[0].Trials) != 1 {
		t.Errorf("%+v, %v", summary, err)
	}
}
