package channellist

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/channel"
)

// unplain matches what is escaped in a channel list, so that no reader takes its cell for several, or for numbers.
var unplain = regexp.MustCompile(`[^\pL\pN_./-]`)

// Escape spells a name so that it holds no space, colon or separator.
func Escape(text string) string {
	return unplain.ReplaceAllStringFunc(text, func(sign string) (escaped string) {
		for _, b := range []byte(sign) {
			escaped += fmt.Sprintf("%%%02X", b)
		}
		return escaped
	})
}

// Format spells a list as the recording format's channel_list: name:kind:ring:unit for each
// channel, with spaces between. It returns "" if the header and the values would tell as much.
func Format(list []channel.Channel) string {
	entries, needed := make([]string, len(list)), false
	for i, c := range list {
		entries[i] = fmt.Sprintf("%s:%s:%d:%s", Escape(c.Name), c.Kind, c.Ring, Escape(c.Unit))
		plain := c.Name == Name(i) && c.Kind == channel.EMG && c.Ring == 0 && (c.Unit == "" || c.Unit == Count)
		needed = needed || !plain
	}
	if !needed {
		return ""
	}
	return strings.Join(entries, " ")
}

var kinds = []channel.Kind{channel.EMG, channel.Acceleration, channel.Gyroscope, channel.Orientation}

// Parse is the inverse of Format. It returns nil for any other text.
func Parse(text string) (list []channel.Channel) {
	for entry := range strings.FieldsSeq(text) {
		fields := strings.Split(entry, ":")
		if len(fields) < 4 { // A later release may add more.
			return nil
		}
		name, nameErr := url.PathUnescape(fields[0])
		kind := channel.Kind(fields[1])
		ring, ringErr := strconv.ParseUint(fields[2], 10, 16)
		unit, unitErr := url.PathUnescape(fields[3])
		if nameErr != nil || ringErr != nil || unitErr != nil || name == "" || !slices.Contains(kinds, kind) {
			return nil
		}
		list = append(list, channel.Channel{Name: name, Kind: kind, Ring: int(ring), Unit: unit})
	}
	return list
}
