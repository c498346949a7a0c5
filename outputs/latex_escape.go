package outputs

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"congener/internal/lists"
)

var latexCharacters = map[rune]string{
	// These would be taken for markup. So would a bracket or a star at the start of a row.
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '_': `\_`, '%': `\%`,
	'~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '[': `{[}`, ']': `{]}`, '*': `{*}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,

	// Signs and punctuation.
	'†': `\dag{}`, '−': `$-$`, '±': `$\pm$`, '×': `$\times$`, '·': `$\cdot$`, '°': `\textdegree{}`, '∞': `$\infty$`, '√': `$\surd$`,
	'′': `$'$`, '″': `$''$`, '–': `--`, '—': `---`, '‘': "`", '’': `'`, '“': "``", '”': `''`,

	// Greek letters, and the micro sign.
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'μ': `$\mu$`, 'τ': `$\tau$`,
	'ω': `$\omega$`, 'Δ': `$\Delta$`, 'Λ': `$\Lambda$`, 'µ': `$\mu$`,

	// Letters of authors' names that Unicode does not divide into a letter and an accent.
	'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
}

// latexAccents has the command for each combining accent.
var latexAccents = map[rune]string{
	'\u0300': "`", // grave
	'\u0301': "'", // acute
	'\u0302': "^", // circumflex
	'\u0303': "~", // tilde
	'\u0304': "=", // macron
	'\u0306': "u", // breve
	'\u0307': ".", // dot
	'\u0308': `"`, // diaeresis
	'\u030a': "r", // ring
	'\u030b': "H", // double acute
	'\u030c': "v", // caron
	'\u0327': "c", // cedilla
	'\u0328': "k", // ogonek
}

var (
	// symbolWithIndex matches, in escaped text, a symbol such as A, AT, α or q′, and then its index: ij, or up to two of 1, 2 and 3.
	symbolWithIndex = regexp.MustCompile(`(\$\\(?:alpha|tau|Lambda)\$|\b(?:AT|[AGKacqrxy])(?:\$'\$)?)(ij|[123]{1,2})\b`)
	// negativeNumber matches a hyphen that begins a number.
	negativeNumber = regexp.MustCompile(`(^| )-(\d)`)
)

// escapeLaTeX makes any text inert and fit for pdflatex.
func escapeLaTeX(s string) string {
	var b strings.Builder
	for _, r := range norm.NFC.String(Printable(s)) {
		b.WriteString(escapeLaTeXRune(r))
	}
	return b.String()
}

func escapeLaTeXRune(r rune) string {
	if command, listed := latexCharacters[r]; listed {
		return command
	}
	if unicode.Is(unicode.Cf, r) {
		return "" // it is invisible, as a space of no width is
	}
	isLatin1Letter := r <= unicode.MaxLatin1 && unicode.IsLetter(r)
	if isASCII(r) || isLatin1Letter {
		return string(r)
	}

	// Any other character may decompose into some that pdflatex has: č into c and an accent, or ₂ into 2.
	parts := []rune(norm.NFKD.String(string(r)))
	if len(parts) == 2 {
		letter, accent := parts[0], latexAccents[parts[1]]
		if isASCII(letter) && unicode.IsLetter(letter) && accent != "" {
			return fmt.Sprintf(`\%s{%c}`, accent, letter)
		}
	}
	if lists.All(parts, isASCII) {
		return escapeLaTeX(string(parts))
	}

	// A character that the fonts lack is given by its number, so that it is not lost in silence.
	return fmt.Sprintf("{[}U+%04X{]}", r)
}

func isASCII(r rune) bool { return r < unicode.MaxASCII }

// typeset is escapeLaTeX for the program's own words, whose symbols get their subscripts and whose numbers their minus signs.
func typeset(s string) string {
	return withMinusSigns(symbolWithIndex.ReplaceAllString(escapeLaTeX(s), `$1\textsubscript{$2}`))
}

// withMinusSigns turns "-5" into "$-$5". In the replacement, $$ stands for one dollar sign.
func withMinusSigns(escaped string) string {
	return negativeNumber.ReplaceAllString(escaped, `$1$$-$$$2`)
}
