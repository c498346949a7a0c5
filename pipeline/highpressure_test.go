package pipeline

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// syntheticAlcohols returns tie lines of PSRK with a known CO2/OH pair. Ethanol's table lists CO2 second.
func syntheticAlcohols(pair [2]thermo.Interaction) string {
	table := "component1,component2,T/K,P/kPa,x1,y1\n"
	for _, name := range []string{"ethanol", "1-propanol", "1-butanol"} {
		model, _, err := testkit.Catalog().EquationOfState(cubic.PSRK, catalog.Published, false, testkit.Compound("CO2"), testkit.Compound(name))
		flasher := cubic.NewFlasher(testkit.Must(testkit.Must(model, err).WithGasPair(5, pair).At(323.15)))
		for p := 1500.0; p < 7000; p += 1000 {
			if tie := flasher.TieLines(1000 * p)[0]; name == "ethanol" {
				table += fmt.Sprintf("%s,CO2,323.15,%v,%v,%v\n", name, p, tie.X[1], tie.Y[1])
			} else {
				table += fmt.Sprintf("CO2,%s,323.15,%v,%v,%v\n", name, p, tie.X[0], tie.Y[0])
			}
		}
	}
	return table
}

func TestRefitRecoversKnownGroupsAndReadsBack(t *testing.T) {
	t.Parallel()
	o := Options{Paths: []string{write(t, "a.csv", syntheticAlcohols([2]thermo.Interaction{{A: 260}, {A: 300}}))},
		Tests: []string{"none"}, Refit: []string{"A"}}
	results := run(t, o, false)
	epsilon := func(f folder, set string) float64 {
		return f.row("deviations", "level", "family", "parameter_set", set).Number("epsilon")
	}
	before, after, unseen := epsilon(results, "published"), epsilon(results, "refitted"), epsilon(results, "refitted-left-out")
	if before < 1e-3 || after > 1e-6 || unseen > 1e-5 {
		t.Errorf("published %g, refitted %g, left out %g", before, after, unseen)
	}
	o.Refit, o.Catalogs = nil, []string{filepath.Join(results.dir, "catalog")}
	again := run(t, o, false)
	if epsilon(again, "refitted") != epsilon(results, "refitted") ||
		len(again.rows("fits", "parameter_set", "refitted", "recommended", "true")) != 3 {
		t.Errorf("read back: %s", again.text("deviations"))
	}
}

func TestPointWithoutSolutionIsCountedAndShown(t *testing.T) {
	t.Parallel()
	table := syntheticAlcohols([2]thermo.Interaction{{A: 148.2}, {A: 510.6}}) +
		"CO2,1-butanol,323.15,10,0.1,0.9\nCO2,1-propanol,323.15,0.5,0.1,0.9\n"
	results := run(t, Options{Paths: []string{write(t, "a.csv", table)}, NoCuration: true, Models: []string{"psrk", "ws"}}, false)
	fit := results.row("fits", "component2", "1-propanol", "model", "psrk", "parameter_set", "published")
	d := results.row("deviations", "level", "system", "fit_id", fit["fit_id"])
	if d["n_points"] != "7" || d["n_no_solution"] != "1" || d.Number("epsilon") > 1e-9 || fit["flags"] != "points-without-solution" {
		t.Errorf("got %v, %v", d, fit)
	}
	results.row("residuals", "fit_id", fit["fit_id"], "variable", "x1", "calculated", "", "P_kPa", "0.5")
	if !strings.Contains(results.text("problems"), "ws: the printed parameters of CO2 with OH") ||
		len(results.rows("fits", "model", "ws", "recommended", "true")) > 0 {
		t.Errorf("no warning of Wong-Sandler with alcohols:\n%s", results.text("problems"))
	}
}

func TestUsualConstantsMendTheVaporPressureOfCO2(t *testing.T) {
	t.Parallel()
	const measuredPa = 599_130 // at 220 K; Span and Wagner (1996), doi:10.1063/1.555991
	for usual, want := range map[bool]float64{false: -0.16, true: 0} {
		model, _, err := testkit.Catalog().EquationOfState(cubic.PSRK, catalog.Published, usual, testkit.Compound("CO2"),
			testkit.Compound("hexane"))
		bubble := testkit.Must(testkit.Must(testkit.Must(model, err).At(220)).BubblePressure(cubic.Of(1), nil))
		testkit.Near(t, fmt.Sprint("usual ", usual), bubble.PPa/measuredPa-1, want, 0.01)
	}
}

func TestCarbonDioxideCorpus(t *testing.T) {
	t.Parallel()
	o := corpus(t, "co2.csv")
	o.Models = []string{"psrk", "lcvm", "ws"}
	results := run(t, o, false)
	epsilon := func(family, set string) float64 {
		return results.row("deviations", "level", "family", "family", family, "model", "psrk", "parameter_set", set).Number("epsilon")
	}
	// The expected figures come from an independent implementation, on a larger set.
	testkit.Close(t, "alkanes", epsilon("alkane", "published"), 0.025, 0.2)
	testkit.Close(t, "alcohols", epsilon("alcohol", "published"), 0.058, 0.2)
	testkit.Close(t, "alcohols, revised", epsilon("alcohol", "revised"), 0.048, 0.2)
	graded := len(results.rows("consistency", "test", "pr-km")) - len(results.rows("consistency", "test", "pr-km", "grade", ""))
	if graded < 80 || len(results.rows("fits", "objective", "flash", "recommended", "true")) != 16 {
		t.Errorf("%d sets have a PR/KM grade", graded)
	}
}

func benchmarkRun(b *testing.B, o Options) {
	b.Helper()
	o.Out, o.Formats, o.Catalogs = b.TempDir(), []string{"csv"}, []string{testkit.Outside(b, "catalog")}
	for b.Loop() {
		testkit.Check(b, Run(b.Context(), o, io.Discard))
	}
}

// BenchmarkCarbonDioxide is the whole run of the three models, with the screen and the PR/KM test.
func BenchmarkCarbonDioxide(b *testing.B) {
	benchmarkRun(b, Options{Paths: []string{testkit.Outside(b, "corpus/co2.csv")}, Models: []string{"psrk", "lcvm", "ws"}})
}

// BenchmarkRefit is PSRK's refit of all three families, with each compound left out in turn.
func BenchmarkRefit(b *testing.B) {
	benchmarkRun(b, Options{Paths: []string{testkit.Outside(b, "corpus/co2.csv")}, Refit: []string{"A"}, Tests: []string{"none"}})
}
