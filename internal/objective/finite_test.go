package objective

import (
	"math"
	"strings"
	"testing"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// offRaoult is measured at 40 kPa and y1 = 0.45, where Raoult's law gives 50 kPa and y1 = 0.6.
// It implies γ1 = 0.45 × 40/30 = 0.6 and γ2 = 0.55 × 40/20 = 1.1.
var offRaoult = binaryPoint(300, 40, 0.5, 0.45)

func withoutY(p *vle.Point) { p.Y = vle.Fractions{} }

func TestResidualsOfABinaryPoint(t *testing.T) {
	lnP := math.Log(1.25)
	for name, c := range map[string]struct {
		objective *Objective
		point     vle.Point
		want      []float64
		// wantGuide is nil if the block needs no guide.
		wantGuide []float64
	}{
		"scaled":               {objective: scaled, point: offRaoult, want: []float64{lnP / 0.01, 15}},
		"scaled, on an isobar": {objective: scaled, point: with(offRaoult, onIsobar), want: []float64{lnP / 0.01, 15}},
		"scaled, without y":    {objective: scaled, point: with(offRaoult, withoutY), want: []float64{lnP / 0.01}},
		"a large u(y) widens the error": {
			objective: scaled, point: with(offRaoult, func(p *vle.Point) { p.Y[0].U = vle.Some(0.05) }), want: []float64{lnP / 0.01, 3},
		},
		"u(P) of 3% and u(T) worth 4% make 5%": {
			objective: scaled, point: with(offRaoult, func(p *vle.Point) { p.PkPa.U, p.TK.U = vle.Some(1.2), vle.Some(1) }),
			want: []float64{lnP / 0.05, 15},
		},
		"small uncertainties narrow nothing": {
			objective: scaled, point: with(offRaoult, func(p *vle.Point) { p.Y[0].U, p.PkPa.U = vle.Some(0.002), vle.Some(0.1) }),
			want: []float64{lnP / 0.01, 15},
		},
		"bubble":            {objective: bubble, point: offRaoult, want: []float64{0.25, 0.6/0.45 - 1, 0.4/0.55 - 1}},
		"bubble, without y": {objective: bubble, point: with(offRaoult, withoutY), want: []float64{0.25}},
		"bubble, on an isobar": {
			objective: bubble, point: with(offRaoult, onIsobar),
			want:      []float64{boilingK(0.8)/300 - 1, 0.6/0.45 - 1, 0.4/0.55 - 1},
			wantGuide: []float64{-lnP / 12, 0.6/0.45 - 1, 0.4/0.55 - 1},
		},
		"bubble, over 100 K from the measured T": {
			objective: bubble, point: with(binaryPoint(300, 5000, 0.5, missing), onIsobar),
			want: []float64{boilingK(100)/300 - 1}, wantGuide: []float64{math.Log(100) / 12},
		},
		"gamma": {objective: gamma, point: offRaoult, want: []float64{0.4, -0.1}},
		"gibbs": {objective: gibbs, point: offRaoult, want: []float64{-math.Log(0.6*1.1) / 2}},
	} {
		t.Run(name, func(t *testing.T) {
			for isGeneral, o := range map[bool]*Objective{false: c.objective, true: c.objective.WithoutClosedForm()} {
				block := must(o.Finite(formOf(binary), setsOf(binary, c.point)))
				expect.Equal(t, "takes the general route", block.Residuals.Numeric, isGeneral)
				expectNear(t, "residuals", rowsOf(block), c.want...)
				expect.Equal(t, "has a guide", block.Guide.Write != nil, c.wantGuide != nil)
				if c.wantGuide != nil {
					expectNear(t, "guide", guideRowsOf(block), c.wantGuide...)
				}
			}
		})
	}
}

func ternaryPoint(x, y vle.Fractions) vle.Point {
	return with(offRaoult, func(p *vle.Point) { p.X, p.Y = x, y })
}

// Raoult's law gives 45 kPa and y = (6, 2, 1)/9 for the first liquid, and 40 kPa and y = (3, 0, 1)/4 for the one on the edge.
func TestScaledResidualsOfATernaryPoint(t *testing.T) {
	x, inP, unit := fractions(0.5, 0.25, 0.25), math.Log(45.0/40)/0.01, 0.01*math.Sqrt2
	for name, c := range map[string]struct {
		point vle.Point
		want  []float64
	}{
		"all three y": {
			point: ternaryPoint(x, vle.Fractions{vle.Exact(0.5), vle.Exact(0.3), uncertain(0.2, 0.02)}),
			want:  []float64{inP, (6.0/9 - 0.5) / unit, (2.0/9 - 0.3) / unit, (1.0/9 - 0.2) / (2 * unit)},
		},
		"only y2": {point: ternaryPoint(x, fractions(missing, 0.3)), want: []float64{inP, (2.0/9 - 0.3) / 0.01}},
		"on an edge": {
			point: ternaryPoint(fractions(0.5, 0, 0.5), fractions(0.7, 0, 0.3)), want: []float64{0, 0.05 / unit, 0, -0.05 / unit},
		},
	} {
		block := must(scaled.Finite(formOf(ternary), setsOf(ternary, c.point)))
		expectNear(t, name, rowsOf(block), c.want...)
		expectNear(t, name+", guide", guideRowsOf(block), c.want...)
	}
}

// The points are the model's own, so a vapor that is held at its measured state gives them back.
func TestGuideHoldsARealVapor(t *testing.T) {
	gas := thermo.Gas{CriticalK: 514, CriticalKPa: 6137, Acentric: 0.644}
	for name, c := range map[string]struct {
		a         float64
		x         []float64
		hasY      bool
		tolerance float64
	}{
		"with y":     {a: 1, x: []float64{0.5, 0.3, 0.2}, hasY: true, tolerance: 1e-4},
		"on an edge": {a: 1, x: []float64{0.5, 0, 0.5}, hasY: true, tolerance: 1e-4},
		// Raoult's law gives y only roughly.
		"without y": {x: []float64{0.5, 0.3, 0.2}, tolerance: 0.02},
	} {
		liquid := formOf(ternary, c.a, c.a)
		liquid.Mixture.Virial = &thermo.Virial{Gases: []thermo.Gas{gas, gas, gas},
			K12: [][]float64{{0, 0.3, 0.3}, {0.3, 0, 0.3}, {0.3, 0.3, 0}}}
		k := make([]float64, 3)
		point := ternaryPoint(fractions(c.x...), vle.Fractions{})
		point.PkPa = vle.Exact(liquid.Mixture.BubblePressure(300, c.x, k))
		if c.hasY {
			point.Y = fractions(k[0]*c.x[0], k[1]*c.x[1], k[2]*c.x[2])
		}
		for _, r := range guideRowsOf(must(scaled.Finite(liquid, setsOf(ternary, point)))) {
			testkit.Near(t, name, r, 0, c.tolerance)
		}
	}
}

// A binary's closed form serves under a virial vapor at the measured T, and under dimers too only if the vapor plays no part.
func TestRouteUnderARealVapor(t *testing.T) {
	for name, c := range map[string]struct {
		objective              *Objective
		dimers, isobar         bool
		wantGeneral, wantGuide bool
	}{
		"scaled":               {objective: scaled, isobar: true},
		"scaled, with dimers":  {objective: scaled, dimers: true, wantGeneral: true, wantGuide: true},
		"bubble":               {objective: bubble},
		"bubble, on an isobar": {objective: bubble, isobar: true, wantGeneral: true, wantGuide: true},
		"gamma, with dimers":   {objective: gamma, dimers: true},
		"gibbs, with dimers":   {objective: gibbs, dimers: true},
	} {
		liquid := formOf(binary)
		liquid.Mixture.Virial = &thermo.Virial{Gases: make([]thermo.Gas, 2), K12: [][]float64{{0, 0}, {0, 0}}}
		if c.dimers {
			liquid.Mixture.Pure[1].Dimer = thermo.DimerOfChain(4)
		}
		block := must(c.objective.Finite(liquid, setsOf(binary, with(offRaoult, func(p *vle.Point) { p.AtMeasuredT = !c.isobar }))))
		expect.Equal(t, name+": general route, guide, and a guide by the general route",
			[]bool{block.Residuals.Numeric, block.Guide.Write != nil, block.Guide.Numeric}, []bool{c.wantGeneral, c.wantGuide, false})
	}
}

func TestPointsOfAFiniteBlock(t *testing.T) {
	sets := setsOf(binary,
		binaryPoint(300, 40, 0, 0), binaryPoint(300, 40, 0.1, 0), binaryPoint(300, 40, 0.2, missing),
		offRaoult, binaryPoint(300, 40, 0.9, 1), binaryPoint(300, 60, 1, missing),
	)
	type usage struct {
		x1   float64
		rows int
	}
	for o, want := range map[*Objective][]usage{
		scaled: {{0.1, 2}, {0.2, 1}, {0.5, 2}, {0.9, 2}},
		bubble: {{0.2, 1}, {0.5, 3}},
		gamma:  {{0.5, 2}, {0.2, 0}},
		gibbs:  {{0.5, 1}, {0.2, 0}},
	} {
		block := must(o.Finite(formOf(binary), sets))
		expect.Equal(t, string(o.Name), lists.Map(block.Points, func(p fit.Point) usage { return usage{p.X, p.Rows} }), want)
	}

	// The set names its components in the other order.
	reversed := setsOf([]*vle.Compound{binary[1], binary[0]}, binaryPoint(300, 40, 0.25, 0.5))
	block := must(scaled.Finite(formOf(binary), reversed))
	expect.Equal(t, "point", block.Points, []fit.Point{{Rows: 2, Source: "lab", TK: 300, PkPa: 40, X: 0.75,
		Setting: [3]float64{0.75, 0.25}}})
	expect.Equal(t, "usual scatter", block.UsualScatter, vle.Scatter{LnLevel: 0.025, Vapor: 0.035})
}

func expectFailure(t *testing.T, failure *vle.Failure, cause vle.Cause, words string) {
	t.Helper()
	if failure == nil || failure.Cause != cause || !strings.Contains(failure.Reason, words) {
		t.Errorf("failure %+v, want %s with %q", failure, cause, words)
	}
}

func TestFailuresOfAFiniteBlock(t *testing.T) {
	_, failure := gamma.Finite(formOf(binary), setsOf(binary, with(offRaoult, withoutY)))
	expectFailure(t, failure, vle.TooFewPoints, "none has the vapor composition")
	_, failure = scaled.Finite(formOf(binary), setsOf(binary, binaryPoint(300, 60, 1, 1)))
	expectFailure(t, failure, vle.TooFewPoints, "none is an accepted mixture")
	withTar := []*vle.Compound{binary[0], withoutPsat}
	_, failure = scaled.Finite(formOf(withTar), setsOf(withTar, offRaoult))
	expectFailure(t, failure, vle.NoSolution, "equation of tar has no value at 300.00 K")
}

// Raoult's law gives 45 kPa and y1 = 1/3.
func TestComparisonOfAFinitePoint(t *testing.T) {
	point := binaryPoint(300, 40, 0.25, 0.45)
	inY := []compared{{vle.VarY1, 0.45, 1.0 / 3}, {vle.VarY2, 0.55, 2.0 / 3}}
	block := must(gamma.Finite(formOf(binary), setsOf(binary, point)))
	expectCompared(t, block, compared{vle.VarP, 40, 45}, inY[0], inY[1])

	block = must(gamma.Finite(formOf(binary), setsOf(binary, with(point, onIsobar))))
	expectCompared(t, block, compared{vle.VarT, 300, boilingK(40.0 / 45)}, inY[0], inY[1])
	miss := block.Miss(0)
	expectNear(t, "miss", []float64{miss.LnLevel.Or(missing), miss.Vapor.V}, math.Log(45.0/40), (0.45-1.0/3)/math.Sqrt(2.0/9+0.001))

	block = must(scaled.Finite(formOf(binary), setsOf(binary, with(point, withoutY))))
	expect.Equal(t, "miss in a y that was not measured", block.Miss(0).Vapor, vle.Opt{})
}

// Two liquids boil at 100 kPa times their activity. As one liquid, x1 = 0.5 has γ = exp(a/4). Both give y1 = 0.6.
func TestOnlyScaledIsMinimizedForTwoLiquids(t *testing.T) {
	liquid := formOf(binary, tenthSplit)
	liquid.AllowSplit()
	oneLiquidKPa := 50 * math.Exp(tenthSplit/4)
	block := must(scaled.Finite(liquid, setsOf(binary, offRaoult)))
	expectNear(t, "scaled", rowsOf(block), math.Log(100*tenthSplitActivity/40)/0.01, 15)
	expectNear(t, "its guide", guideRowsOf(block), math.Log(oneLiquidKPa/40)/0.01, 15)
	expectNear(t, "bubble", rowsOf(must(bubble.Finite(liquid, setsOf(binary, offRaoult))))[:1], oneLiquidKPa/40-1)
}

// A liquid that would have to cool by some 2000 K, in steps of 40 K, has no bubble point within the iterations allowed.
func TestBubblePointOutOfReachIsInfeasible(t *testing.T) {
	block := must(bubble.Finite(formOf(binary), setsOf(binary, with(binaryPoint(2300, 50, 0.5, missing), onIsobar))))
	expect.Equal(t, "residual is NaN", math.IsNaN(rowsOf(block)[0]), true)
}
