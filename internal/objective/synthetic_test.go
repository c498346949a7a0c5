package objective

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The synthetic compounds, models and points of this file are simple enough for every expected value to be worked by hand.

// rt is R T at 300 K, in cal/mol.
const rt = thermo.GasConstantCal * 300

// compound returns a compound whose vapor pressure goes as T¹², and has the given value at 300 K.
// There, d ln P/dT is 0.04/K.
func compound(name string, psatKPa float64) *vle.Compound {
	coefficients := []float64{math.Log(1000*psatKPa) - 12*math.Log(300), 0, 12, 0, 2}
	return &vle.Compound{
		Component: vle.Component{Name: name, CAS: name},
		Psat:      &thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: coefficients},
	}
}

// boilingK returns the T at which an ideal liquid's pressure is ratio times what it is at 300 K.
func boilingK(ratio float64) float64 { return 300 * math.Pow(ratio, 1.0/12) }

var (
	binary  = []*vle.Compound{compound("light", 60), compound("medium", 40)}
	ternary = []*vle.Compound{binary[0], binary[1], compound(vle.WaterCAS, 20)}
	// withoutPsat has a vapor pressure with no value below 1000 K.
	withoutPsat = &vle.Compound{
		Component: vle.Component{Name: "tar", CAS: "tar"},
		Psat:      &thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{20, 3000, -1000}},
	}

	firstPair, secondPair = fit.Pair{I: 0, J: 1}, fit.Pair{I: 0, J: 2}
	// missing is a value that was not measured.
	missing = math.NaN()
)

func idealMixture(model thermo.Model, compounds []*vle.Compound) *thermo.Mixture {
	return &thermo.Mixture{Liquid: thermo.NewLiquid(model, len(compounds)), Pure: lists.Map(compounds, (*vle.Compound).Pure)}
}

// setMargules gives a pair of an NRTL mixture c = 0, which makes it the Margules equation ln γi = a xj² at 300 K.
// Such a pair splits if a > 2, and its least stability is 1 − a/2.
func setMargules(m *thermo.Mixture, pair fit.Pair, a float64) {
	m.Liquid.Pairs[pair.I][pair.J] = thermo.Pair{A: a * rt / 2}
	m.Liquid.Pairs[pair.J][pair.I] = thermo.Pair{A: a * rt / 2}
}

// margules returns a mixture in which the pairs of the first component with the second and the third have the given constants.
func margules(compounds []*vle.Compound, constants ...float64) *thermo.Mixture {
	m := idealMixture(thermo.NRTL, compounds)
	for j, a := range constants {
		setMargules(m, fit.Pair{I: 0, J: 1 + j}, a)
	}
	return m
}

// formOf returns the form in which the first component's pairs are fitted, and start as margules makes them.
func formOf(compounds []*vle.Compound, constants ...float64) *fit.Liquid {
	return fit.NewLiquid(margules(compounds, constants...), compounds, nil, []fit.Pair{firstPair, secondPair}[:len(compounds)-1]...)
}

// tenthSplit is the Margules constant whose two liquids have x1 = 0.1 and 0.9: they satisfy ln(x2/x1) = a (x2 − x1).
// In both, each component has the activity tenthSplitActivity.
var (
	tenthSplit         = math.Log(9) / 0.8
	tenthSplitActivity = 0.9 * math.Exp(0.01*tenthSplit)
)

// giveTwoGaps gives a binary NRTL mixture two separate gaps at 300 K, one on each side of x1 = 0.5.
func giveTwoGaps(m *thermo.Mixture) {
	m.Liquid.Pairs[0][1] = thermo.Pair{A: 4 * rt, C: 0.47}
	m.Liquid.Pairs[1][0] = m.Liquid.Pairs[0][1]
}

func fractions(values ...float64) (f vle.Fractions) {
	copy(f[:], lists.Map(values, vle.Exact))
	return f
}

func uncertain(value, u float64) vle.Measure {
	return vle.Measure{Opt: vle.Some(value), U: vle.Some(u)}
}

// binaryPoint returns an accepted point of an isotherm.
func binaryPoint(tK, pKPa, x1, y1 float64) vle.Point {
	values := vle.Values{TK: vle.Exact(tK), PkPa: vle.Exact(pKPa), X: fractions(x1, 1-x1), Y: fractions(y1, 1-y1)}
	return vle.Point{Status: vle.Accepted, AtMeasuredT: true, Values: values}
}

// with returns a changed copy of a point.
func with(p vle.Point, change func(*vle.Point)) vle.Point {
	change(&p)
	return p
}

func onIsobar(p *vle.Point) { p.AtMeasuredT = false }

func setsOf(compounds []*vle.Compound, points ...vle.Point) []*vle.Dataset {
	return []*vle.Dataset{{Source: "lab", Components: vle.ComponentsOf(compounds), Points: points}}
}

func must(block fit.Block, failure *vle.Failure) fit.Block {
	if failure != nil {
		panic(failure)
	}
	return block
}

// written returns that many rows of some residuals. A row that is not written is NaN.
func written(residuals fit.Residuals, rows int) []float64 {
	r := make([]float64, rows)
	floats.AddConst(math.NaN(), r)
	residuals.Write(r, nil)
	return r
}

func rowCount(block fit.Block) (rows int) {
	for _, p := range block.Points {
		rows += p.Rows
	}
	return rows
}

func rowsOf(block fit.Block) []float64        { return written(block.Residuals, rowCount(block)) }
func guideRowsOf(block fit.Block) []float64   { return written(block.Guide, rowCount(block)) }
func restraintRows(r fit.Restraint) []float64 { return written(r.Residuals, r.Rows) }

// compared is a variable's measured and calculated value. The latter is NaN if the model has none.
type compared struct {
	variable             vle.Variable
	measured, calculated float64
}

// expectCompared checks what a block compares at its first point, and returns those residuals.
func expectCompared(t *testing.T, block fit.Block, want ...compared) []vle.Residual {
	t.Helper()
	var c fit.Comparison
	block.Compare(&c, 0)
	same := func(r vle.Residual, w compared) bool {
		calculated := vle.Some(w.calculated)
		near := math.Abs(r.Measured-w.measured) < 1e-9 && math.Abs(r.Calculated.V-calculated.V) <= 1e-4*math.Abs(calculated.V)
		return r.Variable == w.variable && r.Calculated.OK == calculated.OK && near
	}
	if !slices.EqualFunc(c.Residuals, want, same) {
		t.Fatalf("compared %+v, want %+v", c.Residuals, want)
	}
	return c.Residuals
}

// expectNear compares to four digits, which leaves room for the iterations and finite differences behind some values.
func expectNear(t *testing.T, name string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

// placeOf returns where a point lies in the domain.
func placeOf(p fit.Point) []float64 { return []float64{p.TK, p.PkPa, p.X} }
