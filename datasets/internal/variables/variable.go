package variables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/internal/text/safetext"
)

// maxTrials limits one file, far above real use.
const maxTrials = 500_000

// key is what is compared of a name.
var key = columns.Alphanumeric

// rootName stands for the file itself, which has no name.
const rootName = "."

// variable is a value with its place in the file.
type variable struct {
	*array.Value
	name string
	// role is the one that the name suggests, or -1. column is the name that says so in a table.
	role   columns.Role
	column string
	parent *variable
	fields []*variable
}

// list returns all variables of a file, each before those inside it. The first is the file itself.
func list(root *array.Value) ([]*variable, error) {
	var all []*variable
	var visit func(v *variable)
	visit = func(v *variable) {
		if all = append(all, v); v.Kind == array.List && isUniform(v.Value) {
			return
		}
		for i := 0; i < len(v.Items) && len(all) <= array.MaxVariables; i++ {
			field := &variable{Value: v.Items[i].Squeeze().FromOneHot(), name: strconv.Itoa(i + 1), parent: v}
			if v.Kind == array.Record {
				field.name = v.Names[i]
			}
			// Beside a z, a y is an axis.
			if field.role, field.column = columns.RoleOf(field.name), field.name; field.name == "y" && v.Field("z") != nil {
				field.role = -1
			}
			v.fields = append(v.fields, field)
			visit(field)
		}
	}
	if visit(&variable{Value: root.Squeeze().FromOneHot(), name: rootName, role: -1}); len(all) > array.MaxVariables {
		return nil, fmt.Errorf("holds more than %d variables, as no recording does", array.MaxVariables)
	}
	return all, nil
}

// isUniform reports whether a list holds trials or something for each of them, and is not a bag of different things.
func isUniform(v *array.Value) bool {
	isVector := func(item *array.Value) bool { return item.Kind == array.Array && len(item.Squeeze().Shape) <= 1 }
	return !slices.ContainsFunc(v.Items, func(item *array.Value) bool { return !isVector(item) }) || listedTrials(v, Request{}) != nil
}

// path is the name that --variable takes.
func (v *variable) path() string {
	if v.parent == nil || v.parent.parent == nil {
		return v.name
	}
	return v.parent.path() + "." + v.name
}

// String names a variable for a message.
func (v *variable) String() string {
	if v.parent == nil {
		return "its content"
	}
	return fmt.Sprintf("variable %.60q", v.path())
}

func (v *variable) isVector() bool { return v.Kind == array.Array && len(v.Shape) == 1 }

// typed returns a name as it is typed in a shell.
func typed(name string) string { return safetext.Shell(fmt.Sprintf("%.200s", name)) }

// problem says why a variable cannot be read, or those in a list of them. It is empty if it can.
func (v *variable) problem() string {
	i := slices.IndexFunc(v.Items, func(item *array.Value) bool { return item.Kind == array.Opaque })
	if i >= 0 && v.Kind == array.List {
		return v.Items[i].Problem
	}
	return v.Problem
}

func (v *variable) isUnreadableLabel() bool { return v.role == columns.Label && v.problem() != "" }

// find returns the variable with a path, or else the only one whose path ends so, in any case. It may return nil.
func find(all []*variable, name string) *variable {
	var near []*variable
	for _, v := range all {
		switch path := v.path(); {
		case path == name:
			return v
		case strings.HasSuffix(strings.ToLower("."+path), strings.ToLower("."+name)):
			near = append(near, v)
		}
	}
	if len(near) != 1 {
		return nil
	}
	return near[0]
}

// number reads a cell that is a number, or a text that spells one.
func number(c array.Cell) (float64, bool) {
	if c.Text == "" {
		return c.Number, !math.IsNaN(c.Number)
	}
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(c.Text), ",", ".", 1), 64)
	return value, err == nil
}

// isNumeric reports whether an array holds more numbers than words, judging by a sample of its cells.
func isNumeric(v *array.Value) bool {
	if v.Kind != array.Array {
		return false
	}
	balance, count := 0, v.Len()
	for i := 0; i < count; i += count/61 | 1 {
		if _, ok := number(v.At(i)); ok {
			balance++
		} else if v.At(i).Text != "" {
			balance--
		}
	}
	return balance > 0
}

// changes counts the cells of a vector that differ from the one before, and those of them that are smaller.
func changes(v *array.Value) (all, falls int) {
	for i := range v.Len() - 1 {
		a, b := v.At(i), v.At(i+1)
		if a.Text != b.Text || a.Number != b.Number && !math.IsNaN(a.Number) {
			all++
		}
		if b.Number < a.Number {
			falls++
		}
	}
	return all, falls
}
