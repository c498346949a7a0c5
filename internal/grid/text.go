package grid

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestText is the length in bytes at which a text is cut. It is Excel's own limit on the characters of a cell.
const longestText = 32767

// Font is how a run of text is set, as far as that changes its meaning.
type Font struct {
	Raised, Lowered bool
	// Symbol means the font of that name, which shows the letter g as γ.
	Symbol bool
}

// IsSymbolFont reports whether a font's name is that of the font Symbol.
func IsSymbolFont(name string) bool {
	name = strings.Trim(name, `'" `)
	return strings.EqualFold(name, "Symbol") || strings.EqualFold(name, "SymbolMT")
}

// Text gathers the runs of a cell or paragraph, and writes them as one would without fonts. Its zero value is empty.
type Text struct {
	// SetsOffWords means that a lowered word follows an underscore. Workbooks do without, since rules name their headers as "Psat".
	SetsOffWords bool

	content []byte
	// raised holds the stretches of content that are superscripts.
	raised []stretch
	// endsLowered means that the last run was a subscript, which the next may go on with.
	endsLowered bool
}

type stretch struct{ start, end int }

// Add appends a run.
func (t *Text) Add(run string, font Font) {
	if font.Symbol {
		run = strings.Map(fromSymbolFont, run)
	}
	if run == "" {
		return
	}
	start := len(t.content)
	maySetOff := t.SetsOffWords || unicode.IsDigit(rune(run[0]))
	if font.Lowered && !t.endsLowered && maySetOff {
		run = SpellLowered(string(t.content[max(0, start-len(zerosFollow)):]), run)
	}
	t.endsLowered = font.Lowered
	t.content = append(t.content, run[:min(len(run), longestText-start)]...)
	if !font.Raised || len(t.content) == start {
		return
	}
	// Editors cut a text into runs anywhere, as between the sign and the digits of an exponent.
	if last := len(t.raised) - 1; last >= 0 && t.raised[last].end == start {
		t.raised[last].end = len(t.content)
	} else {
		t.raised = append(t.raised, stretch{start: start, end: len(t.content)})
	}
}

// zerosFollow is what stands before a count of zeros: old tables write 0.00012 as 0.0, a lowered 3, and 12.
const zerosFollow = ".0"

// SpellLowered returns what stands for a subscript after a text. An index joins its symbol, as in "x1" and "Tb".
// A word is set off, as in "y_calc", and so is a count of zeros, which must not pass for a digit.
func SpellLowered(before, run string) string {
	first, size := utf8.DecodeRuneInString(run)
	isWord := size < len(run) && unicode.IsLetter(first)
	isSetOff := isWord || strings.HasSuffix(before, zerosFollow)
	if isSetOff && run != "" && before != "" {
		return "_" + run
	}
	return run
}

// LooksLikeMark reports whether a text has the form of footnotes' marks, such as "4", "a,b" or "[12]".
func LooksLikeMark(text string) bool { return footnoteMarks.MatchString(text) }

// BeginsRaised reports whether the text begins with a superscript, as a footnote does.
func (t *Text) BeginsRaised() bool {
	return len(t.raised) > 0 && strings.TrimSpace(string(t.content[:t.raised[0].start])) == ""
}

// Take returns the text so far, and starts anew. The marks of footnotes are left out, and exponents stay raised.
func (t *Text) Take() string {
	content, raised := string(t.content), t.raised
	t.content, t.raised, t.endsLowered = t.content[:0], t.raised[:0], false
	if len(raised) == 0 {
		return content
	}
	// What is raised as a whole is raised above nothing.
	if strings.TrimSpace(content[:raised[0].start]+content[raised[0].end:]) == "" {
		return content
	}
	// Alone, 10 with a raised 2 is as likely a footnote as a power. This text is no number, and so the cell gets an error.
	if strings.TrimSpace(content) == "102" && strings.TrimSpace(content[raised[0].start:]) == "2" {
		return "10², or 10 with a footnote"
	}
	const context = 24 // more than any pattern below needs, which keeps the work on a long text linear
	var out strings.Builder
	done := 0
	for _, r := range raised {
		out.WriteString(content[done:r.start])
		before, run := out.String(), content[r.start:r.end]
		before, after := before[max(0, len(before)-context):], content[r.end:min(len(content), r.end+context)]
		out.WriteString(spellRaised(before, strings.TrimSpace(run), after))
		// A raised blank still parts two words, and digits on both sides must not become one number.
		partsDigits := endsInDigit.MatchString(before) && beginsWithDigit.MatchString(after) && run != "."
		if partsDigits || strings.HasSuffix(run, " ") {
			out.WriteByte(' ')
		}
		done = r.end
	}
	return out.String() + content[done:]
}

const markSyntax = `(?:[1-9]\d{0,2}|[a-z]|[*†‡§¶#]+)`

var (
	// footnoteMarks matches such as "4", "a,b", "1-3", "c)" and "[12]".
	footnoteMarks = regexp.MustCompile(`^[(\[]?` + markSyntax + `(?:(?:[,;–-] ?| )` + markSyntax + `)*[)\]]?$`)
	// firstLetters matches the marks that are footnotes even on a symbol. From e on they may mean excess, gas or saturated.
	firstLetters = regexp.MustCompile(`^\(?[a-d](?:, ?[a-z])*\)?$`)
	exponent     = regexp.MustCompile(`^\(?[-+−–‒‑‐]? ?\d+\)?$`)
	// markedExponent matches an exponent with a footnote's mark after it. Its group is the exponent.
	markedExponent = regexp.MustCompile(`^([-+−–‒‑‐]?\d+)[, ]*[a-z*†‡]$`)
	// endsInBase matches a text that ends in the number 10, and not in a longer one such as 0.10 or 110.
	endsInBase = regexp.MustCompile(`(?:^|[^\d.,]|\D[.,]|[.,]\d+\.)10[\s\x{a0}]?$`)
	// endsInE matches such as "1.5E" and "1.5E-", which some follow with a raised exponent.
	endsInE = regexp.MustCompile(`\d ?[eE][-+−–]?$`)
	// endsInNumber matches a text that ends in a number, and not in a symbol with an index such as x1.
	endsInNumber = regexp.MustCompile(`(?:^|[^\pL\d_])\d+\.?[)%]?[\s\x{a0}]*$`)
	// endsInWord matches a text that ends in a word, a bracket or a unit of T, none of which takes an index or a power.
	endsInWord = regexp.MustCompile(`(?:\pL{3}|[)\]%]|[/ °][KCF]|Pa)\s*$`)
	// isStateSymbol matches a text that is only the symbol of pressure or temperature.
	isStateSymbol = regexp.MustCompile(`^\s*[PpTt]\s*$`)
	// beginsWithValue matches a text that begins with a number or a word, and not with the symbol of an isotope.
	beginsWithValue = regexp.MustCompile(`^(?:[\s\d.−-]|\pL{3})`)
	beginsWithScale = regexp.MustCompile(`^ ?[CF]\b`)
	beginsWithDigit = regexp.MustCompile(`^\d`)
	endsInDigit     = regexp.MustCompile(`\d$`)

	toSuperscripts = strings.NewReplacer(
		"0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹",
		"+", "⁺", "-", "⁻", "−", "⁻", "–", "⁻", "‒", "⁻", "‑", "⁻", "‐", "⁻", " ", "", "(", "", ")", "")
)

// spellRaised returns what stands for a superscript between two texts.
func spellRaised(before, run, after string) string {
	if m := markedExponent.FindStringSubmatch(run); m != nil && endsInBase.MatchString(before) {
		run = m[1]
	}
	isExponent := exponent.MatchString(run)
	isCircle := run == "o" || run == "O" || run == "∘" || run == "0"
	switch {
	case isCircle && beginsWithScale.MatchString(after):
		return "°"
	case run == ".":
		return "·"
	case isExponent && endsInE.MatchString(before):
		return run
	case isExponent && endsInBase.MatchString(before):
		return toSuperscripts.Replace(run)
	case isFootnoteMark(before, run, after):
		return ""
	case isExponent && !strings.HasPrefix(run, "("):
		return toSuperscripts.Replace(run)
	}
	// A letter says which quantity is meant, as in H^E and P^sat. Signs such as ∞, * and ' need no caret.
	if first, _ := utf8.DecodeRuneInString(run); isLetterOrDigit(first) {
		return "^" + run
	}
	return run
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// isFootnoteMark reports whether a superscript only points to a note. After a symbol it may mean more, as in P^s or m³.
func isFootnoteMark(before, run, after string) bool {
	if !footnoteMarks.MatchString(run) {
		return false
	}
	isNumeral := beginsWithDigit.MatchString(run)
	switch {
	case strings.TrimSpace(before) == "":
		return !isNumeral || beginsWithValue.MatchString(after)
	case endsInNumber.MatchString(before), endsInWord.MatchString(before):
		return true
	case isNumeral && isStateSymbol.MatchString(before): // P¹ must not pass for the partial pressure P1
		return true
	case run == "c": // on a symbol it may mean calculated, or critical
		return false
	}
	// A symbol that has its index takes no second one.
	secondIndex := isNumeral && endsInDigit.MatchString(before)
	return secondIndex || firstLetters.MatchString(run)
}

// The letters of the font Symbol, in the places of A to Z and of a to z.
var (
	symbolCapitals = []rune("ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ")
	symbolLetters  = []rune("αβχδεφγηιϕκλμνοπθρστυϖωξψζ")
)

// symbolSigns holds the signs of that font which tables use, and which differ from Latin-1.
var symbolSigns = map[rune]rune{
	0x40: '≅', 0xa2: '′', 0xa3: '≤', 0xa4: '/', 0xa5: '∞', 0xae: '→', 0xb2: '″', 0xb3: '≥', 0xb4: '×', 0xb6: '∂', 0xb7: '•',
	0xb8: '÷', 0xb9: '≠', 0xbb: '≈', 0xbc: '…', 0xbe: '—', 0xd6: '√', 0xd7: '⋅', 0xe5: '∑',
}

// fromSymbolFont returns the character that the font Symbol shows for a code.
func fromSymbolFont(code rune) rune {
	// Word keeps such codes in an area for private use.
	const privateArea = 0xf000
	if code&^0xff == privateArea {
		code -= privateArea
	}
	switch {
	case code >= 'A' && code <= 'Z':
		return symbolCapitals[code-'A']
	case code >= 'a' && code <= 'z':
		return symbolLetters[code-'a']
	}
	return cmp.Or(symbolSigns[code], code)
}
