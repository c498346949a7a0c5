package webpage

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"

	"congener/internal/grid"
)

const (
	// lookBackBytes is how much of the text before a link or a subscript decides what it means.
	lookBackBytes = 32
	// deepestScript bounds scripts within scripts, each level of which copies the text of those below.
	deepestScript = 4
	// raisedEdge stands on both sides of a superscript until the line is whole. It is a control character, which write drops.
	raisedEdge = "\x01"
)

var (
	// unshownElements hold nothing that a reader takes for the page's text.
	unshownElements = strings.Fields("head template select button svg annotation annotation-xml mphantom")
	blockElements   = strings.Fields("address article aside blockquote body br caption center dd details div dl dt fieldset " +
		"figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section summary table tbody td tfoot th thead tr ul")
)

// line collects the text of a cell or a paragraph, as a person would type it: "x1", "H^E" and "1.2 × 10⁻⁵".
type line struct {
	*page
	text []byte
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
	for part := range strings.SplitSeq(string(l.text), "\n") {
		if strings.ContainsAny(part, `\$`) {
			part = formulaInTeX.ReplaceAllStringFunc(part, fromTeX.Replace)
		}
		if part = strings.Join(strings.Fields(spellRaised(part)), " "); part != "" {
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
	l.text = append(l.text, s...)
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
	if mayBeMark && strings.Contains(valueOf(n, "href"), "#") && grid.LooksLikeMark(strings.TrimSpace(string(l.text[start:]))) {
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

var (
	endsInDigit = regexp.MustCompile(`\d ?$`)
	// endsInExponent matches a text that ends in a raised number with its sign.
	endsInExponent = regexp.MustCompile(`[-+−–‐‑]` + raisedEdge + `*\d+` + raisedEdge + `$`)
)

// raise writes a superscript. What it means is decided once the line is whole, unless the markup says that it is a mark.
func (l *line) raise(script string, isLink bool) {
	before := l.tail()
	isFirst := strings.TrimSpace(before) == ""
	switch {
	case script == "":
	case l.depth > 0 && isFirst: // one element raises what another has raised already
		l.write(script)
	case isLink && !isFirst, endsInExponent.MatchString(before) && grid.LooksLikeMark(script):
		l.write(" ")
	default:
		l.text = append(l.text, raisedEdge+script+raisedEdge...)
	}
}

// beginsRaised reports whether the line begins with a superscript, as a footnote does.
func (l *line) beginsRaised() bool {
	return strings.HasPrefix(strings.TrimSpace(string(l.text)), raisedEdge)
}

// spellRaised writes the superscripts of a text as those of any other container are written.
func spellRaised(marked string) string {
	if !strings.Contains(marked, raisedEdge) {
		return marked
	}
	var text grid.Text
	for i, run := range strings.Split(marked, raisedEdge) {
		text.Add(run, grid.Font{Raised: i%2 == 1})
	}
	return text.Take()
}

func (l *line) lower(script string) { l.write(grid.SpellLowered(l.tail(), script)) }
