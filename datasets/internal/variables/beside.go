package variables

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/internal/text/phrase"
)

// column is a variable that stands beside the signal's columns.
type column struct {
	name string
	role columns.Role
	fit
}

// besides returns the columns that the user named, and those whose names give them a role.
func (s *signal) besides(all []*variable, request Request) (found []column, err error) {
	near := s.scope()
	found, err = s.allChosen(all, near, request)
	if err != nil {
		return nil, err
	}
	for _, v := range pairRepetitions(near, request) {
		v = s.asPartner(v)
		role := v.role
		named := func(c column) bool { return strings.EqualFold(c.name, v.column) }
		if c := s.devices(v); c.trials != nil && !slices.ContainsFunc(found, named) {
			found = append(found, c)
		}
		if role < 0 || request.Columns.Roles[role] != "" || slices.ContainsFunc(found, named) || slices.Contains(s.names, v.column) {
			continue
		}
		if v.Kind == array.Opaque && role == columns.Label {
			return nil, fmt.Errorf("%s %s, or give --label-column none", v, v.Problem)
		}
		c := column{v.column, role, s.align(v.Value)}
		switch {
		case v.isUnreadableLabel():
			s.remark("the labels are not used, since each %.60q %s", v.name, v.problem())
		case c.trials == nil && role == columns.Label && len(v.Shape) > 0 && !slices.ContainsFunc(found, func(c column) bool { return c.role == role }):
			s.remark("%s, so it is not used", s.misfit(v))
		case c.trials == nil, role == columns.Time && (!c.perSample || c.uneven):
		case role == columns.Subject && mayNamePerson(c):
			s.remark("%s may be a person's name, so it is not taken as the subject; "+
				"if it should be, give --subject-column %s", v, typed(v.path()))
		default:
			found, err = append(found, c), cmp.Or(err, s.checkEven(c, v, request))
		}
	}
	return found, err
}

var (
	splitName = regexp.MustCompile(`(?i)train(ing)?|test(ing)?|valid(ation)?`)
	capital   = regexp.MustCompile(`[A-Z][a-z]`)
)

// words parts names such as X_train, Xtrain and trainData, in lower case.
func words(name string) []string {
	name = capital.ReplaceAllString(splitName.ReplaceAllString(name, "_${0}_"), "_${0}")
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == '_' })
}

// asPartner gives a variable the role that its name has once the part shared with the signal's is left out: y_test beside X_test is y.
func (s *signal) asPartner(v *variable) *variable {
	own, other := words(s.name), words(v.name)
	rest := slices.DeleteFunc(slices.Clone(other), func(word string) bool { return slices.Contains(own, word) })
	if v.role >= 0 || len(other) != len(own) || len(other) < 2 || len(rest) != 1 || columns.RoleOf(rest[0]) < 0 {
		return v
	}
	partner := *v
	partner.column, partner.role = rest[0], columns.RoleOf(rest[0])
	return &partner
}

// allChosen returns the variables that the flags name for roles and as factors.
func (s *signal) allChosen(all, near []*variable, request Request) (found []column, _ error) {
	for role, name := range request.Columns.Roles {
		if c, err := s.chosen(all, near, columns.Role(role), name, request); err != nil {
			return nil, err
		} else if c.trials != nil {
			found = append(found, c)
		}
	}
	for _, name := range phrase.SplitCommas(request.Columns.Factors) {
		if slices.ContainsFunc(found, func(c column) bool { return c.name == name }) {
			continue
		}
		c, err := s.chosen(all, near, -1, name, request)
		if err != nil {
			return nil, err
		}
		if c.trials != nil {
			found = append(found, c)
		}
	}
	return found, nil
}

// chosen returns the column that a flag names for a role, or as a factor if that is -1.
// It has no trials if the flag names a column of the signal, or none.
func (s *signal) chosen(all, near []*variable, role columns.Role, name string, request Request) (column, error) {
	if _, err := strconv.Atoi(name); err == nil || name == "" || name == columns.None || slices.Contains(s.names, name) {
		return column{}, nil
	}
	flag := columns.FactorFlag
	if role >= 0 {
		flag = role.Flag()
	}
	var v *variable
	if i := slices.IndexFunc(near, func(v *variable) bool { return v.name == name }); i >= 0 {
		v = near[i]
	} else if v = find(all, name); v == nil {
		if c := s.place(name); c.trials != nil || strings.Join(s.names, "") != "" {
			c.role = role
			return c, nil
		}
		return column{}, fmt.Errorf("%s: no variable %.60q%s", flag, name, s.labelHint(near))
	}
	c := column{name, role, s.align(v.Value)}
	switch {
	case v.problem() != "":
		return c, fmt.Errorf("%s %s", v, v.problem())
	case c.trials == nil:
		return c, fmt.Errorf("%s: %s: it needs one value for each sample or each trial", flag, s.misfit(v))
	}
	return c, s.checkEven(c, v, request)
}

// devices returns a variable that tells armbands apart sample by sample, so that the table can show them to be mixed.
func (s *signal) devices(v *variable) column {
	if columns.IsDevice(v.name) && v.isVector() && v.Len() == s.samples() && !slices.Contains(s.names, v.name) {
		if all, _ := changes(v.Value); 10*all > v.Len() {
			return column{v.name, -1, s.align(v.Value)}
		}
	}
	return column{}
}

// place numbers the trials from 1: by their position in the list, or by their row or column in a cell array.
func (s *signal) place(name string) (c column) {
	for _, t := range s.trials {
		var index int
		switch {
		case name == "position" && s.items != nil:
			index = t.item
		case name == "row" && len(s.items) == 2:
			index = t.item / s.items[1]
		case name == "column" && len(s.items) == 2:
			index = t.item % s.items[1]
		default:
			return column{}
		}
		c.name, c.trials = name, append(c.trials, constant(array.Cell{Number: float64(index + 1)}))
	}
	return c
}

func (s *signal) misfit(v *variable) string {
	if v.Kind == array.Record {
		return fmt.Sprintf("%s is a struct", v)
	}
	return fmt.Sprintf("%s has %s values, which does not fit %s", v, cmp.Or(array.Size(v.Shape...), "1"), s.describe())
}

func (s *signal) checkEven(c column, v *variable, request Request) error {
	switch {
	case !c.uneven:
	case request.Strict:
		return fmt.Errorf("%s: mend it, or leave out --strict", s.misfit(v))
	default:
		s.remark("%s exactly; they are matched from the start", s.misfit(v))
	}
	return nil
}

// labelHint offers the variables that line up with the signal and seldom change, or else the places of the trials.
func (s *signal) labelHint(near []*variable) string {
	var names []string
	for _, v := range near {
		if v.Kind != array.Array || v.Len() < 2 || v.role >= 0 || slices.Contains(s.names, v.name) {
			continue
		}
		isTag := v.isVector() && emgPath.MatchString(key(v.At(v.Len()/2).Text)) // It says which rows are samples.
		if f := s.align(v.Value); f.trials != nil && !isTag {
			if all, _ := changes(v.Value); all > 0 && (!f.perSample || 10*all <= v.Len()) {
				names = append(names, fmt.Sprintf("%.60s", v.path()))
			}
		}
	}
	switch {
	case names != nil:
		return fmt.Sprintf("; if the labels are in %s, give --label-column %s", phrase.Some(names), typed(names[0]))
	case len(s.items) == 2:
		return "; if each row or each column of the cell array is a gesture, give --label-column row or --label-column column"
	case len(s.trials) > 1 && !slices.ContainsFunc(s.trials, func(t trial) bool { return t.continues }):
		return "; if each trial is another gesture, give --label-column position"
	}
	return ""
}

// mayNamePerson tells a name or an address from a code such as S01. A column of single words is taken as codes, as in any table.
func mayNamePerson(c column) bool {
	return slices.ContainsFunc(c.trials, func(t cells) bool {
		text := t(0).Text
		return strings.Contains(text, "@") || text != "" && !strings.ContainsAny(text, "0123456789") && (!c.perSample || strings.Contains(text, " "))
	})
}

// pairRepetitions keeps, of NinaPro's two counts of repetitions, the one that changes with the labels in use.
func pairRepetitions(near []*variable, request Request) []*variable {
	corrected := slices.IndexFunc(near, func(v *variable) bool { return v.name == "rerepetition" })
	cued := slices.IndexFunc(near, func(v *variable) bool { return v.name == "repetition" })
	if corrected < 0 || cued < 0 || request.Columns.Roles[columns.Label] == "stimulus" {
		return near
	}
	paired, renamed := slices.Clone(near), *near[corrected]
	renamed.column, renamed.role = near[cued].column, near[cued].role
	paired[cued] = &renamed
	return paired
}
