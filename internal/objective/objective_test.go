package objective

import (
	"math"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// The names and defaults are those of docs/methods.md and docs/fitting.md.
func TestChoiceOfObjectives(t *testing.T) {
	type names = []vle.Objective
	expect.Equal(t, "names", Names(), names{"alpha", "K", "ln-alpha", "bubble", "gamma", "scaled"})
	expect.Equal(t, "by name", []*Objective{Named("gibbs"), Named("K"), Named("none")}, []*Objective{gibbs, k1, nil})
	for name, c := range map[string]struct{ chosen, finite, trace names }{
		"the defaults":          {finite: names{"bubble", "scaled"}, trace: names{"alpha", "ln-alpha", "scaled"}},
		"one for trace solutes": {chosen: names{"K"}, finite: names{"bubble"}, trace: names{"K"}},
		"one for binaries":      {chosen: names{"gamma"}, finite: names{"gamma"}, trace: names{"alpha", "ln-alpha"}},
		"in the list's order":   {chosen: names{"scaled", "gamma"}, finite: names{"gamma", "scaled"}, trace: names{"scaled"}},
	} {
		expect.Equal(t, name+", finite", ForFinite(c.chosen), c.finite)
		expect.Equal(t, name+", trace", ForTrace(c.chosen), c.trace)
	}
}

func TestEvidence(t *testing.T) {
	of := func(phenomenon vle.Phenomenon, x1 float64, change func(*vle.Point)) vle.Point {
		p := with(binaryPoint(300, missing, x1, missing), change)
		p.Stated.Phenomenon = phenomenon
		return p
	}
	asIs := func(*vle.Point) {}
	limiting := func(gamma float64) vle.Point {
		return of(vle.InfiniteDilution, 0, func(p *vle.Point) { p.GammaInf = vle.Exact(gamma) })
	}
	for name, c := range map[string]struct {
		points []vle.Point
		want   Evidence
	}{
		"VLE up to the middle": {points: []vle.Point{of(vle.Boiling, 0.5, asIs)}, want: Evidence{VLE: true}},
		"VLE beyond the middle": {
			points: []vle.Point{of(vle.Boiling, 0.51, asIs), of(vle.Boiling, 0.1, asIs)}, want: Evidence{VLE: true, RichInFirst: true},
		},
		"a rejected point": {points: []vle.Point{of(vle.Boiling, 0.9, func(p *vle.Point) { p.Status = vle.Rejected })}},
		"an enthalpy": {
			points: []vle.Point{of(vle.Mixing, 0.9, func(p *vle.Point) { p.HEJMol = vle.Exact(100) })}, want: Evidence{Enthalpies: true},
		},
		"an azeotrope": {points: []vle.Point{of(vle.Azeotrope, 0.4, asIs)}},
		"limiting γ": {
			points: []vle.Point{limiting(20), limiting(5)}, want: Evidence{LimitingGammas: true, LargestLnGamma: math.Log(20)},
		},
		"a cloud point": {
			points: []vle.Point{of(vle.TwoLiquids, 0.25, asIs)}, want: Evidence{TwoLiquids: true, LargestLnGamma: math.Log(4)},
		},
		"three phases": {
			points: []vle.Point{of(vle.ThreePhases, 0.25,
				func(p *vle.Point) { p.SecondX = [2]vle.Measure{vle.Exact(0.875), vle.Exact(0.125)} })},
			want: Evidence{TwoLiquids: true, RichInFirst: true, LargestLnGamma: math.Log(8)},
		},
	} {
		expect.Equal(t, name, EvidenceOf(setsOf(binary, c.points...), binary[0].Component), c.want)
	}
	inOtherOrder := EvidenceOf(setsOf(binary, of(vle.Boiling, 0.1, asIs)), binary[1].Component)
	expect.Equal(t, "rich in the model's first component, which is the set's second", inOtherOrder.RichInFirst, true)
}
