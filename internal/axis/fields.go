package axis

import (
	"cmp"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// Key names the axis in JSON and CSV.
func (a Axis) Key() string {
	key := strings.ReplaceAll(a.Flag, "-", "_")
	if a.Duration {
		return key + "_ms"
	}
	return key
}

// Says reports whether a value is worth naming in the description of a cell.
func (a Axis) Says(value string) bool { return value != "" && value != cmp.Or(a.Plain, "none") }

// Typed returns the field of an *experiments.Config that holds the axis's alternatives.
func (a Axis) Typed(config any) *string {
	return reflect.ValueOf(config).Elem().FieldByName(cmp.Or(a.ConfigField, a.Field)).Addr().Interface().(*string)
}

// inCell returns the axis's field of a *results.Cell.
func (a Axis) inCell(cell any) reflect.Value {
	if a.Duration {
		return reflect.ValueOf(cell).Elem().FieldByName(a.Field + "MS")
	}
	return reflect.ValueOf(cell).Elem().FieldByName(a.Field)
}

// Of returns the value that a *results.Cell has on the axis, as it stands in a CSV file.
func (a Axis) Of(cell any) string {
	if a.Duration {
		return strconv.FormatFloat(a.inCell(cell).Float(), 'f', -1, 64)
	}
	return a.inCell(cell).String()
}

// Label is Of as people read it.
func (a Axis) Label(cell any) string {
	switch {
	case !a.Duration:
		return a.Of(cell)
	case a.inCell(cell).IsZero():
		return a.ZeroLabel
	}
	return strconv.FormatFloat(a.inCell(cell).Float(), 'g', 6, 64) + " ms"
}

// Clear removes the axis's value from a *results.Cell.
func (a Axis) Clear(cell any) { a.inCell(cell).SetZero() }

// Set gives one value, a string or a time.Duration, to a *results.Cell, and also to a *pipeline.Config if the axis is
// one of its stages.
func (a Axis) Set(cell, stages, value any) {
	if stage := reflect.ValueOf(stages).Elem().FieldByName(a.Field); stage.IsValid() {
		stage.Set(reflect.ValueOf(value))
	}
	if d, isDuration := value.(time.Duration); isDuration {
		value = float64(d) / float64(time.Millisecond)
	}
	a.inCell(cell).Set(reflect.ValueOf(value))
}

// Follow gives a *results.Cell the value that a *pipeline.Config has, if the axis is one of its stages.
func (a Axis) Follow(cell, stages any) {
	if stage := reflect.ValueOf(stages).Elem().FieldByName(a.Field); stage.IsValid() {
		a.Set(cell, stages, stage.Interface())
	}
}
