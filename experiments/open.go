package experiments

import (
	"fmt"
	"slices"

	"myobench/datasets"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/papers"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// planFor leaves it to the study to refuse data that is nil.
func planFor(data *datasets.Dataset, config Config) (*plan, error) {
	if data == nil {
		return newPlan(config, 0)
	}
	return newPlan(config, max(0, data.Channels))
}

// openStudy parses config and checks it against data.
func openStudy(data *datasets.Dataset, config Config) (*plan, *study.Study, error) {
	p, err := planFor(data, config)
	if err == nil && p.paper.FitToData != nil {
		c := p.config
		d := p.paper.FitToData(papers.Design{Classes: c.Classes, Sessions: c.Sessions, Protocol: c.Protocol, Repetitions: c.Repetitions, Folds: c.Folds}, data)
		c.Classes, c.Sessions, c.Protocol, c.Repetitions, c.Folds = d.Classes, d.Sessions, d.Protocol, d.Repetitions, d.Folds
		p, err = planFor(data, c)
	}
	if err != nil {
		return nil, nil, err
	}
	s, err := p.study(data)
	if err != nil {
		return nil, nil, err
	}
	if config.Protocol == "" && config.TrainOn != "" && config.TestOn != "" && p.acrossPeople(s) {
		config.Protocol = "subject" // It gives the same fold as session would, under a truer name.
		return openStudy(data, config)
	}
	return p, s, p.checkAgainst(s)
}

func (p *plan) splits() []split.Plan {
	return seq.Distinct(p.Cells, func(c grid.Cell) split.Plan { return c.Split })
}

// acrossPeople reports whether no cell has anybody on both sides.
func (p *plan) acrossPeople(s *study.Study) bool {
	return !slices.ContainsFunc(p.splits(), func(plan split.Plan) bool { return !plan.AcrossPeople(s) })
}

// checkAgainst refuses settings that name what the study does not have.
func (p *plan) checkAgainst(s *study.Study) error {
	for _, plan := range p.splits() {
		if err := plan.Check(s); err != nil {
			return err
		}
	}
	for _, factor := range p.By {
		if _, err := s.Levels(factor); err != nil {
			return usage.Absent(fmt.Errorf("--by: %w", err))
		}
	}
	for _, c := range p.Cells {
		last := slices.Max(append(c.ChannelList(), 0))
		if last > p.channels {
			return usage.Errorf("--channels names channel %d, and %s has %d: choose from 1 to %[3]d", last,
				s.Data.Name, p.channels)
		}
		if err := c.Disturbance().Check(s.Data.Describe()); err != nil {
			return err
		}
	}
	if len(s.Classes) < 2 {
		const advice = "there is nothing to tell apart; --unmarked makes unlabelled signal a class"
		return usage.Errorf("%s has only the class %s: %s", s.Data.Name, s.Classes[0], advice)
	}
	return nil
}

func (p *plan) study(data *datasets.Dataset) (*study.Study, error) {
	return study.New(data, p.Selection, p.Cutting, study.Seed(p.config.Seed))
}
