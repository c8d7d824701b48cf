package datasets_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"myobench/datasets"
	"myobench/datasets/channel"
	"myobench/datasets/internal/fixture"
)

// levels words the factors of a recording, and then the start and the factors of each trial.
func levels(r datasets.Recording) string {
	text := fmt.Sprint(maps.Collect(r.Factors.All()))
	for _, trial := range r.Trials {
		text += fmt.Sprint(" ", trial.Start, maps.Collect(trial.Factors.All()))
	}
	return strings.NewReplacer(" map", "", "map", "").Replace(text)
}

// withColumns is fixture.Clean with further columns.
func withColumns(names string, cells func(row int) string) string {
	return fixture.Table(1, fixture.OwnHeader+","+names, fixture.Rows, func(i int, emg string) string {
		return fmt.Sprintf("%d,%s,%s,%s", 5*i, emg, fixture.LabelAt(i), cells(i))
	})
}

func TestSourcesOfFactors(t *testing.T) {
	posed := withColumns("day,Arm Angle (deg)",
		func(i int) string { return []string{"2.0,45", "2.0,NA", "2.0,90"}[i/100] })
	for name, c := range map[string]struct {
		file, content string
		options       datasets.Options
		want, warning string
	}{
		"no flag": {"a.csv", posed, datasets.Options{}, "[] 0[] 200[]", ""},
		"pattern": {"low_01.csv", posed, datasets.Options{Pattern: "{Posture}_{día}.csv"},
			"[día:01 posture:low] 0[día:01 posture:low] 200[día:01 posture:low]", ""},
		"no labels": {"low.csv", fixture.Bare(1), datasets.Options{Pattern: "{posture}.csv"}, "[posture:low]", ""},
		"columns": {"a.csv", posed, datasets.Options{FactorColumns: "day, 12"},
			"[day:2] 0[arm_angle_deg:45 day:2] 200[arm_angle_deg:90 day:2]", ""},
		"also the session": {"a.csv", posed, datasets.Options{FactorColumns: "day", SessionColumn: "day"},
			"[day:2] 0[day:2] 200[day:2]", ""},
		"pattern over column": {"7.csv", posed, datasets.Options{FactorColumns: "day", Pattern: "{day}.csv"},
			"[day:7] 0[day:7] 200[day:7]", ""},
		"column over layout": {"D5M1T1.csv", posed, datasets.Options{FactorColumns: "day"},
			"[day:2] 0[day:2] 200[day:2]", ""},
		"own column": {"a.csv", withColumns("factor:load", func(int) string { return "1.0" }), datasets.Options{},
			"[load:1] 0[load:1] 200[load:1]", ""},
		"own column in another header": {"a.csv", strings.ToUpper(withColumns("factor:day",
			func(int) string { return "2" })),
			datasets.Options{}, "[day:2] 0[day:2] 200[day:2]", ""},
		"change in a trial": {"a.csv", withColumns("arm", func(i int) string { return fmt.Sprint(i / 250) }),
			datasets.Options{FactorColumns: "arm"}, "[] 0[arm:0] 200[arm:0] 250[arm:1]", "arm changes inside a trial"},
		"no header": {"a.csv", fixture.Table(1, "", 300, func(_ int, emg string) string { return emg + ",3" }),
			datasets.Options{FactorColumns: "9"}, "[column9:3]", ""},
		"variables": {"a.json",
			fmt.Sprintf(`[{"emg":%s,"label":"a","arm":"up"},{"emg":%[1]s,"label":"a","arm":"down"}]`, matrix(50)),
			datasets.Options{FactorColumns: "arm"}, "[] 0[arm:up] 50[arm:down]", ""},
		"no table": {"classe_0.dat", strings.Repeat("\x01\x00\xff\xff", 40), datasets.Options{FactorColumns: "arm"},
			"[] 0[]", "--factor-columns is not used"},
	} {
		t.Run(name, func(t *testing.T) {
			set := fixture.Load(t, fixture.File(t, c.file, c.content), c.options)
			fixture.Equal(t, "factors", levels(set.Recordings[0]), c.want)
			fixture.Equal(t, "channels", set.Channels, 8)
			if warnings := strings.Join(set.Warnings, "\n"); !strings.Contains(warnings, c.warning) {
				t.Errorf("warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

// matrix is frames of noise as JSON.
func matrix(frames int) string {
	rows := fixture.Table(1, "", frames, func(_ int, emg string) string { return "[" + emg + "]" })
	return "[" + strings.Join(strings.Fields(rows), ",") + "]"
}

func TestWhatCannotBeAFactor(t *testing.T) {
	path := fixture.File(t, "a.csv", fixture.Table(1, "t,"+fixture.EMGHeader+",day,session", 1100,
		func(i int, emg string) string {
			return fmt.Sprintf("%d,%s,1,1", 5*i, emg)
		}))
	for want, options := range map[string]datasets.Options{
		`no column "arm"`:           {FactorColumns: "arm"},
		"every trial has a session": {FactorColumns: "session"},
		"a second factor named day": {FactorColumns: "day,10"},
		"also among --emg-columns":  {FactorColumns: "day", EMGColumns: "2-10"},
		"more than 1000 values":     {FactorColumns: "t"},
	} {
		fixture.Refused(t, path, options, "--factor-columns", want)
	}
	for name, meant := range map[string]string{
		"subjet": "subject", "sbuject": "subject", "participant": "subject", "subject_id": "subject",
		"sesion": "session",
		"sess":   "session", "lable": "class", "gestures": "class", "reps": "rep", "trail": "rep",
	} {
		fixture.Refused(t, path, datasets.Options{Pattern: "{" + name + "}.csv"}, `did you mean "{`+meant+`}"`)
	}
	for _, name := range []string{"", "a,b", "rep:03d", "0"} {
		fixture.Refused(t, path, datasets.Options{Pattern: "{" + name + "}.csv"}, "unknown placeholder")
	}
	for _, name := range strings.Fields("posture position level set step grip object lab day group") {
		set := fixture.Load(t, path, datasets.Options{Pattern: "{" + name + "}.csv"})
		fixture.Equal(t, name, set.Recordings[0].Factors.Level(name), "a")
	}
}

func TestChannelsAreDescribed(t *testing.T) {
	named := func(header string) string {
		return fixture.Table(1, header, fixture.Rows, func(_ int, emg string) string { return emg })
	}
	const stored = "a:emg:1:mV b:emg:1:mV c:emg:2: d:emg:2: e:emg:2: f:emg:2: g:emg:2: h:emg:2:"
	own := withColumns("channel_list", func(i int) string { return map[int]string{0: stored}[i] })
	motion := named("flexor_accessorius,accX [g],Gyro 1 (deg/s),quat_w,imu.pitch,ay,V7,x")
	for name, c := range map[string]struct {
		files   fixture.Files
		columns string
		// want has the first channels, and then the rings.
		want string
	}{
		"no header": {fixture.Files{"a.csv": fixture.Bare(1)}, "", "[{emg1 emg 0 count} {emg2 emg 0 count}] []"},
		"fractions": {fixture.Files{"a.csv": fixture.Bare(1), "b.csv": "0.5" + strings.TrimLeft(fixture.Bare(2),
			"-0123456789")}, "",
			"[{emg1 emg 0 }] []"},
		"a layout": {fixture.Files{"D1M1T1.csv": fixture.Bare(1)}, "", "[{emg1 emg 1 count}] [8]"},
		"units": {fixture.Files{"a.csv": named("ch1 (mV),ch2_uV,ch3 (biceps),ch4,ch5,ch6,ch7,ch8")}, "1-3",
			"[{ch1 (mV) emg 0 mV} {ch2_uV emg 0 uV} {ch3 (biceps) emg 0 count}] []"},
		"headers that differ": {fixture.Files{"a.csv": named("c1,c2,c3,c4,c5,c6,c7,c8"),
			"b.csv": named("e1,e2,e3,e4,e5,e6,e7,e8")}, "",
			"[{emg1 emg 0 count}] []"},
		"a matrix": {fixture.Files{"a.json": `{"emg":` + matrix(50) + "}"}, "", "[{emg1 emg 0 count}] []"},
		"motion": {fixture.Files{"a.csv": motion}, "1-7", "[{flexor_accessorius emg 0 count} {accX [g] acc 0 g} " +
			"{Gyro 1 (deg/s) gyro 0 deg/s} {quat_w orientation 0 } {imu.pitch orientation 0 } {ay acc 0 } {emg7 emg 0 count}] []"},
		"stored":         {fixture.Files{"a.csv": own}, "", "[{a emg 1 mV} {b emg 1 mV} {c emg 2 count}] [2 6]"},
		"some of stored": {fixture.Files{"a.csv": own}, "emg2,emg4", "[{b emg 0 mV} {d emg 0 count}] []"},
	} {
		set := fixture.Load(t, fixture.Folder(t, c.files), datasets.Options{EMGColumns: c.columns})
		fixture.Equal(t, name, fmt.Sprint(set.ChannelList[:strings.Count(c.want, "{")], set.Rings), c.want)
	}

	set := fixture.Load(t, fixture.File(t, "a.csv", withColumns("channel_list",
		func(int) string { return "all" })), datasets.Options{})
	fixture.Equal(t, "first channel", set.ChannelList[0], channel.Channel{Name: "emg1", Kind: channel.EMG,
		Unit: "count"})
	fixture.Warned(t, set.Warnings, "no cell of the column channel_list")
}
