package columns

import (
	"fmt"
	"regexp"

	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

// deviceName matches the key of a column that tells armbands apart.
var deviceName = regexp.MustCompile(`^(myo|device|armband|band|arm|hand|side|mac)(id|index|idx|name|number|no|address)?$`)

// IsDevice reports whether a name is one that such columns have.
func IsDevice(name string) bool { return deviceName.MatchString(key(name)) }

// deviceValue matches a cell that names an armband: by its address, by its side or as such.
var deviceValue = regexp.MustCompile(
	`(?i)0x[\da-f]+|([\da-f]{2}[:-]){5}|(myo|band|dev|device)[\W_]*[\dlr]|^(l|r|left|right)$`)

func (f *finder) isDeviceValue(cell string) bool {
	_, isNumber := f.table.Number(cell)
	return !isNumber && deviceValue.MatchString(cell)
}

// takeDevices reads apart the rows of a few armbands that take turns, which would pass for one at a higher rate.
func (f *finder) takeDevices() error {
	free := seq.Filter(seq.Indexes(len(f.names)), f.isFree)
	if free == nil {
		return nil
	}
	glance := table.Glance(f.table)
	for _, column := range free {
		named := deviceName.MatchString(f.keys[column])
		if !named && (len(glance) == 0 || !f.isDeviceValue(glance[0][column])) {
			continue
		}
		devices := f.countDevices(column, named)
		if devices == 0 {
			continue
		}
		seen := fmt.Sprintf("%s shows %d armbands taking turns", f.placed(column), devices)
		if !f.open(Session) {
			f.warn("%s, whose rows are read as one signal; --session-column %d reads them apart", seen, column+1)
			return nil
		}
		// As recordings they stay apart even where the file's name gives the session.
		f.Roles[Session] = column
		if f.Roles[Recording] < 0 {
			f.Roles[Recording] = column
		}
		f.warn("%s, so each is read as a session; --session-column none reads their rows as one signal", seen)
		return nil
	}
	return nil
}

// countDevices returns how many armbands take turns in a column, or 0.
// Unless the column is named as theirs, its values must say so.
func (f *finder) countDevices(column int, named bool) int {
	const mostDevices = 4
	rows, devices, turns := f.preview(), map[string]bool{}, 0
	for i, row := range rows {
		cell := row[column]
		if !devices[cell] && (cell == "" || len(devices) == mostDevices || !named && !f.isDeviceValue(cell)) {
			return 0
		}
		devices[cell] = true
		if i > 0 && cell != rows[i-1][column] {
			turns++
		}
	}
	if len(rows) < fewRows || 10*turns <= len(rows) {
		return 0
	}
	return len(devices)
}
