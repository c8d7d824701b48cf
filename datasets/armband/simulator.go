package armband

import (
	"cmp"
	"context"
	"crypto/sha256"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"myobench/datasets/armband/internal/myo"
)

var simulatedDevice = Device{Name: "Simulated Myo", Address: "00:00:00:00:00:00", Via: Simulator}

const (
	simulatedBatch = 10
	// poseDelay is how many frames the simulated recogniser takes to notice a gesture.
	poseDelay = 50
	// imuEvery is the number of frames for each IMU reading.
	imuEvery = 4
)

type levels [Channels]float64

// knownLevels are amplitudes in counts, close to those of the synthetic data set.
// Any other gesture draws its own from its name.
var knownLevels = map[string]levels{
	"":           {},
	"rest":       {},
	"fist":       {13, 17, 23, 15, 11, 11, 12, 8},
	"wave-in":    {21, 20, 13, 6, 4, 4, 6, 9},
	"wave-out":   {7, 4, 4, 7, 11, 19, 25, 14},
	"open":       {7, 6, 7, 12, 14, 20, 14, 8},
	"pinch":      {5, 8, 11, 13, 10, 8, 6, 4},
	"double-tap": {5, 8, 11, 13, 10, 8, 6, 4},
}

// simulator makes Gaussian noise whose amplitude on each channel depends on the gesture. It
// generates only when read, so its signal is the same at any speed and on any machine.
type simulator struct {
	options       Options
	rng           *rand.Rand
	contact       levels // How well each sensor picks up in this session.
	level, target levels
	// peak is what the shares of a script are taken of.
	peak levels
	// script holds the moves that are left of a brief gesture.
	script []move
	// busy is set during ordinary activity.
	busy     bool
	frame    Frame
	nextPose string
	poseAt   int64
	began    time.Time
}

// move is a change of the muscles at a frame, to a share of a gesture's levels. A negative share uses the opposite side of the arm.
type move struct {
	at    int64
	share float64
}

func seededBy(names ...string) *rand.Rand {
	return rand.New(rand.NewChaCha8(sha256.Sum256([]byte(strings.Join(names, "\x00")))))
}

// spread returns a log-normal factor.
func spread(rng *rand.Rand, sigma float64) float64 { return math.Exp(sigma * rng.NormFloat64()) }

func newSimulator(options Options) *simulator {
	s := &simulator{options: options, rng: seededBy("session", options.Subject, options.Session)}
	arm := seededBy("arm", options.Subject)
	for c := range s.contact {
		s.contact[c] = spread(arm, 0.12) * spread(s.rng, 0.06)
	}
	s.act("")
	return s
}

func (s *simulator) act(gesture string) {
	s.script, s.busy = nil, false
	typical, known := knownLevels[gesture]
	if !known {
		shape := seededBy("gesture", gesture)
		for c := range typical {
			typical[c] = 3 * math.Pow(12, shape.Float64())
		}
	}
	habit, effort := seededBy("habit", s.options.Subject, gesture), spread(s.rng, 0.08)
	for c, level := range typical {
		s.target[c] = level * spread(habit, 0.1) * s.contact[c] * effort
	}
	s.nextPose, s.poseAt = cmp.Or(gesture, "rest"), s.frame.Index+poseDelay
	if gesture == "double-tap" {
		s.nextPose = myo.Poses[myo.DoubleTap]
	} else if !slices.Contains(myo.Poses, s.nextPose) {
		s.nextPose = myo.UnknownPose
	}
}

// actOnce makes the gesture after a moment's delay, and ends it with the small burst that brings the hand back.
// A pinch is a double tap.
func (s *simulator) actOnce(gesture string) {
	s.act(gesture)
	s.peak, s.target = s.target, levels{}
	start := s.frame.Index + 40 + s.rng.Int64N(40)
	end := start + 90 + s.rng.Int64N(60)
	s.script, s.poseAt = []move{{start, 1}, {end, 0}, {end + 30, -0.3}, {end + 55, 0}}, start+poseDelay
	if s.nextPose == myo.Poses[myo.DoubleTap] {
		s.script = []move{{start, 1}, {start + 35, 0}, {start + 70, 1}, {start + 105, 0}}
	}
}

// follow makes the next move of the script, if it is due.
func (s *simulator) follow() {
	if len(s.script) == 0 || s.frame.Index < s.script[0].at {
		return
	}
	share, turn := s.script[0].share, 0
	if share < 0 {
		share, turn = -share, Channels/2
	}
	for c := range s.target {
		s.target[c] = share * s.peak[(c+turn)%Channels]
	}
	if s.script = s.script[1:]; len(s.script) == 0 {
		s.nextPose, s.poseAt = "rest", s.frame.Index+poseDelay
	}
}

func (s *simulator) read(ctx context.Context) (Batch, error) {
	if s.began.IsZero() {
		s.began = time.Now()
	}
	elapsed := time.Duration(s.frame.Index+simulatedBatch) * framePeriod
	wait := time.Duration(float64(elapsed)/cmp.Or(s.options.Speed, 1)) - time.Since(s.began)
	time.Sleep(min(wait, readInterval))
	if ctx.Err() != nil || wait > readInterval {
		return Batch{}, ctx.Err()
	}
	batches, realTime := 1, cmp.Or(s.options.Speed, 1) == 1
	if realTime { // Like a real armband, it went on while nobody was reading.
		batches += max(0, int(-wait/(simulatedBatch*framePeriod)))
	} else if wait < -readInterval { // It waited for its reader, and does not rush to make up for that.
		s.began = s.began.Add(-wait)
	}
	frames := make([]Frame, batches*simulatedBatch)
	for i := range frames {
		s.step()
		if realTime {
			s.frame.Time = s.began.Add(time.Duration(s.frame.Index) * framePeriod)
		}
		frames[i] = s.frame
		s.frame.Index++
	}
	return Batch{Frames: frames}, nil
}

func (s *simulator) step() {
	s.restless()
	s.follow()
	var muscle levels
	for c := range muscle {
		muscle[c] = s.rng.NormFloat64()
	}
	for c := range s.level {
		s.level[c] += 0.15 * (s.target[c] - s.level[c])
		neighbours := muscle[(c+1)%Channels] + muscle[(c+Channels-1)%Channels]
		value := s.level[c]*(0.95*muscle[c]+0.22*neighbours) + 1.3*s.rng.NormFloat64()
		s.frame.EMG[c] = int8(min(max(math.Round(value), math.MinInt8), math.MaxInt8))
	}
	if s.options.Poses && s.frame.Index == s.poseAt {
		s.frame.Pose = s.nextPose
	}
	if s.options.IMU && s.frame.Index%imuEvery == 0 {
		s.frame.Motion = sway(float64(s.frame.Index) / Rate)
	}
}

// sway is the reading of a forearm that rolls gently to and fro.
func sway(seconds float64) *Motion {
	const reach = 0.2 // Radians.
	roll, speed := reach*math.Sin(seconds), reach*math.Cos(seconds)*180/math.Pi
	return &Motion{
		0: float32(math.Cos(roll / 2)), 1: float32(math.Sin(roll / 2)),
		5: float32(math.Sin(roll)), 6: float32(math.Cos(roll)),
		7: float32(speed),
	}
}

func (s *simulator) state() condition { return condition{battery: 100, synced: s.options.Poses} }
func (*simulator) vibrate()           {}
func (*simulator) close() error       { return nil }
