package vle

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"strings"
)

const longestSlug = 32

// NewID returns a readable, stable id that is safe as a file name: the ASCII
// letters and digits of name, then a digest of the parts that identify the thing.
func NewID(name string, parts ...string) string {
	digest := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return Slug(name) + "-" + hex.EncodeToString(digest[:5])
}

// Slug returns the first of a name's ASCII letters and digits, with a hyphen between words.
func Slug(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < '0' || r > '9')
	})
	slug := strings.Join(words, "-")
	slug = strings.TrimRight(slug[:min(len(slug), longestSlug)], "-")
	return cmp.Or(slug, "set")
}
