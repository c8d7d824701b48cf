package burst

import (
	"encoding/json"
	"math"
	"slices"
	"testing"
)

func TestEachBurstIsACommandOrIgnoredForItsReason(t *testing.T) {
	detector := learn(t, design(t, "", false), training(), classes...).Detector
	type made = []contraction
	opens := func(at float64) contraction { return contraction{at, 0.4, unclench} }
	for name, c := range map[string]struct {
		settings string
		made     made
		want     []string
	}{
		"rest": {"", made{{0, 30, pattern{}}}, nil},
		"each gesture": {"", made{brief(2, fist), brief(4, flex), brief(6, extend)},
			[]string{command, command, command}},
		"a long hold": {"", made{{2, 12, fist}}, []string{command}},

		"within the pause": {":pause=3", made{brief(2, fist), brief(4, flex), brief(6, flex)},
			[]string{command, tooSoon, command}},
		"within the wait": {":pause=0:tolerance=1000", made{{2, 0.4, fist}, brief(2.85, flex)},
			[]string{command, tooSoon}},

		"on top of a hold": {"", made{{2, 4, fist}, brief(4, flex.times(3))}, []string{command, held}},
		"on top of a long one": {":tolerance=1000", made{{2, 12, fist}, brief(11, flex.times(5))},
			[]string{command, command}},

		"a twitch": {":tolerance=1000", made{brief(2, fist.times(0.18))}, []string{tooWeak}},
		"a small rise": {":tolerance=1000", made{{0, 12, fist}, brief(10, fist.times(1.2))},
			[]string{command, tooWeak}},
		"a change of posture": {"", made{{2, 3, even.times(3.5)}}, []string{restless}},
		"the hand opening":    {"", made{brief(2, fist), opens(6)}, []string{command, relaxing}},
		"the same much later": {"", made{brief(2, fist), opens(11)}, []string{command, command}},
		"a strange movement":  {"", made{brief(2, stranger)}, []string{unknown}},
		"the same, tolerated": {":tolerance=1000", made{brief(2, stranger)}, []string{command}},
		"no pause after that": {":pause=3", made{brief(2, stranger), brief(4, fist)}, []string{unknown, command}},
	} {
		got := verdicts(design(t, c.settings, false), detector, c.made...)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

// leastTolerance returns about the least tolerance at which the last burst of a stream is a command.
func leastTolerance(d *Design, detector *Detector, contractions ...contraction) float64 {
	last := contractions[len(contractions)-1]
	samples := generate(99, last.at+2, contractions...)
	low, high := 0.01, 100.0
	for range 9 {
		middle := math.Sqrt(low * high)
		cutter, passed := d.NewCutter(detector), false
		cutter.(*waitingCutter).tolerance = middle
		for frame := range slices.Chunk(samples, channels) {
			b, found := cutter.Step(frame)
			if found {
				passed = b.Reason == command
			}
		}
		if passed {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

func TestTheGateIsStricterAfterOtherActivity(t *testing.T) {
	d := design(t, "", false)
	detector := learn(t, d, training(), classes...).Detector
	// A hasty gesture has the right pattern, so that only its distance in all features can refuse it.
	hasty := contraction{8, 0.35, flex}
	after := func(before ...contraction) float64 { return leastTolerance(d, detector, append(before, hasty)...) }
	fromRest := after()
	for name, c := range map[string]struct {
		before   contraction
		stricter bool
	}{
		"a command just before":  {brief(5.8, extend), true},
		"a command long before":  {brief(2, extend), false},
		"a movement just before": {contraction{6.5, 1.1, stranger}, true},
		"a movement long before": {contraction{2, 1.1, stranger}, false},
	} {
		got := after(c.before)
		if (got > 1.1*fromRest) != c.stricter {
			t.Errorf("%s: needs a tolerance of %.2f, against %.2f from rest", name, got, fromRest)
		}
	}
}

func TestAnOnsetLiesWhereTheGestureBeginsAndIsReportedAWaitLater(t *testing.T) {
	d := design(t, "", false)
	detector := learn(t, d, training(), classes...).Detector
	for name, made := range map[string][]contraction{
		"brief":             {brief(2.01, fist)},
		"at the very start": {{0, 0.15, flex.times(3)}},
		"in two steps":      {{2, 1, fist.times(0.5)}, {2.45, 0.55, fist.times(2)}},
		"after a flicker":   {brief(2, fist), {1.55, 0.5, even.times(1.2)}},
		"on louder rest": {brief(9, fist), {2, 9, even.times(0.2)}, {4, 7, even.times(0.3)},
			{6, 5, even.times(0.4)}},
	} {
		samples := generate(99, 11, made...)
		bursts := cut(d, detector, samples)
		if len(bursts) != 1 {
			t.Errorf("%s: %d bursts, want 1", name, len(bursts))
			continue
		}
		b := bursts[0]
		if math.Abs(float64(b.Onset)/rate-made[0].at) > 0.05 {
			t.Errorf("%s: the onset is at %g s, want %g s", name, float64(b.Onset)/rate, made[0].at)
		}
		end := (b.Onset + d.Wait()) * channels
		want := samples[max(0, end-d.Frames()*channels):end]
		if !slices.Equal(b.Window[len(b.Window)-len(want):], want) {
			t.Errorf("%s: the window is not the signal up to a wait after the onset", name)
		}
	}
}

func TestAShiftedArmbandGivesCommandsOnlyIfATrackerFollows(t *testing.T) {
	detector := learn(t, design(t, "", false), training(), classes...).Detector
	for name, wear := range map[string]func(pattern) pattern{
		"shifted":          func(p pattern) pattern { return p.shifted(3) },
		"on the other arm": pattern.mirrored,
	} {
		var made []contraction
		for i := range 9 {
			made = append(made, brief(float64(2+4*i), gestures[i%3]))
		}
		for i := range 6 {
			made = append(made, brief(float64(38+4*i), wear(gestures[i%3])))
		}
		for _, tracks := range []bool{false, true} {
			got := verdicts(design(t, "", tracks), detector, made...)
			// The first round of gestures is too little to go by. The second passes if the gate allows for shifts.
			if len(got) != len(made) || !slices.Contains(got[9:12], unknown) ||
				slices.Contains(got[12:], unknown) == tracks {
				t.Errorf("%s from the tenth gesture on, tracks %v: %q", name, tracks, got)
			}
		}
	}
}

func TestTheGateShiftsOnlyOnClearEvidenceFromGestures(t *testing.T) {
	// A run is a number of bursts, with their distances under the trained placement and a shifted one.
	type run struct {
		bursts           int
		trained, shifted float64
		reason           string
	}
	for name, c := range map[string]struct {
		runs   []run
		shifts bool
	}{
		"a few gestures after many": {[]run{{100, 1, 5, command}, {5, 5, 1, command}}, true},
		"one outlier after a few":   {[]run{{3, 1, 5, command}, {1, 100, 1, command}}, false},
		"hardly a better fit":       {[]run{{20, 1.03, 1, command}}, false},
		"bursts that are ignored":   {[]run{{20, 9, 5, unknown}}, false},
	} {
		views := make([]view, 2)
		var judged *view
		for _, r := range c.runs {
			views[0].distance, views[1].distance = r.trained, r.shifted
			for range r.bursts {
				judgeViews(views, func(v *view) string {
					judged = v
					return r.reason
				})
			}
		}
		if (judged == &views[1]) != c.shifts {
			t.Errorf("%s: shifted is %v, want %v", name, !c.shifts, c.shifts)
		}
	}
}

func TestCuttingDoesNotAllocate(t *testing.T) {
	d := design(t, "", true)
	cutter := d.NewCutter(learn(t, d, training(), classes...).Detector)
	samples := generate(99, 8, brief(2, fist), brief(5, stranger))
	bursts := 0
	allocations := testing.AllocsPerRun(1, func() {
		bursts = 0
		for frame := range slices.Chunk(samples, channels) {
			_, found := cutter.Step(frame)
			if found {
				bursts++
			}
		}
	})
	if allocations > 0 || bursts != 2 {
		t.Errorf("%g allocations for %d bursts, want none for 2", allocations, bursts)
	}
}

func TestASavedDetectorIsRefusedOnlyIfDamaged(t *testing.T) {
	d := design(t, "", false)
	saved, err := json.Marshal(learn(t, d, training(), classes...).Detector)
	if err != nil {
		t.Fatal(err)
	}
	for damage, refused := range map[string]bool{
		`{}`:                                      false,
		`null`:                                    true,
		`{"rest":[1]}`:                            true,
		`{"rest":[0,0,0,0,0,0,0,0]}`:              true,
		`{"rest":[1,1,1,1,1,1,1,-1]}`:             true,
		`{"gate":{"rest":[1]}}`:                   true,
		`{"gate":{"gestures":[]}}`:                true,
		`{"gate":{"relaxing":[[1]]}}`:             true,
		`{"gate":{"gestures":[{"mean":[1]}]}}`:    true,
		`{"gate":{"gestures":[{"pattern":[1]}]}}`: true,
	} {
		var detector *Detector
		for _, text := range [][]byte{saved, []byte(damage)} {
			if err := json.Unmarshal(text, &detector); err != nil {
				t.Fatal(err)
			}
		}
		if err := d.Validate(detector); (err != nil) != refused {
			t.Errorf("with %s: error %v", damage, err)
		}
	}
}
