package sources

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏᵅᵝᴹᴱ"

// plainText writes superscripts after a caret, and folds look-alike characters and runs of blanks.
func plainText(s string) string {
	// The normal form NFKC lowers superscripts, which would make 104 of 10⁴, so these are marked first.
	s = norm.NFKC.String(markSuperscripts(s))
	s = strings.Map(foldLookAlike, s)
	return strings.Join(strings.Fields(s), " ")
}

// markSuperscripts puts a caret before each run of superscripts, and a space between such a run and a digit.
// It also mends the look-alikes of the degree sign, which the normal form would turn into something else.
func markSuperscripts(s string) string {
	var b strings.Builder
	wasRaised := false
	for _, r := range s {
		raised := r > unicode.MaxASCII && strings.ContainsRune(superscripts, r)
		switch {
		case raised && !wasRaised:
			b.WriteByte('^')
		case !raised && wasRaised && unicode.IsDigit(r):
			b.WriteByte(' ')
		}
		wasRaised = raised
		if r == 'º' || r == '˚' {
			r = '°'
		}
		b.WriteRune(r)
	}
	return b.String()
}

// foldLookAlike is a mapping for strings.Map that gives signs their usual form, and drops invisible characters.
func foldLookAlike(r rune) rune {
	switch {
	case r == '−' || unicode.Is(unicode.Pd, r):
		return '-'
	case r == '∆': // the sign of an increment, which TeX sets for a capital delta
		return 'Δ'
	case r == '∕' || r == '⁄':
		return '/'
	case r == '’':
		return '\''
	case unicode.In(r, unicode.Cf, unicode.Cc) && !unicode.IsSpace(r):
		return -1
	}
	return r
}

// english returns a line of prose in plain characters and English words, or "" for one that is too long to search.
func (r *reader) english(line string) string {
	if len(line) > longestParagraph {
		return ""
	}
	return r.catalog.Translate(plainText(line))
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func isASCIILetter(b byte) bool {
	lower := b | 0x20 // the one bit in which the cases differ
	return lower >= 'a' && lower <= 'z'
}
