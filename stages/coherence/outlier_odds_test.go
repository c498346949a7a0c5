package coherence

import (
	"math"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// studentTwo is the density of Student's distribution with two degrees of freedom.
func studentTwo(t float64) float64 { return math.Pow(2+t*t, -1.5) }

func TestAveragePrediction(t *testing.T) {
	// With the exponent 0.5, likelihoods of 1 to 9 give weights of 1 to 3. The third smoother is negligible.
	predictions := [][]prediction{
		{{lnLikelihood: 2000, residual: 4, scale: 2}},
		{{lnLikelihood: 2000 + math.Log(9), residual: 8, scale: 8}},
		{{lnLikelihood: 1900, residual: math.Inf(1), scale: 1}},
	}
	got := averagePrediction(predictions, 0, 0.5, 2)
	testkit.Close(t, "residual", got.residual, 7, 1e-9)
	testkit.Close(t, "scale", got.scale, 6.5, 1e-9)
	testkit.Close(t, "density", got.scatterDensity, 0.25*studentTwo(2)/2+0.75*studentTwo(1)/8, 1e-9)
}

func TestOddsOfAGrossError(t *testing.T) {
	// A residual of 8 has the size 5, so a typical gross one is 4. With a scatter of 3, the width is 5.
	mean := meanPrediction{residual: 8, scale: 3, scatterDensity: 0.001}
	testkit.Close(t, "odds", mean.oddsOfGrossError(5), studentTwo(1.6)/5/0.001, 1e-12)
}

// quantityAt returns a quantity whose errors are as large as its residuals.
func quantityAt(x1 ...float64) *quantity {
	return &quantity{
		observations: lists.Map(x1, func(x float64) observation { return binaryObservation(350, 100, x, x) }),
		errorSize:    func(_ *observation, residual float64) float64 { return math.Abs(residual) },
	}
}

func TestEndsAndTernariesNeedStrongerEvidence(t *testing.T) {
	q := quantityAt(0, 0.1, 0.5, 0.9, 1)
	for i, want := range [][2]float64{{0.15, 2}, {0.15, 2}, {1, 1}, {0.15, 2}, {0.15, 2}} {
		if exponent, divisor := q.edgeAllowance(i); [2]float64{exponent, divisor} != want {
			t.Errorf("point %d: got %g and %g", i, exponent, divisor)
		}
	}
	q.isTernary = true
	if exponent, divisor := q.edgeAllowance(2); exponent != 0.15 || divisor != 50 {
		t.Errorf("in a ternary: got %g and %g", exponent, divisor)
	}
}

func TestSizeByModels(t *testing.T) {
	for _, c := range []struct {
		name      string
		residuals [][]float64
		isTernary bool
		want      vle.Opt
	}{
		{name: "no model"},
		{name: "the nearer of two", residuals: [][]float64{{0, -2, 0}, {0, 3, 0}}, want: vle.Some(2)},
		{name: "neighbors on both sides", residuals: [][]float64{{-4, 1, 3}}, want: vle.Some(1)},
		{name: "neighbors on one side", residuals: [][]float64{{-4, 1, -3}}, want: vle.Some(4)},
		{name: "a smaller step than the miss", residuals: [][]float64{{2, 5, 3}}, want: vle.Some(5)},
		{name: "a ternary has no neighbors", residuals: [][]float64{{-4, 1, -3}}, isTernary: true, want: vle.Some(1)},
	} {
		q := quantityAt(0.2, 0.4, 0.6)
		q.modelResiduals, q.isTernary = c.residuals, c.isTernary
		if got := q.sizeByModels(1); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestModelFactor(t *testing.T) {
	testkit.Close(t, "without a model", suspect{}.modelFactor(), 0.3, 0)
	for size, want := range map[float64]float64{0.49: 0, 0.75: 0.125, 1.5: 1, 1.8: 1.728, 9: 1.728} {
		testkit.Close(t, "factor", suspect{sizeByModels: vle.Some(size)}.modelFactor(), want, 1e-12)
	}
}

func TestVerdictsAtTheirLimits(t *testing.T) {
	// The setting is odds of 2, and the models cut the odds to an eighth. So the limits 0.3, 1 and 10 are at 4.8, 16 and 160.
	const review, scatter, mistyped = "; it is kept, but needs review", ", which is more than the set's scatter explains", "; it, or x, looks mistyped"
	for _, c := range []struct {
		odds, size float64
		reason     string
	}{
		{odds: 4.7, size: 3},
		{odds: 4.9, size: 3, reason: review},
		{odds: 15.9, size: 3, reason: review},
		{odds: 16.1, size: -1.2, reason: scatter},
		{odds: 159, size: 3, reason: scatter},
		{odds: 161, size: 3, reason: mistyped},
		{odds: 161, size: 1.19, reason: review},
	} {
		p := vle.Point{Status: vle.Accepted}
		suspect{point: &p, odds: c.odds, signedSize: c.size, sizeByModels: vle.Some(0.75)}.markPoint(&settings.Outlier{Odds: 2})
		isKept := c.reason == "" || c.reason == review
		if p.Reason != c.reason || (p.Status == vle.Accepted) != isKept || p.NeedsReview != (c.reason == review) {
			t.Errorf("%+v: got %s, %q", c, p.Status, p.Reason)
		}
	}
}

func TestWhichSuspectsAgree(t *testing.T) {
	s := suspect{position: 5, signedSize: -2}
	for _, c := range []struct {
		name  string
		other suspect
		want  bool
	}{
		{name: "the next point", other: suspect{position: 6, signedSize: -2.4}, want: true},
		{name: "the previous point", other: suspect{position: 4, signedSize: -1}, want: true},
		{name: "itself", other: s},
		{name: "two points on", other: suspect{position: 7, signedSize: -2}},
		{name: "the other way", other: suspect{position: 6, signedSize: 1}},
		{name: "grossly off", other: suspect{position: 6, signedSize: -2.5}},
		{name: "in another quantity", other: suspect{position: 6, signedSize: -2, quantity: 1}},
	} {
		if got := s.agreesWithNeighbor(c.other); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
