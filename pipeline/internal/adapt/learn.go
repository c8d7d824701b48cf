package adapt

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"myobench/internal/num/linalg"
	"myobench/internal/num/sums"
	"myobench/internal/seq"
	"myobench/pipeline/internal/feature"
	"myobench/pipeline/internal/track"
)

// examplesPerClass is enough for a shrunk covariance, and keeps a model file near a megabyte.
const examplesPerClass = 200

// Layout says what rows are.
type Layout struct {
	Columns []feature.Column
	track.Electrodes
	// Stride is the time between a session's rows, or 0 if each is a whole trial.
	Stride time.Duration
	// Sequences is true if rows are frames of signal, of any length.
	Sequences bool
}

// Adapter is a Chain for rows of one Layout.
type Adapter struct {
	Chain
	Layout
	// Roles gives that of each class, for a tracker. It may be nil.
	Roles []track.Role
}

// Reference is what a recogniser keeps of its training data in order to adapt. All of it is aligned.
type Reference struct {
	Sessions []Session `json:"sessions"`
	// Examples holds some rows of each class, less the mean of that class in their session. Sequences are kept whole.
	Examples [][][]float32 `json:"examples"`
}

// Session is the summary of one training session.
type Session struct {
	Placement Placement `json:"placement"`
	// Means holds the mean row of each class, or nil for a class that the session lacks.
	Means profile `json:"means"`
}

// Learned is the outcome of Learn.
type Learned struct {
	// Set holds the training rows as later stages should see them.
	Set *sums.Set
	// Reference reads the rows when it is first called. Most folds of an evaluation never need it.
	Reference func() *Reference
	// Guesser, Correction and then Tracker, any of which may be nil, apply to a session of which nothing is known.
	Guesser    *Guesser
	Correction *Correction
	Tracker    *track.Tracker
}

// Learn aligns and centres the training sessions, as far as the chain says.
func (a Adapter) Learn(ctx context.Context, set *sums.Set, rng *rand.Rand) (Learned, error) {
	var sessions []Session
	if !a.Sequences && (a.align || a.rotate || a.track) {
		var orders [][]int
		sessions, orders = a.summarise(set)
		set = set.Reordered(orders)
	}
	learned := Learned{Set: set, Reference: sync.OnceValue(func() *Reference {
		ref := &Reference{Sessions: sessions}
		if sessions == nil && !a.Sequences {
			ref.Sessions, _ = a.summarise(set)
		}
		ref.Examples = drawExamples(set, ref.Sessions, rng)
		return ref
	})}
	if a.align && !a.track {
		var err error
		if learned.Guesser, err = a.newGuesser(ctx, set, sessions); err != nil {
			return Learned{}, err
		}
	}
	if a.centre {
		mean, _ := set.Spread()
		learned.Set, learned.Correction = set.Centred(), &Correction{linalg.Identity(len(mean)), seq.Float32s(mean)}
	}
	if a.track {
		summary, err := learned.Set.Summary(ctx)
		if err != nil {
			return Learned{}, err
		}
		if learned.Tracker, err = track.Fit(ctx, a.Tracking(), summary, a.priors(sessions)); err != nil {
			return Learned{}, err
		}
	}
	return learned, ctx.Err()
}

// summarise finds each session's placement, and its class means once that is undone. It also returns the column orders that undo them.
func (a Adapter) summarise(set *sums.Set) (sessions []Session, undo [][]int) {
	var profiles []profile
	for _, means := range set.SessionMeans() {
		profiles = append(profiles, means)
	}
	candidates := a.allowed()
	if a.align {
		candidates = a.placements(anyTurn, true)
	}
	orders := make([][]int, len(candidates))
	for i, p := range candidates {
		orders[i] = a.order(p)
	}
	for s, chosen := range alignSessions(profiles, orders, a.columnWeights(profiles)) {
		sessions, undo = append(sessions, Session{candidates[chosen], profiles[s].reordered(orders[chosen])}), append(undo, orders[chosen])
	}
	return sessions, undo
}

// drawExamples copies rows from all over each class. Unless sessions is nil, it takes the mean of its class in its session off each.
func drawExamples(set *sums.Set, sessions []Session, rng *rand.Rand) (examples [][][]float32) {
	for class, count := range set.Counts() {
		positions := make([]int, min(count, examplesPerClass))
		for i := range positions {
			from, to := i*count/len(positions), (i+1)*count/len(positions)
			positions[i] = from + rng.IntN(to-from)
		}
		rows, sessionOf := set.Pick(class, positions)
		for i := 0; i < len(rows) && sessions != nil; i++ {
			for j, mean := range sessions[sessionOf[i]].Means[class] {
				rows[i][j] -= float32(mean)
			}
		}
		examples = append(examples, rows)
	}
	return examples
}

// Validate checks that a reference read from a file has the given numbers of columns and classes.
func (r *Reference) Validate(cols, classes int) error {
	mismatch := errors.New("the reference for adaptation does not match the features and classes")
	if len(r.Examples) != classes || len(r.Sessions) == 0 {
		return mismatch
	}
	trained := make([]bool, classes)
	for _, s := range r.Sessions {
		if len(s.Means) != classes {
			return mismatch
		}
		for class, mean := range s.Means {
			if mean != nil && len(mean) != cols {
				return mismatch
			}
			trained[class] = trained[class] || mean != nil
		}
	}
	for class, examples := range r.Examples {
		if trained[class] != (len(examples) > 0) || slices.ContainsFunc(examples, func(row []float32) bool { return len(row) != cols }) {
			return mismatch
		}
	}
	if !slices.Contains(trained, true) {
		return mismatch
	}
	return nil
}

// ValidateSequences is Validate for examples that are sequences: whole frames, all of one length.
func (r *Reference) ValidateSequences(channels, classes int) error {
	all := slices.Concat(r.Examples...)
	differs := func(example []float32) bool { return len(example) != len(all[0]) }
	if len(r.Examples) != classes || len(all) == 0 || len(all[0]) == 0 || len(all[0])%channels != 0 || slices.ContainsFunc(all, differs) {
		return errors.New("the reference for calibration does not match the channels and classes")
	}
	return nil
}
