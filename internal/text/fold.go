package text

import (
	"strings"
	"unicode/utf8"
)

// FoldASCII lowercases plain ASCII and drops its white space and the given punctuation marks.
// It reports false for any other text. It is the fast path of the foldings by which names are looked up.
func FoldASCII(s, marks string) (string, bool) {
	folded := make([]byte, 0, 64)
	for _, c := range []byte(s) {
		switch {
		case c >= utf8.RuneSelf:
			return "", false
		case c >= 'A' && c <= 'Z':
			folded = append(folded, c-'A'+'a')
		case c >= 'a' && c <= 'z': // the commonest case needs no search among the marks
			folded = append(folded, c)
		case !isASCIISpace(c) && strings.IndexByte(marks, c) < 0:
			folded = append(folded, c)
		}
	}
	return string(folded), true
}

func isASCIISpace(c byte) bool {
	switch c {
	case ' ', '\t', '\n', '\v', '\f', '\r':
		return true
	}
	return false
}
