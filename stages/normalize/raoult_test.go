package normalize

import (
	"math"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// light and heavy make an ideal mixture with alpha12 = 4.
var light, heavy = syntheticPure("light", 100), syntheticPure("heavy", 25)

// idealValues returns points of light + heavy by Raoult's law.
func idealValues(x1 ...float64) []vle.Values {
	return lists.Map(x1, func(x float64) vle.Values {
		pKPa := 100*x + 25*(1-x)
		return binaryValues(300, pKPa, x, 100*x/pKPa)
	})
}

func TestBandOfRaoultsLaw(t *testing.T) {
	// The limits of ln(y P/(x Psat)) are worked by hand, with the tolerance 0.1 for a pure liquid.
	for _, c := range []struct {
		name            string
		x1, y1          float64
		lowest, highest float64
	}{
		{name: "pure", x1: 1, y1: 1, lowest: -0.1, highest: 0.1},
		{name: "x and y", x1: 0.8, y1: 0.9, lowest: -0.22, highest: 0.22},
		{name: "x alone", x1: 0.8, y1: absent, lowest: -0.22, highest: 0.22 + math.Log(3.4)},
		{name: "y alone", x1: absent, y1: 0.9, lowest: math.Log(0.7) - 0.1, highest: 0.1},
		{name: "a lean y alone", x1: absent, y1: 0.5, lowest: math.Log(0.1) - 0.1, highest: 0.1},
	} {
		raoultKPa := 100 * vle.Some(c.x1).Or(1) / vle.Some(c.y1).Or(1)
		for lnRatio, want := range map[float64]bool{c.lowest - 0.002: false, c.lowest + 0.002: true, c.highest - 0.002: true, c.highest + 0.002: false} {
			v := binaryValues(300, raoultKPa*math.Exp(lnRatio), c.x1, c.y1)
			if got := obeysRaoult(&v, 0, light); got != want {
				t.Errorf("%s, at %.3f: got %v", c.name, lnRatio, got)
			}
		}
	}
}

func TestEndsConfirmTheCompounds(t *testing.T) {
	for _, c := range []struct {
		name  string
		x1    []float64
		wrong []int // the points whose pressure is 100 times too high
		want  bool
	}{
		{name: "both ends", x1: []float64{0.5, 0.05, 0.95}, want: true},
		{name: "one end, and 0.31 of the other compound", x1: []float64{0.69, 0.81}, want: true},
		{name: "one end, and 0.29 of the other compound", x1: []float64{0.71, 0.81}},
		{name: "no end", x1: []float64{0.21, 0.79}},
		{name: "one of three wrong", x1: []float64{0.05, 0.9, 0.92, 0.95}, wrong: []int{3}, want: true},
		{name: "one of two wrong", x1: []float64{0.05, 0.84, 0.92, 0.95}, wrong: []int{3}},
		{name: "the richest two of five wrong", x1: []float64{0.05, 0.88, 0.89, 0.9, 0.92, 0.95}, wrong: []int{4, 5}},
		{name: "the middle wrong", x1: []float64{0.05, 0.5, 0.84, 0.95}, wrong: []int{1, 2}, want: true},
		{name: "the second compound's end wrong", x1: []float64{0.05, 0.95}, wrong: []int{0}},
	} {
		points := idealValues(c.x1...)
		for _, i := range c.wrong {
			points[i].PkPa.V *= 100
		}
		if got := endsObeyRaoult(points, []*vle.Compound{light, heavy}); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestMeanVolatilityConfirmsTheCompounds(t *testing.T) {
	spanning := []float64{0.9, 0.1, 0.3} // these stand for 0.4, 0.2 and 0.4 of the range
	for _, c := range []struct {
		name         string
		x1, lnGammas []float64 // ln(γ1/γ2) at each x1
		want         bool
	}{
		{name: "a mean of 0.19", x1: spanning, lnGammas: []float64{0.19, 0.19, 0.19}, want: true},
		{name: "a mean of −0.21", x1: spanning, lnGammas: []float64{-0.21, -0.21, -0.21}},
		{name: "large values that cancel", x1: spanning, lnGammas: []float64{-5, 6, 2}, want: true},
		{name: "0.2 of 0.95", x1: spanning, lnGammas: []float64{0, 0.95, 0}, want: true},
		{name: "0.2 of 1.05", x1: spanning, lnGammas: []float64{0, 1.05, 0}},
		{name: "pure ends are passed over", x1: []float64{0, 0.1, 0.5, 0.9, 1}, lnGammas: make([]float64, 5), want: true},
		{name: "a point without y is passed over", x1: []float64{0.1, 0.3, 0.5, 0.9}, lnGammas: []float64{0, absent, 0, 0}, want: true},
		{name: "two mixtures", x1: []float64{0.1, 0.9}, lnGammas: make([]float64, 2)},
		{name: "no lean end", x1: []float64{0.21, 0.5, 0.9}, lnGammas: make([]float64, 3)},
		{name: "no rich end", x1: []float64{0.1, 0.5, 0.79}, lnGammas: make([]float64, 3)},
	} {
		var points []vle.Values
		for i, x := range c.x1 {
			alpha := 4 * math.Exp(c.lnGammas[i])
			points = append(points, binaryValues(300, absent, x, alpha*x/(alpha*x+1-x)))
		}
		standardUnits := unitPair{t: vle.TemperatureUnits[0], p: vle.PressureUnits[0]}
		if got := agreeInUnits(points, []*vle.Compound{light, heavy}, standardUnits); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

// ethanolWaterReadings returns an isobar at 101.3 kPa with ethanol first: the two boiling points, and one mixture.
func ethanolWaterReadings(change func(*vle.Reading)) []vle.Reading {
	readings := readingsOf("component1,component2,T/K,P/kPa,x1\n" +
		"ethanol,water,373.12,101.3,0\nethanol,water,353,101.3,0.5\nethanol,water,351.5,101.3,1\n")
	for i := range readings {
		change(&readings[i])
	}
	return readings
}

func TestGuessedCompounds(t *testing.T) {
	const unconfirmed = "error: the compounds are not named; the title suggests .* do not confirm .*3 rows"
	for _, c := range []struct {
		name           string
		names          []string
		ordered, plain bool
		want, problem  string
	}{
		{name: "right", names: []string{"ethanol", "water"}, want: "ethanol + water", problem: `warning: .*confirm them: ethanol \(1\) \+ water \(2\)`},
		{name: "reversed", names: []string{"water", "ethanol"}, want: "ethanol + water", problem: "warning: .*in the order that the data's ends show"},
		{name: "reversed, in a fixed order", names: []string{"water", "ethanol"}, ordered: true, problem: unconfirmed},
		{name: "another alcohol", names: []string{"2-propanol", "water"}, problem: unconfirmed},
		{name: "a plain title", names: []string{"2-propanol", "water"}, plain: true, want: "2-propanol + water", problem: "warning: .*in its order"},
	} {
		t.Run(c.name, func(t *testing.T) {
			grouped := groupReadings(t, ethanolWaterReadings(func(r *vle.Reading) {
				r.Components = c.names
				r.Guess = &vle.Guess{From: "the title", Ordered: c.ordered, Plain: c.plain}
			}))
			expectProblems(t, grouped.Problems, c.problem)
			if got := vle.Names(grouped.Datasets[0].Components); got != c.want || (len(grouped.Omissions) == 1) != (c.want == "") {
				t.Errorf("got %q, with the omissions %v", got, grouped.Omissions)
			}
		})
	}
}

func TestUnitsAreInferred(t *testing.T) {
	inCelsius := func(r *vle.Reading) { r.BareT, r.TK.V = true, r.TK.V-273.15 }
	inMmHg := func(r *vle.Reading) { r.BareP, r.PkPa.V, r.PkPa.U = true, 760, vle.Some(7.6) }
	for _, c := range []struct {
		name    string
		change  func(*vle.Reading)
		problem string
		pKPa    float64
		uKPa    float64
	}{
		{name: "°C", change: inCelsius, problem: "warning: T has no unit; only °C and kPa agree", pKPa: 101.3},
		{name: "mmHg", change: inMmHg, problem: "warning: P has no unit; only K and mmHg agree", pKPa: 101.325, uKPa: 1.01325},
		{
			name: "both, and guessed compounds", pKPa: 101.325, uKPa: 1.01325,
			change:  func(r *vle.Reading) { inCelsius(r); inMmHg(r); r.Guess = &vle.Guess{} },
			problem: "warning: T and P have no unit; only °C and mmHg agree",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			grouped := groupReadings(t, ethanolWaterReadings(c.change))
			expectProblems(t, grouped.Problems[len(grouped.Problems)-1:], c.problem)
			p := grouped.Systems[0].Sets[0].Points[1]
			testkit.Close(t, "T", p.TK.V, 353, 1e-12)
			testkit.Close(t, "P", p.PkPa.V, c.pKPa, 1e-12)
			testkit.Close(t, "u(P)", p.PkPa.U.V, c.uKPa, 1e-12)
			if grouped.Omissions != nil {
				t.Errorf("got the omissions %v", grouped.Omissions)
			}
		})
	}
}

func TestAValueInAnUnknownUnitIsDropped(t *testing.T) {
	for _, c := range []struct {
		key, problem string
		change       func(*vle.Reading)
	}{
		{key: "P", problem: "error: P has .* allow K and bar, or K and atm;", change: func(r *vle.Reading) { r.BareP, r.PkPa.V = true, 1 }},
		{key: "T", problem: "error: T has .* allow none;", change: func(r *vle.Reading) { r.BareT, r.TK.V = true, 20 }},
	} {
		grouped := groupReadings(t, ethanolWaterReadings(c.change))
		expectProblems(t, grouped.Problems, c.problem)
		p := grouped.Datasets[0].Points[0]
		if p.Rule != vle.RuleUnit || p.TK.OK != (c.key == "P") || p.PkPa.OK != (c.key == "T") {
			t.Errorf("%s: got %+v", c.key, p)
		}
		if len(grouped.Omissions) != 1 || grouped.Omissions[0].Key != c.key {
			t.Errorf("%s: got the omissions %v", c.key, grouped.Omissions)
		}
	}
}

func TestUnitsMustSuitThreeQuartersOfThePoints(t *testing.T) {
	// In good, y P = x Psat of the heavy compound, which is the main one.
	good, bad := binaryPoint(300, 45, 0.1, 0.5), binaryPoint(300, 450, 0.1, 0.5)
	notBoiling := bad
	notBoiling.Stated.Phenomenon = vle.TwoLiquids
	unjudged := []vle.Point{notBoiling, binaryPoint(absent, 450, 0.1, 0.5), binaryPoint(300, absent, 0.1, 0.5), binaryPoint(300, 450, absent, 0.5)}
	for _, c := range []struct {
		name   string
		points []vle.Point
		want   bool
	}{
		{name: "three of four", points: []vle.Point{good, good, good, bad}, want: true},
		{name: "two of three", points: []vle.Point{good, good, bad}},
		{name: "one among others that say nothing", points: append(slices.Clone(unjudged), good), want: true},
		{name: "none that says anything", points: unjudged},
		{name: "a pure liquid off by 0.19", points: []vle.Point{binaryPoint(300, 100*math.Exp(0.19), 1, 1)}, want: true},
		{name: "a pure liquid off by 0.21", points: []vle.Point{binaryPoint(300, 100*math.Exp(0.21), 1, 1)}},
	} {
		b := &batch{compounds: []*vle.Compound{light, heavy}, points: c.points}
		if got := b.agreesWithVaporPressures(unitPair{t: vle.TemperatureUnits[0], p: vle.PressureUnits[0]}); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestAPureCompoundNeedsNoComposition(t *testing.T) {
	readings := readingsOf("component1,T/K,P/kPa\nwater,373.12,760\n")
	readings[0].BareP, readings[0].Guess = true, &vle.Guess{}
	expectProblems(t, groupReadings(t, readings).Problems, "confirm them: water", "only K and mmHg agree")
}
