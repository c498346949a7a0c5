package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// WithoutControls drops the control characters of a text, other than tabs and line ends. One that is a kind of blank,
// as a form feed is, becomes a space. Text that is copied from a PDF may have one in the place of a minus sign,
// so one that leads a number within a line becomes U+FFFD, and the number is not read without its sign.
func WithoutControls(s string) string {
	if !strings.ContainsFunc(s, isStrayControl) {
		return s
	}
	var clean strings.Builder
	previous := '\n'
	for i, r := range s {
		_, size := utf8.DecodeRuneInString(s[i:])
		next, _ := utf8.DecodeRuneInString(s[i+size:])
		switch {
		case !isStrayControl(r):
			clean.WriteRune(r)
		case unicode.IsSpace(r):
			clean.WriteByte(' ')
		case unicode.IsDigit(next) && previous != '\n' && !unicode.IsLetter(previous):
			clean.WriteRune(unicode.ReplacementChar)
		}
		previous = r
	}
	return clean.String()
}

func isStrayControl(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
