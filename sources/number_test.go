package sources

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestNumbersAsPrinted(t *testing.T) {
	for cell, want := range map[string][2]float64{
		"1.38 × 10⁻⁴": {1.38e-4}, "1.38x10-4": {1.38e-4}, "1.38*10^(-4)": {1.38e-4}, "1,38E−04": {1.38e-4}, "1.38D-04": {1.38e-4}, "10⁻⁶": {1e-6},
		"3.73·10 ⁻⁶ ± 1.04·10 ⁻⁶": {3.73e-6, 1.04e-6}, "(3.7 ± 0.2)·10⁻⁶": {3.7e-6, 2e-7}, "0.0255 ± <0.0001": {0.0255, 1e-4},
		"351.2 +/- 0.1 K": {351.2, 0.1}, "0.123(4)": {0.123, 0.004}, "50 ± 2%": {50, 1},
		"−12.5": {-12.5}, "0.52ᵃ": {0.52}, "0.52*": {0.52}, "0.52 b": {0.52}, "0.52²": {0.52}, "0.52 [3]": {0.52}, "'0.52": {0.52},
		"101 325": {101325}, "101\u00a0325,5": {101325.5}, "1'013.25": {1013.25}, "1,013.25": {1013.25}, "1.013,25": {1013.25},
		"1,013,250":  {1013250},
		"1.23(4)e-3": {1.23e-3, 4e-5}, "-50 ± 2%": {-50, 1}, "5 ± 0": {5}, "0.52 c": {0.52},
		"0,123": {0.123}, ".5": {0.5}, "１２": {12},
	} {
		if p, err := parseNumber(cell, decimalMarks{}); err != nil || p.V != want[0] || p.U.V != want[1] {
			t.Errorf("%q: got %v ± %v, %v; want %v", cell, p.V, p.U.V, err, want)
		}
	}
	for want, cells := range map[error][]string{
		errAbsent: {"-", "—", "n.d.", "N/A", "nd", "n.d.ᵃ", "<0.005", "< LOD", "#N/A", "NaN", "trace", "…"},
		errNotNumber: {"0.9O", "1.2.3", "0.1-0.2", "(0.5)", "12 34", "inf", "0x10", "1_000", "1e999", "#DIV/0!", "5-", "1.5e", "2024-01-05",
			"10²5",
			"1 ± -1", "1.013,250.000", "12.3,4", "5 kg"},
		errSeparator: {"101,325"},
	} {
		for _, cell := range cells {
			if p, err := parseNumber(cell, decimalMarks{}); !errors.Is(err, want) {
				t.Errorf("%q: got %v, %v; want %v", cell, p.V, err, want)
			}
		}
	}
}

func TestNeighborsSettleASeparator(t *testing.T) {
	for _, c := range []struct {
		cell, neighbor string
		want           float64
	}{{"101,325", "0,5", 101.325}, {"101,325", "0.5", 101325}, {"101.325", "351,25", 101325}, {"101.325", "1.234", 101.325}} {
		var m decimalMarks
		m.observe(c.neighbor)
		if p, err := parseNumber(c.cell, m); err != nil || p.V != c.want {
			t.Errorf("%+v: got %v, %v", c, p.V, err)
		}
	}
}

func TestEverySpellingGivesTheSameNumber(t *testing.T) {
	raise := strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
	rapid.Check(t, func(t *rapid.T) {
		mantissa := fmt.Sprintf("%.*f", rapid.IntRange(1, 5).Draw(t, "digits"), rapid.Float64Range(-99, 99).Draw(t, "v"))
		power := rapid.IntRange(-12, 9).Draw(t, "power")
		want, _ := strconv.ParseFloat(fmt.Sprint(mantissa, "e", power), 64)
		m := decimalMarks{comma: rapid.Bool().Draw(t, "comma")}
		if m.comma {
			mantissa = strings.NewReplacer(".", ",", "-", "−").Replace(mantissa)
		}
		cell := mantissa + rapid.SampledFrom([]string{
			fmt.Sprint("E", power), " × 10" + raise.Replace(strconv.Itoa(power)), "·10 " + raise.Replace(strconv.Itoa(power)),
			fmt.Sprint("*10^", power),
		}).Draw(t, "form") + rapid.SampledFrom([]string{"", "*", " a", " †"}).Draw(t, "mark")
		if p, err := parseNumber(cell, m); err != nil || p.V != want {
			t.Fatalf("%q: got %v, %v; want %v", cell, p.V, err, want)
		}
	})
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.38 × 10⁻⁴", "(3.7 ± 0.2)·10⁻⁶", "1.013,25 kPa", "<0.005", "0.123(4)ᵃ"} {
		f.Add(seed, false, true)
	}
	f.Fuzz(func(t *testing.T, cell string, point, comma bool) {
		p, err := parseNumber(cell, decimalMarks{point: point, comma: comma})
		invalid := !p.OK || math.IsInf(p.V, 0) || math.IsNaN(p.V) || p.U.V < 0
		if err == nil && invalid {
			t.Errorf("%q gives %+v", cell, p)
		}
		v, isPlain := parsePlain(cell)
		differs := err != nil || p.V != v
		if isPlain && !comma && differs {
			t.Errorf("%q gives %v, %v", cell, p.V, err)
		}
	})
}

func TestWhatACellProvesOfTheDecimalMark(t *testing.T) {
	for _, c := range []struct {
		cells []string
		want  decimalMarks
	}{
		{cells: []string{"12", "1.234", "1,234", "1.234,5", "text"}, want: decimalMarks{}},
		{cells: []string{"0.123"}, want: decimalMarks{point: true}},
		{cells: []string{"-1,25"}, want: decimalMarks{comma: true}},
		{cells: []string{"0.5", "0,5"}, want: decimalMarks{point: true, comma: true}},
		{cells: []string{"0,5", "0.5"}, want: decimalMarks{point: true, comma: true}},
	} {
		var got decimalMarks
		for _, cell := range c.cells {
			got.observe(cell)
		}
		if got != c.want {
			t.Errorf("%q: got %+v, want %+v", c.cells, got, c.want)
		}
	}
	for _, cell := range []string{"101,325", "101.325"} {
		if _, err := parseNumber(cell, decimalMarks{point: true, comma: true}); !errors.Is(err, errSeparator) {
			t.Errorf("%q among both marks: got %v", cell, err)
		}
	}
}

func TestPlainText(t *testing.T) {
	for text, want := range map[string]string{
		"10⁻⁴ x₁": "10^-4 x1", "10²5": "10^2 5", "m²s": "m^2s", " 20\u00a0 ˚C ": "20 °C", "x’": "x'", "a\u200bb\tc": "ab c", "1–2": "1-2",
	} {
		if got := plainText(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestNumbersThatWereNotSplit(t *testing.T) {
	for cell, want := range map[string]int{
		"1;2": 2, "1;a": 0, "0.5;2;a": 0, "0.5;2;3;a;b;c": 3, "0.5;2;3;a;b;c;d": 0, "1;2;3;a": 0, "J. 0.5, 12, 1970": 0, "#REF!": 1,
	} {
		if got := countNumbersLoosely([]string{cell}); got != want {
			t.Errorf("%q: got %d, want %d", cell, got, want)
		}
	}
}
