package chart

import (
	"strings"
	"sync"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	textSizePt = 9
	// longestLabel is about how many characters fit across a plot.
	longestLabel = 64
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: textSizePt}

// printable keeps users' text on one line, and free of the characters that XML forbids.
func printable(label string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, label)
}

// cleanLabel makes users' text printable, and keeps it within the figure.
func cleanLabel(label string) string {
	runes := []rune(printable(label))
	if len(runes) <= longestLabel {
		return string(runes)
	}
	// The middle is cut out, since sources often differ only at their end.
	const head = longestLabel / 2
	const tail = longestLabel - head - 1
	return string(runes[:head]) + "…" + string(runes[len(runes)-tail:])
}

// typesetter sets the text of all charts, which may be drawn concurrently.
var typesetter = &cachingHandler{Handler: plot.DefaultTextHandler}

// cachingHandler remembers the size of each text, which a plot asks for many times, and which is slow to find.
type cachingHandler struct {
	text.Handler
	boxes sync.Map // from textInFont to textBox
}

type textInFont struct {
	words string
	font  font.Font
}

type textBox struct{ width, height, depth vg.Length }

// Box implements text.Handler.
func (h *cachingHandler) Box(words string, f font.Font) (width, height, depth vg.Length) {
	key := textInFont{words: words, font: f}
	stored, _ := h.boxes.Load(key)
	box, known := stored.(textBox)
	if !known {
		box.width, box.height, box.depth = h.Handler.Box(words, f)
		h.boxes.Store(key, box)
	}
	return box.width, box.height, box.depth
}
