package columns

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"myobench/datasets/internal/factor"
	"myobench/internal/text/phrase"
)

// FactorFlag names the columns that are further factors.
const FactorFlag = "--factor-columns"

// Factor is a column that holds the levels of a further factor. It may have a role too, if a flag gives it one.
type Factor struct {
	Name   string
	Column int
	// Own says that it is named as myobench names it, so that its cells are levels as they stand.
	Own bool
}

// takeFactors takes the columns that the user named, and those that are marked as in myobench's own files.
func (f *finder) takeFactors() error {
	for _, item := range phrase.SplitCommas(f.choice.Factors) {
		column, found := f.locate(item)
		if !found {
			column, found = f.locate(factor.Prefix + item)
		}
		if !found {
			return f.unknownColumn(FactorFlag, item)
		}
		if err := f.addFactor(column); err != nil {
			return fmt.Errorf("%s: %s %w", FactorFlag, f.placed(column), err)
		}
	}
	for column := range f.names {
		if f.isOwnFactor(column) {
			_ = f.addFactor(column) // What a flag has taken stays what it is.
		}
	}
	return nil
}

func (f *finder) isOwnFactor(column int) bool {
	name, marked := strings.CutPrefix(strings.ToLower(f.names[column]), factor.Prefix)
	return marked && factor.IsName(name)
}

func (f *finder) addFactor(column int) error {
	name := factorName(f.names[column], column)
	switch {
	case !factor.IsName(name):
		return fmt.Errorf("is no further factor, since every trial has a %s: leave it out", factor.BuiltIn(name))
	case slices.Contains(f.Channels, column):
		return errors.New("is also among --emg-columns: leave it out of one")
	case slices.ContainsFunc(f.Factors, func(other Factor) bool { return other.Name == name }):
		return fmt.Errorf("would be a second factor named %s: leave it out", name)
	}
	f.Factors = append(f.Factors, Factor{name, column, f.isOwnFactor(column)})
	return nil
}

var (
	beforeLetter = regexp.MustCompile(`^\PL+`)
	signs        = regexp.MustCompile(`[^\pL\pM\pN_-]+`)
)

// factorName turns "Arm Angle (deg)" into arm_angle_deg. A name without a letter gives way to the position.
func factorName(header string, column int) string {
	name := beforeLetter.ReplaceAllString(strings.TrimPrefix(strings.ToLower(header), factor.Prefix), "")
	if name == "" {
		return "column" + strconv.Itoa(column+1)
	}
	return strings.Join(strings.Fields(signs.ReplaceAllString(name, " ")), "_")
}
