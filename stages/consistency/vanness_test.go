package consistency

import (
	"math"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/vle"
)

func TestTheCriterionNearerToItsLimitDecides(t *testing.T) {
	inT := criterion{name: "T", percent: 0.8, limitPercent: 2}
	expectVerdict(t, judgeByWorse(inT, criterion{name: "y", percent: 3, limitPercent: 10}, "!"), vle.Pass, 0.8,
		`^mean deviation 0.8% in T \(limit 2%\) and 3% in y \(limit 10%\)!$`)
	expectVerdict(t, judgeByWorse(inT, criterion{percent: 5, limitPercent: 10}, ""), vle.Pass, 5, "and 5%")
	expectVerdict(t, judgeByWorse(inT, criterion{percent: math.NaN(), limitPercent: 10}, ""), vle.NotApplicable, 0, "no finite value")
}

func TestRunsOfSigns(t *testing.T) {
	for signs, want := range map[string]string{
		// The mean is 2·4·6/10 + 1 = 5.8 runs, and the variance 4.8·3.8/9. So z = (3.5 − 5.8)/1.424 = −1.616.
		"++------++": "; the signs of the 10 residuals form 3 runs (chance of so few: 0.053)",
		"+++++":      "; the signs of the 5 residuals form 1 runs (chance of so few: 0.062)", // 2/2⁵
	} {
		if got := describeRuns(lists.Map([]rune(signs), func(sign rune) bool { return sign == '+' })); got != want {
			t.Errorf("%s: got %q", signs, got)
		}
	}
}

func TestResidualSignsAreInOrderOfComposition(t *testing.T) {
	var fit vle.Fit
	fit.Kind = kinds.Binary
	fit.Residuals = []vle.Residual{
		{Variable: vle.VarY1, X1: vle.Some(0.9), Measured: 1, Calculated: vle.Some(2)},
		{Variable: vle.VarY1, X1: vle.Some(0.1), Measured: 2, Calculated: vle.Some(1)},
		{Variable: vle.VarY1, X1: vle.Some(0.5), Measured: 1},
		{Variable: vle.VarP, X1: vle.Some(0.5), Measured: 1, Calculated: vle.Some(2)},
	}
	if got := residualSigns(&fit, vle.VarY1); !slices.Equal(got, []bool{false, true}) {
		t.Errorf("got %v", got)
	}
}

func TestDirectIndex(t *testing.T) {
	for rms, want := range map[float64]float64{0: 1, 0.025: 1, 0.026: 2, 0.11: 5, 0.224: 9, 0.226: 10, 3: 10} {
		if got := directIndex(rms); got != want {
			t.Errorf("rms %g: index %g, want %g", rms, got, want)
		}
	}
}

// The fits are of exact data. Errors that are put in afterward must come back as the statistics.
func TestStatisticsReturnAKnownError(t *testing.T) {
	s := subjectOf(t, distorted("methanol", methanolWater(), 333.15, exact))
	expectVerdict(t, direct(s), vle.Pass, 1, "is 0.0000;")
	s.flexibleFit()
	for i := range s.withGammas {
		p, sign := &s.withGammas[i], float64(1-2*(i%2))
		p.pKPa /= 1 + 0.03*sign
		p.y[0] += 0.02 * sign
		p.lnGamma[0] += 0.11 * sign
	}
	expectVerdict(t, vanNessNIST(s), vle.Fail, 3, `3% in P .* 2% in y, absolute .* c = 0.300$`)
	testkit.Close(t, "factor", vanNessFactor(s).V, 2.0/(3+2), 1e-5)
	verdict := direct(s)
	expectVerdict(t, verdict, vle.Fail, 5, "is 0.1100;")
	if verdict.Grade != "5" {
		t.Errorf("the grade is %q", verdict.Grade)
	}
}

func TestVanNessTakesTOnAnIsobarAndPOtherwise(t *testing.T) {
	for tK, want := range map[float64]string{0: `in T \(limit 1%\) and .* in y of methanol`, 333.15: `in P \(limit 10%\) and`} {
		if got := vanNess(subjectOf(t, distorted("methanol", methanolWater(), tK, exact))); !testkit.Matches(want, got.Detail) {
			t.Errorf("got %q, want %q", got.Detail, want)
		}
	}
}

func TestFredenslundReturnsAKnownError(t *testing.T) {
	// The series is fitted to P alone, so an error in y comes back whole. A zigzag of 0.4% in P is more than it can follow.
	s := subjectOf(t, distorted("methanol", methanolWater(), 333.15, func(i int, r *fixture.Row) {
		r.Y1 -= 0.02
		r.PkPa *= 1 + 0.004*float64(1-2*(i%2))
	}))
	got := fredenslund(s)
	testkit.Close(t, "mean |Δy|", got.Value.V, 0.02, 0.03)
	if !testkit.Matches(`within 0\.(3[7-9]|4)% rms`, got.Detail) {
		t.Errorf("got %q", got.Detail)
	}
	s.points = s.points[:5]
	expectVerdict(t, fredenslund(s), vle.NotApplicable, 0, "needs 6 different compositions for its series, and has 5")
}

func TestMeasuredPureEnds(t *testing.T) {
	const tK = 333.15
	m := methanolWater()
	pureMethanol := func(factor float64) fixture.Row {
		return fixture.Row{TK: tK, PkPa: factor * m.Pure[0].Psat.At(tK), X1: 1, Y1: 1}
	}
	// The geometric mean of the two is 0.97.
	s := subjectOf(t, poolOf("methanol", tK, []fixture.Row{pureMethanol(0.97 * 1.1), pureMethanol(0.97 / 1.1)}))
	expectVerdict(t, pureEnds(s), vle.Fail, 3, `^methanol -3.00% \(measured\); no data near pure water$`)
	s.points = nil
	expectVerdict(t, pureEnds(s), vle.NotApplicable, 0, "^no data near pure methanol; no data near pure water$")
}

func TestExtrapolatedPureEnds(t *testing.T) {
	// The fit is of exact data, at x1 = 0.025, 0.075 and so on. The errors are put in afterward.
	s := subjectOf(t, distorted("methanol", methanolWater(), 333.15, exact))
	s.plainFit()
	original := s.points
	for _, c := range []struct {
		name   string
		from   int // the first point that is kept
		change func(*point)
		want   vle.Opt
	}{
		{name: "P", change: func(p *point) { p.pKPa *= math.Exp(0.03 + 2*p.x[0]*p.x[0]) }, want: vle.Some(0.03)},
		{name: "y", change: func(p *point) { p.y[1] *= math.Exp(0.02) }, want: vle.Some(0.02)},
		{name: "P without y", change: func(p *point) { p.pKPa *= math.Exp(0.03); p.hasY, p.y = false, [3]float64{} }, want: vle.Some(0.03)},
		{name: "from x1 = 0.175", from: 3, change: func(p *point) { p.pKPa *= math.Exp(0.03 + p.x[0]*p.x[0]) }, want: vle.Some(0.03)},
		{name: "from x1 = 0.225", from: 4, change: func(*point) {}},
	} {
		s.points = slices.Clone(original[c.from:])
		for i := range s.points {
			c.change(&s.points[i])
		}
		if got := s.extrapolatedPureGap(1); got.OK != c.want.OK || math.Abs(got.V-c.want.V) > 1e-6 {
			t.Errorf("an error in %s: got %v, want %v", c.name, got, c.want)
		}
	}
	s.points = original[:4]
	if got := s.extrapolatedPureGap(1); got.OK {
		t.Errorf("four points give %v", got)
	}

	// With no end in reach, the quality takes the mean deviation in P for both.
	s.flexibleFit()
	s.points = slices.Clone(original[5:15])
	for i := range s.points {
		s.points[i].pKPa /= 1.04
	}
	testkit.Close(t, "factor", pureFactor(s).V, 0.25, 1e-5)
}
