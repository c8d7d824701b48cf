package burst

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"myobench/internal/seq"
	"myobench/pipeline/internal/track"
)

// earlyRig is the detector early, and what it has learned.
type earlyRig struct {
	*Design
	*Learned
}

// learnEarly trains the detector early, with settings such as ":sure=1", and a tracker.
func learnEarly(t *testing.T, settings string, training Training) earlyRig {
	t.Helper()
	spec, err := Parse("early:examples=100" + settings)
	if err != nil {
		t.Fatal(err)
	}
	d, err := spec.Bind(rate, track.Electrodes{Rings: []int{channels}}, wait, stride, true)
	if err != nil {
		t.Fatal(err)
	}
	l, err := d.Learn(t.Context(), training, d.describer, rand.New(rand.NewPCG(1, 2)))
	if err != nil {
		t.Fatal(err)
	}
	return earlyRig{d, l}
}

func usualTraining() Training { return Training{Takes: training(), Classes: classes} }

// trainingOf returns four trials of each of three classes, made of the contractions that made gives.
func trainingOf(made func(class int) []contraction) Training {
	t := Training{Classes: classes}
	for i := range 12 {
		t.Takes = append(t.Takes, trial(i, i%3, made(i%3)...))
	}
	return t
}

// outcome is what became of a burst. class is the one with the greatest confidence, or -1.
type outcome struct {
	reason              string
	delay, class, heard int
	confidence          float32
}

// play returns the outcome of the last contraction of a stream, which must have one.
func (r earlyRig) play(t *testing.T, contractions ...contraction) outcome {
	t.Helper()
	last := contractions[len(contractions)-1]
	cutter, frames, got := r.NewCutter(r.Detector), 0, outcome{class: -1}
	for frame := range slices.Chunk(generate(99, last.at+2, contractions...), channels) {
		frames++
		b, found := cutter.Step(frame)
		if !found || float64(b.Onset)/rate < last.at-0.2 || float64(b.Onset)/rate > last.at+0.2 {
			continue
		}
		if b.Lesson != nil {
			got.heard = len(seq.Filter(b.Lesson, func(x float32) bool { return x != 0 }))/channels - r.lead
		}
		if b.Reason != Commanded {
			got.reason, got.delay = b.Reason, frames-b.Onset
		}
		if b.Reason == command {
			got.confidence = slices.Max(b.Confidences)
			got.class = slices.Index(b.Confidences, got.confidence)
		}
	}
	if got.delay == 0 {
		t.Fatalf("no burst at %+v", last)
	}
	return got
}

func blend(a, b pattern, share float64) pattern {
	for c := range a {
		a[c] += share * (b[c] - a[c])
	}
	return a
}

func TestACommandComesAsSoonAsItIsSure(t *testing.T) {
	// The first two gestures start alike, and part after half a second.
	made := func(class int) []contraction {
		if class == 2 {
			return []contraction{brief(3.2, extend)}
		}
		return []contraction{{3.2, 0.5, fist}, {3.7, 0.4, gestures[class]}}
	}
	r := learnEarly(t, "", trainingOf(made))
	plain := r.play(t, made(2)...)
	if plain.class != 2 || plain.delay != 60 || plain.heard != wait {
		t.Errorf("a plain gesture: %+v; want it after 60 frames, and learned from whole", plain)
	}
	twin := r.play(t, made(1)[1], made(1)[0])
	if twin.class != 1 || twin.delay <= 100 {
		t.Errorf("a gesture that starts like another: %+v; want it once they have parted", twin)
	}
	patient := learnEarly(t, ":sure=1", trainingOf(made)).play(t, made(2)...)
	if patient.class != 2 || patient.delay != wait {
		t.Errorf("with sure=1: %+v", patient)
	}
}

func TestHeldGesturesAreLearnedFromTheirStart(t *testing.T) {
	r := learnEarly(t, "", trainingOf(func(class int) []contraction { return []contraction{{3.2, 2.5, gestures[class]}} }))
	got := r.play(t, contraction{2, 2, flex})
	if got.class != 1 || got.heard != 105 || r.FirstTracked != 0 {
		t.Errorf("%+v, with the tracker fitted from row %d", got, r.FirstTracked)
	}
}

func TestWhatIsIgnoredGivesNoLesson(t *testing.T) {
	r := learnEarly(t, "", usualTraining())
	for want, stream := range map[string][]contraction{
		unknown:  {brief(2, pattern{3: 40})},
		tooWeak:  {brief(2, flex.times(0.16))},
		relaxing: {brief(2, fist), {3.8, 0.4, unclench}},
		tooSoon:  {{2, 0.3, flex.times(0.7)}, brief(2.8, extend)},
		held:     {{2, 4, flex}, brief(4, extend.times(3))},
		busy:     {{0, 1.7, even.times(22)}, brief(2, flex.times(0.55))},
	} {
		got := r.play(t, stream...)
		if got.reason != want || got.heard != 0 {
			t.Errorf("%+v, want %q and no lesson", got, want)
		}
	}
}

// fidgets returns weak bursts, one a second, that end some seconds before the time given.
func fidgets(before float64) (stream []contraction) {
	for i := range 12 {
		stream = append(stream, contraction{before - 14 + float64(i), 0.4, gestures[i%3].times(0.12)})
	}
	return stream
}

func TestOtherActivityRaisesDoubtForAWhile(t *testing.T) {
	r := learnEarly(t, ":sure=1", usualTraining())
	halfHearted := flex.times(0.33)
	calm := r.play(t, brief(15, halfHearted))
	amid := r.play(t, append(fidgets(15), brief(15, halfHearted))...)
	later := r.play(t, append(fidgets(15), brief(60, halfHearted))...)
	if calm.heard == 0 || later.heard == 0 || amid.heard != 0 || amid.confidence > calm.confidence-0.1 {
		t.Errorf("at rest %+v, after fidgeting %+v, and long after it %+v", calm, amid, later)
	}
	firm := r.play(t, append(fidgets(15), brief(15, flex))...)
	if firm.class != 1 {
		t.Errorf("a firm gesture after fidgeting: %+v", firm)
	}
}

func TestAWeakBurstIsLessSurelyMeant(t *testing.T) {
	r := learnEarly(t, ":sure=1", usualTraining())
	odds := func(rise float64) float64 {
		look := &r.Detector.Judge.Looks[mostLooks-1]
		v, usual := r.newVerdict(r.Detector.Judge), look.Gestures[0]
		v.reach(sighting{onset{rise: rise * usual.Rise, peak: usual.Peak}, look, never, 0}, r.X.Row(r.FirstTracked))
		return v.odds
	}
	if odds(0.6) > odds(1)-1 || odds(10) > odds(1)+1 {
		t.Errorf("log odds %.1f, %.1f and %.1f at 0.6, 1 and 10 times the usual rise", odds(0.6), odds(1), odds(10))
	}
}

func TestOrdinaryActivityFromTrainingGivesNoCommand(t *testing.T) {
	typing := blend(flex, fist, 0.35).times(0.4)
	if got := learnEarly(t, "", usualTraining()).play(t, brief(2, typing)); got.reason != command {
		t.Fatalf("without activity in training: %+v, so this tests nothing", got)
	}
	taught := usualTraining()
	keys := seq.Map(seq.Indexes(10), func(i int) contraction { return brief(1+2*float64(i), typing) })
	taught.Activity = []Take{{Samples: generate(7, 21, keys...)}}
	r := learnEarly(t, "", taught)
	if got := r.play(t, brief(2, typing)); got.reason == command || got.heard != 0 {
		t.Errorf("typing: %+v", got)
	}
	if got := r.play(t, brief(2, flex)); got.class != 1 || r.Warnings != nil {
		t.Errorf("a gesture: %+v, with warnings %q", got, r.Warnings)
	}
}

func TestSplitActivityJoinsCuesThatAbut(t *testing.T) {
	take := Take{
		Samples: []float32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9},
		Cues:    []Cue{{Start: 0, End: 2}, {Start: 3, End: 5, Class: 1}, {Start: 5, End: 6, Class: 1}, {Start: 7, End: 9}},
	}
	got := SplitActivity([]Take{take}, nil, 1, 1)
	if len(got.Activity) != 1 || !slices.Equal(got.Activity[0].Samples, []float32{3, 4, 5}) || len(got.Takes) != 2 ||
		len(got.Takes[0].Samples) != 3 || !slices.Equal(got.Takes[1].Cues, []Cue{{Start: 1, End: 3}}) {
		t.Errorf("%+v", got)
	}
}

func TestConfidenceIsLowWhereTrainingCouldNotTellGesturesApart(t *testing.T) {
	twins := []pattern{fist, fist, extend}
	r := learnEarly(t, "", trainingOf(func(class int) []contraction { return []contraction{brief(3.2, twins[class])} }))
	twin, other := r.play(t, brief(2, fist)), r.play(t, brief(2, extend))
	if twin.reason != command || twin.confidence > 0.8 || twin.delay != wait || other.confidence < 0.9 {
		t.Errorf("one of two gestures that are the same: %+v; the third: %+v", twin, other)
	}
}

func TestBestSharpnessMakesProbabilitiesMatchFrequencies(t *testing.T) {
	// The nearer class is half as far, and right in 16 of 17, so the sharpness is 4.
	rows := slices.Repeat([]heldOut{{class: 0, distances: []float64{1, 2}}}, 16)
	got := bestSharpness(append(rows, heldOut{class: 1, distances: []float64{1, 2}}))
	if got < 4/sharpnessStep || got > 4*sharpnessStep {
		t.Errorf("sharpness %v, want 4", got)
	}
}

func TestOneTrialOfEachGestureIsEnough(t *testing.T) {
	few := usualTraining()
	few.Takes = few.Takes[:3]
	if got := learnEarly(t, "", few).play(t, brief(2, extend)); got.class != 2 {
		t.Errorf("%+v", got)
	}
}

func TestATurnedArmbandIsFollowedFromItsFirstGestures(t *testing.T) {
	r := learnEarly(t, "", usualTraining())
	stream := []contraction{brief(2, flex.shifted(3)), brief(5, extend.shifted(3)), brief(8, flex.shifted(3))}
	first, last := r.play(t, stream[0]), r.play(t, stream...)
	if first.heard == 0 || last.class != 1 || last.delay == wait {
		t.Errorf("the first gesture: %+v; the third: %+v", first, last)
	}
}

func TestTrainingSessionsAreTurnedToAgree(t *testing.T) {
	both := usualTraining()
	for i := range 6 {
		turned := trial(20+i, i%3, brief(3.2, gestures[i%3].shifted(3)))
		turned.Session = 1
		both.Takes = append(both.Takes, turned)
	}
	got := learnEarly(t, "", both).Detector.Judge.Looks[0].PatternSpread
	alone := learnEarly(t, "", usualTraining()).Detector.Judge.Looks[0].PatternSpread
	if got > 1.5*alone {
		t.Errorf("the patterns spread by %.3f, and by %.3f in one session", got, alone)
	}
}

func TestCalibrationFindsThePlacementAndMovesTheMeans(t *testing.T) {
	r := learnEarly(t, "", usualTraining())
	before, _ := json.Marshal(r.Detector)
	// Today the armband is turned, and the fist looks more like a flex than like the fist of training.
	today := []pattern{blend(fist, flex, 0.65).shifted(2), flex.shifted(2), extend.shifted(2)}
	takes := trainingOf(func(class int) []contraction { return []contraction{brief(3.2, today[class])} }).Takes
	l, err := r.Calibrate(t.Context(), r.Detector, takes, r.describer)
	if err != nil {
		t.Fatal(err)
	}
	for class, p := range today {
		if got := (earlyRig{r.Design, l}).play(t, brief(2, p)); got.class != class {
			t.Errorf("%s: %+v", classes[class], got)
		}
	}
	if after, _ := json.Marshal(r.Detector); string(after) != string(before) {
		t.Error("the trained detector has changed")
	}
	if _, err := r.Calibrate(t.Context(), r.Detector, []Take{trial(1, 0)}, r.describer); err == nil {
		t.Error("no error for a trial without a burst")
	}
}

func TestADamagedJudgeIsRefused(t *testing.T) {
	r := learnEarly(t, "", usualTraining())
	saved, _ := json.Marshal(r.Detector)
	for name, damage := range map[string]func(*Detector){
		"":          func(*Detector) {},
		"no judge":  func(d *Detector) { d.Judge = nil },
		"a look":    func(d *Detector) { d.Judge.Looks = d.Judge.Looks[1:] },
		"order":     func(d *Detector) { d.Judge.Order[0] = 1 },
		"a class":   func(d *Detector) { d.Judge.Looks[1].Gestures[0].Mean = nil },
		"activity":  func(d *Detector) { d.Judge.Looks[1].Activity = [][]float32{{1}} },
		"no spread": func(d *Detector) { d.Judge.Looks[2].Spread = 0 },
		"tracker":   func(d *Detector) { d.Judge.Tracker.Steps = nil },
	} {
		var read Detector
		if err := json.Unmarshal(saved, &read); err != nil {
			t.Fatal(err)
		}
		damage(&read)
		if err := r.Validate(&read); (err == nil) != (name == "") {
			t.Errorf("damage %q: error %v", name, err)
		}
	}
}
