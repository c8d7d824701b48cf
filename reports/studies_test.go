package reports

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"myobench/datasets/channel"
	"myobench/experiments"
	"myobench/internal/axis"
	"myobench/internal/seq"
	"myobench/reports/internal/chart"
	"myobench/reports/internal/table"
)

// varied returns invented results for a grid. Each setting is a flag and its values, all separated by spaces.
func varied(settings ...string) *experiments.Results {
	r := oneCell(plainClasses)
	cells := []experiments.Cell{r.Results[0].Cell}
	for _, setting := range settings {
		words := strings.Split(setting, " ")
		a := axis.All[slices.IndexFunc(axis.All, func(a axis.Axis) bool { return a.Flag == words[0] })]
		cells = slices.Concat(seq.Map(cells, func(c experiments.Cell) []experiments.Cell {
			return seq.Map(words[1:], func(value string) experiments.Cell {
				a.Set(&c, &struct{}{}, value)
				return c
			})
		})...)
	}
	rng := rand.New(rand.NewPCG(5, 6))
	r.Results = seq.Map(cells, func(c experiments.Cell) experiments.Result { return madeUpCell(rng, plainClasses, c) })
	return r
}

// drawn returns the text of each plot that answers a study's question.
func drawn(t *testing.T, r *experiments.Results) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, p := range seq.Filter(newStudy(r).plots(), func(p plot) bool { return p.leads }) {
		svg, err := p.chart.Render("svg", &chart.Key{})
		if err != nil || strings.Contains(string(svg), "NaN") {
			t.Fatalf("%s has NaN or the error %v", p.name, err)
		}
		texts[p.name] = strings.Join(strings.Fields(svgText(string(svg))), " ")
		mentions(t, texts[p.name], "Data: invented (synthetic). Protocol: ")
	}
	return texts
}

func tabled(t *testing.T, r *experiments.Results, name string) string {
	t.Helper()
	found := newStudy(r).answers()
	for _, candidate := range append(found.tables, found.rankings...) {
		if candidate.Name == name {
			return table.Text(candidate)
		}
	}
	t.Fatalf("there is no table %s", name)
	return ""
}

const barsAxis = "0 20 40 60 80 100 accuracy (%)"

func TestEachAxisThatVariesGetsLinesOrBars(t *testing.T) {
	for settings, want := range map[string]string{
		"model lda":                                    "",
		"features mav q1 q3":                           "bars features",
		"model svm:c=1 svm:c=100 svm:c=10":             "line model",
		"model knn:k=1 knn knn:k=9":                    "line model", // The default of k is left out of the name.
		"model lda knn:k=1 knn:k=3":                    "bars model, line model-knn-k",
		"reduce none pca:n=2 pca:n=4":                  "line reduce",
		"train-trials 1 all 2; model lda knn":          "bars model, line train-trials",
		"train-on day=1 day=1-2; test-on day=6":        "line train-on",
		"train-on day=1 day=1-2":                       "bars train-on", // The rest is tested, so the tests differ.
		"test-on day=2024-01-30 day=2024-02-01":        "bars test-on",
		"test-on position=1 position=2":                "bars test-on",
		"channels 1+2 3+4":                             "bars channels",
		"disturb none dead:channel=1 dead:channel=2":   "bars disturb",
		"disturb turn:by=1 turn:by=-1 loss:share=0.5":  "bars disturb, line disturb-turn-by",
		"protocol session random; post none vote:n=3":  "bars post-random, bars post-session, bars protocol",
		"detect burst; calibrate 0 1 2; test-on set=b": "line calibrate",
	} {
		var got []string
		for name, text := range drawn(t, varied(strings.Split(settings, "; ")...)) {
			kind := "line "
			if strings.Contains(text, barsAxis) {
				kind = "bars "
			}
			got = append(got, kind+strings.TrimPrefix(name, "accuracy-by-"))
		}
		slices.Sort(got)
		if strings.Join(got, ", ") != want {
			t.Errorf("%s gives %v, not %s", settings, got, want)
		}
	}
	got := drawn(t, madeUp(plainClasses, steps(100, 3), steps(50, 2), []string{"lda"}, []string{"session"}))
	if len(got) > 0 {
		t.Errorf("window and stride have more than their heat map: %v", got)
	}
}

func TestScales(t *testing.T) {
	for values, want := range map[string]string{
		"10 all 1 4":                    "[1 4 10 all] [1 4 10 13]",
		"day=1-3 day=1 day=1-2":         "[1 1-2 1-3] [1 2 3]",
		"day=d10 day=d2":                "[d2 d10] [2 10]",
		"c=0.1 c=10 c=1":                "[0.1 1 10] [-1 0 1]",
		"1 50 100":                      "[1 50 100] [1 50 100]",
		"day=1970-02-01 day=1970-01-02": "[1970-01-02 1970-02-01] [1 31]",
		"day=2020-12 day=2021-01":       "",
		"day=1-5 day=3-5":               "",
		"subject=1 subject=2":           "",
	} {
		got := ""
		for _, s := range scalesOf("day", strings.Fields(values)) {
			places, _ := s.places()
			got += fmt.Sprintf("%v %.3g", s.labels(), places)
		}
		if got != want {
			t.Errorf("%s gives %s, not %s", values, got, want)
		}
	}
}

func TestBarsAreRankedOnlyOnOneTest(t *testing.T) {
	for flag, order := range map[string][]int{"features": {1, 2, 0}, "test-on": {0, 1, 2}} {
		r := varied(flag + " a b c")
		r.Results[0].Accuracy, r.Results[1].Accuracy, r.Results[2].Accuracy = 0.5, 0.7, 0.6
		rows := seq.Map(order, func(i int) string { return "abc"[i:i+1] + " " + points(r.Results[i].Accuracy) })
		text := drawn(t, r)["accuracy-by-"+flag]
		mentions(t, text, strings.Join(rows, " "))
		if strings.Contains(text, "not ranked") != (flag == "test-on") {
			t.Errorf("the caption is wrong: %s", text)
		}
	}
}

func TestOtherAxesAreHeldWhateverTheirAccuracy(t *testing.T) {
	r := varied("features a b", "model m1 m2 m3 m4 m5 m6", "train-trials 1 2 3 4 5 all", "disturb none noise:snr=1")
	var rows []string
	for i := range r.Results {
		c := &r.Results[i]
		if c.Model == "m1" && c.TrainTrials == "all" && c.Disturb == "none" {
			c.Accuracy = 0.2 - 0.1*float64(len(rows)) // The worst of all.
			rows = append(rows, c.Features+" "+points(c.Accuracy))
		}
	}
	mentions(t, drawn(t, r)["accuracy-by-features"], strings.Join(rows, " "),
		"not chosen for accuracy: model m1, train-trials all, disturb none.")
}

func TestLinesHoldTheResults(t *testing.T) {
	r := varied("disturb noise:snr=20 none noise:snr=0")
	w := newStudy(r).sweeps()[0]
	c := w.compare("", []string{"noise:snr=0", "noise:snr=20"})
	for i, cell := range []experiments.Result{r.Results[2], r.Results[0]} {
		want := chart.Estimate{Value: 100 * cell.Accuracy, Low: 100 * cell.Interval.Low, High: 100 * cell.Interval.High}
		if c.Series[0].Values[i] != want || c.Faint[3][i] != 100*cell.PerSubject[3].Accuracy {
			t.Errorf("%s is drawn as %v, with subjects %v", cell.Disturb, c.Series[0].Values[i], c.Faint)
		}
	}
	mentions(t, drawn(t, r)["accuracy-by-disturb"], "no disturbance: "+percent(r.Results[1].Accuracy), "95% interval")
	mentions(t, summary(t, r), "Accuracy (%) by disturbance", "noise:snr=0 "+points(r.Results[2].Accuracy))

	r.Balanced = true
	got := newStudy(r).sweeps()[0].compare("", []string{"none"})
	if got.Series[0].Values[0].Value != 100*r.Results[1].BalancedAccuracy || got.ValueLabel != "balanced accuracy (%)" {
		t.Errorf("a balanced run is drawn as %+v", got)
	}
}

func TestChannelsByNumberAndWorth(t *testing.T) {
	r := varied("channels 1 2 3 1+2 1+3 2+3 1+2+3")
	for i, accuracy := range []float64{0.5, 0.2, 0.2, 0.7, 0.6, 0.5, 0.9} {
		r.Results[i].Accuracy = accuracy
	}
	r.Results[3].Nested, r.Results[6].Nested = &experiments.Nested{Accuracy: 0.66}, &experiments.Nested{Accuracy: 0.88}
	r.ChannelList = []channel.Channel{
		{Kind: channel.EMG, Ring: 1}, {Kind: channel.Gyroscope}, {Kind: channel.EMG, Ring: 1},
		{Kind: channel.EMG, Ring: 2}, {Kind: channel.EMG, Ring: 2},
	}
	mentions(t, tabled(t, r, "accuracy-by-channel-count"),
		"1 3 30.0 20.0 50.0 1 2 3 60.0 50.0 70.0 1+2 66.0 3 1 90.0 90.0 90.0 1+2+3 Data:")
	plots := drawn(t, r)
	mentions(t, plots["accuracy-by-channel-count"], "best, chosen on the test nested choice")
	mentions(t, plots["channel-worth"], "ring 1 +22.5 1 -7.5 2 ring 2 -15.0 3 4")

	r.Results = slices.Delete(r.Results, 4, 6) // Pairs no longer count.
	mentions(t, tabled(t, r, "channel-worth"), "1 +30.0 2 -15.0 3 -15.0")
}

func part(accuracy float64) experiments.PartScore {
	return experiments.PartScore{Accuracy: accuracy, PerSubject: []experiments.SubjectScore{{Accuracy: accuracy}}}
}

func TestLevelsMatricesAndSelections(t *testing.T) {
	r := varied("protocol matrix:by=pose")
	cell := &r.Results[0]
	cell.By = map[string][]experiments.LevelScore{}
	for _, factor := range []string{"day", "position", "subject"} {
		for i := range 3 {
			score := experiments.LevelScore{Level: strconv.Itoa(i + 1), PartScore: part(0.1 * float64(i+1))}
			cell.By[factor] = append(cell.By[factor], score)
		}
	}
	cell.Matrix = &experiments.Matrix{Factor: "pose", Levels: []string{"low", "up"}, Entries: []experiments.MatrixEntry{
		{Train: "low", Test: "up", PartScore: part(0.25)}, {Train: "up", Test: "low", PartScore: part(0.75)},
	}}
	cell.Forward = &experiments.Forward{Of: "channels", Folds: []experiments.ForwardFold{
		{Chosen: []string{"2", "5"}}, {Chosen: []string{"5", "1"}}, {Chosen: []string{"5", "2"}},
	}}
	plots := drawn(t, r)
	mentions(t, plots["by-position"], barsAxis+" 1 10.0 2 20.0 3 30.0", "Tested on 1 subject")
	mentions(t, plots["by-day"], "day 1 2 3")
	mentions(t, plots["matrix-pose"], "– 25.0 75.0 – low up low up tested pose training pose")
	mentions(t, plots["forward-channels"], "2 1 3 1 1 2 1 1 5 2 1 1 2 any")
	mentions(t, plots["forward-channels-ring"], "1 1 2 2 3 4 3 5 6 7 8")
	mentions(t, summary(t, r), "5 2 1 3 2 1 1 2 1 0 1 1", "low 25.0 up 75.0")
	if len(plots) != 5 {
		t.Errorf("there are %d plots", len(plots))
	}
}

func TestCaptionsSayWhatWasChosenAndCarriedOver(t *testing.T) {
	r := varied("train-on set=a", "test-on set=b")
	mentions(t, summary(t, r), "Confusion matrix, trained on set=a, tested on set=b")
	s := newStudy(varied("model a b c"))
	mentions(t, s.cellNote(s.ranked[0]), "the best of 3 cells, chosen on the test")
}

func TestAStudysNamesStayText(t *testing.T) {
	r := varied("test-on a b c d e f g h i")
	factor := oddClasses[1]
	r.Results[0].Matrix = &experiments.Matrix{Factor: factor, Levels: oddClasses, Entries: []experiments.MatrixEntry{
		{Train: oddClasses[0], Test: oddClasses[2], PartScore: part(0.5)},
	}}
	r.Results[0].By = map[string][]experiments.LevelScore{}
	for i, name := range oddClasses {
		r.Results[i].TestOn = name
		score := experiments.LevelScore{Level: name, PartScore: part(0.5)}
		r.Results[0].By[factor] = append(r.Results[0].By[factor], score)
	}
	dir := t.TempDir()
	writeTables(t, dir, r)
	files := writeReport(t, dir, r)
	for name, content := range files {
		markup := strings.HasSuffix(name, ".svg") || strings.HasSuffix(name, ".html")
		if markup && strings.Contains(content, "<img src=x") || strings.ContainsAny(name, "<> ") {
			t.Errorf("%s holds a name as markup", name)
		}
	}
	mentions(t, files["tables/accuracy-by-test-on.csv"], "'=1+1")
	mentions(t, files["tables/accuracy-by-test-on.tex"], `\& 5\%`)
	mentions(t, files["report.html"], `<h2>Study</h2> <div class="gallery"> <figure data-plot="matrix-`)
}
