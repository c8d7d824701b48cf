package burst

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"myobench/internal/seq"
)

func TestClassesAndTrialsWithoutABurstAreLeftOutWithAWarning(t *testing.T) {
	const added = 3
	fourth := func(p pattern) []Take {
		return []Take{trial(50, added, brief(3.2, p)), trial(51, added, brief(3.2, p))}
	}
	for name, c := range map[string]struct {
		more    []Take
		trials  []int
		warning string
	}{
		"a weak class":    {fourth(stranger.times(0.1)), []int{4, 4, 4, 2}, ""},
		"a faint class":   {fourth(even.times(0.45)), []int{4, 4, 4, 0}, "class added shows no burst"},
		"a class of rest": {fourth(pattern{}), []int{4, 4, 4, 0}, "class added shows no burst"},
		"a missed cue": {[]Take{trial(50, 1, brief(3.2, even.times(0.6)))}, []int{4, 4, 4, 0},
			"trials of class flex show no burst"},
	} {
		takes := append(training(), c.more...)
		for i := range takes {
			takes[i].Session = i
		}
		l := learn(t, design(t, "", false), takes, append(classes, "added")...)
		trials := make([]int, added+1)
		for _, rows := range seq.GroupBy(seq.Indexes(len(l.Y)), func(row int) int { return l.Sessions[row] }) {
			trials[l.Y[rows[0]]]++
		}
		warnings := strings.Join(l.Warnings, "; ")
		if !slices.Equal(trials, c.trials) || !strings.Contains(warnings, c.warning) ||
			(c.warning == "") != (warnings == "") {
			t.Errorf("%s: learned from %v trials, want %v; warnings %q, want %q",
				name, trials, c.trials, warnings, c.warning)
		}
	}
}

func TestTrainingWithoutAnyBurstIsRefused(t *testing.T) {
	d := design(t, "", false)
	for want, take := range map[string]Take{
		"no training trial shows a burst": trial(1, 0),
		"hold no 200ms of signal":         {Samples: make([]float32, rate*channels)},
	} {
		_, err := d.Learn(t.Context(), Training{Takes: []Take{take}, Classes: classes}, d.describer, rand.New(rand.NewPCG(1, 2)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestATrialIsLearnedFromTheWindowThatAStreamCutsAtItsGesture(t *testing.T) {
	d := design(t, "", false)
	for name, c := range map[string]struct {
		gesture contraction
		others  []contraction
	}{
		"ahead of the cue":             {brief(2.2, fist), nil},
		"after a false start":          {brief(4.5, fist), []contraction{brief(3, fist.times(0.3))}},
		"before as strong a relaxing":  {brief(3.2, fist), []contraction{brief(5, fist.times(1.1))}},
		"after a movement long before": {brief(3.2, fist), []contraction{brief(0.4, fist.times(2))}},
		"before a movement after it":   {brief(3.2, fist), []contraction{brief(6.2, fist.times(2))}},
	} {
		take := trial(1, 0, append(c.others, c.gesture)...)
		l := learn(t, d, []Take{take}, "fist")
		want := make([]float32, l.X.Cols)
		for _, b := range cut(d, l.Detector, take.Samples) {
			if math.Abs(float64(b.Onset)/rate-c.gesture.at) < 0.1 {
				d.describer.NewWorker().Extract(want, b.Window)
			}
		}
		if !slices.Equal(l.X.Row(0), want) {
			t.Errorf("%s: the first training row is not that of the gesture", name)
		}
	}
}

func TestAGestureAtTheVeryEndOfATakeIsLearned(t *testing.T) {
	take := trial(1, 0, brief(5.4, fist))
	take.Samples = take.Samples[:take.Cues[0].End*channels]
	l := learn(t, design(t, "", false), []Take{take}, "fist")
	if l.Warnings != nil {
		t.Errorf("warnings %q", l.Warnings)
	}
}

func TestRestIsMeasuredApartFromGesturesAndLostSignal(t *testing.T) {
	lost := Take{Samples: make([]float32, 30*rate*channels)}
	busy := Take{Samples: generate(1, 100, contraction{0, 100, even.times(5)})}
	rest := learn(t, design(t, "", false), append(training(), lost, busy), classes...).Detector.Rest
	want := math.Sqrt(2 / math.Pi) // The mean absolute value of the standard normal distribution.
	if slices.Min(rest) < 0.85*want || slices.Max(rest) > 1.15*want {
		t.Errorf("rest is %.2f, want %.2f on each channel", rest, want)
	}
}

func TestOnlyWeakBurstsBetweenTrialsAreLearnedAsRest(t *testing.T) {
	d := design(t, ":tolerance=1000", false)
	fidget := flex.times(0.35)
	for name, c := range map[string]struct {
		uncued contraction
		want   string
	}{
		"a fidget":                      {brief(2, fidget), restless},
		"a gesture that missed its cue": {brief(2, flex), command},
		"a take that starts above rest": {brief(0, fidget), command},
	} {
		takes := training()
		for i := range 20 {
			takes = append(takes, Take{Samples: generate(uint64(50+i), 4, c.uncued)})
		}
		detector := learn(t, d, takes, classes...).Detector
		got := verdicts(d, detector, brief(2, c.uncued.pattern))
		if !slices.Equal(got, []string{c.want}) {
			t.Errorf("after training with %s, the same is %q, want %q", name, got, c.want)
		}
	}
}

func TestAnArmWhoseGesturesAreAllFaintKeepsThem(t *testing.T) {
	var takes []Take
	for i := range 9 {
		takes = append(takes, trial(i, i%3, brief(3.2, gestures[i%3].times(0.045))))
	}
	l := learn(t, design(t, "", false), takes, classes...)
	if l.Warnings != nil {
		t.Errorf("warnings %q", l.Warnings)
	}
}

func TestCopiesStayInTheFoldAndSessionOfTheirTrial(t *testing.T) {
	takes := training()
	for i := range takes {
		takes[i].Session, takes[i].Cues[0].Fold = i, i/4
	}
	d := design(t, "", false)
	l := learn(t, d, takes, classes...)
	if l.X.Rows != d.Rows(len(takes)) || l.X.Rows < 150 || l.X.Rows > 250 {
		t.Errorf("%d rows, and %d estimated; want about the 200 examples asked for", l.X.Rows, d.Rows(len(takes)))
	}
	for row := range l.X.Rows {
		cue := takes[l.Sessions[row]].Cues[0]
		if l.Y[row] != cue.Class || l.Folds[row] != cue.Fold {
			t.Fatalf("row %d has class %d and fold %d, and its trial has %+v", row, l.Y[row], l.Folds[row], cue)
		}
	}
}

func TestGesturesPassThatDifferFromEveryTrainingTrial(t *testing.T) {
	d := design(t, "", false)
	detector := learn(t, d, training(), classes...).Detector
	for name, c := range map[string]contraction{
		"stronger":          brief(2, flex.times(2)),
		"weaker":            brief(2, flex.times(0.5)),
		"quicker":           {2, 0.35, flex},
		"slower":            {2, 1, flex},
		"with poor contact": brief(2, pattern{2, 3, 10, 14, 6, 24, 3, 2}),
		"slightly shifted":  brief(2, pattern{2, 4, 12, 17, 8, 12, 3, 2}),
	} {
		got := verdicts(d, detector, c)
		if !slices.Equal(got, []string{command}) {
			t.Errorf("%s: %q, want one command", name, got)
		}
	}
}

func TestAugmentationVariesEachTraitOfAPerformance(t *testing.T) {
	d := design(t, "", false)
	// A copy is measured by its log amplitudes just after the onset, and by the times in seconds at which it is loud.
	type measured struct {
		logs        []float64
		first, last float64
	}
	loud := even.times(30)
	for name, c := range map[string]struct {
		pattern pattern
		seconds float64
		differs func(measured) bool
		share   float64
	}{
		"effort":  {loud, 0.5, func(m measured) bool { return math.Abs(mean(m.logs)-math.Log(30)) > 0.2 }, 0.25},
		"contact": {loud, 0.5, func(m measured) bool { return math.Abs(m.logs[0]-m.logs[4]) > 0.2 }, 0.25},
		"shift": {pattern{30, 30, 30, 1, 1, 30, 1, 1}, 0.5,
			func(m measured) bool { return m.logs[1]-m.logs[5] > 0.7 }, 0.2},
		"crosstalk": {pattern{30, 30, 30}, 0.5, func(m measured) bool { return m.logs[3] > 0 }, 0.25},
		"onset":     {loud, 0.5, func(m measured) bool { return math.Abs(m.first) > 0.07 }, 0.15},
		"pace":      {loud, 0.5, func(m measured) bool { return math.Abs(m.last-m.first-0.5) > 0.08 }, 0.4},
		"held on":   {loud, 0.3, func(m measured) bool { return m.last > 0.9 }, 0.05},
		"released":  {loud, 0.95, func(m measured) bool { return m.last < 0.8 }, 0.05},
	} {
		// The original has no noise, so that whatever varies is the augmentation's doing.
		original := restFrames(even[:], d.Frames())
		copy(original[d.lead*channels:], restFrames(c.pattern[:], int(c.seconds*rate)))
		const copies = 400
		copied, rng := make([]float32, len(original)), rand.New(rand.NewPCG(1, 2))
		differing := 0.0
		for range copies {
			d.augment(copied, original, rng)
			active := seq.Filter(seq.Indexes(d.Frames()), func(i int) bool {
				return math.Abs(float64(copied[i*channels+1])) > 6
			})
			first, last := active[0], active[len(active)-1]
			logs := seq.Map(amplitudesOf(copied[first*channels:][:20*channels], channels), math.Log)
			if c.differs(measured{logs, float64(first-d.lead) / rate, float64(last-d.lead) / rate}) {
				differing++
			}
		}
		if differing/copies < c.share {
			t.Errorf("%s: %.2f of the copies differ, want %.2f or more", name, differing/copies, c.share)
		}
	}
}
