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

func (d direction) liquid() *thermo.Liquid { return &d.fit.Mixture.Liquid }

// exportable returns the pooled fits of activity models, the recommended ones first.
func exportable(r *vle.Results) []*vle.Fit {
	fits := where(r.Fits, func(f *vle.Fit) bool { return f.PooledFit() && thermo.Model(f.Name).Formula() != nil })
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

// checkState is where a file's check value is computed: equal mole fractions, at a round temperature amid the data.
func checkState(fit *vle.Fit) float64 {
	return float64(int((fit.Domain.TK.Min + fit.Domain.TK.Max) / 2))
}

// simulatorTable frames a convention's own columns with all else that is needed to use them.
func simulatorTable(formulas map[thermo.Model]string, own ...column[direction]) *table {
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
			words("formula", func(d row) string { return formulas[d.liquid().Model] }),
			words("vapor_pressure_i", func(d row) string { return describeVaporPressure(&d.fit.Mixture.Pure[d.i]) }),
			amount("check_T_K", func(d row) vle.Opt { return vle.Some(checkState(d.fit)) }),
			words("check_mixture", func(d row) string { return "equal mole fractions of " + vle.Names(d.fit.Components) }),
			amount("check_gamma_i", func(d row) vle.Opt { return vle.Some(d.fit.Mixture.EquimolarGamma(checkState(d.fit))[d.i]) }),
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

func ofModel(model thermo.Model, get func(direction) float64) func(direction) vle.Opt {
	return func(d direction) vle.Opt { return vle.Opt{V: get(d), OK: d.liquid().Model == model} }
}

func nonRandomnessColumns(name, slope string) []column[direction] {
	return []column[direction]{
		amount(name, ofModel(thermo.NRTL, func(d direction) float64 { return d.liquid().Pairs[d.i][d.j].C })),
		amount(slope, ofModel(thermo.NRTL, func(d direction) float64 { return d.liquid().Pairs[d.i][d.j].CT })),
	}
}

func tauTable() *table {
	return simulatorTable(map[thermo.Model]string{
		thermo.NRTL:    "tau_ij = a + b_K/T; G_ij = exp(-(alpha + alpha_T_per_K (T - 273.15)) tau_ij); T in K",
		thermo.UNIQUAC: "tau_ij = exp(a + b_K/T); z = 10; T in K",
		thermo.Wilson:  "Lambda_ij = exp(a + b_K/T), with no further volume ratio; T in K",
	}, append([]column[direction]{
		amount("a", func(d direction) vle.Opt { return vle.Some(d.liquid().TauForm(d.i, d.j).A) }),
		amount("b_K", func(d direction) vle.Opt { return vle.Some(d.liquid().TauForm(d.i, d.j).BK) }),
	}, nonRandomnessColumns("alpha", "alpha_T_per_K")...)...)
}

func energyTable() *table {
	return simulatorTable(map[thermo.Model]string{
		thermo.NRTL:    "tau_ij = (A + AT (T - 273.15))/(R T); G_ij = exp(-(c + cT (T - 273.15)) tau_ij); R = 1.9872 cal/(mol K); T in K",
		thermo.UNIQUAC: "tau_ij = exp(-(A + AT T)/(R T)); z = 10; R = 1.9872 cal/(mol K); T in K",
		thermo.Wilson:  "Lambda_ij = exp(-(A + AT T)/(R T)), with no further volume ratio; R = 1.9872 cal/(mol K); T in K",
	}, append([]column[direction]{
		amount("A_cal_mol", func(d direction) vle.Opt { return vle.Some(d.liquid().StandardPair(d.i, d.j).A) }),
		amount("AT_cal_mol_K", func(d direction) vle.Opt { return vle.Some(d.liquid().StandardPair(d.i, d.j).AT) }),
	}, nonRandomnessColumns("c", "cT_per_K")...)...)
}

func simulatorFiles(report *Report) []File {
	csv := func(name string, t *table) File {
		return File{"simulator/" + name, func(w io.Writer) error { return writeCSV(w, t, t.fill(report.Results)) }}
	}
	files := []File{csv("tau.csv", tauTable()), csv("energies.csv", energyTable())}
	// ChemSep's Wilson model has a volume ratio of its own, so these energies would not hold in it.
	for _, model := range []thermo.Model{thermo.NRTL, thermo.UNIQUAC} {
		if rows := where(directions(report.Results), func(d direction) bool { return d.i < d.j && d.liquid().Model == model }); len(rows) > 0 {
			files = append(files, textFile("simulator/"+string(model)+".ipd", func() string { return chemSep(model, rows) }))
		}
	}
	return files
}

// chemSep writes an interaction parameter table. It takes each pair from the first fit that has it, with that fit's other pairs.
func chemSep(model thermo.Model, rows []direction) string {
	formula, alpha := "tau_ij = exp(-Aij/(R T)), z = 10", ""
	if model == thermo.NRTL {
		formula, alpha = "tau_ij = Aij/(R T), G_ij = exp(-alpha12 tau_ij)", "  alpha12"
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
		pair, a, c := d.fit.Mixture.Select(d.i, d.j), d.fit.Components[d.i], d.fit.Components[d.j]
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
		fmt.Fprintf(&b, "# Check: T = %g K, x1 = 0.5, gamma1 = %.10g\n", checkState(d.fit), pair.EquimolarGamma(checkState(d.fit))[0])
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
