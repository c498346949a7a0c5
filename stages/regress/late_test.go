package regress

import (
	"context"
	"errors"
	"testing"

	"congener/internal/catalog"
	"congener/internal/highpressure"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/internal/work"
)

// runLate fits the pools with no time left.
func runLate(t *testing.T, method *settings.Method, pools ...*vle.Pool) []Outcome {
	t.Helper()
	expired, expire := context.WithCancelCause(t.Context())
	expire(errors.New("too late"))
	return Run(expired, pools, method, &work.Clock{})
}

func TestALateFitWithoutTheJoinedDataIsReported(t *testing.T) {
	gammas := emptySet("gammas", kinds.InfiniteDilution)
	addPoint(gammas, vle.InfiniteDilution, vle.Values{TK: exact(350), X: binaryX(0), GammaInf: exact(1)})
	trace := dilutePool()
	ofSolute := *gammas
	ofSolute.Components = trace.Components()[:2]
	trace.Known.Binaries = []vle.Binary{{Pool: &vle.Pool{Compounds: trace.Compounds[:2], Sets: []*vle.Dataset{&ofSolute}}}}
	method := only(vle.ObjectiveScaled, methodWith())
	method.Dilute.WithBinaries = true

	for set, pool := range map[string]*vle.Pool{"fitted-dilute": trace, "fitted-vle": binaryPool(raoultSet("a", 1), gammas)} {
		got := runLate(t, method, pool)[0]
		expect.List(t, set, labels(got.Fits), "nrtl fitted scaled stopped", "nrtl "+set+" scaled stopped")
		expectProblems(t, set, got.Problems, "^error.*no nrtl fit: too late", "^error.*without the joined data .*"+set+".*too late")
	}
}

func TestALateFitIsAnErrorWhateverElseSucceeded(t *testing.T) {
	set := raoultSet("a", 1)
	joint := attempt{
		Request: kinds.Request{Pool: binaryPool(set, emptySet("hE", kinds.ExcessEnthalpy)), Objective: vle.ObjectiveScaled},
		fit:     fitOf(thermo.NRTL, light, heavy),
	}
	for name, request := range map[string]kinds.Request{"pooled": {}, "of one set": {Only: set}, "optional": {Only: set, Optional: true}} {
		pf, late := fitterOf(binaryPool(set), methodWith()), attempt{Request: request, fit: failedFit(vle.Stopped)}
		pf.record(late, []attempt{joint, late})
		expectProblems(t, name, pf.Problems, "^error")
		expect.Same(t, name+", fits", len(pf.Fits), 1)
	}
}

func TestALateFitOfGuestsIsAnError(t *testing.T) {
	guest := raoultSet("guest", 1)
	guest.HighPressure = true
	low := binaryPool()
	low.Guests = []*vle.Dataset{guest}
	expectProblems(t, "guests", runLate(t, only(vle.ObjectiveScaled, methodWith()), low)[0].Problems, "^error.*too late")
}

func TestNoPredictionIsRecommendedInThePlaceOfALatePengRobinson(t *testing.T) {
	compounds := []*vle.Compound{testkit.Compound("CO2"), testkit.Compound("ethanol")}
	equation, _, err := testkit.Catalog().EquationOfState(cubic.PSRK, catalog.Published, false, compounds...)
	testkit.Check(t, err)
	set := &vle.Dataset{ID: "a", Kind: kinds.Binary, Components: vle.ComponentsOf(compounds)}
	addPoint(set, vle.Boiling, vle.Values{TK: exact(313), PkPa: exact(4000), X: binaryX(0.25), Y: binaryX(0.99)})
	pool := &vle.Pool{Kind: kinds.Binary, HighPressure: true, Compounds: compounds, Sets: []*vle.Dataset{set}}
	pool.Known.Alternatives = []vle.Model{
		{Name: "psrk", ParameterSet: catalog.Published, Components: set.Components, Equation: vle.EquationOfState{Cubic: equation}},
	}
	method := methodWith()
	method.PerDataset = true

	got := runLate(t, method, pool)[0]
	expect.List(t, "fits", labels(got.Fits), "pr fitted flash stopped", "pr fitted flash a stopped", "psrk published flash")
	expectProblems(t, "problems", got.Problems, "^error.*no pr fit: too late", "^error.*of this set alone: too late")
	expect.Same(t, "recommended", len(highpressure.Recommended(got.Fits)), 0)
	expect.Same(t, "recommended if only the set's own fit is late", len(highpressure.Recommended(got.Fits[1:])), 1)
}

func TestADiagnosisDoesNotDependOnTheTimeLimit(t *testing.T) {
	pool, poor := binaryPool(raoultSet("bar for kPa", 0.01)), fitOf(thermo.NRTL, light, heavy)
	poor.Miss = 20
	pf := fitterOf(pool, methodWith())
	pf.clock.Limit = 1 // a nanosecond, which is over before any fit begins
	got := pf.diagnose(t.Context(), []attempt{{Request: kinds.Request{Pool: pool, Model: "nrtl"}, fit: poor}})
	expect.Same(t, "the slip is found", got.slip != "", true)
}
