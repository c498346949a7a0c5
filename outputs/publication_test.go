package outputs

import (
	"slices"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func titles(views []*view) []string { return lists.Map(views, func(v *view) string { return v.title }) }

func TestTablesOfAPaper(t *testing.T) {
	r := testedResults()
	r.Datasets = append(r.Datasets, highPressureSet())
	dilute := changed(diluteFit(), func(f *vle.Fit) { f.Flag(vle.FlagOnBound, true) })
	notBest := changed(binaryFit(), func(f *vle.Fit) { f.BestOfModel, f.InSummary = false, false })
	givenBest := changed(changed(binaryFit(), published), func(f *vle.Fit) { f.BestOfModel, f.Mixture().Pure[0].Psat.Coefficients[0] = true, 99 })
	r.Fits = []*vle.Fit{dilute, binaryFit(), notBest, givenBest, cubicFit(), changed(cubicFit(), published)}
	r.Compounds = []vle.UsedCompound{{Compound: &vle.Compound{Component: ethanol}}}
	p := newPaper(r)
	want := []string{
		"Parameters of NRTL from dilute data", "Parameters of NRTL from binary data", "Parameters of Peng-Robinson from binary data",
		"Classification", "Quality of the data sets", "Consistency", "High pressure", "Vapor pressures", "Critical constants",
	}
	if !slices.Equal(titles(p.tables), want) {
		t.Fatalf("got the tables %q", titles(p.tables))
	}
	expect.Equal(t, "references", p.references, []string{"Dunn", longSource, "Baker", "Evans", "Handbook"})
	equalLines(t, viewText(p.tables[1]),
		"System|Objective|N|A12 (cal/mol)|A21 (cal/mol)|AAD T/K|AAD P/%|AAD y1|AAD y1/%|Data",
		"ethanol + water|scaled|2|-109.6 ± 12.3|1332*|0.25|1.23|0.0057|2.50|[2, 3]")
	contains(t, p.tables[1].note, "with R = 1.9872 cal/(mol K). Fixed: c12 = 0.3. AAD is")
	lacks(t, p.tables[1].note, "virial", "hE")
	equalLines(t, viewText(p.tables[2]),
		"System|Objective|N|k12|T0 (K)|ε|Unsolved|Data",
		"CO2 + ethanol|flash|9|0.090 ± 0.004|320 (fixed)|0.020|1|[4]")
	lacks(t, p.tables[2].note, "Fixed")
	equalLines(t, viewText(p.tables[3]),
		"Solute|Model|Class|K1 min|K1 max|α12 min|α12 max|Flags",
		"linalool|nrtl|II intermediary|0.05000|40.00†|0.06000†|4.000|on a bound")
	contains(t, p.tables[3].note, "far off. On a bound:")
	equalLines(t, viewText(p.tables[4]),
		"System|Condition|Source|Points|Set|Quality|F area|F fit|F point|F dilute|F pure",
		"water + ethanol|323.15 K|[3]|1|excluded|0.11|0.20|0.30|0.40|0.50|0.60")
	equalLines(t, viewText(p.tables[5]),
		"System|Condition|Source|Points|Set|area|graded",
		"ethanol + water|100 kPa|[2]|1|needs review|pass (1.23)|n/a",
		"water + ethanol|323.15 K|[3]|1|excluded|FAIL|n/a (7)")
	// Ethanol is the second component of the dilute fit and the first of the binary ones, and so has two equations.
	equalLines(t, viewText(p.tables[7]),
		"Compound|Form|Coefficients|Source",
		"ethanol|antoine_ln|22, 3000, -40|[5]",
		"ethanol|antoine_ln|21, 3000, -40|[5]")
	contains(t, p.latex(), `ethanol & antoine\_ln & 22, 3000, $-$40 & {[}5{]} \\`)
	equalLines(t, viewText(p.tables[8]), "Compound|Tc/K|Pc/kPa|ω", "CO2|304.21|7383|0.2236", "ethanol|514|6137|0.6436")
	expect.Equal(t, "tables of no results", len(newPaper(&vle.Results{}).tables), 0)
}

func TestVaporPressuresThatNoMixtureRestsOnAreNotListed(t *testing.T) {
	henry := changed(diluteFit(), func(f *vle.Fit) { f.Equation = vle.HenryLaw{Mixture: mixture(thermo.NRTL, 3)} })
	pure := changed(binaryFit(), func(f *vle.Fit) {
		f.Kind, f.Components, f.Equation = kinds.VaporPressure, []vle.Component{methanol}, vle.Saturation{}
	})
	used := vaporPressuresUsed([]*vle.Fit{henry, pure})
	expect.Equal(t, "equations", []int{len(used[linalool]), len(used[methanol]), len(used[water])}, []int{0, 0, 1})
	for want, f := range map[string]*vle.Fit{"the Henry-type model": henry, "the vapor pressure": pure} {
		name, _ := describeModel(&f.Model)
		expect.Equal(t, "model", name, want)
	}
}

func TestAFitCitesOnlyTheDataThatItWasMadeFrom(t *testing.T) {
	sets := setsByID(&vle.Results{Datasets: []*vle.Dataset{diluteSet(), isotherm()}})
	f := diluteFit()
	f.Residuals = append(f.Residuals, vle.Residual{DatasetID: isotherm().ID})
	expect.Equal(t, "joint fit", sourcesFitted(f, sets), []string{"Dunn", "Baker"})
	f.OwnKindOnly = true
	expect.Equal(t, "dilute data alone", sourcesFitted(f, sets), []string{"Dunn"})
	p := &paper{}
	expect.Equal(t, "numbers", []string{p.cite("a", "b"), p.cite("c", "a", "c")}, []string{"[1, 2]", "[1, 3]"})
}

func TestPrintedParameters(t *testing.T) {
	for want, p := range map[string]*vle.Parameter{
		"":                nil,
		"0.30313 (fixed)": {Value: 0.30313, Fixed: true},
		"120 ± 35":        {Value: 120.4, Printed: "120", CIHigh: some(155)},
		"1.25 ± 0.01":     {Value: 1.25, Printed: "1.25", CIHigh: some(1.2501)},
		"7.5*":            {Value: 7.5, Printed: "7.5"},
	} {
		expect.Equal(t, "parameter", printedParameter(p), want)
	}
}

func TestTheNoteUnderParameters(t *testing.T) {
	first, second := diluteFit(), binaryFit()
	shared := vle.Parameter{Name: "A23", Unit: "cal/mol", Value: 34.02, Fixed: true}
	first.Parameters = []vle.Parameter{shared, {Name: "q_prime1", Value: 0.92, Fixed: true}, {Name: "c12", Value: 0.2, Fixed: true}}
	second.Parameters = []vle.Parameter{shared, {Name: "c12", Value: 0.4}}
	second.Mixture().Virial = &thermo.Virial{}
	second.Statistics = []vle.Statistic{statistic(vle.VarHE, 1, 1)}
	second.Flag(vle.FlagFewPoints, true)
	fits := []*vle.Fit{first, second}
	contains(t, parameterNote(fits, freeParameters(fits)),
		"water (3). Fixed: A23 = 34.02 cal/mol. For linalool: q′1 = 0.92. AAD is", "Tsonopoulos", "deviation in hE", " Few points: ")
}

func TestEscapes(t *testing.T) {
	for text, want := range map[string]string{
		`\input{x} 5% $a_b$`: `\textbackslash{}input\{x\} 5\% \$a\_b\$`,
		"Faúndez, ß":         "Faúndez, ß",
		"Fau\u0301ndez":      "Faúndez",
		"Řehák, Wałęsa":      `\v{R}ehák, Wa\l{}\k{e}sa`,
		"CO₂ ﬁt ﹪":           `CO2 fit \%`,
		"a\u200bb\nc":        "ab c",
		"水 § й ả ≠":          "{[}U+6C34{]} {[}U+00A7{]} {[}U+0439{]} {[}U+1EA3{]} {[}U+2260{]}",
		"α12 = -5":           `$\alpha$12 = -5`,
	} {
		expect.Equal(t, "LaTeX", escapeLaTeX(text), want)
	}
	expect.Equal(t, "typeset", typeset("α12, ATij, q′1 = -5 in 2-propanol, box1"),
		`$\alpha$\textsubscript{12}, AT\textsubscript{ij}, q$'$\textsubscript{1} = $-$5 in 2-propanol, box1`)
	expect.Equal(t, "Markdown", escapeMarkdown("a|b\n<i>*[c]_"), `a\|b \<i\>\*\[c\]\_`)
}

// smallPaper has one table, with a column of text and one of numbers.
func smallPaper() *paper {
	v := newView("On x1", "A_note", []float64{-1.5}, []column[float64]{
		textColumn("Name", func(float64) string { return "x1 & -2" }),
		floatColumn("Value of x1", func(v float64) float64 { return v }),
	})
	return &paper{tables: []*view{v}, references: []string{"B_aker", longSource}}
}

func TestAPaperInMarkdown(t *testing.T) {
	equalLines(t, smallPaper().markdown(),
		"## Table 1. On x1",
		"",
		`A\_note`,
		"",
		"| Name | Value of x1 |",
		"|---|--:|",
		`| x1 \& -2 | -1.500 |`,
		"",
		"## References",
		"",
		`1. B\_aker`,
		"2. "+longSource+" <https://doi.org/10.0000/a%281%29>")
}

// The columns have 7 and 6 characters, and so 0.53 × 7 + 0.4 = 4.11 and 3.58 em.
func TestAPaperInLaTeX(t *testing.T) {
	const header = `Name & Value of x\textsubscript{1} \\`
	body, found := strings.CutPrefix(smallPaper().latex(), latexPreamble)
	expect.Equal(t, "has the preamble", found, true)
	equalLines(t, body,
		``,
		`{\small`,
		`\begin{longtable}{>{\raggedright\arraybackslash}p{4.1em}>{\raggedleft\arraybackslash}p{3.5em}}`,
		`\caption{On x\textsubscript{1}. A\_note} \\`,
		`\toprule`, header, `\midrule`, `\endfirsthead`,
		`\toprule`, header, `\midrule`, `\endhead`,
		`\bottomrule`, `\endfoot`,
		`x1 \& -2 & $-$1.500 \\`,
		`\end{longtable}}`,
		``,
		`\section*{References}`,
		`\raggedright`,
		`\noindent{[}1{]} B\_aker\par`,
		`\noindent{[}2{]} `+longSource+`. \texttt{doi:10.0000/a(1)}\par`,
		`\end{document}`)
}

// uniformView has one row, with the same text in each of its columns.
func uniformView(columns int, name string, t dataType, text string) *view {
	c := cellColumn(name, t, func(int) cell { return cell{text: text} })
	return newView("Title", "", []int{0}, slices.Repeat([]column[int]{c}, columns))
}

// A column of 10 characters takes 5.7 em and 8 pt, so 759 pt hold 12.5 of them in small type, 14.2 in script size
// and 16.2 in tiny type. Twenty are each left with (759/20 − 8)/6.81 = 4.398 em.
func TestAWideTableGetsSmallerType(t *testing.T) {
	for columns, want := range map[int]struct{ size, width string }{
		12: {size: `\small`, width: "{5.7em}"},
		13: {size: `\scriptsize`, width: "{5.7em}"},
		14: {size: `\scriptsize`, width: "{5.7em}"},
		15: {size: `\tiny`, width: "{5.7em}"},
		20: {size: `\tiny`, width: "{4.3em}"},
	} {
		specification, size := uniformView(columns, "N", numberType, "1234567890").latexLayout()
		expect.Equal(t, "size", size, want.size)
		expect.Equal(t, "columns of "+want.width, strings.Count(specification, want.width), columns)
	}
	long := strings.Repeat("x", 100)
	expect.Equal(t, "text among 3 columns: 1.5 × 165/3", uniformView(3, "N", textType, long).columnCharacters(0), 82)
	expect.Equal(t, "text among 20 columns", uniformView(20, "N", textType, long).columnCharacters(0), 24)
	expect.Equal(t, "a number never wraps", uniformView(20, "N", numberType, long).columnCharacters(0), 100)
	expect.Equal(t, "a header wraps between words", uniformView(1, "Measured from", textType, "x").columnCharacters(0), 8)
}
