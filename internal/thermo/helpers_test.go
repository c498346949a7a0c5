package thermo_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/thermo"
)

// drawLiquid draws a liquid of n components, of any model, with every kind of parameter set.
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

// drawPure draws n components, among which there may be one or two acids.
func drawPure(t *rapid.T, n int) []thermo.Pure {
	names := rapid.Permutation([]string{"water", "ethanol", "ethyl acetate", "acetic acid", "butanoic acid"}).Draw(t, "compounds")
	pure := make([]thermo.Pure, n)
	for i := range pure {
		pure[i] = testkit.Compound(names[i]).Pure()
	}
	return pure
}

func lnGamma(l *thermo.Liquid, tK float64, x ...float64) []float64 {
	out := make([]float64, len(x))
	l.LnGamma(tK, x, out)
	return out
}

// derivative is a central difference at 0.
func derivative(f func(change float64) float64) float64 {
	const h = 1e-5
	return (f(h) - f(-h)) / (2 * h)
}

// antoine returns a synthetic compound with ln(Psat/100 kPa) = 4000 K (1/boilingK − 1/T).
func antoine(boilingK float64) thermo.Pure {
	return thermo.Pure{Psat: thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{math.Log(1e5) + 4000/boilingK, 4000, 0}}}
}

// margulesK is the temperature at which a liquid of margules has the given constant.
const margulesK = 300

// margules returns a synthetic binary with gE/RT = a x1 x2 at margulesK, which is NRTL with c = 0 and τ12 + τ21 = a.
// So ln γ1 = a x2², and the liquid splits if a exceeds 2. Both components have Psat = 100 kPa there.
func margules(a float64) *thermo.Mixture {
	liquid := thermo.NewLiquid(thermo.NRTL, 2)
	pair := thermo.Pair{A: a / 2 * liquid.R * margulesK}
	liquid.Pairs[0][1], liquid.Pairs[1][0] = pair, pair
	return &thermo.Mixture{Liquid: liquid, Pure: []thermo.Pure{antoine(margulesK), antoine(margulesK)}}
}

// idealBinary returns a synthetic binary that obeys Raoult's law, whose components boil at 100 kPa at the given temperatures.
func idealBinary(boiling1K, boiling2K float64) *thermo.Mixture {
	return &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{antoine(boiling1K), antoine(boiling2K)}}
}

// syntheticVirial returns the vapor of two polar gases, somewhat like ethanol and water.
func syntheticVirial() *thermo.Virial {
	return &thermo.Virial{
		Gases: []thermo.Gas{
			{CriticalK: 510, CriticalKPa: 6000, Acentric: 0.6, PolarA: 0.09, PolarB: 0.05},
			{CriticalK: 650, CriticalKPa: 22000, Acentric: 0.35, PolarA: -0.01},
		},
		K12: [][]float64{{0, 0.1}, {0.1, 0}},
	}
}

// closeAll fails the test unless each value is within a relative tolerance of the wanted one.
func closeAll(tb testing.TB, name string, got, want []float64, tolerance float64) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Fatalf("%s = %v, want %v", name, got, want)
	}
	for i := range want {
		testkit.Close(tb, fmt.Sprintf("%s[%d]", name, i), got[i], want[i], tolerance)
	}
}
