package sources

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"congener/internal/lists"
	"congener/internal/testkit"
)

// expectPoints checks the readings of a file in any order, and that it gives no warning or error.
func expectPoints(t *testing.T, name string, f *File, want ...string) {
	t.Helper()
	got := lists.Map(f.Readings, showReading)
	slices.Sort(got)
	if want = slices.Sorted(slices.Values(want)); !slices.Equal(got, want) || complaints(f) != nil {
		t.Errorf("%s:\n got %q\nwant %q\n%s", name, got, want, complaints(f))
	}
}

// rowsOf reads rows that are set apart by " / " under a rule that gives the compounds and the pressure.
func rowsOf(t *testing.T, rows string) *File {
	t.Helper()
	return read(t, lines(strings.Split(rows, " / ")...), `{match: "*", components: [ethanol, water], P_kPa: 100}`)
}

// workbookOf returns a workbook whose cells in a range are formatted as percent.
func workbookOf(t *testing.T, from, to string, rows ...[]any) string {
	t.Helper()
	const percentFormat = 10
	book := excelize.NewFile()
	for i, row := range rows {
		testkit.Check(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	testkit.Check(t, book.SetCellStyle("Sheet1", from, to, testkit.Must(book.NewStyle(&excelize.Style{NumFmt: percentFormat}))))
	return testkit.Must(book.WriteToBuffer()).String()
}

func TestRowsOfPhasesArePaired(t *testing.T) {
	want := []string{"T=360 P=100 x1=0.1 y1=0.4", "T=355 P=100 x1=0.2 y1=0.5"}
	for name, rows := range map[string]string{
		"in turn":          "phase,T/K,x1 / liquid,360,0.1 / vapor,360,0.4 / liquid,355,0.2 / vapor,355,0.5",
		"any order":        "T/K,x_ethanol,State / 355.0,0.5,Vapour / 360,0.1,Liquid / 355,0.2,Liquid / 360,0.4,Vapour",
		"letters":          "T/K,foo,x1 / 360,L,0.1 / 355,L,0.2 / 360,V,0.4 / 355,V,0.5",
		"T once":           "phase,T/K,x1 / liq.,360,0.1 / gas,,0.4 / liq.,355,0.2 / gas,-,0.5",
		"T with the vapor": "phase,T/K,z1 / L,,0.1 / G,360,0.4 / L,,0.2 / G,355,0.5",
		"by sample":        "run,phase,T/K,x1 / a,L,360,0.1 / b,L,355,0.2 / b,V,,0.5 / a,V,,0.4",
		"sample once":      "run,phase,T/K,x1 / 1,L,360,0.1 / ,V,,0.4 / 2,L,355,0.2 / ,V,,0.5",
		"German":           "Phase;T/K;Molenbruch Ethanol / flüssig;360;0,1 / Dampf;360;0,4 / Flüssigphase;355;0,2 / Dampfphase;355;0,5",
		"Russian":          "фаза,T/K,x1 / жидкость,360,0.1 / пар,360,0.4 / жидкая фаза,355,0.2 / паровая фаза,355,0.5",
		"Chinese":          "相,T/K,x1 / 液相,360,0.1 / 气相,360,0.4 / 液相,355,0.2 / 汽相,355,0.5",
		"x and y apart":    "phase,T/K,x1,y1 / liquid,360,0.1, / vapor,360,,0.4 / liquid,355,0.2, / vapor,355,,0.5",
		"a mere remark":    "phase,T/K,x1,y1 / liquid,360,0.1,0.4 / vapor,355,0.2,0.5",
		"with a feed":      "phase,T/K,ethanol (mol%) / feed,360,30 / liquid,360,10 / vapor,360,40 / liquid,355,20 / vapor,355,50",
		"under headings":   "Liquid phase / T/K,x1 / 360,0.1 / 355,0.2 / Vapor phase / T/K,x1 / 360,0.4 / 355,0.5",
		"laid out in rows": "phase,L,V,L,V / T/K,360,360,355,355 / x1,0.1,0.4,0.2,0.5",
	} {
		expectPoints(t, name, rowsOf(t, rows), want...)
	}
	for _, words := range [][2]string{{"L1", "L2"}, {"organic", "aqueous"}, {"upper layer", "lower layer"}, {"oil-rich", "water-rich"}} {
		f := rowsOf(t, fmt.Sprintf("phase,T/K,x1 / %s,300,0.5 / %s,300,0.02", words[0], words[1]))
		expectPoints(t, words[0], f, "T=300 P=100 x1=0.5 x1''=0.02 liquids")
	}
	expectPoints(t, "layers", rowsOf(t, "T/K,Layer,x1 / 300,bottom,0.02 / 300,top,0.5"), "T=300 P=100 x1=0.5 x1''=0.02 liquids")
	expectPoints(t, "three phases", rowsOf(t, "phase,T/K,x1 / vapor,300,0.2 / liquid I,300,0.5 / liquid II,300,0.02"),
		"T=300 P=100 x1=0.5 x1''=0.02 y1=0.2 three")
	expectPoints(t, "only vapors", rowsOf(t, "phase,T/K,x1 / vapor,360,0.4"), "T=360 P=100 y1=0.4")
	book := workbookOf(t, "C2", "C3", []any{"phase", "T/K", "x1 (%)"}, []any{"L", 360, 0.1}, []any{"V", 360, 0.4})
	expectPoints(t, "percent format", read(t, book, `{match: "*", components: [ethanol, water], P_kPa: 100}`), want[0])
}

func TestRowsOfPhasesInDoubt(t *testing.T) {
	runCases(t, ethanolAndWater+", P_kPa: 100", []readCase{
		{
			name:     "a row without a partner",
			content:  lines("phase,T/K,x1", "liquid,360,0.1", "vapor,360,0.4", "vapor,355,0.5"),
			readings: []string{"T=360 P=100 x1=0.1 y1=0.4", "T=355 P=100 y1=0.5"},
			problems: []string{"^warning row 4: no row of another phase"},
		},
		{
			name:     "an unknown word",
			content:  lines("phase,T/K,x1", "liquid,360,0.1", "mist,360,0.4"),
			readings: []string{"T=360 P=100 x1=0.1"},
			problems: []string{`^error row 3, column phase: passed over 1 row: the phase "mist"`},
		},
		{
			name:     "only the order pairs them",
			content:  lines("phase,x1", "L,0.1", "L,0.2", "V,0.4", "V,0.5"),
			readings: []string{"P=100 x1=0.1 y1=0.4", "P=100 x1=0.2 y1=0.5"},
			problems: []string{"^warning row 2 to 5: .* paired in their order"},
		},
		{
			name:     "two thermometers",
			content:  lines("set,phase,T/K,x1", "a,L,360,0.1", "a,V,359.8,0.4", "b,L,355,0.2", "b,V,355,0.5"),
			readings: []string{"label=a T=360 P=100 x1=0.1 y1=0.4", "label=b T=355 P=100 x1=0.2 y1=0.5"},
			problems: []string{"^warning row 2, column T/K: the phases of this sample differ"},
		},
	})
}

func TestTablesLaidOutInRows(t *testing.T) {
	want := []string{"T=360 P=100 x1=0.1 y1=0.4", "T=355 P=100 x1=0.2 y1=0.5", "T=353 P=100 x1=0.4 y1=0.6"}
	for name, rows := range map[string]string{
		"commas":         "T/K,360,355,353 / x1,0.1,0.2,0.4 / y1,0.4,0.5,0.6",
		"decimal commas": "x1;0,1;0,2;0,4 / y1;0,4;0,5;0,6 / T/K;360;355;353",
		"spaces":         "T (K) 360 355 353 / x ethanol 0.1 0.2 0.4 / y ethanol 0.4 0.5 0.6",
		"Markdown":       "|T/K|360|355|353| / |---|---|---|---| / |x1|0.1|0.2|0.4| / |y1|0.4|0.5|0.6|",
		"units":          "Quantity,Unit,1,2,3 / T,K,360,355,353 / x1,-,0.1,0.2,0.4 / y1,mol%,40,50,60",
		"units last":     "T,360,355,353,K / x1,0.1,0.2,0.4 / y1,40,50,60,%",
		"bands":          "T/K,360,355 / x1,0.1,0.2 / y1,0.4,0.5 / T/K,353 / x1,0.4 / y1,0.6",
		"bare band":      "T/K,360,355 / x1,0.1,0.2 / y1,0.4,0.5 / ,353 / ,0.4 / ,0.6",
		"under a table":  "T/K,x1,y1 / 360,0.1,0.4 / T/K,355,353 / x1,0.2,0.4 / y1,0.5,0.6",
		"over a table":   "T/K,360,355 / x1,0.1,0.2 / y1,0.4,0.5 / x1,y1,T/K / 0.4,0.6,353",
		"P above":        "P/kPa,100 / T/K,360,355,353 / x1,0.1,0.2,0.4 / y1,0.4,0.5,0.6",
		"P among them":   "T/K,360,355,353 / P/kPa,100 / x1,0.1,0.2,0.4 / y1,0.4,0.5,0.6",
	} {
		expectPoints(t, name, rowsOf(t, rows), want...)
	}
	book := workbookOf(t, "B2", "D2", []any{"T/K", 360, 355, 353}, []any{"x1 (%)", 0.1, 0.2, 0.4}, []any{"y1 (%)", 40, 50, 60})
	expectPoints(t, "percent format", read(t, book, `{match: "*", components: [ethanol, water], P_kPa: 100}`), want...)

	runCases(t, "components: [ethanol, water], P_kPa: 100", []readCase{
		{
			name:     "a bad cell is named by its row and letter",
			content:  lines("T/K,360,355,353", "x1,0.1,oops,0.4"),
			readings: []string{"T=360 P=100 x1=0.1", "unreadable", "T=353 P=100 x1=0.4"},
			problems: []string{"^info row 1 to 2: the table is laid out in rows", `^error row 2, column C \(x1\): "oops"`},
		},
		{
			name:     "spaces hide which value is missing",
			rule:     "delimiter: space",
			content:  lines("T/K 360 355 353", "x1 0.1 0.4"),
			problems: []string{"^error row 1 to 2: passed over 2 rows: .* different lengths"},
		},
		{
			name:      "unknown labels are no prose",
			file:      "run.txt",
			content:   lines("foo\t360\t355\t353\t352", "baz\t0.1\t0.2\t0.4\t0.6"),
			problems:  []string{"^error no table was found"},
			omissions: []string{"columns.foo", "columns.baz"},
		},
		{
			name:     "a rule explains the labels",
			rule:     "columns: {foo: T/K, baz: x1}",
			content:  lines("foo,360,355", "baz,0.1,0.2"),
			readings: []string{"T=360 P=100 x1=0.1", "T=355 P=100 x1=0.2"},
			problems: []string{"^info row 1 to 2"},
		},
	})
}

func TestRemarksBesideAMixture(t *testing.T) {
	const table = "\"\nT/K,P/kPa,x1,y1\n360,100,0.1,0.4\n"
	for _, title := range []string{
		"ethanol (1) + water (2), synthetic", "ethanol (1) + water (2) measured twice", "ethanol + water - second run",
		"ethanol + water [smoothed]", "Synthetic, ethanol (1) + water (2)", "water (2) + ethanol (1), smoothed values",
	} {
		expectPoints(t, title, read(t, `"`+title+table, "[]"), "T=360 P=100 x1=0.1 y1=0.4")
	}
	expectPoints(t, "unknown", read(t, `"ethanol (1) + foo (2), synthetic`+table, "[]"), "ethanol+foo T=360 P=100 x1=0.1 y1=0.4")
	for _, title := range []string{"ethanol (1) + water (2), saturated with NaCl", "water + acetic acid, undecyl ester"} {
		r := read(t, `"`+title+table, "[]").Readings[0]
		if r.Guess == nil && lists.All(r.Components, builtIn.Knows) {
			t.Errorf("%s is taken for %v", title, r.Components)
		}
	}
}

func TestContextReachesItsTable(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "halves share the title's T",
			content:  lines("Readings at 333.15 K", "P/kPa,x1,y1,P/kPa,x1,y1", "30,0.1,0.4,40,0.2,0.5"),
			readings: []string{"T=333.15 P=30 x1=0.1 y1=0.4", "T=333.15 P=40 x1=0.2 y1=0.5"},
			problems: []string{"^warning row 2: .* 333.15 K of row 1", "^warning row 2: .* 333.15 K of row 1"},
		},
		{
			name:      "a title that joins the header holds for the next table",
			content:   lines("Mass fractions", "T/K,P/kPa,x,y", "350,100,0.1,0.4", "second", "T/K,P/kPa,x,y", "351,100,0.1,0.4"),
			readings:  []string{"T=350 P=100 x1=0.1 y1=0.4 massX massY", "[second] T=351 P=100 x1=0.1 y1=0.4 massX massY"},
			problems:  []string{"^warning row 5: this table states no basis"},
			omissions: []string{"basis"},
		},
		{
			name:     "a new header that stands twice",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "T/K,P/kPa,y1,x1", "T/K,P/kPa,y1,x1", "351,100,0.5,0.2"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4", "T=351 P=100 x1=0.2 y1=0.5"},
		},
	})
	f := read(t, lines("Solvent,Solute,gamma_inf", "water,ethanol,3.9"), `{match: "*", T_K: 298.15}`)
	expectPoints(t, "no column of T", f, "T=298.15 x1=0 gamma=3.9 dilution")
}

func TestNumberedPhasesAreTakenForLiquidsWithAWarning(t *testing.T) {
	for phases, want := range map[[2]string]int{{"1", "2"}: 1, {"I", "II"}: 1, {"L1", "L2"}: 0} {
		table := "ethanol (1) + water (2)\nphase,T/K,x1\n" + phases[0] + ",300,0.5\n" + phases[1] + ",300,0.02\n"
		file := Read("a.csv", []byte(table), nil, testkit.Catalog())
		if got := strings.Count(fmt.Sprint(file.Problems), "taken for two liquids"); got != want || len(file.Readings) != 1 {
			t.Errorf("%v: %d readings, and %v", phases, len(file.Readings), file.Problems)
		}
	}
}
