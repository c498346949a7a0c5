package xlsx

import (
	"regexp"
	"strconv"
	"strings"

	"congener/internal/grid"
	"congener/internal/zipxml"
)

// richText gathers a shared or an inline text, which may come in several runs of different fonts.
type richText struct {
	grid.Text
	font   grid.Font
	inText bool
}

// start and end must be called for every element that begins or ends.
func (t *richText) start(e *zipxml.Element) error {
	switch e.Name.Local {
	case "t":
		t.inText = true
	case "vertAlign":
		t.font.Raised = e.Attribute("val") == "superscript"
		t.font.Lowered = e.Attribute("val") == "subscript"
	case "rFont":
		t.font.Symbol = grid.IsSymbolFont(e.Attribute("val"))
	case "rPh": // a phonetic guide to Japanese text
		return zipxml.ErrSkip
	}
	return nil
}

func (t *richText) end(name string) {
	switch name {
	case "t":
		t.inText = false
	case "r":
		t.font = grid.Font{}
	}
}

func (t *richText) add(data []byte) {
	if t.inText {
		t.Add(unescape(string(data)), t.font)
	}
}

// escapedCharacter matches the way in which a workbook writes a character that XML cannot hold, such as _x000D_.
var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the escaped characters of a text.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseInt(code[2:6], 16, 32) // the pattern allows only such digits
		return string(rune(r))
	})
}
