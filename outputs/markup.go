package outputs

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"unicode"

	"congener/internal/vle"

	"golang.org/x/text/unicode/norm"
)

// pageCharacters is about how many characters of small type fit across a landscape page.
const pageCharacters = 165

func textFile(name string, content func() string) File {
	return File{Name: name, Write: func(w io.Writer) error {
		_, err := io.WriteString(w, content())
		return err
	}}
}

func (v *view) cells(row int, escape func(string) string) []string {
	cells := make([]string, len(v.headings))
	for c := range cells {
		cells[c] = v.headings[c].name
		if row >= 0 {
			cells[c] = v.headings[c].show(v.at(row, c))
		}
		cells[c] = escape(cells[c])
	}
	return cells
}

var markdownSpecial = regexp.MustCompile("[\\\\`*_\\[\\]<>|&#~$!]")

func escapeMarkdown(s string) string { return markdownSpecial.ReplaceAllString(Printable(s), `\$0`) }

// doiLink writes a DOI as an address, with every character but letters, digits and "-._/" escaped.
func doiLink(id string) string {
	link := []byte("https://doi.org/")
	for _, c := range []byte(id) {
		if c < unicode.MaxASCII && (unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c)) || strings.IndexByte("-._/", c) >= 0) {
			link = append(link, c)
		} else {
			link = fmt.Appendf(link, "%%%02X", c)
		}
	}
	return string(link)
}

func markdownFiles(report *Report) []File {
	return []File{textFile("publication/tables.md", func() string {
		var b strings.Builder
		p := newPaper(report.Results)
		for i, v := range p.tables {
			fmt.Fprintf(&b, "## Table %d. %s\n\n%s\n\n| %s |\n|", i+1, escapeMarkdown(v.title), escapeMarkdown(v.note), strings.Join(v.cells(-1, escapeMarkdown), " | "))
			for _, h := range v.headings {
				if h.kind == textKind {
					b.WriteString("---|")
				} else {
					b.WriteString("--:|")
				}
			}
			for row := range v.rows {
				fmt.Fprintf(&b, "\n| %s |", strings.Join(v.cells(row, escapeMarkdown), " | "))
			}
			b.WriteString("\n\n")
		}
		b.WriteString("## References\n\n")
		for i, reference := range p.references {
			fmt.Fprintf(&b, "%d. %s", i+1, escapeMarkdown(reference))
			if vle.DOI(reference) != "" {
				fmt.Fprintf(&b, " <%s>", doiLink(vle.DOI(reference)))
			}
			b.WriteString("\n")
		}
		return b.String()
	})}
}

var latexCharacters = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '_': `\_`, '%': `\%`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'†': `\dag{}`, '−': `$-$`, '±': `$\pm$`, '×': `$\times$`, '·': `$\cdot$`, '°': `\textdegree{}`, '′': `$'$`, '–': `--`, '—': `---`, '‘': "`", '’': `'`, '“': "``", '”': `''`, 'µ': `$\mu$`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'μ': `$\mu$`, 'τ': `$\tau$`, 'Δ': `$\Delta$`, 'Λ': `$\Lambda$`,
	'ω': `$\omega$`, '∞': `$\infty$`, '√': `$\surd$`, '″': `$''$`,
	'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
}

var (
	latexAccents   = map[rune]string{'\u0300': "`", '\u0301': "'", '\u0302': "^", '\u0303': "~", '\u0304': "=", '\u0306': "u", '\u0307': ".", '\u0308': `"`, '\u030a': "r", '\u030b': "H", '\u030c': "v", '\u0327': "c", '\u0328': "k"}
	latexSubscript = regexp.MustCompile(`(\$\\(?:alpha|tau|Lambda)\$|\b(?:AT|[AGKacqrxy])(?:\$'\$)?)(ij|[123]{1,2})\b`)
	latexMinus     = regexp.MustCompile(`(^| )-(\d)`)
)

// escapeLaTeX makes any text inert and fit for pdflatex. A character that its fonts lack is given by its number.
func escapeLaTeX(s string) string {
	var b strings.Builder
	for _, r := range norm.NFC.String(Printable(s)) {
		parts := []rune(norm.NFKD.String(string(r)))
		switch {
		case latexCharacters[r] != "":
			b.WriteString(latexCharacters[r])
		case unicode.Is(unicode.Cf, r): // invisible, as a space of no width is
		case r < unicode.MaxASCII || r <= unicode.MaxLatin1 && unicode.IsLetter(r):
			b.WriteRune(r)
		case len(parts) == 2 && parts[0] < unicode.MaxASCII && unicode.IsLetter(parts[0]) && latexAccents[parts[1]] != "":
			fmt.Fprintf(&b, `\%s{%c}`, latexAccents[parts[1]], parts[0])
		case string(parts) != string(r) && !strings.ContainsFunc(string(parts), func(part rune) bool { return part >= unicode.MaxASCII }):
			b.WriteString(escapeLaTeX(string(parts)))
		default:
			fmt.Fprintf(&b, "{[}U+%04X{]}", r)
		}
	}
	return b.String()
}

// typeset is escapeLaTeX for the program's own words, whose symbols get their subscripts.
func typeset(s string) string {
	return latexMinus.ReplaceAllString(latexSubscript.ReplaceAllString(escapeLaTeX(s), `$1\textsubscript{$2}`), `$1$$-$$$2`)
}

func latexFiles(report *Report) []File {
	return []File{textFile("publication/tables.tex", func() string {
		var b strings.Builder
		p := newPaper(report.Results)
		b.WriteString("\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\\usepackage[utf8]{inputenc}\n\\usepackage{lmodern,array,booktabs,longtable}\n" +
			"\\usepackage[a4paper,landscape,margin=15mm]{geometry}\n\\setlength{\\LTcapwidth}{\\textwidth}\n\\setlength{\\tabcolsep}{4pt}\n\\begin{document}\n")
		for _, v := range p.tables {
			writeLongTable(&b, v)
		}
		b.WriteString("\n\\section*{References}\n\\raggedright\n")
		for i, reference := range p.references {
			fmt.Fprintf(&b, "\\noindent{[}%d{]} %s", i+1, escapeLaTeX(reference))
			if vle.DOI(reference) != "" {
				fmt.Fprintf(&b, ". \\texttt{%s}", escapeLaTeX("doi:"+vle.DOI(reference)))
			}
			b.WriteString("\\par\n")
		}
		return b.String() + "\\end{document}\n"
	})}
}

// typeSize is a size of type, with its em in points.
type typeSize struct {
	command string
	emPt    float64
}

// latexColumns lets long texts and headers wrap, and chooses the largest type in which the table fits the page.
// If even the smallest is too large, the columns shrink alike, and more cells wrap.
func (v *view) latexColumns() (specification, size string) {
	const pagePt, paddingPt = 759.0, 8.0
	widthsEm, totalEm := make([]float64, len(v.headings)), 0.0
	for c := range v.headings {
		widthsEm[c] = 0.53*float64(v.columnCharacters(c)) + 0.4
		totalEm += widthsEm[c]
	}
	var shrink float64
	for _, s := range []typeSize{{`\small`, 9.25}, {`\scriptsize`, 7.98}, {`\tiny`, 6.81}} {
		size, shrink = s.command, min(1, (pagePt-paddingPt*float64(len(widthsEm)))/(totalEm*s.emPt))
		if shrink == 1 {
			break
		}
	}
	for c, h := range v.headings {
		align := "raggedleft"
		if h.kind == textKind {
			align = "raggedright"
		}
		specification += fmt.Sprintf(`>{\%s\arraybackslash}p{%.1fem}`, align, math.Floor(10*shrink*widthsEm[c])/10)
	}
	return specification, size
}

// columnCharacters is the width that a column needs, if long texts wrap, and its header wraps between words.
func (v *view) columnCharacters(c int) int {
	const longestText = 24
	h, body, header := v.headings[c], 0, 0
	for row := range v.rows {
		body = max(body, len([]rune(h.show(v.at(row, c)))))
	}
	for word := range strings.FieldsSeq(h.name) {
		header = max(header, len([]rune(word)))
	}
	if h.kind == textKind {
		body = min(body, max(longestText, pageCharacters/len(v.headings)*3/2))
	}
	return max(body, header)
}

func writeLongTable(b *strings.Builder, v *view) {
	columns, size := v.latexColumns()
	header := "\\toprule\n" + strings.Join(v.cells(-1, typeset), " & ") + " \\\\\n\\midrule\n"
	fmt.Fprintf(b, "\n{%s\n\\begin{longtable}{%s}\n\\caption{%s. %s} \\\\\n%s\\endfirsthead\n%s\\endhead\n\\bottomrule\n\\endfoot\n", size, columns, typeset(v.title), typeset(v.note), header, header)
	for row := range v.rows {
		cells := v.cells(row, escapeLaTeX)
		for c, h := range v.headings {
			if h.kind != textKind || h.name == "Coefficients" {
				cells[c] = latexMinus.ReplaceAllString(cells[c], `$1$$-$$$2`)
			}
		}
		b.WriteString(strings.Join(cells, " & ") + " \\\\\n")
	}
	b.WriteString("\\end{longtable}}\n")
}
