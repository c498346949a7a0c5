package catalog_test

import (
	"math"
	"testing"

	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// withGroups returns a catalog of synthetic groups, with its compounds a and b.
func withGroups() (c *catalog.Catalog, a, b *vle.Compound) {
	c = only(map[string]string{
		"compounds.csv": "cas,name,tc_K,pc_kPa,omega,unifac_groups,dortmund_groups,psrk_groups,lcvm_groups\n" +
			"71-43-2,a,500,4000,0.2,1:2;2:3,1:1,,\n" +
			"108-88-3,b,,,,3:2;1:1,1:2,3:1,99:1\n",
		"vapor_pressure.csv": "cas,form,coefficients\n71-43-2,antoine_ln,21;2800;-52\n",
		"unifac_subgroups.csv": "variant,subgroup_id,main_group_id,main_group,R,Q\n" +
			"original,1,1,M,1,10\noriginal,2,1,M,2,20\noriginal,3,5,N,4,40\npsrk,3,5,N,8,80\ndortmund,1,1,M,16,160\n",
		"unifac_interactions.csv": "variant,main_m,main_n,a,b,c,caution\n" +
			"original,1,5,15,0.1,0.2,\noriginal,5,1,51,,,\npsrk-published,5,1,510,,,\n" +
			"psrk-revised,1,5,150,,,beware\npsrk-refitted,1,5,1,,,twice\npsrk-refitted,5,1,2,,,twice\n",
		"cubic.csv": "cas,model,tc_K,pc_kPa,omega,coefficients,caution\n" +
			"108-88-3,psrk,600,4100,0.3,1;2;3,odd\n108-88-3,psrk-usual,601,4200,0.4,,\n",
	})
	return c, testkit.Must(c.Resolve("a")), testkit.Must(c.Resolve("b"))
}

func TestMoleculesAreSumsOfTheirSubgroups(t *testing.T) {
	c, a, b := withGroups()
	expect.Equal(t, "original", testkit.Must(c.UNIFAC(catalog.Original, a, b)), &thermo.Groups{
		Main: []thermo.MainGroup{{ID: 1, Name: "M"}, {ID: 5, Name: "N"}},
		Molecules: []thermo.Molecule{
			{R: 2*1 + 3*2, Areas: []float64{2*10 + 3*20, 0}},
			{R: 2*4 + 1, Areas: []float64{10, 2 * 40}},
		},
		Interactions: [][]thermo.Interaction{{{}, {A: 15, B: 0.1, C: 0.2}}, {{A: 51}, {}}},
	})
	for model, wantR := range map[thermo.Model]float64{thermo.UNIFAC: 8, thermo.UNIFACDortmund: 16} {
		m := testkit.Must(c.Predictive(model, a))
		if g := m.Liquid.Groups; m.Liquid.Model != model || g.Molecules[0].R != wantR || g.Dortmund != (model == thermo.UNIFACDortmund) {
			t.Errorf("%s: got %+v", model, g)
		}
		expect.Equal(t, "vapor pressures", m.Pure, []thermo.Pure{{Psat: *a.Psat}})
	}
	_, err := c.Predictive(thermo.UNIFAC, a, b)
	expect.Error(t, err, "no vapor pressure for b")
	_, err = c.Predictive(thermo.UNIFAC, &vle.Compound{})
	expect.Error(t, err, "no unifac_groups")
}

func TestSetsOfAnEquationOfStateLieOverEachOther(t *testing.T) {
	c, a, b := withGroups()
	for _, test := range []struct {
		set          string
		want15       float64
		want51       float64
		wantCautions []string
	}{
		{set: catalog.Published, want15: 15, want51: 510, wantCautions: []string{"b: odd"}},
		{set: catalog.Revised, want15: 150, want51: 510, wantCautions: []string{"beware", "b: odd"}},
		{set: catalog.Refitted, want15: 1, want51: 2, wantCautions: []string{"twice", "b: odd"}},
	} {
		got, cautions, err := c.EquationOfState(cubic.PSRK, test.set, false, a, b)
		testkit.Check(t, err)
		pairs := got.Groups.Interactions
		expect.Equal(t, test.set, []float64{pairs[0][1].A, pairs[1][0].A}, []float64{test.want15, test.want51})
		expect.Equal(t, "cautions", cautions, test.wantCautions)
		expect.Equal(t, "b by PSRK's own groups", got.Groups.Molecules[1], thermo.Molecule{R: 8, Areas: []float64{0, 80}})
	}
}

func TestConstantsOfAnEquationOfState(t *testing.T) {
	c, a, b := withGroups()
	ownCriticalPoint := cubic.Fluid{Critical: cubic.Critical{TK: 500, PPa: 4e6, Omega: 0.2}}
	for usual, want := range map[bool]cubic.Fluid{
		false: {Critical: cubic.Critical{TK: 600, PPa: 4.1e6, Omega: 0.3}, Coefficients: []float64{1, 2, 3}},
		true:  {Critical: cubic.Critical{TK: 601, PPa: 4.2e6, Omega: 0.4}},
	} {
		got, _, err := c.EquationOfState(cubic.PSRK, catalog.Published, usual, a, b)
		testkit.Check(t, err)
		expect.Equal(t, "fluids", got.Fluids, [2]cubic.Fluid{ownCriticalPoint, want})
	}
	for model, want := range map[cubic.Name]string{
		cubic.LCVM:        "the catalog has no lcvm subgroup 99, which b needs",
		cubic.WongSandler: "the catalog lacks Tc, Pc or the acentric factor of b",
	} {
		_, _, err := c.EquationOfState(model, catalog.Published, false, a, b)
		expect.Error(t, err, want)
	}
	_, _, err := c.EquationOfState(cubic.WongSandler, catalog.Published, false, &vle.Compound{})
	expect.Error(t, err, "no dortmund_groups")
}

// gas returns a synthetic compound of a family. Its CAS number is the family's name.
func gas(family string) *vle.Compound {
	return &vle.Compound{
		Component: vle.Component{CAS: family}, Family: family,
		CriticalK: vle.Some(500), CriticalKPa: vle.Some(4000), Acentric: vle.Some(0.3),
	}
}

// The values are those of Tsonopoulos, and for water with the two lightest alcohols of Plyasunov and Shock (2003).
func TestUsualK12(t *testing.T) {
	water, ethanol, methanol, hexane := testkit.Compound("water"), testkit.Compound("ethanol"), testkit.Compound("methanol"), testkit.Compound("hexane")
	alcohol, ketone, ether := gas("alcohol"), gas("ketone"), gas("ether")
	hexaneVolume := thermo.Gas{CriticalK: hexane.CriticalK.V, CriticalKPa: hexane.CriticalKPa.V, Acentric: hexane.Acentric.V}.CriticalVolume()
	for _, c := range []struct {
		a, b *vle.Compound
		want float64
	}{
		{a: water, b: ethanol, want: 0.05}, {a: water, b: methanol, want: 0.012}, {a: water, b: alcohol, want: 0.10},
		{a: water, b: ketone, want: 0.15}, {a: water, b: ether, want: 0.35}, {a: water, b: gas("acetal"), want: 0.35},
		{a: water, b: hexane, want: 0.6114 - 2.7135/math.Sqrt(hexaneVolume)},
		{a: methanol, b: ketone, want: 0.05}, {a: ethanol, b: ether, want: 0.10}, {a: alcohol, b: hexane, want: 0.15},
		{a: ketone, b: ether, want: 0.13}, {a: ketone, b: hexane, want: 0.13}, {a: ether, b: hexane, want: 0.10},
		{a: methanol, b: ethanol}, {a: ethanol, b: gas("ester")}, {a: water, b: gas("aldehyde")},
	} {
		for _, pair := range [][]*vle.Compound{{c.a, c.b}, {c.b, c.a}} {
			k12 := testkit.Must(catalog.Virial(pair, nil)).K12
			name := pair[0].CAS + " + " + pair[1].CAS
			testkit.Near(t, name, k12[0][1], c.want, 1e-15)
			expect.Equal(t, name, k12, [][]float64{{0, k12[0][1]}, {k12[0][1], 0}})
		}
	}
}

func TestStatedK12(t *testing.T) {
	pairs := []settings.VirialPair{
		{Pair: []settings.Compound{"ketone", "ether"}, K12: new(0.5)},
		{Pair: []settings.Compound{"ether", "ketone"}, K12: new(0.6)},
	}
	got := testkit.Must(catalog.Virial([]*vle.Compound{gas("ketone"), gas("alcohol"), gas("ether")}, pairs))
	expect.Equal(t, "k12", got.K12, [][]float64{{0, 0.05, 0.6}, {0.05, 0, 0.10}, {0.6, 0.10, 0}})
}

func TestPolarTermsOfAGas(t *testing.T) {
	plain := thermo.Gas{CriticalK: 500, CriticalKPa: 4000, Acentric: 0.3}
	changed := func(family string, change func(*vle.Compound)) *vle.Compound {
		c := gas(family)
		change(c)
		return c
	}
	// With 2.7 D at 500 K, the reduced dipole 10⁵ μ² (Pc/atm)/Tc² is 250 at 8687 kPa.
	below, above := plain, plain
	below.CriticalKPa, above.CriticalKPa = 8680, 8700
	for _, c := range []struct {
		name     string
		compound *vle.Compound
		want     thermo.Gas
	}{
		{name: "no family", compound: gas("terpene"), want: plain},
		{name: "alcohol", compound: gas("alcohol"), want: plain.WithPolarity(thermo.Alkanol, 1.7)},
		{name: "ketone", compound: gas("ketone"), want: plain.WithPolarity(thermo.Carbonyl, 2.7)},
		{name: "aldehyde", compound: gas("aldehyde"), want: plain.WithPolarity(thermo.Carbonyl, 2.7)},
		{name: "ester", compound: gas("ester"), want: plain.WithPolarity(thermo.Carbonyl, 1.8)},
		{name: "ether", compound: gas("ether"), want: plain.WithPolarity(thermo.Carbonyl, 1.3)},
		{name: "acetal", compound: gas("acetal"), want: plain.WithPolarity(thermo.Carbonyl, 1.3)},
		{name: "water", compound: changed("", func(c *vle.Compound) { c.CAS = vle.WaterCAS }), want: plain.WithPolarity(thermo.Water, 0)},
		{name: "methanol", compound: changed("alcohol", func(c *vle.Compound) { c.CAS = vle.MethanolCAS }), want: plain.WithPolarity(thermo.Methanol, 0)},
		{name: "acid", compound: &vle.Compound{Dimer: thermo.DimerOfChain(4)}, want: thermo.Gas{}},
		{
			name: "a known dipole", compound: changed("halogenated", func(c *vle.Compound) { c.DipoleDebye = vle.Some(2) }),
			want: plain.WithPolarity(thermo.Halide, 2),
		},
		{
			name: "a guess below the limit", compound: changed("ketone", func(c *vle.Compound) { c.CriticalKPa.V = 8680 }),
			want: below.WithPolarity(thermo.Carbonyl, 2.7),
		},
		{name: "a guess above the limit", compound: changed("ketone", func(c *vle.Compound) { c.CriticalKPa.V = 8700 }), want: above},
		{
			name:     "a known dipole above the limit",
			compound: changed("ketone", func(c *vle.Compound) { c.CriticalKPa.V, c.DipoleDebye = 8700, vle.Some(2.8) }),
			want:     above.WithPolarity(thermo.Carbonyl, 2.8),
		},
	} {
		expect.Equal(t, c.name, testkit.Must(catalog.Virial([]*vle.Compound{c.compound}, nil)).Gases, []thermo.Gas{c.want})
	}
	for _, lack := range []func(*vle.Compound){
		func(c *vle.Compound) { c.CriticalK = vle.Opt{} },
		func(c *vle.Compound) { c.CriticalKPa = vle.Opt{} },
		func(c *vle.Compound) { c.Acentric = vle.Opt{} },
	} {
		_, err := catalog.Virial([]*vle.Compound{changed("ester", lack)}, nil)
		expect.Error(t, err, "lacks Tc, Pc or the acentric factor")
	}
}
