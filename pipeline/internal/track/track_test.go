package track

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"
)

func TestEveryPlacementIsUndoneWithinAFewGestures(t *testing.T) {
	for name, c := range map[string]struct {
		rings    []int
		shifts   []float64
		mirrored bool
	}{
		"as in training":       {[]int{8}, []float64{0}, false},
		"shifted":              {[]int{8}, []float64{-1}, false},
		"shifted half way":     {[]int{8}, []float64{4}, false},
		"between two channels": {[]int{8}, []float64{2.4}, false},
		"on the other arm":     {[]int{8}, []float64{3}, true},
		"two rings apart":      {[]int{8, 8}, []float64{2, -3}, false},
		"two rings mirrored":   {[]int{8, 8}, []float64{1, 1}, true},
		"one of three rings":   {[]int{8, 8, 8}, []float64{0, 3, 0}, false},
		"three rings alike":    {[]int{8, 8, 8}, []float64{2, 2, 2}, false},
	} {
		a := newArm(c.rings...)
		f := a.start(t)
		a.shifts, a.mirrored = c.shifts, c.mirrored
		a.perform(f, 50, everyClass...)
		worst := 0.0
		for _, class := range everyClass {
			worst = max(worst, a.errorOf(f, class))
		}
		under(t, name+": error of the worst class", worst, a.noise/2)
	}
}

// onOddChannels changes the level of the given classes on every other channel, which no shift can imitate.
func onOddChannels(by float64, classes ...int) func(class, column int) float64 {
	return func(class, column int) float64 {
		if slices.Contains(classes, class) {
			return by * float64(column%2)
		}
		return 0
	}
}

func TestAGestureThatIsMadeDifferentlyIsMovedBackAlone(t *testing.T) {
	for name, c := range map[string]struct {
		rings  []int
		stride time.Duration
		rows   int
	}{
		"windows":        {[]int{8}, 200 * time.Millisecond, 300},
		"whole gestures": {[]int{8}, 0, 50},
		"no ring":        {slices.Repeat([]int{1}, 8), 200 * time.Millisecond, 300},
	} {
		a := newArm(c.rings...)
		a.Stride = c.stride
		f := a.start(t)
		a.change = onOddChannels(0.8, fist)
		a.perform(f, c.rows, everyClass...)
		under(t, name+": share of the change that is left", a.errorLeft(f, fist), 0.7)
		under(t, name+": error of an unchanged gesture", a.errorOf(f, extend), 0.6*a.noise)
	}
}

func TestWhatAllGesturesShareIsCorrectedInOneNotYetMade(t *testing.T) {
	// blur gives each channel a share of its two neighbours' levels.
	blur := func(class, column int) float64 {
		c := float64(column % 8)
		return 0.2 * (activity(class, c-1) + activity(class, c+1) - 2*activity(class, c))
	}
	for name, c := range map[string]struct {
		wear func(*arm)
		rows int
		left float64
	}{
		"gains":                {func(a *arm) { a.change = onOddChannels(0.6, everyClass...) }, 100, 0.75},
		"a third of a channel": {func(a *arm) { a.shifts[0] = 1.0 / 3 }, 2, 0.35},
		"a sixth of a channel": {func(a *arm) { a.shifts[0] = 1.0 / 6 }, 100, 0.3},
		"blurred":              {func(a *arm) { a.change = blur }, 100, 0.21},
		"half a channel":       {func(a *arm) { a.shifts[0] = 0.5 }, 100, 0.25},
	} {
		a := newArm(8)
		a.noise = 0.15
		f := a.start(t)
		c.wear(a)
		a.perform(f, c.rows, fist, flex, pinch, rest)
		under(t, name+": share of the change that is left", a.errorLeft(f, extend), c.left)
	}
}

func TestWhatWasLearnedFadesWithinAMinuteAtAnyStride(t *testing.T) {
	for _, stride := range []time.Duration{200 * time.Millisecond, 25 * time.Millisecond, 0} {
		a := newArm(8)
		a.Stride = stride
		f := a.start(t)
		second := 5
		if stride > 0 {
			second = int(time.Second / stride)
		}
		a.change = onOddChannels(0.8, fist)
		a.perform(f, 20*second, fist, rest, flex)
		a.change = nil
		learned := a.errorOf(f, fist)
		a.perform(f, 5*second, rest)
		under(t, fmt.Sprint("stride ", stride, ": share forgotten after 5 s"), 1-a.errorOf(f, fist)/learned, 0.6)
		a.perform(f, 55*second, rest)
		under(t, fmt.Sprint("stride ", stride, ": share kept after a minute"), a.errorOf(f, fist)/learned, 0.3)
	}
}

func TestASlipIsFollowedAsQuicklyAfterAnHourAsAfterAMinute(t *testing.T) {
	for _, minutes := range []int{1, 60} {
		a := newArm(8)
		f := a.start(t)
		a.perform(f, minutes*60*5, everyClass...)
		a.shifts[0] = 2
		under(t, fmt.Sprint("rows after ", minutes, " min"), float64(a.rowsToFollow(f, fist, flex, extend)), 15)
	}
}

func TestAPlacementThatWasLeftStartsAfreshWhenItReturns(t *testing.T) {
	a := newArm(8)
	f := a.start(t)
	a.change = onOddChannels(0.8, fist)
	a.perform(f, 200, fist, flex, extend)
	a.shifts[0], a.change = 3, nil
	a.perform(f, 50, everyClass...)
	a.shifts[0] = 0
	a.perform(f, 10, flex, extend)
	under(t, "error of a gesture that had changed the first time", a.errorOf(f, fist), a.noise/3)
}

func TestARowBetweenTwoGesturesGoesToTheOneThatWasBeingMade(t *testing.T) {
	a := newArm(8)
	tracker := a.fit(t, 200)
	moveOfFistAfter := func(class int) float64 {
		f := tracker.NewFollower()
		f.Hear(a.mean(class))
		f.Hear(between(a.mean(fist), a.mean(flex), 0.5))
		return a.errorOf(f, fist)
	}
	under(t, "move of the fist after a flex, against after a fist", moveOfFistAfter(flex)/moveOfFistAfter(fist), 0.85)
}

func TestAWeakGestureDoesNotDrawRestTowardsIt(t *testing.T) {
	a := newArm(8)
	a.noise, a.quietRest = 0.6, true
	f := a.start(t)
	weak := between(a.mean(rest), a.mean(fist), 0.3)
	for range 50 {
		f.Hear(weak)
	}
	under(t, "move of rest against that of the gesture", a.errorOf(f, rest), a.errorOf(f, fist))
}

func TestALongRestIsNoEvidenceOfAShift(t *testing.T) {
	a := newArm(8)
	f := a.start(t)
	a.shifts[0] = 2 // Only the faint pattern of rest moves, as it may with the arm's posture.
	a.perform(f, 3000, rest)
	a.shifts[0] = 0
	under(t, "error of the first gesture after it", a.errorOf(f, fist), 2*a.noise)
}

func TestALikelyPlacementNeedsLessEvidenceThanAnUnlikelyOne(t *testing.T) {
	seen := func(share float64) []Prior { return []Prior{{Placement{Shifts: []int{4}}, share}} }
	for name, c := range map[string]struct {
		from, to float64
		mirrored bool
		priors   []Prior
		likely   bool
	}{
		"far from training":       {to: 4},
		"seen in training":        {to: 4, priors: seen(1), likely: true},
		"hardly seen in training": {to: 4, priors: seen(1e-6)},
		"next to the last":        {from: 3, to: 4, likely: true},
		"back as in training":     {from: 4, likely: true},
		"the other arm":           {to: 4, mirrored: true},
	} {
		a := newArm(8)
		a.noise = 0.05 // Every row is then decisive, so that only the prior sets the number of rows.
		f := a.start(t, c.priors...)
		a.shifts[0] = c.from
		a.perform(f, 100, everyClass...)
		a.shifts[0], a.mirrored = c.to, c.mirrored
		rows := a.rowsToFollow(f, fist, flex, extend)
		if (rows < 3) != c.likely {
			t.Errorf("%s: followed after %d rows", name, rows)
		}
	}
}

func TestAnArtefactIsHardlyLearnedFrom(t *testing.T) {
	for _, size := range []float64{20, 1e6, 1e30, math.Inf(1), math.NaN()} {
		a := newArm(8)
		f := a.start(t)
		a.shifts[0], a.change = 1, onOddChannels(0.5, everyClass...)
		a.perform(f, 100, everyClass...)
		before := corrected(f, a.mean(fist))
		spike := a.row(fist)
		spike[1] = float32(size)
		f.Hear(spike)
		under(t, fmt.Sprint("effect of a spike of ", size), apart(corrected(f, a.mean(fist)), before), a.noise/20)
		a.shifts[0], a.change = 3, nil
		under(t, fmt.Sprint("rows to follow a slip after ", size), float64(a.rowsToFollow(f, fist, flex)), 15)
	}
}

func TestCloseClassesAreShiftedBackButHardlyMoved(t *testing.T) {
	a := newArm(8)
	a.overlap = 0.92
	f := a.start(t)
	a.shifts[0] = 3
	a.perform(f, 100, everyClass...)
	under(t, "share of the shift that is left", a.errorLeft(f, fist), 0.3)
	unchanged := a.mean(fist)
	a.change = onOddChannels(0.3, everyClass...)
	a.perform(f, 300, everyClass...)
	under(t, "share of a change of the means that is learned", 1-a.errorOf(f, fist)/apart(a.mean(fist), unchanged), 0.3)
}

func TestACorrectionDependsOnlyOnTheRowsThatItsSessionHasHeard(t *testing.T) {
	a := newArm(8)
	tracker := a.fit(t, 200)
	a.shifts[0], a.change = 1, onOddChannels(0.5, fist)
	var rows, want [][]float32
	alone := tracker.NewFollower()
	for i := range 60 {
		rows = append(rows, a.row(i/5%len(muscles)))
		want = append(want, make([]float32, len(a.Columns)))
		alone.Next(want[i], rows[i])
	}
	f, other := tracker.NewFollower(), tracker.NewFollower()
	for i, row := range rows {
		later := rows[min(i+7, len(rows)-1)]
		other.Hear(later)
		corrected(f, later)
		f.Hear(row)
		if !slices.Equal(corrected(f, row), want[i]) {
			t.Fatalf("row %d depends on another session, or on a later row that was corrected first", i)
		}
	}
}

func TestFollowingDoesNotAllocate(t *testing.T) {
	a := newArm(8, 8)
	f := a.start(t)
	a.shifts[1] = 3
	rows := [][]float32{a.row(fist), a.row(flex), a.row(rest)}
	dst := make([]float32, len(a.Columns))
	allocations := testing.AllocsPerRun(5, func() {
		for i := range 30 {
			f.Next(dst, rows[i%len(rows)])
		}
	})
	under(t, "allocations", allocations, 1)
}

func TestFewerRowsThanColumnsAreEnoughToTrainOn(t *testing.T) {
	for _, rows := range []int{1, 3} {
		a := newArm(8)
		a.noise = 0.1
		f := a.fit(t, rows).NewFollower()
		a.shifts[0] = 3.4
		a.perform(f, 50, everyClass...)
		under(t, fmt.Sprint("error with ", rows, " of each class"), a.errorOf(f, fist), 1.5*a.noise)
	}
}

func TestASavedTrackerIsRefusedOnlyIfDamaged(t *testing.T) {
	a := newArm(8)
	saved, err := json.Marshal(a.fit(t, 50, Prior{Placement{Shifts: []int{2}}, 0.5}))
	if err != nil {
		t.Fatal(err)
	}
	for damage, refused := range map[string]bool{
		`{}`:                              false,
		`{"classes":[]}`:                  true,
		`{"classes":[{"mean":[1]}]}`:      true,
		`{"classes":[{"deviation":[1]}]}`: true,
		`{"classes":[{"width":0}]}`:       true,
		`{"axes":[],"steps":[]}`:          true,
		`{"steps":[]}`:                    true,
		`{"axes":[[1]],"steps":[[1]]}`:    true,
		`{"habits":[{"turns":[1,1]}]}`:    true,
		`{"habits":[{"share":0}]}`:        true,
	} {
		var tracker Tracker
		for _, text := range [][]byte{saved, []byte(damage)} {
			if err := json.Unmarshal(text, &tracker); err != nil {
				t.Fatal(err)
			}
		}
		if err := tracker.Prepare(a.Layout); (err != nil) != refused {
			t.Errorf("with %s: error %v", damage, err)
		}
	}
}
