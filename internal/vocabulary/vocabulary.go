// Package vocabulary puts the words of headers and titles into the English that the readers know.
//
// The terms come from the table vocabulary.csv of a catalog. Start with Vocabulary.Translate.
package vocabulary

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"congener/internal/text"
)

const (
	// stemMark ends a term that is a stem, such as температур*, and so stands for all the inflections of a word.
	stemMark = "*"
	// longestEnding is the most letters that may follow a stem. It keeps a stem from matching a long, unrelated word.
	longestEnding = 6
)

// wordPattern matches one word.
var wordPattern = regexp.MustCompile(strings.Join([]string{
	`(?i:d|l|dell)'`,                         // an elided article, as in d'ébullition
	`[\p{Han}\p{Hangul}]`,                    // one character of a script whose terms are not set apart by spaces
	`°?(?:[^\PL\p{Han}\p{Hangul}]|[\pM\d])+`, // a run of other letters, accents and digits, as in x1 or °C
}, "|"))

// Meaning is what a term stands for.
type Meaning struct {
	English string
	// CAS is set if the term names a compound.
	CAS string
}

// Vocabulary is a set of terms with their meanings. It is safe for concurrent reading, and its zero value is empty.
type Vocabulary struct {
	// terms goes by the folded form of each term.
	terms map[string]term
	// mostWords is the length of the longest term.
	mostWords int
}

type term struct {
	Meaning
	// words is the most words in which the term has been written. Folding drops spaces, and "d e" must not be taken for "de".
	words int
}

// Add takes a term of one or more words, in place of any earlier meaning. One that ends in * is a stem.
func (v *Vocabulary) Add(written string, meaning Meaning) {
	if v.terms == nil {
		v.terms = map[string]term{}
	}
	words := len(wordPattern.FindAllString(written, -1))
	key := fold(written)
	v.terms[key] = term{Meaning: meaning, words: max(words, v.terms[key].words)}
	v.mostWords = max(v.mostWords, words)
}

// fold drops case, accents and what may stand between the words of a term, since people write them any way.
func fold(words string) string {
	if folded, ok := text.FoldASCII(words, "-._"); ok {
		return folded
	}
	// NFKD splits a letter from its accent, which is then dropped as a mark.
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

// Lookup returns the meaning of a name that is one term from end to end, and false for any other.
func (v *Vocabulary) Lookup(name string) (Meaning, bool) {
	t, ok := v.terms[fold(name)]
	return t.Meaning, ok
}

// Translate replaces each term of a text, the longest first, and leaves all else as it is.
func (v *Vocabulary) Translate(line string) string {
	words := wordPattern.FindAllStringIndex(line, -1)
	var out strings.Builder
	copied := 0 // the bytes of the line that have been dealt with
	for len(words) > 0 {
		english, count := v.match(line, words)
		if count == 0 {
			words = words[1:]
			continue
		}
		start, end := words[0][0], words[count-1][1]
		out.WriteString(line[copied:start])
		// Chinese has no spaces, so the English is set apart from a word that it would touch.
		if before, _ := utf8.DecodeLastRuneInString(out.String()); isLetterOrDigit(before) {
			out.WriteByte(' ')
		}
		out.WriteString(english)
		if after, _ := utf8.DecodeRuneInString(line[end:]); isLetterOrDigit(after) {
			out.WriteByte(' ')
		}
		copied = end
		words = words[count:]
	}
	return out.String() + line[copied:]
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// match returns the English for the longest term with which the words begin, and the number of its words; 0 if there is none.
// Each word is given by its start and its end in the line.
func (v *Vocabulary) match(line string, words [][]int) (english string, count int) {
	start := words[0][0]
	for count = min(len(words), v.mostWords); count > 0; count-- {
		phrase := line[start:words[count-1][1]]
		if t, ok := v.terms[fold(phrase)]; ok && count <= t.words {
			return t.English, count
		}
	}
	if english, ok := v.matchWithEnding(fold(line[start:words[0][1]])); ok {
		return english, 1
	}
	return "", 0
}

// matchWithEnding translates a folded word that is a symbol with an index, or a stem with an ending.
func (v *Vocabulary) matchWithEnding(word string) (english string, ok bool) {
	// A symbol of one letter keeps its index, as x1 does when its x is Cyrillic.
	symbol := strings.TrimRight(word, "0123456789")
	if t, ok := v.terms[symbol]; ok && len(t.English) == 1 {
		return t.English + word[len(symbol):], true
	}
	// The longest stem counts.
	letters := []rune(word)
	for ending := 0; ending <= longestEnding && ending < len(letters); ending++ {
		stem := string(letters[:len(letters)-ending])
		if t, ok := v.terms[stem+stemMark]; ok {
			return t.English, true
		}
	}
	return "", false
}
