package webpage

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"
)

// look is what styles say of an element, as far as that changes what its text means.
type look struct {
	// removed means that the element is not shown and takes no room, and invisible that it leaves a gap.
	removed, invisible bool
	// shown means that a style displays the element, even if a weaker one removes it.
	shown           bool
	raised, lowered bool
}

var (
	styleComment = regexp.MustCompile(`(?s)/\*.*?\*/|<!--|-->|@(?:import|charset)[^;{]*;`)
	// declaration has groups for a property that matters and the first word of its value.
	declaration = regexp.MustCompile(`(?i)(?:^|[;\s])(display|visibility|vertical-align)\s*:\s*([a-z-]+)`)
	// simpleSelector matches such as ".note", "span.note" and "#note".
	simpleSelector = regexp.MustCompile(`^\w*[.#][\w-]+$`)
)

// lookIn reads declarations such as "display: none".
func lookIn(declarations string) (l look) {
	for _, m := range declaration.FindAllStringSubmatch(strings.ToLower(declarations), -1) {
		switch property, value := m[1], m[2]; property {
		case "display":
			l.removed, l.shown = value == "none", value != "none"
		case "visibility":
			l.invisible = value == "hidden"
		default:
			l.raised, l.lowered = value == "super", value == "sub"
		}
	}
	return l
}

// over lays a look over a weaker one.
func (l look) over(weaker look) look {
	if !l.removed && !l.shown {
		l.removed, l.shown = weaker.removed, weaker.shown
	}
	if !l.raised && !l.lowered {
		l.raised, l.lowered = weaker.raised, weaker.lowered
	}
	l.invisible = l.invisible || weaker.invisible
	return l
}

// addStyleSheet keeps the rules for a class or an id, by which word processors raise and hide text.
// Rules within others, such as those for printing, do not always hold, and are left out.
func (p *page) addStyleSheet(sheet string) {
	const mostRules = 100_000 // bounds the memory, far above any real page
	sheet = styleComment.ReplaceAllString(sheet, " ")
	depth, start, selectors := 0, 0, ""
	for i, c := range []byte(sheet) {
		switch {
		case c == '{':
			if depth++; depth == 1 {
				selectors, start = sheet[start:i], i+1
			}
		case c == '}' && depth > 1:
			depth, selectors = depth-1, ""
		case c == '}':
			l := lookIn(sheet[start:i])
			for selector := range strings.SplitSeq(selectors, ",") {
				selector = strings.TrimSpace(selector)
				if l != (look{}) && len(p.rules) < mostRules && simpleSelector.MatchString(selector) {
					p.rules[selector] = l.over(p.rules[selector])
				}
			}
			depth, start, selectors = 0, i+1, ""
		}
	}
}

// lookOf returns the look that an element has by its name, its classes, its id and its own style, the last being strongest.
func (p *page) lookOf(n *html.Node) look {
	name := nameOf(n)
	_, isHidden := attribute(n, "hidden")
	l := look{removed: isHidden, raised: name == "sup", lowered: name == "sub"}
	for class := range strings.FieldsSeq(valueOf(n, "class")) {
		l = p.rules[name+"."+class].over(p.rules["."+class].over(usualClasses[class].over(l)))
	}
	if id := valueOf(n, "id"); id != "" {
		l = p.rules[name+"#"+id].over(p.rules["#"+id].over(l))
	}
	if style := valueOf(n, "style"); style != "" {
		l = lookIn(style).over(l)
	}
	return l
}

// usualClasses stand in for the style sheets that a saved page only links to.
var usualClasses = map[string]look{
	"sup": {raised: true}, "superscript": {raised: true}, "sub": {lowered: true}, "subscript": {lowered: true},
	"sr-only": {removed: true}, "visually-hidden": {removed: true}, "sortkey": {removed: true}, "MathJax_Preview": {removed: true},
}

func (l look) hidden() bool { return l.removed || l.invisible }
