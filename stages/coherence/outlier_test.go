package coherence

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// plant puts one error into a copy of the set, and returns its kind and its point.
func plant(set *vle.Dataset, inY bool, random *rand.Rand) (copied *vle.Dataset, kind string, p *vle.Point) {
	c := *set
	c.Points = slices.Clone(set.Points)
	for p == nil || p.X[0].V == 0 || p.X[0].V == 1 {
		p = &c.Points[random.IntN(len(c.Points))]
	}
	switch sign := float64(2*random.IntN(2) - 1); {
	case inY:
		if y := p.Y[0].V + 0.05*sign; y <= 0 || y >= 1 {
			sign = -sign
		}
		p.Y[0].V, p.Y[1].V, kind = p.Y[0].V+0.05*sign, p.Y[1].V-0.05*sign, "y"
	case c.Condition == vle.Isobaric:
		p.TK.V, kind = p.TK.V+3*sign, "T"
	default:
		p.PkPa.V, kind = p.PkPa.V*(1+0.1*sign), "P"
	}
	return &c, kind, p
}

func TestScreenFindsPlantedErrorsInRealData(t *testing.T) {
	if testing.Short() {
		t.Skip("screens the whole corpus several times")
	}
	t.Parallel()
	rules, random := testkit.Settings(t, "").Curation.Outlier, rand.New(rand.NewPCG(2016, 2018))
	planted, found := map[string]float64{}, map[string]float64{}
	var untouched, flagged float64
	for _, pool := range fixture.Corpus(t, "low_pressure.csv") {
		for _, set := range pool.Sets {
			for trial := 0; trial < 4 && len(set.Points) >= 10; trial++ {
				copied, kind, p := plant(set, trial%2 == 0, random)
				screenSet(t.Context(), copied, pool, &rules)
				planted[kind]++
				untouched, flagged = untouched+float64(len(set.Points)-1), flagged+float64(copied.Count(vle.Rejected))
				if p.Status == vle.Rejected {
					found[kind]++
					flagged--
				}
			}
		}
	}
	for _, kind := range []string{"y", "P", "T"} {
		t.Logf("%s: %.1f%% of %g found", kind, 100*found[kind]/planted[kind], planted[kind])
		if !(found[kind] >= 0.97*planted[kind]) {
			t.Errorf("under 97%% of the errors in %s are found", kind)
		}
	}
	t.Logf("%.2f%% of the untouched points are rejected", 100*flagged/untouched)
	if flagged > 0.003*untouched {
		t.Error("over 0.3% of the untouched points are rejected")
	}
}

// The corpus has no pure points, so each set gets two from the catalog, off by up to 2%.
func TestScreenSparesTheCorpusAndItsPurePoints(t *testing.T) {
	if testing.Short() {
		t.Skip("screens the whole corpus several times")
	}
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for _, withPure := range []bool{false, true} {
		var points, rejected, reviewed float64
		for _, pool := range fixture.Corpus(t, "low_pressure.csv") {
			for _, set := range pool.Sets {
				for i := 0; withPure && i < 2; i++ {
					set.Points = append(set.Points, purePoint(set, pool.Compounds[i], 1+0.0199*(2*random.Float64()-1)))
				}
			}
			curate(t, pool, "")
			for _, set := range pool.Sets {
				for _, p := range set.Points {
					points++
					switch {
					case p.Status == vle.Accepted && p.NeedsReview:
						reviewed++
					case p.Status == vle.Accepted: // the usual case
					case p.X[0].V == 0 || p.X[0].V == 1:
						t.Errorf("%s: %s", set.Label, p.Reason)
					default:
						rejected++
					}
				}
			}
		}
		t.Logf("with pure points %v: %.2f%% are rejected, and %.2f%% kept for review", withPure, 100*rejected/points, 100*reviewed/points)
		if rejected > 0.003*points {
			t.Error("over 0.3% are rejected")
		}
	}
}

// purePoint returns a compound's boiling point at a set's condition, with a pressure of so many times the catalog's.
func purePoint(set *vle.Dataset, c *vle.Compound, factor float64) vle.Point {
	tK, pKPa := set.Held, factor*c.Psat.At(set.Held)
	if set.Condition == vle.Isobaric {
		tK, pKPa = set.Points[0].TK.V, set.Held
		for range 20 {
			lnP, slope := c.Psat.Ln(tK)
			tK = 1 / (1/tK + (lnP-math.Log(pKPa/factor))/(slope*tK*tK))
		}
	}
	p := vle.Point{Status: vle.Accepted}
	p.TK.Opt, p.PkPa.Opt = vle.Some(tK), vle.Some(pKPa)
	p.X[0].Opt, p.X[1].Opt = vle.Some(0), vle.Some(0)
	p.X[slices.Index(set.Components, c.Component)].V = 1
	p.Y, p.Stated.Values = p.X, p.Values
	return p
}

func TestScreenSparesSteepStretchesThatAModelFollows(t *testing.T) {
	t.Parallel()
	mostPoints := 12
	if testing.Short() {
		mostPoints = fewestToScreen
	}
	for _, m := range []*thermo.Mixture{
		fixture.Binary(thermo.NRTL, "acetone", "water", 630, 1200), fixture.Binary(thermo.Wilson, "acetone", "water", 1500, 2200),
		fixture.Binary(thermo.UNIQUAC, "acetone", "water", 600, -50), fixture.Binary(thermo.NRTL, "acetone", "water", -900, -600),
	} {
		for n := fewestToScreen; n <= mostPoints; n++ {
			for _, tK := range []float64{0, 323.15} {
				rows := fixture.Exact(m, tK, n)
				dilute := fixture.Exact(m, tK, 200)
				for _, table := range [][]fixture.Row{rows, append(rows, dilute[0], dilute[199])} {
					pool := fixture.Text(t, fixture.Header+fixture.Lines("synthetic", "acetone", "water", table))[0]
					if rejected, _ := curate(t, pool, ""); len(rejected) > 0 {
						t.Errorf("%s, %d points at %g K: %+v", m.Liquid.Model, len(table), tK, rejected)
					}
				}
			}
		}
	}
}

func TestScreenSaysNoMoreThanItKnows(t *testing.T) {
	for _, c := range []struct {
		scatter, error float64
		status         vle.PointStatus
		reason         string
	}{
		{error: 0.06, status: vle.Rejected, reason: "looks mistyped$"},
		{scatter: 0.012, error: 0.04, status: vle.Rejected, reason: "more than the set's scatter explains$"},
		{error: 0.027, status: vle.Accepted, reason: "kept, but needs review$"},
		{error: 0.02, status: vle.Accepted, reason: "^$"},
	} {
		rows := fixture.Exact(testkit.Solvent(t, thermo.NRTL), 333.15, 14)
		rows[6].Y1 += c.error - c.scatter
		for i := range rows {
			rows[i].Y1 += c.scatter * float64(1-2*(i%2))
		}
		pool := fixture.Text(t, fixture.Header+fixture.Lines("synthetic", "ethanol", "water", rows))[0]
		curate(t, pool, "")
		if p := pool.Sets[0].Points[6]; p.Status != c.status || !testkit.Matches(c.reason, p.Reason) || p.NeedsReview != strings.Contains(c.reason, "review") {
			t.Errorf("%+v: %s, %q", c, p.Status, p.Reason)
		}
	}
}

func TestScreenOnSyntheticData(t *testing.T) {
	for want, c := range map[string]struct {
		tK      float64
		mistype func(*fixture.Row)
	}{
		"":             {0, func(*fixture.Row) {}},
		"y of ethanol": {0, func(r *fixture.Row) { r.Y1 += 0.05 }},
		"T is":         {0, func(r *fixture.Row) { r.TK -= 3 }},
		"P is":         {333.15, func(r *fixture.Row) { r.PkPa *= 10 }},
	} {
		rows := fixture.Exact(testkit.Solvent(t, thermo.NRTL), c.tK, 14)
		c.mistype(&rows[5])
		for i := range rows {
			if want == "P is" {
				rows[i].Y1 = math.NaN()
			}
		}
		pool := fixture.Text(t, fixture.Header+fixture.Lines("s", "ethanol", "water", rows))[0]
		rejected, _ := curate(t, pool, "")
		if reason := pool.Sets[0].Points[5].Reason; len(rejected) != min(1, len(want)) || !strings.HasPrefix(reason, want) {
			t.Errorf("want %q: %d rejected, %q", want, len(rejected), reason)
		}
	}
}

func TestPairRuleOnBinaries(t *testing.T) {
	rows := fixture.Exact(testkit.Solvent(t, thermo.NRTL), 333.15, 10)
	// The second source lists water first, agrees at one composition and is 25% low at another.
	other := []fixture.Row{rows[2], rows[6]}
	other[0].Y1 *= 0.75
	for i := range other {
		other[i].X1, other[i].Y1 = 1-other[i].X1, 1-other[i].Y1
	}
	pool := fixture.Text(t, fixture.Header+fixture.Lines("a", "ethanol", "water", rows)+fixture.Lines("b", "water", "ethanol", other))[0]
	rejected, found := curate(t, pool, "")
	if p := rejected["0.250"]; len(rejected) != 1 || p.Row != 12 || p.Rule != vle.RulePair || len(found.Comparisons) != 2 {
		t.Errorf("rejected %+v in %d comparisons", rejected, len(found.Comparisons))
	}
}

// Deterre's three points at the azeotrope lie far from the rest, and two of them agree against the third.
func TestNeighborsThatAgreeAreNotMistyped(t *testing.T) {
	pool := fixture.Text(t, testkit.ReadText(t, testkit.Root("configs", "examples", "binary", "data", "deterre2012_ethanol_water.csv")))[0]
	curate(t, pool, "")
	for _, p := range pool.Sets[0].Points {
		isRejected := p.Status == vle.Rejected
		if p.X[0].V > 0.85 && isRejected {
			t.Errorf("row %d, at the azeotrope, is rejected: %s", p.Row, p.Reason)
		}
		if p.Row == 10 && !isRejected {
			t.Errorf("row 10, a single outlier, is %s", p.Status)
		}
	}
}
