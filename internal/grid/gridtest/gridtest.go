// Package gridtest has what the tests of containers share.
package gridtest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"congener/internal/grid"
)

// Limits are roomy for a file that is written by hand, and keep a fuzz test quick.
var Limits = grid.Limits{UnpackedBytes: 1 << 20, Rows: 1000, Cells: 50_000, Depth: 64}

// Zip returns an archive of parts, which are given by their names. An empty part is left out.
func Zip(parts map[string]string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range parts {
		if content == "" {
			continue
		}
		file, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err == nil {
			_, err = file.Write([]byte(content))
		}
		if err != nil {
			panic(err)
		}
	}
	if err := archive.Close(); err != nil {
		panic(err)
	}
	return data.Bytes()
}

// Show writes what a container gave, with a line for each tab, row and error, as in "[name]" and "3: a|0.5 percent".
// It fails the test if a sheet is out of order or past the limits.
func Show(tb testing.TB, book *grid.Book, err error) (lines []string) {
	tb.Helper()
	if err != nil {
		return []string{"error: " + err.Error()}
	}
	cells := 0
	for _, tab := range book.Tabs {
		lines = append(lines, "["+tab.Name+"]"+hidden(tab.Hidden))
		sheet, err := tab.Read()
		if err != nil {
			lines = append(lines, "error: "+err.Error())
			continue
		}
		for i, row := range sheet.Rows {
			isOutOfOrder := i > 0 && row.Line < sheet.Rows[i-1].Line
			if cells += len(row.Fields); isOutOfOrder || row.Line < 1 || i >= Limits.Rows || cells > Limits.Cells {
				tb.Fatalf("row %d is out of order, or past the limits", row.Line)
			}
			var shown []string
			for column, cell := range row.Fields {
				shown = append(shown, fmt.Sprintf("%.200s%s%s", cell, formatNames[sheet.Format(column, row.Line)], hidden(sheet.HiddenColumns[column])))
			}
			lines = append(lines, fmt.Sprintf("%d%s: %s", row.Line, hidden(sheet.HiddenRows[row.Line]), strings.Join(shown, "|")))
		}
	}
	return lines
}

var formatNames = map[grid.Format]string{grid.Percent: " percent", grid.Date: " date"}

func hidden(isHidden bool) string {
	if isHidden {
		return " hidden"
	}
	return ""
}
