package outputs

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func openWorkbook(t *testing.T, content string) *excelize.File {
	t.Helper()
	book := testkit.Must(excelize.OpenReader(strings.NewReader(content)))
	t.Cleanup(func() { testkit.Check(t, book.Close()) })
	return book
}

func TestTheSheetsOfTheWorkbook(t *testing.T) {
	const first = "Summary, Recommended, To decide, Parameters, Rejected points, Points to review, Pair comparisons, " +
		"Consistency, Test details, Classification, Comparison of sets, "
	const last = "All points, Problems, Flags, Sources, Settings"
	book := openWorkbook(t, written(t, binaryResults(), "xlsx", "report.xlsx"))
	expect.Equal(t, "sheets", strings.Join(book.GetSheetList(), ", "), first+last)
	expect.Equal(t, "an empty sheet", testkit.Must(book.GetCellValue("Problems", "A4")), "None in this run.")
	filters := map[string]string{}
	for _, name := range book.GetDefinedName() {
		if name.Name == "_xlnm._FilterDatabase" {
			filters[name.Scope] = name.RefersTo
		}
	}
	expect.Equal(t, "filters", []string{filters["Summary"], filters["Problems"], filters["Sources"], filters["Recommended"]},
		[]string{"", "", "'Sources'!$A$3:$G$5", "'Recommended'!$A$3:$E$4"})

	r := jointResults()
	r.Fits = r.Fits[8:9]
	r.Families = make([]vle.FamilyDeviation, 1)
	expect.Equal(t, "all sheets", strings.Join(titles(workbookViews(&Report{Results: r})), ", "), first+"High pressure, One set for all data, "+last)
}

func TestASheetReadsBack(t *testing.T) {
	prose := strings.Repeat("x", 88)
	v := newView("Title", strings.Repeat("n", 130), []int{0, 1}, []column[int]{
		cellColumn("Text", textType, func(i int) cell { return []cell{{text: "=1+1", tone: bad}, {text: prose}}[i] }),
		cellColumn("Number", numberType, func(i int) cell { return []cell{{number: some(1.23456), extrapolated: true}, {number: some(2e-5)}}[i] }),
		integerColumn("Count", func(int) int { return 5 }).onlyIf(func(i int) bool { return i == 0 }),
		booleanColumn("Flag", func(i int) bool { return i == 1 }),
		floatColumn("Tenths", func(int) float64 { return 0.26 }).withDecimals(1),
	})
	v.folded = func(row int) bool { return row == 1 }
	b := newWorkbook()
	var content bytes.Buffer
	testkit.Check(t, b.addSheet(v, true))
	testkit.Check(t, b.Write(&content))
	testkit.Check(t, b.Close())
	book := openWorkbook(t, content.String())

	expect.Equal(t, "cells as Excel shows them", testkit.Must(book.GetRows("Title")), [][]string{
		{"Title"}, {v.note}, {"Text", "Number", "Count", "Flag", "Tenths"},
		{"=1+1", "1.235†", "5", "no", "0.3"},
		{prose, "2.000E-05", "", "yes", "0.3"},
	})
	expect.Equal(t, "a number keeps its digits", testkit.Must(book.GetCellValue("Title", "B4", excelize.Options{RawCellValue: true})), "1.23456")
	expect.Equal(t, "formula", testkit.Must(book.GetCellFormula("Title", "A4")), "")

	// The widths are 90, 12, 10, 9 and 11, so the note spans four columns, 121 characters, and takes two lines. So does the prose.
	var heights []float64
	for row := range 5 {
		heights = append(heights, testkit.Must(book.GetRowHeight("Title", row+1)))
	}
	expect.Equal(t, "heights", heights, []float64{22, 2*15 + 4, 2*15 + 2, 15, 2 * 15})
	expect.Equal(t, "widths", []float64{testkit.Must(book.GetColWidth("Title", "A")), testkit.Must(book.GetColWidth("Title", "E"))}, []float64{90, 11})
	merged := testkit.Must(book.GetMergeCells("Title"))[0]
	expect.Equal(t, "the note's cells", merged.GetStartAxis()+":"+merged.GetEndAxis(), "A2:D2")
	isVisible := func(row int) bool { return testkit.Must(book.GetRowVisible("Title", row)) }
	expect.Equal(t, "rows in view", []bool{isVisible(4), isVisible(5)}, []bool{true, false})
	expect.Equal(t, "level of a folded row", testkit.Must(book.GetRowOutlineLevel("Title", 5)), uint8(1))
	panes := testkit.Must(book.GetPanes("Title"))
	expect.Equal(t, "frozen", []any{panes.Freeze, panes.YSplit, panes.TopLeftCell}, []any{true, 3, "A4"})
	layout, properties := testkit.Must(book.GetPageLayout("Title")), testkit.Must(book.GetSheetProps("Title"))
	expect.Equal(t, "pages", []any{*layout.Orientation, *layout.FitToWidth, *layout.FitToHeight}, []any{"landscape", 1, 0})
	expect.Equal(t, "fits the page, and folds upward", []bool{*properties.FitToPage, !*properties.OutlineSummaryBelow}, []bool{true, true})

	style := func(cell string) *excelize.Style {
		return testkit.Must(book.GetStyle(testkit.Must(book.GetCellStyle("Title", cell))))
	}
	title, note, header, badNews, number := style("A1"), style("A2"), style("A3"), style("A4"), style("B4")
	expect.Equal(t, "title", []any{title.Font.Bold, title.Font.Size}, []any{true, 14.0})
	expect.Equal(t, "note", []any{note.Font.Italic, note.Font.Color, note.Alignment.WrapText}, []any{true, "555555", true})
	expect.Equal(t, "header", []any{header.Font.Bold, header.Alignment.WrapText, len(header.Border)}, []any{true, true, 2})
	expect.Equal(t, "bad news", []any{badNews.Fill.Color, badNews.Font.Color}, []any{[]string{"FCE0CC"}, "8A2E00"})
	expect.Equal(t, "text stays text, and wraps", []any{badNews.NumFmt, badNews.Alignment.WrapText}, []any{49, true})
	expect.Equal(t, "number", []any{number.Alignment.Horizontal, len(number.Fill.Color)}, []any{"right", 0})
}

func TestWidthsOfColumns(t *testing.T) {
	for name, c := range map[string]struct {
		header       string
		length, want int
	}{
		"the narrowest":         {header: "N", length: 1, want: 9},
		"a long word":           {header: "Recommended", length: 1, want: 11 + 5},
		"a header on two lines": {header: "x2 (x1 if not dilute)", length: 1, want: 11 + 5},
		"a text":                {header: "N", length: 20, want: 20 + 3},
		"a text that wraps":     {header: "N", length: 85, want: 44},
		"prose":                 {header: "N", length: 86, want: 89},
		"prose that wraps":      {header: "N", length: 500, want: 90},
	} {
		expect.Equal(t, name, uniformView(1, c.header, textType, strings.Repeat("é", c.length)).columnWidths(), []int{c.want})
	}
	expect.Equal(t, "a wide sheet", uniformView(5, "N", textType, strings.Repeat("x", 41)).columnWidths(), []int{38, 38, 38, 38, 38})
	for length, want := range map[int]int{1: 1, 10: 1, 11: 2, 140: 14, 141: 14} {
		expect.Equal(t, "lines in a column of 13", wrappedLines(strings.Repeat("é", length), 13), want)
	}
}

func TestAWideSheetIsNarrowedForPrint(t *testing.T) {
	// Columns of 90, 80 and 41 can spare 45, 40 and 17, or 102 in all. Being 21 over, they lose 9.3, 8.2 and 3.5, rounded down.
	for name, c := range map[string]struct{ widths, want []int }{
		"fits":             {widths: []int{90, 90, 10}, want: []int{90, 90, 10}},
		"a little over":    {widths: []int{90, 80, 41}, want: []int{81, 72, 38}},
		"far over":         {widths: []int{90, 90, 90, 90, 30, 20}, want: []int{45, 45, 45, 45, 24, 20}},
		"nothing to spare": {widths: []int{24, 24, 24, 24, 24, 24, 24, 24}, want: []int{24, 24, 24, 24, 24, 24, 24, 24}},
	} {
		narrowForPrint(c.widths)
		expect.Equal(t, name, c.widths, c.want)
	}
}

func TestTheTemplate(t *testing.T) {
	book := openWorkbook(t, printed(t, WriteTemplate))
	expect.Equal(t, "sheets", book.GetSheetList(), []string{"dilute", "binary", "vapor pressure"})
	for sheet, want := range map[string]string{
		"dilute":         "ethyl lactate ethanol water 356.3 101.3 0.0002 0.000002 0.2 0.000056 0.000001 0.535",
		"binary":         "ethanol 7732-18-5 356.3 101.3 0.2 0.535",
		"vapor pressure": "ethanol 78.3 101.3",
	} {
		rows := testkit.Must(book.GetRows(sheet, excelize.Options{RawCellValue: true}))
		expect.Equal(t, "example of "+sheet, strings.Join(rows[1], " "), exampleSource+" "+want)
		expect.Equal(t, "headers of "+sheet, len(rows[0]), len(rows[1]))
		expect.Equal(t, "frozen rows of "+sheet, testkit.Must(book.GetPanes(sheet)).YSplit, 1)
	}
	style := func(cell string) *excelize.Style {
		return testkit.Must(book.GetStyle(testkit.Must(book.GetCellStyle("binary", cell))))
	}
	expect.Equal(t, "format of a CAS number", style("C2").NumFmt, 49)
	expect.Equal(t, "the header is bold", style("C1").Font.Bold, true)
}
