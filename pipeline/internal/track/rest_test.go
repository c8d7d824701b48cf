package track

import (
	"slices"
	"testing"

	"myobench/internal/seq"
)

// faintArm is one whose pinch has only a share of its strength. It anchors rest as roles say.
func faintArm(share float64, roles ...Role) *arm {
	a := newArm(8)
	a.AnchorsRest, a.Roles, a.noise = true, roles, 0.15
	a.change = func(class, column int) float64 {
		if class == pinch {
			return (share - 1) * activity(pinch, float64(column%8))
		}
		return 0
	}
	return a
}

// takenFor returns the class whose mean in training is nearest to the corrected row.
func takenFor(tracker *Tracker, f *Follower, row []float32) int {
	row = corrected(f, row)
	distances := seq.Map(tracker.Classes, func(c Class) float64 { return apart(row, seq.Float32s(c.Mean)) })
	return slices.Index(distances, slices.Min(distances))
}

// restAs makes rest look like a share of the pinch of training.
func (a *arm) restAs(share float64) {
	before := a.change
	a.change = func(class, column int) float64 {
		if class == rest {
			place := float64(column % 8)
			return share*(activity(pinch, place)+before(pinch, column)) - activity(rest, place)
		}
		return before(class, column)
	}
}

func TestARestThatLooksLikeAFaintGestureStaysRest(t *testing.T) {
	nineTenthsRest := append(slices.Repeat([]int{rest}, 9), fist)
	for _, anchors := range []bool{true, false} {
		a := faintArm(0.5, Rest)
		a.AnchorsRest = anchors
		tracker := a.fit(t, 200)
		f := tracker.NewFollower()
		a.restAs(0.6)
		a.perform(f, 400, nineTenthsRest...)
		got := takenFor(tracker, f, a.mean(rest))
		if (got == rest) != anchors {
			t.Errorf("anchored %v: rest is taken for class %d", anchors, got)
		}
		got = takenFor(tracker, f, a.mean(fist))
		if anchors && got != fist {
			t.Errorf("the fist is taken for class %d", got)
		}
	}
}

func TestRestWinsAgainstAGestureThatWasNoLouderInTraining(t *testing.T) {
	a := faintArm(0.12, Rest)
	tracker := a.fit(t, 200)
	f := tracker.NewFollower()
	a.restAs(1)
	a.perform(f, 400, rest)
	if takenFor(tracker, f, a.mean(rest)) != rest {
		t.Error("rest is taken for a gesture")
	}
}

func TestAFaintGestureThatFillsLittleOfASessionIsNotTakenForRest(t *testing.T) {
	a := faintArm(0.5, Rest)
	tracker := a.fit(t, 200)
	f := tracker.NewFollower()
	a.perform(f, 15, fist, flex, extend)
	if takenFor(tracker, f, a.mean(rest)) != rest || f.quiet.trust() != 0 {
		t.Errorf("rest is lost, or the quiet rows are trusted: %+v", f.quiet)
	}
	corrected(f, make([]float32, len(a.Columns)))
	if slices.Max(f.penalties) > 0 {
		t.Error("the anchor decides on a quiet row before it knows that such rows are rest")
	}
}

func TestTheLouderMomentsOfARestlessRestAreRestToo(t *testing.T) {
	a := faintArm(0.5, Rest)
	tracker := a.fit(t, 200)
	f, trained := tracker.NewFollower(), a.change
	for i := range 400 {
		a.change = trained
		a.restAs([]float64{0.2, 0.6, 0.3, 0.4}[i%4])
		f.Hear(a.row(rest))
	}
	a.change = trained
	a.restAs(0.6)
	f.weighEffort(a.mean(rest), 1)
	if f.penalties[pinch] == 0 {
		t.Error("the margin does not widen with the spread of rest")
	}
}

func TestCloseClassesAreHardlyAnchored(t *testing.T) {
	a := newArm(8)
	a.AnchorsRest, a.Roles, a.overlap = true, []Role{Rest}, 0.9
	f := a.start(t)
	a.perform(f, 400, rest)
	f.weighEffort(make([]float32, len(a.Columns)), 1)
	under(t, "the penalty", slices.Max(f.penalties), effortPenalty/4)
}

func TestRestIsFoundOnlyWhereOneClassIsFarTheQuietest(t *testing.T) {
	for overlap, want := range map[bool]Role{false: Rest, true: ""} {
		a := faintArm(1)
		if overlap {
			a.change = func(class, _ int) float64 { return map[int]float64{rest: 0.95}[class] }
		}
		got := a.fit(t, 200).Classes[rest].Role
		if got != want {
			t.Errorf("as loud as a gesture %v: role %q", overlap, got)
		}
	}
}

func TestOrdinaryActivityMayBeAsQuietAsRest(t *testing.T) {
	a := faintArm(0.5)
	a.Roles = []Role{rest: Rest, pinch: Ignored}
	f := a.fit(t, 200).NewFollower()
	a.perform(f, 400, rest)
	f.weighEffort(a.mean(rest), 1)
	if f.penalties[pinch] != 0 || f.penalties[fist] == 0 {
		t.Errorf("a quiet row costs activity %v and the fist %v", f.penalties[pinch], f.penalties[fist])
	}
}
