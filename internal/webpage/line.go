package webpage

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
)

const (
	// lookBackBytes is how much of the text before a superscript decides what it means.
	lookBackBytes = 32
	// deepestScript bounds scripts within scripts, each level of which copies the text of those below.
	deepestScript = 4
)

var (
	// unshownElements hold nothing that a reader takes for the page's text.
	unshownElements = strings.Fields("head template select button svg annotation annotation-xml mphantom")
	blockElements   = strings.Fields("address article aside blockquote body br caption center dd details div dl dt fieldset " +
		"figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section summary table tbody td tfoot th thead tr ul")
)

// line collects the text of a cell or a paragraph, as a person would type it: "x1", "H^E" and "1.2 × 10^-5".
type line struct {
	*page
	text []byte
	// pendingSign is a raised sign whose digits may follow in a superscript of their own.
	pendingSign string
	// beginsWithMark means that the line began with a footnote's mark, which is left out.
	beginsWithMark bool
	// depth counts the superscripts and subscripts that the line is within.
	depth int
	// inLink means that the text is that of a link, and inFormula that it is MathML, whose spaces only indent it.
	inLink, inFormula bool
}

// fromTeX rewrites the TeX that a script would have set as a formula.
var fromTeX = strings.NewReplacer(`\(`, "", `\)`, "", "$", "", "{", "", "}", "", `\mathrm`, "", `\text`, "", `\rm`, "", `\mathit`, "",
	`\left`, "", `\right`, "", `\gamma`, "γ", `\alpha`, "α", `\Delta`, "Δ", `\infty`, "∞", `\times`, "×", `\cdot`, "·", `\pm`, "±",
	`^\circ`, "°", `^{\circ}`, "°", `\%`, "%", `\,`, " ", `\;`, " ", `\ `, " ", `\exp`, "exp", `\ln`, "ln")

var formulaInTeX = regexp.MustCompile(`\\\(.*?\\\)|\$[^$]+\$`)

// lines returns the text, cut where the page breaks it, with single spaces and without empty lines.
func (l *line) lines() (lines []string) {
	for part := range strings.SplitSeq(string(l.text)+l.pendingSign, "\n") {
		if strings.ContainsAny(part, `\$`) {
			part = formulaInTeX.ReplaceAllStringFunc(part, fromTeX.Replace)
		}
		if part = strings.Join(strings.Fields(part), " "); part != "" {
			lines = append(lines, part)
		}
	}
	return lines
}

func (l *line) String() string { return strings.Join(l.lines(), " ") }

// write adds text. Line ends in the source are mere spaces, and invisible characters are dropped.
func (l *line) write(s string) {
	s = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Cf):
			return -1
		}
		return r
	}, s)
	if s != "" {
		l.text = append(append(l.text, l.pendingSign...), s...)
		l.pendingSign = ""
	}
}

// tail returns the end of the text so far.
func (l *line) tail() string { return string(l.text[max(0, len(l.text)-lookBackBytes):]) }

func (l *line) addChildren(n *html.Node) {
	for child := range n.ChildNodes() {
		l.add(child)
	}
}

// add writes what a reader sees of a node.
func (l *line) add(n *html.Node) {
	if n.Type == html.TextNode {
		if !l.inFormula || strings.TrimSpace(n.Data) != "" {
			l.write(n.Data)
		}
		return
	}
	name, style := nameOf(n), l.lookOf(n)
	switch {
	case slices.Contains(unshownElements, name), valueOf(n, "aria-hidden") == "true":
		// The latter is the picture of a formula, beside which stands its MathML.
	case style.hidden():
		if formula := firstWithin(n, "math"); formula != nil {
			l.addInline(formula)
		}
	case style.raised:
		l.raise(l.scriptOf(n), l.inLink || firstWithin(n, "a") != nil)
	case style.lowered:
		l.lower(l.scriptOf(n))
	case slices.Contains(blockElements, name):
		l.text = append(l.text, '\n')
		l.addChildren(n)
		l.text = append(l.text, '\n')
	default:
		l.addInline(n)
	}
}

// addInline writes an element that stands within a line.
func (l *line) addInline(n *html.Node) {
	switch name := nameOf(n); name {
	case "a":
		l.addLink(n)
	case "math":
		l.inFormula = true
		l.addChildren(n)
		l.inFormula = false
	case "mspace":
		l.write(" ")
	case "img":
		// Old pages have pictures of signs, and a number must not be read without its minus.
		alternative, found := attribute(n, "alt")
		if !found {
			alternative = "[picture]"
		}
		l.write(alternative)
	case "del", "s", "strike":
		if nameOf(n.NextSibling) != "ins" {
			l.write("[struck out: ")
			l.addChildren(n)
			l.write("]")
		}
	case "msub", "msup", "msubsup", "mfrac", "mfenced":
		l.addFormula(name, childrenNamed(n))
	default:
		l.addChildren(n)
	}
}

// addLink leaves out a link to a footnote, which a style sheet that was not saved may have raised.
func (l *line) addLink(n *html.Node) {
	before := l.tail()
	last, _ := utf8.DecodeLastRuneInString(before)
	isGlued := unicode.IsLetter(last) || last == ')'
	mayBeMark := isGlued || endsInDigit.MatchString(before)
	start := len(l.text)
	// A link that begins a cell may hold all of it, with its exponent.
	l.inLink = strings.TrimSpace(before) != ""
	l.addChildren(n)
	l.inLink = false
	if mayBeMark && strings.Contains(valueOf(n, "href"), "#") && footnoteMarks.Match(l.text[start:]) {
		l.text = l.text[:start]
	}
}

// addFormula writes an element of MathML whose parts do not simply follow each other.
func (l *line) addFormula(name string, parts []*html.Node) {
	if name == "mfenced" {
		l.write("(")
		defer l.write(")")
	}
	for i, part := range parts {
		switch {
		case i == 0:
			l.add(part)
		case name == "mfrac":
			l.write("/")
			l.add(part)
		case name == "mfenced":
			l.write(",")
			l.add(part)
		case name == "msup", i == 2:
			l.raise(l.scriptOf(part), false)
		default:
			l.lower(l.scriptOf(part))
		}
	}
}

// scriptOf returns the text within a superscript or a subscript.
func (l *line) scriptOf(n *html.Node) string {
	if l.depth == deepestScript {
		return "…"
	}
	inner := &line{page: l.page, depth: l.depth + 1, inFormula: l.inFormula}
	inner.addChildren(n)
	return inner.String()
}

const signs = `[-+−–‐‑]`

var (
	// footnoteMarks matches such as "a", "a,b", "4", "12–15", "[3]", "b)" and "†".
	footnoteMarks = regexp.MustCompile(`^\s*[\[(]?(?:[a-h]|\d{1,3}|[†‡§¶#]+)(?:\s*[,–-]\s*(?:[a-h]|\d{1,3}|[†‡§¶#*]+))*[\])]?\s*$`)
	loneSign      = regexp.MustCompile(`^` + signs + `$`)
	// exponent has a group for a power, which the letters of footnotes may follow.
	exponent = regexp.MustCompile(`^(` + signs + `? ?\d+)(?:[ ,]*[a-z*†‡])*$`)
	// endsInTen matches a 10 that is not the end of another number, nor an index as in "C10".
	endsInTen = regexp.MustCompile(`(?:^|[^\d.,\pL]|[xX])10 ?$`)
	// decimalsEndInTen matches such as "0.123 10", whose digits are grouped.
	decimalsEndInTen = regexp.MustCompile(`[.,]\d{3} 10 ?$`)
	// awaitsExponent matches such as "1.2E" and "10-".
	awaitsExponent = regexp.MustCompile(`(?:\d[eE]` + signs + `?|\b10 ?` + signs + `)$`)
	endsInDigit    = regexp.MustCompile(`\d ?$`)
	// endsInNumber matches a value, as against a symbol with an index such as "x1".
	endsInNumber = regexp.MustCompile(`(?:^|[^\pL\d_,])\d(?:[\d.,]*\d)?(?:\(\d+\))? ?$`)
	// ownSuperscript matches a symbol with a raised part of its own that looks like a mark: p^0, H^e, cm^3, R^2 or x1^(2).
	ownSuperscript = regexp.MustCompile(`(?:\b[pP]_?\w?\^0|\b(?:[HhVvGg]m?|[Cc]p)\^e|\b[cdm]?m\^[23]|\b[Rr]\^2|\b[xw]\d?\^\([12]\))$`)
)

// raise writes a superscript after a caret. A footnote's mark is left out, since it would spoil a number or a header.
func (l *line) raise(script string, isLink bool) {
	script, l.pendingSign = l.pendingSign+script, ""
	before := l.tail()
	power := exponent.FindStringSubmatch(script)
	isPower := power != nil && !isLink
	isMark := isLink || footnoteMarks.MatchString(script)
	followsNumber := endsInNumber.MatchString(before)
	switch {
	case script == "":
	case l.depth > 0 && before == "": // one element raises what another has raised already
		l.write(script)
	case loneSign.MatchString(script):
		l.pendingSign = script
	case isPower && awaitsExponent.MatchString(before):
		l.write(power[1])
	case isPower && endsInTen.MatchString(before) && !decimalsEndInTen.MatchString(before):
		l.write("^" + power[1])
	case script == "o" && !endsInPressure.MatchString(before), script == "∘", script == "°":
		l.write("°")
	case strings.Trim(script, "′″'*") == "":
		l.write(script)
		l.beginsWithMark = l.beginsWithMark || strings.TrimSpace(before) == ""
	case ownSuperscript.MatchString(before + "^" + script):
		l.write("^" + script)
	case isMark, followsNumber && len(script) == 1:
		l.beginsWithMark = l.beginsWithMark || strings.TrimSpace(before) == ""
		l.write(" ")
	default:
		l.write("^" + script)
	}
}

var endsInPressure = regexp.MustCompile(`\b[pP]\w?$`)

// lower writes a subscript. An index joins its symbol, as in "x1" and "Tb", and a word is set off, as in "y_calc".
func (l *line) lower(script string) {
	first, size := utf8.DecodeRuneInString(script)
	isWord := size < len(script) && unicode.IsLetter(first)
	// Old tables write 0.00012 with a lowered 3 for its zeros, which must not be read as 0.0312.
	countsZeros := strings.HasSuffix(l.tail(), ".0")
	isSetOff := isWord || countsZeros
	if isSetOff && script != "" && len(l.text) > 0 {
		l.write("_")
	}
	l.write(script)
}
