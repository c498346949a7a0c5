package thermo_test

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

func TestDiluteCheckValues(t *testing.T) {
	checked := 0
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "dilute_check_values.csv")) {
		model := thermo.Model(row["model"])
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
	if checked != 20 {
		t.Errorf("checked %d rows, want 20", checked)
	}
}

func drawLiquid(t *rapid.T, n int) thermo.Liquid {
	l := thermo.NewLiquid(rapid.SampledFrom(thermo.Models()).Draw(t, "model"), n)
	for i := range l.Sizes {
		q := rapid.Float64Range(1, 4).Draw(t, "q")
		l.Sizes[i] = thermo.Size{R: rapid.Float64Range(0.9, 5).Draw(t, "r"), Q: q, QPrime: q * rapid.Float64Range(0.4, 1).Draw(t, "q'/q")}
	}
	for i := range n {
		for j := range i {
			c := rapid.Float64Range(0.1, 0.5).Draw(t, "c")
			for _, p := range []*thermo.Pair{&l.Pairs[i][j], &l.Pairs[j][i]} {
				p.A, p.AT, p.C = rapid.Float64Range(-800, 2500).Draw(t, "A"), rapid.Float64Range(-1, 1).Draw(t, "AT"), c
				p.Offset = rapid.Float64Range(-1, 1).Draw(t, "a")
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
		formula := l.Model.Kernels()
		var theta, slope [4]float64
		for k, p := range []thermo.Pair{l.Pairs[0][1], l.Pairs[1][0], l.Pairs[0][2], l.Pairs[2][0]} {
			theta[k] = (p.A + p.AT*(tK-l.Model.Formula().Traits().ReferenceK)) / (l.R * tK)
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

func TestBinaryKernelAgreesWithTheGeneralFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, x1 := drawLiquid(t, 2), rapid.Float64Range(0, 1).Draw(t, "x1")
		var terms thermo.BinaryTerms
		var got thermo.BinaryGamma
		l.Model.Kernels().PrepareBinary(&l, 330, &terms)
		l.Model.Kernels().Binary(&terms, x1, &got)
		for i, want := range lnGamma(&l, 330, x1, 1-x1) {
			if !(math.Abs(got.Ln[i]-want) < 1e-10*(1+math.Abs(want))) {
				t.Fatalf("component %d: got %g, want %g", i+1, got.Ln[i], want)
			}
		}
	})
}

func TestActivityModelsMatchThermo(t *testing.T) {
	type inputs struct {
		TK      float64 `json:"T_K"`
		X, R, Q []float64
		Alpha   [][]float64
		TauA    [][]float64 `json:"tau_a"`
		TauB    [][]float64 `json:"tau_b_K"`
		LambdaA [][]float64 `json:"lambda_a"`
		LambdaB [][]float64 `json:"lambda_b_K"`
	}
	cases := testkit.ThermoCases[inputs, struct{ Gamma []float64 }](t, "nrtl", "uniquac", "wilson")
	for _, c := range cases {
		in := c.Inputs
		l := thermo.NewLiquid(thermo.Model(c.Model), len(in.X))
		for i, row := range l.Pairs {
			for j := range row {
				switch l.Model {
				case thermo.NRTL:
					row[j] = thermo.Pair{A: l.R * (in.TauB[i][j] + thermo.ZeroCelsiusK*in.TauA[i][j]), AT: l.R * in.TauA[i][j], C: in.Alpha[i][j]}
				case thermo.UNIQUAC:
					row[j].A, l.Sizes[i] = -l.R*in.TauB[i][j], thermo.Size{R: in.R[i], Q: in.Q[i], QPrime: in.Q[i]}
				case thermo.Wilson:
					row[j] = thermo.Pair{A: -l.R * in.LambdaB[i][j], Offset: in.LambdaA[i][j]}
				}
			}
		}
		for i, ln := range lnGamma(&l, in.TK, in.X...) {
			testkit.Close(t, c.Name, math.Exp(ln), c.Expected.Gamma[i], 1e-9)
		}
	}
	if len(cases) != 13 {
		t.Errorf("%d cases", len(cases))
	}
}

func TestAcidDimer(t *testing.T) {
	m := testkit.Solute(t, thermo.NRTL, "acetic acid", [4]float64{64.4, -116.3, -256.8, 1000.8})
	k, ln := make([]float64, 3), make([]float64, 3)
	testkit.Close(t, "pure acid", m.BubblePressure(370, []float64{1, 0, 0}, k), m.Pure[0].Psat.At(370), 1e-12)

	b := testkit.Must(m.Select(1, 2).BoilAtPressure(101.3, 0.2))
	m.BubblePressure(b.TK, []float64{1e-11, 0.2, 0.8}, k)
	testkit.Close(t, "dilute limit", k[0], m.Trace(b).K1, 1e-8)

	// The vapor of acid + water, species by species.
	x := []float64{0.4, 0, 0.6}
	p, gamma := m.BubblePressure(370, x, k), lnGamma(&m.Liquid, 370, x...)
	fugacity, _ := m.Pure[0].Fugacity(370)
	monomer, water := 0.4*math.Exp(gamma[0])*fugacity, 0.6*math.Exp(gamma[2])*m.Pure[2].Psat.At(370)
	dimer := m.Pure[0].Dimer.Constant(370) * monomer * monomer
	testkit.Close(t, "P", p, monomer+dimer+water, 1e-12)
	testkit.Close(t, "y1", 0.4*k[0], (monomer+2*dimer)/(monomer+2*dimer+water), 1e-12)
	m.Vapor().ImpliedLnGamma(m.Pure, 370, p, x, []float64{0.4 * k[0], 0, 0.6 * k[2]}, ln)
	testkit.Close(t, "ln gamma from the equilibrium", ln[0], gamma[0], 1e-9)
}

func TestBubbleTemperatureInvertsBubblePressure(t *testing.T) {
	var pure []thermo.Pure
	for _, name := range []string{"water", "acetaldehyde", "butanoic acid", "citral", "acetic acid"} {
		pure = append(pure, testkit.Compound(name).Pure())
	}
	rapid.Check(t, func(t *rapid.T) {
		m := thermo.Mixture{Liquid: drawLiquid(t, 5), Pure: pure}
		x, k, want := []float64{0.3, 0.1, 0.2, 0.25, 0.15}, make([]float64, 5), rapid.Float64Range(290, 440).Draw(t, "T")
		if got, err := m.BubbleTemperature(m.BubblePressure(want, x, k), x, k, 360); err != nil || math.Abs(got-want) > 1e-8 {
			t.Fatalf("got %g, %v; want %g", got, err, want)
		}
	})
}

// With c = 0, NRTL is the Margules equation, whose liquid splits where τ12 + τ21 exceeds 2.
func TestSplitsAtTheMargulesLimit(t *testing.T) {
	for _, n := range []int{2, 3} {
		for sum, want := range map[float64]bool{1.99: false, 2.01: true} {
			m := thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, n), Pure: make([]thermo.Pure, n)}
			for _, row := range m.Liquid.Pairs {
				clear(row)
			}
			m.Liquid.Pairs[0][n-1].A = sum * m.Liquid.R * 300
			if m.Splits(300) != want {
				t.Errorf("%d components, τ12 + τ21 = %g: want %v", n, sum, want)
			}
		}
	}
}

func drawPure(t *rapid.T, n int) []thermo.Pure {
	names := rapid.Permutation([]string{"water", "ethanol", "ethyl acetate", "acetic acid", "butanoic acid"}).Draw(t, "compounds")
	pure := make([]thermo.Pure, n)
	for i := range pure {
		pure[i] = testkit.Compound(names[i]).Pure()
	}
	return pure
}

func TestImpliedLnGammaInvertsBubble(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := thermo.Mixture{Liquid: drawLiquid(t, 3), Pure: drawPure(t, 3)}
		x, k, got := []float64{0.2, 0.5, 0.3}, make([]float64, 3), make([]float64, 3)
		p := m.BubblePressure(350, x, k)
		m.Vapor().ImpliedLnGamma(m.Pure, 350, p, x, []float64{x[0] * k[0], x[1] * k[1], x[2] * k[2]}, got)
		for i, want := range lnGamma(&m.Liquid, 350, x...) {
			if !(math.Abs(got[i]-want) < 1e-9) {
				t.Fatalf("component %d: got %g, want %g", i+1, got[i], want)
			}
		}
	})
}

func TestTraceVaporFactorAgreesWithTheGeneralRoute(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := thermo.Mixture{Liquid: drawLiquid(t, 3), Pure: drawPure(t, 3)}
		b := testkit.Must(m.Select(1, 2).BoilAtTemperature(360, rapid.Float64Range(0, 1).Draw(t, "x2")))
		fugacity, _ := m.Pure[0].Fugacity(b.TK)
		want := m.Trace(b)
		// The factor is taken with other energies of the solute.
		other := m.Select(1, 2).WithSolute(m.Pure[0], thermo.Size{R: 2, Q: 2, QPrime: 2})
		if got := want.Gamma1 * fugacity * other.TraceVaporFactor(b) / b.PkPa; !(math.Abs(got/want.K1-1) < 1e-12) {
			t.Fatalf("K1 = %g, want %g", got, want.K1)
		}
	})
}

func TestEveryFormOfVaporPressureScales(t *testing.T) {
	wagner := []float64{-8.5, 0.7, -3, 1, 514, 6.1e6}
	for form, coefficients := range map[thermo.Form][]float64{
		thermo.DIPPR101: {73.304, -7122.3, -7.1424, 2.8853e-06, 2}, thermo.AntoineLn: {23.8, 3803.98, -41.68},
		thermo.AntoineLog10: {10.3, 1648.2, -42.2}, thermo.Wagner25: wagner, thermo.Wagner36: wagner,
	} {
		v := thermo.VaporPressure{Form: form, Coefficients: coefficients}
		scaled := v.Times(1.05)
		testkit.Close(t, string(form), scaled.At(340)/v.At(340), 1.05, 1e-12)
	}
}

// A bubble point's vapor must condense at the same pressure, into the same liquid.
func TestDewPointInvertsTheBubblePoint(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		second := rapid.SampledFrom([]string{"water", "acetic acid", "acetone"}).Draw(rt, "second")
		m := fixture.Binary(thermo.Wilson, "ethanol", second, rapid.Float64Range(-500, 1500).Draw(rt, "A12"), rapid.Float64Range(-500, 1500).Draw(rt, "A21"))
		x1, tK := rapid.Float64Range(1e-6, 1-1e-6).Draw(rt, "x1"), rapid.Float64Range(300, 380).Draw(rt, "T")
		k, x := make([]float64, 2), make([]float64, 2)
		p := m.BubblePressure(tK, []float64{x1, 1 - x1}, k)
		y := []float64{k[0] * x1, k[1] * (1 - x1)}
		if dew := m.DewPressure(tK, y, x); !(math.Abs(dew/p-1) < 1e-7 && math.Abs(x[0]-x1) < 1e-5) {
			rt.Fatalf("P = %v, x1 = %v; want %v", dew, x[0], p)
		}
		if dewK, err := m.DewTemperature(p, y, x, 340); err != nil || math.Abs(dewK-tK) > 1e-5 {
			rt.Fatalf("T = %v, %v", dewK, err)
		}
	})
}
