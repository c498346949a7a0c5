package library_test

import (
	"fmt"
	"testing"

	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestMixturesOfARequest(t *testing.T) {
	l := newLibrary(t, "solvents: [{name: wood, model: nrtl, components: [methanol, water], A23: 1, A32: 2}]")
	const synthetic = "set,model,solvent,component1,A12,A21,A13,A31\nmine,nrtl,wood,acetone,1,2,3,4\nmine,nrtl,kadir2009,furfural,1,2,3,4\n"
	testkit.Check(t, l.AddSets(oneFile("sets.csv", synthetic), "sets.csv"))
	type names = []settings.Compound
	for _, c := range []struct {
		name    string
		request settings.Prediction
		want    []string
	}{
		{
			name: "all of a set", request: settings.Prediction{Set: "mine"},
			want: []string{"acetone + methanol + water", "furfural + ethanol + water"},
		},
		{
			name: "in the set's first solvent", request: settings.Prediction{Set: "mine", Compounds: names{"citral", "acetone"}},
			want: []string{"citral + methanol + water", "acetone + methanol + water"},
		},
		{
			name: "in the solvent asked for", request: settings.Prediction{Set: "mine", Compounds: names{"citral"}, Solvent: names{"hexane", "decane"}},
			want: []string{"citral + hexane + decane"},
		},
		{
			name: "in spirits by default", request: settings.Prediction{Set: "unifac", Compounds: names{"citral"}},
			want: []string{"citral + ethanol + water"},
		},
		{
			name: "a set of one solute", request: settings.Prediction{Set: "puentes2018-nrtl-K"},
			want: []string{"ethyl lactate + ethanol + water"},
		},
	} {
		expect.List(t, c.name, lists.Map(testkit.Must(l.Mixtures(&c.request)), namesOf), c.want...)
	}
	_, err := l.Mixtures(&settings.Prediction{Set: "unifac"})
	expect.Error(t, err, "a prediction with unifac needs compounds")
	_, err = l.Mixtures(&settings.Prediction{Set: "unifac", Compounds: names{"citrall"}})
	expect.Error(t, err, "unknown compound")
}

func TestPredictedSolutes(t *testing.T) {
	s := testkit.Settings(t, `vapor_pressure: {prefer_measured: true}
predictions:
  - {set: NRTL-0, compounds: [hexane, methanol]}
  - {set: NRTL-0, compounds: [methanol, furfural]}
  - {set: unifac, compounds: [methanol], P_kPa: 60}
  - {set: unifac, compounds: [methanol], P_kPa: 30}`)
	var earlier library.Fitted
	earlier.Add(compounds("methanol"), []*vle.Fit{vaporPressureFit(300, 350)}, &s.Method)
	pools := testkit.Must(newLibrary(t, "").Predictions(s, &earlier, "pipeline.yaml"))

	wantProblem(t, pools[0].Known.Problems, vle.Error, "no NRTL-0 prediction: not in the set")
	if file := pools[0].Known.Problems[0].File; file != "pipeline.yaml" || pools[0].Known.Alternatives != nil {
		t.Errorf("got %+v", pools[0].Known)
	}
	curves := lists.Map(pools[1:], func(pool *vle.Pool) string {
		m := pool.Known.Alternatives[0]
		return fmt.Sprintf("%s of %s at %g", m.ParameterSet, m.Components[0].Name, m.Domain.TypicalPkPa)
	})
	expect.List(t, "curves", curves,
		"NRTL-0 of methanol at 101.3", "NRTL-0 of furfural at 101.3", "unifac of methanol at 60", "unifac of methanol at 30")
	if source := pools[3].Known.Alternatives[0].Mixture().Pure[0].Psat.Source; source != "measured" || pools[3].Kind != kinds.Dilute {
		t.Errorf("UNIFAC has the vapor pressure of %s, in a pool of the kind %s", source, pools[3].Kind)
	}
}

func TestPredictedIsotherms(t *testing.T) {
	s := testkit.Settings(t, `eos: {usual_co2: true}
predictions:
  - {set: psrk, compounds: [ethanol], T_K: [313, 333]}
  - {set: lcvm, compounds: [hexane, decane], T_K: [300], P_kPa: 5000}`)
	pools := testkit.Must(newLibrary(t, "").Predictions(s, &library.Fitted{}, "pipeline.yaml"))
	var curves []string
	for _, pool := range pools {
		if !pool.HighPressure || pool.Kind != kinds.Binary {
			t.Errorf("got %+v", pool)
		}
		for _, m := range pool.Known.Alternatives {
			curves = append(curves, fmt.Sprintf("%s %s %s %v %v", m.ParameterSet, m.Name, m.Components[1].Name, m.Domain.TK, m.Domain.PkPa))
		}
	}
	expect.List(t, "curves", curves,
		"published psrk ethanol {313 313} {0 16000}", "revised psrk ethanol {313 313} {0 16000}",
		"published psrk ethanol {333 333} {0 16000}", "revised psrk ethanol {333 333} {0 16000}",
		"published lcvm hexane {300 300} {0 5000}", "published lcvm decane {300 300} {0 5000}")
	// This is the row psrk-usual of configs/constants/cubic.csv.
	testkit.Close(t, "Pc of CO2", pools[0].Known.Alternatives[0].Cubic().Fluids[0].PPa, 7376460, 1e-12)
}

func TestFaultyPredictions(t *testing.T) {
	l := newLibrary(t, "")
	for request, want := range map[string]string{
		"{set: psrk, T_K: [313]}":                          "a prediction with psrk needs compounds and T_K",
		"{set: psrk, compounds: [ethanol]}":                "needs compounds and T_K",
		"{set: psrk, compounds: [ethanol], T_K: [313, 0]}": "needs compounds and T_K",
		"{set: psrk, compounds: [CO2], T_K: [313]}":        "name the compound that is mixed with CO2",
		"{set: unifac}":                                    "a prediction with unifac needs compounds",
	} {
		_, err := l.Predictions(testkit.Settings(t, "predictions: ["+request+"]"), &library.Fitted{}, "pipeline.yaml")
		expect.Error(t, err, want)
	}
}
