package crosscheck

import (
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/slip"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// milderLiquid obeys the Gibbs-Duhem equation and the catalog as acetoneWater does, but with far smaller activity coefficients.
func milderLiquid() *thermo.Mixture {
	return fixture.Binary(thermo.NRTL, "acetone", "water", 100, 100)
}

func timesP(factor float64) func(*fixture.Row) { return func(r *fixture.Row) { r.PkPa *= factor } }

// checkOfTables returns the check of synthetic tables, before it has run.
func checkOfTables(t *testing.T, tables ...string) *check {
	t.Helper()
	pool := fixture.Text(t, fixture.Header+strings.Join(tables, ""))[0]
	return newCheck(t.Context(), pool, &testkit.Settings(t, "").Curation.CrossCheck)
}

// scaledCopy returns a copy of a binary set with each P multiplied by a factor, and each y1 lowered by an amount.
func scaledCopy(set *vle.Dataset, factor, lowerY float64) *vle.Dataset {
	other := *set
	other.Points = slices.Clone(set.Points)
	for i := range other.Points {
		p := &other.Points[i]
		p.PkPa.V *= factor
		p.Y[0].V -= lowerY
		p.Y[1].V += lowerY
		p.Stated.Values = p.Values
	}
	return &other
}

func sourcesOf(sets []*vle.Dataset) string {
	return strings.Join(lists.Map(sets, func(set *vle.Dataset) string { return set.Source }), " ")
}

func TestWhoOutvotesASet(t *testing.T) {
	for _, c := range []struct {
		name     string
		opposing []string
		cause    *slip.Slip
		want     bool
	}{
		{name: "one set", opposing: []string{"a"}},
		{name: "one set, though a slip explains it", opposing: []string{"a"}, cause: &slip.Slip{}},
		{name: "one set of its own source", opposing: []string{"own"}},
		{name: "one other source", opposing: []string{"a", "a", "a"}},
		{name: "one other source and a slip", opposing: []string{"a", "a"}, cause: &slip.Slip{}, want: true},
		{name: "two sources", opposing: []string{"a", "b"}, want: true},
		{name: "two sets of its own source", opposing: []string{"own", "own"}, want: true},
	} {
		found := conflict{set: &vle.Dataset{Source: "own"}, cause: c.cause}
		opposing := lists.Map(c.opposing, func(source string) *vle.Dataset { return &vle.Dataset{Source: source} })
		if got := found.isOutvotedBy(opposing); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestOneSourceDoesNotOutvoteAnother(t *testing.T) {
	t.Parallel()
	m, odd := acetoneWater(), lines("odd", milderLiquid(), 323.15, 6)
	sets, problems := checked(t, "", lines("a", m, 313.15, 6), lines("a", m, 333.15, 6), odd)
	if !sets["odd"].NeedsReview() || !sets["a"].NeedsReview() || !sets["a"].ReasonQuotesRow || len(problems) != 3 {
		t.Errorf("against two sets of one source: %v", problems)
	}
	if !testkit.Matches(`needs review: it contradicts the set at table.csv, row 2, .* if it is this one`, problems[0].Message) {
		t.Errorf("got %q", problems[0].Message)
	}

	sets, problems = checked(t, "", lines("a", m, 313.15, 6), lines("b", m, 333.15, 6), odd)
	if !strings.HasPrefix(sets["odd"].Excluded, "it contradicts 2 other sets") || !sets["odd"].Dismissed || len(problems) != 1 {
		t.Errorf("against two sources: %v", problems)
	}
}

func TestLimitsOfAConflict(t *testing.T) {
	t.Parallel()
	c := checkOfTables(t, lines("a", acetoneWater(), 320, 6))
	good := c.remaining[0]
	// A copy of the good set is at its very points, so that the limits of 20% in P and 0.1 in y do not widen.
	for _, tc := range []struct {
		name           string
		factor, lowerY float64
		want           bool
		cause          string
	}{
		{name: "P 19% high", factor: 1.19},
		{name: "P 21% high", factor: 1.21, want: true},
		{name: "y 0.09 low", factor: 1, lowerY: 0.09},
		{name: "y 0.11 low", factor: 1, lowerY: 0.11, want: true},
		{name: "4% from a slip", factor: 1.04 * mmHgPerHPa, want: true, cause: "1.333 times too low"},
		{name: "6% from a slip", factor: 1.06 * mmHgPerHPa, want: true},
	} {
		suspect := scaledCopy(good, tc.factor, tc.lowerY)
		c.remaining = []*vle.Dataset{good, suspect}
		found := c.findConflict(suspect)
		if (found != nil) != tc.want {
			t.Errorf("%s: got %+v", tc.name, found)
		}
		if found == nil {
			continue
		}
		if (found.cause == nil) != (tc.cause == "") || !strings.Contains(found.cause.String(), tc.cause) {
			t.Errorf("%s: the cause is %q", tc.name, found.cause)
		}
	}

	// A slip counts even within the limits.
	c.rules.MinP = 1
	suspect := scaledCopy(good, mmHgPerHPa, 0)
	c.remaining = []*vle.Dataset{good, suspect}
	if c.findConflict(suspect) == nil {
		t.Error("a slip within the limits is no conflict")
	}
}

func TestLimitsWidenAwayFromTheOtherSets(t *testing.T) {
	t.Parallel()
	c := checkOfTables(t, lines("a", acetoneWater(), 300, 6), lines("far", acetoneWater(), 360, 6))
	near, far := c.remaining[0], c.remaining[1]
	// At x1 = 1/12, 3/12 and 5/12 from an end, the nearest pure liquid is 0.28, 0.83 and 1.39 units away, and the other set 1 unit.
	want := math.Hypot(1, 0.25/0.3)
	testkit.Close(t, "factor", c.ownFit(near).extrapolationFactor(far), want, 1e-12)

	for _, suspect := range []*vle.Dataset{scaledCopy(far, 1.22, 0), scaledCopy(far, 1, 0.11)} {
		c.remaining = []*vle.Dataset{near, suspect}
		if found := c.findConflict(suspect); found != nil {
			t.Errorf("a set 60 K away is in conflict, %v", found.deviation)
		}
	}
}

func TestExtrapolationFactorAt(t *testing.T) {
	at := func(tK, x1 float64) point { return point{tK: tK, x: [3]float64{x1, 1 - x1}} }
	for _, c := range []struct {
		name   string
		fitted []point
		p      point
		want   float64
	}{
		{name: "at a fitted point", fitted: []point{at(300, 0.5), at(400, 0.2)}, p: at(300, 0.5), want: 1},
		{name: "60 K away", fitted: []point{at(300, 0.5)}, p: at(360, 0.5), want: math.Sqrt2},
		{name: "0.15 and 30 K away", fitted: []point{at(330, 0.35)}, p: at(300, 0.5), want: math.Sqrt(1.5)},
		{name: "0.15 from a pure liquid", fitted: []point{at(500, 0.5)}, p: at(300, 0.15), want: math.Sqrt(1.25)},
	} {
		testkit.Close(t, c.name, extrapolationFactorAt(c.p, c.fitted), c.want, 1e-12)
	}
}

func TestDeviationIsAMedian(t *testing.T) {
	t.Parallel()
	c := checkOfTables(t, lines("a", acetoneWater(), 320, 7))
	set := c.remaining[0]
	own := c.ownFit(set)
	off := scaledCopy(set, 1.1, 0.02)
	off.Points[3].PkPa.V *= 100
	got := own.deviationOf(off)
	// The tolerance is for the rough, restrained fit of the exact data.
	testkit.Near(t, "ln P", got.lnP, math.Log(1.1), 0.002)
	testkit.Near(t, "shortfall", got.lnPShortfall, -math.Log(1.1), 0.002)
	testkit.Near(t, "y", got.y, 0.02, 0.002)

	failed := reference{fit: &vle.Fit{}}
	failed.fit.Failure = vle.Failf(vle.TooFewPoints, "synthetic")
	if got := failed.deviationOf(set); !math.IsInf(got.scaled(), 1) {
		t.Errorf("from a failed fit: %v", got)
	}
}

func TestLargestResidualInY(t *testing.T) {
	k := []float64{2, 1, 0.5}
	mixture := point{x: [3]float64{0.2, 0.4, 0.4}, y: vle.Fractions{vle.Exact(0.45), vle.Exact(0.38)}}
	testkit.Close(t, "a mixture without y3", mixture.largestResidualInY(k).V, 0.05, 1e-12)
	pure := point{x: [3]float64{1}, y: vle.Fractions{vle.Exact(1), vle.Exact(0), vle.Exact(0)}}
	if got := pure.largestResidualInY(k); got.OK {
		t.Errorf("a pure liquid has %v", got)
	}
}

func TestDeviationNamesTheWorseQuantity(t *testing.T) {
	// A fit is poor from 0.05 in ln P, and from 0.03 in y.
	for _, c := range []struct {
		deviation deviation
		scaled    float64
		text      string
	}{
		{deviation: deviation{lnP: 0.1, y: 0.09}, scaled: 3, text: "typically by 0.09 in y"},
		{deviation: deviation{lnP: 0.2, y: 0.09}, scaled: 4, text: "typically by a factor of 1.22 in P"},
	} {
		testkit.Close(t, c.text, c.deviation.scaled(), c.scaled, 1e-12)
		if got := c.deviation.String(); got != c.text {
			t.Errorf("got %q, want %q", got, c.text)
		}
	}
}

func TestMisfitIsForEachPoint(t *testing.T) {
	found := conflict{others: &reference{fit: &vle.Fit{}}}
	found.others.fit.ObjectiveValue, found.others.fit.NPoints = vle.Some(6), 4
	testkit.Close(t, "misfit", found.misfitOfOthers(), 1.5, 0)
}

func TestInALargePoolOnlyTheSuspectsAreCandidates(t *testing.T) {
	t.Parallel()
	m := acetoneWater()
	c := checkOfTables(t, lines("a", m, 310, 6), lines("b", m, 315, 6), lines("c", m, 320, 6), lines("d", m, 325, 6),
		lines("off", m, 312, 3, timesP(1.15)), lines("worse", m, 322, 3, timesP(0.5)))
	suspects := c.suspects()
	if got := sourcesOf(suspects); got != "worse off" {
		t.Errorf("the suspects are %q", got)
	}
	if got := sourcesOf(c.candidates(suspects, 1)); got != "worse" {
		t.Errorf("the one candidate of six is %q", got)
	}
	c.remaining = c.remaining[1:]
	if got := sourcesOf(c.candidates(suspects, 1)); got != "b c d off worse" {
		t.Errorf("the candidates of five are %q", got)
	}
}

func TestAPoolIsLeftAloneIfNoSetWouldRemain(t *testing.T) {
	t.Parallel()
	m := acetoneWater()
	for name, tables := range map[string][]string{
		"one impossible set":  {lines("a", m, 310, 3, timesP(10))},
		"two impossible sets": {lines("a", m, 310, 3, timesP(10)), lines("b", m, 320, 3, timesP(10))},
	} {
		if _, problems := checked(t, "", tables...); problems != nil {
			t.Errorf("%s: %v", name, problems)
		}
	}
}
