package health

import (
	"context"
	"fmt"
	"strings"

	"myobench/datasets/internal/recording"
	"myobench/internal/parallel"
	"myobench/internal/text/phrase"
)

// Shares of a recording past which its signal is called faulty.
const (
	deadShare     = 0.95
	clippedShare  = 0.01
	repeatedShare = 0.1
	// fewestFrames is the least signal that can be judged.
	fewestFrames = 20
)

// fault is something wrong with a recording, or with some of its channels.
type fault struct {
	text     string
	channels []string
}

// Faults checks the signal of every recording, and names the files with each fault together.
func Faults(ctx context.Context, all []*recording.Recording) ([]string, error) {
	found := make([][]fault, len(all))
	err := parallel.For(ctx, len(all), func(i int) error {
		found[i] = faultsOf(all[i])
		return nil
	})
	var said phrase.Remarks
	for i, faults := range found {
		for _, f := range faults {
			name := nameOf(all[i], all)
			if f.channels != nil {
				name += " (" + strings.Join(f.channels, ", ") + ")"
			}
			said.Add(name, f.text)
		}
	}
	return said.Warnings(), err
}

func faultsOf(r *recording.Recording) (faults []fault) {
	samples, channels := r.Samples, r.Channels
	if len(r.Gaps) > 0 {
		faults = append(faults, fault{text: "gaps in the signal; windows that would span one are left out"})
	}
	if len(samples) < fewestFrames*channels {
		return faults
	}
	dead := fault{text: "dead channel, whose value hardly ever changes; check the pod's contact with the skin"}
	clipped := fault{text: "clipped, with over 1% of the samples at the end of the range"}
	for c := range channels {
		switch still, extreme := channelShares(samples[c:], channels); {
		case still >= deadShare:
			dead.channels = append(dead.channels, fmt.Sprint("channel ", c+1))
		case extreme > clippedShare:
			clipped.channels = append(clipped.channels, fmt.Sprint("channel ", c+1))
		}
	}
	for _, f := range []fault{dead, clipped} {
		if f.channels != nil {
			faults = append(faults, f)
		}
	}
	return faults
}

// channelShares returns how much of a channel repeats the value before, and how much
// sits at a limit: the Myo's, or any other that the signal keeps hitting.
func channelShares(samples []float32, stride int) (still, extreme float64) {
	low, high := samples[0], samples[0]
	for i := stride; i < len(samples); i += stride {
		if samples[i] < low {
			low = samples[i]
		} else if samples[i] > high {
			high = samples[i]
		}
	}
	var frames, atLimit, near float64
	margin := (high - low) / 10
	for i := 0; i < len(samples); i += stride {
		value := samples[i]
		if frames++; i == 0 || value == samples[i-stride] {
			still++
		}
		if value == high || value == low && low < 0 {
			atLimit++
		} else if value > high-margin || value < low+margin && low < 0 {
			near++
		}
	}
	// A quiet signal of a few levels is often at its extremes without being cut off.
	if atLimit < 5 || high != 127 && low != -128 && (atLimit < 2*near || near < 5) {
		atLimit = 0
	}
	return still / frames, atLimit / frames
}
