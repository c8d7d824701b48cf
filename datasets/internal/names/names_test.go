package names_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"myobench/datasets/internal/factor"
	"myobench/datasets/internal/names"
	"myobench/internal/file/pattern"
	"myobench/internal/seq"
)

var braces = regexp.MustCompile(`\{([^{}]*)\}`)

// expand spells out the lists in braces, as a shell does. A list that comes again has the same value.
func expand(text string) (paths []string) {
	for _, scheme := range strings.Split(text, " ; ") {
		list := braces.FindStringSubmatch(scheme)
		if list == nil {
			paths = append(paths, scheme)
			continue
		}
		for _, value := range strings.Split(list[1], ",") {
			paths = append(paths, expand(strings.ReplaceAll(scheme, list[0], value))...)
		}
	}
	return paths
}

// read gives each file the subject and session that a flat folder, or folders of people, would.
func read(paths []string, labelled bool) names.Result {
	files := seq.Map(paths, func(name string) names.File {
		person, _, inFolder := strings.Cut(name, "/")
		if !inFolder {
			person = "data"
		}
		return names.File{Path: name + ".csv", Subject: person, Session: path.Base(name)}
	})
	return names.Read(files, names.Facts{Labelled: labelled})
}

type example struct{ paths, want string }

// check compares the likeliest reading, without its extension. A wanted reading that ends in ? must be questioned.
func check(t *testing.T, labelled bool, examples []example) {
	t.Helper()
	for _, e := range examples {
		result := read(expand(e.paths), labelled)
		got := strings.ReplaceAll(result.Pattern, ".csv", "")
		if result.Doubtful {
			got += "?"
		}
		if got != e.want {
			t.Errorf("%s:\n got %s\nwant %s", e.paths, got, e.want)
		}
	}
}

func TestKeysGiveRoles(t *testing.T) {
	check(t, false, []example{
		{"P{1,2}_D{3,4}_G{5,6}_R{7,8}", "P{subject}_D{session}_G{class}_R{rep}"},
		{"sujeto{1,2}/gesto_{1,2,3}-intento{4,5}", "sujeto{subject}/gesto_{class}-intento{rep}"},
		{"user{1,2}/s{3,4}/m{1,2,3}", "user{subject}/s{session}/m{class}"},
		{"S{1,2}/day{3,4}/session{5,6}/C{7,8}", "S{subject}/day{session}/session{sitting}/C{class}"},
		{"S{1,2}_pos{1,2,3}_C{4,5}", "S{subject}_pos{position}_C{class}"},
		{"S{1,2}_exercise{1,2,3}_t{4,5}", "S{subject}_exercise{class}_t{rep}?"},
		{"run{1,2}/{fist,open}_{1,2,3}", "run{session}/{class}_{rep}"},
		{"signer_{zorp,blip}/sign_{quux,wug,fep}", "signer_{subject}/sign_{class}"},
	})
}

func TestWordsGiveRoles(t *testing.T) {
	check(t, false, []example{
		{"{puño,mano_abierta,reposo}{1,2}", "{class}{rep}"},
		{"{握拳,手腕上翻,放松}/{1,2}", "{class}/{rep}"},
		{"{Кулак,Покой}_{Иван,Ольга}", "{class}_{subject}"},
		{"{handopen,wristflexion,fingerpinch} ({1,2})", "{class} ({rep})"},
		{"{maria,pedro}_{fist,wave_in,wave_out}_{1,2}", "{subject}_{class}_{rep}"},
		{"{mary_jones,john_li}_{fist,wave_in}", "{subject}_{class=wave_in|fist}"},
		{"{train,test}/{fist,open}_{soft,hard}", "{session}/{class}_{force}"},
		{"{wrist,finger}_{flexion,extension}_{1,2}", "{class}_{rep}?"},
		{"{fist,open}_{left,right}_{1,2}", "{class}_{side}_{rep}?"},
		{"{left,right}_{1,2,3}", "{class}_{rep}?"},
		{"{A,B,C,D,E}{1,2}", "{class}{rep}"},
		{"train/hand_{up,down} ; test/hand {up,down}", "{session}/{class=hand_down|hand_up}"},
		{"wave_in_1 ; wavein_2 ; fist_{1,2}", "{class}_{rep}?"},
		{"{training0,test0,test1}/{fist,open}", "{session}/{class}?"},
		{"Fist_1 ; fist_2 ; open_{1,2}", "{class=Fist|open}_{rep}"},
	})
}

func TestStampsAndCountersAreNoClasses(t *testing.T) {
	check(t, false, []example{
		{"take{1,2,3,4}", "{session}"},
		{"{1,2,3,4}", "{session}?"},
		{"{a,b,c}", "{session}?"},
		{"take_{a,b,c,d,e,f,g,h}", "{session}"},
		{"S{1,2}/rec_{1,2,3}_{4,5}", "{subject}/{session}?"},
		{"emg_2021-03-{04,05}_{10-22-31,11-02-45}", "{session}"},
		{"{1612345678,1612345999,1612346111}", "{session}"},
		{"fist_Mar_4_2021_10h15 ; open_Mar_4_2021_10h17 ; rest_Apr_12_2021_9h03", "{class}_*"},
		{"fist_3fa85f64 ; fist_b1c2d3e4 ; open_9b1deb4d ; open_77aa01fe", "{class}_*"},
		{"{fist,open}_{20210304,20210311}_{1,2}", "{class}_{session}_{rep}"},
		{"{1,2,3}_{20210304,20210311}", "{subject}_{session}?"},
		{"{1,2,3}_trial{4,5}", "{class}_trial{rep}?"},
		{"emg_04_{24,29}_25/{fist,open}", "emg_04_{session}_25/{class}?"},
		{"1_fist ; 2_open ; 3_fist ; 4_open", "*_{class}"},
	})
}

func TestIrregularNames(t *testing.T) {
	check(t, false, []example{
		{"{fist,wave_in} ; {fist,wave_in}_{1,2}", "{class}[_{rep}]"},
		{"{finger_1,finger_2,fist,rest}_{1,2}", "{class}_{rep}"},
		{"{fist,open}{0,1} ; {fist,open}_moving", "{class}[{rep}][_moving]"},
		{"{fist,open,rest} ; {fist,open}_smooth", "{class=fist|open|rest} | *"},
		{"S{1,2,3}_{fist,open,rest} ; S1_calibration", "S{subject}_{class=fist|open|rest} | S{subject}_calibration"},
		{"S{1,2,3}_{fist,open,rest} ; rest", "S{subject}_{class} | *?"},
		{"S1/{fist,open}/{1,2} ; S2/day{3,4}/{fist,open}/{1,2}", "S{subject}/[day{session}/]{class}/{rep}"},
	})
}

func TestPeopleAreNeverMergedInSilence(t *testing.T) {
	check(t, false, []example{
		{"{healthy,amputee}/S{1,2}/{fist,open}", "{subject={group}/S*}/{class}"},
		{"{zorp,blip}/S{1,2,3}/{fist,open}", "{session}/S{subject}/{class}?"},
		{"{zorp,blip}/s{1,2}_{fist,open}", "{subject}/s{session}_{class}?"},
		{"{fist,open}_{zorp,blip}_{1,2}", "{class}_{subject}_{rep}?"},
		{"{01,02}_{fist,open}_{1,2}", "{subject}_{class}_{rep}?"},
		{"{01,02}_{fist,open}", "{rep}_{class}?"},
	})
	check(t, true, []example{
		{"subject{1,2}", "subject{subject}"},
		{"{male,female}_{1,2}", "{subject}"},
		{"{M,F}{1,2}", "{subject}"},
		{"{anna,pedro}_day{1,2}", "{subject}_day{session}"},
		{"{zorp,blip}_trial{1,2}", "{subject}_trial{session}?"},
		{"{zorp,blip}", "{session}?"},
		{"{anna,pedro,anna tired,wei}", "{subject}?"},
		{"data{1,2,3}", "{session}?"},
	})
}

func TestPeopleWhomTheFoldersNameKeepTheirNamesAndSessions(t *testing.T) {
	check(t, true, []example{
		{"S{1,2}/trial{1,2}", "{subject}/{session}"},
		{"S{1,2}/day{1,2}_posture{3,4}", "{subject}/{session=day{day}_posture{posture}}"},
		{"session{1,2}", "{session}"},
	})
	if !read(expand("S{1,2}/trial{1,2}"), true).Unchanged || read(expand("subject{1,2}"), true).Unchanged {
		t.Error("only the first is read as its folders say")
	}
}

func TestOtherReadingsAreOffered(t *testing.T) {
	for paths, want := range map[string]string{
		"{0,1,2,3}":                       "{class}.csv",
		"{zorp,blip}_{quux,wug,fep}":      "{class}_{subject}.csv",
		"{zorp,blip}/S{1,2,3}/{up,down}":  "{subject={group}/S*}/{class}.csv",
		"{fist,open}_{left,right}_{1,2}":  "{class}_{rep}.csv",
		"{wrist,finger}_{flex,extension}": "{class}_{condition}.csv",
	} {
		if result := read(expand(paths), false); !slices.Contains(result.Others, want) {
			t.Errorf("%s: got %q beside %q, want %s", paths, result.Others, result.Pattern, want)
		}
	}
}

// scheme is a random way of naming a grid of trials.
type scheme struct {
	roles  []string
	levels map[string][]string
	joints []string
}

func randomScheme(random *rand.Rand) scheme {
	pick := func(lists ...string) []string {
		levels := expand(lists[random.IntN(len(lists))])
		return levels[:2+random.IntN(len(levels)-1)]
	}
	s := scheme{roles: []string{"subject", "session", "class", "rep"}, levels: map[string][]string{
		"subject": pick("S{1,2,10}", "user_{03,04,05}", "{anna,pedro,wei}", "Participant {1,2,3}", "{zorp,blip,quux}", "{7,8,9}"),
		"session": pick("day{1,2,3}", "session-{1,2}", "{train,test}", "2020-01-{13,14,20}"),
		"class":   pick("{fist,wave_in,rest,open}", "C{0,1,2,3}", "gesture_{1,2,3}", "{Faust,Ruhe,offen}", "{wug,fep,dax}"),
		"rep":     pick("{1,2,3}", "trial{0,1,2}", "R_{1,2}", "({1,2,3})"),
	}}
	random.Shuffle(3, func(i, j int) { s.roles[i], s.roles[j] = s.roles[j], s.roles[i] })
	s.roles = slices.DeleteFunc(s.roles, func(role string) bool { return role != "class" && random.IntN(4) == 0 })
	for range s.roles {
		s.joints = append(s.joints, []string{"/", "_", "-", " ", "_emg_"}[random.IntN(5)])
	}
	return s
}

// files returns each path with the level of each role in it.
func (s scheme) files() map[string]map[string]string {
	files := map[string]map[string]string{"data": {}}
	for i, role := range s.roles {
		longer := map[string]map[string]string{}
		for name, truth := range files {
			for _, level := range s.levels[role] {
				longer[name+s.joints[i]+level] = map[string]string{"subject": truth["subject"], "class": truth["class"], role: level}
			}
		}
		files = longer
	}
	return files
}

// Whatever the scheme, the people and the classes are either right or questioned, and the pattern fits every file.
func TestRandomSchemesAreRightOrQuestioned(t *testing.T) {
	const tries = 600
	random, sure := rand.New(rand.NewPCG(24, 1)), 0
	for range tries {
		files := randomScheme(random).files()
		paths := slices.Sorted(maps.Keys(files))
		result := read(paths, false)
		if result.Doubtful {
			continue
		}
		sure++
		p, err := pattern.Parse(result.Pattern, factor.Placeholder)
		if err != nil {
			t.Fatal(err)
		}
		for _, role := range []string{"subject", "class"} {
			found := func(name string) string { return p.Match(name+".csv", 0).Values[role] }
			truth := func(name string) string { return files[name][role] }
			both := seq.Distinct(paths, func(name string) [2]string { return [2]string{found(name), truth(name)} })
			if len(both) != len(seq.Distinct(paths, found)) || len(both) != len(seq.Distinct(paths, truth)) {
				t.Errorf("%s ... %s: %s has the wrong %s", paths[0], paths[len(paths)-1], result.Pattern, role)
			}
		}
	}
	if sure < tries/2 {
		t.Errorf("only %d of %d were read without a question", sure, tries)
	}
}

func TestAnyJumbleOfNamesIsRead(t *testing.T) {
	parts := strings.Split("S,day,fist,raw,test,anna,zorp,rms,A,1,2,2021-03-04,male,left,t,_,-, ,/,/,.,[,},é", ",")
	random := rand.New(rand.NewPCG(24, 2))
	for i := range 3000 {
		paths := make([]string, 1+random.IntN(6))
		for n := range paths {
			for range random.IntN(7) {
				paths[n] += parts[random.IntN(len(parts))]
			}
		}
		result := read(paths, i%2 == 0)
		if _, err := pattern.Parse(result.Pattern, factor.Placeholder); err != nil {
			t.Fatalf("%q: %s %v", paths, result.Pattern, err)
		}
	}
}

// FuzzRead checks that any names give patterns that can be parsed.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{"a/b\nc", "S1_{x}[1]\nS2_|!", "\xff1\n_\n2020-01-02\nraw", "test 1\nraw data\nfist/", "é/1/2\n1"} {
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, labelled bool) {
		result := read(strings.Split(text, "\n"), labelled)
		for _, text := range result.Others {
			if _, err := pattern.Parse(text, factor.Placeholder); err != nil {
				t.Error(err)
			}
		}
	})
}

// The time for each file should be the same at every size.
func BenchmarkRead(b *testing.B) {
	for _, count := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			files := make([]names.File, count)
			for i := range files {
				gesture := []string{"fist", "wave_in", "wave_out", "rest", "open"}[i%5]
				files[i].Path = fmt.Sprintf("S%d/day%d/%s_%d_%d.csv", i/200, i/100%2, gesture, i/5%20, 1612345678+i)
			}
			for b.Loop() {
				names.Read(files, names.Facts{})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/file")
		})
	}
}
