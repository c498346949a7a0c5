package sources

import (
	"slices"
	"strings"
	"testing"

	"congener/internal/vle"
)

// The compounds of mlDocumentOf are 1: ethanol, 2: water, 3: ethyl lactate, and 4: one that the catalog lacks.
// Each property of mlSample has an expanded uncertainty of 0.004.

const mlAt313 = "Temperature, K|||313"

// replaced returns a text in which the first of each pair of strings is replaced by the second.
func replaced(text string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(text)
}

// inPhases gives a block of mlSample other phases than liquid and gas.
func inPhases(block string, phases ...string) string {
	const tag = "</ePhase></PhaseID><PhaseID><ePhase>"
	return strings.Replace(block, "Liquid"+tag+"Gas", strings.Join(phases, tag), 1)
}

// mlPressureAt writes a block with one pressure of 14 kPa at 313 K, where the variables have these values.
func mlPressureAt(components string, variables []string, values ...float64) string {
	return mlSample(components, mlPsat, mlAt313, variables, append(values, 14))
}

// mlBubblePoint is read as mlBubbleReading.
var mlBubblePoint = mlPressureAt("12", []string{mlX1}, 0.1)

const (
	mlConditions    = "T=313 P=14±0.002"
	mlBubbleReading = "[doi] " + mlConditions + " x1=0.1"
	mlNothingRead   = "^warning the file holds no vapor-liquid equilibria"
)

func TestThermoMLValues(t *testing.T) {
	const expanded = "<CombinedUncertainty><nCombExpandUncertValue>0.004</nCombExpandUncertValue></CombinedUncertainty>"
	runCases(t, commas, []readCase{
		{
			name:     "a combined uncertainty wins over the property's own",
			content:  mlDocumentOf(replaced(mlBubblePoint, expanded, expanded+"<PropUncertainty><nStdUncertValue>9</nStdUncertValue></PropUncertainty>")),
			readings: []string{mlBubbleReading},
		},
		{
			name: "an expanded uncertainty of a variable is halved",
			content: mlDocumentOf(replaced(mlBubblePoint,
				"</nVarValue>", "</nVarValue><VarUncertainty><nExpandUncertValue>0.02</nExpandUncertValue></VarUncertainty>")),
			readings: []string{mlBubbleReading + "±0.01"},
		},
		{
			name:     "a property with no value",
			content:  mlDocumentOf(replaced(mlBubblePoint, "<nPropValue>14</nPropValue>", "")),
			readings: []string{"[doi] T=313 x1=0.1"},
		},
		{
			name:     "a value that is no number, in a block that is joined",
			content:  mlDocumentOf(mlBubblePoint, replaced(mlSample("12", mlY1, mlAt313, []string{mlX1}, []float64{0.1, 0.4}), ">0.4<", ">high<")),
			readings: []string{"unreadable"},
			problems: []string{`^error row 2: "high" is not a number`},
		},
		{
			name:     "a normal boiling point is at one atmosphere",
			content:  mlDocumentOf(inPhases(mlSample("12", normalBoiling, "", []string{mlX1}, []float64{0.1, 359}), "Liquid")),
			readings: []string{"[doi] T=359±0.002 P=101.325 x1=0.1"},
		},
		{
			name: "a block of y joins one of P, whichever comes first",
			content: mlDocumentOf(
				mlSample("12", mlY1, mlAt313, []string{"Pressure, kPa"}, []float64{14, 0.4}), mlBubblePoint),
			readings: []string{mlBubbleReading + " y1=0.4±0.002"},
		},
		{
			name:     "a repeated block makes new points",
			content:  mlDocumentOf(mlBubblePoint, mlBubblePoint),
			readings: []string{mlBubbleReading, mlBubbleReading},
		},
		{
			name:     "a partial pressure with P gives y",
			content:  mlDocumentOf(mlBubblePoint, mlSample("12", "Partial pressure, kPa|1|Gas", mlAt313, []string{mlX1}, []float64{0.1, 7})),
			readings: []string{mlBubbleReading + " y1=0.5±0.000142857"},
		},
		{
			name:     "the compound with the stated liquid fraction comes first",
			content:  mlDocumentOf(mlPressureAt("12", []string{"Mass fraction|1|Gas", "Mole fraction|2|Liquid"}, 0.4, 0.9)),
			readings: []string{"[doi] water+ethanol " + mlConditions + " x1=0.9 y2=0.4 massY"},
		},
		{
			name:     "an author and a year stand for a missing DOI",
			content:  replaced(mlDocumentOf(mlBubblePoint), "<sDOI>doi</sDOI>", "<sAuthor>Smith, J.</sAuthor><sAuthor>Li</sAuthor><yrPubYr>1962</yrPubYr>"),
			readings: []string{"[Smith 1962] " + mlConditions + " x1=0.1"},
		},
		{
			name: "a compound by its CAS number",
			content: replaced(mlDocumentOf(mlBubblePoint), "</nOrgNum></RegNum><sStandardInChIKey>LFQSCWFLJHTTHZ-UHFFFAOYSA-N</sStandardInChIKey>",
				"</nOrgNum><nCASRNum>67561</nCASRNum></RegNum>"),
			readings: []string{"[doi] methanol+water " + mlConditions + " x1=0.1"},
		},
	})
}

func TestThermoMLScales(t *testing.T) {
	runCases(t, commas, []readCase{
		{
			// A kilogram of water is 55.5084 mol, so x1 = 2/57.5084.
			name:     "a molality",
			content:  mlDocumentOf(mlPressureAt("12", []string{"Molality, mol/kg|1|Liquid"}, 2)),
			readings: []string{"[doi] " + mlConditions + " x1=0.0347775 x2=0.965222"},
		},
		{
			// Ethanol's mass fraction 0.3329964278 is its mole fraction 0.163342, by testdata/alcoholometry_check_values.csv.
			name: "a solvent by mass",
			content: mlDocumentOf(
				mlPressureAt("123", []string{"Solvent: Mass fraction|1|Liquid", "Mole fraction|3|Liquid"}, 0.3329964278, 0.5)),
			readings: []string{"[doi] ethyl lactate+ethanol+water " + mlConditions + " x1=0.5 x2=0.081671 x3=0.418329"},
		},
		{
			name:     "a mole fraction wins over a mass fraction",
			content:  mlDocumentOf(mlPressureAt("12", []string{mlX1, "Mass fraction|1|Liquid"}, 0.1, 0.22)),
			readings: []string{mlBubbleReading},
		},
		{
			name:     "a ternary with only a molality",
			content:  mlDocumentOf(mlPressureAt("123", []string{"Molality, mol/kg|1|Liquid"}, 2)),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: the composition is stated in a mix of scales"},
		},
		{
			name:     "no molar mass",
			content:  replaced(mlDocumentOf(mlPressureAt("42", []string{"Molality, mol/kg|4|Liquid"}, 2)), "acetal", "foo", "C4H10O2", ""),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: .*no molar mass for foo"},
		},
	})
}

func TestThermoMLOtherData(t *testing.T) {
	const first, second = "Liquid mixture 1", "Liquid mixture 2"
	gamma := mlSample("12", "Activity coefficient|1|Liquid", mlAt313, []string{"Mole fraction|1|"}, []float64{0, 4})
	runCases(t, commas, []readCase{
		{
			name:     "a limiting γ at x = 0, with no phase named",
			content:  mlDocumentOf(replaced(gamma, "</Property>", "<eStandardState>Pure compound</eStandardState></Property>")),
			readings: []string{"[doi] T=313 x1=0 gamma=4±0.002 dilution"},
		},
		{
			name: "three phases",
			content: mlDocumentOf(inPhases(
				mlPressureAt("12", []string{"Mass fraction|1|" + first, "Mass fraction|1|" + second}, 0.1, 0.6), "Gas", first, second)),
			readings: []string{"[doi] " + mlConditions + " x1=0.1 x1''=0.6 three massX"},
		},
		{
			name:     "three phases with only the vapor's composition",
			content:  mlDocumentOf(inPhases(mlPressureAt("12", []string{mlY1}, 0.3), "Gas", first, second)),
			readings: []string{"[doi] " + mlConditions + " y1=0.3 three"},
		},
		{
			name: "two liquids in different bases",
			content: mlDocumentOf(inPhases(
				mlPressureAt("12", []string{"Mole fraction|1|" + first, "Mass fraction|1|" + second}, 0.1, 0.6), first, second)),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: one liquid is in mole fractions and the other in mass"},
		},
	})
}

func TestThermoMLBlocksThatAreNotRead(t *testing.T) {
	const enthalpy = "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol"
	for _, c := range []struct{ name, block, problem string }{
		{name: "a prediction", block: replaced(mlBubblePoint, "</G>", "<Prediction/></G>"), problem: "^info .*marked as a prediction"},
		{
			name:    "a difference",
			block:   replaced(mlBubblePoint, "</Property>", "<ePresentation>Difference</ePresentation></Property>"),
			problem: "^info row 1 to 2: passed over a block of 1 point: .*, as Difference",
		},
		{name: "a solid", block: inPhases(mlBubblePoint, "Gas", "Crystal"), problem: "^info .*with the phases Crystal, Gas"},
		{name: "a pressure without a vapor", block: inPhases(mlBubblePoint, "Liquid"), problem: "^info .*with the phases Liquid"},
		{name: "an enthalpy with a vapor", block: mlSample("12", enthalpy, mlAt313, nil), problem: "^info .*with the phases Gas, Liquid"},
		{name: "an enthalpy of a ternary", block: inPhases(mlSample("123", enthalpy, mlAt313, nil), "Liquid"), problem: "^info .*not of a binary"},
		{name: "no property", block: "<PureOrMixtureData/>", problem: "^info .*0 points: no property"},
		{name: "a reaction", block: "<ReactionData>\n</ReactionData>", problem: "^info row 1 to 2: passed over a block of reaction data"},
		{name: "four components", block: mlPressureAt("1234", nil), problem: "^error .*it has 4 components"},
		{name: "no component", block: mlPressureAt("", nil), problem: "^error .*it has 0 components"},
		{name: "an unknown variable", block: mlPressureAt("12", []string{"Volume"}, 1), problem: `^error .*"Volume" cannot be converted`},
		{name: "a fraction of no compound", block: mlPressureAt("12", []string{"Mole fraction||Liquid"}, 1), problem: "^error .*cannot be converted"},
	} {
		t.Run(c.name, func(t *testing.T) {
			want := readCase{problems: []string{c.problem, mlNothingRead}}
			want.check(t, read(t, mlDocumentOf(c.block), "[]"))
		})
	}
}

func TestThermoMLLayout(t *testing.T) {
	f := read(t, mlDocumentOf(mlBubblePoint, mlBubblePoint), "[]")
	want := []vle.ColumnMeaning{
		{Header: "Temperature, K", Meaning: "temperature, in K"},
		{Header: "Mole fraction", Meaning: "ethanol in the liquid"},
		{Header: "Pressure, kPa", Meaning: "pressure, in kPa"},
	}
	if len(f.Layouts) != 1 || f.Layouts[0].Rows != 2 || !slices.Equal(f.Layouts[0].Columns, want) {
		t.Errorf("got %+v", f.Layouts)
	}
	if got := f.Readings[0].Formulas; !slices.Equal(got, []string{"", "H2O"}) {
		t.Errorf("got the formulas %q", got)
	}
}

// jsonSample has two vapor pressures of water, on lines 7 and 8. Its compound comes after the block that refers to it.
const jsonSample = `{"tml_elements": ["PureOrMixtureData"], "": 1, "Citation": {"sDOI": "10.0", "sAuthor": null},
"PureOrMixtureData": [{"Component": [{"RegNum": {"nOrgNum": 1.0}}], "PhaseID": [{"ePhase": "Liquid"}, {"ePhase": "Gas"}],
"Property": [{"nPropNumber": 1.0,
  "Property-MethodID": {"PropertyGroup": {"G": {"ePropName": "Vapor or sublimation pressure, kPa"}, "tml_elements": ["G"]}}}],
"Variable": [{"nVarNumber": 1, "VariableID": {"VariableType": {"eTemperature": "Temperature, K"}}}],
"NumValues": [
  {"VariableValue": [{"nVarNumber": 1, "nVarValue": 350}], "PropertyValue": [{"nPropNumber": 1, "nPropValue": 41.7}]},
  {"VariableValue": [{"nVarNumber": 1, "nVarValue": 373}], "PropertyValue": [{"nPropNumber": 1, "nPropValue": "high"}]}]}],
"Compound": [{"RegNum": {"nOrgNum": 1}, "sCommonName": ["oxidane", "water"]}]}`

func TestThermoMLInJSON(t *testing.T) {
	readings := []string{"[10.0] water T=350 P=41.7", "unreadable"}
	problems := []string{`^error row 8: "high" is not a number`}
	runCases(t, commas, []readCase{
		{name: "plain", content: jsonSample, readings: readings, problems: problems},
		{name: "in a wrapper", content: `{"DataReport": ` + jsonSample + "}", readings: readings, problems: problems},
		{name: "as content", content: `{"content": ` + jsonSample + "}", readings: readings, problems: problems},
		{name: "cut short", content: strings.TrimSuffix(jsonSample, "}"), problems: []string{"^error line 9: unexpected EOF"}},
		{
			name:     "nested too deeply",
			content:  `{"PureOrMixtureData": ` + strings.Repeat("[", 100),
			problems: []string{"^error line 1: values are nested deeper than the limit of 64"},
		},
	})
}
