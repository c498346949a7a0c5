package normalize

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	binaryHeader = "source,component1,component2,T/K,P/kPa,x1,y1\n"
	threeNames   = "component1,component2,component3,"
)

func describeSets(sets []*vle.Dataset) string {
	return strings.Join(lists.Map(sets, func(set *vle.Dataset) string {
		return fmt.Sprintf("%s: %d %s", set.Source, len(set.Points), set.Kind)
	}), ", ")
}

func TestSetsAndSystemsDoNotDependOnTheOrderOfRows(t *testing.T) {
	readings := readingsOf(binaryHeader +
		"C,methanol,water,330,40,0.2,0.5\n" +
		"B,water,ethanol,330,30,0.8,0.5\n" +
		"A,ethanol,water,330,30,0.2,0.5\n" +
		"A,EtOH,H2O,330,35,0.4,0.6\n")
	forward := groupReadings(t, readings)
	slices.Reverse(readings)
	backward := groupReadings(t, readings)
	for _, grouped := range []Grouped{forward, backward} {
		if got := describeSets(grouped.Datasets); got != "A: 2 binary, C: 1 binary, B: 1 binary" {
			t.Errorf("the sets are %s", got)
		}
		if len(grouped.Systems) != 2 || describeSets(grouped.Systems[0].Sets) != "A: 2 binary, B: 1 binary" {
			t.Errorf("the first of %d systems has %s", len(grouped.Systems), describeSets(grouped.Systems[0].Sets))
		}
		if set := grouped.Datasets[0]; set.Anonymous || set.ID != forward.Datasets[0].ID || !strings.HasPrefix(set.ID, "ethanol-") {
			t.Errorf("got %+v", set)
		}
		if len(grouped.Names) != 5 {
			t.Errorf("the names are %v", grouped.Names)
		}
	}
}

func TestTwoTablesThatAreAlikeGetDifferentIDs(t *testing.T) {
	readings := readingsOf("component1,component2,T/K,P/kPa,x1\nethanol,water,330,30,0.2\nethanol,water,330,35,0.4\n")
	readings[1].Block++
	sets := groupReadings(t, readings).Datasets
	if sets[1].ID != sets[0].ID+"-2" || !sets[0].Anonymous || sets[0].Source != "table.csv" {
		t.Errorf("got %+v and %+v", sets[0], sets[1])
	}
}

func TestFaultsOfAWholeTable(t *testing.T) {
	for _, c := range []struct{ name, table, problem string }{
		{name: "a misspelled name", table: binaryHeader + "A,ethannol,water,330,30,0.2,0.5\n", problem: `unknown compound "ethannol".* \(1 row\)`},
		{name: "one compound twice", table: binaryHeader + "A,ethanol,EtOH,330,30,0.2,0.5\n", problem: "ethanol is named twice"},
		{name: "no names", table: "T/K,P/kPa,x1\n330,30,0.2\n330,35,0.4\n", problem: `not named.* \(2 rows\)`},
		{name: "no molar mass", table: "component1,component2,T/K,P/kPa,wx1\nsynthetol,water,330,30,0.2\n", problem: "no molar mass for synthetol"},
		{name: "alpha12 to water", table: threeNames + "P/kPa,x2,alpha12\nlinalool,water,ethanol,101.3,0.8,3\n", problem: "need the solute first"},
		{name: "K1 of water", table: threeNames + "P/kPa,x1,x3,K1\nwater,ethanol,linalool,101.3,0.8,1e-4,3\n", problem: "need the solute first"},
	} {
		t.Run(c.name, func(t *testing.T) {
			grouped := groupTable(t, c.table)
			expectProblems(t, lists.Filter(grouped.Problems, func(p vle.Problem) bool { return p.Severity != vle.Info }), "error: .*"+c.problem)
			set := grouped.Datasets[0]
			if grouped.Systems != nil || set.Count(vle.Incomplete) != len(set.Points) || set.Points[0].Reason != set.Excluded {
				t.Errorf("got %+v", set)
			}
		})
	}
}

func TestK1SurvivesARenumberingOfTheSolvents(t *testing.T) {
	grouped := groupTable(t, threeNames+"P/kPa,x2,K1\nlinalool,water,ethanol,101.3,0.8,3\n")
	expectProblems(t, grouped.Problems, `info: the components are renumbered as linalool \+ ethanol \+ water`)
	p := grouped.Systems[0].Sets[0].Points[0]
	testkit.Close(t, "x2", p.X[1].V, 0.2, 1e-12)
	testkit.Close(t, "K1", p.K1.V, 3, 0)
}

func TestLikelyComponentCount(t *testing.T) {
	given := vle.Exact(0.1)
	for _, c := range []struct {
		name       string
		values     vle.Values
		unreadable string
		want       int
	}{
		{name: "no fraction", want: 1},
		{name: "an unreadable cell", unreadable: "0.1.2", want: 2},
		{name: "x1", values: vle.Values{X: vle.Fractions{given}}, want: 2},
		{name: "y1", values: vle.Values{Y: vle.Fractions{given}}, want: 2},
		{name: "x3", values: vle.Values{X: vle.Fractions{2: given}}, want: 3},
		{name: "y3", values: vle.Values{Y: vle.Fractions{2: given}}, want: 3},
		{name: "K1", values: vle.Values{K1: given}, want: 3},
		{name: "alpha12", values: vle.Values{Alpha12: given}, want: 3},
	} {
		if got := likelyComponentCount(&vle.Reading{Stated: vle.Stated{Values: c.values}, Unreadable: c.unreadable}); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestWhoNeedsAMolarMass(t *testing.T) {
	massless := &vle.Compound{}
	for _, c := range []struct {
		name         string
		kind         vle.Kind
		massX, massY bool
		y1           float64
		want         bool
	}{
		{name: "by moles", kind: kinds.Ternary, y1: 0.1},
		{name: "a concentrated vapor by mass", kind: kinds.Ternary, massY: true, y1: 0.1, want: true},
		{name: "a trace by mass in both phases", kind: kinds.Dilute, massX: true, massY: true, y1: 0.1},
		{name: "a trace by mass in one phase", kind: kinds.Dilute, massX: true, y1: 0.1, want: true},
		{name: "a trace without y", kind: kinds.Dilute, massX: true, y1: absent},
	} {
		p := binaryPoint(300, 10, 0.001, c.y1)
		p.Stated.MassX, p.Stated.MassY = c.massX, c.massY
		b := &batch{kind: kinds.Of(c.kind), compounds: []*vle.Compound{massless, nil, testkit.Compound("water")}, points: []vle.Point{p}}
		if got := b.compoundLackingMolarMass() == massless; got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestDewPointsGetASetOfTheirOwnFromThree(t *testing.T) {
	bubble := "A,ethanol,water,330,30,0.2,0.5\n"
	dew := []string{"A,ethanol,water,330,20,,0.2\n", "A,ethanol,water,330,22,,0.3\n", "A,ethanol,water,330,25,,0.4\n"}
	for _, c := range []struct {
		rows, want string
		incomplete int
	}{
		{rows: bubble + dew[0] + dew[1] + dew[2], want: "A: 1 binary, A: 3 binary-indirect"},
		{rows: bubble + dew[0] + dew[1], want: "A: 3 binary", incomplete: 2},
		{rows: dew[0] + dew[1], want: "A: 2 binary-indirect"},
	} {
		grouped := groupTable(t, binaryHeader+c.rows)
		if got := describeSets(grouped.Datasets); got != c.want || grouped.Datasets[0].Count(vle.Incomplete) != c.incomplete {
			t.Errorf("got %s, want %s, of which %d incomplete", got, c.want, c.incomplete)
		}
	}
}

func TestRowsThatLackAValue(t *testing.T) {
	readings := readingsOf(binaryHeader + "A,ethanol,water,330,30,0.2,\nA,ethanol,water,330,,0.4,\nA,ethanol,water,330,35,0.6,\n")
	readings[0].Absent, readings[1].Absent, readings[2].Unreadable = "y1 is n.d.", "P is n.d.", "y1 is 0.6.1"
	grouped := groupReadings(t, readings)
	expectProblems(t, grouped.Problems)
	for i, want := range []string{"^accepted  $", `^incomplete missing .*P.* \(P is n.d.\)$`, "^incomplete unreadable y1 is 0.6.1$"} {
		p := grouped.Systems[0].Sets[0].Points[i]
		if got := fmt.Sprint(p.Status, " ", p.Rule, " ", p.Reason); !testkit.Matches(want, got) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := groupReadings(t, readings[2:]).Datasets[0].Excluded; got != "none of its rows can be read" {
		t.Errorf("an unreadable set is excluded for %q", got)
	}
}

func TestEnthalpiesBeyondTheLiquid(t *testing.T) {
	// The limit is 0.9 of ethanol's critical temperature, 463 K.
	const header = "component1,component2,T/K,x1,hE/(J/mol)\n"
	const cool, hot, hotter = "ethanol,water,460,0.2,100\n", "ethanol,water,470,0.4,100\n", "ethanol,water,480,0.6,100\n"
	grouped := groupTable(t, header+cool+hot)
	expectProblems(t, grouped.Problems)
	if set := grouped.Systems[0].Sets[0]; set.Points[0].Status != vle.Accepted || set.Points[1].Rule != vle.RuleRange {
		t.Errorf("got %+v", set.Points)
	}

	readings := readingsOf(header + hot + hotter)
	grouped = groupReadings(t, readings)
	expectProblems(t, grouped.Problems, "warning: .* is not fitted: 470 K is too hot")
	if grouped.Systems != nil {
		t.Error("a set without points is in a system")
	}
	readings[0].OverallX = true
	expectProblems(t, groupReadings(t, readings).Problems, "info: .* is not fitted")
}

func TestRowsWithYEqualToXAreAzeotropes(t *testing.T) {
	set := groupTable(t, binaryHeader+"A,ethanol,water,351.3,101.3,0.89,0.89\nA,ethanol,water,333,46,0.91,0.91\n").Datasets[0]
	if set.Kind != kinds.Azeotrope || set.Points[1].Stated.Phenomenon != vle.Azeotrope {
		t.Errorf("got %+v", set)
	}
}

func TestRangesOfPressure(t *testing.T) {
	// The default limits are 1000 kPa for the activity models, and 1500 kPa for the virial vapor.
	for _, c := range []struct {
		pKPa              float64
		isHigh, hasVirial bool
	}{{pKPa: 1000}, {pKPa: 1500, isHigh: true, hasVirial: true}, {pKPa: 1501, isHigh: true}} {
		set := groupTable(t, fmt.Sprintf("%sA,ethanol,water,440,%g,0.2,0.4\n", binaryHeader, c.pKPa)).Datasets[0]
		if set.HighPressure != c.isHigh || set.VirialRange != c.hasVirial {
			t.Errorf("at %g kPa: high %v, virial %v", c.pKPa, set.HighPressure, set.VirialRange)
		}
	}
}

func TestCompleteMarksThePointsThatTheSolventCannotExplain(t *testing.T) {
	// No mixture of ethanol and water boils at 390 K under 101.3 kPa.
	table := threeNames + "P/kPa,T/K,K1\nlinalool,ethanol,water,101.3,360,3\nlinalool,ethanol,water,101.3,390,3\n"
	pool := kinds.Pools(groupTable(t, table).Systems[0])[0]
	if same, problems := Complete(pool); same != pool || problems != nil {
		t.Errorf("without a solvent set: %v", problems)
	}
	pool.Known.Solvents = []vle.Solvent{{Mixture: testkit.Solvent(t, thermo.NRTL)}}
	completed, problems := Complete(pool)
	expectProblems(t, problems, "error: linalool: ")
	points := completed.Sets[0].Points
	if !points[0].Inferred || points[1].Rule != vle.RuleSolvent || pool.Sets[0].Count(vle.Accepted) != 2 {
		t.Errorf("got %+v", points)
	}
}

func TestDatasetsGivesASystemForEachPoolWithSets(t *testing.T) {
	// The one set is at high pressure, and only a guest of the pool at low pressure.
	outcome := Datasets(readingsOf(binaryHeader+"A,ethanol,water,440,1200,0.2,0.4\n"), builtIn, &testkit.Settings(t, "").Method)
	if len(outcome.Systems) != 1 || describeSets(outcome.Systems[0].Sets) != "A: 1 binary" {
		t.Errorf("got %+v", outcome.Systems)
	}
}
