package outputs

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// simulatorFiles returns the fitted parameters in the forms that other programs take. internal/thermo converts them;
// each file adds its formula, all else that the parameters hold with, and values by which to check that it was understood.
func simulatorFiles(report *Report) []File {
	files := []File{
		csvFile("simulator/tau.csv", tauTable(), report),
		csvFile("simulator/energies.csv", energyTable(), report),
	}
	if len(exportedCubicFits(report.Results)) > 0 {
		files = append(files, csvFile("simulator/peng_robinson.csv", pengRobinsonTable(), report))
	}
	return append(files, chemSepFiles(report.Results)...)
}

// orderedPair is components i and j of a fit of an activity model. Its parameters differ from those of j and i.
type orderedPair struct {
	fit  *vle.Fit
	i, j int
}

func (p orderedPair) mixture() *thermo.Mixture { return p.fit.Mixture() }

func (p orderedPair) liquid() *thermo.Liquid { return &p.mixture().Liquid }

func (p orderedPair) convention() thermo.Convention { return p.liquid().Model.Formula().Convention() }

// exportedActivityFits returns the fits of activity models that go into the simulator files, the recommended ones first.
func exportedActivityFits(r *vle.Results) []*vle.Fit {
	fits := lists.Filter(r.Fits, func(f *vle.Fit) bool { return f.Export != nil && f.Mixture() != nil })
	recommended := lists.Filter(fits, func(f *vle.Fit) bool { return f.Recommended })
	others := lists.Filter(fits, func(f *vle.Fit) bool { return !f.Recommended })
	return slices.Concat(recommended, others)
}

// exportedPairs returns each pair of each exported fit in both directions: 12 and 21, then 13 and 31, then 23 and 32.
func exportedPairs(r *vle.Results) []orderedPair {
	var pairs []orderedPair
	for _, fit := range exportedActivityFits(r) {
		for later := range fit.Components {
			for earlier := range later {
				pairs = append(pairs, orderedPair{fit: fit, i: earlier, j: later}, orderedPair{fit: fit, i: later, j: earlier})
			}
		}
	}
	return pairs
}

// tauTable has the form a + b/T, of Aspen Plus, thermo and Clapeyron.
func tauTable() *table {
	type row = orderedPair
	return orderedPairsTable(
		func(p row) string { return p.convention().TauFormula },
		[]column[row]{
			floatColumn("a", func(p row) float64 { return p.liquid().TauForm(p.i, p.j).A }),
			floatColumn("b_K", func(p row) float64 { return p.liquid().TauForm(p.i, p.j).BK }),
		},
		nonRandomnessColumns("alpha", "alpha_T_per_K"))
}

// energyTable has the form of ProSim: an energy in cal/mol, and its slope in T.
func energyTable() *table {
	type row = orderedPair
	return orderedPairsTable(
		func(p row) string { return p.convention().EnergyFormula },
		[]column[row]{
			floatColumn("A_cal_mol", func(p row) float64 { return p.liquid().StandardPair(p.i, p.j).A }),
			floatColumn("AT_cal_mol_K", func(p row) float64 { return p.liquid().StandardPair(p.i, p.j).AT }),
		},
		nonRandomnessColumns("c", "cT_per_K"))
}

// nonRandomnessColumns has NRTL's third parameter and its slope in T. Both are null for the other models.
func nonRandomnessColumns(name, slopeName string) []column[orderedPair] {
	type row = orderedPair
	applies := func(p row) bool { return p.liquid().Model.Formula().Traits().HasNonRandomness }
	return []column[row]{
		floatColumn(name, func(p row) float64 { return p.liquid().Pairs[p.i][p.j].C }).onlyIf(applies),
		floatColumn(slopeName, func(p row) float64 { return p.liquid().Pairs[p.i][p.j].CT }).onlyIf(applies),
	}
}

// orderedPairsTable frames the parameters of one form with all else that is needed to use them.
func orderedPairsTable(formula func(orderedPair) string, parameters, nonRandomness []column[orderedPair]) *table {
	type row = orderedPair
	hasSizes := func(p row) bool { return p.liquid().Sizes != nil }
	hasVirial := func(p row) bool { return hasVirialVapor(p.fit) }
	identity := []column[row]{
		textColumn("fit_id", func(p row) string { return p.fit.ID }),
		textColumn("model", func(p row) string { return p.fit.Name }),
		textColumn("objective", func(p row) vle.Objective { return p.fit.Objective }),
		booleanColumn("recommended", func(p row) bool { return p.fit.Recommended }),
		textColumn("component_i", func(p row) string { return p.fit.Components[p.i].Name }),
		textColumn("component_j", func(p row) string { return p.fit.Components[p.j].Name }),
		textColumn("cas_i", func(p row) string { return p.fit.Components[p.i].Number() }),
		textColumn("cas_j", func(p row) string { return p.fit.Components[p.j].Number() }),
	}
	definitions := []column[row]{
		floatColumn("r_i", func(p row) float64 { return p.liquid().Sizes[p.i].R }).onlyIf(hasSizes),
		floatColumn("q_i", func(p row) float64 { return p.liquid().Sizes[p.i].Q }).onlyIf(hasSizes),
		floatColumn("q_prime_i", func(p row) float64 { return p.liquid().Sizes[p.i].QPrime }).onlyIf(hasSizes),
		textColumn("formula", formula),
		textColumn("vapor_pressure_i", func(p row) string { return describeVaporPressure(&p.mixture().Pure[p.i]) }),
	}
	checks := []column[row]{
		floatColumn("check_T_K", func(p row) float64 { return p.fit.Export.Whole.TK }),
		textColumn("check_mixture", func(p row) string {
			return "equal mole fractions of " + vle.Names(p.fit.Components) + oneLiquidNote(p.fit)
		}),
		floatColumn("check_gamma_i", func(p row) float64 { return p.fit.Export.Whole.Gamma[p.i] }),
		numberColumn("check_P_kPa", func(p row) vle.Opt { return p.fit.Export.Whole.PkPa }),
		floatColumn("check_y_i", func(p row) float64 { return p.fit.Export.Whole.Y[p.i] }),
	}
	conditionsOfUse := []column[row]{
		textColumn("flags", func(p row) string { return joinFlags(p.fit.Flags, ";") }),
		textColumn("vapor", func(p row) string { return p.fit.VaporName() }),
		textColumn("vapor_formula", func(p row) string { return describeVapor(p.mixture()) }),
		textColumn("vapor_constants_i", func(p row) string { return describeGas(p.mixture(), p.i) }),
		floatColumn("vapor_k_ij", func(p row) float64 { return p.mixture().Virial.K12[p.i][p.j] }).onlyIf(hasVirial),
		numberColumn("measured_T_min_K", func(p row) vle.Opt { return p.fit.Domain.TK.Low() }),
		numberColumn("measured_T_max_K", func(p row) vle.Opt { return p.fit.Domain.TK.High() }),
	}
	return declare("", "", exportedPairs, identity, parameters, nonRandomness, definitions, checks, conditionsOfUse)
}

// oneLiquidNote qualifies the check values of a model that splits, for which a simulator would find two liquids.
func oneLiquidNote(f *vle.Fit) string {
	if f.Has(vle.FlagLiquidSplit) {
		return ", held as one liquid"
	}
	return ""
}
