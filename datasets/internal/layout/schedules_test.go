package layout_test

import (
	"fmt"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

func TestBioPatRec(t *testing.T) {
	files := fixture.Files{"1.mat": fixture.BioPatRec(1, 200, "Open", "Close"), "2.mat": fixture.BioPatRec(2, 200, "Open", "Close")}
	dir := fixture.Folder(t, files)
	for _, options := range []datasets.Options{{}, {LabelColumn: "recSession.mov"}, {Variable: "recSession.tdata", LabelColumn: "mov"}} {
		set := fixture.Load(t, dir, options)
		fixture.Equal(t, "layout", fmt.Sprint(knowledge(set), set.Classes, fixture.Origins(set)), `biopatrec 500 "rest" [][rest Open Close] [1/1 2/1]`)
		fixture.Equal(t, "trials", trials(set, 0), "Open/1@0 rest/1@60 Open/2@100 rest/2@160 Close/1@200 rest/1@260 Close/2@300 rest/2@360")
		stored := fixture.Counts(1, 200)
		fixture.Equal(t, "frame 201", set.Recordings[0].Samples[4*201:][:4], []float32{stored[801], stored[1001], stored[1201], stored[1401]})
		fixture.Equal(t, "gaps", set.Recordings[0].Gaps, []int{200})
		fixture.Warned(t, set.Warnings)
	}
	fixture.Equal(t, "some channels", fixture.Load(t, dir, datasets.Options{EMGColumns: "1-2"}).Channels, 2)

	longer := fixture.File(t, "1.mat", fixture.BioPatRec(1, 220, "Open"))
	fixture.Said(t, longer, datasets.Options{Strict: true}, "leave out --strict")
	set := fixture.Load(t, longer, datasets.Options{})
	fixture.Equal(t, "one movement", fixture.Trials(set, 0), "Open@0-60 rest@60-100 Open@100-160 rest@160-200")
	fixture.Warned(t, set.Warnings, "220 samples of each movement")

	named := fixture.Folder(t, fixture.Files{"ann_day1.mat": files["1.mat"], "ann_day2.mat": files["2.mat"]})
	fixture.Equal(t, "other names", fixture.Origins(fixture.Load(t, named, datasets.Options{})), []string{"data/ann_day1", "data/ann_day2"})
	nested := fixture.Folder(t, fixture.Files{"s1/1.mat": files["1.mat"], "s2/1.mat": files["2.mat"]})
	fixture.Equal(t, "in folders", fixture.Origins(fixture.Load(t, nested, datasets.Options{})), []string{"s1/1", "s2/1"})
}

func TestUniBo(t *testing.T) {
	dir := fixture.Folder(t, fixture.Files{"user_1_day_2_posture_3.mat": fixture.UniBo(1), "user_2_day_1_posture_1.mat": fixture.UniBo(2)})
	set := fixture.Load(t, dir, datasets.Options{})
	fixture.Equal(t, "layout", fmt.Sprint(knowledge(set), set.Channels, fixture.Origins(set)), `unibo-inail 500 "rest" []4 [1/2 2/1]`)
	fixture.Equal(t, "factors", set.Recordings[0].Factors, datasets.Factors{}.With("day", "2").With("posture", "3"))
	fixture.Equal(t, "trials", trials(set, 0), "rest/1@0 3/1@60 rest/2@120 3/2@180 rest/0@240")
	fixture.Warned(t, set.Warnings)
	cued := fixture.Load(t, dir, datasets.Options{LabelColumn: "label"})
	fixture.Equal(t, "cued", trials(cued, 0), "rest/1@0 3/1@50 rest/2@110 3/2@170 rest/0@230")
}

func TestNamesAloneMakeNoLayout(t *testing.T) {
	for _, name := range []string{"user_1_day_1_posture_1.mat", "1.mat"} {
		set := fixture.Load(t, fixture.File(t, name, fixture.Ninapro(1, 8)), datasets.Options{})
		fixture.Equal(t, name, knowledge(set), `table 200 "" []`)
	}
}

func TestNinaproWithTwelveChannels(t *testing.T) {
	fixture.Equal(t, "rate", fixture.Load(t, fixture.File(t, "S1_E1_A1.mat", fixture.Ninapro(1, 12)), datasets.Options{}).Rate, 2000)
	fixture.Equal(t, "of others", fixture.Load(t, fixture.File(t, "S1_E1_A1.mat", fixture.Ninapro(1, 14)), datasets.Options{}).Rate, 200)
}
