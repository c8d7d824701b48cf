package columns

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/timing"
	"myobench/internal/seq"
)

// checkChosen refuses a chosen channel that is plainly the clock or the label, as when 1-8 is meant to count
// electrodes and not columns. A flag for that role settles the matter.
func (f *finder) checkChosen() error {
	// Where the flags account for every column, no other can have been meant, and the rows need not be looked at.
	spare := slices.ContainsFunc(seq.Indexes(len(f.names)), f.isFree)
	for i, column := range f.Channels {
		role, plain := f.apparentRole(column, spare && (i == 0 || i == len(f.Channels)-1))
		if role < 0 || !f.open(role) {
			continue
		}
		choice := f.choice
		choice.Channels = ""
		found, err := Find(f.table, choice)
		remedy := "name the channels alone"
		n := len(found.Channels)
		if err == nil && found.Channels[n-1]-found.Channels[0] == n-1 && !slices.Contains(found.Channels, column) {
			remedy = fmt.Sprintf("the EMG is in --emg-columns %d-%d", found.Channels[0]+1, found.Channels[n-1]+1)
		}
		remedy += fmt.Sprintf("; if it is an electrode, add %s none", role.Flag())
		if plain {
			return fmt.Errorf("%s is %s and would be read as an electrode, "+
				"since positions count all columns from 1: %s",
				f.placed(column), map[Role]string{Time: "a clock", Label: "the label"}[role], remedy)
		}
		if err == nil && found.Roles[Label] == column {
			f.warn("%s is read as an electrode, but seldom changes, like a label: %s", f.placed(column), remedy)
		}
	}
	return nil
}

// apparentRole returns Time or Label if a column looks like one, and otherwise -1. Without a name, only one
// at an end of the channels can, and then a label is not plain, since a dead channel looks the same.
func (f *finder) apparentRole(column int, atEnd bool) (role Role, plain bool) {
	role = RoleOf(f.names[column])
	unnamed := atEnd && placeholder.MatchString(f.keys[column])
	if role != Time && role != Label && !unnamed || len(f.preview()) < fewRows {
		return -1, false
	}
	switch f.shapeOf(column) {
	case steady, words:
		if role != Time {
			return Label, !unnamed
		}
	case rising, counting, dates:
		if role == Time || unnamed && timing.Merit(f.values(column), 0) >= timing.Convincing {
			return Time, true
		}
	default:
	}
	return -1, false
}

// otherSignal matches the names of signals that are one letter away from EMG.
var otherSignal = regexp.MustCompile(`e[ceko]g|mmg`)

// mendTypo completes the names of an armband's channels, such as c1, ch2, ... ch8, of which one is mistyped.
func (f *finder) mendTypo() error {
	if f.Channels != nil {
		return nil
	}
	for _, size := range []int{2 * myoChannels, myoChannels} {
		for first := 0; first+size <= len(f.keys); first++ {
			column, meant := f.findTypo(first, size)
			if column >= 0 && f.isFree(column) && !otherSignal.MatchString(f.keys[column]) &&
				f.shapeOf(column) == varying {
				f.keys[column] = meant
				f.warn("taking %s as a mistyped name of a channel; --emg-columns names the channels", f.placed(column))
				return nil
			}
		}
	}
	return nil
}

// findTypo returns the only one of so many columns whose key does not count on with the others' but
// nearly does, and what it should be. It returns -1 if there is no such column.
func (f *finder) findTypo(first, size int) (column int, meant string) {
	for model := range 2 { // One of the first two is right.
		prefix, number := cutNumber(f.keys[first+model])
		start, odd := number-model, 0
		if prefix == "" || start != 0 && start != 1 {
			continue
		}
		for i, key := range f.keys[first:][:size] {
			if p, n := cutNumber(key); p != prefix || n != start+i {
				odd, column = odd+1, first+i
			}
		}
		if odd != 1 || familyScore(prefix, size) == 0 {
			continue
		}
		// If the family goes on, the odd one only stands before it.
		meant, next := prefix+strconv.Itoa(start+column-first), prefix+strconv.Itoa(start+size)
		if isTypo(f.keys[column], meant) && !slices.Contains(f.keys, meant) && !slices.Contains(f.keys, next) {
			return column, meant
		}
	}
	return -1, ""
}

// cutNumber parts a key such as emg3. The number is -1 if there is none.
func cutNumber(key string) (prefix string, number int) {
	prefix = strings.TrimRight(key, "0123456789")
	if prefix == key {
		return key, -1
	}
	number, _ = strconv.Atoi(key[len(prefix):]) // It is all digits.
	return prefix, number
}

// isTypo reports whether two keys are the same but for up to two letters in one place, and still start or end alike.
func isTypo(a, b string) bool {
	length := len(b)
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 2 && len(b) <= 2 && length-len(b) >= 2
}
