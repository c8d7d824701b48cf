package columns

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

var openBCIChannels = regexp.MustCompile(`Number of channels = (\d{1,3})`)

// takeOpenBCI knows the files without a header that OpenBCI's program wrote before version 5:
// a sample index, the channels, three accelerometer values and the time.
func (f *finder) takeOpenBCI() {
	preamble := table.Preamble(f.table)
	if f.Channels != nil || !strings.Contains(preamble, "OpenBCI Raw") {
		return
	}
	sizes := []int{16, 8, 4}
	if stated := openBCIChannels.FindStringSubmatch(preamble); stated != nil {
		sizes[0], _ = strconv.Atoi(stated[1]) // It is a few digits.
	}
	if i := slices.IndexFunc(sizes, func(size int) bool { return size > 0 && size+4 <= len(f.names) }); i >= 0 {
		f.Channels = seq.Filter(seq.Indexes(sizes[i] + 1)[1:], func(column int) bool { return !f.Uses(column) })
		f.Declared, f.choice.Labelled = true, true // Its other columns are never labels.
	}
}

// brainFlowChannels gives the channels of BrainFlow's boards by the width of their files:
// gForceDual, gForcePro, Ganglion, Cyton, Ganglion with WiFi, and Cyton with Daisy.
var brainFlowChannels = map[int]int{5: 2, 11: 8, 15: 4, 24: 8, 25: 4, 32: 16}

// takeBrainFlow knows BrainFlow's files, which have no header: a packet number, the channels,
// the board's other values, the seconds since 1970 and a marker.
func (f *finder) takeBrainFlow() {
	first, marker := 0, len(f.names)-1
	if marker > 0 && f.names[0] == "" && f.names[1] == "0" { // pandas has numbered the rows.
		first = 1
	}
	if f.shapes[marker] == empty && !f.Uses(marker) { // Each line ends with a separator.
		marker--
	}
	channels, clock := brainFlowChannels[marker+1-first], marker-1
	if channels == 0 || len(f.rows) < fewRows || !f.countsPackets(first) || f.shapeOf(clock) != rising {
		return
	}
	if start := f.values(clock)[0]; start < 1e9 || start > 1e10 || f.isWhole(clock) {
		return
	}
	// A board leaves some of its other values unused, unlike a table of the same width that has more channels.
	const fewUnused = 3
	others := seq.Indexes(clock)[first+channels+1:]
	if len(others) > 0 && len(f.withShape(others, steady)) < fewUnused {
		return
	}
	if f.open(Time) {
		f.Roles[Time] = clock
	}
	if f.Channels == nil {
		if len(others) > 0 {
			f.warn("taking columns %d-%d as EMG, as in BrainFlow's files; --emg-columns names others",
				first+2, first+1+channels)
		}
		f.Channels, f.Declared = seq.Filter(seq.Indexes(first + channels + 1)[first+1:], f.isFree), true
	}
	isMark := func(value float64) bool { return value != 0 }
	if f.open(Label) && !f.choice.Labelled && f.shapes[marker] == steady &&
		slices.ContainsFunc(f.values(marker), isMark) {
		f.guessLabel(marker)
	}
}

// countsPackets reports whether a column nearly always goes up by one or two, or stays for the samples of one packet.
func (f *finder) countsPackets(column int) bool {
	values, small := f.values(column), 0
	for i := 1; i < len(values); i++ {
		if step := values[i] - values[i-1]; step == 0 || step == 1 || step == 2 {
			small++
		}
	}
	return 10*small > 9*len(f.rows) && slices.Min(values) < slices.Max(values)
}

// takeOpenSignals takes the columns whose sensor the preamble calls EMG, or else those whose sensor it leaves open.
func (f *finder) takeOpenSignals() error {
	sensors, width := map[string][]int{}, 0
	for _, device := range table.Devices(table.Preamble(f.table)) {
		width += len(device.Columns)
		for i, sensor := range device.Sensors {
			column := width - len(device.Sensors) + i
			if column >= 0 && column < len(f.names) && f.isFree(column) {
				kind := Alphanumeric(sensor)
				if strings.Contains(kind, "emg") {
					kind = "emg"
				}
				sensors[kind] = append(sensors[kind], column)
			}
		}
	}
	if len(sensors) == 0 {
		return nil
	}
	// The other columns count the rows, or are digital inputs.
	if f.open(Time) {
		f.choice.Roles[Time] = None
	}
	if f.Channels != nil {
		return nil
	}
	f.Channels, f.Declared = sensors["emg"], true
	if f.Channels == nil {
		f.Channels = sensors["raw"]
	}
	if f.Channels == nil {
		return fmt.Errorf("%w among the sensors that it states, %.24q: %s",
			ErrNoChannels, slices.Sorted(maps.Keys(sensors)), f.advice(nil))
	}
	return nil
}
