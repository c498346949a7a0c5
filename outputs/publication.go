package outputs

import (
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// paper is the tables for a publication, and the references that they cite by number.
// markdown.go and latex.go write it.
type paper struct {
	tables     []*view
	references []string
}

// newPaper builds the tables in the order in which they are printed, since that numbers the references.
func newPaper(r *vle.Results) *paper {
	p := &paper{}
	tables := p.parameterTables(r)
	tables = append(tables, classTable(r))
	tables = append(tables, p.consistencyTables(r)...)
	tables = append(tables, equationsOfStateView(r, systemLevel), p.vaporPressureTable(r), criticalTable(r))
	p.tables = lists.Filter(tables, (*view).hasRows)
	return p
}

// cite returns the numbers of the sources, as in "[1, 3]". A source that has none yet gets the next.
func (p *paper) cite(sources ...string) string {
	var numbers []int
	for _, s := range sources {
		if !slices.Contains(p.references, s) {
			p.references = append(p.references, s)
		}
		numbers = append(numbers, slices.Index(p.references, s)+1)
	}
	slices.Sort(numbers)
	return "[" + strings.Join(lists.Map(slices.Compact(numbers), strconv.Itoa), ", ") + "]"
}

// classTable is classificationView with as many columns as a printed page holds.
func classTable(r *vle.Results) *view {
	fits := lists.Filter(summaryFits(r), hasClass)
	return newView(classificationTitle, classificationNote+flagsNote(fits...), fits,
		classColumns(), []column[*vle.Fit]{flagsColumn()})
}

// consistencyTables gives the quality and the verdicts a table each, since a page is too narrow for both.
func (p *paper) consistencyTables(r *vle.Results) []*view {
	tests := testsBySet(r)
	tested := testedSets(r.Datasets, tests)
	withQuality := lists.Filter(tested, hasQuality)
	quality := newView("Quality of the data sets", qualityNote, withQuality, p.citedSetColumns(withQuality), qualityColumns())
	verdicts := newView(consistencyTitle, verdictsNote, tested, p.citedSetColumns(tested), verdictColumns(tested, tests))
	return []*view{quality, verdicts}
}

// citedSetColumns cites the sets, and returns testedSetColumns with the number of a reference for each source.
func (p *paper) citedSetColumns(sets []*vle.Dataset) []column[*vle.Dataset] {
	citations := map[*vle.Dataset]string{}
	for _, set := range sets {
		citations[set] = p.cite(set.Source)
	}
	return testedSetColumns(func(set *vle.Dataset) string { return citations[set] })
}

const vaporPressureForms = "P is in Pa and T in K. dippr101: ln P = A + B/T + C ln T + D T^E. " +
	"antoine_ln, antoine_log10: log P = A - B/(T + C). " +
	"wagner25, wagner36: ln(P/Pc) = (A t + B t^1.5 + C t^m + D t^n)/(1 - t), " +
	"with t = 1 - T/Tc, (m, n) = (2.5, 5) or (3, 6), and Tc and Pc listed last. " +
	"An acid dimerizes in the vapor with KD = 7.5 * 10^(L + M/T) per kPa."

// vaporPressureTable lists each equation on which some fitted mixture rests.
func (p *paper) vaporPressureTable(r *vle.Results) *view {
	type row struct {
		compound, citation string
		pure               *thermo.Pure
	}
	used := vaporPressuresUsed(r.Fits)
	var rows []row
	for _, c := range r.Compounds {
		for _, pure := range used[c.Component] {
			rows = append(rows, row{compound: c.Name, citation: p.cite(pure.Psat.Source), pure: pure})
		}
	}
	coefficients := textColumn("Coefficients", func(r row) string { return describeCoefficients(r.pure) })
	coefficients.listsNumbers = true
	return newView("Vapor pressures", "The parameters hold only with these. "+vaporPressureForms, rows, []column[row]{
		textColumn("Compound", func(r row) string { return r.compound }),
		textColumn("Form", func(r row) thermo.Form { return r.pure.Psat.Form }),
		coefficients,
		textColumn("Source", func(r row) string { return r.citation }),
	})
}

// vaporPressuresUsed returns, for each compound, the distinct equations of the mixtures that have free parameters.
func vaporPressuresUsed(fits []*vle.Fit) map[vle.Component][]*thermo.Pure {
	used := map[vle.Component][]*thermo.Pure{}
	for _, f := range fits {
		if !hasFreeParameters(f) || len(f.Components) < 2 {
			continue
		}
		for i, pure := range f.Equation.Pure() {
			c := f.Components[i]
			isSame := func(other *thermo.Pure) bool { return slices.Equal(other.Psat.Coefficients, pure.Psat.Coefficients) }
			if pure != nil && !slices.ContainsFunc(used[c], isSame) {
				used[c] = append(used[c], pure)
			}
		}
	}
	return used
}

// criticalTable lists the constants on which the fits of Peng-Robinson rest.
func criticalTable(r *vle.Results) *view {
	type row struct {
		compound string
		cubic.Critical
	}
	var rows []row
	for _, f := range exportedCubicFits(r) {
		for i, c := range f.Components {
			constants := row{compound: c.Name, Critical: f.Cubic().Fluids[i].Critical}
			if !slices.Contains(rows, constants) {
				rows = append(rows, constants)
			}
		}
	}
	// A reader needs the constants as they were used, and not rounded as a view would show them.
	unrounded := func(name string, get func(row) float64) column[row] {
		return cellColumn(name, numberType, func(r row) cell { return cell{text: strconv.FormatFloat(get(r), 'g', 10, 64)} })
	}
	return newView("Critical constants", "The parameters of Peng-Robinson hold only with these.", rows, []column[row]{
		textColumn("Compound", func(r row) string { return r.compound }),
		unrounded("Tc/K", func(r row) float64 { return r.TK }),
		unrounded("Pc/kPa", func(r row) float64 { return r.PPa / 1000 }),
		unrounded("ω", func(r row) float64 { return r.Omega }),
	})
}
