package text

import "strings"

// Record is one row of delimited text.
type Record struct {
	Line   int // where it starts, from 1
	Fields []string
}

// mostLinesInField bounds a quoted field, so that a stray quote cannot swallow the rows after it.
const mostLinesInField = 4

// Split cuts text into records at a delimiter; ' ' stands for any run of blanks.
// encoding/csv would not do: it drops empty lines, which separate tables, and
// either fails on a stray quote or takes the rest of the file into one field.
func Split(text string, delimiter byte) []Record {
	var records []Record
	for line := 1; text != ""; {
		record := Record{Line: line}
		for more := true; more; {
			var field string
			field, text, more = nextField(text, delimiter)
			line += strings.Count(field, "\n")
			record.Fields = append(record.Fields, field)
		}
		records = append(records, record)
		line++
	}
	return records
}

// nextField returns the first field of text, the rest, and whether the record goes on.
func nextField(text string, delimiter byte) (field, rest string, more bool) {
	blanks, ends := " ", string(delimiter)+"\n"
	if delimiter == ' ' {
		blanks, ends = " \t", " \t\n"
	}
	text = strings.TrimLeft(text, blanks)
	field, rest, ok := quoted(text, ends)
	if !ok {
		end := strings.IndexAny(text, ends)
		if end < 0 {
			return text, "", false
		}
		field, rest = text[:end], text[end:]
	}
	if after := strings.TrimLeft(rest, blanks); after == "" || after[0] == '\n' {
		return field, strings.TrimPrefix(after, "\n"), false
	}
	return field, rest[1:], true
}

// quoted reads a field in double quotes, if text begins with a well-formed one.
func quoted(text, ends string) (field, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	lines := 0
	for i := 1; i < len(text) && lines < mostLinesInField; i++ {
		switch {
		case text[i] == '\n':
			lines++
		case strings.HasPrefix(text[i:], `""`):
			i++
		case text[i] == '"':
			rest = text[i+1:]
			if !strings.Contains(ends, " ") {
				rest = strings.TrimLeft(rest, " ")
			}
			return strings.ReplaceAll(text[1:i], `""`, `"`), rest, rest == "" || strings.IndexByte(ends, rest[0]) >= 0
		}
	}
	return "", "", false
}
