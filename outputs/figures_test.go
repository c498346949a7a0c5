package outputs

import (
	"fmt"
	"strings"
	"testing"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

var styleNames = map[chart.Style]string{
	chart.Filled: "filled", chart.Hollow: "open", chart.Crossed: "crossed", chart.Line: "line", chart.Band: "band",
	chart.Guide: "guide", chart.Thin: "thin", chart.Faint: "faint", chart.Star: "star",
}

// chartText has a line for the title and the axes, and one for each series with points: its style, group, label and points.
func chartText(c *chart.Chart) string {
	axis := func(a chart.Axis) string {
		if a.Log {
			return "log " + a.Label
		}
		return a.Label
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s against %s\n", c.Title, axis(c.Y), axis(c.X))
	for _, s := range c.Series {
		if len(s.Points) > 0 {
			points := lists.Map(s.Points, func(p chart.XY) string { return fmt.Sprintf("%.6g,%.6g", p.X, p.Y) })
			fmt.Fprintf(&b, "%s %d %q %s\n", styleNames[s.Style], s.Group, s.Label+s.EndLabel, strings.Join(points, " "))
		}
	}
	return b.String()
}

// figuresOf returns the figures of the results' first section.
func figuresOf(r *vle.Results) []figure { return sectionsOf(r)[0].figures(testsBySet(r)) }

// drawn returns the chartText of the first figure whose name has the given end.
func drawn(t *testing.T, r *vle.Results, nameEnd string) string {
	t.Helper()
	for _, f := range figuresOf(r) {
		if strings.HasSuffix(f.name, nameEnd) {
			return chartText(f.build())
		}
	}
	t.Fatalf("no figure's name ends in %s", nameEnd)
	return ""
}

func TestSections(t *testing.T) {
	otherSolute := changed(diluteSet(), func(d *vle.Dataset) { d.Components = []vle.Component{ethanol, linalool, water} })
	ternary := changed(diluteSet(), func(d *vle.Dataset) { d.Kind = kinds.Ternary })
	unknown := func(name string) *vle.Dataset {
		return &vle.Dataset{Kind: kinds.Binary, Components: []vle.Component{{Name: name}, water}}
	}
	r := &vle.Results{Fits: []*vle.Fit{binaryFit()}, Datasets: []*vle.Dataset{
		diluteSet(), isotherm(), enthalpies(), otherSolute, ternary, unknown("x"), unknown("y"), {Kind: kinds.Binary},
	}}
	describe := func(s *section) string {
		return fmt.Sprintf("%s, %s: %d and %d", s.name, s.kind, len(s.sets), len(s.fits))
	}
	expect.Equal(t, "sections, with their sets and fits", lists.Map(sectionsOf(r), describe), []string{
		"ethanol + water, binary: 2 and 1",
		"linalool + ethanol + water, dilute: 1 and 0",
		"ethanol + linalool + water, dilute: 1 and 0",
		"linalool + ethanol + water, ternary: 1 and 0",
		"x + water, binary: 1 and 0",
		"y + water, binary: 1 and 0",
		"compounds not named, binary: 1 and 0",
	})
}

func withoutTemperatures(set *vle.Dataset) {
	for i := range set.Points {
		set.Points[i].TK = vle.Measure{}
	}
}

func TestWhichFiguresASectionHas(t *testing.T) {
	withoutVapor := func(set *vle.Dataset) { set.Points[0].Y = vle.Fractions{} }
	for name, c := range map[string]struct {
		sets []*vle.Dataset
		fits []*vle.Fit
		// The last words of the names of the figures that are up front, with the residuals and with the sets.
		want [3]string
	}{
		"a fitted binary": {
			sets: []*vle.Dataset{isotherm(), isobar(), enthalpies()}, fits: []*vle.Fit{binaryFit()},
			want: [3]string{"txy pxy xy enthalpy", "parity residuals", "pxy txy"},
		},
		"a trace solute": {
			sets: []*vle.Dataset{diluteSet()}, fits: []*vle.Fit{diluteFit()},
			want: [3]string{"K1 alpha12", "henry parity residuals", ""},
		},
		"no VLE": {
			sets: []*vle.Dataset{enthalpies()}, fits: []*vle.Fit{changed(binaryFit(), func(f *vle.Fit) { f.Flag(vle.FlagNoVLE, true) })},
			want: [3]string{"enthalpy", "", ""},
		},
		"no vapor, but a fit": {
			sets: []*vle.Dataset{changed(isotherm(), withoutVapor)}, fits: []*vle.Fit{binaryFit()},
			want: [3]string{"pxy xy", "parity residuals", "pxy"},
		},
		"no vapor":            {sets: []*vle.Dataset{changed(isotherm(), withoutVapor)}, want: [3]string{"pxy", "", "pxy"}},
		"no T":                {sets: []*vle.Dataset{changed(isobar(), withoutTemperatures)}, want: [3]string{"xy", "", "xy"}},
		"no T and no vapor":   {sets: []*vle.Dataset{changed(changed(isotherm(), withoutVapor), withoutTemperatures)}},
		"T and P both vary":   {sets: []*vle.Dataset{changed(isobar(), func(d *vle.Dataset) { d.Condition = vle.Mixed })}, want: [3]string{"xy"}},
		"no point to draw":    {sets: []*vle.Dataset{changed(enthalpies(), func(d *vle.Dataset) { d.Points = nil })}},
		"an unknown compound": {sets: []*vle.Dataset{changed(isobar(), func(d *vle.Dataset) { d.Components[1].CAS = "" })}},
		"no compounds":        {sets: []*vle.Dataset{changed(isobar(), func(d *vle.Dataset) { d.Components = nil })}},
	} {
		var got [3]string
		for _, f := range figuresOf(&vle.Results{Datasets: c.sets, Fits: c.fits}) {
			lastWord := f.name[strings.LastIndex(f.name, "-")+1:]
			got[f.placement] = strings.TrimSpace(got[f.placement] + " " + lastWord)
		}
		expect.Equal(t, name, got, c.want)
	}
	figures := figuresOf(binaryResults())
	last := figures[len(figures)-1]
	expect.Equal(t, "a set's figure", []string{last.name, last.caption}, []string{"ethanol-water-000000000b-pxy", "323.15 K, Baker"})
	expect.Equal(t, "caption", figures[0].caption, "All isobars; the vapor's markers are hollow")
}

func TestPhaseDiagramOfASet(t *testing.T) {
	r := binaryResults()
	r.Fits = append(r.Fits, changed(binaryFit(), published))
	equalLines(t, drawn(t, r, "000a-txy"),
		"ethanol + water, 100 kPa: T/K against x₁, y₁ (ethanol)",
		`line 20 "nrtl, objective scaled" 0.2,356`,
		`guide 20 "beyond the data" 0.2,356 0.9,351`,
		`line 20 "" 0.4,356`,
		`guide 20 "" 0.4,356 0.95,351`,
		`band 0 "95% confidence band" 0.2,355 0.9,351 0.9,351 0.2,357`,
		`band 0 "" 0.39,356 0.95,351 0.95,351 0.41,356`,
		`filled 0 "liquid, Abel 2001" 0.25,355.5 0.5,352 0.75,351`,
		`open 0 "vapor" 0.5,355.5 0.75,352 0.875,351`,
		`crossed 0 "rejected" 0.5,352 0.75,352`)

	// The isotherm lists water first, and is drawn in the fit's order.
	r.Datasets[1].Excluded = "wrong"
	equalLines(t, drawn(t, r, "000b-pxy"),
		"ethanol + water, 323.15 K (excluded): P/kPa against x₁, y₁ (ethanol)",
		`line 20 "nrtl, objective scaled" 0.1,21`,
		`line 20 "" 0.3,21`,
		`filled 0 "liquid, Baker" 0.125,20`,
		`open 0 "vapor" 0.375,20`)

	withoutTemperatures(r.Datasets[0])
	equalLines(t, drawn(t, r, "000a-xy"),
		"ethanol + water, 100 kPa: y₁ (ethanol) against x₁ (ethanol)",
		`guide 0 "" 0,0 1,1`,
		`line 20 "nrtl, objective scaled" 0.2,0.4`,
		`guide 20 "beyond the data" 0.2,0.4 0.9,0.95`,
		`band 0 "95% confidence band" 0.2,0.39 0.9,0.95 0.9,0.95 0.2,0.41`,
		`filled 0 "100 kPa, Abel 2001" 0.25,0.5`,
		`open 0 "" 0.5,0.75`,
		`crossed 0 "rejected" 0.5,0.75`)
	withoutTemperatures(r.Datasets[1])
	contains(t, drawn(t, r, "000b-xy"), "against x₁ (ethanol)", `open 0 "excluded: 323.15 K, Baker" 0.125,0.375`)
}

func TestEquationsOfStateAreDrawnInTheSectionsOrder(t *testing.T) {
	activity := changed(binaryFit(), func(f *vle.Fit) { f.Components = []vle.Component{ethanol, co2} })
	leftOut := changed(cubicFit(), func(f *vle.Fit) { f.Recommended, f.ParameterSet = false, vle.LeftOut })
	r := &vle.Results{
		Datasets: []*vle.Dataset{highPressureSet()},
		Fits:     []*vle.Fit{cubicFit(), leftOut, changed(cubicFit(), published), activity},
	}
	equalLines(t, drawn(t, r, "000e-pxy"),
		"ethanol + CO2, 313 K: P/kPa against x₁, y₁ (ethanol)",
		`line 1 "pr, fitted" 0.75,4100`,
		`line 1 "" 0.125,4100`,
		`line 2 "pr (abel)" 0.75,4100`,
		`line 2 "" 0.125,4100`,
		`filled 0 "liquid, Evans" 0.75,4000`,
		`open 0 "vapor" 0.01,4000`)

	// With all sets together, the equation of state is drawn only where the activity model has no curve.
	contains(t, drawn(t, r, "all-xy"), `thin 0 "pr, fitted" 0.75,0.125`)
	activity.Curve = []vle.CurvePoint{node(highPressureSet(), 313, 4000, 0.7, 0.02)}
	for _, fits := range [][]*vle.Fit{{cubicFit(), activity}, {activity, cubicFit()}} {
		r.Fits = fits
		contains(t, drawn(t, r, "all-xy"), `thin 0 "nrtl, objective scaled" 0.7,0.02`)
	}
}

func TestPredictedIsotherms(t *testing.T) {
	at := func(tK float64, model string) *vle.Fit {
		return changed(changed(cubicFit(), published), func(f *vle.Fit) { f.Name, f.NPoints, f.Domain.TK = model, 0, span(tK, tK) })
	}
	r := &vle.Results{Fits: []*vle.Fit{cubicFit(), at(313, "psrk"), at(333, "psrk"), at(313, "lcvm")}}
	expect.Equal(t, "figures", len(figuresOf(r)), 2)
	equalLines(t, drawn(t, r, "00f3-pxy"),
		"CO2 + ethanol, 313 K: P/kPa against x₁, y₁ (CO2)",
		`line 0 "psrk (abel)" 0.25,4100`,
		`line 0 "" 0.875,4100`,
		`line 1 "lcvm (abel)" 0.25,4100`,
		`line 1 "" 0.875,4100`)
	branches := []vle.CurvePoint{{}, {}, {NewBranch: true}, {}}
	expect.Equal(t, "breaks", line("", 0, branches, onXYLine).Breaks, []int{2})
}

func TestDiagramsOfAllSets(t *testing.T) {
	r := binaryResults()
	// 150 kPa is nearer to an atmosphere than 60 kPa by ratio, though not by difference.
	r.Fits[0].Azeotropes = []vle.CurvePoint{node(isotherm(), 323.15, 60, 0.93, 0.93), node(isobar(), 351.26, 150, 0.8944, 0.8944)}
	equalLines(t, drawn(t, r, "all-txy"),
		"ethanol + water: T/K against x₁, y₁ (ethanol)",
		`filled 0 "100 kPa, Abel 2001" 0.25,355.5`,
		`open 0 "" 0.5,352`,
		`crossed 0 "rejected" 0.5,352`,
		`open 0 "" 0.5,355.5`,
		`open 0 "" 0.75,352`,
		`crossed 0 "" 0.75,352`,
		`thin 0 "nrtl, objective scaled" 0.2,356 0.9,351`,
		`thin 0 "" 0.4,356 0.95,351`,
		`star 0 "azeotrope: x₁ = 0.894 at 351.3 K, 150 kPa" 0.8944,351.26`)

	r.Fits[0].Azeotropes[1].Extrapolated, r.Fits[0].Azeotropes[1].TwoLiquids = true, true
	r.Datasets = []*vle.Dataset{isotherm(), isotherm(), isobar()}
	equalLines(t, drawn(t, r, "all-xy"),
		"ethanol + water: y₁ (ethanol) against x₁ (ethanol)",
		`filled 0 "323.15 K, Baker" 0.125,0.375`,
		`filled 1 "323.15 K, Baker" 0.125,0.375`,
		`filled 2 "100 kPa, Abel 2001" 0.25,0.5`,
		`open 2 "" 0.5,0.75`,
		`crossed 0 "rejected" 0.5,0.75`,
		`thin 0 "nrtl, objective scaled" 0.1,0.3`,
		`thin 2 "" 0.2,0.4 0.9,0.95`,
		`guide 0 "" 0,0 1,1`,
		`star 0 "two-liquid azeotrope: x₁ = 0.894 at 351.3 K, 150 kPa, extrapolated" 0.93,0.93 0.8944,0.8944`)
}

func TestIsothermsFarApartGetALogarithmicAxis(t *testing.T) {
	// The other isotherm's highest pressure is 20 kPa, and an eighth of 160.
	for highestKPa, want := range map[float64]string{160: ": P/kPa", 161: ": log P/kPa"} {
		higher := changed(isotherm(), func(d *vle.Dataset) { d.Points = append(d.Points, binaryPoint(323.15, highestKPa, 0.5, 0.5)) })
		contains(t, drawn(t, &vle.Results{Datasets: []*vle.Dataset{isotherm(), higher}}, "all-pxy"), want)
	}
}

func TestFiguresOfResiduals(t *testing.T) {
	equalLines(t, drawn(t, binaryResults(), "parity"),
		"ethanol + water: nrtl: y₁ calculated against y₁ measured",
		`filled 0 "100 kPa, Abel 2001" 0.5,0.625`,
		`filled 1 "323.15 K, Baker" 0.375,0.1875`,
		`guide 0 "" 0.375,0.375 0.5,0.5`)
	equalLines(t, drawn(t, binaryResults(), "residuals"),
		"ethanol + water: nrtl: 100 (calculated/measured − 1) of y₁ against x₁",
		`filled 0 "100 kPa, Abel 2001" 0.25,25`,
		`filled 1 "323.15 K, Baker" 0.125,-50`,
		`guide 0 "" 0.125,0 0.25,0`)
	for variable, want := range map[vle.Variable]string{
		vle.VarP: "log P/kPa calculated against log P/kPa", vle.VarAlpha12: "log α₁₂ calculated", "p2": ": p₂/kPa calculated",
	} {
		r := binaryResults()
		r.Fits[0].Statistics = []vle.Statistic{statistic(variable, 1, 1)}
		contains(t, drawn(t, r, "parity"), want)
	}
}

func TestPlotsThatAKindDeclares(t *testing.T) {
	r := &vle.Results{Datasets: []*vle.Dataset{diluteSet()}, Fits: []*vle.Fit{changed(diluteFit(), published), diluteFit()}}
	r.Fits[1].Curve[1].Bands[vle.BandK1] = span(0.04, 0.07)
	equalLines(t, drawn(t, r, "K1"),
		"linalool + ethanol + water: log K₁ against x₂ (ethanol)",
		`filled 0 "Dunn" 0.2,3`,
		`line 20 "nrtl, objective alpha" 1,0.05`,
		`guide 20 "beyond the data" 0,40 1,0.05`,
		`band 0 "95% confidence band" 0,40 1,0.04 1,0.07 0,40`)
	r.Fits[1].Recommended = false
	contains(t, drawn(t, r, "alpha12"), `line 0 "nrtl (abel)" 0,4 1,0.06`, `line 1 "nrtl, objective alpha" 0,4 1,0.06`)

	noCurve := changed(enthalpies(), func(d *vle.Dataset) { d.ID, d.Points = "no curve", nil })
	mixed := changed(enthalpies(), func(d *vle.Dataset) { d.ID, d.Points, d.Condition = "mixed", nil, vle.Mixed })
	r = &vle.Results{Datasets: []*vle.Dataset{noCurve, enthalpies(), mixed}, Fits: []*vle.Fit{binaryFit()}}
	r.Fits[0].Curve = []vle.CurvePoint{
		{DatasetID: enthalpies().ID, X1: some(0.2), HEJMol: some(-650)},
		{DatasetID: mixed.ID, X1: some(0.3), HEJMol: some(-600)},
	}
	equalLines(t, drawn(t, r, "enthalpy"),
		"ethanol + water: hE/(J/mol) against x₁ (ethanol)",
		`filled 1 "298.15 K, Clark" 0.25,-700`,
		`line 1 "nrtl, objective scaled" 0.2,-650`,
		`line 20 "" 0.3,-600`)
}

func TestFiguresOfTheTests(t *testing.T) {
	r := testedResults()
	id := isobar().ID
	r.Ratios = []vle.ActivityRatio{
		{DatasetID: id, Component1: "ethanol", X1: []float64{0.2, 0.7}, Measured: []float64{0.9, -0.5}, Fitted: []float64{1.5, 0.1, -1}},
	}
	for i, deviation := range []vle.Opt{some(100), some(-5), some(101), some(-300), {}} {
		r.Areas = append(r.Areas, vle.AreaInterval{
			DatasetID: id, Component1: "water", DeviationPercent: deviation, Flat: i%2 == 1,
			From: vle.AreaPoint{X1: 0.2 * float64(i)}, To: vle.AreaPoint{X1: 0.2 * float64(i+1)},
		})
	}
	equalLines(t, drawn(t, r, "area"),
		"ethanol + water, 100 kPa: ln(γ₁/γ₂) against x₁ (ethanol)",
		`filled 0 "Abel 2001" 0.2,0.9 0.7,-0.5`,
		`line 20 "polynomial" 0,1.5 0.5,0.1 1,-1`,
		`band 0 "the two areas, which should be equal" 0,1.5 0.5,0.1 1,-1 1,0 0,0`,
		`guide 0 "" 0,0 1,0`)
	equalLines(t, drawn(t, r, "prkm"),
		"ethanol + water, 100 kPa: PR/KM area deviation/% against x₁ (water)",
		`filled 0 "interval" 0.1,100`,
		`open 0 "interval where P is flat" 0.3,-5`,
		`filled 2 "beyond ±100%" 0.5,100 0.7,-100 0.9,100`,
		`guide 0 "±20%; never discard data on this test alone" 0,20 1,20`,
		`guide 0 "" 0,-20 1,-20`)
	figures := figuresOf(r)
	expect.Equal(t, "the last figure of a set with verdicts only", figures[len(figures)-1].name, "ethanol-water-000000000b-pxy")
}

func TestOverviewOfSolutes(t *testing.T) {
	solute := func(name string, class vle.Category) *vle.Fit {
		return changed(diluteFit(), func(f *vle.Fit) { f.Components[0].Name, f.Class.Category = name, class })
	}
	unmeasured := changed(solute("a", vle.Heavy), func(f *vle.Fit) { f.Curve = f.Curve[:1] })
	inMethanol := changed(diluteFit(), func(f *vle.Fit) { f.Components[1] = methanol })
	figures := overviews(&vle.Results{Fits: []*vle.Fit{
		unmeasured, solute("b", vle.Heavy), inMethanol, solute("c", vle.Heavy), solute("d", vle.Light),
		binaryFit(), changed(diluteFit(), published),
	}})
	if len(figures) != 2 {
		t.Fatalf("two solvents have %d overviews", len(figures))
	}
	equalLines(t, chartText(figures[0].build()),
		"Volatility of each solute in ethanol + water: log α₁₂, relative to ethanol against Strength of the liquid, % vol at 20 °C",
		`guide 0 "" 0,1 100,1`,
		`faint 1 "d" 0,4 100,0.06`,
		`line 1 "class I, light" 100,0.06`,
		`faint 3 "a" 0,4`,
		`faint 3 "b" 0,4 100,0.06`,
		`line 3 "class III, heavy" 100,0.06`,
		`faint 3 "c" 0,4 100,0.06`,
		`line 3 "" 100,0.06`)
	equalLines(t, chartText(figures[1].build()),
		"Volatility of each solute in methanol + water: log α₁₂, relative to methanol against x₂ (methanol)",
		`guide 0 "" 0,1 1,1`,
		`faint 0 "linalool" 0,4 1,0.06`,
		`line 0 "class II, intermediary" 1,0.06`)
	contains(t, figures[1].caption, "more than methanol is")
	expect.Equal(t, "name", figures[1].name, "volatilities-"+vle.NewID("methanol water", vle.MethanolCAS, vle.WaterCAS))
}

func TestASolutesLabelTellsItFromTheOthers(t *testing.T) {
	for _, c := range []struct {
		other func(*vle.Fit)
		want  string
	}{
		{other: func(f *vle.Fit) { f.Name = "unifac" }, want: "linalool, nrtl"},
		{other: func(f *vle.Fit) { f.Name, f.Components[0] = "unifac", methanol }, want: "linalool"},
		{other: func(f *vle.Fit) { f.Class.PkPa *= 1.049 }, want: "linalool"},
		{other: func(f *vle.Fit) { f.Class.PkPa *= 0.949 }, want: "linalool, 101 kPa"},
	} {
		expect.Equal(t, "label", soluteLabel(diluteFit(), []*vle.Fit{diluteFit(), changed(diluteFit(), c.other)}), c.want)
	}
	poor := changed(diluteFit(), func(f *vle.Fit) { f.Flag(vle.FlagPoorFit, true) })
	expect.Equal(t, "label", soluteLabel(poor, nil), "linalool (poor fit)")
}

func TestAFiguresCausesFollowItsPoints(t *testing.T) {
	causes := func(r *vle.Results) string { return Files(&Report{Results: r}, []string{"svg"})[0].Causes() }
	moved := binaryResults()
	moved.Datasets[0].Points[0].TK.V++
	before := causes(binaryResults())
	expect.Equal(t, "causes of the same points", causes(binaryResults()), before)
	expect.Equal(t, "a moved point gives the same", causes(moved) == before, false)
}
