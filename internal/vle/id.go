package vle

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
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

// twinNumber matches the number that tells apart the ids of sets with the same source, compounds and condition.
var twinNumber = regexp.MustCompile(`^(.+-[0-9a-f]{10})-\d{1,9}$`)

// WithoutTwinNumber returns the part of a set's id that does not depend on the order in which the sets were read.
func WithoutTwinNumber(id string) string { return twinNumber.ReplaceAllString(id, "$1") }

// AsItLooks removes the differences that a reader cannot see, such as a no-break space.
func AsItLooks(text string) string {
	return strings.Join(strings.Fields(norm.NFKC.String(text)), " ")
}

// SourceKey is the same for two spellings of a source that differ only in case, in a final period or invisibly.
func SourceKey(source string) string {
	return strings.ToLower(strings.TrimSuffix(AsItLooks(source), "."))
}
