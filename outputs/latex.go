package outputs

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"congener/internal/vle"
)

const latexPreamble = `\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{lmodern,array,booktabs,longtable}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\setlength{\LTcapwidth}{\textwidth}
\setlength{\tabcolsep}{4pt}
\begin{document}
`

const (
	// These two follow from the preamble: A4 in landscape less its margins, and \tabcolsep on both sides of a column.
	latexTextWidthPt = 759.0
	latexPaddingPt   = 8.0

	// A column's width is estimated from its count of characters, with a little to spare.
	characterEm = 0.53
	spareEm     = 0.4

	// pageCharacters is about how many characters of small type fit across the page.
	pageCharacters = 165
	// unwrappedCharacters is the length of a text that never has to wrap, however many columns there are.
	unwrappedCharacters = 24
)

// typeSizes lists the sizes of type for a table, from the largest, each with the width of its em.
var typeSizes = []struct {
	command string
	emPt    float64
}{
	{`\small`, 9.25},
	{`\scriptsize`, 7.98},
	{`\tiny`, 6.81},
}

func latexFiles(report *Report) []File {
	return []File{textFile("publication/tables.tex", func() string { return newPaper(report.Results).latex() })}
}

func (p *paper) latex() string {
	var b strings.Builder
	b.WriteString(latexPreamble)
	for _, v := range p.tables {
		writeLongTable(&b, v)
	}
	b.WriteString("\n\\section*{References}\n\\raggedright\n")
	for i, reference := range p.references {
		fmt.Fprintf(&b, "\\noindent{[}%d{]} %s", i+1, escapeLaTeX(reference))
		if doi := vle.DOI(reference); doi != "" {
			fmt.Fprintf(&b, ". \\texttt{%s}", escapeLaTeX("doi:"+doi))
		}
		b.WriteString("\\par\n")
	}
	b.WriteString("\\end{document}\n")
	return b.String()
}

func writeLongTable(b *strings.Builder, v *view) {
	columns, size := v.latexLayout()
	fmt.Fprintf(b, "\n{%s\n\\begin{longtable}{%s}\n", size, columns)
	fmt.Fprintf(b, "\\caption{%s. %s} \\\\\n", typeset(v.title), typeset(v.note))

	// A long table states its header twice: for its first page, and for all later ones.
	header := "\\toprule\n" + latexRow(v.headerTexts(typeset)) + "\\midrule\n"
	b.WriteString(header + "\\endfirsthead\n")
	b.WriteString(header + "\\endhead\n")
	b.WriteString("\\bottomrule\n\\endfoot\n")

	for row := range v.rows {
		// Cells may hold users' text, so they are only escaped, and only those of numbers get minus signs.
		texts := v.rowTexts(row, escapeLaTeX)
		for c, h := range v.headings {
			if h.dataType != textType || h.listsNumbers {
				texts[c] = withMinusSigns(texts[c])
			}
		}
		b.WriteString(latexRow(texts))
	}
	b.WriteString("\\end{longtable}}\n")
}

func latexRow(texts []string) string { return strings.Join(texts, " & ") + " \\\\\n" }

// latexLayout returns the specification of the view's columns, and the command for its size of type.
func (v *view) latexLayout() (columns, size string) {
	widthsEm := make([]float64, len(v.headings))
	totalEm := 0.0
	for c := range v.headings {
		widthsEm[c] = characterEm*float64(v.columnCharacters(c)) + spareEm
		totalEm += widthsEm[c]
	}

	// Take the largest type in which the table fits. If even the smallest is too large, all columns shrink alike, and more cells wrap.
	availablePt := latexTextWidthPt - latexPaddingPt*float64(len(widthsEm))
	var shrink float64
	for _, s := range typeSizes {
		size = s.command
		shrink = min(1, availablePt/(totalEm*s.emPt))
		if shrink == 1 {
			break
		}
	}

	for c, h := range v.headings {
		align := "raggedleft"
		if h.dataType == textType {
			align = "raggedright"
		}
		// Rounding down keeps the sum within the page.
		widthEm := math.Floor(10*shrink*widthsEm[c]) / 10
		columns += fmt.Sprintf(`>{\%s\arraybackslash}p{%.1fem}`, align, widthEm)
	}
	return columns, size
}

// columnCharacters is the width that a column needs, if long texts wrap, and its header wraps between words.
func (v *view) columnCharacters(c int) int {
	width := 0
	for row := range v.rows {
		width = max(width, utf8.RuneCountInString(v.shown(row, c)))
	}
	// A text may take one and a half times an equal share of the page. A number never wraps.
	if v.headings[c].dataType == textType {
		equalShare := pageCharacters / len(v.headings)
		width = min(width, max(unwrappedCharacters, equalShare*3/2))
	}
	for word := range strings.FieldsSeq(v.headings[c].name) {
		width = max(width, utf8.RuneCountInString(word))
	}
	return width
}
