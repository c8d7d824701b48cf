package layout

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
)

// NinaPro has a MAT file for each person and exercise, all recorded in one sitting. DB5 was recorded with two armbands.
// DB1 holds the envelopes of ten electrodes, of which only the first eight form a ring.
var (
	NinaproDB5 = ninapro("ninapro-db5", `E([123])_A1`, 200, 16, []int{8, 8})
	NinaproDB1 = ninapro("ninapro-db1", `A1_E([123])`, 100, 10, []int{8, 1, 1})
)

// ninaproExercises names the movements of each exercise. Each file numbers its own from 1.
var ninaproExercises = [][]string{
	strings.Fields(`index-flexion index-extension middle-flexion middle-extension ring-flexion ring-extension
		little-flexion little-extension thumb-adduction thumb-abduction thumb-flexion thumb-extension`),
	strings.Fields(`thumb-up index-and-middle-extension ring-and-little-flexion thumb-to-little finger-abduction fist point finger-adduction
		supination-about-middle pronation-about-middle supination-about-little pronation-about-little
		wrist-flexion wrist-extension radial-deviation ulnar-deviation wrist-extension-with-fist`),
	strings.Fields(`large-diameter-grasp small-diameter-grasp fixed-hook-grasp index-extension-grasp medium-wrap ring-grasp
		prismatic-four-fingers stick-grasp writing-tripod power-sphere three-finger-sphere precision-sphere tripod-grasp prismatic-pinch
		tip-pinch quadpod-grasp lateral-grasp parallel-extension-grasp extension-type-grasp power-disk open-bottle turn-screw cut`),
}

func ninapro(name, exercise string, rate float64, channels int, rings []int) *Layout {
	l := &Layout{
		Name: name, Public: true, Rate: rate, Rings: rings, RestClass: rest,
		File:    regexp.MustCompile(`(?i)/S(\d+)_` + exercise + `\.mat(\.gz)?$`),
		Classes: append([]string{rest}, slices.Concat(ninaproExercises...)...),
		Place:   func(in *input.Input, groups []string) { in.Named = input.Origin{Subject: groups[1], Session: "1"} },
	}
	l.Read = func(ctx context.Context, in *input.Input) error {
		// The variables that tell the exercise and the person are wrong in some files, so the name decides.
		exercise, _ := strconv.Atoi(l.File.FindStringSubmatch(in.Entries[0].Path)[2]) // It is one digit.
		subject := &in.Settings.Columns.Roles[columns.Subject]
		*subject = cmp.Or(*subject, columns.None)
		ours := false
		err := in.ReadTable(ctx, nil, func(f *input.Sheet) {
			// Other databases name their files alike. DB8 also has 16 channels, but they are not Myo counts.
			names, label := f.Table.Names(), f.Columns.Roles[columns.Label]
			ours = hasChannels(names, channels) &&
				cmp.Or(f.Rows.Rate, rate) == rate && (rate != recording.MyoRate || recording.HoldsCounts(f.Rows.Signal, 1))
			if ours {
				f.Rate = rate
			} else if hasChannels(names, 12) && f.Rows.Rate == 0 && in.Settings.Rate == 0 && f.Columns.Roles[columns.Time] < 0 {
				f.Rate = 2000
				in.Remark("a NinaPro file with 12 channels, as in DB2 and DB3, so it is taken to be 2000 Hz; --rate says otherwise")
			}
			if ours && label >= 0 && strings.HasSuffix(names[label], "stimulus") {
				f.Classes = append([]string{rest}, ninaproExercises[exercise-1]...)
			}
		})
		if err == nil && !ours {
			in.Remark("named as a NinaPro file, but not of DB5 or DB1, so its labels are taken as they are; some databases start them anew in each exercise")
			return errOtherLayout
		}
		for _, r := range in.Recordings {
			numberRests(r.Trials)
		}
		return err
	}
	return l
}

// hasChannels reports whether the variable emg has so many columns.
func hasChannels(names []string, count int) bool {
	return slices.Contains(names, "emg_"+strconv.Itoa(count)) && !slices.Contains(names, "emg_"+strconv.Itoa(count+1))
}

// numberRests gives a rest the repetition of the movement after it, as DB5 does and DB1 does not.
func numberRests(trials []recording.Trial) {
	for i := range trials {
		trials[i].Repetition = max(trials[i].Repetition, 0) // The set counts from 1, so its 0 is no number.
		if i > 0 && trials[i-1].Label == rest && trials[i-1].Repetition == 0 {
			trials[i-1].Repetition = trials[i].Repetition
		}
	}
}
