package table

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"

	"myobench/internal/seq"
)

// Preamble returns the text above the first row of a table, in which some programs describe the recording.
func Preamble(t Table) string {
	if text, is := t.(*textTable); is {
		return text.preamble
	}
	return ""
}

// rateItem matches a statement such as "%Sample Rate = 250.0 Hz", "# EMG sampling frequency (kHz): 2" or "fs":1000,
// which is a line of its own or an item in a list. It captures the word before it, the number and any kilo.
var rateItem = regexp.MustCompile(`(?im)(?:^[\s"#%/]*|(\w*)["':\s]*[,;{|\t][ "']*)` +
	`(?:s?emg[ _]?)?(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|fs|srate|sfreq)` +
	`[ _(\[]*(k?)(?:hz)?[)\]]?[\s"']*?[:=,;\t ][:=\t"' ]*(\d+(?:[.,]\d+)?) ?` +
	`(k?)(?:hz|sps|s(?:amples)?/s(?:ec)?)?[ "']*(?:$|[,;}|\t])`)

// statedRate returns the sampling rate in hertz that a preamble states, or 0 if it states none or several.
func statedRate(preamble string) (stated float64) {
	lower := strings.ToLower(preamble)
	if !strings.Contains(lower, "rate") && !strings.Contains(lower, "freq") && !strings.Contains(lower, "fs") {
		return 0 // This is far quicker than the search.
	}
	for _, found := range rateItem.FindAllStringSubmatch(preamble, -1) {
		if motionTag.MatchString(found[1]) {
			continue
		}
		rate, _ := parseNumber([]byte(found[3]), 0)
		if found[2]+found[4] != "" {
			rate *= 1000
		}
		doubtful := either.MatchString(found[3]) && !strings.HasSuffix(found[3], ".000") // 1,000 may be 1.
		if doubtful || rate < 10 || rate > 100_000 || stated != 0 && rate != stated {
			return 0
		}
		stated = rate
	}
	return stated
}

// Device is what a comment in JSON says of one device, as in OpenSignals' files. Its last columns are its Sensors.
type Device struct {
	Columns  []string `json:"column"`
	Sensors  []string `json:"sensor"`
	Position int      `json:"position"`
}

// Devices returns those that a preamble describes, in the order of their columns.
func Devices(preamble string) []Device {
	for line := range strings.Lines(preamble) {
		var described map[string]Device
		text, _ := cutComment([]byte(line))
		if bytes.Contains(text, []byte("{")) && json.Unmarshal(text, &described) == nil {
			devices := seq.Map(slices.Sorted(maps.Keys(described)), func(name string) Device { return described[name] })
			slices.SortStableFunc(devices, func(a, b Device) int { return cmp.Compare(a.Position, b.Position) })
			return devices
		}
	}
	return nil
}

// statedNames returns the names that a preamble gives to the columns, if it gives so many.
func statedNames(preamble string, count int) (names []string) {
	for _, device := range Devices(preamble) {
		names = append(names, device.Columns...)
	}
	if len(names) != count {
		return nil
	}
	return names
}
