package events

import (
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
)

// meaning is what a column of a list holds, going by its name.
type meaning int

const (
	unknown meaning = iota
	isStart
	isEnd
	isLength
	// isInstant is a time or a sample that is not said to be a start or an end.
	isInstant
)

// meanings lists the words of a name that give it a meaning, the most telling first.
var meanings = []struct {
	meaning
	words *regexp.Regexp
}{
	{isLength, regexp.MustCompile(`\b(dur|duration|length|len|dauer|duracion|duree|durata)\b`)},
	{isEnd, regexp.MustCompile(`\b(t?end|t?stop|offset|finish|until|to|ende|fin|fine)(time)?\b`)},
	{isStart, regexp.MustCompile(`\b(t?start|begin|onset|from|anfang|beginn|inicio|debut|inizio)(time)?\b`)},
	{isInstant, regexp.MustCompile(`time|stamp|\b(clock|latency|samples?|frames?|index|idx)\b`)},
}

// labelNames are what lists call their labels besides the usual names, the most telling first.
var labelNames = strings.Fields(`trialtype eventtype event eventname cue prompt annotation description condition
	marker markers trigger task name text type value code eventid`)

// unitWords gives the unit that a word of a name stands for.
var unitWords = map[string]string{
	"s": "s", "sec": "s", "secs": "s", "seconds": "s", "ms": "ms", "msec": "ms", "millis": "ms", "milliseconds": "ms",
	"us": "us", "µs": "us", "micros": "us", "microseconds": "us", "ns": "ns", "nanoseconds": "ns",
	"sample": inSamples, "samples": inSamples, "frame": inSamples, "frames": inSamples,
	"index": inSamples, "idx": inSamples,
}

var (
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	word      = regexp.MustCompile(`\pL+`)
	fileName  = regexp.MustCompile(`^(file|filename|filepath|path|recording)$`)
)

// wordsOf parts names such as startTime and "onset (ms)", in lower case.
func wordsOf(name string) []string {
	return word.FindAllString(strings.ToLower(camelCase.ReplaceAllString(name, "$1 $2")), -1)
}

func meaningOf(name string) meaning {
	words := strings.Join(wordsOf(name), " ")
	for _, m := range meanings {
		if m.words.MatchString(words) {
			return m.meaning
		}
	}
	if columns.RoleOf(name) == columns.Time {
		return isInstant
	}
	return unknown
}

// unitOf returns the unit that a name states, or "". A sample's time is no number of a sample.
func unitOf(name string) string {
	for _, word := range slices.Backward(wordsOf(name)) {
		if unit := unitWords[word]; unit != "" && (unit != inSamples || !speaksOfTime(name)) {
			return unit
		}
	}
	return ""
}

func speaksOfTime(name string) bool {
	return strings.Contains(strings.ToLower(name), "time") || columns.RoleOf(name) == columns.Time
}

// labelRank tells how well a name suits the labels: 0 is best, and -1 not at all.
func labelRank(name string) int {
	if columns.IsLabel(name) {
		return 0
	}
	if i := slices.Index(labelNames, columns.Alphanumeric(name)); i >= 0 {
		return i + 1
	}
	return -1
}

// namesOwner reports whether a column tells which recording each row is about.
func namesOwner(name string) bool {
	role := columns.RoleOf(name)
	return role == columns.Subject || role == columns.Session || fileName.MatchString(columns.Alphanumeric(name))
}
