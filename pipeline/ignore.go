package pipeline

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"myobench/models"
)

// ignoredAmong returns the index in classes of the one that Config.Ignore names, or -1. It is always the last.
func (p *Pipeline) ignoredAmong(classes []string) int {
	if p.config.Ignore == "" {
		return -1
	}
	return slices.Index(classes, p.config.Ignore)
}

// checkClasses refuses classes that do not suit Config.Ignore and Config.Wake.
func (p *Pipeline) checkClasses(classes []string) error {
	ignored := p.ignoredAmong(classes)
	if ignored >= 0 && ignored != len(classes)-1 {
		return fmt.Errorf("pipeline: the ignored class %s must be the last of the classes", p.config.Ignore)
	}
	return p.checkWake(p.decidedAmong(classes))
}

// decidedAmong returns the classes that a decision can name.
func (p *Pipeline) decidedAmong(classes []string) []string {
	if p.ignoredAmong(classes) >= 0 {
		return classes[:len(classes)-1]
	}
	return classes
}

// readSpec is a model's settings, and how the scores of any model that is fitted with them are read.
type readSpec struct {
	models.Spec
	reading models.Reading
}

// read makes models give rest, or else no gesture, in place of the ignored one of classes.
func (p *Pipeline) read(spec models.Spec, classes []string) readSpec {
	ignored, rest := p.ignoredAmong(classes), slices.Index(classes, p.config.Rest)
	return readSpec{spec, models.Reading{Silences: ignored >= 0, Silent: ignored, Instead: rest}}
}

// Fit returns a model that is read as s says.
func (s readSpec) Fit(ctx context.Context, t models.Training, rng *rand.Rand) (models.Model, error) {
	model, err := s.Spec.Fit(ctx, t, rng)
	if err != nil {
		return nil, err
	}
	return s.reading.Apply(model), nil
}
