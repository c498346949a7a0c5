// Package filename turns the names of files into valid UTF-8. On Linux a name is any bytes, and one from an old archive
// or a Windows share is often in Latin-1.
package filename

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Readable returns a name, or a text that quotes one, with each byte that is not UTF-8 read as Windows-1252, which has
// all the letters of Latin-1. A byte that is no character there is written as in a URL, such as %81.
func Readable(name string) string {
	return replaceStrayBytes(name, func(b byte) string {
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError || unicode.IsControl(r) {
			return escape(b)
		}
		return string(r)
	})
}

func escape(b byte) string { return fmt.Sprintf("%%%02X", b) }

// replaceStrayBytes replaces each byte that is not a part of a character in UTF-8.
func replaceStrayBytes(name string, replacement func(byte) string) string {
	if utf8.ValidString(name) {
		return name
	}
	var out strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		if r == utf8.RuneError && size == 1 {
			out.WriteString(replacement(name[0]))
		} else {
			out.WriteString(name[:size])
		}
		name = name[size:]
	}
	return out.String()
}

// Distinct maps each name to one in valid UTF-8 that no other name gets. A valid name stays as it is, and any other
// becomes Readable. Where that is taken, its bytes are written as in a URL instead.
func Distinct(names []string) map[string]string {
	shown, taken := map[string]string{}, map[string]bool{}
	for _, name := range names {
		if utf8.ValidString(name) {
			shown[name], taken[name] = name, true
		}
	}
	// The fixed order makes the result the same in whatever order the names were found.
	for _, name := range slices.Sorted(slices.Values(names)) {
		if _, done := shown[name]; done {
			continue
		}
		candidate := Readable(name)
		// The mark is repeated if a file is even named like the escaped form. The extension stays, since it tells the format.
		for marks := ""; taken[candidate]; marks += "%" {
			candidate = replaceStrayBytes(name, func(b byte) string { return marks + escape(b) })
		}
		shown[name], taken[candidate] = candidate, true
	}
	return shown
}

// Legacy returns a name's bytes in Windows-1252 or Latin-1, and false if it has a character that neither has.
func Legacy(name string) (string, bool) {
	var out []byte
	for _, r := range name {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			b, ok = charmap.ISO8859_1.EncodeRune(r)
		}
		if !ok {
			return "", false
		}
		out = append(out, b)
	}
	return string(out), true
}
