package changes

import (
	"math"
	"slices"
	"testing"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// pure returns a synthetic compound with ln Psat = constant − 4000 K/T.
func pure(kPaAt350K float64) thermo.Pure {
	a := math.Log(1000*kPaAt350K) + 4000.0/350
	return thermo.Pure{Psat: thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, -4000, 0, 0, 2}}}
}

// margules returns a synthetic binary with ln γ1 = a x2² and ln γ2 = a x1², which is NRTL with c = 0 and τ12 = τ21 = a/2.
// Its data are one point, at x1 = 0.5 and 350 K, where the compounds boil at 100 and 50 kPa.
func margules(a float64) *vle.Model {
	mixture := &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{pure(100), pure(50)}}
	pair := thermo.Pair{A: a / 2 * thermo.GasConstantCal * 350}
	mixture.Liquid.Pairs[0][1], mixture.Liquid.Pairs[1][0] = pair, pair
	return &vle.Model{
		ID: "id", Kind: kinds.Binary, Components: []vle.Component{{Name: "light"}, {Name: "heavy"}},
		Equation: vle.Activity{Mixture: mixture},
		Domain:   vle.Domain{X: span(0.5, 0.5), TK: span(350, 350), TypicalPkPa: 75},
	}
}

// withSolute returns the ideal solvent with an ideal solute.
func withSolute(kind vle.Kind, soluteKPa float64) *vle.Model {
	m := margules(0)
	m.Kind, m.Components = kind, slices.Insert(m.Components, 0, vle.Component{Name: "solute"})
	m.Equation = vle.Activity{Mixture: m.Mixture().WithSolute(pure(soluteKPa), thermo.Size{})}
	return m
}

func withoutPsat(m *vle.Model) *vle.Model {
	m.Mixture().Pure[1] = thermo.Pure{}
	return m
}

func span(low, high float64) vle.Interval { return vle.Interval{Min: low, Max: high} }

func results(m *vle.Model) Stored { return Stored{Models: []vle.Model{*m}} }

// With a = 3 the lean liquid has x1 = 0.07072018, the root of ln(x1/x2) = 3 (2 x1 − 1). Both activities are then
// 0.07072018 exp(3 × 0.92927982²) = 0.943329, and the three-phase pressure is 150 kPa times that.
// As one liquid, the mixture would boil at 75 exp(0.75) = 158.775 kPa.
func TestALiquidInAGapIsComparedAtItsThreePhasePressure(t *testing.T) {
	const leanX1 = 0.07072018
	activity := leanX1 * math.Exp(3*(1-leanX1)*(1-leanX1))
	got := largestMove(margules(0), margules(3))
	if got.variable != "P/kPa" {
		t.Fatalf("got %+v", got)
	}
	testkit.Close(t, "P after", got.after, 150*activity, 1e-6)
	expectChanges(t, "the change", results(margules(0)), results(margules(3)),
		"prediction id (light + heavy): 75 -> 141.499; P/kPa moved by 88.7% at 350 K, x = [0.5 0.5]")

	noPsat := largestMove(withoutPsat(margules(0)), withoutPsat(margules(3)))
	testkit.Close(t, "gamma1, as the activity over the overall x1", noPsat.after, activity/0.5, 1e-6)
}

// The values follow from the Margules equation and Raoult's law.
func TestWhatIsCompared(t *testing.T) {
	saturation := func(kPa float64) *vle.Model {
		m := margules(0)
		m.Kind, m.Components, m.Equation = kinds.VaporPressure, m.Components[:1], vle.Saturation{Psat: pure(kPa).Psat}
		return m
	}
	dilutedIn := func(m *vle.Model) *vle.Model {
		m.Domain.X = span(1e-9, 1e-9)
		return m
	}
	otherSolvent, refusing := withSolute(kinds.Dilute, 30), withSolute(kinds.Dilute, 30)
	otherSolvent.Mixture().Pure[1], otherSolvent.Mixture().Pure[2] = pure(80), pure(70)
	refusing.HoldsK = span(200, 210)

	for _, c := range []struct {
		name          string
		before, after *vle.Model
		// want is "" if nothing has moved by more than 1%.
		want string
	}{
		{"within the tolerance", saturation(100), saturation(100.9), ""},
		{"a fall", saturation(100), saturation(98.9), "(light): 100 -> 98.9; P/kPa moved by 1.1% at 350 K, x = [1]"},
		{"P", margules(0), margules(4 * math.Log(1.2)), "(light + heavy): 75 -> 90; P/kPa moved by 20% at 350 K, x = [0.5 0.5]"},
		{"K1", dilutedIn(margules(0)), dilutedIn(margules(math.Log(1.5))), "(light + heavy): 2 -> 3; K1 moved by 50% at 350 K, x = [1e-09 1]"},
		{"gamma1", withoutPsat(margules(0)), withoutPsat(margules(4 * math.Log(1.2))),
			"(light + heavy): 1 -> 1.2; gamma1 moved by 20% at 350 K, x = [0.5 0.5]"},
		{"the same gamma1", withoutPsat(margules(1)), withoutPsat(margules(1)), ""},
		{"a vapor pressure is lost", margules(0), withoutPsat(margules(0)), "(light + heavy): 75 -> 0; only one of the two gives P/kPa at 350 K, x = [0.5 0.5]"},
		{"one is gained", withoutPsat(margules(0)), margules(0), "(light + heavy): 0 -> 75; only one of the two gives P/kPa at 350 K, x = [0.5 0.5]"},
		{"alpha12", withSolute(kinds.Dilute, 30), otherSolvent, "(solute + light + heavy): 0.3 -> 0.375; alpha12 moved by 25% at 75 kPa, x2 = 0.5"},
		{"a solute's K1", withSolute(kinds.Dilute, 30), refusing, "(solute + light + heavy): 0.4 -> 0; only one of the two gives K1 at 75 kPa, x2 = 0.5"},
	} {
		var want []string
		if c.want != "" {
			want = []string{"prediction id " + c.want}
		}
		expectChanges(t, c.name, results(c.before), results(c.after), want...)
	}
	if same := results(margules(1)); len(Between(&same, &same, 0)) != 0 {
		t.Error("a model differs from itself at a tolerance of 0")
	}
}

// The flash at given T and P is another route to the same tie line.
func TestAnEquationOfStateIsComparedByPAndK1(t *testing.T) {
	equation, _, err := testkit.Catalog().EquationOfState(cubic.PSRK, catalog.Published, false, testkit.Compound("CO2"), testkit.Compound("ethanol"))
	testkit.Check(t, err)
	tie := cubic.NewFlasher(testkit.Must(equation.At(313))).TieLines(4e6)[0]
	got := predictorOf(&vle.Model{Kind: kinds.Binary, Equation: vle.EquationOfState{Cubic: equation}}).at(condition{tK: 313, x: tie.X[:]})
	testkit.Close(t, "P", got[0], 4000, 1e-6)
	testkit.Close(t, "K1", got[1], tie.Y[0]/tie.X[0], 1e-6)
}

func TestConditionsSpanBothRanges(t *testing.T) {
	expectConditions := func(name string, before, after *vle.Model, count int, want map[int]string) {
		t.Helper()
		got := lists.Map(conditions(before, after), condition.String)
		if len(got) != count {
			t.Fatalf("%s: %d conditions, want %d", name, len(got), count)
		}
		for i := range want {
			if got[i] != want[i] {
				t.Errorf("%s: condition %d is %s, want %s", name, i, got[i], want[i])
			}
		}
	}
	before, after := margules(0), margules(0)
	before.Domain.X, after.Domain.X, after.Domain.TK = span(0.2, 0.4), span(0.3, 0.6), span(310, 320)
	expectConditions("binary", before, after, 21*3, map[int]string{0: "310 K, x = [0.2 0.8]", 4: "330 K, x = [0.22 0.78]", 62: "350 K, x = [0.6 0.4]"})
	before.Domain.X, after.Domain.TK = vle.Interval{}, span(350, 350)
	expectConditions("no range of x", before, after, 21, map[int]string{0: "350 K, x = [0 1]", 20: "350 K, x = [0.99 0.01]"})

	ternary := withSolute(kinds.Ternary, 20)
	expectConditions("ternary", ternary, ternary, 21*3, map[int]string{
		0: "350 K, x = [0.01 0.099 0.891]", 31: "350 K, x = [0.5 0.25 0.25]", 32: "350 K, x = [0.5 0.45 0.05]",
	})

	before, after = withSolute(kinds.Dilute, 20), withSolute(kinds.Dilute, 20)
	after.Domain.X, after.Domain.TypicalPkPa = span(0.1, 0.2), 90
	expectConditions("dilute", before, after, 21, map[int]string{0: "90 kPa, x2 = 0.1", 20: "90 kPa, x2 = 0.5"})
}
