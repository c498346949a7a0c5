// Package text reads delimited text as editors and spreadsheets save it.
package text

import (
	"bytes"
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Legacy is the encoding assumed for a file that is not Unicode.
const Legacy = "Windows-1252"

// ErrBinary means that a file is not text.
var ErrBinary = errors.New("this is not a text file")

// Decode returns data as text with "\n" line ends, and the name of its encoding:
// UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or else Windows-1252.
func Decode(data []byte) (text, encodingName string, err error) { return DecodeAs(data, "") }

// DecodeAs is Decode with the name of the encoding to assume for a file that is not Unicode.
func DecodeAs(data []byte, legacy string) (text, encodingName string, err error) {
	enc, name := detect(data)
	if named, err := Encoding(legacy); err == nil && name == Legacy {
		enc, name = named, legacy
	}
	if name == Legacy {
		data = mendLegacy(data)
	} else if enc != nil {
		data, err = enc.NewDecoder().Bytes(data)
		if err != nil {
			return "", name, err
		}
	}
	// DOS programs end a file with Ctrl-Z.
	text = strings.TrimRight(string(data), "\x1a\x00")
	if strings.ContainsRune(text, 0) {
		return "", name, ErrBinary
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(text), name, nil
}

// Encoding finds one by its name on the web, or by its Windows code page.
func Encoding(name string) (encoding.Encoding, error) {
	codePages := map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}
	return htmlindex.Get(cmp.Or(codePages[strings.ToLower(name)], name))
}

func detect(data []byte) (encoding.Encoding, string) {
	// ASCII saved as UTF-16 has a zero in every other byte.
	var zeros [2]int
	head := data[:min(len(data), 2000)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(head)/3 && zeros[0] <= len(head)/20:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(head)/3 && zeros[1] <= len(head)/20:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case utf8.Valid(data):
		return nil, "UTF-8"
	}
	return nil, Legacy
}

// mendLegacy reads as Windows-1252 only the bytes that are not UTF-8, so that one stray byte does not garble the rest.
func mendLegacy(data []byte) []byte {
	out := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}
