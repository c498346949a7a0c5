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

func enthalpyPoint(tK, x1 float64, hE vle.Measure) vle.Point {
	return with(binaryPoint(tK, missing, x1, missing), func(p *vle.Point) { p.HEJMol = hE })
}

// A Margules liquid with constant energies has hE = (A12 + A21) x1 x2.
func TestEnthalpies(t *testing.T) {
	const joulesPerRT = rt * thermo.JoulesPerCalorie
	liquid := formOf(binary, 4000/joulesPerRT)
	large := setsOf(binary,
		enthalpyPoint(300, 0.5, vle.Exact(910)),
		enthalpyPoint(300, 1, vle.Exact(9000)), // a pure liquid does not count
		enthalpyPoint(310, 0.25, vle.Exact(-2000)),
		enthalpyPoint(320, 0.1, uncertain(160, 100)),
		enthalpyPoint(320, 0, vle.Exact(0)),
	)
	tiny := setsOf(binary, enthalpyPoint(330, 0.01, vle.Exact(29.6)))
	block := must(Enthalpies(scaled, liquid, append(large, tiny...)))
	// The errors are 3% of 2000 J/mol, the stated 100 J/mol, and the least of 5 J/mol.
	expectNear(t, "residuals", rowsOf(block), (1000-910)/60.0, (750+2000)/60.0, (360-160)/100.0, (39.6-29.6)/5)
	expect.Equal(t, "basis", expectCompared(t, block, compared{vle.VarHE, 910, 1000})[0].Basis, 2000)
	expect.Equal(t, "point", block.Points[0], fit.Point{Rows: 1, Source: "lab", TK: 300, X: 0.5, OutsideDomain: true, Setting: [3]float64{0.5, 0.5}})
	expect.Equal(t, "has a guide", block.Guide.Write != nil, false)

	// At 300 K the liquid splits into x1 = 0.1 and 0.9, and at 600 K it does not.
	liquid = formOf(binary, tenthSplit)
	liquid.AllowSplit()
	block = must(Enthalpies(scaled, liquid, setsOf(binary, enthalpyPoint(300, 0.5, vle.Exact(0)), enthalpyPoint(600, 0.5, vle.Exact(0)))))
	perX1X2 := tenthSplit * joulesPerRT / 5
	expectNear(t, "with two liquids", rowsOf(block), 0.09*perX1X2, 0.25*perX1X2)
	expectNear(t, "their guide", guideRowsOf(block), 0.25*perX1X2, 0.25*perX1X2)
}

// With τ12 = 0 and τ21 = 2, NRTL has ln γ1∞ = 2 and ln γ2∞ = 2 exp(−0.6).
func TestLimitingGammas(t *testing.T) {
	liquid := formOf(binary)
	liquid.Set([]float64{0, 2 * rt})
	at := func(x1 float64, gamma vle.Measure) vle.Point {
		return with(binaryPoint(300, missing, x1, missing), func(p *vle.Point) { p.GammaInf = gamma })
	}
	block := must(LimitingGammas(scaled, liquid, setsOf(binary, at(0, uncertain(5, 0.1)), at(1, uncertain(2, 0.4)))))
	expectNear(t, "residuals", rowsOf(block), (2-math.Log(5))/0.05, (2*math.Exp(-0.6)-math.Log(2))/0.2)
	expectCompared(t, block, compared{vle.VarGammaInf, 5, math.Exp(2)})
	expect.Equal(t, "settings", [][3]float64{block.Points[0].Setting, block.Points[1].Setting}, [][3]float64{{1e-9, 1}, {1, 1e-9}})
}

// With a = 1, the azeotrope has ln(60/40) = x1² − x2² = 2 x1 − 1. At x1 = 0.6, ln γ is 0.16 and 0.36.
func TestAzeotropes(t *testing.T) {
	first, second := 60*math.Exp(0.16), 40*math.Exp(0.36) // γ Psat
	pKPa := 0.6*first + 0.4*second
	inVapor := []compared{{vle.VarAzeotropeY, 0.6, 0.6 * first / pKPa}, {vle.VarAzeotropeX, 0.6, (1 + math.Log(1.5)) / 2}}
	for name, c := range map[string]struct {
		tK, pKPa float64
		wantKPa  float64
		compared []compared
	}{
		"with T and P": {tK: 300, pKPa: 50, wantKPa: 50, compared: append([]compared{{vle.VarAzeotropeP, 50, pKPa}}, inVapor...)},
		"with T":       {tK: 300, pKPa: missing, wantKPa: pKPa, compared: inVapor},
		"with P":       {tK: missing, pKPa: pKPa, wantKPa: pKPa, compared: inVapor},
	} {
		t.Run(name, func(t *testing.T) {
			sets := setsOf(binary, binaryPoint(c.tK, c.pKPa, 0.6, 0.6), binaryPoint(300, 60, 1, 1))
			block := must(Azeotropes(scaled, formOf(binary, 1), sets))
			expectNear(t, "residuals", rowsOf(block), math.Log(first/c.wantKPa)/0.01, math.Log(second/c.wantKPa)/0.01)
			expectNear(t, "place", placeOf(block.Points[0]), 300, c.wantKPa, 0.6)
			expectCompared(t, block, c.compared...)
		})
	}

	twice := must(Azeotropes(scaled, formOf(binary), setsOf(binary, binaryPoint(300, 40, 0.5, 0.5), binaryPoint(300, 60, 0.6, 0.6))))
	expectNear(t, "two points of an ideal liquid", rowsOf(twice), 100*math.Log(1.5), 0, 0, -100*math.Log(1.5))

	withTar := []*vle.Compound{binary[0], withoutPsat}
	_, failure := Azeotropes(scaled, formOf(withTar), setsOf(withTar, offRaoult))
	expectFailure(t, failure, vle.NoSolution, "have no value there")
}

// twoAzeotropes is a boiler whose components are equally volatile at x1 = 0.25 and 0.75.
type twoAzeotropes struct{ thermo.Boiler }

func (twoAzeotropes) BubblePressure(_ float64, x, k []float64) float64 {
	k[0], k[1] = 1+(x[0]-0.25)*(0.25-x[1]), 1
	return 100
}

func TestNearestAzeotrope(t *testing.T) {
	for near, want := range map[float64]float64{0.1: 0.25, 0.49: 0.25, 0.51: 0.75} {
		testkit.Near(t, "of two", NearestAzeotrope(twoAzeotropes{}, 300, near), want, 1e-6)
	}
	expect.Equal(t, "an ideal liquid has none", math.IsNaN(NearestAzeotrope(margules(binary), 300, 0.5)), true)
}

func liquidsPoint(phenomenon vle.Phenomenon, first, second vle.Measure) vle.Point {
	p := binaryPoint(300, 80, first.Or(missing), 0.55)
	p.X[0], p.SecondX[0], p.Stated.Phenomenon = first, second, phenomenon
	return p
}

// The model's liquids have ln(x1/x2) = ∓ ln 9. They boil at 100 kPa times their activity, with y1 = 0.6.
func TestTwoLiquids(t *testing.T) {
	const usualError, lean, rich = 0.05, 0.2, 0.75
	inLean, inRich := math.Log(4.0/9), math.Log(9.0/3)
	boilingKPa := 100 * tenthSplitActivity
	activities := []float64{
		(math.Log(lean/rich) + tenthSplit*(0.8*0.8-0.25*0.25)) / 0.02,
		(math.Log(0.8/0.25) + tenthSplit*(lean*lean-rich*rich)) / 0.02,
	}
	overLean := [2]float64{60 * lean * math.Exp(tenthSplit*0.64), 40 * 0.8 * math.Exp(tenthSplit*0.04)}
	overLeanKPa := overLean[0] + overLean[1]
	bothLiquids := []compared{{vle.VarSolubility, lean, 0.1}, {vle.VarSolubility, rich, 0.9}}
	vapor := []compared{{vle.VarThreePhaseP, 80, boilingKPa}, {vle.VarThreePhaseY, 0.55, 0.6}}
	for name, c := range map[string]struct {
		point vle.Point
		want  []float64
		// wantGuide is nil if it is the same as want.
		wantGuide []float64
		compared  []compared
		place     []float64
	}{
		"a tie line, with the rich liquid first": {
			point: liquidsPoint(vle.TwoLiquids, vle.Exact(rich), vle.Exact(lean)),
			want:  []float64{inLean / usualError, inRich / usualError}, wantGuide: activities, compared: bothLiquids,
			place: []float64{300, 0, lean},
		},
		"a lean cloud point, with u(x) worth 0.1": {
			point: liquidsPoint(vle.TwoLiquids, uncertain(lean, 0.016), vle.Exact(1)),
			want:  []float64{inLean / 0.1}, compared: bothLiquids[:1], place: []float64{300, 0, lean},
		},
		"a rich cloud point": {
			point: liquidsPoint(vle.TwoLiquids, vle.Exact(0), vle.Exact(rich)),
			want:  []float64{inRich / usualError}, compared: bothLiquids[1:], place: []float64{300, 0, rich},
		},
		"three phases": {
			point:     liquidsPoint(vle.ThreePhases, vle.Exact(lean), vle.Exact(rich)),
			want:      []float64{inLean / usualError, inRich / usualError, math.Log(boilingKPa/80) / 0.01, 5},
			wantGuide: slices.Concat(activities, []float64{math.Log(overLeanKPa/80) / 0.01, (overLean[0]/overLeanKPa - 0.55) / 0.01}),
			compared:  slices.Concat(bothLiquids, vapor), place: []float64{300, 80, lean},
		},
		"only the pressure of three phases": {
			point: with(liquidsPoint(vle.ThreePhases, vle.Measure{}, vle.Measure{}), withoutY),
			want:  []float64{math.Log(boilingKPa/80) / 0.01}, compared: vapor[:1], place: []float64{300, 80, 0.5},
		},
		"only the vapor of three phases": {
			point: with(liquidsPoint(vle.ThreePhases, vle.Measure{}, vle.Measure{}), func(p *vle.Point) { p.PkPa = vle.Measure{} }),
			want:  []float64{5}, compared: vapor[1:], place: []float64{300, 0, 0.55},
		},
	} {
		t.Run(name, func(t *testing.T) {
			liquid := formOf(binary, tenthSplit)
			liquid.AllowSplit()
			saysNothing := liquidsPoint(vle.TwoLiquids, vle.Exact(0), vle.Measure{})
			block := must(TwoLiquids(scaled, liquid, setsOf(binary, c.point, saysNothing)))
			expect.Equal(t, "points", len(block.Points), 1)
			expectNear(t, "residuals", rowsOf(block), c.want...)
			if c.wantGuide == nil {
				c.wantGuide = c.want
			}
			expectNear(t, "guide", guideRowsOf(block), c.wantGuide...)
			expectCompared(t, block, c.compared...)
			expectNear(t, "place", placeOf(block.Points[0]), c.place...)
		})
	}
}

func TestTieLineOfAModelThatDoesNotSplit(t *testing.T) {
	liquid := formOf(binary, 1.5)
	liquid.AllowSplit()
	block := must(TwoLiquids(scaled, liquid, setsOf(binary, liquidsPoint(vle.TwoLiquids, vle.Exact(0.2), vle.Exact(0.75)))))
	listed := expectCompared(t, block, compared{vle.VarSolubility, 0.2, missing}, compared{vle.VarSolubility, 0.75, missing})
	expectNear(t, "bases, and x2 of the rich liquid", []float64{listed[0].Basis, listed[1].Basis, listed[1].X2.V}, 0.2, 0.25, 0.25)
	expect.Equal(t, "point", block.Points[0], fit.Point{Rows: 2, Source: "lab", TK: 300, X: 0.2, OtherX: vle.Some(0.75),
		Setting: [3]float64{0.2, 0.25}})

	nearSplit := rowsOf(block)[0]
	setMargules(liquid.Mixture, firstPair, 0.5)
	if farFromSplit := rowsOf(block)[0]; nearSplit <= 0 || farFromSplit <= nearSplit {
		t.Errorf("the residual is %g near a split, and %g far from one", nearSplit, farFromSplit)
	}
}

// Each cloud point is one of the model's own four liquids, and so has no residual.
func TestCloudPointTakesTheNearerGap(t *testing.T) {
	liquid := formOf(binary)
	giveTwoGaps(liquid.Mixture)
	liquid.AllowSplit()
	var points []vle.Point
	for _, gap := range liquid.Stable.Gaps(300) {
		for _, logit := range []float64{gap.Lean, gap.Rich} {
			points = append(points, liquidsPoint(vle.TwoLiquids, vle.Exact(thermo.Logistic(logit)), vle.Measure{}))
		}
	}
	expectNear(t, "residuals", rowsOf(must(TwoLiquids(scaled, liquid, setsOf(binary, points...)))), 0, 0, 0, 0)
}
