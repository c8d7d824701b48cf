package study

import (
	"slices"
	"strings"

	"myobench/datasets"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// chooseClasses keeps the wanted classes that occur in the chosen recordings.
func (s *Study) chooseClasses() error {
	if err := s.nameClasses(); err != nil {
		return err
	}
	ignored, err := s.nameIgnored()
	if err != nil {
		return err
	}
	occurs, anyUnmarked := map[string]bool{}, false
	for _, r := range s.Recordings {
		marked := 0
		for k, t := range r.Trials {
			occurs[s.NameOf(t)] = occurs[s.NameOf(t)] || r.keeps(k)
			marked += t.End - t.Start
		}
		anyUnmarked = anyUnmarked || marked < r.Frames
	}
	for _, name := range s.names {
		if name != "" && name != ignored && occurs[name] && !slices.Contains(s.Classes, name) {
			s.Classes = append(s.Classes, name)
		}
	}
	if s.Selection.Unmarked && anyUnmarked && !slices.Contains(s.Classes, Unmarked) {
		s.Classes = append(s.Classes, Unmarked)
	}
	s.Rest = s.findRest()
	if s.Rest < 0 && s.Selection.RestClass != "" {
		return usage.Errorf("--rest-class: %w", usage.Unknown("class", s.Selection.RestClass, s.Classes))
	}
	s.Ignored = -1
	switch {
	case ignored == "":
	case occurs[ignored]:
		s.Ignored, s.Classes = len(s.Classes), append(s.Classes, ignored)
	default:
		s.Doubts = append(s.Doubts, "--ignore-class: none of the chosen trials is of class "+ignored)
	}
	return s.findWake()
}

// NameOf returns the name that a recorded trial's class has in the study, or "" if the study leaves it out.
func (s *Study) NameOf(t datasets.Trial) string { return s.names[t.Class] }

// nameClasses reads Selection.Classes into names.
func (s *Study) nameClasses() error {
	if s.Selection.Classes == "" {
		s.names = s.Data.Classes
		return nil
	}
	s.names = make([]string, len(s.Data.Classes))
	for _, item := range listNames(s.Selection.Classes, s.Data.Classes) {
		name, members, err := s.parseClass(item)
		if err != nil {
			return usage.Errorf("--classes: %w", err)
		}
		for _, class := range members {
			if s.names[class] != "" && s.names[class] != name {
				return usage.Errorf("--classes puts %s in both %s and %s: keep it in one", s.Data.Classes[class],
					s.names[class], name)
			}
			s.names[class] = name
		}
	}
	return nil
}

// parseClass reads a recorded class, or name=class+class. The members index the recorded classes.
func (s *Study) parseClass(item string) (name string, members []int, err error) {
	members = s.classesMeant(item)
	switch {
	case len(members) == 1:
		return s.Data.Classes[members[0]], members, nil
	case len(members) > 1:
		return item, members, nil
	}
	name, list, renames := strings.Cut(item, "=")
	if !renames {
		list = item
	}
	name, list = strings.TrimSpace(name), strings.TrimSpace(list)
	if renames && (name == "" || list == "") {
		return "", nil, usage.Errorf("%q is no class: type NAME=CLASSES, such as wrist=flexion+extension", item)
	}
	parts := []string{list}
	if s.classesMeant(list) == nil {
		parts = seq.Map(strings.Split(list, "+"), strings.TrimSpace)
	}
	for _, part := range parts {
		meant := s.classesMeant(part)
		if meant == nil {
			meanings := seq.Filter(s.Data.Meanings, func(meaning string) bool { return meaning != "" })
			return "", nil, usage.Unknown("class", part, slices.Concat(s.Data.Classes, meanings))
		}
		members = append(members, meant...)
	}
	return name, members, nil
}

// classesMeant returns the recorded classes that have a name, or that are numbered and mean it.
func (s *Study) classesMeant(name string) []int {
	return seq.Filter(seq.Indexes(len(s.Data.Classes)), func(class int) bool {
		means := name != "" && class < len(s.Data.Meanings) && s.Data.Meanings[class] == name
		return means || s.Data.Classes[class] == name
	})
}

// findRest takes the class that the user named, or else the layout's, or else one called rest, or else one with another
// usual name for it. A class may be known by its name in the study, or by that of a recorded class within it.
func (s *Study) findRest() int {
	signs := []func(string) bool{
		func(name string) bool { return name == s.Data.RestClass },
		func(name string) bool { return strings.EqualFold(name, "rest") },
		func(name string) bool { return PoseOf(name) == "rest" },
	}
	if named := s.Selection.RestClass; named != "" {
		meant := seq.Map(s.classesMeant(named), func(class int) string { return s.Data.Classes[class] })
		signs = []func(string) bool{func(name string) bool { return name == named || slices.Contains(meant, name) }}
	}
	for _, isRest := range signs {
		if slices.ContainsFunc(s.Classes, isRest) {
			return slices.IndexFunc(s.Classes, isRest)
		}
		for class, recorded := range s.Data.Classes {
			if isRest(recorded) && slices.Contains(s.Classes, s.names[class]) {
				return slices.Index(s.Classes, s.names[class])
			}
		}
	}
	return -1
}
