package regress

import (
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The synthetic data follow Raoult's law, which each of the fits can meet exactly.
func TestTheReleasedFitsTakeTheirRequests(t *testing.T) {
	binary := &vle.System{Compounds: binaryPool().Compounds, Sets: []*vle.Dataset{raoultSet("a", 1), raoultSet("b", 1.2)}}
	finite := Finite(t.Context(), Request{System: binary, Only: binary.Sets[0], Objective: vle.ObjectiveBubble, Bare: true}, thermo.Wilson, nil)
	testkit.Near(t, "deviation in P", finite.AAD(vle.VarP).Or(100), 0, 1e-3)
	expect.Same(t, "nodes of a bare fit", len(finite.Curve), 0)

	pool := dilutePool()
	r := Request{System: &vle.System{Compounds: pool.Compounds, Sets: pool.Sets}, Objective: vle.ObjectiveK, Bare: true}
	solvent := pool.Known.Solvents[0].Mixture
	dilute, henry := Dilute(t.Context(), r, solvent), Henry(t.Context(), r, solvent)
	for _, f := range []*vle.Fit{dilute, henry, Score(r, dilute.Model)} {
		testkit.Near(t, "deviation in K1", f.AAD(vle.VarK1).Or(100), 0, 1e-2)
	}

	noPoints := &vle.System{Compounds: []*vle.Compound{light}}
	expect.Same(t, "score without points", ScoreVaporPressure(noPoints), nil)
	Recommend([]*vle.Fit{henry})
	expect.List(t, "fits", labels([]*vle.Fit{finite, dilute, henry, VaporPressure(t.Context(), Request{System: noPoints})}),
		"wilson fitted bubble a", "nrtl fitted K", "henry fitted ln-H recommended", "dippr101 fitted P too-few-points")
}
