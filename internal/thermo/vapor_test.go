package thermo_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo"
)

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

// The values are worked by hand from the doc comments.
func TestDimerConstants(t *testing.T) {
	testkit.Close(t, "KD", thermo.Dimer{L: -10, M: 3000}.Constant(375), 0.075, 1e-13)
	testkit.Near(t, "KD of a compound that is no acid", thermo.Dimer{}.Constant(375), 0, 0)
	hexanoic := thermo.DimerOfChain(6)
	closeAll(t, "L and M", []float64{hexanoic.L, hexanoic.M}, []float64{-9.901, 2945.154}, 1e-14)
}

func TestTheVaporOfAMixture(t *testing.T) {
	water, acid := testkit.Compound("water").Pure(), testkit.Compound("acetic acid").Pure()
	virial := syntheticVirial()
	for _, c := range []struct {
		name        string
		mixture     thermo.Mixture
		want        thermo.Vapor
		ideal, fast bool
	}{
		{name: "ideal", mixture: thermo.Mixture{Pure: []thermo.Pure{water, water}}, want: thermo.IdealVapor{}, ideal: true},
		{name: "dimers", mixture: thermo.Mixture{Pure: []thermo.Pure{water, acid}}, want: thermo.DimerVapor{}, fast: true},
		{name: "virial", mixture: thermo.Mixture{Pure: []thermo.Pure{water, water}, Virial: virial}, want: virial, fast: true},
		{name: "both", mixture: thermo.Mixture{Pure: []thermo.Pure{acid, water}, Virial: virial}, want: virial},
		{name: "ternary", mixture: thermo.Mixture{Pure: []thermo.Pure{acid, water, water}}, want: thermo.DimerVapor{}},
	} {
		m := c.mixture
		if fast := m.BinaryVaporAt(350) != nil; m.Vapor() != c.want || m.HasIdealVapor() != c.ideal || fast != c.fast {
			t.Errorf("%s: the vapor is %T; ideal: %v; with a fast path: %v", c.name, m.Vapor(), m.HasIdealVapor(), fast)
		}
	}
}

// The general route gives the pressures, and its differences give the slopes.
func TestBinaryVaporAgreesWithTheGeneralRoute(t *testing.T) {
	const tK = 440
	x := []float64{0.3, 0.7}
	pure := func(first, second string) []thermo.Pure {
		return []thermo.Pure{testkit.Compound(first).Pure(), testkit.Compound(second).Pure()}
	}
	for name, m := range map[string]thermo.Mixture{
		"one acid":  {Pure: pure("water", "acetic acid")},
		"two acids": {Pure: pure("formic acid", "butanoic acid")},
		"virial":    {Pure: pure("ethanol", "water"), Virial: syntheticVirial()},
	} {
		lnGamma := [2]float64{0.5, 0.2}
		general := func(lnGamma [2]float64) [2]float64 {
			k := lnGamma[:]
			p := m.Vapor().Bubble(m.Pure, tK, x, k)
			return [2]float64{x[0] * k[0] * p, x[1] * k[1] * p}
		}
		var fugacity [2]float64
		for i := range 2 {
			ofPure, _ := m.Pure[i].Fugacity(tK)
			fugacity[i] = x[i] * math.Exp(lnGamma[i]) * ofPure
		}
		kPa, slopes := m.BinaryVaporAt(tK).Partials(fugacity)
		for i, want := range general(lnGamma) {
			testkit.Close(t, name+" pressure", kPa[i], want, 1e-13)
			for j := range 2 {
				testkit.Near(t, name+" slope", slopes[i][j], derivative(func(change float64) float64 {
					moved := lnGamma
					moved[j] += change
					return math.Log(general(moved)[i])
				}), 1e-7)
			}
		}
	}
}

// With B < 0, the fugacity P exp(BP/RT) has a maximum. A liquid whose fugacity is higher has no vapor.
func TestVirialVaporEndsAtHighPressure(t *testing.T) {
	m := idealBinary(350, 370)
	m.Virial = syntheticVirial()
	k := []float64{8, 8} // ln γ
	if p := m.Vapor().Bubble(m.Pure, 350, []float64{0.5, 0.5}, k); !lists.All(append(k, p), math.IsNaN) {
		t.Errorf("the general route gives %g kPa and %v", p, k)
	}
	if kPa, _ := m.BinaryVaporAt(350).Partials([2]float64{1e5, 1e5}); !lists.All(kPa[:], math.IsNaN) {
		t.Errorf("the fast path gives %v", kPa)
	}
}
