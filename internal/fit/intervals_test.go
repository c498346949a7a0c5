package fit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"

	"congener/internal/lsq"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// studentT4 is Student's t for 4 degrees of freedom and a 95% interval, from the tables.
const studentT4 = 2.7764

// drawing returns a curve of one node, whose ln P and whose logit of y1 are both the value.
func drawing(value func() float64) func() []vle.CurvePoint {
	return func() []vle.CurvePoint {
		return []vle.CurvePoint{{TK: vle.Some(300), PkPa: vle.Some(math.Exp(value())), Y1: vle.Some(thermo.Logistic(value()))}}
	}
}

// The mean of 1 to 5 is 3, with the textbook's standard error s/√n = √0.5.
// Without one point, the mean moves away from that point by a quarter of their distance.
func TestUncertaintyOfAMean(t *testing.T) {
	l := &level{}
	f := solve(t, &Regression{Form: l, Blocks: []Block{l.block(1, 2, 3, 4, 5)}, Draw: drawing(func() float64 { return l.value })})
	low, high := 3-studentT4*math.Sqrt(0.5), 3+studentT4*math.Sqrt(0.5)
	p := f.Parameters[0]
	expectNear(t, "standard error and interval", []float64{p.StdError.V, p.CILow.V, p.CIHigh.V}, []float64{math.Sqrt(0.5), low, high}, 1e-3)
	expect.Equal(t, "printed", p.Printed, "3.0")
	expect.Equal(t, "bootstrap, which was not asked for", p.BootstrapLow.OK, false)

	leftOutPercent := 100 * 1.25 * (2.0/1 + 1.0/2 + 0 + 1.0/4 + 2.0/5) / 5
	s := f.Statistic(vle.VarP)
	expectNear(t, "left-out deviations",
		[]float64{s.LeftOutRMSE.V, s.LeftOutAADPercent.V, f.LeftOutPercent.V},
		[]float64{1.25 * math.Sqrt2, leftOutPercent, leftOutPercent}, 1e-4)

	bands := f.Curve[0].Bands
	inP, inY := bands[vle.BandP], bands[vle.BandY1]
	expectNear(t, "band of ln P", []float64{math.Log(inP.Min), math.Log(inP.Max)}, []float64{low, high}, 1e-3)
	expectNear(t, "band of the logit of y1", []float64{thermo.Logit(inY.Min), thermo.Logit(inY.Max)}, []float64{low, high}, 1e-3)
	expect.Equal(t, "bands of a held and of a missing quantity", []vle.Interval{bands[vle.BandT], bands[vle.BandK1]}, []vle.Interval{{}, {}})
}

// The minimum at 1 has almost no error of its own, so the band reaches from there to the other minimum, at −1.
func TestBandsHoldTheOtherMinima(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		reg, form := twoWells(2)
		reg.Draw = drawing(func() float64 { return sign * form.values[0] })
		band := solve(t, reg).Curve[0].Bands[vle.BandP]
		expectNear(t, "band of ln P", []float64{math.Log(band.Min), math.Log(band.Max)}, []float64{-1, 1}, 1e-2)
	}
}

func TestCurveThatChangesItsNodesGetsNoBands(t *testing.T) {
	l := &level{}
	draw := func() []vle.CurvePoint {
		curve := drawing(func() float64 { return l.value })()
		if l.value > 3+5e-6 {
			return slices.Repeat(curve, 2)
		}
		return curve
	}
	f := solve(t, &Regression{Form: l, Blocks: []Block{l.block(1, 2, 3, 4, 5)}, Draw: draw})
	expect.Equal(t, "band", f.Curve[0].Bands[vle.BandP], vle.Interval{})
}

func TestRoughCostKeepsItsIntervalDespiteOtherMinima(t *testing.T) {
	reg, _ := twoWells(2)
	reg.Discontinuous = true
	expect.Equal(t, "has an interval", solve(t, reg).Parameters[0].CIHigh.OK, true)
}

// straightLine returns the regression of y = A + B x, which is searched in shifted and scaled coordinates.
func straightLine(x, y []float64) *Regression {
	form := &Series{
		Terms:        []vle.Parameter{{Name: "A", Decimals: 1}, {Name: "B", Decimals: 1}},
		Coefficients: make([]float64, 2),
		Start:        []float64{0, 0},
		FromBasis:    func(p []float64) []float64 { return []float64{5 + p[0] - 2*p[1], p[1] / 2} },
	}
	calculated := func(i int) float64 { return form.Coefficients[0] + form.Coefficients[1]*x[i] }
	block := Block{
		Points:  slices.Repeat([]Point{{Rows: 1}}, len(x)),
		Compare: func(into *Comparison, i int) { record(into, vle.VarP, y[i], calculated(i)) },
		Residuals: Residuals{Numeric: true, Write: func(r, _ []float64) {
			for i := range r {
				r[i] = calculated(i) - y[i]
			}
		}},
	}
	return &Regression{Form: form, Blocks: []Block{block}}
}

// The second route is the jackknife itself: five ordinary regressions, each without one point.
func TestIntervalsOfAStraightLine(t *testing.T) {
	x, y := []float64{1, 2, 3, 4, 7}, []float64{12.13, 13.9, 16.2, 17.7, 24.4}
	a, b := stat.LinearRegression(x, y, nil, false)
	var varianceA, varianceB, covariance float64
	for i := range x {
		weights := []float64{1, 1, 1, 1, 1}
		weights[i] = 0
		otherA, otherB := stat.LinearRegression(x, y, weights, false)
		varianceA += 0.8 * (otherA - a) * (otherA - a)
		varianceB += 0.8 * (otherB - b) * (otherB - b)
		covariance += 0.8 * (otherA - a) * (otherB - b)
	}
	check := func(parameters []vle.Parameter, correlations []vle.Correlation) {
		t.Helper()
		expectNear(t, "A and B", []float64{parameters[0].Value, parameters[1].Value}, []float64{a, b}, 1e-6)
		expectNear(t, "standard errors", []float64{parameters[0].StdError.V, parameters[1].StdError.V},
			[]float64{math.Sqrt(varianceA), math.Sqrt(varianceB)}, 1e-4)
		expect.Equal(t, "correlations", correlations, []vle.Correlation{{First: "A", Second: "B", Value: correlations[0].Value}})
		testkit.Near(t, "correlation", correlations[0].Value.V, covariance/math.Sqrt(varianceA*varianceB), 1e-4)
		expect.Equal(t, "fixed", parameters[0].Fixed, false)
	}
	f := solve(t, straightLine(x, y))
	check(f.Parameters, f.Correlations)
	minimum := lsq.Minimum{P: []float64{a - 5 + 4*b, 2 * b}, Cost: f.ObjectiveValue.V}
	check(Intervals(straightLine(x, y), minimum))

	// A reader who types the printed parameters in gets the printed deviation.
	printedA := testkit.Must(strconv.ParseFloat(f.Parameters[0].Printed, 64))
	printedB := testkit.Must(strconv.ParseFloat(f.Parameters[1].Printed, 64))
	percent := 0.0
	for i := range x {
		percent += 100 * math.Abs((printedA+printedB*x[i])/y[i]-1) / 5
	}
	expect.Equal(t, "deviation of the printed parameters", fmt.Sprintf("%.2f", percent), fmt.Sprintf("%.2f", f.AAD(vle.VarP).V))
	if len(f.Parameters[1].Printed) > len("2.0000") {
		t.Errorf("B is printed as %s", f.Parameters[1].Printed)
	}

	// With as many points as parameters there are no intervals, however many rows the points have.
	twoPoints := straightLine(x, y)
	twoPoints.Blocks[0].Points = []Point{{Rows: 2}, {Rows: 3}}
	parameters, correlations := Intervals(twoPoints, minimum)
	expect.Equal(t, "undetermined", []bool{parameters[0].Undetermined, parameters[1].Undetermined}, []bool{true, true})
	expect.Equal(t, "correlations", correlations, nil)
}

// Of ten points, five are 0 and five are 1, so a resampled mean is a binomial count over 10. That count is
// at most 1 with a probability of 1.1%, and at most 2 with 5.5%. The 95% interval is thus from 0.2 to 0.8.
func TestBootstrap(t *testing.T) {
	l := &level{}
	block := l.block(slices.Concat(slices.Repeat([]float64{0}, 10), slices.Repeat([]float64{1}, 10))...)
	block.Points = slices.Repeat([]Point{{Rows: 2}}, 10)
	p := Solve(t.Context(), &Regression{Form: l, Blocks: []Block{block}}, blankRecord, Options{Bootstrap: 1000, Seed: 1}).Parameters[0]
	expectNear(t, "interval", []float64{p.BootstrapLow.V, p.BootstrapHigh.V}, []float64{0.2, 0.8}, 1e-3)
}

func TestBootstrapDependsOnSeedAndID(t *testing.T) {
	draw := func(id string, seed int) vle.Opt {
		l, withID := &level{}, blankRecord
		withID.ID = id
		reg := &Regression{Form: l, Blocks: []Block{l.block(0.1, 0.7, 2, 5, 11, 23, 47)}}
		return Solve(t.Context(), reg, withID, Options{Bootstrap: 1, Seed: seed}).Parameters[0].BootstrapLow
	}
	first := draw("a", 1)
	expect.Equal(t, "the same again, with another seed, and with another ID",
		[]bool{draw("a", 1) == first, draw("a", 2) == first, draw("b", 1) == first}, []bool{true, false, false})
}

// The other minimum is the lower one in each resampling that misses the point which makes it costly.
func TestBootstrapVisitsTheOtherMinima(t *testing.T) {
	form := &vector{starts: [][]float64{{2}, {-2}}}
	write := func(r, _ []float64) {
		p := form.values[0]
		for i := range r {
			r[i] = 10 * (math.Abs(p) - 1)
		}
		if p > 0 {
			r[0]++
		} else {
			r[1] += 1.2
		}
	}
	block := Block{Points: slices.Repeat([]Point{{Rows: 1}}, 5), Residuals: Residuals{Write: write, Numeric: true},
		Compare: func(*Comparison, int) {}}
	p := Solve(t.Context(), &Regression{Form: form, Blocks: []Block{block}}, blankRecord, Options{Bootstrap: 50}).Parameters[0]
	expectNear(t, "interval", []float64{p.BootstrapLow.V, p.BootstrapHigh.V}, []float64{-1, 1}, 0.1)
}

func TestTotalDeviation(t *testing.T) {
	for name, c := range map[string]struct {
		judgedBy []vle.Variable
		// unpredicted is a variable that has one more point, without a prediction.
		unpredicted vle.Variable
		want        vle.Opt
	}{
		"all but the place of an azeotrope": {unpredicted: vle.VarAzeotropeX, want: vle.Some(50 + 25)},
		"only the listed variables":         {judgedBy: []vle.Variable{vle.VarY1}, unpredicted: vle.VarP, want: vle.Some(25)},
		"missing, if a prediction is":       {unpredicted: vle.VarP},
	} {
		var comparison Comparison
		record(&comparison, vle.VarP, 2, 3)
		record(&comparison, vle.VarY1, 0.5, 0.625)
		record(&comparison, vle.VarAzeotropeX, 0.5, 1)
		record(&comparison, c.unpredicted, 1, math.NaN())
		s := &solution{Regression: &Regression{JudgedBy: c.judgedBy}}
		expect.Equal(t, name, s.totalDeviationPercent(&comparison), c.want)
	}
}

// The model has no value above 3.4, and the level is 3.5 without the first point.
func TestUnpredictablePointLeavesNoLeftOutDeviation(t *testing.T) {
	l := &level{}
	block := l.block(1, 2, 3, 4, 5)
	block.Compare = func(into *Comparison, _ int) { record(into, vle.VarP, 1, math.Sqrt(3.4-l.value)) }
	f := solve(t, &Regression{Form: l, Blocks: []Block{block}})
	expect.Equal(t, "left-out deviations", []vle.Opt{f.Statistic(vle.VarP).LeftOutRMSE, f.LeftOutPercent}, []vle.Opt{{}, {}})
}
