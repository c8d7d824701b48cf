package layout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/timing"
)

// EPN is EMG-EPN-612, with a JSON file for each person. The two halves of a file are sessions, whose trials are laid end to end.
// The file's userInfo is personal, and is never looked at.
var EPN = &Layout{
	Name: "epn-612", Cropped: true, RestClass: rest, Rate: recording.MyoRate, Rings: oneArmband, Read: readEPN,
	Classes: []string{rest, "fist", "wave-in", "wave-out", "open", "pinch"},
	File:    regexp.MustCompile(`(?i)(?:/(training|testing)JSON(?:/[^/]+)?)?/(user\d+)\.json(\.gz)?$`),
	Place: func(in *input.Input, groups []string) {
		in.Named.Subject = groups[2]
		placeInGroup(in, groups[1])
	},
}

// epnGestures gives the set's names as the armband's own poses are spelled.
var epnGestures = map[string]string{"noGesture": rest, "waveIn": "wave-in", "waveOut": "wave-out"}

func readEPN(_ context.Context, in *input.Input) error {
	content, err := in.Entries[0].Open()
	if err != nil {
		return err
	}
	root, err := format.ReadJSON(content, in.Settings.Format)
	if err := errors.Join(err, content.Close()); err != nil {
		return err
	}
	if in.Settings.Format.Variable != "" || root.Field("trainingSamples") == nil && root.Field("testingSamples") == nil {
		return errOtherLayout
	}
	if in.Settings.Columns != (columns.Choice{}) {
		return errors.New("has the layout epn-612, which knows its channels and labels: leave out the flags that name columns")
	}
	in.NoteDropped([]string{"userInfo", "myoDetection", "the IMU's values"})
	for _, session := range []string{"training", "testing"} {
		half := root.Field(session + "Samples")
		if half == nil || len(half.Names) == 0 {
			continue
		}
		r := in.Add(recording.MyoChannels, input.Origin{Session: session})
		r.Source, r.Original.Identified = r.Source+":"+session, true
		if rate := first(root.Field("generalInfo", "samplingFrequencyInHertz")).Number; rate >= timing.MinRate && rate <= timing.MaxRate {
			r.Rate = rate
		}
		// The keys are idx_1, idx_2 and so on, in any order.
		for _, key := range slices.SortedFunc(slices.Values(half.Names), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }) {
			if err := addEPNTrial(in, r, half.Field(key)); err != nil && in.Settings.Strict {
				return fmt.Errorf("%sSamples.%.20s %w: mend it, or leave out --strict to skip it", session, key, err)
			} else if err != nil {
				in.Remark("%sSamples.%.20s %v; trial skipped", session, key, err)
			}
		}
		if r.Samples = slices.Clone(r.Samples); len(r.Samples) == 0 { // The copy has no room to spare, which counts in a set of 6 GB.
			return fmt.Errorf("%sSamples holds no trial with eight channels of EMG: download it again", session)
		}
	}
	return nil
}

// first returns the first cell of a value, which may be absent.
func first(v *array.Value) array.Cell {
	if v == nil || v.Kind != array.Array || v.Len() == 0 {
		return array.Cell{Number: math.NaN()}
	}
	return v.At(0)
}

func addEPNTrial(in *input.Input, r *recording.Recording, trial *array.Value) error {
	var channels []*array.Value
	for c := range r.Channels {
		channel := trial.Field("emg", "ch"+strconv.Itoa(c+1))
		if channels = append(channels, channel); first(channel).IsMissing() || channel.Len() != channels[0].Len() {
			return errors.New("lacks eight channels of one length")
		}
	}
	start, frames := r.Frames(), channels[0].Len()
	for i := range frames {
		for _, channel := range channels {
			value := channel.At(i).Number
			if !(math.Abs(value) <= math.MaxFloat32) {
				r.Samples = r.Samples[:start*r.Channels]
				return errors.New("has a sample that is not a number")
			}
			r.Samples = append(r.Samples, float32(value))
		}
	}
	if start > 0 {
		r.Gaps = append(r.Gaps, start)
	}
	name := first(trial.Field("gestureName")).Text
	if label := cmp.Or(epnGestures[name], name); name != in.Settings.Unmarked && label != in.Settings.Unmarked {
		r.AddTrial(recording.Trial{Start: start, End: start + frames, Label: label})
	}
	if from, to := epnActivity(trial); from < min(to, frames) {
		r.Activity = append(r.Activity, [2]int{start + from, start + min(to, frames)})
	}
	return nil
}

// epnActivity returns the marked frames of a trial: from the first to the last 1 in groundTruth, or else by groundTruthIndex, which counts from 1.
func epnActivity(trial *array.Value) (from, to int) {
	if marks := trial.Field("groundTruth"); !first(marks).IsMissing() {
		for i := range marks.Len() {
			if marks.At(i).Number != 1 {
				continue
			}
			if to == 0 {
				from = i
			}
			to = i + 1
		}
		return from, to
	}
	if ends := trial.Field("groundTruthIndex"); first(ends).Number >= 0 && ends.Len() == 2 && ends.At(0).Number <= ends.At(1).Number {
		return max(int(min(ends.At(0).Number, math.MaxInt32))-1, 0), int(min(ends.At(1).Number, math.MaxInt32))
	}
	return 0, 0
}
