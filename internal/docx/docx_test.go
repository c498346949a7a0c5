package docx_test

import (
	"strings"
	"testing"

	"congener/internal/docx"
	"congener/internal/grid/gridtest"
	"congener/internal/testkit/expect"
)

// The documents here are synthetic, and written by hand after ECMA-376, part 1, without the prefixes of its names.

func show(t *testing.T, body string) []string {
	t.Helper()
	book, err := docx.Open(gridtest.Zip(map[string]string{
		"word/document.xml": "<body>" + body + "</body>",
		"word/styles.xml":   `<style styleId="up"><vertAlign val="superscript"/></style><style styleId="h"><outlineLvl val="0"/></style>`,
	}), gridtest.Limits)
	return gridtest.Show(t, book, err)
}

func run(text string) string { return "<r><t>" + text + "</t></r>" }
func raised(text string) string {
	return `<r><rPr><vertAlign val="superscript"/></rPr><t>` + text + "</t></r>"
}
func paragraph(text string) string { return "<p>" + run(text) + "</p>" }
func table(rows ...string) string  { return "<tbl>" + strings.Join(rows, "") + "</tbl>" }
func row(cells ...string) string   { return "<tr><tc>" + strings.Join(cells, "</tc><tc>") + "</tc></tr>" }

var small = table(row(paragraph("1"), paragraph("2")))

var shaped = table(
	row(`<tcPr><vMerge val="restart"/></tcPr>`+paragraph("T")+paragraph("(K)"), `<tcPr><gridSpan val="2"/></tcPr>`+paragraph("liquid"), paragraph("y")),
	row(`<tcPr><vMerge/></tcPr><p/>`, paragraph("a"), paragraph("b"), table(row(paragraph("boxed")))),
	`<tr><trPr><del/></trPr><tc>`+paragraph("gone")+`</tc></tr>`,
	`<tr><trPr><gridBefore val="1"/></trPr><sdt><tc>`+paragraph("101")+paragraph("325")+`</tc></sdt></tr>`,
	row(paragraph("300"), paragraph("1")+paragraph("2"), `<p><r><t>3</t><br/><t>4</t></r></p>`),
)

func TestShapes(t *testing.T) {
	expect.List(t, "rows", show(t, shaped), "[unnumbered table]", "1: T (K)|liquid||y", "2: T (K)|a|b|boxed", "3: |101; 325", "4: 300|1|3", "5: 300|2|4")
}

var texts = map[string]string{
	run("y") + `<r><rPr><vertAlign val="subscript"/></rPr><t>calc</t></r>`:            "y_calc",
	run("0.0") + `<r><rPr><vertAlign val="subscript"/></rPr><t>3</t></r>` + run("12"): "0.0_312",
	run("0.13") + raised("4"):                                     "0.13",
	run("0.13") + `<r><rPr><rStyle val="up"/></rPr><t>4</t></r>`:  "0.13",
	run("0.13") + `<r><rPr><position val="6"/></rPr><t>4</t></r>`: "0.13",
	run("0.1") + `<del><r><delText>2</delText><noBreakHyphen/></r></del><moveFrom>` + run("7") + `</moveFrom><ins>` + run("3") + `</ins>`: "0.13",
	run("0.1") + `<r><rPr><rPrChange><vertAlign val="superscript"/></rPrChange></rPr><t>3</t></r><r><rPr><vanish/></rPr><t>9</t></r>`:     "0.13",
	`<pPr><rPr><vertAlign val="superscript"/></rPr></pPr><r><noBreakHyphen/><instrText>9</instrText><t>5</t></r>`:                         "-5",
	run("2") + `<r><sym font="Symbol" char="F0B4"/></r>` + run("10") + raised("-") + raised("3"):                                          "2×10⁻³",
	`<r><rPr><rFonts ascii="Symbol"/></rPr><t>g</t></r><r><rPr><vertAlign val="subscript"/></rPr><t>1</t></r>`:                            "γ1",
	`<oMath><sSubSup><e>` + run("x") + `</e><sub>` + run("1") + `</sub><sup>` + run("II") + `</sup></sSubSup></oMath>`:                    "x1^II",
	`<oMath>` + run("u") + `<f><num><d><dPr/><e>` + run("T") + `</e></d></num><den>` + run("K") + `</den></f></oMath>`:                    "u(T)/K",
	`<r><object><shape/></object></r>` + run("/kPa"):                                                                                      "[object]/kPa",
}

func TestTexts(t *testing.T) {
	for runs, want := range texts {
		expect.List(t, runs, show(t, table(row("<p>"+runs+"</p>"))), "[unnumbered table]", "1: "+want)
	}
}

func TestCaptionsAndNotes(t *testing.T) {
	p := paragraph
	heading := `<p><pPr><pStyle val="h"/></pPr>` + run("Methods") + `</p>`
	note := "<p>" + raised("a") + run("Mass fractions") + "</p>"
	for name, c := range map[string]struct{ body, want string }{
		"above": {
			p("Prose.") + p("Table S1.") + p("a + b") + "<p/>" + small + note + p("More prose.") + p("Tabelle 2: c") + small + heading,
			"[Table S1] 1: Table S1. 2: a + b 3: 1|2 4: Mass fractions [Tabelle 2] 1: Tabelle 2: c 2: 1|2",
		},
		"below": {
			small + p("Table 1. a") + note + small + p("Table 2. b"),
			"[Table 1] 1: Table 1. a 2: 1|2 3: Mass fractions [Table 2] 1: Table 2. b 2: 1|2",
		},
		"above, after a table with none": {
			small + p("Table 1. a") + small,
			"[unnumbered table] 1: 1|2 [Table 1] 1: Table 1. a 2: 1|2",
		},
		"without labels": {
			p("a + b") + p("T = 300 K") + small + p("T = 310 K") + small + p("in wt%") + "<p/>" + small,
			"[unnumbered table] 1: a + b 2: T = 300 K 3: 1|2 [unnumbered table (2)] 1: T = 310 K 2: 1|2 3: in wt% [unnumbered table (3)] 1: 1|2",
		},
		"a sentence about another table, and a legend": {
			p("Table 9 shows c.") + "<p/>" + p("a + b") + small + "<p/>" + p("Here x1 is in wt%.") + p("Prose."),
			"[unnumbered table] 1: a + b 2: 1|2 3: Here x1 is in wt%.",
		},
		"nested": {
			p("Table 1. a") + table(row(small, p("Table 2. b")+small)),
			"[Table 1] 1: Table 1. a [Table 1 (2)] 1: Table 1. a 2: 1|2 [Table 2] 1: Table 2. b 2: 1|2",
		},
		"in a text box": {
			"<p><r><Choice><txbxContent>" + p("Table 1") + small + "</txbxContent></Choice><Fallback>" + small + "</Fallback></r></p>",
			"[Table 1] 1: Table 1 2: 1|2",
		},
	} {
		expect.Equal(t, name, strings.Join(show(t, c.body), " "), c.want)
	}
}

func TestDamage(t *testing.T) {
	for want, body := range map[string]string{
		"cut short":            "<tbl>",
		"are not closed":       strings.Repeat("<tbl><tr><tc></a></a></a>", 70),
		"limit of 64 levels":   strings.Repeat("<tbl><tr><tc>", 30),
		"limit of 50000 cells": table(row(`<gridSpan val="2000000000"/>`, paragraph("1"))),
	} {
		if got := show(t, body); !strings.Contains(got[len(got)-1], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func FuzzBody(f *testing.F) {
	f.Add(paragraph("Table 1. a") + shaped + paragraph("* b") + table(row(small)))
	for runs := range texts {
		f.Add(table(row("<p>" + runs + "</p>")))
	}
	f.Fuzz(func(t *testing.T, body string) { show(t, body) })
}
