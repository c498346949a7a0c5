package vle

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"strings"
)

// longestSlug keeps ids, and the names of the files that are made from them, short.
const longestSlug = 32

// digestBytes is how much of the digest an id shows, as ten hexadecimal digits.
const digestBytes = 5

// NewID returns a readable, stable id that is safe as a file name: the ASCII
// letters and digits of name, then a digest of the parts that identify the thing.
func NewID(name string, parts ...string) string {
	digest := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return Slug(name) + "-" + hex.EncodeToString(digest[:digestBytes])
}

// Slug returns a name's runs of ASCII letters and digits, in lower case, joined by hyphens and cut to longestSlug.
// It is "set" for a name that has none.
func Slug(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		isLetter := 'a' <= r && r <= 'z'
		isDigit := '0' <= r && r <= '9'
		return !isLetter && !isDigit
	})
	slug := strings.Join(words, "-")
	slug = strings.TrimRight(slug[:min(len(slug), longestSlug)], "-")
	return cmp.Or(slug, "set")
}
