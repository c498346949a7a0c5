package coherence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/cache"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/vle"
)

// curate replaces the pool by its curated version, and returns the rejected points.
// Their keys are "x2" or, for a source of Table S1, "x2 upper" or "x2 lower".
func curate(t *testing.T, pool *vle.Pool, configuration string) (rejected map[string]vle.Point, found *vle.Results) {
	t.Helper()
	before := cache.KeyOf(pool)
	rules := &testkit.Settings(t, configuration).Curation
	curated, problems := CheckPoints(RejectImpossible(pool), rules)
	curated, comparisons := CheckNeighbors(t.Context(), curated, rules)
	found = &vle.Results{Problems: problems, Comparisons: comparisons}
	if cache.KeyOf(pool) != before {
		t.Error("curation has altered its input")
	}
	*pool, rejected = *curated, map[string]vle.Point{}
	for _, set := range pool.Sets {
		_, member, _ := strings.Cut(set.Source, "S1,")
		for _, p := range set.Points {
			if p.Status == vle.Rejected {
				rejected[fmt.Sprintf("%.3f%.6s", p.X[1].V, member)] = p
			}
		}
	}
	return rejected, found
}

func expectRejected(t *testing.T, rejected map[string]vle.Point, want ...string) {
	t.Helper()
	var got []string
	for key := range rejected {
		got = append(got, key)
	}
	slices.Sort(got)
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("rejected %q, want %q", got, want)
	}
}

func TestEthylLactateIsKeptWhole(t *testing.T) {
	rejected, _ := curate(t, fixture.Aroma(t, "puentes2018_ethyl_lactate.xlsx", "ethyl lactate"), "")
	expectRejected(t, rejected)
	// With no tolerance, an exhaustive search loses 6 points to K1, and 3 more to alpha12.
	for configuration, want := range map[string]int{"{tolerance: 0, k1_only: true}": 6, "{tolerance: 0}": 9} {
		strict, _ := curate(t, fixture.Aroma(t, "puentes2018_ethyl_lactate.xlsx", "ethyl lactate"), "curation: {trend: "+configuration+"}")
		if len(strict) != want {
			t.Errorf("%s rejects %d, want %d", configuration, len(strict), want)
		}
	}
}

func TestLinalool(t *testing.T) {
	rejected, found := curate(t, fixture.Aroma(t, "deterre2012_terpenes.csv", "linalool"), "")
	expectRejected(t, rejected, "0.012", "0.062", "0.096", "0.208", "0.294", "0.305")
	if len(found.Problems) == 0 || !strings.HasPrefix(found.Problems[0].Message, "closure") {
		t.Errorf("rows that do not sum to 1 should be warned of: %v", found.Problems)
	}
	papers, _ := curate(t, fixture.Aroma(t, "deterre2012_terpenes.csv", "linalool"), paperDecisions(t))
	expectRejected(t, papers, "0.012", "0.096", "0.207", "0.208", "0.294")
}

func paperDecisions(t *testing.T) string {
	t.Helper()
	return testkit.ReadText(t, testkit.Root("configs", "examples", "aroma", "papers.yaml"))
}

func TestTwoSourceAlcohols(t *testing.T) {
	published := map[string][]string{}
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "puentes2018_review_pairs.csv")) {
		if row["outcome"] == "rejected" {
			published[row["component1"]] = append(published[row["component1"]], fmt.Sprintf("%.3f %s", row.Number("x2"), row["value_dropped"]))
		}
	}
	var same, other, byMax, byMin int
	for solute, dropped := range published {
		load := func() *vle.Pool { return fixture.Aroma(t, "puentes2018_two_source_alcohols.csv", solute) }
		rejected, _ := curate(t, load(), "curation: {pair: {denominator: max}}")
		byMax += len(rejected)
		for _, key := range dropped {
			if _, ok := rejected[key]; ok {
				same++
				delete(rejected, key)
			} else if p := rejected["0.000 lower"]; solute == "2-Methylpropan-1-ol" && key == "0.000 upper" && p.NeedsReview {
				other++
				delete(rejected, "0.000 lower")
			}
		}
		for key, p := range rejected {
			if !strings.Contains(p.Reason, "20.0%") {
				t.Errorf("%s %s goes, but not at 20.0%%: %s", solute, key, p.Reason)
			}
		}
		rejected, _ = curate(t, load(), "")
		byMin += len(rejected)
		rejected, _ = curate(t, load(), paperDecisions(t))
		expectRejected(t, rejected, dropped...)
	}
	if same != 6 || other != 1 || byMax > 7+3 || byMin != byMax+4 {
		t.Errorf("same member %d, other member %d, rejected by max %d and by min %d", same, other, byMax, byMin)
	}
}

func TestSinglePointRules(t *testing.T) {
	const table = `source,component1,component2,component3,P/kPa,x1,x2,x3,K1,alpha12
a,linalool,ethanol,water,101.3,,1.2,,1,
a,linalool,ethanol,water,101.3,,0.1,,-1,
a,linalool,ethanol,water,101.3,,0.2,,2.7,
a,linalool,ethanol,water,101.3,,0.2,,2.7,
a,linalool,ethanol,water,101.3,,0.2,,2.6,
a,linalool,ethanol,water,101.3,1e-5,0.3,0.6,1.9,
a,linalool,ethanol,water,101.3,,0.6,,1.2,0.7
a,linalool,ethanol,water,50,,0.7,,30,
`
	for configuration, want := range map[string]string{
		"": "rejected range, rejected range, accepted , rejected duplicate, accepted , accepted closure, accepted mismatch, accepted ",
		"curation: {closure: {action: reject}, mismatch: {action: 'off'}}": "rejected range, rejected range, accepted , rejected duplicate, accepted , rejected closure, accepted , accepted ",
		"curation: {enabled: false}":                                       "rejected range, rejected range, accepted , accepted , accepted , accepted , accepted , accepted ",
	} {
		pool := fixture.Text(t, table)[0]
		curate(t, pool, configuration)
		got := make([]string, 8)
		for _, set := range pool.Sets {
			for _, p := range set.Points {
				got[p.Row-2] = fmt.Sprint(p.Status, " ", p.Rule)
			}
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%q:\n got %s\nwant %s", configuration, strings.Join(got, ", "), want)
		}
	}
}

func TestTrendCanSpareAlpha12(t *testing.T) {
	table := "component1,component2,component3,P/kPa,x2,alpha12\n"
	for i, alpha := range []float64{5, 7, 6.5, 5, 4, 3} {
		table += fmt.Sprintf("ethanal,ethanol,water,101.3,%g,%g\n", 0.15*float64(i), alpha)
	}
	rejected, _ := curate(t, fixture.Text(t, table)[0], "")
	expectRejected(t, rejected, "0.000")
	rejected, _ = curate(t, fixture.Text(t, table)[0], "curation: {trend: {k1_only_for: acetaldehyde}}")
	expectRejected(t, rejected)
}

func drawTrendPoints(t *rapid.T) []trendPoint {
	var points []trendPoint
	for _, x := range slices.Sorted(slices.Values(rapid.SliceOfN(rapid.IntRange(0, 6), 1, 10).Draw(t, "x"))) {
		points = append(points, trendPoint{
			x: float64(x), level: float64(rapid.IntRange(0, 12).Draw(t, "level")) / 10, cost: float64(rapid.IntRange(0, 9).Draw(t, "cost")),
		})
	}
	return points
}

func TestTrendMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const allowance = 0.25
		points := drawTrendPoints(t)
		// merit ranks a subset by size and then by cost; one with a conflict ranks lowest.
		merit := func(in func(int) bool) float64 {
			total := 0.0
			for i, a := range points {
				for j, b := range points[:i] {
					if in(i) && in(j) && b.x < a.x && a.level-b.level > allowance {
						return -1
					}
				}
				if in(i) {
					total += 1000 - a.cost
				}
			}
			return total
		}
		best := 0.0
		for mask := range 1 << len(points) {
			best = max(best, merit(func(i int) bool { return mask>>i&1 == 1 }))
		}
		kept := largestFallingSubset(points, allowance)
		if got := merit(func(i int) bool { return kept[i] }); got != best {
			t.Fatalf("merit %g, brute force %g", got, best)
		}
	})
}

func TestDirectionIsTheSignOfTheTheilSenSlope(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := drawTrendPoints(t)
		var slopes []float64
		for i, a := range points {
			for _, b := range points[:i] {
				if s := (a.level - b.level) / (a.x - b.x); !math.IsInf(s, 0) && !math.IsNaN(s) {
					slopes = append(slopes, s)
				}
			}
		}
		slices.Sort(slopes)
		if n := len(slopes); rises(points) != (n > 0 && slopes[n/2]+slopes[(n-1)/2] > 0) {
			t.Fatalf("slopes %v", slopes)
		}
	})
}

// With many sources only the disagreeing pairs are listed. None may be left among the accepted points.
func TestManySourcesLeaveNoDisagreement(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	table := "source,component1,component2,component3,P/kPa,x2,alpha12\n"
	for source := range 120 {
		for _, x2 := range []float64{0.1, 0.1005, 0.3, 0.5} {
			table += fmt.Sprintf("S%d,1-propanol,ethanol,water,101.3,%g,%.4f\n", source/2, x2, (2-2*x2)*math.Exp(0.04*random.NormFloat64()))
		}
	}
	rules := &testkit.Settings(t, "curation: {trend: {enabled: false}}").Curation
	pool, comparisons := CheckNeighbors(t.Context(), fixture.Text(t, table)[0], rules)
	accepted := vle.AcceptedPoints(pool.Sets...)
	if rejected := 480 - len(accepted); rejected == 0 || rejected > 48 || len(comparisons) != rejected {
		t.Errorf("%d points rejected by %d comparisons", rejected, len(comparisons))
	}
	for _, a := range accepted {
		for _, b := range accepted {
			if a.Set.Source != b.Set.Source && math.Abs(a.X[1].V-b.X[1].V) < 0.001 && a.Alpha12.V > 1.2*b.Alpha12.V {
				t.Fatalf("rows %d and %d disagree", a.Row, b.Row)
			}
		}
	}
}

// BenchmarkNeighbors shows that ten times the points take about ten times as long.
func BenchmarkNeighbors(b *testing.B) {
	for _, n := range []int{2000, 20000} {
		var table strings.Builder
		table.WriteString("source,component1,component2,component3,P/kPa,x2,alpha12\n")
		for i := range n {
			x2 := 0.05 + 0.08*float64(i%10)
			fmt.Fprintf(&table, "S%d,1-propanol,ethanol,water,101.3,%g,%g\n", i/100, x2, (2-2*x2)*(1+0.1*math.Sin(float64(i))))
		}
		pool, rules := fixture.Text(b, table.String())[0], &testkit.Settings(b, "").Curation
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				CheckNeighbors(b.Context(), pool, rules)
			}
		})
	}
}
