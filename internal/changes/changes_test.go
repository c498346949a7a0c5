package changes

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/vle"
)

// expectChanges compares the changes between two results, at a tolerance of 1%, with their wording.
func expectChanges(t *testing.T, name string, before, after Stored, want ...string) {
	t.Helper()
	found := Between(&before, &after, 1)
	got := lists.Map(found, func(c Change) string {
		return fmt.Sprintf("%s %s (%s): %s -> %s; %s", c.Kind, c.ID, c.Subject, c.Old, c.New, c.Detail)
	})
	if found == nil || !slices.Equal(got, want) {
		t.Errorf("%s:\n got %q\nwant %q", name, got, want)
	}
}

func TestSetsThatComeGoOrAreExcluded(t *testing.T) {
	points := []Point{{Row: 2, Status: vle.Accepted}}
	before := Stored{Sets: []Set{{ID: "gone", Name: "G", Points: points}, {ID: "same"}, {ID: "out", Name: "O"}}}
	after := Stored{Sets: []Set{{ID: "out", Name: "O", Excluded: "a reason"}, {ID: "new", Name: "N", Points: points}, {ID: "same"}}}
	expectChanges(t, "no change", before, before)
	expectChanges(t, "sets", before, after,
		"dataset out (O): used -> excluded; a reason",
		"dataset new (N): absent -> used; ",
		"dataset gone (G): used -> absent; ")
}

func TestPointsArePairedByValuesAndThenByRow(t *testing.T) {
	accepted := func(row int, values string) Point { return Point{Row: row, Values: values, Status: vle.Accepted} }
	rejected := func(row int, values string) Point {
		return Point{Row: row, Values: values, Status: vle.Rejected, Reason: "why"}
	}
	for _, c := range []struct {
		name          string
		before, after []Point
		want          []string
	}{
		{name: "rows move", before: []Point{accepted(1, "a"), rejected(2, "b")}, after: []Point{rejected(1, "b"), accepted(2, "a")}},
		{name: "a duplicate moves", before: []Point{accepted(1, "a"), rejected(2, "a")}, after: []Point{rejected(1, "a"), accepted(2, "a")}},
		{name: "replicates move", before: []Point{accepted(1, "a"), accepted(2, "a")}, after: []Point{accepted(5, "a"), accepted(6, "a")}},
		{name: "a value is edited", before: []Point{accepted(1, "a")}, after: []Point{accepted(1, "b")}},
		{name: "an edit mends a point", before: []Point{rejected(1, "a")}, after: []Point{accepted(1, "b")},
			want: []string{"point id (S, row 1): rejected -> accepted; b"}},
		{name: "a point moves and is rejected", before: []Point{accepted(1, "a")}, after: []Point{rejected(3, "a")},
			want: []string{"point id (S, row 3): accepted -> rejected; why"}},
		{name: "a row is inserted", before: []Point{accepted(1, "a")}, after: []Point{accepted(1, "b"), accepted(2, "a")},
			want: []string{"point id (S, row 1): absent -> accepted; b"}},
		{name: "a row is deleted", before: []Point{accepted(1, "a"), accepted(2, "b")}, after: []Point{accepted(1, "b")},
			want: []string{"point id (S, row 1): accepted -> absent; a"}},
	} {
		with := func(points []Point) Stored { return Stored{Sets: []Set{{ID: "id", Name: "S", Points: points}}} }
		expectChanges(t, c.name, with(c.before), with(c.after), c.want...)
	}
}

func TestVerdicts(t *testing.T) {
	with := func(verdicts ...Verdict) Stored {
		return Stored{Sets: []Set{{ID: "id", Name: "S", Verdicts: verdicts}}}
	}
	pass, idle := Verdict{Test: "area", Outcome: vle.Pass}, Verdict{Test: "area", Outcome: vle.NotApplicable}
	graded := Verdict{Test: "area", Outcome: vle.Pass, Grade: "B"}
	expectChanges(t, "a grade", with(pass), with(graded), "verdict id (S, area): pass -> pass B; ")
	expectChanges(t, "a new test", with(), with(pass), "verdict id (S, area): absent -> pass; ")
	expectChanges(t, "a test stops applying", with(pass), with(idle), "verdict id (S, area): pass -> not-applicable; ")
	expectChanges(t, "a new test that does not apply", with(), with(idle))
	expectChanges(t, "an old test that did not apply", with(idle), with())
}

func TestFits(t *testing.T) {
	before, after := margules(0), margules(0)
	before.Name, after.Name = "nrtl", "nrtl"
	after.Recommended, after.Category, after.ParameterSet = true, vle.Light, vle.Fitted
	expectChanges(t, "a new fit", Stored{}, results(before), "fit id (light + heavy, nrtl): absent -> present; ")
	expectChanges(t, "a lost fit", results(before), Stored{}, "fit id (light + heavy, nrtl): present -> absent; ")
	expectChanges(t, "marks", results(before), results(after),
		"recommended id (light + heavy, nrtl, fitted): false -> true; ",
		"class id (light + heavy, nrtl, fitted): absent -> I; ")
}

func TestOutcomesOfARun(t *testing.T) {
	point := vle.Point{Origin: vle.Origin{File: "f.xlsx", Sheet: "s", Row: 4}, Status: vle.Rejected, Reason: "why"}
	// Ten digits are kept, and the sign of a zero is not.
	point.Stated.Values = vle.Values{TK: vle.Exact(300.12345678901), X: vle.Fractions{vle.Exact(math.Copysign(0, -1))}, GammaInf: vle.Exact(2)}
	run := &vle.Results{
		Datasets: []*vle.Dataset{
			{ID: "a", Source: "Smith", Components: margules(0).Components, Excluded: "out", Points: []vle.Point{point}},
			{ID: "b", Points: []vle.Point{{}}},
		},
		Verdicts: []vle.Verdict{{DatasetID: "a", Test: "area", Outcome: vle.Fail, Grade: "C"}},
	}
	want := []Set{
		{
			ID: "a", Name: "light + heavy (Smith)", Excluded: "out",
			Verdicts: []Verdict{{Test: "area", Outcome: vle.Fail, Grade: "C"}},
			Points:   []Point{{File: "f.xlsx", Sheet: "s", Row: 4, Values: "x1=0 T_K=300.1234568 gamma_inf=2", Status: vle.Rejected, Reason: "why"}},
		},
		{ID: "b", Name: " ()", Points: []Point{{}}},
	}
	if got := slices.Collect(Outcomes(run)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
