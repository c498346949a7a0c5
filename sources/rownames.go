package sources

import (
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
)

// rowNamesHeader stands over the names of rows. It is no header that is understood, so the column is listed as unused.
const rowNamesHeader = "(row names)"

// headRowNames completes each header that is one cell short because its rows begin with their names, as R writes them
// and pandas prints them. The records are those of the content.
func (r *reader) headRowNames(records []text.Record, content string) {
	var lines []string // split only if they are needed
	for i := 0; i+1 < len(records); i++ {
		headers := records[i].Fields
		width := len(headers) + 1
		if len(headers) < 2 || len(records[i+1].Fields) != width || countNumbers(headers) > 0 {
			continue
		}
		end := i + 1
		for end < len(records) && len(records[end].Fields) == width && countNumbers(records[end].Fields[1:]) > 0 {
			end++
		}
		rows := records[i+1 : end]
		if len(rows) < 2 || !r.fitsAfterNames(headers, rows) {
			continue
		}
		if lines == nil {
			lines = strings.Split(content, "\n")
		}
		if r.areRowNames(headers[0], rows, cellAt(lines, rows[0].Line-1)) {
			records[i].Fields = slices.Insert(headers, 0, rowNamesHeader)
		}
	}
}

// fitsAfterNames reports whether the rows begin with cells that all differ, and the rest of them suit the headers.
func (r *reader) fitsAfterNames(headers []string, rows []text.Record) bool {
	if strings.HasPrefix(headers[0], "#") || len(headers) > maxColumns {
		return false
	}
	names := map[string]bool{"": true}
	for _, row := range rows {
		if names[row.Fields[0]] {
			return false
		}
		names[row.Fields[0]] = true
	}
	for i, header := range headers {
		c := r.parseColumn(strings.TrimSpace(header))
		numbers := lists.Count(rows, func(row text.Record) bool { return isNumber(row.Fields[i+1]) })
		isEmpty := lists.All(rows, func(row text.Record) bool { return strings.TrimSpace(row.Fields[i+1]) == "" })
		isLast := i == len(headers)-1
		hasValues := numbers > 0 || saysNoValue(rows[0].Fields[i+1])
		switch {
		case header == "", isLast && isEmpty: // the rows merely end in a delimiter
			return false
		case c.usable() && c.quantity.measured() && !hasValues, c.quantity == componentText && numbers > 0:
			return false
		}
	}
	return true
}

// areRowNames reports whether the first cells of the rows are names, and not values under the first header with a last column
// that has none. firstLine is the first row as it is written.
func (r *reader) areRowNames(firstHeader string, rows []text.Record, firstLine string) bool {
	names := lists.Map(rows, func(row text.Record) string { return row.Fields[0] })
	first := r.parseColumn(strings.TrimSpace(firstHeader))

	// R puts the names in quotes, and no values.
	isQuoted := strings.HasPrefix(strings.TrimSpace(firstLine), `"`)
	quotesAll := strings.Count(firstLine, `"`) >= 2*len(rows[0].Fields)
	switch {
	case isQuoted && !quotesAll && countNumbers(names) == len(names):
		return lists.All(names, isWholeNumber)
	case first.usable() && first.quantity.measured() && countNumbers(names) == 0:
		return true
	case first.quantity == componentText && lists.All(names, isWholeNumber):
		return true
	}
	// Without quotes, only counting shows it. Pressures and percentages may be 1, 2, 3 too, so their rows get errors.
	mayCount := first.quantity == pressure || first.unit == percent
	return !mayCount && len(names) >= fewestTableRows && countsUp(names)
}

func isWholeNumber(cell string) bool {
	_, err := strconv.ParseUint(strings.TrimSpace(cell), 10, 64)
	return err == nil
}

// countsUp reports whether the cells are 1, 2, 3 and so on, or the same from 0.
func countsUp(cells []string) bool {
	start := 1
	if cells[0] == "0" {
		start = 0
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}
