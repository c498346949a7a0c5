package outputs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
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

// describeModel returns a model's name within a sentence, and the definition of its parameters.
func describeModel(m *vle.Model) (title, definition string) {
	switch equation := m.Equation.(type) {
	case vle.Activity:
		liquid := &equation.Mixture.Liquid
		convention := liquid.Model.Formula().Convention()
		return convention.Title, fmt.Sprintf("%s, with R = %v cal/(mol K).", convention.Paper, liquid.R)
	case vle.HenryLaw:
		return "the Henry-type model", fmt.Sprintf(
			"K1 P = H g and ln(H/Pa) = A + B/T, where g is the solute's NRTL γ with its energies zero and R = %v cal/(mol K).", equation.Mixture.Liquid.R)
	case vle.EquationOfState:
		return "Peng-Robinson", "a12 = √(a1 a2) (1 − k12 − k12T (T − T0)) and b12 = (b1 + b2)/2 (1 − l12), with the temperature function of 1976. " +
			"ε is the root mean square deviation in x1 and y1, without the unsolved points."
	case vle.Saturation:
		return "the vapor pressure", "ln(P/Pa) = A + B/T + C ln(T/K)."
	}
	return m.Name, ""
}

func newPaper(r *vle.Results) *paper {
	p, sets := &paper{}, setsByID(r)
	type group struct {
		kind  vle.Kind
		model string
	}
	var groups []group
	best := map[group][]*vle.Fit{}
	for _, f := range where(r.Fits, func(f *vle.Fit) bool { return f.BestOfModel && hasFree(f) }) {
		g := group{f.Kind, f.Name}
		if best[g] == nil {
			groups = append(groups, g)
		}
		best[g] = append(best[g], f)
	}
	for _, g := range groups {
		p.tables = append(p.tables, p.parameterTable(best[g], sets))
	}
	classes := classificationView(leadingFits(r))
	classes.note += flagsNote(where(leadingFits(r), func(f *vle.Fit) bool { return f.Class != nil })...)
	p.tables = append(p.tables, classes.only("Solute", "Model", "Class", "K1 min", "K1 max", "α12 min", "α12 max", "Flags"))
	p.tables = append(p.tables, p.consistencyTables(r)...)
	p.tables = append(p.tables, equationsView(r, false), p.vaporPressureTable(r), criticalTable(r))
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
	columns := []column[row]{words("System", systemName), words("Objective", func(f row) vle.Objective { return f.Objective }), vaporColumn(fits), integer("N", "", func(f row) int { return f.NPoints })}
	free := freeParameters(fits)
	for _, f := range fits {
		if reference := (vle.Parameter{Name: "T0", Unit: "K"}); parameterLike(f, &reference) != nil && !slices.Contains(free, reference) {
			free = append(free, reference) // each system has its own
		}
	}
	for _, like := range free {
		columns = append(columns, column[row]{heading{name: withUnit(&like), kind: numberKind}, func(f row) value { return value{text: printedParameter(parameterLike(f, &like))} }})
	}
	citations := map[row]string{}
	for _, f := range fits {
		var sources []string
		for _, r := range f.AllResiduals() {
			if set := sets[r.DatasetID]; !f.OwnKindOnly || len(set.Components) == len(f.Components) {
				sources = append(sources, set.Source)
			}
		}
		citations[f] = p.cite(slices.Compact(sources)...)
	}
	title, definition := describeModel(&fits[0].Model)
	note := definition + unnamedSolventNote(fits) + fixedNote(fits, free) +
		" AAD is the mean absolute deviation. ± gives the 95% interval; * marks a value that the data do not determine by itself, and that serves only with the others of its row."
	if slices.ContainsFunc(fits, hasVirial) {
		note += " A virial vapor has the second coefficients of Tsonopoulos (1974), with the cross terms kij, and the Poynting factor."
	}
	if slices.ContainsFunc(fits, func(f row) bool { return f.AAD(vle.VarHE).OK }) {
		note += " The deviation in hE is a share of each set's largest value."
	}
	note += flagsNote(fits...)
	deviations := where(deviationColumns(), func(c column[row]) bool { return c.name != "AAD T/%" })
	if fits[0].Cubic() != nil {
		deviations = []column[row]{
			amount("ε", func(f row) vle.Opt { return f.Deviations[0].Epsilon() }).as(3), integer("Unsolved", "", func(f row) int { return f.Deviations[0].Unsolved }),
		}
	}
	return newView(fmt.Sprintf("Parameters of %s from %s data", title, fits[0].Kind),
		note, fits, columns, deviations, []column[row]{
			flagsColumn(),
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
	_, fraction, _ := strings.Cut(p.Printed, ".")
	// An interval is never shown as 0.
	return fmt.Sprintf("%s ± %.*f", p.Printed, len(fraction), max(p.CIHigh.V-p.Value, math.Pow10(-len(fraction))))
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

// consistencyTables gives the quality and the verdicts a table each, since a page is too narrow for both.
func (p *paper) consistencyTables(r *vle.Results) []*view {
	tests := testsBySet(r)
	tested := where(r.Datasets, func(d *vle.Dataset) bool { return tests[d.ID] != nil })
	ofSet := []string{"System", "Condition", "Source", "Points", "Set"}
	ofQuality, ofVerdicts := slices.Clone(ofSet), slices.Clone(ofSet)
	for _, c := range qualityColumns {
		ofQuality = append(ofQuality, c.name)
	}
	for _, v := range r.Verdicts {
		if !slices.Contains(ofVerdicts, string(v.Test)) {
			ofVerdicts = append(ofVerdicts, string(v.Test))
		}
	}
	quality, verdicts := p.citedConsistency(where(tested, hasQuality), tests).only(ofQuality...), p.citedConsistency(tested, tests).only(ofVerdicts...)
	quality.title, quality.note, verdicts.note = "Quality of the data sets", qualityNote, verdictsNote
	return []*view{quality, verdicts}
}

// citedConsistency has the numbers of references in the place of the sources.
func (p *paper) citedConsistency(sets []*vle.Dataset, tests map[string]*setTests) *view {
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

// vaporPressureTable lists each equation on which some fitted mixture rests.
func (p *paper) vaporPressureTable(r *vle.Results) *view {
	equations := map[vle.Component][]*thermo.Pure{}
	for _, f := range where(r.Fits, func(f *vle.Fit) bool { return hasFree(f) && len(f.Components) > 1 }) {
		for i, pure := range f.Equation.Pure() {
			c := f.Components[i]
			same := func(other *thermo.Pure) bool { return slices.Equal(other.Psat.Coefficients, pure.Psat.Coefficients) }
			if pure != nil && !slices.ContainsFunc(equations[c], same) {
				equations[c] = append(equations[c], pure)
			}
		}
	}
	type row struct {
		compound, citation string
		*thermo.Pure
	}
	var rows []row
	for _, c := range r.Compounds {
		for _, pure := range equations[c.Component] {
			rows = append(rows, row{c.Name, p.cite(pure.Psat.Source), pure})
		}
	}
	return newView("Vapor pressures", "The parameters hold only with these. "+vaporPressureForms, rows, []column[row]{
		words("Compound", func(r row) string { return r.compound }), words("Form", func(r row) thermo.Form { return r.Psat.Form }),
		words("Coefficients", func(r row) string { return describeCoefficients(r.Pure) }), words("Source", func(r row) string { return r.citation }),
	})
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

// criticalTable lists the constants on which the fits of Peng-Robinson rest.
func criticalTable(r *vle.Results) *view {
	type row struct {
		compound string
		cubic.Critical
	}
	var rows []row
	for _, f := range fittedCubics(r) {
		for i, c := range f.Components {
			if own := (row{c.Name, f.Cubic().Fluids[i].Critical}); !slices.Contains(rows, own) {
				rows = append(rows, own)
			}
		}
	}
	exact := func(name string, get func(row) float64) column[row] {
		return column[row]{heading{name: name, kind: numberKind}, func(r row) value { return value{text: strconv.FormatFloat(get(r), 'g', 10, 64)} }}
	}
	return newView("Critical constants", "The parameters of Peng-Robinson hold only with these.", rows, []column[row]{
		words("Compound", func(r row) string { return r.compound }), exact("Tc/K", func(r row) float64 { return r.TK }),
		exact("Pc/kPa", func(r row) float64 { return r.PPa / 1000 }), exact("ω", func(r row) float64 { return r.Omega }),
	})
}
