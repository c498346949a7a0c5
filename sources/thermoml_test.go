package sources

import (
	"fmt"
	"strings"
	"testing"

	"congener/internal/testkit"
)

// mlQuantity writes a quantity's type, compound and phase for one of ThermoML's three roles.
// It is given as "name|compound|phase", and for a constraint "|value" after that.
func mlQuantity(role string, number int, spec string) string {
	f := strings.Split(spec+"|||", "|")
	compound := fmt.Sprintf("<RegNum><nOrgNum>%s</nOrgNum></RegNum>", f[1])
	switch role {
	case "constraint":
		return fmt.Sprintf("<Constraint><ConstraintID><ConstraintType><e>%s</e></ConstraintType>%s</ConstraintID><nConstraintValue>%s</nConstraintValue></Constraint>", f[0], compound, f[3])
	case "variable":
		return fmt.Sprintf("<Variable><nVarNumber>%d</nVarNumber><VariableID><VariableType><e>%s</e></VariableType>%s</VariableID><VarPhaseID><eVarPhase>%s</eVarPhase></VarPhaseID></Variable>", number, f[0], compound, f[2])
	}
	return fmt.Sprintf("<Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><G><ePropName>%s</ePropName></G></PropertyGroup>%s</Property-MethodID><PropPhaseID><ePropPhase>%s</ePropPhase></PropPhaseID></Property>", f[0], compound, f[2])
}

// mlSample writes a block. Each row lists its variables, then its property.
func mlSample(components, property, constraint string, variables []string, rows ...[]float64) string {
	text := "<PureOrMixtureData>"
	for _, c := range components {
		text += fmt.Sprintf("<Component><RegNum><nOrgNum>%c</nOrgNum></RegNum></Component>", c)
	}
	text += mlQuantity("property", 1, property) + "<PhaseID><ePhase>Liquid</ePhase></PhaseID><PhaseID><ePhase>Gas</ePhase></PhaseID>"
	if constraint != "" {
		text += mlQuantity("constraint", 0, constraint)
	}
	for i, v := range variables {
		text += mlQuantity("variable", i+1, v)
	}
	for _, row := range rows {
		text += "\n<NumValues>"
		for i := range variables {
			text += fmt.Sprintf("<VariableValue><nVarNumber>%d</nVarNumber><nVarValue>%g</nVarValue></VariableValue>", i+1, row[i])
		}
		text += fmt.Sprintf("<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>%g</nPropValue>"+
			"<CombinedUncertainty><nCombExpandUncertValue>0.004</nCombExpandUncertValue></CombinedUncertainty></PropertyValue></NumValues>",
			row[len(variables)])
	}
	return text + "</PureOrMixtureData>"
}

// mlDocumentOf wraps blocks in a synthetic document, whose compounds are named in both dialects.
func mlDocumentOf(blocks ...string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?><DataReport xmlns="http://www.iupac.org/namespaces/ThermoML"><Citation><sDOI>doi</sDOI></Citation>` +
		`<Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sStandardInChIKey>LFQSCWFLJHTTHZ-UHFFFAOYSA-N</sStandardInChIKey><sCommonName>spirit</sCommonName></Compound>` +
		`<Compound><RegNum><nOrgNum>2</nOrgNum></RegNum><sCommonName>oxidane</sCommonName><sCommonName>water</sCommonName><sFormulaMolec>H2O</sFormulaMolec></Compound>` +
		`<Compound><RegNum><nOrgNum>3</nOrgNum></RegNum><sCommonName>(+-)-ethyl lactate</sCommonName><sFormulaMolec>C5H10O3</sFormulaMolec></Compound>` +
		`<Compound><RegNum><nOrgNum>4</nOrgNum></RegNum><sCommonName>acetal</sCommonName><sFormulaMolec>C4H10O2</sFormulaMolec></Compound>` +
		strings.Join(blocks, "") + "</DataReport>"
}

const (
	mlBoiling, mlPsat = "Boiling temperature at pressure P, K", "Vapor or sublimation pressure, kPa"
	mlX1, mlY1        = "Mole fraction|1|Liquid", "Mole fraction|1|Gas"
)

var thermoMLSample = mlDocumentOf(
	mlSample("21", "Mole fraction|2|Gas", "", []string{"Pressure, kPa", mlX1}, []float64{101, 0.5, 0.35}, []float64{101, 0.1, 0.56},
		[]float64{101, 0.1, 0.57}),
	mlSample("12", "Mass density, kg/m3", "", []string{"Temperature, K"}, []float64{298, 900}),
	mlSample("21", mlBoiling, "Pressure, kPa|||101", []string{mlX1}, []float64{0.1, 359.6}, []float64{0.1, 359.8}, []float64{0.5, 353},
		[]float64{0.7, 352}),
)

func TestThermoMLJoinsItsBlocks(t *testing.T) {
	f := read(t, thermoMLSample, "[]")
	expect(t, "repeated and reordered values", f,
		"doi|ethanol+water|359.6 101 0.1 ? ? 0.56\ndoi|ethanol+water|359.8 101 0.1 ? ? 0.57\ndoi|ethanol+water|353 101 0.5 ? ? 0.35\ndoi|ethanol+water|352 101 0.7")
	if r := f.Readings[0]; r.Y[1].U.V != 0.002 || r.Row != 6 || !strings.Contains(fmt.Sprint(f.Problems), "row 4 to 5: passed over a block of 1 point: Mass density") {
		t.Errorf("got %+v, %v", r, f.Problems)
	}
	expect(t, "y as the variable", read(t, mlDocumentOf(
		mlSample("12", mlX1, "Temperature, K|||313", []string{mlY1}, []float64{0.45, 0.1}),
		mlSample("12", mlPsat, "Temperature, K|||313", []string{mlY1}, []float64{0.45, 12}),
		mlSample("3", mlPsat, "", []string{"Temperature, K"}, []float64{373, 16.6}),
		mlSample("4", mlPsat, "", []string{"Temperature, K"}, []float64{337, 101}),
	), "[]"), "doi|ethanol+water|313 12 0.1 ? 0.45\ndoi|ethyl lactate|373 16.6\ndoi|acetal (C4H10O2)|337 101")
}

func TestThermoMLCompositionScales(t *testing.T) {
	f := read(t, mlDocumentOf(
		mlSample("12", mlPsat, "Temperature, K|||313", []string{"Mass fraction|1|Liquid"}, []float64{0.4, 14}),
		mlSample("123", mlPsat, "Temperature, K|||313", []string{"Solvent: Mole fraction|1|Liquid", "Mass fraction|3|Liquid"},
			[]float64{0.2, 0.3, 14}),
	), "[]")
	if r := f.Readings[0]; !r.MassX || r.X[0].V != 0.4 {
		t.Errorf("got %+v", r)
	}
	// The order is ethyl lactate, ethanol, water; the stated values must come back.
	x := f.Readings[1].X
	testkit.Close(t, "solvent's mole fraction", x[1].V/(x[1].V+x[2].V), 0.2, 1e-12)
	testkit.Close(t, "mass fraction", 118.1311*x[0].V/(46.0684*x[1].V+118.1311*x[0].V+18.0153*x[2].V), 0.3, 1e-5)
}

func TestBrokenXMLGivesNothing(t *testing.T) {
	for _, content := range []string{thermoMLSample[:len(thermoMLSample)-200], "<html></html>"} {
		if f := read(t, content, "[]"); len(f.Readings) > 0 || len(complaints(f)) != 1 {
			t.Errorf("got %s, %v", digest(f), f.Problems)
		}
	}
}
