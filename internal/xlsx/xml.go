package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// walk passes a part's start tags, text and end tags to three functions, of which the last two may be nil.
// Names are taken without their namespace, which differs between the strict format and the usual one.
func (b *Book) walk(part string, start func(*xml.StartElement) error, text func([]byte), end func(name string) error) (err error) {
	file := b.parts[part]
	if file == nil {
		return fmt.Errorf("its part %q is missing", part)
	}
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	decoder, depth := xml.NewDecoder(content), 0
	var element xml.StartElement
	for {
		token, err := decoder.RawToken()
		switch t := token.(type) {
		case xml.StartElement:
			element, depth = t, depth+1
			err = start(&element)
		case xml.CharData:
			if text != nil {
				text(t)
			}
		case xml.EndElement:
			depth--
			if end != nil {
				err = end(t.Name.Local)
			}
		}
		switch {
		case depth > b.limits.Depth:
			return fmt.Errorf("its XML is nested %w of %d levels", ErrLimit, b.limits.Depth)
		case errors.Is(err, io.EOF) && depth != 0:
			return fmt.Errorf("its part %q is cut short", part)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
}

func attribute(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(value string) bool { return value == "1" || value == "true" }

// longestText is Excel's own limit on a cell, in bytes here.
const longestText = 32767

// richText gathers the runs of a text, without their phonetic guides.
type richText struct {
	content         []byte
	inRun, phonetic bool
}

func (t *richText) open(name string)  { t.turn(name, true) }
func (t *richText) close(name string) { t.turn(name, false) }

func (t *richText) turn(name string, on bool) {
	switch name {
	case "t", "v":
		t.inRun = on
	case "rPh":
		t.phonetic = on
	}
}

func (t *richText) add(data []byte) {
	if t.inRun && !t.phonetic {
		t.content = append(t.content, data[:min(len(data), longestText-len(t.content))]...)
	}
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// take returns the text so far, with the characters that XML cannot hold restored, and starts anew.
func (t *richText) take() string {
	text := string(t.content)
	t.content = t.content[:0]
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseInt(code[2:6], 16, 32) // the pattern allows only such digits
		return string(rune(r))
	})
}
