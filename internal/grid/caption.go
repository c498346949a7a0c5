package grid

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const (
	// MostCaptionLines is enough for a label, a title, a mixture and a condition, each on its own line.
	MostCaptionLines = 4
	// MostNotes bounds the paragraphs under a table that are taken for its notes.
	MostNotes = 20
	// LongestRemark is the length in bytes of two or three lines. A longer paragraph beside a table is the text going on.
	LongestRemark = 240
)

var (
	// labelPattern matches the beginning of a caption, in the languages that papers are written in. Its group is the label.
	labelPattern = regexp.MustCompile(`^(?i:(?:supplement\pL*|supporting|appendix)[\s\x{a0}]+)?` +
		`((?i:tab(?:le|leau|la|ela|elle|ella|el|ell|ulka|lo|\.)|таблица|таблиця|табл\.|表|표)[\s\x{a0}]*` +
		`(?:(?:[A-Z]{1,3}[-. ]?|[.-])?\d+(?:[.-]\d+)*[a-z]?|[IVXL]+|[A-Z])\b)`)
	// sentenceAfterLabel matches what follows the label in a sentence about a table, as in "Table 2 shows" and "Table 2, which".
	sentenceAfterLabel = regexp.MustCompile(`^(?:,[\s\x{a0}]+\p{Ll}|` +
		`[\s\x{a0}]+(?:\p{Ll}+s|and|also|to|of|shown?|list|give|zeigt|montre|muestra|mostra)\b)`)
	// notePattern matches the beginning of a note whose mark is not raised.
	notePattern = regexp.MustCompile(`^(?:[*†‡§¶ᵃᵇᶜᵈᵉ¹²³⁴]|[(\[]?[a-h][)\]]|[a-h]\.? +\p{Lu}|(?i:notes?|source)\b|` +
		`(?i:nota|notas|remarks?|anm\pL*|примечани\pL|注|quelle|fuente|fonte)\.? ?[:.：]|` +
		`(?i:(?:the )?(?:standard|expanded|combined) uncertaint))`)
	// legendPattern matches the beginning of a paragraph that explains the columns, such as "Here x1 and y1 are".
	legendPattern = regexp.MustCompile(`^(?i:(?:where|here|all|the|with),? )*` +
		`(?:[xywTtPp]\d?(?:[ ,:=]|$)|(?i:compositions|concentrations|values) (?:are|in)\b)`)
	figurePattern = regexp.MustCompile(`^(?i:fig(?:ure|ura)?|abb(?:ildung)?|scheme|рис(?:унок)?|图)\.? ?[A-Z]?\d`)
)

// LabelOf returns the label with which a table's caption begins, such as "Table S1", and "" for any other paragraph.
func LabelOf(paragraph string) string {
	m := labelPattern.FindStringSubmatch(paragraph)
	if m == nil || sentenceAfterLabel.MatchString(paragraph[len(m[0]):]) {
		return ""
	}
	return strings.Join(strings.Fields(m[1]), " ")
}

// CitesTable reports whether a paragraph begins with a table's label, be it a caption or a sentence.
func CitesTable(paragraph string) bool { return labelPattern.MatchString(paragraph) }

// IsFigureCaption reports whether a paragraph begins with the label of a figure.
func IsFigureCaption(paragraph string) bool { return figurePattern.MatchString(paragraph) }

// IsNote reports whether a paragraph says by its first characters that it is a note.
func IsNote(paragraph string) bool { return notePattern.MatchString(paragraph) }

// IsLegend reports whether a paragraph begins as one that explains a table's columns.
func IsLegend(paragraph string) bool { return legendPattern.MatchString(paragraph) }

// TableNames names the tables of one document. It counts how often each name, in lower case, was asked for.
type TableNames map[string]int

// Next names a table by the last label in its caption, which the reader knows, and which stays when other tables are added.
func (n TableNames) Next(caption []string) string {
	label := ""
	for _, line := range slices.Backward(caption) {
		label = cmp.Or(label, LabelOf(line))
	}
	name := cmp.Or(label, "unnumbered table")
	key := strings.ToLower(name)
	if n[key]++; n[key] > 1 {
		return fmt.Sprintf("%s (%d)", name, n[key])
	}
	return name
}
