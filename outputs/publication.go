package outputs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// paper is the tables for a publication, and the references that they cite by number.
type paper struct {
	tables     []*view
	references []string
}

func (p *paper) cite(sources ...string) string {
	var numbers []int
	for _, s := range sources {
		if !slices.Contains(p.references, s) {
			p.references = append(p.references, s)
		}
		numbers = append(numbers, slices.Index(p.references, s)+1)
	}
	slices.Sort(numbers)
	return strings.ReplaceAll(fmt.Sprint(slices.Compact(numbers)), " ", ", ")
}

var modelNotes = map[string]string{
	string(thermo.NRTL):     "τij = (Aij + ATij (T − 273.15 K))/(RT) and Gij = exp(−cij τij), with R = {R} cal/(mol K).",
	string(thermo.UNIQUAC):  "τij = exp(−(Aij + ATij T)/(RT)) and z = 10, with R = {R} cal/(mol K).",
	string(thermo.Wilson):   "ln Λij = aij − (Aij + ATij T)/(RT), with R = {R} cal/(mol K).",
	vle.Henry:               "K1 P = H g and ln(H/Pa) = A + B/T, where g is the solute's NRTL γ with its energies zero and R = {R} cal/(mol K).",
	string(thermo.DIPPR101): "ln(P/Pa) = A + B/T + C ln(T/K).",
}

func newPaper(r *vle.Results) *paper {
	p, sets := &paper{}, setsByID(r)
	type group struct {
		kind  vle.Kind
		model string
	}
	var groups []group
	best := map[group][]*vle.Fit{}
	// Of a system's fits with one model, the table takes the recommended one, or else the first.
	for _, f := range where(r.Fits, func(f *vle.Fit) bool { return hasFree(f) && f.DatasetID == "" && f.Cubic == nil }) {
		g := group{f.Kind, f.Name}
		if best[g] == nil {
			groups = append(groups, g)
		}
		if n := len(best[g]); n == 0 || !slices.Equal(best[g][n-1].Components, f.Components) {
			best[g] = append(best[g], f)
		} else if last := best[g][n-1]; f.Recommended || !last.Recommended && f.LeftOutPercent().Or(math.Inf(1)) < last.LeftOutPercent().Or(math.Inf(1)) {
			best[g][n-1] = f
		}
	}
	for _, g := range groups {
		p.tables = append(p.tables, p.parameterTable(best[g], sets))
	}
	classes := classificationView(headlineFits(r))
	p.tables = append(p.tables, classes.only("Solute", "Model", "Class", "K1 min", "K1 max", "α12 min", "α12 max"), p.consistencyTable(r), equationsView(r, false), p.vaporPressureTable(r))
	p.tables = where(p.tables, func(v *view) bool { return v.rows > 0 })
	return p
}

func (v *view) only(names ...string) *view {
	var kept []int
	narrow := &view{title: v.title, note: v.note, grid: grid{rows: v.rows, at: func(row, column int) value { return v.at(row, kept[column]) }}}
	for c, h := range v.headings {
		if slices.Contains(names, h.name) {
			kept, narrow.headings = append(kept, c), append(narrow.headings, h)
		}
	}
	return narrow
}

func (p *paper) parameterTable(fits []*vle.Fit, sets map[string]*vle.Dataset) *view {
	type row = *vle.Fit
	columns := []column[row]{words("System", systemName), words("Objective", func(f row) vle.Objective { return f.Objective }), integer("N", "", func(f row) int { return f.NPoints })}
	free := freeParameters(fits)
	for _, like := range free {
		columns = append(columns, column[row]{heading{name: withUnit(&like), kind: numberKind}, func(f row) value { return value{text: printedParameter(parameterLike(f, &like))} }})
	}
	citations := map[row]string{}
	for _, f := range fits {
		var sources []string
		for _, r := range f.Residuals {
			sources = append(sources, sets[r.DatasetID].Source)
		}
		citations[f] = p.cite(slices.Compact(sources)...)
	}
	first := fits[0]
	note := strings.Replace(modelNotes[first.Name], "{R}", fmt.Sprint(first.Mixture.Liquid.R), 1) + fixedNote(fits, free) +
		" AAD is the mean absolute deviation. ± gives the 95% interval; * marks a value that the data do not determine by itself, and that serves only with the others of its row."
	return newView(fmt.Sprintf("Parameters of %s from %s data", strings.NewReplacer("nrtl", "NRTL", "uniquac", "UNIQUAC", "wilson", "Wilson's model", vle.Henry, "the Henry-type model", "dippr101", "the vapor pressure").Replace(first.Name), first.Kind),
		note, fits, columns, deviationColumns(), []column[row]{
			words("Flags", func(f row) string {
				return joinFlags(where(f.Flags, func(flag vle.Flag) bool {
					return flag == vle.FlagOnBound || flag == vle.FlagLiquidSplit || flag == vle.FlagFewPoints
				}), ", ")
			}),
			words("Data", func(f row) string { return citations[f] }),
		})
}

func printedParameter(p *vle.Parameter) string {
	switch {
	case p == nil:
		return ""
	case p.Fixed:
		return strconv.FormatFloat(p.Value, 'g', -1, 64) + " (fixed)"
	case !p.CIHigh.OK:
		return p.Printed + "*"
	}
	half := p.CIHigh.V - p.Value
	return fmt.Sprintf("%s ± %.*f", p.Printed, min(max(0, 1-int(math.Floor(math.Log10(max(half, 1e-6))))), 6), half)
}

// fixedNote gives the fixed parameters that no column holds: once those that all fits share, and the others by system.
func fixedNote(fits []*vle.Fit, free []vle.Parameter) string {
	list := func(f *vle.Fit, shared bool) string {
		var items []string
		for _, p := range f.Parameters {
			inAll := !slices.ContainsFunc(fits, func(o *vle.Fit) bool { return !slices.Contains(o.Parameters, p) })
			if p.Fixed && inAll == shared && !slices.ContainsFunc(free, func(o vle.Parameter) bool { return o.Name == p.Name }) {
				items = append(items, strings.TrimSpace(fmt.Sprintf("%s = %g %s", strings.Replace(p.Name, "q_prime", "q′", 1), p.Value, p.Unit)))
			}
		}
		return strings.Join(items, ", ")
	}
	note := ""
	if fits[0].Kind == vle.Dilute {
		note = " The solute is 1; the solvent, where it is not named, is ethanol (2) + water (3)."
	}
	if shared := list(fits[0], true); shared != "" {
		note += " Fixed: " + shared + "."
	}
	var own []string
	for _, f := range fits {
		if items := list(f, false); items != "" {
			own = append(own, fmt.Sprintf(" For %s: %s.", systemName(f), items))
		}
	}
	return note + strings.Join(own, "")
}

func (p *paper) consistencyTable(r *vle.Results) *view {
	tests := testsBySet(r)
	sets := where(r.Datasets, func(d *vle.Dataset) bool { return tests[d.ID] != nil })
	v := consistencyView(sets, tests)
	citations, at := make([]string, len(sets)), v.at
	for i, set := range sets {
		citations[i] = p.cite(set.Source)
	}
	v.at = func(row, column int) value {
		if v.headings[column].name == "Source" {
			return value{text: citations[row]}
		}
		return at(row, column)
	}
	return v
}

func (p *paper) vaporPressureTable(r *vle.Results) *view {
	type row = *vle.Compound
	compounds := where(r.Compounds, func(c row) bool {
		return c.Psat != nil && slices.ContainsFunc(r.Fits, func(f *vle.Fit) bool {
			return f.Cubic == nil && hasFree(f) && slices.Contains(f.Components, c.Component)
		})
	})
	equations := map[row][]thermo.Pure{}
	for _, c := range compounds {
		for _, f := range where(r.Fits, func(f *vle.Fit) bool { return hasFree(f) && f.Mixture != nil && f.Kind != vle.VaporPressure }) {
			if i := slices.Index(f.Components, c.Component); i >= 0 && (i > 0 || f.Name != vle.Henry) &&
				!slices.ContainsFunc(equations[c], func(e thermo.Pure) bool {
					return slices.Equal(e.Psat.Coefficients, f.Mixture.Pure[i].Psat.Coefficients)
				}) {
				equations[c] = append(equations[c], f.Mixture.Pure[i])
			}
		}
	}
	var rows [][4]string
	for _, c := range compounds {
		for _, e := range equations[c] {
			rows = append(rows, [4]string{c.Name, string(e.Psat.Form), describeCoefficients(&e), p.cite(e.Psat.Source)})
		}
	}
	var columns []column[[4]string]
	for i, name := range []string{"Compound", "Form", "Coefficients", "Source"} {
		columns = append(columns, words(name, func(r [4]string) string { return r[i] }))
	}
	return newView("Vapor pressures", "The parameters hold only with these. "+vaporPressureForms, rows, columns)
}

const vaporPressureForms = "P is in Pa and T in K. dippr101: ln P = A + B/T + C ln T + D T^E. antoine_ln, antoine_log10: log P = A - B/(T + C). " +
	"wagner25, wagner36: ln(P/Pc) = (A t + B t^1.5 + C t^m + D t^n)/(1 - t), with t = 1 - T/Tc, (m, n) = (2.5, 5) or (3, 6), and Tc and Pc listed last. " +
	"An acid dimerizes in the vapor with KD = 7.5 * 10^(L + M/T) per kPa."

func describeCoefficients(p *thermo.Pure) string {
	var items []string
	for _, c := range p.Psat.Coefficients {
		items = append(items, strconv.FormatFloat(c, 'g', 12, 64))
	}
	text := strings.Join(items, ", ")
	if p.Dimer.Associates() {
		text += fmt.Sprintf("; L = %.10g, M = %.10g", p.Dimer.L, p.Dimer.M)
	}
	return text
}
