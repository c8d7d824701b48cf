package papers

import (
	"context"
	"fmt"

	"go.yaml.in/yaml/v3"

	"myobench/configs"
	"myobench/experiments/internal/grid"
	"myobench/experiments/internal/runner"
	"myobench/experiments/internal/score"
	"myobench/experiments/internal/split"
	"myobench/experiments/internal/store"
	"myobench/experiments/internal/study"
	"myobench/experiments/internal/task/commands"
	"myobench/internal/axis"
)

// scoreRivals scores the armband's own recogniser and the config commands, on the trials that c is tested on.
func scoreRivals(ctx context.Context, s *study.Study, c grid.Cell) (*store.Record, error) {
	record, err := scorePoses(ctx, s, c)
	if err != nil || c.Split.Protocol.ByWindow {
		return record, err
	}
	axes := grid.Axes{}
	for _, a := range axis.All {
		if a.Role != axis.Pipeline || a.Study {
			axes[a.Flag] = a.Of(&c.Cell)
		}
	}
	text, _ := configs.Text("commands")
	if err := yaml.Unmarshal([]byte(text), &axes); err != nil {
		return nil, err
	}
	cells, err := axes.Cells(grid.Cell{Split: split.Plan{Settings: c.Split.Settings}})
	if err != nil {
		return nil, err
	}
	ours, err := runner.ScoreOne(ctx, commands.Task{}, s, cells[0])
	if err != nil {
		ours = &store.Record{Skipped: err.Error()}
	}
	if record.Commands = ours.Result; ours.Result == nil {
		record.Skipped = "the config commands is left out: " + ours.Skipped
	}
	return record, ctx.Err()
}

// addCommands shows what the config commands made of the paper's task, if it could run.
func addCommands(r *reproduction, note string) {
	if ours := r.extras.Commands; ours != nil {
		r.addTable(predictionTable("commands", "myobench's config commands, on the same trials", fmt.Sprintf(
			"%s It hears all the signal between the trials too, and gave %.2f false commands a minute there; each command came %.0f ms after its onset.",
			note, ours.Events.FalsePerMinute, ours.Events.DelayMS), ours.Classes, score.Verdicts(ours)))
	}
}
