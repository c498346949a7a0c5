package curator

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// isotherm returns a synthetic set of ethanol + water with a point at each x1, in the rows from 2.
// Its P is pKPa + 10 x1, and its y1 is x1 + 0.1.
func isotherm(id, file string, pKPa float64, x1 ...float64) *vle.Dataset {
	set := syntheticSet()
	set.ID, set.Label, set.Points = id, "", nil
	set.Origin = vle.Origin{File: file, Row: 2}
	for i, x := range x1 {
		values := vle.Values{
			TK: vle.Exact(333.15), PkPa: vle.Exact(pKPa + 10*x),
			X: vle.Fractions{vle.Exact(x), vle.Exact(1 - x)}, Y: vle.Fractions{vle.Exact(x + 0.1), vle.Exact(0.9 - x)},
		}
		p := vle.Point{Origin: set.At(i + 2), Values: values, Stated: vle.Stated{Values: values}, Status: vle.Accepted}
		set.Points = append(set.Points, p)
	}
	return set
}

// decide reads one decision with the given selectors, as a configuration would hold it.
func decide(t *testing.T, selectors string) *settings.Curation {
	t.Helper()
	return &testkit.Settings(t, "curation: {decisions: [{action: reject, reason: why, "+selectors+"}]}").Curation
}

const ofSmith = `system: "ethanol + water", source_is: "Smith and Jones 1962", `

func TestSelectorsOfValues(t *testing.T) {
	set := isotherm("a", "a.csv", 20.025, 0.2, 0.4, 0.6)
	set.Points[2].K1, set.Points[2].Alpha12 = vle.Exact(1.17), vle.Exact(1.56)
	for selectors, want := range map[string][]int{
		"source: Smith, T_K: 333":                                    {0, 1, 2},
		"source: Smith, T_K: 333.0":                                  nil,
		"source: Smith, P_kPa: 22.0":                                 {0},
		"source: Smith, P_kPa: [23, 30]":                             {1, 2},
		"source: Smith, y1: 0.5":                                     {1},
		"source: Smith, y2: 0.3":                                     {2},
		"source: Smith, K1: 1.2":                                     {2},
		"source: Smith, alpha12: 1.6":                                {2},
		"source: Smith, points: [{x1: 0.2}, {x1: 0.6, y1: 0.7}]":     {0, 2},
		"source: Smith, points: [{x1: 0.2}, {x1: 0.6}], y1: [0.5,1]": {2},
		"source: Smith, set_with: {x1: 0.4}":                         {0, 1, 2},
		"source: Smith, set_with: {x1: 0.4}, x1: 0.2":                {0},
		"source: Smith, set_with: {x1: 0.4, y1: 0.3}":                nil,
		"source_is: smith and jones  1962.":                          {0, 1, 2},
		"source_is: Smith":                                           nil,
		"system: Ethanol + water":                                    {0, 1, 2},
		"system: water + ethanol":                                    nil,
	} {
		expect.List(t, selectors, selected(&decide(t, selectors).Decisions[0], set), want...)
	}
}

func TestAPointIsNamedInAsManyDigitsAsItTakes(t *testing.T) {
	set := isotherm("a", "a.csv", 20, 0, 0.25, 0.5, 0.5000004, 0.25, 1.234565e-5)
	of := func(indexes ...int) string {
		return SelectorsOfPoints(set, lists.Map(indexes, func(i int) *vle.Point { return &set.Points[i] }))
	}
	expect.Equal(t, "one point", of(1), ofSmith+"T_K: 333.15, P_kPa: 22.500, x1: 0.25000, y1: 0.35000")
	expect.Equal(t, "a point and its copy", of(1, 4), of(1))
	expect.Equal(t, "beside a near one", of(3), ofSmith+"T_K: 333.1500, P_kPa: 25.00000, x1: 0.5000004, y1: 0.6000004")
	for _, want := range [][]int{{0}, {1, 4}, {2}, {3}, {5}, {0, 2, 5}} {
		expect.List(t, of(want...), selected(&decide(t, of(want...)).Decisions[0], set), want...)
	}
}

func TestOnlyWhatTheRowGivesNamesATracePoint(t *testing.T) {
	set := isotherm("a", "a.csv", 100, 0.2)
	set.Components = slices.Insert(set.Components, 0, vle.Component{Name: `a "solute"`})
	p := &set.Points[0]
	p.X, p.Y = vle.Fractions{vle.Exact(1e-4), vle.Exact(0.2)}, vle.Fractions{vle.Exact(3e-4), vle.Exact(0.5)}
	p.K1, p.Alpha12 = vle.Exact(3), vle.Exact(1.2)
	solute := vle.Values{TK: p.TK, PkPa: p.PkPa, X: vle.Fractions{p.X[0]}, Y: vle.Fractions{p.Y[0]}}
	for _, c := range []struct {
		stated   vle.Stated
		inferred bool
		want     string
	}{
		{
			stated: vle.Stated{Values: vle.Values{PkPa: p.PkPa, X: p.X, Y: p.Y}},
			want:   "P_kPa: 102.00, x1: 0.00010000, x2: 0.20000, y1: 0.00030000, y2: 0.50000",
		},
		{
			stated: vle.Stated{Values: vle.Values{X: p.X, K1: p.K1, Alpha12: p.Alpha12}},
			want:   "x1: 0.00010000, x2: 0.20000, K1: 3.0000, alpha12: 1.2000",
		},
		{stated: vle.Stated{Values: solute}, inferred: true, want: "T_K: 333.15, P_kPa: 102.00, x1: 0.00010000, y1: 0.00030000"},
		{stated: vle.Stated{Values: solute, MassX: true}, inferred: true, want: "T_K: 333.15, P_kPa: 102.00"},
	} {
		p.Stated, p.Inferred = c.stated, c.inferred
		expect.Equal(t, "values", writeValues(set, p), c.want)
		expect.List(t, c.want, selected(&decide(t, SelectorsOfPoints(set, []*vle.Point{p})).Decisions[0], set), 0)
	}
}

func TestASetIsNamedByASoundPointOfItsOwn(t *testing.T) {
	set := isotherm("a", "a.csv", 20, 0.5, 0.1, 0.2, 0.3, 0.4)
	x1 := func(others ...*vle.Dataset) float64 { return typicalPoint(set, others).X[0].V }
	expect.Equal(t, "the middle one", x1(), 0.3)
	expect.Equal(t, "another set has other values", x1(isotherm("b", "b.csv", 21, 0.3)), 0.3)
	expect.Equal(t, "another set shares points", x1(isotherm("b", "b.csv", 20, 0.2, 0.3, 0.4, 0.5)), 0.1)
	expect.Equal(t, "another set shares all", x1(isotherm("b", "b.csv", 20, 0.1, 0.2, 0.3, 0.4, 0.5)), 0.3)
	set.Points[0].Status, set.Points[3].NeedsReview, set.Points[4].Status = vle.Incomplete, true, vle.Rejected
	expect.Equal(t, "some points are unsound", x1(), 0.2)
}

func TestALabeledSetIsNamedByItsLabelUnlessAnotherHasItToo(t *testing.T) {
	labeled := func(id, label string, pKPa float64) *vle.Dataset {
		set := isotherm(id, "a.xlsx", pKPa, 0.4)
		set.Label, set.Condition = label, vle.Isothermal
		return set
	}
	set := labeled("a", "run 2", 20)
	const loosely = ofSmith + `dataset: "run 2", set_with: {T_K: 333.15, P_kPa: [23.76, 24.24], x1: 0.40000, y1: [0.4950, 0.5050]}`
	const exactly = ofSmith + "set_with: {T_K: 333.15, P_kPa: 24.000, x1: 0.40000, y1: 0.50000}"
	beside := func(other *vle.Dataset) string { return SelectorsOfSet(set, []*vle.Dataset{set, other}) }
	expect.Equal(t, "another label", beside(labeled("b", "run 1", 20.1)), loosely)
	expect.Equal(t, "other values", beside(labeled("b", "run 2", 21)), loosely)
	expect.Equal(t, "the same label and near values", beside(labeled("b", "run 2", 20.1)), exactly)

	set.Condition = vle.Isobaric
	if got := beside(set); !strings.Contains(got, "T_K: [332.8, 333.4], P_kPa: 24.000") {
		t.Errorf("an isobar is named by %s", got)
	}
}

func TestAudit(t *testing.T) {
	const id = "ethanol-0123456789"
	first, twin := isotherm(id, "lab1/a.csv", 20, 0.2, 0.4), isotherm(id+"-2", "lab2/a.csv", 30, 0.2, 0.4)
	overlapping, copied := isotherm("overlapping", "b.csv", 20, 0.4, 0.6), isotherm("copied", "c.csv", 20, 0.4)
	copied.Points[0].Rule = vle.RuleDuplicate
	halves, otherSolute := isotherm("halves", "a.csv", 20, 0.2, 0.4), isotherm("wide", "lab1/a.csv", 20, 0.2)
	halves.Points[1].Row = 2
	otherSolute.Components = []vle.Component{{CAS: vle.MethanolCAS}, {CAS: vle.WaterCAS}}
	const second = "T_K: 333.15, P_kPa: 24.000, x1: 0.40000, y1: 0.50000"

	for _, c := range []struct {
		selectors string
		sets      []*vle.Dataset
		// want matches the severity and the message after the decision's name.
		want string
	}{
		{"dataset: " + id, []*vle.Dataset{first}, "^$"},
		{"dataset: " + id + "-2", []*vle.Dataset{first}, "^warning matches no point$"},
		{"dataset: " + id, []*vle.Dataset{first, twin}, "^warning .*twins: 2 sets .* at lab1/a.csv, row 2;.*set_with: {" + second + "}$"},
		{"dataset: " + id + "-2", []*vle.Dataset{first, twin}, "^warning .*twins.* at lab2/a.csv, row 2;.*P_kPa: 34.000"},
		{ofSmith + "set_with: {" + second + "}", []*vle.Dataset{first, twin, copied}, "^$"},
		{ofSmith + "set_with: {" + second + "}", []*vle.Dataset{first, overlapping}, "^warning is ambiguous: 2 sets"},
		{ofSmith + "points: [{x1: 0.2}, {x1: 0.4}]", []*vle.Dataset{first}, "^$"},
		{ofSmith + "points: [{x1: 0.2}, {x1: 0.3}]", []*vle.Dataset{first}, "^warning matches no point for item 2 "},
		{"file: a.csv, rows: [3]", []*vle.Dataset{first}, "^info selects by row.*1962\", " + second + "$"},
		{"file: a.csv, rows: [2]", []*vle.Dataset{first, otherSolute}, "^info selects by row.*inserted$"},
		{"file: a.csv, rows: [2]", []*vle.Dataset{halves}, "^warning is ambiguous: row 2 has 2 points"},
		{"file: a.csv, rows: [3]", []*vle.Dataset{first, twin}, "^warning is ambiguous: row 3 has 2 points"},
	} {
		got := ""
		for _, p := range Audit(c.sets, decide(t, c.selectors), "pipeline.yaml") {
			got += fmt.Sprint(p.Severity, p.Message[len("decision 1 (why)"):])
		}
		if !testkit.Matches(c.want, got) {
			t.Errorf("%s: got %q", c.selectors, got)
		}
	}
}
