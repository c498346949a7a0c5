package sources

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"congener/internal/testkit"
)

// workbook returns the clean table as a workbook, after an edit.
func workbook(t *testing.T, edit func(*excelize.File) []error) string {
	t.Helper()
	book := excelize.NewFile()
	for i, row := range [][]any{
		{"source", "component1", "component2", "t/°C", "P/kPa", "x1", "y1"},
		{"Müller", "ethanol", "water", 86.5, 101.3, 0.1, 0.44},
		{"Müller", "ethanol", "water", 80, 101.3, 0.5, 0.655},
	} {
		testkit.Check(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	for _, err := range edit(book) {
		testkit.Check(t, err)
	}
	return testkit.Must(book.WriteToBuffer()).String()
}

func styled(book *excelize.File, from, to string, format int) error {
	return book.SetCellStyle("Sheet1", from, to, testkit.Must(book.NewStyle(&excelize.Style{NumFmt: format})))
}

func TestWorkbooksReadLikeTheirCleanTwin(t *testing.T) {
	for name, edit := range map[string]func(*excelize.File) []error{
		"rounded display": func(b *excelize.File) []error { return []error{styled(b, "D2", "G3", 1)} },
		"numbers as text": func(b *excelize.File) []error {
			return []error{b.SetCellStr("Sheet1", "F2", " 0.1 "), b.SetCellStr("Sheet1", "G3", "0,655")}
		},
		"percent format": func(b *excelize.File) []error {
			return []error{styled(b, "F2", "G2", 10), b.SetCellStr("Sheet1", "G1", "y1 / %"), b.SetCellValue("Sheet1", "G3", 65.5)}
		},
		"merged cells": func(b *excelize.File) []error {
			return []error{b.MergeCell("Sheet1", "A2", "A3"), b.MergeCell("Sheet1", "E2", "E3"), b.InsertRows("Sheet1", 1, 1),
				b.SetCellStr("Sheet1", "A1", "Title"), b.MergeCell("Sheet1", "A1", "G1")}
		},
		"stored formula": func(b *excelize.File) []error { return []error{b.SetCellFormula("Sheet1", "F3", "F2*5")} },
		"other sheets": func(b *excelize.File) []error {
			_, err1 := b.NewSheet("empty")
			_, err2 := b.NewSheet("notes")
			return []error{err1, err2, b.SetCellStr("notes", "B7", "ask about run 3")}
		},
	} {
		expect(t, name, read(t, workbook(t, edit), "[]"), cleanRun)
	}
}

func TestWorkbookFaults(t *testing.T) {
	for want, edit := range map[string]func(*excelize.File) []error{
		"row 3, column x1: the formula has no stored value": func(b *excelize.File) []error {
			return []error{b.SetCellValue("Sheet1", "F3", nil), b.SetCellFormula("Sheet1", "F3", "F2*5")}
		},
		"row 2, column P/kPa: the spreadsheet has turned this number into a date": func(b *excelize.File) []error {
			return []error{b.SetCellValue("Sheet1", "E2", time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC))}
		},
		"row 2: \"27522\" is taken for the CAS number 75-05-8": func(b *excelize.File) []error {
			return []error{b.SetCellValue("Sheet1", "B2", time.Date(1975, 5, 8, 0, 0, 0, 0, time.UTC))}
		},
	} {
		if got := complaints(read(t, workbook(t, edit), "[]")); len(got) != 1 || !strings.Contains(got[0], "sheet Sheet1, "+want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	whole := workbook(t, func(*excelize.File) []error { return nil })
	if got := complaints(read(t, withRows(t, whole, strings.Repeat(`<row><c r="XFD9"><v>1</v></c></row>`, 1000)), "[]")); len(got) != 1 || !strings.Contains(got[0], "limit of 10000000 cells") {
		t.Errorf("got %q", got)
	}
	for want, f := range map[string]*File{"damaged": read(t, whole[:len(whole)/2], "[]"), `no sheet "Daten"`: read(t, whole, `{match: "*", sheet: Daten}`)} {
		if got := complaints(f); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// withRows appends rows of raw XML to a workbook's sheet.
func withRows(t *testing.T, book, rows string) string {
	t.Helper()
	var out strings.Builder
	in, archive := testkit.Must(zip.NewReader(strings.NewReader(book), int64(len(book)))), zip.NewWriter(&out)
	for _, f := range in.File {
		content := strings.Replace(string(testkit.Must(fs.ReadFile(in, f.Name))), "</sheetData>", rows+"</sheetData>", 1)
		testkit.Must(testkit.Must(archive.Create(f.Name)).Write([]byte(content)))
	}
	testkit.Check(t, archive.Close())
	return out.String()
}

func TestFormulasThatAllHoldZeroWereNeverCalculated(t *testing.T) {
	whole := workbook(t, func(*excelize.File) []error { return nil })
	row := func(line int, y string) string {
		return fmt.Sprintf(`<row r="%d"><c r="B%[1]d" t="str"><v>ethanol</v></c><c t="str"><v>water</v></c><c><v>80</v></c><c><v>101</v></c><c><v>0.5</v></c><c><f>other!F2</f><v>%s</v></c></row>`, line, y)
	}
	for y, want := range map[string]int{"0": 3, "0.6": 0} {
		if got := complaints(read(t, withRows(t, whole, row(4, "0")+row(5, "0")+row(6, y)), "[]")); len(got) != want {
			t.Errorf("last value %s: got %q", y, got)
		}
	}
}

func TestHiddenColumnAndFormattedEmptyCells(t *testing.T) {
	book := workbook(t, func(b *excelize.File) []error { return []error{b.SetColVisible("Sheet1", "G", false)} })
	book = withRows(t, book, strings.Repeat(`<row><c r="XFD9" s="0"/></row>`, 1000))
	if f := read(t, book, "[]"); digest(f) != cleanRun || !strings.Contains(fmt.Sprint(complaints(f)), "column y1: the column is hidden") {
		t.Errorf("got %s, %s", digest(f), complaints(f))
	}
	expect(t, "read", read(t, book, `{match: "*", hidden: read}`), cleanRun)
	expect(t, "skip", read(t, book, `{match: "*", hidden: skip}`),
		"Müller|ethanol+water|359.65 101.3 0.1\nMüller|ethanol+water|353.15 101.3 0.5")
}

// sheetOf adds a sheet with one bubble point at the given T.
func sheetOf(book *excelize.File, name string, temperatureK float64) error {
	_, err := book.NewSheet(name)
	return errors.Join(err,
		book.SetSheetRow(name, "A1", &[]any{"T/K", "P/kPa", "x1"}),
		book.SetSheetRow(name, "A2", &[]any{temperatureK, 100, 0.1}))
}

func TestHiddenAndChosenSheets(t *testing.T) {
	book := workbook(t, func(b *excelize.File) []error {
		return []error{b.SetRowVisible("Sheet1", 3, false), sheetOf(b, "old", 340), b.SetSheetVisible("old", false)}
	})
	const (
		shown       = "[Müller] T=359.65 P=101.3 x1=0.1 y1=0.44"
		inHiddenRow = "[Müller] T=353.15 P=101.3 x1=0.5 y1=0.655"
		inHiddenTab = "T=340 P=100 x1=0.1"
	)
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "by default all is read, with warnings",
			content:  book,
			readings: []string{shown, inHiddenRow, inHiddenTab},
			problems: []string{"^warning sheet Sheet1, row 3: 1 row here, hidden", "^warning sheet old: the sheet is hidden"},
		},
		{name: "read", rule: "hidden: read", content: book, readings: []string{shown, inHiddenRow, inHiddenTab}},
		{
			name:     "skip",
			rule:     "hidden: skip",
			content:  book,
			readings: []string{shown},
			problems: []string{"^info sheet Sheet1, row 3: passed over 1 row: hidden", "^info sheet old: passed over: the sheet is hidden"},
		},
		{
			name:     "to name a sheet, in any case, is to ask for it",
			rule:     "hidden: skip, sheet: OLD",
			content:  book,
			readings: []string{inHiddenTab},
			problems: []string{"^info sheet Sheet1: passed over: the configuration chooses other sheets"},
		},
	})
}

func TestSheetsWithoutATable(t *testing.T) {
	book := workbook(t, func(b *excelize.File) []error {
		var errs []error
		for _, sheet := range []string{"prose", "note", "numbers"} {
			_, err := b.NewSheet(sheet)
			errs = append(errs, err)
		}
		errs = append(errs, b.SetCellStr("prose", "A1", "ask Smith"))
		for _, cell := range []string{"A1", "A2"} {
			errs = append(errs, b.SetSheetRow("note", cell, &[]any{1, 2}))
		}
		for _, cell := range []string{"A1", "A2", "A3"} {
			errs = append(errs, b.SetSheetRow("numbers", cell, &[]any{1, 2}))
		}
		return errs
	})
	want := readCase{
		readings: []string{"[Müller] T=359.65 P=101.3 x1=0.1 y1=0.44", "[Müller] T=353.15 P=101.3 x1=0.5 y1=0.655"},
		problems: []string{
			"^info sheet prose: passed over: it holds no table",
			"^info sheet note, row 1 to 2: passed over 2 rows: notes",
			"^warning sheet numbers, row 1 to 3: passed over 3 rows: they hold numbers",
		},
		omissions: []string{"columns.A", "columns.B", "components", "P_kPa"},
	}
	want.check(t, read(t, book, "[]"))
}

func TestOnlyAWholeNumberOfOurTimeIsADate(t *testing.T) {
	for v, want := range map[float64]bool{20000: false, 20001: true, 45000.5: false, 59999: true, 60000: false} {
		if got := isRecentDay(v); got != want {
			t.Errorf("%g: got %t", v, got)
		}
	}
}
