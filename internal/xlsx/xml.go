package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"congener/internal/grid"
)

// visitor receives the start tags, the text and the end tags of a part. The functions text and end may be nil.
type visitor struct {
	start func(*xml.StartElement) error
	text  func([]byte)
	end   func(name string) error
}

// walk streams a part through a visitor, and stops at its first error.
// Names are taken without their namespace, which differs between the strict format and the usual one.
func (b *workbook) walk(part string, visit visitor) (err error) {
	file := b.parts[part]
	if file == nil {
		return fmt.Errorf("its part %q is missing", part)
	}
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	decoder := xml.NewDecoder(content)
	depth := 0
	// One variable serves all elements, since each new one would be allocated on the heap.
	var element xml.StartElement
	for {
		// RawToken does not check that elements are closed, so the depth shows a part that is cut short.
		token, err := decoder.RawToken()
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			element = t
			err = visit.start(&element)
		case xml.CharData:
			if visit.text != nil {
				visit.text(t)
			}
		case xml.EndElement:
			depth--
			if visit.end != nil {
				err = visit.end(t.Name.Local)
			}
		}
		switch {
		case depth > b.limits.Depth:
			return fmt.Errorf("its XML is nested %w of %d levels", grid.ErrLimit, b.limits.Depth)
		case errors.Is(err, io.EOF) && depth != 0:
			return fmt.Errorf("its part %q is cut short", part)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
}

// attribute returns the value of an element's attribute, or "" if it has none of that name.
func attribute(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(value string) bool { return value == "1" || value == "true" }

// longestText is the length in bytes at which a text is cut. It is Excel's own limit on the characters of a cell.
const longestText = 32767

// richText gathers the content of a cell or a shared text, which may come in several runs of different fonts.
// It leaves out the phonetic guides that Japanese text may have.
type richText struct {
	content           []byte
	inRun, inPhonetic bool
}

// open and close must be called with the name of every element that begins or ends.
func (t *richText) open(name string)  { t.setInside(name, true) }
func (t *richText) close(name string) { t.setInside(name, false) }

func (t *richText) setInside(name string, inside bool) {
	switch name {
	case "t", "v": // a run of text, or a stored value
		t.inRun = inside
	case "rPh":
		t.inPhonetic = inside
	}
}

func (t *richText) add(data []byte) {
	if t.inRun && !t.inPhonetic {
		room := longestText - len(t.content)
		t.content = append(t.content, data[:min(len(data), room)]...)
	}
}

// escapedCharacter matches the way in which a workbook writes a character that XML cannot hold, such as _x000D_.
var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// take returns the text so far, with its escaped characters restored, and starts anew.
func (t *richText) take() string {
	text := string(t.content)
	t.content = t.content[:0]
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseInt(code[2:6], 16, 32) // the pattern allows only such digits
		return string(rune(r))
	})
}
