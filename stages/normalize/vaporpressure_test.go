package normalize

import (
	"math"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestPurePointsOfAMixture(t *testing.T) {
	unread, twoLiquids, azeotrope := binaryPoint(390, 1, 1, 1), binaryPoint(391, 1, 1, 1), binaryPoint(309, 1, 1, 1)
	unread.Status = vle.Incomplete
	twoLiquids.Stated.Phenomenon = vle.TwoLiquids
	azeotrope.Stated.Phenomenon = vle.Azeotrope
	b := &batch{
		first: &vle.Reading{Origin: vle.Origin{Row: 2}}, kind: kinds.Of(kinds.Binary), compounds: []*vle.Compound{light, heavy},
		points: []vle.Point{
			binaryPoint(301, 10, 1, 1), binaryPoint(302, 20, 1, absent), binaryPoint(303, 30, absent, 1), // pure
			binaryPoint(304, 90, 0.9, 0.5), // nearly pure: Psat = 90 × 0.5/0.9
			binaryPoint(305, 1, 0.89, 0.5), binaryPoint(306, 1, 0.95, absent), binaryPoint(307, 1, 1, 0.9),
			binaryPoint(308, absent, 1, 1), binaryPoint(absent, 1, 1, 1), unread, twoLiquids, azeotrope,
		},
	}
	var c compound
	c.collectPurePoints(b, 0)
	if want := []vle.PurePoint{{TK: 301, PkPa: 10}, {TK: 302, PkPa: 20}, {TK: 303, PkPa: 30}}; !slices.Equal(c.pureEnds, want) {
		t.Errorf("the pure ends are %v", c.pureEnds)
	}
	if !slices.Equal(c.nearlyPureEnds, []vle.PurePoint{{TK: 304, PkPa: 50}}) || c.tablePoints != nil || c.firstSeen.Row != 2 {
		t.Errorf("got %+v", c)
	}
	if want := []float64{301, 302, 303, 304, 305, 306, 307, 308, 309}; !slices.Equal(c.temperaturesK, want) {
		t.Errorf("the temperatures are %v", c.temperaturesK)
	}
}

func TestADilutePointWithoutTIsAtItsSolventsBoilingPoint(t *testing.T) {
	b := &batch{kind: kinds.Of(kinds.Dilute), compounds: []*vle.Compound{{}, testkit.Compound("ethanol"), testkit.Compound("water")}}
	var p vle.Point
	p.PkPa = vle.Exact(101.325)
	if got := roughTemperatureK(b, &p); got != 0 {
		t.Errorf("without x2: %g K", got)
	}
	p.X[1] = vle.Exact(0)
	testkit.Near(t, "the boiling point of water", roughTemperatureK(b, &p), 373.12, 0.1)
	b.compounds[2] = &vle.Compound{}
	if got := roughTemperatureK(b, &p); got != 0 {
		t.Errorf("without a vapor pressure: %g K", got)
	}
}

func TestATableIsLeftForItsOwnFitIfItCoversTheEnds(t *testing.T) {
	table := []float64{300, 310, 320, 330}
	for _, c := range []struct {
		name          string
		tableK, endsK []float64
		wantEquation  bool
		wantK         vle.Interval
	}{
		{name: "ends within 5 K", tableK: table, endsK: []float64{295, 335}, wantK: vle.Interval{Min: 300, Max: 330}},
		{name: "a colder end", tableK: table, endsK: []float64{294}, wantEquation: true, wantK: vle.Interval{Min: 294, Max: 330}},
		{name: "a hotter end", tableK: table, endsK: []float64{336}, wantEquation: true, wantK: vle.Interval{Min: 300, Max: 336}},
		{name: "three temperatures", tableK: []float64{300, 310, 310, 330}, wantEquation: true, wantK: vle.Interval{Min: 300, Max: 330}},
	} {
		own := compound{Compound: &vle.Compound{}, tablePoints: purePoints(straightKPa, c.tableK...), pureEnds: purePoints(straightKPa, c.endsK...)}
		own.useOwnPurePoints()
		if (own.Psat != nil) != c.wantEquation || own.coverage.TMinK != c.wantK.Min || own.coverage.TMaxK != c.wantK.Max {
			t.Errorf("%s: got the equation %+v, and the coverage %+v", c.name, own.Psat, own.coverage)
		}
	}
}

func TestAConfiguredEquationIsChecked(t *testing.T) {
	// This is straightKPa, which reaches 101.325 kPa at 4400/(17 − ln 101.325) = 355.4 K.
	printed := vle.PrintedEquation{A: 17, B: -4400, P: vle.PressureUnits[0], T: vle.TemperatureUnits[0]}
	right := purePoints(straightKPa, 340)
	wrong := []vle.PurePoint{{TK: 340, PkPa: straightKPa(340) / 10}}
	const dropped = "error: .* is not used: at the data's pure end it is 10 times too high"
	for _, c := range []struct {
		name                 string
		pureEnds, nearlyPure []vle.PurePoint
		boilingK             vle.Opt
		problems             []string
		isDropped            bool
	}{
		{name: "pure ends before nearly pure ones", pureEnds: right, nearlyPure: wrong},
		{name: "a wrong pure end", pureEnds: wrong, problems: []string{dropped}, isDropped: true},
		{name: "a wrong nearly pure end", nearlyPure: wrong, problems: []string{dropped}, isDropped: true},
		{name: "checked at its boiling point", pureEnds: wrong, boilingK: vle.Some(355.4)},
		{name: "no points", problems: []string{`warning: nothing checks .* boils at 355\.4 K`}},
	} {
		t.Run(c.name, func(t *testing.T) {
			own := &compound{
				Compound:  &vle.Compound{Printed: &printed, Psat: new(printed.Equation()), BoilingK: c.boilingK},
				firstSeen: vle.Origin{Row: 2}, pureEnds: c.pureEnds, nearlyPureEnds: c.nearlyPure,
			}
			b := builder{compounds: map[string]*compound{"own": own}}
			b.chooseVaporPressures(nil)
			expectProblems(t, b.Problems, c.problems...)
			if (own.Psat == nil) != c.isDropped {
				t.Errorf("the equation is %+v", own.Psat)
			}
		})
	}
}

func TestTheDataChooseAmongTheEquationsOfADatabase(t *testing.T) {
	equationFor := func(fromK, toK float64) thermo.VaporPressure {
		return thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{17 + math.Log(1000), -4400, 0, 0, 2}, TMinK: fromK, TMaxK: toK}
	}
	open := &vle.Compound{OpenChoice: true, Equations: []thermo.VaporPressure{equationFor(200, 250), equationFor(380, 420)}}
	open.Psat = &open.Equations[0]
	b := builder{compounds: map[string]*compound{"": {Compound: open}}}
	b.chooseVaporPressures([]*batch{{
		first: &vle.Reading{Origin: vle.Origin{Row: 2}}, compounds: []*vle.Compound{open, heavy}, points: []vle.Point{binaryPoint(400, 50, 0.5, 0.5)},
	}})
	if open.Psat.TMinK != 380 {
		t.Errorf("for 400 K, got %+v", open.Psat)
	}
}

func TestCoverageAllowsOneTemperatureInTenOutside(t *testing.T) {
	c := compound{coverage: &thermo.VaporPressure{TMinK: 300, TMaxK: 320, Confined: true}}
	pointsAt := func(temperaturesK ...float64) []vle.Point {
		return lists.Map(temperaturesK, func(tK float64) vle.Point { return binaryPoint(tK, 10, 0.5, 0.5) })
	}
	nineInside := append(slices.Repeat([]float64{310}, 9), 400, absent)
	if !c.covers(pointsAt(nineInside...)) || c.covers(pointsAt(nineInside[1:]...)) || c.covers(pointsAt(absent)) {
		t.Error("9 of 10 should be covered, and neither 8 of 9 nor points without T")
	}
	c.coverage.Confined = false
	if !c.covers(pointsAt(400)) {
		t.Error("an equation that is not confined should cover any T")
	}
}

func TestACompoundThatNoCatalogHas(t *testing.T) {
	const header = "component1,component2,T/K,P/kPa,x1\n"
	const isotherm = "synthetol,water,330,20,0.2\nsynthetol,water,330,25,0.5\nsynthetol,water,330,28,0.8\n"
	const pureEnd = "synthetol,water,330,30,1\n"
	const hotterIsotherm = "synthetol,water,360,70,0.2\nsynthetol,water,360,80,0.5\nsynthetol,water,360,90,0.8\n"
	const assumed = "warning: synthetol is not in the catalog; its vapor pressure is taken from the input's pure points, at 330 K"

	t.Run("without pure points", func(t *testing.T) {
		grouped := groupTable(t, header+isotherm)
		expectProblems(t, grouped.Problems, `error: unknown compound "synthetol"; the nearest is "[^"]*" \(3 rows\)\n.*correct its name`)
		if set := grouped.Datasets[0]; grouped.Systems != nil || testkit.Matches("\n", set.Excluded) || set.Points[0].Rule != vle.RuleCompound {
			t.Errorf("got %+v", set)
		}
	})
	t.Run("with the pure end of one isotherm", func(t *testing.T) {
		grouped := groupTable(t, header+isotherm+pureEnd+hotterIsotherm)
		expectProblems(t, grouped.Problems, assumed+"$", `error: unknown .* only at 330 K \(3 rows\)`)
		system := grouped.Systems[0]
		testkit.Close(t, "Psat", system.Compounds[0].Psat.At(330), 30, 1e-9)
		if len(system.Sets) != 1 || !grouped.Names[0].Unlisted {
			t.Errorf("got %d sets, and the names %+v", len(system.Sets), grouped.Names)
		}
	})
	t.Run("with a formula, and a table of its own", func(t *testing.T) {
		readings := append(readingsOf(header+isotherm), readingsOf("component1,T/K,P/kPa\nsynthetol,330,30\n")...)
		readings[2].Formulas = []string{"C2H6O", "H2O"}
		grouped := groupReadings(t, readings)
		expectProblems(t, grouped.Problems, assumed+"; its molar mass is that of the formula C2H6O$")
	})
	t.Run("as a trace, or without a vapor", func(t *testing.T) {
		for _, table := range []string{
			"component1,component2,component3,P/kPa,x2,K1\nsynthetol,ethanol,water,101.3,0.2,3\n",
			"component1,component2,T/K,x1,hE/(J/mol)\nsynthetol,water,300,0.5,100\n",
		} {
			expectProblems(t, groupTable(t, table).Problems, "warning: synthetol is not in the catalog$")
		}
	})
}

func TestAListedCompoundWithoutAnEquationIsWarnedOfOnlyIfItGetsOne(t *testing.T) {
	listed := &compound{Compound: &vle.Compound{Component: vle.Component{Name: "listed", CAS: "listed"}}}
	b := builder{compounds: map[string]*compound{"listed": listed, "heavy": {Compound: heavy}}}
	mixture := &batch{kind: kinds.Of(kinds.Binary), compounds: []*vle.Compound{listed.Compound, heavy}}
	points := []vle.Point{binaryPoint(330, 20, 0.5, 0.5)}
	b.checkVaporPressures(mixture, points)
	expectProblems(t, b.Problems)

	listed.pureEnds = purePoints(straightKPa, 330)
	listed.useOwnPurePoints()
	b.checkVaporPressures(mixture, points)
	b.checkVaporPressures(mixture, []vle.Point{binaryPoint(400, 20, 0.5, 0.5)})
	expectProblems(t, b.Problems,
		"warning: the catalog has no vapor pressure for listed; .* at 330 K$",
		"error: the catalog has no vapor pressure for listed; .* only at 330 K")
}
