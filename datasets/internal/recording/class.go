package recording

import (
	"fmt"
	"net/url"
	"strings"

	"myobench/datasets/internal/channellist"
)

// Class is what a file says of one of its set's classes. Meaning is the gesture that a number stands for, or "".
type Class struct {
	Name, Meaning string
	Rest          bool
}

// restMark ends the entry of the class that is rest.
const restMark = "rest"

// FormatClasses spells classes as the recording format's class_list: name:meaning:rest for each, with spaces between.
func FormatClasses(list []Class) string {
	entries := make([]string, len(list))
	for i, c := range list {
		entries[i] = fmt.Sprintf("%s:%s:", channellist.Escape(c.Name), channellist.Escape(c.Meaning))
		if c.Rest {
			entries[i] += restMark
		}
	}
	return strings.Join(entries, " ")
}

// ParseClasses is the inverse of FormatClasses. It returns nil for any other text.
func ParseClasses(text string) (list []Class) {
	for entry := range strings.FieldsSeq(text) {
		fields := strings.Split(entry, ":")
		if len(fields) < 3 { // A later release may add more.
			return nil
		}
		name, nameErr := url.PathUnescape(fields[0])
		meaning, meaningErr := url.PathUnescape(fields[1])
		if nameErr != nil || meaningErr != nil || name == "" {
			return nil
		}
		list = append(list, Class{name, meaning, fields[2] == restMark})
	}
	return list
}
