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
			line += strings.Count(field, "\n") // a quoted field may hold line ends
			record.Fields = append(record.Fields, field)
		}
		records = append(records, record)
		line++
	}
	return records
}

// nextField returns the first field of text, the text after its delimiter, and whether the record goes on.
func nextField(text string, delimiter byte) (field, rest string, more bool) {
	// Blanks are skipped before a field, and any of the ends closes it.
	blanks, ends := " ", string(delimiter)+"\n"
	if delimiter == ' ' {
		blanks, ends = " \t", " \t\n"
	}
	text = strings.TrimLeft(text, blanks)
	field, rest, isQuoted := quoted(text, ends)
	if !isQuoted {
		end := strings.IndexAny(text, ends)
		if end < 0 {
			return text, "", false
		}
		field, rest = text[:end], text[end:]
	}
	// Blanks at the end of a line do not begin another field.
	if after := strings.TrimLeft(rest, blanks); after == "" || after[0] == '\n' {
		return field, strings.TrimPrefix(after, "\n"), false
	}
	return field, rest[1:], true
}

// quoted reads a field in double quotes, if text begins with a well-formed one:
// its closing quote is followed by one of the ends, or by nothing. The rest begins with that end.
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
			i++ // a doubled quote stands for one
		case text[i] == '"':
			rest = text[i+1:]
			// Spaces may follow the quote, unless they are the delimiter.
			if !strings.Contains(ends, " ") {
				rest = strings.TrimLeft(rest, " ")
			}
			endsHere := rest == "" || strings.IndexByte(ends, rest[0]) >= 0
			return strings.ReplaceAll(text[1:i], `""`, `"`), rest, endsHere
		}
	}
	return "", "", false
}
