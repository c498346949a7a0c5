package grid

import (
	"regexp"
	"strings"
)

var (
	// literalInFormat matches what a format code holds besides its symbols: quoted text, a color, condition or language
	// in brackets, and a character that is escaped (\ or !), that stands for its width (_), or that fills the cell (*).
	literalInFormat = regexp.MustCompile(`(?s)"[^"]*"|\[[^\]]*\]|[\\!_*].`)
	// timeInFormat matches the symbols of a time of day that would pass for those of a number or a word.
	timeInFormat = regexp.MustCompile(`s[.,]0+|am/pm|a/p`)
	// noDateInFormat matches a digit's place, and the letters that no date has. These mark a number with a bare unit,
	// such as 0.0 mmHg, and the word General in many languages, such as Standard.
	noDateInFormat = regexp.MustCompile(`[0#?cfi-lo-ru-xz]`)
)

// FormatOf classifies a spreadsheet's format code, such as 0.00% or d-mmm.
func FormatOf(code string) Format {
	// The first section is that of positive numbers.
	symbols, _, _ := strings.Cut(strings.ToLower(literalInFormat.ReplaceAllString(code, "")), ";")
	symbols = timeInFormat.ReplaceAllString(symbols, "")
	switch {
	case strings.Contains(symbols, "%"):
		return Percent
	case strings.ContainsAny(symbols, "dmy") && !noDateInFormat.MatchString(symbols):
		return Date
	}
	return Plain
}

// BuiltInFormats returns, by id, the formats of ECMA-376, part 1, 18.8.30, that are not Plain. The ids from 27 on are
// those of East Asian and Thai editions. An .xls workbook has the same.
func BuiltInFormats() map[int]Format {
	formats := map[int]Format{9: Percent, 10: Percent, 67: Percent, 68: Percent}
	for _, id := range []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81} {
		formats[id] = Date
	}
	return formats
}
