package names

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// kind is what a stretch of a name is made of.
type kind uint8

const (
	separator kind = iota
	words
	number
	// A stamp is a date, a time or a random identifier.
	stamp
)

// token is one word, number or stamp: name[start:end].
type token struct {
	kind       kind
	start, end int
	// folded is a word in lower case and without accents, or the digits of a number. All stamps have "".
	folded string
}

var (
	guid = regexp.MustCompile(`(?i)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`)
	hash = regexp.MustCompile(`^[0-9a-f]{8,}$|^[0-9A-F]{12,}$`)
)

// tokenise splits a name at its signs, between letters and digits, and before the capital in waveIn or EMGData.
func tokenise(name string) []token {
	tokens := make([]token, 0, 8)
	for at := 0; at < len(name); {
		first, size := utf8.DecodeRuneInString(name[at:])
		t := token{start: at}
		switch length := identifierLength(name, at); {
		case length > 0:
			t.kind, t.end = stamp, at+length
		case isDigit(first):
			t.kind, t.end = number, len(name)-len(strings.TrimLeftFunc(name[at:], isDigit))
			t.folded = name[at:t.end]
		case isLetter(first):
			t.kind, t.end = words, at+wordLength(name[at:])
			t.folded = fold(name[at:t.end])
		default:
			at += size
			continue
		}
		tokens, at = append(tokens, t), t.end
	}
	return tokens
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// isLetter also takes the signs that can only be meant as a word, such as an emoji.
func isLetter(r rune) bool {
	return unicode.IsLetter(r) || r >= utf8.RuneSelf && unicode.In(r, unicode.M, unicode.N, unicode.So)
}

func wordLength(text string) int {
	var previous rune
	capitals, lastCapital := 0, 0
	for at, r := range text {
		switch {
		case !isLetter(r), unicode.IsUpper(r) && unicode.IsLower(previous):
			return at
		case unicode.IsUpper(r):
			capitals, lastCapital = capitals+1, at
		case unicode.IsLower(r) && unicode.IsUpper(previous) && capitals > 1:
			return lastCapital
		}
		previous = r
	}
	return len(text)
}

// identifierLength measures the GUID or hash that starts at a place in a name. It returns 0 if none does.
func identifierLength(name string, at int) int {
	const guidLength, shortestHash = 36, 8
	rest := name[at:]
	if len(rest) >= guidLength && rest[8] == '-' && rest[13] == '-' && guid.MatchString(rest[:guidLength]) {
		return guidLength
	}
	length := len(rest) - len(strings.TrimLeft(rest, "0123456789abcdefABCDEF"))
	if length < shortestHash {
		return 0
	}
	before, _ := utf8.DecodeLastRuneInString(name[:at])
	after, _ := utf8.DecodeRuneInString(rest[length:])
	alone := !isDigit(before) && !unicode.IsLetter(before) && !unicode.IsLetter(after)
	// A word with a number after it, such as face20190304, is none.
	numberLast := !strings.ContainsFunc(strings.TrimRightFunc(rest[:length], isDigit), isDigit)
	if alone && !numberLast && hash.MatchString(rest[:length]) {
		return length
	}
	return 0
}

// fold puts a word in lower case, and takes the accents off its Latin letters.
func fold(word string) string {
	word = strings.ToLower(word)
	if !strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return word
	}
	var folded strings.Builder
	latin := false
	for _, r := range norm.NFD.String(word) {
		if !unicode.IsMark(r) {
			latin = r < utf8.RuneSelf
		} else if latin {
			continue
		}
		folded.WriteRune(r)
	}
	return norm.NFC.String(folded.String())
}
