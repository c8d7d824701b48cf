package split

import (
	"cmp"
	"fmt"
	"strings"

	"myobench/experiments/internal/study"
	"myobench/internal/catalog"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// innerFolds is the number of groups for choices made within the training data: tuning, NCA and the nested estimate.
const innerFolds = 3

// Plan is a protocol with its settings.
type Plan struct {
	Protocol *Protocol
	Settings Settings
	// By is the factor of a protocol that splits by one.
	By string
	// TrainOn and TestOn are selectors for the two sides of each fold, or empty.
	TrainOn, TestOn string
	// TrainTrials, unless 0, limits training to so many trials of each subject and class.
	TrainTrials int
	// Nested adds folds within each training set, for the nested estimate.
	Nested bool
}

// Under returns the plan with the protocol that text names, as in "holdout:by=day".
func (p Plan) Under(text string) (Plan, error) {
	protocol, values, err := Protocols.Parse(text)
	if err != nil {
		return p, err
	}
	p.Protocol, p.By, p.Nested = protocol, "", p.Nested && !protocol.ByWindow
	for key := range catalog.Given(values) {
		if key != "by" {
			return p, usage.Errorf("--protocol %s: its one setting is the factor, as in %s:by=day", text,
				protocol.Name())
		}
	}
	if protocol.byFactor {
		p.By = strings.ToLower(values.Text("by"))
	}
	return p, nil
}

// Name is the protocol as users type it.
func (p Plan) Name() string {
	if p.By == "" {
		return p.Protocol.Name()
	}
	return p.Protocol.Name() + ":by=" + p.By
}

// Check refuses a plan that names what the study does not have, or whose selectors make no split.
func (p Plan) Check(s *study.Study) error {
	if _, err := namedRepetitions(s, p.Settings.TestRepetitions); err != nil {
		return err
	}
	if p.Settings.namesSubjects() {
		if _, _, err := namedSubjects(s, p.Settings); err != nil {
			return err
		}
	}
	if p.By != "" {
		if _, err := s.Levels(p.By); err != nil {
			return usage.Absent(fmt.Errorf("--protocol %s: %w", p.Name(), err))
		}
	}
	if !p.Selects() {
		return nil
	}
	_, err := p.sides(s)
	return err
}

// Round is one training and test: the outer fold number Outer, or an Inner fold of its training trials.
type Round struct {
	Fold
	Outer int
	Inner bool
	// Name tells the round from the plan's others, for its random choices: its place among them, or a word.
	Name any
}

// Rounds lists the outer folds and then the inner ones, with notes on what they leave out.
func (p Plan) Rounds(s *study.Study, windows []study.Window) (rounds []Round, notes []string, err error) {
	folds, notes, err := p.folds(s, windows)
	if err != nil {
		return nil, nil, err
	}
	for k, f := range folds {
		rounds = append(rounds, Round{Fold: f, Outer: k, Name: k})
	}
	for k := 0; p.Nested && k < len(folds); k++ {
		groups := p.InnerGroups(s, folds[k].Train)
		for group := range innerFolds {
			inner := holdOut(folds[k].Owner, folds[k].Train, func(i int) bool { return int(groups[i]) == group })
			rounds = append(rounds, Round{Fold: inner, Outer: k, Inner: true, Name: len(rounds)})
		}
	}
	return rounds, notes, nil
}

func (p Plan) folds(s *study.Study, windows []study.Window) (folds []Fold, notes []string, err error) {
	if p.Selects() {
		folds, notes, err = p.narrowedFolds(s, windows)
	} else {
		folds, notes, err = p.Protocol.folds(s, p, windows)
	}
	if err == nil && p.TrainTrials > 0 {
		notes = append(notes, p.limitTraining(s, folds, windows)...)
	}
	return folds, notes, err
}

// Study returns s with the units that the plan's models have. Folds that take turns among
// the same people share one unit, so that they can share their features.
func (p Plan) Study(s *study.Study) *study.Study {
	if p.Protocol.apart && !p.AcrossPeople(s) {
		var found sides
		if p.Selects() {
			found, _ = p.sides(s) // Rounds reports an error.
		}
		return s.Apart(found.train)
	}
	if !p.Selects() && (!p.Protocol.newSubjects || !p.Settings.namesSubjects()) || p.Protocol.ByWindow {
		return s
	}
	folds, _, err := p.folds(s, nil)
	if err != nil { // Rounds reports it.
		return s
	}
	return s.TrainedOn(seq.Map(folds, func(f Fold) []int { return f.Train })...)
}

// CountRounds says how many rounds to expect before any window is cut. It is 0 if the study cannot be split.
func (p Plan) CountRounds(s *study.Study) int {
	if p.Protocol.ByWindow {
		return p.Protocol.count(s, p.Settings)
	}
	rounds, _, _ := p.Rounds(s, nil)
	return len(rounds)
}

// Audits returns the plans that show how much this one leaks: with whole trials held out, and with subjects held out.
func (p Plan) Audits() []Plan {
	trials, subjects := p, p
	trials.Protocol = byRandomTrial
	subjects.Protocol, subjects.Settings = bySubject, Settings{Folds: cmp.Or(p.Settings.Folds, defaultFolds)}
	return []Plan{trials, subjects}
}

// InnerGroups deals training trials into at most innerFolds groups, the way the protocol splits: by subject
// if training has several and the protocol does not pool them, and otherwise in whole trials spread evenly over the
// classes.
// It returns a value for each trial of the study, which is 0 for those not given.
func (p Plan) InnerGroups(s *study.Study, trials []int) []uint8 {
	given := make([]bool, len(s.Trials))
	several := false
	for _, i := range trials {
		given[i], several = true, several || s.Trials[i].Subject != s.Trials[trials[0]].Subject
	}
	groups, earlier := make([]uint8, len(s.Trials)), make([]int, len(s.Classes))
	subject, position := -1, -1
	for i := range groups {
		switch t := &s.Trials[i]; {
		case !given[i]:
		case several && !p.Protocol.Pooled:
			if t.Subject != subject {
				subject, position = t.Subject, position+1
			}
			groups[i] = uint8(position % innerFolds)
		default:
			groups[i] = uint8(earlier[t.Class] % innerFolds)
			earlier[t.Class]++
		}
	}
	return groups
}
