package library_test

import (
	"testing"

	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// syntheticFit returns the best pooled fit of a binary or a ternary. Its energies show where they came from:
// Aij is base + 10 i + j, with i and j counted from 1, so that A21 of the base 100 is 121.
func syntheticFit(model thermo.Model, base float64, names ...string) *vle.Fit {
	m := testkit.Must(settings.Sizes{}.Mixture(model, compounds(names...)...))
	for i := range names {
		for j := range names {
			if i != j {
				m.Liquid.Pairs[i][j].A = base + float64(10*(i+1)+j+1)
			}
		}
	}
	kind := kinds.Binary
	if len(names) == 3 {
		kind = kinds.Ternary
	}
	return &vle.Fit{BestOfModel: true, Model: vle.Model{
		Kind:         kind,
		Components:   vle.ComponentsOf(compounds(names...)),
		Name:         string(model),
		ParameterSet: vle.Fitted,
		Equation:     vle.Activity{Mixture: m},
	}}
}

func fittedWith(fits ...*vle.Fit) *library.Fitted {
	var f library.Fitted
	f.Add(nil, fits, &settings.Method{})
	return &f
}

// energies lists A12, A21, A13, A31, A23 and A32 of a ternary.
func energies(m *thermo.Mixture) []float64 {
	p := m.Liquid.Pairs
	return []float64{p[0][1].A, p[1][0].A, p[0][2].A, p[2][0].A, p[1][2].A, p[2][1].A}
}

// methanolPool returns a pool of methanol as a trace in the built-in ethanol + water of one model.
func methanolPool(t *testing.T, model thermo.Model) *vle.Pool {
	t.Helper()
	return &vle.Pool{
		Kind:      kinds.Dilute,
		Compounds: compounds("methanol", "ethanol", "water"),
		Sets:      []*vle.Dataset{{}},
		Known:     vle.Known{Solvents: []vle.Solvent{{Mixture: testkit.Solvent(t, model)}}},
	}
}

func TestSoluteFromItsTwoBinaries(t *testing.T) {
	// The second binary was fitted with the solute as its component 2.
	f := fittedWith(syntheticFit(thermo.NRTL, 100, "methanol", "ethanol"), syntheticFit(thermo.NRTL, 200, "water", "methanol"))
	pool := methanolPool(t, thermo.NRTL)
	got := f.WithAlternatives(pool).Known.Alternatives
	expect.List(t, "alternatives", labels(got), "fitted-binary/nrtl")
	expect.List(t, "energies", energies(got[0].Mixture()), 112, 121, 221, 212, 34.02, 850.12)
	testkit.Near(t, "Psat of the solute", got[0].Mixture().Pure[0].Psat.At(330), testkit.Compound("methanol").Psat.At(330), 0)
	testkit.Check(t, library.Validate(&got[0]))
	if pool.Known.Alternatives != nil {
		t.Error("the given pool was changed")
	}
}

func TestBinariesMustHoldTogether(t *testing.T) {
	type parts struct {
		withEthanol, withWater *vle.Fit
		pool                   *vle.Pool
	}
	for _, c := range []struct {
		name   string
		change func(parts)
		want   int
	}{
		{name: "as they are", change: func(parts) {}, want: 1},
		{name: "a binary under a virial vapor", change: func(p parts) {
			p.withWater.Mixture().Virial = &thermo.Virial{Gases: make([]thermo.Gas, 2), K12: [][]float64{{0, 0}, {0, 0}}}
		}},
		{name: "the solvent under a virial vapor", change: func(p parts) { p.pool.Known.Solvents[0].Mixture.Virial = &thermo.Virial{} }},
		{name: "another size of ethanol", change: func(p parts) { p.withEthanol.Mixture().Liquid.Sizes[1].R++ }},
		{name: "another size of water", change: func(p parts) { p.withWater.Mixture().Liquid.Sizes[1].QPrime = 1 }},
		{name: "no solvent set", change: func(p parts) { p.pool.Known.Solvents = nil }},
		{name: "a failed fit", change: func(p parts) { p.withWater.Failure = &vle.Failure{} }},
		{name: "the fit of one data set", change: func(p parts) { p.withEthanol.DatasetID = "a" }},
		{name: "a fit without a vapor pressure", change: func(p parts) { p.withWater.Mixture().Pure[0] = thermo.Pure{} }},
		{name: "a pool without data", change: func(p parts) { p.pool.Sets = nil }},
		{name: "a concentrated pool", change: func(p parts) { p.pool.Kind = kinds.Ternary }},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := parts{
				withEthanol: syntheticFit(thermo.UNIQUAC, 100, "methanol", "ethanol"),
				withWater:   syntheticFit(thermo.UNIQUAC, 200, "methanol", "water"),
				pool:        methanolPool(t, thermo.UNIQUAC),
			}
			c.change(p)
			got := fittedWith(p.withEthanol, p.withWater).WithAlternatives(p.pool).Known.Alternatives
			if len(got) != c.want {
				t.Fatalf("got %v", labels(got))
			}
			if c.want > 0 && got[0].Mixture().Liquid.Sizes[0] != testkit.Compound("methanol").Size {
				t.Errorf("the sizes are %v", got[0].Mixture().Liquid.Sizes)
			}
		})
	}
}

func TestSoluteFromItsTernary(t *testing.T) {
	dilute := syntheticFit(thermo.NRTL, 900, "methanol", "ethanol", "water")
	dilute.Kind = kinds.Dilute
	f := fittedWith(dilute,
		syntheticFit(thermo.NRTL, 800, "acetone", "ethanol", "water"),
		syntheticFit(thermo.Wilson, 300, "water", "methanol", "ethanol"))
	got := f.WithAlternatives(methanolPool(t, thermo.NRTL)).Known.Alternatives
	expect.List(t, "alternatives", labels(got), "fitted-ternary/wilson")
	// The pool's components 1, 2 and 3 are the fit's 2, 3 and 1.
	expect.List(t, "energies", energies(got[0].Mixture()), 323, 332, 321, 312, 331, 313)
}

func TestWhichFitIsBuiltOn(t *testing.T) {
	fit := func(base float64, restrained, best bool, flags ...vle.Flag) *vle.Fit {
		f := syntheticFit(thermo.NRTL, base, "methanol", "ethanol", "water")
		f.Restrained, f.BestOfModel, f.Flags = restrained, best, flags
		return f
	}
	best, restrained := fit(100, true, true), fit(200, true, false)
	unrestrained, unsound := fit(300, false, false), fit(400, false, false, vle.FlagPoorFit)
	for _, c := range []struct {
		name    string
		fits    []*vle.Fit
		wantA12 []float64
	}{
		{name: "a sound fit without restraints", fits: []*vle.Fit{best, unsound, unrestrained}, wantA12: []float64{312}},
		{name: "else the best", fits: []*vle.Fit{unsound, restrained, best}, wantA12: []float64{112}},
		{name: "else none", fits: []*vle.Fit{unsound, restrained}},
	} {
		got := fittedWith(c.fits...).WithAlternatives(methanolPool(t, thermo.NRTL)).Known.Alternatives
		expect.List(t, c.name, lists.Map(got, func(m vle.Model) float64 { return energies(m.Mixture())[0] }), c.wantA12...)
	}
}

// vaporPressureFit returns a synthetic fit to pure points from lowK to highK.
func vaporPressureFit(lowK, highK float64) *vle.Fit {
	psat := thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{23, 3600, -34}, TMinK: lowK, TMaxK: highK, Source: "measured"}
	return &vle.Fit{Model: vle.Model{Kind: kinds.VaporPressure, ParameterSet: vle.Fitted, Equation: vle.Saturation{Psat: psat}}}
}

func TestMeasuredVaporPressures(t *testing.T) {
	methanol, ethanol := testkit.Compound("methanol"), testkit.Compound("ethanol")
	unlisted := &vle.Compound{Component: vle.Component{Name: "x", CAS: "name:x"}, Unlisted: true}
	all := []*vle.Compound{methanol, ethanol, unlisted}
	method := &testkit.Settings(t, "vapor_pressure: {prefer_measured_for: [methanol]}").Method
	var f library.Fitted
	for _, c := range all {
		f.Add([]*vle.Compound{c}, []*vle.Fit{vaporPressureFit(300, 320)}, method)
	}
	used := f.Compounds(all)
	if psat := used[0].Psat; psat.Source != "measured" || psat.Confined {
		t.Errorf("methanol has %+v", psat)
	}
	if used[1] != ethanol {
		t.Errorf("ethanol has %+v", used[1].Psat)
	}
	if psat := used[2].Psat; psat.Source != "measured" || !psat.Confined {
		t.Errorf("the unlisted compound has %+v", psat)
	}
	if methanol.Psat.Source == "measured" || unlisted.Psat != nil {
		t.Error("the given compounds were changed")
	}
}

func TestBinaryDataJoinASolute(t *testing.T) {
	s := testkit.Settings(t, "virial: {above_kPa: 250}")
	set := func(id string, pKPa float64, status vle.PointStatus, phenomenon vle.Phenomenon) *vle.Dataset {
		point := vle.Point{Status: status, Values: vle.Values{PkPa: vle.Exact(pKPa)}, Stated: vle.Stated{Phenomenon: phenomenon}}
		return &vle.Dataset{ID: id, Points: []vle.Point{point}}
	}
	plain := set("plain", 100, vle.Accepted, vle.Boiling)
	tooHigh := set("above the limit", 251, vle.Accepted, vle.Boiling)
	binary := func(first, second string, sets ...*vle.Dataset) *vle.Pool {
		return &vle.Pool{Kind: kinds.Binary, Compounds: compounds(first, second), Sets: sets}
	}
	split := []vle.Flag{vle.FlagLiquidSplit}

	var f library.Fitted
	f.AddBinaryData(binary("water", "methanol", plain), []*vle.Fit{{Model: vle.Model{Recommended: true, Flags: split}}}, &s.Method)
	f.AddBinaryData(binary("methanol", "ethanol",
		set("at the limit", 250, vle.Accepted, vle.Boiling),
		tooHigh,
		set("rejected point", 300, vle.Rejected, vle.Boiling),
		set("no vapor", 300, vle.Accepted, vle.Mixing),
		plain.Excluding("inconsistent"),
	), []*vle.Fit{{Model: vle.Model{Recommended: true}}, {Model: vle.Model{Flags: split}}}, &s.Method)

	// None of these may join.
	highPressure, ternary := binary("methanol", "water", plain), binary("methanol", "water", plain)
	highPressure.HighPressure = true
	ternary.Kind = kinds.Ternary
	for _, pool := range []*vle.Pool{
		highPressure, ternary, binary("methanol", "water", tooHigh), binary("ethanol", "water", plain), binary("methanol", "acetone", plain),
	} {
		f.AddBinaryData(pool, nil, &s.Method)
	}

	got := onlyPool(t, newLibrary(t, ""), system(kinds.Dilute, "methanol", "ethanol", "water"), &f, s).Known.Binaries
	if len(got) != 2 {
		t.Fatalf("got %d binaries", len(got))
	}
	id := func(set *vle.Dataset) string { return set.ID }
	expect.List(t, "sets with ethanol", lists.Map(got[0].Pool.Sets, id), "at the limit", "rejected point", "no vapor")
	expect.List(t, "sets with water", lists.Map(got[1].Pool.Sets, id), "plain")
	expect.List(t, "splits", []bool{got[0].Splits, got[1].Splits}, false, true)
}
