package docx

import (
	"cmp"

	"congener/internal/grid"
	"congener/internal/zipxml"
)

// style is what the properties of a run, or of a named style, change of the meaning of text.
type style struct {
	font                grid.Font
	isHidden, isHeading bool
}

// take reads an element that may be one of those properties.
func (s *style) take(e *zipxml.Element) {
	// Text that is lifted by 2 points or more looks like a superscript. The unit is half a point.
	const leastLift = 4
	switch e.Name.Local {
	case "vertAlign":
		s.font.Raised = e.Attribute("val") == "superscript"
		s.font.Lowered = e.Attribute("val") == "subscript"
	case "position":
		s.font.Raised = s.font.Raised || e.Integer("val", 0) >= leastLift
	case "rFonts":
		if name := cmp.Or(e.Attribute("ascii"), e.Attribute("hAnsi")); name != "" {
			s.font.Symbol = grid.IsSymbolFont(name)
		}
	case "vanish":
		value := e.Attribute("val")
		s.isHidden = value == "" || value == "on" || e.IsTrue("val")
	case "outlineLvl":
		s.isHeading = isOutlined(e)
	}
}

// isOutlined reports whether a level in the outline is that of a heading.
func isOutlined(level *zipxml.Element) bool {
	const bodyText = 9
	return level.Integer("val", bodyText) < bodyText
}

// readStyles returns the named styles by their ids. A style takes over from its base if that comes before it, as is usual.
func readStyles(archive *zipxml.Archive, part string) (map[string]style, error) {
	styles := map[string]style{}
	if !archive.Has(part) {
		return styles, nil
	}
	id := ""
	start := func(e *zipxml.Element) error {
		s := styles[id]
		switch e.Name.Local {
		case "style":
			id = e.Attribute("styleId")
			return archive.Count(1)
		case "rPrChange", "pPrChange":
			return zipxml.ErrSkip
		case "basedOn":
			s = styles[e.Attribute("val")]
		default:
			s.take(e)
		}
		styles[id] = s
		return nil
	}
	return styles, archive.Walk(part, zipxml.Visitor{Start: start})
}
