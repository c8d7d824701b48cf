package pipeline

import (
	"bytes"
	"encoding/json"
	"flag"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"myobench/internal/usage"
	"myobench/models"
)

var writeFixture = flag.String("write-fixture", "", "write the model file of this path in testdata anew")

func save(tb testing.TB, f *Fitted) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := f.Save(&file, map[string]string{"data": "synthetic"}); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func load(tb testing.TB, file []byte) *Fitted {
	tb.Helper()
	f, about, err := Load(bytes.NewReader(file))
	if err != nil || !maps.Equal(about, map[string]string{"data": "synthetic"}) {
		tb.Fatalf("about %v, error %v", about, err)
	}
	return f
}

func TestEveryBlockSurvivesSavingAndLoading(t *testing.T) {
	configs := []Config{{Model: "knn:k=1/3"}}
	for _, c := range Catalogs() {
		for _, block := range c.Blocks {
			configs = append(configs, map[string]Config{
				"filters": {Filter: block.Name}, "features": {Features: block.Name, Model: "bayes"}, "adaptations": {Adapt: block.Name},
				"reductions": {Reduce: block.Name}, "models": {Model: block.Name}, "post-processing": {Post: block.Name},
			}[c.Kind])
		}
	}
	samples := arm{seed: 9, turn: 1}.perform(0, 1, 2, 3, 4)
	for _, config := range configs {
		config.Window, config.Stride = 200e6, 200e6
		p := build(t, config)
		f := fit(t, p, training(t, p, arm{seed: 1}, arm{seed: 2, turn: 2}))
		file := save(t, f)
		loaded := load(t, file)
		x, _ := windowsOf(t, p, p.Filter(samples, nil), 0, len(samples)/8)
		adapted, want := must(loaded.Adapt(t.Context(), x))(t), must(f.Adapt(t.Context(), x))(t)
		for _, pair := range [][2]*Fitted{{loaded, f}, {adapted, want}, {load(t, save(t, want)), want}} {
			if !slices.Equal(decideWhole(t, pair[0], samples, nil), decideWhole(t, pair[1], samples, nil)) || !slices.Equal(pair[0].Notes(), pair[1].Notes()) {
				t.Errorf("%+v: decisions or notes differ after loading", config)
			}
		}
		if !bytes.Equal(file, save(t, loaded)) {
			t.Errorf("%+v: saving again gives another file", config)
		}
	}
}

// everyStage is a small recogniser with every learned step.
func everyStage(tb testing.TB) *Fitted {
	config := Config{
		Window: 500e6, Stride: 500e6, Filter: "highpass:hz=10", Features: "logmav+tangent",
		Adapt: "align+centre+rotate+self-train", Reduce: "pca:components=4", Model: "rda:pooling=0.5/1", Post: "vote:n=1",
	}
	p := must(New(config, testRate, 4))(tb)
	return fit(tb, p, training(tb, p, arm{seed: 1}, arm{seed: 2, turn: 1}))
}

// sinceFormat1 is a small recogniser for counts divided by 128, with a tracker, a calibration and a routine.
func sinceFormat1(tb testing.TB) *Fitted {
	config := Config{Window: 500e6, Stride: 500e6, Features: "logmav", Adapt: "self-train+track"}
	p := must(NewFor(config, Signal{Rate: testRate, Channels: 4, Rings: []int{4}}))(tb)
	x, y := arm{seed: 3}.session(tb, p, 0, 1, 2, 3, 4)
	f := must(fit(tb, p, training(tb, p, arm{seed: 1}, arm{seed: 2, turn: 1})).Calibrate(tb.Context(), x, y))(tb)
	return must(f.InUnit(Unit{Size: 1.0 / 128}))(tb).WithRoutine(Routine{AdaptFirst: "20s"})
}

func TestFormat2StillOpens(t *testing.T) {
	if strings.Contains(*writeFixture, "format2") {
		if err := os.WriteFile(*writeFixture, save(t, sinceFormat1(t)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	f := load(t, must(os.ReadFile("testdata/synthetic-format2.model"))(t))
	var decisions []timedDecision
	must(f.NewStream())(t).Push(times(arm{channels: 4, seed: 9, turn: 1}.perform(twiceEach...), 1.0/128), func(end int, d models.Decision) {
		decisions = append(decisions, timedDecision{end, d})
	})
	if got := streamAccuracy(decisions, twiceEach, 5); got < 0.9 || f.Routine().AdaptFirst != "20s" || f.evidence.Labelled.Rows != 10 {
		t.Errorf("accuracy %.2f, routine %+v, %d rows of calibration", got, f.Routine(), f.evidence.Labelled.Rows)
	}
}

func TestFormat3StillOpens(t *testing.T) {
	const path = "testdata/synthetic-format3.model"
	fresh := save(t, trained(t, Config{Window: 500e6, Stride: 500e6, Features: "logmav", Channels: "1+3+5+7"}))
	if !bytes.Contains(fresh, []byte(`"format":3`)) {
		t.Error("a model of some channels has a format whose readers would give it all")
	}
	if *writeFixture == path {
		if err := os.WriteFile(path, fresh, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	f := load(t, must(os.ReadFile(path))(t))
	x, y := arm{seed: 9}.session(t, f.Pipeline(), twiceEach...)
	if got := accuracy(t, f, x, y); got < 0.9 || f.Pipeline().DescribeChannels() != "channels 1+3+5+7 of 8" {
		t.Errorf("accuracy %.2f on %s", got, f.Pipeline().DescribeChannels())
	}
}

func TestFormat1StillOpens(t *testing.T) {
	f := load(t, must(os.ReadFile("testdata/synthetic-format1.model"))(t))
	x, y := arm{seed: 9}.session(t, f.Pipeline(), twiceEach...)
	turned, _ := arm{seed: 9, turn: 2}.session(t, f.Pipeline(), twiceEach...)
	plain, adapted := accuracy(t, f, x, y), accuracy(t, must(f.Adapt(t.Context(), turned))(t), turned, y)
	if plain < 0.8 || adapted < 0.95 || !slices.Equal(f.Classes(), testClasses) {
		t.Errorf("classes %v, accuracy %.2f, and %.2f after adapting", f.Classes(), plain, adapted)
	}
}

func TestUnusableFilesAreRefusedWithTheReason(t *testing.T) {
	file := string(save(t, trained(t, Config{})))
	for _, c := range []struct{ file, reason string }{
		{"", "not a myobench model"},
		{"time_ms,emg1\n0,1\n", "not a myobench model"},
		{`{"schema":1,"results":[]}`, "not a myobench model"},
		{file[:len(file)/2], "damaged"},
		{strings.Replace(file, `"rate_hz":200`, `"rate_hz":100`, 1), "checksum"},
		{strings.Replace(file, `"format":1`, `"format":0`, 1), "damaged"},
		{`{"kind":"myobench-model","about":[],"format":4}`, "upgrade myobench"},
	} {
		if _, _, err := Load(strings.NewReader(c.file)); !usage.Is(err) || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%.40q: got %v, want %q", c.file, err, c.reason)
		}
	}
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(file), "", "\t"); err != nil {
		t.Fatal(err)
	}
	load(t, bytes.ReplaceAll(indented.Bytes(), []byte("\n"), []byte("\r\n")))
}

// A file with a right checksum may still be wrong inside. It must be refused or work, and never panic.
func TestAlteredContentsCannotPanic(t *testing.T) {
	alterContents(t, everyStage(t))
	alterContents(t, sinceFormat1(t))
}

func alterContents(t *testing.T, f *Fitted) {
	var file modelFile
	if err := json.Unmarshal(save(t, f), &file); err != nil {
		t.Fatal(err)
	}
	body := string(file.Recogniser)
	samples := arm{channels: 4}.perform(0, 1, 2)
	rng, refused := rand.New(rand.NewPCG(1, 1)), 0
	// The first number after each key, and some others, are removed, doubled or replaced.
	spots := regexp.MustCompile(`[:\[](-?[0-9][0-9.e-]*,?)`).FindAllStringSubmatchIndex(body, -1)
	for _, spot := range spots {
		if !strings.Contains(body[max(0, spot[2]-4):spot[2]], ":") && rng.IntN(20) > 0 {
			continue
		}
		number := body[spot[2]:spot[3]]
		comma := number[len(strings.TrimSuffix(number, ",")):]
		for _, other := range []string{"", number + number, "-7" + comma, "0" + comma, "99" + comma, "3e38" + comma} {
			f, err := restore([]byte(body[:spot[2]] + other + body[spot[3]:]))
			if err != nil {
				refused++
				continue
			}
			if s, err := f.NewAdaptingStream(t.Context(), 2*trialFrames); err == nil {
				s.Push(samples, func(int, models.Decision) {})
				must(f.NewStream())(t).Push(samples, func(int, models.Decision) {})
			}
		}
	}
	if refused < 100 {
		t.Errorf("only %d alterations were refused", refused)
	}
}

func TestAByteOrderMarkIsIgnored(t *testing.T) {
	content, err := os.ReadFile("testdata/synthetic-format1.model")
	if err == nil {
		_, _, err = Load(strings.NewReader("\uFEFF" + string(content)))
	}
	if err != nil {
		t.Fatal(err)
	}
}
