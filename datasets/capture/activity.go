package capture

import (
	"slices"
	"time"

	"myobench/internal/usage"
	"myobench/internal/web/gestures"
)

// ActivityClass labels the ordinary activity that Plan.Activity adds.
const ActivityClass = gestures.Activity

// minActivity is the shortest stretch that is worth starting on.
const minActivity = 2 * time.Second

func (p Plan) checkActivity() error {
	least := time.Duration(p.Reps) * minActivity
	switch {
	case p.Activity == 0:
	case p.Activity < least || p.Activity > maxPhase:
		return usage.Errorf("--activity is %v: the rounds share it, so it must be from %v to 24h", p.Activity, least)
	case slices.Contains(p.Gestures, ActivityClass):
		return usage.Errorf("--gestures has %q, which is the label of --activity: rename that gesture", ActivityClass)
	}
	return nil
}

// round lists the classes of one round, in the fixed order.
func (p Plan) round() []string {
	if p.Activity == 0 {
		return p.Gestures
	}
	return append(slices.Clip(p.Gestures), ActivityClass)
}

func (p Plan) isActivity(class string) bool { return p.Activity > 0 && class == ActivityClass }

// lengths returns that of a trial of a class, and of the rest after it. After activity there are things to put down.
func (p Plan) lengths(class string) (hold, rest time.Duration) {
	if p.isActivity(class) {
		return p.Activity / time.Duration(p.Reps), max(p.Rest, p.Countdown)
	}
	return p.Hold, p.Rest
}

// mayBeTyping reports whether the person is at ordinary activity or has just been, so that a key may be no order.
func (s *session) mayBeTyping() bool {
	latest := s.latest()
	return latest != nil && s.plan.isActivity(latest.gesture) && (s.phase == holding || s.phase == resting)
}
