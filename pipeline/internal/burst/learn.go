package burst

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/feature"
)

const (
	// A class whose median rise is below faintRise, and below faintShare of the strongest gesture's, shows no burst.
	faintRise, faintShare = 0.35, 0.25
	// A trial whose rise is below this share of its class's holds no gesture.
	emptyShare = 0.3
	// leastCopies is the number of augmented copies that each gesture gets, however many gestures there are.
	leastCopies = 3
	// loudRests is the number of synthetic examples of rest that grows louder.
	loudRests = 60
)

// Learned is the outcome of Learn.
type Learned struct {
	Detector *Detector
	// X holds the features of each training gesture and then of its augmented copies.
	// Y, Sessions and Folds have a value for each of its rows.
	X                  models.Matrix
	Y, Sessions, Folds []int
	// FirstTracked is the first of the rows that a tracker is to be fitted to. Those before it are of earlier looks.
	FirstTracked int
	// Warnings tell of classes and trials in which no burst was found.
	Warnings []string
}

// Learn fits the detector, and makes the model's training rows from the gestures.
// The extractor gives those rows their features, and must take windows of Frames frames. rng drives the augmentation.
func (d *Design) Learn(ctx context.Context, t Training, extractor *feature.Extractor, rng *rand.Rand) (*Learned, error) {
	rest, quiet, err := d.findRest(t.Takes)
	if err != nil {
		return nil, err
	}
	l := d.newLearner(t, rest, extractor, rng)
	l.quiet = quiet
	candidates, err := d.findAllCandidates(ctx, t.Takes, rest)
	if err != nil {
		return nil, err
	}
	medians := medianOnsets(candidates, len(t.Classes))
	l.learned.Warnings = dropFaint(candidates, medians, t.Takes, t.Classes)
	if slices.Max(risesOf(medians)) == 0 {
		return nil, usage.Errorf("no training trial shows a burst: commands need rest before each gesture; " +
			"for held gestures without rest, use the config recommended")
	}
	detector := l.learned.Detector
	if d.Early() {
		detector.Judge, err = l.fitJudge(ctx, candidates)
		return l.learned, err
	}
	if detector.Threshold, err = l.describe(ctx, d, candidates, medians); err != nil {
		return nil, err
	}
	kinds := seq.Map(l.origins, func(e example) int { return min(e.kind, restKind(len(t.Classes))) })
	detector.Gate, err = d.fitGate(ctx, l.gateRows, kinds, medians)
	return l.learned, err
}

// learner is the working state of Learn.
type learner struct {
	*Design
	Training
	// quiet holds pieces of rest.
	quiet   [][]float32
	rng     *rand.Rand
	learned *Learned
	// gateRows holds the gate's features of each example and of its copies, and origins the example behind each row.
	gateRows models.Matrix
	origins  []example
	// forModel is nil if the model has the gate's features.
	forGate, forModel *feature.Worker
	padded            []float32
}

func (d *Design) newLearner(t Training, rest []float64, extractor *feature.Extractor, rng *rand.Rand) *learner {
	l := &learner{
		Design: d, Training: t, rng: rng,
		learned:  &Learned{Detector: &Detector{Rest: rest}, X: models.Matrix{Cols: len(extractor.Columns())}},
		gateRows: models.Matrix{Cols: len(d.describer.Columns())},
		forGate:  d.describer.NewWorker(), padded: make([]float32, d.Frames()*d.channels),
	}
	if !slices.Equal(d.describer.Columns(), extractor.Columns()) {
		l.forModel = extractor.NewWorker()
	}
	return l
}

// describe adds the rows of the examples among the candidates that look found, of the onsets in ordinary activity and
// of loud rest. medians are those of the candidates. It returns the least rise that is an onset.
func (l *learner) describe(
	ctx context.Context, look *Design, candidates []candidate, medians []onset,
) (threshold float64, err error) {
	classes, rest := len(l.Classes), l.learned.Detector.Rest
	weakest := math.Inf(1)
	for _, o := range medians {
		if o.rise > 0 {
			weakest = min(weakest, o.rise)
		}
	}
	threshold = max(noiseRise, l.settings.Float("threshold")*weakest)
	examples := l.chooseExamples(candidates, classes, threshold, weakest)
	activity, err := look.findAllCandidates(ctx, l.Activity, rest)
	if err != nil {
		return 0, err
	}
	for _, c := range activity {
		if c.rise > threshold {
			examples = append(examples, example{c, activityKind(classes), 0})
		}
	}
	augmented := make([]float32, look.Frames()*l.channels)
	for _, e := range examples {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		original := look.window(e.candidate, rest)
		l.add(e, original)
		for range e.copies {
			look.augment(augmented, original, l.rng)
			l.add(e, augmented)
		}
	}
	for range loudRests {
		l.makeLoudRest(augmented, l.quiet, l.rng)
		l.add(example{kind: restKind(classes)}, augmented)
	}
	return threshold, nil
}

// add appends the features of an example's window to the gate's rows, and to the model's if it is a gesture.
func (l *learner) add(e example, window []float32) {
	pad(l.padded, window)
	row := AddRow(&l.gateRows)
	l.forGate.Extract(row, l.padded)
	l.origins = append(l.origins, e)
	if e.cue == nil {
		return
	}
	learned := l.learned
	learned.Y = append(learned.Y, e.kind)
	learned.Sessions = append(learned.Sessions, e.take.Session)
	learned.Folds = append(learned.Folds, e.cue.Fold)
	if l.forModel == nil {
		copy(AddRow(&learned.X), row)
	} else {
		l.forModel.Extract(AddRow(&learned.X), l.padded)
	}
}

// pad copies window to the start of dst, and fills the rest with zeros.
func pad(dst, window []float32) { clear(dst[copy(dst, window):]) }

// AddRow lengthens x by a row of zeros, and returns that row.
func AddRow(x *models.Matrix) []float32 {
	x.Rows++
	x.Data = append(x.Data, make([]float32, x.Cols)...)
	return x.Row(x.Rows - 1)
}

func risesOf(onsets []onset) []float64 {
	return seq.Map(onsets, func(o onset) float64 { return o.rise })
}

// dropFaint leaves out of training the classes and the trials that show no burst, and returns warnings that name them.
// It works in place: it zeroes the median onset of such a class, and clears the cue of each candidate left out.
func dropFaint(candidates []candidate, medians []onset, takes []Take, classes []string) (warnings []string) {
	strongest := slices.Max(risesOf(medians))
	for class, o := range medians {
		if o.rise < max(noiseRise, math.Min(faintRise, faintShare*strongest)) {
			medians[class] = onset{}
		}
	}
	unfound := make([]int, len(classes))
	for _, take := range takes {
		for _, cue := range take.Cues {
			unfound[cue.Class]++
		}
	}
	for i, c := range candidates {
		if c.cue != nil && medians[c.cue.Class].rise > 0 && c.rise >= emptyShare*medians[c.cue.Class].rise {
			unfound[c.cue.Class]--
		} else {
			candidates[i].cue = nil
		}
	}
	var partly []string
	for class, name := range classes {
		switch {
		case unfound[class] == 0:
		case medians[class].rise == 0:
			warnings = append(warnings, fmt.Sprintf(
				"class %s shows no burst, so it is never commanded: if it is rest, name it with --rest-class", name))
		default:
			partly = append(partly, name)
		}
	}
	if partly != nil {
		warnings = append(warnings, fmt.Sprintf(
			"some training trials of class %s show no burst, and are left out", strings.Join(partly, ", ")))
	}
	return warnings
}

// example is a burst to learn from, with the number of augmented copies to make of it. Its kind is k for a gesture of
// class k, k plus the number of classes for the hand relaxing after such a gesture, restKind for a burst at rest,
// and activityKind for one in ordinary activity.
type example struct {
	candidate
	kind, copies int
}

func restKind(classes int) int { return 2 * classes }

func activityKind(classes int) int { return 2*classes + 1 }

// copies returns how many augmented copies each gesture gets at each look, if training has so many gestures.
func (d *Design) copies(gestures int) int {
	return max(leastCopies, d.settings.Int("examples")/max(gestures, 1))
}

// Rows estimates how many rows Learn gives the model from so many gesture trials.
func (d *Design) Rows(gestures int) int { return gestures * len(d.waits()) * (1 + d.copies(gestures)) }

// Cost estimates the seconds and the bytes that Learn takes to make those rows, of cols values, and the gate's own.
func (d *Design) Cost(gestures, cols int) (seconds float64, bytes int64) {
	const secondsPerValue, bytesPerValue = 1e-6, 24
	values := d.Rows(gestures) * max(cols, len(d.describer.Columns()))
	return secondsPerValue * float64(values), bytesPerValue * int64(values)
}

// chooseExamples returns the gestures among the candidates, and as examples of relaxing or of rest those others whose
// rise passes the threshold, since a stream would report them too. weakest is the least median rise of a class.
func (d *Design) chooseExamples(candidates []candidate, classes int, threshold, weakest float64) (examples []example) {
	gestures := len(cued(candidates))
	copies := d.copies(gestures)
	var last candidate
	for _, c := range candidates {
		switch {
		case c.cue != nil:
			examples = append(examples, example{c, c.cue.Class, copies})
			last = c
		case c.rise <= threshold: // A stream would not report it.
		case c.frame <= 2*d.tick: // A take that starts above rest has an onset that is not in the signal.
		case c.take == last.take && c.frame-last.frame < d.frames(relaxingUntil):
			examples = append(examples, example{c, classes + last.cue.Class, copies / 3})
		case c.rise < 0.8*weakest: // A stronger one may well be a gesture that missed its cue.
			examples = append(examples, example{c, restKind(classes), copies / 3})
		}
	}
	return examples
}
