package text

import (
	"encoding/xml"
	"io"
	"strings"
)

// NewXMLDecoder reads text that is decoded already, whatever encoding the document declares.
func NewXMLDecoder(content string) *xml.Decoder {
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	return decoder
}
