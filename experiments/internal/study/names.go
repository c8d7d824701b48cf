package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/internal/usage"
)

// List splits alternatives at commas, passing over empty ones unless there is nothing else.
func List(text string) []string {
	items := seq.Map(strings.Split(text, ","), strings.TrimSpace)
	items = slices.DeleteFunc(items, func(item string) bool { return item == "" })
	if len(items) == 0 {
		return []string{text}
	}
	return items
}

// MatchSubjects reads a list of subject names, numeric ranges such as 1-24, and starts such as testing-*. It returns
// nil for no text.
func MatchSubjects(flag, text string, subjects []string) (chosen map[string]bool, warnings []string, err error) {
	if text == "" {
		return nil, nil, nil
	}
	chosen = map[string]bool{}
	items := listNames(text, subjects)
	for _, item := range items {
		matches := matchNames(item, subjects)
		if len(matches) == 0 {
			return nil, nil, usage.Errorf("--%s: no subject matches %q: the subjects are %s", flag, item,
				ShortList(subjects))
		}
		for _, name := range matches {
			chosen[name] = true
		}
	}
	warning := warnOfNamesakes(items, subjects)
	if warning != "" {
		warnings = []string{"--" + flag + ": " + warning}
	}
	return chosen, warnings, nil
}

// warnOfNamesakes says so if a number or range among items takes two of known that end in the same number.
func warnOfNamesakes(items, known []string) string {
	number := func(name string) string { return strings.TrimLeft(name[len(stem(name)):], "0") }
	for _, item := range items {
		inRange := seq.Filter(matchNames(item, known), func(name string) bool { return InRange(name, item) })
		for _, same := range seq.GroupBy(inRange, number) {
			if len(same) > 1 {
				return fmt.Sprintf("%s takes both %s and %s: for one kind only, type %s%[1]s", item, same[0], same[1],
					stem(same[0]))
			}
		}
	}
	return ""
}

// stem is a name less the number that ends it.
func stem(name string) string { return strings.TrimRight(name, "0123456789") }

// matchNames returns the known name that item is, or else those that start as it does before a final *, or else those
// in its range. A range may follow the stem of the names, as in user1-10.
func matchNames(item string, known []string) []string {
	if slices.Contains(known, item) {
		return []string{item}
	}
	start, isPattern := strings.CutSuffix(item, "*")
	return seq.Filter(known, func(name string) bool {
		bounds := strings.TrimPrefix(item, stem(name))
		return isPattern && strings.HasPrefix(name, start) || InRange(name, item) || InRange(name, bounds)
	})
}

// listNames is List, except that a name in quotes, or a known name with commas in it, stays whole.
func listNames(text string, known []string) (names []string) {
	quoted := phrase.SplitCommas(text)
	if len(quoted) > 0 && strings.Contains(text, `"`) && !slices.ContainsFunc(quoted, func(name string) bool { return !slices.Contains(known, name) }) {
		return quoted
	}
	for items := List(text); len(items) > 0; {
		name, used := items[0], 1
		for _, whole := range known {
			if parts := List(whole); len(parts) > used && slices.Equal(parts, items[:min(len(parts), len(items))]) {
				name, used = whole, len(parts)
			}
		}
		names, items = append(names, name), items[used:]
	}
	return names
}

// InRange reports whether the number that ends name, as in 07 or S7, is within bounds: "7" or "1-24".
func InRange(name, bounds string) bool {
	from, to, isRange := strings.Cut(bounds, "-")
	if !isRange {
		to = from
	}
	low, errLow := strconv.Atoi(from)
	high, errHigh := strconv.Atoi(to)
	number, err := strconv.Atoi(name[len(stem(name)):])
	return errLow == nil && errHigh == nil && err == nil && number >= low && number <= high
}

// ShortList joins names for a message, cutting a long list short.
func ShortList(names []string) string { return phrase.List(names, 12) }

// poseNames maps the usual names of gestures, without separators, to the armband's poses.
var poseNames = map[string]string{
	"rest": "rest", "relax": "rest", "relaxed": "rest", "neutral": "rest", "idle": "rest", "nomotion": "rest", "nogesture": "rest",
	"fist": "fist", "wavein": "wave-in", "flexion": "wave-in", "waveout": "wave-out", "extension": "wave-out",
	"open": "open", "spread": "open", "fingersspread": "open", "pinch": "pinch", "doubletap": "pinch",
}

// PoseOf returns the armband's name for a class, or "" if it has no such pose.
func PoseOf(class string) string {
	return poseNames[strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(class))]
}
