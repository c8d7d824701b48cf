package load_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/internal/seq"
)

// folderOf returns a function that writes a CSV file of other signal under each name.
func folderOf(content func(seed uint64) string, names ...string) func(*testing.T) string {
	return func(t *testing.T) string {
		files := fixture.Files{}
		for i, name := range names {
			files[name+".csv"] = content(uint64(i + 1))
		}
		return fixture.Folder(t, files)
	}
}

// trialsOf spells each trial's subject, session, class, repetition and factors.
func trialsOf(set *datasets.Dataset) (trials []string) {
	for _, r := range set.Recordings {
		for _, trial := range r.Trials {
			text := fmt.Sprintf("%s/%s %s %d", r.Subject, r.Session, set.Classes[trial.Class], trial.Repetition)
			for name, level := range trial.Factors.All() {
				text += " " + name + "=" + level
			}
			trials = append(trials, text)
		}
	}
	return trials
}

func labelled(label string) string {
	return fixture.Table(uint64(len(label)), "emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8,label", 50, func(_ int, emg string) string { return emg + "," + label })
}

func inTwoTakes(seed uint64) string {
	return fixture.Table(seed, "emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8,trial", 100, func(i int, emg string) string { return fmt.Sprint(emg, ",", i/50) })
}

func TestTheInferredPatternGivesTheSameSetWhenItIsTyped(t *testing.T) {
	for want, folder := range map[string]func(*testing.T) string{
		"1/2 fist 3 force=soft":                folderOf(fixture.Bare, "S1_D2/fist_soft_3", "S1_D3/open_hard_4", "S2_D2/open_soft_3", "S2_D3/fist_hard_3", "S2_D2/fist_hard_4"),
		"ann/1 wave_in 1":                      folderOf(fixture.Bare, "ann_wave_in_1", "ann_wave_out_1", "bob_wave_in_1", "bob_wave_out_2"),
		"amputee-S1/1 fist 0 group=amputee":    folderOf(fixture.Bare, "amputee/S1/fist", "amputee/S2/open", "healthy/S1/open", "healthy/S2/fist"),
		"data/1 fist 0":                        folderOf(inTwoTakes, "fist", "open"),
		"1/1 rest 0":                           folderOf(fixture.Clean, "subject1", "subject2"),
		"S1/day1_pos2 rest 0 day=1 position=2": folderOf(fixture.Clean, "S1/day1_pos2", "S1/day1_pos3", "S1/day2_pos2", "S2/day2_pos3"),
	} {
		dir := folder(t)
		set := fixture.Load(t, dir, datasets.Options{})
		fixture.Equal(t, "first trial", trialsOf(set)[0], want)
		fixture.Warned(t, set.Warnings)
		if !strings.Contains(set.Inferred, set.Pattern) {
			t.Errorf("%q does not give the pattern %q", set.Inferred, set.Pattern)
		}
		typed := fixture.Load(t, dir, datasets.Options{Pattern: set.Pattern})
		fixture.Equal(t, set.Pattern, typed.Recordings, set.Recordings)
		fixture.Warned(t, typed.Warnings)

		converted := filepath.Join(t.TempDir(), "all.csv")
		fixture.Must(datasets.Convert(t.Context(), dir, converted, datasets.Options{}))
		fixture.Equal(t, "converted", trialsOf(fixture.Load(t, converted, datasets.Options{})), trialsOf(set))
	}
}

func TestLabelsInsideTheFilesBeatNames(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"S1/fist_1.csv": labelled("a"), "S1/open_1.csv": labelled("bb"), "S1/fist_2.csv": labelled("a") + "1,2,3,4,5,6,7,8,a\n", "S2/open_2.csv": labelled("bb") + "1,2,3,4,5,6,7,8,bb\n"})
	// A file of one gesture is no session.
	fixture.Equal(t, "trials", trialsOf(fixture.Load(t, dir, datasets.Options{})), []string{"S1/1 a 1", "S1/1 a 2", "S1/1 bb 1", "S2/1 bb 2"})

	dir = fixture.Folder(t, fixture.Files{"train.csv": fixture.Clean(1), "open.csv": fixture.Bare(2), "pinch.csv": fixture.Bare(3)})
	fixture.Equal(t, "classes", fixture.Load(t, dir, datasets.Options{}).Classes, []string{"rest", "fist"})
}

func TestAProcessedCopyGetsNoClass(t *testing.T) {
	set := fixture.Load(t, folderOf(fixture.Bare, "fist", "open", "fist_smoothed", "calibration")(t), datasets.Options{})
	fixture.Equal(t, "trials", trialsOf(set), []string{"data/1 fist 0", "data/1 open 0"})
	fixture.Warned(t, set.Warnings, "fist_smoothed.csv, calibration.csv: given no class")
}

func TestAPatternThatMergesPeopleIsNamed(t *testing.T) {
	dir := folderOf(fixture.Bare, "S1_fist", "S1_open", "S2_fist", "S2_open")(t)
	warning := fixture.Hint(t, dir, datasets.Options{Pattern: "*_{class}.csv"})
	fixture.Warned(t, []string{warning}, "merges what the names show to be 2 people")
	fixture.Equal(t, "followed", fixture.Origins(fixture.Load(t, dir, fixture.Follow(t, warning, datasets.Options{}))), []string{"1/1", "1/1", "2/1", "2/1"})
}

// The names are two bare numbers, and only the signal tells which is the gesture.
func TestTheSignalProposesAndDoesNotDecide(t *testing.T) {
	for place, want := range []string{"{class}_{rep}.csv", "{rep}_{class}.csv"} {
		files := fixture.Files{}
		for i := range 12 {
			numbers := [2]int{i % 3, i / 3}
			samples := fixture.Counts(uint64(i), 100)
			for frame := range 100 {
				samples[8*frame+numbers[place]] *= 0.1
			}
			files[fmt.Sprintf("%d_%d.csv", numbers[0], numbers[1])] = fixture.Table(1, "", 100, func(frame int, _ string) string {
				return fixture.Cells(samples, frame, "%.0f", 1)
			})
		}
		dir := fixture.Folder(t, files)
		set := fixture.Load(t, dir, datasets.Options{Rate: 200})
		fixture.Equal(t, "classes", len(set.Classes), 0)
		proposed := seq.Filter(set.Warnings, func(warning string) bool { return strings.Contains(warning, "guess from the signal") })
		fixture.Warned(t, proposed, "myobench inspect "+dir+" --pattern '"+want+"' --rate 200")
		fixture.Equal(t, "followed", len(fixture.Load(t, dir, fixture.Follow(t, proposed[0], datasets.Options{})).Classes), 3+place)
	}
}
