package thermo_test

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/thermo"
)

func TestDiluteCheckValues(t *testing.T) {
	checked := 0
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "dilute_check_values.csv")) {
		model := thermo.Model(row["model"])
		if model != thermo.NRTL {
			continue
		}
		m := testkit.Solute(t, model, row["component1"], [4]float64{row.Number("A12"), row.Number("A21"), row.Number("A13"), row.Number("A31")})
		v := m.Trace(testkit.Must(m.Select(1, 2).BoilAtPressure(row.Number("P/kPa"), row.Number("x2"))))
		psat := m.Pure[0].Psat.At(v.TK)
		fugacity, _ := m.Pure[0].Fugacity(v.TK)
		for column, got := range map[string]float64{
			"T/K": v.TK, "K2": v.K2, "K3": v.K3, "Psat1/kPa": psat, "phi_sat1": fugacity / psat, "gamma1": v.Gamma1, "K1": v.K1,
		} {
			testkit.Close(t, row["component1"]+" "+row["model"]+" x2="+row["x2"]+" "+column, got, row.Number(column), 1e-8)
		}
		checked++
	}
	if checked != 15 {
		t.Errorf("checked %d rows, want 15", checked)
	}
}

func drawLiquid(t *rapid.T, n int) thermo.Liquid {
	l := thermo.NewLiquid(rapid.SampledFrom(thermo.Models()).Draw(t, "model"), n)
	for i := range n {
		for j := range i {
			c := rapid.Float64Range(0.1, 0.5).Draw(t, "c")
			for _, p := range []*thermo.Pair{&l.Pairs[i][j], &l.Pairs[j][i]} {
				p.A, p.AT, p.C = rapid.Float64Range(-800, 2500).Draw(t, "A"), rapid.Float64Range(-1, 1).Draw(t, "AT"), c
			}
		}
	}
	return l
}

func lnGamma(l *thermo.Liquid, tK float64, x ...float64) []float64 {
	out := make([]float64, len(x))
	l.LnGamma(tK, x, out)
	return out
}

func TestGibbsDuhem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 6).Draw(t, "components")
		l, x := drawLiquid(t, n), rapid.SliceOfN(rapid.Float64Range(0.05, 1), n, n).Draw(t, "moles")
		total := 0.0
		for _, v := range x {
			total += v
		}
		const h = 1e-6
		var plus, minus []float64
		for i := range x {
			x[i] /= total
			plus, minus = append(plus, x[i]), append(minus, x[i])
		}
		plus[0], plus[n-1], minus[0], minus[n-1] = x[0]+h, x[n-1]-h, x[0]-h, x[n-1]+h
		up, down, sum := lnGamma(&l, 340, plus...), lnGamma(&l, 340, minus...), 0.0
		for i := range x {
			sum += x[i] * (up[i] - down[i]) / (2 * h)
		}
		if !(math.Abs(sum) < 1e-6) {
			t.Fatalf("sum of x d ln gamma = %g", sum)
		}
	})
}

func TestTraceKernelAgreesWithTheGeneralFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const tK = 355
		l, x2 := drawLiquid(t, 3), rapid.Float64Range(0, 1).Draw(t, "x2")
		formula := l.Model.Formula()
		var theta, slope [4]float64
		for k, p := range []thermo.Pair{l.Pairs[0][1], l.Pairs[1][0], l.Pairs[0][2], l.Pairs[2][0]} {
			theta[k] = (p.A + p.AT*(tK-formula.Traits().ReferenceK)) / (l.R * tK)
		}
		terms := formula.PrepareTrace(&l, tK, x2)
		if got, want := formula.Trace(&terms, &theta, &slope), lnGamma(&l, tK, 0, x2, 1-x2)[0]; !(math.Abs(got-want) < 1e-10*(1+math.Abs(want))) {
			t.Fatalf("got %g, want %g", got, want)
		}
	})
}

func TestVaporPressureSlopes(t *testing.T) {
	for _, pure := range []thermo.Pure{
		testkit.Compound("water").Pure(), testkit.Compound("acetic acid").Pure(), testkit.Compound("citral").Pure(), testkit.Compound("linalool oxide").Pure(),
		{Psat: thermo.VaporPressure{Form: thermo.AntoineLog10, Coefficients: []float64{10.3, 1650, -42}}},
		{Psat: thermo.VaporPressure{Form: thermo.Wagner25, Coefficients: []float64{-8.7, 1.2, -4.9, 1.6, 514, 6.1e6}}},
		{Psat: thermo.VaporPressure{Form: thermo.Wagner36, Coefficients: []float64{-7.8, 1.5, -2.8, -1.2, 647, 2.2e7}}},
	} {
		_, slope := pure.Fugacity(350)
		up, _ := pure.Fugacity(350.001)
		down, _ := pure.Fugacity(349.999)
		testkit.Close(t, string(pure.Psat.Form), slope, math.Log(up/down)/0.002, 1e-7)
	}
}

func TestCompositionFromBoilingPoint(t *testing.T) {
	solvent := testkit.Solvent(t, thermo.NRTL)
	for _, x2 := range []float64{0.002, 0.05, 0.4, 0.7} {
		b := testkit.Must(solvent.BoilAtPressure(101.3, x2))
		testkit.Near(t, "x2", testkit.Must(solvent.CompositionBoilingAt(b.TK, 101.3)), x2, 1e-9)
	}
	for tK, want := range map[float64]error{351.38: thermo.ErrNearAzeotrope, 380: thermo.ErrNotBoiling, 340: thermo.ErrNotBoiling} {
		if x2, err := solvent.CompositionBoilingAt(tK, 101.3); !errors.Is(err, want) {
			t.Errorf("%g K: got %g, %v; want %v", tK, x2, err, want)
		}
	}
}
