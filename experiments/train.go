package experiments

import (
	"context"
	"slices"

	"myobench/datasets"
	"myobench/experiments/internal/runner"
	"myobench/internal/axis"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// checkOneCell refuses a grid of several pipelines, and the axes that concern a test.
func (p *plan) checkOneCell() error {
	if len(p.Cells) > 1 {
		return usage.Errorf("these settings make %d pipelines, and this command takes one: choose with myobench sweep, then give each flag one value", len(p.Cells))
	}
	for _, a := range axis.All {
		if a.Study && a.Role != axis.Pipeline && a.Says(a.Of(&p.Cells[0].Cell)) {
			return usage.Errorf("this command tests nothing, so it takes no --%s: "+
				"choose trials with --where or --repetitions", a.Flag)
		}
	}
	return nil
}

// Train fits config's single pipeline on all of data. Tuning, if any, groups by subject where there are several.
// Calibrate and AdaptFirst concern the sessions to come, and are kept as the recogniser's Routine.
// It also returns the warnings about the settings and the windows.
func Train(ctx context.Context, data *datasets.Dataset, config Config) (*pipeline.Fitted, []string, error) {
	p, s, err := openStudy(data, config)
	if err != nil {
		return nil, nil, err
	}
	if err := p.checkOneCell(); err != nil {
		return nil, nil, err
	}
	fitted, warnings, err := runner.Train(ctx, p.task, s, p.Settings, p.Cells[0])
	return fitted, slices.Concat(p.collation.Warnings, warnings), err
}
