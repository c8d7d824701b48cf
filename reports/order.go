package reports

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"myobench/internal/catalog"
	"myobench/internal/seq"
)

// amount is a value that ends in a quantity, such as noise:snr=10, day=1-3, 5 or a date. A range counts as its end.
type amount struct {
	// value is the whole text, and label the part of it that is the quantity. Only amounts of one kind compare.
	value, kind, label string
	// number is infinite for "all".
	number float64
}

var (
	amountPattern = regexp.MustCompile(`^(?:(.*=)(\pL+[-_ ]?)?)?(?:(\d+)-)?(-?\d*\.?\d+(?:e[-+]?\d+)?|all)$`)
	// nominal matches the settings and factors whose numbers are mere names.
	nominal = regexp.MustCompile(`\b(subject|channels?|position|posture|group|set|seed)=$`)
)

// amountOf reads a value of the named setting or factor. It reports false for one that is no quantity.
func amountOf(name, value string) (amount, bool) {
	date, err := time.Parse(time.DateOnly, strings.TrimPrefix(value, name+"="))
	if err == nil {
		const day = 24 * 60 * 60
		return amount{value, "date", date.Format(time.DateOnly), float64(date.Unix()) / day}, true
	}
	parts := amountPattern.FindStringSubmatch(value)
	if parts == nil || nominal.MatchString(cmp.Or(parts[1], name+"=")) {
		return amount{}, false
	}
	number, err := strconv.ParseFloat(parts[4], 64)
	if err != nil {
		number = math.Inf(1)
	}
	start, err := strconv.ParseFloat(parts[3], 64)
	if err == nil && start > number { // No range, but something like a month.
		return amount{}, false
	}
	return amount{value, parts[1] + parts[2], strings.TrimPrefix(value, parts[1]), number}, true
}

// scale is two or more different amounts of one kind, in rising order.
type scale []amount

// scalesOf returns the scales among the values of the named setting or factor. Where values name blocks of a
// catalog, one that leaves out the setting of a scale joins it at its default.
func scalesOf(name string, values []string, blocks ...catalog.Info) (scales []scale) {
	var amounts []amount
	for _, value := range values {
		a, isAmount := amountOf(name, value)
		if isAmount {
			amounts = append(amounts, a)
		}
	}
	for _, kind := range seq.GroupBy(amounts, func(a amount) string { return a.kind }) {
		unset, byDefault := defaultOf(kind[0].kind, blocks)
		a, isAmount := amountOf(name, kind[0].kind+byDefault)
		if isAmount && slices.Contains(values, unset) {
			a.value = unset
			kind = append(kind, a)
		}
		slices.SortStableFunc(kind, func(a, b amount) int { return cmp.Compare(a.number, b.number) })
		numbers := seq.Distinct(kind, func(a amount) float64 { return a.number })
		if len(kind) > 1 && len(numbers) == len(kind) {
			scales = append(scales, kind)
		}
	}
	return scales
}

// defaultOf splits a kind such as "knn:k=" into the value that leaves out its setting, and that setting's default.
func defaultOf(kind string, blocks []catalog.Info) (unset, byDefault string) {
	for _, block := range blocks {
		for _, setting := range block.Settings {
			unset, ends := strings.CutSuffix(kind, ":"+setting.Name+"=")
			if ends && strings.HasPrefix(kind, block.Name+":") {
				return unset, setting.Default
			}
		}
	}
	return "", ""
}

func (s scale) values() []string { return seq.Map(s, func(a amount) string { return a.value }) }

func (s scale) labels() []string { return seq.Map(s, func(a amount) string { return a.label }) }

// setting is what the labels leave out, such as "noise:snr". It is empty for bare numbers.
func (s scale) setting() string {
	return s[0].kind[:max(0, strings.LastIndex(s[0].kind, "="))]
}

// places puts the amounts along an axis, which is logarithmic if they span two decades and crowd at the low end. "All"
// lies a step beyond the rest.
func (s scale) places() (places []float64, logarithmic bool) {
	counted := seq.Filter(s, func(a amount) bool { return !math.IsInf(a.number, 0) })
	places = seq.Map(counted, func(a amount) float64 { return a.number })
	last := len(places) - 1
	logarithmic = places[0] > 0 && places[last] >= 100*places[0] && places[last] >= 8*places[last/2]
	if logarithmic {
		places = seq.Map(places, math.Log10)
	}
	if len(places) < len(s) {
		places = append(places, places[last]+max(1, (places[last]-places[0])/3))
	}
	return places, logarithmic
}
