package derive_test

import (
	"fmt"
	"math"
	"testing"

	"congener/internal/derive"
	"congener/internal/vle"
)

// All data in these tests are synthetic, and the expected values are worked by hand.

// none is a missing value.
var none vle.Measure

var exact = vle.Exact

// measured returns a value with its standard uncertainty.
func measured(value, uncertainty float64) vle.Measure {
	return vle.Measure{Opt: vle.Some(value), U: vle.Some(uncertainty)}
}

// withMolarMasses returns a compound for each molar mass, where 0 is one that is not known.
func withMolarMasses(gMol ...float64) []*vle.Compound {
	var compounds []*vle.Compound
	for _, mass := range gMol {
		compounds = append(compounds, &vle.Compound{MolarMassGMol: vle.Opt{V: mass, OK: mass > 0}})
	}
	return compounds
}

func derived(stated vle.Stated, compounds []*vle.Compound, dilute bool) *vle.Point {
	p := &vle.Point{Stated: stated}
	derive.Values(p, compounds, dilute)
	return p
}

// check compares a value and its uncertainty, which may rest on finite differences.
func check(t *testing.T, name string, got, want vle.Measure) {
	t.Helper()
	agree := func(a, b vle.Opt, tolerance float64) bool {
		return a.OK == b.OK && math.Abs(a.V-b.V) <= tolerance*math.Abs(b.V)
	}
	if !agree(got.Opt, want.Opt, 1e-9) || !agree(got.U, want.U, 1e-4) {
		t.Errorf("%s = %v ± %v, want %v ± %v", name, got.Opt, got.U, want.Opt, want.U)
	}
}

func checkFractions(t *testing.T, name string, got, want vle.Fractions) {
	t.Helper()
	for i := range want {
		check(t, fmt.Sprint(name, i+1), got[i], want[i])
	}
}

func TestFractions(t *testing.T) {
	binary, ternary := withMolarMasses(40, 20), withMolarMasses(100, 40, 20)
	for _, c := range []struct {
		name           string
		compounds      []*vle.Compound
		dilute, byMass bool
		stated, want   vle.Fractions
	}{
		{
			name: "the last by difference", compounds: binary,
			stated: vle.Fractions{measured(0.3, 0.01)}, want: vle.Fractions{measured(0.3, 0.01), measured(0.7, 0.01)},
		},
		{
			name: "the first by difference", compounds: ternary,
			stated: vle.Fractions{none, measured(0.2, 0.03), measured(0.5, 0.04)},
			want:   vle.Fractions{measured(0.3, 0.05), measured(0.2, 0.03), measured(0.5, 0.04)},
		},
		{
			name: "a difference has no uncertainty if a term has none", compounds: ternary,
			stated: vle.Fractions{exact(0.2), measured(0.5, 0.04)}, want: vle.Fractions{exact(0.2), measured(0.5, 0.04), exact(0.3)},
		},
		{name: "two are missing", compounds: ternary, stated: vle.Fractions{exact(0.2)}, want: vle.Fractions{exact(0.2)}},
		{name: "none is missing", compounds: binary, stated: vle.Fractions{exact(0.2), exact(0.7)}, want: vle.Fractions{exact(0.2), exact(0.7)}},
		{name: "a pure compound gets none", compounds: withMolarMasses(40)},
		{name: "an excess leaves nothing", compounds: binary, stated: vle.Fractions{exact(1.2)}, want: vle.Fractions{exact(1.2), exact(0)}},
		{
			name: "rounding leaves nothing", compounds: ternary,
			stated: vle.Fractions{exact(0.7), exact(0.3)}, want: vle.Fractions{exact(0.7), exact(0.3), exact(0)},
		},
		{
			name: "a tiny remainder stays", compounds: binary,
			stated: vle.Fractions{exact(1 - 0x1p-49)}, want: vle.Fractions{exact(1 - 0x1p-49), exact(0x1p-49)},
		},
		{name: "without compounds", stated: vle.Fractions{exact(0.2)}, want: vle.Fractions{exact(0.2)}},
		{name: "by mass without compounds", byMass: true, stated: vle.Fractions{exact(0.2)}},

		{
			name: "a trace is not found by difference", compounds: ternary, dilute: true,
			stated: vle.Fractions{none, exact(0.2), exact(0.7)}, want: vle.Fractions{none, exact(0.2), exact(0.7)},
		},
		{
			name: "a missing trace counts as none", compounds: ternary, dilute: true,
			stated: vle.Fractions{none, exact(0.2)}, want: vle.Fractions{none, exact(0.2), exact(0.8)},
		},
		{
			name: "a trace needs no uncertainty", compounds: ternary, dilute: true,
			stated: vle.Fractions{exact(0.001), measured(0.2, 0.01)},
			want:   vle.Fractions{exact(0.001), measured(0.2, 0.01), measured(0.799, 0.01)},
		},

		// x1 = w1/(2 − w1), whose slope at w1 = 0.5 is 8/9.
		{
			name: "by mass", compounds: binary, byMass: true,
			stated: vle.Fractions{measured(0.5, 0.009)}, want: vle.Fractions{measured(1.0/3, 0.008), measured(2.0/3, 0.008)},
		},
		{name: "by mass without a molar mass", compounds: withMolarMasses(0, 20), byMass: true, stated: vle.Fractions{exact(0.5)}},
		{name: "by mass with an unknown compound", compounds: []*vle.Compound{nil, binary[1]}, byMass: true, stated: vle.Fractions{exact(0.5)}},
		{name: "by mass with two missing", compounds: ternary, byMass: true, stated: vle.Fractions{none, exact(0.5)}},
		// 100 g hold 0.01, 1 and 2.95 mol.
		{
			name: "by mass with a trace", compounds: ternary, dilute: true, byMass: true,
			stated: vle.Fractions{exact(0.01), exact(0.4)}, want: vle.Fractions{exact(0.01 / 3.96), exact(1 / 3.96), exact(2.95 / 3.96)},
		},
		{
			name: "by mass with a missing trace", compounds: withMolarMasses(0, 40, 20), dilute: true, byMass: true,
			stated: vle.Fractions{none, exact(0.4)}, want: vle.Fractions{none, exact(0.25), exact(0.75)},
		},
		{
			name: "by mass without a solvent's molar mass", compounds: withMolarMasses(100, 0, 20), dilute: true, byMass: true,
			stated: vle.Fractions{exact(0.01), exact(0.4)},
		},
	} {
		// The liquid and the vapor follow the same rules, each with its own basis.
		liquid := derived(vle.Stated{Values: vle.Values{X: c.stated}, MassX: c.byMass}, c.compounds, c.dilute)
		checkFractions(t, c.name+": x", liquid.X, c.want)
		vapor := derived(vle.Stated{Values: vle.Values{Y: c.stated}, MassY: c.byMass}, c.compounds, c.dilute)
		checkFractions(t, c.name+": y", vapor.Y, c.want)
	}
}

func TestADifferenceIsATidyDecimal(t *testing.T) {
	p := derived(vle.Stated{Values: vle.Values{X: vle.Fractions{exact(0.9)}}}, withMolarMasses(40, 20), false)
	if p.X[1].V != 0.1 {
		t.Errorf("1 − 0.9 = %v", p.X[1].V)
	}
}

func TestPartialPressuresAreNoFractions(t *testing.T) {
	for _, compounds := range [][]*vle.Compound{nil, withMolarMasses(40, 20)} {
		p := derived(vle.Stated{Values: vle.Values{Y: vle.Fractions{exact(0.4)}}, PartialY: true}, compounds, false)
		checkFractions(t, "y", p.Y, vle.Fractions{})
	}
}

func TestOtherValuesAreCopied(t *testing.T) {
	want := vle.Values{TK: measured(300, 0.1), PkPa: exact(90), HEJMol: exact(-400), GammaInf: measured(5, 1)}
	if got := derived(vle.Stated{Values: want}, withMolarMasses(40, 20), false).Values; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSecondLiquid(t *testing.T) {
	stated := vle.Stated{Values: vle.Values{SecondX: [2]vle.Measure{none, exact(0.2)}}, MassX: true, Phenomenon: vle.TwoLiquids}
	p := derived(stated, withMolarMasses(40, 20), false)
	check(t, "x1", p.SecondX[0], exact(2.0/3))
	check(t, "x2", p.SecondX[1], exact(1.0/3))
}

// The stand-in for its molar mass is 130 g/mol, so 100 g hold 0.01 + 1 + 2.935 mol of liquid and 0.02 + 2 + 0.87 of vapor.
func TestASoluteWithoutAMolarMassHasVolatilitiesButNoFractions(t *testing.T) {
	values := vle.Values{X: vle.Fractions{exact(0.013), exact(0.4)}, Y: vle.Fractions{exact(0.026), exact(0.8)}}
	p := derived(vle.Stated{Values: values, MassX: true, MassY: true}, withMolarMasses(0, 40, 20), true)
	check(t, "x1", p.X[0], none)
	check(t, "y1", p.Y[0], none)
	check(t, "K1", p.K1, exact(2*3.945/2.89))
	check(t, "alpha12", p.Alpha12, exact(1))

	byMoles := derived(vle.Stated{Values: values}, withMolarMasses(0, 40, 20), true)
	check(t, "a stated mole fraction", byMoles.X[0], exact(0.013))
}

func TestVolatilities(t *testing.T) {
	// K2 = 2 and K3 = 0.5 where the solute is not measured.
	x, y := vle.Fractions{none, exact(0.2), exact(0.8)}, vle.Fractions{none, exact(0.4), exact(0.4)}
	with := func(fractions vle.Fractions, first vle.Measure) vle.Fractions {
		fractions[0] = first
		return fractions
	}
	onlyUncertainty := vle.Measure{U: vle.Some(0.7)}
	for _, c := range []struct {
		name                     string
		stated                   vle.Values
		k1, k2, alpha12, alpha13 vle.Measure
	}{
		{
			name:   "3% in x1 and 4% in y1 are 5% in each volatility",
			stated: vle.Values{X: with(x, measured(1e-4, 3e-6)), Y: with(y, measured(1e-3, 4e-5))},
			k1:     measured(10, 0.5), k2: exact(2), alpha12: measured(5, 0.25), alpha13: measured(20, 1),
		},
		{
			name:   "no uncertainty without that of x1",
			stated: vle.Values{X: with(x, exact(1e-4)), Y: with(y, measured(1e-3, 4e-5))},
			k1:     exact(10), k2: exact(2), alpha12: exact(5), alpha13: exact(20),
		},
		{
			name:   "a stated K1 wins",
			stated: vle.Values{X: with(x, exact(1e-4)), Y: with(y, exact(1e-3)), K1: measured(12, 1)},
			k1:     measured(12, 1), k2: exact(2), alpha12: measured(6, 0.5), alpha13: measured(24, 2),
		},
		{
			name:   "a stated alpha12 wins, but y1/x1 still gives K1",
			stated: vle.Values{X: with(x, exact(1e-4)), Y: with(y, exact(1e-3)), Alpha12: exact(7)},
			k1:     exact(10), k2: exact(2), alpha12: exact(7), alpha13: exact(20),
		},
		{
			name:   "K1 from alpha12, where x1 is zero",
			stated: vle.Values{X: with(x, exact(0)), Y: with(y, exact(1e-3)), Alpha12: measured(7, 0.5)},
			k1:     measured(14, 1), k2: exact(2), alpha12: measured(7, 0.5), alpha13: measured(28, 2),
		},
		{
			name:   "a stated uncertainty of a derived K1",
			stated: vle.Values{X: with(x, exact(1e-4)), Y: with(y, exact(1e-3)), K1: onlyUncertainty},
			k1:     measured(10, 0.7), k2: exact(2), alpha12: measured(5, 0.35), alpha13: measured(20, 1.4),
		},
		{
			name:   "a stated uncertainty of a derived alpha12",
			stated: vle.Values{X: x, Y: y, K1: exact(10), Alpha12: onlyUncertainty},
			k1:     exact(10), k2: exact(2), alpha12: measured(5, 0.7), alpha13: exact(20),
		},
		{name: "an uncertainty of nothing", stated: vle.Values{X: x, Y: y, K1: onlyUncertainty}, k2: exact(2)},
		{
			name:   "a solvent that is not found in the vapor has no K",
			stated: vle.Values{X: x, Y: vle.Fractions{none, exact(0)}, K1: exact(10)},
			k1:     exact(10), alpha13: exact(8),
		},
	} {
		p := derived(vle.Stated{Values: c.stated}, withMolarMasses(100, 40, 20), true)
		check(t, c.name+": K1", p.K1, c.k1)
		check(t, c.name+": K2", p.K2, c.k2)
		check(t, c.name+": alpha12", p.Alpha12, c.alpha12)
		check(t, c.name+": alpha13", p.Alpha13, c.alpha13)
	}
}

// alpha12 = y1 (1 − x1)/(x1 (1 − y1)), so d ln alpha12 = dy1/(y1 y2) − dx1/(x1 x2): here 4% and 3%.
func TestABinarysFractionsAreCorrelated(t *testing.T) {
	stated := vle.Stated{Values: vle.Values{X: vle.Fractions{measured(0.2, 0.0048)}, Y: vle.Fractions{measured(0.5, 0.01)}}}
	check(t, "alpha12", derived(stated, withMolarMasses(40, 20), false).Alpha12, measured(4, 0.2))

	stated.Phenomenon = vle.ThreePhases
	check(t, "alpha12 over two liquids", derived(stated, withMolarMasses(40, 20), false).Alpha12, none)
}
