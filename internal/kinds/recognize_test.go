package kinds

import (
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// The expected kinds follow docs/input.md and docs/methods.md.
func TestRecognizeBinaryTables(t *testing.T) {
	// point leaves out a T or P of 0.
	point := func(tK, pKPa, x1, y1 float64) vle.Point {
		v := vle.Values{X: binaryX(x1), Y: binaryX(y1)}
		v.TK.Opt, v.PkPa.Opt = vle.Opt{V: tK, OK: tK > 0}, vle.Opt{V: pKPa, OK: pKPa > 0}
		return row(vle.Boiling, v)
	}
	for _, c := range []struct {
		name   string
		points []vle.Point
		want   vle.Kind
	}{
		{"no rows", nil, Binary},
		{"ordinary VLE", []vle.Point{point(350, 100, 0.4, 0.6)}, Binary},
		{"y = x", []vle.Point{point(350, 100, 0.4, 0.4)}, Azeotrope},
		{"y = x in only one row", []vle.Point{point(350, 100, 0.4, 0.4), point(351, 101, 0.4, 0.5)}, Binary},
		{"pure component 1", []vle.Point{point(350, 100, 1, 1)}, Binary},
		{"pure component 2", []vle.Point{point(350, 100, 0, 0)}, Binary},
		{"two at one T and P", slices.Repeat([]vle.Point{point(350, 100, 0.4, 0.4)}, 2), Azeotrope},
		{"three at one T", slices.Repeat([]vle.Point{point(350, 0, 0.4, 0.4)}, 3), Binary},
		{"three at one P", slices.Repeat([]vle.Point{point(0, 100, 0.4, 0.4)}, 3), Binary},
		{"three without P", []vle.Point{point(340, 0, 0.4, 0.4), point(350, 0, 0.4, 0.4), point(360, 0, 0.4, 0.4)}, Azeotrope},
		{"three without T", []vle.Point{point(0, 50, 0.4, 0.4), point(0, 60, 0.4, 0.4), point(0, 70, 0.4, 0.4)}, Azeotrope},
		{"enthalpy", []vle.Point{row(vle.Mixing, vle.Values{})}, ExcessEnthalpy},
		{"limiting gamma", []vle.Point{row(vle.InfiniteDilution, vle.Values{})}, InfiniteDilution},
		{"cloud point", []vle.Point{row(vle.TwoLiquids, vle.Values{})}, LiquidLiquid},
		{"three phases", []vle.Point{row(vle.ThreePhases, vle.Values{})}, LiquidLiquid},
	} {
		kind, match := Recognize(Table{Compounds: compounds(light, heavy), Points: c.points}, methodWith())
		expect.Same(t, c.name, kind.Name, c.want)
		expect.Same(t, c.name+", claimed", match.Claimed, true)
	}
	for components, want := range map[int]vle.Kind{0: Binary, 1: VaporPressure} {
		kind, _ := Recognize(Table{Compounds: make([]*vle.Compound, components)}, methodWith())
		expect.Same(t, "by the number of compounds", kind.Name, want)
	}
	expect.Same(t, "the kind of boiling", OfPhenomenon(vle.Boiling), "")
	expect.Same(t, "an unknown kind", Of("unknown"), nil)
	name := func(k *Kind) vle.Kind { return k.Name }
	expect.List(t, "takers of binary rows", lists.Map(Of(Binary).RowTakers(), name), "binary-indirect")
	expect.List(t, "takers of ternary rows", lists.Map(Of(Ternary).RowTakers(), name), "ternary-indirect")
}

func TestRecognizeDiluteTables(t *testing.T) {
	stated := func(x1, x2, x3 float64) vle.Point {
		return row(vle.Boiling, vle.Values{X: vle.Fractions{exact(x1), exact(x2), exact(x3)}})
	}
	byDifference := func(x1 float64) vle.Point {
		p := stated(x1, 0.5, 0.5-x1)
		p.Stated.X[0] = vle.Measure{}
		return p
	}
	withK1 := func(p vle.Point) vle.Point {
		p.Stated.K1 = exact(2)
		return p
	}
	byMass := stated(0.001, 0.4, 0.599)
	byMass.Stated.X[0], byMass.Stated.MassX = exact(0.01), true
	trace, concentrated := stated(0.001, 0.4, 0.599), stated(0.1, 0.4, 0.5)
	// These boil at 391, 351 and 373 K.
	mixture := compounds(testkit.Compound("1-butanol"), testkit.Compound("ethanol"), testkit.Compound("water"))
	asGiven := []int{0, 1, 2}

	for _, c := range []struct {
		name   string
		points []vle.Point
		// order is nil for a ternary.
		order   []int
		warning string
	}{
		{name: "at max_x1", points: []vle.Point{stated(0.005, 0.4, 0.595)}, order: asGiven},
		{name: "above max_x1", points: []vle.Point{stated(0.0051, 0.4, 0.5949)}},
		{name: "the mole fraction decides", points: []vle.Point{byMass}, order: asGiven},
		{name: "an impossible x1", points: []vle.Point{trace, stated(1.5, 0.4, 0.6)}, order: asGiven},
		{name: "a pure component 1", points: []vle.Point{trace, stated(1, 0, 0)}},
		{name: "component 2 is the trace", points: []vle.Point{stated(0.4, 0.001, 0.599)}, order: []int{1, 2, 0}},
		{name: "component 3 is the trace", points: []vle.Point{stated(0.4, 0.599, 0.001)}, order: []int{2, 1, 0}},
		{name: "x3 is not stated", points: []vle.Point{row(vle.Boiling, vle.Values{X: vle.Fractions{exact(0.3), exact(0.3)}})}},
		{name: "dew points", points: []vle.Point{row(vle.Boiling, vle.Values{Y: binaryX(0.3)})}},
		{name: "only K1", points: []vle.Point{row(vle.Boiling, vle.Values{K1: exact(2)})}, order: asGiven},
		{name: "only alpha12", points: []vle.Point{row(vle.Boiling, vle.Values{Alpha12: exact(2)})}, order: asGiven},
		{name: "no room for x1", points: []vle.Point{byDifference(0.02)}, order: asGiven},
		{name: "room for x1", points: []vle.Point{byDifference(0.021)}},
		{name: "room for x1, but K1", points: []vle.Point{withK1(byDifference(0.1))}, order: asGiven},
		{name: "room in half the rows", points: []vle.Point{byDifference(0.1), byDifference(0)}, order: asGiven},
		{name: "room in most rows", points: []vle.Point{byDifference(0.1), byDifference(0.1), byDifference(0)}},
		{name: "one concentrated row in five", points: append(slices.Repeat([]vle.Point{trace}, 4), concentrated)},
		{name: "one in six", points: append(slices.Repeat([]vle.Point{trace}, 5), concentrated), warning: "above 0.005 in only 1 of 6 rows"},
	} {
		kind, match := Recognize(Table{Compounds: mixture, Points: c.points}, methodWith())
		want := Dilute
		if c.order == nil {
			want = Ternary
		}
		expect.Same(t, c.name, kind.Name, want)
		expect.List(t, c.name, match.Order, c.order...)
		expect.Same(t, c.name+", warned", len(match.Problems) > 0, c.warning != "")
		for _, p := range match.Problems {
			if !strings.Contains(p.Message, c.warning) || p.Column != "x1" || p.Severity != vle.Warning {
				t.Errorf("%s: %+v", c.name, p)
			}
		}
	}
}

func TestSolventsWithoutBoilingPointsKeepTheirOrder(t *testing.T) {
	water := testkit.Compound("water")
	expect.List(t, "no boiling point", soluteFirst(0, compounds(solute, water, light)), 0, 1, 2)
	expect.List(t, "no compound", soluteFirst(0, compounds(solute, nil, water)), 0, 1, 2)
	expect.List(t, "equal boiling points", soluteFirst(0, compounds(solute, water, water)), 0, 1, 2)
}

func TestWhatARowLacks(t *testing.T) {
	given := exact(0.5)
	first, second, both := vle.Fractions{given}, vle.Fractions{{}, given}, vle.Fractions{given, given}
	lacks := func(what string) Missing { return Missing{Reason: "the row has no " + what} }
	noK1 := func(what string) Missing { return Missing{Reason: "no K1, since there is no " + what, Ordinary: true} }
	noSolvent := lacks("x2, nor both T and P to infer it from")

	for _, c := range []struct {
		name   string
		kind   vle.Kind
		values vle.Values
		// stated has only what is not a value.
		stated vle.Stated
		want   Missing
	}{
		{name: "T, P and x", kind: Binary, values: vle.Values{TK: given, PkPa: given, X: first, Y: first}},
		{name: "nothing", kind: Binary, want: lacks("T and no P and no x1")},
		{name: "T and P", kind: Binary, values: vle.Values{TK: given, PkPa: given}, want: lacks("x1")},
		{name: "T and y", kind: Binary, values: vle.Values{TK: given, Y: first}, want: lacks("P and no x1")},
		{name: "P and y", kind: Binary, values: vle.Values{PkPa: given, Y: first}, want: lacks("T and no x1")},
		{name: "dew point", kind: Binary, values: vle.Values{TK: given, PkPa: given, Y: first},
			want: Missing{Reason: "a dew point: the liquid's composition is not given", Ordinary: true}},
		{name: "no x2", kind: Ternary, values: vle.Values{TK: given, PkPa: given, X: first}, want: lacks("x2")},
		{name: "no P", kind: VaporPressure, values: vle.Values{TK: given}, want: lacks("P")},
		{name: "nothing", kind: "binary-indirect"},
		{name: "nothing", kind: ExcessEnthalpy, want: lacks("T and no x1 and no hE")},
		{name: "all", kind: ExcessEnthalpy, values: vle.Values{TK: given, X: first, HEJMol: given}},
		{name: "no gamma", kind: InfiniteDilution, values: vle.Values{TK: given}, want: lacks("gamma_inf")},
		{name: "T and x", kind: Azeotrope, values: vle.Values{TK: given, X: first}},
		{name: "P alone", kind: Azeotrope, values: vle.Values{PkPa: given}, want: lacks("x1")},
		{name: "x alone", kind: Azeotrope, values: vle.Values{X: first}, want: lacks("T or P")},
		{name: "T and P", kind: Azeotrope, values: vle.Values{TK: given, PkPa: given},
			want: Missing{Reason: "the row has no x1", Ordinary: true}},
		{name: "cloud point", kind: LiquidLiquid, values: vle.Values{TK: given, X: first}},
		{name: "imposed P", kind: LiquidLiquid, values: vle.Values{TK: given, PkPa: given}, want: lacks("liquid")},
		{name: "three-phase P", kind: LiquidLiquid, values: vle.Values{TK: given, PkPa: given},
			stated: vle.Stated{Phenomenon: vle.ThreePhases}},
		{name: "three-phase T", kind: LiquidLiquid, values: vle.Values{TK: given}, stated: vle.Stated{Phenomenon: vle.ThreePhases},
			want: lacks("liquid")},
		{name: "K1, x2 and P", kind: Dilute, values: vle.Values{K1: given, X: second, PkPa: given}},
		{name: "alpha12, x2 and T", kind: Dilute, values: vle.Values{Alpha12: given, X: second, TK: given}},
		{name: "K1 and x2", kind: Dilute, values: vle.Values{K1: given, X: second}, want: lacks("T or P")},
		{name: "K1 and T", kind: Dilute, values: vle.Values{K1: given, TK: given}, want: noSolvent},
		{name: "K1 and P", kind: Dilute, values: vle.Values{K1: given, PkPa: given}, want: noSolvent},
		{name: "x1, y1, T and P", kind: Dilute, values: vle.Values{X: first, Y: first, TK: given, PkPa: given}},
		{name: "the same by mass", kind: Dilute, values: vle.Values{X: first, Y: first, TK: given, PkPa: given},
			stated: vle.Stated{MassX: true}, want: noSolvent},
		{name: "partial pressure", kind: Dilute, values: vle.Values{X: both, Y: first, TK: given}, stated: vle.Stated{PartialY: true}},
		{name: "partial pressure at x1 = 0", kind: Dilute, values: vle.Values{X: vle.Fractions{exact(0), given}, Y: first, TK: given},
			stated: vle.Stated{PartialY: true}, want: noK1("x1")},
		{name: "no y1", kind: Dilute, values: vle.Values{X: first}, want: noK1("y1")},
		{name: "no x1", kind: Dilute, values: vle.Values{Y: first}, want: noK1("x1")},
		{name: "nothing", kind: Dilute, want: noK1("x1 and no y1")},
	} {
		c.stated.Values = c.values
		expect.Same(t, string(c.kind)+", "+c.name, Of(c.kind).Lacks(&vle.Point{Values: c.values, Stated: c.stated}), c.want)
	}
}

// The limits are those of docs/joint-fits.md. The first compound is critical at 500 K, and boils at 100 kPa at 350 K.
func TestPointsOutsideAnActivityModel(t *testing.T) {
	critical := *light
	critical.CriticalK = vle.Some(500)
	at := func(phenomenon vle.Phenomenon, tK, pKPa float64) vle.Point {
		return row(phenomenon, vle.Values{TK: exact(tK), PkPa: exact(pKPa), X: binaryX(0.5)})
	}
	overall := func(pKPa float64) vle.Point {
		p := at(vle.Mixing, 350, pKPa)
		p.Stated.OverallX = true
		return p
	}
	liquids := func(x, second vle.Measure) vle.Point {
		return row(vle.TwoLiquids, vle.Values{TK: exact(300), X: vle.Fractions{x}, SecondX: [2]vle.Measure{second}})
	}
	for _, c := range []struct {
		name  string
		point vle.Point
		// want is a part of the reason, or "" for a point that can be described.
		want string
	}{
		{"enthalpy under 0.9 Tc", at(vle.Mixing, 449, 100), ""},
		{"enthalpy at 0.9 Tc", at(vle.Mixing, 450, 100), "450 K is too hot"},
		{"gamma under Tc", at(vle.InfiniteDilution, 499, 100), ""},
		{"gamma at Tc", at(vle.InfiniteDilution, 500, 100), "too hot"},
		{"azeotrope at Tc", at(vle.Azeotrope, 500, 100), "too hot"},
		{"cloud point at Tc", at(vle.TwoLiquids, 500, 100), "too hot"},
		{"liquid at 2000 kPa", at(vle.Mixing, 300, 2000), ""},
		{"liquid above 2000 kPa", at(vle.Mixing, 300, 2001), "above the 2000"},
		{"vapor at 1500 kPa", at(vle.Azeotrope, 300, 1500), ""},
		{"vapor above 1500 kPa", at(vle.Azeotrope, 300, 1501), "above the 1500"},
		{"overall composition above Psat", overall(101), ""},
		{"overall composition under Psat", overall(99), "vapor pressure of light"},
		{"cloud point of pure 2", liquids(exact(0), vle.Measure{}), "pure liquid"},
		{"cloud point of pure 1", liquids(exact(1), vle.Measure{}), "pure liquid"},
		{"tie line with a pure end", liquids(exact(0), exact(0.9)), ""},
		{"no liquid given", liquids(vle.Measure{}, vle.Measure{}), ""},
	} {
		got := Of(OfPhenomenon(c.point.Stated.Phenomenon)).Outside(&c.point, compounds(&critical, heavy), methodWith())
		if (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
	p := overall(1000)
	expect.Same(t, "an unknown vapor pressure", aboveVaporPressure(&p, &vle.Compound{}), false)
}
