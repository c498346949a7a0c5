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
		t.Skip("slow")
	}
	rules, random := testkit.Settings(t, "").Curation.Outlier, rand.New(rand.NewPCG(2016, 2018))
	planted, found := map[string]float64{}, map[string]float64{}
	var untouched, flagged float64
	for _, pool := range fixture.Corpus(t, "low_pressure.csv") {
		for _, set := range pool.Sets {
			for trial := 0; trial < 4 && len(set.Points) >= 10; trial++ {
				copied, kind, p := plant(set, trial%2 == 0, random)
				screen(t.Context(), copied, pool, &rules)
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
		if !(found[kind] >= 0.95*planted[kind]) {
			t.Errorf("under 95%% of the errors in %s are found", kind)
		}
	}
	t.Logf("%.2f%% of the untouched points are flagged", 100*flagged/untouched)
	if flagged > 0.015*untouched {
		t.Error("over 1.5% of the untouched points are flagged")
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
		if rejected := p.Status == vle.Rejected; p.X[0].V > 0.85 && rejected || p.Row == 10 && !rejected {
			t.Errorf("row %d is %s: %s", p.Row, p.Status, p.Reason)
		}
	}
}
