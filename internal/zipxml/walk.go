package zipxml

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"

	"congener/internal/grid"
)

// Element is a start tag. Its names have their prefixes, which readers ignore, since they differ between programs.
type Element xml.StartElement

// Attribute returns the value of an attribute, or "" if the element has none of that name.
func (e *Element) Attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// IsTrue reports whether an attribute says yes.
func (e *Element) IsTrue(name string) bool {
	value := e.Attribute(name)
	return value == "1" || value == "true"
}

// Integer returns an attribute that is an integer of 32 bits, or else the fallback.
func (e *Element) Integer(name string, fallback int) int {
	value := e.Attribute(name)
	if value == "" {
		return fallback // which spares the usual case the making of an error
	}
	n, err := strconv.ParseInt(value, 10, 32)
	if err != nil {
		return fallback
	}
	return int(n)
}

// Visitor receives the start tags, the text and the end tags of a part. Text and End may be nil.
type Visitor struct {
	Start func(*Element) error
	Text  func([]byte)
	End   func(name string) error
}

// ErrSkip is no failure. Start returns it to pass over the content and the end tag of an element.
var ErrSkip = errors.New("skip this element")

// Walk streams a part through a visitor, and stops at its first error.
func (a *Archive) Walk(part string, visit Visitor) (err error) {
	file := a.parts[partName(part)]
	if file == nil {
		return fmt.Errorf("its part %q is missing", part)
	}
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	decoder := xml.NewDecoder(content)
	w := walker{Visitor: visit}
	for {
		// RawToken does not check that elements are closed, so the depth shows a part that is cut short.
		token, err := decoder.RawToken()
		if err == nil {
			err = w.take(token)
		}
		switch {
		case w.depth > a.Depth:
			return fmt.Errorf("its XML is nested %w of %d levels", grid.ErrLimit, a.Depth)
		case w.depth < 0:
			return fmt.Errorf("its part %q closes an element that is not open", part)
		case errors.Is(err, io.EOF) && w.depth != 0:
			return fmt.Errorf("its part %q is cut short", part)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
}

// walker hands tokens to a visitor.
type walker struct {
	Visitor
	depth int
	// skipped is the depth of the element that is being passed over, or 0.
	skipped int
	// element serves all start tags, since each new one would be allocated on the heap.
	element Element
}

func (w *walker) take(token xml.Token) (err error) {
	visiting := w.skipped == 0
	switch t := token.(type) {
	case xml.StartElement:
		w.depth++
		if visiting {
			w.element = Element(t)
			err = w.Start(&w.element)
		}
		if errors.Is(err, ErrSkip) {
			w.skipped, err = w.depth, nil
		}
	case xml.CharData:
		if visiting && w.Text != nil {
			w.Text(t)
		}
	case xml.EndElement:
		if w.depth == w.skipped {
			w.skipped = 0
		}
		w.depth--
		if visiting && w.End != nil {
			err = w.End(t.Name.Local)
		}
	}
	return err
}
