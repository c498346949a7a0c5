package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

var (
	methanol = testkit.Compound("methanol")
	ethanol  = testkit.Compound("ethanol")
	water    = testkit.Compound("water")
)

// idealMixture returns a model whose energies are all zero.
func idealMixture(model thermo.Model, compounds ...*vle.Compound) *thermo.Mixture {
	return &thermo.Mixture{Liquid: thermo.NewLiquid(model, len(compounds)), Pure: lists.Map(compounds, (*vle.Compound).Pure)}
}

func binaryForm(model thermo.Model, fixed ...settings.Fixed) *Liquid {
	return NewLiquid(idealMixture(model, ethanol, water), []*vle.Compound{ethanol, water}, fixed, Pair{I: 0, J: 1})
}

// listed writes a form's parameters, with the fixed ones in brackets.
func listed(l *Liquid) string {
	return strings.Join(lists.Map(l.Parameters(), func(p vle.Parameter) string {
		if p.Fixed {
			return fmt.Sprintf("[%s=%g]", p.Name, p.Value)
		}
		return fmt.Sprintf("%s=%g", p.Name, p.Value)
	}), " ")
}

func named(first, second *vle.Compound) []settings.Compound {
	return []settings.Compound{settings.Compound(first.CAS), settings.Compound(second.CAS)}
}

func TestFreeAndFixedParameters(t *testing.T) {
	for name, c := range map[string]struct {
		model   thermo.Model
		fixed   settings.Fixed
		release Freedom
		want    string
	}{
		"the energies":    {model: thermo.NRTL, want: "A12=1 A21=2 [c12=0.3]"},
		"with slopes":     {model: thermo.NRTL, release: Freedom{Slopes: true}, want: "A12=1 A21=2 AT12=3 AT21=4 [c12=0.3]"},
		"with c":          {model: thermo.NRTL, release: Freedom{NonRandomness: true}, want: "A12=1 A21=2 c12=3"},
		"Wilson has no c": {model: thermo.Wilson, release: Freedom{NonRandomness: true}, want: "A12=1 A21=2"},
		"c fixed for all pairs": {
			model: thermo.NRTL, fixed: settings.Fixed{Model: thermo.NRTL, C: new(0.2)}, release: Freedom{NonRandomness: true},
			want: "A12=1 A21=2 [c12=0.2]",
		},
		"fixed for another model": {
			model: thermo.NRTL, fixed: settings.Fixed{Model: thermo.Wilson, Pair: named(ethanol, water), A12: new(7.0)},
			want: "A12=1 A21=2 [c12=0.3]",
		},
		"fixed for a pair with another first compound": {
			model: thermo.Wilson, fixed: settings.Fixed{Model: thermo.Wilson, Pair: named(methanol, ethanol), A12: new(7.0)},
			want: "A12=1 A21=2",
		},
		"fixed for a pair with another second compound": {
			model: thermo.Wilson, fixed: settings.Fixed{Model: thermo.Wilson, Pair: named(ethanol, methanol), A12: new(7.0)},
			want: "A12=1 A21=2",
		},
		"fixed in the mixture's order": {
			model: thermo.Wilson,
			fixed: settings.Fixed{Model: thermo.Wilson, Pair: named(ethanol, water), A12: new(7.0), AT12: new(8.0), Offset12: new(9.0)},
			want:  "A21=1 [A12=7] [AT12=8] [AT21=0] [a12=9] [a21=0]",
		},
		"the way back, fixed in the mixture's order": {
			model: thermo.Wilson,
			fixed: settings.Fixed{Model: thermo.Wilson, Pair: named(ethanol, water), A21: new(7.0), AT21: new(8.0), Offset21: new(9.0)},
			want:  "A12=1 [A21=7] [AT12=0] [AT21=8] [a12=0] [a21=9]",
		},
		"fixed in the reverse order": {
			model: thermo.Wilson, release: Freedom{Slopes: true},
			fixed: settings.Fixed{Model: thermo.Wilson, Pair: named(water, ethanol), A12: new(7.0), AT21: new(8.0)},
			want:  "A12=1 AT21=2 [A21=7] [AT12=8]",
		},
	} {
		l := binaryForm(c.model, c.fixed)
		l.Release(c.release)
		l.Release(c.release) // releasing twice frees nothing twice
		l.Set([]float64{1, 2, 3, 4})
		expect.Equal(t, name, listed(l), c.want)
	}
}

func TestParametersOfAGivenMixture(t *testing.T) {
	m := idealMixture(thermo.NRTL, methanol, ethanol, water)
	m.Liquid.Pairs[1][2].CT = 0.001
	m.Virial = &thermo.Virial{K12: [][]float64{{0, 0.1, 0.2}, {0.1, 0, 0.4}, {0.2, 0.4, 0}}}
	expect.Equal(t, "NRTL", listed(NewLiquid(m, nil, nil)),
		"[A12=0] [A21=0] [c12=0.3] [A13=0] [A31=0] [c13=0.3] [A23=0] [A32=0] [c23=0.3] [cT23=0.001] [k12=0.1] [k13=0.2] [k23=0.4]")

	m = idealMixture(thermo.UNIQUAC, ethanol, water)
	m.Liquid.Sizes = []thermo.Size{{R: 1, Q: 2, QPrime: 3}, {R: 4, Q: 5, QPrime: 6}}
	expect.Equal(t, "UNIQUAC", listed(NewLiquid(m, nil, nil)), "[A12=0] [A21=0] [r1=1] [q1=2] [q_prime1=3] [r2=4] [q2=5] [q_prime2=6]")

	l := binaryForm(thermo.NRTL, settings.Fixed{Model: thermo.NRTL, Pair: named(ethanol, water), AT12: new(2.0), Offset12: new(3.0)})
	parameters := l.Parameters()
	expect.Equal(t, "an energy, a slope, c and an offset",
		[]vle.Parameter{parameters[0], parameters[2], parameters[4], parameters[5]}, []vle.Parameter{
			{Name: "A12", Unit: "cal/mol", Decimals: 1},
			{Name: "AT12", Unit: "cal/(mol K)", Value: 2, Decimals: 3, Slope: true, Fixed: true},
			{Name: "c12", Value: 0.3, Decimals: 3, Fixed: true},
			{Name: "a12", Value: 3, Decimals: 3, Fixed: true},
		})
}

func TestRangesOfALiquid(t *testing.T) {
	l := binaryForm(thermo.NRTL)
	l.Release(Freedom{Slopes: true, NonRandomness: true})
	energy := Range{Lower: -3000, Upper: 12000, Scale: 500}
	slope := Range{Lower: -150, Upper: 150, Scale: 5}
	c := Range{Lower: 0.01, Upper: 1, Scale: 0.1}
	expect.Equal(t, "free", l.Ranges(), []Range{energy, energy, slope, slope, c})

	l.Restrain()
	energy.Lower, energy.Upper = -20000, 30000
	slope.Held, c.Held = true, true
	expect.Equal(t, "restrained", l.Ranges(), []Range{energy, energy, slope, slope, c})
}

func TestSetChangesOnlyTheFormsOwnMixtures(t *testing.T) {
	compounds := []*vle.Compound{methanol, ethanol, water}
	given := idealMixture(thermo.NRTL, compounds...)
	l := NewLiquid(given, compounds, nil, Pair{I: 0, J: 1}, Pair{I: 0, J: 2})
	l.ReleaseOf([]Pair{{I: 0, J: 2}}, Freedom{NonRandomness: true})
	withWater := l.Binary(2)
	l.Set([]float64{1, 2, 3, 4, 0.5})
	expect.Equal(t, "the form's values", l.Values(l.Mixture), []float64{1, 2, 3, 4, 0.5})
	expect.Equal(t, "the given mixture's values", l.Values(given), []float64{0, 0, 0, 0, 0.3})
	expect.Equal(t, "the binary's compounds", withWater.Compounds, []*vle.Compound{methanol, water})
	pairs := withWater.Mixture.Liquid.Pairs
	expect.Equal(t, "the binary's pairs", []thermo.Pair{pairs[0][1], pairs[1][0]}, []thermo.Pair{{A: 3, C: 0.5}, {A: 4, C: 0.5}})
}

// With c = 0, NRTL is the Margules equation gE/RT = A x1 x2, with A = (A12 + A21)/RT, and hE = (A12 + A21) x1 x2.
// Its two liquids satisfy ln(x2/x1) = A (x2 − x1), so A = ln 9/0.8 puts them at x1 = 0.1 and 0.9.
func TestSplitOfAMargulesLiquid(t *testing.T) {
	const tK = 300
	energy := math.Log(9) / 0.8 * thermo.GasConstantCal * tK
	whole := binaryForm(thermo.NRTL, settings.Fixed{Model: thermo.NRTL, C: new(0.0)})
	l := whole.Binary(1)
	pressureAt := func(x1 float64) float64 {
		return l.Boiler().BubblePressure(tK, []float64{x1, 1 - x1}, make([]float64, 2))
	}
	whole.Set([]float64{energy, 0})
	overLeanLiquid := pressureAt(0.1)
	testkit.Close(t, "hE of one liquid", l.ExcessEnthalpy(tK)(0.5), 0.25*energy*thermo.JoulesPerCalorie, 1e-4)

	l.AllowSplit()
	testkit.Close(t, "hE of two liquids", l.ExcessEnthalpy(tK)(0.5), 0.09*energy*thermo.JoulesPerCalorie, 1e-4)
	testkit.Close(t, "P over two liquids", pressureAt(0.5), overLeanLiquid, 1e-8)

	whole.Set([]float64{0, 0})
	testkit.Close(t, "P after the liquid is made ideal", pressureAt(0.5), (ethanol.Psat.At(tK)+water.Psat.At(tK))/2, 1e-12)
}

// A Margules liquid splits where A > 2. Here A passes 2 at 300 K, either falling or rising with T.
func TestSplitsWithin(t *testing.T) {
	const r = thermo.GasConstantCal
	whenCold := thermo.Pair{A: 2 * r * 300}
	whenHot := thermo.Pair{A: 2*r*300 - 4*r*(300-thermo.ZeroCelsiusK), AT: 4 * r}
	for name, c := range map[string]struct {
		pair thermo.Pair
		tK   vle.Interval
		want bool
	}{
		"at one temperature":     {pair: whenCold, tK: vle.Interval{Min: 295, Max: 295}, want: true},
		"not at one temperature": {pair: whenCold, tK: vle.Interval{Min: 305, Max: 305}},
		"at the cold end only":   {pair: whenCold, tK: vle.Interval{Min: 297, Max: 340}, want: true},
		"only below the range":   {pair: whenCold, tK: vle.Interval{Min: 303, Max: 340}},
		"at the hot end only":    {pair: whenHot, tK: vle.Interval{Min: 260, Max: 303}, want: true},
		"at the end of one step": {pair: whenHot, tK: vle.Interval{Min: 290, Max: 303}, want: true},
		"only above the range":   {pair: whenHot, tK: vle.Interval{Min: 260, Max: 297}},
	} {
		m := idealMixture(thermo.NRTL, ethanol, water)
		m.Liquid.Pairs[0][1], m.Liquid.Pairs[1][0] = c.pair, thermo.Pair{}
		expect.Equal(t, name, SplitsWithin(m, c.tK), c.want)
	}
}

func TestSpread(t *testing.T) {
	energies := vle.Interval{Min: -1500 * math.Sinh(1), Max: 1500 * math.Sinh(3)}
	l := binaryForm(thermo.NRTL)
	l.Release(Freedom{Slopes: true, NonRandomness: true})

	// The first start is the center of the unit cube, and so at asinh(A/1500) = (−1 + 3)/2.
	single := l.SpreadStarts(0, energies)
	expect.Equal(t, "least number of starts", len(single), 1)
	expectNear(t, "first start", single[0], []float64{1500 * math.Sinh(1), 1500 * math.Sinh(1), 0, 0, 0.35}, 1e-12)

	l.StartPoints = l.SpreadStarts(400, energies)
	starts := l.Starts()
	ofEnergy := vle.Span(starts, func(p []float64) float64 { return p[0] })
	ofC := vle.Span(starts, func(p []float64) float64 { return p[4] })
	expectNear(t, "ranges that the starts fill", []float64{ofEnergy.Min, ofEnergy.Max, ofC.Min, ofC.Max},
		[]float64{energies.Min, energies.Max, 0.1, 0.6}, 0.03)

	// With the components in the other order, the same starts come with A12 and A21 exchanged.
	reversed := NewLiquid(idealMixture(thermo.NRTL, water, ethanol), []*vle.Compound{water, ethanol}, nil, Pair{I: 0, J: 1})
	exchanged := reversed.SpreadStarts(5, energies)
	for _, start := range exchanged {
		slices.Reverse(start)
	}
	expect.Equal(t, "starts in the other order", exchanged, binaryForm(thermo.NRTL).SpreadStarts(5, energies))
}
