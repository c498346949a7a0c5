package vle

import (
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
)

var (
	ethanol  = Component{Name: "ethanol", CAS: EthanolCAS}
	water    = Component{Name: "water", CAS: WaterCAS}
	methanol = Component{Name: "methanol", CAS: MethanolCAS}
)

func row(n int) Origin { return Origin{File: "a.csv", Row: n} }

func TestFractions(t *testing.T) {
	f := Fractions{Exact(0.25), Exact(0.75)}
	expect.Equal(t, "numbers", f.Numbers(), [3]float64{0.25, 0.75, 0})
	expect.Equal(t, "two are known", f.Known(2), true)
	expect.Equal(t, "three are known", f.Known(3), false)
}

func TestAllListsEachValueOnce(t *testing.T) {
	v := Values{
		X: Fractions{Exact(0), Exact(1), Exact(2)}, PkPa: Exact(3), TK: Exact(4), Y: Fractions{Exact(5), Exact(6), Exact(7)},
		K1: Exact(8), Alpha12: Exact(9), SecondX: [2]Measure{Exact(10), Exact(11)}, HEJMol: Exact(12), GammaInf: Exact(13),
	}
	for i, got := range v.All() {
		expect.Equal(t, "value", got, Some(float64(i)))
	}
}

func TestWhichPhenomenaHaveAVapor(t *testing.T) {
	all := []Phenomenon{Boiling, Mixing, InfiniteDilution, TwoLiquids, ThreePhases, Azeotrope}
	expect.Equal(t, "with a vapor", lists.Filter(all, Phenomenon.HasVapor), []Phenomenon{Boiling, ThreePhases, Azeotrope})
}

// mixedSet has one accepted point in row 2, one duplicate in row 3, and impossible points in rows 4 and 5.
func mixedSet() *Dataset {
	set := &Dataset{Points: []Point{{Origin: row(2), Status: Accepted}, {Origin: row(3)}, {Origin: row(4)}, {Origin: row(5)}}}
	set.Points[1].Mark(Rejected, RuleDuplicate, "a copy")
	set.Points[2].Mark(Rejected, RuleRange, "x1 = %g", 1.5)
	set.Points[3].Mark(Rejected, RuleRange, "x1 = %g", 2.5)
	return set
}

func TestWhyUnusedQuotesTheCommonestRule(t *testing.T) {
	set := mixedSet()
	firstPoints := func(n int) []*Dataset { return []*Dataset{{Points: set.Points[:n]}} }
	expect.Equal(t, "accepted", set.Count(Accepted), 1)
	expect.Equal(t, "rejected in two sets", (&Results{Datasets: []*Dataset{set, set}}).CountPoints(Rejected), 6)
	expect.Equal(t, "all accepted", WhyUnused(firstPoints(1)), "")
	expect.Equal(t, "a tie", WhyUnused(firstPoints(3)), `1 row rejected by the rule "duplicate", as at a.csv, row 3: a copy`)
	expect.Equal(t, "two against one", WhyUnused(firstPoints(4)), `2 rows rejected by the rule "range", as at a.csv, row 4: x1 = 1.5`)
}

func TestOnlyALackOfPointsIsExplained(t *testing.T) {
	sets := []*Dataset{mixedSet()}
	var none *Failure
	expect.Equal(t, "no failure", none.Explained(sets).String(), "")
	expect.Equal(t, "another cause", Failf(Absurd, "off by %d", 7).Explained(sets), &Failure{Cause: Absurd, Reason: "off by 7"})
	expect.Equal(t, "nothing rejected", Failf(TooFewPoints, "few").Explained(nil).String(), "few")
	explained := &Failure{Cause: TooFewPoints, Reason: "few; " + WhyUnused(sets), QuotesRow: true}
	expect.Equal(t, "rejections", Failf(TooFewPoints, "few").Explained(sets), explained)
}

func TestAcceptedPointsAreOrderedByValuesBeforeRows(t *testing.T) {
	uncertain := func(u float64) Measure { return Measure{Opt: Some(1), U: Some(u)} }
	x1 := func(x, tK float64) Values { return Values{X: Fractions{Exact(x)}, TK: Exact(tK)} }
	for name, pair := range map[string][2]Point{
		"the solvent's x2": {{Solvent: thermo.Boiling{X2: 0.1}, Values: x1(0.9, 300)}, {Solvent: thermo.Boiling{X2: 0.2}, Values: x1(0.1, 300)}},
		"x1":               {{Values: x1(0.1, 350)}, {Values: x1(0.2, 300)}},
		"T":                {{Values: x1(0.1, 300)}, {Values: x1(0.1, 350)}},
		"u(alpha12)":       {{Values: Values{Alpha12: uncertain(0.1)}}, {Values: Values{Alpha12: uncertain(0.2)}}},
		"u(K1)":            {{Values: Values{K1: uncertain(0.1)}}, {Values: Values{K1: uncertain(0.2)}}},
	} {
		lesser, greater := pair[0], pair[1]
		lesser.Origin, greater.Origin = row(9), row(2)
		lesser.Status, greater.Status = Accepted, Accepted
		got := AcceptedPoints(&Dataset{Points: []Point{greater, {Status: Rejected}, lesser}})
		expect.Equal(t, "rows by "+name, lists.Map(got, func(s Sample) int { return s.Row }), []int{9, 2})
	}

	alike := func(source string, n int) *Dataset {
		return &Dataset{Source: source, Points: []Point{{Origin: row(n), Status: Accepted}}}
	}
	got := AcceptedPoints(alike("B", 2), alike("A", 4), alike("A", 3))
	expect.Equal(t, "rows of equal points", lists.Map(got, func(s Sample) int { return s.Row }), []int{3, 4, 2})
}

func TestInOrderSwapsEveryComposition(t *testing.T) {
	set := &Dataset{Components: []Component{ethanol, water}}
	state := Values{TK: Exact(350), PkPa: Exact(90), HEJMol: Exact(400), GammaInf: Exact(5)}
	p, want := Point{Values: state}, state
	p.X, want.X = Fractions{Exact(0.1), Exact(0.9)}, Fractions{Exact(0.9), Exact(0.1)}
	p.Y, want.Y = Fractions{Exact(0.4), Exact(0.6)}, Fractions{Exact(0.6), Exact(0.4)}
	p.SecondX, want.SecondX = [2]Measure{Exact(0.7), Exact(0.3)}, [2]Measure{Exact(0.3), Exact(0.7)}
	p.K1 = Exact(4)
	expect.Equal(t, "values", set.InOrder(&p, []Component{water, ethanol}), want)
}

func TestOnlyAUsedSetNeedsReview(t *testing.T) {
	doubted := &Dataset{Doubt: "it contradicts another"}
	expect.Equal(t, "excluded", doubted.Excluding("a test").NeedsReview(), false)
	expect.Equal(t, "doubted", doubted.NeedsReview(), true)
	expect.Equal(t, "plain", new(Dataset).NeedsReview(), false)
}

func TestAPoolsCopiesLeaveItAsItWas(t *testing.T) {
	used, excluded := mixedSet(), &Dataset{Excluded: "first"}
	used.Origin = row(2)
	pool := &Pool{Compounds: []*Compound{{Component: water}, {Component: ethanol}}, Sets: []*Dataset{used, excluded}}

	reasons := lists.Map(pool.Excluding("second").Sets, func(set *Dataset) string { return set.Excluded })
	expect.Equal(t, "reasons", reasons, []string{"second", "first"})
	clone := pool.Clone()
	expect.Equal(t, "the clone", clone, pool)
	clone.Sets[0].Points[0].Status, clone.Sets[0].Excluded = Rejected, "changed"
	expect.Equal(t, "reordered", pool.Reordered(ByVolatility).Components(), []Component{ethanol, water})

	expect.Equal(t, "used", pool.Used(), []*Dataset{used})
	expect.Equal(t, "accepted", used.Count(Accepted), 1)
	expect.Equal(t, "problem", pool.Problem(Error, "%d%%", 5).String(), "a.csv, row 2: water + ethanol: 5%")
	expect.Equal(t, "problem without sets", pool.WithSets(nil).Problem(Error, "x").String(), "water + ethanol: x")
}

func TestSolventOfAModel(t *testing.T) {
	known := Known{Solvents: []Solvent{
		{Name: "a", Mixture: &thermo.Mixture{Liquid: thermo.Liquid{Model: thermo.NRTL}}},
		{Name: "b", Mixture: &thermo.Mixture{Liquid: thermo.Liquid{Model: thermo.UNIQUAC}}},
	}}
	expect.Equal(t, "UNIQUAC", known.Solvent(thermo.UNIQUAC).Name, "b")
	expect.Equal(t, "Wilson", known.Solvent(thermo.Wilson), Solvent{})
}

func TestAddJoinsRecordsAndReplacesSets(t *testing.T) {
	records := func(id string, sets ...*Dataset) *Results {
		return &Results{
			Datasets: sets, Comparisons: Comparisons{{Rejected: id}}, Verdicts: []Verdict{{DatasetID: id}},
			Ratios: []ActivityRatio{{DatasetID: id}},
			Areas:  []AreaInterval{{DatasetID: id}}, Fits: []*Fit{{Solvent: id}}, Groups: []GroupFit{{}}, Problems: []Problem{{Message: id}},
		}
	}
	a, b, newA, c := &Dataset{ID: "a"}, &Dataset{ID: "b"}, &Dataset{ID: "a", Excluded: "a test"}, &Dataset{ID: "c"}
	all := records("1", a, b)
	all.Add(records("2", c), records("3", newA))
	expect.Equal(t, "sets", all.Datasets, []*Dataset{newA, b, c})
	expect.Equal(t, "problems", all.Problems, []Problem{{Message: "1"}, {Message: "2"}, {Message: "3"}})
	counts := []int{len(all.Comparisons), len(all.Verdicts), len(all.Ratios), len(all.Areas), len(all.Fits), len(all.Groups)}
	expect.Equal(t, "counts", counts, []int{3, 3, 3, 3, 3, 3})
	expect.Equal(t, "updated", Updated([]*Dataset{a, b}, []*Dataset{c, newA}), []*Dataset{newA, b})
}

func TestShelvedComparisonsFollowThoseInMemory(t *testing.T) {
	piece := func(x float64) func() []Comparison { return func() []Comparison { return []Comparison{{X: x}} } }
	all, shelved := &Results{Comparisons: piece(1)()}, &Results{Comparisons: piece(9)()}
	shelved.ShelveComparisons([]func() []Comparison{piece(2), piece(3)})
	all.Add(shelved)
	expect.Equal(t, "pieces", slices.Collect(all.AllComparisons), [][]Comparison{{{X: 1}}, {{X: 2}}, {{X: 3}}})
	for wanted := 1; wanted <= 2; wanted++ {
		seen := 0
		all.AllComparisons(func([]Comparison) bool { seen++; return seen < wanted })
		expect.Equal(t, "pieces before the stop", seen, wanted)
	}
}
