package coherence

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/vle"
)

func TestImpossibleValues(t *testing.T) {
	allowedK := vle.Interval{Min: 100, Max: 700}
	for _, c := range []struct {
		name     string
		isTrace  bool
		values   vle.Values
		partialY bool
		want     string
	}{
		{name: "a pure liquid", values: vle.Values{X: fractions(1, 0, 0), Y: fractions(1, 0, 0), TK: vle.Exact(700)}, want: "^$"},
		{name: "negative x", values: vle.Values{X: fractions(0.5, -0.01)}, want: `^x2 = -0.01 is outside`},
		{name: "y over 1", values: vle.Values{Y: fractions(1.01)}, want: `^y1 = 1.01 is outside`},
		{name: "a partial pressure", values: vle.Values{Y: fractions(50)}, partialY: true, want: "^$"},
		{name: "a second liquid", values: vle.Values{SecondX: [2]vle.Measure{vle.Exact(1.5)}}, want: `^x″1 = 1.5 is outside`},
		{name: "two that round to over 1", values: vle.Values{X: fractions(0.5, 0.509)}, want: "^$"},
		{name: "two that leave no room", values: vle.Values{X: fractions(0.5, 0.511)}, want: "liquid fractions sum to 1.011"},
		{name: "all three, for the closure rule", values: vle.Values{X: fractions(0.5, 0.5, 0.5)}, want: "^$"},
		{name: "no room for x1", values: vle.Values{X: fractions(absent, 0.6, 0.6)}, want: "sum to 1.2"},
		{name: "both solvents of a trace", isTrace: true, values: vle.Values{X: fractions(absent, 0.6, 0.6)}, want: "^$"},
		{name: "a trace and one solvent", isTrace: true, values: vle.Values{X: fractions(0.02, 1)}, want: "sum to 1.02"},
		{name: "P of 0", values: vle.Values{PkPa: vle.Exact(0)}, want: "^P/kPa = 0 is not positive"},
		{name: "negative T", values: vle.Values{TK: vle.Exact(-5)}, want: "^T/K = -5 is not positive"},
		{name: "negative alpha12", values: vle.Values{Alpha12: vle.Exact(-1)}, want: "^alpha12 = -1"},
		{name: "gamma of 0", values: vle.Values{GammaInf: vle.Exact(0)}, want: "^gamma_inf = 0"},
		{name: "a large hE", values: vle.Values{HEJMol: vle.Exact(-30e3)}, want: "^$"},
		{name: "too large an hE", values: vle.Values{HEJMol: vle.Exact(-30001)}, want: "^hE = -30001"},
		{name: "too cold", values: vle.Values{TK: vle.Exact(99)}, want: "^T/K = 99 is impossible"},
	} {
		set := &vle.Dataset{Kind: kinds.Ternary, Components: make([]vle.Component, 3)}
		if c.isTrace {
			set.Kind = kinds.Dilute
		}
		p := pointOf(c.values)
		p.Stated.PartialY = c.partialY
		if got := whyImpossible(&p, set, allowedK); !testkit.Matches(c.want, got) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestADerivedK1OfZeroIsImpossibleOnlyForATrace(t *testing.T) {
	p := vle.Point{Values: vle.Values{K1: vle.Exact(0)}}
	for kind, want := range map[vle.Kind]string{kinds.Ternary: "", kinds.Dilute: "K1 = 0 is not positive"} {
		if got := whyImpossible(&p, &vle.Dataset{Kind: kind}, vle.Interval{}); got != want {
			t.Errorf("%s: got %q", kind, got)
		}
	}
}

func TestAllowedTemperatures(t *testing.T) {
	// The gas has no boiling point, so half its critical temperature serves: 200 K.
	compounds := []*vle.Compound{{CriticalK: vle.Some(400)}, {BoilingK: vle.Some(300), CriticalK: vle.Some(500)}}
	usual, wide := vle.Interval{Min: 50, Max: 600}, vle.Interval{Min: 6, Max: math.Inf(1)}
	for _, c := range []struct {
		name string
		tK   []float64
		want vle.Interval
	}{
		{name: "half outside", tK: []float64{40, 700, 300, 300}, want: usual},
		{name: "most outside", tK: []float64{40, 700, 300}, want: wide},
		{name: "too few to tell", tK: []float64{40, 40}, want: usual},
		{name: "most without T", tK: []float64{absent, absent, 300}, want: usual},
	} {
		set := binarySet("a", lists.Map(c.tK, func(tK float64) vle.Point { return binaryPoint(tK, 100, 0.5, 0.5) })...)
		if got := allowedTemperatures(set, compounds); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestDuplicates(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(first, second *vle.Dataset)
		want   int
	}{
		{name: "a copy", change: func(_, _ *vle.Dataset) {}, want: 1},
		{name: "another source", change: func(_, b *vle.Dataset) { b.Source = "b" }},
		{name: "another file with no source", change: func(a, b *vle.Dataset) { a.Anonymous, b.Anonymous, b.Source = true, true, "b.csv" }, want: 1},
		{name: "rounding by a unit", change: func(_, b *vle.Dataset) { b.Points[0].PkPa.V += 1e-10 }, want: 1},
		{name: "another last digit", change: func(_, b *vle.Dataset) { b.Points[0].PkPa.V += 0.001 }},
		{name: "a y of 1 and none", change: func(a, b *vle.Dataset) { a.Points[0].Y, b.Points[0].Y = fractions(1), fractions() }},
		{
			name: "the components in the other order", want: 1,
			change: func(_, b *vle.Dataset) { slices.Reverse(b.Components); b.Points[0] = binaryPoint(355, 100, 0.75, 0.5) },
		},
		{
			name: "other partial pressures",
			change: func(a, b *vle.Dataset) {
				a.Points[0].Stated.PartialY, b.Points[0].Stated.PartialY = true, true
				b.Points[0].Stated.Y = fractions(7)
			},
		},
	} {
		first, second := binarySet("a", binaryPoint(355, 100, 0.25, 0.5)), binarySet("a", binaryPoint(355, 100, 0.25, 0.5))
		c.change(first, second)
		rejectDuplicates(binaryPool(first, second))
		if got := first.Count(vle.Rejected) + second.Count(vle.Rejected); got != c.want {
			t.Errorf("%s: %d rejected", c.name, got)
		}
	}
}

func TestClosureAndMismatchAtTheirTolerances(t *testing.T) {
	for x2, want := range map[float64]string{0.49: "", 0.51: "", 0.489: "the liquid fractions sum to 0.9890", 0.511: "the liquid fractions sum to 1.0110"} {
		if got := closureFault(statedPhase{name: "liquid", fractions: new(fractions(0.5, x2))}, 2, 0.01); got != want {
			t.Errorf("x2 = %g: got %q", x2, got)
		}
	}
	// K1 = 6 and K2 = 2 imply alpha12 = 3, which is 20% over 2.5 and 25% over 2.4.
	for alpha12, want := range map[float64]string{2.5: "", 3.6: "", 2.4: "K1 = 6 and K2 = 2 give alpha12 = 3, 25% from the stated 2.4"} {
		p := pointOf(vle.Values{K1: vle.Exact(6), Alpha12: vle.Exact(alpha12)})
		if got := mismatchFault(&p, 0.2); got != "" {
			t.Errorf("without K2: got %q", got)
		}
		p.K2 = vle.Exact(2)
		if got := mismatchFault(&p, 0.2); got != want {
			t.Errorf("alpha12 = %g: got %q", alpha12, got)
		}
	}
}

func TestWhatADecisionCanChange(t *testing.T) {
	for _, c := range []struct {
		ruling settings.Ruling
		status vle.PointStatus
		rule   vle.Rule
		want   string // the status, the rule, the reason and whether it needs review
	}{
		{ruling: settings.ForceOut, status: vle.Accepted, want: "rejected curator mine true"},
		{ruling: settings.ForceOut, status: vle.Rejected, rule: vle.RuleRange, want: "rejected range earlier true"},
		{ruling: settings.ForceIn, status: vle.Accepted, want: "accepted curator mine false"},
		{ruling: settings.ForceIn, status: vle.Rejected, rule: vle.RulePair, want: "accepted curator mine (overrules pair: earlier) false"},
		{ruling: settings.ForceIn, status: vle.Rejected, rule: vle.RuleDuplicate, want: "rejected duplicate earlier true"},
	} {
		set := binarySet("a", vle.Point{Status: c.status, Rule: c.rule, Reason: "earlier", NeedsReview: true})
		applyDecisions(binaryPool(set), []settings.Decision{{Action: c.ruling, Reason: "mine"}}, c.ruling)
		if p := set.Points[0]; fmt.Sprint(p.Status, " ", p.Rule, " ", p.Reason, " ", p.NeedsReview) != c.want {
			t.Errorf("got %+v, want %s", p, c.want)
		}
	}
}

func TestIdleDecisions(t *testing.T) {
	sets := []*vle.Dataset{binarySet("Smith", binaryPoint(355, 100, 0.25, 0.5))}
	rules := settings.Curation{Enabled: true, Decisions: []settings.Decision{{Source: "Smith"}, {Source: "Jones", Reason: "old"}}}
	if got := fmt.Sprint(IdleDecisions(sets, &rules, "pipeline.yaml")); got != "[pipeline.yaml: decision 2 (old) matches no point]" {
		t.Errorf("got %s", got)
	}
	rules.Enabled = false
	if got := IdleDecisions(sets, &rules, "pipeline.yaml"); got != nil {
		t.Errorf("without curation: %v", got)
	}
}

func TestOnlyADilutePoolAwaitsItsSolvent(t *testing.T) {
	set := binarySet("a", *diluteSample("a", 0.1, 1, 1).Point, vle.Point{Status: vle.Incomplete})
	dilute := &vle.Pool{Kind: kinds.Dilute, Sets: []*vle.Dataset{set}}
	if awaitsSolvent(dilute) {
		t.Error("a completed pool waits")
	}
	set.Points[1].Status = vle.Accepted
	if !awaitsSolvent(dilute) || awaitsSolvent(binaryPool(set)) {
		t.Error("a point without its solvent should hold up a dilute pool, and no other")
	}
}

func TestGroupByCondition(t *testing.T) {
	isobars, isotherms, mixed := binarySet("a"), binarySet("b"), binarySet("c", binaryPoint(355, 100, 0.5, 0.5))
	mixed.Condition = vle.Mixed
	for i, pKPa := range []float64{104.1, 102, 100, 50} { // 102 is within 2% of 100, and 104.1 not of 102
		isobars.Points = append(isobars.Points, binaryPoint(355, pKPa, float64(i)/10, 0.5))
	}
	for i, tK := range []float64{333.15, 333.25, 333.36} {
		isotherms.Points = append(isotherms.Points, binaryPoint(tK, 10, float64(i)/10, 0.5))
		isotherms.Points[i].AtMeasuredT = true
	}
	groups := groupByCondition(binaryPool(isobars, isotherms, mixed), &settings.Curation{SamePressure: 0.02, SameTemperatureK: 0.1})
	got := lists.Map(groups, func(group []vle.Sample) []string {
		return lists.Map(group, func(s vle.Sample) string { return fmt.Sprint(s.TK.V, "/", s.PkPa.V) })
	})
	if want := "[[355/50] [355/102 355/100] [355/104.1] [333.15/10 333.25/10] [333.36/10]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
