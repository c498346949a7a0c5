package kinds

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestPoolsAndPhases(t *testing.T) {
	reversed := func(id string) *vle.Dataset {
		set := setOf(id, Binary)
		slices.Reverse(set.Components)
		return set
	}
	guest, beyond := reversed("guest"), reversed("beyond")
	guest.HighPressure, guest.VirialRange, beyond.HighPressure = true, true, true
	poolsOf := func(sets ...*vle.Dataset) []string {
		return lists.Map(Pools(&vle.System{Compounds: compounds(light, heavy), Sets: sets}), func(p *vle.Pool) string {
			return fmt.Sprint(p.Kind, " of ", vle.Names(p.Components()), " ", p.HighPressure, idsOf(p.Sets), idsOf(p.Guests))
		})
	}
	expect.List(t, "joined data", poolsOf(enthalpySet(), vleAt(100)), "binary of light + heavy false [hE vle] []")
	expect.List(t, "most sets decide", poolsOf(vleAt(100), reversed("a"), reversed("b")), "binary of heavy + light false [vle a b] []")
	expect.List(t, "a tie", poolsOf(vleAt(100), reversed("a")), "binary of light + heavy false [vle a] []")
	expect.List(t, "high pressure", poolsOf(beyond, guest), "binary of heavy + light true [beyond guest] []", "binary of heavy + light false [] [guest]")

	system := func(kinds ...vle.Kind) *vle.System {
		return &vle.System{Sets: lists.Map(kinds, func(kind vle.Kind) *vle.Dataset { return setOf("", kind) })}
	}
	phases := Phases([]*vle.System{system(Dilute, Ternary), system(Azeotrope), system(VaporPressure), system(Binary), system(Ternary)})
	expect.List(t, "phases", lists.Map(phases, func(p Phase) string { return fmt.Sprint(p.Kind, " ", len(p.Systems)) }),
		"vapor-pressure 1", "binary 2", "ternary 1", "dilute 1")

	expect.Same(t, "a binary can be completed", CanComplete(binaryPool()), true)
	expect.Same(t, "a solute with a solvent set", CanComplete(dilutePool()), true)
	expect.Same(t, "a solute without one", CanComplete(&vle.Pool{Kind: Dilute}), false)
}

// The expected vapors are those of the table in docs/fitting.md.
func TestTheVaporOfARequest(t *testing.T) {
	const scaled, bubble = vle.ObjectiveScaled, vle.ObjectiveBubble
	rejected := vleAt(300)
	rejected.Points[0].Status = vle.Rejected
	modeledP := setOf("", Binary, vle.Point{Status: vle.Accepted, Solvent: thermo.Boiling{PkPa: 300}})
	virial := func(m *settings.Method) { m.Vapor = settings.VaporVirial }
	for _, c := range []struct {
		name                string
		set                 *vle.Dataset
		objective           vle.Objective
		change              func(*settings.Method)
		noConstants         bool
		wantVirial, flagged bool
	}{
		{name: "at 250 kPa", set: vleAt(250), objective: scaled},
		{name: "above 250 kPa", set: vleAt(251), objective: scaled, wantVirial: true},
		{name: "P of the solvent's model", set: modeledP, objective: scaled, wantVirial: true},
		{name: "a rejected point", set: rejected, objective: scaled},
		{name: "a compressed liquid", set: enthalpySet(), objective: scaled},
		{name: "no critical constants", set: vleAt(300), objective: scaled, noConstants: true, flagged: true},
		{name: "a plain objective", set: vleAt(300), objective: bubble},
		{name: "virial, but not by name", set: vleAt(100), objective: bubble, change: virial},
		{name: "virial, by name", set: vleAt(100), objective: bubble, wantVirial: true,
			change: func(m *settings.Method) { m.Vapor, m.Objectives = settings.VaporVirial, []vle.Objective{bubble} }},
		{name: "by name, but not virial", set: vleAt(300), objective: bubble,
			change: func(m *settings.Method) { m.Objectives = []vle.Objective{bubble} }},
		{name: "ideal at high pressure", set: vleAt(1200), objective: scaled, flagged: true,
			change: func(m *settings.Method) { m.Vapor = settings.VaporIdeal }},
	} {
		pool, method := binaryPool(c.set), methodWith()
		if !c.noConstants {
			pool.Compounds = compounds(testkit.Compound("ethanol"), testkit.Compound("water"))
		}
		if c.change != nil {
			c.change(method)
		}
		r := newRequest(pool, thermo.NRTL, c.objective, method)
		record := r.record()
		expect.Same(t, c.name+", virial", r.Virial != nil, c.wantVirial)
		expect.Same(t, c.name+", flagged", record.Has(vle.FlagIdealVapor), c.flagged)
	}
}

func TestTheSetsOfARequest(t *testing.T) {
	guest := vleAt(1200)
	guest.ID = "guest"
	pool := binaryPool(vleAt(100), guest, enthalpySet(), cloudPointSet())
	request := func(pool *vle.Pool, model thermo.Model, name vle.Objective) *Request {
		return new(newRequest(pool, model, name, methodWith()))
	}
	scaled, bubble := request(pool, thermo.NRTL, vle.ObjectiveScaled), request(pool, thermo.NRTL, vle.ObjectiveBubble)
	ownKind := scaled.WithOwnKindOnly()
	single := *scaled
	single.Only = pool.Sets[0]
	expect.List(t, "scaled", idsOf(scaled.Sets()), "vle", "guest", "hE", "cloud")
	expect.List(t, "Wilson", idsOf(request(pool, thermo.Wilson, vle.ObjectiveScaled).Sets()), "vle", "guest", "hE")
	expect.List(t, "bubble", idsOf(bubble.Sets()), "vle")
	expect.List(t, "drawn for bubble", idsOf(bubble.drawnSets()), "vle", "hE", "cloud")
	expect.List(t, "own kind", idsOf(ownKind.Sets()), "vle", "guest")
	expect.List(t, "one set", idsOf(single.drawnSets()), "vle")

	expect.Same(t, "scaled is joint", scaled.IsJoint(), true)
	expect.Same(t, "bubble is joint", bubble.IsJoint(), false)
	expect.Same(t, "one set is joint", single.IsJoint(), false)
	expect.Same(t, "VLE alone is joint", request(binaryPool(vleAt(100)), thermo.NRTL, vle.ObjectiveScaled).IsJoint(), false)
	expect.Same(t, "hE alone is joint", request(binaryPool(enthalpySet()), thermo.NRTL, vle.ObjectiveScaled).IsJoint(), false)

	expect.Same(t, "parameter set", scaled.record().ParameterSet, "fitted")
	expect.Same(t, "parameter set of the own kind", ownKind.record().ParameterSet, "fitted-vle")
	expect.Same(t, "marked as of the own kind", ownKind.record().OwnKindOnly, true)
	expect.Same(t, "the set's id", single.record().DatasetID, "vle")
	expect.Same(t, "points of a failure", scaled.failed(vle.Failf(vle.NoSolution, "none")).NPoints, 4)
}

func TestOnlyARestrainedFitTakesBinariesAndTheRecommendedSolvent(t *testing.T) {
	pool, method := dilutePool(), methodWith()
	pool.Known.Binaries = []vle.Binary{{Pool: binaryPool()}}
	solvent := &pool.Known.Solvents[0]
	solvent.Recommended = margules(0.1).Mixture
	scaled, plain := newRequest(pool, thermo.NRTL, vle.ObjectiveScaled, method), newRequest(pool, thermo.NRTL, vle.ObjectiveAlpha, method)
	expect.Same(t, "solvent of scaled", scaled.Solvent.Mixture, solvent.Recommended)
	expect.Same(t, "solvent of alpha", plain.Solvent.Mixture, solvent.Mixture)
	expect.Same(t, "scaled is joint", scaled.IsJoint(), true)
	single := scaled
	single.Only = pool.Sets[0]
	expect.Same(t, "the fit of one set is joint", single.IsJoint(), false)
	expect.Same(t, "alpha is joint, given binaries", (&Request{Pool: pool, Objective: vle.ObjectiveAlpha}).IsJoint(), false)
	expect.Same(t, "binaries of alpha", len(plain.Pool.Known.Binaries), 0)

	method.Dilute.WithBinaries = false
	expect.Same(t, "joint in spite of the settings", new(newRequest(pool, thermo.NRTL, vle.ObjectiveScaled, method)).IsJoint(), false)
	expect.Same(t, "binaries of the pool itself", len(pool.Known.Binaries), 1)
}

func TestFlagsThatAreKnownBeforeTheFit(t *testing.T) {
	acid := *light
	acid.Family = vle.CarboxylicAcid
	doubted, withDoubtedPoint := vleAt(100), vleAt(100)
	doubted.Doubt, withDoubtedPoint.Points[0].NeedsReview = "a doubt", true
	flagsOf := func(set *vle.Dataset, compounds ...*vle.Compound) []vle.Flag {
		r := Request{Pool: &vle.Pool{Kind: Binary, Compounds: compounds, Sets: []*vle.Dataset{set}}}
		return r.record().Flags
	}
	expect.List(t, "nothing amiss", flagsOf(vleAt(100), light, heavy))
	expect.List(t, "an acid without dimers", flagsOf(vleAt(100), &acid, heavy), vle.FlagIdealAcidVapor)
	expect.List(t, "an acid with dimers", flagsOf(vleAt(100), testkit.Compound("acetic acid"), heavy))
	expect.List(t, "a pure acid", flagsOf(vleAt(100), &acid))
	expect.List(t, "a doubted set", flagsOf(doubted, light, heavy), vle.FlagNeedsReview)
	expect.List(t, "a doubted point", flagsOf(withDoubtedPoint, light, heavy), vle.FlagNeedsReview)
}

func TestAdmit(t *testing.T) {
	const noWeight, notScaled = "its kind has the weight 0 under fit.weights", "only the objective scaled takes this kind of data"
	bubble := []vle.Objective{vle.ObjectiveBubble}
	for _, c := range []struct {
		name       string
		objectives []vle.Objective
		weights    map[vle.Kind]float64
		// want holds why the VLE and why the enthalpies are excluded.
		want [2]string
	}{
		{name: "defaults"},
		{name: "weight 0", weights: map[vle.Kind]float64{ExcessEnthalpy: 0}, want: [2]string{"", noWeight}},
		{name: "only bubble", objectives: bubble, want: [2]string{"", notScaled}},
		{name: "the first reason stays", objectives: bubble, weights: map[vle.Kind]float64{ExcessEnthalpy: 0},
			want: [2]string{"", noWeight}},
		{name: "no VLE is left, so scaled runs", objectives: bubble, weights: map[vle.Kind]float64{Binary: 0},
			want: [2]string{noWeight, ""}},
	} {
		pool, method := binaryPool(vleAt(100), enthalpySet()), methodWith()
		method.Objectives, method.Fit.Weights = c.objectives, c.weights
		sets := Admit(pool, method).Sets
		expect.Same(t, c.name, [2]string{sets[0].Excluded, sets[1].Excluded}, c.want)
		expect.Same(t, c.name+", sets left in the given pool", len(pool.Used()), 2)
	}
}

func TestCheckWeights(t *testing.T) {
	for _, c := range []struct {
		kind   vle.Kind
		weight float64
		valid  bool
	}{
		{Azeotrope, 0, true},
		{Binary, 2.5, true},
		{Binary, -0.1, false},
		{Binary, math.NaN(), false},
		{Binary, math.Inf(1), false},
		{VaporPressure, 1, false},
		{"enthalpy", 1, false},
	} {
		expect.Same(t, fmt.Sprint(c.kind, " ", c.weight), CheckWeights(map[vle.Kind]float64{c.kind: c.weight}) == nil, c.valid)
	}
}

func TestPlans(t *testing.T) {
	withoutPsat := func(pool *vle.Pool, i int) *vle.Pool {
		pool.Compounds[i] = &vle.Compound{Component: pool.Compounds[i].Component}
		return pool
	}
	noSolvent, wilsonSolvent := dilutePool(), dilutePool()
	noSolvent.Known.Solvents = nil
	wilsonSolvent.Known.Solvents[0].Mixture.Liquid.Model = thermo.Wilson
	const nrtlOfSolute = "nrtl alpha, nrtl ln-alpha, nrtl scaled"

	for _, c := range []struct {
		name, models string
		pool         *vle.Pool
		// requests lists models with objectives. problem is a pattern for the severity and text of all problems.
		requests, problem string
	}{
		{name: "VLE", models: "wilson", pool: binaryPool(vleAt(100)), requests: "wilson bubble, wilson scaled"},
		{name: "no model suits", models: "henry pr", pool: binaryPool(vleAt(100)), requests: "nrtl bubble, nrtl scaled"},
		{name: "a guest alone", models: "nrtl", pool: binaryPool(vleAt(1200)), requests: "nrtl scaled"},
		{name: "VLE without Psat", pool: withoutPsat(binaryPool(vleAt(100)), 1), problem: "error .*no vapor pressure for heavy"},
		{name: "no sets and no Psat", pool: withoutPsat(binaryPool(), 1), problem: "error .*no vapor pressure for heavy"},
		{name: "hE without Psat", pool: withoutPsat(binaryPool(enthalpySet()), 1), requests: "nrtl scaled"},
		{name: "only Wilson for two liquids", models: "wilson", pool: binaryPool(cloudPointSet()),
			requests: "wilson scaled", problem: "error .*wilson cannot give two liquids"},
		{name: "NRTL too", models: "nrtl wilson", pool: binaryPool(cloudPointSet()),
			requests: "nrtl scaled, wilson scaled", problem: "warning .*wilson cannot give two liquids"},
		{name: "VLE too", models: "wilson", pool: binaryPool(cloudPointSet(), vleAt(100)),
			requests: "wilson bubble, wilson scaled", problem: "warning .*wilson cannot give two liquids"},
		{name: "a solute", models: "pr", pool: dilutePool(), requests: nrtlOfSolute},
		{name: "with Henry", models: "nrtl henry", pool: dilutePool(), requests: nrtlOfSolute + ", henry ln-H"},
		{name: "only Henry", models: "henry", pool: withoutPsat(dilutePool(), 0), requests: "henry ln-H"},
		{name: "only UNIFAC", models: "unifac", pool: dilutePool()},
		{name: "a solute without Psat", models: "nrtl", pool: withoutPsat(dilutePool(), 0), requests: "henry ln-H",
			problem: "warning .*gets the Henry-type fit"},
		{name: "a solvent without Psat", models: "nrtl", pool: withoutPsat(dilutePool(), 2),
			problem: "error .*no vapor pressure for heavy"},
		{name: "no solvent set", models: "wilson", pool: noSolvent, problem: `error .*no nrtl parameters for the solvent light \+ heavy`},
		{name: "none for one model", models: "wilson nrtl", pool: dilutePool(), requests: nrtlOfSolute,
			problem: "error .*no wilson parameters"},
		{name: "none for Henry", models: "henry", pool: wilsonSolvent, problem: "error .*no nrtl parameters"},
	} {
		requests, problems := Of(c.pool.Kind).Plan(c.pool, methodWith(strings.Fields(c.models)...))
		names := lists.Map(requests, func(r Request) string { return r.Model + " " + string(r.Objective) })
		expect.Same(t, c.name, strings.Join(names, ", "), c.requests)
		expect.Same(t, c.name+", one problem", len(problems) == 1, c.problem != "")
		for _, p := range problems {
			if c.problem == "" || !testkit.Matches(c.problem, string(p.Severity)+" "+p.Message) {
				t.Errorf("%s: %+v", c.name, p)
			}
		}
	}
}
