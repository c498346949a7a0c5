package chart

import (
	"sync"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// measuredText remembers the size of each text, which a plot asks for many times, and which is slow to find.
type measuredText struct {
	text.Handler
	boxes sync.Map
}

var typesetter = &measuredText{Handler: plot.DefaultTextHandler}

func (m *measuredText) Box(words string, f font.Font) (width, height, depth vg.Length) {
	type key struct {
		words string
		font  font.Font
	}
	stored, _ := m.boxes.Load(key{words, f})
	box, known := stored.([3]vg.Length)
	if !known {
		box[0], box[1], box[2] = m.Handler.Box(words, f)
		m.boxes.Store(key{words, f}, box)
	}
	return box[0], box[1], box[2]
}
