// Package recording holds a recording as it was read, before the classes of its set are known.
package recording

import (
	"math"
	"slices"
	"unsafe"

	"myobench/datasets/channel"
	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/factor"
	"myobench/datasets/internal/table"
	"myobench/datasets/internal/timing"
)

// The Myo's raw stream, which is assumed where nothing says otherwise.
const (
	MyoRate     = 200
	MyoChannels = 8
)

// Recording is datasets.Recording with labels in place of class numbers, and with how it was read.
type Recording struct {
	// File names the input that it came from. Source adds to that, if the file holds several recordings of one session.
	Subject, Session, Source, File string
	Channels                       int
	// Rate is 0 if nothing in the file tells it.
	Rate      float64
	Samples   []float32
	Trials    []Trial
	Gaps      []int
	Poses     table.Runs
	Activity  [][2]int
	Mode      string
	Synthetic bool
	// Factors hold for all of it. Varying has the level in each frame of those that do not; none changes inside a trial.
	Factors factor.Levels
	Varying []table.Column
	// ChannelList is what the file says of the channels. It is nil if it says nothing.
	ChannelList []channel.Channel
	// Classes is what the file says of its set's classes, in their order. It is nil if it says nothing.
	Classes []Class
	// Marked says that its trials were started by the marks of a column.
	Marked bool
	// Cropped says that its only gaps are between trials that were saved apart, and so are no loss.
	Cropped bool
	// Envelope says that it was taken for the Myo's envelope, with a warning.
	Envelope bool
	Clock    timing.Clock
	// Original is kept only for a conversion.
	Original Original
}

// Trial is the frames from Start up to End. Label is never empty; After CountFromOne, Repetition counts from 1, or is 0.
type Trial struct {
	Start, End, Repetition int
	Label                  string
}

// Original is what a file held besides what a Recording does, frame by frame.
type Original struct {
	// Signal is in full precision, and Times is set if the file had myobench's own clock.
	Signal, Times []float64
	// Roles holds the columns that are written back as they were; Present tells which the file had.
	Roles   [columns.RoleCount]table.Runs
	Present [columns.RoleCount]bool
	Extras  []table.Column
	// Identified says that subject and session came from more than the plain path.
	Identified bool
}

// Frames counts the samples of one channel.
func (r *Recording) Frames() int { return len(r.Samples) / r.Channels }

// FactorsAt returns all the factors of a frame.
func (r *Recording) FactorsAt(frame int) factor.Levels {
	levels := r.Factors
	for _, varying := range r.Varying {
		levels = levels.With(varying.Name, varying.Text.At(frame))
	}
	return levels
}

// AddTrial appends a trial, unless its label is empty.
func (r *Recording) AddTrial(trial Trial) {
	if trial.Label != "" {
		r.Trials = append(r.Trials, trial)
	}
}

// IsEnvelope reports whether a signal varies and is never negative, which raw EMG is half the time.
func IsEnvelope(samples []float32) bool {
	return !slices.ContainsFunc(samples, func(value float32) bool { return value < 0 }) && slices.Min(samples) < slices.Max(samples)
}

// RepeatShare estimates the share of rows that equal the row before; nil rows means all.
func RepeatShare(signal []float32, channels int, rows []int) float64 {
	count, at := len(signal)/channels, func(i int) int { return i }
	if rows != nil {
		count, at = len(rows), func(i int) int { return rows[i] }
	}
	const run = 101
	var repeats, seen float64
	for from := 1; from < count; from += max(run, count/40) {
		for i := from; i < min(from+run, count); i++ {
			if seen++; slices.Equal(signal[at(i)*channels:][:channels], signal[at(i-1)*channels:][:channels]) {
				repeats++
			}
		}
	}
	return repeats / max(seen, 1)
}

// Bytes views samples as their bytes in memory, for hashing.
func Bytes(samples []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(samples))), 4*len(samples))
}

// HoldsCounts reports whether a sample of the values are Myo counts divided by scale, and not all zero.
func HoldsCounts(values []float32, scale float64) bool {
	// Runs of neighbours are read far more quickly than as many scattered values.
	const runs, length = 256, 16
	some := false
	for start := 0; start < len(values); start += max(length, len(values)/runs|1) {
		for _, value := range values[start:min(start+length, len(values))] {
			count := float64(value) * scale
			whole := math.RoundToEven(count)
			if math.Abs(count) > 128.5 || math.Abs(count-whole) > 0.02 {
				return false
			}
			some = some || whole != 0
		}
	}
	return some
}
