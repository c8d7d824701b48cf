package columns

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// spellings lists the keys of each role, the most telling first. The first is myobench's own name.
var spellings = [RoleCount][]string{
	Time:        {"time_ms", "timestamp", "time", "datetime", "t", "ts", "timestamps", "times", "elapsed", "elapsedtime", "unixtime", "epochtime", "sampletime", "zeit", "tiempo", "temps", "tempo", "seconds", "secs", "sec", "milliseconds", "millis", "ms", "microseconds", "micros"},
	Label:       {"label", "class", "gesture", "labels", "target", "classes", "gestures", "gesturename", "classname", "labelname", "gesturelabel", "classlabel", "gestureid", "classid", "labelid", "movement", "motion", "activity", "action", "category", "restimulus", "stimulus", "y"},
	Subject:     {"subject", "subjectid", "participant", "participantid", "subj", "user", "userid", "person", "personid"},
	Session:     {"session", "sessionid", "sess", "series"},
	Trial:       {"trial", "trialid", "trialnumber", "repetition", "rep"},
	Repetition:  {"repetition"},
	Recording:   {"recording"},
	Gap:         {"gap"},
	Pose:        {"pose"},
	ChannelList: {"channel_list"},
	Raw:         {"raw"},
	Synthetic:   {"synthetic"},
	Format:      {"format"},
}

// These columns of myobench's own recordings hold what reading another file knew.
const (
	// ClassList describes the set's classes.
	ClassList = "class_list"
	// Active marks where the muscle is active.
	Active = "muscle_active"
	// ExactRate is the rate, where the clock would be rounded to another.
	ExactRate = "exact_rate_hz"
)

// IsStored reports whether a name is one of those.
func IsStored(name string) bool { return name == ClassList || name == Active || name == ExactRate }

// equalLabels is how many of the first label spellings are equally likely to be meant.
const equalLabels = 3

// Name is the column's name in myobench's own recordings.
func (r Role) Name() string { return spellings[r][0] }

// Flag is the flag that names the column.
func (r Role) Flag() string { return "--" + strings.TrimSuffix(r.Name(), "_ms") + "-column" }

var (
	bracketed = regexp.MustCompile(`[(\[][^)\]]*[^\d)\]][^)\]]*[)\]]`)
	timeUnit  = regexp.MustCompile(`^(.*?)(?:in)?(ms|msec|millis|milliseconds?|us|usec|[µμ]s|micros|microseconds?|ns|nanos|nanoseconds?|s|secs?|seconds?)$`)
	numbered  = regexp.MustCompile(`^(\D*?|\D+\d+\D+?)(\d{1,4})(?:[muµμ]?v|raw|counts)?$`)
	// emgFamily and imuFamily match the part of a key before its number.
	emgFamily = regexp.MustCompile(`^(raw|myo)?(s?emg(data|raw)?)?(ch|chan|channel|canal|kanal|c|e|electrode|sensor|pod|s)?$`)
	imuFamily = regexp.MustCompile(`imu|acc|gyr|quat|orient|mag|euler|unnamed|indexlevel|^[qag]$`)
	// placeholder matches the names that pandas, polars and R make up.
	placeholder = regexp.MustCompile(`^((v|x|col|column|var|field|f)?\d+)?$`)
)

// Alphanumeric reduces a name to its letters and digits, in lower case.
func Alphanumeric(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// key reduces a name to lower-case letters and digits, without a unit in brackets.
func key(name string) string { return Alphanumeric(bracketed.ReplaceAllString(name, "")) }

// unitOf returns the milliseconds in the unit that a time column's name gives, or 0.
func unitOf(name string) float64 {
	plain := Alphanumeric(name)
	parts := timeUnit.FindStringSubmatch(plain)
	if parts == nil || parts[1] != "" && (!slices.Contains(spellings[Time], parts[1]) || strings.EqualFold(name, parts[1]+"s")) {
		return 0
	}
	switch unit := parts[2]; {
	case unit[0] == 's':
		return 1000
	case unit[0] == 'n':
		return 1e-6
	case strings.HasPrefix(unit, "ms"), strings.HasPrefix(unit, "mil"):
		return 1
	}
	return 1e-3
}

// RoleOf returns the role that a name suggests, or -1.
func RoleOf(name string) Role {
	if name == Time.Name() || unitOf(name) != 0 {
		return Time
	}
	return Role(slices.IndexFunc(spellings[:], func(keys []string) bool { return slices.Contains(keys, key(name)) }))
}

// rank tells how well a column's name suits a role: 0 is best, and -1 not at all.
func (f *finder) rank(role Role, column int) int {
	name := f.keys[column]
	switch {
	case f.Uses(column), name == "y" && slices.Contains(f.keys, "z"):
		return -1
	case role == Raw && (!f.Own || !slices.Contains(f.names, "firmware")):
		return -1 // In a file that record did not write, the name may mean anything.
	case role == ChannelList && !f.Own:
		return -1
	case role == Repetition && !f.Own:
		return -1 // Elsewhere it is the trial, if anything.
	case f.names[column] == role.Name():
		return 0
	case role == Format, role == Recording, role >= Gap && !f.Own && !slices.Contains(f.keys, "timems"):
		return -1 // Only myobench's own files have these.
	case role == Time && unitOf(f.names[column]) != 0:
		return 1
	}
	return slices.Index(spellings[role], name)
}

func (f *finder) findRoles() error {
	for role := range RoleCount {
		if !f.open(role) {
			continue
		}
		var found []int
		for column := range f.names {
			if f.rank(role, column) >= 0 {
				found = append(found, column)
			}
		}
		if len(found) == 0 {
			continue
		}
		slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(f.rank(role, a), f.rank(role, b)) })
		if len(found) > 1 && (f.names[found[0]] == f.names[found[1]] || role == Label && !f.Own && f.rank(role, found[1]) < equalLabels) {
			return fmt.Errorf("both %s and %s could be the %s: choose with %s", f.placed(found[0]), f.placed(found[1]), role.Name(), role.Flag())
		}
		f.Roles[role] = found[0]
	}
	return nil
}

func (f *finder) placed(column int) string { return Placed(f.names, column) }

// Placed names a column for a message, with its position.
func Placed(names []string, column int) string {
	if names[column] == "" {
		return fmt.Sprint("column ", column+1)
	}
	return fmt.Sprintf("%.40q (column %d)", names[column], column+1)
}

// IsLabel reports whether a name is one that label columns have.
func IsLabel(name string) bool { return slices.Contains(spellings[Label], key(name)) }

type member struct{ column, number int }

// findChannels looks for a family of names that differ only in a number, such as EMG_0 to EMG_7.
func (f *finder) findChannels() error {
	if f.Channels != nil {
		return nil
	}
	families := map[string][]member{}
	for column, name := range f.keys {
		if parts := numbered.FindStringSubmatch(name); parts != nil && !f.Uses(column) && !placeholder.MatchString(name) {
			number, _ := strconv.Atoi(parts[2]) // It is a few digits.
			families[parts[1]] = append(families[parts[1]], member{column, number})
		}
	}
	var best []string
	bestScore := 1
	for _, prefix := range slices.Sorted(maps.Keys(families)) {
		if score := familyScore(prefix, len(families[prefix])); score > bestScore {
			best, bestScore = []string{prefix}, score
		} else if score == bestScore {
			best = append(best, prefix)
		}
	}
	// Names such as reading2_sensor5 make a family of each sample in a row.
	if n := len(best); n > 1 && (n == f.choice.SamplesPerRow || n == myoChannels && len(families[best[0]]) == myoChannels) {
		for _, prefix := range best {
			f.Channels = append(f.Channels, seq.Map(families[prefix], func(m member) int { return m.column })...)
		}
		slices.Sort(f.Channels)
		f.Nameless = true
		return nil
	}
	if len(best) > 1 {
		return fmt.Errorf("both %s and %s could start the EMG: choose with --emg-columns FIRST-LAST", f.placed(families[best[0]][0].column), f.placed(families[best[1]][0].column))
	}
	if len(best) == 0 {
		return nil
	}
	// The values of a list are numbered by myobench, which says nothing of what they are.
	f.Declared = bestScore > 1 && !strings.HasSuffix(f.names[families[best[0]][0].column], "]")
	return f.takeFamily(families[best[0]])
}

const bestFamily = 4

// familyScore is higher for a likelier name of EMG channels, and 0 for none.
func familyScore(prefix string, size int) int {
	switch usual, emg := emgFamily.MatchString(prefix), strings.Contains(prefix, "emg"); {
	case usual && emg:
		return bestFamily
	case emg && size > 1:
		return 3
	case usual && (size > 1 || len(prefix) > 1):
		return 2
	case size >= 4 && !imuFamily.MatchString(prefix):
		return 1
	}
	return 0
}

func (f *finder) takeFamily(members []member) error {
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(a.number, b.number) })
	for i, m := range members {
		if i > 0 && m.number == members[i-1].number {
			return fmt.Errorf("%s and %s are the same channel: choose by position with --emg-columns", f.placed(members[i-1].column), f.placed(m.column))
		}
		if i > 0 && m.number != members[i-1].number+1 || i == 0 && m.number > 1 {
			f.Warnings = append(f.Warnings, fmt.Sprintf("a channel is missing before %s; --emg-columns names the channels", table.Describe(f.names, m.column)))
		}
		f.Channels = append(f.Channels, m.column)
	}
	return nil
}

// IsReserved reports whether a column of this name would be taken for a channel or given
// a role if it stood among myobench's own.
func IsReserved(name string) bool {
	plain := key(name)
	if parts := numbered.FindStringSubmatch(plain); parts != nil && familyScore(parts[1], 1) == bestFamily {
		return true
	}
	return name == Time.Name() || name == Label.Name() || name == ChannelList.Name() || IsStored(name) ||
		plain != Raw.Name() && slices.ContainsFunc(spellings[Subject:], func(keys []string) bool { return slices.Contains(keys, plain) })
}
