package track

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"myobench/internal/num/linalg"
	"myobench/internal/seq"
	"myobench/pipeline/internal/feature"
)

// The classes of the generated arm.
const rest, fist, flex, extend, pinch = 0, 1, 2, 3, 4

var everyClass = []int{rest, fist, flex, extend, pinch}

// muscles gives each class two bumps of activity around the arm, as a place in channels and a height.
// No class is a shifted or mirrored copy of another, or of itself.
var muscles = [][2][2]float64{
	rest:   {{2, 0.3}, {3, 0.2}},
	fist:   {{0, 3}, {3, 2}},
	flex:   {{2, 4}, {4, 1}},
	extend: {{5, 2}, {6.5, 3}},
	pinch:  {{4, 2.5}, {7, 1}},
}

func activity(class int, place float64) (level float64) {
	for _, bump := range muscles[class] {
		level += bump[1] * math.Exp(2*(math.Cos((place-bump[0])*math.Pi/4)-1))
	}
	return level
}

// arm generates feature rows, with four noisy readings of each channel's level. Its fields may change between rows.
type arm struct {
	Layout
	rng *rand.Rand
	// noise is the standard deviation of each value. With quietRest, that of rest is less.
	noise     float64
	quietRest bool
	// shifts holds each ring's electrode shift, which need not be whole.
	shifts   []float64
	mirrored bool
	// overlap, from 0 to 1, is how much of every class is replaced by the fist.
	overlap float64
	// change, if set, is added to a class's value in a column.
	change func(class, column int) float64
}

// newArm returns an arm that is worn as in training, and gives five rows a second.
func newArm(rings ...int) *arm {
	a := &arm{
		Layout: Layout{Electrodes: Electrodes{Rings: rings}, Stride: 200 * time.Millisecond},
		rng:    rand.New(rand.NewPCG(1, 2)), noise: 0.3, shifts: make([]float64, len(rings)),
	}
	for _, name := range []string{"mav", "rms", "wl", "msr"} {
		for channel := range seq.Sum(rings) {
			a.Columns = append(a.Columns, feature.Column{Feature: name, A: channel, B: -1})
		}
	}
	return a
}

// mean returns a row of the class without noise.
func (a *arm) mean(class int) []float32 {
	var levels []float64
	for ring, size := range a.Rings {
		for c := range size {
			place := float64(c) - a.shifts[ring]
			if a.mirrored {
				place = -place
			}
			place += float64(ring) // Each ring sees another pattern.
			level := (1-a.overlap)*activity(class, place) + a.overlap*activity(fist, place)
			levels = append(levels, level)
		}
	}
	row := slices.Repeat(levels, 4)
	if a.change != nil {
		for column := range row {
			row[column] += a.change(class, column)
		}
	}
	return seq.Float32s(row)
}

func (a *arm) row(class int) []float32 {
	noise := a.noise
	if class == rest && a.quietRest {
		noise /= 5
	}
	return seq.Map(a.mean(class), func(x float32) float32 { return x + float32(noise*a.rng.NormFloat64()) })
}

// fit trains a tracker on so many rows of each class.
func (a *arm) fit(t *testing.T, rows int, priors ...Prior) *Tracker {
	t.Helper()
	data := linalg.Labelled{X: linalg.Matrix{Rows: rows * len(muscles), Cols: len(a.Columns)}, Classes: len(muscles)}
	for i := range data.X.Rows {
		data.X.Data = append(data.X.Data, a.row(i/rows)...)
		data.Y = append(data.Y, i/rows)
	}
	tracker, err := Fit(t.Context(), a.Layout, data, priors)
	if err != nil || tracker == nil {
		t.Fatalf("tracker %v, error %v", tracker, err)
	}
	return tracker
}

// start trains a tracker and begins a session.
func (a *arm) start(t *testing.T, priors ...Prior) *Follower {
	t.Helper()
	return a.fit(t, 200, priors...).NewFollower()
}

// perform lets f hear so many rows, five of each class in turn.
func (a *arm) perform(f *Follower, rows int, classes ...int) {
	for i := range rows {
		f.Hear(a.row(classes[i/5%len(classes)]))
	}
}

// trainedMean is mean for the arm as it was in training.
func (a *arm) trainedMean(class int) []float32 {
	trained := newArm(a.Rings...)
	trained.overlap = a.overlap
	return trained.mean(class)
}

// errorOf returns how far the corrected mean of a class lies from that of training.
func (a *arm) errorOf(f *Follower, class int) float64 {
	return apart(corrected(f, a.mean(class)), a.trainedMean(class))
}

// errorLeft returns errorOf as a share of what it would be without a tracker.
func (a *arm) errorLeft(f *Follower, class int) float64 {
	return a.errorOf(f, class) / apart(a.mean(class), a.trainedMean(class))
}

// rowsToFollow performs the classes until f has undone most of a shift, and returns how many rows that took.
func (a *arm) rowsToFollow(f *Follower, classes ...int) (rows int) {
	for ; rows < 500 && a.errorOf(f, fist) > a.noise; rows++ {
		f.Hear(a.row(classes[rows/5%len(classes)]))
	}
	return rows
}

func corrected(f *Follower, row []float32) []float32 {
	dst := make([]float32, len(row))
	f.Correct(dst, row)
	return dst
}

// between returns the row that lies a share of the way from a to b.
func between(a, b []float32, share float32) []float32 {
	return seq.Map(seq.Indexes(len(a)), func(i int) float32 { return a[i] + share*(b[i]-a[i]) })
}

// apart is the root mean square difference.
func apart(a, b []float32) float64 {
	sum := 0.0
	for i := range a {
		sum += float64(a[i]-b[i]) * float64(a[i]-b[i])
	}
	return math.Sqrt(sum / float64(len(a)))
}

// under fails the test unless got is under limit, which NaN is not.
func under(t *testing.T, what string, got, limit float64) {
	t.Helper()
	if math.IsNaN(got) || got >= limit {
		t.Errorf("%s: %.3g, want under %.3g", what, got, limit)
	}
}
