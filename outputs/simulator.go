package outputs

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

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
	fits := where(r.Fits, func(f *vle.Fit) bool { return f.Export != nil })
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
			words("cas_i", func(d row) string { return d.fit.Components[d.i].CAS }), words("cas_j", func(d row) string { return d.fit.Components[d.j].CAS }),
		}, own,
		[]column[row]{
			amount("r_i", size(func(s thermo.Size) float64 { return s.R })), amount("q_i", size(func(s thermo.Size) float64 { return s.Q })),
			amount("q_prime_i", size(func(s thermo.Size) float64 { return s.QPrime })),
			words("formula", formula),
			words("vapor_pressure_i", func(d row) string { return describeVaporPressure(&d.fit.Mixture().Pure[d.i]) }),
			amount("check_T_K", func(d row) vle.Opt { return vle.Some(d.fit.Export.Whole.TK) }),
			words("check_mixture", func(d row) string { return "equal mole fractions of " + vle.Names(d.fit.Components) }),
			amount("check_gamma_i", func(d row) vle.Opt { return vle.Some(d.fit.Export.Whole.Gamma[d.i]) }),
		})
}

func describeVaporPressure(p *thermo.Pure) string {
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
	csv := func(name string, t *table) File {
		return File{"simulator/" + name, func(w io.Writer) error { return writeCSV(w, t, t.fill(report.Results)) }}
	}
	files := []File{csv("tau.csv", tauTable()), csv("energies.csv", energyTable())}
	for _, model := range thermo.Models() {
		rows := where(directions(report.Results), func(d direction) bool { return d.i < d.j && d.liquid().Model == model })
		if len(rows) > 0 && model.Formula().Convention().ChemSepFormula != "" {
			files = append(files, textFile("simulator/"+string(model)+".ipd", func() string { return chemSep(model, rows) }))
		}
	}
	return files
}

// chemSep writes an interaction parameter table. It takes each pair from the first fit that has it, with that fit's other pairs.
func chemSep(model thermo.Model, rows []direction) string {
	formula, alpha := model.Formula().Convention().ChemSepFormula, ""
	if model.Formula().Traits().HasNonRandomness {
		alpha = "  alpha12"
	}
	var b strings.Builder
	fmt.Fprintf(&b, "[IPD]\nComment=congener %s data\n# Units: cal/mol\n# %s, R = 1.9872 cal/(mol K). Component 1 is the first ID of a line.\n#\n# ID/CASN  ID/CASN  A12  A21%s  Name/Name Comments\n",
		strings.ToUpper(string(model)), formula, alpha)
	seen, systems := map[[2]string]bool{}, map[string]*vle.Fit{}
	for _, d := range rows {
		system := fmt.Sprint(d.fit.Kind, d.fit.Components)
		systems[system] = cmp.Or(systems[system], d.fit)
		if systems[system] != d.fit {
			continue
		}
		pair, a, c := d.fit.Mixture().Select(d.i, d.j), d.fit.Components[d.i], d.fit.Components[d.j]
		out, back, names := pair.Liquid.StandardPair(0, 1), pair.Liquid.StandardPair(1, 0), Printable(a.Name+"/"+c.Name)
		if out.AT != 0 || back.AT != 0 || out.CT != 0 || slices.ContainsFunc(pair.Liquid.Sizes, func(s thermo.Size) bool { return s.Q != s.QPrime }) {
			fmt.Fprintf(&b, "#\n# %s of %s has a slope in T or a q', which this form cannot hold: see energies.csv\n", names, d.fit.ID)
			continue
		}
		b.WriteString("#\n")
		for i := range pair.Pure {
			fmt.Fprintf(&b, "# %d: %s", i+1, describeVaporPressure(&pair.Pure[i]))
			if pair.Liquid.Sizes != nil {
				fmt.Fprintf(&b, "; r = %g, q = %g", pair.Liquid.Sizes[i].R, pair.Liquid.Sizes[i].Q)
			}
			b.WriteString("\n")
		}
		check := d.fit.Export.Pairs[d.i][d.j]
		fmt.Fprintf(&b, "# Check: T = %g K, x1 = 0.5, gamma1 = %.10g\n", check.TK, check.Gamma[0])
		key := [2]string{min(a.CAS, c.CAS), max(a.CAS, c.CAS)}
		if seen[key] {
			b.WriteString("# Given above already: ")
		}
		seen[key] = true
		fmt.Fprintf(&b, "%-12s %-12s %17.12g %17.12g", a.CAS, c.CAS, out.A, back.A)
		if alpha != "" {
			fmt.Fprintf(&b, " %.12g", out.C)
		}
		fmt.Fprintf(&b, "  %s %s\n", names, d.fit.ID)
	}
	return b.String()
}
