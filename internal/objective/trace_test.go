package objective

import (
	"math"
	"slices"
	"testing"

	"congener/internal/fit"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// dilutePoint returns a point at 300 K. There, an ideal solute has alpha12 = 1.5 and alpha13 = 3.
// At x2 = 0.5 the solvent boils at 30 kPa, with y2 = 2/3, and the solute has K1 = 2.
func dilutePoint(x2 float64, alpha12 vle.Measure) vle.Point {
	values := vle.Values{TK: vle.Exact(300), X: fractions(missing, x2, 1-x2), Alpha12: alpha12, K1: uncertain(2*alpha12.V, alpha12.U.V)}
	return vle.Point{Status: vle.Accepted, AtMeasuredT: true, Values: values}
}

// The measured alpha12 are 1 and 3, and K1 is twice that. Uncertainties of 0.1 and 0.9 give weights of 0.9 and 0.1 by 1/u,
// and of 0.75 and 0.25 by the inverse of the relative uncertainty.
func TestResidualsOfATraceSolute(t *testing.T) {
	stated := setsOf(ternary, dilutePoint(0.5, uncertain(1, 0.1)), dilutePoint(0.5, uncertain(3, 0.9)))
	partlyStated := setsOf(ternary, dilutePoint(0.5, uncertain(1, 0.1)), dilutePoint(0.5, vle.Exact(3)))
	sqrt, ln := math.Sqrt, math.Log
	for name, c := range map[string]struct {
		objective       *Objective
		sets            []*vle.Dataset
		want, wantGuide []float64
	}{
		"alpha": {
			objective: alpha, sets: stated,
			want: []float64{0.5 * sqrt(0.9), -1.5 * sqrt(0.1)}, wantGuide: []float64{ln(1.5) * sqrt(0.9), 3 * ln(0.5) * sqrt(0.1)},
		},
		"K": {
			objective: k1, sets: stated,
			want: []float64{0, -4 * sqrt(0.1)}, wantGuide: []float64{0, 6 * ln(1.0/3) * sqrt(0.1)},
		},
		"ln-alpha":                     {objective: lnAlpha, sets: stated, want: []float64{ln(1.5) * sqrt(0.75), ln(0.5) * sqrt(0.25)}},
		"ln-alpha, with equal weights": {objective: lnAlpha, sets: partlyStated, want: []float64{ln(1.5) * sqrt(0.5), ln(0.5) * sqrt(0.5)}},
		"scaled":                       {objective: scaled, sets: stated, want: []float64{ln(1.5), ln(0.5)}},
	} {
		block := must(c.objective.Trace(formOf(ternary), c.sets))
		expectNear(t, name, rowsOf(block), c.want...)
		expect.Equal(t, name+" has a guide", block.Guide.Write != nil, c.wantGuide != nil)
		if c.wantGuide != nil {
			expectNear(t, name+", guide", guideRowsOf(block), c.wantGuide...)
		}
	}
}

func TestComparisonOfATraceSolute(t *testing.T) {
	point := with(dilutePoint(0.5, uncertain(2, 0.5)), func(p *vle.Point) {
		p.PkPa, p.Alpha13, p.Y = vle.Exact(60), vle.Exact(5), fractions(0.003, 0.7)
	})
	volatilities := []compared{{vle.VarK1, 4, 2}, {vle.VarAlpha12, 2, 1.5}, {vle.VarAlpha13, 5, 3}}
	inP, inY2 := compared{vle.VarP, 60, 30}, compared{vle.VarY2, 0.7, 2.0 / 3}
	for name, c := range map[string]struct {
		change func(*vle.Point)
		want   []compared
	}{
		"on an isotherm":   {change: func(*vle.Point) {}, want: []compared{inP}},
		"on an isobar":     {change: onIsobar, want: []compared{{vle.VarT, 300, boilingK(2)}}},
		"with x2 inferred": {change: func(p *vle.Point) { p.AtMeasuredT, p.Inferred = false, true }},
		"with x1":          {change: func(p *vle.Point) { p.X[0] = vle.Exact(0.001) }, want: []compared{inP, {vle.VarY1, 0.003, 0.002}}},
		"with y2 stated":   {change: func(p *vle.Point) { p.Stated.Y[1] = vle.Exact(0.7) }, want: []compared{inP, inY2}},
		"with y3 stated":   {change: func(p *vle.Point) { p.Stated.Y[2] = vle.Exact(0.3) }, want: []compared{inP, inY2}},
	} {
		t.Run(name, func(t *testing.T) {
			block := must(alpha.Trace(formOf(ternary), setsOf(ternary, with(point, c.change))))
			expectCompared(t, block, slices.Concat(c.want, volatilities)...)
		})
	}

	block := must(alpha.Trace(formOf(ternary), setsOf(ternary, point)))
	p := block.Points[0]
	expectNear(t, "place", placeOf(p), 300, 30, 0.5)
	expectNear(t, "setting, stated error, miss and usual scatter",
		[]float64{p.Setting[0], p.StatedError, block.Miss(0).LnLevel.V, block.UsualScatter.LnLevel}, 0.5, 0.25, math.Log(0.75), 0.1)
}

func TestFailuresOfATraceBlock(t *testing.T) {
	for words, compounds := range map[string][]*vle.Compound{
		"the solute's vapor-pressure equation has no value at 300.00 K": {withoutPsat, ternary[1], ternary[2]},
		thermo.ErrNoBubblePoint.Error():                                 {ternary[0], ternary[1], withoutPsat},
	} {
		_, failure := alpha.Trace(formOf(compounds), setsOf(compounds, dilutePoint(0.5, vle.Exact(1))))
		expectFailure(t, failure, vle.NoSolution, words)
	}
}

func TestOnlyALargeTraceBlockHasASample(t *testing.T) {
	blockOf := func(points int) fit.Block {
		return must(scaled.Trace(formOf(ternary), setsOf(ternary, slices.Repeat([]vle.Point{dilutePoint(0.5, vle.Exact(1))}, points)...)))
	}
	expect.Equal(t, "sample of 400 points", blockOf(400).Sample, nil)
	block := blockOf(401)
	expect.Equal(t, "size of the sample of 401 points", len(block.Sample.Points), 200)
	divideRows(&block, 0.5)
	expectNear(t, "its first residual, over a scatter of 0.5", rowsOf(*block.Sample)[:1], 2*math.Log(1.5))
}

// The estimate is a model of the same kind, so a start can meet it.
func TestStartNearEstimate(t *testing.T) {
	estimate := idealMixture(thermo.NRTL, ternary)
	estimate.Liquid.Pairs[0][1].A, estimate.Liquid.Pairs[1][0].A = 200, 200
	estimate.Liquid.Pairs[0][2].A, estimate.Liquid.Pairs[2][0].A = 600, 600
	liquid := formOf(ternary)
	sets := setsOf(ternary, dilutePoint(0.2, vle.Exact(1)), dilutePoint(0.9, vle.Exact(1)))
	regression := &fit.Regression{Form: liquid, Blocks: []fit.Block{must(alpha.Trace(liquid, sets))}}
	alpha.SetUpTrace(t.Context(), Setup{Regression: regression, Liquid: liquid, Estimate: estimate})
	expect.Equal(t, "starts", len(liquid.StartPoints), 20*4+1)

	liquid.Set(liquid.StartPoints[80])
	data := &traceData{liquid: liquid}
	for _, x2 := range []float64{0.2, 0.9} {
		boiling := thermo.Boiling{TK: 300, X2: x2}
		want := estimate.Trace(boiling).Gamma1
		expectNear(t, "γ1 at the start", []float64{liquid.Mixture.Trace(boiling).Gamma1}, want)
		data.points = append(data.points, tracePoint{boiling: boiling, lnIdealRatio: 1 - math.Log(want)})
	}
	expectNear(t, "residuals without a closed form", written(data.throughLnGamma(), 2), 1, 1)
}

// The solute's parameters cannot change the residuals of these blocks, so the cost is known.
func TestScatterOfFreeFit(t *testing.T) {
	for name, c := range map[string]struct {
		points   int
		residual float64
		want     float64
	}{
		"eight degrees of freedom":   {points: 12, residual: 0.2, want: math.Sqrt(12 * 0.04 / 8)},
		"one, and five assumed ones": {points: 5, residual: 0.2, want: math.Sqrt((5*0.04 + 5*0.01) / 6)},
		"none":                       {points: 4, residual: 0.2, want: 0.1},
		"fewer points than energies": {points: 2, residual: 0.2, want: 0.1},
		"exact data":                 {points: 12, want: 1e-5},
	} {
		liquid := formOf(ternary)
		liquid.StartPoints = [][]float64{{0, 0, 0, 0}}
		write := func(r, _ []float64) { copy(r, slices.Repeat([]float64{c.residual}, c.points)) }
		block := fit.Block{Points: slices.Repeat([]fit.Point{{Rows: 1}}, c.points), Residuals: fit.Residuals{Write: write, Numeric: true}}
		testkit.Close(t, name, scatterOfFreeFit(t.Context(), &fit.Regression{Form: liquid, Blocks: []fit.Block{block}}), c.want, 1e-9)
	}
}

func TestDivideRows(t *testing.T) {
	write := func(r, jac []float64) {
		copy(r, []float64{1, 2})
		copy(jac, []float64{3, 4, 5, 6})
	}
	block := fit.Block{Points: []fit.Point{{Rows: 1, StatedError: 0.05}, {Rows: 1, StatedError: 0.5}},
		Residuals: fit.Residuals{Write: write}}
	divideRows(&block, 0.1)
	r, jac := make([]float64, 2), make([]float64, 4)
	block.Residuals.Write(r, jac)
	expectNear(t, "residuals", r, 10, 4)
	expectNear(t, "derivatives", jac, 30, 40, 10, 12)
}
