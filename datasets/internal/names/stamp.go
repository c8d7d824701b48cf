package names

import (
	"regexp"
	"slices"
	"strings"
)

// A name's outline has one byte for each of its tokens and signs, so that many names share one:
//
//	1 2  a number of so many digits, or a format letter that was never filled in, such as dd
//	Y D  a year; eight digits that start or end with one
//	6 E  six digits; nine or more
//	n    another number
//	M W  a month; a weekday
//	T h  the letter T; h, m or s
//	A w  am or pm; another word
var stampForms = func() (forms []*regexp.Regexp) {
	const fraction = `(?:\]?[.:,][12n6YDE]|-n)*(?: ?A)?`
	for _, form := range []string{
		`(Y-[12M]-[12]|Y_[12M]_[12]|Y\.[12M]\.[12]|Y [12M] [12])`,
		`([12]-[12M]-Y|[12]\.[12M]\.Y|2_[2M]_Y|[12][-_ ]?M[-_ ]?[2Y]|(?:W[-_ ])?M[-_ ]*[12][-_, ]+Y)`,
		`([12][:.]2[:.][2n6DE]` + fraction + `|[12]:2|[12]h2(?:h2)?h?)`,
		`(D|E` + fraction + `)`,
		// The rest are known by the stamp, S, beside them.
		`S[-_ T]+([12]-2-2` + fraction + `|2_2_2|2 2 2|6` + fraction + `)`,
		`((?:W[-_ ])?M[-_ ]+[12]|2-2)[_ ]+S`,
	} {
		forms = append(forms, regexp.MustCompile(form))
	}
	return forms
}()

var outlineOfWord = invert(map[byte]string{
	'2': "dd mm hh ss yy", 'Y': "yyyy", 'T': "t", 'h': "h m s", 'A': "am pm",
	'W': "mon tue wed thu fri sat sun",
	'M': `jan feb mar apr may jun jul aug sep sept oct nov dec
		january february march april june july august september october november december`,
})

func outlineOf(name string, t token) byte {
	if t.kind != number {
		if sign, found := outlineOfWord[t.folded]; found {
			return sign
		}
		return 'w'
	}
	isYear := func(text string) bool { return "1990" <= text && text < "2100" }
	switch digits := name[t.start:t.end]; {
	case len(digits) <= 2, len(digits) == 6:
		return '0' + byte(len(digits))
	case len(digits) == 4 && isYear(digits):
		return 'Y'
	case len(digits) == 8 && (isYear(digits[:4]) || isYear(digits[4:])):
		return 'D'
	case len(digits) >= 9:
		return 'E'
	}
	return 'n'
}

// stampFinder remembers where the stamps are in each outline that it has seen.
type stampFinder map[string][][2]int

// join makes one token of the tokens of each date, and of each time.
func (f stampFinder) join(name string, tokens []token) []token {
	var outlineRoom [64]byte
	var placeRoom [32]int
	outline, places, end := outlineRoom[:0], placeRoom[:0], 0
	for _, t := range tokens {
		outline = append(outline, name[end:t.start]...)
		places = append(places, len(outline))
		outline, end = append(outline, outlineOf(name, t)), t.end
	}
	stamps, seen := f[string(outline)]
	if !seen {
		stamps = findStamps(string(outline))
		f[string(outline)] = stamps
	}
	for _, s := range slices.Backward(stamps) {
		first, _ := slices.BinarySearch(places, s[0])
		after, _ := slices.BinarySearch(places, s[1])
		joined := token{kind: stamp, start: tokens[first].start, end: tokens[after-1].end}
		tokens = slices.Replace(tokens, first, after, joined)
	}
	return tokens
}

// findStamps returns where each stamp of an outline starts and ends, in order.
func findStamps(outline string) (stamps [][2]int) {
	for _, form := range stampForms {
		for _, at := range form.FindAllStringSubmatchIndex(outline, -1) {
			stamps = append(stamps, [2]int{at[2], at[3]})
			outline = outline[:at[2]] + strings.Repeat("S", at[3]-at[2]) + outline[at[3]:]
		}
	}
	slices.SortFunc(stamps, func(a, b [2]int) int { return a[0] - b[0] })
	return stamps
}
