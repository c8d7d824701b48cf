package experiments

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// factored has two people on three days. Posture is low in each day's first repetition, and high in its second.
// The first person belongs to set a, and the other to set b.
func factored(brief bool) *datasets.Dataset {
	data := datasets.Synthetic(datasets.SyntheticOptions{Seed: 2, Subjects: 2, Sessions: 3, Repetitions: 2,
		Brief: brief})
	for i := range data.Recordings {
		r := &data.Recordings[i]
		r.Factors = r.Factors.With("day", fmt.Sprint(i%3+1)).With("set", []string{"a", "b"}[i/3])
		seen := map[int]int{}
		for k, trial := range r.Trials {
			r.Trials[k].Factors = r.Factors.With("posture", []string{"low", "high"}[seen[trial.Class]%2])
			seen[trial.Class]++
		}
	}
	return data
}

// forBothTasks runs a test on windows and on commands. Their features are weak, so that other data gives other errors.
func forBothTasks(t *testing.T, test func(t *testing.T, data *datasets.Dataset, base Config)) {
	t.Helper()
	t.Run("windows", func(t *testing.T) { test(t, factored(false), Config{Features: "wl+zc"}) })
	t.Run("commands", func(t *testing.T) {
		test(t, factored(true), Config{Detect: "burst:examples=100", Window: "200ms", Stride: "25ms", Features: "wl"})
	})
}

// with returns a config with some keys set, as in "train-on day=1 by day".
func with(t *testing.T, c Config, settings string) Config {
	t.Helper()
	values := map[string]any{}
	for pair := range slices.Chunk(strings.Fields(settings), 2) {
		values[pair[0]] = pair[1]
	}
	succeeded(t, c.Set(values))
	return c
}

func sameVerdicts(t *testing.T, what string, got, want Result) {
	t.Helper()
	if got.Tested == 0 || asJSON(t, []any{got.Confusion, got.PerSubject}) != asJSON(t,
		[]any{want.Confusion, want.PerSubject}) {
		t.Errorf("%s: got %v and %v, want %v and %v", what, got.Confusion, got.PerSubject, want.Confusion,
			want.PerSubject)
	}
}

// changed returns a copy of data with other samples in the recordings that change accepts.
func changed(data *datasets.Dataset, change func(r *datasets.Recording)) *datasets.Dataset {
	next := *data
	next.Recordings = slices.Clone(data.Recordings)
	for i := range next.Recordings {
		r := &next.Recordings[i]
		r.Samples, r.Trials = slices.Clone(r.Samples), slices.Clone(r.Trials)
		change(r)
	}
	return &next
}

func TestStudiesGiveWhatTheLongWayGives(t *testing.T) {
	forBothTasks(t, func(t *testing.T, data *datasets.Dataset, base Config) {
		for short, long := range map[string]string{
			"train-on day=1":                                "protocol session",
			"test-on day=2-3":                               "protocol session",
			"train-on day=2 test-on day=3":                  "protocol session where day=2-3",
			"train-on set=a test-on set=b":                  "protocol subject test-subjects 2",
			"train-on set=a protocol session":               "protocol subject test-subjects 2",
			"test-on set=b protocol subject":                "protocol subject test-subjects 2",
			"train-on day=1-2 test-on day=3 train-trials 2": "protocol session where day=1+3",
			"protocol holdout:by=repetition":                "protocol repetition folds 6",
			"protocol session channels all":                 "protocol session",
			"protocol session disturb turn:by=8":            "protocol session",
		} {
			sameVerdicts(t, short, only(t, data, with(t, base, short)), only(t, data, with(t, base, long)))
		}
	})
}

func TestEachEntryOfAMatrixAndEachLevelIsARunOfItsOwn(t *testing.T) {
	forBothTasks(t, func(t *testing.T, data *datasets.Dataset, base Config) {
		samePart := func(got PartScore, settings string) {
			t.Helper()
			want := only(t, data, with(t, base, settings))
			if asJSON(t, got) != asJSON(t, PartScore{
				Tested: want.Tested, Accuracy: want.Accuracy, BalancedAccuracy: want.BalancedAccuracy,
				Interval: want.Interval, PerSubject: want.PerSubject,
			}) {
				t.Errorf("%s: got %v, want %v", settings, got, want.PerSubject)
			}
		}
		matrix := only(t, data, with(t, base, "protocol matrix:by=day")).Matrix
		if len(matrix.Entries) != 6 || !slices.Equal(matrix.Levels, []string{"1", "2", "3"}) {
			t.Fatal(matrix)
		}
		for _, entry := range matrix.Entries[1:4] {
			samePart(entry.PartScore, "train-on day="+entry.Train+" test-on day="+entry.Test)
		}
		samePart(only(t, data, with(t, base, "protocol holdout:by=posture")).By["posture"][0].PartScore,
			"test-on posture=high")
		by := only(t, data, with(t, base, "protocol session by day,posture")).By
		if len(by["day"]) != 2 || len(by["posture"]) != 2 || by["day"][1].Level != "3" {
			t.Fatal(by)
		}
		samePart(by["day"][1].PartScore, "train-on day=1 test-on day=3")
	})
}

func TestAMatrixMeetsTheLevelsOfOneSessionApart(t *testing.T) {
	data, base := factored(false), Config{Features: "wl+zc", Adapt: "centre", Method: Method{Where: "day=1-2"}}
	for i := range data.Recordings {
		for k := range data.Recordings[i].Trials {
			trial := &data.Recordings[i].Trials[k]
			trial.Factors = trial.Factors.With("part", fmt.Sprint(i%3, trial.Factors.Level("posture")))
		}
	}
	entry := only(t, data, with(t, base, "protocol matrix:by=part")).Matrix.Entries[1]
	base.TrainOn, base.TestOn = "part="+entry.Train, "part="+entry.Test
	near(t, "an entry", entry.Accuracy, only(t, data, base).Accuracy, 0)
}

func TestAResultSaysWhichTrialsItUsed(t *testing.T) {
	results := mustRun(t, factored(false),
		with(t, Config{}, "where day=1-2 train-on set=a:posture=low test-on set=b:repetition=3"), Options{})
	const want = `{"train":{"subjects":1,"trials":12,` +
		`"levels":{"day":["1","2"],"posture":["low"],"repetition":["1","3"],"set":["a"]}},` +
		`"test":{"subjects":1,"trials":6,` +
		`"levels":{"day":["2"],"posture":["low"],"repetition":["3"],"set":["b"]}}}`
	r := results.Results[0]
	if asJSON(t, r.Sides) != want || r.Protocol != "subject" || results.Data.Where != "day=1-2" {
		t.Errorf("by %s where %s: %s", r.Protocol, results.Data.Where, asJSON(t, r.Sides))
	}
	if !strings.Contains(results.Figures[0].Note, "where day=1-2") {
		t.Error(results.Figures[0].Note)
	}
}

func TestNoFoldHasATrialOnBothSidesOrOutsideItsSelector(t *testing.T) {
	for _, protocol := range []string{"repetition", "subject", "random-trial", "holdout:by=day", "matrix:by=day"} {
		s, cells := mustStudy(t, factored(false),
			with(t, Config{Protocol: protocol}, "train-on posture=low test-on day=2-3 train-trials 1"))
		rounds, _, err := cells[0].Split.Rounds(s, nil)
		succeeded(t, err)
		for _, r := range rounds {
			classes := seq.Distinct(r.Train, func(i int) [2]int {
				return [2]int{s.Trials[i].Subject, s.Trials[i].Class}
			})
			strays := slices.ContainsFunc(r.Train, func(i int) bool {
				return s.Level(i, "posture") != "low" || slices.Contains(r.Test, i)
			}) ||
				slices.ContainsFunc(r.Test, func(i int) bool { return s.Level(i, "day") == "1" })
			if strays || len(classes) != len(r.Train) || len(r.Train)*len(r.Test) == 0 {
				t.Errorf("%s: %v", protocol, r)
			}
		}
	}
	blocks := only(t, factored(false), with(t, Config{}, "protocol block train-on day=1 test-on day=1-2"))
	if !slices.Equal(blocks.Sides.Train.Levels["day"], []string{"1"}) || len(blocks.Sides.Test.Levels["day"]) != 2 {
		t.Error(blocks.Sides)
	}
}

func TestCalibrationsShareTheTestOfTheLargest(t *testing.T) {
	data, base := smallSet(), Config{Features: "wl+zc", Protocol: "subject"}
	cells := mustRun(t, data, with(t, base, "calibrate 0,1"), Options{}).Results
	single := only(t, data, with(t, base, "calibrate 1"))
	sameVerdicts(t, "the largest", cells[1], single)
	sameVerdicts(t, "none", cells[0], only(t, data, with(t, base, "test-on repetition=2+4")))
	if cells[0].Uses != "nothing" || cells[1].Uses != "1 repetition" || cells[0].Calibrate != "0" ||
		single.Calibrate != "" {
		t.Error(cells[0].Cell, cells[0].Uses, cells[1].Uses, single.Cell)
	}
}

func TestCalibrationTakesItsTrialsFromTheTestedSide(t *testing.T) {
	data := datasets.Synthetic(datasets.SyntheticOptions{Subjects: 1, Sessions: 1, Repetitions: 3})
	calibrated := only(t, data, with(t, Config{}, "train-on repetition=1 calibrate 1"))
	if want := only(t, data, with(t, Config{}, "test-on repetition=3")).Tested; calibrated.Tested != want {
		t.Errorf("%d windows are tested, and the last repetition has %d", calibrated.Tested, want)
	}
}

func TestADisturbanceSpoilsTheTestedSignalAlone(t *testing.T) {
	forBothTasks(t, func(t *testing.T, data *datasets.Dataset, base Config) {
		base = with(t, base, "protocol session filter highpass count-size 1")
		spoiled := changed(data, func(r *datasets.Recording) {
			for frame := range slices.Chunk(r.Samples, data.Channels) {
				if r.Factors.Level("day") != "1" {
					frame[2] = 0
					copy(frame, append([]float32{frame[7]}, frame[:7]...))
				}
			}
		})
		for _, adapt := range []string{"none", "track"} {
			base.Adapt = adapt
			cells := mustRun(t, data, with(t, base, "disturb none,dead:channel=3+turn"), Options{}).Results
			sameVerdicts(t, "intact", cells[0], only(t, data, base))
			sameVerdicts(t, "spoiled", cells[1], only(t, spoiled, base))
			if cells[1].Accuracy >= cells[0].Accuracy || cells[1].Disturb != "dead:channel=3+turn:by=1" {
				t.Error(cells[1].Cell, cells[1].Accuracy, cells[0].Accuracy)
			}
		}
	})
}

func TestNoiseDependsOnTheSeedAndNotOnTheOtherCells(t *testing.T) {
	data, base := factored(false), Config{Protocol: "session", Disturb: "noise:snr=20"}
	alone := only(t, data, base)
	sameVerdicts(t, "in a grid", mustRun(t, data, with(t, base, "disturb loss,noise:snr=20"),
		Options{Jobs: 1}).Results[1], alone)
	if asJSON(t, only(t, data, with(t, base, "seed 1")).Confusion) == asJSON(t, alone.Confusion) {
		t.Error("another seed gives the same noise")
	}
}

func TestSomeChannelsScoreAsARecordingOfThoseAlone(t *testing.T) {
	data := smallSet()
	narrow := changed(data, func(r *datasets.Recording) {
		var kept []float32
		for frame := range slices.Chunk(r.Samples, data.Channels) {
			kept = append(kept, frame[1], frame[2], frame[6])
		}
		r.Samples = kept
	})
	narrow.Channels, narrow.Rings = 3, nil
	for _, settings := range []string{
		"features hudgins", "features logcov model knn", "calibrate 1 adapt centre", "disturb loss",
		"model knn-dtw template 300ms subjects 1 stride 1s",
	} {
		base := with(t, Config{Protocol: "session"}, settings)
		cells := mustRun(t, data, with(t, base, "channels 1,7+2-3"), Options{}).Results
		sameVerdicts(t, settings, cells[1], only(t, narrow, base))
		if cells[1].Channels != "2+3+7" {
			t.Error(cells[1].Channels)
		}
	}
	table, err := Features(t.Context(), data, quick(Config{Channels: "2+7", Features: "mav"}))
	if err != nil || table.Values.Cols != 2 || table.Columns[1].Channel != "7" {
		t.Error(table.Columns, err)
	}
}

func TestTheBestChannelsAreMarkedAsChosenOnTheTest(t *testing.T) {
	results := mustRun(t, smallSet(), with(t, Config{}, "protocol session channels any:n=1,any:n=7 nested true"),
		Options{})
	marked := seq.Filter(results.Results, func(r Result) bool { return r.ChosenOnTest })
	if len(results.Results) != 16 || len(marked) != 2 || !mentions(results.Warnings, "best of 16 sets of channels") {
		t.Fatal(len(results.Results), len(marked), results.Warnings)
	}
	single := mustRun(t, smallSet(), with(t, Config{}, "protocol session channels any:n=1 nested true"), Options{})
	if marked[0].Cell != single.Results[single.Best].Cell || asJSON(t, marked[0].Nested) != asJSON(t, single.Nested) {
		t.Error(marked[0].Cell, marked[0].Nested, single.Nested)
	}
}

func TestCellsAreRankedPairedAndChosenOnlyWithinOneTest(t *testing.T) {
	base := with(t, Config{Features: "wl+zc"},
		"model lda,bayes nested true train-on day=1 test-on day=2 disturb noise:snr=0")
	first := mustRun(t, factored(false), base, Options{})
	all := mustRun(t, factored(false), with(t, base, "test-on day=2,day=3 disturb noise:snr=0,none"), Options{})
	if all.Results[all.Best].Cell != first.Results[first.Best].Cell ||
		asJSON(t, all.Nested) != asJSON(t, first.Nested) {
		t.Errorf("the best is %v, and the nested estimate %v", all.Results[all.Best].Cell, all.Nested)
	}
	if unpaired := seq.Filter(all.Results, func(r Result) bool { return r.VersusBest == nil }); len(unpaired) != 4 {
		t.Errorf("%d cells are the best of four tests", len(unpaired))
	}
	rests := mustRun(t, factored(false), with(t, Config{}, "train-on day=1,day=1-2"), Options{})
	if rests.Results[0].VersusBest != nil || rests.Results[1].VersusBest != nil {
		t.Error("cells that leave different days to the test are paired")
	}
	curve := mustRun(t, factored(false), with(t, base, "train-on day=1,day=1+3"), Options{})
	if !strings.Contains(curve.Nested.Method, "best of 2 cells") {
		t.Error("the nested estimate chooses the training data:", curve.Nested.Method)
	}
	changes, err := Compare(first, rests)
	if err != nil || !mentions(changes.Warnings,
		"the tasks differ: by session, trained on day=1, tested on day=2, disturbed by") {
		t.Error(changes, err)
	}
}

func TestANestedChoiceDoesNotKnowTheDisturbance(t *testing.T) {
	base := with(t, Config{}, "protocol session nested true features mav channels 1-4,8")
	intact := mustRun(t, smallSet(), base, Options{})
	near(t, "the intact choice", intact.Nested.Accuracy, intact.Results[0].Accuracy, 1e-12)
	dead := mustRun(t, smallSet(), with(t, base,
		"disturb dead:channel=1+dead:channel=2+dead:channel=3+dead:channel=4"), Options{})
	if dead.Best != 1 {
		t.Fatal("four dead channels beat one that works")
	}
	near(t, "the choice under a disturbance", dead.Nested.Accuracy, dead.Results[0].Accuracy, 1e-12)
}

func TestClassesAreRenamedAndMerged(t *testing.T) {
	forBothTasks(t, func(t *testing.T, data *datasets.Dataset, base Config) {
		base.Protocol = "session"
		in, out := slices.Index(data.Classes, "wave-in"), slices.Index(data.Classes, "wave-out")
		relabelled := changed(data, func(r *datasets.Recording) {
			for k := range r.Trials {
				if r.Trials[k].Class == out {
					r.Trials[k].Class = in
				}
			}
		})
		numbered := *data
		numbered.Classes, numbered.Meanings, numbered.RestClass = strings.Fields("0 1 2 3 4 5"), data.Classes, "0"
		got := only(t, &numbered, with(t, base, "classes still=rest,open=fist,wrist=wave-in+3,pinch"))
		want := only(t, relabelled, with(t, base, "classes rest,fist,wave-in,pinch"))
		sameVerdicts(t, "merged", got, want)
		if !strings.HasSuffix(fmt.Sprint(got.Classes), "open wrist 5]") || got.Control != want.Control {
			t.Error(got.Classes, got.Control, want.Control)
		}
	})
}

func TestMergedClassesKeepTheirOwnRepetitions(t *testing.T) {
	s, _ := mustStudy(t, smallSet(), with(t, Config{}, "classes rest,wrist=wave-in+wave-out repetitions 1 subjects 1"))
	if len(s.Trials) != 3 {
		t.Errorf("the first repetition has %d trials", len(s.Trials))
	}
}

func TestForwardSelectionAndIndicesAreReported(t *testing.T) {
	cells := mustRun(t, smallSet(), with(t, Config{},
		"protocol session reduce forward:channels=2 features mav,zc indices true"), Options{}).Results
	forward := cells[0].Forward
	if forward.Of != "channels" || len(forward.Folds) != 3 || forward.Folds[2].Subject != "03" ||
		len(forward.Folds[2].Chosen) != 2 {
		t.Error(forward)
	}
	if cells[0].Indices.Separability < 2*cells[1].Indices.Separability {
		t.Error("amplitude separates no better than zero crossings:", cells[0].Indices, cells[1].Indices)
	}
	turned := mustRun(t, smallSet(), with(t, Config{}, "protocol session indices true disturb none,turn"),
		Options{}).Results
	if turned[0].Indices.Separability != turned[1].Indices.Separability ||
		turned[0].Indices.Repeatability >= turned[1].Indices.Repeatability {
		t.Error("a turn must change the repeatability alone:", turned[0].Indices, turned[1].Indices)
	}
}

func TestAStudyIsShardedMergedAndResumed(t *testing.T) {
	for _, settings := range []string{
		"channels any:n=7 calibrate 0,1 disturb none,loss protocol session by session nested true",
		"protocol matrix:by=session,holdout:by=repetition train-trials 1,all",
		"train-on subject=1,subject=2 test-on subject=3",
	} {
		config := with(t, Config{Stride: "1s"}, settings)
		folders := runShards(t, config, 2)
		merged, err := Merge(folders, Options{})
		if err != nil || asJSON(t, merged) != asJSON(t, mustRun(t, smallSet(), config, Options{})) {
			t.Errorf("%s: the shards differ from one run: %v", settings, err)
		}
		for _, file := range []string{"config.yaml", "manifest.json"} {
			stored, err := ReadConfig(folders[0] + "/" + file)
			succeeded(t, err)
			_, notices := runIn(t, folders[0], smallSet(), stored, Shard{Index: 1, Count: 2})
			if !strings.HasPrefix(notices, "reusing") {
				t.Errorf("%s, from %s: %q", settings, file, notices)
			}
		}
	}
}

func TestAStudyThatMakesNoSenseIsRefusedWithTheChoices(t *testing.T) {
	for settings, want := range map[string]string{
		"train-on day=1-2 test-on day=2-3": "24 trials are in both --train-on day=1-2 and --test-on day=2-3",
		"train-on day=1-3": "leaves no trial to test: name fewer of the levels of day, " +
			"which are 1, 2, 3",
		"test-on set=a+b":                "leaves no trial to train on",
		"train-on dya=1":                 "--train-on: unknown factor \"dya\": did you mean \"day\"?",
		"test-on posture=mid":            "--test-on: no posture matches \"mid\": join with + some of high, low",
		"test-on day=1:repetition=5":     "--test-on: no trial meets all",
		"train-on day=1,2":               "--train-on 2: type FACTOR=LEVELS",
		"by arm":                         "subject, session, repetition, day, posture, set",
		"protocol matrix:by=arm":         "--protocol matrix:by=arm: unknown factor",
		"protocol holdout:day=1":         "as in holdout:by=day",
		"protocol session:by=day":        "it has no settings",
		"paper knn-dtw channels any:n=7": "give each one value",
		"train-trials 0":                 "numbers from 1, or all",
		"calibrate 0,1":                  "need an unseen session",
		"calibrate 1,x":                  "numbers of repetitions",
		"channels 1+9":                   "choose from 1 to 8",
		"channels any:n=9":               "choose n from 1 to 8",
		"channels any:3":                 "any:n=3",
		"disturb dead:channel=9":         "choose from 1 to 8",
		"disturb rain":                   "none, dead, turn, noise, loss",
		"classes a=fist,b=fist+open":     "puts fist in both a and b",
		"classes rest,a=fist+opne":       "did you mean \"open\"?",
		"classes rest,a=":                "NAME=CLASSES",
	} {
		err := with(t, Config{}, settings).Check(factored(false))
		if !usage.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q in %v", settings, want, err)
		}
	}
	if _, _, err := Train(t.Context(), smallSet(), Config{TrainOn: "session=1"}); !usage.Is(err) {
		t.Error("a model for use takes --train-on:", err)
	}
}

func TestARangeThatTakesNamesakesGetsAWarning(t *testing.T) {
	names := map[string]string{"01": "testing-user2", "02": "training-user2", "03": "training-user3"}
	data := changed(smallSet(), func(r *datasets.Recording) { r.Subject = names[r.Subject] })
	const warning = "takes both testing-user2 and training-user2: for one kind only, type testing-user"
	for settings, warns := range map[string]bool{
		"subjects 1-2": true, "where subject=2": true, "protocol subject test-subjects 2": true,
		"train-on subject=2":        true,
		"subjects training-user2-3": false, "subjects 3": false, "subjects t*": false,
	} {
		results := mustRun(t, data, with(t, Config{Stride: "1s"}, settings), Options{})
		if mentions(results.Warnings, warning) != warns || len(results.Results) != 1 {
			t.Errorf("%s: %v", settings, results.Warnings)
		}
	}
}

func TestSelectKeepsTheTrialsOfWhereAndCutsOutTheOthers(t *testing.T) {
	data := factored(false)
	before := asJSON(t, data.Recordings[1].Trials)
	const where = "day=2-3:posture=high"
	selected, err := Select(data, where)
	succeeded(t, err)
	got, err := Features(t.Context(), selected, quick(Config{}))
	succeeded(t, err)
	want, err := Features(t.Context(), data, quick(Config{Method: Method{Where: where}}))
	succeeded(t, err)
	if !slices.Equal(got.Values.Data, want.Values.Data) || len(selected.Recordings) != 4 ||
		before != asJSON(t, data.Recordings[1].Trials) {
		t.Errorf("%d recordings of %d windows, where there should be %d", len(selected.Recordings), got.Values.Rows,
			want.Values.Rows)
	}
	unmarked := func(r datasets.Recording) int {
		return len(r.Samples)/data.Channels - seq.Sum(seq.Map(r.Trials, func(t datasets.Trial) int {
			return t.End - t.Start
		}))
	}
	first := selected.Recordings[0]
	if unmarked(first) != unmarked(data.Recordings[1]) || len(first.Gaps) != 6 || first.Trials[0].Repetition != 4 {
		t.Error(unmarked(first), first.Gaps, first.Trials)
	}
	if _, err := Select(data, "day=4"); !usage.Is(err) {
		t.Error(err)
	}
}

func TestAReproductionNamesWhatAStudyChanges(t *testing.T) {
	results := mustRun(t, smallSet(), with(t, builtInConfig(t, "svm-360"), "draws 1 features rms channels 1-4"),
		Options{})
	if !strings.Contains(results.Headline.What, "on channels 1+2+3+4") ||
		!strings.Contains(results.Tables[0].Note, "on channels 1+2+3+4") {
		t.Error(results.Headline, results.Tables[0].Note)
	}
}

func TestAPersonsUnitComesFromTheirTraining(t *testing.T) {
	data := changed(factored(false), func(r *datasets.Recording) {
		for i := range r.Samples {
			if r.Factors.Level("day") == "1" {
				r.Samples[i] /= 4
			}
		}
	})
	base := Config{Features: "wamp:threshold=12"} // The threshold is in the unit of training.
	got := only(t, data, with(t, base, "train-on day=2 test-on day=3"))
	sameVerdicts(t, "without day 1", got, only(t, data, with(t, base, "protocol session where day=2-3")))
}
