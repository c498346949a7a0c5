// Package vocabulary puts the words of headers and titles into the English that the readers know.
package vocabulary

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"congener/internal/text"

	"golang.org/x/text/unicode/norm"
)

const (
	// longestEnding is the most letters that may follow a stem.
	longestEnding = 6
	stemMark      = "*"
)

// A word is an elided article, one character of a script that has no spaces, or a run of letters and digits.
var wordPattern = regexp.MustCompile(`(?i:d|l|dell)'|[\p{Han}\p{Hangul}]|°?(?:[^\PL\p{Han}\p{Hangul}]|[\pM\d])+`)

// Meaning is what a term stands for.
type Meaning struct {
	English string
	// CAS is set if the term names a compound.
	CAS string
}

// Vocabulary is safe for concurrent reading. The zero value is empty.
type Vocabulary struct {
	terms     map[string]term
	mostWords int
}

// term counts its words, so that "d e" is not taken for "de".
type term struct {
	Meaning
	words int
}

// Add takes a term of one or more words, in place of any earlier meaning. One that ends in * is a stem.
func (v *Vocabulary) Add(written string, meaning Meaning) {
	if v.terms == nil {
		v.terms = map[string]term{}
	}
	words := len(wordPattern.FindAllString(written, -1))
	v.terms[fold(written)] = term{meaning, max(words, v.terms[fold(written)].words)}
	v.mostWords = max(v.mostWords, words)
}

// fold drops case, accents and what may stand between the words of a term, since people write them any way.
func fold(words string) string {
	if folded, ok := text.FoldASCII(words, "-._"); ok {
		return folded
	}
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsMark(r), unicode.IsSpace(r), unicode.Is(unicode.Pd, r), r == '.', r == '_':
			return -1
		case r == '’':
			return '\''
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(words))
}

// Whole returns the meaning of a name that is one term.
func (v *Vocabulary) Whole(name string) (Meaning, bool) {
	t, ok := v.terms[fold(name)]
	return t.Meaning, ok
}

// Translate replaces each term of a text, the longest first, and leaves all else as it is.
func (v *Vocabulary) Translate(line string) string {
	spans := wordPattern.FindAllStringIndex(line, -1)
	var out strings.Builder
	done := 0
	for i := 0; i < len(spans); {
		english, count := v.match(line, spans[i:])
		if count == 0 {
			i++
			continue
		}
		start, end := spans[i][0], spans[i+count-1][1]
		out.WriteString(line[done:start])
		if before, _ := utf8.DecodeLastRuneInString(out.String()); joins(before) {
			out.WriteByte(' ')
		}
		out.WriteString(english)
		if after, _ := utf8.DecodeRuneInString(line[end:]); joins(after) {
			out.WriteByte(' ')
		}
		done, i = end, i+count
	}
	return out.String() + line[done:]
}

func joins(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// match returns the English for the longest term with which the words begin, and the number of its words; 0 if there is none.
func (v *Vocabulary) match(line string, words [][]int) (english string, count int) {
	for count = min(len(words), v.mostWords); count > 0; count-- {
		if t, ok := v.terms[fold(line[words[0][0]:words[count-1][1]])]; ok && count <= t.words {
			return t.English, count
		}
	}
	word := fold(line[words[0][0]:words[0][1]])
	// A symbol may have its index attached, as x1 has in Cyrillic letters.
	symbol := strings.TrimRight(word, "0123456789")
	if t, ok := v.terms[symbol]; ok && len(t.English) == 1 {
		return t.English + word[len(symbol):], 1
	}
	stem := []rune(word)
	for cut := 0; cut <= longestEnding && cut < len(stem); cut++ {
		if t, ok := v.terms[string(stem[:len(stem)-cut])+stemMark]; ok {
			return t.English, 1
		}
	}
	return "", 0
}
