package formula_test

import (
	"math"
	"strings"
	"testing"

	"congener/internal/formula"
)

// valueAt gives each cell the number of its row and column: B3 is 32.
func valueAt(column, row int) float64 { return float64(10*row + column + 1) }

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"1+2*3": 7, "(1+2)*3": 9, "8/4/2": 1, "2^3^2": 64, "-2^2": 4, "2^-1": 0.5, "50%*4": 2, "=+1.5e1 - .5": 14.5,
		"B3-$a$1": 21, "SUM(A1:B2,1)": 67, "AVERAGE(A1:C1)": 12, "MIN(A1,5)": 5, "MAX(A1,5)": 11, "ROUND(2.5,0)": 3, "ROUND(-0.126,2)": -0.13,
		"LOG10(100)": 2, "LN(EXP(2))": 2, "POWER(2,3)": 8, "SQRT(ABS(-9))": 3, "IFERROR(4,0)": 4,
		`IF(A1>=11,1,"")`: 1, `IF(A1<>11,"a""b",2)`: 2, "1<2": 1, "1=2": 0,
	} {
		if got, known := (formula.Formula{Text: text}).Value(valueAt); !known || math.Abs(got-want) > 1e-14 {
			t.Errorf("%s: got %g, %t", text, got, known)
		}
	}
	if got, _ := (formula.Formula{Text: "A1+$A1+A$1", Right: 1, Down: 2}).Value(valueAt); got != 32+31+12 {
		t.Errorf("a copied formula gives %g", got)
	}
}

func TestWhatIsNotUnderstoodIsUnknown(t *testing.T) {
	for _, text := range []string{
		"", "1+", "(1", "1)", "other!A1", "Tc*2", "VLOOKUP(1,A1:B2,2)", "SUM()", "SUM(A1:A999)", "SUM(B2:A1)", "1/0", `"a"`, "A1&B1",
		"IF(NOW(),1,2)", "NOW()^0", "0.1+0.2=0.3", "ZZZ1", strings.Repeat("-", formula.Longest) + "1",
	} {
		if got, known := (formula.Formula{Text: text}).Value(valueAt); known {
			t.Errorf("%s: got %g", text, got)
		}
	}
}
