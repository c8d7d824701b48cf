package input_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"myobench/datasets"
	"myobench/datasets/internal/events"
	"myobench/datasets/internal/fixture"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

const (
	listRows = 1200
	// The trials of the lists below: of cues, and of intervals.
	cued  = "fist@200-400 open@400-600 open@600-800 rest@800-1200"
	timed = "fist@200-300 open@400-600 open@600-700 rest@800-1100"
)

// clocks are signals of six seconds at 200 Hz.
var clocks = map[string]func(i int) any{
	"ms":       func(i int) any { return 5 * i },
	"late ms":  func(i int) any { return 900_000 + 5*i },
	"s":        func(i int) any { return fmt.Sprintf("%.3f", float64(i)/200) },
	"epoch s":  func(i int) any { return fmt.Sprintf("%.3f", 1.7e9+float64(i)/200) },
	"epoch us": func(i int) any { return int64(1.7e15) + 5000*int64(i) },
	"date":     func(i int) any { return dateAt(float64(i)/200, 0) },
}

// dateAt writes the time so many seconds after 1.7e9, in a zone so many hours east.
func dateAt(seconds float64, zone int) string {
	return time.UnixMilli(1.7e12 + int64(math.Round(1000*seconds))).In(time.FixedZone("", 3600*zone)).Format("2006-01-02 15:04:05.000")
}

func signalOn(clock string) string {
	if clock == "none" {
		return fixture.Table(1, fixture.EMGHeader, listRows, func(_ int, emg string) string { return emg })
	}
	return fixture.Timed("timestamp", listRows, clocks[clock])
}

func withList(t *testing.T, clock, list string) string {
	return fixture.Folder(t, fixture.Files{"a.csv": signalOn(clock), "cues.txt": list})
}

var fromCues = datasets.Options{LabelsFrom: "cues.txt"}

func TestListsInEveryUnitOnEveryClock(t *testing.T) {
	scaled := func(scale, zero float64) func(float64) string {
		return func(seconds float64) string { return strconv.FormatFloat(zero+scale*seconds, 'f', -1, 64) }
	}
	absolute := []string{"epoch s", "epoch us", "date"}
	all := append([]string{"none", "ms", "late ms", "s"}, absolute...)
	rng := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		time   func(seconds float64) string
		clocks []string
	}{
		"s": {scaled(1, 0), all}, "ms": {scaled(1000, 0), all}, "us": {scaled(1e6, 0), all}, "samples": {scaled(200, 0), all},
		"minutes":     {func(seconds float64) string { return fmt.Sprintf("00:%06.3f", seconds) }, all},
		"late s":      {scaled(1, 900), []string{"late ms"}},
		"epoch s":     {scaled(1, 1.7e9), absolute},
		"epoch ms":    {scaled(1000, 1.7e12), absolute},
		"date":        {func(seconds float64) string { return dateAt(seconds, 0) }, absolute},
		"local date":  {func(seconds float64) string { return dateAt(seconds, 2) }, absolute[:2]},
		"time of day": {func(seconds float64) string { return dateAt(seconds, 0)[11:] }, absolute},
	} {
		for _, clock := range c.clocks {
			for want, header := range map[string]string{cued: "start,gesture\n", timed: "start,end,gesture\n"} {
				var rows []string
				for i, label := range []string{"fist", "open", "open", "rest"} {
					cells := []string{c.time(float64(i + 1))}
					if want == timed {
						cells = append(cells, c.time([]float64{1.5, 3, 3.5, 5.5}[i]))
					}
					rows = append(rows, strings.Join(append(cells, label), ",")+"\n")
				}
				rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
				list := header[:rng.IntN(2)*len(header)] + strings.Join(rows, "")
				t.Run(name+" on "+clock, func(t *testing.T) {
					set := fixture.Load(t, withList(t, clock, list), fromCues)
					fixture.Equal(t, list, fixture.Trials(set, 0), want)
					fixture.Warned(t, set.Warnings, "the labels are a list of")
				})
			}
		}
	}
}

func TestListsAsProgramsWriteThem(t *testing.T) {
	var sampled strings.Builder
	for i := 20; i < 120; i++ {
		fmt.Fprintf(&sampled, "%d,%s\n", 50*i, []string{"fist", "open"}[i/80])
	}
	var parquet strings.Builder
	fixture.Must(0, table.WriteParquet(t.Context(), &parquet, []table.Sheet{{Rows: 2, Columns: []table.Column{
		{Name: "time", Number: func(row int) float64 { return 1 + 3*float64(row) }},
		{Name: "label", Text: table.Runs{{Value: "fist"}, {Row: 1, Value: "rest"}}},
	}}}, nil))
	for name, c := range map[string][2]string{
		"Parquet": {parquet.String(), "fist@200-800 rest@800-1200"},
		"BIDS": {"onset\tduration\ttrial_type\tresponse_time\tvalue\n1\t0.5\tfist\tn/a\t1\n2\t1\topen\t0.3\t2\n" +
			"3\t0.5\topen\tn/a\t2\n3.6\t0.1\tn/a\tn/a\t0\n4\t1.5\trest\tn/a\t3\n", timed},
		"BIDS instants":   {"onset\tduration\ttrial_type\n1\t0\tfist\n2\t0\topen\n3\tn/a\topen\n4\t0\trest\n", cued},
		"Audacity":        {"1.000000\t1.500000\tfist\n\\\t20.0\t90.0\n2.0\t3.0\topen\r\n3.0\t3.5\topen\n4.0\t5.5\trest\n", timed},
		"Audacity points": {"1,0\t1,0\tfist\n2,0\t2,0\topen\n3,0\t3,0\topen\n4,0\t4,0\trest\n", cued},
		"one interval":    {"1.0\t1.5\tclosed hand", "closed hand@200-300"},
		"MNE":             {"# MNE-Annotations\n# onset, duration, description\n1.0,0.5,fist\n2,1,open\n3,.5,open\n4,1.5,rest\n", timed},
		"MNE events":      {"   200   0   7\n   400   0   9\n  800   0   7\n", "7@200-400 9@400-800 7@800-1200"},
		"durations":       {"1 0.5 fist\n2 1 open\n3 0.5 open\n4 1.5 rest\n", timed},
		"title and units": {"Cues of day one\nsep=,\ntime,gesture\n[s],-\n1,fist\n2,open\n3,open\n4,rest\n", cued},
		"label first":     {"fist;1000\nopen;2000\nopen;3000\nrest;4000\n", cued},
		"pandas":          {",time,label\n0,1.0,1.0\n1,2.5,2.0\n2,4.0,1.0\n", "1@200-500 2@500-800 1@800-1200"},
		"other words":     {"Nr;Von;Bis;Geste\n1;1;1,5;fist\n2;2;3;open\n3;3;3,5;open\n4;4;5,5;rest\n", timed},
		"two units":       {"label,startMs,duration (s)\nfist,1000,0.5\nopen,2000,1\nopen,3000,0.5\nrest,4000,1.5\n", timed},
		"start and end": {"t,event\n1,fist_start\n1.5,fist_end\n2,open_start\n3,open_end\n3,open_start\n3.5,open_end\n" +
			"4,rest_start\n5.5,rest_end\n", timed},
		"phases":     {"t,event,gesture\n1,start,fist\n1.5,stop,fist\n4,start,rest\n5.5,stop,rest\n", "fist@200-300 rest@800-1100"},
		"a last end": {"t,cue\n1,stop\n2,go\n5,END\n", "stop@200-400 go@400-1000"},
		"JSON":       {`{"by": "x", "cues": [{"t": 1, "label": "fist"}, {"t": 4, "label": "rest"}]}`, "fist@200-800 rest@800-1200"},
		"NumPy":      {fixture.NPY([]float32{200, 300, 1, 800, 1100, 2}, 2, 3), "1@200-300 2@800-1100"},
		"sampled":    {sampled.String(), "fist@200-800 open@800-1200"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, clock := range []string{"ms", "epoch s", "none"} {
				fixture.Equal(t, clock, fixture.Trials(fixture.Load(t, withList(t, clock, c[0]), fromCues), 0), c[1])
			}
		})
	}
}

func TestFaultsOfAListAreSaid(t *testing.T) {
	for list, c := range map[string][2]string{
		"1,3,a\n2,5,b\n":                      {"a@200-400 b@600-1000", "overlap"},
		"1,a\n3,b\n3,c\n5,a\n":                {"a@200-600 a@1000-1200", "overlap"},
		"1,2,a\n3,3,b\n4,5,c\n":               {"a@200-400 c@800-1000", "no duration"},
		"time,label\n0,a\n3000,b\n9000,c\n":   {"a@0-600 b@600-1200", "outside the signal"},
		"time,label\n-1000,a\n3000,b\n5e3,\n": {"a@0-600 b@600-1000", "cues"},
	} {
		dir := withList(t, "ms", list)
		fixture.Equal(t, list, fixture.Trials(fixture.Load(t, dir, fromCues), 0), c[0])
		fixture.Said(t, dir, fromCues, c[1])
	}
	for list, want := range map[string]string{
		"1,2,a\n4,3,b\n5,6,a\n6,7,a\n7,8,a\n8,9,a\n": "row 2 of the list: it ends before it starts",
		"t,label\n1,a\nsoon,b\n4,c\n":                `"soon" in "t" (column 1) is not a time`,
		"t,label\n1,a\n#DIV/0!,b\n4,c\n":             `"#DIV/0!" in "t" (column 1) is not a time`,
		"start,end\n1,2\n3,4\n":                      "no labels",
		"0,a\n1,b\n2,a\n":                            "3 labels",
		"a\nb\na\n":                                  "3 labels",
	} {
		fixture.Refused(t, withList(t, "ms", list), fromCues, "cues.txt", want)
	}
	strict := datasets.Options{LabelsFrom: "cues.txt", Strict: true}
	fixture.Refused(t, withList(t, "ms", "1,3,a\n2,5,b\n"), strict, "overlap", "--strict")
}

func TestTheHintsOfListsWork(t *testing.T) {
	for name, c := range map[string]struct{ clock, list, hint, want string }{
		"another clock": {"none", "1700000000,a\n1700000003,b\n", "--events", "a@0-600 b@600-1200"},
		"another day":   {"date", "2020-01-01 22:13:21,a\n2020-01-01 22:13:24,b\n", "--events", "a@0-600 b@600-1200"},
		"a part only":   {"ms", "100,300,a\n600,1100,b\n", "if they are in ms", "a@20-60 b@120-220"},
		"two columns":   {"ms", "1,a,x\n3,b,y\n", "--label-column", "a@200-600 b@600-1200"},
	} {
		set := fixture.Obeyed(t, withList(t, c.clock, c.list), fromCues, c.hint)
		fixture.Equal(t, name, fixture.Trials(set, 0), c.want)
	}
	dir := withList(t, "none", "1,a\n2,b\n")
	fixture.Said(t, dir, fromCues, "--rate")
	set := fixture.Load(t, dir, datasets.Options{LabelsFrom: "cues.txt", Rate: 400})
	fixture.Equal(t, "at another rate", fixture.Trials(set, 0), "a@400-800 b@800-1200")

	for _, names := range [][2]string{{"ann_events.tsv", "bob_events.tsv"}, {"1/log1.csv", "2/log2.csv"}} {
		files := fixture.Files{names[0]: "onset\tgesture\n1\ta\n3\tb\n", names[1]: "onset\tgesture\n1\tb\n3\ta\n"}
		for _, name := range names {
			files[strings.NewReplacer("events", "emg", "log", "emg").Replace(name)] = signalOn("ms")
		}
		set := fixture.Obeyed(t, fixture.Folder(t, files), datasets.Options{}, "--labels-from")
		fixture.Equal(t, "offered", fixture.Trials(set, 1), "b@200-600 a@600-1200")
	}
}

func TestOneListForSeveralRecordings(t *testing.T) {
	part := func(from int) string {
		return fixture.Timed("timestamp", 200, func(i int) any { return 1_700_000_000_000 + from + 5*i })
	}
	set := fixture.Load(t, fixture.Folder(t, fixture.Files{
		"a.csv": part(0), "b.csv": part(60_000), "cues.txt": "1700000000.5,a\n1700000030,b\n1700000060.5,c\n1700000090,d\n",
	}), fromCues)
	fixture.Equal(t, "by time", fixture.Trials(set, 0)+", "+fixture.Trials(set, 1), "a@100-200, b@0-100 c@100-200")

	const list = "subject,onset,label\n1,1,a\n2,1,b\n1,3,b\n2,4,a\n"
	dir := fixture.Folder(t, fixture.Files{"s01_d2.csv": signalOn("s"), "s02_d2.csv": signalOn("s"), "cues.txt": list})
	fixture.Said(t, dir, fromCues, "--pattern")
	set = fixture.Load(t, dir, datasets.Options{LabelsFrom: "cues.txt", Pattern: "s{subject}_d{session}.csv"})
	fixture.Equal(t, "by subject", fixture.Trials(set, 0)+", "+fixture.Trials(set, 1), "a@200-600 b@600-1200, b@200-800 a@800-1200")
}

func TestListsFollowTheRows(t *testing.T) {
	load := func(signal, list string, options datasets.Options) string {
		options.LabelsFrom = "cues.txt"
		return fixture.Trials(fixture.Load(t, fixture.Folder(t, fixture.Files{"fist.csv": signal, "cues.txt": list}), options), 0)
	}
	none := datasets.Options{}
	broken := fixture.WithLine(fixture.Bare(1), 50, "?")
	fixture.Equal(t, "past a broken row", load(broken, "sample,label\n100,a\n200,b\n", none), "a@99-199 b@199-299")
	gap := fixture.Timed("time_ms", 400, func(i int) any { return 5*i + i/200*1000 })
	fixture.Equal(t, "past a gap", load(gap, "0.5,a\n2.5,b\n", none), "a@100-300 b@300-400")
	polled := fixture.Polled("time,"+fixture.EMGHeader+",x", 1, func(i int) int64 { return int64(i) }, func(int) string { return "" })
	fixture.Equal(t, "resampled", load(polled, "time,label\n500,a\n1000,b\n", none), "a@100-200 b@200-300")
	named := datasets.Options{Pattern: "{class}.csv"}
	fixture.Equal(t, "class by name", load(signalOn("s"), "1,2\n3,5\n", named), "fist@200-400 fist@600-1000")
	counted := datasets.Options{Events: "1:classes=a+b:for=500ms"}
	fixture.Equal(t, "class by order", load(signalOn("s"), "1\n4\n", counted), "a@200-300 b@800-900")
}

func FuzzList(f *testing.F) {
	f.Add("onset,duration,label\n1,2,a\n3,n/a,b_end\n")
	f.Add("# t, cue\n10:00:01 fist\n10:00:03 rest")
	f.Fuzz(func(t *testing.T, text string) {
		list, err := events.ReadList(events.SplitText(text), events.Spec{}, "")
		if err != nil {
			return
		}
		times := seq.Map(seq.Indexes(100), func(i int) float64 { return 50 * float64(i) })
		placed, _ := list.Place(events.Clock{Counted: times, Stamped: times, Rate: 20, Unit: 1}, events.Spec{})
		for _, e := range placed.Events {
			if e.Start < 0 || e.End < e.Start || e.End > len(times) {
				t.Errorf("%v lies outside the signal", e)
			}
		}
	})
}
