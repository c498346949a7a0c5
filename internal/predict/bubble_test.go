package predict

import (
	"math"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

func TestBubblePointInEitherOrder(t *testing.T) {
	m := margules(1)
	gamma1, gamma2 := math.Exp(0.6*0.6), math.Exp(0.4*0.4)
	p1, p2 := 0.4*gamma1*100, 0.6*gamma2*50
	swapped := Liquid{Components: []vle.Component{heavy, light}, X: []float64{0.6, 0.4}, TK: vle.Some(350)}
	for place, liquid := range []Liquid{atT(m, 350, 0.4, 0.6), swapped} {
		got := BubblePoint(m, liquid)
		expect.Same(t, "fit", got.FitID, "binary")
		expect.Same(t, "x", got.X[place].V, 0.4)
		testkit.Close(t, "P", got.PkPa.V, p1+p2, 1e-9)
		testkit.Close(t, "y", got.Y[place].V, p1/(p1+p2), 1e-9)
		testkit.Close(t, "gamma of ethanol", got.Gamma[place].V, gamma1, 1e-9)
		testkit.Close(t, "gamma of water", got.Gamma[1-place].V, gamma2, 1e-9)
		expect.List(t, "notes", got.Notes)
	}
	testkit.Near(t, "T at twice the pressure", BubblePoint(m, atP(m, 2*(p1+p2), 0.4, 0.6)).TK.V, boilsAtK(2), 1e-8)
	m.Domain = vle.Domain{}
	testkit.Near(t, "T of a model without data", BubblePoint(m, atP(m, p1+p2, 0.4, 0.6)).TK.V, 350, 1e-8)
}

func TestALiquidThatSplits(t *testing.T) {
	m := margules(3)
	got := BubblePoint(m, atT(m, 350, 0.4, 0.6))
	testkit.Close(t, "P", got.PkPa.V, 150*activityInGap, 1e-6)
	testkit.Close(t, "y1", got.Y[0].V, 100.0/150, 1e-9)
	testkit.Close(t, "gamma1", got.Gamma[0].V, activityInGap/0.4, 1e-6)
	testkit.Close(t, "gamma2", got.Gamma[1].V, activityInGap/0.6, 1e-6)
	testkit.Near(t, "lean liquid", got.Liquids[0].V, leanX1, 1e-8)
	testkit.Near(t, "rich liquid", got.Liquids[1].V, 1-leanX1, 1e-8)
	expect.Same(t, "noted", strings.Contains(strings.Join(got.Notes, ""), "splits in two"), true)
	expect.Same(t, "two liquids beside the gap", BubblePoint(m, atT(m, 350, 0.07, 0.93)).Liquids[0].OK, false)

	// In a gap that is not symmetric, the liquids of the other order are the complements.
	m.Mixture().Liquid.Pairs[0][1].C, m.Mixture().Liquid.Pairs[1][0].C = 0.2, 0.2
	m.Mixture().Liquid.Pairs[0][1].A += 800
	own := BubblePoint(m, atT(m, 350, 0.5, 0.5)).Liquids
	other := BubblePoint(m, Liquid{Components: []vle.Component{heavy, light}, X: []float64{0.5, 0.5}, TK: vle.Some(350)}).Liquids
	expect.Same(t, "the gap is not symmetric", math.Abs(own[0].V+own[1].V-1) > 0.01, true)
	testkit.Near(t, "lean liquid, swapped", other[0].V, 1-own[1].V, 1e-12)
	testkit.Near(t, "rich liquid, swapped", other[1].V, 1-own[0].V, 1e-12)
}

func TestOtherEquations(t *testing.T) {
	saturation := &vle.Model{Kind: kinds.VaporPressure, Components: []vle.Component{light}, Equation: vle.Saturation{Psat: pure(100).Psat}}
	got := BubblePoint(saturation, atP(saturation, 50, 1))
	testkit.Near(t, "boiling point", got.TK.V, boilsAtK(0.5), 1e-8)
	expect.Same(t, "interval of a pure compound", got.TInterval, vle.Interval{})

	// H is 600 kPa at 350 K, where the solvent boils at 75 kPa.
	henry := idealTernary(kinds.Dilute)
	henry.Equation = vle.NewHenryLaw(margules(0).Mixture(), math.Log(600e3)+clausiusK/350, -clausiusK)
	got = BubblePoint(henry, atT(henry, 350, 1e-9, 0.5, 0.5))
	testkit.Close(t, "y1", got.Y[0].V, 8e-9, 1e-6)
	expect.List(t, "gammas", got.Gamma[:], vle.Opt{}, vle.Some(1), vle.Some(1))
}

func TestNoAnswer(t *testing.T) {
	noPsat, confined, noValue := margules(1), margules(1), margules(1)
	noPsat.Mixture().Pure[1] = thermo.Pure{}
	confined.HoldsK = span(300, 340)
	noValue.Mixture().Pure[0].Psat = thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{20, 3000, -400}} // a pole at 400 K
	for note, m := range map[string]*vle.Model{
		"binary: there is no bubble point without a vapor pressure for water": noPsat,
		"binary: the fit holds only from 300 to 340 K":                        confined,
		"binary: the model has no bubble point here":                          noValue,
	} {
		if got := BubblePoint(m, atT(m, 350, 0.5, 0.5)); got.FitID != "" || got.PkPa.OK || !strings.HasPrefix(got.Notes[0], note) {
			t.Errorf("want %q, got %+v", note, got)
		}
	}

	half := []float64{0.5, 0.5}
	testkit.Close(t, "gamma without a vapor pressure", NewEvaluator(noPsat).Gammas(350, half)[0], math.Exp(0.25), 1e-9)
	pKPa, k, err := NewEvaluator(confined).BubblePressure(350, half)
	testkit.Check(t, err)
	testkit.Close(t, "P beyond where the model holds", pKPa, 75*math.Exp(0.25), 1e-9)
	testkit.Close(t, "K1", k[0], 100.0/75, 1e-9)
	for tK, m := range map[float64]*vle.Model{0: confined, 350: noValue} {
		if _, _, err := NewEvaluator(m).BubblePressure(tK, half); err == nil {
			t.Errorf("there is a bubble pressure at %g K", tK)
		}
	}
}

// The flash finds the tie line at given T and P by another route than the bubble point does.
func TestAnEquationOfStateAgainstItsFlash(t *testing.T) {
	compounds := []*vle.Compound{testkit.Compound("CO2"), testkit.Compound("ethanol")}
	equation, _, err := testkit.Catalog().EquationOfState(cubic.PSRK, catalog.Published, false, compounds...)
	testkit.Check(t, err)
	m := &vle.Model{Kind: kinds.Binary, Components: vle.ComponentsOf(compounds), Equation: vle.EquationOfState{Cubic: equation}}
	m.Domain.TK = span(300, 340)

	// At 313 K the mixture is critical near 8 MPa, so 20 MPa has one phase.
	ties := testkit.Must(TieLines(m, []float64{313}, []float64{4000, 20000}))
	if len(ties) != 2 || ties[1].X1.OK || ties[1].PkPa != 20000 {
		t.Fatalf("got %+v", ties)
	}
	x1 := ties[0].X1.V
	got := BubblePoint(m, atT(m, 313, x1, 1-x1))
	testkit.Close(t, "P", got.PkPa.V, 4000, 1e-6)
	testkit.Near(t, "y1", got.Y[0].V, ties[0].Y1.V, 1e-6)
	expect.Same(t, "gamma", got.Gamma[0].OK, false)
	expect.Same(t, "interval", got.PInterval, vle.Interval{})

	got = BubblePoint(m, atP(m, 4000, x1, 1-x1))
	testkit.Near(t, "T", got.TK.V, 313, 1e-4)
	expect.Same(t, "the given P", got.PkPa.V, 4000)
	expect.Same(t, "azeotropes", len(azeotropes(m, vle.Some(313), vle.Opt{})), 0)
}

func TestExtrapolations(t *testing.T) {
	binary, published, narrow := margules(0), margules(0), margules(0)
	published.Objective, published.Domain = "", vle.Domain{}
	narrow.Mixture().Pure[1].Psat.TMaxK = 345
	dilute, ternary := idealTernary(kinds.Dilute), idealTernary(kinds.Ternary)
	ternary.Domain.X2 = span(0.2, 0.3)
	for _, c := range []struct {
		name  string
		model *vle.Model
		tK    float64
		x     []float64
		want  string
	}{
		{"at the edge", binary, 361, []float64{0.7, 0.3}, ""},
		{"x", binary, 350, []float64{0.71, 0.29}, "x of ethanol is outside the measured 0.1 to 0.7"},
		{"T", binary, 361.1, []float64{0.5, 0.5}, "T is outside the measured 340 to 360 K"},
		{"no data", published, 400, []float64{0.9, 0.1}, ""},
		{"Psat", narrow, 350, []float64{0.5, 0.5}, "T is outside the range of the vapor pressure of water"},
		{"a trace", dilute, 350, []float64{0.005, 0.5, 0.495}, ""},
		{"no trace", dilute, 350, []float64{0.006, 0.5, 0.494}, "x of methanol is outside the measured 0 to 0.005"},
		{"the solvent", dilute, 350, []float64{0, 0.8, 0.2}, "x of ethanol is outside the measured 0.1 to 0.7"},
		{"x2", ternary, 350, []float64{0.4, 0.4, 0.2}, "x of ethanol is outside the measured 0.2 to 0.3"},
	} {
		expect.Same(t, c.name, strings.Join(BubblePoint(c.model, atT(c.model, c.tK, c.x...)).Extrapolations, "; "), c.want)
	}
}

func expectInterval(t *testing.T, name string, got vle.Interval, low, high float64) {
	t.Helper()
	testkit.Close(t, name+", low", got.Min, low, 1e-8)
	testkit.Close(t, name+", high", got.Max, high, 1e-8)
}

// The formulas are those of docs/prediction.md. The equimolar liquid boils at 75 kPa at 350 K, with y1 = 2/3.
func TestPredictionIntervals(t *testing.T) {
	m := margules(0)
	shape := math.Sqrt(2.0/9 + 0.001)
	got := BubblePoint(m, atT(m, 350, 0.5, 0.5))
	expectInterval(t, "P", got.PInterval, 75*math.Exp(-0.02), 75*math.Exp(0.02))
	expectInterval(t, "y1", got.Y1Interval, 2.0/3-0.04*shape, 2.0/3+0.04*shape)
	expect.Same(t, "T when it is given", got.TInterval, vle.Interval{})
	expectInterval(t, "T", BubblePoint(m, atP(m, 75, 0.5, 0.5)).TInterval, boilsAtK(math.Exp(-0.02)), boilsAtK(math.Exp(0.02)))
	expectInterval(t, "y1 of pure 1", BubblePoint(m, atT(m, 350, 1, 0)).Y1Interval, 1-0.04*math.Sqrt(2*0.001), 1)
	expectInterval(t, "y1 of pure 2", BubblePoint(m, atT(m, 350, 0, 1)).Y1Interval, 0, 0.04*math.Sqrt(0.001*10/9))

	// 60 K and 0.15 in x beyond the data, the variance is 1 + 2² + 0.5² times as large.
	m.Domain.TK, m.Domain.X = span(280, 290), span(0.1, 0.35)
	half := 0.02 * math.Sqrt(5.25)
	expectInterval(t, "P beyond the data", BubblePoint(m, atT(m, 350, 0.5, 0.5)).PInterval, 75*math.Exp(-half), 75*math.Exp(half))

	m.Scatter, m.Objective, m.Domain = vle.Scatter{}, "", vle.Domain{}
	got = BubblePoint(m, atT(m, 350, 0.5, 0.5))
	expectInterval(t, "the usual P", got.PInterval, 75*math.Exp(-0.05), 75*math.Exp(0.05))
	expect.List(t, "notes", got.Notes, "the intervals are the usual ones, not this model's own")

	m.Flags, m.Cautions = []vle.Flag{vle.FlagNoVLE}, []string{"a caution"}
	got = BubblePoint(m, atT(m, 350, 0.5, 0.5))
	expect.Same(t, "P without VLE", got.PInterval, vle.Interval{})
	expect.List(t, "notes without VLE", got.Notes, "no-vle-data", "a caution")
}

func TestIntervalsOfATraceSolute(t *testing.T) {
	m := idealTernary(kinds.Dilute)
	const pKPa = 0.001*20 + 0.499*100 + 0.5*50
	got, y1 := BubblePoint(m, atT(m, 350, 0.001, 0.499, 0.5)), 0.001*20/pKPa
	expectInterval(t, "the solute's y, by its own scatter", got.Y1Interval, y1*math.Exp(-0.2), y1*math.Exp(0.2))
	expectInterval(t, "P, by the usual scatter", got.PInterval, pKPa*math.Exp(-0.05), pKPa*math.Exp(0.05))

	lightFirst := Liquid{Components: []vle.Component{light, solute, heavy}, X: []float64{0.499, 0.001, 0.5}, TK: vle.Some(350)}
	y := 49.9 / pKPa
	half := 0.07 * math.Sqrt(y*(1-y)+0.001)
	expectInterval(t, "the solvent's y, by the usual scatter", BubblePoint(m, lightFirst).Y1Interval, y-half, y+half)

	m.Scatter = vle.Scatter{}
	expect.Same(t, "a published set", BubblePoint(m, lightFirst).Y1Interval, vle.Interval{})
}
