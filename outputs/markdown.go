package outputs

import (
	"fmt"
	"regexp"
	"strings"

	"congener/internal/vle"
)

func markdownFiles(report *Report) []File {
	return []File{textFile("publication/tables.md", func() string { return newPaper(report.Results).markdown() })}
}

func (p *paper) markdown() string {
	var b strings.Builder
	for i, v := range p.tables {
		fmt.Fprintf(&b, "## Table %d. %s\n\n%s\n\n", i+1, escapeMarkdown(v.title), escapeMarkdown(v.note))
		writeMarkdownTable(&b, v)
		b.WriteString("\n")
	}
	b.WriteString("## References\n\n")
	for i, reference := range p.references {
		fmt.Fprintf(&b, "%d. %s", i+1, escapeMarkdown(reference))
		if doi := vle.DOI(reference); doi != "" {
			fmt.Fprintf(&b, " <%s>", doiLink(doi))
		}
		b.WriteString("\n")
	}
	return b.String()
}

func writeMarkdownTable(b *strings.Builder, v *view) {
	writeRow := func(texts []string) { fmt.Fprintf(b, "| %s |\n", strings.Join(texts, " | ")) }
	writeRow(v.headerTexts(escapeMarkdown))

	// The line under the header aligns numbers to the right.
	for _, h := range v.headings {
		if h.dataType == textType {
			b.WriteString("|---")
		} else {
			b.WriteString("|--:")
		}
	}
	b.WriteString("|\n")
	for row := range v.rows {
		writeRow(v.rowTexts(row, escapeMarkdown))
	}
}

var markdownSpecial = regexp.MustCompile("[\\\\`*_\\[\\]<>|&#~$!]")

// escapeMarkdown keeps a text on one line, and puts a backslash before each character that could start markup.
func escapeMarkdown(s string) string { return markdownSpecial.ReplaceAllString(Printable(s), `\$0`) }

// safeInLink has the characters of a DOI that need no escape in an address.
const safeInLink = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._/"

// doiLink returns a DOI as an address. Old DOIs hold brackets and the like, which would end a Markdown link.
func doiLink(doi string) string {
	link := []byte("https://doi.org/")
	for _, c := range []byte(doi) {
		if strings.IndexByte(safeInLink, c) >= 0 {
			link = append(link, c)
		} else {
			link = fmt.Appendf(link, "%%%02X", c)
		}
	}
	return string(link)
}
