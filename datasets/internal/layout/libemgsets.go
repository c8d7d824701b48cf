package layout

import (
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/source"
)

// Two public sets are in LibEMG's layout. Their classes keep the numbers in the files' names, which scripts and
// saved models refer to; Classes tells what the numbers mean.
var (
	// MyoDisCo's names are like anyone's, so it is told by its twenty repetitions of ten classes on two days.
	MyoDisCo = libemgSet(Layout{
		Name: "myodisco", People: myoDisCoPeople, Classes: strings.Fields("double-tap extension finger-gun flexion fist open point snap thumbs-up rest"),
		Within: regexp.MustCompile(`/(S\d+)/((?:day[12]|positions|SGT)(?:/.+)?)/[^/]+$`),
		Place: func(in *input.Input, _ []string) {
			folders := strings.Split(in.Named.Session, "/")
			nameFactor(in, "day", myoDisCoDays[folders[0]])
			if folders[0] == "positions" && len(folders) > 1 {
				nameFactor(in, "position", folders[1])
			}
		},
		Present: func(files []*source.Entry) bool {
			return has(files, `/day1/R_19_C_9_EMG\.csv$`) && has(files, `/day2/R_19_C_9_EMG\.csv$`) && !has(files, `_C_\d\d|collection_details\.json$`)
		},
	})
	// ElectrodeShift shares its repository with other sets, which are left alone.
	ElectrodeShift = libemgSet(Layout{
		Name: "electrode-shift", Classes: strings.Fields("fist open rest flexion extension"), Public: true,
		Within: regexp.MustCompile(`/(subject\d+)/(training|trial_[1-4])/[^/]+$`),
		Present: func(files []*source.Entry) bool {
			return has(files, `/ElectrodeShift/subject\d+/`) || has(files, `/subject\d+/trial_4/R_1_C_4\.csv$`) && !has(files, `_C_([5-9]|\d\d)|collection_details\.json$`)
		},
	})
)

const myoDisCoPeople = "myodisco"

// myoDisCoDays gives the day on which each of a person's folders was recorded, where that is known.
var myoDisCoDays = map[string]string{"day1": "1", "day2": "2", "positions": "2"}

// libemgSet completes a layout whose Within has the subject and the session as its groups. Its own Place sees those.
func libemgSet(l Layout) *Layout {
	l.Numbered, l.RestClass, l.Rate, l.Rings = true, rest, recording.MyoRate, oneArmband
	l.File, l.Companion, l.Unnamed, l.Prepare = libemg.File, libemg.Companion, libemg.Unnamed, libemg.Prepare
	own := l.Place
	l.Place = func(in *input.Input, groups []string) {
		libemg.Place(in, groups)
		folders := l.Within.FindStringSubmatch(in.Entries[0].Path)
		in.Named.Subject, in.Named.Session = folders[1], folders[2]
		if own != nil {
			own(in, groups)
		}
	}
	return &l
}

func has(files []*source.Entry, expression string) bool {
	pattern := regexp.MustCompile(expression)
	return slices.ContainsFunc(files, func(file *source.Entry) bool { return pattern.MatchString(file.Path) })
}
