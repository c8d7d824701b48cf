package layout_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

func TestUCI(t *testing.T) {
	const name = "EMG_data_for_gestures-master/34/1_raw_data_10-51_07.04.16.txt"
	content := fixture.Files{name: strings.TrimSuffix(fixture.UCI(), "\t7\r\n"), "EMG_data_for_gestures-master/README.txt": "1) Time"}
	want := &datasets.Dataset{Rate: 200, Channels: 8, Classes: []string{"rest", "extended-palm"}, Recordings: []datasets.Recording{{
		Subject: "34", Session: "1", Samples: fixture.Counts(1, fixture.Rows), Trials: []datasets.Trial{{End: 100}, {Start: 200, End: 300, Class: 1}},
	}}}
	dir := fixture.Folder(t, content)
	for _, path := range []string{
		dir, filepath.Join(dir, name), filepath.Join(dir, name, ".."), fixture.File(t, "uci.zip", fixture.Zipped(content)),
		fixture.File(t, "outer.zip", fixture.Zipped(fixture.Files{"inner.zip": fixture.Zipped(content)})), fixture.File(t, "34/1.tsv", content[name]),
	} {
		set := fixture.Load(t, path, datasets.Options{})
		fixture.SameSignal(t, set, want)
		fixture.Equal(t, "layout", set.Layout, "uci")
		fixture.Warned(t, set.Warnings, ":1501: the last row is cut off")
	}
}

func TestMyoReadings(t *testing.T) {
	gesture := func(seed uint64, class int) string {
		return strings.TrimSuffix(fixture.Table(seed, "", fixture.Rows, func(i int, emg string) string { return fmt.Sprint(emg, ",", i/150*class) }), "\n")
	}
	dir := fixture.Folder(t, fixture.Files{
		"_readings_right_hand/12345-1/7.txt": gesture(1, 7), "_readings_right_hand/12345-2/1.txt": gesture(2, 1),
		"_readings_left_hand/12345-1/8.txt": gesture(3, 8), "curated.txt": "12345-1\n12345-2\n", "README.md": "#",
	})
	set := fixture.Load(t, dir, datasets.Options{})
	fixture.Equal(t, "origins", fixture.Origins(set), []string{"12345/1", "12345/2", "12345-left/1"})
	fixture.Equal(t, "classes", set.Classes, []string{"8", "fist", "flexion", "rest"})
	fixture.Warned(t, set.Warnings, "left hands")

	right := fixture.Followed(t, dir)
	fixture.SameSignal(t, right, fixture.Load(t, filepath.Join(dir, "_readings_right_hand"), datasets.Options{}))
	fixture.Equal(t, "classes", right.Classes, []string{"rest", "flexion", "fist"})
	fixture.Equal(t, "trials", right.Recordings[0].Trials, []datasets.Trial{{End: 150}, {Start: 150, End: 300, Class: 2}})

	misnamed := fixture.File(t, "12345-1/3.txt", gesture(1, 2))
	set = fixture.Load(t, misnamed, datasets.Options{})
	fixture.Equal(t, "classes", set.Classes, []string{"rest", "extension"})
	fixture.Warned(t, set.Warnings, "the name says class 3, but the rows are labelled 0, 2")
	fixture.Warned(t, fixture.Load(t, misnamed, datasets.Options{Pattern: "{class}.txt"}).Warnings, "overruled")
}

func TestFingers(t *testing.T) {
	const third = "raw_emg_data_cropped_and_arranged/ring_finger/electrode_3.csv"
	content := fixture.Fingers()
	maps.Copy(content, fixture.Files{
		"raw_emg_data_unprocessed/thumb.csv": fixture.Bare(1), "extracted_features_dataset/thumb/maximum.csv": fixture.Bare(2),
		"extracted_features_and_labeled_dataset(easiest to work with)/emg_all_features_labeled.csv": "1,2\n",
	})
	set := fixture.Load(t, fixture.Folder(t, content), datasets.Options{})
	fixture.SameSignal(t, set, &datasets.Dataset{Rate: 200, Channels: 8, Classes: []string{"ring"}, Recordings: []datasets.Recording{{
		Subject: "1", Session: "1", Samples: fixture.Counts(1, 600), Gaps: []int{150, 300, 450},
		Trials: []datasets.Trial{{End: 150}, {Start: 150, End: 300}, {Start: 300, End: 450}, {Start: 450, End: 600}},
	}}})
	fixture.Warned(t, set.Warnings)

	content[third] = fixture.WithLine(content[third], 2, "0,0")
	set = fixture.Load(t, fixture.Folder(t, content), datasets.Options{})
	fixture.Equal(t, "channels stay aligned", set.Recordings[0].Samples[150*8:], fixture.Counts(1, 600)[300*8:])
	fixture.Warned(t, set.Warnings, "electrode_3.csv:2:")

	fixture.Refused(t, fixture.Folder(t, content), datasets.Options{EMGColumns: "1-4"}, "leave out --emg-columns")
	fixture.Equal(t, "all named", fixture.Load(t, fixture.Folder(t, content), datasets.Options{EMGColumns: "1-8"}).Channels, 8)

	content[third] = fixture.WithLine(content[third], 2, "")
	fixture.Refused(t, fixture.Folder(t, content), datasets.Options{}, "has 3 trials")
	delete(content, third)
	fixture.Refused(t, fixture.Folder(t, content), datasets.Options{}, "7 electrode files")
	content["1_raw_data_x.txt"] = fixture.UCI()
	fixture.Refused(t, fixture.Folder(t, content), datasets.Options{}, "two different sets")
}

func TestOtherPrograms(t *testing.T) {
	envelope := "Channel_1,Channel_2,Channel_3,Channel_4,Channel_5,Channel_6,Channel_7,Channel_8\n" + strings.ReplaceAll(fixture.Bare(1), "-", "1")
	for name, c := range map[string]struct {
		content                    fixture.Files
		rate                       float64
		origins, classes, warnings []string
	}{
		"myo-data-capture": {fixture.Files{
			"emg-1545.csv": fixture.Timed("timestamp", 100, func(i int) any { return 1545e6 + i/2*10_000 }), "gyro-1545.csv": "timestamp,x,y,z\n1,2,3,4\n",
		}, 200, []string{"data/emg-1545"}, nil, nil},
		"myo-raw": {fixture.Files{
			"2019-01-01T10_emg.csv": fixture.Timed("timestamp", 100, func(i int) any { return float64(i) / 50 }), "2019-01-01T10_imu.csv": "timestamp,w\n1,2\n",
		}, 50, []string{"data/2019-01-01T10_emg"}, nil, []string{"samples were lost"}},
		"pyomyo": {fixture.Files{"10_test_emg.csv": envelope}, 50, []string{"data/10_test_emg"}, nil, []string{"50 Hz envelope"}},
		"pyomyo values": {fixture.Files{"vals0.dat": strings.Repeat("\x10\x00\x20\x01", 40), "vals1.dat": "", "vals2.dat": strings.Repeat("\x11\x00\x21\x01", 41)},
			50, []string{"data/1", "data/1"}, []string{"0", "2"}, []string{"envelope", "vals2.dat: the last row is cut off"}},
		"libemg": {fixture.Files{
			"S1/C_0_R_0_emg.csv": fixture.Bare(1), "S1/C_1_R_0_emg.csv": fixture.Bare(2), "S1/C_0_R_0_imu.csv": "1,2,3,4,5,6,7,8,9,9\n", "S2/R_1_C_3_EMG.csv": fixture.Bare(3),
			"S1/collection_details.json": `{"class_map": {"0": "Hand_Close", "1": "No_Motion"}}`,
		}, 200, []string{"S1/1", "S1/1", "S2/1"}, []string{"3", "Hand_Close", "No_Motion"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			set := fixture.Load(t, fixture.Folder(t, c.content), datasets.Options{})
			fixture.Equal(t, "set", []any{set.Layout, set.Rate, fixture.Origins(set), set.Classes}, []any{strings.Fields(name)[0], c.rate, c.origins, c.classes})
			fixture.Warned(t, set.Warnings, c.warnings...)
		})
	}
}

func TestAPointerIsNotReadAsRawValues(t *testing.T) {
	pointer := "version https://git-lfs.github.com/spec/v1\noid sha256:" + strings.Repeat("ab", 32) + "\nsize 16000\n"
	fixture.Refused(t, fixture.File(t, "vals0.dat", pointer), datasets.Options{}, "not downloaded")
}
