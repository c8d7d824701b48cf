package track

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/num/kernels"
	"myobench/internal/seq"
)

// The constants of this package were chosen on the development subjects that docs/accuracy.md names.
const (
	// updateInterval is the time between the rows that are learned from. Closer rows share most of their samples.
	updateInterval = 200 * time.Millisecond
	// degreesOfFreedom is that of each class's Student's t distribution. It is low, so that outliers count for little.
	degreesOfFreedom = 12
	// maxPenalty is the most log likelihood that a hypothesis can lose to the best one on a single row.
	maxPenalty = 100
	// trainedBonus is added to each row's log likelihood under the placement of training. Rest says little about
	// the placement, and without the bonus a long rest would add up to evidence of an electrode shift.
	trainedBonus = 1
	// A hypothesis is restarted when it trails the leader by restartMargin plus its prior cost. No score falls
	// further, so a slip is noticed as quickly after an hour as after a minute.
	restartMargin = 10
	// inverseTemperature, being under 1, flattens the class probabilities that are learned from.
	inverseTemperature = 0.6
)

// rates says how much one row counts.
type rates struct {
	// evidenceWeight scales the row's log likelihood before it is added to a score.
	evidenceWeight float64
	// learningRate scales how far the row moves the class means.
	learningRate float64
	// forgettingFactor is the share of the means' movement that lasts until the next row. It lets a wrong guess fade.
	forgettingFactor float64
	// persistence is the probability that the next row continues this row's class.
	persistence float64
}

var (
	windowRates  = rates{evidenceWeight: 0.1, learningRate: 0.22, forgettingFactor: 0.99, persistence: 0.4}
	gestureRates = rates{evidenceWeight: 0.2, learningRate: 1, forgettingFactor: 0.99}
)

// hypothesis is one way in which the armband may sit, with the class means that have been learned on that assumption.
type hypothesis struct {
	// placement indexes space.placements, and gives the electrode shift in whole channels.
	// fraction indexes space.initialMeans, and adds a fraction of a channel unless it is 0.
	placement, fraction int
	// score is the weighted log likelihood of the rows so far, less the leader's.
	score float64
	// means has a row for each class. It is valid only if adapted is set, which a restart clears.
	means   kernels.Panel
	adapted bool
	// logLikelihoods holds that of the latest row under each class.
	// posterior holds each class's probability, given the earlier rows too.
	logLikelihoods, posterior []float64
}

// Follower is the state of one session. It is for one goroutine, and does not allocate.
type Follower struct {
	*space
	rates
	// axisCount is dims without its padding.
	axisCount  float64
	hypotheses []hypothesis
	// leader is the hypothesis with the highest score.
	leader *hypothesis
	// Hear learns from one row in every period rows. skip counts those to pass over before the next.
	period, skip int
	// quiet and penalties serve the anchor. The latter holds what each class loses for the latest row's effort.
	quiet     quiet
	penalties []float64

	// row is the latest row with one placement undone. points holds it on the axes, for each placement.
	row    []float32
	points [][]float32
	// The rest is working space: a value for each class, axis, column or hypothesis, in that order.
	distances, classSteps []float32
	probabilities         []float64
	move, mean            []float32
	correction            []float32
	fits                  []float64
}

// NewFollower starts a session, with the armband taken to sit as in training.
func (t *Tracker) NewFollower() *Follower {
	s := t.space
	paddedClasses := s.initialMeans[0].Padded()
	f := &Follower{
		space: s, rates: gestureRates, axisCount: float64(len(t.Axes)), period: 1,
		row:           make([]float32, len(s.orders[0])),
		distances:     make([]float32, paddedClasses),
		classSteps:    make([]float32, paddedClasses),
		probabilities: make([]float64, s.classes),
		penalties:     make([]float64, s.classes),
		move:          make([]float32, s.dims),
		mean:          make([]float32, s.dims),
		correction:    make([]float32, s.steps.Padded()),
		fits:          make([]float64, len(s.placements)*len(s.initialMeans)),
	}
	if s.anchor != nil {
		f.quiet = quiet{effort: s.anchor.effort}
	}
	if s.stride > 0 {
		f.rates = windowRates
		f.period = max(1, int(math.Round(float64(updateInterval)/float64(s.stride))))
	}
	for placement := range s.placements {
		f.points = append(f.points, make([]float32, s.axes.Padded()))
		for fraction := range s.initialMeans {
			h := hypothesis{
				placement: placement, fraction: fraction, means: kernels.NewPanel(s.classes, s.dims),
				logLikelihoods: make([]float64, s.classes), posterior: make([]float64, s.classes),
			}
			h.score = -f.priorCost(0, &h)
			f.hypotheses = append(f.hypotheses, h)
		}
	}
	f.leader = &f.hypotheses[0]
	return f
}

// Next learns from the session's next row, and writes its correction to dst. It is Hear and then Correct.
func (f *Follower) Next(dst, row []float32) {
	f.Hear(row)
	f.Correct(dst, row)
}

// Hear learns from the session's next row: it scores every hypothesis, adapts the class means of those near the
// leader, and restarts the others. Call it for every row, in order; it passes over those within updateInterval
// of the last that it used, and those whose likelihood is not finite.
func (f *Follower) Hear(row []float32) {
	if f.skip > 0 {
		f.skip--
		return
	}
	f.skip = f.period - 1
	effort := f.weighEffort(row, 1)
	for placement := range f.placements {
		f.undoPlacement(placement, row)
	}
	for i := range f.hypotheses {
		h := &f.hypotheses[i]
		f.fits[i] = f.evaluate(h)
		if h.placement == 0 {
			f.fits[i] += trainedBonus
		}
	}
	sum := floats.Sum(f.fits)
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return
	}
	f.learnEffort(effort)
	best := floats.Max(f.fits)
	for i, fit := range f.fits {
		f.hypotheses[i].score += f.evidenceWeight * max(fit-best, -maxPenalty)
	}
	for i := range f.hypotheses {
		if f.hypotheses[i].score > f.leader.score {
			f.leader = &f.hypotheses[i]
		}
	}
	top := f.leader.score
	for i := range f.hypotheses {
		h := &f.hypotheses[i]
		h.score -= top
		floor := -restartMargin - f.priorCost(f.leader.placement, h)
		if h.score > floor {
			f.adapt(h)
		} else {
			h.score, h.adapted = floor, false
		}
	}
}

// Correct writes row to dst as it would have looked in training. It undoes the leader's placement, and subtracts
// how far the class means have moved since training, weighted by the probability of each class for this row.
// It learns nothing. dst and row have a value for each column, and must not overlap.
func (f *Follower) Correct(dst, row []float32) {
	h := f.leader
	// Until the quiet rows are known to be rest, they teach no gesture, but may still be taken for one.
	f.weighEffort(row, f.quiet.trust())
	f.undoPlacement(h.placement, row)
	f.evaluate(h)
	softmax(f.probabilities, h.logLikelihoods, 1)
	clear(f.move)
	for k, probability := range f.probabilities {
		if probability > 1e-4 {
			f.meansOf(h).Row(f.mean, k)
			kernels.Axpy(f.move, float32(probability), f.mean)
			f.initialMeans[0].Row(f.mean, k)
			kernels.Axpy(f.move, -float32(probability), f.mean)
		}
	}
	f.steps.Dots(f.correction, f.move)
	for i, value := range f.row {
		dst[i] = value - f.correction[i]
	}
	f.pullToRest(dst[:len(f.row)])
}

// priorCost returns minus the log prior of h while the placement with the given index leads.
func (f *Follower) priorCost(leading int, h *hypothesis) float64 {
	return f.priorCosts[leading][h.placement] + fractionCost*float64(min(h.fraction, 1))
}

// meansOf returns the class means of h: its own if it has adapted, and otherwise those that it starts from.
func (f *Follower) meansOf(h *hypothesis) kernels.Panel {
	if h.adapted {
		return h.means
	}
	return f.initialMeans[h.fraction]
}

// undoPlacement puts the columns of row back where training had them, if the armband has that placement.
// It writes the result to f.row, and its projection on the axes to f.points[placement].
func (f *Follower) undoPlacement(placement int, row []float32) {
	seq.Reorder(f.row, row, f.orders[placement])
	f.axes.Dots(f.points[placement], f.row)
}

// evaluate sets h.logLikelihoods to the log density, less a constant, of the latest row under each class of h,
// and returns the largest. undoPlacement must have been called with that row and h's placement.
func (f *Follower) evaluate(h *hypothesis) float64 {
	f.meansOf(h).Distances(f.distances, f.points[h.placement])
	for k, variance := range f.variances {
		logKernel := math.Log(1 + float64(f.distances[k])/(degreesOfFreedom*variance))
		h.logLikelihoods[k] = -((degreesOfFreedom+f.axisCount)*logKernel + f.axisCount*f.logVariances[k]) / 2
		h.logLikelihoods[k] -= f.penalties[k]
	}
	return floats.Max(h.logLikelihoods)
}

// adapt moves the class means of h towards the latest row, which it takes to be of the most probable class.
// The modes that all classes share take up what they can of the residual, and the remainder moves that class and
// those coupled to it. evaluate must have been called for h.
func (f *Follower) adapt(h *hypothesis) {
	initial := f.initialMeans[h.fraction]
	if !h.adapted {
		copy(h.means.Data, initial.Data)
		clear(h.posterior)
		h.adapted = true
	}
	kernels.Axpy(h.means.Data, float32(f.forgettingFactor-1), h.means.Data)
	kernels.Axpy(h.means.Data, float32(1-f.forgettingFactor), initial.Data)

	softmax(f.probabilities, h.logLikelihoods, inverseTemperature)
	for k, probability := range f.probabilities {
		h.posterior[k] = probability * (f.persistence*h.posterior[k] + (1-f.persistence)/float64(f.classes))
	}
	floats.Scale(1/floats.Sum(h.posterior), h.posterior)
	class := floats.MaxIdx(h.posterior)

	residual := f.move
	copy(residual, f.points[h.placement])
	h.means.Row(f.mean, class)
	kernels.Axpy(residual, -1, f.mean)
	distance := float64(kernels.Dot(residual, residual)) / f.variances[class]
	robustWeight := min(1, (degreesOfFreedom+f.axisCount)/(degreesOfFreedom+distance))
	weight := float32(f.learningRate * f.reliability * h.posterior[class] * robustWeight)
	// Each step divides by one more than its own gain, so that none can overshoot.
	for _, mode := range f.modes {
		direction := mode.rows[class]
		amount := weight * kernels.Dot(direction, residual) / (1 + weight*kernels.Dot(direction, direction))
		kernels.Axpy(h.means.Data, amount, mode.panel.Data)
		kernels.Axpy(residual, -amount, direction)
	}
	for k, coupling := range f.coupling[class] {
		f.classSteps[k] = weight * coupling / (1 + weight*f.coupling[class][class])
	}
	h.means.AddOuter(f.classSteps, residual)
}
