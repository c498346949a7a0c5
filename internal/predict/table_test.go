package predict

import (
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

var builtIn = testkit.Must(library.New())

// stored returns a results folder in which ethanol and water have the round molar masses 46 and 18.
func stored(models ...vle.Model) *library.Stored {
	return builtIn.Open(models, []library.StoredCompound{{Component: light, MolarMassGMol: 46}, {Component: heavy, MolarMassGMol: 18}})
}

func TestRowsOfATable(t *testing.T) {
	exact := vle.Exact
	for _, c := range []struct {
		name   string
		change func(r *vle.Reading)
		// x1 is that of the answer; note is a part of the reason why there is none.
		x1   float64
		note string
	}{
		{name: "x2 by difference", change: func(*vle.Reading) {}, x1: 0.4},
		{name: "by mass", change: func(r *vle.Reading) { r.X[0], r.MassX = exact(46.0/64), true }, x1: 0.5},
		{name: "a sum of 1.009", change: func(r *vle.Reading) { r.X[1] = exact(0.609) }, x1: 0.4 / 1.009},
		{name: "T goes before P", change: func(r *vle.Reading) { r.PkPa, r.BareP = exact(-1), true }, x1: 0.4},
		{name: "P alone", change: func(r *vle.Reading) { r.TK, r.PkPa, r.BareT = vle.Measure{}, exact(70), true }, x1: 0.4},
		{name: "pure 1", change: func(r *vle.Reading) { r.X[0] = exact(1) }, x1: 1},
		{name: "a sum of 1.011", change: func(r *vle.Reading) { r.X[1] = exact(0.611) }, note: "sum to 1"},
		{name: "a sum of 0.989", change: func(r *vle.Reading) { r.X[1] = exact(0.589) }, note: "sum to 1"},
		{name: "a negative x", change: func(r *vle.Reading) { r.X = vle.Fractions{exact(-0.001), exact(1)} }, note: "within 0 and 1"},
		{name: "x above 1", change: func(r *vle.Reading) { r.X = vle.Fractions{exact(1.001), exact(0)} }, note: "within 0 and 1"},
		{name: "no x", change: func(r *vle.Reading) { r.X = vle.Fractions{} }, note: "incomplete"},
		{name: "no T or P", change: func(r *vle.Reading) { r.TK = vle.Measure{} }, note: "neither T nor P"},
		{name: "T without a unit", change: func(r *vle.Reading) { r.BareT = true }, note: "no unit"},
		{name: "P without a unit", change: func(r *vle.Reading) { r.TK, r.PkPa, r.BareP = vle.Measure{}, exact(70), true }, note: "no unit"},
		{name: "T of 0", change: func(r *vle.Reading) { r.TK = exact(0) }, note: "0 or less"},
		{name: "unreadable", change: func(r *vle.Reading) { r.Unreadable = "a bad cell" }, note: "a bad cell"},
		{name: "no names", change: func(r *vle.Reading) { r.Components = nil }, note: "not named"},
		{name: "an unknown name", change: func(r *vle.Reading) { r.Components[0] = "unobtainium" }, note: "unobtainium"},
		{name: "a name twice", change: func(r *vle.Reading) { r.Components[0] = "H2O" }, note: "water is named twice"},
		{name: "no fit", change: func(r *vle.Reading) { r.Components = r.Components[:1] }, note: "no such fit of ethanol"},
	} {
		r := vle.Reading{Origin: vle.Origin{Row: 7}, Components: []string{"ethanol", "water"}}
		r.TK, r.X[0] = exact(350), exact(0.4)
		c.change(&r)
		got := Rows([]vle.Reading{r}, stored(*margules(0)), library.Choice{})[0]
		expect.Same(t, c.name+", row", got.Row, 7)
		expect.Same(t, c.name+", components", len(got.Components), len(r.Components))
		expect.Same(t, c.name+", answered", got.FitID != "", c.note == "")
		if c.note == "" {
			testkit.Near(t, c.name+", x1", got.X[0].V, c.x1, 1e-9)
			testkit.Near(t, c.name+", P by Raoult's law", got.PkPa.V, 50+50*c.x1, 1e-7)
		} else if !strings.Contains(strings.Join(got.Notes, ""), c.note) {
			t.Errorf("%s: %q", c.name, got.Notes)
		}
	}
}

// The liquids are at 350 K, where the equimolar solvent boils at 75 kPa.
func TestRemoteness(t *testing.T) {
	half := []float64{0.5, 0.5}
	for _, c := range []struct {
		name   string
		model  *vle.Model
		change func(m *vle.Model)
		x      []float64
		want   float64
	}{
		{name: "within the data", model: margules(0), x: half},
		{name: "x of a binary", model: margules(0), x: []float64{0.9, 0.1}},
		{name: "35 K", model: margules(0), change: func(m *vle.Model) { m.Domain.TK = span(300, 315) }, x: half, want: 0.1},
		{name: "half the P", model: margules(0), change: func(m *vle.Model) { m.Domain.PkPa = span(150, 200) }, x: half, want: math.Ln2},
		{name: "no VLE", model: margules(0), change: func(m *vle.Model) { m.Domain.PkPa, m.Flags = span(0, 0), []vle.Flag{vle.FlagNoVLE} }, x: half},
		{name: "not recommended", model: margules(0), change: func(m *vle.Model) { m.Recommended = false }, x: half, want: 3},
		{name: "x1 of a ternary", model: idealTernary(kinds.Ternary), x: []float64{0.04, 0.5, 0.46}, want: 0.06},
		{name: "three times a trace", model: idealTernary(kinds.Dilute), x: []float64{0.015, 0.5, 0.485}, want: 2},
		{name: "x2 under a trace", model: idealTernary(kinds.Dilute), x: []float64{0, 0.9, 0.1}, want: 0.2},
	} {
		if c.change != nil {
			c.change(c.model)
		}
		answer := BubblePoint(c.model, atT(c.model, 350, c.x...))
		testkit.Near(t, c.name, remoteness(c.model, &answer, vle.Opt{}), c.want, 1e-9)
	}
}

func TestATraceReachesAsFarAsItsResultsSay(t *testing.T) {
	r := vle.Reading{Components: []string{"methanol", "ethanol", "water"}}
	r.TK, r.X = vle.Exact(350), vle.Fractions{vle.Exact(0.015), vle.Exact(0.5)}
	answerUnder := func(traceX1 vle.Opt, models ...vle.Model) vle.BubblePoint {
		results := stored(models...)
		results.TraceX1 = traceX1
		return Rows([]vle.Reading{r}, results, library.Choice{})[0]
	}
	dilute, ternary := *idealTernary(kinds.Dilute), *idealTernary(kinds.Ternary)
	const outside = "x of methanol is outside the measured 0 to "
	expect.List(t, "by default", answerUnder(vle.Opt{}, dilute).Extrapolations, outside+"0.005")
	expect.List(t, "up to 0", answerUnder(vle.Some(0), dilute).Extrapolations, outside+"0")
	expect.List(t, "up to 0.02", answerUnder(vle.Some(0.02), dilute).Extrapolations)
	expect.Same(t, "the nearer by default", answerUnder(vle.Opt{}, ternary, dilute).FitID, ternary.ID)
	expect.Same(t, "the nearer up to 0.02", answerUnder(vle.Some(0.02), ternary, dilute).FitID, dilute.ID)
}

func TestTheNearestModelAnswers(t *testing.T) {
	dilute, ternary, twin, refusing := idealTernary(kinds.Dilute), idealTernary(kinds.Ternary), idealTernary(kinds.Dilute), idealTernary(kinds.Dilute)
	twin.ID, refusing.ID, refusing.HoldsK = "twin", "refusing", span(200, 210)
	models := []vle.Model{*refusing, *ternary, *dilute, *twin}
	expect.Same(t, "a trace", bestAnswer(models, atT(dilute, 350, 0.001, 0.5, 0.499)).FitID, "dilute")
	expect.Same(t, "concentrated", bestAnswer(models, atT(dilute, 350, 0.2, 0.4, 0.4)).FitID, "ternary")
	expect.Same(t, "the reason of the only model", strings.HasPrefix(bestAnswer(models[:1], atT(dilute, 350, 0, 0.5, 0.5)).Notes[0], "refusing: "), true)
}

func TestDiagrams(t *testing.T) {
	ethanolFirst := []*vle.Compound{{Component: light}, {Component: heavy}}
	waterFirst := []*vle.Compound{{Component: heavy}, {Component: light}}
	azeotropeX1 := (1 + math.Ln2/1.5) / 2 // where 1.5 (x2² − x1²) = −ln 2
	for _, c := range []struct {
		name      string
		margulesA float64
		compounds []*vle.Compound
		liquids   Liquids
		x1        []float64
		// azeotrope is the note of the third row, if that is an azeotrope.
		azeotrope string
	}{
		{name: "ideal", compounds: ethanolFirst, liquids: Liquids{Grid: 3}, x1: []float64{0, 0.5, 1}},
		{name: "azeotrope", margulesA: 1.5, compounds: ethanolFirst, liquids: Liquids{Grid: 3},
			x1: []float64{0, 0.5, azeotropeX1, 1}, azeotrope: "azeotrope"},
		{name: "swapped", margulesA: 1.5, compounds: waterFirst, liquids: Liquids{Grid: 5},
			x1: []float64{0, 0.25, 1 - azeotropeX1, 0.5, 0.75, 1}, azeotrope: "azeotrope"},
		{name: "two liquids", margulesA: 3, compounds: ethanolFirst, liquids: Liquids{Grid: 2},
			x1: []float64{0, leanX1, 2.0 / 3, 1 - leanX1, 1}, azeotrope: "heterogeneous azeotrope"},
		{name: "strengths alone", margulesA: 1.5, compounds: waterFirst, liquids: Liquids{ABV: []float64{0, 100}}, x1: []float64{1, 0}},
		{name: "strengths on the grid", compounds: ethanolFirst, liquids: Liquids{ABV: []float64{0}, Grid: 3}, x1: []float64{0, 0.5, 1}},
	} {
		other := margules(0.5)
		other.ID, other.Recommended = "other", false
		rows := testkit.Must(Diagram([]vle.Model{*other, *margules(c.margulesA)}, c.compounds, vle.Some(350), vle.Opt{}, c.liquids))
		if len(rows) != len(c.x1) {
			t.Fatalf("%s: %d rows", c.name, len(rows))
		}
		for i, row := range rows {
			testkit.Near(t, c.name+", x1", row.X[0].V, c.x1[i], 1e-6)
			expect.Same(t, c.name+", row", row.Row, i+1)
			expect.Same(t, c.name+", fit", row.FitID, "binary")
			expect.Same(t, c.name+", azeotrope", row.Azeotrope, i == 2 && c.azeotrope != "")
			expect.Same(t, c.name+", two liquids", row.Liquids[0].OK, i == 2 && c.margulesA == 3)
			if row.Azeotrope {
				expect.Same(t, c.name+", note", row.Notes[0], c.azeotrope)
			}
		}
	}

	refusing := margules(1.5)
	refusing.HoldsK = span(200, 210)
	rows := testkit.Must(Diagram([]vle.Model{*refusing}, ethanolFirst, vle.Some(350), vle.Opt{}, Liquids{}))
	expect.Same(t, "rows of the usual grid, with no azeotrope where the model does not hold", len(rows), 21)
	if _, err := Diagram([]vle.Model{*refusing}, ethanolFirst, vle.Some(350), vle.Opt{}, Liquids{Grid: 1}); err == nil {
		t.Error("a grid of one point is taken")
	}
}

func TestCompositionsOfASolvent(t *testing.T) {
	m := idealTernary(kinds.Dilute)
	x2Of := func(s Solvents) []float64 {
		return lists.Map(testkit.Must(s.Rows(m, stored())), func(p vle.Prediction) float64 { return p.X2 })
	}
	expect.List(t, "the usual grid", x2Of(Solvents{}), 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
	expect.List(t, "x2 alone", x2Of(Solvents{X2: []float64{0, 1}}), 0, 1)
	expect.List(t, "x2 and a grid", x2Of(Solvents{X2: []float64{0.3}, Grid: 2}), 0.3, 0, 1)
	// 46 g of ethanol and 54 g of water are 1 mol and 3 mol.
	row := testkit.Must(Solvents{W2: []float64{0.46}}.Rows(m, stored()))[0]
	testkit.Near(t, "x2 of w2", row.X2, 0.25, 1e-12)
	expect.Same(t, "w2", row.W2, vle.Some(0.46))
	// By the alcoholometric tables, 40% vol is 33.3% by mass.
	testkit.Near(t, "x2 of 40% vol", x2Of(Solvents{ABV: []float64{40}})[0], 33.3/46.07/(33.3/46.07+66.7/18.015), 1e-4)

	unknown := idealTernary(kinds.Dilute)
	unknown.Components[2] = vle.Component{Name: "unlisted", CAS: "name:unlisted"}
	expect.Same(t, "w2 without molar masses", testkit.Must(Solvents{X2: []float64{0.5}}.Rows(unknown, stored()))[0].W2.OK, false)
	for _, c := range []struct {
		solvents Solvents
		want     string
	}{
		{Solvents{X2: []float64{1.01}}, "within 0 and 1"},
		{Solvents{X2: []float64{math.NaN()}}, "within 0 and 1"},
		{Solvents{W2: []float64{-0.01}}, "within 0 and 1"},
		{Solvents{W2: []float64{0.5}}, "molar masses of ethanol + unlisted"},
		{Solvents{ABV: []float64{40}}, "not of ethanol + unlisted"},
		{Solvents{Grid: 1}, "2 to 100000 points"},
		{Solvents{Grid: 100_001}, "2 to 100000 points"},
	} {
		if _, err := c.solvents.Rows(unknown, stored()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.solvents, err, c.want)
		}
	}
}

// By Raoult's law K1 = 20/(50 + 50 x2), at any pressure.
func TestVolatilities(t *testing.T) {
	m := idealTernary(kinds.Dilute)
	rows := testkit.Must(Solvents{X2: []float64{0.5, 1}}.Rows(m, stored()))
	pressuresOf := func(asked ...float64) []float64 {
		predictions := testkit.Must(Volatilities(m, rows, asked))
		for _, p := range predictions {
			testkit.Close(t, "K1", p.K1, 20/(50+50*p.X2), 1e-9)
			expect.Same(t, "x2 is beyond the data", slices.Contains(p.Extrapolations, "x2 is outside the measured 0.1 to 0.7"), p.X2 == 1)
		}
		return lists.Map(predictions, func(p vle.Prediction) float64 { return p.PkPa })
	}
	expect.List(t, "as asked", pressuresOf(60, 70), 60, 60, 70, 70)
	expect.List(t, "that of the papers", pressuresOf(), 101.3, 101.3)
	m.Domain.TypicalPkPa = 80
	expect.List(t, "that of the data", pressuresOf(), 80, 80)

	m.HoldsK = span(200, 210)
	if _, err := Volatilities(m, rows, nil); err == nil {
		t.Error("the model is used where it does not hold")
	}
}

func TestEachGapGivesItsEndsOnce(t *testing.T) {
	m := margules(3)
	ends := tieLineEnds(m, []float64{0.05, 0.3, 0.6, 0.95}, func(x1 float64) Liquid { return atT(m, 350, x1, 1-x1) })
	if len(ends) != 2 {
		t.Fatalf("got %v", ends)
	}
	testkit.Near(t, "lean end", ends[0], leanX1, 1e-8)
	testkit.Near(t, "rich end", ends[1], 1-leanX1, 1e-8)
}
