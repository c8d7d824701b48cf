package capture

import (
	"context"
	"errors"
	"fmt"
	"time"

	"myobench/datasets/armband"
	"myobench/internal/seq"
	"myobench/internal/web/gestures"
)

const (
	checkTime = time.Second
	// usefulTime is how much of a trial keeps its label when the recording ends in the middle of it.
	usefulTime = time.Second
	// lateLimit is how late the cue that starts or ends a trial may be.
	lateLimit = 250 * time.Millisecond
	// A simulator that does not run in real time waits for each cue, so its cues may take longer.
	simulatedLateLimit = 3 * time.Second
	// No trial starts while the newest signal is older than staleLimit.
	staleLimit = time.Second
	// syncLimit is how long a session that nobody steers waits for the sync gesture.
	syncLimit = 30 * time.Second
	// reviewedRounds is how many of the latest rounds are compared with each other.
	reviewedRounds = 10
)

// stream is what a session needs of an armband.Stream.
type stream interface {
	Info() armband.Info
	Stats() armband.Stats
	Read(context.Context) (armband.Batch, error)
	Vibrate()
	Act(gesture string)
	ActOnce(gesture string)
	ActOrdinarily()
}

type phase string

const (
	// On the page, fitting takes the place of the signal check, and reviewing may follow a round.
	fitting      phase = "fitting"
	reviewing    phase = "reviewing"
	checking     phase = "checking"
	countingDown phase = "countdown"
	holding      phase = "holding"
	resting      phase = "resting"
	// A session is waiting until the signal is back and cues can be shown, and syncing until
	// the armband reports poses. Both end by themselves; the person ends a pause.
	waiting  phase = "waiting"
	syncing  phase = "syncing"
	paused   phase = "paused"
	finished phase = "finished"
)

func (p phase) awaitsPerson() bool { return p == fitting || p == reviewing || p == paused }

// session runs a plan. A cue is due by the wall clock, even if the signal is held up. Each phase,
// and so each label, starts at the frame that the armband was taking when its cue had been shown.
type session struct {
	*ledger
	plan     Plan
	stream   stream
	console  console
	sensors  sensors
	reviewer reviewer

	phase phase
	// The phase covers the frames from since up to until. The next cue is due at dueAt.
	since, until int64
	dueAt        time.Time
	// next is the index that the next frame should have, and epoch the time of frame 0.
	// The epoch is zero for a simulator that does not run in real time.
	next  int64
	epoch time.Time
	down  bool
	// redoable is the trial that a redo would discard, or nil.
	redoable *trial
	// round is the furthest that has begun, from 1, and suspects are on offer while reviewing.
	round         int
	suspects      []suspect
	pausedBecause string
	flatRepeats   int
	// screen counts the times that the person's choices have changed their meaning.
	screen int
}

func newSession(plan Plan, source stream, j *journal, c console) *session {
	return &session{
		ledger: newLedger(plan.sequence(j.session), j), plan: plan, stream: source, console: c,
		reviewer: reviewer{restClass: plan.RestClass},
	}
}

// run returns nil if the plan was completed or the person finished early.
func (s *session) run(ctx context.Context) error {
	defer s.finish()
	if s.plan.Web {
		s.enter(fitting, 0)
	} else {
		s.enter(checking, checkTime)
	}
	for s.phase != finished {
		batch, err := s.stream.Read(ctx)
		if s.accept(batch); err != nil {
			return err
		}
		if err := errors.Join(s.advance(), s.obey(s.console.action()), s.journal.keep(), s.console.err()); err != nil {
			return err
		}
		if s.console.draw(s.view(), batch.Frames); s.phase.awaitsPerson() && s.epoch.IsZero() && s.journal.synthetic() {
			time.Sleep(time.Duration(len(batch.Frames)) * framePeriod) // A fast simulator would fill the disk meanwhile.
		}
	}
	return nil
}

// running reports whether trials are being cued.
func (s *session) running() bool {
	return s.phase == countingDown || s.phase == holding || s.phase == resting
}

func (s *session) unsynced() bool { return s.plan.Poses && !s.stream.Stats().Synced }

// present is the index of the frame that the armband is taking now.
func (s *session) present() int64 {
	if s.epoch.IsZero() {
		return s.next
	}
	return max(s.next, int64(time.Since(s.epoch)/framePeriod))
}

func (s *session) signalIsAway() bool { return s.down || s.present()-s.next > frames(staleLimit) }

// interrupt discards the trial in progress and any other that reaches past a frame, and stops cueing.
func (s *session) interrupt(frame int64, next phase, reason string) {
	if s.phase == holding {
		s.spoil(s.latest(), reason)
	}
	for latest := s.latest(); latest != nil && latest.to > frame; latest = s.latest() {
		s.spoil(latest, reason)
	}
	if s.running() && len(s.todo) > 0 {
		s.enter(next, 0)
	}
}

func (s *session) spoil(t *trial, reason string) {
	if s.discard(t); t == s.redoable {
		s.redoable = nil
	}
	s.console.say(fmt.Sprintf("Trial %d (%s) is discarded: %s", t.number, s.plan.movement(t.gesture), reason))
}

// advance ends each phase that is over.
func (s *session) advance() error {
	switch {
	case s.phase == syncing && s.unsynced() && !s.down:
		if !s.console.steered() && s.next-s.since > frames(syncLimit) {
			return fmt.Errorf("the armband was not synced within %v, so it reports no poses: %s, or leave out --poses", syncLimit, syncAdvice)
		}
	case s.phase == syncing, s.phase == waiting && !s.signalIsAway() && s.cue(s.view()):
		s.getReady()
	}
	for s.timeIsUp() {
		switch {
		case s.phase == checking:
			s.concludeCheck()
		case s.phase == holding:
			s.endTrial()
		case s.findSuspects():
			s.enter(reviewing, 0)
		case len(s.todo) == 0:
			s.enter(finished, 0)
		default:
			s.startTrial()
		}
	}
	return nil
}

func (s *session) timeIsUp() bool {
	switch {
	case s.phase == checking:
		return s.next >= s.until
	case s.phase == resting && len(s.todo) == 0:
		return s.next >= s.until || s.down
	}
	return s.running() && s.present() >= s.until
}

// enter shows a phase's cue, and starts the phase from then. It reports whether the cue
// was shown, within lateLimit of the time at which the previous phase was to end.
func (s *session) enter(next phase, length time.Duration) (punctual bool) {
	if s.phase.awaitsPerson() || next.awaitsPerson() || next == holding {
		s.screen++
	}
	s.phase = next
	v := s.view()
	v.left, v.length = length, length
	shown := s.cue(v)
	punctual = shown && !s.overdue()
	s.simulate(v)
	s.since = s.present()
	s.until, s.dueAt = s.since+frames(length), time.Now().Add(length)
	if !shown && (next == countingDown || next == resting && len(s.todo) > 0) {
		s.console.say("A cue was not shown in time: waiting for the screen")
		s.phase = waiting
	}
	return punctual
}

// simulate has a simulated wearer follow a cue.
func (s *session) simulate(v view) {
	switch {
	case v.ordinary:
		s.stream.ActOrdinarily()
	case v.gesture != "" && gestures.Same(v.gesture, s.plan.RestClass):
		s.stream.Act(gestures.Rest)
	case v.brief && s.plan.Brief: // Among held gestures, it holds the double tap too.
		s.stream.ActOnce(v.gesture)
	default:
		s.stream.Act(v.gesture)
	}
}

func (s *session) cue(v view) (shown bool) {
	if s.epoch.IsZero() {
		return s.console.cue(v, time.After(simulatedLateLimit))
	}
	return s.console.cue(v, time.After(lateLimit))
}

func (s *session) overdue() bool { return !s.epoch.IsZero() && time.Since(s.dueAt) > lateLimit }

// getReady counts down to the next trial, once nothing stands in its way, or ends the session after a last review.
func (s *session) getReady() {
	s.pausedBecause = ""
	switch {
	case len(s.todo) == 0 && s.findSuspects():
		s.enter(reviewing, 0)
	case len(s.todo) == 0:
		s.finish()
	case s.signalIsAway():
		s.enter(waiting, 0)
	case s.unsynced():
		s.enter(syncing, 0)
	default:
		s.enter(countingDown, s.plan.Countdown)
	}
}

func (s *session) concludeCheck() {
	line, problems := s.sensors.verdict(s.stream.Stats())
	s.console.say(line)
	for _, problem := range problems {
		s.console.warn(problem)
	}
	if len(problems) > 0 && s.console.steered() && s.phase != fitting {
		s.enter(paused, 0)
	} else {
		s.getReady()
	}
}

func (s *session) roundOf(index int) int { return index/len(s.plan.round()) + 1 }

// findSuspects reviews the trials if a round has just ended on the page, and reports whether any is suspect.
func (s *session) findSuspects() bool {
	if !s.plan.Web || len(s.todo) > 0 && s.roundOf(s.todo[0]) <= s.round {
		return false
	}
	made := seq.Filter(s.trials, func(t *trial) bool { return !s.plan.isActivity(t.gesture) })
	s.suspects = s.reviewer.review(made[max(0, len(made)-reviewedRounds*len(s.plan.Gestures)):])
	for i, suspect := range s.suspects {
		s.suspects[i].Gesture = s.plan.movement(suspect.Gesture)
	}
	return len(s.suspects) > 0
}

func (s *session) startTrial() {
	if s.signalIsAway() || s.overdue() { // The cue would take the person by surprise.
		s.console.say(fmt.Sprintf("Trial %d could not start on time", s.todo[0]+1))
		s.getReady()
		return
	}
	s.round = max(s.round, s.roundOf(s.todo[0]))
	t := s.begin()
	hold, _ := s.plan.lengths(t.gesture)
	if !s.enter(holding, hold) {
		s.spoil(t, "its cue came late")
		s.enter(waiting, 0)
		return
	}
	t.from, t.to, s.redoable = s.since, s.until, t
	if s.plan.Vibrate {
		s.stream.Vibrate()
	}
}

func (s *session) endTrial() {
	t := s.latest()
	_, rest := s.plan.lengths(t.gesture)
	if !s.enter(resting, rest) {
		s.spoil(t, "the cue to relax came late")
		s.enter(waiting, 0)
	}
}

// finish keeps a trial that is cut short if enough of it was recorded.
func (s *session) finish() {
	for t := s.latest(); t != nil && t.to > s.next && s.next-t.from < frames(usefulTime); t = s.latest() {
		s.spoil(t, "it had barely begun")
	}
	s.phase = finished
	s.stream.Act("")
}
