// Package text reads delimited text as editors and spreadsheets save it, and sets text in columns for a terminal.
//
// Reading takes three steps: Decode turns bytes in any usual encoding into text, Split cuts that into records, and
// ReadTable, which calls both, gives the rows of a table of constants by the names of its columns.
package text

import (
	"bytes"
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
// UTF-8 or UTF-16 with or without a byte-order mark, UTF-32 with one, or else Legacy.
func Decode(data []byte) (text, encodingName string, err error) { return DecodeAs(data, "") }

// DecodeAs is Decode with the name of the encoding to assume for a file that is not Unicode.
// If that name is empty or unknown, Legacy is assumed.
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
	// DOS programs end a file with Ctrl-Z, and some pad it with zeros. Text has no zero anywhere else.
	text = strings.TrimRight(string(data), "\x1a\x00")
	if strings.ContainsRune(text, 0) {
		return "", name, ErrBinary
	}
	return plainLines.Replace(text), name, nil
}

// plainLines turns every kind of line end into "\n", and drops byte-order marks.
// A file whose line ends were converted for Windows twice has "\r\r\n".
var plainLines = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// codePages maps the Windows code pages of East Asia to their names on the web.
var codePages = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

// Encoding finds an encoding by its name on the web, or by its Windows code page.
func Encoding(name string) (encoding.Encoding, error) {
	if webName, ok := codePages[strings.ToLower(name)]; ok {
		name = webName
	}
	return htmlindex.Get(name)
}

// detect returns the encoding of data and its name. The encoding is nil for UTF-8 and for Legacy.
func detect(data []byte) (encoding.Encoding, string) {
	hasMark := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	littleEndian, bigEndian := looksLikeUTF16(data)
	switch {
	case hasMark("\xff\xfe\x00\x00"), hasMark("\x00\x00\xfe\xff"): // the first of these begins like the mark of UTF-16
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case hasMark("\xff\xfe"), littleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case hasMark("\xfe\xff"), bigEndian:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case utf8.Valid(data):
		return nil, "UTF-8"
	}
	return nil, Legacy
}

// sampleBytes is how much of a file's start is searched for the pattern of UTF-16.
const sampleBytes = 2000

// looksLikeUTF16 recognizes UTF-16 without a byte-order mark. ASCII saved that way has a zero in every other byte:
// in the odd ones if it is little-endian, and in the even ones if it is big-endian.
func looksLikeUTF16(data []byte) (littleEndian, bigEndian bool) {
	sample := data[:min(len(data), sampleBytes)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	even, odd := zeros[0], zeros[1]
	// Pure ASCII would give a half and none. The margins allow for other characters, and still tell it from a binary file.
	many, few := len(sample)/3, len(sample)/20
	littleEndian = odd > many && even <= few
	bigEndian = even > many && odd <= few
	return littleEndian, bigEndian
}

// mendLegacy reads as Windows-1252 only the bytes that are not UTF-8, so that one stray byte does not garble the rest.
func mendLegacy(data []byte) []byte {
	out := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out = utf8.AppendRune(out, r)
		data = data[size:]
	}
	return out
}
