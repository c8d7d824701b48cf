package study

import (
	"slices"
	"strings"

	"myobench/internal/seq"
	"myobench/internal/usage"
)

// nameIgnored merges the classes of Selection.Ignore into one, whether or not Selection.Classes lists them. It returns
// the name of that class, which joins theirs with +, or "".
func (s *Study) nameIgnored() (string, error) {
	typed := s.Selection.Ignore
	if typed == "" {
		return "", nil
	}
	parts := []string{typed}
	if s.recordedAs(typed) == nil {
		parts = seq.Map(strings.Split(typed, "+"), strings.TrimSpace)
	}
	var members []int
	for _, part := range parts {
		own := s.recordedAs(part)
		switch {
		case own == nil && strings.Contains(part, ","):
			return "", usage.Errorf("--ignore-class %s: join several classes with +", typed)
		case own == nil:
			return "", usage.Absent(usage.Errorf("--ignore-class: %w", usage.Unknown("class", part, s.Data.Classes)))
		}
		members = append(members, own...)
	}
	name := strings.Join(seq.Distinct(members, func(class int) string { return s.Data.Classes[class] }), "+")
	s.names = slices.Clone(s.names)
	for _, class := range members {
		s.names[class] = name
	}
	return name, nil
}

// recordedAs returns the recorded classes that have a name in the study, or else those that have or mean it.
func (s *Study) recordedAs(name string) []int {
	own := seq.Filter(seq.Indexes(len(s.names)), func(class int) bool { return name != "" && s.names[class] == name })
	if own == nil {
		return s.classesMeant(name)
	}
	return own
}

// findWake sets Wake.
func (s *Study) findWake() error {
	s.Wake = -1
	typed := s.Selection.Wake
	if typed == "" {
		return nil
	}
	for _, class := range s.recordedAs(typed) {
		s.Wake = max(s.Wake, slices.Index(s.Classes, s.names[class]))
	}
	gestures := seq.Filter(s.Classes, func(name string) bool { return s.IsGesture(slices.Index(s.Classes, name)) })
	if s.Wake < 0 || !s.IsGesture(s.Wake) {
		return usage.Errorf("--wake: %w", usage.Unknown("gesture", typed, gestures))
	}
	if len(gestures) < 2 {
		return usage.Errorf("--wake %s leaves no gesture to give a command: use another one too", typed)
	}
	return nil
}

// Scored returns the classes that count towards an accuracy: all but the ignored one.
func (s *Study) Scored() []string {
	if s.Ignored >= 0 {
		return s.Classes[:s.Ignored:s.Ignored]
	}
	return s.Classes
}

// ClassName returns the name of a class, or "" for -1.
func (s *Study) ClassName(class int) string {
	if class < 0 {
		return ""
	}
	return s.Classes[class]
}

// IsIgnored reports whether a trial is of the ignored class.
func (s *Study) IsIgnored(trial int) bool { return s.Trials[trial].Class == s.Ignored }
