package fit

import (
	"testing"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestDecimalsOfInterval(t *testing.T) {
	for name, c := range map[string]struct {
		high        vle.Opt
		usual, want int
	}{
		"± 0.034":                      {high: vle.Some(5.034), usual: 3, want: 3},
		"± 0.34":                       {high: vle.Some(5.34), usual: 3, want: 2},
		"± 340":                        {high: vle.Some(345), usual: 3, want: 0},
		"a tiny interval":              {high: vle.Some(5 + 1e-9), usual: 1, want: 3},
		"an interval of no width":      {high: vle.Some(5), usual: 3, want: 2},
		"no interval":                  {usual: 3, want: 2},
		"no interval, and no decimals": {},
	} {
		expect.Equal(t, name, decimalsOfInterval(&vle.Parameter{Value: 5, CIHigh: c.high, Decimals: c.usual}), c.want)
	}
}

// Only the first parameter matters. It misses a measured 1 by 23.46%, which takes four decimals;
// or, as an equation of state, by an ε of 0.235, which takes three.
func TestRoundForPrint(t *testing.T) {
	for rough, want := range map[bool][]string{false: {"1.2346", "8", "0"}, true: {"1.235", "8", "0"}} {
		values := []float64{1.234567, 7.654321, -0.001}
		form := &vector{starts: [][]float64{values}, values: values}
		block := Block{
			Points:    []Point{{Rows: 1}},
			Residuals: Residuals{Write: func(_, _ []float64) {}},
			Compare:   func(into *Comparison, _ int) { record(into, vle.VarP, 1, form.values[0]) },
		}
		s := newSolution(&Regression{Form: form, Blocks: []Block{block}, Discontinuous: rough}, blankRecord)
		s.chosen = lsq.Minimum{P: values}
		s.fit.Parameters = form.Parameters()
		s.addDeviations()
		s.roundForPrint()
		expect.Equal(t, "printed", lists.Map(s.fit.Parameters, func(p vle.Parameter) string { return p.Printed }), want)
	}
}

func TestPrintedDeviations(t *testing.T) {
	for variable, want := range map[vle.Variable]string{
		vle.VarP: "1.23 ", vle.VarT: "1.23 0.06 ", vle.VarY1: "1.23 0.0568 ", vle.VarAzeotropeX: "0.057 ", vle.VarY2: "",
		vle.VarAlpha13: "",
	} {
		s := &solution{Regression: &Regression{}}
		statistic := vle.Statistic{Variable: variable, AADPercent: vle.Some(1.2345), MeanAbs: vle.Some(0.05678)}
		expect.Equal(t, string(variable), s.printedDeviations([]vle.Statistic{statistic}), want)
	}
	// √((3 × 0.1² + 1 × 0.5²)/4) = 0.2646
	expect.Equal(t, "ε", printedEpsilon([]vle.Statistic{{N: 3, RMSE: vle.Some(0.1)}, {N: 1, RMSE: vle.Some(0.5)}}), "4 0.265")
}
