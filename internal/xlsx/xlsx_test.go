package xlsx_test

import (
	"archive/zip"
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"

	"congener/internal/grid"
	"congener/internal/grid/gridtest"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/text"
	"congener/internal/xlsx"
)

// The workbooks here are synthetic, and written by hand after ECMA-376, part 1.

// parts holds the XML of a workbook, by the names of its files.
type parts = map[string]string

// rows holds the cells of each row by its number, joined by "|".
type rows = map[int]string

var roomy = grid.Limits{UnpackedBytes: 1 << 20, Rows: 100, Cells: 100_000, Depth: 20}

// pack returns a workbook of one sheet with that content. The changes add parts or replace them; "" removes one.
func pack(sheet string, changes parts) []byte {
	all := parts{
		"xl/workbook.xml":            `<workbook><sheet name="a" r:id="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Target="sheet.xml"/></Relationships>`,
		"xl/sheet.xml":               `<worksheet>` + sheet + `</worksheet>`,
	}
	maps.Copy(all, changes)
	return gridtest.Zip(all)
}

func firstSheet(data []byte, limits grid.Limits) (*grid.Sheet, error) {
	book, err := xlsx.Open(data, limits)
	if err != nil {
		return nil, err
	}
	return book.Tabs[0].Read()
}

func rowsOf(sheet *grid.Sheet) rows {
	all := rows{}
	for _, row := range sheet.Rows {
		all[row.Line] = strings.Join(row.Fields, "|")
	}
	return all
}

func TestCells(t *testing.T) {
	sharedTexts := parts{"xl/sharedStrings.xml": `<sst><si><t>x1</t></si>
		<si><r><t>T</t></r> <r><t>/K</t></r><rPh><t>guide</t></rPh></si><si><t>a_x000A_b_x_</t></si></sst>`}
	const zero, uncalculated = `<c><f>A1</f><v>0</v></c>`, grid.Uncalculated
	for _, c := range []struct {
		name, sheet string
		want        rows
	}{
		{
			name:  "places that are stated or implied",
			sheet: `<row r="3"><c r="B3"><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></c></row><row r="1"><c><v>4</v></c></row>`,
			want:  rows{3: "|1|2", 4: "3", 1: "4"},
		},
		{
			name:  "unusable row numbers",
			sheet: `<row r="5"/><row r="0"><c><v>1</v></c></row><row r="2147483648"><c><v>2</v></c></row><row r="2147483647"><c><v>3</v></c></row>`,
			want:  rows{6: "1", 7: "2", 2147483647: "3"},
		},
		{name: "cells out of order", sheet: `<row><c r="C1"><v>3</v></c><c r="A1"><v>1</v></c></row>`, want: rows{1: "1||3"}},
		{name: "empty cells and stray text", sheet: `<row><t>stray</t><c r="Z1" s="1"/></row>`, want: rows{}},
		{
			name:  "shared and inline texts",
			sheet: `<row><c t="s"><v>0</v></c><c t="s"><v> 1 </v></c><c t="s"><v>2</v></c><c t="inlineStr"><is><t>y1</t></is></c></row>`,
			want:  rows{1: "x1|T/K|a\nb_x_|y1"},
		},
		{name: "truth values", sheet: `<row><c t="b"><v>1</v></c><c t="b"><v>0</v></c></row>`, want: rows{1: "TRUE|FALSE"}},
		{
			name:  "formulas without a result",
			sheet: `<row><c><f>A1</f></c><c t="b"><f>A1</f><v/></c><c t="str"><f>A1</f></c><c t="str"><f>A1</f><v/></c><c><f>A1</f><v>5</v></c></row>`,
			want:  rows{1: uncalculated + "|" + uncalculated + "|" + uncalculated + "||5"},
		},
		{name: "two zeros are believed", sheet: `<row>` + zero + zero + `<c><v>0</v></c></row>`, want: rows{1: "0|0|0"}},
		{
			name:  "three zeros are not",
			sheet: `<row r="2">` + zero + `<c><v>7</v></c></row><row r="1">` + zero + zero + `</row>`,
			want:  rows{1: uncalculated + "|" + uncalculated, 2: uncalculated + "|7"},
		},
		{name: "unless another has a result", sheet: `<row>` + zero + zero + zero + `<c><f>A1</f><v>5</v></c></row>`, want: rows{1: "0|0|0|5"}},
		{name: "an overlong text", sheet: `<row><c><t>ab</t><t>` + strings.Repeat("c", 40000) + `</t></c></row>`, want: rows{1: "ab" + strings.Repeat("c", 32765)}},
	} {
		expect.Equal(t, c.name, rowsOf(testkit.Must(firstSheet(pack(c.sheet, sharedTexts), roomy))), c.want)
	}
	for _, index := range []string{"-1", "3", "x"} {
		_, err := firstSheet(pack(`<row r="4"><c t="s"><v>`+index+`</v></c></row>`, sharedTexts), roomy)
		expect.Equal(t, "text "+index, fmt.Sprint(err), "row 4 refers to a text that the workbook lacks")
	}
}

func TestMergedCells(t *testing.T) {
	const cells = `<row r="1"><c r="A1"><v>1</v></c><c r="B1" s="1"><v>9</v></c></row>
		<row r="2"><c r="A2"><v>2</v></c></row><row r="4"><c r="A4"><v>4</v></c></row><row r="5"><c r="A5"><v>5</v></c></row>`
	styles := parts{"xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/></cellXfs></styleSheet>`}
	unchanged := rows{1: "1|9", 2: "2", 4: "4", 5: "5"}
	for reference, want := range map[string]rows{
		"B1:C4": {1: "1|9", 2: "2|9", 4: "4|9", 5: "5"},
		"B1:B9": {1: "1|9", 2: "2|9", 4: "4|9", 5: "5|9"},
		"C1:C4": unchanged, // its first cell is empty
		"A3:A5": unchanged, // its first row is empty
		"B1":    unchanged,
		"?:B4":  unchanged,
	} {
		sheet := testkit.Must(firstSheet(pack(cells+`<mergeCell ref="C4:"/><mergeCell ref="D1:D2"/><mergeCell ref="`+reference+`"/>`, styles), roomy))
		expect.Equal(t, reference, rowsOf(sheet), want)
		expect.Equal(t, reference+", percent in B4", sheet.Format(1, 4) == grid.Percent, want[4] == "4|9")
	}
}

func TestHiddenRowsAndColumns(t *testing.T) {
	sheet := testkit.Must(firstSheet(pack(`<col min="0" max="1" hidden="1"/><col min="3" max="4" hidden="true"/><col min="5" max="5" hidden="0"/>
		<col min="16384" max="99999" hidden="1"/><col hidden="1"/>
		<row r="2" hidden="1"><c><v>2</v></c></row><row r="1"><c><v>1</v></c></row>`, nil), roomy))
	expect.Equal(t, "columns", sheet.HiddenColumns, map[int]bool{0: true, 2: true, 3: true, 16383: true})
	expect.Equal(t, "hidden rows", sheet.HiddenRows, map[int]bool{2: true})
	expect.Equal(t, "rows in order", sheet.Rows, []text.Record{{Line: 1, Fields: []string{"1"}}, {Line: 2, Fields: []string{"2"}}})
}

func TestFormats(t *testing.T) {
	// formatOf returns the format of a cell with that style, where the only style has that id and 164 has that code.
	formatOf := func(style, id, code string) grid.Format {
		styles := `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='` + code + `'/></numFmts>
			<dxfs><numFmt numFmtId="164" formatCode="0%"/></dxfs><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
			<cellXfs><xf numFmtId="` + id + `"/></cellXfs><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs></styleSheet>`
		data := pack(`<row r="3"><c r="B3" `+style+`><v>1</v></c></row>`, parts{"xl/styles.xml": styles})
		return testkit.Must(firstSheet(data, roomy)).Format(1, 3)
	}
	for id, want := range map[string]grid.Format{"2": grid.Plain, "9": grid.Percent, "10": grid.Percent, "14": grid.Date, "22": grid.Date} {
		expect.Equal(t, "id "+id, formatOf(`s="0"`, id, ""), want)
	}
	for code, want := range map[string]grid.Format{
		"0.0%": grid.Percent, "D-MMM": grid.Date, `0.0" mol%"`: grid.Plain, `0\%`: grid.Plain, "[Red]General": grid.Plain,
	} {
		expect.Equal(t, "code "+code, formatOf(`s="0"`, "164", code), want)
	}
	for style, want := range map[string]grid.Format{``: grid.Percent, `s="1"`: grid.Plain, `s="-1"`: grid.Plain, `s="x"`: grid.Plain} {
		expect.Equal(t, "style "+style, formatOf(style, "9", ""), want)
	}
}

func TestPartsUnderOtherNames(t *testing.T) {
	book := testkit.Must(xlsx.Open(pack("", parts{
		"_rels/.rels": `<Relationships><Relationship Type="a/other" Target="x"/><Relationship Type="a/officeDocument" Target="Book/Main.xml"/></Relationships>`,
		`book\main.xml`: `<x:workbook><x:workbookPr date1904="true"/><y:workbookPr/>
			<x:sheet name="one" r:id="1"/><x:sheet name="two" state="veryHidden" r:id="2"/></x:workbook>`,
		"book/_rels/main.xml.rels": `<Relationships><Relationship Id="1" Target="/xl/sheet.xml"/><Relationship Id="2" Target="../two.xml"/>
			<Relationship Type="a/sharedStrings" Target="words.xml"/><Relationship Type="a/styles" Target="looks.xml"/></Relationships>`,
		"book/words.xml": `<sst><si><t>found</t></si></sst>`,
		"book/looks.xml": `<cellXfs><xf numFmtId="14"/></cellXfs>`,
		"two.xml":        `<row><c t="s"><v>0</v></c></row>`,
	}), roomy))
	one, two := book.Tabs[0], book.Tabs[1]
	if !book.Date1904 || one.Name != "one" || one.Hidden || two.Name != "two" || !two.Hidden {
		t.Errorf("got %+v", book)
	}
	expect.Equal(t, "first sheet", rowsOf(testkit.Must(one.Read())), rows{})
	sheet := testkit.Must(two.Read())
	expect.Equal(t, "second sheet", rowsOf(sheet), rows{1: "found"})
	expect.Equal(t, "its format", sheet.Format(0, 1), grid.Date)

	usual := testkit.Must(xlsx.Open(pack("", parts{"xl/workbook.xml": `<workbookPr date1904="0"/>`}), roomy))
	expect.Equal(t, "dates from 1904", usual.Date1904, false)
}

func TestDamagedWorkbooks(t *testing.T) {
	for _, c := range []struct {
		changes parts
		want    string
	}{
		{changes: parts{"xl/sheet.xml": ""}, want: `its part "xl/sheet.xml" is missing`},
		{changes: parts{"xl/workbook.xml": ""}, want: `its part "xl/workbook.xml" is missing`},
		{changes: parts{"xl/_rels/workbook.xml.rels": ""}, want: `workbook.xml.rels" is missing`},
		{changes: parts{"xl/sheet.xml": "<worksheet><row>"}, want: `its part "xl/sheet.xml" is cut short`},
		{changes: parts{"xl/sharedStrings.xml": "<sst>"}, want: "cut short"},
		{changes: parts{"xl/styles.xml": "<a <"}, want: "syntax error"},
		{changes: parts{"xl/workbook.xml": `<sheet name="a" id="1"/><sheet name="b" id="1"/>`}, want: `the sheet "b" has no content of its own`},
	} {
		if _, err := firstSheet(pack("", c.changes), roomy); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if _, err := xlsx.Open([]byte("x1,y1"), roomy); !errors.Is(err, zip.ErrFormat) {
		t.Errorf("text gives %v", err)
	}
}

// Each workbook must be read with the limit at what it needs, and be refused with one less.
func TestLimits(t *testing.T) {
	cells := func(l *grid.Limits, n int) { l.Cells = n }
	const oneCell = `<row><c><v>1</v></c></row>`
	// The two elements of the workbook's relationships count as cells too.
	const links = 2
	for _, c := range []struct {
		name    string
		sheet   string
		changes parts
		set     func(*grid.Limits, int)
		needs   int
	}{
		{name: "rows", sheet: oneCell + `<row/>` + oneCell, set: func(l *grid.Limits, n int) { l.Rows = n }, needs: 2},
		{name: "depth", sheet: oneCell + oneCell, set: func(l *grid.Limits, n int) { l.Depth = n }, needs: 4},
		{name: "cells with the gaps before them", sheet: `<row><c r="E1"><v>1</v></c><c r="A1"><v>1</v></c></row>`, set: cells, needs: links + 5 + 1},
		{name: "merged cells", sheet: oneCell + oneCell + `<mergeCell ref="A1:A2"/>`, set: cells, needs: links + 2 + 1 + 1},
		{name: "hidden columns", sheet: `<col min="2" max="12" hidden="1"/><col min="9" max="1" hidden="1"/>`, set: cells, needs: links + 10},
		{name: "shared texts", changes: parts{"xl/sharedStrings.xml": strings.Repeat("<si/>", 9)}, set: cells, needs: 9},
		{name: "formats", changes: parts{"xl/styles.xml": "<numFmts><numFmt/></numFmts>"}, set: cells, needs: links + 1},
		{
			name: "bytes",
			changes: parts{
				"xl/workbook.xml":            fmt.Sprintf("%100s", `<sheet id="1"/>`),
				"xl/_rels/workbook.xml.rels": fmt.Sprintf("%100s", `<Relationship Id="1" Target="sheet.xml"/>`),
				"xl/sheet.xml":               fmt.Sprintf("%100s", ""),
			},
			set: func(l *grid.Limits, n int) { l.UnpackedBytes = uint64(n) }, needs: 300,
		},
	} {
		data, limits := pack(c.sheet, c.changes), roomy
		c.set(&limits, c.needs)
		if _, err := firstSheet(data, limits); err != nil {
			t.Errorf("%s, at the limit: %v", c.name, err)
		}
		c.set(&limits, c.needs-1)
		if _, err := firstSheet(data, limits); !errors.Is(err, grid.ErrLimit) {
			t.Errorf("%s, past the limit: %v", c.name, err)
		}
	}
	_, err := xlsx.Open(pack(strings.Repeat(" ", 1<<20), nil), roomy)
	expect.Equal(t, "one large part", fmt.Sprint(err), "it unpacks to more than the limit of 1 MB")
}

func TestTextsInSeveralForms(t *testing.T) {
	const raised = `<r><rPr><vertAlign val="superscript"/></rPr>`
	sharedTexts := parts{"xl/sharedStrings.xml": `<sst><si><r><t>0.13</t></r>` + raised + `<t>4</t></r></si>
		<si><r><rPr><rFont val="Symbol"/></rPr><t>g</t></r><r><rPr><vertAlign val="subscript"/></rPr><t>1</t></r></si></sst>`}
	sheet := `<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><r><t>2×10</t></r>` + raised + `<t>-3</t></r></is></c></row>
		<row><c t="inlineStr"><v>0</v><is><t>27</t></is></c><c><is><t>27.7</t></is><v>27.68</v></c><c t="inlineStr"><v>5</v><is/></c></row>`
	expect.Equal(t, "cells", rowsOf(testkit.Must(firstSheet(pack(sheet, sharedTexts), roomy))), rows{1: "0.13|γ1|2×10⁻³", 2: "27|27.68|5"})
}

func TestZerosOfFormulas(t *testing.T) {
	const (
		inputs    = `<c><v>0.05</v></c><c><v>0.95</v></c>`
		unchecked = `<c><f>other!A1</f><v>0</v></c>`
		never     = grid.Uncalculated
	)
	zero := func(formula string) string { return `<c><f>` + formula + `</f><v>0</v></c>` }
	withMain := func(element string) parts { return parts{"xl/workbook.xml": element + `<sheet name="a" id="1"/>`} }
	for _, c := range []struct {
		name, cells string
		changes     parts
		want        string
	}{
		{name: "true", cells: zero("1-A1-B1") + zero("ROUND(1-SUM(A1:B1),4)") + zero("C1*2") + zero("Z9"), want: "0|0|0|0"},
		{name: "false", cells: zero("32/100") + zero("C1*2") + zero("A1-A1") + unchecked, want: never + "|" + never + "|0|" + never},
		{name: "false beside a result", cells: zero("A1*2") + `<c><f>B1</f><v>0.95</v></c>`, want: grid.FalseZero + "|0.95"},
		{name: "shared", cells: `<c><f t="shared" si="0">A1-$A1</f><v>0</v></c><c><f t="shared" si="0"/><v>0.0</v></c>`, want: "0|" + grid.FalseZero},
		{name: "to be calculated on opening", cells: unchecked, changes: withMain(`<calcPr fullCalcOnLoad="1"/>`), want: grid.FalseZero},
		{name: "saved by Excel", cells: strings.Repeat(unchecked, 3), changes: parts{"xl/calcChain.xml": "<calcChain/>"}, want: "0|0|0"},
		{name: "saved by LibreOffice", cells: strings.Repeat(unchecked, 3), changes: withMain(`<fileVersion appName="Calc"/>`), want: "0|0|0"},
	} {
		sheet := testkit.Must(firstSheet(pack(`<row>`+inputs+c.cells+`</row>`, c.changes), roomy))
		expect.Equal(t, c.name, rowsOf(sheet), rows{1: "0.05|0.95|" + c.want})
	}
}

func TestSheetsWithoutCells(t *testing.T) {
	book, err := xlsx.Open(pack(`<row><c><v>1</v></c></row>`, parts{
		"xl/workbook.xml": `<sheet name="module" id=""/><sheet name="no link"/><sheet name="chart" id="2"/><sheet name="macros" id="3"/>
			<sheet name="lost" id="8"/><sheet name="lost too" id="9"/><sheet name="a" id="1"/>`,
		"xl/_rels/workbook.xml.rels": `<Relationship Id="1" Target="sheet.xml"/>
			<Relationship Id="2" Type="a/chartsheet" Target="c.xml"/><Relationship Id="3" Type="a/xlMacrosheet" Target="m.xml"/>`,
	}), roomy)
	expect.List(t, "tabs", gridtest.Show(t, book, err),
		"[lost]", `error: its part "8" is missing`, "[lost too]", `error: its part "9" is missing`, "[a]", "1: 1")
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2" hidden="1"><c r="B2"><v>2</v></c><c><f si="0">IF(B2>1,SUM(A1:B2)^2,-5%)</f><v>0</v></c>` +
		`<c t="inlineStr"><is><r><t>2×10</t></r><r><vertAlign val="superscript"/><t>-3</t></r></is></c></row><mergeCell ref="B2:B3"/>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		book, err := xlsx.Open(pack(sheet, nil), gridtest.Limits)
		gridtest.Show(t, book, err)
	})
}
