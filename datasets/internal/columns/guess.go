package columns

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"myobench/datasets/internal/table"
	"myobench/internal/seq"
)

const (
	myoChannels = 8
	// kaggleValues is the width of a row that holds eight samples of a Myo.
	kaggleValues = 64
	// fewRows is more than a note with some numbers in it has.
	fewRows = 16
)

var (
	// labelName matches the keys of columns such as CurrentGestures, and outputName those that hold a recogniser's guesses.
	labelName  = regexp.MustCompile(`(label|class|gesture)(e?s|name|id)?$`)
	outputName = regexp.MustCompile(`pred|detect|estim|recogni|guess|output|myo|prev|next|last|^(is|has|n|num)[lcg]`)
)

func (f *finder) warn(text string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(text, args...))
}

// checkOrientation notices a table that is far wider than it is long.
func (f *finder) checkOrientation() error {
	width := len(f.names)
	if width < 32 || f.choice.SamplesPerRow > 0 || f.Declared && f.choice.Channels == "" {
		return nil
	}
	preview := f.preview()
	rows := len(preview)
	// Words that recur are the labels of long rows, where the names of channels would all differ.
	isLabel := func(column int) bool {
		_, isNumber := f.table.Number(preview[0][column])
		return !isNumber && preview[0][column] != "" && slices.ContainsFunc(preview[1:], func(row []string) bool { return row[column] == preview[0][column] })
	}
	if rows < 2 || 4*rows > width || width == kaggleValues+1 || isLabel(0) || isLabel(width-1) {
		return nil
	}
	if rows > 18 && !slices.ContainsFunc(preview, f.isClockRow) {
		return nil
	}
	problem := fmt.Sprintf("has %d columns and few rows, where a recording has one sample on each line; %s", width, table.TransposeHint)
	if f.Channels == nil && width > kaggleValues {
		return errors.New(problem)
	}
	f.warn("%s", problem)
	return nil
}

// isClockRow reports whether the cells of a row rise as times do down a column.
func (f *finder) isClockRow(row []string) bool {
	var values []float64
	for _, cell := range row {
		if value, ok := f.table.Number(cell); ok {
			values = append(values, value)
		}
	}
	found := numberShape(values)
	return found == counting || found == rising && values[len(values)-1] > values[0]
}

// guessUnnamed finds by their values the channels, time and label that no name has revealed.
func (f *finder) guessUnnamed() error {
	isPlaceholder := func(column int) bool { return placeholder.MatchString(f.keys[column]) }
	free := seq.Filter(seq.Indexes(len(f.names)), f.isFree)
	if f.Channels != nil && (len(free) == 0 || !f.open(Time) && !f.open(Label)) {
		return nil
	}
	f.rows, f.shapes = f.preview(), make([]shape, len(f.names))
	for _, column := range free {
		f.shapes[column] = f.shapeOf(column)
	}
	unnamed := seq.Filter(free, isPlaceholder)
	if len(unnamed) < 2 && slices.ContainsFunc(seq.Indexes(len(f.names)), func(column int) bool { return !isPlaceholder(column) }) {
		return f.guessAmongNames(free)
	}
	f.takeOpenBCI()
	f.takeBrainFlow()
	return f.guessWithoutNames(f.takeUnnamedClock(seq.Filter(unnamed, func(column int) bool { return !f.Uses(column) })))
}

func (f *finder) guessWithoutNames(unnamed []int) error {
	numeric := f.withShape(unnamed, steady, varying, rising, counting)
	if f.Channels == nil && len(f.rows) < fewRows && len(numeric) < myoChannels {
		return fmt.Errorf("%w can be told in so few rows: name them with --emg-columns", ErrNoChannels)
	}
	if texts := f.withShape(unnamed, words); f.open(Label) && len(texts) > 1 {
		return fmt.Errorf("columns %d and %d could both be the label, since %.24q and %.24q are not numbers: choose with --label-column, and see --subject-column",
			texts[0]+1, texts[1]+1, f.firstWord(texts[0]), f.firstWord(texts[1]))
	} else if f.open(Label) && len(texts) == 1 {
		f.Roles[Label] = texts[0]
	}
	if f.Channels == nil {
		if err := f.splitNumbers(f.withoutOtherSensors(numeric)); err != nil {
			return err
		}
	} else if len(f.Channels) == myoChannels && len(f.withShape(unnamed, varying)) == kaggleValues-myoChannels {
		f.warn("--emg-columns takes 8 of 64 values; if a row holds eight samples, leave it out to read them all")
	}
	if f.open(Label) {
		f.guessUnnamedLabel(unnamed, numeric)
	}
	return nil
}

// guessUnnamedLabel takes a last column that is empty in all the first rows, or a first or last one that alone seldom changes.
func (f *finder) guessUnnamedLabel(unnamed, numeric []int) {
	last, still := len(f.names)-1, f.withShape(unnamed, steady)
	switch {
	case slices.Contains(f.withShape(unnamed, empty), last), slices.Equal(still, []int{last}) && len(numeric) == 1:
		f.Roles[Label] = last
	case f.choice.Labelled:
	case len(still) == 1 && (still[0] == numeric[0] || still[0] == numeric[len(numeric)-1]):
		f.guessLabel(still[0])
	default:
		f.MaybeLabels = still
	}
}

// guessAmongNames copes with a header in words of the user's own. Exactly eight columns of signal must be the Myo's.
func (f *finder) guessAmongNames(free []int) error {
	if f.Channels == nil {
		signal := f.withShape(free, varying)
		if len(signal) != myoChannels*max(1, f.choice.SamplesPerRow) {
			return fmt.Errorf("%w among %s: %s", ErrNoChannels, f.listing(), f.advice(signal))
		}
		f.Channels = signal
		f.warn("taking the %d columns from %s on as EMG; --emg-columns names others", len(signal), f.placed(signal[0]))
	}
	if f.open(Time) {
		f.takeNamedClock(free)
	}
	if !f.open(Label) || f.choice.Labelled {
		return nil
	}
	still := f.withShape(free, words, steady, empty)
	named := seq.Filter(still, func(column int) bool {
		return labelName.MatchString(f.keys[column]) && !outputName.MatchString(f.keys[column])
	})
	if len(named) != 1 {
		f.MaybeLabels = still
		return nil
	}
	f.guessLabel(named[0])
	return nil
}

func (f *finder) guessLabel(column int) {
	f.Roles[Label] = column
	f.warn("taking %s as the label; --label-column names another, or none", f.placed(column))
}

// withoutOtherSensors leaves out the fractions that stand beside one or two armbands' whole counts and perhaps a label.
func (f *finder) withoutOtherSensors(numeric []int) []int {
	if len(numeric) <= myoChannels {
		return numeric
	}
	whole := seq.Filter(numeric, f.isWhole)
	moving := f.withShape(whole, varying)
	if n := len(moving); len(whole) == len(numeric) || len(whole) > n+1 || n != myoChannels && n != 2*myoChannels || moving[n-1]-moving[0] != n-1 {
		return numeric
	}
	f.warn("taking the whole numbers in columns %d-%d as EMG, and leaving out the fractions; --emg-columns names others", moving[0]+1, moving[len(moving)-1]+1)
	return whole
}

// splitNumbers divides unnamed columns of numbers into channels and a label, where only one reading is plausible.
func (f *finder) splitNumbers(numeric []int) error {
	n, still, packed := len(numeric), f.withShape(numeric, steady), f.choice.SamplesPerRow > 1
	plausible := func(values int) bool {
		if packed {
			return values > 0 && values%f.choice.SamplesPerRow == 0
		}
		return values >= 1 && values <= myoChannels || values%4 == 0 && values >= 12 && values <= kaggleValues
	}
	labelAt := func(i int) bool {
		return f.open(Label) && plausible(n-1) && f.shapes[numeric[i]] == steady && (n-1 == myoChannels || n-1 == kaggleValues || len(still) == 1)
	}
	switch {
	case plausible(n) && (n == myoChannels || len(still) == 0 || packed):
		f.Channels = numeric
	case labelAt(max(0, n-1)), packed && f.open(Label) && plausible(n-1) && !labelAt(0):
		f.Channels, f.Roles[Label] = numeric[:n-1], numeric[n-1]
	case labelAt(0):
		f.Channels, f.Roles[Label] = numeric[1:], numeric[0]
	default:
		if len(f.rows) >= fewRows { // In fewer, signal may rise or stand still by chance.
			numeric = f.withShape(numeric, varying)
		}
		return fmt.Errorf("cannot tell which of %s are EMG: %s", f.listing(), f.advice(numeric))
	}
	f.Nameless = true
	return nil
}

// advice says how to name the channels. It gives positions only where the columns of signal point to them.
func (f *finder) advice(signal []int) string {
	var runs [][]int // Of neighbours that are all whole numbers, or all fractions.
	for i, column := range signal {
		if i == 0 || column != signal[i-1]+1 || f.isWhole(column) != f.isWhole(column-1) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], column)
	}
	fitting := seq.Filter(runs, func(run []int) bool { return len(run) == myoChannels || len(run) == 2*myoChannels })
	if whole := seq.Filter(fitting, func(run []int) bool { return f.isWhole(run[0]) }); len(whole) > 0 {
		fitting = whole
	}
	const others = ", and --label-column and --time-column if there are such"
	switch n := len(signal); {
	case len(fitting) == 1:
		return fmt.Sprintf("the values suggest --emg-columns %d-%d%s", fitting[0][0]+1, fitting[0][len(fitting[0])-1]+1, others)
	case len(runs) == 1 && n >= 3*myoChannels && n%myoChannels <= 1 && f.choice.SamplesPerRow == 0:
		return fmt.Sprintf("if a row holds %d samples of eight channels, give --samples-per-row %[1]d; otherwise name the channels with --emg-columns FIRST-LAST", n/myoChannels)
	}
	return "name them with --emg-columns FIRST-LAST, counting from 1" + others
}
