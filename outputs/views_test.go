package outputs

import (
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// tones returns those of a view's cells, row by row, that are not neutral.
func tones(v *view) []tone {
	var found []tone
	for row := range v.rows {
		for c := range v.headings {
			found = append(found, v.at(row, c).tone)
		}
	}
	return lists.Filter(found, func(t tone) bool { return t != neutral })
}

func TestAViewRoundsToFourDigits(t *testing.T) {
	h := heading{dataType: numberType}
	for v, want := range map[float64]string{
		0: "0", 1: "1.000", -12.3456: "-12.35", 101.325: "101.3", 12345.6: "12346",
		0.001: "0.001000", 0.00099994: "9.999e-04", 9999999: "9999999", 1e7: "1.000e+07",
	} {
		expect.Equal(t, "number", h.show(cell{number: some(v)}), want)
	}
	for want, c := range map[string]struct {
		heading heading
		cell    cell
	}{
		"0.00":   {heading: heading{dataType: numberType, decimals: new(2)}, cell: cell{number: some(1e-5)}},
		"12":     {heading: heading{dataType: integerType}, cell: cell{number: some(12)}},
		"yes":    {heading: heading{dataType: booleanType}, cell: cell{number: some(1)}},
		"no":     {heading: heading{dataType: booleanType}, cell: cell{number: some(0)}},
		"2.000†": {heading: h, cell: cell{number: some(2), extrapolated: true}},
		"":       {heading: h, cell: cell{extrapolated: true}},
	} {
		expect.Equal(t, "cell", c.heading.show(c.cell), want)
	}
}

func TestAViewLeavesOutEmptyColumns(t *testing.T) {
	columns := []column[string]{textColumn("empty", func(string) string { return "" }), textColumn("some", func(s string) string { return s })}
	equalLines(t, viewText(newView("", "", []string{"", "a"}, columns)), "some", "", "a")
	equalLines(t, viewText(newView("", "", nil, columns)), "empty|some")
}

func TestViewsOfPoints(t *testing.T) {
	dilute := diluteSet()
	dilute.Points[0].NeedsReview = true
	r := &vle.Results{Datasets: []*vle.Dataset{isobar(), dilute}}
	equalLines(t, viewText(rejectedView(r)),
		"System|Source|T/K|P/kPa|x1|x2|y1|y2|Rule|Reason|File|Sheet|Row",
		"ethanol + water|Abel 2001|352.00|100.0|0.5000|0.5000|0.7500|0.2500|outlier|far from Abel 2001|a.xlsx|vle|3")
	const values = "linalool + ethanol + water|Dunn|356.26|101.3|2.000e-05|0.2000|6.000e-05|0.5000|3.000|1.200|"
	equalLines(t, viewText(reviewView(r)), "System|Source|T/K|P/kPa|x1|x2|y1|y2|K1|α12|File|Row", values+"d.csv|7")
	equalLines(t, viewText(allPointsView(&vle.Results{Datasets: []*vle.Dataset{dilute}})),
		"System|Source|T/K|P/kPa|x1|x2|y1|y2|K1|α12|U(K1)|U(α12)|α13|γ1|U(γ1)|H1/kPa|U(H1)/kPa|Status|File|Row",
		values+"0.1000|0.06000|4.800|150.0|5.000|303.9|8.000|accepted|d.csv|7")
	expect.Equal(t, "tones", tones(allPointsView(r)), []tone{bad, faint})

	other := enthalpies()
	other.Points[0].SecondX[0], other.Points[0].GammaInf = vle.Exact(0.9), vle.Exact(5)
	equalLines(t, viewText(allPointsView(&vle.Results{Datasets: []*vle.Dataset{other}})),
		"System|Source|x1|x2|x1″|hE/(J/mol)|γ∞|Status",
		"ethanol + water|Clark|0.2500|0.7500|0.9000|-700.0|5.000|accepted")
}

func TestViewOfPairs(t *testing.T) {
	agreeing, doubted := comparison(), comparison()
	agreeing.Agree, doubted.NeedsReview, doubted.A.Source = true, true, longSource
	v := pairsView(&vle.Results{Datasets: []*vle.Dataset{isobar()}, Comparisons: vle.Comparisons{agreeing, comparison(), doubted}})
	const values = "ethanol + water|0.250|1.000|3.000|10.0|2.000|4.000|20.1|"
	equalLines(t, viewText(v),
		"System|x2 (x1 if not dilute)|K1, source A|K1, source B|Difference in K1/%|α12, source A|α12, source B|Difference in α12/%|"+
			"Outcome|Source A|Source B",
		values+"pass|Baker|Clark",
		values+"rejected B|Baker|Clark",
		values+"rejected B, needs review|Abel 2001|Clark")
	expect.Equal(t, "tones", tones(v), []tone{good, bad, bad})
	lacks(t, v.note, "agree")

	many := append(slices.Repeat(vle.Comparisons{agreeing}, 10000), doubted)
	expect.Equal(t, "rows of 10,000", pairsView(&vle.Results{Comparisons: many[1:]}).rows, 10000)
	v = pairsView(&vle.Results{Comparisons: many})
	expect.Equal(t, "rows of 10,001", v.rows, 1)
	contains(t, v.note, "The 10000 pairs that agree")
}

// testedResults returns three sets, of which the isobar and the isotherm have verdicts, and the isotherm a quality.
func testedResults() *vle.Results {
	doubted := changed(isobar(), func(d *vle.Dataset) { d.Doubt = "odd" })
	excluded := changed(isotherm(), func(d *vle.Dataset) {
		d.Excluded = "wrong"
		d.Quality = vle.Quality{
			Overall: some(0.111), Herington: some(0.2), VanNess: some(0.3), Point: some(0.4), InfiniteDilution: some(0.5), Pure: some(0.6),
		}
	})
	return &vle.Results{Datasets: []*vle.Dataset{doubted, excluded, diluteSet()}, Verdicts: []vle.Verdict{
		{DatasetID: doubted.ID, Test: "area", Outcome: vle.Pass, Value: some(1.2345), Threshold: some(10), Detail: "D is small"},
		{DatasetID: doubted.ID, Test: "unused", Outcome: vle.NotApplicable, OutOfScope: true},
		{DatasetID: doubted.ID, Test: "graded", Outcome: vle.NotApplicable, OutOfScope: true},
		{DatasetID: excluded.ID, Test: "area", Outcome: vle.Fail},
		{DatasetID: excluded.ID, Test: "unused", Outcome: vle.NotApplicable, OutOfScope: true},
		{DatasetID: excluded.ID, Test: "graded", Outcome: vle.NotApplicable, Grade: "7", Value: some(1)},
	}}
}

func TestViewsOfTheTests(t *testing.T) {
	r := testedResults()
	v := consistencyView(r.Datasets, testsBySet(r))
	equalLines(t, viewText(v),
		"System|Condition|Source|Points|Set|Quality|F area|F fit|F point|F dilute|F pure|area|graded",
		"ethanol + water|100 kPa|Abel 2001|1|needs review|||||||pass (1.23)|n/a",
		"water + ethanol|323.15 K|Baker|1|excluded|0.11|0.20|0.30|0.40|0.50|0.60|FAIL|n/a (7)")
	expect.Equal(t, "tones", tones(v), []tone{bad, good, faint, bad, bad, faint})
	expect.Equal(t, "note", v.note, qualityNote+" "+verdictsNote)
	expect.Equal(t, "note without qualities", consistencyView(r.Datasets[:1], testsBySet(r)).note, verdictsNote)
	expect.Equal(t, "a set in use", setStatusCell(isobar()), cell{text: "used"})
	equalLines(t, viewText(testDetailsView(r)),
		"System|Set|Test|Verdict|Limit|Detail",
		"ethanol + water|100 kPa, Abel 2001|area|pass (1.23)|10.00|D is small",
		"water + ethanol|323.15 K, Baker|area|FAIL||",
		"water + ethanol|323.15 K, Baker|graded|n/a (7)||")
}

// published turns a fit into a set of parameters that was only compared with the data.
func published(f *vle.Fit) {
	f.ParameterSet, f.Source, f.Parameters = "abel", "Abel", []vle.Parameter{{Name: "A12", Fixed: true}}
	f.Recommended, f.InSummary, f.BestOfModel = false, false, false
}

func TestViewsOfFits(t *testing.T) {
	virial := changed(binaryFit(), func(f *vle.Fit) {
		f.Mixture().Virial = &thermo.Virial{}
		f.Flags, f.LeftOutPercent, f.LeftOutSourcePercent = []vle.Flag{vle.FlagOnBound, vle.FlagPoorFit}, some(3.456), some(7.891)
	})
	r := &vle.Results{Fits: []*vle.Fit{virial, diluteFit(), changed(diluteFit(), published)}}
	v := recommendedView(r)
	equalLines(t, viewText(v),
		"System|Model|Objective|Vapor|Points|Mean deviation|Left-out AAD/%|Left-out source/%|Class|Flags",
		"ethanol + water|nrtl|scaled|virial|2|1.2% in P, 0.25 K in T, 0.0057 in y1|3.46|7.89||poor fit, on a bound",
		"linalool|nrtl|alpha|ideal|1|5.6% in alpha12|||II intermediary|")
	const meanings = "Poor fit: the fit misses its points by far more than measurements usually scatter. " +
		"On a bound: a parameter rests on its bound."
	contains(t, v.note, "or in P. "+meanings)
	expect.Equal(t, "hint", flagsColumn().get(virial).hint, meanings)
	contains(t, viewText(flagsView(r.Fits)), "scatter|poor-fit\non a bound|a parameter rests on its bound|on-bound\n")

	compared := comparisonView([]*vle.Fit{
		changed(diluteFit(), func(f *vle.Fit) { f.ObjectiveValue = some(0.5) }),
		changed(diluteFit(), published),
		changed(diluteFit(), func(f *vle.Fit) { f.Failure = &vle.Failure{} }),
		changed(diluteFit(), func(f *vle.Fit) { f.DatasetID = "set" }),
		changed(diluteFit(), func(f *vle.Fit) { f.NPoints = 0 }),
		cubicFit(),
	})
	equalLines(t, viewText(compared),
		"System|Model|Objective|Recommended|Points|Objective's value|AAD y1/%|AAD K1/%|AAD α12/%|Class|Published in",
		"linalool|nrtl|alpha|yes|1|0.5000|7.00|6.50|5.56|II intermediary|",
		"linalool|nrtl (abel)|alpha||1||7.00|6.50|5.56|II intermediary|Abel")
	expect.Equal(t, "tones", tones(compared), []tone{good})

	crossingOutside := changed(diluteFit(), func(f *vle.Fit) { f.Class.Crossings, f.Class.Alpha13Beyond.Min = []float64{0.7}, true })
	equalLines(t, viewText(classificationView([]*vle.Fit{binaryFit(), diluteFit(), crossingOutside})),
		"Solute|Model|Class|K1 min|K1 max|α12 min|α12 max|α13 min|α13 max|α12 = 1 at x2|Measured x2 from|Measured x2 to|P/kPa",
		"linalool|nrtl|II intermediary|0.05000|40.00†|0.06000†|4.000|0.07000|45.00|0.2346|0.1000|0.6000|101.3",
		"linalool|nrtl|II intermediary|0.05000|40.00†|0.06000†|4.000|0.07000†|45.00|0.7†|0.1000|0.6000|101.3")
}

func TestViewOfParameters(t *testing.T) {
	own := changed(binaryFit(), func(f *vle.Fit) {
		f.DatasetID, f.Recommended, f.InSummary, f.Statistics = isotherm().ID, false, false, nil
		f.Parameters = []vle.Parameter{{Name: "A12", Unit: "cal/mol", Value: 5, CIHigh: some(7)}, {Name: "c12", Value: 0.47, CIHigh: some(0.5)}}
	})
	r := binaryResults()
	r.Fits = []*vle.Fit{own, changed(binaryFit(), published), binaryFit()}
	v := foldedParametersView(r)
	// The half-width of A12 is −97.3 + 109.64.
	equalLines(t, viewText(v),
		"System|Own fit of|Model|Objective|Recommended|Points|A12 (cal/mol)|± 95%, A12|A21 (cal/mol)|± 95%, A21|c12|± 95%, c12|"+
			"AAD T/K|AAD T/%|AAD P/%|AAD y1|AAD y1/%",
		"ethanol + water||nrtl|scaled|yes|2|-109.6|12.3|1332.3|not determined|0.3000|fixed|0.25|0.07|1.23|0.0057|2.50",
		"ethanol + water|323.15 K, Baker|nrtl|scaled||2|5.0|2.0|||0.4700|0.03000|||||")
	expect.Equal(t, "folded", []bool{v.folded(0), v.folded(1)}, []bool{false, true})
	contains(t, v.note, "every digit. The other fits are folded")

	r.Fits = []*vle.Fit{own}
	v = foldedParametersView(r)
	expect.Equal(t, "folded with no fit on top", v.folded(0), false)
	lacks(t, v.note, "folded", "named alone")
	contains(t, parametersView([]*vle.Fit{diluteFit()}, nil).note, "named alone is 1")
}

func TestAParameterWithoutAnIntervalIsNotShownAsExact(t *testing.T) {
	expect.Equal(t, "half-width", halfWidthCell(&vle.Parameter{Value: 5}), cell{text: "not determined"})
}

func TestViewOfEquationsOfState(t *testing.T) {
	pooled := changed(cubicFit(), func(f *vle.Fit) { f.Flags = []vle.Flag{vle.FlagUnsolved} })
	own := changed(cubicFit(), func(f *vle.Fit) { f.DatasetID, f.Deviations[1].Points, f.Deviations[1].Squares = "set", 2, 0.0006 })
	family := vle.FamilyDeviation{Gas: co2, Family: "alcohol", Model: "pr", ParameterSet: vle.Fitted}
	family.Deviation = vle.Deviation{Points: 1, Values: 1, Squares: 0.25}
	r := &vle.Results{Datasets: []*vle.Dataset{highPressureSet()}, Fits: []*vle.Fit{pooled, own}, Families: []vle.FamilyDeviation{family}}
	equalLines(t, viewText(equationsOfStateView(r, systemLevel)),
		"Level|Mixture|Points|ε, pr fitted|Unsolved, pr fitted|Flags",
		"family|CO2 + alcohol family|1|0.500|0|",
		"system|CO2 + ethanol|9|0.020|1|pr fitted: points without a solution")
	equalLines(t, viewText(equationsOfStateView(r, setLevel)),
		"Level|Mixture|Points|ε, pr fitted|Unsolved, pr fitted|ε, pr fitted to each set|Unsolved, pr fitted to each set|Flags",
		"family|CO2 + alcohol family|1|0.500|0|||",
		"system|CO2 + ethanol|9|0.020|1|||pr fitted: points without a solution",
		"dataset|CO2 + ethanol, 313 K, Evans|3|0.030|0|0.010|0|")
}

// jointResults returns a solute's fits to its dilute data alone, to all data and to its binaries, among fits that look alike.
// Each fit misses all its data by one percentage, which tells it apart.
func jointResults() *vle.Results {
	inWater := changed(isotherm(), func(d *vle.Dataset) { d.ID, d.Components = "in water", []vle.Component{water, linalool} })
	missing := func(percent float64, change func(*vle.Fit)) *vle.Fit {
		f := diluteFit()
		f.BestOfModel = false
		change(f)
		pressure := vle.VarP.OfBinary()
		if len(f.Components) == 2 {
			pressure = vle.VarP
		}
		f.Statistics = []vle.Statistic{statistic(vle.VarAlpha12, percent, 0)}
		f.Residuals = []vle.Residual{
			{DatasetID: inWater.ID, Variable: pressure, Measured: 100, Basis: 100, Calculated: some(100 + percent)},
			{DatasetID: inWater.ID, Variable: vle.VarHE, Measured: 100, Basis: 100, Calculated: some(100 - 2*percent)},
			{DatasetID: diluteSet().ID, Variable: pressure, Measured: 100, Basis: 100, Calculated: some(0)},
			{DatasetID: isobar().ID, Variable: pressure, Measured: 100, Basis: 100, Calculated: some(0)},
		}
		return f
	}
	binary := func(f *vle.Fit) { f.Kind, f.Components = kinds.Binary, inWater.Components }
	return &vle.Results{Datasets: []*vle.Dataset{diluteSet(), inWater, isobar()}, Fits: []*vle.Fit{
		missing(91, func(f *vle.Fit) { f.Restrained, f.Name = true, "wilson" }),
		missing(92, func(f *vle.Fit) { f.Restrained, f.DatasetID = true, diluteSet().ID }),
		missing(93, func(f *vle.Fit) { f.Restrained, f.OwnKindOnly, f.Failure = true, true, &vle.Failure{} }),
		missing(94, func(f *vle.Fit) { f.Restrained, f.Kind = true, kinds.Ternary }),
		missing(95, func(f *vle.Fit) { f.Restrained, f.Components = true, []vle.Component{ethanol, linalool, water} }),
		missing(96, func(f *vle.Fit) { f.Restrained, f.Components[1] = true, methanol }),
		missing(97, func(f *vle.Fit) { f.BestOfModel = true }),
		changed(missing(98, binary), func(f *vle.Fit) { f.OwnKindOnly = true }),
		missing(1, func(f *vle.Fit) { f.Restrained, f.OwnKindOnly = true, true }),
		missing(2, func(f *vle.Fit) { f.Restrained = true }),
		missing(3, func(f *vle.Fit) { f.ParameterSet = vle.FromBinaries }),
		changed(missing(4, binary), func(f *vle.Fit) { f.BestOfModel = true }),
	}}
}

func TestViewOfJointFits(t *testing.T) {
	r := jointResults()
	equalLines(t, viewText(jointView(r, r.Fits)),
		"Solute|Model|Data|In|Values|All data|Dilute data alone|Binary data alone",
		"linalool|nrtl|dilute|alpha12|1|2.0%|1.0%|3.0%",
		"linalool|nrtl|linalool + water|binary_P|1|2.0%|1.0%|4.0%",
		"linalool|nrtl|linalool + water|hE|1|4.0%|2.0%|8.0%")
	r.Fits = r.Fits[:9]
	contains(t, viewText(jointView(r, r.Fits)), "Values|Dilute data alone\nlinalool|nrtl|dilute|alpha12|1|1.0%\n")
}

func TestViewsOfTheInput(t *testing.T) {
	inOtherFile := changed(isobar(), func(d *vle.Dataset) { d.File = "z.csv" })
	r := &vle.Results{Datasets: []*vle.Dataset{isobar(), isotherm(), isobar(), inOtherFile}}
	equalLines(t, viewText(sourcesView(r)),
		"Cited as|Source|DOI|Sets|Points|Accepted|Files",
		"Abel 2001|"+longSource+"|10.0000/a(1)|3|9|3|a.xlsx; z.csv",
		"Baker|Baker||1|1|1|b.csv")
	r.Datasets = append(r.Datasets, &vle.Dataset{Source: longSource + ", part 2", Citation: "[3]"})
	expect.Equal(t, "a source that begins with another", shortCitations(r).Replace(longSource+", part 2 or "+longSource), "[3] or Abel 2001")

	v := problemsView([]vle.Problem{
		{Origin: vle.Origin{File: "a.xlsx", Sheet: "vle", Row: 4}, Column: "T", Severity: vle.Error, Message: "unread"},
		{Severity: vle.Info, Message: "skipped"},
	})
	equalLines(t, viewText(v), "Severity|Message|File|Sheet|Row|Column", "error|unread|a.xlsx|vle|4|T", "info|skipped||||")
	expect.Equal(t, "tones", tones(v), []tone{bad, faint})
	equalLines(t, viewText(settingsView(&Report{Settings: [][2]string{{"seed", "1"}}})), "Key|Value", "seed|1")
}

// troubledResults returns binaryResults with a set left out, a flag, two questions, an error and three warnings.
func troubledResults() *vle.Results {
	r := binaryResults()
	r.Datasets[1].Excluded, r.Datasets[1].ExcludedInBrief = "it fails; a curator may keep it", "it fails"
	r.Fits[0].Flags = []vle.Flag{vle.FlagOnBound}
	r.Problems = []vle.Problem{{Severity: vle.Error}, {Severity: vle.Warning}, {Severity: vle.Warning}, {Severity: vle.Warning}}
	r.Questions = []vle.Question{
		{
			Components: r.Datasets[1].Components, Set: r.Datasets[1], Finding: "against " + longSource,
			Answer: "Keep it", Under: "decisions", Line: "- keep",
		},
		{Components: r.Fits[0].Components, Finding: "poor"},
	}
	return r
}

func TestViewsOfTheSummary(t *testing.T) {
	r := troubledResults()
	equalLines(t, viewText(summaryView(r)),
		"Topic|Number|Of what",
		"What went in|2|sources",
		"|2|data sets",
		"|4|points",
		"|2|of them accepted",
		"|1|of them incomplete, such as a solute not detected",
		"What was rejected|1|points, listed under Rejected points",
		`|1|of them by the rule "outlier"`,
		"|1|sets left out of the fits: water + ethanol, 323.15 K (it fails)",
		"What to look at|1|errors: input that could not be used, listed under Problems",
		"|2|questions for a curator, listed under To decide",
		"|3|warnings, listed under Problems",
		"|1|of the systems, where a parameter rests on its bound: ethanol + water")
	contains(t, viewText(summaryView(&vle.Results{})), "under Rejected points\nWhat to look at|0|problems or flags\n")
	equalLines(t, viewText(questionsView(r)),
		"System|Set|Finding|To settle it|Under|Line",
		"water + ethanol|323.15 K, Baker|against Abel 2001|Keep it|decisions|- keep",
		"ethanol + water||poor|||")
}
