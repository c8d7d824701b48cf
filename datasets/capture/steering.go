package capture

import (
	"context"
	"slices"
	"time"
)

// obey does what the person asks, if it makes sense in this phase.
func (s *session) obey(a action) error {
	switch {
	case a.screen != 0 && a.screen != s.screen: // It answers a screen that has gone.
	case a.verb == abort:
		return context.Canceled
	case s.mayBeTyping() && !s.plan.Web: // The page tells its keys from its buttons by itself.
	case a.verb == quit:
		s.finish()
	case s.phase != checking && s.phase != finished:
		s.steer(a)
	}
	return nil
}

// steer obeys an action that lets the session go on.
func (s *session) steer(a action) {
	switch {
	case s.phase == reviewing && (a.verb == redo || a.verb == proceed):
		s.concludeReview(a)
	case a.verb == redo && s.redoable != nil:
		s.redo()
	case a.verb == proceed && s.phase == fitting && s.sensors.frames >= blockFrames:
		s.concludeCheck()
	case (a.verb == proceed || a.verb == togglePause) && s.phase == paused:
		s.getReady()
	case s.phase.awaitsPerson():
	case a.verb == pause || a.verb == togglePause:
		s.pause("")
	case a.verb == lookAway:
		s.console.say("Paused, because the page is hidden or closed")
		s.pause("The page was hidden.")
	}
}

func (s *session) pause(reason string) {
	if s.phase == holding {
		s.spoil(s.latest(), "the session was paused")
	}
	s.pausedBecause = reason
	s.enter(paused, 0)
}

// redo goes back by one trial at most, so that a key which is held down cannot undo the session.
func (s *session) redo() {
	s.spoil(s.redoable, "it is to be redone")
	if s.running() {
		s.getReady()
	}
}

// concludeReview discards the suspects that are to be redone. The other trials have been
// accepted, so a further redo finds nothing to discard.
func (s *session) concludeReview(a action) {
	for _, t := range slices.Clone(s.trials) {
		if a.verb == redo && t.offered && slices.Contains(a.trials, t.number) {
			s.spoil(t, "it is to be redone")
		}
	}
	s.redoable = nil
	s.getReady()
}

func (s *session) view() view {
	v := view{
		info: s.stream.Info(), stats: s.stream.Stats(), phase: s.phase, reason: s.pausedBecause, down: s.down, levels: s.sensors.levels,
		screen: s.screen, done: len(s.trials), total: len(s.sequence), round: s.round, redoable: s.redoable != nil,
		typing: s.mayBeTyping(),
		left:   time.Duration(max(0, s.until-s.present())) * framePeriod, length: time.Duration(s.until-s.since) * framePeriod,
	}
	if len(s.todo) > 0 {
		v.next = s.plan.movement(s.sequence[s.todo[0]])
	}
	if s.phase == fitting || s.phase == paused {
		v.sensors = s.sensors.states()
	}
	switch {
	case s.phase == reviewing:
		v.suspects = s.suspects
	case s.phase == holding:
		v.done, v.gesture = v.done-1, s.plan.movement(s.latest().gesture)
		v.brief, v.ordinary = s.plan.isBrief(v.gesture), s.plan.isActivity(v.gesture)
	case len(s.todo) > 0:
		v.round = max(s.round, s.roundOf(s.todo[0]))
	}
	return v
}
