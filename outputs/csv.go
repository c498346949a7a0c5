package outputs

import (
	"bufio"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
)

// formulaStarts are the characters with which a spreadsheet takes text for a formula.
const formulaStarts = "=+-@\t\r"

// writeCSV writes RFC 4180 text in UTF-8. Numbers keep every digit, and null is an empty cell.
func writeCSV(w io.Writer, t *table, pieces iter.Seq[grid]) error {
	out := bufio.NewWriterSize(w, 1<<16)
	var line []byte
	for _, h := range t.headings {
		line = append(append(line, h.name...), ',')
	}
	line[len(line)-1] = '\n'
	_, _ = out.Write(line) // bufio keeps the error for Flush
	for g := range pieces {
		for row := range g.rows {
			line = line[:0]
			for c := range t.headings {
				line = append(appendCell(line, t.headings[c].kind, g.at(row, c)), ',')
			}
			line[len(line)-1] = '\n'
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

func appendCell(line []byte, k kind, v value) []byte {
	switch magnitude := math.Abs(v.number.V); {
	case v.null():
		return line
	case k == flagKind:
		return strconv.AppendBool(line, v.number.V != 0)
	case k == textKind:
		return appendText(line, v.text)
	case magnitude == 0 || magnitude >= 1e-4 && magnitude < 1e15:
		return strconv.AppendFloat(line, v.number.V, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, v.number.V, 'e', -1, 64)
}

// appendText puts an apostrophe before text that a spreadsheet would run as a formula.
func appendText(line []byte, s string) []byte {
	if strings.IndexByte(formulaStarts, s[0]) >= 0 {
		s = "'" + s
	}
	// Spreadsheets in many languages split at a semicolon or a tab too.
	if !strings.ContainsAny(s, "\",;\t\r\n") {
		return append(line, s...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(s, `"`, `""`)...), '"')
}
