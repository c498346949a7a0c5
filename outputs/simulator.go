package outputs

import (
	"fmt"
	"slices"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// direction is an ordered pair of a fit's components.
type direction struct {
	fit  *vle.Fit
	i, j int
}

func (d direction) liquid() *thermo.Liquid { return &d.fit.Mixture().Liquid }

func (d direction) convention() thermo.Convention { return d.liquid().Model.Formula().Convention() }

// exportable returns the pooled fits of activity models, the recommended ones first.
func exportable(r *vle.Results) []*vle.Fit {
	fits := where(r.Fits, func(f *vle.Fit) bool { return f.Export != nil && f.Mixture() != nil })
	return slices.Concat(where(fits, func(f *vle.Fit) bool { return f.Recommended }), where(fits, func(f *vle.Fit) bool { return !f.Recommended }))
}

func directions(r *vle.Results) (rows []direction) {
	for _, fit := range exportable(r) {
		for i := range fit.Components {
			for j := range i {
				rows = append(rows, direction{fit, j, i}, direction{fit, i, j})
			}
		}
	}
	return rows
}

// simulatorTable frames a convention's own columns with all else that is needed to use them.
func simulatorTable(formula func(direction) string, own ...column[direction]) *table {
	type row = direction
	size := func(get func(thermo.Size) float64) func(row) vle.Opt {
		return func(d row) vle.Opt {
			if d.liquid().Sizes == nil {
				return vle.Opt{}
			}
			return vle.Some(get(d.liquid().Sizes[d.i]))
		}
	}
	return declare("", "", directions,
		[]column[row]{
			words("fit_id", func(d row) string { return d.fit.ID }), words("model", func(d row) string { return d.fit.Name }),
			words("objective", func(d row) vle.Objective { return d.fit.Objective }), flag("recommended", "", func(d row) bool { return d.fit.Recommended }),
			words("component_i", func(d row) string { return d.fit.Components[d.i].Name }), words("component_j", func(d row) string { return d.fit.Components[d.j].Name }),
			words("cas_i", func(d row) string { return d.fit.Components[d.i].Number() }), words("cas_j", func(d row) string { return d.fit.Components[d.j].Number() }),
		}, own,
		[]column[row]{
			amount("r_i", size(func(s thermo.Size) float64 { return s.R })), amount("q_i", size(func(s thermo.Size) float64 { return s.Q })),
			amount("q_prime_i", size(func(s thermo.Size) float64 { return s.QPrime })),
			words("formula", formula),
			words("vapor_pressure_i", func(d row) string { return describeVaporPressure(&d.fit.Mixture().Pure[d.i]) }),
			amount("check_T_K", func(d row) vle.Opt { return vle.Some(d.fit.Export.Whole.TK) }),
			words("check_mixture", func(d row) string {
				return "equal mole fractions of " + vle.Names(d.fit.Components) + asOneLiquid(d.fit)
			}),
			amount("check_gamma_i", func(d row) vle.Opt { return vle.Some(d.fit.Export.Whole.Gamma[d.i]) }),
			amount("check_P_kPa", func(d row) vle.Opt { return d.fit.Export.Whole.PkPa }),
			amount("check_y_i", func(d row) vle.Opt { return vle.Some(d.fit.Export.Whole.Y[d.i]) }),
			words("flags", func(d row) string { return joinFlags(d.fit.Flags, ";") }),
			words("vapor", func(d row) string { return d.fit.VaporName() }),
			words("vapor_formula", func(d row) string { return describeVapor(d.fit.Mixture()) }),
			words("vapor_constants_i", func(d row) string { return describeGas(d.fit.Mixture(), d.i) }),
			amount("vapor_k_ij", func(d row) vle.Opt {
				if virial := d.fit.Mixture().Virial; virial != nil {
					return vle.Some(virial.K12[d.i][d.j])
				}
				return vle.Opt{}
			}),
			amount("measured_T_min_K", func(d row) vle.Opt { return d.fit.Domain.TK.Low() }),
			amount("measured_T_max_K", func(d row) vle.Opt { return d.fit.Domain.TK.High() }),
		})
}

// asOneLiquid qualifies the check value of a model that splits.
func asOneLiquid(f *vle.Fit) string {
	if f.Has(vle.FlagLiquidSplit) {
		return ", held as one liquid"
	}
	return ""
}

func describeVaporPressure(p *thermo.Pure) string {
	if p.Psat.Form == "" {
		return "none is known; the fit needs none"
	}
	equation := map[thermo.Form]string{
		thermo.DIPPR101: "ln P = A + B/T + C ln T + D T^E", thermo.AntoineLn: "ln P = A - B/(T + C)", thermo.AntoineLog10: "log10 P = A - B/(T + C)",
		thermo.Wagner25: "ln(P/Pc) = (A t + B t^1.5 + C t^2.5 + D t^5)/(1 - t), t = 1 - T/Tc, Tc and Pc last",
		thermo.Wagner36: "ln(P/Pc) = (A t + B t^1.5 + C t^3 + D t^6)/(1 - t), t = 1 - T/Tc, Tc and Pc last",
	}[p.Psat.Form] + " (Pa, K): " + describeCoefficients(p)
	if p.Dimer.Associates() {
		equation += " in the vapor's dimerization constant KD = 7.5 * 10^(L + M/T) per kPa"
	}
	return equation
}

const virialFormula = "second virial coefficients of Tsonopoulos, B Pc/(R Tc) = f0 + omega f1 + a (Tc/T)^6 - b (Tc/T)^8, with Tc_ij = sqrt(Tc_i Tc_j) (1 - k_ij); " +
	"Poynting factor with Rackett volumes, Z = 0.29056 - 0.08775 omega"

func describeVapor(m *thermo.Mixture) string {
	text := "ideal gas, with no Poynting factor"
	if m.Virial != nil {
		text = virialFormula
	}
	if slices.ContainsFunc(m.Pure, func(p thermo.Pure) bool { return p.Dimer.Associates() }) {
		text += "; acids dimerize"
	}
	return text
}

// describeGas is "" for a component that has no virial coefficient.
func describeGas(m *thermo.Mixture, i int) string {
	if m.Virial == nil || m.Virial.Gases[i] == (thermo.Gas{}) {
		return ""
	}
	g := m.Virial.Gases[i]
	return fmt.Sprintf("Tc = %.10g K, Pc = %.10g kPa, omega = %.10g, a = %.10g, b = %.10g", g.CriticalK, g.CriticalKPa, g.Acentric, g.PolarA, g.PolarB)
}

func ifNonRandom(get func(thermo.Pair) float64) func(direction) vle.Opt {
	return func(d direction) vle.Opt {
		return vle.Opt{V: get(d.liquid().Pairs[d.i][d.j]), OK: d.liquid().Model.Formula().Traits().HasNonRandomness}
	}
}

func nonRandomnessColumns(name, slope string) []column[direction] {
	return []column[direction]{
		amount(name, ifNonRandom(func(p thermo.Pair) float64 { return p.C })),
		amount(slope, ifNonRandom(func(p thermo.Pair) float64 { return p.CT })),
	}
}

func tauTable() *table {
	return simulatorTable(func(d direction) string { return d.convention().TauFormula }, append([]column[direction]{
		amount("a", func(d direction) vle.Opt { return vle.Some(d.liquid().TauForm(d.i, d.j).A) }),
		amount("b_K", func(d direction) vle.Opt { return vle.Some(d.liquid().TauForm(d.i, d.j).BK) }),
	}, nonRandomnessColumns("alpha", "alpha_T_per_K")...)...)
}

func energyTable() *table {
	return simulatorTable(func(d direction) string { return d.convention().EnergyFormula }, append([]column[direction]{
		amount("A_cal_mol", func(d direction) vle.Opt { return vle.Some(d.liquid().StandardPair(d.i, d.j).A) }),
		amount("AT_cal_mol_K", func(d direction) vle.Opt { return vle.Some(d.liquid().StandardPair(d.i, d.j).AT) }),
	}, nonRandomnessColumns("c", "cT_per_K")...)...)
}

func simulatorFiles(report *Report) []File {
	files := []File{csvFile("simulator/tau.csv", tauTable(), report), csvFile("simulator/energies.csv", energyTable(), report)}
	if len(fittedCubics(report.Results)) > 0 {
		files = append(files, csvFile("simulator/peng_robinson.csv", pengRobinsonTable(), report))
	}
	for _, model := range thermo.Models() {
		rows := where(directions(report.Results), func(d direction) bool {
			return d.i < d.j && d.liquid().Model == model && (d.fit.BestOfModel || d.fit.Export.StandsIn)
		})
		if len(rows) > 0 && model.Formula().Convention().ChemSepFormula != "" {
			files = append(files, textFile("simulator/"+string(model)+".ipd", func() string { return chemSep(model, rows) }))
		}
	}
	return files
}
