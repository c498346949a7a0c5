package thermo_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/thermo"
)

// The textbook forms of a binary, as in Poling, Prausnitz and O'Connell, The Properties of Gases and Liquids.
// Each returns γ1; γ2 follows by swapping the indexes.

func textbookNRTL(x1, tau12, tau21, alpha float64) float64 {
	x2, g12, g21 := 1-x1, math.Exp(-alpha*tau12), math.Exp(-alpha*tau21)
	sum1, sum2 := x1+x2*g21, x2+x1*g12
	return math.Exp(x2 * x2 * (tau21*g21*g21/(sum1*sum1) + tau12*g12/(sum2*sum2)))
}

func textbookWilson(x1, lambda12, lambda21 float64) float64 {
	x2 := 1 - x1
	return math.Exp(x2*(lambda12/(x1+lambda12*x2)-lambda21/(lambda21*x1+x2))) / (x1 + lambda12*x2)
}

func textbookUNIQUAC(x1, tau12, tau21 float64, a, b thermo.Size) float64 {
	x2 := 1 - x1
	phi1, theta1 := x1*a.R/(x1*a.R+x2*b.R), x1*a.Q/(x1*a.Q+x2*b.Q)
	l1, l2 := 5*(a.R-a.Q)-(a.R-1), 5*(b.R-b.Q)-(b.R-1)
	combinatorial := math.Log(phi1/x1) + 5*a.Q*math.Log(theta1/phi1) + (1-phi1)*(l1-a.R/b.R*l2)
	prime1 := x1 * a.QPrime / (x1*a.QPrime + x2*b.QPrime)
	prime2 := 1 - prime1
	residual := -math.Log(prime1+prime2*tau21) + prime2*(tau21/(prime1+prime2*tau21)-tau12/(prime2+prime1*tau12))
	return math.Exp(combinatorial + a.QPrime*residual)
}

// exported is what another program is given of an ordered pair.
type exported struct {
	tauForm  thermo.TauForm
	standard thermo.Pair
	energy   float64 // at the temperature of the test
}

// reader is another program. Each of its functions is written from the formula that the export prints beside
// the numbers, and gives the model's τ or Λ.
type reader struct {
	tauFormula, energyFormula, chemSepFormula string
	fromTauForm, fromStandard, fromEnergy     func(e exported, t float64) float64
	gamma1                                    func(x1, of12, of21, alpha float64, a, b thermo.Size) float64
}

func readers() map[thermo.Model]reader {
	const r = 1.9872
	expOfTauForm := func(e exported, t float64) float64 { return math.Exp(e.tauForm.A + e.tauForm.BK/t) }
	expOfStandard := func(e exported, t float64) float64 { return math.Exp(-(e.standard.A + e.standard.AT*t) / (r * t)) }
	expOfEnergy := func(e exported, t float64) float64 { return math.Exp(-e.energy / (r * t)) }
	return map[thermo.Model]reader{
		thermo.NRTL: {
			tauFormula:     "tau_ij = a + b_K/T;",
			fromTauForm:    func(e exported, t float64) float64 { return e.tauForm.A + e.tauForm.BK/t },
			energyFormula:  "tau_ij = (A + AT (T - 273.15))/(R T);",
			fromStandard:   func(e exported, t float64) float64 { return (e.standard.A + e.standard.AT*(t-273.15)) / (r * t) },
			chemSepFormula: "tau_ij = Aij/(R T),",
			fromEnergy:     func(e exported, t float64) float64 { return e.energy / (r * t) },
			gamma1: func(x1, tau12, tau21, alpha float64, _, _ thermo.Size) float64 {
				return textbookNRTL(x1, tau12, tau21, alpha)
			},
		},
		thermo.UNIQUAC: {
			tauFormula: "tau_ij = exp(a + b_K/T);", fromTauForm: expOfTauForm,
			energyFormula: "tau_ij = exp(-(A + AT T)/(R T));", fromStandard: expOfStandard,
			chemSepFormula: "tau_ij = exp(-Aij/(R T)),", fromEnergy: expOfEnergy,
			gamma1: func(x1, tau12, tau21, _ float64, a, b thermo.Size) float64 {
				return textbookUNIQUAC(x1, tau12, tau21, a, b)
			},
		},
		thermo.Wilson: {
			tauFormula: "Lambda_ij = exp(a + b_K/T),", fromTauForm: expOfTauForm,
			energyFormula: "Lambda_ij = exp(-(A + AT T)/(R T)),", fromStandard: expOfStandard,
			fromEnergy: expOfEnergy,
			gamma1: func(x1, lambda12, lambda21, _ float64, _, _ thermo.Size) float64 {
				return textbookWilson(x1, lambda12, lambda21)
			},
		},
	}
}

// withEveryParameter returns a synthetic binary that uses all that its model has, and an unusual gas constant.
func withEveryParameter(model thermo.Model) *thermo.Mixture {
	l := thermo.NewLiquid(model, 2)
	l.R = 2.1
	l.Pairs[0][1] = thermo.Pair{A: 420, AT: -0.7, C: 0.35, CT: 0.001}
	l.Pairs[1][0] = thermo.Pair{A: -130, AT: 1.6, C: 0.35, CT: 0.001}
	if model.Formula().Traits().HasOffset {
		l.Pairs[0][1].Offset, l.Pairs[1][0].Offset = -1.1, 0.8
	}
	l.Sizes = []thermo.Size{{R: 2.1, Q: 1.9, QPrime: 0.9}, {R: 0.9, Q: 1.4, QPrime: 1}}
	return &thermo.Mixture{Liquid: l, Pure: make([]thermo.Pure, 2)}
}

func TestExportedNumbersGiveBackGammaByTheTextbookFormula(t *testing.T) {
	for _, model := range thermo.Models() {
		other, known := readers()[model]
		if !known {
			t.Fatalf("%s needs a reader", model)
		}
		l := &withEveryParameter(model).Liquid
		for _, tK := range []float64{290, 380} {
			export := func(i, j int) exported {
				return exported{tauForm: l.TauForm(i, j), standard: l.StandardPair(i, j), energy: l.EnergyAt(i, j, tK)}
			}
			e12, e21 := export(0, 1), export(1, 0)
			alpha := e12.standard.C + e12.standard.CT*(tK-273.15)
			for form, read := range map[string]func(exported, float64) float64{
				"a + b/T": other.fromTauForm, "A and AT": other.fromStandard, "one energy": other.fromEnergy,
			} {
				of12, of21 := read(e12, tK), read(e21, tK)
				got := []float64{
					other.gamma1(0.3, of12, of21, alpha, l.Sizes[0], l.Sizes[1]),
					other.gamma1(0.7, of21, of12, alpha, l.Sizes[1], l.Sizes[0]),
				}
				closeAll(t, fmt.Sprintf("%s at %g K from %s", model, tK, form), got, lists.Map(lnGamma(l, tK, 0.3, 0.7), math.Exp), 1e-12)
			}
			if e12.standard.Offset != 0 {
				t.Errorf("%s: the standard pair still has an offset, which would count twice", model)
			}
		}
	}
}

func TestConventionsPrintTheFormulasThatWereTested(t *testing.T) {
	for model, other := range readers() {
		printed := model.Formula().Convention()
		for _, formula := range []struct{ got, wantStart string }{
			{got: printed.TauFormula, wantStart: other.tauFormula},
			{got: printed.EnergyFormula, wantStart: other.energyFormula},
			{got: printed.ChemSepFormula, wantStart: other.chemSepFormula},
		} {
			sameAbsence := (formula.got == "") == (formula.wantStart == "")
			if !strings.HasPrefix(formula.got, formula.wantStart) || !sameAbsence {
				t.Errorf("%s prints %q, want %q", model, formula.got, formula.wantStart)
			}
		}
	}
}

// At x1 = 0.5, the Margules equation gives ln γ = a/4.
func TestEquimolarGamma(t *testing.T) {
	closeAll(t, "gamma", margules(1.2).EquimolarGamma(margulesK), []float64{math.Exp(0.3), math.Exp(0.3)}, 1e-14)
}
