package outputs

import (
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestNamesOfSets(t *testing.T) {
	labeled := func(set *vle.Dataset, label string) *vle.Dataset {
		set.Label = label
		return set
	}
	mixed := func(set *vle.Dataset) { set.Condition = vle.Mixed }
	isothermal := func(set *vle.Dataset) { set.Condition, set.Held = vle.Isothermal, 298.15 }
	for _, c := range []struct {
		set                         *vle.Dataset
		name, without, kindAndWhere string
	}{
		{set: isobar(), name: "100 kPa, Abel 2001", without: "Abel 2001", kindAndWhere: "100 kPa"},
		{set: labeled(isotherm(), "run 2"), name: "323.15 K, run 2, Baker", without: "run 2, Baker", kindAndWhere: "323.15 K"},
		{set: changed(isotherm(), mixed), name: "no constant T or P, Baker", without: "Baker", kindAndWhere: "no constant T or P"},
		{set: changed(diluteSet(), isothermal), name: "Dunn", without: "Dunn", kindAndWhere: "298.15 K"},
		{set: labeled(diluteSet(), "101.3 kPa"), name: "101.3 kPa, Dunn", without: "Dunn", kindAndWhere: "101.3 kPa"},
		{set: enthalpies(), name: "298.15 K, Clark", without: "Clark", kindAndWhere: "excess-enthalpy at 298.15 K"},
		{set: changed(enthalpies(), mixed), name: "Clark", without: "Clark", kindAndWhere: "excess-enthalpy"},
	} {
		got := []string{setName(c.set), setNameWithoutCondition(c.set), kindAndCondition(c.set)}
		expect.Equal(t, "names", got, []string{c.name, c.without, c.kindAndWhere})
	}
	names := []string{"a", "b", "c", "d", "e", "f"}
	expect.Equal(t, "five names", abridgedList(names[:5]), "a; b; c; d; e")
	expect.Equal(t, "six names", abridgedList(names), "a; b; c; d; e and 1 more")
	expect.Equal(t, "no compounds", mixtureName(nil), "not named")
}

func TestNamesOfFits(t *testing.T) {
	ofSet := func(f *vle.Fit, set string) *vle.Fit {
		f.ParameterSet = set
		return f
	}
	for _, c := range []struct {
		fit                     *vle.Fit
		system, model, inLegend string
	}{
		{fit: binaryFit(), system: "ethanol + water", model: "nrtl", inLegend: "nrtl, objective scaled"},
		{fit: ofSet(diluteFit(), "NRTL-0"), system: "linalool", model: "NRTL-0", inLegend: "NRTL-0"},
		{fit: cubicFit(), system: "CO2 + ethanol", model: "pr", inLegend: "pr, fitted"},
		{
			fit:    changed(cubicFit(), func(f *vle.Fit) { f.DatasetID = "set" }),
			system: "CO2 + ethanol", model: "pr", inLegend: "pr, fitted to this set",
		},
		{
			fit:    changed(ofSet(cubicFit(), "published"), func(f *vle.Fit) { f.NPoints = 0 }),
			system: "CO2 + ethanol, 313 K", model: "pr (published)", inLegend: "pr (published)",
		},
	} {
		expect.Equal(t, "names", []string{systemName(c.fit), modelName(c.fit), fitLabel(c.fit)}, []string{c.system, c.model, c.inLegend})
	}
	for want, f := range map[string]*vle.Fit{
		"linalool + methanol + water":   changed(diluteFit(), func(f *vle.Fit) { f.Components[1] = methanol }),
		"linalool + ethanol + methanol": changed(diluteFit(), func(f *vle.Fit) { f.Components[2] = methanol }),
		"linalool + ethanol + water":    changed(diluteFit(), func(f *vle.Fit) { f.Kind = kinds.Ternary }),
	} {
		expect.Equal(t, "no trace in the usual solvent", systemName(f), want)
	}
	for want, class := range map[string]*vle.Classification{
		"I light (extrapolated)":              {Category: vle.Light, Extrapolated: true},
		"III heavy (extrapolated, uncertain)": {Category: vle.Heavy, Extrapolated: true, Open: true},
	} {
		expect.Equal(t, "class", className(&vle.Fit{Class: class}), want)
	}
}

func TestDeviationsInWords(t *testing.T) {
	with := func(f *vle.Fit, statistics ...vle.Statistic) *vle.Fit {
		f.Statistics = statistics
		return f
	}
	y2 := statistic(vle.VarY2, 9, 0.01234)
	joined := []vle.Statistic{statistic(vle.VarAlpha12, 2, 9), statistic(vle.VarHE, 4.44, 9), statistic(vle.VarT.OfBinary(), 9, 0.126)}
	for want, f := range map[string]*vle.Fit{
		"1.2% in P, 0.25 K in T, 0.0057 in y1": binaryFit(),
		"5.6% in alpha12":                      diluteFit(),
		"0.020 in x1 and y1":                   cubicFit(),
		"-":                                    with(binaryFit(), y2),
		"0.0123 in y2, 3.0% in p2":             with(diluteFit(), y2, statistic("p2", 3, 9)),
		"2.0% in alpha12, 0.13 in binary T/K, 4.4% in hE": with(diluteFit(), joined...),
	} {
		expect.Equal(t, "phrase", describeDeviations(f), want)
	}
	expect.Equal(t, "no point solved", describeDeviations(changed(cubicFit(), func(f *vle.Fit) { f.Deviations[0] = vle.Deviation{} })), "-")
	equalLines(t, viewText(newView("", "", []*vle.Fit{with(diluteFit(), append(joined, statistic("p2", 3, 9))...)}, deviationColumns())),
		"AAD α12/%|AAD p2/%|AAD binary T/K|AAD hE/%",
		"2.00|3.00|0.13|4.44")
}
