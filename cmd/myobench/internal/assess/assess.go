// Package assess tests a new recording on its own held-out repetitions.
package assess

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"myobench/datasets"
	"myobench/datasets/capture"
	"myobench/experiments"
	"myobench/internal/web/gestures"
)

// Recording scores the recording at path by windows, or by commands if its gestures are brief.
// It takes that, and the class of rest, from the plan.
func Recording(ctx context.Context, path string, plan capture.Plan) (assessment capture.Assessment, err error) {
	name := "recommended"
	if plan.Brief {
		name = "commands"
	}
	config, err := experiments.ReadConfig(name)
	if err != nil {
		return assessment, err
	}
	config.Protocol = "repetition"
	data, err := datasets.Load(ctx, path, datasets.Options{})
	if err != nil {
		return assessment, err
	}
	least := 2
	if plan.Activity > 0 && slices.Contains(data.Classes, capture.ActivityClass) {
		config.IgnoreClass, least = capture.ActivityClass, 3
	}
	if len(data.Classes) < least || len(data.Recordings[0].Trials) < 2*len(data.Classes) {
		return assessment, errors.New("that takes two rounds of at least two gestures")
	}
	for _, class := range data.Classes { // A session that was finished early may lack it.
		if gestures.Same(class, plan.RestClass) {
			config.RestClass = class
		}
	}
	results, err := experiments.Run(ctx, data, config, experiments.Options{})
	if err != nil {
		return assessment, err
	}
	if results.Best < 0 {
		return assessment, errors.New(results.Skipped[0].Reason)
	}
	best := results.Results[results.Best]
	method := fmt.Sprintf("Each trial was judged by a model that had learned only from other trials of this session "+
		"(config %s, protocol repetition, %d %ss). Expect less once the armband has been taken off.", name, best.Tested, best.Unit)
	if ignored := best.Ignored; ignored != nil && plan.Brief {
		method += fmt.Sprintf(" The ordinary activity gave %.1f false commands a minute.", ignored.Rate())
	} else if ignored != nil {
		method += fmt.Sprintf(" Of the ordinary activity, %.1f%% was taken for a gesture.", 100*ignored.Rate())
	}
	if data.Synthetic {
		method += " The signal is synthetic."
	}
	for class, repeated := range best.Repeated {
		best.Rejected[class] += repeated
	}
	return capture.Assessment{Accuracy: best.Accuracy, Method: method, Classes: best.Classes, Confusion: best.Confusion, Errors: best.Rejected}, nil
}
