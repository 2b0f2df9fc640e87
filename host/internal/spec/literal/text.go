// Package literal reads numbers and text as people type and paste them.
package literal

import (
	"regexp"
	"strconv"
	"strings"
)

// Quote shows the user's text in a message, cut short if it is long.
func Quote(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	return strconv.Quote(text)
}

var (
	plainSpaces   = strings.NewReplacer("\u00a0", " ", "\u2009", " ", "\u202f", " ", "\u200b", "", "\ufeff", "")
	markdownFence = regexp.MustCompile("(?m)^```\\w* *$")
)

// Unpaste undoes what comes with text from a web page or a PDF. Lines keep their numbers.
func Unpaste(text string) string {
	if text = plainSpaces.Replace(text); strings.Contains(text, "```") {
		return markdownFence.ReplaceAllString(text, "")
	}
	return text
}
