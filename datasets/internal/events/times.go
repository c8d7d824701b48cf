package events

import (
	"context"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"myobench/datasets/internal/table"
)

const secondsPerDay = 24 * 60 * 60

// number reads a cell that is a number, with a decimal point or comma.
func number(cell string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return value, err == nil && math.Abs(value) < 1e30
}

func isTime(cell string) bool {
	_, isNumber := number(cell)
	return isNumber || table.IsDateTime(cell)
}

var isoDate = regexp.MustCompile(`^(\d{4})[-/.](\d\d)[-/.](\d\d)`)

// Midnight returns the start of a cell's date in seconds since 1970, if that is written year first. Otherwise it is 0.
func Midnight(cell string) float64 {
	parts := isoDate.FindStringSubmatch(cell)
	if parts == nil {
		return 0
	}
	date, err := time.Parse("20060102", strings.Join(parts[1:], ""))
	if err != nil {
		return 0
	}
	return float64(date.Unix())
}

// timeOfDay reads a cell in seconds, exactly as a signal's clock is read.
func timeOfDay(cell string) (float64, bool) {
	var rows table.Rows
	part := table.Part{Rows: 1, Cell: func(int, int) (float64, string) { return math.NaN(), cell }}
	err := (&table.Grid{Columns: []string{""}, Parts: []table.Part{part}}).Read(context.Background(), table.Plan{}, &rows)
	if err != nil || !rows.Dated {
		return 0, false
	}
	return rows.Time[0], true
}

// timeReader reads the cells of a list's times: all numbers, or else all times of day, in seconds.
type timeReader struct {
	dated bool
	// first is a time of the list. One without a known date is taken to lie within half a day of it.
	first float64
}

func newTimeReader(first string) timeReader {
	if _, isNumber := number(first); isNumber {
		return timeReader{}
	}
	seconds, _ := timeOfDay(first) // Reading the cell again reports that.
	return timeReader{dated: true, first: seconds}
}

func (r timeReader) read(cell string) (float64, bool) {
	if !r.dated {
		return number(cell)
	}
	seconds, ok := timeOfDay(cell)
	if midnight := Midnight(cell); midnight != 0 {
		return midnight + seconds, ok
	}
	return r.first + math.Remainder(seconds-r.first, secondsPerDay), ok
}
