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

// thermoMLInJSON reads the JSON of the NIST archive, which mirrors its XML element for element.
func (r *reader) thermoMLInJSON(content string) error {
	if !strings.Contains(content, `"PureOrMixtureData"`) && !strings.Contains(content, `"ReactionData"`) {
		r.Format = "JSON"
		r.report(vle.Origin{File: r.name}.Problem(vle.Info, "passed over: JSON, but not ThermoML"))
		return nil
	}
	decoder := json.NewDecoder(strings.NewReader(content))
	decoder.UseNumber()
	err := r.thermoML(&jsonTokens{decoder: decoder, content: content, lines: 1, key: "DataReport"})
	r.Format = "ThermoML, as JSON"
	return err
}

// jsonTokens turns JSON into the tokens of XML: a member is an element, and an array repeats its element.
type jsonTokens struct {
	decoder *json.Decoder
	content string
	// lines is the line of the byte at counted.
	lines, counted int
	open           []jsonLevel
	// key names the next value; it is "" where a key comes next.
	key     string
	waiting []xml.Token
}

// jsonLevel is an open object or array, and the name of its element.
type jsonLevel struct {
	name  string
	array bool
	// wrapper is an object that only wraps the document.
	wrapper bool
}

func (j *jsonTokens) line() int {
	offset := int(j.decoder.InputOffset())
	j.lines, j.counted = j.lines+strings.Count(j.content[j.counted:offset], "\n"), offset
	return j.lines
}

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
		j.take(token)
	}
	token := j.waiting[0]
	j.waiting = j.waiting[1:]
	return token, nil
}

func (j *jsonTokens) take(token json.Token) {
	name := xml.Name{Local: j.key}
	switch text, isText := token.(string); {
	case token == json.Delim('}') || token == json.Delim(']'):
		closed := j.open[len(j.open)-1]
		j.open = j.open[:len(j.open)-1]
		if !closed.array && !closed.wrapper {
			j.waiting = append(j.waiting, xml.EndElement{Name: xml.Name{Local: closed.name}})
		}
	case isText && j.key == "":
		j.key = cmp.Or(text, "-")
		return
	case token == json.Delim('['):
		j.open = append(j.open, jsonLevel{name: j.key, array: true})
	case token == json.Delim('{'):
		level := jsonLevel{name: j.key, wrapper: len(j.open) == 1 && !j.open[0].array && (j.key == "DataReport" || j.key == "content")}
		j.open = append(j.open, level)
		if !level.wrapper {
			j.waiting = append(j.waiting, xml.StartElement{Name: name})
		}
	case token != nil && j.key != "tml_elements": // that one only lists the order
		value := fmt.Sprint(token)
		if !isText {
			value = strings.TrimSuffix(value, ".0") // some programs write every number with a point
		}
		j.waiting = append(j.waiting, xml.StartElement{Name: name}, xml.CharData(value), xml.EndElement{Name: name})
	}
	j.key = ""
	if n := len(j.open); n > 0 && j.open[n-1].array {
		j.key = j.open[n-1].name
	}
}
