package grid_test

import (
	"strings"
	"testing"

	"congener/internal/grid"
	"congener/internal/testkit/expect"
)

func TestSuperscripts(t *testing.T) {
	// Braces stand around what is raised.
	for written, want := range map[string]string{
		"0.13{4}": "0.13", "350{2}": "350", "0,10{12}": "0,10", "110{2}": "110", "0.13{1,2}": "0.13", "0.13 {a)}": "0.13 ",
		"0.13{e} ± 0.01": "0.13 ± 0.01", "3.7(1){2}": "3.7(1)", "{4}0.13": "0.13", "1{4}5": "1 5", "12%{3}": "12%", "0.5{[7]}": "0.5",
		"1.3×10{-4}": "1.3×10⁻⁴", "1.3 x 10{−}{4}": "1.3 x 10⁻⁴", "2·10{5}": "2·10⁵", "10{4} x1": "10⁴ x1", "1.3{.}10{3}": "1.3·10³",
		"1.3E{-4}": "1.3E-4", "1.3×10{-4}{ }": "1.3×10⁻⁴ ", "0.13{-4}": "0.13⁻⁴", "1.3×10{-4a}": "1.3×10⁻⁴", "1.3×10{4,b}": "1.3×10⁴",
		"P/kPa{1}": "P/kPa", "T/K{2}": "T/K", "y1{2}": "y1", "x1{a}": "x1", "T{a,b}/K": "T/K", "water{1}": "water", "{a}Mass": "Mass",
		"t/{o}C": "t/°C", "25{0}C": "25°C", "P{0}": "P⁰", "kg/m{3}": "kg/m³", "J mol{-1}": "J mol⁻¹", "{13}C": "¹³C",
		"H{E}": "H^E", "P{s}": "P^s", "y1{c}": "y1^c", "x1{II}": "x1^II", "γ1{∞}": "γ1∞", "{0.5}": "0.5",
		"P{1}/kPa": "P/kPa", "T{2} (K)": "T (K)", "B/T{2}": "B/T²", "1.3E-{4}": "1.3E-4", "0.13{104}": "0.13",
		"10{5}": "10⁵", "10{2}": "10², or 10 with a footnote",
	} {
		var text grid.Text
		for i, run := range strings.Split(strings.ReplaceAll(written, "}", "{"), "{") {
			text.Add(run, grid.Font{Raised: i%2 == 1})
		}
		expect.Equal(t, written, text.Take(), want)
	}
}

func TestSymbolFont(t *testing.T) {
	var text grid.Text
	text.Add("agDzZ1.5\uf0b4\uf02d\uf0b0¥", grid.Font{Symbol: true})
	expect.Equal(t, "text", text.Take(), "αγΔζΖ1.5×-°∞")
}

func TestFormatOf(t *testing.T) {
	for want, codes := range map[grid.Format][]string{
		grid.Plain: {
			`0.00_%`, `0.0*%`, `0\%`, `0" %"`, `0!%`, `_-* #,##0\ _D_M_-;\-* #,##0\ _D_M_-`, `#,##0 DM`, `0.0 mmHg`, `*d0`,
			`[$kr.-406]0`, `Standard`, `General`, `Yleinen`, `0.00E+00`, `0;0%`, `@`,
		},
		grid.Percent: {`0%`, `0.0_ %`, `0.0\ %;[Red]-0.0\ %`, `"a;b"0%`, `\"0%`, `_"0%_"`},
		grid.Date:    {`d-mmm`, `[$-409]mmmm\ d\,\ yyyy;@`, `yyyy"年"m"月"`, `m/d/yy h:mm:ss.00 AM/PM`, `DD.MM.YYYY_)`},
	} {
		for _, code := range codes {
			expect.Equal(t, code, grid.FormatOf(code), want)
		}
	}
}
