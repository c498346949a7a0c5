package sources

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"congener/internal/vle"
)

// readThermoMLInJSON reads the JSON of the NIST archive, which mirrors its XML element for element.
func (r *reader) readThermoMLInJSON(content string) error {
	if !strings.Contains(content, `"PureOrMixtureData"`) && !strings.Contains(content, `"ReactionData"`) {
		r.Format = "JSON"
		r.report(vle.Origin{File: r.name}.Problem(vle.Info, "passed over: JSON, but not ThermoML"))
		return nil
	}
	decoder := json.NewDecoder(strings.NewReader(content))
	decoder.UseNumber() // keeps the digits as they are written
	err := r.readThermoML(&jsonTokens{decoder: decoder, content: content, lastLine: 1, key: mlRoot})
	r.Format = "ThermoML, as JSON"
	return err
}

// jsonTokens turns JSON into the tokens of XML: a member is an element, and an array repeats its element.
type jsonTokens struct {
	decoder *json.Decoder
	content string
	// lastLine is the line of the byte at lastOffset, from which line counts on.
	lastLine, lastOffset int
	// open are the objects and arrays around the next token, the innermost last.
	open []jsonLevel
	// key names the next value; it is "" where a key comes next.
	key string
	// waiting are the tokens of XML that have been made, and not yet asked for.
	waiting []xml.Token
}

// jsonLevel is an open object or array, and the name of its element.
type jsonLevel struct {
	name  string
	array bool
	// wrapper marks an object that only wraps the document, and is no element.
	wrapper bool
}

func (j *jsonTokens) line() int {
	offset := int(j.decoder.InputOffset())
	j.lastLine += strings.Count(j.content[j.lastOffset:offset], "\n")
	j.lastOffset = offset
	return j.lastLine
}

// Token implements xml.TokenReader.
func (j *jsonTokens) Token() (xml.Token, error) {
	for len(j.waiting) == 0 {
		token, err := j.decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && len(j.open) > 0:
			return nil, io.ErrUnexpectedEOF
		case err != nil:
			return nil, err
		case len(j.open) > maxXMLDepth:
			return nil, fmt.Errorf("values are nested deeper than the limit of %d", maxXMLDepth)
		}
		j.translate(token)
	}
	token := j.waiting[0]
	j.waiting = j.waiting[1:]
	return token, nil
}

// translate adds to waiting what a token of JSON stands for, which may be nothing.
func (j *jsonTokens) translate(token json.Token) {
	text, isText := token.(string)
	if isText && j.key == "" {
		j.key = cmp.Or(text, "-") // an empty key must not look like none
		return
	}
	name := xml.Name{Local: j.key}
	switch {
	case token == json.Delim('['):
		j.open = append(j.open, jsonLevel{name: j.key, array: true})
	case token == json.Delim('{'):
		level := jsonLevel{name: j.key, wrapper: j.atWrapper()}
		j.open = append(j.open, level)
		if !level.wrapper {
			j.waiting = append(j.waiting, xml.StartElement{Name: name})
		}
	case token == json.Delim('}') || token == json.Delim(']'):
		closed := j.open[len(j.open)-1]
		j.open = j.open[:len(j.open)-1]
		if !closed.array && !closed.wrapper {
			j.waiting = append(j.waiting, xml.EndElement{Name: xml.Name{Local: closed.name}})
		}
	case token != nil && j.key != "tml_elements": // that member only lists the order of the others
		value := fmt.Sprint(token)
		if !isText {
			value = strings.TrimSuffix(value, ".0") // some programs write every number with a point
		}
		j.waiting = append(j.waiting, xml.StartElement{Name: name}, xml.CharData(value), xml.EndElement{Name: name})
	}

	// In an object a key comes next. In an array, the next value has the array's name again.
	j.key = ""
	if n := len(j.open); n > 0 && j.open[n-1].array {
		j.key = j.open[n-1].name
	}
}

// atWrapper reports whether the next value is the document within an outer object, as in {"DataReport": {...}}.
func (j *jsonTokens) atWrapper() bool {
	inOutermostObject := len(j.open) == 1 && !j.open[0].array
	namesDocument := j.key == mlRoot || j.key == "content"
	return inOutermostObject && namesDocument
}
