package columns

import (
	"fmt"
	"regexp"
)

// deviceName matches the key of a column that tells armbands apart.
var deviceName = regexp.MustCompile(`^(myo|device|armband|band|arm|hand|side|mac)(id|index|idx|name|number|no|address)?$`)

// IsDevice reports whether a name is one that such columns have.
func IsDevice(name string) bool { return deviceName.MatchString(key(name)) }

// deviceValue matches a cell that names an armband: by its address, by its side or as such.
var deviceValue = regexp.MustCompile(`(?i)0x[\da-f]+|([\da-f]{2}[:-]){5}|(myo|band|dev|device)[\W_]*[\dlr]|^(l|r|left|right)$`)

// takeDevices reads apart the rows of a few armbands that take turns, which would pass for one at a higher rate.
func (f *finder) takeDevices() error {
	for column := range f.names {
		devices := f.countDevices(column)
		if devices == 0 {
			continue
		}
		seen := fmt.Sprintf("%s shows %d armbands taking turns", f.placed(column), devices)
		if !f.open(Session) {
			f.warn("%s, whose rows are read as one signal; --session-column %d reads them apart", seen, column+1)
			return nil
		}
		// As recordings they stay apart even where the file's name gives the session.
		if f.Roles[Session] = column; f.Roles[Recording] < 0 {
			f.Roles[Recording] = column
		}
		f.warn("%s, so each is read as a session; --session-column none reads their rows as one signal", seen)
		return nil
	}
	return nil
}

// countDevices returns how many armbands take turns in a column, or 0.
func (f *finder) countDevices(column int) int {
	const mostDevices = 4
	named := deviceName.MatchString(f.keys[column])
	if !f.isFree(column) {
		return 0
	}
	rows, devices, turns := f.preview(), map[string]bool{}, 0
	for i, row := range rows {
		cell := row[column]
		if !devices[cell] && (cell == "" || len(devices) == mostDevices || !named && !deviceValue.MatchString(cell)) {
			return 0
		}
		if devices[cell] = true; i > 0 && cell != rows[i-1][column] {
			turns++
		}
	}
	if len(rows) < fewRows || 10*turns <= len(rows) {
		return 0
	}
	return len(devices)
}
