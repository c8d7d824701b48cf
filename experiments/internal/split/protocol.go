// Package split divides a study into training and test: first into folds of trials, and then into rows of windows.
package split

import (
	"slices"
	"strings"

	"myobench/experiments/internal/study"
	"myobench/internal/catalog"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

const defaultFolds = 5

// Settings holds the settings of the protocols.
type Settings struct {
	Folds         int    `json:"folds,omitempty" yaml:"folds,omitempty"`
	TrainSubjects string `json:"train-subjects,omitempty" yaml:"train-subjects,omitempty"`
	TestSubjects  string `json:"test-subjects,omitempty" yaml:"test-subjects,omitempty"`
	// TestRepetitions makes the repetition protocol test these, such as "2,5", in a single fold.
	TestRepetitions string `json:"test-repetitions,omitempty" yaml:"test-repetitions,omitempty"`
	// TestShare makes the random protocols hold out that fraction, Draws times, in place
	// of folds. TrainShare is the rest unless it is given.
	TestShare  float64 `json:"test-share,omitempty" yaml:"test-share,omitempty"`
	TrainShare float64 `json:"train-share,omitempty" yaml:"train-share,omitempty"`
	Draws      int     `json:"draws,omitempty" yaml:"draws,omitempty"`
	// TrialsPerClass makes random-trial draw only so many trials of each class.
	TrialsPerClass int `json:"trials-per-class,omitempty" yaml:"trials-per-class,omitempty"`
}

// Fold is one division into training and test. It lists trials, or test windows if its protocol is ByWindow.
// Folds may share memory, and training trials come in no particular order.
type Fold struct {
	// Owner names the subject of a fold that concerns one subject.
	Owner       string
	Train, Test []int
}

// Protocol is a way to split a study.
type Protocol struct {
	// folds also returns notes on what the folds leave out. It is given the windows only if ByWindow is set.
	folds func(*study.Study, Plan, []study.Window) ([]Fold, []string, error)
	// reads lists the flags of Settings that folds looks at.
	reads []string
	// ByWindow is set if folds list windows and not trials. count then says how many folds to expect before any window is cut.
	ByWindow bool
	count    func(*study.Study, Settings) int
	// CutsTrials is set if each trial must have several windows.
	CutsTrials bool
	// groups, if set, deals training windows into inner folds. Otherwise whole trials are dealt.
	groups func(s *study.Study, windows []study.Window, name any) []int
	// Leaks is set if overlapping windows fall on both sides.
	Leaks bool
	// Pooled is set if accuracy is taken over all decisions, and not as a mean over subjects.
	Pooled bool
	// NewSessions is set if what is tested is met as a new session, which may be calibrated on. newSubjects is set if
	// no tested subject is trained on.
	NewSessions, newSubjects bool
	// apart is set if every fold keeps to one subject.
	apart bool
	// takesSides is set if the selectors of a plan replace its folds. They narrow those of any other protocol.
	takesSides bool
	// byFactor is set if it splits by the levels of a factor, and Crossed if each fold then trains on one level and
	// tests all the others.
	byFactor, Crossed bool
}

// Protocols is the table of protocols.
var Protocols = catalog.Table[*Protocol]{Kind: "protocol", Entries: []catalog.Entry[*Protocol]{
	{Name: "repetition", Make: byRepetition, Help: "train on a subject's other repetitions, test on whole held-out ones"},
	{Name: "session", Make: bySession, Help: "train on a subject's first session, test on the later ones"},
	{Name: "subject", Make: bySubject, Help: "train on other subjects, test on each in turn (or --folds, or --test-subjects)"},
	{
		Name: "holdout", Make: byHoldout, Settings: factorSetting, AnySettings: true,
		Help: "within each subject, test on each level of a factor in turn and train on the others",
	},
	{
		Name: "matrix", Make: byMatrix, Settings: factorSetting, AnySettings: true,
		Help: "within each subject, train on each level of a factor and test on each other",
	},
	{Name: "block", Make: byBlock, Help: "cut each trial into consecutive blocks and hold out one at a time; for one long trial a class"},
	{Name: "random-trial", Make: byRandomTrial, Help: "pool whole trials of all subjects and split them by class"},
	{Name: "random", Make: byRandomWindow, Help: "pool and shuffle windows; leaks, since overlapping windows fall on both sides"},
}}

// Names joins with "or" the names of the protocols that match.
func Names(matches func(*Protocol) bool) string {
	entries := seq.Filter(Protocols.Entries, func(e catalog.Entry[*Protocol]) bool { return matches(e.Make) })
	return strings.Join(seq.Map(entries, func(e catalog.Entry[*Protocol]) string { return e.Name }), " or ")
}

// Name is what users type for the protocol.
func (p *Protocol) Name() string { return Names(func(other *Protocol) bool { return other == p }) }

// checkRanges refuses numbers that no protocol could use.
func (s Settings) checkRanges() error {
	const most = 1000
	validShares := s.TestShare >= 0 && s.TestShare < 1 && s.TrainShare >= 0 && s.TrainShare+s.TestShare <= 1
	switch {
	case s.Folds < 0 || s.Folds == 1 || s.Folds > most:
		return usage.Errorf("--folds %d: type a number from 2 to %d", s.Folds, most)
	case s.Draws < 0 || s.Draws > most:
		return usage.Errorf("--draws %d: type a number from 1 to %d", s.Draws, most)
	case !validShares:
		return usage.Errorf("--train-share %g --test-share %g: type fractions that add up to 1 or less, such as 0.7 and 0.3", s.TrainShare, s.TestShare)
	}
	return nil
}

// Check refuses settings that are out of range, or that none of the protocols would read.
// Inherited settings come with a config that was written for another protocol, and may go unread.
func Check(s Settings, protocols []*Protocol, inherited bool) error {
	if err := s.checkRanges(); err != nil {
		return err
	}
	reads := func(flag string) func(*Protocol) bool {
		return func(p *Protocol) bool { return slices.Contains(p.reads, flag) }
	}
	unread := func(flag string) bool { return !slices.ContainsFunc(protocols, reads(flag)) }
	switch {
	case s.namesSubjects() && unread("test-subjects"):
		return usage.Errorf("--train-subjects and --test-subjects need --protocol %s", Names(reads("test-subjects")))
	case s.TestRepetitions != "" && unread("test-repetitions"):
		return usage.Errorf("--test-repetitions needs --protocol %s", Names(reads("test-repetitions")))
	case inherited:
	case s.Folds > 0 && s.TestRepetitions != "":
		return usage.Errorf("--folds is an alternative to --test-repetitions: keep one")
	case s.Folds > 0 && (s.namesSubjects() || s.TestShare > 0):
		return usage.Errorf("--folds is an alternative to --test-subjects and --test-share: keep one")
	case s.Folds > 0 && unread("folds"):
		return usage.Errorf("--protocol %s has no folds: remove --folds", protocols[0].Name())
	case s.TestShare > 0 && unread("test-share"):
		return usage.Errorf("--test-share needs --protocol %s", Names(reads("test-share")))
	case (s.TrainShare > 0 || s.Draws > 0) && s.TestShare == 0:
		return usage.Errorf("--train-share and --draws need --test-share")
	case s.TrialsPerClass > 0 && unread("trials-per-class"):
		return usage.Errorf("--trials-per-class needs --protocol %s", Names(reads("trials-per-class")))
	}
	return nil
}

// holdOut tests on the items that tested accepts and trains on the others.
func holdOut(owner string, items []int, tested func(item int) bool) Fold {
	return Fold{owner, seq.Filter(items, func(i int) bool { return !tested(i) }), seq.Filter(items, tested)}
}
