package outputs

import (
	"bufio"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"congener/internal/filename"
)

const writeBufferBytes = 1 << 16

const (
	// formulaStarts are the characters with which a spreadsheet takes text for a formula.
	formulaStarts = "=+-@\t\r"
	// needQuotes has the semicolon and the tab too, since spreadsheets in many languages split at them.
	needQuotes = "\",;\t\r\n"
)

// CSV has an exponent only in numbers below leastWithoutExponent or from leastWithExponent up, which would have long runs of zeros.
const (
	leastWithoutExponent = 1e-4
	leastWithExponent    = 1e15
)

// writeCSV writes UTF-8 text that is quoted as in RFC 4180. Numbers keep every digit, and null is an empty cell.
func writeCSV(w io.Writer, t *table, pieces iter.Seq[grid]) error {
	out := bufio.NewWriterSize(w, writeBufferBytes)

	// Each cell is followed by a comma, and the last comma of a line becomes its line feed.
	var line []byte
	for _, h := range t.headings {
		line = append(line, h.name...)
		line = append(line, ',')
	}
	line[len(line)-1] = '\n'
	_, _ = out.Write(line) // bufio keeps the error for Flush

	for piece := range pieces {
		for row := range piece.rows {
			line = line[:0]
			for c := range t.headings {
				line = appendCell(line, t.headings[c].dataType, piece.at(row, c))
				line = append(line, ',')
			}
			line[len(line)-1] = '\n'
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

func appendCell(line []byte, t dataType, c cell) []byte {
	switch {
	case c.null():
		return line
	case t == booleanType:
		return strconv.AppendBool(line, c.isTrue())
	case t == textType:
		return appendText(line, filename.Readable(c.text)) // a message may quote a path, which can be any bytes
	}
	return appendNumber(line, c.number.V)
}

// appendNumber writes the fewest digits that read back as the same number.
func appendNumber(line []byte, v float64) []byte {
	magnitude := math.Abs(v)
	moderate := leastWithoutExponent <= magnitude && magnitude < leastWithExponent
	if moderate || magnitude == 0 {
		return strconv.AppendFloat(line, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, v, 'e', -1, 64)
}

// appendText writes a text that is not empty. It puts an apostrophe before one that a spreadsheet would run as a formula.
func appendText(line []byte, s string) []byte {
	if strings.IndexByte(formulaStarts, s[0]) >= 0 {
		s = "'" + s
	}
	if !strings.ContainsAny(s, needQuotes) {
		return append(line, s...)
	}
	line = append(line, '"')
	line = append(line, strings.ReplaceAll(s, `"`, `""`)...)
	return append(line, '"')
}
