package pipeline

import (
	"strings"
	"testing"
	"time"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// fault returns the options that run one of the synthetic inputs in testdata/faults.
func fault(name string) Options {
	return Options{Paths: []string{testkit.Root("testdata", "faults", name)}}
}

func TestSoluteInASolventThatDimerizes(t *testing.T) {
	o := fault("acid_solvent")
	o.Objectives, o.Formats = []string{"alpha", "K", "ln-alpha"}, []string{"csv", "html", "markdown"}
	results := run(t, o, false)
	for _, objective := range o.Objectives {
		testkit.Near(t, objective, results.aad(results.row("fits", "parameter_set", "fitted", "objective", objective), "K1"), 0, 0.1)
	}
	// The activity coefficient that a point implies is that of the model which made it.
	predicted := ask(t, Question{Results: results.dir, Set: "mine", X2: []float64{0.09}})[0]
	testkit.Close(t, "gamma1", results.row("points", "x2", "0.09").Number("gamma1"), predicted.Gamma1, 1e-9)
	for _, name := range []string{"report.html", "publication/tables.md"} {
		if strings.Contains(results.file(name), "ethanol") {
			t.Errorf("%s speaks of ethanol", name)
		}
	}
}

func TestHenrysLawInASolventThatDimerizes(t *testing.T) {
	law := vle.NewHenryLaw(fixture.Binary(thermo.NRTL, "water", "acetic acid", 1000.8, -256.8), 22, -3500)
	results := run(t, Options{Paths: []string{write(t, "a.csv", diluteTable(law.Mixture, "ethyl acetate,water,acetic acid", 101.3), "pipeline.yaml",
		"inputs: a.csv\nmodels: henry\nsolvents: {name: vinegar, model: nrtl, components: [water, acetic acid], A23: 1000.8, A32: -256.8}")}}, false)
	testkit.Near(t, "deviation in K1", results.aad(results.row("fits", "model", "henry"), "K1"), 0, 1e-6)
}

func TestFitsAreComparedOnTheSamePoints(t *testing.T) {
	o := fault("mostly_without_y.csv")
	o.Objectives = []string{"bubble", "gamma"}
	results := run(t, o, false)
	if best, other := results.row("fits", "recommended", "true"), results.row("fits", "recommended", "false"); best["n_points"] != "45" || other["n_points"] != "7" {
		t.Errorf("%v is recommended over %v", best, other)
	}
}

func TestEveryKindOfFitKeepsToItsTimeLimit(t *testing.T) {
	water := write(t, "p.csv", "component1,T/K,P/kPa\nwater,300,3.5\nwater,320,10.5\nwater,340,27\nwater,360,62\n")
	results := run(t, Options{
		Paths: []string{water, testkit.Root("configs", "examples", "aroma", "data", "deterre2012_terpenes.csv")}, Models: []string{"henry"}, Bootstrap: 10, TimeLimit: time.Nanosecond,
	}, true)
	fits := results.rows("fits", "parameter_set", "fitted")
	for _, fit := range fits {
		if fit["status"] != "failed" || !strings.Contains(fit["reason"], "time limit") || len(results.rows("parameters", "fit_id", fit["fit_id"])) > 0 {
			t.Errorf("got %v", fit)
		}
	}
	if len(fits) != 1+4 {
		t.Errorf("%d fits", len(fits))
	}
}
