// Package capture guides a person through a series of gestures and writes what the
// armband sends as a labelled recording that survives a crash.
//
// Only the holds carry a label. The signal check, countdowns, rests and pauses are in the
// file too, unmarked, and so is any trial that was redone or spoiled.
package capture

import (
	"context"
	"hash/fnv"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"time"

	"myobench/datasets"
	"myobench/datasets/armband"
	"myobench/datasets/internal/factor"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
	"myobench/internal/web/gestures"
)

// Plan says what to record and where. Its fields are named as the flags of myobench record.
type Plan struct {
	Subject string
	// Session is "" for the subject's next number.
	Session string
	// Factors are the further circumstances of the whole session, such as the posture.
	Factors  datasets.Factors
	Gestures []string
	// RestClass is the one of Gestures that means no movement. "" goes by the usual names, such as rest.
	RestClass string
	// Reps is the number of rounds. Each round has every gesture once.
	Reps int
	// Hold is the length of a trial and Rest the time after it. Countdown precedes the
	// first trial, and the first after a pause, a redo or a dropped link.
	Hold, Rest, Countdown time.Duration
	// Order is "random" (or ""), which shuffles each round by Seed, subject and session, or "fixed".
	Order string
	Seed  uint64
	// Vibrate buzzes the armband as each hold begins.
	Vibrate bool
	// Brief asks for each gesture to be made once within the trial, and not held.
	Brief bool
	// Activity is how much ordinary activity to record, as ActivityClass. Each round ends with its share of it.
	Activity time.Duration

	// Out is a folder, which gets <subject>/<session>.<format>, or a file that ends in .csv or .parquet.
	Out string
	// Format is "csv" or "parquet". "" goes by Out, and otherwise means csv.
	Format string
	// IMU and Poses add their columns. The stream must have been opened with the same.
	IMU, Poses bool

	// Web shows the session on a page for a browser, which starts, steers and reviews it.
	Web bool
	// Pictures is a folder of pictures and instructions for that page, named after the gestures.
	Pictures string
	// Assess, if it is set, tests the saved recording for the page's last view. It is no flag.
	Assess func(ctx context.Context, path string) (Assessment, error)
}

const (
	maxReps     = 10000
	maxNameSize = 100
	minHold     = 100 * time.Millisecond
	maxPhase    = 24 * time.Hour
)

func (p Plan) check() error {
	switch {
	case p.Subject == "":
		return usage.Errorf("--subject is missing: name the person, as in --subject ana")
	case len(p.Gestures) == 0:
		return usage.Errorf("--gestures is missing: list them, as in --gestures rest,fist,open")
	case p.Out == "":
		return usage.Errorf("--out is missing: name a folder, as in --out data/")
	case p.Pictures != "" && !p.Web:
		return usage.Errorf("--pictures are shown only on the page: add --web")
	case p.Reps < 1 || p.Reps > maxReps:
		return usage.Errorf("--reps is %d: it must be from 1 to %d", p.Reps, maxReps)
	case p.Hold < minHold:
		return usage.Errorf("--hold is %v: it must be at least %v", p.Hold, minHold)
	case min(p.Rest, p.Countdown) < 0 || max(p.Hold, p.Rest, p.Countdown) > maxPhase:
		return usage.Errorf("--hold, --rest and --countdown must be from 0 to 24h")
	case !slices.Contains([]string{"", "random", "fixed"}, p.Order):
		return usage.Unknown("order", p.Order, []string{"random", "fixed"})
	}
	for i, gesture := range p.Gestures {
		if err := checkName("--gestures", gesture); err != nil {
			return err
		}
		if slices.Contains(p.Gestures[:i], gesture) {
			return usage.Errorf("--gestures has %q twice: list it once, and repeat with --reps", gesture)
		}
	}
	if err := p.checkActivity(); err != nil {
		return err
	}
	if !p.hasRestClass() {
		return usage.Errorf("--rest-class: %w", usage.Unknown("gesture", p.RestClass, p.Gestures))
	}
	if err := checkFactors(p.Factors); err != nil {
		return err
	}
	if p.Session != "" {
		if err := checkName("--session", p.Session); err != nil {
			return err
		}
	}
	return checkName("--subject", p.Subject)
}

func checkFactors(factors datasets.Factors) error {
	for name, level := range factors.All() {
		if !factor.IsName(name) || name != strings.ToLower(name) {
			return usage.Errorf("--factor %q: name it with a word in lower case, such as posture, "+
				"and not as the subject, session, class or repetition", name)
		}
		if err := checkName("--factor", level); err != nil {
			return err
		}
	}
	return nil
}

func (p Plan) hasRestClass() bool {
	return p.RestClass == "" ||
		slices.ContainsFunc(p.Gestures, func(name string) bool { return gestures.Same(name, p.RestClass) })
}

var missingValue = regexp.MustCompile(`^(NA|#?N/A|<NA>|NaN|nan|NULL|null)$`)

// checkName refuses what could not be shown or stored unchanged.
func checkName(flag, name string) error {
	switch {
	case name == "" || name != strings.TrimSpace(name):
		return usage.Errorf("%s has the name %q: a name cannot be empty, or start or end with a space", flag, name)
	case len(name) > maxNameSize:
		return usage.Errorf("%s has a name of %d bytes: shorten it to %d", flag, len(name), maxNameSize)
	case name != safetext.Terminal(name):
		return usage.Errorf("%s has the name %q: use UTF-8 text without control characters", flag, name)
	case missingValue.MatchString(name):
		return usage.Errorf("%s has the name %q, which pandas, R and myobench read as an empty cell: choose another", flag, name)
	case name != safetext.CSV(name):
		return usage.Errorf("%s has the name %q, which a spreadsheet would run as a formula: start it with a letter or digit", flag, name)
	}
	return nil
}

// sequence lists the gesture of every trial.
func (p Plan) sequence(session string) []string {
	who := fnv.New64a()
	_, _ = who.Write([]byte(p.Subject + "\x00" + session)) // A hash never fails.
	rng := rand.New(rand.NewPCG(p.Seed, who.Sum64()))
	all := slices.Repeat(p.round(), p.Reps)
	if p.Order != "fixed" {
		for round := range slices.Chunk(all, len(p.round())) {
			rng.Shuffle(len(p.Gestures), func(i, j int) { round[i], round[j] = round[j], round[i] })
		}
	}
	return all
}

const doubleTap = "double-tap"

// movement is what the person is asked to do for a gesture. The pose that the armband
// calls pinch is a double tap, so that is what a session with poses must ask for.
func (p Plan) movement(gesture string) string {
	if p.Poses && gesture == "pinch" {
		return doubleTap
	}
	return gesture
}

func (p Plan) isBrief(movement string) bool {
	return movement == doubleTap || p.Brief && !p.isActivity(movement) && !gestures.IsRest(movement, p.RestClass)
}

const framePeriod = time.Second / armband.Rate

func frames(d time.Duration) int64 { return int64(d.Round(framePeriod) / framePeriod) }
