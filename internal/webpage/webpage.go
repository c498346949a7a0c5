// Package webpage yields the tables of an HTML or XHTML page as sheets of cells, each with its caption above it and
// its footnotes below.
//
// Start at [Open]. parse.go builds the page's tree, and style.go says what is hidden or raised. outline.go reduces the
// tree to a list of paragraphs and tables, and caption.go gives each table its paragraphs. table.go lays out the cells,
// and line.go writes the text of one.
package webpage

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"congener/internal/grid"
)

// page is a document that is being read.
type page struct {
	limits grid.Limits
	// cellsLeft is what remains of the limit on cells.
	cellsLeft int
	// rules holds the look that the page's style sheets give to each simple selector, such as ".note".
	rules map[string]look
	// holdsGrid has the elements with a table of several rows and columns somewhere under them.
	holdsGrid map[*html.Node]bool
}

// Open finds the tables of a page, which must be in UTF-8.
func Open(data []byte, limits grid.Limits) (*grid.Book, error) {
	p := &page{limits: limits, cellsLeft: limits.Cells, rules: map[string]look{}, holdsGrid: map[*html.Node]bool{}}
	root, err := p.parse(data)
	if err != nil {
		return nil, err
	}
	book := &grid.Book{Document: true}
	names := grid.TableNames{}
	for _, t := range withCaptions(p.outline(root)) {
		name := names.Next(t.above)
		book.Tabs = append(book.Tabs, grid.Tab{Name: name, Hidden: t.hidden, Read: func() (*grid.Sheet, error) { return p.layOut(t) }})
	}
	return book, nil
}

// spend counts cells against the limit, before they are made.
func (p *page) spend(cells int) error {
	if p.cellsLeft -= cells; p.cellsLeft < 0 {
		return fmt.Errorf("%w of %d cells", grid.ErrLimit, p.limits.Cells)
	}
	return nil
}

// Begins reports whether markup begins as a page does, or as a piece of one, and not as other XML.
func Begins(markup string) bool {
	tokens := html.NewTokenizer(strings.NewReader(markup))
	for {
		switch tokens.Next() {
		case html.ErrorToken:
			return false
		case html.DoctypeToken:
			if strings.HasPrefix(strings.ToLower(string(tokens.Text())), "html") {
				return true
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			name, _ := tokens.TagName()
			return firstElements[atom.Lookup([]byte(withoutPrefix(string(name))))]
		}
	}
}

var firstElements = setOf(atom.Html, atom.Head, atom.Body, atom.Meta, atom.Title, atom.Style, atom.Link, atom.Script,
	atom.Table, atom.Div, atom.P, atom.Span, atom.Section, atom.Article, atom.Main, atom.Figure, atom.Center, atom.Pre,
	atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.B, atom.Strong, atom.Font, atom.Br, atom.A)

func setOf(elements ...atom.Atom) map[atom.Atom]bool {
	set := map[atom.Atom]bool{}
	for _, element := range elements {
		set[element] = true
	}
	return set
}

var (
	comment         = regexp.MustCompile(`(?s)<!--.*?-->`)
	declaredCharset = regexp.MustCompile(`(?i)<meta\s[^>]*?charset\s*=\s*["']?\s*([\w-]+)`)
)

// Charset returns the encoding that the top of a page declares in a meta element, or "".
func Charset(top []byte) string {
	if m := declaredCharset.FindSubmatch(comment.ReplaceAll(top, nil)); m != nil {
		return string(m[1])
	}
	return ""
}
