package variables

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

const maxColumns = table.MaxColumns

// Table returns the signal's columns, followed by the variables that go with it. Its rows are samples,
// whichever way the file has them. A file without a signal gives columns.ErrNoChannels.
func Table(root *array.Value, request Request) (*table.Grid, error) {
	all, err := list(root)
	if err != nil {
		return nil, err
	}
	if request.LabelsOnly {
		return labels(all)
	}
	if root.Damage != "" && request.Strict {
		return nil, fmt.Errorf("%s: mend it, or leave out --strict", root.Damage)
	}
	g, err := gridOf(all, request)
	if err != nil {
		return nil, err
	}
	if root.Damage != "" {
		g.Remarks = append(g.Remarks, root.Damage+", and is skipped")
	}
	if root.Remark != "" {
		g.Remarks = append(g.Remarks, root.Remark)
	}
	return g, nil
}

// gridOf joins the tables of the chosen signals.
func gridOf(all []*variable, request Request) (*table.Grid, error) {
	signals, err := choose(all, request)
	if err != nil {
		return nil, err
	}
	var whole *table.Grid
	named := roleOfNames(signals)
	for _, s := range signals {
		g, err := s.grid(all, request, named)
		switch {
		case err != nil:
			return nil, err
		case whole == nil:
			whole = g
		case !slices.Equal(g.Columns, whole.Columns):
			return nil, fmt.Errorf("--variable matches %s and %s, which differ in their channels or labels: write a narrower name", signals[0].describe(), s.describe())
		default:
			whole.Parts, whole.Remarks = append(whole.Parts, g.Parts...), append(whole.Remarks, g.Remarks...)
		}
	}
	return whole, nil
}

// partName matches a word that names a part of a study, and so no gesture.
var partName = regexp.MustCompile(`(?i)(train(ing)?|test(ing)?|val(id(ation)?)?|sync|calib(ration)?|session|day)_?\d*`)

// roleOfNames tells what the names of several signals without labels stand for: labels, or else sessions if
// they name parts of a study or have labels that cannot be read. It is -1 for a single signal.
func roleOfNames(signals []*signal) columns.Role {
	if len(signals) < 2 {
		return -1
	}
	// Of names such as fist_train and open_train, more than that word differs.
	rests := map[string]bool{}
	for _, s := range signals {
		if slices.ContainsFunc(s.scope(), (*variable).isUnreadableLabel) {
			return columns.Session
		}
		rests[partName.ReplaceAllString(s.path(), "")] = true
	}
	if len(rests) == 1 {
		return columns.Session
	}
	return columns.Label
}

func (s *signal) remark(format string, args ...any) {
	s.remarks = append(s.remarks, fmt.Sprintf(format, args...))
}

// grid makes the table of one signal. If it has no labels, its name has the given role, unless that is -1.
func (s *signal) grid(all []*variable, request Request, named columns.Role) (*table.Grid, error) {
	if len(s.names) > maxColumns {
		return nil, fmt.Errorf("%s has more than %d columns: a recording has one sample in each row", s.variable, maxColumns)
	}
	besides, err := s.besides(all, request)
	if err := errors.Join(s.fault, err); err != nil {
		return nil, err
	}
	s.joinParts()
	hint := ""
	hasLabel := slices.ContainsFunc(besides, func(c column) bool { return c.role == columns.Label }) ||
		slices.ContainsFunc(s.names, func(name string) bool { return columns.RoleOf(name) == columns.Label })
	switch {
	case hasLabel || request.Columns.Roles[columns.Label] != "":
	case named >= 0:
		name := constant(array.Cell{Number: nothing(0).Number, Text: s.ownName(request.Variable)})
		if !slices.ContainsFunc(besides, func(c column) bool { return c.role == named }) {
			everywhere := fit{trials: slices.Repeat([]cells{name}, len(s.trials))}
			besides = append(besides, column{named.Name(), named, everywhere})
		}
	case !request.Classed && !slices.ContainsFunc(s.scope(), (*variable).isUnreadableLabel):
		if c := s.namedClasses(request); c.trials != nil {
			besides = append(besides, c)
		} else {
			hint = s.labelHint(s.scope())
		}
	}
	numbered := s.nameChannels(request)
	g := &table.Grid{Columns: slices.Concat(s.names, seq.Map(besides, func(c column) string { return c.name })), Rate: s.rate()}
	g.Numbered = numbered
	width := len(s.names)
	for i, t := range s.trials {
		rows, rowAt := s.sampleRows(t)
		g.Parts = append(g.Parts, table.Part{Rows: rows, Continues: t.continues, Cell: func(row, column int) (float64, string) {
			var c array.Cell
			if column < width {
				c = t.Cell(rowAt(row), column)
			} else {
				c = besides[column-width].trials[i](rowAt(row))
			}
			return c.Number, c.Text
		}})
	}
	g.Remarks, g.LabelHint = s.remarks, hint
	return g, nil
}

var eventKind = regexp.MustCompile(`(?i)^(type|event|kind)$`)

// sampleRows counts a trial's samples, and gives the row of each. Rows without any value are not samples where they
// pad one of several trials at its end, or stand for the other events in a log. Elsewhere they are damage.
func (s *signal) sampleRows(t trial) (count int, rowAt func(int) int) {
	isEmpty := func(row int) bool {
		for column := range min(t.Shape[1], maxColumns) {
			if !t.Cell(row, column).IsMissing() {
				return false
			}
		}
		return true
	}
	if s.items == nil && slices.ContainsFunc(s.scope(), func(v *variable) bool { return eventKind.MatchString(v.name) && v.isVector() && v.Len() == t.rows() }) {
		var rows []int
		for row := range t.rows() {
			if !isEmpty(row) {
				rows = append(rows, row)
			}
		}
		return len(rows), func(i int) int { return rows[i] }
	}
	for count = t.rows(); s.items != nil && count > t.repeated && isEmpty(count-1); {
		count--
	}
	return count - t.repeated, func(i int) int { return t.repeated + i }
}

// ownName returns the parts of the signal's path for which a pattern has a wildcard.
func (s *signal) ownName(pattern string) string {
	fixed := strings.Split(pattern, ".")
	return strings.Join(slices.DeleteFunc(strings.Split(s.path(), "."), func(part string) bool { return slices.Contains(fixed, part) }), ".")
}

// nameChannels says that all columns are channels, however many, if the variable is called EMG and none looks like a clock or a label.
// It reports whether it has named them so.
func (s *signal) nameChannels(request Request) bool {
	const mostChannels = 32
	if slices.Equal(s.names, []string{""}) { // One column is the signal, whatever stands beside it.
		s.names[0] = "emg_1"
		return true
	}
	if !s.isNamedEMG() || request.Columns.SamplesPerRow > 1 || len(s.names) > mostChannels || strings.Join(s.names, "") != "" {
		return false
	}
	for _, column := range []int{0, len(s.names) - 1} {
		values := s.trials[0].Slice(1, column)
		all, falls := changes(values)
		isClock, isLabel := all > 0 && 50*falls <= all, 10*all <= values.Len() && !(math.Mod(math.Abs(values.At(0).Number), 1) > 0)
		if (isClock || isLabel) && !isArmband(len(s.names)) {
			return false
		}
	}
	for i := range s.names {
		s.names[i] = "emg_" + strconv.Itoa(i+1)
	}
	return true
}

// labels returns the one vector of a file, or the one that is named as a label.
func labels(all []*variable) (*table.Grid, error) {
	vectors := seq.Filter(all, (*variable).isVector)
	if named := seq.Filter(vectors, func(v *variable) bool { return v.role == columns.Label }); len(named) > 0 {
		vectors = named
	}
	if len(vectors) == 1 {
		return &table.Grid{Columns: []string{columns.Label.Name()}, Parts: []table.Part{{Rows: vectors[0].Len(), Cell: func(row, _ int) (float64, string) {
			c := vectors[0].At(row)
			return c.Number, c.Text
		}}}}, nil
	}
	if i := slices.IndexFunc(all, func(v *variable) bool { return v.Kind == array.Opaque }); i >= 0 {
		return nil, fmt.Errorf("%s %s", all[i], all[i].Problem)
	}
	return nil, fmt.Errorf("holds %s, where --labels-from needs one: save the labels alone, or in a variable named label", phrase.Count(len(vectors), "vector"))
}
