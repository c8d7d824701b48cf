package datasets_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/internal/seq"
	"myobench/internal/testing/testenv"
	"myobench/internal/usage"
)

func TestStoredRecordingsOfFormat1(t *testing.T) {
	// The last is the second as nodejs-polars 0.25.2 wrote it again, with zstd, narrower numbers and a categorical label.
	for _, name := range []string{"testdata/recording-1.csv", "testdata/recording-1.parquet", "testdata/recording-1-polars.parquet"} {
		fixture.SameSignal(t, fixture.Load(t, name, datasets.Options{Strict: true}), &datasets.Dataset{
			Rate: 200, Channels: 2, Classes: []string{"=fist", "rest"}, Synthetic: true,
			Recordings: []datasets.Recording{{
				Subject: "007", Session: "1", Samples: []float32{1, -2, 3, -4, 5, -6, 7, -8, 127, -128, 0, 0.5},
				Trials: []datasets.Trial{{Start: 1, End: 2, Class: 1}, {Start: 2, End: 3, Class: 1}, {Start: 3, End: 6}}, Gaps: []int{4}, Poses: []datasets.Pose{{Frame: 1, Name: "rest"}, {Frame: 4, Name: "fist"}},
			}},
		})
	}
}

func TestCSVSurvivesParquetByteForByte(t *testing.T) {
	labels := []string{"'=SUM(A1)", "''=quoted", `"a, ""b"""`, "", "-1", "01"}
	for _, text := range []string{
		fixture.Clean(1), string(fixture.Must(os.ReadFile("testdata/recording-1.csv"))),
		string(fixture.Must(os.ReadFile("testdata/recording-1-factors.csv"))),
		fixture.Table(1, strings.Replace(fixture.OwnHeader, "label", "emg9,label,acc_x,serial,big,note", 1), 60, func(i int, emg string) string {
			return fmt.Sprintf("%g,%s,0.1234567890123,%s,%g,00%d,%d,'@%d", float64(i)*2.5, emg, labels[i/10], float64(i)/7, i, int64(1)<<60+int64(i), i)
		}),
	} {
		dir := t.TempDir()
		fixture.Must(datasets.Convert(t.Context(), fixture.File(t, "a.csv", text), filepath.Join(dir, "b.parquet"), datasets.Options{}))
		fixture.Must(datasets.Convert(t.Context(), filepath.Join(dir, "b.parquet"), filepath.Join(dir, "c.csv"), datasets.Options{}))
		fixture.Equal(t, "CSV", string(fixture.Must(os.ReadFile(filepath.Join(dir, "c.csv")))), text)
	}
}

func TestEveryLayoutConvertsToTheSameSet(t *testing.T) {
	type files = fixture.Files
	bare := files{"a.csv": fixture.Bare(1)}
	withTrials := fixture.Table(1, fixture.EMGHeader+",trial,go", fixture.Rows, func(i int, emg string) string {
		return fmt.Sprintf("%s,%d,%t", emg, i/200, i%100 == 0)
	})
	for name, c := range map[string]struct {
		files
		datasets.Options
	}{
		"uci":     {files: files{"01/1_raw_data_x.txt": fixture.UCI()}},
		"fingers": {files: fixture.Fingers()},
		"libemg":  {files: files{"S1/C_0_R_0_emg.csv": fixture.Bare(1), "S1/C_0_R_1_emg.csv": fixture.Bare(2), "S2/C_1_R_0_emg.csv": fixture.Bare(3)}},
		"mixed":   {files: files{"a.csv": fixture.Clean(2), "a.txt": fixture.Timed("timestamp", 300, func(i int) any { return i/2*10_000 + i/200*1e6 })}},
		"ninapro": {files: files{"S1_E1_A1.mat": fixture.Ninapro(1, 16), "S1_E2_A1.mat": fixture.Ninapro(2, 16)}},
		"db1":     {files: files{"S1_A1_E3.mat": fixture.Ninapro(1, 10)}},
		"db2":     {files: files{"S1_E3_A1.mat": fixture.Ninapro(1, 12)}},
		"myodisco": {files: files{
			"S1/day1/R_19_C_9_EMG.csv": fixture.Bare(1), "S1/day2/R_19_C_9_EMG.csv": fixture.Bare(2), "S1/day2/R_0_C_3_EMG.csv": fixture.Bare(3),
		}},
		"long-term":     {files{"sub1/day2/D2M1T3.csv": fixture.Bare(1), "sub1/day3/D3M9T1.csv": fixture.Bare(2)}, datasets.Options{Pattern: "D*M{class}T{rep}.csv"}},
		"pyomyo":        {files: files{"vals1.dat": strings.Repeat("\x01\x00\x02\x00", 80)}},
		"biopatrec":     {files: files{"1.mat": fixture.BioPatRec(1, 200, "Open: 100%", "Close")}},
		"unibo":         {files: files{"user_1_day_2_posture_3.mat": fixture.UniBo(1), "user_1_day_2_posture_4.mat": fixture.UniBo(2)}},
		"marks":         {files{"a.csv": withTrials}, datasets.Options{Events: "go"}},
		"cues":          {files{"a.csv": withTrials, "y.txt": "0,a\n0.5,a\n1.2,b\n"}, datasets.Options{LabelsFrom: "y.txt"}},
		"2048 Hz":       {bare, datasets.Options{Rate: 2048}},
		"an odd rate":   {bare, datasets.Options{Rate: 1925.926}},
		"nearly 200 Hz": {bare, datasets.Options{Rate: 198}},
	} {
		t.Run(name, func(t *testing.T) { fixture.SurvivesConversion(t, fixture.Folder(t, c.files), c.Options) })
	}
	t.Run("synthetic", func(t *testing.T) {
		file := filepath.Join(t.TempDir(), "a.parquet")
		want := fixture.Must(datasets.Convert(t.Context(), "synthetic-brief", file, datasets.Options{})).Source
		fixture.SameKnowledge(t, fixture.Load(t, file, datasets.Options{}), want)
	})
}

func TestRealSetsConvertToTheSameSet(t *testing.T) {
	for _, name := range []string{"electrode-shift.zip", "ninapro-db5.zip"} {
		file := filepath.Join(t.TempDir(), "all.parquet")
		done := fixture.Must(datasets.Convert(t.Context(), testenv.Data(t, name), file, datasets.Options{}))
		fixture.SameKnowledge(t, fixture.Load(t, file, datasets.Options{}), done.Source)
	}
}

func TestStoredClassesAndActivity(t *testing.T) {
	const name = "testdata/recording-1-classes.csv"
	set := fixture.Load(t, name, datasets.Options{Strict: true})
	fixture.Equal(t, "classes", fmt.Sprint(set.Classes, set.Meanings, set.RestClass), "[9 3] [no motion flexion]9")
	fixture.Equal(t, "activity", set.Recordings[0].Activity, []datasets.Span{{Start: 2, End: 3}, {Start: 3, End: 4}})
	fixture.Warned(t, set.Warnings)
	fixture.SurvivesConversion(t, name, datasets.Options{})
	cut := fixture.WithLine(string(fixture.Must(os.ReadFile(name))), 2, "")
	fixture.Said(t, fixture.File(t, "a.csv", cut), datasets.Options{}, "no cell of the column class_list")
}

func TestOtherVariablesAreKeptOrNamed(t *testing.T) {
	rising := seq.Indexes(fixture.Rows)
	signal := seq.Map(fixture.Matrix(1, fixture.Rows, 8), func(row []float32) any { return row })
	signal[0] = make([]any, 8)
	src := fixture.File(t, "a.json", fixture.JSON(map[string]any{
		"emg": signal, "label": slices.Repeat([]int{1}, fixture.Rows), "fs": 250, "force": rising,
		"imu":  map[string]any{"acc": seq.Map(rising, func(i int) []any { return []any{-i, map[bool]any{true: 0.5}[i != 2]} }), "slow": rising[:75]},
		"age":  slices.Repeat([]int{31}, fixture.Rows),
		"user": map[string]any{"name": "Jane Doe", "pulse": rising},
	}))
	dst := filepath.Join(t.TempDir(), "b.csv")
	done := fixture.Must(datasets.Convert(t.Context(), src, dst, datasets.Options{}))
	fixture.Warned(t, done.Source.Warnings, "row skipped", "convert does not keep age, imu.slow, user")
	lines := strings.Split(string(fixture.Must(os.ReadFile(dst))), "\n")
	tails := seq.Map(lines[:3], func(line string) string { return strings.SplitN(line, ",", 10)[9] })
	fixture.Equal(t, "columns", tails, []string{"label,force,imu.acc_1,imu.acc_2", "1,1,-1,0.5", "1,2,-2,"})
	fixture.SurvivesConversion(t, src, datasets.Options{})

	src = fixture.File(t, "1.mat", fixture.BioPatRec(1, 200, "Open"))
	done = fixture.Must(datasets.Convert(t.Context(), src, dst, datasets.Options{}))
	fixture.Warned(t, done.Source.Warnings, "convert does not keep cmt")
	if strings.Contains(string(fixture.Must(os.ReadFile(dst))), "Jane") {
		t.Error("the comment was written")
	}
}

func TestForeignColumnsAreKept(t *testing.T) {
	dst := filepath.Join(t.TempDir(), "b.csv")
	fixture.Must(datasets.Convert(t.Context(), fixture.File(t, "a.csv", ";Zeit;ch1;ch2;Gesture;gyro;Format\n0;10:00:00,000;1;-2;a;0,5;1\n1;10:00:00,005;3;4;a;1,5;1\n"), dst, datasets.Options{}))
	fixture.Equal(t, "CSV", string(fixture.Must(os.ReadFile(dst))), `time_ms,emg1,emg2,label,source_column_1,source_time,gyro,source_Format,channel_list
0,1,-2,a,0,"10:00:00,000",0.5,1,ch1:emg:0:count ch2:emg:0:count
5,3,4,a,1,"10:00:00,005",1.5,1,
`)
}

func TestConvertNeverWritesOverItsSource(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"ann/1.csv": fixture.Clean(1)})
	file := filepath.Join(dir, "ann", "1.csv")
	_, same := datasets.Convert(t.Context(), file, dir+"/ann/../ann/1.csv", datasets.Options{})
	_, inside := datasets.Convert(t.Context(), dir, filepath.Join(dir, "new", "all.csv"), datasets.Options{})
	_, around := datasets.ConvertAll(t.Context(), file, filepath.Dir(file), "csv", datasets.Options{})
	for _, err := range []error{same, inside, around} {
		if !usage.Is(err) {
			t.Errorf("got %v", err)
		}
	}
	fixture.Equal(t, "source", string(fixture.Must(os.ReadFile(file))), fixture.Clean(1))
}

func TestZipNamesCannotLeadOutOfTheDestination(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	src := fixture.File(t, "a.zip", fixture.Zipped(fixture.Files{"../../up/1.csv": fixture.Clean(1), `/root\1.csv`: fixture.Clean(2)}))
	fixture.Equal(t, "paths", fixture.Must(datasets.ConvertAll(t.Context(), src, out, "csv", datasets.Options{})).Paths, []string{filepath.Join(out, "root", "1.csv"), filepath.Join(out, "up", "1.csv")})
}
