package factor

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// otherWord matches the other words for a built-in placeholder, such as participant_id. Its groups are their meanings.
// Taken for a factor, such a word would merge people or sessions, or leave trials without a class.
var otherWord = regexp.MustCompile(`^(?:(?P<subject>sub|subj|subject|participant|person|user)|` +
	`(?P<session>ses|sess|session)|(?P<class>cls|class|classes|label|gest|gesture)|` +
	`(?P<rep>rep|repetition|trial))[-_]?(?:id|name|no|num|number)?$`)

// Placeholder returns the built-in meaning of the word in a pattern's placeholder, or else the name of its factor.
func Placeholder(word string) (string, error) {
	name := strings.ToLower(word)
	if meaning := BuiltIn(name); meaning != "" {
		return meaning, nil
	}
	meant := Resembled(name)
	if groups := otherWord.FindStringSubmatch(name); groups != nil {
		meant = otherWord.SubexpNames()[1+slices.IndexFunc(groups[1:], func(word string) bool { return word != "" })]
	}
	const choices = "choose from {subject}, {session}, {class}, {rep}, or name a factor with another word, such as {day}"
	switch placeholder := "{" + word + "}"; {
	case meant != "":
		return "", fmt.Errorf("unknown placeholder %q: did you mean %q? %s", placeholder, "{"+meant+"}", choices)
	case !IsName(name):
		return "", fmt.Errorf("unknown placeholder %q: %s", placeholder, choices)
	}
	return name, nil
}
