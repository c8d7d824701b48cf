package layout_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

// trials lists a recording's trials as class/repetition@start.
func trials(set *datasets.Dataset, recording int) string {
	var texts []string
	for _, trial := range set.Recordings[recording].Trials {
		texts = append(texts, fmt.Sprintf("%s/%d@%d", set.Classes[trial.Class], trial.Repetition, trial.Start))
	}
	return strings.Join(texts, " ")
}

func knowledge(set *datasets.Dataset) string {
	return fmt.Sprintf("%s %g %q %v", set.Layout, set.Rate, set.RestClass, set.Rings)
}

func TestNinapro(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"s2/S2_E1_A1.mat": fixture.Ninapro(1, 16), "s2/S2_E2_A1.mat": fixture.Ninapro(2, 16), "s2/S2_E3_A1.mat": fixture.Ninapro(3, 16)})
	set := fixture.Load(t, dir, datasets.Options{})
	fixture.Equal(t, "layout", knowledge(set), `ninapro-db5 200 "rest" [8 8]`)
	fixture.Equal(t, "origins", fixture.Origins(set), []string{"2/1", "2/1", "2/1"})
	fixture.Equal(t, "classes", set.Classes, []string{"rest", "index-flexion", "thumb-up", "large-diameter-grasp"})
	fixture.Equal(t, "trials", trials(set, 1), "rest/1@0 thumb-up/1@60 rest/2@120 thumb-up/2@180 rest/0@240")
	fixture.Warned(t, set.Warnings)

	set = fixture.Load(t, dir, datasets.Options{LabelColumn: "stimulus", EMGColumns: "1-8"})
	fixture.Equal(t, "one armband", knowledge(set), `ninapro-db5 200 "rest" []`)
	fixture.Equal(t, "cued trials", trials(set, 1), "rest/1@0 thumb-up/1@50 rest/2@110 thumb-up/2@170 rest/0@230")

	set = fixture.Load(t, fixture.File(t, "S1_A1_E1.mat", fixture.Ninapro(1, 10)), datasets.Options{})
	fixture.Equal(t, "DB1", knowledge(set), `ninapro-db1 100 "rest" [8 1 1]`)

	set = fixture.Load(t, fixture.File(t, "S1_E1_A1.mat", fixture.Ninapro(1, 12)), datasets.Options{Rate: 2000})
	fixture.Equal(t, "another database", []any{knowledge(set), set.Classes}, []any{`table 2000 "" []`, []string{"0", "1"}})
	fixture.Warned(t, set.Warnings, "not of DB5 or DB1")
}

// binaryTrial is a file of the cote-allard set.
func binaryTrial(seed uint64) string {
	var words []byte
	for _, value := range fixture.Counts(seed, 100) {
		words = binary.LittleEndian.AppendUint16(words, uint16(int16(value)))
	}
	return string(words)
}

func TestCoteAllard(t *testing.T) {
	set := fixture.Load(t, fixture.File(t, "a.zip", fixture.Zipped(fixture.Files{
		"EvaluationDataset/Male0/Test0/classe_0.dat":      binaryTrial(1),
		"EvaluationDataset/Male0/training0/classe_26.dat": binaryTrial(2),
		"PreTrainingDataset/Male0/training0/classe_7.dat": binaryTrial(3),
	})), datasets.Options{})
	fixture.Equal(t, "layout", knowledge(set), `cote-allard 200 "rest" [8]`)
	fixture.Equal(t, "origins", fixture.Origins(set), []string{"evaluation-Male0/training0", "evaluation-Male0/Test0", "pretraining-Male0/training0"})
	fixture.Equal(t, "trials", []string{trials(set, 0), trials(set, 2)}, []string{"fist/4@0", "rest/2@0"})
	fixture.Equal(t, "samples", set.Recordings[0].Samples, fixture.Counts(2, 100))

	set = fixture.Load(t, fixture.File(t, "classe_1.dat", fixture.Bare(1)), datasets.Options{})
	fixture.Equal(t, "text of that name", []any{set.Layout, trials(set, 0)}, []any{"table", ""})
}

func TestCoteAllardLeavesOutItsCopiedPerson(t *testing.T) {
	const evaluation, pre = "EvaluationDataset/Female", "PreTrainingDataset/Female"
	for name, c := range map[string]struct {
		// seeds gives each person's two trials.
		seeds         map[string][2]uint64
		kept, warning string
	}{
		"whole set": {
			map[string][2]uint64{evaluation + "0": {1, 2}, pre + "0": {3, 4}, pre + "7": {1, 2}, pre + "9": {1, 2}},
			"evaluation-Female0 pretraining-Female0",
			"left out as copies of evaluation-Female0: pretraining-Female7, pretraining-Female9",
		},
		"pretraining alone": {
			map[string][2]uint64{pre + "7": {1, 2}, pre + "8": {1, 2}},
			"pretraining-Female7", "left out as copies of pretraining-Female7: pretraining-Female8",
		},
		"signal of her own": {
			map[string][2]uint64{evaluation + "0": {1, 2}, pre + "7": {1, 3}},
			"evaluation-Female0 pretraining-Female7", "duplicate recordings",
		},
	} {
		t.Run(name, func(t *testing.T) {
			files := fixture.Files{}
			for person, seeds := range c.seeds {
				files[person+"/training0/classe_0.dat"] = binaryTrial(seeds[0])
				files[person+"/training0/classe_1.dat"] = binaryTrial(seeds[1])
			}
			set := fixture.Load(t, fixture.Folder(t, files), datasets.Options{})
			kept := strings.Join(slices.Compact(fixture.Origins(set)), " ")
			fixture.Equal(t, "subjects", strings.ReplaceAll(kept, "/training0", ""), c.kept)
			fixture.Warned(t, set.Warnings, c.warning)
		})
	}
}

func TestLongTerm(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"sub1/day2/D2M1T3.csv": fixture.Bare(1), "sub1/day10/D10M22T1.csv": fixture.Bare(2)})
	set := fixture.Load(t, dir, datasets.Options{})
	fixture.Equal(t, "layout", knowledge(set), `long-term 200 "rest" [8]`)
	fixture.Equal(t, "origins", fixture.Origins(set), []string{"sub1/day2", "sub1/day10"})
	fixture.Equal(t, "trials", []string{trials(set, 0), trials(set, 1)}, []string{"rest/3@0", "supination-fist/1@0"})

	set = fixture.Load(t, dir, datasets.Options{Pattern: "D*M{class}T{rep}.csv"})
	fixture.Equal(t, "by pattern", []any{set.Classes, set.Meanings, set.RestClass}, []any{[]string{"1", "22"}, []string{"rest", "supination-fist"}, "1"})
}

func TestLibEMGSetsKeepTheirNumbers(t *testing.T) {
	for want, names := range map[string][]string{
		`myodisco 200 "9" [8] [3 9] [flexion rest]`:     {"S1/day1/R_19_C_9_EMG.csv", "S1/day2/R_19_C_9_EMG.csv", "S1/positions/1/R_0_C_3_EMG.csv"},
		`libemg 200 "" [] [9] []`:                       {"S1/day1/R_0_C_9_EMG.csv", "S1/day2/R_0_C_9_EMG.csv"},
		`electrode-shift 200 "2" [8] [0 2] [fist rest]`: {"ElectrodeShift/subject0/training/R_0_C_0.csv", "ElectrodeShift/subject0/trial_1/R_0_C_2.csv", "Other/subject0/train/R_0_C_1.csv"},
	} {
		content := fixture.Files{}
		for i, name := range names {
			content[name] = fixture.Bare(uint64(i))
		}
		set := fixture.Load(t, fixture.Folder(t, content), datasets.Options{})
		fixture.Equal(t, "layout", fmt.Sprint(knowledge(set), " ", set.Classes, " ", set.Meanings), want)
	}
}

// epnFile is made from descriptions of the set; no real file was to hand. Its halves have eleven trials of 50 frames.
func epnFile(seed uint64, labelled bool, change func(trials map[string]map[string]any)) string {
	file := map[string]any{"generalInfo": map[string]any{"samplingFrequencyInHertz": 200}, "userInfo": map[string]any{"name": "Jane Doe", "age": 31}}
	for h, half := range []string{"trainingSamples", "testingSamples"} {
		trials := map[string]map[string]any{}
		for i := range 11 {
			emg := map[string][]float32{}
			for c, channel := range fixture.Transposed(fixture.Matrix(100*seed+uint64(20*h+i), 50, 8)) {
				emg[fmt.Sprint("ch", c+1)] = channel
			}
			trial := map[string]any{"emg": emg}
			switch {
			case h == 1 && !labelled:
			case i == 9:
				trial["gestureName"], trial["groundTruth"] = "waveIn", slices.Concat(make([]int, 40), slices.Repeat([]int{1}, 14))
			case i == 10:
				trial["gestureName"], trial["groundTruthIndex"] = "fist", []int{11, 20}
			default:
				trial["gestureName"] = "noGesture"
			}
			trials[fmt.Sprint("idx_", i+1)] = trial
		}
		change(trials)
		file[half] = trials
	}
	return fixture.JSON(file)
}

func TestEPN(t *testing.T) {
	sound := func(map[string]map[string]any) {}
	dir := fixture.Folder(t, fixture.Files{
		"trainingJSON/user1/user1.json": epnFile(1, true, sound), "testingJSON/user1/user1.json": epnFile(2, false, sound),
	})
	set := fixture.Load(t, dir, datasets.Options{})
	fixture.Equal(t, "layout", knowledge(set), `epn-612 200 "rest" [8]`)
	fixture.Equal(t, "origins", fixture.Origins(set), []string{"testing-user1/training", "testing-user1/testing", "training-user1/training", "training-user1/testing"})
	fixture.Equal(t, "classes", set.Classes, []string{"rest", "fist", "wave-in"})
	r := set.Recordings[2]
	training := datasets.Factors{}.With("group", "training")
	fixture.Equal(t, "last trials", r.Trials[9:], []datasets.Trial{{Start: 450, End: 500, Class: 2,
		Factors: training}, {Start: 500, End: 550, Class: 1, Factors: training}})
	fixture.Equal(t, "activity and gaps", []any{r.Activity, len(r.Gaps)}, []any{[]datasets.Span{{Start: 490, End: 500}, {Start: 510, End: 520}}, 10})
	fixture.Equal(t, "samples", r.Samples[500*8:], fixture.Counts(110, 50))
	fixture.SurvivesConversion(t, dir, datasets.Options{})
	fixture.Equal(t, "withheld labels", trials(set, 1), "")
	if shown := fixture.JSON(fixture.Must(datasets.Inspect(t.Context(), set))); strings.Contains(shown, "Jane") {
		t.Error(shown)
	}

	damaged := fixture.File(t, "user3.json", epnFile(1, true, func(trials map[string]map[string]any) { trials["idx_2"]["emg"].(map[string][]float32)["ch3"] = nil }))
	fixture.Warned(t, fixture.Load(t, damaged, datasets.Options{}).Warnings, "trainingSamples.idx_2 lacks", "testingSamples.idx_2 lacks")
	fixture.Refused(t, damaged, datasets.Options{Strict: true}, "idx_2", "--strict")
	fixture.Equal(t, "another file of that name", fixture.Load(t, fixture.File(t, "user1.json", fixture.JSON(fixture.Matrix(1, 50, 8))), datasets.Options{}).Layout, "table")
}
