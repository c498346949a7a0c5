package derive_test

import (
	"errors"
	"math"
	"testing"

	"congener/internal/derive"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The solvent is synthetic and obeys Raoult's law, so that all can be worked by hand. At 400 K its components have
// Psat = 200 and 100 kPa, and the solute 50 kPa. Each has d ln Psat/dT = 4000 K/T² = 0.025/K.
// So x2 = 0.25 boils at 125 kPa, with K2 = 1.6, K3 = 0.8, dP/dx2 = 100 kPa and dP/dT = 3.125 kPa/K.

func psatAt400K(kPa float64) thermo.VaporPressure {
	return thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{math.Log(1000*kPa) + 10, 4000, 0}}
}

func idealSolvent() *thermo.Mixture {
	return &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{{Psat: psatAt400K(200)}, {Psat: psatAt400K(100)}}}
}

func soluteAndSolvents() []*vle.Compound {
	compounds := withMolarMasses(100, 40, 20)
	compounds[0].Psat = new(psatAt400K(50))
	return compounds
}

// overSolvent completes a point, which is evaluated at its T if it has no P.
func overSolvent(stated vle.Stated, compounds []*vle.Compound, solvent *thermo.Mixture) (*vle.Point, error) {
	p := derived(stated, compounds, true)
	p.AtMeasuredT = !stated.PkPa.OK
	return p, derive.OverSolvent(p, compounds, solvent)
}

func completed(t *testing.T, stated vle.Stated) *vle.Point {
	t.Helper()
	p, err := overSolvent(stated, soluteAndSolvents(), idealSolvent())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestOverSolventAtMeasuredTemperature(t *testing.T) {
	p := completed(t, vle.Stated{Values: vle.Values{
		TK: measured(400, 0.4), X: vle.Fractions{none, measured(0.25, 0.025)}, K1: measured(8, 0.24),
	}})
	// The relative uncertainties are 3% from K1, 2% in P from x2, and 1% in each vapor pressure from T.
	// That last one cancels in K2 and in gamma1.
	check(t, "K2", p.K2, measured(1.6, 1.6*0.02))
	check(t, "alpha12", p.Alpha12, measured(5, 5*math.Hypot(0.03, 0.02)))
	check(t, "alpha13", p.Alpha13, measured(10, 10*math.Hypot(0.03, 0.02)))
	check(t, "H1", p.H1kPa, measured(1000, 1000*math.Sqrt(0.03*0.03+0.02*0.02+0.01*0.01)))
	check(t, "gamma1", p.Gamma1, measured(20, 20*math.Hypot(0.03, 0.02)))
	check(t, "y2, which was not measured", p.Y[1], none)
	if p.Inferred {
		t.Error("a measured x2 counts as inferred")
	}
}

func TestOverSolventAtMeasuredPressure(t *testing.T) {
	p := completed(t, vle.Stated{Values: vle.Values{
		PkPa: measured(125, 5), X: vle.Fractions{none, measured(0.25, 0.025)}, K1: measured(8, 0.24),
	}})
	// 4% in P moves the boiling point, and with it the solute's vapor pressure by 4%, which cancels in gamma1.
	check(t, "T", exact(p.Solvent.TK), exact(400))
	check(t, "K2", p.K2, measured(1.6, 1.6*0.02))
	check(t, "H1", p.H1kPa, measured(1000, 50))
	check(t, "gamma1", p.Gamma1, measured(20, 20*math.Hypot(0.03, 0.02)))
}

func TestOverSolventInfersTheComposition(t *testing.T) {
	stated := vle.Stated{Values: vle.Values{TK: measured(400, 0.96), PkPa: measured(125, 4), K1: exact(8)}}
	p := completed(t, stated)
	// x2 = P/Psat3 − 1 owes 0.03 to T and 0.04 to P. y2 = 2 x2/(1 + x2) has the slope 1.28.
	check(t, "x2", p.X[1], measured(0.25, 0.05))
	check(t, "the value of x3", exact(p.X[2].V), exact(0.75))
	check(t, "y2", p.Y[1], measured(0.4, 1.28*0.05))
	// gamma1 = K1 P/Psat1 owes 3.2% to P and 2.4% to T.
	stated.K1 = measured(8, 0.24)
	check(t, "gamma1", completed(t, stated).Gamma1, measured(20, 20*0.05))
	if !p.Inferred {
		t.Error("x2 does not count as inferred")
	}

	// A measured y2 stays, and gives K2.
	stated.Y[1] = exact(0.5)
	p = completed(t, stated)
	check(t, "a measured y2", p.Y[1], exact(0.5))
	check(t, "K2 from a measured y2", p.K2, exact(2))
}

// T and P reach gamma1 directly and through the inferred x2. With K2 = Psat2/P it is alpha12 Psat2/Psat1, so both cancel.
func TestOverSolventKeepsTheSignOfEachSensitivity(t *testing.T) {
	p := completed(t, vle.Stated{Values: vle.Values{TK: measured(400, 0.96), PkPa: measured(125, 4), Alpha12: measured(5, 0.15)}})
	check(t, "gamma1", p.Gamma1, measured(20, 0.6))
}

func TestOverSolventConvertsAPartialPressure(t *testing.T) {
	p := completed(t, vle.Stated{
		Values:   vle.Values{TK: exact(400), X: vle.Fractions{exact(1e-4), exact(0.25)}, Y: vle.Fractions{measured(0.1, 0.01)}},
		PartialY: true,
	})
	check(t, "y1", p.Y[0], measured(8e-4, 8e-5))
	check(t, "H1", p.H1kPa, exact(1000))
}

func TestMeasuredValuesWinOverTheSolventModel(t *testing.T) {
	p := completed(t, vle.Stated{Values: vle.Values{
		TK: exact(500), PkPa: exact(125), X: vle.Fractions{none, exact(0.25)}, Y: vle.Fractions{none, exact(0.5)}, K1: exact(8),
	}})
	check(t, "alpha12", p.Alpha12, exact(4))
	check(t, "alpha13", p.Alpha13, exact(12))
	check(t, "gamma1", p.Gamma1, exact(20*math.Exp(-2))) // Psat1 is e² times as high at 500 K
}

func TestGammaNeedsTheSolutesVaporPressure(t *testing.T) {
	stated := vle.Stated{Values: vle.Values{TK: exact(400), X: vle.Fractions{none, exact(1)}, K1: exact(8)}}
	p, err := overSolvent(stated, withMolarMasses(100, 40, 20), idealSolvent())
	if err != nil {
		t.Fatal(err)
	}
	check(t, "H1", p.H1kPa, exact(1600))
	check(t, "gamma1", p.Gamma1, none)
}

// An acid in an acid pairs with the solvent. The model's own K1 must give back the model's gamma1, which is 1.
func TestGammaAllowsForDimers(t *testing.T) {
	compounds, solvent := soluteAndSolvents(), idealSolvent()
	compounds[0].Dimer = thermo.Dimer{L: -10, M: 3000}
	solvent.Pure[0].Dimer = thermo.Dimer{L: -10, M: 3100}
	k := make([]float64, 3)
	solvent.WithSolute(compounds[0].Pure(), thermo.Size{}).BubblePressure(400, []float64{0, 0.25, 0.75}, k)

	stated := vle.Stated{Values: vle.Values{TK: exact(400), X: vle.Fractions{none, exact(0.25)}, K1: exact(k[0])}}
	p, err := overSolvent(stated, compounds, solvent)
	if err != nil {
		t.Fatal(err)
	}
	check(t, "gamma1", p.Gamma1, exact(1))
}

func TestOverSolventFails(t *testing.T) {
	// This solvent has no vapor pressure above 400 K.
	critical := idealSolvent()
	critical.Pure[0].Psat = thermo.VaporPressure{Form: thermo.Wagner25, Coefficients: []float64{-8, 2, -4, 1, 400, 5e6}}
	x := vle.Fractions{none, exact(0.25)}
	for _, c := range []struct {
		name    string
		stated  vle.Values
		solvent *thermo.Mixture
		want    error
	}{
		{name: "no composition boils", stated: vle.Values{TK: exact(400), PkPa: exact(90)}, solvent: idealSolvent(), want: thermo.ErrNotBoiling},
		{name: "no bubble point", stated: vle.Values{TK: exact(410), X: x}, solvent: critical, want: thermo.ErrNoBubblePoint},
		{name: "no derivative", stated: vle.Values{TK: exact(400), X: x}, solvent: critical, want: thermo.ErrNoBubblePoint},
	} {
		if _, err := overSolvent(vle.Stated{Values: c.stated}, soluteAndSolvents(), c.solvent); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, err, c.want)
		}
	}
}
