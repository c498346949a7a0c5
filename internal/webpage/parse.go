package webpage

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"congener/internal/grid"
)

const (
	// cellsPerNode is about how many cells take the memory of one node of the tree.
	cellsPerNode = 2
	// deepestElement is the parser's own limit. Journals nest their pages too deeply for the limit on XML.
	deepestElement = 512
	// plainPrefix makes an element one that the parser does not know.
	plainPrefix = "plain-"
)

var errCutOff = errors.New("it ends within a table, whose last number may be cut short; save it again, or add </table>")

var (
	// voidElements have no content and no end tag.
	voidElements = strings.Fields("area base br col embed hr img input link meta source track wbr")
	// formattingElements are those that the parser opens anew in every later paragraph if they are left open,
	// which lets a small page fill the memory.
	formattingElements = strings.Fields("a b big code em font i nobr s small strike strong tt u")
	// textOnlyElements hold code or text that is no part of what the page shows.
	textOnlyElements = strings.Fields("script style title textarea iframe noembed noframes xmp")
	usedAttributes   = strings.Fields("alt aria-hidden class colspan hidden href id rowspan style")
)

// parse returns the tree of the page. It is built from a simplified copy, whose size is known to be within the limits.
func (p *page) parse(data []byte) (*html.Node, error) {
	simple, err := p.simplify(data)
	if err != nil {
		return nil, err
	}
	// No script is run, so the page is read as a browser without scripts shows it.
	root, err := html.ParseWithOptions(simple, html.ParseOptionEnableScripting(false))
	if err != nil { // the parser mends every other fault
		return nil, fmt.Errorf("%w of %d levels of elements", grid.ErrLimit, deepestElement)
	}
	return root, nil
}

// simplify writes the page again as HTML without scripts and comments, and takes in its style sheets.
func (p *page) simplify(data []byte) (*bytes.Buffer, error) {
	tokens := html.NewTokenizer(bytes.NewReader(data))
	tokens.AllowCDATA(true)
	var out bytes.Buffer
	openTables := 0
	textOnly := "" // the element of that kind which the tokens are in
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		isEnd := token.Type == html.EndTagToken
		switch {
		case token.Type == html.CommentToken, token.Type == html.DoctypeToken:
			continue
		case textOnly == "style" && token.Type == html.TextToken:
			p.addStyleSheet(token.Data)
			continue
		case textOnly != "":
			if isEnd {
				textOnly = ""
			}
			continue
		case token.Type == html.TextToken:
			out.WriteString(token.String())
		case token.Type == html.StartTagToken && slices.Contains(textOnlyElements, token.Data):
			textOnly = token.Data
			continue
		default:
			tokens.NextIsNotRawText() // as after <script/> in XHTML, or after <noscript>
			token.Data = withoutPrefix(token.Data)
			openTables = tablesOpenAfter(token, openTables)
			writeTag(&out, token)
		}
		if isEnd {
			continue // an end tag makes no node
		}
		if err := p.spend(cellsPerNode); err != nil {
			return nil, err
		}
	}
	if openTables > 0 {
		return nil, errCutOff
	}
	return &out, nil
}

// tablesOpenAfter returns how many tables are open after a tag. The end of the page closes those that an author forgot.
func tablesOpenAfter(tag html.Token, open int) int {
	isEnd := tag.Type == html.EndTagToken
	switch {
	case tag.Data == "table" && tag.Type == html.StartTagToken:
		return open + 1
	case tag.Data == "table" && isEnd:
		return max(open-1, 0)
	case tag.Data == "body" && isEnd, tag.Data == "html" && isEnd:
		return 0
	}
	return open
}

// writeTag writes a tag with the attributes that are used. XHTML's <td/> gets an end tag, without which HTML leaves it open.
func writeTag(out *bytes.Buffer, tag html.Token) {
	if slices.Contains(formattingElements, tag.Data) {
		tag.Data = plainPrefix + tag.Data
	}
	tag.Attr = slices.DeleteFunc(tag.Attr, func(a html.Attribute) bool { return !slices.Contains(usedAttributes, a.Key) })
	if tag.Type == html.SelfClosingTagToken && !slices.Contains(voidElements, tag.Data) {
		tag.Type = html.StartTagToken
		out.WriteString(tag.String())
		tag.Type = html.EndTagToken
	}
	out.WriteString(tag.String())
}

// withoutPrefix turns a name such as "mml:math" into "math". Word's "o:p" is no paragraph, and stays.
func withoutPrefix(name string) string {
	if prefix, local, found := strings.Cut(name, ":"); found && prefix != "o" && local != "" {
		return local
	}
	return name
}

// nameOf returns the name of an element as the page wrote it, and "" for any other node.
func nameOf(n *html.Node) string {
	if n == nil || n.Type != html.ElementNode {
		return ""
	}
	return strings.TrimPrefix(n.Data, plainPrefix)
}

// attribute returns the value of an attribute, and whether the element has it.
func attribute(n *html.Node, key string) (value string, found bool) {
	for _, a := range n.Attr {
		if a.Key == key {
			return a.Val, true
		}
	}
	return "", false
}

func valueOf(n *html.Node, key string) string {
	value, _ := attribute(n, key)
	return value
}

// childrenNamed returns the elements right under a node that have one of the names; all of them, if no name is given.
func childrenNamed(n *html.Node, names ...string) (children []*html.Node) {
	for child := range n.ChildNodes() {
		isWanted := names == nil || slices.Contains(names, nameOf(child))
		if child.Type == html.ElementNode && isWanted {
			children = append(children, child)
		}
	}
	return children
}

// firstWithin returns the first element under a node that has the name, or nil.
func firstWithin(n *html.Node, name string) *html.Node {
	for child := range n.ChildNodes() {
		if nameOf(child) == name {
			return child
		}
		if found := firstWithin(child, name); found != nil {
			return found
		}
	}
	return nil
}
